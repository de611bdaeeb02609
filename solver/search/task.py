"""What every search is given, and what it yields."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.buffers.optimal import optimal_finishes
from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.simulation.finishes import buffers_for, make_network
from solver.simulation.right_shift import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw
from solver.simulation.threads import Threads

# Buffers cover more than the average failure, so plans are sought under exaggerated ones. It
# applies in full once (1 - weight) · operations reaches the second figure.
EXAGGERATION, FULLY_BUFFERED = 0.4, 5


class Candidate(NamedTuple):
    """A complete plan in the shop's units, with the search's own score for it."""

    score: float
    sequencing: Sequencing
    buffers: Floats  # per step

    @property
    def order(self) -> Ints:
        return self.sequencing.order


@dataclass
class Budget:
    """Ends a search after some iterations or seconds, or when the user says so."""

    iterations: int | None = None
    seconds: float | None = None
    cancelled: Callable[[], bool] = bool
    done: int = 0
    reserve: float = 0.0  # seconds kept back for the last polish
    estimate: float | None = None  # the share done, from a search that ends by itself
    started: float = field(default_factory=time.perf_counter)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def search_seconds(self) -> float:
        """A time limit, less the reserve."""
        assert self.seconds is not None
        return max(self.seconds - self.reserve, 0.7 * self.seconds)

    @property
    def progress(self) -> float:
        if self.seconds is not None:
            share = self.elapsed / self.search_seconds
        else:
            share = self.done / self.iterations if self.iterations and self.estimate is None else 0
        return min(1.0, max(share, self.estimate or 0))

    def default_to(self, iterations: int) -> None:
        if self.iterations is None and self.seconds is None:
            self.iterations = iterations

    def spent(self) -> bool:
        """The search proper is over."""
        return self.progress >= 1 or self.cancelled()

    def interrupted(self) -> bool:
        """Even the last polish must end."""
        return self.cancelled() or (self.seconds is not None and self.elapsed >= self.seconds)


@dataclass(frozen=True)
class Task:
    data: ProblemData
    weight: float
    budget: Budget
    rng: np.random.Generator
    threads: Threads
    start: Sequencing | None = None  # to continue from
    keep_order: bool = False
    overtaking: bool = False

    @property
    def caution(self) -> float:
        """From 0 without buffers to 1."""
        return min(1, (1 - self.weight) * len(self.data.job) / FULLY_BUFFERED)


ELITE = 4
BLOCKS, FEWEST_BLOCKS = 256, 4
# A time limit keeps back for the polish this many scorings of one plan, or this share.
POLISH_COST, POLISH_SHARE = 8, 0.05


def reserve_time(task: Task, scoring_seconds: float) -> None:
    budget = task.budget
    budget.reserve = max(POLISH_COST * scoring_seconds, POLISH_SHARE * (budget.seconds or 0))


def polished(task: Task, elite: list[Candidate], descent_seed: int) -> Candidate:
    """Solve the finalists' buffers to the end, and let new scenarios choose among them."""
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
