"""Read each table of work as operations, however it is laid out, and give each order its route."""

import graphlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from solver.importing.applying.keys import Key, keys_of, natural
from solver.importing.applying.orders import Order, shared_roles
from solver.importing.applying.source import NO_CELL, Cell, Cells, Source, rounded
from solver.importing.asking import ask_setting
from solver.importing.mapping.kinds import PER_JOB, PER_PIECE
from solver.importing.tables.measures import RUN, SETUP, row_basis
from solver.importing.tables.names import are_alike, listed_names, machine_name, route_names
from solver.importing.tables.pages import Spot, place_of
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.model.wording import listed
from solver.workbook.cells import Unreadable, as_text
from solver.workbook.values import is_blank


@dataclass(slots=True)
class StepCells:
    """This holds the cells about one step on one machine, which become a row of Routings."""

    record: int
    machine: Cell
    number: Cell = NO_CELL  # of its step
    time: Cell = NO_CELL
    rate: Cell = NO_CELL
    setup: Cell = NO_CELL
    transfer: Cell = NO_CELL
    name: Cell = NO_CELL
    stage: Cell = NO_CELL
    count: Cell = NO_CELL
    version: Cell = NO_CELL


def _operations_of(source: Source, table: Table, times: str | None) -> list[StepCells]:
    """Return the operations in a table of work. `times` says what the plan's times are for."""
    read = {"routings": _listed, "pairs": _paired, "times": _by_machine}[table.kind]
    return list(read(_Times(source, table, times == PER_PIECE)))


@dataclass
class _Times:
    source: Source
    table: Table
    is_per_piece: bool

    def field(self, role: str, key: str | None = None) -> Cells:
        return self.source.field(self.table, role, key)

    def summed(self, role: str) -> Cells:
        columns = [self.source.cells(self.table, c, role) for c in self.table.with_role(role)]
        total = columns[0] if columns else self.field(role)
        for more in columns[1:]:
            total = list(map(_sum, total, more))
        return total

    def run(self, column: Column, operations: list[StepCells]) -> None:
        """Give each record's operation this column's cell, as a time, a rate or a set-up."""
        source, table = self.source, self.table
        is_rate = column.role == "rate"
        cells = source.cells(table, column, "rate" if is_rate else "time")
        measures, bases = source.measures(table, column), self.field("base")
        rows = zip(operations, cells, measures, bases, self._row_bases(), strict=True)
        for operation, cell, own, base, stated in rows:
            basis = stated or (own and own.basis) or column.basis or source.mapping.times
            if is_blank(cell[0]) and operation.rate[0] is not None:
                continue
            if is_rate or (own and own.is_rate):
                operation.rate = (cell[0] or None, cell[1])
            elif basis == SETUP or (self.is_per_piece and basis == PER_JOB):  # for any quantity
                operation.setup = _sum(operation.setup, cell)
            else:
                operation.time = _divided(cell, base)

    def _row_bases(self) -> Iterator[str | None]:
        for text, spot in self.field("basis", "name"):
            basis = row_basis(as_text(text)) if text else None
            if text and basis is None:
                message = tr("“{text}” says neither per piece, per job nor set-up.", text=text)
                self.source.findings.refuse(message, spot)
            yield None if basis == RUN else basis


def _listed(times: _Times) -> Iterator[StepCells]:
    is_listed = times.table.first("machines") is not None
    fields = {
        "machine": times.field("machines" if is_listed else "machine", "machine"),
        "number": list(map(_step_number, times.field("step", "number"))),
        "version": times.field("version", "name"),
        **{role: times.summed(role) for role in ("setup", "transfer")},
        **{role: times.field(role) for role in ("name", "stage", "count")},
    }
    operations = [
        StepCells(record, **dict(zip(fields, cells, strict=True)))
        for record, cells in enumerate(zip(*fields.values(), strict=True))
    ]
    for column in times.table.with_role("time", "rate"):
        times.run(column, operations)
    _report_untimed(times.source, operations)
    merged = _merge_setup_rows(times.table, operations) if times.table.first("basis") else set()
    for operation, *alternatives in zip(operations, *_alternatives(times, operations), strict=True):
        if operation.record in merged:
            continue
        if is_blank(operation.machine[0]) and operation.stage[0]:  # any machine of the stage
            operation.machine = operation.stage
        if not (operation.machine[0] or operation.number[0] or _has_work(operation)):
            continue  # a heading, which only names the product of the rows below it
        yield from _each_machine(operation) if is_listed else [operation]
        for alternative in alternatives:
            yield from _each_machine(alternative) if not is_blank(alternative.machine[0]) else ()


