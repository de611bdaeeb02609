"""Draw the repair time that each operation suffers in each scenario."""

import math

import numpy as np

from solver.model.work import Floats, Ints
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, scratch, store
from solver.simulation.line import Line
from solver.simulation.randomness import Stream, below, stream, uniform

GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
# Larger samples come as fresh pages from the system, which takes longer than drawing them.
MEMORY = 16 * 2**20
CHUNK_MEMORY = 4 * 2**20  # a chunk is used while it is still in the processor's cache


def affordable_blocks(line: Line, wanted: int, least: int = 1, memory: int = MEMORY) -> int:
    return min(wanted, max(least, memory // (line.times.size * LANES * 4)))


def chunk_sizes(line: Line, blocks: int) -> list[int]:
    step = affordable_blocks(line, 32, memory=CHUNK_MEMORY)
    return [min(step, blocks - first) for first in range(0, blocks, step)]


def draw(line: Line, blocks: int, rng: np.random.Generator) -> Scenarios:
    """Return downtime as float32 [block, job, machine, scenario].

    It is indexed by job, so every order meets the same failures.
    """
    memory = scratch(blocks * line.failures.size, np.empty((0, 0, 0, LANES), np.float32))
    downtime = memory.reshape(blocks, *line.failures.shape, LANES)
    at_least = np.empty(int(24 * math.sqrt(line.failures.max())) + 32)
    _fill(downtime, line, at_least, np.arange(LANES), stream(rng))
    return downtime


@kernel
def _fill(downtime: Scenarios, line: Line, at_least: Floats, lanes: Ints, state: Stream) -> None:
    """Stratified: a block gets its due share of each failure count, in random scenarios.

    Only the scenarios with a failure cost anything. The share is rounded by an offset that is
    uniform, so that there is no bias, and spread evenly over the blocks, so that failures too
    rare for one block still occur in the right number of them.
    """
    blocks, jobs, machines, _ = downtime.shape
    np.random.seed(below(state, 2**31))
    for job in range(jobs):
        for k in range(machines):
            repair, variance = line.repair[k], line.variation[k] ** 2
            fewest = _tail_chances(line.failures[job, k], at_least)
            offset = uniform(state)
            for block in range(blocks):
                store(downtime, (block, job, k), 0.0)
                offset += GOLDEN_RATIO
                offset -= int(offset)
                hits, extra = int(LANES * at_least[0] + offset), 0
                for taken in range(min(hits, LANES)):
                    while LANES * at_least[extra + 1] + offset >= hits - taken:
                        extra += 1
                    pick = taken + below(state, LANES - taken)
                    lane = lanes[pick]
                    lanes[pick], lanes[taken] = lanes[taken], lane
                    repairs = float(fewest + extra)
                    if variance > 1e-12:
                        repairs = np.random.gamma(repairs / variance, variance)
                    downtime[block, job, k, lane] = repairs * repair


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
    while tail > 1e-9 and i < len(at_least) - 1:
        at_least[i] = min(tail, 1 - 1e-12)
        tail -= exactly
        i += 1
        exactly *= expected / (fewest + i)
    at_least[i] = 0.0
    return fewest
