"""How a plan differs from the one that was issued. Everything is matched by name."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.model.instance import Instance
from solver.model.order_list import whole_orders
from solver.model.records import Job
from solver.model.routes import StepLabel
from solver.network.plan import Operation, Plan

NEW, GONE, CANCELLED, CHANGED, UNLISTED = "new", "gone", "cancelled", "changed", "unlisted"
FINISHED, CLEARED = "finished", "cleared"  # the second has left Jobs too
COMPARED = ("quantity", "due", "priority", "release", "product", "family", "lot_size")


@dataclass(frozen=True)
class Change:
    """A change tells where a job that is left stood and stands. An added job has no old values."""

    job: int
    old_position: int | None
    position: int
    old_finish: float | None  # like `finish`, in working time from now
    finish: float


@dataclass(frozen=True)
class Move:
    """A move is an operation that has left its issued machine, or its place there."""

    operation: Operation
    old_machine: str
    changes_machine: bool  # or else only its place there


@dataclass(frozen=True)
class OrderChange:
    """An order change tells what has become of one order since the plan was issued."""

    order: str
    kind: str
    fields: tuple[tuple[str, object, object], ...] = ()  # each with its old and its new value


@dataclass(frozen=True, eq=False)
class Earlier:
    """The earlier plan is the issued one that a replan replaces, at the time `now` on its clock."""

    plan: Plan
    now: float
    started: frozenset[str] = frozenset()  # its lots, with the finished ones
    finished: frozenset[str] = frozenset()
    owners: Mapping[str, str] = field(default_factory=dict)  # of rows of Jobs that are only lots
    unlisted: frozenset[str] = frozenset()  # orders that stay, though today's list lacks them

    def old_jobs(self, new: Instance) -> list[int | None]:
        """Return each job's index in the issued plan.

        A single lot and a first lot are the same job.
        """
        old = {job.name: index for index, job in enumerate(self.plan.instance.jobs)}
        unclaimed = old.keys() - {job.name for job in new.jobs}
        aliases = (_other_name(job) for job in new.jobs)
        return [
            old.get(job.name, old[alias] if alias in unclaimed else None)
            for job, alias in zip(new.jobs, aliases, strict=True)
        ]

    def old_operations(self, new: Instance) -> list[Operation | None]:
        """Return the operation that was issued for each step that is left, if there was one."""
        jobs, routes = self.old_jobs(new), new.work.routes
        return [
            self._operations.get((jobs[job], step_key(routes.label(step))))
            for step, job in enumerate(routes.job.tolist())
        ]

    def changes(self, new: Plan) -> list[Change]:
        """Return the old and new place and finish of each open job."""
        old, jobs = self.plan, self.old_jobs(new.instance)
        return [
            Change(
                job,
                None if (was := jobs[job]) is None else old.positions[was],
                new.positions[job],
                None if was is None else self._from_now(old.job_finishes[was], new.instance),
                new.job_finishes[job],
            )
            for job in new.open_jobs
        ]

    def moved_jobs(self, new: Plan) -> list[int]:
        """Return the jobs with a moved step, or on a line the fewest to put elsewhere."""
        if not new.instance.work.is_one_order:
            moved = {move.operation.job for move in self.moved_operations(new)}
            return [job for job in new.open_jobs if job in moved]
        known = [change for change in self.changes(new) if change.old_position is not None]
        was = [change.old_position or 0 for change in known]
        in_place = [change.old_position == change.position for change in known]
        return [known[index].job for index in out_of_order(was, in_place)]

    def moved_operations(self, new: Plan) -> list[Move]:
        """Return the operations on another machine, and the fewest that explain the sequences."""
        issued, old_machines = self.old_operations(new.instance), self.plan.instance.machines
        stayed: list[list[tuple[Operation, Operation]]] = [[] for _ in new.instance.machines]
        moves = []
        for operation in new.operations:
            if old := issued[new.step_index(operation)]:
                name = old_machines[old.machine].name
                if name == new.instance.machines[operation.machine].name:
                    stayed[operation.machine].append((operation, old))
                else:
                    moves.append(Move(operation, name, changes_machine=True))
        for machine, queue in zip(new.instance.machines, stayed, strict=True):
            starts = [] if machine.is_unlimited else [old.start for _, old in queue]
            for index in out_of_order(starts, [False] * len(starts)):
                moves.append(Move(queue[index][0], machine.name, changes_machine=False))
        return sorted(moves, key=lambda move: move.operation.start)

    def order_changes(self, new: Instance) -> list[OrderChange]:
        """Return the orders that are new, changed, finished or gone."""
        return list(self.row_changes(new.orders, new.column_names, new.per_piece))

    def row_changes(
        self, rows: Sequence[Job], columns: Sequence[str], per_piece: bool
    ) -> Iterator[OrderChange]:
        """Yield the same for rows of Jobs, which count from now and need not be valid."""
        issued = self.plan.instance
        before = whole_orders(issued.orders, self.owners, issued.per_piece)
        after = whole_orders(rows, self.owners, per_piece)
        yield from (OrderChange(name, NEW) for name in after if name not in before)
        lots: dict[str, set[str]] = {name: set() for name in before}
        for job in issued.jobs:
            row = job.lot_of or job.name
            lots[self.owners.get(row, row)].add(job.name)
        for name, old in before.items():
            is_finished = lots[name] <= self.finished
            if name not in after:
                left = CANCELLED if lots[name] & self.started else GONE
                yield OrderChange(name, CLEARED if is_finished else left)
                continue
            fields = tuple(self._differences(old, after[name], columns))
            if is_finished and after[name].pieces <= old.pieces:
                yield OrderChange(name, FINISHED)
            elif fields or name in self.unlisted:
                yield OrderChange(name, UNLISTED if name in self.unlisted else CHANGED, fields)

    def _differences(
        self, old: Job, new: Job, columns: Sequence[str]
    ) -> Iterator[tuple[str, object, object]]:
        for key in COMPARED:
            was, value = getattr(old, key), getattr(new, key)
            if key in ("release", "due") and isinstance(was, int | float):
                was = None if key == "release" and was <= self.now else was - self.now
            is_implied = key == "product" and was is None and value == old.name
            if not (_same(was, value) or is_implied):
                yield key, was, value
        old_times = dict(zip(self.plan.instance.column_names, old.times, strict=True))
        times = dict(zip(columns, new.times, strict=False))
        if not all(_same(old_times.get(k, 0), times.get(k, 0)) for k in old_times | times):
            yield "times", None, None

    @cached_property
    def _operations(self) -> dict[tuple[int | None, object], Operation]:
        return {(op.job, step_key(self.plan.label(op))): op for op in self.plan.operations}

    def _from_now(self, finish: float, new: Instance) -> float:
        """Return an old finish on the new clock. Other shifts give it another working time."""
        old = self.plan.instance
        if old.calendar and new.calendar and old.shifts != new.shifts:
            return new.calendar.working_time(old.calendar.moment(finish, finish=True))
        return finish - self.now


def step_key(label: StepLabel) -> str | float:
    """Return what tells a step from its job's others, whatever else is edited."""
    return label.name if label.number is None else label.number


def out_of_order(places: Sequence[float], favoured: Sequence[bool]) -> list[int]:
    """Return the indices outside a longest rising run. Of several it takes the most favoured."""
    was, size = np.array(places), len(places)
    if (np.diff(was) > 0).all():
        return []
    worth, before = np.zeros(size), np.full(size, -1)  # of the best run that ends here
    for index in range(size):
        if (runs := worth * (was < was[index])).any():
            before[index] = runs.argmax()
        worth[index] = runs.max() + size + 1 + favoured[index]
    staying, last = set(), int(worth.argmax())
    while last >= 0:
        staying.add(last)
        last = int(before[last])
    return [index for index in range(size) if index not in staying]


def _other_name(job: Job) -> str | None:
    if job.lot_of is None:
        return f"{job.name}/1"
    return job.lot_of if job.name == f"{job.lot_of}/1" else None


def _same(one: object, other: object) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-8)
    return one == other
