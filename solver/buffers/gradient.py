"""The objective's gradient by each planned finish, from one pass forward and one back."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.network.data import Clocks, ProblemData
from solver.network.network import Arcs, Network
from solver.simulation.clocks import to_shop_time
from solver.simulation.finishes import after_job, planned_makespan
from solver.simulation.jit import helper, inlined, kernel
from solver.simulation.lanes import (
    Scenarios,
    load,
    maximum,
    mean,
    minimum,
    only,
    scratch,
    spread,
    store,
)
from solver.simulation.right_shift import (
    arc_counts,
    handed_on,
    handed_on_by_arc,
    job_lateness,
    keep_for_arcs,
)


class Trace(NamedTuple):
    """A trace is what the forward pass leaves for the backward. Masks have a bit per scenario."""

    late: NDArray[np.uint64]
    held_by_job: NDArray[np.uint64]  # rather than by its machine
    held_by_arc: NDArray[np.uint64]  # per further arc: rather than by anything looked at before
    tardy: NDArray[np.uint64]  # per job
    by_machine: Scenarios  # lateness on the way forward, cost on the way back
    by_job: Scenarios
    by_arc: Scenarios  # per slot
    slopes: Scenarios  # with hours per machine


@helper
def make_trace(network: Network, downtime: Scenarios) -> Trace:
    """Return the memory for a network's trace."""
    size, (arcs, slots) = len(network.job), arc_counts(network.arcs)
    return Trace(
        np.empty(size, np.uint64),
        np.empty(size, np.uint64),
        np.empty(arcs, np.uint64),
        np.empty(len(network.job_last), np.uint64),
        scratch(len(network.queue_last), downtime),
        scratch(len(network.job_last), downtime),
        scratch(slots, downtime),
        scratch(slope_rows(network.clocks, network), downtime),
    )


@inlined
def run_forward(
    data: ProblemData,
    network: Network,
    finishes: Floats,
    downtime: Scenarios,
    blocks: Ints,
    smoothing: float,
    trace: Trace,
) -> None:
    """Run right shift in 64 scenarios, with each job's failures from its entry in `blocks`."""
    size, clocks = len(network.job), network.clocks
    late = zero = spread(0.0, downtime)
    for k in range(len(network.queue_last)):
        store(trace.by_machine, k, zero)
    for i in range(size):
        job, k = network.job[i], network.queue[i]
        before = job_lateness(network, i, late, trace.by_job)
        by_job, by_machine = handed_on(network, finishes, i, before, load(trace.by_machine, k))
        lost = load(downtime, (blocks[job], network.step[i]))
        arrives = _forward_arcs(
            network.arcs, network, finishes, i, maximum(by_job, by_machine), trace
        )
        late = maximum(arrives + lost, zero)
        store(trace.by_machine, k, late)
        keep_for_arcs(network.arcs, i, late, trace.by_arc, 0)
        trace.late[i], trace.held_by_job[i] = late > zero, by_job > by_machine
        note_slopes(
            clocks, network, finishes, i, (before, by_machine, lost, late), smoothing, trace.slopes
        )
        if network.job_last[job] == i:
            planned, shop_late = to_shop_time(clocks, k, finishes[i], late)
            trace.tardy[job] = shop_late > data.due[job] - planned


@inlined
def run_backward(
    data: ProblemData,
    network: Network,
    finishes: Floats,
    weight: float,
    trace: Trace,
    gradient: Floats,
) -> None:
    """Pass each operation's cost per unit of time back to the planned finish that causes it.

    A late operation hands its cost to whatever held it up. One that is on plan keeps it.
    """
    costs, clocks = trace.by_machine, network.clocks
    _charge_makespan(network, finishes, weight, trace)
    from_job = spread(0.0, costs)
    for slot in range(len(trace.by_arc)):
        store(trace.by_arc, slot, 0.0)
    for i in range(len(network.job) - 1, -1, -1):
        job, k = network.job[i], network.queue[i]
        if network.job_last[job] == i:
            from_job = only(trace.tardy[job], weight * data.priority[job])
            from_job = before_shop_time(clocks, trace.slopes, i, from_job)
        elif network.job[i + 1] != job:
            from_job = load(trace.by_job, job)
        cost = _with_cost_of_arcs(network.arcs, i, from_job + load(costs, k) + (1 - weight), trace)
        passed = only(trace.late[i], cost)
        left = _backward_arcs(network.arcs, i, passed, trace)
        from_job = only(trace.held_by_job[i], left)
        store(costs, k, left - from_job)
        from_job = before_start(clocks, trace.slopes, i, from_job, cost)
        if network.job_before[i] < i - 1:
            store(trace.by_job, job, from_job)
        gradient[i] = mean(cost - passed) - (1 - weight)


@inlined
def _forward_arcs(
    arcs: Arcs | None, network: Network, finishes: Floats, i: int, arrives: Scenarios, trace: Trace
) -> Scenarios:
    if arcs is None:
        return arrives
    for arc in range(arcs.first[i], arcs.first[i + 1]):
        late = load(trace.by_arc, arcs.slot[arcs.before[arc]])
        late = handed_on_by_arc(arcs, network, finishes, i, arc, late)
        trace.held_by_arc[arc], arrives = late > arrives, maximum(arrives, late)
    return arrives


@inlined
def _with_cost_of_arcs(arcs: Arcs | None, i: int, cost: Scenarios, trace: Trace) -> Scenarios:
    if arcs is None:
        return cost
    if arcs.slot[i] >= 0:
        cost = cost + load(trace.by_arc, arcs.slot[i])
        store(trace.by_arc, arcs.slot[i], 0.0)
    return cost


