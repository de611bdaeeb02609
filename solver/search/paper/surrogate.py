"""The surrogate measure (paper 2.2): what each breakdown would do if it were the only one.

Lanes hold different sets of buffers here, so a population is scored 64 at a time.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.network import Network, make_network
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import Scenarios, load, maximum, scratch, spread, store

MAKESPAN, DELAY = range(2)


class Surrogate(NamedTuple):
    """A surrogate is one job order, with working memory for scoring its buffers."""

    network: Network
    grid: Ints  # [position, machine], the operation there or -1
    position: Ints  # per operation, like the next two
    chance: Floats  # of at least one breakdown
    repair: Floats
    buffers: Scenarios  # the input
    scores: Scenarios  # the output: rows MAKESPAN and DELAY
    finishes: Scenarios
    job_room: Scenarios
    machine_room: Scenarios
    late: Scenarios  # per machine


def make_surrogate(data: ProblemData, order: Ints, like: Scenarios) -> Surrogate:
    """Return the surrogate of an order, which may leave jobs out.

    `like` decides between 64 lanes and one exact lane.
    """
    network = make_network(data, data.in_order(order))
    size, machines = len(network.job), len(data.repair)
    position = np.repeat(np.arange(len(order)), np.diff(data.first_step)[order])
    grid = np.full((len(order), machines), -1, np.int64)
    grid[position, network.machine] = np.arange(size)
    return Surrogate(
        network,
        grid,
        position,
        -np.expm1(-data.failures[network.step]),
        data.repair[network.machine] * (data.failures[network.step] > 0),
        *(scratch(rows, like) for rows in (size, 2, size + 1, size, size, machines)),
    )


@kernel
def score_lanes(surrogate: Surrogate) -> None:
    """Write the planned makespan and the surrogate delay of each lane's buffers to `scores`."""
    network, finishes = surrogate.network, surrogate.finishes
    size = len(network.job)
    makespan = delay = spread(0.0, finishes)
    store(finishes, size, 0.0)
    for i in range(size):
        by_job = load(finishes, network.job_before[i]) + network.job_lag[i]
        by_machine = load(finishes, network.machine_before[i]) + network.machine_lag[i]
        finish = maximum(by_job, by_machine) + load(surrogate.buffers, i)
        store(finishes, i, finish)
        store(surrogate.job_room, i, finish - by_job)
        store(surrogate.machine_room, i, finish - by_machine)
        makespan = maximum(makespan, finish)
    for i in range(size):
        if surrogate.chance[i] > 0:
            delay = delay + _delay_caused(surrogate, i) * surrogate.chance[i]
    store(surrogate.scores, MAKESPAN, makespan)
    store(surrogate.scores, DELAY, delay)


@inlined
def _delay_caused(surrogate: Surrogate, broken: int) -> Scenarios:
    """Push one repair forward until slack has absorbed it. Machines low to high are still late."""
    positions, machines = surrogate.grid.shape
    total: Scenarios = spread(0.0, surrogate.late)
    zero = total
    low = high = surrogate.network.machine[broken]
    for position in range(surrogate.position[broken], positions):
        job_late, job_is_late = zero, False
        first, last, k = machines, -1, low
        while k < machines and (k <= high or job_is_late):
            i = surrogate.grid[position, k]
            late = load(surrogate.late, k) if k <= high else zero
            if i == broken:
                late = maximum(surrogate.repair[i] - load(surrogate.buffers, i), zero)
            elif i >= 0:
                by_job = job_late - load(surrogate.job_room, i)
                late = maximum(maximum(by_job, late - load(surrogate.machine_room, i)), zero)
            store(surrogate.late, k, late)
            is_late = bool(late > zero)
            if i >= 0:
                job_late, job_is_late, total = late, is_late, total + late
            if is_late:
                first, last = min(first, k), k
            k += 1
        if last < 0:
            break
        low, high = first, last
    return total
