"""What an order may validly say, though a planner seldom means it."""

from collections.abc import Iterator, Sequence

from solver.model.language import tr
from solver.model.records import Job


def doubts_about_orders(orders: Sequence[Job]) -> Iterator[tuple[int, str, str]]:
    """Yield the index of each doubtful order, the field, and what the plan makes of it."""
    has_quantities = any(order.has_quantity for order in orders)
    blank = tr("The quantity is blank, so one piece is planned.")
    zero = tr(
        "With priority 0 the plan does nothing to keep the due date. "
        "If 0 means normal, make it 1 or leave it blank."
    )
    for index, order in enumerate(orders):
        if has_quantities and not order.has_quantity:
            yield index, "quantity", blank
        if order.priority == 0 and order.due is not None:
            yield index, "priority", zero
