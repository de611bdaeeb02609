"""What every Gantt chart shares, on screen, on paper and in the export.

That is the colours of the bars, their labels, and where a machine's closed time falls.
"""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from colorsys import hls_to_rgb
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import chain, count, takewhile
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.calendar import Span, earliest_time, latest_time
from solver.model.hours import MachineHours
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.records import Job
from solver.model.wording import stated_text, tidy
from solver.model.work import Work
from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.figures import AT_RISK

# --- Colours ---


COLOURINGS = {
    "order": later("By order"),
    "product": later("By product"),
    "family": later("By family"),
    "risk": later("By risk"),
}
LIKELY_LATE = 0.5  # a chance of being on time
LATE, RISKY, SAFE, UNSTATED = "EE7B7B", "F2CB57", "8FCF9B", "D0D4DA"
GOLDEN_TURN = 0.381966


_PASTELS = "7FB2E5 F5B06B 86CB8F EE8F8F B79CE0 E5CE62 6CCBCB E79CC8 A9C56B C9A68A 93A0EE AEB8C2"
JOB_COLOURS = tuple(_PASTELS.split())


class Colouring(NamedTuple):
    """A colouring holds each order's colour, as RRGGBB, and the legend that explains them."""

    of_order: list[str]
    legend: Sequence[tuple[str, str]] = ()  # titles and colours


def job_colour(order: int) -> str:
    """Return an order's usual colour, which all of its lots share."""
    return JOB_COLOURS[order % len(JOB_COLOURS)]


def colourings_for(instance: Instance) -> list[str]:
    """Return the keys of the COLOURINGS that tell something about this instance."""
    tells = {
        "order": True,
        "product": any(order.product for order in instance.orders),
        "family": any(order.family for order in instance.orders),
        "risk": instance.work.has_due_dates,
    }
    return [name for name in COLOURINGS if tells[name]]


def colouring(result: Result, by: str = "order") -> Colouring:
    """Return the orders' colours under one of the COLOURINGS."""
    plan, orders = result.plan, result.plan.instance.orders
    if by == "risk":
        return _by_risk(result)
    if by == "order":
        return Colouring(_apart(plan, np.arange(len(orders))))
    names = [order.product if by == "product" else order.family for order in orders]
    groups = {name: group for group, name in enumerate(dict.fromkeys(names))}
    colours = dict(zip(groups, _apart(plan, np.array([groups[n] for n in names])), strict=True))
    return Colouring(
        [colours[name] if name else UNSTATED for name in names],
        [(name, colour) for name, colour in colours.items() if name],
    )


def _by_risk(result: Result) -> Colouring:
    chances = result.figures.deliveries.on_time
    grades = [chances < LIKELY_LATE, chances < AT_RISK, chances >= AT_RISK]
    colours = np.select(grades, [LATE, RISKY, SAFE], UNSTATED).tolist()
    legend = [(tr("Likely late"), LATE), (tr("At risk"), RISKY), (tr("On time"), SAFE)]
    return Colouring(colours, legend + [(tr("No due date"), UNSTATED)] * (UNSTATED in colours))


def _apart(plan: Plan, group_of_order: Ints) -> list[str]:
    """Return a colour for each group, so that groups that follow each other on a machine differ.

    Most keep their usual colour, so that a move changes few.
    """
    neighbours = _neighbours(plan, group_of_order)
    groups = range(group_of_order.max() + 1)
    hues: dict[int, int] = {}
    for group in groups:
        if (usual := group % len(JOB_COLOURS)) not in map(hues.get, neighbours[group]):
            hues[group] = usual
    for group in (group for group in groups if group not in hues):
        taken = set(map(hues.get, neighbours[group]))
        usuals = ((group + n) % len(JOB_COLOURS) for n in range(len(JOB_COLOURS)))
        hues[group] = next(h for h in chain(usuals, count(len(JOB_COLOURS))) if h not in taken)
    return [_colour(hues[group]) for group in groups]


def _neighbours(plan: Plan, group_of_order: Ints) -> dict[int, list[int]]:
    routes, (_, option, steps) = plan.instance.work.routes, plan.sequencing
    machines, size = routes.machine[option[steps]], len(group_of_order)
    queued = np.argsort(machines, kind="stable")
    groups = group_of_order[np.array(plan.instance.order_of)][routes.job[steps[queued]]]
    touch = (np.diff(machines[queued]) == 0) & (np.diff(groups) != 0)
    neighbours = defaultdict(list)
    for pair in np.unique((groups[:-1] * size + groups[1:])[touch]).tolist():
        first, second = divmod(pair, size)
        neighbours[first].append(second)
        neighbours[second].append(first)
    return neighbours


def _colour(hue: int) -> str:
    """Return a usual colour, or a lighter one for an order that touches all the usual ones."""
    if hue < len(JOB_COLOURS):
        return JOB_COLOURS[hue]
    return "".join(f"{round(255 * x):02X}" for x in hls_to_rgb(hue * GOLDEN_TURN % 1, 0.84, 0.9))


# --- Labels ---


CUT = "’"  # stands for the digits that a label leaves out


