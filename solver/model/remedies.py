"""Changes to the shop that could help a plan, and what each would gain."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from solver.model.plan import Plan

NEVER_FAILS, HALF_REPAIRS, ONE_MORE, OVERTIME = (
    "never-fails",
    "half-repairs",
    "one-more-machine",
    "overtime",
)


class MachineImpact(NamedTuple):
    """How much of the expected makespan and delay would go if one machine never failed."""

    machine: int
    makespan: float
    delay: float


@dataclass(frozen=True)
class Remedy:
    kind: str
    machine: str | None = None  # for ONE_MORE, the one that is copied
    stage: str | None = None  # overtime without one is for the whole shop
    hours: tuple[datetime, datetime] | None = None


@dataclass(frozen=True, kw_only=True)
class Gain:
    """Of one plan over another, on the same scenarios. More is better, and it can be negative."""

    finish: float  # in the time unit; with a calendar, between the two dates
    is_finish_clear: bool  # beyond sampling error
    on_time: float  # the expected number of orders
    is_on_time_clear: bool
    makespan: float  # in working time, like the rest
    delay: float
    tardiness: float
    expected_finish: float | datetime  # with the change

    @property
    def is_clear(self) -> bool:
        return self.is_finish_clear or self.is_on_time_clear


@dataclass(frozen=True)
class Option:
    remedy: Remedy
    gain: Gain
    plan: Plan | None = field(default=None, repr=False, compare=False)  # if it took a search


@dataclass(frozen=True)
class Advice:
    options: tuple[Option, ...] = ()
    left_out: tuple[tuple[str, tuple[str, ...]], ...] = ()  # a kind, and its machines or stages
    is_complete: bool = False  # the remedies that take long have had their turn

    def ranked(self, *, by_orders: bool = False) -> list[Option]:
        """A gain within sampling error counts as none."""

        def worth(option: Option) -> tuple[float, ...]:
            gain = option.gain
            clear = gain.finish * gain.is_finish_clear, gain.on_time * gain.is_on_time_clear
            return *(clear[::-1] if by_orders else clear), gain.finish

        return sorted(self.options, key=worth, reverse=True)


class Insights:
    """What takes more solving to say about a plan. Each is worked out when first asked for.

    Figures that belong to no plan have these, which say nothing.
    """

    def machine_impact(self) -> tuple[MachineImpact, ...]:
        return ()

    def advice(self, stop: Callable[[], bool] = bool) -> Advice:
        """The fullest that has been found: unless stopped, at least the quick remedies."""
        return Advice()

    def worth(self, stop: Callable[[], bool] = bool) -> Gain | None:
        """Over the jobs as they are listed. None if the plan has their sequences."""
        return None
