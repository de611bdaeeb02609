"""Decode a job order into a sequencing, millions of times a second.

This is the dispatcher restated as a kernel, for annealing: each step goes to the machine that
finishes it first.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.simulation.clocks import to_own_time, to_shop_time
from solver.simulation.jit import inlined, kernel

JOB_BY_JOB, FIRST_COME = range(2)


class Decoder(NamedTuple):
    """A decoder is a mode of handing out steps, with its working memory."""

    mode: int
    times: Floats  # per option
    free: Floats  # per machine, in its own time
    set_for: Ints
    begun: Floats  # per job, the finish of its steps in the shop's head
    ready: Floats  # a heap of the jobs that are under way: when, and with which step
    waiting: Ints


def make_decoder(data: ProblemData, times: Floats, mode: int) -> Decoder:
    """Return a decoder that expects these times for the options."""
    jobs, machines = len(data.due), len(data.repair)
    set_for, waiting = np.zeros(machines, np.int64), np.zeros(jobs, np.int64)
    begun, ready = np.zeros((2, jobs))
    return Decoder(mode, times, np.zeros(machines), set_for, begun, ready, waiting)


@kernel
def decode(data: ProblemData, decoder: Decoder, plan: Sequencing) -> None:
    """Fill in the plan's options and steps from its order.

    A job enters when it is next in the order and none under way is ready before it could start.
    """
    for k in range(len(decoder.free)):
        decoder.free[k] = data.available[k]
        decoder.set_for[k] = data.first_family[k]
    _begin_with_head(data, decoder, plan)
    entered = under_way = 0
    for place in range(len(data.head.steps), len(plan.steps)):
        step = -1
        while entered < len(plan.order) and step < 0:
            job = plan.order[entered]
            if data.head.next_step[job] == data.first_step[job + 1]:
                entered += 1
            else:
                step = data.head.next_step[job]
        ready = 0.0 if step < 0 else decoder.begun[data.job[step]] + data.wait[step]
        if under_way and (
            step < 0
            or decoder.mode == JOB_BY_JOB
            or decoder.ready[0] < max(ready, _first_free(data, decoder, step))
        ):
            step, ready, under_way = decoder.waiting[0], decoder.ready[0], under_way - 1
            _sink(decoder, under_way)
        else:
            entered += 1
        plan.steps[place] = step
        options = data.first_option[step], data.first_option[step + 1]
        plan.option[step], finish = _assign(data, decoder, step, options, ready)
        if step + 1 < data.first_step[data.job[step] + 1]:
            _push(decoder, under_way, finish + data.wait[step + 1], step + 1)
            under_way += 1


@inlined
def _begin_with_head(data: ProblemData, decoder: Decoder, plan: Sequencing) -> None:
    for step in data.head.steps:
        decoder.begun[data.job[step]] = 0.0
    for place, step in enumerate(data.head.steps):
        job, option = data.job[step], data.head.options[place]
        ready, plan.steps[place] = decoder.begun[job] + data.wait[step], step
        taken = _assign(data, decoder, step, (option, option + 1), ready)
        plan.option[step], decoder.begun[job] = taken


@inlined
def _first_free(data: ProblemData, decoder: Decoder, step: int) -> float:
    free = np.inf
    for option in range(data.first_option[step], data.first_option[step + 1]):
        k = np.uint32(data.machine[np.uint32(option)])
        free = min(free, to_shop_time(data.clocks, k, decoder.free[k], 0.0)[0])
    return free


@inlined
def _assign(
    data: ProblemData, decoder: Decoder, step: int, options: tuple[int, int], ready: float
) -> tuple[int, float]:
    family, best, soonest, own = data.family[data.job[step]], 0, np.inf, 0.0
    for option in range(options[0], options[1]):
        k = np.uint32(data.machine[np.uint32(option)])
        free = decoder.free[k]
        if data.changeovers.shape[1] > 1:
            free += data.changeovers[data.table[k], decoder.set_for[k], family]
        start = max(to_own_time(data.clocks, k, ready, 0.0)[0], free)
        done = start + decoder.times[np.uint32(option)]
        finish, _ = to_shop_time(data.clocks, k, done, 0.0)
        best, own = (option, done) if finish < soonest else (best, own)
        soonest = min(soonest, finish)
    if not data.is_unlimited[data.machine[best]]:
        decoder.free[data.machine[best]], decoder.set_for[data.machine[best]] = own, family
    return best, soonest


@inlined
def _push(heap: Decoder, at: int, ready: float, step: int) -> None:
    while at > 0 and heap.ready[(at - 1) // 2] > ready:
        parent = (at - 1) // 2
        heap.ready[at], heap.waiting[at], at = heap.ready[parent], heap.waiting[parent], parent
    heap.ready[at], heap.waiting[at] = ready, step


@inlined
def _sink(heap: Decoder, size: int) -> None:
    """Replace the first entry by the one at `size`."""
    at, ready, step = 0, heap.ready[size], heap.waiting[size]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and heap.ready[child + 1] < heap.ready[child]
        if heap.ready[child] >= ready:
            break
        heap.ready[at], heap.waiting[at], at = heap.ready[child], heap.waiting[child], child
    heap.ready[at], heap.waiting[at] = ready, step
