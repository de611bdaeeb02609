"""Search for the best plan where every change from the issued one has a price."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.search.shop.alternatives import Alternatives, option_on
from solver.search.shop.annealing import (
    SEQUENCES,
    Annealing,
    AnnealingState,
    Sample,
    consider,
    copy_plan,
    sample_cost,
)
from solver.search.shop.neighbours import change, keeps_places, move_a_step
from solver.search.shop.pace import WorkClock, paced
from solver.search.shop.parameters import DEFAULTS, Parameters
from solver.search.shop.search import Scorer, shop_search
from solver.search.shop.strategies import Strategies
from solver.search.task import EXAGGERATION, Budget, Task
from solver.simulation.jit import inlined, kernel
from solver.simulation.randomness import Stream, below, uniform


class IssuedSequences(NamedTuple):
    """Issued sequences are the machines and turns that a replan would like to keep."""

    machine: Ints  # per step; -1 if it may go anywhere for free
    turn: Floats  # rises along each issued sequence
    first_run: Ints  # per machine, how many steps the machines before it have


def issued_sequences(machine: Ints, turn: Floats, machines: int) -> IssuedSequences:
    """Return the issued sequences, given each step's machine and turn."""
    counts = np.bincount(machine[machine >= 0], minlength=machines)
    return IssuedSequences(machine, turn, np.cumsum(counts) - counts)


class StableAnnealing(Annealing):
    """Stable annealing adds a price for every step that leaves its issued machine or place."""

    def __init__(self, issued: IssuedSequences, price: float, *annealing: Any) -> None:
        super().__init__(*annealing)
        self._issued, self._price = issued, price

    def _move(self, temperature: float, moves: int) -> None:
        _anneal(
            *(self._data, self._alternatives, self._sample, self._issued, self._walk),
            *(temperature, self._price, moves, self._random),
        )


@kernel
def _anneal(
    data: ProblemData,
    able: Alternatives,
    sample: Sample,
    issued: IssuedSequences,
    walk: AnnealingState,
    temperature: float,
    price: float,
    moves: int,
    random: Stream,
) -> None:
    cost, trial = np.inf, walk.trial
    for move in range(moves + 1):
        copy_plan(trial, walk.current)
        if move and uniform(random) < DEFAULTS.taking_back:
            if not _take_back(data, able, issued, trial, walk.overtaking, random):
                continue
        elif move and not change(data, able, walk.places, walk.overtaking, trial, random):
            continue
        if len(data.head.steps) and not keeps_places(data, trial):
            continue
        new_cost = sample_cost(data, sample, trial) + price * count_changes(data, issued, trial)
        cost = consider(walk, cost, new_cost, temperature, random)


@kernel
def count_changes(data: ProblemData, issued: IssuedSequences, plan: Sequencing) -> int:
    """Return the steps outside a longest run in the issued sequence of each machine."""
    changes, ends = 0, issued.first_run.copy()
    turns = np.empty(len(plan.steps))  # the lowest that ends a rising run of each length
    for place in range(len(plan.steps)):
        step = np.uint32(plan.steps[place])
        k, turn = np.uint32(data.machine[np.uint32(plan.option[step])]), issued.turn[step]
        if issued.machine[step] != k:
            changes += issued.machine[step] >= 0
            continue
        at = ends[k]
        while at > issued.first_run[k] and turns[np.uint32(at - 1)] > turn:
            at -= 1
        turns[np.uint32(at)] = turn
        changes += at != ends[k]
        ends[k] += at == ends[k]
    return changes


