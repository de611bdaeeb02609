"""The checks that an Instance makes of its records.

A function named `…_problem` returns a message, or None if all is well. One named `…_problems`
yields a Problem for each fault, which points at its table, row and field.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from functools import cache, partial
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from solver.model import limits
from solver.model.calendar import (
    Calendar,
    Rota,
    earliest_time,
    irregular_period,
    latest_time,
    shift_rows,
    working_spans,
)
from solver.model.hours import day_end, day_start, is_out_of_sight
from solver.model.language import later, tr
from solver.model.limits import STOP_YEARS, YEARS
from solver.model.lots import lot_count, lot_names
from solver.model.machinery import Machinery, counted_names, is_counted, one_by_one
from solver.model.names import clean_text, name_key
from solver.model.problems import HEADER, Field, Finding, Problem, located
from solver.model.records import (
    UNLIMITED,
    Changeover,
    Clock,
    Job,
    Machine,
    Moment,
    Shift,
    Step,
    Stop,
)
from solver.model.routes import (
    able_machines,
    alternatives,
    by_product,
    column_sources,
    has_work,
    routing_name,
)
from solver.model.units import SECONDS_IN

UNKNOWN = later("“{name}” is neither a machine nor a stage.")
_TOO_LONG = later("{what} is over a million times the MTBF.")
_BACKWARDS = later("The stop must end after it begins.")


def size_problem(jobs: int, machines: int) -> str | None:
    """Return why there are too few or too many jobs or machines, if there are."""
    for count, limit, what in (
        (jobs, limits.MAX_JOBS, tr("jobs")),
        (machines, limits.MAX_MACHINES, tr("machines")),
    ):
        if count == 0:
            return tr("There are no {what}.", what=what)
        if count > limit:
            return tr(
                "There are {count:,} {what}; the limit is {limit:,}.",
                count=count,
                what=what,
                limit=limit,
            )
    return None


def operations_problem(operations: int) -> str | None:
    """Return why there are too many operations, if there are."""
    if operations <= limits.MAX_OPERATIONS:
        return None
    return tr(
        "There are {operations:,} operations; the limit is {limit:,}.",
        operations=operations,
        limit=limits.MAX_OPERATIONS,
    )


def weight_problem(weight: float) -> str | None:
    """Return why a weight is out of range, if it is."""
    if isinstance(weight, Real) and limits.MIN_WEIGHT <= weight <= 1:
        return None
    return tr(
        "The weight must be from {min_weight} to 1, not {weight}.",
        min_weight=limits.MIN_WEIGHT,
        weight=weight,
    )


def amount_problem(what: str, value: object, *, zero: bool = True) -> str | None:
    """Return why a value is no valid amount. `what` names it, and `zero` allows 0."""
    if value is None:
        return None
    if not isinstance(value, Real) or not abs(float(value)) <= limits.MAX_NUMBER:
        return tr(
            "{what} must be a number up to {max_number:g}, not {value}.",
            what=what,
            max_number=limits.MAX_NUMBER,
            value=value,
        )
    number = float(value)
    if number < 0:
        return tr("{what} cannot be negative ({number:g}).", what=what, number=number)
    if number == 0:
        return None if zero else tr("{what} must be more than 0.", what=what)
    if number < limits.MIN_TIME:
        return tr("{what} is too small ({number:g}).", what=what, number=number)
    return None


def is_amount(value: object) -> bool:
    """Return whether a value is a valid number above 0."""
    return value is not None and not amount_problem("", value, zero=False)


def text_problem(what: str, text: str | None) -> str | None:
    """Return why a text is empty or cannot be written to a cell. None is no problem."""
    if text is None or (isinstance(text, str) and text and text == clean_text(text)):
        return None
    if not text:
        return tr("{what} is missing.", what=what)
    return tr(
        "{what} must be text without outer spaces or control characters, not {text!r}.",
        what=what,
        text=text,
    )


def moment_problem(what: str, moment: Moment | None, clock: Clock) -> str | None:
    """Return why a date or a working time cannot be used with these settings."""
    if not isinstance(moment, date):
        return amount_problem(what, abs(moment) if isinstance(moment, float | int) else moment)
    if isinstance(moment, datetime) and moment.tzinfo:
        return tr("{what} must be the shop's own time, without a time zone.", what=what)
    if clock.plan_start is None:
        return tr("{what} is a date, so Settings needs a Plan start.", what=what)
    if clock.time_unit is None:
        return tr("{what} is a date, so Settings needs a Time unit.", what=what)
    return None


_positive = partial(amount_problem, zero=False)


def _count_problem(message: str, count: Any) -> str | None:
    return None if count == UNLIMITED or (is_amount(count) and not count % 1) else message


def _required_text(what: str, text: str | None) -> str | None:
    return text_problem(what, text or "")


# What each field must be by itself: its check, and how a message calls it. A row's problems are
# listed in this order. None holds the place of a field that is only checked against others.
_RULES: dict[type, dict[str, tuple[Callable[..., str | None], str] | None]] = {
    Machine: {
        "name": (_required_text, later("The machine's name")),
        "mtbf": (_positive, later("The MTBF of {name}")),
        "repair": (amount_problem, later("The repair time of {name}")),
        "repair_variation": (amount_problem, later("Repair variation")),
        "available_from": (moment_problem, later("Available from")),
        "family": (text_problem, later("The current family")),
        "stage": (text_problem, later("The stage")),
        "count": (_count_problem, later("The count of {name} must be a whole number, 1 or more.")),
        "time_variation": (amount_problem, later("Time variation")),
        "speed": (_positive, later("The speed of {name}")),
    },
    Job: {
        "name": (_required_text, later("The job's name")),
        "quantity": (_positive, later("The quantity")),
        "release": (moment_problem, later("The release")),
        "due": (moment_problem, later("The due date")),
        "priority": (amount_problem, later("The priority")),
        "family": (text_problem, later("The family")),
        "position": None,
        "notes": None,
        "product": (text_problem, later("The product")),
        "lot_size": (_positive, later("The lot size")),
    },
    Step: {
        "product": (_required_text, later("The product")),
        "number": (amount_problem, later("The step's number")),
        "machine": None,
        "time": (amount_problem, later("The time")),
        "rate": (_positive, later("The rate")),
        "setup": (amount_problem, later("The setup")),
        "transfer": (amount_problem, later("The transfer")),
        "name": (text_problem, later("The step's name")),
    },
}


def _field_problems(record: Machine | Job | Step, clock: Clock | None) -> dict[str, str | None]:
    """Return what is wrong with each field of a record by itself, if anything."""
    rules = next(rules for kind, rules in _RULES.items() if isinstance(record, kind))
    found = dict[str, str | None].fromkeys(rules)
    for field, rule in rules.items():
        value = getattr(record, field)
        if rule and (value is not None or rule[0] in (_required_text, _count_problem)):
            check, what = rule
            more = [clock] if check is moment_problem else []
            found[field] = check(
                tr(what, name=record.name) if "{" in what else tr(what), value, *more
            )
    return found


def setting_problems(
    clock: Clock, weight: float, note_titles: Sequence[str], overtaking: object
) -> Iterator[Problem]:
    """Yield the problems of the settings and of the notes' titles."""
    unit, start = clock.time_unit, clock.plan_start
    found = {"weight": weight_problem(weight)}
    if unit is not None and unit not in SECONDS_IN:
        found["time_unit"] = tr("The time unit must be s, min, h or d, not “{unit}”.", unit=unit)
    is_local = isinstance(start, datetime) and not start.tzinfo and start.year in YEARS
    if start is not None and not is_local:
        found["plan_start"] = tr(
            "The plan start must be a local date and time from {year} to {last_year}.",
            year=YEARS[0],
            last_year=YEARS[-1],
        )
    elif start is not None and unit is None:
        found["plan_start"] = tr("A plan start needs a Time unit in Settings.")
    if overtaking not in (None, True, False):
        found["overtaking"] = tr("Overtaking must be yes or no.")
    notes = [("notes", text_problem(tr("A note's title"), title)) for title in note_titles]
    for name, fault in (*found.items(), *notes):
        if fault:
            yield Problem(fault, Field("Settings", 0, name))


