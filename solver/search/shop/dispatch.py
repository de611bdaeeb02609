"""Turn a job order into a sequencing: each step goes to the machine that finishes it first."""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.simulation.clocks import to_own_time, to_shop_time
from solver.simulation.jit import inlined, kernel

JOB_BY_JOB, FIRST_COME, BACKWARDS = range(3)  # the last: first come, from the plan's end


class Dispatcher(NamedTuple):
    mode: int
    times: Floats  # per option
    free: Floats  # per machine, in its own time
    set_for: Ints
    begun: Floats  # per job, the finish of its steps in the shop's head
    ready: Floats  # a heap of the jobs that are under way: when, and with which step
    waiting: Ints


def make_dispatcher(data: ProblemData, times: Floats, mode: int) -> Dispatcher:
    jobs, machines = len(data.due), len(data.repair)
    set_for, waiting = np.zeros(machines, np.int64), np.zeros(jobs, np.int64)
    begun, ready = np.zeros((2, jobs))
    return Dispatcher(mode, times, np.zeros(machines), set_for, begun, ready, waiting)


@kernel
def dispatch(data: ProblemData, dispatcher: Dispatcher, plan: Sequencing) -> None:
    """Fill in the plan's options and steps from its order.

    A job enters when it is next in the order and none under way is ready before it could start.
    """
    backwards, size = dispatcher.mode == BACKWARDS, len(plan.steps)
    for k in range(len(dispatcher.free)):
        dispatcher.free[k] = 0.0 if backwards else data.available[k]
        dispatcher.set_for[k] = 0 if backwards else data.first_family[k]
    _begin_with_head(data, dispatcher, plan)
    entered = under_way = 0
    for place in range(len(data.head.steps), size):
        step = -1
        while entered < len(plan.order) and step < 0:
            job = plan.order[-1 - entered if backwards else entered]
            if data.head.next_step[job] == data.first_step[job + 1]:
                entered += 1
            else:
                step = data.first_step[job + 1] - 1 if backwards else data.head.next_step[job]
        ready = 0.0 if backwards or step < 0 else dispatcher.begun[data.job[step]] + data.lag[step]
        if under_way and (
            step < 0
            or dispatcher.mode == JOB_BY_JOB
            or dispatcher.ready[0] < max(ready, _first_free(data, dispatcher, step))
        ):
            step, ready, under_way = dispatcher.waiting[0], dispatcher.ready[0], under_way - 1
            _sink(dispatcher, under_way)
        else:
            entered += 1
        plan.steps[size - 1 - place if backwards else place] = step
        options = data.first_option[step], data.first_option[step + 1]
        plan.option[step], finish = _assign(data, dispatcher, step, options, ready)
        following, job = step - 1 if backwards else step + 1, data.job[step]
        if data.first_step[job] <= following < data.first_step[job + 1]:
            _push(dispatcher, under_way, finish + data.lag[max(step, following)], following)
            under_way += 1


@inlined
def _begin_with_head(data: ProblemData, dispatcher: Dispatcher, plan: Sequencing) -> None:
    for step in data.head.steps:
        dispatcher.begun[data.job[step]] = 0.0
    for place, step in enumerate(data.head.steps):
        job, option = data.job[step], data.head.options[place]
        ready, plan.steps[place] = dispatcher.begun[job] + data.lag[step], step
        taken = _assign(data, dispatcher, step, (option, option + 1), ready)
        plan.option[step], dispatcher.begun[job] = taken


@inlined
def _first_free(data: ProblemData, dispatcher: Dispatcher, step: int) -> float:
    free = np.inf
    for option in range(data.first_option[step], data.first_option[step + 1]):
        k = np.uint32(data.machine[np.uint32(option)])
        free = min(free, to_shop_time(data.clocks, k, dispatcher.free[k], 0.0)[0])
    return free


@inlined
def _assign(
    data: ProblemData, dispatcher: Dispatcher, step: int, options: tuple[int, int], ready: float
) -> tuple[int, float]:
    family, best, soonest, own = data.family[data.job[step]], 0, np.inf, 0.0
    for option in range(options[0], options[1]):
        k = np.uint32(data.machine[np.uint32(option)])
        free = dispatcher.free[k]
        if data.changeovers.shape[1] > 1:
            before, after = dispatcher.set_for[k], family
            if dispatcher.mode == BACKWARDS:
                before, after = after, before
            free += data.changeovers[data.table[k], before, after]
        start = max(to_own_time(data.clocks, k, ready, 0.0)[0], free)
        done = start + dispatcher.times[np.uint32(option)]
        finish, _ = to_shop_time(data.clocks, k, done, 0.0)
        best, own = (option, done) if finish < soonest else (best, own)
        soonest = min(soonest, finish)
    dispatcher.free[data.machine[best]], dispatcher.set_for[data.machine[best]] = own, family
    return best, soonest


@inlined
def _push(heap: Dispatcher, at: int, ready: float, step: int) -> None:
    while at > 0 and heap.ready[(at - 1) // 2] > ready:
        parent = (at - 1) // 2
        heap.ready[at], heap.waiting[at], at = heap.ready[parent], heap.waiting[parent], parent
    heap.ready[at], heap.waiting[at] = ready, step


@inlined
def _sink(heap: Dispatcher, size: int) -> None:
    """Replace the first entry by the one at `size`."""
    at, ready, step = 0, heap.ready[size], heap.waiting[size]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and heap.ready[child + 1] < heap.ready[child]
        if heap.ready[child] >= ready:
            break
        heap.ready[at], heap.waiting[at], at = heap.ready[child], heap.waiting[child], child
    heap.ready[at], heap.waiting[at] = ready, step
