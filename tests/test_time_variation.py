"""Processing times that scatter."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import gamma

from solver import InputError, Instance, Job, Machine, read_instance, solve, write_workbook
from solver.model.problems import Field
from solver.network.data import problem_data
from solver.simulation.scenarios import draw
from tests.lines import faults, line_with_all_rules, plain_line
from tests.shops import random_shop, with_hours, with_scatter


@pytest.mark.parametrize("variation", [0.02, 0.3, 1, 3])
def test_drawn_times_are_gamma_distributed(variation):
    shop = problem_data(Instance([Job("A", [100])], [Machine("M", time_variation=variation)]))
    times = 100 + shop.unit * draw(shop.risks(), 8_000, np.random.default_rng(0)).ravel()
    exact, shares = gamma(variation**-2, scale=100 * variation**2), [0.5, 0.9, 0.99]
    assert (times.mean(), times.std()) == pytest.approx((100, 100 * variation), rel=0.02)
    assert exact.cdf(np.quantile(times, shares)) == pytest.approx(shares, abs=0.003)


@pytest.mark.parametrize("weight", [0.05, 0.3, 0.9])
def test_single_operation_matches_its_closed_form(weight):
    """Its finish is the (1 - weight) quantile of its time, but a buffer cannot be negative."""
    exact = gamma(1 / 0.3**2, scale=100 * 0.3**2)
    line = Instance([Job("A", [100])], [Machine("M", time_variation=0.3)])
    result = solve(line, weight=weight)
    finish = result.plan.planned_makespan
    assert finish == pytest.approx(max(100, exact.ppf(1 - weight)), abs=1.5)
    delay = exact.expect(lambda time: time - finish, lb=finish)
    assert result.figures.expected_delay == pytest.approx(delay, abs=3 * result.figures.delay_error)


CASES = {
    "a line that never fails": with_scatter(plain_line(10, 4, 0), failures=False),
    "a line with all rules": with_scatter(line_with_all_rules(8, 4, 1)),
    "a shop": with_scatter(random_shop(8, 4, 2)),
    "a shop with hours": with_hours(with_scatter(random_shop(6, 3, 3))),
}


@pytest.mark.parametrize("name", CASES)
def test_the_referee_accepts_the_plan_and_it_has_buffers(name):
    result = solve(CASES[name], iterations=2)
    assert not faults(result)
    assert result.figures.objective < result.baselines["no-buffer"].objective


def test_it_is_saved(tmp_path):
    write_workbook(tmp_path / "line.xlsx", CASES["a line that never fails"])
    assert read_instance(tmp_path / "line.xlsx") == CASES["a line that never fails"]


def test_a_percentage_typed_as_a_ratio_is_refused():
    line = plain_line(2, 2, 0)
    with pytest.raises(InputError, match="scatter by 20%") as raised:
        replace(line, machines=[line.machines[0], Machine("M2", time_variation=20)])
    assert raised.value.problems[0].field == Field("Machines", 1, "time_variation")