def machine_limit_problems(rows: Sequence[Machine]) -> Iterator[Problem]:
    """Yield a problem if the counts make too many machines."""
    counts = [float(row.count) if is_amount(row.count) else 1 for row in rows]
    total = sum(counts) if max(counts) > limits.MAX_MACHINES else len(one_by_one(rows))
    if message := size_problem(1, math.ceil(total)):
        yield from located("Machines", counts.index(max(counts)), ("count", message))


def machine_problems(
    rows: Sequence[Machine], machinery: Machinery, clock: Clock
) -> Iterator[Problem]:
    """Yield the problems in the rows of Machines."""
    seen = set()
    named = Counter(name_key(str(machine.name)) for machine in machinery.machines)
    repairs = {name_key(str(machine.name)): machine.repair for machine in machinery.machines}
    for row, machine in enumerate(rows):
        name, key, found = (
            machine.name,
            name_key(str(machine.name)),
            _field_problems(machine, clock),
        )
        twins = [name] if key in seen else []
        twins += [counted for counted in counted_names(machine) if named[name_key(counted)] > 1]
        twins += [name] if is_counted(machine) and named[key] else []
        seen.add(key)
        if twins and not found["name"]:
            found["name"] = tr("Two machines are named “{name}”.", name=twins[0])
        if machine.mtbf == 0:
            found["mtbf"] = tr(
                "The MTBF of {name} is 0. Leave it blank if the machine never fails.", name=name
            )
        if machine.mtbf and repairs.get(key, machine.repair) is None:
            found["repair"] = tr("{name} has an MTBF, so it needs a repair time.", name=name)
        if not found["repair_variation"] and machine.repair_variation > limits.MAX_REPAIR_VARIATION:
            found["repair_variation"] = tr(
                "Repair variation is a ratio up to {max_repair_variation:g}: "
                "0 is a fixed time and 1 is exponential.",
                max_repair_variation=limits.MAX_REPAIR_VARIATION,
            )
        if not found["time_variation"] and machine.time_variation > limits.MAX_TIME_VARIATION:
            found["time_variation"] = tr(
                "Time variation is a ratio up to {limit:g}: 0.2 means that times scatter by 20%.",
                limit=limits.MAX_TIME_VARIATION,
            )
        yield from located("Machines", row, *found.items())


