"""A machine for each step, a sequence for each machine, and a buffer after every operation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.routes import StepLabel
from solver.network.data import stated_data
from solver.network.dispatch import dispatched
from solver.network.network import Network, make_network, timetable
from solver.network.sequencing import Sequences, Sequencing, from_sequences


class _Timing(NamedTuple):
    job: int
    machine: int
    changeover: float  # directly after the machine's previous finish
    start: float
    processing: float
    buffer: float
    finish: float


class Operation(_Timing):
    """An operation is one step of a job on one machine. `job` and `machine` are indices.

    Start and finish are in shop time. The durations count only the hours of the machine.
    """

    step: int  # counts the job's steps from 1; beside the tuple, which programs unpack


@dataclass(frozen=True, init=False, eq=False)
class Plan:
    """A plan gives each step a machine, each machine a sequence, and each operation a buffer.

    `order` lists indices into `instance.jobs`.

    `buffers` has a row per job, and a column per machine on a plain line or else per step.
    `sequences` lists each machine's (job, step); without it, the steps are dispatched by `order`.
    Starts and finishes follow from those, so a plan cannot be infeasible.
    """

    instance: Instance
    order: tuple[int, ...]
    buffers: Floats

    def __init__(
        self,
        instance: Instance,
        order: Sequence[int] | None = None,
        buffers: ArrayLike | None = None,
        *,
        sequences: Sequences | None = None,
    ) -> None:
        work = instance.work
        order = range(len(instance.jobs)) if order is None else order
        _check_order(instance, order)
        jobs = np.array(order, np.int64)
        sequencing = (
            dispatched(work, jobs)
            if sequences is None
            else from_sequences(work, jobs, sequences, instance.jobs, instance.machines)
        )
        self._take(instance, sequencing, _step_buffers(instance, buffers))

    @classmethod
    def of(cls, instance: Instance, sequencing: Sequencing, step_buffers: Floats) -> Self:
        """Return the plan of a sequencing that is known to be valid, without checking it."""
        plan = cls.__new__(cls)
        plan._take(instance, sequencing, step_buffers)
        return plan

    def _take(self, instance: Instance, sequencing: Sequencing, step_buffers: Floats) -> None:
        table = instance.work.table(step_buffers)
        table.flags.writeable = False
        vars(self).update(instance=instance, _sequencing=sequencing, buffers=table)
        order = self._by_first_start() if instance.work.overtaking else sequencing.order.tolist()
        object.__setattr__(self, "order", tuple(order))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Plan)
            and (self.instance, self.order) == (other.instance, other.order)
            and np.array_equal(self.buffers, other.buffers)
            and (self.instance.work.is_one_order or self.sequences == other.sequences)
        )

    def __hash__(self) -> int:
        return hash(self.order)

    @property
    def sequencing(self) -> Sequencing:
        """Return the plan's machines and sequences as arrays."""
        return vars(self)["_sequencing"]

    @property
    def network(self) -> Network:
        """Return what each operation waits for, in the instance's own unit."""
        return make_network(stated_data(self.instance.work), self.sequencing)

    @property
    def step_buffers(self) -> Floats:
        """Return the buffers as one list, by step."""
        return self.buffers[self.instance.work.cells]

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """Return the timetable: job by job in the planned order, or with overtaking by start."""
        operations = self._timetable()
        if self.instance.work.overtaking:
            return tuple(sorted(operations, key=attrgetter("start", "job")))
        return tuple(operations)

    @cached_property
    def sequences(self) -> Sequences:
        """Return each machine's operations in turn, as (job, step)."""
        sequences: list[list[tuple[int, int]]] = [[] for _ in self.instance.machines]
        for operation in self.operations:
            sequences[operation.machine].append((operation.job, operation.step))
        return tuple(map(tuple, sequences))

    @cached_property
    def positions(self) -> dict[int, int]:
        """Return each job's place in the order, from 1."""
        return {job: position for position, job in enumerate(self.order, 1)}

    @cached_property
    def open_jobs(self) -> list[int]:
        """Return the order without the jobs that are finished already."""
        return [job for job in self.order if job not in self.instance.work.finished]

    @cached_property
    def planned_makespan(self) -> float:
        """Return the latest planned finish."""
        return max(operation.finish for operation in self.operations)

    @cached_property
    def job_finishes(self) -> tuple[float, ...]:
        """Return each job's planned finish. A job with no work is finished when it is released."""
        finishes = self.instance.work.release.tolist()
        for operation in self.operations:
            finishes[operation.job] = operation.finish
        return tuple(finishes)

    def step_index(self, operation: Operation) -> int:
        """Return the place of an operation's step among the steps of all jobs."""
        return self.instance.work.routes.first_step.item(operation.job) + operation.step - 1

    def label(self, operation: Operation) -> StepLabel:
        """Return the name, number and transfer of an operation's step."""
        return self.instance.work.routes.label(self.step_index(operation))

    def _by_first_start(self) -> list[int]:
        starts = self.instance.work.release.tolist()
        for operation in reversed(self.operations):
            starts[operation.job] = operation.start
        return sorted(range(len(starts)), key=lambda job: float(f"{starts[job]:.11g}"))

    def _timetable(self) -> Iterator[Operation]:
        work, network = self.instance.work, self.network
        buffers = self.step_buffers[network.step]
        starts, finishes = timetable(network, work.hours if work.has_hours else None, buffers)
        jobs, machines = network.job.tolist(), network.machine.tolist()
        changeovers, times = network.changeover.tolist(), network.processing.tolist()
        rows = zip(
            jobs, machines, changeovers, starts, times, buffers.tolist(), finishes, strict=True
        )
        for row, rank in zip(rows, work.routes.rank[network.step].tolist(), strict=True):
            operation = tuple.__new__(Operation, row)
            operation.step = rank + 1
            yield operation


def _check_order(instance: Instance, order: Sequence[int]) -> None:
    if sorted(order) != list(range(len(instance.jobs))):
        raise InputError(tr("The order must list each job's index once."))
    for position, job in enumerate(instance.work.pinned):
        if job >= 0 and order[position] != job:
            raise InputError(
                tr(
                    "{job} is pinned to position {position}.",
                    job=instance.jobs[job].name,
                    position=position + 1,
                )
            )


def _step_buffers(instance: Instance, buffers: ArrayLike | None) -> Floats:
    work = instance.work
    if buffers is None:
        return np.zeros(work.operations)
    table = np.array(buffers, float)
    if table.shape != work.table_shape or not (np.isfinite(table) & (table >= 0)).all():
        raise InputError(
            tr("Give a buffer of 0 or more for each job on each machine.")
            if work.is_line
            else tr(
                "Give {steps} buffers of 0 or more for each job: one for each step of the longest "
                "route.",
                steps=work.table_shape[1],
            )
        )
    return table[work.cells]


def transfer_after(plan: Plan, operation: Operation) -> float:
    """Return the wait between an operation and its job's next, or 0 after the last."""
    is_last = operation.step == len(plan.instance.work.routes.steps_of(operation.job))
    return 0.0 if is_last else plan.label(operation).transfer
