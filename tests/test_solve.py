from dataclasses import replace
from itertools import count, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver import InputError, Instance, Plan, evaluate, solve, trade_off
from solver.planning.slider import TradeOffCurve, position_of, weight_at
from tests.benchmarks.taillard import REFERENCE, taillard
from tests.lines import broken_rules, faults, line_with_all_rules, plain_line

METHODS = ["best", "paper", "expected-buffer", "no-buffer"]
WEIGHTS = st.sampled_from([0.01, 0.3, 0.7, 0.9, 0.99, 1])


@st.composite
def lines(draw):
    jobs, machines = draw(st.integers(1, 7)), draw(st.integers(1, 4))
    time = st.one_of(st.just(0), st.integers(1, 99), st.integers(1, 999).map(lambda t: t / 10))
    times = np.array(
        draw(st.lists(time, min_size=jobs * machines, max_size=jobs * machines)), float
    )
    times[0] = times[0] or 1
    per_machine = {"min_size": machines, "max_size": machines}
    mtbf = draw(st.lists(st.one_of(st.none(), st.integers(20, 2_000)), **per_machine))
    repair = draw(st.lists(st.integers(1, 120), **per_machine))
    return Instance.from_arrays(times.reshape(jobs, machines), mtbf, repair)


@given(lines(), WEIGHTS, st.sampled_from(METHODS))
def test_every_plan_is_feasible(instance, weight, method):
    assert not broken_rules(solve(instance, weight=weight, method=method, iterations=2))


@settings(max_examples=40)
@given(lines(), WEIGHTS, st.sampled_from([60, 1 / 60, 3_600, 0.1, 7]))
def test_a_change_of_time_unit_only_scales_the_plan(instance, weight, factor):
    scaled = Instance.from_arrays(
        instance.work.times * factor,
        [machine.mtbf and machine.mtbf * factor for machine in instance.machines],
        instance.work.repair * factor,
    )
    one, other = (solve(line, weight=weight, iterations=3) for line in (instance, scaled))
    assert other.plan.order == one.plan.order
    np.testing.assert_allclose(other.plan.buffers, one.plan.buffers * factor, rtol=1e-9)
    assert other.figures.objective == pytest.approx(one.figures.objective * factor, rel=1e-9)


@settings(max_examples=30)
@given(lines())
def test_a_lower_weight_never_gives_more_delay(instance):
    curve = trade_off(Plan(instance, range(len(instance.jobs))), [1, 0.97, 0.9, 0.6, 0.2, 0.01])
    for higher, lower in pairwise(result.figures for result in curve):
        assert lower.expected_delay <= higher.expected_delay + 3 * higher.delay_error + 1e-9


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_referee_accepts_plans_and_figures(method, seed):
    for instance in (plain_line(12, 5, seed, skipped=0.1 * seed), line_with_all_rules(12, 4, seed)):
        assert not faults(solve(instance, method=method, iterations=5, seed=seed))


@pytest.mark.parametrize(
    "instance",
    [
        Instance.from_arrays([[5, 8, 3]], 50, 10),
        Instance.from_arrays([[5], [8], [3]], 50, 10),
        Instance.from_arrays([[5, 8], [0, 0], [3, 4]], 50, 10),
        Instance.from_arrays([[5, 0, 8], [2, 0, 9]], 50, 10),
        Instance.from_arrays([[5, 8], [2, 9], [7, 7]]),
        Instance.from_arrays([[np.pi, np.e], [2**0.5, 1e-4]], 7.77, 0.123),
        Instance.from_arrays([[500, 300], [200, 900]], 0.5, 0.01),
    ],
    ids=["one job", "one machine", "idle job", "idle machine", "no failures", "no grid", "storm"],
)
@pytest.mark.parametrize("method", METHODS)
def test_odd_lines_give_a_plan(instance, method):
    assert not faults(solve(instance, method=method))


