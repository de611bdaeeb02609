"""How a replan differs from the plan before it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan


class Change(NamedTuple):
    """One job that is left. The old values are None for a job that was added."""

    job: int
    old_position: int | None
    position: int
    old_finish: float | None  # like `finish`, in working time from now
    finish: float


@dataclass(frozen=True)
class Earlier:
    """The plan that was replaced, at the time `now` on its own clock."""

    plan: Plan
    now: float

    def changes(self, new: Plan) -> list[Change]:
        old, changes = self.plan, []
        for job in new.open_jobs:
            known = job in old.positions
            finish = old.job_finishes[job] - self.now if known else None
            changes.append(
                Change(
                    job, old.positions.get(job), new.positions[job], finish, new.job_finishes[job]
                )
            )
        return changes

    def moved_jobs(self, new: Plan) -> list[int]:
        """The fewest jobs to pick up and put elsewhere: all but a longest run in the old order.

        Of equally long runs it takes the one with most jobs whose position is the same as before.
        """
        jobs = [job for job in new.open_jobs if job in self.plan.positions]
        was = np.array([self.plan.positions[job] for job in jobs])
        worth, before = np.zeros(len(jobs)), np.full(len(jobs), -1)  # of the best run ending here
        for index, job in enumerate(jobs):
            if (runs := worth * (was < was[index])).any():
                before[index] = runs.argmax()
            worth[index] = runs.max() + len(jobs) + 1 + (was[index] == new.positions[job])
        staying, last = set(), int(worth.argmax()) if jobs else -1
        while last >= 0:
            staying.add(last)
            last = int(before[last])
        return [job for index, job in enumerate(jobs) if index not in staying]