def lot_limit_problems(orders: Sequence[Job]) -> Iterator[Problem]:
    """Yield a problem if the lot sizes make too many jobs."""
    counts = [lot_count(order) for order in orders]
    if sum(counts) > limits.MAX_JOBS:
        row = counts.index(max(counts))
        message = tr(
            "This lot size splits {job} into {count:,} lots. That makes {total:,} jobs in all; "
            "the limit is {limit:,}.",
            job=orders[row].name,
            count=counts[row],
            total=sum(counts),
            limit=limits.MAX_JOBS,
        )
        yield from located("Jobs", row, ("lot_size", message))


def job_problems(
    orders: Sequence[Job], note_titles: Sequence[str], clock: Clock
) -> Iterator[Problem]:
    """Yield the problems in the rows of Jobs, apart from their times."""
    seen = set()
    lots = {
        name: order.name for order in orders if lot_count(order) > 1 for name in lot_names(order)
    }
    pins: dict[int, str] = {}
    count = sum(map(lot_count, orders))
    for row, job in enumerate(orders):
        found = _field_problems(job, clock)
        if not found["name"] and job.name in seen:
            found["name"] = tr("Two jobs are named “{job}”.", job=job.name)
        if not found["name"] and job.name in lots:
            found["name"] = tr(
                "A lot of {order} is named “{job}” too.", order=lots[job.name], job=job.name
            )
        seen.add(job.name)
        found["position"] = _pin_problem(job, count, pins)
        if len(job.notes) != len(note_titles):
            found["notes"] = tr("{job} needs one note for each note title.", job=job.name)
        elif unclean := [note for note in job.notes if note != clean_text(note)]:
            found["notes"] = text_problem(tr("A note"), unclean[0])
        yield from located("Jobs", row, *found.items())


