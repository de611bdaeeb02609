"""Search for a shop's machines and sequences, in rounds of annealing that grow in length.

In a round every thread builds a plan by one strategy and refines it. Short rounds improve the plan
early and show which strategies suit this shop, and the long ones use those. The last rounds only
refine the best plans. The true objective, with buffers, chooses among all that they return.
"""

import time
from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, count

import numpy as np

from solver.buffers.descent import descend
from solver.buffers.optimal import wants_buffers
from solver.model.arrays import Floats
from solver.network.data import Rule
from solver.network.network import make_network
from solver.network.sequencing import Sequencing
from solver.search.line.search import LINE_HANDLES, line_search
from solver.search.shop.decoding import FIRST_COME
from solver.search.shop.neighbours import change, keeps_places
from solver.search.shop.pace import Annealer, WorkClock, paced, slowdown
from solver.search.shop.parameters import DEFAULTS, Parameters
from solver.search.shop.strategies import SWEEP, Strategies, with_even_hours
from solver.search.task import ELITE, Budget, Candidate, Task, polished, reserve_time
from solver.simulation.finishes import buffers_for, planned_finishes
from solver.simulation.objective import planned_cost, sample_objective
from solver.simulation.randomness import stream
from solver.simulation.scenarios import affordable_blocks, draw

SHOP_HANDLES = Rule.ROUTES | Rule.OVERTAKING | Rule.HOURS | Rule.UNLIMITED

_Run = Iterator[list[Candidate]]  # pauses often, with what it has scored since


def shop_search(
    task: Task, fixed_buffers: Floats | None, parameters: Parameters = DEFAULTS
) -> Iterator[Candidate]:
    """Yield the best plan so far after each iteration, and at last the polished one.

    With `fixed_buffers`, one for each option, it seeks the plan with the lowest planned cost.
    """
    assert task.rules in SHOP_HANDLES
    is_line = task.rules in LINE_HANDLES | Rule.HOURS and parameters.line_share > 0
    search = _Search(task, fixed_buffers, parameters)
    yield search.elite[0]
    if not task.keep_order:
        if is_line:
            yield from search.start_as_a_line()
        yield from search.rounds()
    is_final = fixed_buffers is not None
    yield search.elite[0] if is_final else polished(task, search.elite, search.score.seed)


class Scorer:
    """A scorer gives a sequencing quick buffers, and returns it with its objective.

    With `fixed_buffers` the score is the planned cost with those.
    """

    def __init__(self, task: Task, fixed_buffers: Floats | None, parameters: Parameters) -> None:
        self._task, self._fixed_buffers, self._parameters = task, fixed_buffers, parameters
        self.seed = int(task.rng.integers(2**63))
        descending = parameters.scoring_a_step * len(task.data.job) * (fixed_buffers is None)
        self.seconds = (parameters.scoring_a_plan + descending) * slowdown(task.data)

    def __call__(self, sequencing: Sequencing) -> Candidate:
        data, weight, tuned = self._task.data, self._task.weight, self._parameters
        network, risks = make_network(data, sequencing), data.risks(sequencing.option)
        if self._fixed_buffers is not None:
            buffers = self._fixed_buffers[sequencing.option]
            cost = planned_cost(data, network, planned_finishes(network, buffers))
            return Candidate(cost, sequencing, buffers)
        rng = np.random.default_rng(self.seed)  # every plan meets the same scenarios
        training, judging = (
            draw(risks, affordable_blocks(len(data.job), blocks, tuned.fewest_blocks), rng)
            for blocks in (tuned.training_blocks, tuned.judging_blocks)
        )
        buffered = wants_buffers(risks, weight)
        finishes = planned_finishes(network, risks.expected_downtime * buffered)
        if buffered:
            finishes = descend(
                *(data, network, finishes, training, weight),
                steps=tuned.scoring_steps,
                rate=tuned.scoring_rate,
                rng=rng,
                stop=self._task.budget.interrupted,
            )
        objective = sample_objective(data, network, finishes, judging, weight)
        return Candidate(objective, sequencing, buffers_for(network, finishes))


