import numpy as np
import pytest
from scipy.stats import poisson

from solver import Instance, Job, Machine
from solver.network.data import problem_data
from solver.simulation.scenarios import draw
from tests.linear_program import by_scenario


def downtimes(mtbf, variation=0.0, jobs=1, blocks=400):
    machine = Machine("M", mtbf, 10, repair_variation=variation)
    line = problem_data(Instance([Job(f"J{j}", [100]) for j in range(jobs)], [machine]))
    return by_scenario(line, draw(line.risks(), blocks, np.random.default_rng(1)))


@pytest.mark.parametrize("expected", [0.001, 0.1, 3, 70, 2_000])
def test_failure_counts_follow_the_poisson_distribution(expected):
    counts = np.sort(downtimes(100 / expected)[0] / 10).round()
    values = np.unique(counts)
    shares = np.searchsorted(counts, values, "right") / len(counts)
    np.testing.assert_allclose(shares, poisson.cdf(values, expected), atol=3e-4)


@pytest.mark.parametrize("variation", [0.3, 1, 2])
def test_varying_repairs_have_the_compound_mean_and_variance(variation):
    sample = downtimes(50, variation, jobs=20)
    assert sample.mean() == pytest.approx(2 * 10, rel=0.01)
    assert sample.var() == pytest.approx(2 * 10**2 * (1 + variation**2), rel=0.03)


def test_operations_fail_independently():
    correlation = np.corrcoef(downtimes(200, jobs=6))
    assert np.abs(correlation - np.eye(6)).max() < 0.03


def test_reliable_machine_never_fails():
    assert not downtimes(None).any()


def test_the_failures_of_many_operations_add_up_to_a_poisson_count():
    counts = (downtimes(1_000, jobs=500, blocks=200).sum(axis=0) / 10).round()
    values = np.arange(25, 75)
    shares = np.searchsorted(np.sort(counts), values, "right") / len(counts)
    np.testing.assert_allclose(shares, poisson.cdf(values, 50), atol=0.015)
