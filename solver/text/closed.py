"""Where a machine's closed time falls in a chart along shop time, and what to call it."""

import math
from datetime import datetime, timedelta

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.calendar import Span, earliest_time, latest_time
from solver.model.hours import MachineHours
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import stated_text, tidy
from solver.model.work import Work


def end_after(hours: MachineHours, start: float, duration: float) -> float:
    """When so much of the machine's own time has passed."""
    if not hours.closed:
        return start + duration
    return max(start, hours.finish(hours.own(start) + duration))


def ends_after(work: Work, machines: Ints, starts: Floats, durations: Floats) -> Floats:
    ends, ever_closes = starts + durations, np.array([bool(one.closed) for one in work.hours])
    for index in np.flatnonzero(ever_closes[machines] & (durations > 0)).tolist():
        hours = work.hours[machines[index]]
        ends[index] = end_after(hours, starts.item(index), durations.item(index))
    return ends


def longest_open_parts(
    work: Work, machines: Ints, starts: Floats, ends: Floats, durations: Floats
) -> tuple[Floats, Floats]:
    starts, ends = starts.copy(), ends.copy()
    for index in np.flatnonzero(ends - starts - durations > 1e-9 * ends).tolist():
        if parts := open_parts(work.hours[machines[index]], starts.item(index), ends.item(index)):
            starts[index], ends[index] = max(parts, key=lambda part: part[1] - part[0])
    return starts, ends


def open_parts(hours: MachineHours, start: float, end: float) -> list[Span]:
    if not hours.closed:
        return [(start, end)] if end - start > 1e-9 * end else []
    edges = [start, *(edge for span in hours.closed_between(start, end) for edge in span), end]
    return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > 1e-9 * b]


def has_closed_time(instance: Instance, until: float) -> bool:
    return any(hours.closed_between(0, until) for hours in set(instance.work.hours))


def round_moment(instance: Instance, time: float) -> datetime | float:
    """A pointer is not exact, so this is the quarter of an hour, or three digits."""
    if instance.calendar is None:
        return tidy(round(time, 2 - math.floor(math.log10(time)))) if time > 0 else 0.0
    moment = instance.calendar.moment(max(0.0, time)) + timedelta(minutes=7.5)
    return moment.replace(minute=moment.minute // 15 * 15, second=0, microsecond=0)


def stops_of(instance: Instance, machine: int) -> list[tuple[float, float, str]]:
    """Each one's start, end and reason. While the whole shop is closed it has no length."""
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
    """Each one's reason, and its times as they were stated."""
    lines = []
    stated = instance.opening.stops[machine]
    for stop, (start, end, reason) in zip(stated, stops_of(instance, machine), strict=True):
        if min(start, end - reach) <= time <= max(end, start + reach):
            begins = stated_text(instance, stop.start, finish=False)
            ends = tr("further notice") if stop.end is None else stated_text(instance, stop.end)
            lines += [reason, tr("From {start} to {finish}", start=begins, finish=ends)]
    return lines
