"""From the records that the planner states to lots, single machines, routes and work."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from itertools import accumulate, pairwise

import numpy as np

from solver.model.calendar import earliest_time, latest_time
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
from solver.model.limits import DEFAULT_WEIGHT
from solver.model.lots import lot_count, split
from solver.model.machinery import Machinery, one_by_one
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
from solver.model.work import Work, changeover_tables

_LISTS = (
    *("jobs", "machines", "routings", "changeovers", "shifts", "stops", "pins", "progress"),
    *("note_titles", "notices", "cleared"),
)


@dataclass(frozen=True)
class Stated:
    """Stated records are the planner's tables and settings, unchecked and just as given."""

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
        vars(self).update({name: tuple(getattr(self, name)) for name in _LISTS})


@dataclass(frozen=True)
class Resolved:
    """Resolved records are what the stated ones mean, once they have been checked."""

    orders: tuple[Job, ...]  # each with a time for every column
    column_names: tuple[str, ...]  # the machine or stage that each of those times is for
    jobs: tuple[Job, ...]  # one per lot
    lots: tuple[range, ...]  # each order's jobs
    order_of: tuple[int, ...]  # each job's order
    machinery: Machinery  # on a plain line in line order
    routes: Routes  # before progress; `work.routes` has what is left
    opening: Opening
    is_line: bool  # every step has one machine, and all routes follow one order of them
    overtakes: bool  # the setting, or else its default
    pinned_steps: list[PinnedStep]  # in the steps of `routes`
    commitments: Commitments


def resolve(stated: Stated) -> Resolved:
    """Return what the stated records mean. Raises InputError, with a problem for each bad cell."""
    _refuse(_size_problems(stated))
    orders, columns = _with_columns(stated)
    clock = Clock(stated.plan_start, stated.time_unit)
    machinery = Machinery(one_by_one(stated.machines))
    _refuse(_cell_problems(stated, orders, columns, machinery, clock))
    _refuse(operation_problems(orders, machinery, columns, stated.routings))
    jobs = tuple(lot for order in orders for lot in split(order))
    lots = tuple(range(*ends) for ends in pairwise([0, *accumulate(map(lot_count, orders))]))
    order_of = tuple(order for order, ours in enumerate(lots) for _ in ours)

    def routes_on(machinery: Machinery) -> Routes:
        routings = by_product(stated.routings, machinery)
        return resolve_routes(
            jobs, machinery, columns, routings, stated.per_piece, stated.time_unit
        )

    routes = routes_on(machinery)
    line = None if machinery.is_unlimited[routes.machine].any() else routes.line_order
    if line is not None and line != sorted(line):
        machinery = Machinery(machinery.machines[k] for k in line)
        routes = routes_on(machinery)
    overtaking = line is None if stated.overtaking is None else bool(stated.overtaking)
    if overtaking:
        _refuse(position_problems(orders))
    names, opening = (
        References(jobs, machinery, routes),
        Opening(stated.shifts, stated.stops, machinery, clock),
    )
    started = standings(stated.progress, names, clock, overtaking)
    pinned = pinned_steps(stated.pins, names)
    fixed = commitments(names, started, pinned, opening.closed_for_good, order_of, overtaking)
    if stated.stops:
        _refuse(mixed_stop_problems(stated.stops, opening.calendar))
    return Resolved(
        orders,
        columns,
        jobs,
        lots,
        order_of,
        machinery,
        routes,
        opening,
        line is not None,
        overtaking,
        pinned,
        fixed,
    )


def work_of(stated: Stated, resolved: Resolved) -> Work:
    """Return the work that is left, as arrays in shop time."""
    jobs, machines, opening = resolved.jobs, resolved.machinery.machines, resolved.opening
    fixed, overtaking = resolved.commitments, resolved.overtakes
    is_line, is_unlimited = resolved.is_line, resolved.machinery.is_unlimited
    changeovers = changeover_tables(stated.changeovers, resolved.machinery)
    products = {row.product for row in stated.routings} & set(changeovers.codes)
    families = [job.family or job.product or routing_name(job, products) for job in jobs]
    calendar, routes = opening.calendar, fixed.routes
    release = np.array([earliest_time(job.release, calendar) for job in jobs])
    due = np.array([latest_time(job.due, calendar) for job in jobs])
    current = [machine.family for machine in machines]
    for standing in fixed.started:
        if standing.has_begun or not standing.left:
            release[standing.job] = 0
        if standing.left:
            ready = earliest_time(standing.row.ready_from, calendar)
            release[standing.job] = max(release[standing.job], ready)
        # Only here do the rows tell which job a machine had last. One with a Step does not insist.
        for k in standing.visited if is_line and not overtaking else ():
            if standing.row.step is None or machines[k].family is None:
                current[k] = families[standing.job]
    for step in fixed.under_way:
        current[routes.machine[routes.first_option[step]]] = None  # it has had its changeover
    finished = [standing.job for standing in fixed.started if not standing.left]
    due[finished] = np.inf
    return Work(
        routes=routes,
        is_line=is_line,
        overtaking=overtaking,
        mtbf=np.array([machine.mtbf or np.inf for machine in machines], float),
        repair=np.array([machine.repair or 0 for machine in machines], float),
        variation=np.array([machine.repair_variation for machine in machines], float),
        time_variation=np.array([machine.time_variation for machine in machines], float),
        release=release,
        available=np.array([earliest_time(m.available_from, calendar) for m in machines]),
        hours=opening.hours,
        is_unlimited=is_unlimited,
        due=due,
        priority=np.array([job.priority for job in jobs], float),
        families=tuple(families),
        current_families=tuple(current),
        changeovers=changeovers,
        pinned=fixed.positions,
        first=fixed.first,
        under_way=fixed.under_way,
        finished=frozenset(finished),
    )


def _with_columns(stated: Stated) -> tuple[tuple[Job, ...], tuple[str, ...]]:
    """Return the orders and their columns. Those with a routing need no times, so they get 0."""
    orders, names = tuple(stated.jobs), (row.name for row in stated.machines)
    columns = tuple(names if stated.time_columns is None else stated.time_columns)
    if not stated.routings:
        return orders, columns
    columns = columns if any(any(order.times) for order in orders) else ()
    blank = (0.0,) * len(columns)
    return tuple(one if any(one.times) else replace(one, times=blank) for one in orders), columns


def _size_problems(stated: Stated) -> Iterator[Problem]:
    if message := size_problem(len(stated.jobs), len(stated.machines)):
        yield Problem(message)
    else:
        yield from lot_limit_problems(stated.jobs)
        yield from machine_limit_problems(stated.machines)


def _cell_problems(
    stated: Stated,
    orders: Sequence[Job],
    columns: Sequence[str],
    machinery: Machinery,
    clock: Clock,
) -> Iterator[Problem]:
    products = {row.product for row in stated.routings}
    yield from setting_problems(clock, stated.weight, stated.note_titles, stated.overtaking)
    yield from machine_problems(stated.machines, machinery, clock)
    yield from job_problems(orders, stated.note_titles, clock)
    yield from time_problems(orders, machinery, columns, products, stated.per_piece)
    yield from routing_problems(
        stated.routings, orders, machinery, stated.per_piece, stated.time_unit
    )
    families = {*products, *(name for job in orders for name in (job.family, job.product))}
    yield from changeover_problems(stated.changeovers, families, machinery)
    yield from shift_problems(stated.shifts, machinery, stated.plan_start)
    yield from stop_problems(stated.stops, machinery, clock)


def _refuse(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InputError(found)
