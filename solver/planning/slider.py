"""One plan's sequences across all weights: the trade-off curve, and the slider's scale."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from solver.buffers.optimal import TOLERANCE, optimal_finishes
from solver.model.arrays import Floats
from solver.model.limits import MIN_WEIGHT
from solver.network.data import problem_data
from solver.network.network import make_network
from solver.network.plan import Plan
from solver.network.sequencing import keeps_one_order
from solver.planning.evaluate import SEARCH, chosen_weight, evaluate, generator, judge
from solver.planning.result import Result
from solver.planning.solve import finish_plan
from solver.search.paper.genetic import evolve_buffers
from solver.search.paper.settings import PaperSettings
from solver.search.task import Candidate
from solver.simulation.figures import QUICK_RUNS, Figures
from solver.simulation.finishes import buffers_for, planned_finishes
from solver.simulation.threads import Threads

FELT_FROM = 0.5  # delay starts to count when (1 - weight) / weight · operations nears this
POINTS = 15
ROUGH_TOLERANCE = 2e-3
POINT_WORK = 3e6  # operation steps in a round that is the last


def weight_at(position: float, operations: int) -> float:
    """Return the weight at a slider position from 0 to 1. Equal moves stretch a plan alike.

    A plan's length grows with the logarithm of what its operations' delay counts in all.
    """
    odds = math.expm1(position * _span(operations)) * FELT_FROM / operations
    weight = 1 / (1 + odds)
    if odds == 0:
        return 1.0
    decimals = max(3, 2 - math.floor(math.log10(1 - weight)))
    return max(MIN_WEIGHT, round(weight, decimals))


def position_of(weight: float, operations: int) -> float:
    """Return the slider position of a weight."""
    return math.log1p((1 - weight) / weight * operations / FELT_FROM) / _span(operations)


def _span(operations: int) -> float:
    return math.log1p((1 - MIN_WEIGHT) / MIN_WEIGHT * operations / FELT_FROM)


def trade_off(plan: Plan, weights: Iterable[float] | None = None, *, seed: int = 0) -> list[Result]:
    """Return the plan's sequences with the best buffers for each weight, by default 15."""
    curve = TradeOffCurve(evaluate(plan, seed=seed))
    wanted = (
        curve.weights if weights is None else [chosen_weight(plan.instance, w) for w in weights]
    )
    return [curve.solved(weight) for weight in wanted]


class TradeOffCurve:
    """A trade-off curve has a plan's best buffers at a few weights.

    The problem is convex, so a blend of two neighbouring points is nearly best in between.
    """

    def __init__(self, result: Result, paper: PaperSettings | None = None) -> None:
        """Keep the result's sequences. The paper's plans get their buffers by its method."""
        plan = result.plan
        self.instance, self.seed = plan.instance, result.seed
        is_papers = result.method == "paper" and keeps_one_order(
            plan.instance.work, plan.sequencing
        )
        self._paper = (paper or PaperSettings()) if is_papers else None
        self._method = "paper" if self._paper else "best"
        self._data = problem_data(plan.instance)
        self._sequencing = plan.sequencing
        self._network = make_network(self._data, self._sequencing)
        self._operations = len(self._network.job)
        self.weights = [
            weight_at(point / (POINTS - 1), self._operations) for point in range(POINTS)
        ]
        self._baselines: Mapping[str, Figures] | None = None
        self._points = {1.0: np.zeros(self._operations)}
        if result.method == self._method:
            self._points[result.weight] = plan.step_buffers / self._data.unit

    def rough_points(self, stop: Callable[[], bool]) -> Iterator[Result]:
        """Solve the points roughly, two at a time, and yield each with quick figures.

        Each grows from a shorter plan, because a descent is slow to shrink a long one. The last
        point gets a first try at once, so that every weight has a blend.
        """
        given, last = set(self._points), self.weights[-1]
        turns = list(enumerate([last, *self.weights[1:]]))
        solve = partial(self._optimise, stop=stop, tolerance=ROUGH_TOLERANCE, most_work=POINT_WORK)
        yield self.preview(self.weights[0])
        with Threads() as threads:
            for first in range(0, len(turns), 2):
                pair = turns[first : first + 2]
                starts = {w: self._shorter(w) for _, w in pair if w not in given}
                solved = threads.map(solve, starts, starts.values())
                if stop():
                    return
                # Another thread may be reading.
                self._points = self._points | dict(zip(starts, solved, strict=True))
                yield from (self.preview(weight) for turn, weight in pair if turn)

    def preview(self, weight: float) -> Result:
        """Return a feasible plan for a weight at once, from the points that there are.

        Its baselines are the first preview's, so their objectives are for another weight.
        """
        candidate = Candidate(0.0, self._sequencing, self._blend(weight))
        plan = finish_plan(self.instance, self._data, candidate, self._method)
        result = judge(
            *(plan, self._data, self._method, weight, self.seed),
            *(Threads(1), QUICK_RUNS, self._baselines),
        )
        self._baselines = result.baselines
        return result

    def solved(
        self, weight: float, stop: Callable[[], bool] = bool, tolerance: float = TOLERANCE
    ) -> Result:
        """Return the plan for a weight, with its buffers solved in full."""
        start = self._blend(weight) if len(self._points) > 1 else None
        buffers = self._optimise(weight, start, stop, tolerance=tolerance)
        candidate = Candidate(0.0, self._sequencing, buffers)
        if stop():
            return self.preview(weight)
        plan = finish_plan(self.instance, self._data, candidate, self._method, (weight, self.seed))
        with Threads() as threads:
            return judge(plan, self._data, self._method, weight, self.seed, threads)

    def _optimise(
        self, weight: float, start: Floats | None, stop: Callable[[], bool], **effort: Any
    ) -> Floats:
        rng = generator(self.seed, SEARCH)
        if self._paper:
            return evolve_buffers(
                self._data._replace(clocks=None),
                self._sequencing.order,
                weight,
                self._paper,
                rng,
                stop,
            ).buffers
        finishes = optimal_finishes(
            self._data, self._network, weight, rng, start=start, stop=stop, **effort
        )
        return buffers_for(self._network, finishes)

    def _shorter(self, weight: float) -> Floats:
        return self._points[min(known for known in self._points if known > weight)]

    def _blend(self, weight: float) -> Floats:
        points = self._points
        weights = sorted(points)
        above = bisect_left(weights, weight)
        if above == 0:
            return points[weights[0]]
        low, high = weights[above - 1], weights[above]
        here, at_low, at_high = (position_of(w, self._operations) for w in (weight, low, high))
        share = (here - at_high) / (at_low - at_high)
        finishes = [planned_finishes(self._network, points[w]) for w in (low, high)]
        return buffers_for(self._network, share * finishes[0] + (1 - share) * finishes[1])
