"""The default method: orders from iterated greedy on simulated makespan, buffers by descent.

In each iteration every thread draws new scenarios, improves its order on them, gives the result
its buffers and scores it on a sample that all share. Few scenarios make the search roam and many
make it exact, so their number grows as the budget is used.
"""

import time
from collections.abc import Iterator

import numpy as np

from solver.buffers.descent import descend
from solver.buffers.optimal import optimal_finishes, wants_buffers
from solver.model.work import Floats, Ints
from solver.ordering.durations import exact_durations, sampled_durations
from solver.ordering.greedy import IteratedGreedy, neh
from solver.ordering.pins import around_pins, free_jobs
from solver.ordering.search import Candidate, Task
from solver.simulation.network import buffers_for, make_network, planned_finishes
from solver.simulation.right_shift import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw

ROUND_INSERTIONS = 3_000  # by one thread in one iteration, at one block of scenarios
ROUND_WORK = 100_000_000  # and at most this many operation visits
DEFAULT_WORK = 170_000  # iterations times operations: about ten seconds
MOST_BLOCKS, JOBS_PER_BLOCK = 16, 70
JUDGING_BLOCKS, FEWEST_JUDGING_BLOCKS = 64, 4
SCORING_STEPS, SCORING_RATE = 150, 0.2
POLISH_COST = 8  # the last polish, in scorings of one order
ELITE = 4
SMALL = 8  # free jobs, up to which a search can run out of orders
NEIGHBOURS = 8  # tried by a thread whose walk has found nothing new
# A walk that is worse than the best by this share restarts from the best.
LEASH, LEASH_IF_DUE = 0.002, 0.01


