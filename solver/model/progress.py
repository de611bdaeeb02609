"""What has been done so far, and whether that can be so."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solver.model.limits import MAX_NUMBER, MIN_TIME
from solver.model.problems import Field, Problem

if TYPE_CHECKING:
    from solver.model.instance import Instance
    from solver.model.work import Floats


class Standing(NamedTuple):
    """One started job. The arrays have an entry per machine."""

    job: int
    left: Floats
    begun: Floats  # 1 where the job has been worked on

    @property
    def under_way(self) -> Floats:
        return self.left * self.begun


def whole_job_times(instance: Instance) -> Floats:
    times = np.array([job.times for job in instance.jobs])
    if instance.per_piece:
        times *= np.array([[job.quantity or 1.0] for job in instance.jobs])
    return times


def standings(instance: Instance) -> Iterator[Standing]:
    """A job with all its work left on a machine is only waiting there."""
    jobs = {job.name: index for index, job in enumerate(instance.jobs)}
    machines = {machine.name: index for index, machine in enumerate(instance.machines)}
    times = whole_job_times(instance)
    for row in instance.progress:
        job, reached = jobs[row.job], machines[row.machine]
        left = times[job].copy()
        waiting = np.isclose(row.remaining, left[reached], rtol=1e-9, atol=0)
        left[:reached], left[reached] = 0, row.remaining
        passed = np.arange(len(left)) < reached + (not waiting)
        yield Standing(job, left, (passed & (times[job] > 0)).astype(float))


def progress_problems(instance: Instance) -> Iterator[Problem]:
    """The rest of the instance must be valid."""
    problems = list(_naming_problems(instance))
    yield from problems
    if instance.progress and not problems:
        yield from _contradictions(instance)


def _at(row: int, name: str, message: str) -> Problem:
    return Problem(message, Field("Progress", row, name), f"Progress, row {row + 1}")


def _naming_problems(instance: Instance) -> Iterator[Problem]:
    jobs = {job.name: job for job in instance.jobs}
    machines = {machine.name: index for index, machine in enumerate(instance.machines)}
    seen = set()
    for index, row in enumerate(instance.progress):
        if row.job not in jobs:
            yield _at(index, "job", f"There is no job “{row.job}”.")
        elif row.job in seen:
            yield _at(
                index,
                "job",
                f"{row.job} is listed twice. Give only the machine that it has reached.",
            )
        seen.add(row.job)
        if row.machine not in machines:
            yield _at(index, "machine", f"There is no machine “{row.machine}”.")
        elif not (row.remaining == 0 or MIN_TIME <= row.remaining <= MAX_NUMBER):
            yield _at(
                index, "remaining", f"The work left of {row.job} must be a time of 0 or more."
            )
        elif row.remaining and row.job in jobs and not jobs[row.job].times[machines[row.machine]]:
            yield _at(index, "machine", f"{row.job} has no work on {row.machine}.")


def _contradictions(instance: Instance) -> Iterator[Problem]:
    waiting_for: dict[int, Standing] = {}  # per machine, the first job that still needs it
    started = list(standings(instance))
    for row, standing in enumerate(started):
        for machine in (k for k in np.flatnonzero(standing.begun).tolist() if k in waiting_for):
            earlier, where = waiting_for[machine], instance.machines[machine].name
            first, second = (instance.jobs[one.job].name for one in (earlier, standing))
            if earlier.under_way[machine] and standing.under_way[machine]:
                yield _at(
                    row, "machine", f"{first} and {second} cannot both be under way on {where}."
                )
            else:
                yield _at(
                    row,
                    "machine",
                    f"{second} is ahead of {first} on {where}, but is listed after it. "
                    "Jobs cannot overtake each other.",
                )
            break
        for machine in np.flatnonzero(standing.left).tolist():
            waiting_for.setdefault(machine, standing)
    listed = {standing.job for standing in started}
    waiting = [(row, job) for row, job in enumerate(instance.jobs) if row not in listed]
    for row, job in waiting:
        if job.position is not None and job.position <= len(started):
            message = f"{job.name} is pinned to position {job.position}, where a started job is."
            yield Problem(message, Field("Jobs", row, "position"))
    if not waiting_for and not any(any(job.times) for _, job in waiting):
        yield _at(
            len(started) - 1, "job", "Every job is finished, so there is nothing left to plan."
        )
