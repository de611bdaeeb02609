"""Fit the first half of a log, promise each later stretch's downtime, and count the kept ones."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.importing.failures.figures import FEW_STOPS, repair_figures
from solver.importing.failures.histories import History
from solver.importing.failures.log import StopLog
from solver.model.arrays import Floats
from solver.model.calendar import DAY

PROMISE = 0.9
STOPS_IN_A_STRETCH = 3  # at least, on average: a promise of no stop at all would test little
FEWEST_STRETCHES = 10
RUNS, MOST_DRAWS = 40_000, 1_000_000


class BackTest(NamedTuple):
    fitted_days: int
    days_in_a_stretch: int
    stretches: int
    held: int
    held_if_fixed: int  # with every repair taking its machine's mean time
    clustering: float  # the variance of the stops in a stretch, over Poisson's

    @property
    def surplus(self) -> float:
        """How much more often than promised it held, in standard deviations."""
        return (self.held - PROMISE * self.stretches) / math.sqrt(
            PROMISE * (1 - PROMISE) * self.stretches
        )


def back_test(log: StopLog, histories: Sequence[History]) -> BackTest | None:
    """Of all machines' downtime together. None if the log is too short, or has no dates."""
    if not log.has_dates:
        return None
    days, hours = _working_days(log, histories)
    half = len(days) // 2
    if half < FEWEST_STRETCHES:
        return None
    early = [[h.length for h in one.breakdowns if h.start < days[half]] for one in histories]
    counts = np.array([len(lengths) for lengths in early if lengths])
    if counts.sum() < FEW_STOPS:
        return None
    size = math.ceil(STOPS_IN_A_STRETCH * half / counts.sum())
    stretches = (len(days) - half) // size
    if stretches < FEWEST_STRETCHES:
        return None
    end = half + stretches * size
    edges = np.append(days, np.inf)[half : end + 1 : size]
    expected = hours[half:end].reshape(-1, size).sum(axis=1) * counts.sum() / hours[:half].sum()
    # As in the model, a repair counts in full for the stretch in which it begins.
    halts = np.array([(h.start, h.length) for one in histories for h in one.breakdowns])
    stretch = np.searchsorted(edges, halts[:, 0], side="right")
    stops, downtime = (np.bincount(stretch, w, stretches + 2)[1:-1] for w in (None, halts[:, 1]))
    repair, variation = np.array([repair_figures(lengths) for lengths in early if lengths]).T

    def held(variation: Floats) -> int:
        promise = cache(lambda stops: _promise(stops, counts / counts.sum(), repair, variation))
        return int(np.sum(downtime <= np.array([promise(each) for each in expected]) + 1e-6))

    usual = expected * max(1, stops.sum()) / expected.sum()
    clustering = float(np.sum((stops - usual) ** 2 / usual)) / (stretches - 1)
    return BackTest(half, size, stretches, held(variation), held(0 * variation), clustering)


def _working_days(log: StopLog, histories: Sequence[History]) -> tuple[Floats, Floats]:
    """Each one's midnight, and its hours in any unit.

    Without shifts they are the weekdays on which the log has rows, all equally long.
    """
    days = np.arange(*log.period, DAY, dtype=float)
    if any(history.clocks for history in histories):
        clocks = {clock for history in histories for clock in history.clocks}
        worked = [[clock(day) for day in (*days, log.period[1])] for clock in clocks]
        hours = np.diff(worked).sum(axis=0)
    else:
        rows = np.bincount([int(entry.start // DAY) % 7 for entry in log.entries], minlength=7)
        # One Saturday of overtime does not make every Saturday a working day.
        hours = (rows > 0.1 * rows.max())[(days // DAY).astype(int) % 7].astype(float)
    return days[hours > 0], hours[hours > 0]


def _promise(expected_stops: float, shares: Floats, repair: Floats, variation: Floats) -> float:
    """The downtime that a Poisson number of gamma repairs stays within, 9 times in 10."""
    rng = np.random.default_rng(0)
    runs = max(500, min(RUNS, int(MOST_DRAWS / expected_stops)))
    run = np.repeat(np.arange(runs), rng.poisson(expected_stops, runs))
    machine = rng.choice(len(shares), len(run), p=shares)
    variance = variation[machine] ** 2
    factor = rng.gamma(1 / np.maximum(variance, 1e-12), variance)
    lengths = repair[machine] * np.where(variance > 1e-12, factor, 1)
    return float(np.quantile(np.bincount(run, lengths, runs), PROMISE))