def position_problems(orders: Sequence[Job]) -> Iterator[Problem]:
    """Yield a problem for each Position, which a shop with overtaking cannot have."""
    message = tr(
        "Where jobs may overtake each other they have no fixed position. "
        "Clear this cell, or set Overtaking to no in Settings."
    )
    for row, job in enumerate(orders):
        if job.position is not None:
            yield from located("Jobs", row, ("position", message))


def _pin_problem(job: Job, count: int, pins: dict[int, str]) -> str | None:
    if job.position is None:
        return None
    last = count - lot_count(job) + 1
    if job.position not in range(1, last + 1):
        return tr("The position must be a whole number from 1 to {count}.", count=last)
    for position, name in enumerate(lot_names(job), int(job.position)):
        if (other := pins.setdefault(position, name)) != name:
            return tr(
                "{other} and {job} are both pinned to position {position:g}.",
                other=other,
                job=name,
                position=position,
            )
    return None


def _longest_time(machinery: Machinery, name: str) -> float:
    """Return the most work that one operation may have on the machines of that name."""
    machines = (machinery.machines[index] for index in machinery.named(name))
    return min(
        (
            (machine.mtbf or 0) * limits.MAX_FAILURES * (machine.speed or 1)
            for machine in machines
            if is_amount(machine.mtbf) and is_amount(machine.speed or 1)
        ),
        default=np.inf,
    )


def _lot_pieces(order: Job) -> float:
    """Return the pieces in an order's largest lot."""
    pieces = order.lot_size if lot_count(order) > 1 else order.pieces
    return pieces if pieces and is_amount(pieces) else 1.0


def time_problems(
    orders: Sequence[Job],
    machinery: Machinery,
    columns: Sequence[str],
    products: set[str],
    per_piece: bool,
) -> Iterator[Problem]:
    """Yield the problems of the times in Jobs, and of orders with no route or with two."""
    yield from _column_problems(machinery, columns)
    longest = [_longest_time(machinery, name) for name in columns]
    for row, job in enumerate(orders):
        yield from _routing_problems(job, row, products)
        if len(job.times) != len(columns):
            counts = {"count": len(job.times), "other_count": len(columns)}
            yield Problem(
                tr("{job} has {count} times for {other_count} machines.", job=job.name, **counts)
            )
            continue
        pieces = _lot_pieces(job) if per_piece else 1
        for k, time in enumerate(job.times):
            if time and not (
                limits.MIN_TIME <= time <= limits.MAX_NUMBER and time * pieces <= longest[k]
            ):
                what = tr("The time of {job} on {machine}", job=job.name, machine=columns[k])
                message = amount_problem(what, time) or tr(_TOO_LONG, what=what)
                yield Problem(message, Field("Jobs", row, "times", k))


def _column_problems(machinery: Machinery, columns: Sequence[str]) -> Iterator[Problem]:
    names = [machine.name for machine in machinery.machines]
    for k, name in enumerate(columns if list(columns) != names else ()):
        if not name or not machinery.named(name):
            yield Problem(tr(UNKNOWN, name=name), Field("Jobs", HEADER, "times", k))
        elif name in columns[:k]:
            message = tr("There are two columns for {column}.", column=name)
            yield Problem(message, Field("Jobs", HEADER, "times", k))


def _routing_problems(job: Job, row: int, products: set[str]) -> Iterator[Problem]:
    routing, cell = routing_name(job, products), "product" if job.product else "name"
    if routing and any(job.times):
        message = tr(
            "{job} has both times of its own and the routing of {product}. Remove one of them.",
            job=job.name,
            product=routing,
        )
        yield from located("Jobs", row, (cell, message))
    elif not routing and not any(job.times) and (products or job.product) and job.name:
        message = tr(
            "{job} has no routing: Routings has no rows for “{product}”.",
            job=job.name,
            product=job.product or job.name,
        )
        yield from located("Jobs", row, (cell, message))


