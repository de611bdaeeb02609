"""Refuse a plain table of times that is far past a limit, before it is looked at closely.

It must never refuse what could be planned, so it leaves every doubtful case to the full reading.
"""

from collections import Counter
from dataclasses import replace

from solver.importing.choices import Choices
from solver.importing.mapping.model import Place
from solver.importing.proposing.meanings import label_kind, meaning
from solver.importing.proposing.proposal import Proposal
from solver.importing.proposing.shapes import has_machines_in_rows
from solver.importing.proposing.times import stages_by_name
from solver.importing.tables.cutting import cut
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Column, Table
from solver.model import limits
from solver.model.checks import operations_problem, size_problem
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.workbook.cells import Area, Value, as_text
from solver.workbook.schema import MACHINES, sheet_named
from solver.workbook.values import Notation
from solver.workbook.vocabulary import header_kind

FAR = 2  # times a limit; a table nearer to it is soon read, and may be cut down in the dialog
SAMPLED_ROWS, SAMPLED_COLUMNS = 50, FAR * limits.MAX_MACHINES + 2
_ABOUT_JOBS = ("due", "release", "priority", "family", "product", "quantity", "name", "other")


def refuse_far_oversize(proposal: Proposal) -> None:
    """Raise InputError if the files are one plain table of times that is far past a limit."""
    choices = replace(proposal.choices, unit=None, times=None, mtbf=None, repair=None, start=None)
    if proposal.mapping.tables or replace(choices, encoding=None) != Choices():
        return  # they may narrow the table down
    named = {page: sheet_named(page.title, version=1) for page in proposal.files.pages}
    pages = [page for page, name in named.items() if name in (None, "Jobs") or len(named) == 1]
    area = _plain_area(pages[0]) if len(pages) == 1 else None
    if area is None:
        return
    sample = _sample(pages[0], area, proposal.mapping.notation)
    times = [column for column in sample.columns[1:] if _holds_times(column)]
    others = [column for column in sample.columns[1:] if column not in times]
    if len(times) < 2 or any(meaning(column) not in _ABOUT_JOBS for column in others):
        return
    # A list of operations repeats its jobs or products.
    rows = pages[0].sheet.rows
    down = {row: rows[row].get(area.left) for row in range(area.top + 1, area.bottom + 1)}
    if None in down.values() or len(set(down.values())) < len(down):
        return
    skipped = {area.left, *(column.head[1] for column in others)}
    across = {column: title for column, title in rows[area.top].items() if column not in skipped}
    listed = {
        name_key(as_text(value))
        for page in named
        if named[page] == "Machines" and page is not pages[0]
        for cells in page.sheet.rows.values()
        for value in cells.values()
    }
    is_turned = has_machines_in_rows(sample, listed)
    jobs, machines = (across, down) if is_turned else (down, across)
    if len(jobs) > FAR * limits.MAX_JOBS or len(machines) > FAR * limits.MAX_MACHINES:
        raise InputError(size_problem(len(jobs), len(machines)) or "")
    if _are_all_steps([as_text(name) for name in machines.values()], listed):
        cells = Counter[Value]()
        for row in down:
            cells.update(map(rows[row].get, across))
        operations = sum(count for value, count in cells.items() if _is_work(value))
        if operations > FAR * limits.MAX_OPERATIONS:
            raise InputError(operations_problem(operations) or "")


def _plain_area(page: Page) -> Area | None:
    """Return where a large table lies, if the sheet has only that one and perhaps titles."""
    sheet = page.sheet
    if sheet.size <= FAR * limits.MAX_MACHINES or sheet.merged:
        return None
    rows = [row for row, cells in sheet.rows.items() if len(cells) > 1]
    if len(rows) < 2 or len(rows) <= max(rows) - min(rows):
        return None
    header = sheet.rows[min(rows)]
    left, right = min(min(header), min(sheet.rows[max(rows)])), max(header)
    is_large = (
        sheet.size > FAR * limits.MAX_OPERATIONS
        or len(rows) > FAR * limits.MAX_MACHINES
        or len(header) > FAR * limits.MAX_MACHINES
    )
    has_titles = all(column in header for column in range(left + 1, right))
    return Area(min(rows), left, max(rows), right) if is_large and has_titles else None


def _sample(page: Page, area: Area, given: Notation) -> Table:
    corner = area._replace(
        bottom=min(area.bottom, area.top + SAMPLED_ROWS),
        right=min(area.right, area.left + SAMPLED_COLUMNS),
    )
    return cut(page, Place(page.file, page.title, corner, 1), given)


def _holds_times(column: Column) -> bool:
    has_word = any(map(str.isalpha, column.title))
    is_free = label_kind(column.title) or meaning(column) in (None, "some_time")
    return has_word and bool(is_free) and (column.is_numeric or not column.filled)


def _are_all_steps(names: list[str], listed: set[str]) -> bool:
    """Return whether each name is a machine, and none an alternative to another."""
    has_stages = any(MACHINES["stage"].is_named(text) for text in listed)
    return (
        not has_stages
        and (not listed or listed.issuperset(map(name_key, names)))
        and all(label_kind(name) or not header_kind(name) for name in names)
        and len(set(stages_by_name(names))) == len(names)
    )


def _is_work(value: Value) -> bool:
    if isinstance(value, str):
        return value[0].isdigit() and value.lstrip("0.,:")[:1].isdigit()
    return isinstance(value, float) and value > 0
