"""Read today's open orders, for a plan that has its routings and machines already.

Times and routings in the same files are taken for new orders, and compared for the rest.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from solver.importing.applying.apply import Applied, apply
from solver.importing.applying.orders import (
    Order,
    add_details,
    name_cell,
    orders_in,
    still_open,
    still_to_make,
)
from solver.importing.applying.routes import report_unrouted
from solver.importing.applying.settings import name_moments, set_undated_aside
from solver.importing.applying.source import NO_CELL, Source
from solver.importing.choices import Choices
from solver.importing.findings import Findings, error_at
from solver.importing.fitting import match
from solver.importing.mapping.file import load_mapping
from solver.importing.mapping.kinds import NOTHING, PER_JOB, PER_PIECE, WORK_KINDS, has_unit
from solver.importing.mapping.model import Mapping
from solver.importing.proposing.order_list import choose_order_list, question_unread_dates
from solver.importing.proposing.proposal import Proposal
from solver.importing.proposing.propose import mapping_of, propose
from solver.importing.reader import (
    NO_CHOICES,
    NO_MAPPING,
    FilePath,
    Reading,
    open_files,
    read_draft,
)
from solver.importing.tables.pages import Files, Spot, address_of, place_of
from solver.importing.tables.table import Table, key_of
from solver.model.checks import amount_problem
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.order_list import OrderList
from solver.model.problems import Field, InputError, Problem
from solver.model.records import Job, Step
from solver.model.routes import has_work, routing_name
from solver.model.wording import listed
from solver.network.plan import Plan
from solver.workbook.cells import Value, as_text
from solver.workbook.schema import HEADERS, ROUTINGS, Unit, type_of
from solver.workbook.values import Notation, is_blank


@dataclass
class OrdersReading(Reading):
    """A reading of an order list has `orders` if it has no problems, and never an instance."""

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
    """Return how far some files can be read as the open orders of a plan.

    `mapping` may be that of the first import, whose other tables need not be there.
    """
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
    orders = _listed_orders(source)
    listed = _as_order_list(source, orders, plan)
    if findings.problems:
        return listed
    moments = ((field, order[field]) for order in orders for field in ("release", "due"))
    name_moments(moments, plan, mapping.notation, findings)
    if source.of(*WORK_KINDS):
        listed = _with_work(listed, orders, proposal, plan)
    if others := [table.page.name for table in bodies if table.kind not in TAKEN_KINDS]:
        findings.warn(
            tr(
                "Only the orders are taken. The plan keeps its own in place of {tables}.",
                tables=", ".join(dict.fromkeys(others)),
            )
        )
    return _with_known_work(source, listed, orders, plan)


def _state_units(proposal: Proposal, plan: Instance) -> None:
    """Give the files' plain numbers their unit, where that is not the plan's."""
    unit = proposal.stated_unit
    if plan.time_unit is None or unit in (None, plan.time_unit):
        return
    for table in proposal.tables:
        for column in table.columns:
            if has_unit(table.kind, column.role) and column.role != "rate":
                column.unit = column.unit or unit


TAKEN_KINDS = ("orders", "details", *WORK_KINDS)
_AMOUNTS = ROUTINGS.fields_in(Unit.DURATION, Unit.PER_HOUR)


def _with_work(
    today: OrderList, orders: list[Order], proposal: Proposal, plan: Instance
) -> OrderList:
    """Return the list with the times and routings that the plan lacks, and warn of changed ones."""
    routings: dict[str, list[Step]] = defaultdict(list)
    for step in plan.routings:
        routings[name_key(step.product)].append(step)
    jobs = {name_cell(order)[1]: job for order, job in zip(orders, today.orders, strict=True)}
    followed = {
        spot: routings[keys[0]]
        for spot, job in jobs.items()
        if (keys := [k for k in map(name_key, (job.product or "", job.name)) if k in routings])
    }
    changed = list(_changed_routings(proposal, plan, followed)) if followed else []
    if len(followed) < len(jobs):
        alone, rows = _opened_alone(proposal, plan, jobs.keys() - followed.keys())
        if alone:
            today = _taken(today, [rows.get(spot) for spot in jobs], alone, plan, changed)
    if changed:
        proposal.findings.warn(
            tr(
                "The plan keeps its own routings and times, though the files differ: {changes}. "
                "To plan with those, edit the tables.",
                changes=listed(changed, 5),
            )
        )
    return today


def _taken(
    today: OrderList, rows: list[Job | None], alone: Instance, plan: Instance, changed: list[str]
) -> OrderList:
    """Return the list with the work of `rows`. Known orders that differ are added to `changed`."""
    known = {name_key(order.name): order for order in plan.orders}
    timed = {name_key(o.product) for o in plan.orders if o.product and any(o.times)}
    products = {step.product for step in alone.routings}
    jobs, routings = [], dict[str, list[Step]]()
    for job, row in zip(today.orders, rows, strict=True):
        has_times = row is not None and any(row.times) and bool(plan.column_names)
        jobs.append(replace(job, times=row.times) if row and has_times else job)
        if row is None or has_times:
            continue
        if old := known.get(name_key(job.name)):
            changed += [] if _takes(old, plan, _steps(row, alone)) else [job.name]
            continue
        product = job.product if routing_name(row, products) == row.product else None
        name = product if product and name_key(product) not in timed else job.name
        routings[name] = [replace(step, product=name) for step in _steps(row, alone)]
    return replace(
        today,
        orders=jobs,
        fields=today.fields | ({"times"} if alone.column_names else set()),
        time_columns=alone.column_names,
        routings=[step for steps in routings.values() for step in steps],
    )


def _takes(order: Job, plan: Instance, steps: Sequence[Step]) -> bool:
    """Return whether an order's own times say what these steps do."""
    pairs = zip(plan.column_names, order.times, strict=True)
    ours = {key_of(name): time for name, time in pairs if time}
    theirs = {key_of(step.machine): step.time for step in steps if has_work(step)}
    extras = [field for field in ROUTINGS.fields_in(Unit.DURATION) if field != "time"]
    return ours == theirs and not any(getattr(step, field) for step in steps for field in extras)