@inlined
def _backward_arcs(arcs: Arcs | None, i: int, cost: Scenarios, trace: Trace) -> Scenarios:
    """Hand the further arcs their part of a cost, and return the rest. They feel no jumps."""
    if arcs is None:
        return cost
    for arc in range(arcs.first[i + 1] - 1, arcs.first[i] - 1, -1):
        slot, held = arcs.slot[arcs.before[arc]], only(trace.held_by_arc[arc], cost)
        store(trace.by_arc, slot, load(trace.by_arc, slot) + held)
        cost = cost - held
    return cost


@inlined
def _charge_makespan(network: Network, finishes: Floats, weight: float, trace: Trace) -> None:
    """Replace each machine's lateness by `weight` in the scenarios in which it finishes last."""
    last, planned = network.queue_last, planned_makespan(network, finishes)
    lanes, clocks = trace.by_machine, network.clocks
    latest = spread(-np.inf, lanes)
    for k in range(len(last)):
        finish, late = to_shop_time(clocks, k, finishes[last[k]], load(lanes, k))
        store(lanes, k, late + (finish - planned))
        latest = maximum(latest, load(lanes, k))
    unclaimed = ~np.uint64(0)
    for k in range(len(last) - 1, -1, -1):
        earlier = latest > load(lanes, k)
        cost = only(unclaimed & ~earlier, weight)
        store(lanes, k, before_shop_time(clocks, trace.slopes, last[k], cost))
        unclaimed &= earlier


# With hours per machine, five minutes late at closing time is a night late for the next machine.
# A gradient cannot see such a jump, so a cost that crosses to another clock is multiplied by a
# secant slope over ±`smoothing`.
# An operation's slopes: of its arrival, apart from a jump; of its lateness, by a jump of its
# arrival; and of shop time, at its finish.
STEADY, JUMP, SHOP, SLOPES = range(4)


@inlined
def slope_rows(clocks: Clocks | None, network: Network) -> int:
    """Return how many rows of slopes a network needs: none with one calendar."""
    if clocks is None:
        return 0
    return SLOPES * len(network.job)


@inlined
def note_slopes(
    clocks: Clocks | None,
    network: Network,
    finishes: Floats,
    i: int,
    lanes: tuple[Scenarios, Scenarios, Scenarios, Scenarios],
    smoothing: float,
    slopes: Scenarios,
) -> None:
    """Store how steeply operation `i` follows its job across a change of clocks.

    `lanes` has the job's lateness before, the machine's that is left, the lost time, and the
    result.
    """
    if clocks is None:
        return
    before, by_machine, lost, late = lanes
    k, planned, per_width = network.queue[i], finishes[network.job_before[i]], 0.5 / smoothing
    low, low_late = after_job(clocks, network, i, planned - smoothing, before)
    high, high_late = after_job(clocks, network, i, planned + smoothing, before)
    low_late, high_late = low_late + (low - finishes[i]), high_late + (high - finishes[i])
    store(slopes, SLOPES * i + STEADY, minimum((high_late - low_late) * per_width, 1.0))
    harmless = maximum(by_machine, 0.0 - lost)  # only what a jump adds to this counts
    harm = maximum(high_late, harmless) - maximum(low_late, harmless)
    store(slopes, SLOPES * i + JUMP, maximum(harm * per_width - 1.0, 0.0))
    if i in (network.job_last[network.job[i]], network.queue_last[k]):
        low, low_late = to_shop_time(clocks, k, finishes[i] - smoothing, late)
        high, high_late = to_shop_time(clocks, k, finishes[i] + smoothing, late)
        store(slopes, SLOPES * i + SHOP, (high_late - low_late + (high - low)) * per_width)


@inlined
def before_start(
    clocks: Clocks | None, slopes: Scenarios, i: int, held: Scenarios, cost: Scenarios
) -> Scenarios:
    """Return what the job's previous finish costs. `held` is the part of `cost` that it held up."""
    if clocks is None:
        return held
    return held * load(slopes, SLOPES * i + STEADY) + cost * load(slopes, SLOPES * i + JUMP)


@inlined
def before_shop_time(
    clocks: Clocks | None, slopes: Scenarios, i: int, cost: Scenarios
) -> Scenarios:
    """Return what a job's or a machine's last finish costs in own time, given shop time."""
    if clocks is None:
        return cost
    return cost * load(slopes, SLOPES * i + SHOP) if SLOPES * i < len(slopes) else cost


@kernel
def short_of_jumps(network: Network, wanted: Floats, reach: float) -> Floats:
    """Return the finishes, with each pulled back that is too late for the next by up to `reach`.

    Pushing the next one on instead could carry all that follows into another day.
    """
    finishes, size = wanted.copy(), len(network.job)
    for i in range(size - 1, -1, -1):
        by_job, by_machine = network.job_before[i], network.machine_before[i]
        latest = finishes[i] - network.machine_lag[i]
        if by_machine < size and wanted[by_machine] - reach <= latest < finishes[by_machine]:
            finishes[by_machine] = latest
        low, high = wanted[by_job] - reach, finishes[by_job]
        if (
            by_job < size
            and not _fits(network, finishes, i, high)
            and _fits(network, finishes, i, low)
        ):
            while high - low > 1e-10 * (abs(high) + reach):
                middle = (low + high) / 2
                low, high = (middle, high) if _fits(network, finishes, i, middle) else (low, middle)
            finishes[by_job] = low - 1e-8 * abs(low)
    return finishes


@inlined
def _fits(network: Network, finishes: Floats, i: int, before: float) -> bool:
    return bool(after_job(network.clocks, network, i, before, 0.0)[0] <= finishes[i])
