"""Which tables of some files are the log."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

from solver.importing.choices import Choices
from solver.importing.findings import Findings
from solver.importing.fitting import fit
from solver.importing.mapping.areas import area_of
from solver.importing.mapping.kinds import STOP_LOG
from solver.importing.mapping.model import Answer, Change, Mapping, Place
from solver.importing.stop_log.columns import looks_like_log
from solver.importing.tables.cutting import cut
from solver.importing.tables.finding import table_in, tables_on
from solver.importing.tables.pages import Files
from solver.importing.tables.table import Table, is_date
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.model.wording import listed
from solver.workbook.values import Notation, is_blank, looks_like_date, magnitude


def log_tables(files: Files, choices: Choices, mapping: Mapping, findings: Findings) -> list[Table]:
    """The one that is given roles, then those with the same headers, such as a sheet per month.

    There are none while a question is open. Raises InputError.
    """
    alike = defaultdict(list)
    for table in _tables(files, choices, mapping.notation):
        alike[_headers(table) or table.name].append(table)
    largest = [max(group, key=lambda table: len(table.records)) for group in alike.values()]
    wanted = tuple(table for table in mapping.tables if table.kind == STOP_LOG)
    fitted = fit(replace(mapping, tables=wanted), files, largest)
    for difference in fitted.lost:
        findings.warn(difference)
    options = (
        [table for table in fitted.tables if table.kind == STOP_LOG]
        or [table for table in largest if looks_like_log(table)]
        or largest
    )
    if not options:
        raise InputError(tr("There is no table with a row per stop."))
    if len(options) > 1:
        answers = (Answer(t.name, (Change("kind", STOP_LOG, t.place),)) for t in options)
        names = listed([table.name for table in options])
        message = tr("Which table is the log of stops: {tables}?", tables=names)
        findings.ask(message, options[0].corner, answers, "--sheet NAME, or --range")
        return []
    lead = options[0]
    lead.kind, lead.is_chosen, lead.is_main = STOP_LOG, True, True
    group = alike.pop(_headers(lead) or lead.name, [])
    more = [t for t in group if t.page is not lead.page or not _starts_within(t, lead)]
    if more:
        names = listed([table.name for table in (lead, *more)])
        findings.notice(tr("These tables are read as one log: {tables}.", tables=names))
    if others := [t.name for tables in alike.values() for t in tables if not lead.is_placed]:
        findings.left_out(tr("These tables are not read: {tables}.", tables=listed(others)))
    return [lead, *more]


def _tables(files: Files, choices: Choices, notation: Notation) -> list[Table]:
    pages = [files.named(choices.sheet)] if choices.sheet else files.pages
    if choices.range:
        found = [table_in(pages[0], area_of(choices.range), choices.header_rows, notation)]
    else:
        found = [table for page in pages for table in tables_on(page, notation)]
    tables: list[Table] = []
    for table in found:
        place = table.place
        if choices.header_rows is not None:
            place = replace(place, header_rows=choices.header_rows)
        elif not table.is_placed:
            place = _without_false_header(table)
        if tables and not place.header_rows and _continues(tables[-1], table):
            above = tables.pop().place
            place = replace(above, area=above.area._replace(bottom=place.area.bottom))
        if place != table.place:
            table = replace(cut(table.page, place, notation), is_placed=table.is_placed)
        tables += [table] if table.records else []
    return tables


def _without_false_header(table: Table) -> Place:
    """A log may have no numbers at all, so a row of names and dates can pass for a header."""
    place, rows = table.place, table.sheet.rows
    area = place.area

    def has_dates(row: int) -> bool:
        cells = (v for column, v in rows.get(row, {}).items() if area.left <= column <= area.right)
        return any(isinstance(value, date) or looks_like_date(value) for value in cells)

    header = [row for row in sorted(rows) if row >= area.top][: place.header_rows]
    count = next((count for count, row in enumerate(header) if has_dates(row)), len(header))
    while header and not count and has_dates(area.top - 1):  # those were taken for titles
        area = area._replace(top=area.top - 1)
    if not count and _is_short_header(table, area.top):
        count = 1
    elif not count and _is_short_header(table, area.top - 1) and not has_dates(area.top - 1):
        area, count = area._replace(top=area.top - 1), 1
    return replace(place, area=area, header_rows=count)


def _is_short_header(table: Table, row: int) -> bool:
    """Return whether a row has only words, one of them above a column of dates or numbers."""
    cells, notation = table.sheet.rows.get(row, {}), table.columns[0].notation
    cells = {
        k: value for k, value in cells.items() if table.place.area.holds(table.place.area.top, k)
    }
    if any(magnitude(value, notation) is not None or is_date(value) for value in cells.values()):
        return False
    measured = {c.head[1] for c in table.columns if c.has_dates or c.is_numeric}
    return len(cells) > 1 and any(not is_blank(cells.get(column)) for column in measured)


def _continues(upper: Table, lower: Table) -> bool:
    above, below = upper.place.area, lower.place.area
    is_within = above.left <= below.left and below.right <= above.right
    return upper.page is lower.page and is_within and above.bottom < below.bottom


def _headers(table: Table) -> str:
    headers = [name_key(column.header) for column in table.columns]
    return "\n".join(headers) if any(headers) else ""


def _starts_within(table: Table, other: Table) -> bool:
    return other.place.area.holds(table.place.area.top, table.place.area.left)
