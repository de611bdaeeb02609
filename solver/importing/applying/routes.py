"""Give each order its route, from the operations of all tables of work."""

import graphlib
from dataclasses import dataclass, field
from itertools import pairwise

from solver.importing.applying.keys import Key, keys_of, natural
from solver.importing.applying.operations import Operation, operations_of
from solver.importing.applying.orders import Order, shared_roles
from solver.importing.applying.source import Source
from solver.importing.asking import ask_setting
from solver.importing.tables.names import are_alike
from solver.importing.tables.table import Table, key_of
from solver.model.language import tr
from solver.model.wording import listed
from solver.workbook.cells import as_text

Route = list[Operation]
MOST_NAMED = 8


@dataclass
class Routed:
    """This holds each order's route, and the orders that have none."""

    routes: dict[Order, Route] = field(default_factory=dict)  # orders of one product share theirs
    unrouted: list[Order] = field(default_factory=list)

    @property
    def distinct(self) -> list[Route]:
        """The routes, each once however many orders share it."""
        return list({id(route): route for route in self.routes.values()}.values())


def route_orders(
    source: Source, orders: list[Order], work: list[Table], times: str | None
) -> Routed:
    """Return each order's route from the tables of work, and report those without one."""
    routed, operations = Routed(), {table: operations_of(source, table, times) for table in work}
    found: dict[Order, Route] = {}
    for table in work:
        ours = [order for order in orders if order.table is table or order.table not in work]
        for order, route in _routes_in(source, table, operations[table], ours).items():
            if found.setdefault(order, route) is not route:
                message = tr("Another table has a routing for {name} too.", name=order_name(order))
                source.findings.refuse(message, route[0].machine[1])
    routed.routes = {order: found[order] for order in orders if order in found}
    routed.unrouted = [order for order in orders if order not in found]
    if routed.unrouted:
        _report_unrouted(source, routed)
    return routed


def order_name(order: Order) -> str:
    """Return an order's name with its product, for a message."""
    job, product = as_text(order["job"][0]), as_text(order["product"][0] or order["routing"][0])
    return f"{job} ({product})" if job and product else job or product


def _routes_in(
    source: Source, table: Table, operations: list[Operation], orders: list[Order]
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


def _is_bare(table: Table, operation: Operation) -> bool:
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
            name=order_name(order),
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


def _may_be_one_step(one: Operation, other: Operation) -> bool:
    first, second = as_text(one.machine[0]), as_text(other.machine[0])
    ours, theirs = (each.name[0] or each.stage[0] for each in (one, other))
    return first != second and (ours == theirs if ours else are_alike(first, second))


def _report_unrouted(source: Source, routed: Routed) -> None:
    first = routed.unrouted[0]
    names, count = listed([order_name(order) for order in routed.unrouted], 5), len(routed.unrouted)
    spot = first["routing"][1] or first["product"][1] or first["job"][1]
    message = tr("Orders without a routing ({count:,}): {names}.", count=count, names=names)
    if not routed.routes:
        source.findings.refuse(message, spot)
    elif source.mapping.unrouted is None:
        ask_setting(source.findings, "unrouted", message, spot)
    else:
        source.findings.warn(tr("{message} They are NOT planned for.", message=message))
        source.findings.has_gaps = True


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
