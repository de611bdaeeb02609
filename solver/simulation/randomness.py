"""Random numbers inside kernels: SplitMix64 (Steele, Lea and Flood 2014), a cycle or two each."""

import numpy as np
from numpy.typing import NDArray

from solver.simulation.jit import inlined

Stream = NDArray[np.uint64]


def stream(rng: np.random.Generator) -> Stream:
    """Return the state of a new random stream for kernels."""
    return rng.integers(0, 2**64, 1, dtype=np.uint64)


@inlined
def _bits(state: Stream) -> np.uint64:
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = state[0]
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.uint64(mixed ^ (mixed >> np.uint64(31)))


@inlined
def uniform(state: Stream) -> float:
    """Return a number in [0, 1)."""
    return float(np.int64(_bits(state) >> np.uint64(11))) * 2.0**-53


@inlined
def below(state: Stream, limit: int) -> int:
    """Return a whole number in [0, limit)."""
    return int(np.int64(((_bits(state) >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32)))
