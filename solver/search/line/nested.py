"""The default method: orders from iterated greedy on simulated makespan, buffers by descent.

Each thread walks on its own. In a step it draws new scenarios, improves its order on them, gives
the result its buffers and scores it on a sample that all share. Few scenarios make the search roam
and many make it exact, so their number grows as the budget is used.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.buffers.descent import descend
from solver.buffers.optimal import wants_buffers
from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.sequencing import around_pins, free_jobs
from solver.search.line.durations import exact_durations, sampled_durations
from solver.search.line.greedy import IteratedGreedy, neh
from solver.search.task import ELITE, EXAGGERATION, Candidate, Task, polished, reserve_time
from solver.simulation.finishes import buffers_for, make_network, planned_finishes
from solver.simulation.right_shift import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw

ROUND_INSERTIONS = 3_000  # by one thread in one iteration, at one block of scenarios
ROUND_WORK = 100_000_000  # and at most this many operation visits
DEFAULT_WORK = 170_000  # iterations times operations: about ten seconds
MOST_BLOCKS, JOBS_PER_BLOCK = 16, 70
JUDGING_BLOCKS, FEWEST_JUDGING_BLOCKS = 64, 4
SCORING_STEPS, SCORING_RATE = 150, 0.2
SMALL = 8  # free jobs, up to which a search can run out of orders
NEIGHBOURS = 8  # tried by a thread whose walk has found nothing new
# A walk that is worse than the best by this share restarts from the best.
LEASH, LEASH_IF_DUE = 0.002, 0.01


def nested_search(task: Task) -> Iterator[Candidate]:
    """Yield the best plan so far after each iteration, and at last the polished one."""
    data, budget = task.data, task.budget
    search = _Search(task)
    yield search.elite[0]
    movable = 0 if task.keep_order else len(free_jobs(data.pinned, search.elite[0].order))
    budget.default_to(max(4, min(DEFAULT_WORK // _cells(data), 20 + movable**2 // 2)))
    while movable > 1 and not budget.spent() and search.iterate():
        budget.done += 1
        yield search.elite[0]
    yield polished(task, search.elite, search.descent_seed)


class _Found(NamedTuple):
    """What the search had found when a step began. Later finds must not reach that step."""

    elite: list[Candidate]
    seen: dict[int, tuple[int, float]]  # when an order was scored, and its score
    turn: int

    def score_of(self, order: Ints) -> float | None:
        turn, score = self.seen.get(_key(order), (self.turn + 1, None))
        return score if turn <= self.turn else None


def _cells(data: ProblemData) -> int:
    """An insertion also visits the machines that a job skips."""
    return len(data.due) * len(data.repair)


def _key(order: Ints) -> int:
    return hash(order.tobytes())


_Step = tuple[Candidate, list[Candidate]]  # where a walk goes next, and what it scored on the way


class _Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        data, rng = task.data, task.rng
        blocks = affordable_blocks(_cells(data), JUDGING_BLOCKS, FEWEST_JUDGING_BLOCKS)
        self.training, self.judging = (
            draw(data.risks(), blocks, rng),
            draw(data.risks(), blocks, rng),
        )
        self.descent_seed = int(rng.integers(2**63))
        order = None if task.start is None else task.start.order
        if order is None:
            order = neh(
                exact_durations(data, data.times + data.expected_downtime), task.budget.spent
            )
        began = time.perf_counter()
        first = self.score(order, data.expected_downtime)
        reserve_time(task, time.perf_counter() - began)
        self.elite = [first]
        self.seen, self.turn = {_key(order): (0, first.score)}, 0
        self.steps: list[Callable[[], _Step]] = []

    def score(self, order: Ints, buffers: Floats) -> Candidate:
        """Give an order its buffers, starting from those that its jobs had before."""
        data, weight = self.task.data, self.task.weight
        sequencing = data.in_order(order)
        network = make_network(data, sequencing)
        if wants_buffers(data.risks(), weight):
            finishes = descend(
                data,
                network,
                planned_finishes(network, buffers),
                self.training,
                weight,
                steps=SCORING_STEPS,
                rate=SCORING_RATE,
                rng=np.random.default_rng(self.descent_seed),  # the same noise for every order
                stop=self.task.budget.interrupted,
            )
        else:
            finishes = planned_finishes(network, np.zeros_like(buffers))
        objective = sample_objective(data, network, finishes, self.judging, weight)
        return Candidate(objective, sequencing, buffers_for(network, finishes))

    def iterate(self) -> bool:
        """Move every walk on. Return False when there is no order left to try.

        A walk goes on as soon as its own step is in, so threads seldom wait for each other. Steps
        are taken in strict rotation, so their timing cannot change the result.
        """
        task, known = self.task, len(self.seen)
        self.steps = self.steps or [self._begin(self.elite[0]) for _ in range(task.threads.count)]
        leash = LEASH_IF_DUE if task.data.has_due_dates else LEASH
        for index, step in enumerate(self.steps):
            walk, scored = step()
            self._take(scored)
            limit = self.elite[0].score * (1 + leash * (1 - task.budget.progress))
            self.steps[index] = self._begin(walk if walk.score <= limit else self.elite[0])
        return (
            len(self.seen) > known or len(free_jobs(task.data.pinned, self.elite[0].order)) > SMALL
        )

    def _take(self, scored: list[Candidate]) -> None:
        self.turn += 1
        new = [candidate for candidate in scored if _key(candidate.order) not in self.seen]
        self.seen.update((_key(candidate.order), (self.turn, candidate.score)) for candidate in new)
        self.elite = sorted([*self.elite, *new], key=lambda candidate: candidate.score)[:ELITE]

    def _begin(self, walk: Candidate) -> Callable[[], _Step]:
        task, found = self.task, _Found(self.elite, self.seen, self.turn)
        (rng,) = task.rng.spawn(1)
        return task.threads.begin(partial(self._step, walk, found, rng, task.budget.progress))

    def _step(
        self, walk: Candidate, found: _Found, rng: np.random.Generator, progress: float
    ) -> _Step:
        order = self._improve(walk, rng, progress)
        if self.task.budget.spent():
            return walk, []
        known = found.score_of(order)
        if known is None:
            scored = self.score(order, walk.buffers)
            return scored, [scored]
        # Makespan has no more to say here, so ask the objective itself about nearby orders.
        parent = found.elite[rng.integers(len(found.elite))]
        nearby = self._new_neighbours(parent.order, found, rng)
        return Candidate(known, self.task.data.in_order(order), walk.buffers), [
            self.score(o, parent.buffers) for o in nearby
        ]

    def _improve(self, walk: Candidate, rng: np.random.Generator, progress: float) -> Ints:
        data = self.task.data
        # A long line overfits few scenarios long before it has roamed far.
        fewest = min(MOST_BLOCKS, max(1, len(walk.order) / JOBS_PER_BLOCK))
        blocks = affordable_blocks(
            _cells(data), round(fewest * (MOST_BLOCKS / fewest) ** progress**2), 2
        )
        network = make_network(data, walk.sequencing)
        buffered, bare = (
            planned_finishes(network, b).max() for b in (walk.buffers, data.expected_downtime)
        )
        if data.has_due_dates:
            # Buffers will push the jobs towards their due dates, so the search must feel them too.
            stretch = 1 + rng.uniform(0.5, 1) * max(0, buffered / bare - 1)
            data, spread = data._replace(times=data.times * stretch), 1.0
        else:
            spread = 1 + EXAGGERATION * self.task.caution
        durations = sampled_durations(
            data, draw(data.risks(), blocks, rng), max(buffered, bare), spread
        )
        greedy = IteratedGreedy(durations, walk.order, rng)
        insertions = min(ROUND_INSERTIONS, 100 * len(walk.order), ROUND_WORK // _cells(data))
        greedy.run(insertions // blocks, self.task.budget.spent)
        return greedy.order

    def _new_neighbours(self, order: Ints, found: _Found, rng: np.random.Generator) -> list[Ints]:
        data = self.task.data
        free = free_jobs(data.pinned, order).tolist()
        new: dict[int, Ints] = {}
        for origin, target in rng.integers(len(free), size=(16 * NEIGHBOURS, 2)).tolist():
            moved = free.copy()
            moved.insert(target, moved.pop(origin))
            neighbour = around_pins(data.pinned, np.array(moved))
            if found.score_of(neighbour) is None:
                new[_key(neighbour)] = neighbour
                if len(new) == (NEIGHBOURS if len(free) <= 2 * SMALL else 1):
                    break
        return list(new.values())
