"""Dispatching"""

import heapq

import numpy as np

from solver.model.arrays import Ints
from solver.model.hours import MachineHours
from solver.model.work import Work
from solver.network.sequencing import (
    Sequencing,
    job_by_job,
)


def dispatched(work: Work, order: Ints) -> Sequencing:
    """Give each step to the machine that can finish it first, once that has done its pinned ones.

    Steps come job by job, or with overtaking as they become ready, ties in the given order.
    """
    routes = work.routes
    if work.is_one_order:
        return job_by_job(routes.first_step, order)
    machines, option, steps = Machines(work), np.zeros(len(routes), np.int64), []
    waiting = [
        (_even(work.release[job]) * work.overtaking, place, step, work.release[job])
        for place, job in enumerate(order.tolist())
        for step in routes.steps_of(job)[:1]
    ]
    heapq.heapify(waiting)
    blocked = []
    while waiting:
        _, place, step, ready = entry = heapq.heappop(waiting)
        if not (taken := machines.take(step, ready)):
            blocked.append(entry)
            continue
        option[step], finish = taken
        steps.append(step)
        if step + 1 < routes.first_step[order[place] + 1]:
            ready = finish + routes.transfer[step]
            heapq.heappush(waiting, (_even(ready) * work.overtaking, place, step + 1, ready))
        while blocked and step in machines.placed:
            heapq.heappush(waiting, blocked.pop())
    return Sequencing(order, option, np.array(steps, np.int64))


class Machines:
    """As a dispatcher sees them."""

    def __init__(self, work: Work) -> None:
        self._work, self._free = work, work.own_available.copy()
        self._family = work.first_family.copy()
        self._pinned = {k: list(steps[::-1]) for k, steps in enumerate(work.first) if steps}
        self.placed = {step for steps in work.first for step in steps}

    def is_open(self, step: int) -> bool:
        """One of its machines has no pinned step to do before it."""
        able = self._work.routes.machine[self._work.routes.options_of(step)].tolist()
        return any(self._pinned.get(k, [step])[-1] == step for k in able)

    def take(
        self, step: int, ready: float, wish: int = -1, patience: float = 0.0
    ) -> tuple[int, float] | None:
        """The option and its finish, or None while the step must wait for pinned ones.

        The machine `wish` gets it unless another is sooner by more than `patience`.
        """
        work, routes, changeovers = self._work, self._work.routes, self._work.changeovers
        (low, high), family = routes.first_option[step : step + 2], work.family[routes.job[step]]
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
        self._free[machine], self._family[machine] = own[first], family
        if rest := self._pinned.pop(machine, [])[:-1]:
            self._pinned[machine] = rest
        return low + first, finishes[first]


def _even(time: float) -> float:
    """Without the float error that would break a tie."""
    return float(f"{time:.12g}")
