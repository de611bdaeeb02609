"""Share a budget among runs that must know how far they are, in order to cool."""

from collections.abc import Iterator
from typing import Protocol

from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.search.task import Budget

ITERATION = 0.05  # seconds of work by each thread
SLICE = 0.01  # seconds in one call of a kernel, at most
HOURS_SLOWDOWN = 4  # of a kernel that converts times
LEVELS = 40  # of heat in a run, at least


class Walk(Protocol):
    def advance(self, share: float, seconds: float) -> float:
        """Go on for about that long, `share` of the way through. Return the work in seconds."""

    def found(self) -> list[Sequencing]:
        """The most promising first."""


class Clock:
    """One thread's seconds. Without a time limit it counts work, so that a search repeats."""

    def __init__(self, budget: Budget, now: float) -> None:
        self._budget, self._worked = budget, now

    @property
    def now(self) -> float:
        return self._worked if self._budget.seconds is None else self._budget.elapsed

    def spend(self, seconds: float) -> None:
        self._worked += seconds


def slowdown(data: ProblemData) -> int:
    return 1 if data.clocks is None else HOURS_SLOWDOWN


def paced(walk: Walk, clock: Clock, end: float) -> Iterator[None]:
    """Take the walk from hot to cold by `end`, and pause after each slice."""
    began = clock.now
    while clock.now < end:
        share = (clock.now - began) / (end - began)
        clock.spend(walk.advance(share, min(SLICE, (end - began) / LEVELS)))
        yield