def operation_problems(
    orders: Sequence[Job], machinery: Machinery, columns: Sequence[str], rows: Sequence[Step]
) -> Iterator[Problem]:
    """Yield a problem if there are no operations or too many, before any is built.

    Every cell must be valid.
    """
    routings, works = by_product(rows, machinery), np.array([job.times for job in orders]) > 0
    steps, choices = np.zeros((2, len(orders)), np.int64)
    for machines in column_sources(machinery, columns).values():
        steps += works[:, sorted(set(machines.values()))].any(axis=1)
        choices += works[:, list(machines.values())].sum(axis=1)
    for row, job in enumerate(orders if rows else ()):
        if product := routing_name(job, routings):
            steps[row] = len(routings[product])
            choices[row] = sum(len(step.rows) for step in routings[product])
            if not steps[row]:
                message = tr("No step in the routing of {product} has any work.", product=product)
                yield from located("Jobs", row, ("product" if job.product else "name", message))
    lots = [lot_count(order) for order in orders]
    operations = int(steps @ lots)
    if operations == 0 and not rows:
        yield Problem(tr("No job has a time on any machine, so there is nothing to plan."))
    if too_many := operations_problem(operations):
        yield Problem(too_many)
    elif (options := int(choices @ lots)) > limits.MAX_OPTIONS:
        yield Problem(
            tr(
                "The operations have {options:,} possible machines in all; the limit is {limit:,}. "
                "Use larger lots, or fewer machines for a step.",
                options=options,
                limit=limits.MAX_OPTIONS,
            )
        )


def routing_problems(
    rows: Sequence[Step],
    orders: Sequence[Job],
    machinery: Machinery,
    per_piece: bool,
    unit: str | None,
) -> Iterator[Problem]:
    """Yield the problems in the rows of Routings."""
    bad, first_rate = set(), next((row for row in rows if row.rate), None)
    for index, row in enumerate(rows):
        needs_unit = row is first_rate and unit is None
        for problem in located("Routings", index, *_row_findings(row, machinery, needs_unit)):
            bad.add(index)
            yield problem
    for indices in alternatives(rows).values():
        if bad.isdisjoint(indices):
            yield from _step_problems({index: rows[index] for index in indices}, machinery)
    if rows and not bad:
        yield from _length_problems(rows, orders, machinery, per_piece, unit)


def _row_findings(row: Step, machinery: Machinery, needs_unit: bool) -> Iterable[Finding]:
    found = _field_problems(row, None)
    if row.number is None:
        found["number"] = tr("The step's number is missing.")
    if not row.machine:
        found["machine"] = tr("No machine can do this step: name a machine or a stage.")
    elif not machinery.named(row.machine):
        found["machine"] = tr(UNKNOWN, name=row.machine)
    if not found["rate"] and row.rate and row.time is not None:
        found["rate"] = tr("This row has both a Time and a Rate. Give one of them.")
    if not found["rate"] and needs_unit:
        found["rate"] = tr("A rate is pieces per hour, so Settings needs a Time unit.")
    return found.items()


def _step_problems(rows: dict[int, Step], machinery: Machinery) -> Iterator[Problem]:
    """Yield the problems among one step's rows. A Time of 0 in all skips it; blanks do not."""
    (top, first), steps = next(iter(rows.items())), list(rows.values())
    step = tr("step {number:g} of {product}", number=first.number, product=first.product)
    is_skipped = not able_machines(steps, machinery)
    if is_skipped and (all(row.time is None for row in steps) or any(map(has_work, steps))):
        message = tr(
            "No machine can do {step}. Give it a Time, a Rate or a Setup, "
            "or a Time of 0 to skip it.",
            step=step,
        )
        yield from located("Routings", top, ("time", message))
        return
    is_timed = any(row.time or row.rate for row in steps)
    transfer = next((row.transfer for row in steps if row.transfer is not None), None)
    seen = set()
    for index, row in rows.items():
        found = {}
        if row.machine in seen:
            found["machine"] = tr(
                "{machine} is listed twice for {step}.", machine=row.machine, step=step
            )
        seen.add(row.machine)
        if is_timed and row.setup and row.time is None and row.rate is None:
            found["time"] = tr(
                "Other machines have a time for {step}. Give {machine} one too, or remove its row.",
                step=step,
                machine=row.machine,
            )
        if row.transfer not in (None, transfer):
            found["transfer"] = tr("The rows of {step} differ in their transfer.", step=step)
        elif row.transfer and is_skipped:
            found["transfer"] = tr(
                "A step without work has no transfer. Give it to the step before."
            )
        yield from located("Routings", index, *found.items())


