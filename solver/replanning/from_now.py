"""The tables as they stand now: on a new clock, with progress and what is left of the pins."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Self

from solver.model.calendar import earliest_time, latest_time
from solver.model.changes import Earlier
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.lots import lot_names
from solver.model.names import name_key
from solver.model.opening import day_start
from solver.model.problems import InputError
from solver.model.records import ClearedOrder, Job, Moment, Progress, Stop
from solver.replanning.machines import families_after, machine_rows
from solver.replanning.progress import Reached, carried_over, elapsed
from solver.replanning.removal import committed, moved_up, pins_left, with_rows
from solver.text.wording import date_text, moment_text


@dataclass(frozen=True)
class NewClock:
    """Dates stay as they are, and numbers lose the shop time that has `passed`."""

    start: datetime | None
    passed: float

    @classmethod
    def at(cls, now: Moment, issued: Instance, tables: Instance) -> Self:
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
        if moment is None or isinstance(moment, date):
            return moment
        return round(moment - self.passed, 9)

    def unless_past(self, moment: Moment | None) -> Moment | None:
        left = self.shifted(moment)
        return None if isinstance(left, int | float) and left <= 0 else left

    def shifted_job(self, job: Job) -> Job:
        return replace(job, release=self.unless_past(job.release), due=self.shifted(job.due))


@dataclass(frozen=True)
class Facts:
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
    tables, floor = facts.tables, facts.tables.floor
    names = {name_key(name): name for name in floor.meanings if name}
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
    ranked = sorted(down, key=floor.rank)
    return {tables.machines[k].name: down[name] for name in ranked for k in floor.named(name)}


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
