"""Changes to the shop that could help a plan, what each gains, and the rows that state it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from itertools import count, pairwise
from typing import Any

import numpy as np

from solver.model.calendar import Rota, by_the_clock, working_spans
from solver.model.instance import Instance
from solver.model.machinery import Machinery, counted_names, is_counted, one_by_one
from solver.model.names import name_key
from solver.model.records import Machine, Pin, Progress, Shift, Stop
from solver.model.routes import column_sources
from solver.network.plan import Plan
from solver.simulation.figures import MachineImpact

NEVER_FAILS, HALF_REPAIRS, ONE_MORE, OVERTIME = (
    "never-fails",
    "half-repairs",
    "one-more-machine",
    "overtime",
)
LONGER_DAY, EXTRA_DAY, SHORTEST = (timedelta(hours=hours) for hours in (4, 8, 2))
DAYS_AHEAD = 28
Hours = tuple[datetime, datetime]


@dataclass(frozen=True)
class Remedy:
    """A remedy is one change to the shop, such as overtime or one more machine."""

    kind: str
    machine: str | None = None  # for ONE_MORE, the one that is copied
    stage: str | None = None  # overtime without one is for the whole shop
    hours: tuple[datetime, datetime] | None = None


@dataclass(frozen=True, kw_only=True)
class Gain:
    """A gain is what one plan has over another, on the same scenarios. More is better."""

    finish: float  # in the time unit; with a calendar, between the two dates
    is_finish_clear: bool  # beyond sampling error
    on_time: float  # the expected number of orders
    is_on_time_clear: bool
    makespan: float  # in working time, like the rest
    delay: float
    tardiness: float
    expected_finish: float | datetime  # with the change

    @property
    def is_clear(self) -> bool:
        """Return whether either gain is beyond sampling error."""
        return self.is_finish_clear or self.is_on_time_clear


@dataclass(frozen=True)
class Option:
    """An option is a remedy with its measured gain."""

    remedy: Remedy
    gain: Gain
    plan: Plan | None = field(default=None, repr=False, compare=False)  # if it took a search


@dataclass(frozen=True)
class Advice:
    """Advice is what has been found out about how a plan could be better."""

    options: tuple[Option, ...] = ()
    left_out: tuple[tuple[str, tuple[str, ...]], ...] = ()  # a kind, and its machines or stages
    is_complete: bool = False  # the remedies that need a search have had their turn
    impacts: tuple[MachineImpact, ...] = ()  # empty until the quick remedies have been tried
    worth: Gain | None = None  # of the plan over the jobs as they are listed

    def ranked(self, *, by_orders: bool = False) -> list[Option]:
        """Return the options, best first. A gain within sampling error counts as none."""

        def worth(option: Option) -> tuple[float, ...]:
            gain = option.gain
            clear = gain.finish * gain.is_finish_clear, gain.on_time * gain.is_on_time_clear
            return *(clear[::-1] if by_orders else clear), gain.finish

        return sorted(self.options, key=worth, reverse=True)


def overtime_remedies(plan: Plan, stage: str | None) -> list[Remedy]:
    """Return the first longer day and the first extra day that the busiest machine can have.

    The earlier it is, the more orders it helps. Days with dated rows are left as they are.
    """
    instance, calendar = plan.instance, plan.instance.calendar
    if calendar is None or not instance.shifts:
        return []
    rota = instance.opening.rotas[busiest(plan, _scope(instance, stage))]
    start, end = calendar.start, calendar.moment(plan.planned_makespan, finish=True)
    worked = _worked(rota, start.date() - timedelta(7), DAYS_AHEAD + 7)
    longer, extra = [], []
    for (_, closes), (opens, _) in pairwise(worked):
        if opens - closes >= SHORTEST:
            longer.append((closes, min(opens, closes + LONGER_DAY)))
        for days in range(1, (opens.date() - closes.date()).days + 1):
            if (begin := opens - timedelta(days)) >= closes + SHORTEST:
                extra.append((begin, begin + EXTRA_DAY))
    dated = {shift.day for shift in instance.shifts}
    firsts = (
        min((h for h in spans if start <= h[0] < end and h[0].date() not in dated), default=None)
        for spans in (longer, extra)
    )
    return [Remedy(OVERTIME, stage=stage, hours=hours) for hours in firsts if hours]


def busiest(plan: Plan, machines: Sequence[int]) -> int:
    """Return the one of these machines that has the most work in the plan."""
    routes, option = plan.instance.work.routes, plan.sequencing.option
    loads = np.bincount(routes.machine[option], routes.time[option], routes.shape[1])
    return max(machines, key=np.where(plan.instance.work.is_unlimited, -1, loads).item)


def overtime_rows(instance: Instance, stage: str | None, hours: Hours) -> list[Shift]:
    """Return the rows of Shifts for overtime, with the usual hours that a dated row replaces."""
    machinery, day, rotas = instance.machinery, hours[0].date(), instance.opening.rotas
    wanted = {
        k: tuple(_day_with(rotas[k], hours))
        for k in _scope(instance, stage)
        if rotas[k].has_weekly_hours and not machinery.is_unlimited[k]
    }
    rows = []
    for name in (None, *machinery.stages, *(machine.name for machine in machinery.machines)):
        days = {
            wanted.get(k) for k in machinery.named(name) if name or not machinery.is_unlimited[k]
        }
        if len(days) == 1 and (spans := days.pop()):
            rows += [Shift(day, opens, closes, name) for opens, closes in spans]
            wanted = {k: ours for k, ours in wanted.items() if k not in machinery.named(name)}
    return rows


def _scope(instance: Instance, stage: str | None) -> Sequence[int]:
    return instance.machinery.stages[stage] if stage else range(len(instance.machines))


def _worked(rota: Rota, first: date, days: int) -> list[Hours]:
    return by_the_clock(working_spans(rota.shifts, first, days), first)


def _day_with(rota: Rota, hours: Hours) -> Iterator[tuple[time, time]]:
    """Overtime fills only what the machine's own shifts leave free, last night's among them."""
    (begin, end), day = hours, hours[0].date()
    spans = worked = _worked(rota, day - timedelta(1), 3)
    for opens, closes in (*worked, (end, end)):
        if begin < min(opens, end):
            spans = [*spans, (begin, min(opens, end))]
        begin = max(begin, closes)
    return ((opens.time(), closes.time()) for opens, closes in sorted(spans) if opens.date() == day)


def remedied(instance: Instance, remedy: Remedy) -> Instance:
    """Return the instance with a remedy in its rows. Raises InputError if it cannot have it."""
    if remedy.hours:
        rows = overtime_rows(instance, remedy.stage, remedy.hours)
        return replace(instance, shifts=[*instance.shifts, *rows])
    machine = next(one for one in instance.machines if one.name == remedy.machine)
    if remedy.kind == ONE_MORE:
        return _with_one_more(instance, machine)
    cells: dict[str, Any] = {"mtbf": None}
    if remedy.kind == HALF_REPAIRS:
        cells = {"repair": (machine.repair or 0) / 2}
    elif machine._rows:
        cells = {"repair": 0.0}  # a blank MTBF would inherit its count's
    machines = _with_cells(instance.machine_rows, machine, cells)
    return replace(instance, machines=machines, time_columns=instance.column_names)


def _with_cells(rows: Sequence[Machine], machine: Machine, cells: dict[str, Any]) -> list[Machine]:
    """One of a count's machines gets a row of its own, which overrides the count's."""
    rows, names = list(rows), [row.name for row in rows]
    if machine.name not in names:
        rows.insert(names.index(machine._rows[0].name) + 1, Machine(machine.name))
    return [replace(row, **cells) if row.name == machine.name else row for row in rows]


def _with_one_more(instance: Instance, model: Machine) -> Instance:
    """The new machine can do what `model` can, in the same hours. Stops and pins are not copied."""
    index = instance.machines.index(model)
    rows = list(instance.machine_rows)
    if instance.progress and instance.work.is_one_order:
        # Only a plain line tells its machines' families from Progress.
        for machine, family in zip(instance.machines, instance.work.current_families, strict=True):
            rows = _with_cells(rows, machine, {"family": family}) if family else rows
    rows, name = _with_row_for_one_more(instance, rows, index)
    machinery, old = Machinery(one_by_one(rows)), instance.machinery
    (new,) = machinery.named(name)

    def with_copies(table: Sequence[Any], key: Callable[[Any], Hashable]) -> list[Any]:
        """Of the rows that count for the model, those that do not yet speak of the new one."""
        groups = defaultdict(list)
        for row in table:
            if index in old.named(row.machine):
                groups[key(row)].append(row)
        copies = []
        for group in groups.values():
            top = max((row.machine for row in group), key=old.rank)
            if new not in machinery.named(top):
                copies += [replace(row, machine=name) for row in group if row.machine == top]
        return [*table, *copies]

    orders, columns = instance.orders, instance.column_names
    column = column_sources(old, columns).get(old.stage_of[index], {}).get(index)
    if column is not None and new not in machinery.named(columns[column]):
        after = column + 1
        columns = (*columns[:after], name, *columns[after:])
        orders = tuple(replace(o, times=(*o.times[:after], *o.times[column:])) for o in orders)
    return replace(
        instance,
        jobs=orders,
        machines=rows,
        time_columns=columns,
        routings=with_copies(instance.routings, lambda row: (row.product, row.number)),
        changeovers=with_copies(instance.changeovers, lambda row: (row.from_family, row.to_family)),
        shifts=with_copies(instance.shifts, lambda row: isinstance(row.day, date) and row.day),
        # A line would begin to overtake by default, once it is no longer plain.
        overtaking=instance.work.overtaking if instance.is_line else instance.overtaking,
    )


def _with_row_for_one_more(
    instance: Instance, rows: list[Machine], index: int
) -> tuple[list[Machine], str]:
    """A higher Count where that says just this, and else a row. Also return the new name."""
    machinery, model = instance.machinery, instance.machines[index]
    place = [row.name for row in rows].index((model._rows[0] if model._rows else model).name)
    row, stage = rows[place], machinery.stage_of[index]
    taken = {name_key(name) for name in machinery.meanings if name}
    raised = replace(row, count=max(1, len(counted_names(row))) + 1)
    new_names = counted_names(raised)[len(counted_names(row)) :]
    if is_counted(row):
        can_count = (row.stage or row.name) == stage
    else:
        named: list[Stop | Pin | Progress] = [*instance.stops, *instance.pins, *instance.progress]
        can_count = (
            all(other.machine != row.name for other in named)
            and machinery.stages.get(row.name, (index,)) == (index,)
            and (row.available_from, row.family) == (None, None)
        )
    if can_count and new_names and taken.isdisjoint(map(name_key, new_names)):
        return [*rows[:place], raised, *rows[place + 1 :]], new_names[-1]
    name = next(name for n in count(2) if name_key(name := f"{model.name} ({n})") not in taken)
    copy = replace(model, name=name, stage=stage, available_from=None, family=None, _rows=())
    return [*rows[: place + 1], copy, *rows[place + 1 :]], name