def _report_untimed(source: Source, operations: list[StepCells]) -> None:
    """Give notice of rows with only a set-up. Those without one have a notice of their own."""
    for operation in operations:
        (time, spot), rate = operation.time, operation.rate[0]
        if spot and operation.setup[0] and is_blank(time) and is_blank(rate):
            message = tr("{place} has no time, so only the set-up counts.", place=place_of(spot))
            source.findings.notice(message, like="untimed")


def _merge_setup_rows(table: Table, operations: list[StepCells]) -> set[int]:
    """Add each row of only a set-up to the next on its machine, and return those rows."""
    roles = [role for role in ("job", "line", "product", "routing") if table.first(role)]
    owners, merged = keys_of(table, roles), set()
    for one, other in pairwise(operations):
        is_same = owners[one.record] == owners[other.record] and one.machine[0] == other.machine[0]
        if is_same and one.version[0] == other.version[0] and not _has_work(one):
            other.setup = _sum(other.setup, one.setup)
            merged.add(one.record)
    return merged


def _alternatives(times: _Times, operations: list[StepCells]) -> Iterator[list[StepCells]]:
    """Yield the operations of each alternative machine, with the same times unless it has any."""
    source, table = times.source, times.table
    roles = ("alternative", "alternative_time", "alternative_setup")
    for machines, run, setups in zip_longest(*map(table.with_role, roles)):
        if machines is None:
            return
        names = source.cells(table, machines, "machine")
        others = [
            replace(operation, machine=name, stage=NO_CELL, count=NO_CELL)
            for operation, name in zip(operations, names, strict=True)
        ]
        if setups:
            for other, cell in zip(others, source.cells(table, setups, "setup"), strict=True):
                other.setup = other.setup if is_blank(cell[0]) else cell
        if run:
            timed = [replace(other, rate=NO_CELL, time=NO_CELL) for other in others]
            times.run(run, timed)
            others = [t if n else o for t, o, n in zip(timed, others, run.keys, strict=True)]
        yield others


def _each_machine(operation: StepCells) -> list[StepCells]:
    text, spot = operation.machine
    names = listed_names(text) if isinstance(text, str) else []
    return [replace(operation, machine=(name, spot)) for name in names] or [operation]


def _paired(times: _Times) -> Iterator[StepCells]:
    source, table = times.source, times.table
    steps = zip_longest(*map(table.with_role, ("machine", "time", "setup")))
    for number, (machines, run, setups) in enumerate(steps, 1):
        if machines is None or run is None:
            message = tr("The columns do not alternate between machines and times.")
            source.findings.refuse(message, table.corner)
            return
        names = source.cells(table, machines, "machine")
        operations = [StepCells(i, name, (float(number), None)) for i, name in enumerate(names)]
        if setups:
            for operation, cell in zip(
                operations, source.cells(table, setups, "setup"), strict=True
            ):
                operation.setup = cell
        times.run(run, operations)
        yield from (o for o in operations if not is_blank(o.machine[0]) or _has_work(o))


def _by_machine(times: _Times) -> Iterator[StepCells]:
    """Yield the operations in a table of times, where the columns of one stage are one step."""
    table, stages = times.table, dict[str, float]()
    operations = []
    for index, column in enumerate(table.with_role("machine", "rate"), 1):
        name = machine_name(column, index)
        number = stages.setdefault(key_of(column.stage or name), float(index))
        machine, stage = (name, table.head(column)), (column.stage, None)
        visits = [
            StepCells(record, machine, (number, None), stage=stage)
            for record in range(len(table.records))
        ]
        for role, key in (("setup", "setup"), ("step", "number")):
            for visit, cell in zip(visits, _of_machine(times, name, role, key), strict=False):
                setattr(visit, key, cell)
        times.run(column, visits)
        is_fixed = times.is_per_piece and column.basis == PER_JOB
        operations += [
            visit
            for visit, value in zip(visits, column.numbers, strict=True)
            if _has_work(visit) or (is_fixed and value)
        ]
    routes = table.first("route")
    yield from _along_routes(times, routes, operations) if routes else operations


