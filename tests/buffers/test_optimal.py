import numpy as np
import pytest
from scipy.stats import poisson

from solver import Instance, Plan, solve
from solver.buffers.finishing import rounded_buffers
from solver.buffers.optimal import optimal_finishes
from solver.network.data import problem_data
from solver.network.network import make_network
from solver.network.sequencing import with_pins_kept
from solver.simulation.finishes import planned_finishes
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import draw
from tests.linear_program import best_objective, by_scenario
from tests.lines import line_with_all_rules, plain_line
from tests.shops import random_shop, with_scatter

TIMES = plain_line(10, 4, 0).work.times
LINES = {
    "plain": plain_line(12, 5, 1),
    "skipped machines": plain_line(12, 5, 2, skipped=0.3),
    "all rules": line_with_all_rules(10, 4, 3),
    "all rules again": line_with_all_rules(8, 5, 4),
    "rare and long": Instance.from_arrays(TIMES, 5_000, 300),
    "frequent and short": Instance.from_arrays(TIMES, 10, 1),
    "one unreliable machine": Instance.from_arrays(TIMES, [None, 200, None, None], 40),
    "a shop with overtaking and a revisit": random_shop(9, 4, 0),
    "another such shop": random_shop(8, 5, 1),
    "a shop without overtaking": random_shop(8, 4, 2, overtaking=False),
    "times that scatter": with_scatter(plain_line(8, 4, 5), failures=False),
    "a shop whose times scatter too": with_scatter(random_shop(6, 4, 3)),
}


@pytest.mark.parametrize("weight", [0.5, 0.9, 0.99])
@pytest.mark.parametrize("name", LINES)
def test_buffers_come_within_a_hundredth_of_a_percent_of_the_linear_program(name, weight):
    instance, rng = LINES[name], np.random.default_rng(0)
    line = problem_data(instance)
    pinned = instance.work.pinned
    plan = Plan(instance, with_pins_kept(pinned, rng.permutation(len(pinned))))
    network = make_network(line, plan.sequencing)
    sample = draw(line.risks(network.option), 2, rng)
    finishes = optimal_finishes(line, network, weight, rng, sample=sample)
    found = line.unit * sample_objective(line, network, finishes, sample, weight)
    exact = best_objective(plan, by_scenario(line, sample), weight)
    assert exact * (1 - 1e-6) <= found <= exact * (1 + 1e-4)


@pytest.mark.parametrize("weight", [0.05, 0.2, 0.5, 0.9])
def test_single_operation_matches_its_closed_form(weight):
    """It is a newsvendor: buffer up to the (1 - weight) quantile of the downtime."""
    time, mtbf, repair = 100, 60, 25
    failures = poisson(time / mtbf)
    buffer = repair * failures.ppf(1 - weight)
    delay = failures.expect(lambda count: np.maximum(0, repair * count - buffer))
    result = solve(Instance.from_arrays([[time]], mtbf, repair), weight=weight)
    assert result.plan.buffers[0, 0] == buffer
    assert result.figures.expected_delay == pytest.approx(delay, abs=result.figures.delay_error)
    assert result.figures.expected_makespan == pytest.approx(time + buffer + delay, rel=1e-3)


def test_rounding_costs_nothing_measurable():
    line, rng = problem_data(plain_line(20, 5, 5)), np.random.default_rng(0)
    network, sample = make_network(line, line.in_order(np.arange(20))), draw(line.risks(), 200, rng)
    finishes = optimal_finishes(line, network, 0.9, rng)
    rounded = planned_finishes(network, rounded_buffers(network, finishes))
    before, after = (sample_objective(line, network, f, sample, 0.9) for f in (finishes, rounded))
    assert after == pytest.approx(before, rel=2e-4)


@pytest.mark.parametrize("step", [1, 0.25, 60])
def test_buffers_keep_to_the_resolution_of_the_data(step):
    times = plain_line(6, 3, 6).work.times * step
    result = solve(Instance.from_arrays(times, 300 * step, 23.47 * step), keep_order=True)
    assert result.plan.buffers.any()
    assert not (result.plan.buffers % step).any()


def test_buffer_that_protects_against_nothing_is_trimmed():
    """The first machine never fails and runs far ahead, so later finishes there would be free."""
    instance = Instance.from_arrays([[5, 100]] * 6, [None, 150], 30)
    buffers = solve(instance, weight=0.5, keep_order=True).plan.buffers
    assert not buffers[:, 0].any()
    assert buffers[:, 1].any()


def test_expected_downtime_baseline_follows_its_formula():
    instance = Instance.from_arrays([[10, 0], [20, 40]], [100, 400], [30, 50])
    plan = solve(instance, method="expected-buffer").plan
    np.testing.assert_allclose(plan.buffers, [[3, 0], [6, 5]])


@pytest.mark.parametrize("options", [{"method": "no-buffer"}, {"weight": 1}])
def test_no_buffers_at_weight_one_or_by_the_baseline(options):
    assert not solve(plain_line(5, 3, 7), iterations=3, **options).plan.buffers.any()
