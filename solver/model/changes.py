"""How a replan differs from the plan before it."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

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
        """The fewest jobs to pick up and put elsewhere: all but a longest run in the old order."""
        jobs = [job for job in new.open_jobs if job in self.plan.positions]
        ends: list[int] = []  # the job that ends the best run of each length
        before: dict[int, int | None] = {}
        for job in jobs:
            length = bisect_left(
                ends, self.plan.positions[job], key=self.plan.positions.__getitem__
            )
            before[job] = ends[length - 1] if length else None
            ends[length : length + 1] = [job]
        staying, last = set(), ends[-1] if ends else None
        while last is not None:
            staying.add(last)
            last = before[last]
        return [job for job in jobs if job not in staying]