def _of_machine(times: _Times, machine: str, role: str, key: str) -> Cells:
    """Return a machine's set-ups or step numbers, from this table or one with the same rows."""
    for table in times.source.of("times"):
        for index, column in enumerate(table.with_role(role), 1):
            if key_of(machine_name(column, index)) != key_of(machine):
                continue
            cells = times.source.cells(table, column, key)
            if table is times.table:
                return cells
            theirs, ours = (t.first("product", "job") for t in (table, times.table))
            if theirs and ours:
                by_name = dict(zip(theirs.keys, cells, strict=True))
                return [by_name.get(name, NO_CELL) for name in ours.keys]
    return []


def _along_routes(times: _Times, routes: Column, visits: list[StepCells]) -> Iterator[StepCells]:
    places = [[key_of(name) for name in route_names(as_text(text))] for text in routes.values]
    for visit in visits:
        route, machine = places[visit.record], key_of(visit.machine[0])
        if route and route.count(machine) != 1:
            message = tr("This route must name {machine} once.", machine=visit.machine[0])
            times.source.findings.refuse(message, times.table.spot(routes, visit.record))
        elif route:
            visit.number = (route.index(machine) + 1.0, None)
        yield visit


def _has_work(operation: StepCells) -> bool:
    return any(value and not is_blank(value) for value, _ in (operation.time, operation.rate))


def _step_number(cell: Cell) -> Cell:
    """Return a step's number, which for OP10 is 10."""
    digits = re.fullmatch(r"\D+(\d{1,9})", cell[0]) if isinstance(cell[0], str) else None
    return (float(digits[1]), cell[1]) if digits else cell


def _sum(one: Cell, other: Cell) -> Cell:
    if isinstance(one[0], float) and isinstance(other[0], float):
        return rounded(one[0] + other[0]), one[1]
    return other if is_blank(one[0]) or (isinstance(one[0], float) and other[0]) else one


def _divided(time: Cell, base: Cell) -> Cell:
    """Return the time for one piece. A blank or 0 base is one piece, as in business systems."""
    if not isinstance(time[0], float) or not base[0]:
        return time
    if isinstance(base[0], float) and base[0] > 0:
        return rounded(time[0] / base[0]), time[1]
    text = as_text(base[0])
    return Unreadable(text, tr("“{text}” is not a number of pieces.", text=text)), base[1]


Route = list[StepCells]
MOST_NAMED = 8


@dataclass
class Routed:
    """This holds each order's route, and the orders that have none."""

    routes: dict[Order, Route] = field(default_factory=dict)  # orders of one product share theirs
    unrouted: list[Order] = field(default_factory=list)

    @property
    def distinct(self) -> list[Route]:
        """Return the routes, each once however many orders share it."""
        return list({id(route): route for route in self.routes.values()}.values())


def route_orders(
    source: Source, orders: list[Order], work: list[Table], times: str | None
) -> Routed:
    """Return each order's route from the tables of work, and report those without one."""
    routed, operations = Routed(), {table: _operations_of(source, table, times) for table in work}
    found: dict[Order, Route] = {}
    for table in work:
        ours = [order for order in orders if order.table is table or order.table not in work]
        for order, route in _routes_in(source, table, operations[table], ours).items():
            if found.setdefault(order, route) is not route:
                message = tr("Another table has a routing for {name} too.", name=_order_name(order))
                source.findings.refuse(message, route[0].machine[1])
    routed.routes = {order: found[order] for order in orders if order in found}
    routed.unrouted = [order for order in orders if order not in found]
    if routed.unrouted:
        first, names = routed.unrouted[0], list(map(_order_name, routed.unrouted))
        spot = first["routing"][1] or first["product"][1] or first["job"][1]
        report_unrouted(source, names, spot, is_all=not routed.routes)
        source.findings.has_gaps |= bool(routed.routes and source.mapping.unrouted)
    return routed


def _order_name(order: Order) -> str:
    """Return an order's name with its product, for a message."""
    job, product = as_text(order["job"][0]), as_text(order["product"][0] or order["routing"][0])
    return f"{job} ({product})" if job and product else job or product


