"""Today's orders as rows for Jobs, under the names that the plan knows."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from solver.importing.applying.orders import (
    Order,
    add_details,
    name_cell,
    orders_in,
    still_open,
    still_to_make,
)
from solver.importing.applying.source import NO_CELL, Source
from solver.importing.asking import ask_setting
from solver.importing.findings import error_at
from solver.importing.mapping.kinds import WORK_KINDS
from solver.importing.tables.table import key_of
from solver.model.checks import amount_problem
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.order_list import OrderList
from solver.model.records import Job
from solver.model.wording import listed
from solver.workbook.cells import as_text
from solver.workbook.schema import HEADERS, type_of
from solver.workbook.values import Notation

FIELDS = tuple(field for field in HEADERS["Jobs"] if field not in ("name", "position"))
_AMOUNTS = ("quantity", "lot_size", "priority")


def listed_orders(source: Source) -> list[Order]:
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


def order_list(source: Source, orders: list[Order], plan: Instance) -> OrderList:
    """Return the orders as an order list, without times or routings."""
    titles = list(dict.fromkeys(title for order in orders for title, _ in order.notes))
    jobs = [
        _job(source, order, name, titles, Notation(near=plan.plan_start))
        for order, name in zip(orders, _names(source, orders, plan), strict=True)
    ]
    fields = {field for field in FIELDS if any(order[field][1] for order in orders)}
    return OrderList(jobs, frozenset(fields), note_titles=titles)


def with_known_work(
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
    first, shown = orders[min(lacking)], listed(list(lacking.values()), 5)
    message = tr("Orders without a routing ({count:,}): {names}.", count=len(lacking), names=shown)
    spot = first["product"][1] or name_cell(first)[1]
    if len(lacking) == len(orders):
        source.findings.refuse(message, spot)
    elif source.mapping.unrouted is None:
        ask_setting(source.findings, "unrouted", message, spot)
    else:
        source.findings.warn(tr("{message} They are NOT planned for.", message=message))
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
        if field in _AMOUNTS and (problem := amount_problem(what, value, zero=field == "priority")):
            source.findings.refuse(problem, order[field][1])
    notes = [as_text(order.notes.get((title, 1), NO_CELL)[0]) for title in titles]
    return Job(name, notes=notes, **stated)
