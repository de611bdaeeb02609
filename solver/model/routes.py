"""Every job's steps as flat arrays. An option is a step on one machine that may do it."""

import heapq
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.machinery import Machinery
from solver.model.records import Job, Step
from solver.model.units import SECONDS_IN

_Options = tuple[Ints, Ints, Ints, Floats]  # job, index of the label, machine and time


class StepLabel(NamedTuple):
    """A step label is what a step has apart from its machines and times."""

    name: str
    number: float | None = None  # in Routings
    transfer: float = 0.0


class RoutedStep(NamedTuple):
    """A routed step is one step of a product's routing, with the row for each able machine."""

    label: StepLabel
    rows: dict[int, Step]  # by machine


Routings = Mapping[str, Sequence[RoutedStep]]


def has_work(row: Step) -> bool:
    """Return whether a row of Routings takes any time."""
    return bool(row.time or row.rate or row.setup)


def alternatives(rows: Sequence[Step]) -> dict[tuple[str, float], list[int]]:
    """Return the indices of each step's rows, by product and step number."""
    steps = defaultdict(list)
    for index, row in enumerate(rows):
        steps[row.product, row.number].append(index)
    return steps


def able_machines(rows: Sequence[Step], machinery: Machinery) -> dict[int, Step]:
    """Return a step's row for each machine that can do it. A machine's overrides its stage's."""
    if len(rows) == 1:  # nearly always, and a plant has tens of thousands of steps
        row = rows[0]
        return dict.fromkeys(sorted(machinery.named(row.machine)), row) if has_work(row) else {}
    ranked = sorted(rows, key=lambda row: machinery.rank(row.machine))
    stated = {machine: row for row in ranked for machine in machinery.named(row.machine)}
    return {machine: row for machine, row in sorted(stated.items()) if has_work(row)}


def by_product(rows: Sequence[Step], machinery: Machinery) -> Routings:
    """Return each product's steps that have work. The rows must be valid."""
    routings: dict[str, list[RoutedStep]] = {row.product: [] for row in rows}
    for (product, number), indices in sorted(alternatives(rows).items()):
        ours = [rows[index] for index in indices]
        if able := able_machines(ours, machinery):
            name = next((row.name for row in ours if row.name), machinery.stage_of[min(able)])
            transfer = max(row.transfer or 0.0 for row in ours)
            routings[product].append(RoutedStep(StepLabel(name, number, transfer), able))
    return routings


def routing_name(job: Job, products: Mapping[str, object] | set[str]) -> str | None:
    """Return the routing that a job follows: its product's, or else its order's."""
    return next((name for name in (job.product, job.lot_of or job.name) if name in products), None)