def _applied(
    proposal: Proposal, plan: Instance, orders: set[Spot], findings: Findings
) -> tuple[Applied, Mapping]:
    """Apply the tables to these orders alone. What the files leave unsaid is as in the plan."""
    mapping = proposal.mapping
    if proposal.own.settings.values.get("times") is None:
        mapping = replace(
            mapping, times=mapping.times or (PER_PIECE if plan.per_piece else PER_JOB)
        )
    mapping = replace(mapping, unit=plan.time_unit or mapping.unit, unrouted="leave-out")
    tables = proposal.of(*TAKEN_KINDS, "machines")
    return apply(tables, mapping, proposal.own, proposal.choices, findings, orders), mapping


def _opened_alone(
    proposal: Proposal, plan: Instance, orders: set[Spot]
) -> tuple[Instance | None, dict[Spot, Job]]:
    """Return these orders as an instance if any has work, and each by the cell of its name."""
    findings = Findings()
    applied, mapping = _applied(proposal, plan, orders, findings)
    if not applied.draft.rows("Jobs"):
        return None, {}
    _forgive_unread_rows(proposal, applied, findings)
    reading = Reading(proposal.files, mapping, proposal.tables, findings)
    read_draft(reading, applied)
    proposal.findings.questions += findings.questions
    if (alone := reading.instance) is None:
        raise InputError(findings.problems)
    is_alike = alone.per_piece == plan.per_piece or not any(job.quantity for job in alone.orders)
    if not is_alike or alone.time_unit != plan.time_unit:
        raise InputError(
            tr("The times in the order list need the same Time unit and Times as the plan's.")
        )
    spots = (spot for _, spot in applied.cells["Jobs"][0])
    return alone, dict(zip(spots, alone.orders, strict=True))


