"""The classic flow shop: the order with the best planned makespan for given buffers."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import call

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.sequencing import free_jobs
from solver.search.line.beam import Beam, suits_a_beam
from solver.search.line.durations import exact_durations
from solver.search.line.greedy import IteratedGreedy, neh
from solver.search.task import Candidate, Task

ROUND_WORK = 5_000_000  # operation visits by one thread in one iteration
DEFAULT_ITERATIONS = 300
BEAM_SHARE = 0.8  # of the budget, in which one thread runs the beam search
BEAM_PACE = 15  # its operation visits in the time that an insertion takes for one


def deterministic_search(task: Task, buffers: Floats) -> Iterator[Candidate]:
    """Yield the best plan so far after each iteration. Each thread walks on its own.

    Where a beam search suits, one thread runs that, and the walks go on from what it finds.
    """
    data, budget = task.data, task.budget
    durations = exact_durations(data, data.times + buffers)
    order = neh(durations, budget.spent) if task.start is None else task.start.order
    walks = [IteratedGreedy(durations, order, rng) for rng in task.rng.spawn(task.threads.count)]
    yield Candidate(walks[0].cost, data.in_order(order), buffers)
    movable = 0 if task.keep_order else len(free_jobs(data.pinned, order))
    insertions = int(np.clip(ROUND_WORK // durations.works.size, 50, max(50, 20 * movable**2)))
    budget.default_to(min(DEFAULT_ITERATIONS, 5 + movable**2 // 6))
    beam = Beam(durations) if movable > 1 and suits_a_beam(durations) else None
    leader, beam_work = walks[0], BEAM_PACE * insertions * durations.works.size
    while movable > 1 and not budget.spent():
        runs: list[Callable[[], Ints | None]] = [
            partial(walk.run, insertions, budget.spent) for walk in walks
        ]
        if beam and not beam.is_over and budget.progress < BEAM_SHARE:
            runs = [partial(beam.run, leader.cost, beam_work), *(runs[1:] or runs)]
        found = task.threads.map(call, runs)[0]
        budget.done += 1
        leader = min(walks, key=lambda walk: walk.cost)
        if found is not None:
            fresh = [IteratedGreedy(durations, found, rng) for rng in task.rng.spawn(len(walks))]
            if fresh[0].cost < leader.cost:
                walks, leader = fresh, fresh[0]
        yield Candidate(leader.cost, data.in_order(leader.order), buffers)
