"""Each machine's hours, and its own time, which stands still while only others are open."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property
from itertools import accumulate

from solver.model.calendar import (
    DAY,
    ROUND_THE_CLOCK,
    Calendar,
    Rota,
    Span,
    by_the_clock,
    earliest_time,
    latest_time,
    merged,
    shift_rows,
    working_spans,
)
from solver.model.limits import STOP_YEARS
from solver.model.machinery import Machinery
from solver.model.problems import Field
from solver.model.records import Clock, Moment, Shift, Stop
from solver.model.units import SECONDS_IN

TIE = 1e-9  # of a time: a finish this near to a closing is before it, and a start after it


class MachineHours:
    """Machine hours convert between shop time and one machine's own time.

    `closed` lists spans of shop time up to `after`. Its last `every` then repeats for ever.
    """

    def __init__(self, closed: Sequence[Span] = (), after: float = 0.0, every: float = 0.0) -> None:
        self.closed, self.after, self.every = tuple(closed), after, every
        self.repeated = [(max(a, after - every), b) for a, b in closed if b > after - every]
        self._begins = [begin for begin, _ in closed]
        self._lost = [0.0, *accumulate(end - begin for begin, end in closed)]
        self._halts = [begin - lost for begin, lost in zip(self._begins, self._lost, strict=False)]
        self._open = every - sum(end - begin for begin, end in self.repeated)

    def own(self, shop_time: float) -> float:
        """Return a moment of shop time in the machine's own time."""
        turns = max(0, math.ceil((shop_time - self.after) / self.every)) if self.repeated else 0
        shop_time -= turns * self.every
        begun = bisect_left(self._begins, shop_time)
        own = max(shop_time - self._lost[begun], self._halts[begun - 1]) if begun else shop_time
        return own + turns * self._open

    def start(self, own_time: float) -> float:
        """Return a start in shop time. At a gap it is the opening."""
        return own_time + self._lost_by(own_time * (1 + TIE) + math.ulp(0))

    def finish(self, own_time: float) -> float:
        """Return a finish in shop time. At a gap it is the closing."""
        return own_time + self._lost_by(own_time * (1 - TIE))

    def closed_between(self, low: float, high: float) -> list[Span]:
        """Return the spans of shop time between two moments in which the machine is closed."""
        turns = range(0)
        if self.repeated and self._open <= 0:  # it never opens again
            spans = (*self.closed, (self.after, high))
            return merged((max(low, a), min(high, b)) for a, b in spans)
        if self.repeated:
            first = max(1, math.ceil((low - self.after) / self.every))
            turns = range(first, math.ceil((high - self.after) / self.every) + 1)
        later = ((a + n * self.every, b + n * self.every) for n in turns for a, b in self.repeated)
        return merged((max(low, a), min(high, b)) for a, b in (*self.closed, *later))

    def _lost_by(self, own_time: float) -> float:
        turns = 0
        if self.repeated:
            turns = max(0, math.ceil((own_time - self.after + self._lost[-1]) / self._open))
        halted = bisect_left(self._halts, own_time - turns * self._open)
        return self._lost[halted] + turns * (self.every - self._open)


