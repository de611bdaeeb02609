"""Round moments to mark on an axis of working time."""

import math
from datetime import datetime, time, timedelta

from solver.model.calendar import DAY, Calendar
from solver.model.instance import Instance
from solver.model.wording import day_text, duration_text

NUMBER_SPACING, DATE_SPACING = 95, 80  # pixels
_CLOCK_STEPS = (60, 300, 900, 1_800, 3_600, 7_200, 14_400, 21_600, 43_200, DAY)


def time_ticks(
    instance: Instance, low: float, high: float, pixels: float
) -> list[tuple[float, str]]:
    if not high > low:
        return []
    if instance.calendar:
        return _clock_ticks(instance.calendar, low, high, (high - low) * DATE_SPACING / pixels)
    least = (high - low) * NUMBER_SPACING / pixels
    step = _round_step(least, instance.time_unit)
    times = (step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [(value, duration_text(instance, value, 8)) for value in times]


def _round_step(least: float, unit: str | None) -> float:
    """Seconds and minutes are read as minutes and hours, so their round steps divide 60."""
    if unit in ("s", "min") and least > 10:
        if least <= 60:
            return next(step for step in (15, 20, 30, 60) if step >= least)
        return 60 * _round_step(least / 60, "min" if unit == "s" else "h")
    scale = 10.0 ** math.floor(math.log10(least))
    return next(scale * factor for factor in (1, 2, 3, 5, 10) if scale * factor >= least)


def _clock_ticks(
    calendar: Calendar, low: float, high: float, least: float
) -> list[tuple[float, str]]:
    """Each day's first working moment gets its date; round hours fill the room that is left."""
    first, last = calendar.moment(low), calendar.moment(high, finish=True)
    if last.year > 9_000 or first.year < 1_000:
        return []
    midnight = datetime.combine(first.date(), time(0))
    days = (last - midnight).days + 1
    ticks: dict[float, str] = {}

    def offer(moment: datetime, dated: bool) -> None:
        at = calendar.working_time(moment)
        if dated and low == 0:  # a plan that starts in mid-shift still gets its date
            at = max(0.0, at)
        shown = calendar.moment(at)
        if (
            low <= at <= high
            and all(abs(at - other) >= least for other in ticks)
            and (dated or shown == moment)
        ):
            ticks[at] = day_text(shown) if dated else f"{shown:%H:%M}"

    for day in range(0, days, 1 + days // 100):
        offer(midnight + timedelta(day), dated=True)
    step = next((s for s in _CLOCK_STEPS if s >= least * calendar.unit_seconds), DAY)
    if step < DAY:
        begin = int((first - midnight).total_seconds()) // step * step
        for seconds in range(begin, int((last - midnight).total_seconds()) + 1, step)[:5_000]:
            offer(midnight + timedelta(seconds=seconds), dated=False)
    # A reader must never have to guess the day of the first hours.
    if ticks and ":" in ticks[at := min(ticks)]:
        ticks[at] = f"{day_text(calendar.moment(at))} {ticks[at]}"
        for near in [other for other in ticks if at < other < at + 1.4 * least]:
            del ticks[near if ":" in ticks[near] else at]
    return sorted(ticks.items())
