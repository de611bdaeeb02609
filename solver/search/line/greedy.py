"""NEH (Nawaz, Enscore and Ham 1983) and iterated greedy (Ruiz and Stützle 2007).

Both minimise the mean makespan plus tardiness over the scenarios that they are given.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Ints
from solver.network.sequencing import around_pins, free_jobs
from solver.search.line.durations import Durations
from solver.search.line.insertion import Workspace, best_insertion, make_workspace, order_cost
from solver.simulation.jit import inlined, kernel
from solver.simulation.randomness import Stream, below, stream, uniform

REMOVED, REMOVED_IF_EXACT = 4, 7  # jobs taken out in each iteration
TEMPERATURE, TEMPERATURE_IF_DUE = 0.04, 0.4  # of the mean duration; tardiness is far rougher
NOISE = 1e-9  # relative float error in a cost
SLICE = 4_000_000  # operation visits between two looks at `stop`: some tens of milliseconds


def neh(line: Durations, stop: Callable[[], bool] = bool) -> Ints:
    """Return the order from inserting the jobs by due date and falling total time.

    If it is stopped, the rest follow unplaced.
    """
    totals = line.values.sum(axis=(0, 2, 3), dtype=float)
    free = free_jobs(line.pinned, np.lexsort((-totals, line.due)))
    workspace = make_workspace(line)
    for size in range(1, len(free)):
        at, _ = _best_place(line, free, size, free[size], workspace)
        _place(free, size, free[size], at)
        if stop():
            break
    return around_pins(line.pinned, free)


class GreedyState(NamedTuple):
    """A greedy state is where a search stands, so that it can pause after any insertion."""

    current: Ints
    trial: Ints
    best: Ints
    queue: Ints  # the order in which the local search takes the jobs
    status: NDArray[np.void]
    removed: int


_STATUS = np.dtype(
    [("current", float), ("trial", float), ("best", float), ("turn", "i8"), ("unmoved", "i8")]
)


class IteratedGreedy:
    """Iterated greedy takes a few jobs out of the order, and puts each back at its best place."""

    def __init__(self, line: Durations, order: Ints, rng: np.random.Generator) -> None:
        self._line = line
        exact = line.values.shape[-1] == 1
        self._workspace, self._random = make_workspace(line, breaks_ties=exact), stream(rng)
        share = TEMPERATURE_IF_DUE if self._workspace.due_dates else TEMPERATURE
        self._temperature = share * float(line.values[0].mean(axis=2)[line.works].mean())
        free = free_jobs(line.pinned, order)
        cost = _cost(line, order, self._workspace)
        status = np.array([(cost, cost, cost, 0, 0)], _STATUS)
        self._walk = GreedyState(
            free,
            free.copy(),
            free.copy(),
            rng.permutation(free),
            status,
            min(REMOVED_IF_EXACT if exact else REMOVED, len(free) - 1),
        )

    @property
    def order(self) -> Ints:
        """Return the best order so far."""
        return around_pins(self._line.pinned, self._walk.best)

    @property
    def cost(self) -> float:
        """Return the best order's makespan plus tardiness."""
        return float(self._walk.status["best"][0]) / self._line.scale

    def run(self, insertions: int, stop: Callable[[], bool] = bool) -> None:
        """Go on for so many insertions."""
        line = self._line
        per_slice = max(1, SLICE // (len(line.values) * line.works.size))
        for done in range(0, insertions if len(self._walk.best) > 1 else 0, per_slice):
            budget = min(per_slice, insertions - done)
            _run(line, self._walk, budget, self._temperature, self._workspace, self._random)
            if stop():
                break


@kernel
def _cost(line: Durations, order: Ints, workspace: Workspace) -> float:
    return order_cost(line, order, len(order), workspace)


@kernel
def _best_place(
    line: Durations, free: Ints, size: int, job: int, workspace: Workspace
) -> tuple[int, float]:
    return best_insertion(line, free, size, job, workspace)


@kernel
def _run(
    line: Durations,
    walk: GreedyState,
    budget: int,
    temperature: float,
    workspace: Workspace,
    random: Stream,
) -> None:
    status, trial, size = walk.status[0], walk.trial, len(walk.trial)
    while budget > 0:
        if status["unmoved"] < size:
            job = walk.queue[status["turn"] % size]
            was_at = _remove(trial, size, job)
            at, cost = _best_place(line, trial, size - 1, job, workspace)
            if cost > status["trial"] * (1 + NOISE):  # the due-date shortlist missed its old place
                at, cost = was_at, status["trial"]
            _place(trial, size - 1, job, at)
            status["unmoved"] = 1 if cost < status["trial"] * (1 - NOISE) else status["unmoved"] + 1
            status["trial"], status["turn"] = cost, status["turn"] + 1
            budget -= 1
        else:
            if status["trial"] - status["current"] < -temperature * np.log(uniform(random)):
                status["current"] = status["trial"]
                _copy(walk.current, trial)
            _copy(trial, walk.current)
            _shuffle(walk.queue, random)
            removed = walk.removed
            for i in range(removed):
                _remove(trial, size - i, walk.queue[i])
            for i in range(removed):
                job, placed = walk.queue[i], size - removed + i
                at, status["trial"] = _best_place(line, trial, placed, job, workspace)
                _place(trial, placed, job, at)
            status["unmoved"], status["turn"] = 0, removed
            budget -= removed
        if status["trial"] < status["best"]:
            status["best"] = status["trial"]
            _copy(walk.best, trial)


@inlined
def _remove(free: Ints, size: int, job: int) -> int:
    at = 0
    while free[at] != job:
        at += 1
    for i in range(at, size - 1):
        free[i] = free[i + 1]
    return at


@inlined
def _place(free: Ints, size: int, job: int, at: int) -> None:
    for i in range(size, at, -1):
        free[i] = free[i - 1]
    free[at] = job


@inlined
def _copy(target: Ints, source: Ints) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@inlined
def _shuffle(jobs: Ints, random: Stream) -> None:
    for i in range(len(jobs) - 1):
        pick = i + below(random, len(jobs) - i)
        jobs[i], jobs[pick] = jobs[pick], jobs[i]
