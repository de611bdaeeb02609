"""Planned finishes from buffers, and buffers from planned finishes."""

from typing import Any

import numpy as np

from solver.model.arrays import Floats
from solver.network.data import Clocks
from solver.network.network import Arcs, Network
from solver.simulation.clocks import to_own_time, to_shop_time
from solver.simulation.jit import inlined, kernel


@inlined
def after_job(
    clocks: Clocks | None, network: Network, i: int, planned: float, late: Any
) -> tuple[float, Any]:
    """Return when operation `i` could finish, given when the one before it in its job does."""
    if clocks is None:
        return planned + network.job_lag[i], late
    return after_arc(clocks, network, i, network.job_before[i], network.job_wait[i], planned, late)


@inlined
def after_arc(
    clocks: Clocks | None,
    network: Network,
    i: int,
    before: Any,
    wait: float,
    planned: float,
    late: Any,
) -> tuple[float, Any]:
    """Return when operation `i` could finish, if it starts `wait` after `before` has finished."""
    if before < len(network.job):
        planned, late = to_shop_time(clocks, network.queue[before], planned, late)
    planned, late = to_own_time(clocks, network.queue[i], planned + wait, late)
    return planned + network.processing[i], late


@inlined
def earliest_finish(network: Network, finishes: Floats, i: int) -> float:
    """Return when operation `i` finishes without a buffer."""
    by_job, _ = after_job(network.clocks, network, i, finishes[network.job_before[i]], 0.0)
    by_machine = finishes[network.machine_before[i]] + network.machine_lag[i]
    return _after_arcs(network.arcs, network, finishes, i, float(max(by_job, by_machine)))


@inlined
def _after_arcs(
    arcs: Arcs | None, network: Network, finishes: Floats, i: int, finish: float
) -> float:
    if arcs is None:
        return finish
    for arc in range(arcs.first[i], arcs.first[i + 1]):
        before, wait = arcs.before[arc], arcs.wait[arc]
        by_arc, _ = after_arc(network.clocks, network, i, before, wait, finishes[before], 0.0)
        finish = max(finish, by_arc)
    return finish


@inlined
def planned_makespan(network: Network, finishes: Floats) -> float:
    """Return the latest planned finish, in shop time."""
    latest = 0.0
    for k, i in enumerate(network.queue_last):
        latest = max(latest, to_shop_time(network.clocks, k, finishes[i], 0.0)[0])
    return latest


def in_shop_time(network: Network, finishes: Floats) -> Floats:
    """Return the finishes, which are in their machines' own time, in shop time."""
    return finishes if network.clocks is None else _in_shop_time(network, finishes)


@kernel
def _in_shop_time(network: Network, finishes: Floats) -> Floats:
    converted = np.zeros(len(finishes))
    for i, k in enumerate(network.queue):
        converted[i], _ = to_shop_time(network.clocks, k, finishes[i], 0.0)
    return converted


@kernel
def planned_finishes(network: Network, buffers: Floats) -> Floats:
    """Return the earliest finishes that leave these buffers."""
    finishes = np.zeros(len(network.job) + 1)
    for i in range(len(network.job)):
        buffer = buffers[network.step[i]]
        finishes[i] = earliest_finish(network, finishes, i) + buffer
    return finishes


@kernel
def buffers_for(network: Network, wanted: Floats) -> Floats:
    """Return the buffers that give these finishes, or the first feasible ones after."""
    buffers = np.zeros(len(network.option))
    finishes = np.zeros(len(wanted))
    for i in range(len(network.job)):
        earliest = earliest_finish(network, finishes, i)
        finishes[i] = max(wanted[i], earliest)
        buffers[network.step[i]] = finishes[i] - earliest
    return buffers


def feasible(network: Network, wanted: Floats) -> Floats:
    """Return these finishes, with each moved on as far as the arcs demand."""
    return planned_finishes(network, buffers_for(network, wanted))
