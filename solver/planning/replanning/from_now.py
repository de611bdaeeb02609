"""The tables as they stand now: on a new clock, with progress and what is left of the pins."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any, Self

from solver.model.calendar import earliest_time, latest_time
from solver.model.commitments import BadCell, References
from solver.model.hours import day_start
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.limits import MAX_JOBS
from solver.model.lots import lot_count, lot_names
from solver.model.machinery import is_counted
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.model.records import Changeover, ClearedOrder, Job, Machine, Moment, Pin, Progress, Stop
from solver.model.wording import date_text, moment_text, step_mark
from solver.network.changes import Earlier
from solver.network.plan import Plan
from solver.planning.replanning.progress import (
    UNDER_WAY,
    Reached,
    carried_over,
    elapsed,
    progress_row,
    reached,
    whole_step,
)

Families = dict[str, str | None]  # by the machine's name


def families_at_start(instance: Instance) -> Families:
    """Return the family that each machine is set up for at the plan's start."""
    work = instance.work
    families = list(work.current_families)
    for one in reached(instance, instance.progress):
        if one.state == UNDER_WAY:
            families[one.machine] = work.families[one.job]
    return {m.name: family for m, family in zip(instance.machines, families, strict=True)}


def families_after(plan: Plan, progress: Sequence[Reached]) -> Families:
    """Return the family of the last operation that each machine has begun, even if cancelled."""
    instance, families = plan.instance, families_at_start(plan.instance)
    stated = {one.job: one for one in progress}
    for op in plan.operations:
        if (one := stated.get(op.job)) and (step := whole_step(plan, op)) in one.begun:
            machine = one.machine if step == one.step else op.machine
            families[instance.machines[machine].name] = instance.work.families[op.job]
    for one in progress:
        if one.state == UNDER_WAY:
            families[instance.machines[one.machine].name] = instance.work.families[one.job]
    return families


def machine_rows(instance: Instance, values: Mapping[str, Mapping[str, Any]]) -> list[Machine]:
    """Return the rows of Machines with these values, which are by field and machine.

    A count keeps its row, and its machines get one of their own only for what they do not share.
    """
    rows = {row.name: row for row in instance.machine_rows}
    for machine in instance.machines:
        for key, wanted in values.items():
            value = wanted[machine.name]
            if machine._rows and is_counted(count := rows[machine._rows[0].name]):
                ours = {wanted[m.name] for m in instance.machines if m._rows == machine._rows}
                shared: Any = ours.pop() if len(ours) == 1 else None
                rows[count.name] = replace(count, **{key: shared})
                value = None if value == shared else value
            if value is not None or machine.name in rows:
                rows[machine.name] = replace(
                    rows.get(machine.name, Machine(machine.name)), **{key: value}
                )
    counted = {machine.name for machine in instance.machines if machine._rows}
    return [
        row
        for row in rows.values()
        if row.name not in counted or row != Machine(row.name) or row.name in instance.column_names
    ]


def finished_orders(instance: Instance) -> list[str]:
    """Return the names of the orders all of whose lots are finished."""
    pairs = zip(instance.orders, instance.lots, strict=True)
    return [order.name for order, lots in pairs if instance.work.finished.issuperset(lots)]


def with_cleared(known: Sequence[ClearedOrder], finished: Iterable[Job]) -> list[ClearedOrder]:
    """Return the cleared orders with these added. Of too many, the oldest are forgotten."""
    added = (
        ClearedOrder(order.name, float(order.pieces) if order.has_quantity else None, order.product)
        for order in finished
    )
    return [*known, *added][-MAX_JOBS:]


def without_orders(instance: Instance, names: Collection[str]) -> Instance:
    """Return the instance without these orders, their progress and their pins.

    Other pins hold, and machines keep their families.
    """
    rows = [order for order in instance.orders if order.name not in names]
    left = {name for order in rows for name in lot_names(order)}
    freed = [place for place, row in enumerate(instance.progress, 1) if row.job not in left]
    families, finished = families_at_start(instance), set(finished_orders(instance)) & set(names)
    bare = with_rows(
        instance,
        moved_up(rows, freed),
        machine_rows(instance, {"family": families}),
        cleared=with_cleared(instance.cleared, (o for o in instance.orders if o.name in finished)),
    )
    progress = [row for row in instance.progress if row.job in left]
    return committed(bare, progress, pins_left(instance.pins, bare, progress, {}), families)


def with_rows(
    tables: Instance, orders: Sequence[Job], machines: Sequence[Machine], **others: object
) -> Instance:
    """Return the tables with other orders and machines, and without progress and pins."""
    return replace(
        tables,
        jobs=orders,
        machines=machines,
        time_columns=tables.column_names,
        changeovers=_still_known(tables, orders, machines),
        progress=(),
        pins=(),
        notices=(),
        **others,  # type: ignore[arg-type]
    )


