"""Attach simulated figures to a plan."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from solver.buffers.baselines import baseline_buffers
from solver.model.checks.values import weight_problem
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.plan import Plan
from solver.model.problems import InputError
from solver.model.result import BASELINES, Figures, Result
from solver.remedies.bench import Bench
from solver.remedies.study import Study
from solver.simulation.figures import full_runs, measure
from solver.simulation.network import make_network
from solver.simulation.shop import Shop, make_shop
from solver.simulation.threads import Threads

SEARCH, TRIMMING, FIGURES = range(3)


def evaluate(plan: Plan, *, weight: float | None = None, seed: int = 0) -> Result:
    """Simulate a given plan at least 10,000 times. The weight defaults to the instance's."""
    shop = make_shop(plan.instance)
    with Threads() as threads:
        return judge(plan, shop, "given", chosen_weight(plan.instance, weight), seed, threads)


def judge(
    plan: Plan,
    shop: Shop,
    method: str,
    weight: float,
    seed: int,
    threads: Threads,
    runs: int | None = None,
    known: Mapping[str, Figures] | None = None,
) -> Result:
    """One seed always gives the same scenarios, so that plans can be compared closely.

    Baselines that are `known` for these sequences and scenarios are taken as they are.
    """
    network = make_network(shop, plan.sequencing)
    buffers = [plan.step_buffers / shop.unit]
    rules = () if known else BASELINES
    buffers += [baseline_buffers(shop, rule)[network.option] for rule in rules]
    measured = measure(
        shop,
        network,
        buffers,
        weight,
        runs or full_runs(shop),
        generator(seed, FIGURES),
        threads,
        partial(plan.instance.work.table, blank=np.nan),
    )
    figures, *baselines = (
        replace(one, insights=Study(Bench.of(plan, shop, rule, weight, seed, one)))
        for one, rule in zip(measured, (method, *rules), strict=True)
    )
    return Result(
        plan=plan,
        figures=figures,
        baselines=known or dict(zip(rules, baselines, strict=True)),
        method=method,
        weight=weight,
        seed=seed,
    )


def generator(seed: int, purpose: int) -> np.random.Generator:
    """Each purpose has a stream of its own, so no figure comes from the search's scenarios."""
    if seed < 0:
        raise InputError(tr("The seed cannot be negative."))
    return np.random.default_rng([purpose, seed])


def chosen_weight(instance: Instance, weight: float | None) -> float:
    weight = instance.weight if weight is None else weight
    if problem := weight_problem(weight):
        raise InputError(problem)
    return float(weight)
