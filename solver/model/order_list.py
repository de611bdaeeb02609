"""A fresh export of open orders, and orders whose lots stand in several rows of Jobs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from solver.model.records import Job, Step


@dataclass(frozen=True)
class OrderList:
    """An order list is today's open orders from another system, not yet checked.

    A name may repeat, and only new orders need times or a product.
    """

    orders: Sequence[Job]
    fields: frozenset[str]  # of Job, for which the list has a column
    time_columns: Sequence[str] = ()
    routings: Sequence[Step] = ()  # for new orders that have none in the plan
    note_titles: Sequence[str] = ()
    notices: Sequence[str] = ()


def whole_orders(rows: Sequence[Job], owners: Mapping[str, str], per_piece: bool) -> dict[str, Job]:
    """Return the orders by name. `owners` names the order of each row that is only a lot."""
    groups = defaultdict(list)
    for row in rows:
        groups[owners.get(row.name, row.name)].append(row)
    return {name: joined(name, group, per_piece) for name, group in groups.items()}


def joined(name: str, rows: Sequence[Job], per_piece: bool) -> Job:
    """Return the order whose parts these rows are, which undoes `part_of`."""
    if len(rows) == 1 and rows[0].name == name:
        return rows[0]
    totals = [_even(sum(times)) for times in zip(*(row.times for row in rows), strict=True)]
    return replace(
        rows[0],
        name=name,
        times=rows[0].times if per_piece else totals,
        quantity=_even(sum(row.pieces for row in rows)),
        priority=_even(sum(row.priority for row in rows)),
        lot_size=next((row.lot_size for row in rows if row.lot_size), None),
    )


def part_of(order: Job, name: str, pieces: float, per_piece: bool) -> Job:
    """Return a row for some of an order's pieces, with their share of its priority and times."""
    share = pieces / order.pieces
    return replace(
        order,
        name=name,
        times=order.times if per_piece else [time * share for time in order.times],
        quantity=_even(pieces),
        priority=order.priority * share,
    )


def _even(total: float) -> float:
    return float(f"{total:.12g}")