def _still_known(
    tables: Instance, orders: Sequence[Job], machines: Sequence[Machine]
) -> list[Changeover]:
    """A family that has left the shop would be refused as a misspelling."""
    rows = list(tables.changeovers)
    named = {name for job in orders for name in (job.family, job.product)}
    named |= {step.product for step in tables.routings} | {row.family for row in machines}
    while True:
        known = named | ({row.from_family for row in rows} & {row.to_family for row in rows})
        kept = [row for row in rows if {row.from_family, row.to_family} <= known]
        if len(kept) == len(rows):
            return rows
        rows = kept


def committed(
    bare: Instance,
    progress: Sequence[Progress],
    pins: Sequence[Pin],
    families: Families,
    notices: Sequence[str] = (),
) -> Instance:
    """Return the instance with its progress and pins, and each machine set up for its family.

    A line takes those families from Progress, unless the rows name their steps. That is wrong where
    the last job on a machine is no longer listed.
    """
    instance = replace(bare, progress=progress, pins=pins, notices=notices)
    if not bare.changeovers or families_at_start(instance).items() <= families.items():
        return instance
    named = [
        replace(
            progress_row(bare, one.step, one.machine, one.row.remaining, one.row.ready_from),
            step=step_mark(bare.routes.label(one.step)),
        )
        if one.step >= 0
        else one.row
        for one in reached(bare, progress)
    ]
    return replace(instance, progress=named)


def moved_up(
    orders: Sequence[Job], freed: Sequence[int], fixed: Set[str] = frozenset()
) -> list[Job]:
    """Return the orders with their Positions lowered by the places that started jobs have freed.

    The orders named in `fixed` have been counted without them.
    """
    positions, end = {}, sum(map(lot_count, orders)) + 1
    for order in sorted(orders, key=lambda order: -(order.position or 0)):
        if order.position:
            ahead = 0 if order.name in fixed else sum(place < order.position for place in freed)
            positions[order.name] = end = min(order.position - ahead, end - lot_count(order))
    return [replace(order, position=positions.get(order.name)) for order in orders]


def pins_left(
    pins: Sequence[Pin], bare: Instance, progress: Sequence[Progress], owners: Mapping[str, str]
) -> list[Pin]:
    """Return the pins of steps that have not begun, with their places counted anew."""
    begun = {step for one in reached(bare, progress) for step in one.begun}
    names = References(bare.jobs, bare.machinery, bare.routes)
    left = [one for pin in pins for one in _not_begun(pin, names, begun, owners)]
    taken: Counter[tuple[int, ...]] = Counter()
    for index in sorted(range(len(left)), key=lambda index: left[index].place or 0):
        if left[index].place:
            taken[machine := bare.machinery.named(left[index].machine)] += 1
            left[index] = replace(left[index], place=taken[machine])
    return left


def _not_begun(
    pin: Pin, names: References, begun: Set[int], owners: Mapping[str, str]
) -> Iterator[Pin]:
    """An order's pin is split into its lots' once it no longer holds for just these."""
    jobs = names.jobs
    own = [j for j, job in enumerate(jobs) if pin.job in (job.name, job.lot_of)]
    apart = [j for j, job in enumerate(jobs) if owners.get(job.lot_of or job.name) == pin.job]
    single = [j for j, job in enumerate(jobs) if f"{job.name}/1" == pin.job]
    left = []
    for job in ([*own, *apart] or single)[: 1 if pin.place else None]:
        try:
            options = names.options(job, pin)
        except BadCell:  # the order has another product now
            continue
        if options and names.routes.step_of_option[options[0]] not in begun:
            left.append(job)
    yield from [pin] if own and left == own else (replace(pin, job=jobs[j].name) for j in left)


@dataclass(frozen=True)
class NewClock:
    """The new clock counts from now: dates stay, and numbers lose the time that has `passed`."""

    start: datetime | None
    passed: float

    @classmethod
    def at(cls, now: Moment, issued: Instance, tables: Instance) -> Self:
        """Return the clock that starts at `now`. Raises InputError if the unit has changed."""
        if issued.time_unit not in (None, tables.time_unit):
            raise InputError(
                tr("The plan was issued with another Time unit. Set it back to replan.")
            )
        passed, old, new = elapsed(issued, now), issued.calendar, tables.calendar
        if new is None:
            return cls(tables.plan_start, passed)
        if isinstance(now, date):
            return cls(day_start(now), new.working_time(day_start(now)))
        start = (old or new).moment(passed)
        return cls(start, passed if old in (None, new) else new.working_time(start))

    def shifted(self, moment: Moment | None) -> Moment | None:
        """Return a moment of the issued plan on the new clock."""
        if moment is None or isinstance(moment, date):
            return moment
        return round(moment - self.passed, 9)

    def unless_past(self, moment: Moment | None) -> Moment | None:
        """Return the same, or None for a number that has passed."""
        left = self.shifted(moment)
        return None if isinstance(left, int | float) and left <= 0 else left

    def shifted_job(self, job: Job) -> Job:
        """Return an order with its release and due date on the new clock."""
        return replace(job, release=self.unless_past(job.release), due=self.shifted(job.due))