class Routes:
    """Routes list every job's steps, numbered job by job, and their options, step by step."""

    def __init__(
        self, shape: tuple[int, int], labels: Sequence[StepLabel], options: _Options
    ) -> None:
        job, label, self.machine, self.time = options
        self.shape, self._labels = shape, labels  # jobs and machines
        opens = np.flatnonzero(np.diff(job, prepend=-1) | np.diff(label, prepend=-1))
        self.first_option = np.append(opens, len(job))
        self.job, self._label = job[opens], label[opens]
        self.first_step = np.searchsorted(self.job, np.arange(shape[0] + 1))
        self.rank = np.arange(len(opens)) - self.first_step[self.job]  # in its job, from 0
        self.transfer = np.array([label.transfer for label in labels], float)[self._label]

    def __len__(self) -> int:
        return len(self.job)

    def label(self, step: int) -> StepLabel:
        """Return a step's name, number and transfer."""
        return self._labels[self._label[step]]

    def steps_of(self, job: int) -> range:
        """Return a job's steps."""
        return range(self.first_step[job], self.first_step[job + 1])

    def options_of(self, step: int) -> range:
        """Return a step's options."""
        return range(self.first_option[step], self.first_option[step + 1])

    @cached_property
    def step_of_option(self) -> Ints:
        """Return each option's step."""
        return np.repeat(np.arange(len(self)), np.diff(self.first_option))

    @cached_property
    def transfer_before(self) -> Floats:
        """Return the transfer before each step, which is 0 for a job's first."""
        return np.where(self.rank > 0, np.roll(self.transfer, 1), 0.0)

    @cached_property
    def line_order(self) -> list[int] | None:
        """Return the one order of machines that all routes follow, if this is a plain line."""
        if len(self.machine) > len(self):
            return None
        later, machines = np.flatnonzero(self.rank), self.shape[1]
        followers, waits = defaultdict(list), [0] * machines
        for pair in np.unique(self.machine[later - 1] * machines + self.machine[later]).tolist():
            followers[pair // machines].append(pair % machines)
            waits[pair % machines] += 1
        ready, order = [k for k in range(machines) if not waits[k]], []
        while ready:
            order.append(heapq.heappop(ready))
            for follower in followers[order[-1]]:
                waits[follower] -= 1
                if not waits[follower]:
                    heapq.heappush(ready, follower)
        return order if len(order) == machines else None

    def by_machine(self) -> Floats:
        """Return a plain line's times as [job, machine]."""
        table = np.zeros(self.shape)
        table[self.job, self.machine] = self.time
        return table

    def with_times(self, times: Floats) -> "Routes":
        """Return these routes with other times. Options with 0 go, and so do steps without any."""
        left = times > 0
        steps = self.step_of_option[left]
        options = self.job[steps], self._label[steps], self.machine[left], times[left]
        return Routes(self.shape, self._labels, options)


def resolve_routes(
    jobs: Sequence[Job],
    machinery: Machinery,
    time_columns: Sequence[str],
    routings: Routings,
    per_piece: bool,
    time_unit: str | None,
) -> Routes:
    """Return every job's route, with its times for the job's quantity and each machine's speed."""
    speed = np.array([machine.speed or 1.0 for machine in machinery.machines])
    pieces = np.array([job.pieces for job in jobs], float)
    multiples = pieces if per_piece else np.array([job.share for job in jobs])
    labels, (job, label, machine, time) = _from_columns(jobs, machinery, time_columns)
    per_lot = machinery.is_unlimited
    run = time * np.where(per_lot[machine], 1, multiples[job])
    parts = [(job, label, machine, run / speed[machine])]
    followers = defaultdict(list)
    for index, follower in enumerate(jobs if routings else ()):
        if product := routing_name(follower, routings):
            followers[product].append(index)
    hour = SECONDS_IN["h"] / SECONDS_IN[time_unit or "h"]
    for product, indices in followers.items():
        step, machine, setup, time, rate = _from_routing(routings[product])
        run = np.where(per_lot[machine], 1, multiples[indices, None]) * time
        run += pieces[indices, None] * hour / rate
        parts.append(
            (
                np.repeat(indices, len(step)),
                np.tile(len(labels) + step, len(indices)),
                np.tile(machine, len(indices)),
                (setup + run / speed[machine]).ravel(),
            )
        )
        labels += [step.label for step in routings[product]]
    # Column by column, so that no more than one of them is in memory twice.
    columns = list(zip(*parts, strict=True))
    del parts
    by_job = np.argsort(np.concatenate(columns[0]), kind="stable")
    job, label, machine, time = (np.concatenate(columns.pop(0))[by_job] for _ in range(4))
    return Routes((len(jobs), len(speed)), labels, (job, label, machine, time))


def column_sources(machinery: Machinery, time_columns: Sequence[str]) -> dict[str, dict[int, int]]:
    """Return the stages in the order of their first columns, with the column of each machine."""
    stages: dict[str, dict[int, int]] = {
        machinery.stage_of[machine]: {}
        for name in time_columns
        for machine in machinery.named(name)
    }
    for column, name in sorted(enumerate(time_columns), key=lambda pair: machinery.rank(pair[1])):
        for machine in machinery.named(name):
            stages[machinery.stage_of[machine]][machine] = column
    return stages


def _from_columns(
    jobs: Sequence[Job], machinery: Machinery, time_columns: Sequence[str]
) -> tuple[list[StepLabel], _Options]:
    stages = column_sources(machinery, time_columns)
    cells = [(n, *pair) for n, ours in enumerate(stages.values()) for pair in sorted(ours.items())]
    stage, machine, column = np.array(cells, np.int64).reshape(-1, 3).T
    times = np.array([job.times for job in jobs], float)[:, column]
    job, cell = np.nonzero(times)
    return [StepLabel(name) for name in stages], (job, stage[cell], machine[cell], times[job, cell])


def _from_routing(steps: Sequence[RoutedStep]) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    cells = [
        (index, machine, row.setup or 0, row.time or 0, row.rate or np.inf)
        for index, step in enumerate(steps)
        for machine, row in step.rows.items()
    ]
    step, machine, setup, time, rate = np.array(cells, float).T
    return step.astype(np.int64), machine.astype(np.int64), setup, time, rate