class Opening:
    """The opening is what shifts and stops give together: a calendar, and each machine's hours.

    The rows must be valid. A stop that is given by numbers lies in shop time as it is.
    """

    def __init__(
        self, shifts: Sequence[Shift], stops: Sequence[Stop], machinery: Machinery, clock: Clock
    ) -> None:
        self._clock = clock
        self.stops: list[list[Stop]] = [[] for _ in machinery.machines]
        self.closed_for_good: dict[int, Field] = {}  # machines, each with the cell that says so
        for row, stop in enumerate(stops):
            for machine in machinery.named(stop.machine):
                self.stops[machine].append(stop)
                if self.is_for_good(stop):
                    self.closed_for_good[machine] = Field("Stops", row, "stop_end")
        self.rotas = []
        for machine, rows in enumerate(shift_rows(shifts, machinery)):
            dated = tuple(self._by_date(s) for s in self.stops[machine] if self._is_dated(s))
            own = tuple(shifts[row] for row in rows)
            if machinery.is_unlimited[machine]:
                dated += tuple(_cut_short(own, shifts))
            self.rotas.append(Rota(own or ROUND_THE_CLOCK, dated))
            if not self.rotas[-1].has_weekly_hours:
                weekly = next(row for row in rows if isinstance(shifts[row].day, tuple))
                self.closed_for_good[machine] = Field("Shifts", weekly, "start")

    def is_for_good(self, stop: Stop) -> bool:
        """Return whether a stop closes its machine for ever."""
        return stop.end is None or is_out_of_sight(stop.end, self._clock)

    @cached_property
    def calendar(self) -> Calendar | None:
        """Return the shop's calendar, if there is a plan start. Some machine must stay open."""
        start, unit = self._clock
        if start is None or unit is None:
            return None
        return Calendar(start, self.rotas, SECONDS_IN[unit])

    @cached_property
    def hours(self) -> tuple[MachineHours, ...]:
        """Return each machine's hours. Machines with the same hours share one object."""
        calendar = self.calendar
        stopped = [
            tuple(merged(self._by_number(stop) for stop in stops if not self._is_dated(stop)))
            for stops in self.stops
        ]
        last = max(
            (t for ours in stopped for span in ours for t in span if t < math.inf), default=0
        )
        every = calendar.week if calendar else max(last, 1.0)
        listed = calendar.listed_until if calendar else 0.0
        after = listed + every * max(0, math.ceil((last - listed) / every) + 1)

        @cache
        def by_rota(rota: Rota) -> list[Span]:
            closed = calendar.closed(rota) if calendar else []
            return MachineHours(closed, listed, every).closed_between(0, after)

        shared = cache(lambda closed: MachineHours(closed, after, every))
        return tuple(
            shared(tuple(merged([*by_rota(rota), *((a, min(b, after)) for a, b in spans)])))
            for rota, spans in zip(self.rotas, stopped, strict=True)
        )

    def _is_dated(self, stop: Stop) -> bool:
        return isinstance(stop.start, date) and (stop.end is None or isinstance(stop.end, date))

    def _by_date(self, stop: Stop) -> tuple[datetime, datetime]:
        """Return a stop's two moments. What lies before the plan's start does not matter."""
        start = self._clock.plan_start
        assert start is not None and isinstance(stop.start, date)
        if self.is_for_good(stop):
            return max(start, day_start(stop.start)), datetime.max
        assert isinstance(stop.end, date)
        return max(start, day_start(stop.start)), max(start, day_end(stop.end))

    def _by_number(self, stop: Stop) -> Span:
        end = None if self.is_for_good(stop) else stop.end
        return earliest_time(stop.start, self.calendar), latest_time(end, self.calendar)


def _cut_short(
    own: Sequence[Shift], shifts: Sequence[Shift]
) -> Iterator[tuple[datetime, datetime]]:
    """Yield what the shop's shorter days take from an unlimited machine that keeps its hours."""
    if any(row.machine for row in own if isinstance(row.day, tuple)):
        return
    shops = [row for row in shifts if row.machine is None]
    days = {row.day for row in shops if isinstance(row.day, date)} - {row.day for row in own}
    for day in sorted(days):
        # Taking the day's shifts out of the usual ones, as if they were stops, leaves what is lost.
        kept = by_the_clock(working_spans(shops, day, 1), day)
        yield from by_the_clock(Rota(tuple(own), tuple(kept)).open_spans(day, 1), day)


def is_out_of_sight(moment: Moment, clock: Clock) -> bool:
    """Return whether a moment is too far off to plan for, as a calendar is listed by day."""
    if clock.plan_start is None or clock.time_unit is None:
        return False
    sight = STOP_YEARS * 365 * DAY
    if isinstance(moment, date):
        return (day_start(moment) - clock.plan_start).total_seconds() > sight
    return moment * SECONDS_IN[clock.time_unit] > sight


def day_start(moment: date) -> datetime:
    """Return a moment as it is, and a date as its first moment."""
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time(0))


def day_end(moment: date) -> datetime:
    """Return a moment as it is, and a date as the midnight that ends it."""
    return moment if isinstance(moment, datetime) else day_start(moment) + timedelta(1)
