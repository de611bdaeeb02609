"""Check that a finished proposal has the columns it needs, and say what is read and what is not."""

from collections import Counter
from pathlib import Path

from solver.importing.asking import role_text
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import (
    IGNORE,
    KINDS,
    NEEDED,
    NOTE,
    NOTHING,
    OPEN,
    SHEETS,
    is_single,
    role_of,
)
from solver.importing.proposing.meanings import meaning, says, topic
from solver.importing.proposing.proposal import Proposal
from solver.importing.tables.names import machine_names
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.model.wording import listed, with_unit
from solver.workbook.cells import Area, cell_name, column_name, line_name
from solver.workbook.issued import result_sheets
from solver.workbook.schema import HEADERS


def check_roles(table: Table, findings: Findings) -> None:
    """Refuse a table that lacks a column that its kind needs, or has one of them twice."""
    if table.first(OPEN) or table.kind in (NOTHING, OPEN):
        return
    needed = [*NEEDED.get(table.kind, ())]
    if table.kind == "times" and not table.is_own:
        needed = [("machine", "rate", "setup", "step")]
    name, titles = SHEETS.get(table.kind, ""), {}
    if table.is_own and name:
        titles = {role_of(name, field): tr(title) for field, title in HEADERS[name].items()}
        needed = [("product",), ("step",), *needed[1:]] if table.kind == "routings" else needed
    lacking = [roles[0] for roles in needed if not table.first(*roles)]
    if lacking:
        message = tr(
            "The {name} table needs these columns: {missing}.",
            name=tr(name) if titles else f"“{tr(KINDS[table.kind])}”",
            missing=listed([titles.get(role) or role_text(table, role) for role in lacking]),
        )
        findings.refuse(message, table.corner)
    for role, count in Counter(column.role for column in table.columns).items():
        if count > 1 and is_single(table.kind, role):
            extra = table.with_role(role)[1]
            findings.refuse(
                tr("There are two columns for {column}.", column=extra.title), table.head(extra)
            )


def report(proposal: Proposal) -> None:
    """Add the notices that say how each table is read, and which cells and sheets are not."""
    findings, own = proposal.findings, proposal.own
    read = [table for table in proposal.tables if table.kind not in (NOTHING, OPEN)]
    for table in read:
        if not table.is_own:
            _report_roles(table, findings)
        _report_left_out(table, findings, own.settings.note_columns)
        _report_hidden(table, findings)
    pages = dict.fromkeys(table.page for table in read)
    for page in pages:
        _report_other_cells(page, [t.place.area for t in read if t.page is page], findings)
    books = proposal.files.books.values() if own.settings.has_version else ()
    results = {name for book in books for name in result_sheets(book).values()}
    unread = [
        p
        for p in proposal.files.pages
        if p not in pages and p not in own.taken and p.title not in results
    ]
    if not findings.problems:  # an answer may yet give them a use
        unread = _warn_of_unread_files(proposal, unread)
    if unread:
        names = listed(
            [tr("{name} (hidden)", name=p.name) if p.is_hidden else p.name for p in unread], 12
        )
        say = findings.warn if proposal.plan else findings.left_out
        say(tr("Sheets that were not read: {unread}.", unread=names))
    for table in proposal.unused:
        if topic(table) & {"setup", "shift"} and not table.page.is_hidden:
            findings.warn(
                tr(
                    "{table} is NOT planned for: its layout is not one that is known.",
                    table=table.name,
                )
            )


def _warn_of_unread_files(proposal: Proposal, unread: list[Page]) -> list[Page]:
    """Warn of each file that was chosen in vain, and return the other files' unread sheets."""
    in_use = {page.file for page in proposal.files.pages if page not in unread}
    for file in (file for file in proposal.files.books if file not in in_use):
        proposal.findings.warn(tr("Nothing in {file} was read.", file=Path(file).name))
        proposal.findings.has_gaps = True
    return [page for page in unread if page.file in in_use]


