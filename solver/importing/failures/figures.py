"""MTBF, repair time and repair variation from a machine's stops."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.model.limits import MAX_REPAIR_VARIATION

FEW_STOPS = 10
UNKNOWN_VARIATION = 1.0  # one stop shows none, and 0 would claim that there is none
OUTSIDE = 0.05  # of a range, on each side


@dataclass(frozen=True)
class MachineFigures:
    """Times are in seconds."""

    name: str
    machines: tuple[int, ...]  # in the workbook: one, a stage's, or none
    stops: int
    running: float | None  # of all its machines together, if it is known
    repair: float
    repair_variation: float

    @property
    def mtbf(self) -> float | None:
        return None if self.running is None else self.running / self.stops

    @property
    def mtbf_range(self) -> tuple[float, float] | None:
        """For few stops: the exact Poisson limits, which hold the truth at least 9 times in 10."""
        if self.running is None or self.stops >= FEW_STOPS:
            return None
        most = _poisson_mean(self.stops, OUTSIDE)
        return self.running / most, self.running / _poisson_mean(self.stops - 1, 1 - OUTSIDE)


def repair_figures(lengths: Sequence[float]) -> tuple[float, float]:
    """The mean, and the standard deviation over it."""
    mean = math.fsum(lengths) / len(lengths)
    if len(lengths) == 1:
        return mean, UNKNOWN_VARIATION
    variation = float(np.std(sorted(lengths), ddof=1)) / mean if mean else 0.0
    return mean, min(round(variation, 9), MAX_REPAIR_VARIATION)


def _poisson_mean(count: int, chance: float) -> float:
    """The mean at which at most `count` events have this chance."""
    low, high = 0.0, 10.0 * (count + 1)
    for _ in range(50):
        mean = (low + high) / 2
        at_most = sum(math.exp(-mean) * mean**n / math.factorial(n) for n in range(count + 1))
        low, high = (mean, high) if at_most > chance else (low, mean)
    return low
