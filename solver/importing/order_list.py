"""Read today's open orders, for a plan that has its routings and machines already."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from solver.importing.applying.moments import name_moments
from solver.importing.applying.order_list import listed_orders, order_list, with_known_work
from solver.importing.applying.settings import set_undated_aside
from solver.importing.applying.source import Source
from solver.importing.choices import Choices
from solver.importing.findings import Findings
from solver.importing.fitting import match
from solver.importing.mapping.file import load_mapping
from solver.importing.mapping.kinds import NOTHING, WORK_KINDS, has_unit
from solver.importing.mapping.model import Mapping
from solver.importing.order_work import TAKEN_KINDS, with_work
from solver.importing.proposing.order_list import choose_order_list, question_unread_dates
from solver.importing.proposing.proposal import Proposal
from solver.importing.proposing.propose import mapping_of, propose
from solver.importing.reader import NO_CHOICES, NO_MAPPING, FilePath, Reading, open_files
from solver.importing.tables.pages import Files
from solver.importing.tables.table import Table
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.order_list import OrderList
from solver.model.problems import InputError
from solver.network.plan import Plan
from solver.workbook.cells import as_text
from solver.workbook.vocabulary import lookup


@dataclass
class OrdersReading(Reading):
    """With no problems, it has `orders`. It never has a draft or an instance."""

    orders: OrderList | None = None


def read_orders(
    plan: Plan,
    path: FilePath,
    *more: FilePath,
    sheet: str | None = None,
    columns: dict[str, str] | None = None,
    mapping: FilePath | None = None,
) -> OrderList:
    """Read today's open orders, for `replan(plan, now, orders=…)`.

    The other arguments are those of `read_instance`. What was assumed is in the list's `notices`.
    """
    given = NO_MAPPING if mapping is None else load_mapping(Path(mapping))
    choices = Choices(sheet=sheet, columns=columns or {})
    reading = interpret_orders(open_files([path, *more]), plan.instance, choices, given)
    if reading.orders is None:
        raise InputError(reading.findings.problems, str(path))
    return replace(reading.orders, notices=(*reading.differences, *reading.findings.notices))


def interpret_orders(
    files: Files, plan: Instance, choices: Choices = NO_CHOICES, mapping: Mapping = NO_MAPPING
) -> OrdersReading:
    """`mapping` may be that of the first import, whose other tables need not be there."""
    findings = Findings([notice for book in files.books.values() for notice in book.notices])
    proposal = Proposal(files, _for_plan(choices.over(mapping), files, plan), choices, findings)
    proposal.plan = plan
    orders = proposed = None
    try:
        propose(proposal, partial(choose_order_list, plan))
        question_unread_dates(plan, proposal)
        proposed = mapping_of(proposal)
        if not findings.problems:
            orders = _order_list(proposal, plan)
    except InputError as error:
        findings.problems += error.problems
    proposed = replace(proposed or mapping_of(proposal), questions=tuple(findings.questions))
    reading = OrdersReading(files, proposed, proposal.tables, findings, proposal.differences)
    if orders and not findings.problems:
        reading.orders = replace(orders, notices=tuple(findings.warnings))
    return reading


def _for_plan(mapping: Mapping, files: Files, plan: Instance) -> Mapping:
    has_orders = any(table.kind == "orders" for table in mapping.tables)
    tables = [
        table
        for table in mapping.tables
        if table.kind == "orders"
        or (not has_orders and table.kind in WORK_KINDS)
        or match(replace(mapping, tables=(table,)), files).share
    ]
    start = as_text(plan.plan_start) if plan.plan_start else None
    return replace(mapping, tables=tuple(tables), start=start)


def _order_list(proposal: Proposal, plan: Instance) -> OrderList:
    _state_units(proposal, plan)
    tables = [table for table in proposal.tables if table.kind != NOTHING]
    bodies = [body for body in map(Table.body, tables) if body.records]
    mapping, own, findings = proposal.mapping, proposal.own, proposal.findings
    source = Source(bodies, proposal.tables, mapping, own, findings, plan.time_unit)
    set_undated_aside(source)
    orders = listed_orders(source)
    listed = order_list(source, orders, plan)
    if findings.problems:
        return listed
    moments = ((field, order[field]) for order in orders for field in ("release", "due"))
    name_moments(moments, plan, mapping.notation, findings)
    if source.of(*WORK_KINDS):
        listed = with_work(listed, orders, proposal, plan)
    if others := [table.page.name for table in bodies if table.kind not in TAKEN_KINDS]:
        findings.warn(
            tr(
                "Only the orders are taken. The plan keeps its own in place of {tables}.",
                tables=", ".join(dict.fromkeys(others)),
            )
        )
    return with_known_work(source, listed, orders, plan)


def _state_units(proposal: Proposal, plan: Instance) -> None:
    """The files' plain numbers may be in another unit than the plan's."""
    stated = as_text(proposal.own.settings.values.get("time_unit"))
    unit = proposal.mapping.unit or lookup("units", stated)
    if plan.time_unit is None or unit in (None, plan.time_unit):
        return
    for table in proposal.tables:
        for column in table.columns:
            if has_unit(table.kind, column.role) and column.role != "rate":
                column.unit = column.unit or unit
