"""Run a plan through scenarios.

Kernels follow each operation's lateness against its planned finish, not its clock time. That
keeps float32 accurate on any horizon, and an operation on plan is late by exactly 0.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.network import Arcs, Network
from solver.simulation.clocks import ON_PLAN, to_shop_time
from solver.simulation.finishes import after_arc, after_job, planned_makespan
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, count, load, maximum, scratch, spread, store


class Runs(NamedTuple):
    """Runs are what became of one plan in each scenario."""

    overrun: Scenarios  # [run], the actual makespan less the planned one
    delay: Scenarios  # [run]
    job_late: Scenarios  # [job, run], in shop time against the job's planned finish
    late_count: Ints  # per operation


@inlined
def handed_on(
    network: Network, finishes: Floats, i: int, job_late: Scenarios, machine_late: Scenarios
) -> tuple[Scenarios, Scenarios]:
    """Return how much of its job's lateness reaches operation `i`, and of its machine's."""
    by_job, late = after_job(network.clocks, network, i, finishes[network.job_before[i]], job_late)
    by_machine = finishes[network.machine_before[i]] + network.machine_lag[i]
    return late - (finishes[i] - by_job), machine_late - (finishes[i] - by_machine)


@inlined
def handed_on_by_arc(
    arcs: Arcs, network: Network, finishes: Floats, i: int, arc: int, late: Scenarios
) -> Scenarios:
    """Return how much of the lateness at the start of a further arc reaches operation `i`."""
    before = arcs.before[arc]
    finish, late = after_arc(
        network.clocks, network, i, before, arcs.wait[arc], finishes[before], late
    )
    return late - (finishes[i] - finish)


@inlined
def with_arcs(
    arcs: Arcs | None,
    network: Network,
    finishes: Floats,
    i: int,
    arrives: Scenarios,
    slots: Scenarios,
    first: int,
) -> Scenarios:
    """Return the lateness that `arrives` at operation `i`, or what its further arcs bring if more.

    The arcs' slots begin at the row `first` of `slots`.
    """
    if arcs is None:
        return arrives
    for arc in range(arcs.first[i], arcs.first[i + 1]):
        late = load(slots, first + arcs.slot[arcs.before[arc]])
        arrives = maximum(arrives, handed_on_by_arc(arcs, network, finishes, i, arc, late))
    return arrives


@inlined
def keep_for_arcs(arcs: Arcs | None, i: int, late: Scenarios, slots: Scenarios, first: int) -> None:
    """Put operation `i`'s lateness into its slot, if a further arc leaves it."""
    if arcs is None:
        return
    if arcs.slot[i] >= 0:
        store(slots, first + arcs.slot[i], late)


@inlined
def arc_counts(arcs: Arcs | None) -> tuple[int, int]:
    """Return the numbers of further arcs and of their slots."""
    if arcs is None:
        return 0, 0
    return len(arcs.before), arcs.slots


@inlined
def job_lateness(network: Network, i: int, latest: Scenarios, parked: Scenarios) -> Scenarios:
    """Return how late operation `i`'s job is, given the lateness of the operation before `i`.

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
    """Return what right shift makes of a plan in each scenario of `downtime`."""
    overrun, delay, job_late, late_count = _simulate(network, finishes, downtime)
    return Runs(overrun.ravel(), delay.ravel(), job_late.reshape(len(job_late), -1), late_count)


@kernel
def _simulate(
    network: Network, finishes: Floats, downtime: Scenarios
) -> tuple[Scenarios, Scenarios, Scenarios, Ints]:
    blocks, jobs, machines = len(downtime), len(network.job_last), len(network.queue_last)
    size, clocks, arcs = len(network.job), network.clocks, network.arcs
    overruns, delays = scratch(blocks, downtime), scratch(blocks, downtime)
    job_late = np.zeros((jobs, blocks, LANES), np.float32)
    late_count = np.zeros(size, np.int64)
    machine_late, parked = scratch(machines, downtime), scratch(jobs, downtime)
    slots = scratch(arc_counts(arcs)[1], downtime)
    makespan = planned_makespan(network, finishes)
    zero = spread(0.0, downtime)
    for block in range(blocks):
        for k in range(machines):
            store(machine_late, k, zero)
        late = delay = zero
        for i in range(size):
            job, k = network.job[i], network.queue[i]
            late = job_lateness(network, i, late, parked)
            by_job, by_machine = handed_on(network, finishes, i, late, load(machine_late, k))
            arrives = with_arcs(arcs, network, finishes, i, maximum(by_job, by_machine), slots, 0)
            late = maximum(arrives + load(downtime, (block, network.step[i])), zero)
            store(machine_late, k, late)
            keep_for_arcs(arcs, i, late, slots, 0)
            delay = delay + late
            late_count[i] += count(late > ON_PLAN)
            if network.job_last[job] == i:
                store(job_late, (job, block), to_shop_time(clocks, k, finishes[i], late)[1])
        overrun = zero
        for k in range(machines):
            last = finishes[network.queue_last[k]]
            last, late = to_shop_time(clocks, k, last, load(machine_late, k))
            overrun = maximum(overrun, late - (makespan - last))
        store(overruns, block, overrun)
        store(delays, block, delay)
    return overruns, delays, job_late, late_count
