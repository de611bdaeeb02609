"""The operations of one sequencing, and what each must wait for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.network.data import Clocks

Indices = NDArray[np.uint32]  # unsigned, so that numba does not test for negative ones


class Network(NamedTuple):
    """Operations, each after those that it waits for. Every rule but due dates has become a lag.

    Index `len(job)` stands for the plan's start: arrays of finishes end with a 0 for it.
    A finish is in its machine's own time.
    Buffers and downtime are indexed by step, so they carry over to other sequencings.
    """

    step: Indices
    job: Indices
    machine: Indices
    job_before: Indices  # the previous operation of the same job
    machine_before: Indices
    job_lag: Floats  # the least time from that operation's finish to this one's
    machine_lag: Floats
    job_last: Indices  # per job; the plan's start if it has no work
    machine_last: Indices
    option: Ints  # per step
    wait: Floats  # the part of `job_lag` that is shop time: a release or a transfer
    clocks: Clocks | None
