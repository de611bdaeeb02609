"""A stop log, once its cells are read. Times are in seconds."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from solver.model.calendar import DAY, Span

EPOCH = datetime(1940, 1, 1)  # a Monday


class Entry(NamedTuple):
    """An entry is one row of a log: which machine stood, from when, and for how long."""

    machine: str
    start: float
    length: float
    is_breakdown: bool = True  # the other rows only show when the machine was not running
    place: str = ""  # its cell, for messages


@dataclass(frozen=True)
class StopLog:
    """A stop log holds the entries that could be read, and says how exact their starts are."""

    entries: Sequence[Entry]
    has_dates: bool = True  # starts count from EPOCH
    has_times: bool = True  # otherwise a start is its day's midnight, or 0

    @cached_property
    def period(self) -> Span:
        """Return the span from the first row to the last, in whole days if it has dates."""
        first = min(entry.start for entry in self.entries)
        last = max(entry.start + entry.length * self.has_times for entry in self.entries)
        if not self.has_dates:
            return first, last
        last_start = max(entry.start for entry in self.entries)
        return first // DAY * DAY, max(-(-last // DAY), last_start // DAY + 1) * DAY


def seconds_of(moment: datetime) -> float:
    """Return a moment in the log's time, which counts from EPOCH."""
    return (moment - EPOCH).total_seconds()


def moment_of(seconds: float) -> datetime:
    """Return the date and time of a moment in the log's time."""
    return EPOCH + timedelta(seconds=seconds)
