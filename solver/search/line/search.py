"""Search for the one job order of a plain line.

With fixed buffers this is the classic flow shop, and iterated greedy works on exact times.
Otherwise the search is nested: iterated greedy finds orders on simulated makespan, and descent
gives them buffers. Each thread walks on its own. In a step it draws new scenarios, improves its
order on them, and scores the result on a sample that all share. Few scenarios make the search roam
and many make it exact, so their number grows as the budget is used.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from operator import call
from typing import NamedTuple

import numpy as np

from solver.buffers.descent import descend
from solver.buffers.optimal import wants_buffers
from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData, Rule
from solver.network.network import make_network
from solver.network.sequencing import around_pins, free_jobs
from solver.search.line.beam import Beam, suits_a_beam
from solver.search.line.durations import exact_durations, sampled_durations
from solver.search.line.greedy import IteratedGreedy, neh
from solver.search.task import ELITE, EXAGGERATION, Candidate, Task, polished, reserve_time
from solver.simulation.finishes import buffers_for, planned_finishes
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw

LINE_HANDLES = Rule(0)  # none beyond those of a plain line

EXACT_ROUND_WORK = 5_000_000  # operation visits by one thread in one iteration
EXACT_ITERATIONS = 300
BEAM_SHARE = 0.8  # of the budget, in which one thread runs the beam search
BEAM_PACE = 15  # its operation visits in the time that an insertion takes for one


ROUND_INSERTIONS = 3_000  # by one thread in one iteration, at one block of scenarios
ROUND_WORK = 100_000_000  # and at most this many operation visits
DEFAULT_WORK = 170_000  # iterations times operations: about ten seconds
MOST_BLOCKS, JOBS_PER_BLOCK = 16, 70
JUDGING_BLOCKS, FEWEST_JUDGING_BLOCKS = 64, 4
SCORING_STEPS, SCORING_RATE = 150, 0.2
SMALL = 8  # free jobs, up to which a search can run out of orders
NEIGHBOURS = 8  # tried by a thread whose walk has found nothing new
# A walk that is worse than the best by this share restarts from the best.
RESTART_GAP, RESTART_GAP_IF_DUE = 0.002, 0.01


def line_search(task: Task, fixed_buffers: Floats | None) -> Iterator[Candidate]:
    """Yield the best plan so far after each iteration. Buffers are optimised unless fixed."""
    return _nested_search(task) if fixed_buffers is None else _exact_search(task, fixed_buffers)


def _exact_search(task: Task, buffers: Floats) -> Iterator[Candidate]:
    """Yield the best plan so far after each iteration. Each thread walks on its own.

    Where a beam search suits, one thread runs that, and the walks go on from what it finds.
    """
    data, budget = task.data, task.budget
    durations = exact_durations(data, data.times + buffers)
    order = neh(durations, budget.spent) if task.start is None else task.start.order
    walks = [IteratedGreedy(durations, order, rng) for rng in task.rng.spawn(task.threads.count)]
    yield Candidate(walks[0].cost, data.in_order(order), buffers)
    movable = 0 if task.keep_order else len(free_jobs(data.pinned, order))
    insertions = int(
        np.clip(EXACT_ROUND_WORK // durations.works.size, 50, max(50, 20 * movable**2))
    )
    budget.default_to(min(EXACT_ITERATIONS, 5 + movable**2 // 6))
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


def _nested_search(task: Task) -> Iterator[Candidate]:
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
        gap = RESTART_GAP_IF_DUE if task.data.has_due_dates else RESTART_GAP
        for index, step in enumerate(self.steps):
            walk, scored = step()
            self._take(scored)
            limit = self.elite[0].score * (1 + gap * (1 - task.budget.progress))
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
