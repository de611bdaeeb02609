"""Choose the tables that hold the processing times."""

from solver.importing.asking import ask_kind, ask_which_table
from solver.importing.choices import LAYOUTS
from solver.importing.findings import error_at
from solver.importing.mapping.kinds import IDENTITIES, KINDS, ROLES, WORK_KINDS
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.proposal import Proposal, meant
from solver.importing.proposing.shapes import (
    goes_on_in,
    has_machines_in_rows,
    headers,
    holds_step_numbers,
    is_doubtful_as_times,
    rank_as_work,
    turned,
    work_kind,
)
from solver.importing.tables.finding import has_size
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Table, key_of
from solver.model.language import tr


def choose_work(proposal: Proposal, page: Page | None) -> None:
    """Choose the tables of processing times, on `page` or on any sheet, or ask which they are."""
    layout, findings = proposal.choices.layout, proposal.findings
    if proposal.of(*WORK_KINDS):
        return
    tables = [table for table in proposal.unused if page in (None, table.page)]
    tables = [table for table in tables if table.is_placed] or tables
    kinds = {table: kind for table in tables if (kind := work_kind(table))}
    if layout:
        kinds = dict.fromkeys(kinds or tables, LAYOUTS[layout])
    if not kinds:
        raise error_at(tables[0].corner if tables else None, _why_no_times(tables))
    ranks = {table: rank_as_work(table, kind) for table, kind in kinds.items()}
    first, *rivals = [table for table in kinds if ranks[table] == max(ranks.values())]
    if kinds[first] == "routings" and all(goes_on_in(first, table) for table in rivals):
        for table in (first, *rivals):
            table.kind = "routings"
    elif kinds[first] == "routings" and _has_a_sheet_per_product(proposal, [first, *rivals]):
        message = tr(
            "The {name} table needs these columns: {missing}.",
            name=f"“{tr(KINDS['routings'])}”",
            missing=tr(ROLES["routings"]["product"]),
        )
        raise error_at(first.corner, message)
    elif not layout and not all(_is_second_to(first, table, kinds[table]) for table in rivals):
        message = tr("Several tables could hold the processing times. Which is to be read?")
        ask_which_table(findings, message, {table: kinds[table] for table in (first, *rivals)})
    elif not layout and kinds[first] == "times" and is_doubtful_as_times(first):
        message = tr(
            "The headers of {table} do not tell whether its numbers are times. What is this table?",
            table=first.name,
        )
        ask_kind(findings, first, message, ("routings", "orders", "times"))
    else:
        first.kind = kinds[first]


def _has_a_sheet_per_product(proposal: Proposal, tables: list[Table]) -> bool:
    """Return whether only the sheets' names say whose routings they are, which is not read."""
    others = (table for table in proposal.tables if table not in tables)
    products = {key for t in others for c in meant(t, "product") for key in c.distinct}
    unnamed = (table for table in tables if not meant(table, *IDENTITIES))
    return len({key_of(table.page.title) for table in unnamed} & products) > 1


def _is_second_to(first: Table, other: Table, kind: str) -> bool:
    """Return whether a table is a benchmark file's next instance, or derived from the first."""
    is_alike = other.page is first.page and headers(other) >= headers(first) and kind == "times"
    is_derived = is_alike and other.columns[0].distinct <= first.columns[0].distinct
    return is_derived or bool(first.size and other.size)


def orient(proposal: Proposal, table: Table) -> Table:
    """Return the table with a row per job, which turns one that has a row per machine."""
    layout, size = proposal.choices.layout, table.size
    if table.place.turned or any(column.is_settled for column in table.columns):
        return table
    if size and not has_size(table, size):
        message = tr(
            "The row above seems to announce {jobs} jobs on {machines} machines, "
            "but what follows is not a full table of that size. The file may be cut short.",
            jobs=size[0],
            machines=size[1],
        )
        raise error_at(table.corner, message)
    if table.kind != "times" or table.is_own or (table.is_placed and table.is_chosen):
        return table
    if size == () and not layout:
        _ask_about_layout(proposal, table)
    if layout:
        is_turned = layout == "machines-in-rows"
    elif size:  # square ones too: the literature's bare format is Taillard's, a row per machine
        is_turned = len(table.records) == size[1]
    else:
        is_turned = has_machines_in_rows(table, proposal.own.machine_keys())
    return proposal.swap(table, turned(table, proposal.mapping.notation)) if is_turned else table


def _ask_about_layout(proposal: Proposal, table: Table) -> None:
    places = {
        tr("a row per job"): table.place,
        tr("a row per machine"): turned(table, proposal.mapping.notation).place,
    }
    answers = [
        Answer(text, (Change("kind", "times", table.place), Change("place", place, table.place)))
        for text, place in places.items()
    ]
    message = tr("The lines above these numbers seem to be counts. Is a row a job or a machine?")
    flags = "--layout jobs-in-rows or machines-in-rows"
    proposal.findings.ask(message, table.corner, answers, flags)


def _why_no_times(tables: list[Table]) -> str:
    if tables and any(holds_step_numbers(table) for table in tables):
        return tr(
            "These numbers count the steps of each job, so there are no processing times. "
            "Add a table with each job's time on each machine."
        )
    if any(meant(table, "job", "product") and meant(table, "quantity") for table in tables):
        return tr(
            "There are orders, but no processing times. Open this together with the file of "
            "routings: for each product its machines, and a time or a rate on each."
        )
    return tr(
        "No processing times were found. A plan needs, for each job or product, its machines and "
        "a time or a rate on each. If they are there under other words, name their columns in a "
        "mapping."
    )
