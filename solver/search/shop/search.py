"""Rounds of annealing, each longer than the last, and the buffered objective to choose.

In a round every thread builds a plan by one recipe and refines it. Short rounds improve the plan
early and show which recipes suit this shop, and the long ones use those. The last rounds only
refine the best plans.
"""

import time
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, count

import numpy as np

from solver.buffers.descent import descend
from solver.buffers.optimal import wants_buffers
from solver.model.arrays import Floats
from solver.network.sequencing import Sequencing
from solver.search.line.deterministic import deterministic_search
from solver.search.line.nested import nested_search
from solver.search.shop.neighbours import change, keeps_places
from solver.search.shop.pace import ITERATION, Clock, Walk, paced, slowdown
from solver.search.shop.recipes import SMALL, SWEEP, Recipes, with_even_hours
from solver.search.task import ELITE, Budget, Candidate, Task, polished, reserve_time
from solver.simulation.finishes import buffers_for, in_shop_time, make_network, planned_finishes
from solver.simulation.randomness import stream
from solver.simulation.right_shift import job_finishes, sample_objective, tardiness
from solver.simulation.scenarios import affordable_blocks, draw

SHORTEST_ROUND, ROUND_PER_STEP = 0.02, 1e-4  # seconds
LARGE_ROUND = 1.5  # of the shortest; a longer run of sweeps lets a large plan drift
LONG_ROUNDS = 2  # that use only the best recipes
REFINING, LAST_REFINING = 0.35, 0.3  # the shares of a round, and of the whole search
CLOSE = 0.015  # a recipe this near the best is still worth a long round
OPENING, LONG_SWEEP_PER_STEP = 0.02, 0.015  # where only sweeps follow: a share, and seconds
GLANCE = 0.5  # seconds between two looks at a walk that is under way, at least

_Run = Iterator[list[Candidate]]  # pauses often, with what it has scored since


def shop_search(
    task: Task, rule: Floats | None, scout: Callable[[float], Iterator[Candidate]] | None = None
) -> Iterator[Candidate]:
    """Yield the best plan so far after each iteration, and at last the polished one.

    With `rule`, a buffer for each option, it seeks the best plan on paper with those buffers.
    A `scout` is another search, given the first plan's makespan, whose last plan joins ours.
    """
    search = _Search(task, rule)
    yield search.elite[0]
    if scout and not task.keep_order:
        for found in scout(search.recipes.job_finishes(search.elite[0]).max()):  # noqa: B007
            yield search.elite[0]
        search.take([search.score(found.sequencing)])
    if not task.keep_order:
        yield from search.rounds()
    yield search.elite[0] if rule is not None else polished(task, search.elite, search.score.seed)


