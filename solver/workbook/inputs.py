"""The input sheets, in the format that the reader takes back without a question."""

import math
from datetime import datetime, time

from openpyxl import Workbook

from solver.model.language import tr
from solver.model.names import name_key
from solver.workbook.cells import Unreadable, Value, as_text
from solver.workbook.draft import HEADERS, SETTINGS, Draft
from solver.workbook.sheets import write_table
from solver.workbook.vocabulary import lookup


def write_inputs(workbook: Workbook, draft: Draft) -> None:
    for table in HEADERS:
        if rows := draft.rows(table):
            headers, used = draft.headers(table), _columns_to_write(draft, table)
            cells = [[_written(row[column]) for column in used] for row in rows]
            write_table(workbook, tr(table), [headers[column] for column in used], cells)
    settings: list[list[object]] = [[tr("Format version"), draft.version]]
    stated = {**draft.settings, "overtaking": _answer(draft)}
    settings += [
        [tr(title), _written(stated.get(key))]
        for key, title in SETTINGS.items()
        if key != "overtaking" or draft.version > 1
    ]
    # Without these rows a note that holds numbers would come back as a machine.
    settings += [[tr("Note column"), title] for title in draft.note_titles]
    settings += [[tr("Not a machine"), title] for title in _headers_like_machines(draft)]
    headers = [tr("Setting"), tr("Value")]
    if draft.cleared:
        headers += [tr("Quantity"), tr("Product")]
        settings = [[*row, None, None] for row in settings]
        settings += [[tr("Finished order"), *order] for order in draft.cleared]
    write_table(workbook, tr("Settings"), headers, settings)


def _columns_to_write(draft: Draft, table: str) -> list[int]:
    """An empty column is written where the others would be misread without it."""
    used, fields = draft.used_columns(table), draft.fields(table)
    if table != "Jobs" or draft.version == 1:
        return used
    # Of two columns with one header, the first is a machine's.
    needed = {lookup("headers_of_jobs", name) for name in draft.column_names}
    if fields.index("lot_size") in used:
        needed.add("quantity")
    return sorted({*used, *(column for column, name in enumerate(fields) if name in needed)})


def _headers_like_machines(draft: Draft) -> list[str]:
    """Our own headers in Jobs that a machine or a stage is named like."""
    titles, keys = map(tr, HEADERS["Jobs"].values()), draft.machine_keys
    return [title for title in titles if name_key(title) in keys and draft.version > 1]


def _answer(draft: Draft) -> Value:
    return tr(draft.overtaking) if draft.overtaking else draft.settings.get("overtaking")


def _written(value: Value) -> Value:
    # A date cell at midnight would be read back as the whole day.
    at_midnight = isinstance(value, datetime) and value.time() == time(0)
    is_no_number = isinstance(value, float) and not math.isfinite(value)
    return as_text(value) if at_midnight or is_no_number or isinstance(value, Unreadable) else value
