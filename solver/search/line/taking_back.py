"""Bring a line's new order back towards the issued one, as far as that costs little."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.network.changes import out_of_order
from solver.network.network import make_network
from solver.network.sequencing import around_pins, free_jobs
from solver.search.task import EXAGGERATION, Task
from solver.simulation.finishes import planned_finishes
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw

BLOCKS, PLACES = 8, 16  # of scenarios; at which the issued order may take over
MOST_WORK = 1e5  # steps in all trials together


def taken_back(
    task: Task,
    fixed_buffers: Floats | None,
    new: Ints,
    issued: Ints,
    is_known: NDArray[np.bool_],
    price: float,
) -> tuple[Ints, int]:
    """Return the order, and by how many fewer jobs it moves. A known job's move has a price."""
    data, places = task.data, np.argsort(issued)
    sample = draw(data.risks(), affordable_blocks(len(data.job), BLOCKS), task.rng)
    # Near enough to the best buffers for telling two orders apart.
    buffers = (
        (1 + EXAGGERATION) * task.caution * data.expected_downtime
        if fixed_buffers is None
        else fixed_buffers
    )

    def moved(free: Ints) -> Ints:
        known = free[is_known[free]]
        return known[out_of_order(places[known].tolist(), [False] * len(known))]

    def cost(free: Ints) -> float:
        network = make_network(data, data.in_order(around_pins(data.pinned, free)))
        finishes = planned_finishes(network, buffers)
        objective = sample_objective(data, network, finishes, sample, task.weight)
        return objective + price * len(moved(free))

    def trials() -> Iterator[Ints]:
        for cut in np.unique(np.linspace(0, len(start), PLACES, dtype=int))[:-1]:
            yield _as_issued_from(start, cut, places, is_known)
        was = None
        while was is not best:
            for job in moved(was := best):
                yield _put_back(best, job, moved(best), places, is_known)

    best = start = free_jobs(data.pinned, new)
    lowest = cost(best)
    for _, trial in zip(range(int(MOST_WORK / len(data.job))), trials(), strict=False):
        if (trial_cost := cost(trial)) < lowest:
            best, lowest = trial, trial_cost
        if task.budget.interrupted():
            break
    return around_pins(data.pinned, best), len(moved(start)) - len(moved(best))


def _as_issued_from(order: Ints, cut: int, places: Ints, is_known: NDArray[np.bool_]) -> Ints:
    ours = is_known[order] & (np.arange(len(order)) >= cut)
    trial = order.copy()
    trial[ours] = order[ours][np.argsort(places[order[ours]])]
    return trial


def _put_back(
    order: Ints, job: int, moved: Ints, places: Ints, is_known: NDArray[np.bool_]
) -> Ints:
    """Behind the last job that has stayed and was ahead of it."""
    others = order[order != job]
    ahead = is_known[others] & ~np.isin(others, moved) & (places[others] < places[job])
    return np.insert(others, np.flatnonzero(ahead).max(initial=-1) + 1, job)