class _Search:
    def __init__(self, task: Task, rule: Floats | None) -> None:
        self.task, self.budget, self.steps = task, task.budget, len(task.data.job)
        self.recipes, self.score = Recipes(task, rule), Scorer(task, rule)
        self.elite: list[Candidate] = []
        self.best_by = dict.fromkeys(self.recipes.builders, np.inf)
        starts = [task.start] if task.start else self.recipes.dispatched()
        began = time.perf_counter()
        self.take(task.threads.map(self.score, starts))
        if rule is None:
            reserve_time(task, time.perf_counter() - began)
        self.budget.default_to(round(_default_seconds(self.steps) / ITERATION))

    def rounds(self) -> Iterator[Candidate]:
        budget, builders, turns = self.budget, self.recipes.builders, count()
        if budget.seconds is None:
            now, end = 0.0, (budget.iterations or 1) * ITERATION
        else:
            now, end = budget.elapsed, budget.search_seconds
        building, refining = self._lengths(end - now)
        ends = list(accumulate([now, *building, *refining]))
        threads = range(self.task.threads.count)
        for index in range(len(ends) - 1):
            recipes: list[int | None] = [None for _ in threads]
            if index < len(building):
                is_long = index >= len(building) - LONG_ROUNDS
                choice = self._leaders() if is_long else builders
                if self.recipes.only_sweeps:
                    choice = [SWEEP] if index else [mode for mode in builders if mode != SWEEP]
                recipes = [choice[next(turns) % len(choice)] for _ in threads]
            yield from self._round(recipes, ends[index], ends[index + 1])
            if budget.cancelled():
                return
        budget.done = budget.iterations or budget.done

    def _lengths(self, seconds: float) -> tuple[list[float], list[float]]:
        """Short rounds come in pairs, so that two threads try every recipe at each length."""
        shortest = max(SHORTEST_ROUND, ROUND_PER_STEP * self.steps) / max(seconds, 1e-9)
        if self.recipes.only_sweeps:
            rounds = max(1, round(seconds / (LONG_SWEEP_PER_STEP * self.steps)))
            return [seconds * OPENING, *[seconds * (1 - OPENING) / rounds] * rounds], []
        if self.task.overtaking and not self.recipes.can_move:
            rounds = max(1, round(1 / (LARGE_ROUND * shortest)))
            return [seconds / rounds] * rounds, []
        building, share = [0.3], 0.15
        while share >= shortest:
            building[:0] = [share] * (1 if len(building) < LONG_ROUNDS else 2)
            share /= 3
        refining = [LAST_REFINING / 2] * 2 if self.recipes.can_move else []
        scale = seconds / sum([*building, *refining])
        return [scale * part for part in building], [scale * part for part in refining]

    def _leaders(self) -> list[int]:
        """Those that have not been tried count as leaders."""
        near = min(self.best_by.values()) * (1 + CLOSE)
        ranked = sorted(self.best_by, key=self.best_by.__getitem__)
        return [r for r in ranked if not near < self.best_by[r] < np.inf][
            : max(2, self.task.threads.count)
        ]

    def _round(self, recipes: list[int | None], began: float, end: float) -> Iterator[Candidate]:
        """Threads meet after each iteration, so their timing cannot change the result."""
        budget, clocks = self.budget, [Clock(self.budget, began) for _ in recipes]
        rngs, runs = self.task.rng.spawn(len(recipes)), {}
        for thread, (recipe, clock, rng) in enumerate(zip(recipes, clocks, rngs, strict=True)):
            runs[thread] = self._run(recipe, self.elite[0], clock, end, rng)
        while runs and not budget.cancelled():
            until = min(clocks[thread].now for thread in runs) + ITERATION
            busy = {
                thread: self.task.threads.begin(partial(self._go_on, run, clocks[thread], until))
                for thread, run in runs.items()
            }
            yield self.elite[0]
            for thread, outcome in busy.items():
                scored, is_over = outcome()
                self.take(scored)
                if scored and (recipe := recipes[thread]) is not None:
                    self.best_by[recipe] = min(self.best_by[recipe], *(c.score for c in scored))
                if is_over:
                    del runs[thread]
            budget.done = int(min(until, end) / ITERATION)

    def _go_on(self, run: _Run, clock: Clock, until: float) -> tuple[list[Candidate], bool]:
        scored = []
        for found in run:
            scored += found
            if clock.now >= until or self.budget.cancelled():
                return scored, False
        return scored, True

    def _run(
        self,
        recipe: int | None,
        best: Candidate,
        clock: Clock,
        end: float,
        rng: np.random.Generator,
    ) -> _Run:
        recipes, left = self.recipes, end - clock.now
        if recipe is not None and left > 0:
            built = end - REFINING * left * recipes.refines
            best = yield from self._follow(recipes.build(recipe, best, rng), clock, built)
        if recipe is None and self.steps <= SMALL:
            yield from self._try_neighbours(best, clock, end, rng)
        elif recipes.refines and clock.now < end:
            yield from self._follow(
                recipes.refine(best, 4 if recipe is None else 2, rng), clock, end
            )

    def _follow(
        self, walk: Walk, clock: Clock, end: float
    ) -> Generator[list[Candidate], None, Candidate]:
        interval = max(GLANCE, 20 * self.score.seconds)
        glance = clock.now + interval
        for _ in paced(walk, clock, end):
            if clock.now < glance:
                yield []
            else:
                yield self._scored(walk.found()[:1], clock)
                glance = clock.now + interval
        scored = self._scored(walk.found(), clock)
        yield scored
        return min(scored, key=lambda candidate: candidate.score)

    def _try_neighbours(
        self, best: Candidate, clock: Clock, end: float, rng: np.random.Generator
    ) -> _Run:
        """The walks only guess at the buffers, and on a small shop that can decide."""
        data, random, seen = self.task.data, stream(rng), {self._key(best.sequencing)}
        places = np.flatnonzero(data.pinned < 0)
        while clock.now < end:
            trial = Sequencing(*map(np.copy, best.sequencing))
            for _ in range(rng.geometric(0.4)):
                change(data, self.recipes.alternatives, places, self.task.overtaking, trial, random)
                in_jobs = trial.steps[np.argsort(data.job[trial.steps], kind="stable")]
                if (np.diff(in_jobs) < 0).any():
                    break
            else:
                if (key := self._key(trial)) not in seen and keeps_places(data, trial):
                    seen.add(key)
                    scored = self._scored([trial], clock)
                    best = min(best, *scored, key=lambda candidate: candidate.score)
                    yield scored
            clock.spend(1e-4)
            yield []

    def _scored(self, plans: list[Sequencing], clock: Clock) -> list[Candidate]:
        clock.spend(self.score.seconds * len(plans))
        return [self.score(plan) for plan in plans]

    def take(self, scored: list[Candidate]) -> None:
        if scored:
            ranked = sorted([*self.elite, *scored], key=lambda candidate: candidate.score)
            unique: dict[bytes, Candidate] = {}
            for candidate in ranked:
                unique.setdefault(self._key(candidate.sequencing), candidate)
            self.elite = list(unique.values())[:ELITE]

    def _key(self, plan: Sequencing) -> bytes:
        options = plan.option[plan.steps]
        return options[np.argsort(self.task.data.machine[options], kind="stable")].tobytes()