def nested_search(task: Task) -> Iterator[Candidate]:
    """Yield the best plan so far after each iteration, and at last the polished one."""
    line, budget = task.line, task.budget
    search = _Search(task)
    yield search.elite[0]
    movable = 0 if task.keep_order else len(free_jobs(line.pinned, search.elite[0].order))
    budget.default_to(max(4, min(DEFAULT_WORK // line.times.size, 20 + movable**2 // 2)))
    while movable > 1 and not budget.spent() and search.iterate():
        budget.done += 1
        yield search.elite[0]
    yield search.polished()


class _Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        line, rng = task.line, task.rng
        blocks = affordable_blocks(line, JUDGING_BLOCKS, FEWEST_JUDGING_BLOCKS)
        self.training, self.judging = draw(line, blocks, rng), draw(line, blocks, rng)
        self.descent_seed = int(rng.integers(2**63))
        order = task.start
        if order is None:
            order = neh(
                exact_durations(line, line.times + line.expected_downtime), task.budget.spent
            )
        began = time.perf_counter()
        first = self.score(order, line.expected_downtime)
        task.budget.reserve = POLISH_COST * (time.perf_counter() - began)
        self.elite = [first]
        self.walks = [first] * task.threads.count
        self.seen = {hash(order.tobytes()): first.score}

    def score(self, order: Ints, buffers: Floats) -> Candidate:
        """Give an order its buffers, starting from those that its jobs had before."""
        line, weight = self.task.line, self.task.weight
        network = make_network(line, order)
        if wants_buffers(line, weight):
            finishes = descend(
                line,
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
        objective = sample_objective(line, network, finishes, self.judging, weight)
        return Candidate(objective, order, buffers_for(network, finishes))

    def iterate(self) -> bool:
        """Move every walk on. Return False when there is no order left to try."""
        task = self.task
        progress = task.budget.progress
        rngs = task.rng.spawn(len(self.walks))
        found = task.threads.map(self._step, self.walks, rngs, [progress] * len(rngs))
        new = {hash(c.order.tobytes()): c for _, scored in found for c in scored}
        self.seen.update((key, candidate.score) for key, candidate in new.items())
        self.elite = sorted([*self.elite, *new.values()], key=lambda c: c.score)[:ELITE]
        leash = LEASH_IF_DUE if task.line.has_due_dates else LEASH
        limit = self.elite[0].score * (1 + leash * (1 - progress))
        self.walks = [walk if walk.score <= limit else self.elite[0] for walk, _ in found]
        return bool(new) or len(free_jobs(task.line.pinned, self.elite[0].order)) > SMALL

    def _step(
        self, walk: Candidate, rng: np.random.Generator, progress: float
    ) -> tuple[Candidate, list[Candidate]]:
        """Return where a walk goes next, and the orders that were scored on the way."""
        order = self._improve(walk, rng, progress)
        if self.task.budget.spent():
            return walk, []
        known = self.seen.get(hash(order.tobytes()))
        if known is None:
            scored = self.score(order, walk.buffers)
            return scored, [scored]
        # Makespan has no more to say here, so ask the objective itself about nearby orders.
        parent = self.elite[rng.integers(len(self.elite))]
        nearby = self._new_neighbours(parent.order, rng)
        return Candidate(known, order, walk.buffers), [
            self.score(o, parent.buffers) for o in nearby
        ]

    def _improve(self, walk: Candidate, rng: np.random.Generator, progress: float) -> Ints:
        line = self.task.line
        # A long line overfits few scenarios long before it has roamed far.
        fewest = min(MOST_BLOCKS, max(1, len(walk.order) / JOBS_PER_BLOCK))
        blocks = affordable_blocks(line, round(fewest * (MOST_BLOCKS / fewest) ** progress**2), 2)
        network = make_network(line, walk.order)
        buffered, bare = (
            planned_finishes(network, b).max() for b in (walk.buffers, line.expected_downtime)
        )
        if line.has_due_dates:
            # Buffers will push the jobs towards their due dates, so the search must feel them too.
            stretch = 1 + rng.uniform(0.5, 1) * max(0, buffered / bare - 1)
            line = line._replace(times=line.times * stretch)
        durations = sampled_durations(line, draw(line, blocks, rng), max(buffered, bare))
        greedy = IteratedGreedy(durations, walk.order, rng)
        insertions = min(ROUND_INSERTIONS, 100 * len(walk.order), ROUND_WORK // line.times.size)
        greedy.run(insertions // blocks, self.task.budget.spent)
        return greedy.order

    def _new_neighbours(self, order: Ints, rng: np.random.Generator) -> list[Ints]:
        line = self.task.line
        free = free_jobs(line.pinned, order).tolist()
        found: dict[int, Ints] = {}
        for origin, target in rng.integers(len(free), size=(16 * NEIGHBOURS, 2)).tolist():
            moved = free.copy()
            moved.insert(target, moved.pop(origin))
            neighbour = around_pins(line.pinned, np.array(moved))
            if (key := hash(neighbour.tobytes())) not in self.seen:
                found[key] = neighbour
                if len(found) == (NEIGHBOURS if len(free) <= 2 * SMALL else 1):
                    break
        return list(found.values())

    def polished(self) -> Candidate:
        """Solve the finalists' buffers to the end, and let new scenarios choose among them."""
        task, line = self.task, self.task.line
        if task.budget.interrupted():
            return self.elite[0]
        sample = draw(
            line, affordable_blocks(line, 4 * JUDGING_BLOCKS, FEWEST_JUDGING_BLOCKS), task.rng
        )

        def polish(candidate: Candidate) -> Candidate:
            network = make_network(line, candidate.order)
            finishes = optimal_finishes(
                line,
                network,
                task.weight,
                np.random.default_rng(self.descent_seed),
                start=candidate.buffers,
                stop=task.budget.interrupted,
            )
            objective = sample_objective(line, network, finishes, sample, task.weight)
            return Candidate(objective, candidate.order, buffers_for(network, finishes))

        finalists = self.elite[: ELITE if line.times.size <= 500 else 2]
        winner = min(task.threads.map(polish, finalists), key=lambda candidate: candidate.score)
        return winner._replace(score=self.elite[0].score)
