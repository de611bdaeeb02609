"""The rows of an instance, as the planner states them. An Instance checks them together."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime, time
from typing import Final, Literal, NamedTuple

UNLIMITED: Final = "unlimited"
Moment = float | datetime | date  # a number is working time after the plan's start


class Clock(NamedTuple):
    """A clock has the two settings that a date needs in order to become working time."""

    plan_start: datetime | None
    time_unit: str | None


@dataclass(frozen=True)
class Job:
    """A job is an order as the planner states it, or one of that order's lots.

    It follows a routing, or else has a time for each machine in line order, where 0 skips it.
    """

    name: str
    times: Sequence[float] = ()
    _: KW_ONLY
    quantity: float | None = None
    release: Moment | None = None
    due: Moment | None = None
    priority: float = 1.0
    family: str | None = None
    position: int | None = None  # pins the job; 1 is first
    notes: Sequence[str] = ()
    product: str | None = None
    lot_size: float | None = None
    _whole: "Job | None" = field(default=None, repr=False, compare=False)  # a lot's order

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", tuple(map(float, self.times)))
        object.__setattr__(self, "notes", tuple(self.notes))

    @property
    def lot_of(self) -> str | None:
        """Return the name of the order, if this is one of its several lots."""
        return self._whole.name if self._whole else None

    @property
    def has_quantity(self) -> bool:
        """Return whether a quantity or a lot size is stated."""
        return bool(self.quantity or self.lot_size)

    @property
    def pieces(self) -> float:
        """Return the number of pieces to make, which is 1 if none is stated."""
        return self.quantity or self.lot_size or 1.0

    @property
    def share(self) -> float:
        """Return the part of its order's pieces that this job makes, from 0 to 1."""
        return self.pieces / self._whole.pieces if self._whole else 1.0


class ClearedOrder(NamedTuple):
    """A cleared order was finished and has left Jobs. An order list may still have it."""

    name: str
    quantity: float | None
    product: str | None


@dataclass(frozen=True)
class Step:
    """A step is a row of a product's routing. Rows with one product and number are alternatives."""

    product: str
    number: float
    machine: str  # or a stage
    time: float | None = None
    _: KW_ONLY
    rate: float | None = None  # pieces per hour
    setup: float | None = None
    transfer: float | None = None
    name: str | None = None


@dataclass(frozen=True)
class Machine:
    """A row of Machines is one machine, or `count` alike. Without `mtbf` it never fails."""

    name: str
    mtbf: float | None = None
    repair: float | None = None
    _: KW_ONLY
    repair_variation: float = 0.0
    available_from: Moment | None = None
    family: str | None = None
    stage: str | None = None  # by default it is a stage of its own
    count: int | Literal["unlimited"] = 1
    speed: float | None = None
    time_variation: float = 0.0
    _rows: "tuple[Machine, ...]" = field(default=(), repr=False, compare=False)  # if counted

    @property
    def is_unlimited(self) -> bool:
        """Return whether it takes any number of jobs at once, as a plater does."""
        return self.count == UNLIMITED


@dataclass(frozen=True)
class Changeover:
    """A changeover is the time that a machine needs to go from one family to another.

    `machine` is one machine, a stage, or None for all.
    """

    from_family: str
    to_family: str
    time: float
    machine: str | None = None


@dataclass(frozen=True)
class Shift:
    """A shift is working hours on some weekdays (0 is Monday), or on one date in their place.

    A date without hours is a holiday. An end at or before the start lies on the next day.
    `machine` is one, a stage, or None for all that have no such row of their own.
    """

    day: tuple[int, ...] | date
    start: time | None = None
    end: time | None = None
    machine: str | None = None


@dataclass(frozen=True)
class Stop:
    """A stop closes a machine, a stage or the whole shop. Without an end it is for good."""

    start: Moment
    end: Moment | None
    machine: str | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Pin:
    """A pin keeps a step on a machine, and with a `place`, from 1, that far up its sequence.

    `step` is the number in the routing, or the stage's name for a job with times of its own.
    """

    job: str
    step: float | str | None
    machine: str
    place: int | None = None


@dataclass(frozen=True)
class Progress:
    """Progress says that a job has reached `machine`, with `remaining` work there (0: finished)."""

    job: str
    machine: str
    remaining: float
    step: float | str | None = None  # as in a Pin, for a job that comes to the machine twice
    ready_from: Moment | None = None  # the end of a transfer under way