def _default_seconds(steps: int) -> float:
    return min(8.0, 0.04 * steps + 0.2) + min(8.0, steps / 4_000)


TRAINING_BLOCKS, JUDGING_BLOCKS, FEWEST_BLOCKS = 32, 64, 4
STEPS, RATE = 300, 0.25
CALL_SECONDS, STEP_SECONDS = 5e-4, 2.5e-5  # about what a scoring takes


class Scorer:
    """With a `rule`, which is a buffer for each option, the score is the cost on paper."""

    def __init__(self, task: Task, rule: Floats | None) -> None:
        self._task, self._rule = task, rule
        self.seed = int(task.rng.integers(2**63))
        self.seconds = CALL_SECONDS + STEP_SECONDS * len(task.data.job) * (rule is None)
        self.seconds *= slowdown(task.data)

    def __call__(self, sequencing: Sequencing) -> Candidate:
        data, weight = self._task.data, self._task.weight
        network, risks = make_network(data, sequencing), data.risks(sequencing.option)
        if self._rule is not None:
            buffers = self._rule[sequencing.option]
            finishes = planned_finishes(network, buffers)
            on_plan = np.zeros((len(data.due), 1), np.float32)
            late = tardiness(data, job_finishes(data, network, finishes), on_plan)
            return Candidate(
                float(in_shop_time(network, finishes).max() + late[0]), sequencing, buffers
            )
        rng = np.random.default_rng(self.seed)  # every plan meets the same luck
        training, judging = (
            draw(risks, affordable_blocks(len(data.job), blocks, FEWEST_BLOCKS), rng)
            for blocks in (TRAINING_BLOCKS, JUDGING_BLOCKS)
        )
        buffered = wants_buffers(risks, weight)
        finishes = planned_finishes(network, risks.expected_downtime * buffered)
        if buffered:
            stop = self._task.budget.interrupted
            finishes = descend(
                data,
                network,
                finishes,
                training,
                weight,
                steps=STEPS,
                rate=RATE,
                rng=rng,
                stop=stop,
            )
        objective = sample_objective(data, network, finishes, judging, weight)
        return Candidate(objective, sequencing, buffers_for(network, finishes))


SHARE = 0.25  # of the budget
STEPS_PER_SECOND = 17_000  # in an iteration of the line's search


def line_with_hours_search(task: Task, rule: Floats | None) -> Iterator[Candidate]:
    def scout(makespan: float) -> Iterator[Candidate]:
        data, stretch = with_even_hours(task.data, makespan)
        even = replace(task, data=data, budget=_share_of(task.budget, len(data.job)))
        return nested_search(even) if rule is None else deterministic_search(even, rule * stretch)

    return shop_search(task, rule, scout)


def _share_of(budget: Budget, steps: int) -> Budget:
    if budget.seconds is not None:
        return Budget(seconds=SHARE * budget.seconds, cancelled=budget.cancelled)
    seconds = SHARE * (budget.iterations or 1) * ITERATION
    iterations = int(seconds / max(ITERATION, steps / STEPS_PER_SECOND))
    return Budget(max(1, iterations), cancelled=budget.cancelled)
