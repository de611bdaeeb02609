"""Propose whatever a mapping leaves unsaid, and ask where two readings are plausible."""

from collections.abc import Callable
from dataclasses import replace

from solver.importing.findings import error_at
from solver.importing.mapping.kinds import IGNORE, KINDS, NOTE, NOTHING, OPEN, WORK_KINDS
from solver.importing.mapping.model import ColumnMap, Mapping, RowMap, TableMap
from solver.importing.own.book import question_speeds, report_newer
from solver.importing.own.jobs import read_line_jobs, read_shop_jobs
from solver.importing.own.tables import read_units
from solver.importing.proposing import orders, routings, side_tables
from solver.importing.proposing.pairs import propose_pairs
from solver.importing.proposing.proposal import Proposal, leave_the_rest
from solver.importing.proposing.report import check_roles, report
from solver.importing.proposing.rows import propose_filters, propose_rows
from solver.importing.proposing.tables import gather_tables
from solver.importing.proposing.times import (
    propose_companions,
    propose_stages,
    propose_times,
    refuse_oversize,
)
from solver.importing.proposing.units import propose_units
from solver.importing.proposing.work import choose_work, orient
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Table
from solver.model.language import tr
from solver.model.problems import InputError


def propose(
    proposal: Proposal, choose: Callable[[Proposal, Page | None], None] = choose_work
) -> None:
    """Give every table its kind, and its columns and rows their roles, or ask for them.

    `choose` picks the table to start from. Raises InputError where there is no point in going on.
    """
    choose(proposal, gather_tables(proposal))
    if not _read_by_schema(proposal):
        for guess in (_work, _orders, _other_tables):
            if not proposal.of(OPEN):
                guess(proposal)
    if not proposal.of(OPEN):
        _finish(proposal)


def _read_by_schema(proposal: Proposal) -> bool:
    """Read Jobs in a workbook that states its format version, and return whether that was all.

    The other sheets have their roles already. Something is left to guess only if a mapping
    departs from the format, or a plain line's Jobs has a column that the format does not.
    """
    own, jobs = proposal.own, proposal.of("times")
    is_all_ours = all(table.is_own for table in proposal.tables) and not proposal.mapping.alike
    if not (own.stated and is_all_ours and len(jobs) == 1):
        return False
    table = _prepared(proposal, jobs[0], is_main=True)
    if not own.is_shop:
        return read_line_jobs(table, own, proposal.findings)
    read_shop_jobs(table, own, proposal.findings)
    return True


def _prepared(proposal: Proposal, table: Table, *, is_main: bool) -> Table:
    """Return a table of work the right way round, with the roles that flags give it."""
    if not table.records:
        raise error_at(table.corner, tr("The table has a header but no jobs."))
    table = orient(proposal, table)
    table.is_main = is_main
    proposal.take_flags(table)
    if table.kind == "times":
        refuse_oversize(table)
    return table


def _work(proposal: Proposal) -> None:
    """Propose the roles in the tables that hold the processing times."""
    tables = [
        table for table in proposal.of(*WORK_KINDS) if table.kind == "times" or not table.is_own
    ]
    for found in tables:
        table = _prepared(proposal, found, is_main=found is tables[0])
        if table.kind == "times" and proposal.own.is_shop:
            read_shop_jobs(table, proposal.own, proposal.findings)
        elif table.kind == "times":
            propose_times(proposal, table)
        elif table.kind == "pairs":
            propose_pairs(proposal, table)
        else:
            routings.propose_basis(proposal, table)
            routings.propose_keys(proposal, table)
            routings.propose_machines(proposal, table)
            routings.propose_steps(proposal, table)
            routings.propose_versions(proposal, table)
    propose_companions(proposal)


def _orders(proposal: Proposal) -> None:
    if not proposal.own.is_shop:
        orders.choose_orders(proposal)
    for table in proposal.of("orders"):
        proposal.take_flags(table)
        orders.propose_order_keys(proposal, table)
        orders.propose_order_fields(proposal, table)
    for table in proposal.of("routings", "pairs"):
        if table.is_own or proposal.of(OPEN):
            continue
        if proposal.of("orders"):
            orders.propose_product_fields(proposal, table)
        else:
            orders.propose_order_fields(proposal, table)
        if table.kind == "routings":
            routings.propose_run_times(proposal, table)
            routings.question_alike_rows(proposal, table)


def _other_tables(proposal: Proposal) -> None:
    side_tables.propose_changeovers(proposal)
    side_tables.propose_machine_tables(proposal)
    side_tables.propose_shifts(proposal)
    if not proposal.own.is_shop:
        orders.propose_details(proposal)
        side_tables.propose_families(proposal)
        propose_stages(proposal)


def _finish(proposal: Proposal) -> None:
    own, findings = proposal.own, proposal.findings
    orders.question_scaled_quantities(proposal)
    orders.question_zero_priorities(proposal)
    for table in proposal.of(*KINDS.keys() - {NOTHING}):
        propose_filters(proposal, table)
        if table.kind != "times":
            leave_the_rest(table, NOTE if table.kind == "orders" else IGNORE)
            propose_rows(proposal, table)
        check_roles(table, findings)
    if unused := proposal.choices.columns.keys() - proposal.used_flags:
        raise InputError(tr("The table has no column “{key}”.", key=min(unused)))
    propose_units(proposal)
    routings.question_misspelt_routings(proposal)
    orders.question_missing_quantities(proposal)
    if "Routings" in own.side:
        times = proposal.mapping.times or own.settings.choice("times")
        read_units(own.side["Routings"], times, bool(proposal.of("shifts")), findings)
    if "Machines" in own.side and own.stated is None:
        question_speeds(own.side["Machines"], findings)
    report_newer(own, proposal.of("times"), findings)
    report(proposal)


def mapping_of(proposal: Proposal) -> Mapping:
    """Return the mapping that states all that has been given and proposed, with its questions."""
    tables = tuple(map(table_map, proposal.tables))
    return replace(proposal.mapping, tables=tables, questions=tuple(proposal.findings.questions))


def table_map(table: Table) -> TableMap:
    """Return what a mapping says about one table."""
    fields = ColumnMap.__dataclass_fields__
    columns = tuple(ColumnMap(**{name: getattr(c, name) for name in fields}) for c in table.columns)
    rows = tuple(
        RowMap(
            record, table.record_name(index), table.row_roles[record], record in table.chosen_rows
        )
        for index, record in enumerate(table.records)
        if record in table.row_roles
    )
    return TableMap(
        table.place, table.kind, columns, rows, table.machine, table.is_chosen, table.is_placed
    )
