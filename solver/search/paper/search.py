"""The outer loop (paper 2.1.1): NEH and then neighbourhood search, scored by the inner loop.

Every inner loop has a random stream of its own, so the threads do not change the result.
"""

from collections.abc import Generator, Iterator

import numpy as np

from solver.model.language import later, tr
from solver.model.work import Work
from solver.network.data import Rule
from solver.network.sequencing import around_pins, free_jobs
from solver.search.paper.genetic import evolve_buffers
from solver.search.paper.settings import PaperSettings
from solver.search.task import Candidate, Task

PAPER_HANDLES = Rule.OVERTAKING | Rule.HOURS  # its plans keep to these, but make no use of them
INSERTION, COMPLETION, MOVE = range(3)
LINES_ONLY = later(
    "The paper's method is for plain lines only: it chooses one order for all machines, "
    "so it cannot choose among machines or follow routes that differ."
)


def blind_spots(work: Work) -> tuple[str, ...]:
    """Return a notice for each rule that the surrogate cannot see. Hard rules are all kept."""
    notices = []
    if work.has_due_dates:
        notices.append(
            tr("The paper's method does not see due dates, so they do not steer this plan.")
        )
    if work.variation[work.failing].any():
        notices.append(
            tr("The paper's method does not see repair variation; it plans for average repairs.")
        )
    if work.time_variation[work.used].any():
        notices.append(
            tr("The paper's method does not see time variation, so it sets no buffers for it.")
        )
    if work.has_hours:
        notices.append(
            tr("The paper's method keeps the machines' own hours, but does not plan for them.")
        )
    return tuple(notices)


def paper_search(task: Task, settings: PaperSettings) -> Iterator[Candidate]:
    """Yield a complete plan at once, and again after every step."""
    search = _Search(task, settings)
    if task.start is None:
        best = yield from search.insert_jobs()
    else:
        best = search.scored(free_jobs(task.data.pinned, task.start.order).tolist(), COMPLETION)
    yield best
    yield from search.move_jobs(best)


class _Search:
    def __init__(self, task: Task, settings: PaperSettings) -> None:
        self.task, self.settings, self.budget = task, settings, task.budget
        self.seed = int(task.rng.integers(2**63))
        totals = np.bincount(task.data.job, task.data.times, len(task.data.due))
        by_total = np.argsort(-totals, kind="stable")
        self.jobs: list[int] = free_jobs(task.data.pinned, by_total).tolist()
        count = len(self.jobs)
        self.rounds = (
            0 if task.keep_order or count < 2 else task.budget.iterations or settings.r_max
        )
        # An inner loop's time goes with its number of jobs.
        inserting = sum(size * size + count for size in range(2, count + 1))
        self.work = max(1, self.rounds * count + (inserting if task.start is None else 0))
        self.budget.estimate = 0.0

    def scored(self, free: list[int], *key: int) -> Candidate:
        task = self.task
        order = around_pins(task.data.pinned, np.array(free, np.int64))
        rng = np.random.default_rng([self.seed, *key])
        return evolve_buffers(
            task.data, order, task.weight, self.settings, rng, self.budget.interrupted
        )

    def insert_jobs(self) -> Generator[Candidate, None, Candidate]:
        """Until the last job is placed, the plans shown have the rest at the end."""
        jobs, placed = self.jobs, self.jobs[:1]
        shown = self.scored(jobs, COMPLETION)
        for size in range(2, len(jobs) + 1):
            yield shown
            trials = [[*placed[:at], jobs[size - 1], *placed[at:]] for at in range(size)]
            found: list[Candidate] = []
            for first in range(0, size, batch := 4 * self.task.threads.count):
                places = range(first, min(size, first + batch))
                found += self._in_parallel(
                    [trials[at] for at in places], [(INSERTION, size, at) for at in places]
                )
                if self.budget.interrupted():
                    return shown
                yield shown
            at = min(range(size), key=lambda at: found[at].score)
            placed = trials[at]
            if size == len(jobs):
                return found[at]
            [completed] = self._in_parallel([placed + jobs[size:]], [(COMPLETION, size)])
            shown = min(shown, completed, key=lambda candidate: candidate.score)
        return shown

    def move_jobs(self, best: Candidate) -> Iterator[Candidate]:
        """Threads try the next rounds ahead; those after an improvement are tried again from it."""
        budget = self.budget
        while budget.done < self.rounds and not budget.interrupted():
            rounds = range(budget.done, min(self.rounds, budget.done + self.task.threads.count))
            free = free_jobs(self.task.data.pinned, best.order).tolist()
            moves = [self._moved(free, number) for number in rounds]
            for candidate in self._in_parallel(moves, [(MOVE, number) for number in rounds]):
                budget.done += 1
                if candidate.score < best.score:
                    best = candidate
                    break
            yield best

    def _moved(self, free: list[int], number: int) -> list[int]:
        rng = np.random.default_rng([self.seed, MOVE, number, 1])
        origin, target = rng.choice(len(free), 2, replace=False)
        moved = free.copy()
        moved.insert(target, moved.pop(origin))
        return moved

    def _in_parallel(self, orders: list[list[int]], keys: list[tuple[int, ...]]) -> list[Candidate]:
        found = self.task.threads.map(lambda free, key: self.scored(free, *key), orders, keys)
        self.budget.estimate = (self.budget.estimate or 0) + sum(map(len, orders)) / self.work
        return found
