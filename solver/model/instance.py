"""An instance: a shop and the jobs to plan in it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Ints
from solver.model.calendar import Calendar
from solver.model.commitments import (
    PinnedStep,
)
from solver.model.hours import Opening
from solver.model.language import tr
from solver.model.lots import orders_of
from solver.model.machinery import Machinery, rows_of
from solver.model.problems import InputError
from solver.model.records import (
    Job,
    Machine,
)
from solver.model.resolving import Resolved, Stated, resolve, work_of
from solver.model.routes import Routes
from solver.model.work import Work


class Instance(Stated):
    """An instance is all that the planner has stated. Building an invalid one raises InputError.

    It is built from orders and rows of machines, which `stated` keeps as they were given. Its own
    `jobs` has a job per lot, and `machines` every single machine, on a plain line in line order.
    The attributes below are those of `Resolved`.
    """

    stated: Stated
    orders: tuple[Job, ...]
    column_names: tuple[str, ...]
    lots: tuple[range, ...]
    order_of: tuple[int, ...]
    machinery: Machinery
    routes: Routes
    opening: Opening
    is_line: bool
    pinned_steps: list[PinnedStep]
    _resolved: Resolved

    def __post_init__(self) -> None:
        # `dataclasses.replace` hands back lots and single machines, which stand for their rows.
        given = dict(vars(self))
        given.update(jobs=orders_of(self.jobs), machines=rows_of(tuple(self.machines)))
        stated = Stated(**given)
        resolved = resolve(stated)
        machines, columns = resolved.machinery.machines, resolved.column_names
        names = tuple(machine.name for machine in machines)
        is_implied = names == tuple(row.name for row in rows_of(machines)) == columns
        vars(self).update(vars(stated) | vars(resolved), stated=stated, _resolved=resolved)
        vars(self).update(machines=machines, time_columns=None if is_implied else columns)

    @classmethod
    def from_arrays(
        cls,
        times: ArrayLike,
        mtbf: ArrayLike | None = None,
        repair: ArrayLike | None = None,
        *,
        time_unit: str | None = None,
    ) -> Self:
        """Return jobs J1, J2, … on machines M1, M2, … from times with a row per job.

        `mtbf` and `repair` are one number or one per machine. An MTBF of None or infinity
        is a machine that never fails.
        """
        try:
            table = np.asarray(times, float)
            _, count = table.shape
            between, repairs = (
                np.broadcast_to(np.asarray(x, float), count).tolist() for x in (mtbf, repair)
            )
        except (TypeError, ValueError) as error:
            raise InputError(
                tr(
                    "Give times as numbers with a row per job and a column per machine, "
                    "and MTBF and repair time as one number or one per machine."
                )
            ) from error
        jobs = [Job(f"J{j}", row) for j, row in enumerate(table.tolist(), 1)]
        machines = [
            Machine(f"M{k}", None if np.isnan(b) or b == np.inf else b, None if np.isnan(r) else r)
            for k, (b, r) in enumerate(zip(between, repairs, strict=True), 1)
        ]
        return cls(jobs, machines, time_unit=time_unit)

    @property
    def machine_rows(self) -> Sequence[Machine]:
        """Return the rows of Machines as they were stated, with their counts."""
        return self.stated.machines

    @property
    def calendar(self) -> Calendar | None:
        """Return the shop's calendar, if there is a plan start."""
        return self.opening.calendar

    @cached_property
    def work(self) -> Work:
        """Return the work that is left, as arrays in shop time."""
        return work_of(self.stated, self._resolved)

    @cached_property
    def step_pins(self) -> dict[int, PinnedStep]:
        """Return the pins of the work that is left, by their step in `work.routes`."""
        pins = {pin.step: pin for pin in self.pinned_steps}
        steps = enumerate(self.whole_steps.tolist() if pins else ())
        return {step: pins[whole] for step, whole in steps if whole in pins}

    @cached_property
    def whole_steps(self) -> Ints:
        """Return the index in `routes` of each step that is left."""
        left = self.work.routes
        return np.arange(len(left)) + (self.routes.first_step - left.first_step)[left.job + 1]
