import numpy as np
import pytest
from scipy.stats import poisson

from solver import Instance, Job, Machine, Plan, evaluate
from solver.text.figures import chance_text
from tests.lines import faults, plain_line


def test_chances_and_promise_match_the_closed_form():
    instance = Instance([Job("A", [100], due=150)], [Machine("M", 80, 25)])
    figures = evaluate(Plan(instance, [0], [[25]])).figures
    failures = poisson(100 / 80)
    assert figures.on_plan[0, 0] == pytest.approx(failures.cdf(1), abs=2e-3)
    assert figures.on_time[0] == pytest.approx(failures.cdf(2), abs=2e-3)
    assert figures.promised_makespan == figures.promised_finish[0] == 100 + 25 * failures.ppf(0.9)
    assert figures.runs >= 10_000


def test_referee_accepts_the_figures_of_any_given_plan():
    instance, rng = plain_line(9, 4, 0, skipped=0.2), np.random.default_rng(0)
    assert not faults(evaluate(Plan(instance, rng.permutation(9), rng.random((9, 4)) * 20)))


def test_standard_error_covers_the_spread_between_seeds():
    plan = Plan(plain_line(8, 3, 1), range(8))
    figures = [evaluate(plan, seed=seed).figures for seed in range(20)]
    assert 0 < np.std([f.objective for f in figures]) < 1.3 * figures[0].objective_error


def test_a_long_horizon_adds_no_float_error():
    instance = Instance.from_arrays(np.random.default_rng(0).random((300, 4)) * 1e6)
    plan = Plan(instance, range(300))
    figures = evaluate(plan).figures
    assert figures.expected_delay == pytest.approx(0, abs=1e-6)
    assert figures.expected_makespan == pytest.approx(plan.planned_makespan, rel=1e-10)
    assert figures.share_on_plan == 1


def test_sampled_chances_are_never_shown_as_certain():
    instance = plain_line(2, 2, 0)
    assert [chance_text(instance, c) for c in (0, 0.004, 0.5, 0.996, 1)] == [
        "<1%",
        "<1%",
        "50%",
        ">99%",
        ">99%",
    ]


def test_the_last_jobs_promise_is_the_quantile_of_the_makespans():
    instance = Instance.from_arrays([[30.5, 41.25], [17, 52]], 70, [9.37, 14.11])
    figures = evaluate(Plan(instance, [0, 1])).figures
    assert figures.promised_finish[1] == pytest.approx(
        np.quantile(figures.makespans, 0.9, method="inverted_cdf")
    )
