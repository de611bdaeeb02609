"""Buffers for a fixed order where machines keep different hours, beside a much longer search."""

import time
from dataclasses import replace

import numpy as np

from solver import Plan, solve
from solver.buffers.descent import descend
from solver.network.data import problem_data
from solver.network.network import make_network
from solver.simulation.finishes import buffers_for, planned_finishes
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import draw
from tests.benchmarks.measuring import row
from tests.lines import plain_line
from tests.shops import with_hours

LINES = ((10, 4, 0), (20, 5, 1), (15, 8, 2), (30, 5, 3), (12, 3, 4), (20, 6, 5))
WEIGHTS = (0.9, 0.99)


def hours(quick):
    row("% above the long search", "optimised", "one calendar's", "expected", "none", "seconds")
    for size in LINES[: 2 if quick else None]:
        for weight in WEIGHTS:
            line = replace(with_hours(plain_line(*size), size[2]), weight=weight)
            began = time.perf_counter()
            result = solve(line, keep_order=True)
            seconds = time.perf_counter() - began
            blind = solve(replace(line, shifts=(), stops=()), keep_order=True).plan.buffers
            shop = problem_data(line)
            rules = [shop.expected_downtime, np.zeros_like(shop.times)]
            plans = [result.plan.step_buffers, Plan(line, buffers=blind).step_buffers]
            buffers = [*(plan / shop.unit for plan in plans), *rules]
            network = make_network(shop, result.plan.sequencing)
            best = long_search(shop, network, weight, buffers, 500 if quick else 6_000)
            fresh = draw(shop.risks(), 2_000, np.random.default_rng(99))
            *found, lowest = (
                sample_objective(shop, network, planned_finishes(network, b), fresh, weight)
                for b in (*buffers, best)
            )
            name = f"{size[0]}×{size[1]}, weight {weight}"
            row(name, *(100 * (objective / lowest - 1) for objective in found), seconds)


def long_search(shop, network, weight, starts, moves):
    """Long descents from every start, then random changes that the simulation alone judges."""
    rng = np.random.default_rng(7)
    sample, size = draw(shop.risks(), 100, rng), len(network.job)

    def cost(finishes):
        return sample_objective(shop, network, finishes, sample, weight)

    plans = [planned_finishes(network, start) for start in starts]
    plans += [
        descend(shop, network, plan, sample, weight, steps=moves, rate=rate, rng=rng)
        for plan in plans[:3]
        for rate in (0.1, 1.0)
    ]
    best = min(plans, key=cost)
    lowest = cost(best)
    for _ in range(moves):
        trial, i = best.copy(), rng.integers(size)
        later = np.arange(size) >= i
        moved = (i, later, later & (network.machine == network.machine[i]))[rng.integers(3)]
        trial[:-1][moved] += rng.choice([-1, 1]) * np.rint(np.exp(rng.uniform(0, 4.5)))
        trial = planned_finishes(network, buffers_for(network, trial))
        if (new := cost(trial)) < lowest:
            best, lowest = trial, new
    return buffers_for(network, best)
