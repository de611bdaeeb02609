"""Working time to wall-clock time and back."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from itertools import accumulate

from solver.model.records import Shift

DAY = 86_400
WEEK = 7 * DAY
ROUND_THE_CLOCK = (Shift(tuple(range(7)), time(0), time(0)),)


def working_spans(shifts: Sequence[Shift], first: date, days: int) -> list[tuple[int, int, int]]:
    """Return (start, end, index of the shift), in seconds from the first day's midnight."""
    by_day: dict[date | int, list[int]] = {}
    for index, shift in enumerate(shifts):
        for key in shift.day if isinstance(shift.day, tuple) else (shift.day,):
            by_day.setdefault(key, []).append(index)
    spans = []
    for offset in range(days):
        day = first + timedelta(offset)
        for index in by_day.get(day if day in by_day else day.weekday(), []):
            opens, closes = shifts[index].start, shifts[index].end
            if opens is not None and closes is not None:
                start = offset * DAY + _seconds(opens)
                length = (_seconds(closes) - _seconds(opens)) % DAY or DAY
                spans.append((start, start + length, index))
    return sorted(spans)


def irregular_period(shifts: Sequence[Shift], around: date) -> tuple[date, int]:
    """Return the first day and the length of a period with two ordinary weeks at each end."""
    dates = [around, *(shift.day for shift in shifts if isinstance(shift.day, date))]
    first = min(dates) - timedelta(15)
    return first, (max(dates) - first).days + 16


def _seconds(moment: time) -> int:
    return 3_600 * moment.hour + 60 * moment.minute + moment.second


class Calendar:
    """The shop's shifts from a plan's start. Working time is in the instance's unit.

    Shifts are listed only around the dated ones. Outside that period every week is the same,
    so a far date is folded into it by whole weeks.
    """

    def __init__(self, start: datetime, shifts: Sequence[Shift], unit_seconds: int) -> None:
        shifts = shifts or ROUND_THE_CLOCK
        first, days = irregular_period(shifts, start.date())
        spans = working_spans(shifts, first, days)
        self.start = start
        self.unit_seconds = unit_seconds
        self._origin = datetime.combine(first, time(0))
        self._opens = [opens for opens, _, _ in spans]
        self._worked = [0, *accumulate(closes - opens for opens, closes, _ in spans)]
        self._listed = (2 * DAY, (days - 2) * DAY)
        self._per_week = self._worked_by(2 * DAY + WEEK) - self._worked_by(2 * DAY)
        self._zero = self._worked_by((start - self._origin).total_seconds())

    def working_time(self, moment: datetime) -> float:
        """Return the working time from the plan's start to `moment`; negative before it."""
        seconds = (moment - self._origin).total_seconds()
        weeks = _periods_outside(seconds, *self._listed, WEEK)
        worked = self._worked_by(seconds - weeks * WEEK) + weeks * self._per_week
        return (worked - self._zero) / self.unit_seconds

    def moment(self, working_time: float, *, finish: bool = False) -> datetime:
        """Return the wall-clock time. Between two shifts a finish reads as the earlier's end."""
        # Milliseconds absorb the float error that would tip a finish over a shift's end.
        worked = round(self._zero + working_time * self.unit_seconds, 3)
        low, high = (self._worked_by(seconds) for seconds in self._listed)
        weeks = _periods_outside(worked, low, high, self._per_week, open_below=finish)
        worked -= weeks * self._per_week
        search = bisect_left if finish and working_time != 0 else bisect_right
        span = min(max(search(self._worked, worked) - 1, 0), len(self._opens) - 1)
        seconds = self._opens[span] + worked - self._worked[span] + weeks * WEEK
        try:
            return self._origin + timedelta(seconds=round(seconds, 3))
        except OverflowError:
            return datetime.max if seconds > 0 else datetime.min

    def gaps(self, start: float, end: float) -> Iterator[tuple[float, datetime, datetime]]:
        """Yield (working time, work stops, work resumes) for each gap in a stretch of work."""
        now = start
        while True:
            opens = self.moment(now)
            seconds = (opens - self._origin).total_seconds()
            seconds -= _periods_outside(seconds, *self._listed, WEEK) * WEEK
            span = bisect_right(self._opens, seconds) - 1
            left = self._opens[span] + self._worked[span + 1] - self._worked[span] - seconds
            now += left / self.unit_seconds
            if now >= end or left <= 0:
                return
            stops, resumes = self.moment(now, finish=True), self.moment(now)
            if stops < resumes:
                yield now, stops, resumes

    def _worked_by(self, seconds: float) -> float:
        span = bisect_right(self._opens, seconds) - 1
        if span < 0:
            return 0.0
        return min(self._worked[span] + seconds - self._opens[span], self._worked[span + 1])


def _periods_outside(
    value: float, low: float, high: float, period: float, *, open_below: bool = False
) -> int:
    """Count the periods to take off to reach [low, high), or (low, high] if `open_below`."""
    if open_below:
        return -_periods_outside(-value, -high, -low, period)
    if value < low:
        return int((value - low) // period)
    return int((value - high) // period) + 1 if value >= high else 0
