"""What fills each machine's row of the Gantt sheet. Work pauses over closed time."""

from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.closed import end_after, open_parts, stops_of
from solver.text.colouring import colouring
from solver.text.figures import AT_RISK
from solver.workbook.sheets import Style

CHANGEOVER = Style(fill="595959")
CLOSED = Style(size=9, colour="404040", fill="E3E3E3", align="center", shrink=True)


class Piece(NamedTuple):
    start: float
    end: float
    style: Style
    job: int | None = None  # for processing
    text: str | None = None  # a stop's reason


def machine_pieces(result: Result) -> list[list[Piece]]:
    plan, instance = result.plan, result.plan.instance
    rows = [list(_closed(plan, machine)) for machine in range(len(instance.machines))]
    free, chances = instance.work.available.tolist(), result.figures.deliveries.on_time
    styles = list(map(_styles, colouring(result).of_order, chances < AT_RISK))
    for op in plan.operations:
        (work, buffer), hours = styles[instance.order_of[op.job]], instance.work.hours[op.machine]
        since, worked = free[op.machine], end_after(hours, op.start, op.processing)
        for start, end, style, job in (
            (since, end_after(hours, since, op.changeover), CHANGEOVER, None),
            (op.start, worked, work, op.job),
            (worked, op.finish, buffer, None),
        ):
            rows[op.machine] += [Piece(*part, style, job) for part in open_parts(hours, start, end)]
        free[op.machine] = op.finish
    return [sorted(row, key=attrgetter("start")) for row in rows]


def _styles(colour: str, at_risk: bool) -> tuple[Style, Style]:
    """Of processing and of buffer."""
    work = Style(size=9, fill=colour, align="center", shrink=True)
    work = work._replace(bold=True, colour="9C0006") if at_risk else work
    return work, Style(fill=colour, hatched=True)


def _closed(plan: Plan, machine: int) -> Iterator[Piece]:
    """Cut where a stop begins or ends, so that its reason stands on its own part."""
    stops = stops_of(plan.instance, machine)
    for low, high in plan.instance.work.hours[machine].closed_between(0, plan.planned_makespan):
        cuts = {edge for start, end, _ in stops for edge in (start, end) if low < edge < high}
        for a, b in pairwise([low, *sorted(cuts), high]):
            reason = next((text for start, end, text in stops if start < (a + b) / 2 < end), None)
            yield Piece(a, b, CLOSED, text=reason)
