"""Attach simulated figures to a plan."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from solver.buffers.optimal import baseline_buffers
from solver.model.checks import weight_problem
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.network.data import ProblemData, problem_data
from solver.network.network import make_network
from solver.network.plan import Plan
from solver.planning.result import BASELINES, Result
from solver.planning.trials import machine_impact
from solver.simulation.figures import Figures, full_runs, measure
from solver.simulation.threads import Threads

SEARCH, TRIMMING, FIGURES = range(3)


def evaluate(plan: Plan, *, weight: float | None = None, seed: int = 0) -> Result:
    """Return a given plan with its figures from at least 10,000 simulated runs.

    The weight defaults to the instance's.
    """
    data = problem_data(plan.instance)
    with Threads() as threads:
        return judge(plan, data, "given", chosen_weight(plan.instance, weight), seed, threads)


def judge(
    plan: Plan,
    data: ProblemData,
    method: str,
    weight: float,
    seed: int,
    threads: Threads,
    runs: int | None = None,
    known: Mapping[str, Figures] | None = None,
) -> Result:
    """Return a plan with its figures. One seed always gives the same scenarios.

    Baselines that are `known` for these sequences and scenarios are taken as they are.
    """
    network = make_network(data, plan.sequencing)
    buffers = [plan.step_buffers / data.unit]
    rules = () if known else BASELINES
    buffers += [baseline_buffers(data, rule)[network.option] for rule in rules]
    measured = measure(
        data,
        network,
        buffers,
        weight,
        runs or full_runs(data),
        generator(seed, FIGURES),
        threads,
        partial(plan.instance.work.table, blank=np.nan),
    )

    def as_result(figures: Figures, rule: str) -> Result:
        bare = Result(
            plan=plan, figures=figures, baselines={}, method=rule, weight=weight, seed=seed
        )
        return replace(bare, figures=replace(figures, _rank_machines=partial(machine_impact, bare)))

    result, *others = map(as_result, measured, (method, *rules))
    return replace(result, baselines=known or {other.method: other.figures for other in others})


def generator(seed: int, purpose: int) -> np.random.Generator:
    """Return the random stream for one purpose, so that no figure shares the search's scenarios."""
    if seed < 0:
        raise InputError(tr("The seed cannot be negative."))
    return np.random.default_rng([purpose, seed])


def chosen_weight(instance: Instance, weight: float | None) -> float:
    """Return the given weight, or else the instance's. Raises InputError for a bad one."""
    weight = instance.weight if weight is None else weight
    if problem := weight_problem(weight):
        raise InputError(problem)
    return float(weight)