def _forgive_unread_rows(proposal: Proposal, applied: Applied, findings: Findings) -> None:
    """Drop the problems in those rows of routings that none of the orders follows."""
    tables = [table for table in proposal.of("routings") if not table.place.turned]
    rows = {(t.page.file, t.page.title, int(record) - 1) for t in tables for record in t.records}
    for _, spot in (cell for name in applied.cells for c in applied.cells[name] for cell in c):
        if at := address_of(spot):
            rows.discard((at.file, at.sheet, at.row))

    def matters(problem: Problem) -> bool:
        at = problem.address
        return at is None or (at.file, at.sheet, at.row) not in rows

    findings.problems = list(filter(matters, findings.problems))
    findings.questions = [one for one in findings.questions if matters(one.problem)]


def _changed_routings(
    proposal: Proposal, plan: Instance, followed: dict[Spot, list[Step]]
) -> Iterator[str]:
    """Yield what differs in the files from the plan's routing, for each of these orders."""
    applied, _ = _applied(proposal, plan, set(followed), Findings())
    draft, rows = applied.draft, defaultdict(list)
    for row, product in enumerate(draft.cells("Routings", "product")):
        rows[key_of(product)].append(row)
    steps = [dict(zip(draft.fields("Routings"), r, strict=True)) for r in draft.rows("Routings")]
    stated = [field for field in _AMOUNTS if any(step[field] is not None for step in steps)]
    compared = set()
    for job, (name, spot) in enumerate(applied.cells["Jobs"][0]):
        ours, cells = followed[spot], draft.rows("Jobs")[job]
        product = cells[draft.fields("Jobs").index("product")]
        theirs = rows.get(key_of(product)) or rows.get(key_of(name)) or []
        if (pair := (ours[0].product, *theirs[:1])) in compared:
            continue
        compared.add(pair)
        if theirs:
            yield from _differences(ours, {row: steps[row] for row in theirs}, stated, applied)
            continue
        # Today's few orders may make a plain line.
        times = zip(draft.column_names, cells[1:], strict=False)
        ours_by_machine = {key_of(step.machine): step.time for step in ours if step.time}
        if {key_of(k): t for k, t in times if t and not is_blank(t)} not in (ours_by_machine, {}):
            yield ours[0].product


def _differences(
    ours: list[Step], theirs: dict[int, dict[str, Value]], stated: list[str], applied: Applied
) -> Iterator[str]:
    def named(number: Value) -> str:
        return f"{ours[0].product} {as_text(number)}"

    known = {(float(step.number), key_of(step.machine)): step for step in ours}
    for row, cells in theirs.items():
        step = known.pop((cells["number"], key_of(cells["machine"])), None)  # type: ignore[arg-type]
        differing = [f for f in stated if not _is_same(cells[f], getattr(step, f, None))]
        if differing:
            field = differing[0] if step else "machine"
            place = place_of(applied.spot(Field("Routings", row, field)))
            old = f"{as_text(float(getattr(step, field) or 0))} → " if step else ""
            yield f"{named(cells['number'])} ({place}: {old}{as_text(cells[field]) or 0})"
    for (number, _), step in known.items():
        if has_work(step):
            yield tr("{step} (no row for {machine})", step=named(number), machine=step.machine)


def _is_same(cell: Value, amount: float | None) -> bool:
    cell = 0.0 if is_blank(cell) else cell
    return isinstance(cell, float) and math.isclose(cell, amount or 0, rel_tol=1e-9)


def _steps(row: Job, alone: Instance) -> list[Step]:
    """Return an order's steps. Today's few may make a plain line, where the plan has routings."""
    if product := routing_name(row, {step.product for step in alone.routings}):
        return [step for step in alone.routings if step.product == product]
    stages = {machine.name: machine.stage for machine in alone.machines}
    numbers: dict[str, int] = {}
    return [
        Step(row.name, numbers.setdefault(stages.get(name) or name, 10 * n), name, time)
        for n, (name, time) in enumerate(zip(alone.column_names, row.times, strict=True), 1)
        if time
    ]


FIELDS = tuple(field for field in HEADERS["Jobs"] if field not in ("name", "position"))
_JOB_AMOUNTS = ("quantity", "lot_size", "priority")