def typical_time(plan: Plan) -> float:
    """Return the length of a bar that should have room for its label.

    On a line that is the median time. Elsewhere it is the lower quartile, for the quick stages.
    """
    times = [op.processing for op in plan.operations]
    return float(np.median(times) if plan.instance.is_line else np.percentile(times, 25))


def label_forms(job: Job, common: int = 0) -> list[str]:
    """Return ever shorter labels for a job's bars. The last drops the first `common` digits."""
    forms = _name_forms(job.lot_of or job.name)
    lot = job.name.removeprefix(job.lot_of) if job.lot_of else ""
    tail = [f"{CUT}{forms[-1][common:]}"] if common else []
    return [*(form + lot for form in forms if lot), *(forms[-1:] if lot else forms), *tail]


def common_digits(orders: Sequence[Job]) -> int:
    """Return how many first digits all the orders' numbers share, leaving at least two."""
    return _common_digits(tuple(order.name for order in orders))


@lru_cache(maxsize=4)
def _common_digits(names: tuple[str, ...]) -> int:
    numbers = [_name_forms(name)[-1] for name in names]
    if not all(number.isdigit() for number in numbers):
        return 0
    common = takewhile(lambda digits: len(set(digits)) == 1, zip(*numbers, strict=False))
    return max(0, min(len(list(common)), min(map(len, numbers)) - 2))


def _name_forms(name: str) -> list[str]:
    """Return a name, its first word with a number, and that number, as far as it has them."""
    numbered = [word for word in name.split() if any(c.isdigit() for c in word)]
    digits = re.findall(r"[0-9]+", numbered[0]) if numbered else []
    return [" ".join(name.split()), *numbered[:1], *(digits if len(digits) == 1 else ())]


# --- Closed time ---


def end_after(hours: MachineHours, start: float, duration: float) -> float:
    """Return when a machine has been open for so long, counted from `start`."""
    if not hours.closed:
        return start + duration
    return max(start, hours.finish(hours.own(start) + duration))


def ends_after(work: Work, machines: Ints, starts: Floats, durations: Floats) -> Floats:
    """Return `end_after` for each of many bars."""
    ends, ever_closes = starts + durations, np.array([bool(one.closed) for one in work.hours])
    for index in np.flatnonzero(ever_closes[machines] & (durations > 0)).tolist():
        hours = work.hours[machines[index]]
        ends[index] = end_after(hours, starts.item(index), durations.item(index))
    return ends


def longest_open_parts(
    work: Work, machines: Ints, starts: Floats, ends: Floats, durations: Floats
) -> tuple[Floats, Floats]:
    """Return the start and end of each bar's longest part in which its machine is open."""
    starts, ends = starts.copy(), ends.copy()
    for index in np.flatnonzero(ends - starts - durations > 1e-9 * ends).tolist():
        if parts := open_parts(work.hours[machines[index]], starts.item(index), ends.item(index)):
            starts[index], ends[index] = max(parts, key=lambda part: part[1] - part[0])
    return starts, ends


def open_parts(hours: MachineHours, start: float, end: float) -> list[Span]:
    """Return the parts of a span in which a machine is open."""
    if not hours.closed:
        return [(start, end)] if end - start > 1e-9 * end else []
    edges = [start, *(edge for span in hours.closed_between(start, end) for edge in span), end]
    return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > 1e-9 * b]


def has_closed_time(instance: Instance, until: float) -> bool:
    """Return whether any machine is closed at some point of working time before `until`."""
    return any(hours.closed_between(0, until) for hours in set(instance.work.hours))


def round_moment(instance: Instance, time: float) -> datetime | float:
    """Return a time under the pointer, rounded to a quarter of an hour or to three digits."""
    if instance.calendar is None:
        return tidy(round(time, 2 - math.floor(math.log10(time)))) if time > 0 else 0.0
    moment = instance.calendar.moment(max(0.0, time)) + timedelta(minutes=7.5)
    return moment.replace(minute=moment.minute // 15 * 15, second=0, microsecond=0)


def stops_of(instance: Instance, machine: int) -> list[tuple[float, float, str]]:
    """Return the start, the end and the reason of each of a machine's stops, in working time.

    A stop has no length if the whole shop is closed throughout it.
    """
    opening, calendar = instance.opening, instance.calendar
    return [
        (
            earliest_time(stop.start, calendar),
            latest_time(None if opening.is_for_good(stop) else stop.end, calendar),
            " ".join((stop.reason or tr("Stopped")).split()),
        )
        for stop in opening.stops[machine]
    ]


def stops_at(instance: Instance, machine: int, time: float, reach: float) -> list[str]:
    """Return the reason and the stated times of each of a machine's stops at this time.

    A short stop counts as `reach` long, so that the pointer can find it.
    """
    lines = []
    stated = instance.opening.stops[machine]
    for stop, (start, end, reason) in zip(stated, stops_of(instance, machine), strict=True):
        if min(start, end - reach) <= time <= max(end, start + reach):
            begins = stated_text(instance, stop.start, finish=False)
            ends = tr("further notice") if stop.end is None else stated_text(instance, stop.end)
            lines += [reason, tr("From {start} to {finish}", start=begins, finish=ends)]
    return lines
