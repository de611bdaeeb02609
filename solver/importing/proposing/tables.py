"""Gather the tables: ours by their sheets' names, and any others by looking for them."""

from itertools import count

from solver.importing.findings import error_at
from solver.importing.fitting import fit
from solver.importing.mapping.areas import area_of, overlap
from solver.importing.mapping.kinds import IGNORE, WORK_KINDS
from solver.importing.mapping.model import Place
from solver.importing.own.book import OwnBook, own_book
from solver.importing.own.tables import HEADER_WITHIN, from_row, has_only_our_headers
from solver.importing.proposing.meanings import meaning
from solver.importing.proposing.proposal import Proposal
from solver.importing.proposing.shapes import work_kind
from solver.importing.tables.cutting import cut
from solver.importing.tables.finding import table_in, tables_on
from solver.importing.tables.names import listed_names
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Table
from solver.model.language import tr
from solver.workbook.cells import Area, as_text
from solver.workbook.schema import JOBS
from solver.workbook.vocabulary import header_kind

_HARMLESS = ("other", "name", "id", None)  # meanings of columns that our sheets may leave unread
_NOT_ON_JOBS = ("status", "done", "open_quantity", "version", "routing", "line")


def gather_tables(proposal: Proposal) -> Page | None:
    """Return the sheet that the processing times must be on, if that is known."""
    files, notation = proposal.files, proposal.mapping.notation
    page = files.named(proposal.choices.sheet) if proposal.choices.sheet is not None else None
    own = proposal.own = own_book(files, proposal.mapping, page, proposal.findings)
    jobs = own.named.get("Jobs") if page in (None, own.named.get("Jobs")) else None
    own.is_ours = jobs is not None and own.stated is not None
    found: dict[Page, list[Table]] = {}
    if not own.is_ours:
        found = {
            p: tables_on(p, notation) for p in files.pages if p is not own.named.get("Settings")
        }
        own.is_ours = jobs is not None and _is_ours(own, jobs, found)
    if not own.is_ours:  # the rest is better read as another program's
        own.side = {
            name: table
            for name, table in own.side.items()
            if name in ("Progress", "Stops", "Pins") and has_only_our_headers(table)
        }
    elif jobs:
        own.is_shop = own.needs_a_shop()
        found[jobs] = _jobs_tables(proposal, jobs, found.get(jobs))
        page = jobs
    found |= {table.page: [table] for table in own.side.values()}
    proposal.tables = [table for each in files.pages for table in found.get(each, ())]
    laid = fit(proposal.mapping, files, proposal.tables)
    proposal.tables, proposal.differences = laid.tables, laid.lost + laid.added
    for message in laid.lost:
        proposal.findings.refuse(tr("The mapping does not fit. {message}", message=message))
    if proposal.choices.range or proposal.choices.header_rows is not None:
        _place_by_flags(proposal, page)
    return page


def _is_ours(own: OwnBook, jobs: Page, found: dict[Page, list[Table]]) -> bool:
    """Return whether sheets without a version are ours. Another program may use their names."""
    others = [t for page, tables in found.items() for t in tables if page not in (jobs, *own.taken)]
    routings = own.side.get("Routings")
    if _header_row(jobs) is None:
        return False
    if routings is None or not routings.records:
        kinds = set(map(work_kind, others))
        ours = set(map(work_kind, found[jobs]))
        return not (kinds | ours) & {"routings", "pairs"} and (
            "times" in ours or "times" not in kinds
        )
    unread = [c for table in own.side.values() for c in table.with_role(IGNORE) if c.filled]
    names = {
        as_text(name) for column in routings.with_role("machine") for name in column.filled_set
    }
    return (
        not any(column.numeric_share for table in others for column in table.columns)
        and not any(table.page is own.named.get("Machines") for table in others)
        and all(meaning(c) in _HARMLESS and (meaning(c) or not c.is_numeric) for c in unread)
        and not any(meaning(c) in _NOT_ON_JOBS for table in found[jobs] for c in table.columns)
        and ("Machines" in own.side or all(len(listed_names(name)) < 2 for name in names))
    )


def _header_row(jobs: Page) -> int | None:
    """Return the first row with a header for the jobs' names."""
    for row in sorted(jobs.sheet.rows)[:HEADER_WITHIN]:
        titles = [as_text(value) for value in jobs.sheet.rows[row].values()]
        is_alone = len(titles) == 1 and JOBS.column_headed(titles[0]) is None
        if not is_alone and "job" in map(header_kind, titles):
            return row
    return None


def _jobs_tables(proposal: Proposal, jobs: Page, found: list[Table] | None) -> list[Table]:
    own, notation, rows = proposal.own, proposal.mapping.notation, jobs.sheet.rows
    is_upright = proposal.choices.layout in (None, "jobs-in-rows")
    has_our_corner = is_upright and header_kind(as_text(jobs.sheet.get(0, 0))) == "job"
    if own.is_shop:
        if (header := _header_row(jobs)) is None:
            message = tr(
                "The {name} table needs these columns: {missing}.",
                name=tr("Jobs"),
                missing=tr("Job"),
            )
            raise error_at((jobs, (min(rows, default=0), 0)), message)
        tables = [from_row(jobs, header, notation)]
    elif has_our_corner and own.settings.has_version:  # everything up to the first empty column
        used = {column for cells in rows.values() for column in cells}
        width = next(column for column in count() if column not in used)
        tables = [
            cut(jobs, Place(jobs.file, jobs.title, Area(0, 0, max(rows), width - 1)), notation)
        ]
    else:
        tables = tables_on(jobs, notation) if found is None else found
        if not (has_our_corner and tables and tables[0].place.area[:2] == (0, 0)):
            return tables
    tables[0].kind, tables[0].is_own = "times", True
    return tables


def _place_by_flags(proposal: Proposal, page: Page | None) -> None:
    choices, tables = proposal.choices, proposal.tables
    near = [table for table in tables if page in (None, table.page)]
    main = next((t for t in near if t.kind in WORK_KINDS), None) or next(
        filter(work_kind, near), None
    )
    page = page or (main.page if main else proposal.files.pages[0])
    if choices.range:
        area = area_of(choices.range)
    elif main or near:
        area = (main or near[0]).place.area
    else:
        return
    placed = table_in(page, area, choices.header_rows, proposal.mapping.notation)
    covered = [
        t
        for t in tables
        if t.page is page and (overlap(t.place.area, area) or t.kind in WORK_KINDS)
    ]
    if any(table.is_own for table in covered) and choices.layout in (None, "jobs-in-rows"):
        placed.kind, placed.is_own = "times", True
    proposal.tables = [placed, *(table for table in tables if table not in covered)]
