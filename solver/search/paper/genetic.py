"""The inner loop (paper 2.1.2): a genetic algorithm over the buffers of one order."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.search.paper.settings import PaperSettings
from solver.search.paper.surrogate import DELAY, MAKESPAN, Surrogate, make_surrogate, score_lanes
from solver.search.task import Candidate
from solver.simulation.jit import kernel
from solver.simulation.lanes import LANES
from solver.simulation.randomness import Stream, below, stream, uniform

RHO_LOW, RHO_HIGH = 0.75, 1.25
SLICE = 4_000_000  # genes between two looks at `stop`: some tens of milliseconds

Genes = NDArray[np.float32]


class Population(NamedTuple):
    """A population holds the chromosomes, each of which is a buffer for every operation.

    The first half of `ranking` lists the parents, best first; the rest is room for children.
    """

    genes: Genes  # [chromosome, operation]
    scores: Floats
    ranking: Ints


def evolve_buffers(
    data: ProblemData,
    order: Ints,
    weight: float,
    settings: PaperSettings,
    rng: np.random.Generator,
    stop: Callable[[], bool] = bool,
) -> Candidate:
    """Return the order with the best buffers that the genetic algorithm finds for it."""
    surrogate = make_surrogate(data, order, np.empty((0, 0, 0, LANES), np.float32))
    # With nothing to gain from buffers, the chromosome of zeros is the answer.
    size = settings.population if weight < 1 and surrogate.repair.any() else 1
    population, random = first_population(surrogate, size, weight, rng), stream(rng)
    per_slice = max(1, SLICE // max(1, population.genes.size))
    for done in range(0, settings.generations if size > 1 else 0, per_slice):
        if stop():
            break
        count = min(per_slice, settings.generations - done)
        odds = float(settings.crossover), float(settings.mutation)
        breed(surrogate, population, weight, odds, count, random)
    best = population.ranking[0]
    buffers = np.zeros_like(data.times)
    buffers[surrogate.network.step] = population.genes[best]
    return Candidate(float(population.scores[best]), data.in_order(order), buffers)


def first_population(
    surrogate: Surrogate, size: int, weight: float, rng: np.random.Generator
) -> Population:
    """Return one chromosome without buffers, and the rest uniform up to the repair time."""
    genes = np.zeros((2 * size, len(surrogate.repair)), np.float32)
    genes[1:size] = rng.random((size - 1, genes.shape[1]), np.float32) * surrogate.repair
    population = Population(genes, np.full(2 * size, np.inf), np.arange(2 * size, dtype=np.int64))
    _score(surrogate, population, population.ranking[:size], weight)
    survive(population)
    return population


@kernel
def breed(
    surrogate: Surrogate,
    population: Population,
    weight: float,
    odds: tuple[float, float],
    generations: int,
    random: Stream,
) -> None:
    """Take the population through so many generations."""
    crossover, mutation = odds
    genes, size = population.genes, len(population.ranking) // 2
    parents, children = population.ranking[:size], population.ranking[size:]
    wheel = np.empty(size)
    for _ in range(generations):
        fill_wheel(population.scores, parents, wheel)
        for child in children:
            first, second = parents[spin(wheel, random)], parents[spin(wheel, random)]
            # Recombining a parent with itself copies it.
            second = second if uniform(random) < crossover else first
            recombine(genes[first], genes[second], genes[child], random)
            if uniform(random) < mutation:
                mutate(genes[child], surrogate.repair, random)
        _score(surrogate, population, children, weight)
        survive(population)


@kernel
def fill_wheel(scores: Floats, parents: Ints, wheel: Floats) -> None:
    """Fill the roulette wheel. A parent's share is its lead over the worst, who comes last."""
    worst, total = scores[parents[-1]], 0.0
    for i in range(len(parents)):
        total += worst - scores[parents[i]] + 1e-9 * worst
        wheel[i] = total


@kernel
def spin(wheel: Floats, random: Stream) -> int:
    """Return the rank of the parent that one spin of the roulette wheel picks."""
    ball = uniform(random) * wheel[-1]
    low, high = 0, len(wheel) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if wheel[middle] <= ball else (low, middle)
    return low


@kernel
def recombine(first: Genes, second: Genes, child: Genes, random: Stream) -> None:
    """Fill in a child by intermediate recombination (equation 16), with a new ρ for each gene."""
    for i in range(len(child)):
        rho = RHO_LOW + (RHO_HIGH - RHO_LOW) * uniform(random)
        child[i] = max(0.0, first[i] + rho * (second[i] - first[i]))


@kernel
def mutate(child: Genes, repair: Floats, random: Stream) -> None:
    """Draw one gene anew."""
    gene = below(random, len(child))
    child[gene] = uniform(random) * repair[gene]


@kernel
def survive(population: Population) -> None:
    """Make the best of parents and children together the next parents."""
    for place, chromosome in enumerate(np.argsort(population.scores)):
        population.ranking[place] = chromosome


@kernel
def _score(surrogate: Surrogate, population: Population, chosen: Ints, weight: float) -> None:
    buffers, scores = surrogate.buffers, surrogate.scores
    for first in range(0, len(chosen), LANES):
        for lane in range(LANES):
            genes = population.genes[chosen[min(first + lane, len(chosen) - 1)]]
            for i in range(len(genes)):
                buffers[i, lane] = genes[i]
        score_lanes(surrogate)
        for lane in range(min(LANES, len(chosen) - first)):
            score = weight * scores[MAKESPAN, lane] + (1 - weight) * scores[DELAY, lane]
            population.scores[chosen[first + lane]] = score