@inlined
def _take_back(
    data: ProblemData,
    able: Alternatives,
    issued: IssuedSequences,
    plan: Sequencing,
    places: bool,
    random: Stream,
) -> bool:
    """Put some steps of one job on their issued machines, and in their `places` too."""
    step, by, changed = below(random, len(plan.steps)), 1 - 2 * below(random, 2), False
    job = data.job[step]
    for _ in range(1 if uniform(random) < 0.6 else 2 + below(random, 8)):
        if not data.first_step[job] <= step < data.first_step[job + 1]:
            break
        option = -1 if issued.machine[step] < 0 else option_on(able, step, issued.machine[step])
        if option >= 0:
            at, target = _issued_place(data, issued, plan, step)
            changed |= move_a_step(data, plan, at, target if places else at, option)
        step += by
    return changed


@inlined
def _issued_place(
    data: ProblemData, issued: IssuedSequences, plan: Sequencing, step: int
) -> tuple[int, int]:
    """Return a step's place in the list, and the nearest with the fewest on its wrong side."""
    k, turn = issued.machine[step], issued.turn[step]
    at = wrong = fewest = low = 0
    high = len(plan.steps)
    for place in range(len(plan.steps)):
        other = np.uint32(plan.steps[place])
        if other == step:
            at = place
        elif issued.machine[other] == k and data.machine[np.uint32(plan.option[other])] == k:
            if wrong == fewest and high == len(plan.steps):
                high = place
            wrong += 1 if issued.turn[other] > turn else -1
            if wrong < fewest:
                fewest, low, high = wrong, place + 1, len(plan.steps)
    return at, low - 1 if at < low else min(at, high)


def stable_search(
    task: Task,
    fixed_buffers: Floats | None,
    guesses: Iterable[Sequencing],
    issued: IssuedSequences,
    price: float,
    parameters: Parameters = DEFAULTS,
) -> Sequencing:
    """Return the best plan, with `price` for each change: `task.start` unless another is better.

    It anneals from the best of the guesses, and with time enough from a fresh plan too.
    """
    assert task.start is not None
    budget, score = task.budget, Scorer(task, fixed_buffers, parameters)
    strategies = Strategies(task, fixed_buffers, parameters)
    seconds = budget.seconds or (budget.iterations or 1) * parameters.iteration

    def priced(plan: Sequencing) -> tuple[float, Sequencing]:
        return score(plan).score + price * count_changes(task.data, issued, plan), plan

    plans = [priced(task.start)]
    for guess in guesses:
        plans.append(priced(guess))
        if budget.cancelled() or (
            budget.seconds and budget.elapsed > parameters.guessing * seconds
        ):
            break
    starts, spent = [min(plans, key=lambda pair: pair[0])[1]], 0.0
    if seconds >= parameters.afresh_from * len(task.data.job) and not budget.cancelled():
        share, spent = parameters.afresh, parameters.afresh * seconds
        iterations = budget.iterations and max(1, round(share * budget.iterations))
        part = Budget(iterations, budget.seconds and spent, budget.cancelled)
        *_, best = shop_search(
            replace(task, start=starts[0], budget=part), fixed_buffers, parameters
        )
        starts.append(best.sequencing)
    runs = [starts[n % len(starts)] for n in range(max(len(starts), task.threads.count))]
    turns = -(-len(runs) // task.threads.count)
    length = (seconds - (budget.elapsed if budget.seconds else spent)) / turns

    def anneal(start: Sequencing, rng: np.random.Generator) -> tuple[float, Sequencing]:
        cost = price / strategies.times(EXAGGERATION)[start.option].mean()
        setting = strategies.setting(
            SEQUENCES, (cost / 2, cost / 10), parameters.refining_blocks, rng
        )
        annealer = StableAnnealing(
            issued, price, task.data, strategies.alternatives, start, setting, rng
        )
        clock = WorkClock(budget, 0.0)
        for _ in paced(annealer, clock, clock.now + length):
            if budget.cancelled():
                break
        return priced(annealer.found()[0])

    plans += task.threads.map(anneal, runs, task.rng.spawn(len(runs)))
    budget.done = round(seconds / parameters.iteration)
    return min(plans, key=lambda pair: pair[0])[1]
