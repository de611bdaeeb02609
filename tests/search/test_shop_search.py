from dataclasses import replace
from itertools import count, permutations, product

import numpy as np
import pytest

from solver import InputError, Instance, Job, Machine, Plan, Step, evaluate, solve
from solver.buffers.optimal import optimal_finishes
from solver.network.data import problem_data
from solver.network.network import make_network
from solver.search.shop.parameters import DEFAULTS
from solver.search.shop.sweep import soft_max
from solver.simulation.finishes import planned_finishes
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import draw
from tests.benchmarks.shop_files import read_shop
from tests.lines import broken_rules, faults, plain_line
from tests.shops import large_shop, random_shop, tiny_shop

METHODS = ["best", "expected-buffer", "no-buffer"]


def every_plan(instance):
    """Every assignment and every sequence that can be carried out."""
    routes, plans = instance.work.routes, {}
    steps = [(job, rank + 1) for job, rank in zip(routes.job, routes.rank, strict=True)]
    jobs = range(len(instance.jobs))
    for machines in product(*(routes.machine[routes.options_of(s)] for s in range(len(steps)))):
        queues = [
            [step for step, machine in zip(steps, machines, strict=True) if machine == k]
            for k in range(len(instance.machines))
        ]
        orders = [jobs] if instance.work.overtaking else permutations(jobs)
        for order, sequences in product(orders, product(*map(permutations, queues))):
            try:
                plans[sequences] = Plan(instance, order, sequences=sequences)
            except InputError:
                continue
    return list(plans.values())


@pytest.mark.parametrize(
    ("seed", "weight", "overtaking"),
    [
        (0, 0.9, True),
        (1, 0.5, True),
        (2, 0.99, True),
        (3, 0.9, False),
        (4, 0.2, False),
        (5, 1, True),
    ],
)
def test_search_matches_trying_every_assignment_and_sequence(seed, weight, overtaking):
    instance = tiny_shop(seed, overtaking)
    shop, rng = problem_data(instance), np.random.default_rng(0)

    def objective(plan, optimise=True, blocks=200):
        network = make_network(shop, plan.sequencing)
        finishes = planned_finishes(network, plan.step_buffers / shop.unit)
        if optimise:
            finishes = optimal_finishes(shop, network, weight, rng, tolerance=1e-3)
        sample = draw(shop.risks(network.option), blocks, np.random.default_rng(1))
        return sample_objective(shop, network, finishes, sample, weight)

    plans = every_plan(instance)
    assert len(plans) >= 40
    found = solve(instance, weight=weight).plan
    assert objective(found, optimise=False) <= 1.002 * min(map(objective, plans))


@pytest.mark.parametrize("method", ["no-buffer", "expected-buffer"])
@pytest.mark.parametrize(("seed", "overtaking"), [(6, True), (7, True), (8, False)])
def test_baselines_have_the_best_plan_on_paper(method, seed, overtaking):
    instance = tiny_shop(seed, overtaking)
    work = instance.work

    def cost(plan):
        buffers = np.zeros(work.table_shape)
        for op in plan.operations if method == "expected-buffer" else ():
            machine = instance.machines[op.machine]
            buffers[op.job, op.step - 1] = op.processing / machine.mtbf * machine.repair
        plan = Plan(instance, plan.order, buffers, sequences=plan.sequences)
        return plan.planned_makespan + work.priority @ np.maximum(0, plan.job_finishes - work.due)

    found = solve(instance, method=method).plan
    assert cost(found) == pytest.approx(min(map(cost, every_plan(instance))))
    assert found.buffers.any() == (method == "expected-buffer")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("seed", "overtaking"), list(enumerate([None, None, False, False])))
def test_referee_accepts_plans_and_figures(method, seed, overtaking):
    instance = random_shop(14, 5, seed, overtaking=overtaking)
    assert not faults(solve(instance, method=method, iterations=3, seed=seed))


@pytest.mark.parametrize("name", ["plant-40", "twins-20"])
def test_a_fixed_budget_comes_close_to_the_reference(name):
    instance, reference = read_shop(name)
    result = solve(instance, iterations=30, threads=2)
    assert result.figures.objective < 1.03 * reference
    assert not faults(result)


def test_the_same_seed_budget_and_threads_give_the_same_plan():
    instance = random_shop(15, 4, 0)
    first = solve(instance, iterations=4, threads=2, seed=3)
    watched = solve(instance, iterations=4, threads=2, seed=3, on_progress=lambda _: None)
    assert first.plan == watched.plan
    assert (first.iterations, first.progress) == (4, 1)
    assert first.figures.objective == evaluate(first.plan, seed=3).figures.objective
    assert first.plan != solve(instance, iterations=4, threads=2, seed=4).plan


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("looks", [0, 3, 200])
def test_stopping_at_any_moment_gives_a_complete_plan(method, looks):
    calls, reports = count(), []
    result = solve(
        random_shop(12, 4, 0),
        method=method,
        iterations=10**6,
        stop=lambda: next(calls) >= looks,
        on_progress=reports.append,
    )
    assert not any(map(broken_rules, [*reports, result]))
    assert result.figures.runs >= 10_000
    assert result.progress < 1