class _Search:
    def __init__(self, task: Task, fixed_buffers: Floats | None, tuned: Parameters) -> None:
        self.task, self.budget, self.steps = task, task.budget, len(task.data.job)
        self.fixed_buffers, self.tuned = fixed_buffers, tuned
        self.strategies = Strategies(task, fixed_buffers, tuned)
        self.score = Scorer(task, fixed_buffers, tuned)
        self.elite: list[Candidate] = []
        self.best_by = dict.fromkeys(self.strategies.builders, np.inf)
        starts = [task.start] if task.start else self.strategies.first_plans()
        began = time.perf_counter()
        self._take(task.threads.map(self.score, starts))
        if fixed_buffers is None:
            reserve_time(task, time.perf_counter() - began)
        seconds = min(
            tuned.default_seconds, tuned.seconds_per_step * self.steps + tuned.least_seconds
        )
        seconds += min(tuned.default_seconds, self.steps / tuned.steps_per_extra_second)
        self.budget.default_to(round(seconds / tuned.iteration))

    def start_as_a_line(self) -> Iterator[Candidate]:
        """Run the line's search, which orders many jobs far sooner but knows only one clock."""
        task, tuned, whole = self.task, self.tuned, self.budget
        data, stretch = with_even_hours(
            task.data, self.strategies.job_finishes(self.elite[0]).max()
        )
        if whole.seconds is not None:
            budget = Budget(seconds=tuned.line_share * whole.seconds, cancelled=whole.cancelled)
        else:
            seconds = tuned.line_share * (whole.iterations or 1) * tuned.iteration
            each = max(tuned.iteration, self.steps / tuned.line_steps_per_second)
            budget = Budget(max(1, int(seconds / each)), cancelled=whole.cancelled)
        buffers = None if self.fixed_buffers is None else self.fixed_buffers * stretch
        for found in line_search(replace(task, data=data, budget=budget), buffers):  # noqa: B007
            yield self.elite[0]
        self._take([self.score(found.sequencing)])

    def rounds(self) -> Iterator[Candidate]:
        budget, builders, turns = self.budget, self.strategies.builders, count()
        if budget.seconds is None:
            now, end = 0.0, (budget.iterations or 1) * self.tuned.iteration
        else:
            now, end = budget.elapsed, budget.search_seconds
        building, refining = self._lengths(end - now)
        ends = list(accumulate([now, *building, *refining]))
        threads = range(self.task.threads.count)
        for index in range(len(ends) - 1):
            strategies: list[int | None] = [None for _ in threads]
            if index < len(building):
                is_long = index >= len(building) - self.tuned.long_rounds
                choice = self._leaders() if is_long else builders
                if self.strategies.only_sweeps:
                    choice = [SWEEP if index else FIRST_COME]
                strategies = [choice[next(turns) % len(choice)] for _ in threads]
            yield from self._round(strategies, ends[index], ends[index + 1])
            if budget.cancelled():
                return
        budget.done = budget.iterations or budget.done

    def _lengths(self, seconds: float) -> tuple[list[float], list[float]]:
        """Return the seconds of the rounds that build plans, and of those that only refine.

        Short rounds come in pairs, so that two threads try every strategy at each length.
        """
        tuned, strategies = self.tuned, self.strategies
        shortest = max(tuned.shortest_round, tuned.round_per_step * self.steps) / max(seconds, 1e-9)
        if strategies.only_sweeps:
            rounds = max(1, round(seconds / (tuned.long_sweep_per_step * self.steps)))
            return [seconds * tuned.opening, *[seconds * (1 - tuned.opening) / rounds] * rounds], []
        if strategies.builders == [SWEEP]:
            rounds = max(1, round(1 / (tuned.large_round * shortest)))
            return [seconds / rounds] * rounds, []
        building, share = [tuned.longest_round], tuned.longest_round / 2
        while share >= shortest:
            building[:0] = [share] * (1 if len(building) < tuned.long_rounds else 2)
            share /= tuned.round_growth
        refining = [tuned.last_refining / 2] * 2 if strategies.can_move else []
        scale = seconds / sum([*building, *refining])
        return [scale * part for part in building], [scale * part for part in refining]

    def _leaders(self) -> list[int]:
        """Return the strategies that have done best, and those that have not been tried."""
        near = min(self.best_by.values()) * (1 + self.tuned.close)
        ranked = sorted(self.best_by, key=self.best_by.__getitem__)
        leaders = [one for one in ranked if not near < self.best_by[one] < np.inf]
        return leaders[: max(2, self.task.threads.count)]

    def _round(self, strategies: list[int | None], began: float, end: float) -> Iterator[Candidate]:
        """Run a strategy per thread. They meet after each iteration, so timing changes nothing."""
        budget, clocks = self.budget, [WorkClock(self.budget, began) for _ in strategies]
        rngs, runs = self.task.rng.spawn(len(strategies)), {}
        for thread, (strategy, clock, rng) in enumerate(zip(strategies, clocks, rngs, strict=True)):
            runs[thread] = self._run(strategy, self.elite[0], clock, end, rng)
        while runs and not budget.cancelled():
            until = min(clocks[thread].now for thread in runs) + self.tuned.iteration
            busy = {
                thread: self.task.threads.begin(partial(self._go_on, run, clocks[thread], until))
                for thread, run in runs.items()
            }
            yield self.elite[0]
            for thread, outcome in busy.items():
                scored, is_over = outcome()
                self._take(scored)
                if scored and (strategy := strategies[thread]) is not None:
                    self.best_by[strategy] = min(self.best_by[strategy], *(c.score for c in scored))
                if is_over:
                    del runs[thread]
            budget.done = int(min(until, end) / self.tuned.iteration)

    def _go_on(self, run: _Run, clock: WorkClock, until: float) -> tuple[list[Candidate], bool]:
        scored = []
        for found in run:
            scored += found
            if clock.now >= until or self.budget.cancelled():
                return scored, False
        return scored, True

    def _run(
        self,
        strategy: int | None,
        best: Candidate,
        clock: WorkClock,
        end: float,
        rng: np.random.Generator,
    ) -> _Run:
        strategies, tuned, left = self.strategies, self.tuned, end - clock.now
        if strategy is not None and left > 0:
            built = end - tuned.refining * left * strategies.refines
            best = yield from self._follow(strategies.build(strategy, best, rng), clock, built)
        if strategy is None and self.steps <= tuned.small_shop:
            yield from self._try_neighbours(best, clock, end, rng)
        elif strategies.refines and clock.now < end:
            blocks = tuned.refining_blocks * (2 if strategy is None else 1)
            yield from self._follow(strategies.refine(best, blocks, rng), clock, end)

    def _follow(
        self, annealer: Annealer, clock: WorkClock, end: float
    ) -> Generator[list[Candidate], None, Candidate]:
        interval = max(self.tuned.look_interval, self.tuned.look_scorings * self.score.seconds)
        next_look = clock.now + interval
        for _ in paced(annealer, clock, end):
            if clock.now < next_look:
                yield []
            else:
                yield self._scored(annealer.found()[:1], clock)
                next_look = clock.now + interval
        scored = self._scored(annealer.found(), clock)
        yield scored
        return min(scored, key=lambda candidate: candidate.score)

    def _try_neighbours(
        self, best: Candidate, clock: WorkClock, end: float, rng: np.random.Generator
    ) -> _Run:
        """Score nearby plans in full, since annealers only guess at the buffers."""
        data, random = self.task.data, stream(rng)
        places, seen = np.flatnonzero(data.pinned < 0), {data.sequences_key(best.sequencing)}
        while clock.now < end:
            trial = Sequencing(*map(np.copy, best.sequencing))
            for _ in range(rng.geometric(self.tuned.last_move)):
                change(
                    data, self.strategies.alternatives, places, self.task.overtaking, trial, random
                )
                in_jobs = trial.steps[np.argsort(data.job[trial.steps], kind="stable")]
                if (np.diff(in_jobs) < 0).any():
                    break
            else:
                if (key := data.sequences_key(trial)) not in seen and keeps_places(data, trial):
                    seen.add(key)
                    scored = self._scored([trial], clock)
                    best = min(best, *scored, key=lambda candidate: candidate.score)
                    yield scored
            clock.spend(self.tuned.trying_a_neighbour)
            yield []

    def _scored(self, plans: list[Sequencing], clock: WorkClock) -> list[Candidate]:
        clock.spend(self.score.seconds * len(plans))
        return [self.score(plan) for plan in plans]

    def _take(self, scored: list[Candidate]) -> None:
        if scored:
            unique: dict[bytes, Candidate] = {}
            for candidate in sorted([*self.elite, *scored], key=lambda one: one.score):
                unique.setdefault(self.task.data.sequences_key(candidate.sequencing), candidate)
            self.elite = list(unique.values())[:ELITE]