def _listed_orders(source: Source) -> list[Order]:
    """Return the orders that are still to be made. Raises InputError if there are none."""
    lists = source.of("orders")
    work = source.of("times") if source.own.is_shop else source.of(*WORK_KINDS)
    orders = [order for table in lists or work for order in orders_in(source, table)]
    for table in source.of("details") + (work if lists else []):
        add_details(source, orders, table)
    orders = list(still_to_make(source, still_open(source, orders)))
    if not orders:
        raise error_at(None, tr("The table has a header but no jobs."))
    if nameless := next((order for order in orders if name_cell(order)[1] is None), None):
        message = tr("No orders were found. They need a column of their names or numbers.")
        raise error_at(nameless.table.corner, message)
    return orders


def _as_order_list(source: Source, orders: list[Order], plan: Instance) -> OrderList:
    """Return the orders as an order list, without times or routings."""
    titles = list(dict.fromkeys(title for order in orders for title, _ in order.notes))
    jobs = [
        _job(source, order, name, titles, Notation(near=plan.plan_start))
        for order, name in zip(orders, _names(source, orders, plan), strict=True)
    ]
    fields = {field for field in FIELDS if any(order[field][1] for order in orders)}
    return OrderList(jobs, frozenset(fields), note_titles=titles)


def _with_known_work(
    source: Source, today: OrderList, orders: list[Order], plan: Instance
) -> OrderList:
    """Return the list without the new orders that nothing gives times to, and ask about them."""
    names = {name_key(order.name) for order in plan.orders}
    names |= {name.rpartition("/")[0] for name in names}  # an order may stand there as its lots
    made = defaultdict[str, float](float)
    for cleared in plan.cleared:
        for key in {name_key(cleared.name), name_key(cleared.name).rpartition("/")[0]}:
            made[key] += cleared.quantity or math.inf
    names |= {
        key
        for job in today.orders
        if (key := name_key(job.name)) in made and (job.quantity or 0) <= made[key]
    }
    products = {name_key(step.product) for step in (*plan.routings, *today.routings)}
    products |= {name_key(o.product) for o in plan.orders if o.product and plan.per_piece}
    lacking = {
        index: job.name
        for index, job in enumerate(today.orders)
        if not (any(job.times) or name_key(job.name) in names)
        and products.isdisjoint(name_key(name) for name in (job.product, job.name) if name)
    }
    if not lacking:
        return today
    first = orders[min(lacking)]
    spot = first["product"][1] or name_cell(first)[1]
    report_unrouted(source, list(lacking.values()), spot, is_all=len(lacking) == len(orders))
    return replace(today, orders=[job for n, job in enumerate(today.orders) if n not in lacking])


def _names(source: Source, orders: list[Order], plan: Instance) -> Iterator[str]:
    """Yield the orders' names, with their lines if the plan has them so or a first import would."""
    ours = {key_of(order.name): order.name for order in plan.cleared}
    ours |= {key_of(order.name): order.name for order in plan.orders}
    counts = Counter(key_of(name_cell(order)[0]) for order in orders)
    for order in orders:
        name, line = as_text(name_cell(order)[0]), as_text(order["line"][0])
        if not name:
            source.findings.refuse(tr("The order has no name."), name_cell(order)[1])
        has_lines = counts[key_of(name)] > 1 or (
            len(counts) < len(orders) and key_of(name) not in ours
        )
        if line and (has_lines or key_of(f"{name}-{line}") in ours):
            name = f"{name}-{line}"
        yield ours.get(key_of(name), name) if name.isdigit() else name


def _job(source: Source, order: Order, name: str, titles: list[str], notation: Notation) -> Job:
    stated: dict[str, Any] = {}
    for field in FIELDS:
        try:
            value = type_of(field).read(order[field][0], source.unit, notation)
        except ValueError as error:
            source.findings.refuse(str(error), order[field][1])
            continue
        if value is None:
            continue
        what, stated[field] = tr(HEADERS["Jobs"][field]), value
        if field in _JOB_AMOUNTS and (
            problem := amount_problem(what, value, zero=field == "priority")
        ):
            source.findings.refuse(problem, order[field][1])
    notes = [as_text(order.notes.get((title, 1), NO_CELL)[0]) for title in titles]
    return Job(name, notes=notes, **stated)
