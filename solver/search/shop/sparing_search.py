"""The best plan where each change from the issued one has a price."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solver.model.arrays import Floats
from solver.network.sequencing import Sequencing
from solver.search.shop.pace import ITERATION, Clock, paced
from solver.search.shop.recipes import Recipes
from solver.search.shop.search import Scorer, shop_search
from solver.search.shop.sparing import Anchor, count_changes
from solver.search.task import Budget, Task

GUESSING, AFRESH = 0.5, 0.5  # the shares of the time, at most
TIME_TO_TAKE_BACK = 3e-3  # seconds per step; with less, a fresh plan keeps most of its changes


def sparing_search(
    task: Task, rule: Floats | None, guesses: Iterable[Sequencing], anchor: Anchor, price: float
) -> Sequencing:
    """Anneal from the best guesses, and with time enough from a fresh plan too.

    It returns `task.start` itself unless another plan is better.
    """
    assert task.start is not None
    budget, score, recipes = task.budget, Scorer(task, rule), Recipes(task, rule)
    seconds = budget.seconds or (budget.iterations or 1) * ITERATION

    def priced(plan: Sequencing) -> tuple[float, Sequencing]:
        return score(plan).score + price * count_changes(task.data, anchor, plan), plan

    plans = [priced(task.start)]
    for guess in guesses:
        plans.append(priced(guess))
        if budget.cancelled() or (budget.seconds and budget.elapsed > GUESSING * seconds):
            break
    starts, spent = [min(plans, key=lambda pair: pair[0])[1]], 0.0
    if seconds >= TIME_TO_TAKE_BACK * len(task.data.job) and not budget.cancelled():
        spent = AFRESH * seconds
        starts.append(_afresh(replace(task, start=starts[0]), rule))
    runs = [starts[n % len(starts)] for n in range(max(len(starts), task.threads.count))]
    turns = -(-len(runs) // task.threads.count)
    length = (seconds - (budget.elapsed if budget.seconds else spent)) / turns

    def anneal(start: Sequencing, rng: np.random.Generator) -> tuple[float, Sequencing]:
        walk, clock = recipes.spare(start, anchor, price, rng), Clock(budget, 0.0)
        for _ in paced(walk, clock, clock.now + length):
            if budget.cancelled():
                break
        return priced(walk.found()[0])

    plans += task.threads.map(anneal, runs, task.rng.spawn(len(runs)))
    budget.done = round(seconds / ITERATION)
    return min(plans, key=lambda pair: pair[0])[1]


def _afresh(task: Task, rule: Floats | None) -> Sequencing:
    whole = task.budget
    iterations = whole.iterations and max(1, round(AFRESH * whole.iterations))
    budget = Budget(iterations, whole.seconds and AFRESH * whole.seconds, whole.cancelled)
    *_, best = shop_search(replace(task, budget=budget), rule)
    return best.sequencing