def _length_problems(
    rows: Sequence[Step],
    orders: Sequence[Job],
    machinery: Machinery,
    per_piece: bool,
    unit: str | None,
) -> Iterator[Problem]:
    most = dict.fromkeys((row.product for row in rows), 1.0)
    for order in orders:
        if product := routing_name(order, most):
            most[product] = max(most[product], _lot_pieces(order))
    longest = cache(partial(_longest_time, machinery))
    hour = SECONDS_IN["h"] / SECONDS_IN.get(unit or "h", 1)
    for index, row in enumerate(rows):
        pieces = most[row.product]
        run = (
            pieces * hour / row.rate if row.rate else (row.time or 0) * (pieces if per_piece else 1)
        )
        if (row.setup or 0) + run > longest(row.machine):
            what = tr("The time of {job} on {machine}", job=row.product, machine=row.machine)
            yield from located(
                "Routings", index, ("rate" if row.rate else "time", tr(_TOO_LONG, what=what))
            )


def changeover_problems(
    changeovers: Sequence[Changeover], job_families: set[str | None], machinery: Machinery
) -> Iterator[Problem]:
    """Yield the problems in the rows of Changeovers."""
    families = job_families | {machine.family for machine in machinery.machines}
    # One that is named on both sides is no slip of the pen, and may have no order just now.
    families |= {row.from_family for row in changeovers} & {row.to_family for row in changeovers}

    @cache
    def family_problem(family: str) -> str | None:
        if not family:
            return tr("The family is missing.")
        if family not in families:
            return tr("No job or machine has the family “{family}”.", family=family)
        return None

    @cache
    def machine_problem(name: str | None) -> str | None:
        if not (machines := list(machinery.named(name))):
            return tr("There is no machine “{machine}”.", machine=name)
        if name and machinery.is_unlimited[machines].all():
            return tr("An unlimited machine has no changeovers.")
        return None

    times: dict[tuple[str | None, str, str], float] = {}
    for row, change in enumerate(changeovers):
        time = amount_problem(tr("The changeover time"), change.time)
        key = change.machine, change.from_family, change.to_family
        if not time and (first := times.setdefault(key, change.time)) != change.time:
            time = tr(
                "This changeover is listed twice, with times {first:g} and {time:g}.",
                first=first,
                time=change.time,
            )
        yield from located(
            "Changeovers",
            row,
            ("machine", machine_problem(change.machine)),
            ("from_family", family_problem(change.from_family)),
            ("to_family", family_problem(change.to_family)),
            ("time", time),
        )
    if (count := len({family for key in times for family in key[1:]})) > limits.MAX_FAMILIES:
        yield Problem(
            tr(
                "Changeovers name {count:,} families; the limit is {max_families}.",
                count=count,
                max_families=limits.MAX_FAMILIES,
            )
        )


def shift_problems(
    shifts: Sequence[Shift], machinery: Machinery, plan_start: datetime | None
) -> Iterator[Problem]:
    """Yield the problems in the rows of Shifts, overlaps and missing hours included."""
    problems = [p for row, shift in enumerate(shifts) for p in _shift_row(shift, row, machinery)]
    yield from problems
    if problems or not shifts:
        return
    if plan_start is None:
        yield from located("Shifts", 0, ("day", tr("Shifts need a Plan start in Settings.")))
    by_machine = shift_rows(shifts, machinery)
    without = [
        machine.name
        for machine, rows in zip(machinery.machines, by_machine, strict=True)
        if not any(isinstance(shifts[row].day, tuple) for row in rows)
    ]
    if not Rota(tuple(shifts)).has_weekly_hours:
        message = tr("There is no working time: give hours for at least one day of the week.")
        yield from located("Shifts", 0, ("start", message))
    elif without:
        message = tr(
            "Other machines have hours, but {machines} has none. Give it weekday rows, or add "
            "some without a machine, which hold for all that have none.",
            machines=", ".join(without[:5]) + ", …" * (len(without) > 5),
        )
        named = next((row for row, shift in enumerate(shifts) if shift.machine), 0)
        yield from located("Shifts", named, ("machine", message))
    clashes = dict(clash for rows in set(by_machine) for clash in _clashes(shifts, rows))
    for row, other in sorted(clashes.items()):
        message = tr(
            "This shift overlaps the one from {start:%H:%M} to {end:%H:%M}.",
            start=other.start,
            end=other.end,
        )
        yield from located("Shifts", row, ("start", message))


