"""Split orders into lots, and find the orders again."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from numbers import Real

from solver.model.language import tr
from solver.model.limits import MAX_NUMBER, MIN_TIME
from solver.model.problems import InputError
from solver.model.records import Job


def lot_count(order: Job) -> int:
    """Return an order's number of lots. It is 1 for bad cells, so that the checks can go on."""
    quantity, size = order.quantity or 0, order.lot_size or 0
    if not all(isinstance(x, Real) and MIN_TIME <= x <= MAX_NUMBER for x in (quantity, size)):
        return 1
    return max(1, math.ceil(quantity / size - 1e-9))


def lot_names(order: Job) -> list[str]:
    """Return the names of an order's lots: its own name if it has only one."""
    count = lot_count(order)
    return [order.name] if count == 1 else [f"{order.name}/{n}" for n in range(1, count + 1)]


def split(order: Job) -> list[Job]:
    """Return an order's lots, the full ones first. A pinned order's lots follow each other."""
    names = lot_names(order)
    if len(names) == 1:
        return [order]
    assert order.quantity and order.lot_size
    full = [order.lot_size] * (len(names) - 1)
    sizes = [*full, float(f"{order.quantity - order.lot_size * len(full):.12g}")]
    return [
        replace(
            order,
            name=name,
            quantity=size,
            priority=order.priority * size / order.quantity,
            position=order.position and order.position + index,
            _whole=order,
        )
        for index, (name, size) in enumerate(zip(names, sizes, strict=True))
    ]


def orders_of(jobs: Sequence[Job]) -> tuple[Job, ...]:
    """Return the orders that these jobs stand for, which undoes `split`."""
    orders: list[Job] = []
    for whole, run in groupby(jobs, key=lambda job: job._whole):
        if whole is None:
            orders += run
        elif list(run) == split(whole):
            orders.append(whole)
        else:
            raise InputError(
                tr("The lots of {job} belong together: change the order itself.", job=whole.name)
            )
    return tuple(orders)
