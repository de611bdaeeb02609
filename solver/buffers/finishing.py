"""Make optimal finishes fit for the shop floor: round them, and trim idle buffer."""

from collections.abc import Callable

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.network import Network
from solver.simulation.finishes import buffers_for, earliest_finish, planned_finishes
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, load, maximum, mean, scratch, spread, store
from solver.simulation.right_shift import arc_counts, handed_on, keep_for_arcs, with_arcs
from solver.simulation.scenarios import draw

BLOCKS = 128
TRIM_COST = 2e-4  # the share of the objective that trimming may cost at the very most
CHUNK = 100  # operations drawn at a time, so that memory stays flat


def rounded_buffers(network: Network, finishes: Floats) -> Floats:
    """Return the buffers that make every finish a whole number of units.

    One threshold for all finishes keeps their order, and so keeps the plan feasible.

    Rounding up could pass a machine's closing time, unless all times are whole.
    """
    clocks, waits = network.clocks, [network.arcs.wait] if network.arcs else []
    times = (
        (clocks.begins, clocks.lost, network.job_lag, network.machine_lag, *waits) if clocks else ()
    )
    threshold = 1e-6 if any((part % 1).any() for part in times) else 0.5
    return buffers_for(network, np.floor(finishes + threshold))


def trimmed_buffers(
    data: ProblemData,
    network: Network,
    buffers: Floats,
    weight: float,
    rng: np.random.Generator,
    stop: Callable[[], bool] = bool,
) -> Floats:
    """Return buffers that plan each finish as early as it can be at almost no cost.

    An earlier planned finish delays no actual one, so its whole cost is its own added lateness.
    """
    if weight == 1 or not buffers.any():
        return buffers
    finishes = planned_finishes(network, buffers)
    size = len(network.job)
    allowance = TRIM_COST * weight * finishes.max() / ((1 - weight) * size)
    # A row of lateness per machine, and per job unless they come one after the other.
    takes_turns = (network.job_before < np.arange(size) - 1).any()
    machines, slots = len(network.queue_last), network.arcs.slots if network.arcs else 0
    job_rows = machines + network.job.astype(np.int64) * takes_turns
    late = scratch((int(job_rows.max()) + 1) * BLOCKS, np.empty((0, 0, LANES), np.float32))
    late[: machines * BLOCKS] = 0
    arc_late = scratch(slots * BLOCKS, late)
    for first in range(0, size, CHUNK):
        options = network.option[network.step[first : first + CHUNK]]
        _trim(
            network,
            finishes,
            first,
            job_rows,
            draw(data.risks(options), BLOCKS, rng),
            allowance,
            (late, arc_late),
        )
        if stop():
            break
    return buffers_for(network, finishes)


@kernel
def _trim(
    network: Network,
    finishes: Floats,
    first: int,
    job_rows: Ints,
    downtime: Scenarios,
    allowance: float,
    memory: tuple[Scenarios, Scenarios],
) -> None:
    (late, arc_late), arcs = memory, network.arcs
    slots = arc_counts(arcs)[1]
    for i in range(first, first + downtime.shape[1]):
        k, of_job = network.queue[i], job_rows[i] * BLOCKS
        for block in range(BLOCKS):
            by_job = load(late, of_job + block)
            if network.job_before[i] == len(network.job):
                by_job = spread(0.0, late)
            by_machine = load(late, k * BLOCKS + block)
            by_job, by_machine = handed_on(network, finishes, i, by_job, by_machine)
            arrives = maximum(by_job, by_machine)
            arrives = with_arcs(arcs, network, finishes, i, arrives, arc_late, block * slots)
            store(late, of_job + block, arrives + load(downtime, (block, i - first)))
        buffer = finishes[i] - earliest_finish(network, finishes, i)
        limit = _mean_lateness(late, of_job, 0.0) + allowance
        cut, too_much = 0.0, np.ceil(buffer) + 1
        probe = 1.0  # most buffers cannot lose even one step
        while cut + 1 < too_much:
            if _mean_lateness(late, of_job, min(probe, buffer)) <= limit:
                cut = probe
            else:
                too_much = probe
            probe = (cut + too_much) // 2
        cut = min(cut, buffer)
        finishes[i] -= cut
        for block in range(BLOCKS):
            lateness = maximum(load(late, of_job + block) + cut, 0.0)
            store(late, of_job + block, lateness)
            store(late, k * BLOCKS + block, lateness)
            keep_for_arcs(arcs, i, lateness, arc_late, block * slots)


@inlined
def _mean_lateness(late: Scenarios, first: int, cut: float) -> float:
    total = spread(0.0, late)
    for row in range(first, first + BLOCKS):
        total = total + maximum(load(late, row) + cut, 0.0)
    return float(mean(total)) / BLOCKS