@dataclass(frozen=True)
class Facts:
    """Facts are all that a replan knows about today, from which the new tables follow."""

    earlier: Earlier
    tables: Instance
    clock: NewClock
    orders: Sequence[Job]  # on the new clock
    note_titles: Sequence[str]
    cleared: Sequence[ClearedOrder]
    down: Mapping[str, Moment]
    progress: Sequence[Progress]
    stated: Sequence[Reached]  # those of its rows that are about the issued plan's jobs
    estimates: frozenset[Progress]  # the rows that nobody has corrected


def tables_from_now(facts: Facts, notices: Sequence[str]) -> Instance:
    """Return the instance for the work that is left. Raises InputError for a bad row."""
    tables, issued, clock = facts.tables, facts.earlier.plan.instance, facts.clock
    families = families_after(facts.earlier.plan, facts.stated)
    as_issued = {(machine.name, machine.family) for machine in issued.machines}
    families |= {m.name: m.family for m in tables.machines if (m.name, m.family) not in as_issued}
    available = {machine.name: machine.available_from for machine in tables.machines}
    available |= _repairs(facts)
    values: dict[str, Mapping[str, object]] = {
        "family": families,
        "available_from": {name: clock.unless_past(until) for name, until in available.items()},
    }
    bare = with_rows(
        tables,
        _with_positions(facts),
        machine_rows(tables, values),
        note_titles=facts.note_titles,
        stops=list(_stops_left(tables, clock)),
        plan_start=clock.start,
        cleared=facts.cleared,
    )
    progress = [
        replace(row, ready_from=clock.unless_past(row.ready_from)) for row in _progress(facts, bare)
    ]
    pins = pins_left(tables.pins, bare, progress, facts.earlier.owners)
    if dropped := len(tables.changeovers) - len(bare.changeovers):
        text = tr(
            "Rows of Changeovers that were removed, as their family has left the shop: {count}.",
            count=dropped,
        )
        notices = [*notices, text]
    return committed(bare, progress, pins, families, notices)


def _repairs(facts: Facts) -> dict[str, Moment]:
    """By machine. A machine's entry overrides its stage's."""
    tables, machinery = facts.tables, facts.tables.machinery
    names = {name_key(name): name for name in machinery.meanings if name}
    if unknown := [name for name in facts.down if name_key(name) not in names]:
        raise InputError(tr("There is no machine “{name}”.", name=unknown[0]))
    down = {names[name_key(name)]: until for name, until in facts.down.items()}
    for name, until in down.items():
        if elapsed(tables, until) < facts.clock.passed:
            at = earliest_time(until, tables.calendar)
            raise InputError(
                tr(
                    "The repair of {machine} must end after now, not at {time}.",
                    machine=name,
                    time=date_text(until, tables.plan_start)
                    if isinstance(until, datetime)
                    else moment_text(tables, at),
                )
            )
    ranked = sorted(down, key=machinery.rank)
    return {tables.machines[k].name: down[name] for name in ranked for k in machinery.named(name)}


def _stops_left(tables: Instance, clock: NewClock) -> Iterator[Stop]:
    """Dated ones stay, as Shifts keeps its past holidays."""
    for stop in tables.stops:
        if isinstance(stop.end, date) or latest_time(clock.shifted(stop.end), None) > 0:
            start = clock.unless_past(stop.start) or 0.0
            yield replace(stop, start=start, end=clock.shifted(stop.end))


def _with_positions(facts: Facts) -> list[Job]:
    plan, listed = facts.earlier.plan, {row.job for row in facts.progress}
    left = {name for order in facts.orders for name in lot_names(order)}
    freed = [plan.positions[one.job] for one in facts.stated if one.row.job not in left]
    was = {order.name: order.position for order in plan.instance.orders}
    orders = [
        replace(order, position=None) if listed.intersection(lot_names(order)) else order
        for order in facts.orders
    ]
    return moved_up(orders, freed, {o.name for o in orders if o.position != was.get(o.name)})


def _progress(facts: Facts, bare: Instance) -> Iterator[Progress]:
    issued, stated = facts.earlier.plan.instance, {one.row: one for one in facts.stated}
    jobs = {old: job for job, old in enumerate(facts.earlier.old_jobs(bare))}
    for row in facts.progress:
        if (one := stated.get(row)) is None:
            yield row
        elif one.job in jobs:
            yield carried_over(one, issued, bare, jobs[one.job], is_estimate=row in facts.estimates)
