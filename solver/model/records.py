"""The rows of an instance, as the planner states them. An Instance checks them together."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, time

Moment = float | datetime | date  # a number is working time after the plan's start


@dataclass(frozen=True)
class Job:
    """An order, with a time for each machine in line order. A time of 0 skips the machine."""

    name: str
    times: Sequence[float]
    _: KW_ONLY
    quantity: float | None = None
    release: Moment | None = None
    due: Moment | None = None
    priority: float = 1.0
    family: str | None = None
    position: int | None = None  # pins the job; 1 is first
    notes: Sequence[str] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", tuple(map(float, self.times)))
        object.__setattr__(self, "notes", tuple(self.notes))


@dataclass(frozen=True)
class Machine:
    """A stage of the line. Without `mtbf` it never fails."""

    name: str
    mtbf: float | None = None
    repair: float | None = None
    _: KW_ONLY
    repair_variation: float = 0.0
    available_from: Moment | None = None
    family: str | None = None


@dataclass(frozen=True)
class Changeover:
    """The time to go from one family to another. Without `machine` it holds on every machine."""

    from_family: str
    to_family: str
    time: float
    machine: str | None = None


@dataclass(frozen=True)
class Shift:
    """Working hours on some weekdays (0 is Monday), or on one date instead of its weekday's.

    A date without hours is a holiday. An end at or before the start lies on the next day.
    """

    day: tuple[int, ...] | date
    start: time | None = None
    end: time | None = None


@dataclass(frozen=True)
class Progress:
    """A started job has reached `machine`, and has `remaining` work left there (0: finished)."""

    job: str
    machine: str
    remaining: float
