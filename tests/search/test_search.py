from itertools import permutations

import numpy as np
import pytest

from solver import Instance, Plan, evaluate, solve
from solver.buffers.optimal import optimal_finishes
from solver.network.data import problem_data
from solver.network.network import make_network
from solver.network.sequencing import around_pins, free_jobs, with_pins_kept
from solver.search.line.durations import exact_durations, sampled_durations
from solver.search.line.greedy import IteratedGreedy, neh
from solver.simulation.finishes import planned_finishes
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import draw
from tests.benchmarks.taillard import taillard
from tests.lines import line_with_all_rules, plain_line


def every_order(line):
    free = free_jobs(line.pinned, np.arange(len(line.due)))
    return [around_pins(line.pinned, np.array(order)) for order in permutations(free)]


def test_neh_gives_1286_on_ta001():
    instance = taillard("ta001", failures=False)
    line = problem_data(instance)
    assert Plan(instance, neh(exact_durations(line, line.times))).planned_makespan == 1286


def test_without_failures_the_search_reaches_the_optimum_of_ta001():
    assert solve(taillard("ta001", failures=False)).plan.planned_makespan == 1278


@pytest.mark.parametrize("due_dates", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_insertion_costs_equal_a_plain_simulation(seed, due_dates):
    line, rng = problem_data(line_with_all_rules(12, 4, seed)), np.random.default_rng(seed)
    transfers = 30.0 * (np.diff(line.job, prepend=-1) == 0) * (rng.random(len(line.job)) < seed / 4)
    line = line._replace(wait=line.wait + transfers)
    line = line if due_dates else line._replace(due=np.full(12, np.inf))
    downtime = draw(line.risks(), 2, rng)
    durations = sampled_durations(line, downtime.copy(), 1_500)
    greedy = IteratedGreedy(durations, with_pins_kept(line.pinned, np.arange(12)), rng)
    before = greedy.cost
    greedy.run(300)
    network = make_network(line, line.in_order(greedy.order))
    finishes = planned_finishes(network, np.zeros(len(line.job)))
    assert greedy.cost == pytest.approx(
        sample_objective(line, network, finishes, downtime, 1), 5e-4
    )
    assert greedy.cost < before


@pytest.mark.parametrize(
    ("instance", "weight"),
    [
        (plain_line(3, 3, 0), 0.9),
        (plain_line(5, 4, 1, skipped=0.25), 0.5),
        (plain_line(5, 3, 2), 0.99),
        (plain_line(6, 3, 3), 0.9),
        (line_with_all_rules(5, 3, 4), 0.9),
        (line_with_all_rules(6, 4, 5), 0.6),
        (line_with_all_rules(6, 3, 6), 1),
    ],
)
def test_search_matches_trying_every_order(instance, weight):
    line, rng = problem_data(instance), np.random.default_rng(0)
    sample = draw(line.risks(), 300, rng)

    def objective(order, buffers=None):
        network = make_network(line, line.in_order(order))
        if buffers is None:
            finishes = optimal_finishes(line, network, weight, rng, tolerance=1e-3)
        else:
            finishes = planned_finishes(network, buffers / line.unit)
        return sample_objective(line, network, finishes, sample, weight)

    plan = solve(instance, weight=weight).plan
    assert objective(np.array(plan.order), plan.step_buffers) <= 1.001 * min(
        map(objective, every_order(line))
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", ["no-buffer", "expected-buffer"])
def test_baselines_have_the_best_planned_order(method, seed):
    instance = line_with_all_rules(6, 3, seed) if seed else plain_line(6, 4, seed)
    work, found = instance.work, solve(instance, method=method).plan

    def planned_cost(order):
        plan = Plan(instance, order, found.buffers)
        return plan.planned_makespan + work.priority @ np.maximum(0, plan.job_finishes - work.due)

    best = min(map(planned_cost, every_order(problem_data(instance))))
    assert planned_cost(found.order) == pytest.approx(best)


def test_two_machines_follow_johnsons_rule():
    times = plain_line(30, 2, 9).work.times
    instance = Instance.from_arrays(times)
    johnson = sorted(
        range(30),
        key=lambda j: (0, times[j, 0]) if times[j, 0] < times[j, 1] else (1, -times[j, 1]),
    )
    best = evaluate(Plan(instance, johnson)).figures.expected_makespan
    assert solve(instance, iterations=2).figures.expected_makespan == best
