"""Draw the time that each operation loses in each scenario, to repairs and to scatter."""

import math
from functools import lru_cache

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import Risks
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, load, only, scratch, store
from solver.simulation.randomness import Stream, below, stream, uniform

GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
DECKS = 64  # shuffles of the scenarios in one draw
# Larger samples come as fresh pages from the system, which takes longer than drawing them.
MEMORY = 16 * 2**20
CHUNK_MEMORY = 4 * 2**20  # a chunk is used while it is still in the processor's cache


def affordable_blocks(steps: int, wanted: int, least: int = 1, memory: int = MEMORY) -> int:
    """Return how many of the wanted blocks of 64 scenarios fit into `memory`."""
    return min(wanted, max(least, memory // (steps * LANES * 4)))


def chunk_sizes(steps: int, blocks: int) -> list[int]:
    """Return the sizes of the chunks in which so many blocks are drawn and simulated."""
    size = affordable_blocks(steps, 32, memory=CHUNK_MEMORY)
    return [min(size, blocks - first) for first in range(0, blocks, size)]


def draw(risks: Risks, blocks: int, rng: np.random.Generator) -> Scenarios:
    """Return downtime as float32 [block, operation, scenario].

    With one seed, an operation is unlucky in the same scenarios on whichever machine it is.
    """
    memory = scratch(blocks * len(risks.failures), np.empty((0, 0, LANES), np.float32))
    downtime = memory.reshape(blocks, len(risks.failures), LANES)
    at_least = np.empty(int(24 * math.sqrt(risks.failures.max())) + 32)
    state = stream(rng)
    _fill(downtime, risks, at_least, state)
    if risks.time_variation.any():
        add_scatter(downtime, risks, state)
    return downtime


@kernel
def _fill(downtime: Scenarios, risks: Risks, at_least: Floats, state: Stream) -> None:
    """Draw stratified repairs: each block gets its due share of every failure count.

    The share is rounded by an offset that is uniform, so that there is no bias, and spread evenly
    over the blocks, so that failures too rare for one block still occur in the right number.
    """
    blocks, operations, _ = downtime.shape
    decks = scratch(DECKS, downtime)
    _shuffle(decks, state)
    np.random.seed(below(state, 2**31))
    for i in range(operations):
        repair, variance = risks.repair[i], risks.variation[i] ** 2
        fewest = _tail_chances(risks.failures[i], at_least)
        offset = uniform(state)
        for block in range(blocks):
            offset += GOLDEN_RATIO
            offset -= int(offset)
            repairs = _failure_counts(_ranks(decks, state), fewest, at_least, offset)
            store(downtime, (block, i), repairs * repair)
            for lane in range(LANES if variance > 1e-12 else 0):
                shape = downtime[block, i, lane] / repair / variance
                if shape > 0:
                    downtime[block, i, lane] = np.random.gamma(shape, variance) * repair


@inlined
def _shuffle(decks: Scenarios, state: Stream) -> None:
    for deck in range(DECKS):
        for lane in range(LANES):
            pick = below(state, lane + 1)
            decks[deck, lane] = decks[deck, pick]
            decks[deck, pick] = lane


@inlined
def _ranks(decks: Scenarios, state: Stream) -> Scenarios:
    """Return 0 to 63 in a random order. The cut makes a scenario's ranks exactly independent."""
    deck, cut = divmod(np.uint32(below(state, DECKS * LANES)), np.uint32(LANES))
    ranks: Scenarios = load(decks, deck) + cut
    wrapped: Scenarios = only(ranks > LANES - 1, LANES)
    return ranks - wrapped


@inlined
def _failure_counts(ranks: Scenarios, fewest: int, at_least: Floats, offset: float) -> Scenarios:
    """The lower a scenario's rank, the more failures it gets."""
    counts: Scenarios = only(int(LANES * at_least[0] + offset) > ranks, fewest)
    for level in range(1, len(at_least)):
        counts = counts + only(int(LANES * at_least[level] + offset) > ranks, 1)
        if LANES * at_least[level + 1] + offset < 1:
            break
    return counts


@inlined
def _tail_chances(expected: float, at_least: Floats) -> int:
    """Set at_least[i] to the Poisson chance of `fewest + i` or more, and return `fewest`."""
    fewest = max(1, int(expected - 8 * math.sqrt(expected)))
    if fewest == 1:
        tail, exactly = -math.expm1(-expected), expected * math.exp(-expected)
    else:
        tail = 1 - 1e-12
        exactly = math.exp(fewest * math.log(expected) - expected - math.lgamma(fewest + 1))
    i = 0
    while tail > 1e-9 and i < len(at_least) - 3:
        at_least[i] = min(tail, 1 - 1e-12)
        tail -= exactly
        i += 1
        exactly *= expected / (fewest + i)
    at_least[i] = at_least[i + 1] = at_least[i + 2] = 0.0  # as far as `_failure_counts` reads
    return fewest


SLICES = 8_192
_SHUFFLED = np.resize(np.random.default_rng(0).permutation(SLICES), SLICES + LANES)


def add_scatter(downtime: Scenarios, risks: Risks, state: Stream) -> None:
    """Add to the downtime how far each operation's processing strays from its planned time."""
    variations, rows = np.unique(risks.time_variation, return_inverse=True)
    tables = np.array([_deviations(variation) for variation in variations.tolist()], np.float32)
    _add(downtime, risks.times, tables, rows, state)


@lru_cache(512)
def _deviations(variation: float) -> Floats:
    """Each slice's mean less 1, as a share of the planned time. Together they average exactly 0."""
    if variation < 1e-6:
        return np.zeros(len(_SHUFFLED))
    shape = variation**-2
    # The density of the logarithm has no pole, and is negligible outside this range.
    edges = np.linspace(-9 * variation - 20 / shape, np.log1p(9 * variation + 30 / shape), 2**16)
    logs = (edges[1:] + edges[:-1]) / 2
    chance = np.exp(shape * (logs - np.expm1(logs)))
    below_edge, moment = (np.append(0, np.cumsum(x)) for x in (chance, chance * np.exp(logs)))
    cuts = np.interp(np.linspace(0, below_edge[-1], SLICES + 1), below_edge, moment)
    return (np.diff(cuts) * SLICES / cuts[-1] - 1)[_SHUFFLED]


@kernel
def _add(downtime: Scenarios, times: Floats, tables: Scenarios, rows: Ints, state: Stream) -> None:
    for block in range(len(downtime)):
        for i in range(len(times)):
            first, time = below(state, SLICES), np.float32(times[i])
            lost, deviations = downtime[block, i], tables[rows[i], first:]
            for lane in range(LANES):
                lost[lane] += time * deviations[lane]
