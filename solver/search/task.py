"""What every search is given, and what it yields."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.buffers.optimal import optimal_finishes
from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData, Rule
from solver.network.network import make_network
from solver.network.sequencing import Sequencing
from solver.simulation.finishes import buffers_for
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw
from solver.simulation.threads import Threads

# Buffers cover more than the average failure, so plans are sought under exaggerated ones. It
# applies in full once (1 - weight) · operations reaches the second figure.
EXAGGERATION, FULLY_BUFFERED = 0.4, 5


class Candidate(NamedTuple):
    """A candidate is a complete plan in the problem data's units, with a search's score for it."""

    score: float
    sequencing: Sequencing
    buffers: Floats  # per step

    @property
    def order(self) -> Ints:
        """Return the job order."""
        return self.sequencing.order


@dataclass
class Budget:
    """A budget ends a search after some iterations or seconds, or when the user says so."""

    iterations: int | None = None
    seconds: float | None = None
    cancelled: Callable[[], bool] = bool
    done: int = 0
    reserve: float = 0.0  # seconds kept back for the last polish
    estimate: float | None = None  # the share done, from a search that ends by itself
    started: float = field(default_factory=time.perf_counter)

    @property
    def elapsed(self) -> float:
        """Return the seconds since the search began."""
        return time.perf_counter() - self.started

    @property
    def search_seconds(self) -> float:
        """Return the time limit, less the reserve for the last polish."""
        assert self.seconds is not None
        return max(self.seconds - self.reserve, 0.7 * self.seconds)

    @property
    def progress(self) -> float:
        """Return the share of the budget that has been used."""
        if self.seconds is not None:
            share = self.elapsed / self.search_seconds
        else:
            share = self.done / self.iterations if self.iterations and self.estimate is None else 0
        return min(1.0, max(share, self.estimate or 0))

    def default_to(self, iterations: int) -> None:
        """Allow so many iterations, unless a limit has been given."""
        if self.iterations is None and self.seconds is None:
            self.iterations = iterations

    def spent(self) -> bool:
        """Return whether the search proper is over."""
        return self.progress >= 1 or self.cancelled()

    def interrupted(self) -> bool:
        """Return whether even the last polish must end."""
        return self.cancelled() or (self.seconds is not None and self.elapsed >= self.seconds)


@dataclass(frozen=True)
class Task:
    """A task is all that a search is given: the problem, the weight, and what it may use."""

    data: ProblemData
    weight: float
    budget: Budget
    rng: np.random.Generator
    threads: Threads
    start: Sequencing | None = None  # to continue from
    keep_order: bool = False
    rules: Rule = Rule.ROUTES

    @property
    def overtaking(self) -> bool:
        """Return whether machines may take their jobs in different orders."""
        return Rule.OVERTAKING in self.rules

    @property
    def caution(self) -> float:
        """Return how far buffers will be wanted, from 0 for none to 1."""
        return min(1, (1 - self.weight) * len(self.data.job) / FULLY_BUFFERED)


ELITE = 4
BLOCKS, FEWEST_BLOCKS = 256, 4
# A time limit keeps back for the polish this many scorings of one plan, or this share.
POLISH_COST, POLISH_SHARE = 8, 0.05


def reserve_time(task: Task, scoring_seconds: float) -> None:
    """Keep back enough of a time limit for `polished`."""
    budget = task.budget
    budget.reserve = max(POLISH_COST * scoring_seconds, POLISH_SHARE * (budget.seconds or 0))


def polished(task: Task, elite: list[Candidate], descent_seed: int) -> Candidate:
    """Return the best of the finalists, with converged buffers, as new scenarios judge them."""
    data = task.data
    if task.budget.interrupted():
        return elite[0]
    blocks = affordable_blocks(len(data.job), BLOCKS, FEWEST_BLOCKS)
    judging_seed = int(task.rng.integers(2**63))

    def polish(candidate: Candidate) -> Candidate:
        network = make_network(data, candidate.sequencing)
        finishes = optimal_finishes(
            data,
            network,
            task.weight,
            np.random.default_rng(descent_seed),
            start=candidate.buffers,
            stop=task.budget.interrupted,
        )
        sample = draw(data.risks(network.option), blocks, np.random.default_rng(judging_seed))
        objective = sample_objective(data, network, finishes, sample, task.weight)
        return Candidate(objective, candidate.sequencing, buffers_for(network, finishes))

    finalists = elite[: ELITE if len(data.job) <= 500 else 2]
    winner = min(task.threads.map(polish, finalists), key=lambda candidate: candidate.score)
    return winner._replace(score=elite[0].score)
