"""When machines are open by the wall clock, and shop time, which runs while any of them is."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import accumulate, pairwise

from solver.model.machinery import Machinery
from solver.model.records import Moment, Shift

DAY = 86_400
ROUND_THE_CLOCK = (Shift(tuple(range(7)), time(0), time(0)),)

Span = tuple[float, float]
WEEK = 7 * DAY


@dataclass(frozen=True)
class Rota:
    """A rota is one machine's shifts, and the stops that it has by date."""

    shifts: tuple[Shift, ...] = ROUND_THE_CLOCK
    stops: tuple[tuple[datetime, datetime], ...] = ()  # datetime.max ends one that is for good

    @property
    def has_weekly_hours(self) -> bool:
        """Return whether the machine is open on any day of an ordinary week."""
        return any(isinstance(s.day, tuple) and s.start is not None for s in self.shifts)

    @property
    def dates(self) -> list[date]:
        """Return the days that differ from an ordinary week's."""
        moments = (moment for stop in self.stops for moment in stop if moment != datetime.max)
        days = [shift.day for shift in self.shifts if isinstance(shift.day, date)]
        return [*days, *(moment.date() for moment in moments)]

    def open_spans(self, first: date, days: int) -> list[Span]:
        """Return when the machine is open, in seconds from the first day's midnight."""
        origin = datetime.combine(first, time(0))
        spans: list[Span] = [span[:2] for span in working_spans(self.shifts, first, days)]
        for stop in self.stops:
            begin, end = ((moment - origin).total_seconds() for moment in stop)
            parts = (part for a, b in spans for part in ((a, min(b, begin)), (max(a, end), b)))
            spans = [(a, b) for a, b in parts if a < b]
        return spans


def shift_rows(shifts: Sequence[Shift], machinery: Machinery) -> list[tuple[int, ...]]:
    """Return the rows that count for each machine.

    Its own replace its stage's, and those the shop's. The weekday rows do so all together, and the
    dated ones date by date.
    """
    chosen: list[dict[date | None, tuple[int, list[int]]]] = [{} for _ in machinery.machines]
    for row, shift in sorted(enumerate(shifts), key=lambda pair: machinery.rank(pair[1].machine)):
        rank, day = (
            machinery.rank(shift.machine),
            shift.day if isinstance(shift.day, date) else None,
        )
        for machine in machinery.named(shift.machine):
            if machinery.is_unlimited[machine] and day and shift.start and shift.machine is None:
                continue  # the shop's overtime does not speed it up, though a holiday closes it
            if day not in chosen[machine] or chosen[machine][day][0] < rank:
                chosen[machine][day] = rank, []
            chosen[machine][day][1].append(row)
    return [tuple(sorted(row for _, rows in ours.values() for row in rows)) for ours in chosen]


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


def by_the_clock(spans: Iterable[Sequence[float]], first: date) -> list[tuple[datetime, datetime]]:
    """Return spans that count seconds from the first day's midnight as pairs of moments."""
    origin = datetime.combine(first, time(0))
    return [(origin + timedelta(seconds=a), origin + timedelta(seconds=b)) for a, b, *_ in spans]


def irregular_period(dates: Sequence[date]) -> tuple[date, int]:
    """Return the first day and the length of a period with two ordinary weeks at each end."""
    first = min(dates) - timedelta(15)
    return first, (max(dates) - first).days + 16


def merged(spans: Iterable[Span]) -> list[Span]:
    """Return the spans in order, with those that overlap or touch joined and empty ones gone."""
    joined: list[Span] = []
    for begin, end in sorted(spans):
        if joined and begin <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        elif begin < end:
            joined.append((begin, end))
    return joined


def _seconds(moment: time) -> int:
    return 3_600 * moment.hour + 60 * moment.minute + moment.second


class Calendar:
    """A calendar converts between the wall clock and shop time, in the instance's unit.

    Shifts are listed only around the dated ones. Outside that period every week is the same,
    so a far date is folded into it by whole weeks.
    """

    def __init__(self, start: datetime, rotas: Collection[Rota], unit_seconds: int) -> None:
        first, days = irregular_period([start.date(), *(day for r in rotas for day in r.dates)])
        self._spans = {rota: rota.open_spans(first, days) for rota in set(rotas)}
        spans = merged(span for ours in self._spans.values() for span in ours)
        self.start = start
        self.unit_seconds = unit_seconds
        self._origin = datetime.combine(first, time(0))
        self._opens = [opens for opens, _ in spans]
        self._worked = [0, *accumulate(closes - opens for opens, closes in spans)]
        self._listed = (2 * DAY, (days - 2) * DAY)
        self._per_week = self._worked_by(2 * DAY + WEEK) - self._worked_by(2 * DAY)
        self._zero = self._worked_by((start - self._origin).total_seconds())

    @property
    def week(self) -> float:
        """Return the shop time in an ordinary week."""
        return self._per_week / self.unit_seconds

    @property
    def listed_until(self) -> float:
        """Return the shop time from which every week, and the one before, is an ordinary one."""
        return (self._worked_by(self._listed[1]) - self._zero) / self.unit_seconds

    def closed(self, rota: Rota) -> list[Span]:
        """Return the spans of shop time, as far as it is listed, in which only others are open."""
        last = self._listed[1]
        breaks = ((a[1], b[0]) for a, b in pairwise([(0, 0), *self._spans[rota], (last, last)]))

        def shop_time(seconds: float) -> float:
            return max(0.0, self._worked_by(min(seconds, last)) - self._zero) / self.unit_seconds

        return merged((shop_time(begin), shop_time(end)) for begin, end in breaks)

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


def earliest_time(moment: Moment | None, calendar: Calendar | None) -> float:
    """Return the shop time from which something may begin. A date alone means its start."""
    return 0.0 if moment is None else max(0.0, _shop_time(moment, calendar, time.min))


def latest_time(moment: Moment | None, calendar: Calendar | None) -> float:
    """Return the shop time by which something ends. A date alone means its end."""
    return float("inf") if moment is None else _shop_time(moment, calendar, time.max)


def _shop_time(moment: Moment, calendar: Calendar | None, time_of_day: time) -> float:
    if not isinstance(moment, date):
        return float(moment)
    assert calendar is not None
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time_of_day)
    # Rounding turns the day's last microsecond into midnight.
    return round(calendar.working_time(moment) * calendar.unit_seconds, 3) / calendar.unit_seconds
