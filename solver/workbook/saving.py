"""Save a draft or the blank template as a workbook that is read back without a question."""

import math
from collections.abc import Callable
from datetime import datetime, time
from pathlib import Path

from openpyxl import Workbook

from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.workbook.cells import Unreadable, Value, as_text
from solver.workbook.draft import Draft
from solver.workbook.issued import Issued, write_issued
from solver.workbook.schema import (
    FORMAT_VERSION,
    JOBS,
    SETTINGS,
    SETTINGS_HELP,
    SETTINGS_ROWS,
    SETTINGS_SHEET,
    TABLES,
    Column,
)
from solver.workbook.sheets import TITLE, SheetWriter, Style, Styled, file_content, write_table
from solver.workbook.writing import check_writable, write_atomically

CREATOR = "Flow Shop Planner"


def save_draft(path: Path, draft: Draft, issued: Issued | None = None) -> None:
    """Save a draft, and the issued plan if there is one. Bad cells are saved as they are."""

    def fill(workbook: Workbook) -> None:
        write_inputs(workbook, draft)
        if issued:
            write_issued(workbook, issued)

    save_workbook(path, fill)


def save_workbook(path: Path, fill: Callable[[Workbook], None]) -> None:
    """Save the sheets that `fill` adds to a new workbook. A failure leaves the old file whole."""
    check_target(path)
    workbook = Workbook(write_only=True)
    workbook.properties.creator = CREATOR
    fill(workbook)
    write_atomically(path, file_content(workbook))


def check_target(path: Path) -> None:
    """Raise InputError or OSError if it is plain, before any long work, that saving will fail."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(tr("The name of a workbook must end in .xlsx."), str(path))
    check_writable(path)


def write_inputs(workbook: Workbook, draft: Draft) -> None:
    """Add a draft's tables and its Settings, in the lowest format version that holds them."""
    version = draft.version
    for table in TABLES:
        if rows := draft.rows(table):
            headers, columns = draft.headers(table), draft.columns(table)
            used = _columns_to_write(draft, table, version)
            cells = [[_written(row[at], columns[at]) for at in used] for row in rows]
            write_table(workbook, tr(table), [headers[at] for at in used], cells)
    settings: list[list[object]] = [[_title("version"), version]]
    for key, setting in SETTINGS.items():
        if setting.since <= version:
            choice = draft.choice(key) if setting.is_translated else None
            value = tr(choice) if choice else _written(draft.settings.get(key))
            settings.append([tr(setting.title), value])
    # Without these rows a note that holds numbers would come back as a machine, and one of our own
    # headers that a machine is named like would be asked about.
    settings += [[_title("note_column"), title] for title in draft.note_titles]
    if version > 1:
        titles = [tr(column.header) for column in JOBS.single_columns if column.since <= version]
        machines = draft.machine_keys
        settings += [[_title("not_a_machine"), t] for t in titles if name_key(t) in machines]
    headers = [_title("title"), tr("Value")]
    if draft.cleared:
        headers += [tr("Quantity"), tr("Product")]
        settings = [[*row, None, None] for row in settings]
        settings += [[_title("cleared"), *order] for order in draft.cleared]
    write_table(workbook, tr(SETTINGS_SHEET), headers, settings)


def write_template(workbook: Workbook) -> None:
    """Add a sheet of help, and the empty tables that a planner fills in."""
    tables = [table for table in TABLES.values() if table.help]
    writer = SheetWriter(workbook, tr("Help"), [16, 78], grid=False)
    writer.row(
        [tr("Fill in Jobs, save, and open the file in Flow Shop Planner.")], TITLE, height=30
    )
    for sheet, text in (*((t.name, t.help) for t in tables), (SETTINGS_SHEET, SETTINGS_HELP)):
        writer.row(
            [Styled(tr(sheet), Style(bold=True)), Styled(tr(text), Style(wrap=True))], height=66
        )
    for table in tables:
        # What a plain line needs comes first.
        headers = [tr(c.header) for c in sorted(table.single_columns, key=lambda c: c.since)]
        if table is JOBS:
            headers[1:1] = [tr("Machine {number}", number=number) for number in (1, 2, 3)]
        write_table(workbook, tr(table.name), headers, [])
    settings: list[list[object]] = [[_title("version"), FORMAT_VERSION]]
    settings += [[tr(setting.title), setting.initial] for setting in SETTINGS.values()]
    write_table(workbook, tr(SETTINGS_SHEET), [_title("title"), tr("Value")], settings)


def _title(key: str) -> str:
    return tr(SETTINGS_ROWS[key][0])


def _columns_to_write(draft: Draft, table: str, version: int) -> list[int]:
    """Return the used columns, and the empty ones without which those would be misread."""
    used, columns = draft.used_columns(table), draft.columns(table)
    if table != "Jobs" or version == 1:
        return used
    # Of two columns with one header, the first is a machine's.
    needed = {JOBS.column_headed(name, version) for name in draft.column_names}
    if columns.index(JOBS["lot_size"]) in used:
        needed.add(JOBS["quantity"])
    return sorted({*used, *(at for at, column in enumerate(columns) if column in needed)})


def _written(value: Value, column: Column | None = None) -> Value:
    if column and column.type.words and (word := column.type.word_in(value)):
        return tr(word.text)
    # A date cell at midnight would be read back as the whole day.
    at_midnight = isinstance(value, datetime) and value.time() == time(0)
    is_no_number = isinstance(value, float) and not math.isfinite(value)
    return as_text(value) if at_midnight or is_no_number or isinstance(value, Unreadable) else value
