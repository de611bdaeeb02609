"""Turn a job order into a sequencing, by handing out one step after another."""

import heapq
from collections.abc import Callable, Sequence

import numpy as np

from solver.model.arrays import Ints
from solver.model.hours import MachineHours
from solver.model.work import Work
from solver.network.sequencing import (
    Sequencing,
    job_by_job,
)

Turn = Callable[[int, float], tuple[float, ...]]  # from a step and when it is ready; lowest first


def dispatched(
    work: Work,
    order: Ints,
    turn: Turn | None = None,
    wishes: Sequence[int] = (),
    patience: float = np.inf,
) -> Sequencing:
    """Return the sequencing in which each step goes to the machine that can finish it first.

    Without overtaking, steps come job by job in the given order. With it they come by `turn`, by
    default as they become ready, and ties in the given order. A step goes to its machine in
    `wishes`, if that is not -1, unless another would finish it sooner by more than `patience`.
    A machine does its pinned steps first.
    """
    routes = work.routes
    if work.is_one_order:
        return job_by_job(routes.first_step, order)
    machines, option, steps = _Machines(work), np.zeros(len(routes), np.int64), []
    places, job_of = np.argsort(order).tolist(), routes.job.tolist()
    wished = list(wishes) or [-1] * len(routes)

    def entry(step: int, ready: float) -> tuple[tuple[float, ...], int, int, float]:
        key = (turn(step, ready) if turn else (_even(ready),)) if work.overtaking else ()
        return key, places[job_of[step]], step, ready

    firsts = (step for job in order.tolist() for step in routes.steps_of(job)[:1])
    waiting = sorted(entry(step, work.release[job_of[step]]) for step in firsts)
    blocked: list[tuple[tuple[float, ...], int, int, float]] = []
    while waiting or blocked:
        if not waiting:  # the pins wait for a step whose wished machine they block
            waiting, blocked = sorted(blocked), []
            wished[next(step for _, _, step, _ in waiting if machines.is_open(step))] = -1
        _, _, step, ready = first = heapq.heappop(waiting)
        if not (taken := machines.take(step, ready, wished[step], patience)):
            blocked.append(first)
            continue
        option[step], finish = taken
        steps.append(step)
        if step + 1 < len(job_of) and job_of[step + 1] == job_of[step]:
            heapq.heappush(waiting, entry(step + 1, finish + routes.transfer.item(step)))
        while blocked and step in machines.placed:
            heapq.heappush(waiting, blocked.pop())
    return Sequencing(order, option, np.array(steps, np.int64))


class _Machines:
    """The machines as the dispatcher sees them: when each is free, and what it is set up for."""

    def __init__(self, work: Work) -> None:
        self._work, self._free = work, work.own_available.copy()
        self._family = work.first_family.copy()
        self._pinned = {k: list(steps[::-1]) for k, steps in enumerate(work.first) if steps}
        self.placed = {step for steps in work.first for step in steps}

    def is_open(self, step: int) -> bool:
        """Return whether one of the step's machines has no pinned step to do before it."""
        able = self._work.routes.machine[self._work.routes.options_of(step)].tolist()
        return any(self._pinned.get(k, [step])[-1] == step for k in able)

    def take(self, step: int, ready: float, wish: int, patience: float) -> tuple[int, float] | None:
        """Return the option and its finish, or None while the step must wait for pinned ones."""
        work, routes, changeovers = self._work, self._work.routes, self._work.changeovers
        low, high = routes.first_option[step : step + 2].tolist()
        family = work.family.item(routes.job.item(step))
        able = routes.machine[low:high]
        changes = changeovers.times[changeovers.table[able], self._family[able], family]
        hours = [work.hours[k] for k in able] if work.has_hours else None
        arrives = [clock.own(ready) for clock in hours] if hours else ready
        own = np.maximum(arrives, self._free[able] + changes) + routes.time[low:high]
        finishes = np.array(list(map(MachineHours.finish, hours, own))) if hours else own.copy()
        if self._pinned:
            finishes[[self._pinned.get(k, [step])[-1] != step for k in able.tolist()]] = np.inf
        first = int((finishes <= finishes.min() * (1 + 1e-12)).argmax())
        for wished in np.flatnonzero(able == wish).tolist() if wish >= 0 else ():
            first = wished if finishes[wished] <= finishes[first] + patience else first
        if finishes[first] == np.inf:
            return None
        machine = able.item(first)
        if not work.is_unlimited[machine]:
            self._free[machine], self._family[machine] = own[first], family
        if rest := self._pinned.pop(machine, [])[:-1]:
            self._pinned[machine] = rest
        return low + first, finishes.item(first)


def _even(time: float) -> float:
    """Return a time without the float error that would break a tie."""
    return float(f"{time:.12g}")