def _routes_in(
    source: Source, table: Table, operations: list[StepCells], orders: list[Order]
) -> dict[Order, Route]:
    if not orders:
        return {}
    if orders[0].table is table:
        keys: list[Key] = [()] * len(table.records)
        for number, order in enumerate(orders):
            for record in order.records:
                keys[record] = (str(number),)
        wanted = [keys[order.records[0]] for order in orders]
    elif roles := shared_roles(orders[0], table):
        keys, wanted = keys_of(table, roles), [order.key(roles) for order in orders]
    else:
        message = tr(
            "{table} and the orders have no column of jobs, products or routings in common.",
            table=table.name,
        )
        source.findings.refuse(message, table.corner)
        return {}
    versions: dict[Key, dict[str, Route]] = {}
    version = ""
    for previous, operation in pairwise([None, *operations]):
        assert operation is not None
        key = keys[operation.record]
        goes_on = previous is not None and keys[previous.record] == key
        version = key_of(operation.version[0]) or (
            version if goes_on and _is_bare(table, operation) else ""
        )
        versions.setdefault(key, {}).setdefault(version, []).append(operation)
    needed = set(wanted)
    if unused := [key for key in versions if key not in needed]:
        columns = [table.with_role(role)[0] for role in shared_roles(orders[0], table)]
        records = (keys.index(key) for key in unused[:MOST_NAMED])
        names = [" ".join(as_text(c.values[record]) for c in columns) for record in records]
        message = tr(
            "Routings in {table} that no order needs ({count:,}): {names}.",
            table=table.name,
            count=len(unused),
            names=listed(names + [""] * (len(unused) - len(names)), MOST_NAMED),
        )
        source.findings.left_out(message)
    routes = {
        order: route
        for order, key in zip(orders, wanted, strict=True)
        if any(key) and key in versions and (route := _version(source, order, versions[key]))
    }
    if table.kind == "routings" and not table.first("step"):
        for route in Routed(routes).distinct:
            _number_steps(route, source.mapping.alike)
    return routes


def _is_bare(table: Table, operation: StepCells) -> bool:
    """Return whether a row goes on with the routing above, without naming it again."""
    return not any(c.keys[operation.record] for c in table.with_role("job", "product", "routing"))


def _version(source: Source, order: Order, versions: dict[str, Route]) -> Route | None:
    if (stated := key_of(order["version"][0])) and versions.keys() != {""}:
        return versions.get(stated)
    ranked = sorted(versions, key=natural)
    is_asked = any(q.answers[0].changes[0].key == "versions" for q in source.findings.questions)
    if len(ranked) > 1 and source.mapping.versions is None and not is_asked:
        message = tr(
            "{name} has routings of several versions: {versions}. Which is to be followed?",
            name=_order_name(order),
            versions=listed([as_text(versions[key][0].version[0]) for key in ranked]),
        )
        ask_setting(source.findings, "versions", message, versions[ranked[1]][0].version[1])
    return versions[ranked[-1 if source.mapping.versions == "highest" else 0]]


def _number_steps(route: Route, alike: str | None) -> None:
    """Number a route's steps in the order of their rows."""
    number = 0.0
    for before, after in pairwise([None, *route]):
        assert after is not None
        is_one_row = before is not None and before.record == after.record
        is_alike = alike == "alternatives" and before and _may_be_one_step(before, after)
        if not (is_one_row or is_alike or (before and alike == "one-step")):
            number += 1
        after.number = number, None


def _may_be_one_step(one: StepCells, other: StepCells) -> bool:
    first, second = as_text(one.machine[0]), as_text(other.machine[0])
    ours, theirs = (each.name[0] or each.stage[0] for each in (one, other))
    return first != second and (ours == theirs if ours else are_alike(first, second))


def report_unrouted(source: Source, names: list[str], spot: Spot, *, is_all: bool) -> None:
    """Ask whether to leave out the orders without a routing, and warn if so. Some must be left."""
    shown = listed(names, 5)
    message = tr("Orders without a routing ({count:,}): {names}.", count=len(names), names=shown)
    if is_all:
        source.findings.refuse(message, spot)
    elif source.mapping.unrouted is None:
        ask_setting(source.findings, "unrouted", message, spot)
    else:
        source.findings.warn(tr("{message} They are NOT planned for.", message=message))


def line_order(routes: list[Route]) -> list[str] | None:
    """Return the machines' keys in the order that all routes follow, if they make a plain line."""
    sorter = graphlib.TopologicalSorter[str]()
    for route in routes:
        numbers = [o.number[0] for o in route if isinstance(o.number[0], float)]
        extras = (cell for o in route for cell in (o.rate, o.setup, o.transfer, o.stage, o.count))
        if len(set(numbers)) < len(route) or any(value for value, _ in extras):
            return None
        keys = [key_of(o.machine[0]) for _, o in sorted(zip(numbers, route, strict=True))]
        if "" in keys or any(operation.time[0] is None for operation in route):
            return None
        sorter.add(keys[0])
        for before, after in pairwise(keys):
            sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except graphlib.CycleError:
        return None
