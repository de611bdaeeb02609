"""Which machine does each step, and in which sequence: a plan without its buffers."""

from collections.abc import Iterable, Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Ints
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.records import Job, Machine
from solver.model.work import Work

Sequences = Sequence[Sequence[tuple[int, int]]]  # per machine: a job's index, and its step from 1


class Sequencing(NamedTuple):
    """A sequencing gives each step a machine, and each machine a sequence."""

    order: Ints  # of the jobs; with overtaking it means nothing
    option: Ints  # the one chosen for each step
    steps: Ints  # each after its job's earlier ones, and in the sequence of its machine


def job_by_job(first_step: Ints, order: Ints, option: Ints | None = None) -> Sequencing:
    """Return the sequencing in which every machine takes its jobs in this order."""
    counts = np.diff(first_step)[order]
    steps = np.repeat(first_step[order] - (np.cumsum(counts) - counts), counts)
    chosen = np.arange(first_step[-1]) if option is None else option
    return Sequencing(order, chosen, steps + np.arange(len(steps)))


def keeps_one_order(work: Work, sequencing: Sequencing) -> bool:
    """Return whether every machine takes its jobs as `sequencing.order` lists them."""
    order, option, steps = sequencing
    steps = steps[~work.is_unlimited[work.routes.machine[option[steps]]]]
    machines, places = work.routes.machine[option[steps]], np.argsort(order)[work.routes.job[steps]]
    queued = (machines * len(order) + places)[np.argsort(machines, kind="stable")]
    return bool((np.diff(queued) >= 0).all())


def from_sequences(
    work: Work, order: Ints, sequences: Sequences, jobs: Sequence[Job], machines: Sequence[Machine]
) -> Sequencing:
    """Return the sequencing with these sequences. Raises InputError if they cannot be kept."""
    routes = work.routes
    if len(sequences) != len(machines):
        raise InputError(tr("Give a sequence for each machine."))
    option, queues = np.full(len(routes), -1), []
    machine_of, first_option = routes.machine.tolist(), routes.first_option.tolist()
    for k, sequence in enumerate(sequences):
        queues.append([_step(work, job, number) for job, number in sequence])
        for step, (job, number) in zip(queues[-1], sequence, strict=True):
            able = machine_of[first_option[step] : first_option[step + 1]]
            if k not in able:
                raise InputError(
                    tr(
                        "{machine} cannot do step {step} of {job}.",
                        machine=machines[k].name,
                        step=number,
                        job=jobs[job].name,
                    )
                )
            option[step] = first_option[step] + able.index(k)
    if sum(map(len, queues)) != len(routes) or (option < 0).any():
        raise InputError(tr("The sequences must list each step of each job once."))
    for machine, queue, first in zip(machines, queues, work.first, strict=True):
        if tuple(queue[: len(first)]) != first:
            raise InputError(
                tr(
                    "{machine} must begin with the operations that are under way or pinned there.",
                    machine=machine.name,
                )
            )
    steps = _interleaved(work, compress(queues, ~work.is_unlimited))
    if work.overtaking:
        return Sequencing(order, option, steps)
    if not keeps_one_order(work, Sequencing(order, option, steps)):
        raise InputError(tr("Without overtaking, every machine must keep to the plan's order."))
    return job_by_job(routes.first_step, order, option)


def _step(work: Work, job: int, number: int) -> int:
    steps = work.routes.steps_of(job) if job in range(work.routes.shape[0]) else ()
    if number not in range(1, len(steps) + 1):
        raise InputError(tr("The sequences must list each step of each job once."))
    return steps[int(number) - 1]


def _interleaved(work: Work, queues: Iterable[list[int]]) -> Ints:
    rank = work.routes.rank.tolist()
    behind = {first: second for queue in queues for first, second in pairwise(queue)}
    waits = [int(earlier > 0) for earlier in rank]
    for step in behind.values():
        waits[step] += 1
    steps = [step for step, count in enumerate(waits) if not count]
    for step in steps:
        in_job = step + 1 if step + 1 < len(rank) and rank[step + 1] else None
        for follower in (in_job, behind.get(step)):
            if follower is not None:
                waits[follower] -= 1
                if not waits[follower]:
                    steps.append(follower)
    if len(steps) < len(rank):
        raise InputError(tr("The sequences wait for each other in a circle."))
    return np.array(steps, np.int64)


def free_jobs(pinned: Ints, order: Ints) -> Ints:
    """Return the jobs of an order that are not pinned to a position."""
    return order[~np.isin(order, pinned)]


def around_pins(pinned: Ints, free: Ints) -> Ints:
    """Return the full job order. If `free` leaves jobs out, the last free places close up."""
    order = pinned.copy()
    order[np.flatnonzero(order < 0)[: len(free)]] = free
    return order[order >= 0]


def with_pins_kept(pinned: Ints, order: Ints) -> Ints:
    """Return the job order with every pinned job put at its position."""
    return around_pins(pinned, free_jobs(pinned, order))