def _clashes(shifts: Sequence[Shift], rows: Sequence[int]) -> Iterator[tuple[int, Shift]]:
    """Yield each later row among one machine's, with the shift that it overlaps."""
    rota = Rota(tuple(shifts[row] for row in rows))
    spans = working_spans(rota.shifts, *irregular_period(rota.dates or [date(2000, 1, 1)]))
    for a, b in pairwise(spans):
        if b[0] < a[1]:
            yield rows[max(a[2], b[2])], rota.shifts[min(a[2], b[2])]


def _shift_row(shift: Shift, row: int, machinery: Machinery) -> Iterator[Problem]:
    if not machinery.named(shift.machine):
        yield from located("Shifts", row, ("machine", tr(UNKNOWN, name=shift.machine)))
    if isinstance(shift.day, tuple):
        valid = bool(shift.day) and all(day in range(7) for day in shift.day)
    else:
        valid = type(shift.day) is date and shift.day.year in YEARS
    if not valid:
        message = tr(
            "The day must be a weekday, a range such as Mon-Fri, or a date to {year}.",
            year=YEARS[-1],
        )
        yield from located("Shifts", row, ("day", message))
    if (shift.start is None) != (shift.end is None):
        missing = "start" if shift.start is None else "end"
        yield from located("Shifts", row, (missing, tr("A shift needs both a start and an end.")))


def stop_problems(stops: Sequence[Stop], machinery: Machinery, clock: Clock) -> Iterator[Problem]:
    """Yield the problems in the rows of Stops."""
    for row, stop in enumerate(stops):
        start = moment_problem(tr("The stop's start"), stop.start, clock)
        end = moment_problem(tr("The stop's end"), stop.end, clock)
        if stop.start is None:
            start = tr("{what} is missing.", what=tr("The stop's start"))
        elif not start and is_out_of_sight(stop.start, clock):
            start = tr("The stop must begin within {years} years.", years=STOP_YEARS)
        if not (start or end) and _is_backwards(stop, clock):
            end = tr(_BACKWARDS)
        yield from located(
            "Stops",
            row,
            ("machine", None if machinery.named(stop.machine) else tr(UNKNOWN, name=stop.machine)),
            ("stop_start", start),
            ("stop_end", end),
            ("reason", text_problem(tr("The reason"), stop.reason)),
        )


def mixed_stop_problems(stops: Sequence[Stop], calendar: Calendar | None) -> Iterator[Problem]:
    """Yield the stops from a date to a number, or the reverse, that end before they begin.

    The two can be compared only once there is a calendar.
    """
    for row, stop in enumerate(stops):
        if stop.end is not None and isinstance(stop.start, date) != isinstance(stop.end, date):
            end = latest_time(stop.end, calendar)
            if 0 < end <= earliest_time(stop.start, calendar):
                yield from located("Stops", row, ("stop_end", tr(_BACKWARDS)))


def _is_backwards(stop: Stop, clock: Clock) -> bool:
    if stop.end is None or is_out_of_sight(stop.end, clock):
        return False
    if isinstance(stop.start, date):
        return isinstance(stop.end, date) and day_end(stop.end) <= day_start(stop.start)
    return not isinstance(stop.end, date) and stop.end <= stop.start


def doubts_about_orders(orders: Sequence[Job]) -> Iterator[tuple[int, str, str]]:
    """Yield the index of each doubtful order, the field, and what the plan makes of it."""
    has_quantities = any(order.has_quantity for order in orders)
    blank = tr("The quantity is blank, so one piece is planned.")
    zero = tr(
        "With priority 0 the plan does nothing to keep the due date. "
        "If 0 means normal, make it 1 or leave it blank."
    )
    for index, order in enumerate(orders):
        if has_quantities and not order.has_quantity:
            yield index, "quantity", blank
        if order.priority == 0 and order.due is not None:
            yield index, "priority", zero
