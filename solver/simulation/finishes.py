"""The operations of one sequencing, and what each must wait for."""

from typing import Any

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import Clocks, ProblemData
from solver.network.network import Network
from solver.network.sequencing import Sequencing
from solver.simulation.clocks import to_own_time, to_shop_time
from solver.simulation.jit import inlined, kernel


def make_network(data: ProblemData, sequencing: Sequencing) -> Network:
    size = len(sequencing.steps)
    job, machine, job_before, machine_before = np.empty((4, size), np.uint32)
    job_lag, machine_lag, wait = np.empty((3, size))
    network = Network(
        *(sequencing.steps.astype(np.uint32), job, machine, job_before, machine_before),
        job_lag=job_lag,
        machine_lag=machine_lag,
        job_last=np.full(len(data.due), size, np.uint32),
        machine_last=np.full(len(data.repair), size, np.uint32),
        option=sequencing.option,
        wait=wait,
        clocks=data.clocks,
    )
    _link(data, data.first_family.copy(), network)
    return network


@kernel
def _link(data: ProblemData, family: Ints, network: Network) -> None:
    start = len(network.job)
    for i, step in enumerate(network.step):
        job, option = data.job[step], network.option[step]
        k, time = data.machine[option], data.times[option]
        by_job, by_machine = network.job_last[job], network.machine_last[k]
        network.job[i], network.machine[i] = job, k
        network.job_before[i], network.machine_before[i] = by_job, by_machine
        network.job_lag[i], network.wait[i] = time + data.lag[step], data.lag[step]
        network.machine_lag[i] = time + (data.available[k] if by_machine == start else 0.0)
        network.machine_lag[i] += data.changeovers[data.table[k], family[k], data.family[job]]
        family[k] = data.family[job]
        network.job_last[job] = network.machine_last[k] = i


@inlined
def after_job(
    clocks: Clocks | None, network: Network, i: int, planned: float, late: Any
) -> tuple[float, Any]:
    """When operation `i` could finish, given when the one before it in its job does."""
    if clocks is None:
        return planned + network.job_lag[i], late
    if network.job_before[i] < len(network.job):
        planned, late = to_shop_time(clocks, network.machine[network.job_before[i]], planned, late)
    planned, late = to_own_time(clocks, network.machine[i], planned + network.wait[i], late)
    return planned + (network.job_lag[i] - network.wait[i]), late


@inlined
def earliest_finish(network: Network, finishes: Floats, i: int) -> float:
    """When operation `i` finishes without a buffer."""
    by_job, _ = after_job(network.clocks, network, i, finishes[network.job_before[i]], 0.0)
    by_machine = finishes[network.machine_before[i]] + network.machine_lag[i]
    return float(max(by_job, by_machine))


@inlined
def planned_makespan(network: Network, finishes: Floats) -> float:
    latest = 0.0
    for k, i in enumerate(network.machine_last):
        latest = max(latest, to_shop_time(network.clocks, k, finishes[i], 0.0)[0])
    return latest


def in_shop_time(network: Network, finishes: Floats) -> Floats:
    return finishes if network.clocks is None else _in_shop_time(network, finishes)


@kernel
def _in_shop_time(network: Network, finishes: Floats) -> Floats:
    converted = np.zeros(len(finishes))
    for i, k in enumerate(network.machine):
        converted[i], _ = to_shop_time(network.clocks, k, finishes[i], 0.0)
    return converted


@kernel
def planned_finishes(network: Network, buffers: Floats) -> Floats:
    finishes = np.zeros(len(network.job) + 1)
    for i in range(len(network.job)):
        buffer = buffers[network.step[i]]
        finishes[i] = earliest_finish(network, finishes, i) + buffer
    return finishes


@kernel
def buffers_for(network: Network, wanted: Floats) -> Floats:
    """The buffers that give these finishes, or the first feasible ones after."""
    buffers = np.zeros(len(network.option))
    finishes = np.zeros(len(wanted))
    for i in range(len(network.job)):
        earliest = earliest_finish(network, finishes, i)
        finishes[i] = max(wanted[i], earliest)
        buffers[network.step[i]] = finishes[i] - earliest
    return buffers
