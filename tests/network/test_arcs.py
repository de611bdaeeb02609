"""A network with further arcs, and the searches that restate its timing."""

import numpy as np
import pytest
from scipy.optimize import linprog

from solver import Plan, solve
from solver.buffers.finishing import rounded_buffers, trimmed_buffers
from solver.buffers.optimal import optimal_finishes
from solver.network.data import problem_data
from solver.network.dispatch import _Machines
from solver.network.network import make_network, timetable
from solver.search.line.durations import exact_durations
from solver.search.line.greedy import IteratedGreedy
from solver.search.shop.alternatives import make_alternatives
from solver.search.shop.annealing import make_sample, sample_cost
from solver.search.shop.parameters import Cooling
from solver.search.shop.sweep import SweepAnnealing
from solver.simulation.finishes import planned_finishes
from solver.simulation.jit import kernel
from solver.simulation.objective import planned_cost, sample_objective
from solver.simulation.scenarios import draw
from tests.lines import line_with_all_rules, plain_line
from tests.shops import random_shop, with_hours, with_scatter

WEIGHT = 0.8


def with_random_arcs(line, rng):
    """A plain line's operations lie in a grid, so its own arcs are plain too."""
    data, (jobs, machines) = problem_data(line), line.work.times.shape
    steps = np.arange(jobs * machines).reshape(jobs, machines)
    pairs = {tuple(sorted(rng.choice(steps.size, 2, replace=False))) for _ in range(10)}
    further = [(int(a), int(b), float(rng.integers(40))) for a, b in sorted(pairs)]
    usual = [
        (a, b, 0)
        for before, after in ((steps[:-1], steps[1:]), (steps[:, :-1], steps[:, 1:]))
        for a, b in zip(before.flat, after.flat, strict=True)
    ]
    data = data._replace(precedences=np.array(further))
    return data, make_network(data, data.in_order(np.arange(jobs))), [*usual, *further]


def best_by_linear_program(times, arcs, downtime):
    """Columns: planned finishes, then each scenario's actual ones, then its makespan."""
    size, runs = downtime.shape
    cost = [WEIGHT - 1] * size + [(1 - WEIGHT) / runs] * size * runs + [WEIGHT / runs] * runs
    rows, limits = [], []

    def at_least(later, earlier, gap):
        rows.append(np.zeros(len(cost)))
        rows[-1][later] = -1
        if earlier is not None:
            rows[-1][earlier] = 1
        limits.append(-gap)

    for run in range(-1, runs):
        first, lasts = size * (run + 1), times + (downtime[:, run] if run >= 0 else 0)
        at_least(first, None, lasts[0])
        for before, after, wait in arcs:
            at_least(first + after, first + before, wait + lasts[after])
        for step in range(size if run >= 0 else 0):
            at_least(first + step, step, 0)
            at_least(size * (runs + 1) + run, first + step, 0)
    return linprog(cost, np.array(rows), limits, method="highs").fun


@pytest.mark.parametrize("line", [plain_line(4, 3, 0), with_scatter(plain_line(3, 4, 1))])
def test_buffers_on_further_arcs_match_the_linear_program(line):
    rng = np.random.default_rng(0)
    data, network, arcs = with_random_arcs(line, rng)
    sample = draw(data.risks(), 1, rng)
    finishes = optimal_finishes(data, network, WEIGHT, rng, sample=sample)
    exact = best_by_linear_program(data.times, arcs, sample[0].astype(float))
    found = sample_objective(data, network, finishes, sample, WEIGHT)
    assert exact * (1 - 1e-6) <= found <= exact * (1 + 2e-4)


def test_rounding_trimming_and_the_timetable_keep_further_arcs():
    rng = np.random.default_rng(1)
    data, network, arcs = with_random_arcs(plain_line(5, 4, 2), rng)
    best = optimal_finishes(data, network, WEIGHT, rng)
    buffers = trimmed_buffers(data, network, rounded_buffers(network, best), WEIGHT, rng)
    starts, finishes = timetable(network, None, buffers)
    for step, start in enumerate(starts):
        ready = [finishes[before] + wait for before, after, wait in arcs if after == step]
        assert start == max(ready, default=0)
    sample = draw(data.risks(), 200, rng)
    trimmed, optimal = (
        sample_objective(data, network, one, sample, WEIGHT) for one in (np.r_[finishes, 0], best)
    )
    assert trimmed == pytest.approx(optimal, rel=1e-3)


def by_the_network(data, sequencing):
    network = make_network(data, sequencing)
    return planned_cost(data, network, planned_finishes(network, np.zeros(len(data.job))))


@kernel
def annealed_cost(data, sample, sequencing):
    return sample_cost(data, sample, sequencing)


@pytest.mark.parametrize(
    "instance",
    [
        random_shop(9, 4, 0),
        random_shop(9, 4, 1, overtaking=False),
        with_hours(random_shop(9, 4, 2)),
    ],
)
def test_annealing_times_a_plan_as_the_network_does(instance):
    data, sequencing = problem_data(instance), Plan(instance).sequencing
    sample = make_sample(data, data.times.reshape(1, -1, 1))
    assert annealed_cost(data, sample, sequencing) == pytest.approx(
        by_the_network(data, sequencing)
    )


@pytest.mark.parametrize("seed", range(3))
def test_sweeps_time_a_plan_as_the_network_does(seed):
    data = problem_data(instance := random_shop(9, 4, seed))
    cooling, start = Cooling((0.5, 0.5), (0.1, 0.1), (1e-9, 1e-9)), Plan(instance).sequencing
    rng = np.random.default_rng(seed)
    sweeps = SweepAnnealing(data, make_alternatives(data), data.times, start, cooling, rng)
    sweeps.advance(0, 1e-3)
    assert sweeps._record.best_cost[0] == pytest.approx(by_the_network(data, sweeps.found()[0]))


@pytest.mark.parametrize("seed", range(3))
def test_the_lines_search_times_a_plan_as_the_network_does(seed):
    line = line_with_all_rules(8, 4, seed)
    data, sequencing = problem_data(line), solve(line, keep_order=True).plan.sequencing
    greedy = IteratedGreedy(
        exact_durations(data, data.times), sequencing.order, np.random.default_rng()
    )
    assert greedy.cost == pytest.approx(by_the_network(data, sequencing))


@pytest.mark.parametrize("instance", [random_shop(9, 4, 0), with_hours(random_shop(9, 4, 1))])
def test_the_dispatcher_times_a_plan_as_the_network_does(instance, monkeypatch):
    foreseen, take = {}, _Machines.take

    def watched(self, step, *others):
        _, foreseen[step] = taken = take(self, step, *others)
        return taken

    monkeypatch.setattr(_Machines, "take", watched)
    plan = Plan(instance)
    assert foreseen == pytest.approx({plan.step_index(op): op.finish for op in plan.operations})
