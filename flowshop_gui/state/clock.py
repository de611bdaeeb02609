"""Moments as a planner types them: a time of day is the clock, and a duration counts from now."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Self

from PySide6.QtCore import QLocale

from solver.model.calendar import Calendar
from solver.model.language import tr
from solver.model.names import clean_text
from solver.model.records import Moment
from solver.model.wording import date_text, duration_text, tidy
from solver.workbook import values
from solver.workbook.values import Notation, with_year
from solver.workbook.vocabulary import lookup

_CLOCK_TIME = re.compile(
    r"(?P<day>[^\W\d]+)?[.,\s]*"
    r"(?P<time>(?:[01]?\d|2[0-4])(?::\d\d){0,2}\s*[ap]\.?m\.?|(?:[01]?\d|2[0-4])(?::\d\d){1,2})",
    re.IGNORECASE,
)
STILL_IN_USE = timedelta(days=7)  # after a plan's end
JUST_PAST = timedelta(hours=12)


def wall_clock() -> datetime:
    """Return the computer's time, to the minute."""
    return datetime.now().replace(second=0, microsecond=0)


def notation() -> Notation:
    """Return how numbers are typed in the system's locale."""
    return Notation("," if QLocale().decimalPoint() == "," else ".")


@dataclass(frozen=True)
class Clock:
    """A clock reads and words moments as seen from `now`.

    `now` is a date and time where there is a calendar, and else the time since the plan's start.
    """

    unit: str | None
    calendar: Calendar | None = None
    now: datetime | float = 0.0

    @classmethod
    def of(cls, unit: str | None, calendar: Calendar | None, planned_end: float = 0.0) -> Self:
        """Return a clock at the computer's time, or at the start of a future or long-past plan."""
        if calendar is None:
            return cls(unit)
        now = wall_clock()
        in_use = calendar.start <= now and now - STILL_IN_USE <= calendar.moment(planned_end)
        return cls(unit, calendar, now if in_use else calendar.start)

    @property
    def time_unit(self) -> str | None:
        """Return the unit of a number that is typed without one."""
        return self.unit

    @property
    def is_under_way(self) -> bool:
        """Return whether now is after the plan's start."""
        return self.now != (self.calendar.start if self.calendar else 0)

    @property
    def _near(self) -> datetime:
        return self.calendar.start if self.calendar else wall_clock()

    def at(self, text: str) -> Self:
        """Return the clock set to a time that the planner has typed. Raises ValueError."""
        text = clean_text(text)
        if self.calendar and (clock := _CLOCK_TIME.fullmatch(text)):
            today = datetime.combine(self.dated(self.now), time(0))
            earliest = today - timedelta(days=3 if clock["day"] else 0)
            return replace(self, now=_next(clock, max(self.calendar.start, earliest)))
        moment = replace(self, now=self.calendar.start if self.calendar else 0.0).read(text)
        if self.calendar:
            return replace(self, now=self.dated(moment))
        if isinstance(moment, date):
            raise ValueError(tr("This plan has no start date, so give the time as a number."))
        return replace(self, now=moment)

    def read(self, text: str, *, after: Moment | None = None, begins: bool = False) -> Moment:
        """Return the moment that a text means. Raises ValueError.

        A time of day is the next one after now, or after `after`. What `begins` may have begun
        earlier today. A number without a unit is working time, as everywhere else.
        """
        text = with_year(clean_text(text), self._near)
        if self.calendar and isinstance(self.now, datetime):
            if clock := _CLOCK_TIME.fullmatch(text):
                today = max(datetime.combine(self.now, time(0)), self.now - JUST_PAST)
                earliest = today if begins else self.now
                return _next(clock, earliest if after is None else self.dated(after))
            if (seconds := values.stated_seconds(text, notation())) is not None:
                return _later(self.now, seconds)
        moment = values.moment(text or None, self.unit, notation())
        if isinstance(moment, date):
            return moment
        if not isinstance(self.now, datetime):
            return tidy(self.now + moment) if self.now else moment
        assert self.calendar is not None
        passed = self.calendar.working_time(self.now)
        return self.dated(passed + moment, finish=not begins) if self.is_under_way else moment

    def dated(self, moment: Moment, *, finish: bool = False) -> datetime:
        """Return a moment as a date and time. A `finish` at a break stays before the break."""
        if isinstance(moment, date):
            return moment if isinstance(moment, datetime) else datetime.combine(moment, time(0))
        assert self.calendar is not None
        return self.calendar.moment(moment, finish=finish).replace(microsecond=0)

    def said(self, moment: Moment, *, finish: bool = False) -> str:
        """Return a moment in words, to show beside an entry."""
        if isinstance(moment, date):
            return date_text(moment, self._near)
        if self.calendar:
            return date_text(self.dated(moment, finish=finish), self._near)
        return tr("{time} after the plan's start", time=duration_text(self, moment, 6))


def _next(clock: re.Match[str], earliest: datetime) -> datetime:
    moment = datetime.combine(earliest, values.time_of_day(clock["time"], notation()))
    moment += timedelta(days=moment < earliest)
    if clock["day"] is None:
        return moment
    if (weekday := lookup("weekdays", clock["day"])) is None:
        raise ValueError(tr("“{day}” is not a weekday.", day=clock["day"]))
    return moment + timedelta(days=(int(weekday) - moment.weekday()) % 7)


def _later(moment: datetime, seconds: float) -> datetime:
    try:
        return moment + timedelta(seconds=round(seconds))
    except OverflowError:
        raise ValueError(tr("That is too far ahead.")) from None
