"""Durations as whole numbers, for the order search.

Its kernels are bound by memory, so 16-bit lanes double their speed.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.simulation.lanes import LANES, Scenarios, scratch

EXACT_SCALE = 2.0**10
SHORT_LIMIT = 2**15 - 1  # sums saturate here, which only blurs hopeless orders
SHORT_HORIZON = 21_000  # the usual makespan in 16 bits


class Durations(NamedTuple):
    """Durations describe a line in units of 1 / `scale`, with its times in some scenarios."""

    scale: float
    values: Scenarios  # [block, job, machine, scenario]
    works: NDArray[np.bool_]  # [job, machine]
    transfers: Ints  # [job, machine], before the operation
    release: Ints
    available: Ints
    due: Ints
    changeovers: Ints
    priority: Floats  # 0 without a due date
    family: Ints
    first_family: Ints
    pinned: Ints


def exact_durations(data: ProblemData, durations: Floats) -> Durations:
    """Return the line with these durations as its one scenario."""
    values = np.rint(durations * EXACT_SCALE)
    return _scaled(data, values.reshape(1, -1, 1), EXACT_SCALE, 2**52)


def sampled_durations(
    data: ProblemData, downtime: Scenarios, makespan: float, spread: float = 1.0
) -> Durations:
    """Return the line with a scenario for each of `downtime`, which is used up.

    `makespan` is about the longest that matters.

    `spread` multiplies each downtime's distance from its mean.
    """
    scale = SHORT_HORIZON / makespan
    shortest = np.maximum(0, data.times - (spread - 1) * data.expected_downtime)
    downtime *= spread * scale
    downtime += (shortest * scale)[None, :, None].astype(np.float32)
    # Each lane rounds at a threshold of its own, so that their mean has no rounding error.
    downtime += ((np.arange(LANES) + 0.5) / LANES).astype(np.float32)
    values = scratch(downtime.size // LANES, np.empty((0, 0, LANES), np.int16)).reshape(
        downtime.shape
    )
    np.clip(downtime, 0, SHORT_LIMIT, out=values, casting="unsafe")
    return _scaled(data, values, scale, SHORT_LIMIT)


def _scaled(data: ProblemData, values: Scenarios, scale: float, limit: int) -> Durations:
    """`values` is by step. Insertion wants a row per job and a column per machine."""
    shape = len(data.due), len(data.repair)
    works, lags = np.zeros(shape, np.bool_), np.zeros(shape)
    works[data.job, data.machine] = True
    lags[data.job, data.machine] = data.wait * (np.diff(data.job, prepend=-1) == 0)
    if not works.all():
        steps, values = values, scratch(len(values) * works.size, values)
        values[:] = 0
        values.reshape(len(steps), works.size, -1)[:, works.ravel()] = steps
    # A due date in the past adds a constant to every order's tardiness, so it counts from 0.
    transfers, release, available, due, changeovers = (
        np.rint(np.clip(times * scale, 0, limit)).astype(np.int64)
        for times in (lags, data.release, data.available, data.due, data.changeovers)
    )
    priority = data.priority * np.isfinite(data.due)
    return Durations(
        scale,
        values.reshape(-1, *shape, values.shape[-1]),
        works,
        transfers,
        release,
        available,
        due,
        changeovers[data.table],
        priority,
        data.family,
        data.first_family,
        data.pinned,
    )