def test_continuing_from_a_plan_does_not_lose_it():
    instance = random_shop(25, 5, 1)
    first = solve(instance, iterations=12)
    second = solve(instance, iterations=1, start=first.plan)
    assert second.figures.objective <= first.figures.objective * 1.002


def test_keep_order_keeps_a_given_plans_machines_and_sequences():
    instance = random_shop(10, 4, 2)
    start = solve(instance, method="no-buffer", iterations=2).plan
    for same in (instance, replace(instance)):
        kept = solve(same, start=start, keep_order=True).plan
        assert (kept.sequences, bool(kept.buffers.any())) == (start.sequences, True)
    with pytest.raises(InputError, match="sequence"):
        solve(
            replace(instance, machines=[*instance.machines, Machine("X")]),
            start=start,
            keep_order=True,
        )


def test_positions_hold_without_overtaking():
    shop = random_shop(9, 3, 3, overtaking=False)
    pins = {"O2": 3, "O7": 1}
    instance = replace(shop, jobs=[replace(o, position=pins.get(o.name)) for o in shop.orders])
    result = solve(instance, iterations=3)
    names = [instance.jobs[job].name for job in result.plan.order]
    assert (names[0], names[2:4]) == ("O7", ["O2/1", "O2/2"])
    assert not faults(result)


def test_overtaking_beats_one_order_on_the_textbook_line():
    """With four machines, one order for all is no longer enough."""
    line = Instance.from_arrays([[4, 1, 1, 4], [1, 4, 4, 1]])
    spans = [solve(replace(line, overtaking=o)).plan.planned_makespan for o in (False, True)]
    assert spans == [14, 12]


def test_a_plan_on_machines_that_never_fail_has_no_buffers():
    machines = [Machine("Old", 50, 80, stage="Saw", speed=0.1), Machine("New", stage="Saw")]
    result = solve(Instance([Job("A", [5]), Job("B", [7])], machines, time_columns=["Saw"]))
    assert (result.figures.expected_makespan, result.plan.buffers.any()) == (12, False)


@pytest.mark.parametrize("far", [1e4, 1e9])
def test_no_horizon_overflows_the_search(far):
    routings = [Step("P", 1, "Saw", 1, transfer=far), Step("P", 2, "Saw", 2)]
    jobs = [Job(f"J{n}", product="P", release=far * (n % 2)) for n in range(40)]
    result = solve(Instance(jobs, [Machine("Saw", count=2)], routings=routings), iterations=4)
    assert result.plan.planned_makespan == 2 * far + 1 + 20
    assert not broken_rules(result)


def test_the_papers_method_is_for_plain_lines():
    with pytest.raises(InputError, match="plain lines only"):
        solve(random_shop(4, 3, 0), method="paper")
    line = replace(plain_line(4, 3, 0), overtaking=True)
    assert not faults(solve(line, method="paper", iterations=2))


def test_the_soft_maximum_is_the_logarithm_of_a_sum():
    pairs = np.random.default_rng(0).normal(0, 10, (200, 2))
    found = [soft_max(a, b, 2.0) for a, b in pairs]
    np.testing.assert_allclose(found, 2 * np.logaddexp(*(pairs.T / 2)), atol=3e-3)


def test_idle_machines_that_differ_do_not_pass_a_step_round_for_ever():
    """Two long orders set the makespan, and any of 120 idle machines suits the short ones."""
    machines = [Machine(f"M{k}", stage="Pool", speed=1 + k / 1_000) for k in range(120)]
    routings = [Step("Long", 1, "Oven", time=500), Step("Short", 1, "Pool", time=1)]
    jobs = [Job(f"J{j}", product="Long" if j < 2 else "Short") for j in range(40)]
    shop = Instance(jobs, [Machine("Oven"), *machines], routings=routings)
    assert solve(shop, iterations=4).plan.planned_makespan == 1_000


@pytest.mark.parametrize("overtaking", [True, False])
def test_a_shop_too_large_for_moves_is_improved_and_valid(overtaking):
    instance = replace(large_shop(440, 80), overtaking=overtaking)
    assert instance.work.operations > DEFAULTS.most_moved
    options = {"method": "expected-buffer", "threads": 2}
    found, listed = (
        solve(instance, iterations=6, **options),
        solve(instance, keep_order=True, **options),
    )
    assert not broken_rules(found)
    assert found.figures.objective < 0.9 * listed.figures.objective
