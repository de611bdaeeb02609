"""Look up in a kernel whether a machine may do a step."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Ints
from solver.network.data import ProblemData
from solver.simulation.jit import inlined
from solver.simulation.randomness import Stream, below

Index = int | np.uint32  # unsigned where it counts, so that numba skips its sign test


class Alternatives(NamedTuple):
    """Alternatives tell which option puts a step on a machine.

    Steps that may use the same machines share a row, which keeps the table small.
    """

    first_option: Ints
    row: Ints  # per step
    offset: NDArray[np.int16]  # [row, machine], from the step's first option; -1: it cannot


def make_alternatives(data: ProblemData) -> Alternatives:
    """Return the table of alternatives for all steps."""
    rows: dict[bytes, int] = {}
    row = [
        rows.setdefault(machines.tobytes(), len(rows))
        for machines in np.split(data.machine, data.first_option[1:-1])
    ]
    offset = np.full((len(rows), len(data.repair)), -1, np.int16)
    for packed, index in rows.items():
        machines = np.frombuffer(packed, np.int64)
        offset[index, machines] = np.arange(len(machines))
    return Alternatives(data.first_option, np.array(row, np.int64), offset)


@inlined
def option_on(alternatives: Alternatives, step: Index, machine: Index) -> int:
    """Return the option that puts a step on a machine, or -1 if that cannot do it."""
    offset = alternatives.offset[alternatives.row[np.uint32(step)], np.uint32(machine)]
    return -1 if offset < 0 else alternatives.first_option[np.uint32(step)] + offset


@inlined
def any_option(alternatives: Alternatives, step: int, random: Stream) -> int:
    """Return one of a step's options at random."""
    first = alternatives.first_option[step]
    return first + below(random, alternatives.first_option[step + 1] - first)
