"""A shop and the jobs to plan in it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Ints
from solver.model.calendar import Calendar
from solver.model.checks import (
    changeover_problems,
    job_problems,
    lot_limit_problems,
    machine_limit_problems,
    machine_problems,
    mixed_stop_problems,
    operation_problems,
    position_problems,
    routing_problems,
    setting_problems,
    shift_problems,
    size_problem,
    stop_problems,
    time_problems,
)
from solver.model.commitments import (
    Commitments,
    PinnedStep,
    References,
    commitments,
    pinned_steps,
    standings,
)
from solver.model.hours import Opening
from solver.model.language import tr
from solver.model.limits import DEFAULT_WEIGHT
from solver.model.lots import lot_count, orders_of, split
from solver.model.machinery import Machinery, one_by_one, rows_of
from solver.model.problems import InputError, Problem
from solver.model.records import (
    Changeover,
    ClearedOrder,
    Clock,
    Job,
    Machine,
    Pin,
    Progress,
    Shift,
    Step,
    Stop,
)
from solver.model.routes import Routes, by_product, resolve_routes, routing_name
from solver.model.work import Work, changeover_tables, resolve

_LISTS = (
    *("jobs", "machines", "routings", "changeovers", "shifts", "stops", "pins", "progress"),
    *("note_titles", "notices", "cleared"),
)


@dataclass(frozen=True)
class Instance:
    """Everything that the planner has stated. Building an invalid one raises InputError.

    Once built, `jobs` has a job per lot and `machines` every machine, on a plain line in line
    order. `orders` and `machine_rows` keep the rows as they were given.
    """

    jobs: Sequence[Job]
    machines: Sequence[Machine]
    _: KW_ONLY
    changeovers: Sequence[Changeover] = ()
    shifts: Sequence[Shift] = ()
    progress: Sequence[Progress] = ()
    time_unit: str | None = None
    plan_start: datetime | None = None
    per_piece: bool = False
    note_titles: Sequence[str] = ()
    weight: float = field(default=DEFAULT_WEIGHT, compare=False)
    notices: Sequence[str] = field(default=(), compare=False)
    routings: Sequence[Step] = ()
    time_columns: Sequence[str] | None = None  # what jobs' times are for; by default each machine
    overtaking: bool | None = None  # by default everywhere but on a plain line
    stops: Sequence[Stop] = ()
    pins: Sequence[Pin] = ()
    cleared: Sequence[ClearedOrder] = ()

    def __post_init__(self) -> None:
        self._set(**{name: tuple(getattr(self, name)) for name in _LISTS})
        _refuse(self._size_problems())
        self._settle_time_columns()
        self._set(machinery=Machinery(one_by_one(self.machine_rows)))
        _refuse(self._cell_problems())
        _refuse(operation_problems(self.orders, self.machinery, self.column_names, self.routings))
        self._set(jobs=tuple(lot for order in self.orders for lot in split(order)))
        self._put_machines_in_line()
        if any(order.position is not None for order in self.orders) and self._overtakes:
            _refuse(position_problems(self.orders))
        self._set(_fixed=self._commitments())
        if self.stops:
            _refuse(mixed_stop_problems(self.stops, self.calendar))

    @classmethod
    def from_arrays(
        cls,
        times: ArrayLike,
        mtbf: ArrayLike | None = None,
        repair: ArrayLike | None = None,
        *,
        time_unit: str | None = None,
    ) -> Self:
        """Build jobs J1, J2, … on machines M1, M2, … from times with a row per job.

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

    @cached_property
    def opening(self) -> Opening:
        return Opening(self.shifts, self.stops, self.machinery, self._clock)

    @property
    def calendar(self) -> Calendar | None:
        return self.opening.calendar

    @cached_property
    def orders(self) -> tuple[Job, ...]:
        return orders_of(self.jobs)

    @cached_property
    def machine_rows(self) -> tuple[Machine, ...]:
        return rows_of(self.machines)

    @cached_property
    def lots(self) -> tuple[range, ...]:
        """Each order's jobs."""
        return tuple(
            range(*ends) for ends in pairwise([0, *accumulate(map(lot_count, self.orders))])
        )

    @cached_property
    def order_of(self) -> tuple[int, ...]:
        """Each job's index in `orders`."""
        return tuple(order for order, lots in enumerate(self.lots) for _ in lots)

    @cached_property
    def machinery(self) -> Machinery:
        return Machinery(self.machines)

    @cached_property
    def column_names(self) -> tuple[str, ...]:
        """The machine or stage that each of a job's times is for."""
        names = (row.name for row in self.machine_rows)
        return tuple(names if self.time_columns is None else self.time_columns)

    @cached_property
    def routes(self) -> Routes:
        """Before progress. `work.routes` has what is left."""
        routings = by_product(self.routings, self.machinery)
        return resolve_routes(
            self.jobs, self.machinery, self.column_names, routings, self.per_piece, self.time_unit
        )

    @property
    def is_line(self) -> bool:
        return self.routes.line_order is not None

    @cached_property
    def work(self) -> Work:
        changeovers = changeover_tables(self.changeovers, self.machinery)
        products = {row.product for row in self.routings} & set(changeovers.codes)
        return resolve(
            self.jobs,
            self.machines,
            vars(self)["_fixed"],
            self.opening,
            families=[
                job.family or job.product or routing_name(job, products) for job in self.jobs
            ],
            changeovers=changeovers,
            is_line=self.is_line,
            overtaking=self._overtakes,
        )

    @cached_property
    def pinned_steps(self) -> list[PinnedStep]:
        """In the steps of `routes`."""
        return pinned_steps(self.pins, References(self.jobs, self.machinery, self.routes))

    @cached_property
    def step_pins(self) -> dict[int, PinnedStep]:
        """The pins of the work that is left, by their step in `work.routes`."""
        pins = {pin.step: pin for pin in self.pinned_steps}
        steps = enumerate(self.whole_steps.tolist() if pins else ())
        return {step: pins[whole] for step, whole in steps if whole in pins}

    @cached_property
    def whole_steps(self) -> Ints:
        """For each step that is left, its index in `routes`."""
        left = self.work.routes
        return np.arange(len(left)) + (self.routes.first_step - left.first_step)[left.job + 1]

    @property
    def _overtakes(self) -> bool:
        return not self.is_line if self.overtaking is None else bool(self.overtaking)

    @property
    def _clock(self) -> Clock:
        return Clock(self.plan_start, self.time_unit)

    def _set(self, **values: object) -> None:
        vars(self).update(values)

    def _settle_time_columns(self) -> None:
        """Jobs with a routing need no times. If all have one, there are no columns."""
        if not self.routings:
            return
        if not any(any(order.times) for order in self.orders):
            self._set(column_names=())
        blank = (0.0,) * len(self.column_names)
        self._set(orders=tuple(o if any(o.times) else replace(o, times=blank) for o in self.orders))

    def _put_machines_in_line(self) -> None:
        machines = self.machinery.machines
        # Times that follow the rows of machines that are each a stage are in line already.
        if (
            self.routings
            or self.time_columns is not None
            or len(self.machinery.stages) < len(machines)
        ):
            order = self.routes.line_order
            if order is not None and order != sorted(order):
                self._set(machinery=Machinery(machines[k] for k in order))
                del vars(self)["routes"]
        names, columns = (
            tuple(machine.name for machine in self.machinery.machines),
            self.column_names,
        )
        as_given = names == tuple(row.name for row in rows_of(self.machinery.machines)) == columns
        self._set(machines=self.machinery.machines, time_columns=None if as_given else columns)

    def _size_problems(self) -> Iterator[Problem]:
        if message := size_problem(len(self.orders), len(self.machine_rows)):
            yield Problem(message)
        else:
            yield from lot_limit_problems(self.orders)
            yield from machine_limit_problems(self.machine_rows)

    def _cell_problems(self) -> Iterator[Problem]:
        clock, orders, machinery = self._clock, self.orders, self.machinery
        products = {row.product for row in self.routings}
        yield from setting_problems(clock, self.weight, self.note_titles, self.overtaking)
        yield from machine_problems(self.machine_rows, machinery, clock)
        yield from job_problems(orders, self.note_titles, clock)
        yield from time_problems(orders, machinery, self.column_names, products, self.per_piece)
        yield from routing_problems(
            self.routings, orders, machinery, self.per_piece, self.time_unit
        )
        families = {*products, *(name for job in orders for name in (job.family, job.product))}
        yield from changeover_problems(self.changeovers, families, machinery)
        yield from shift_problems(self.shifts, machinery, self.plan_start)
        yield from stop_problems(self.stops, machinery, clock)

    def _commitments(self) -> Commitments:
        names = References(self.jobs, self.machinery, self.routes)
        return commitments(
            names,
            standings(self.progress, names, self._clock, self._overtakes),
            self.pinned_steps,
            self.opening.closed_for_good,
            self.order_of,
            self._overtakes,
        )


def _refuse(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InputError(found)
