"""Write a workbook to its file."""

import math
from collections.abc import Callable
from datetime import datetime, time
from pathlib import Path

from openpyxl import Workbook

from solver.model.language import later, tr
from solver.model.limits import DEFAULT_WEIGHT
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.workbook.cells import Unreadable, Value, as_text
from solver.workbook.draft import FORMAT_VERSION, HEADERS, NEW_IN_VERSION_2, SETTINGS, Draft
from solver.workbook.issued import Issued, write_issued
from solver.workbook.sheets import TITLE, SheetWriter, Style, Styled, file_content, write_table
from solver.workbook.vocabulary import lookup
from solver.workbook.writing import check_writable, write_atomically

CREATOR = "Flow Shop Planner"


def save_draft(path: Path, draft: Draft, issued: Issued | None = None) -> None:
    """Bad cells are saved as they are, so that no work is lost."""

    def fill(workbook: Workbook) -> None:
        write_inputs(workbook, draft)
        if issued:
            write_issued(workbook, issued)

    save_workbook(path, fill)


def save_workbook(path: Path, fill: Callable[[Workbook], None]) -> None:
    check_target(path)
    workbook = Workbook(write_only=True)
    workbook.properties.creator = CREATOR
    fill(workbook)
    write_atomically(path, file_content(workbook))


def check_target(path: Path) -> None:
    """Fail before any long work on what can be known in advance."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(tr("The name of a workbook must end in .xlsx."), str(path))
    check_writable(path)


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


HELP = {
    "Jobs": later(
        "A row per job, and a column of times per machine in line order. Rename the machine "
        "columns, and insert as many as you need. A blank time skips that machine. The other "
        "columns may stay empty. A Lot size splits the Quantity into lots."
    ),
    "Routings": later(
        "Not needed for a plain line. Instead of times in Jobs, give each job a Product, and list "
        "its steps here: a number, a machine or stage, and a Time or a Rate in pieces per hour. "
        "Setup counts once per lot, and Transfer is the wait after the step."
    ),
    "Machines": later(
        "A row per machine, named as in Jobs or Routings. MTBF is the average running time between "
        "breakdowns; leave it blank for a machine that never fails. Optional: machines of one "
        "Stage share its work, Count makes several alike, and Speed 2 halves the times."
    ),
    "Changeovers": later(
        "Optional. The time to go from one family of jobs to another. Without a machine, "
        "the row holds for all of them."
    ),
    "Shifts": later(
        "Optional. Working hours, such as Mon-Fri, 06:00, 14:00. A date with no hours is a "
        "holiday. With a Machine or stage, the row holds for it alone. Shifts need a Plan start "
        "in Settings."
    ),
    "Stops": later(
        "Optional. When a machine or stage is closed, as for maintenance: From and To are dates "
        "with times. Without a machine, the whole shop stops."
    ),
    "Settings": later(
        "Time unit is s, min, h or d. With a Plan start such as 2027-03-01 06:00, the plan shows "
        "dates. If you give quantities, set Times to “per piece” or “per job”. Overtaking is yes "
        "or no; blank is no on a plain line and yes elsewhere."
    ),
}


def write_template(workbook: Workbook) -> None:
    writer = SheetWriter(workbook, tr("Help"), [16, 78], grid=False)
    writer.row(
        [tr("Fill in Jobs, save, and open the file in Flow Shop Planner.")], TITLE, height=30
    )
    for sheet, text in HELP.items():
        writer.row(
            [Styled(tr(sheet), Style(bold=True)), Styled(tr(text), Style(wrap=True))], height=66
        )
    headers = {table: _headers(table) for table in HEADERS}
    headers["Jobs"][1:1] = [tr("Machine {number}", number=number) for number in (1, 2, 3)]
    for table in ("Jobs", "Routings", "Machines", "Changeovers", "Shifts", "Stops"):
        write_table(workbook, tr(table), headers[table], [])
    settings: list[list[object]] = [
        [tr("Format version"), FORMAT_VERSION],
        [tr("Time unit"), "min"],
        [tr("Plan start"), None],
        [tr("Times"), None],
        [tr("Weight"), DEFAULT_WEIGHT],
        [tr("Overtaking"), None],
    ]
    write_table(workbook, tr("Settings"), [tr("Setting"), tr("Value")], settings)


def _headers(table: str) -> list[str]:
    """What a plain line needs comes first."""
    fields = sorted(HEADERS[table], key=lambda name: name in NEW_IN_VERSION_2.get(table, ()))
    return [tr(HEADERS[table][name]) for name in fields]