def test_a_fixed_budget_comes_close_to_the_reference_objective():
    result = solve(taillard("ta011"), iterations=60, threads=2)
    assert result.figures.objective < 1.005 * float(REFERENCE["ta011", 0.9]["reference"])
    assert all(result.figures.objective < other.objective for other in result.baselines.values())


def test_the_same_seed_budget_and_threads_give_the_same_plan():
    instance = plain_line(15, 5, 0)
    first = solve(instance, iterations=8, threads=2, seed=3)
    watched = solve(instance, iterations=8, threads=2, seed=3, on_progress=lambda _: None)
    assert first.plan == watched.plan
    assert first.figures.objective == evaluate(first.plan, seed=3).figures.objective
    assert first.plan != solve(instance, iterations=8, threads=2, seed=4).plan


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("looks", [0, 3, 40])
def test_stopping_at_any_moment_gives_a_complete_plan(method, looks):
    calls = count()
    result = solve(
        line_with_all_rules(14, 4, 0),
        method=method,
        iterations=10**6,
        stop=lambda: next(calls) >= looks,
    )
    assert not broken_rules(result)
    assert result.figures.runs >= 10_000


def test_progress_reports_are_complete_plans():
    reports = []
    solve(plain_line(10, 4, 0), iterations=3, on_progress=reports.append)
    assert reports
    assert not any(map(broken_rules, reports))


def test_keep_order_moves_only_pinned_jobs():
    instance = plain_line(4, 2, 0)
    assert solve(instance, keep_order=True).plan.order == (0, 1, 2, 3)
    pinned = replace(instance, jobs=[*instance.jobs[:3], replace(instance.jobs[3], position=2)])
    assert solve(pinned, keep_order=True).plan.order == (0, 3, 1, 2)


def test_continuing_from_a_plan_does_not_lose_it():
    instance = plain_line(25, 6, 1)
    first = solve(instance, iterations=30)
    second = solve(instance, iterations=1, start=first.plan)
    assert second.figures.objective <= first.figures.objective * 1.0005


def test_a_blend_of_two_points_is_feasible_and_nearly_best():
    ladder = TradeOffCurve(evaluate(Plan(plain_line(20, 5, 2), range(20))))
    assert len(list(ladder.rough_points(bool))) == len(ladder.weights)
    for weight in (0.95, 0.8, 0.4):
        blend = ladder.preview(weight)
        assert not broken_rules(blend)
        assert (
            evaluate(blend.plan, weight=weight).figures.objective
            < 1.005 * ladder.solved(weight).figures.objective
        )


@pytest.mark.parametrize("operations", [1, 50, 100_000])
def test_slider_scale_spans_all_weights(operations):
    weights = [weight_at(step / 100, operations) for step in range(101)]
    assert (weights[0], weights[-1]) == (1, 0.01)
    assert weights == sorted(weights, reverse=True)
    assert position_of(weights[40], operations) == pytest.approx(0.4, abs=0.005)


@pytest.mark.parametrize(
    "options",
    [
        {"weight": 0},
        {"weight": float("nan")},
        {"method": "magic"},
        {"seconds": 0},
        {"seed": -1},
        {"iterations": 0},
        {"threads": 0},
        {"seconds": 1, "iterations": 1},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        solve(plain_line(3, 2, 0), **options)


def test_public_names_exist():
    assert all(callable(getattr(solver, name)) for name in solver.__all__)


def test_the_far_points_of_a_long_line_beat_every_even_buffer():
    instance = plain_line(120, 10, 1)
    *_, farthest = TradeOffCurve(evaluate(Plan(instance))).rough_points(bool)
    ours, *even = (
        evaluate(plan, weight=farthest.weight).figures.objective
        for plan in (
            farthest.plan,
            *(Plan(instance, None, np.full((120, 10), size)) for size in (50, 100, 150, 200)),
        )
    )
    assert ours < 0.9 * min(even)
