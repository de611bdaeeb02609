"""Run a plan through scenarios.

Kernels follow each operation's lateness against its planned finish, not its clock time. That
keeps float32 accurate on any horizon, and an operation on plan is late by exactly 0.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.network import Network
from solver.simulation.clocks import ON_PLAN, to_shop_time
from solver.simulation.finishes import after_job, in_shop_time, planned_makespan
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, count, load, maximum, scratch, spread, store


class Runs(NamedTuple):
    overrun: Scenarios  # [run], the actual makespan less the planned one
    delay: Scenarios  # [run]
    job_late: Scenarios  # [job, run], in shop time against the job's planned finish
    late_count: Ints  # per operation


@inlined
def handed_on(
    network: Network, finishes: Floats, i: int, job_late: Scenarios, machine_late: Scenarios
) -> tuple[Scenarios, Scenarios]:
    """What its room leaves operation `i` of its job's lateness, and of its machine's."""
    by_job, late = after_job(network.clocks, network, i, finishes[network.job_before[i]], job_late)
    by_machine = finishes[network.machine_before[i]] + network.machine_lag[i]
    return late - (finishes[i] - by_job), machine_late - (finishes[i] - by_machine)


@inlined
def job_lateness(network: Network, i: int, latest: Scenarios, parked: Scenarios) -> Scenarios:
    """How late operation `i`'s job is, given the lateness of the operation listed before it.

    That stays in the processor's registers for as long as the job does, as it does on a line.
    """
    if i > 0 and network.job_before[i] == i - 1:
        return latest
    if i > 0 and network.job_last[network.job[i - 1]] != i - 1:
        store(parked, network.job[i - 1], latest)
    late: Scenarios = spread(0.0, parked)
    if network.job_before[i] != len(network.job):
        late = load(parked, network.job[i])
    return late


def simulate(network: Network, finishes: Floats, downtime: Scenarios) -> Runs:
    overrun, delay, job_late, late_count = _simulate(network, finishes, downtime)
    return Runs(overrun.ravel(), delay.ravel(), job_late.reshape(len(job_late), -1), late_count)


def job_finishes(data: ProblemData, network: Network, finishes: Floats) -> Floats:
    return np.maximum(in_shop_time(network, finishes)[network.job_last], data.release)


def tardiness(data: ProblemData, planned: Floats, job_late: Scenarios) -> Floats:
    """The priority-weighted tardiness in each run, given the jobs' planned finishes."""
    return _tardiness(job_late, planned - data.due, data.priority)


def sample_objective(
    data: ProblemData, network: Network, finishes: Floats, downtime: Scenarios, weight: float
) -> float:
    runs = simulate(network, finishes, downtime)
    late = tardiness(data, job_finishes(data, network, finishes), runs.job_late)
    makespan = in_shop_time(network, finishes).max() + runs.overrun.mean(dtype=float)
    return float(weight * (makespan + late.mean()) + (1 - weight) * runs.delay.mean(dtype=float))


@kernel
def _tardiness(job_late: Scenarios, planned_late: Floats, priority: Floats) -> Floats:
    total = np.zeros(job_late.shape[1])
    for job in range(len(job_late)):
        if planned_late[job] > -np.inf:  # it has a due date
            for run in range(len(total)):
                total[run] += priority[job] * max(0.0, job_late[job, run] + planned_late[job])
    return total


@kernel
def _simulate(
    network: Network, finishes: Floats, downtime: Scenarios
) -> tuple[Scenarios, Scenarios, Scenarios, Ints]:
    blocks, jobs, machines = len(downtime), len(network.job_last), len(network.machine_last)
    size, clocks = len(network.job), network.clocks
    overruns, delays = scratch(blocks, downtime), scratch(blocks, downtime)
    job_late = np.zeros((jobs, blocks, LANES), np.float32)
    late_count = np.zeros(size, np.int64)
    machine_late, parked = scratch(machines, downtime), scratch(jobs, downtime)
    makespan = planned_makespan(network, finishes)
    zero = spread(0.0, downtime)
    for block in range(blocks):
        for k in range(machines):
            store(machine_late, k, zero)
        late = delay = zero
        for i in range(size):
            job, k = network.job[i], network.machine[i]
            late = job_lateness(network, i, late, parked)
            by_job, by_machine = handed_on(network, finishes, i, late, load(machine_late, k))
            arrives = maximum(by_job, by_machine)
            late = maximum(arrives + load(downtime, (block, network.step[i])), zero)
            store(machine_late, k, late)
            delay = delay + late
            late_count[i] += count(late > ON_PLAN)
            if network.job_last[job] == i:
                store(job_late, (job, block), to_shop_time(clocks, k, finishes[i], late)[1])
        overrun = zero
        for k in range(machines):
            last = finishes[network.machine_last[k]]
            last, late = to_shop_time(clocks, k, last, load(machine_late, k))
            overrun = maximum(overrun, late - (makespan - last))
        store(overruns, block, overrun)
        store(delays, block, delay)
    return overruns, delays, job_late, late_count
