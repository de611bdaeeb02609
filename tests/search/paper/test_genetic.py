import numpy as np
import pytest
from scipy.stats import kstest

from solver import PaperSettings
from solver.network.data import problem_data
from solver.search.paper import genetic
from solver.search.paper.surrogate import make_surrogate
from solver.simulation.randomness import stream
from tests.lines import plain_line
from tests.search.paper.measures import surrogate_measures

LINE, ORDER = problem_data(plain_line(8, 4, 0)), np.arange(8)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def surrogate():
    return make_surrogate(LINE, ORDER, np.empty((0, 0, 0, 64), np.float32))


def is_uniform(values, low, high):
    return (
        low <= np.min(values)
        and np.max(values) <= high
        and kstest(np.ravel(values), "uniform", (low, high - low)).pvalue > 1e-3
    )


def test_defaults_are_the_papers():
    usual = PaperSettings()
    assert (usual.population, usual.generations, usual.crossover, usual.mutation) == (
        200,
        100,
        0.85,
        0.25,
    )


def test_first_population_is_one_of_zeros_and_199_uniform_up_to_the_repair_time(surrogate, rng):
    population = genetic.first_population(surrogate, 200, 0.9, rng)
    parents = population.genes[population.ranking[:200]]
    assert (~parents.any(axis=1)).sum() == 1
    assert is_uniform(parents[parents.any(axis=1)] / np.tile(LINE.repair, 8), 0, 1)


def test_roulette_chooses_in_proportion_to_the_lead_over_the_worst(rng):
    wheel, random = np.empty(4), stream(rng)
    genetic.fill_wheel(np.array([20.0, 14, 17, 19]), np.array([1, 2, 3, 0]), wheel)
    shares = np.bincount([genetic.spin(wheel, random) for _ in range(20_000)], minlength=4) / 20_000
    assert shares == pytest.approx([0.6, 0.3, 0.1, 0], abs=0.01)


def test_recombination_has_rho_uniform_from_three_quarters_to_five(rng):
    first, second, child = np.full((3, 5_000), [[10], [30], [0]], np.float32)
    genetic.recombine(first, second, child, stream(rng))
    assert is_uniform((child - 10) / 20, 0.75, 1.25)


def test_recombination_sets_negative_genes_to_zero(rng):
    first, second, child = np.full((3, 5_000), [[10], [0], [0]], np.float32)
    genetic.recombine(first, second, child, stream(rng))
    assert child.min() == 0
    assert (child == 0).mean() == pytest.approx(0.5, abs=0.03)


def test_mutation_redraws_one_random_gene(rng):
    children, repair, random = (
        np.full((3_000, 3), -1, np.float32),
        np.array([5.0, 50, 20]),
        stream(rng),
    )
    for child in children:
        genetic.mutate(child, repair, random)
    assert ((children >= 0).sum(axis=1) == 1).all()
    assert (children >= 0).mean(axis=0) == pytest.approx([1 / 3] * 3, abs=0.03)
    assert is_uniform((children / repair)[children >= 0], 0, 1)


@pytest.mark.parametrize(("crossover", "mutation"), [(0.85, 0.25), (0.0, 1.0), (0.3, 0.0)])
def test_operators_apply_with_their_probabilities(crossover, mutation, surrogate, rng):
    population = genetic.first_population(surrogate, 2_000, 0.9, rng)
    parents, children = (
        population.genes[population.ranking[:2_000]],
        population.ranking[2_000:].copy(),
    )
    genetic.breed(surrogate, population, 0.9, (crossover, mutation), 1, stream(rng))
    changed = np.array(
        [(parents != child).sum(axis=1).min() for child in population.genes[children]]
    )
    assert (changed > 1).mean() == pytest.approx(crossover, abs=0.03)
    assert (changed == 1).mean() == pytest.approx((1 - crossover) * mutation, abs=0.03)


def test_the_best_of_parents_and_children_survive_so_the_best_score_never_worsens(surrogate, rng):
    population, random = genetic.first_population(surrogate, 30, 0.9, rng), stream(rng)
    best = [population.scores.min()]
    for _ in range(60):
        genetic.breed(surrogate, population, 0.9, (0.85, 0.25), 1, random)
        assert list(population.scores[population.ranking[:30]]) == sorted(population.scores)[:30]
        best.append(population.scores[population.ranking[0]])
    assert best == sorted(best, reverse=True)
    assert best[-1] < best[0]


def test_the_reported_score_is_the_surrogate_of_the_returned_buffers(rng):
    found = genetic.evolve_buffers(LINE, ORDER, 0.8, PaperSettings(), rng)
    makespan, delay = surrogate_measures(LINE, ORDER, found.buffers.reshape(8, 4))
    assert found.score == pytest.approx(0.8 * makespan + 0.2 * delay, rel=1e-5)