def _report_roles(table: Table, findings: Findings) -> None:
    machines = table.with_role("machine", "rate") if table.kind == "times" else []
    many = table.with_role("time") if table.kind in ("changeover_matrix", "pairs") else []
    many += table.with_role("machine") if table.kind == "pairs" else []
    columns = [c for c in table.columns if c.role not in ("", OPEN, NOTE, IGNORE, "filter")]
    roles = [
        f"{column.title or column.label} = {with_unit(role_text(table, column.role), column.unit)}"
        for column in columns
        if column not in machines + many
    ]
    kind = tr("a row per machine") if table.place.turned and machines else tr(KINDS[table.kind])
    kind = with_unit(kind, table.machine)
    message = tr("Read {table} as {kind}.", table=table.name, kind=kind)
    findings.notice(f"{message} {listed(roles, 12)}." if roles else message, like=table.kind)
    if table.kind == "routings" and not table.first("step", OPEN):
        has_starts = any(meaning(column) == "start" for column in table.columns)
        say = findings.warn if has_starts else findings.notice
        say(tr("There are no step numbers, so each route follows the order of its rows."))
    if machines:
        names = list(map(with_unit, machine_names(table), (column.unit for column in machines)))
        findings.notice(tr("The machines, in line order: {names}.", names=listed(names, 20)))


def _report_left_out(table: Table, findings: Findings, declared: list[str]) -> None:
    ignored = [c for c in table.with_role(IGNORE, "") if c.filled or (c.title and not table.is_own)]
    numeric = [c for c in table.with_role(NOTE) if c.numeric_share and c.title not in declared]
    for column in table.with_role(IGNORE, "", NOTE):
        if not column.is_settled and column.title not in declared and _would_matter(table, column):
            message = tr(
                "{column} of sheet {sheet} is NOT planned for.",
                column=column.description,
                sheet=table.page.name,
            )
            findings.warn(message)
    if ignored:
        names = listed([column.description for column in ignored])
        findings.left_out(
            tr("Not read on sheet {sheet}: {columns}.", sheet=table.page.name, columns=names),
            like="columns",
        )
    if numeric and (table.first("machine", "rate") or not table.is_own):
        names = listed([column.description for column in numeric])
        findings.notice(
            tr("Numbers that were kept as notes, and not planned with: {columns}.", columns=names)
        )


def _would_matter(table: Table, column: Column) -> bool:
    about, has_numbers = meaning(column), any(column.numbers)
    if about in ("setup", "time", "some_time") and table.kind in ("routings", "times"):
        return has_numbers
    if about == "percent" and table.kind == "routings":  # scrap, or an efficiency
        return has_numbers
    if table.is_own or table.kind != "orders" or len(column.distinct) < 2:
        return False
    is_due = "due" in says(column) and has_numbers and not table.first("due", OPEN)  # as a week
    return is_due or (about == "priority" and not table.first("priority", "level", "rank", OPEN))


def _report_hidden(table: Table, findings: Findings) -> None:
    sheet, area = table.sheet, table.place.area
    rows = [
        line_name(str(r + 1))
        for r in sorted(sheet.hidden_rows)
        if area.top <= r <= area.bottom and r in sheet.rows
    ]
    columns = [
        line_name(column_name(c))
        for c in range(area.left, area.right + 1)
        if c in sheet.hidden_columns
    ]
    whole = [tr("all of sheet {sheet}", sheet=table.page.name)] if table.page.is_hidden else []
    if hidden := whole + rows + columns:
        findings.notice(
            tr("Hidden cells were read like the others: {hidden}.", hidden=listed(hidden))
        )


def _report_other_cells(page: Page, read: list[Area], findings: Findings) -> None:
    rest = [
        (row, column)
        for row, cells in sorted(page.sheet.rows.items())
        if not any(
            a.top <= row <= a.bottom and a.left <= min(cells) and max(cells) <= a.right
            for a in read
        )
        for column in cells
        if not any(area.holds(row, column) for area in read)
    ]
    if not rest:
        return
    rows, columns = zip(*rest, strict=True)
    where = listed([cell_name(address) for address in rest[:9]])
    if len(rest) > 8:
        area = Area(min(rows), min(columns), max(rows), max(columns))
        where = tr("{count:,} cells in {area}", count=len(rest), area=area)
    message = tr(
        "Outside the table on sheet {sheet}, and not read: {where}.", sheet=page.name, where=where
    )
    findings.left_out(message, like="cells")
