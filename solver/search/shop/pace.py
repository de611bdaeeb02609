"""Share a budget among runs that must know how far they are, in order to cool."""

from collections.abc import Iterator
from typing import Protocol

from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.search.shop.parameters import DEFAULTS
from solver.search.task import Budget


class Annealer(Protocol):
    """An annealer is a run from hot to cold that can pause."""

    def advance(self, share: float, seconds: float) -> float:
        """Go on for about that long, `share` of the way through, and return the work in seconds."""

    def found(self) -> list[Sequencing]:
        """Return the plans that it has found, the most promising first."""


class WorkClock:
    """A work clock tells one thread's seconds.

    Without a time limit it counts work, so that a search repeats exactly.
    """

    def __init__(self, budget: Budget, now: float) -> None:
        self._budget, self._worked = budget, now

    @property
    def now(self) -> float:
        """Return the seconds since the search began."""
        return self._worked if self._budget.seconds is None else self._budget.elapsed

    def spend(self, seconds: float) -> None:
        """Count so many seconds of work."""
        self._worked += seconds


def slowdown(data: ProblemData) -> int:
    """Return how many times slower the kernels are for this shop's hours."""
    return 1 if data.clocks is None else DEFAULTS.hours_slowdown


def paced(annealer: Annealer, clock: WorkClock, end: float) -> Iterator[None]:
    """Take the annealer from hot to cold by `end`, and pause after each slice."""
    began = clock.now
    while clock.now < end:
        share = (clock.now - began) / (end - began)
        clock.spend(annealer.advance(share, min(DEFAULTS.slice, (end - began) / DEFAULTS.levels)))
        yield
