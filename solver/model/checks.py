"""Every rule that an instance must keep, in the planner's words."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime
from itertools import pairwise
from numbers import Real
from typing import TYPE_CHECKING

from solver.model import limits
from solver.model.calendar import irregular_period, working_spans
from solver.model.names import clean_text, name_key
from solver.model.problems import Field, Problem
from solver.model.records import Moment
from solver.model.units import SECONDS_IN

if TYPE_CHECKING:
    from solver.model.instance import Instance

YEARS = range(1950, 2200)

Finding = tuple[str, str | None]  # a field's name, and what is wrong with it if anything


def find_problems(instance: Instance) -> Iterator[Problem]:
    if message := size_problem(len(instance.jobs), len(instance.machines)):
        yield Problem(message)
        return
    yield from _setting_problems(instance)
    yield from _machine_problems(instance)
    yield from _job_problems(instance)
    yield from _time_problems(instance)
    yield from _changeover_problems(instance)
    yield from _shift_problems(instance)


def size_problem(jobs: int, machines: int) -> str | None:
    for count, limit, what in (
        (jobs, limits.MAX_JOBS, "jobs"),
        (machines, limits.MAX_MACHINES, "machines"),
    ):
        if count == 0:
            return f"There are no {what}."
        if count > limit:
            return f"There are {count:,} {what}; the limit is {limit:,}."
    return None


def weight_problem(weight: float) -> str | None:
    if isinstance(weight, Real) and limits.MIN_WEIGHT <= weight <= 1:
        return None
    return f"The weight must be from {limits.MIN_WEIGHT} to 1, not {weight}."


def _located(table: str, row: int, *findings: Finding) -> Iterator[Problem]:
    for name, message in findings:
        if message:
            yield Problem(message, Field(table, row, name), f"{table}, row {row + 1}")


def _amount(what: str, value: object, *, zero: bool = True) -> str | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not abs(float(value)) <= limits.MAX_NUMBER:
        return f"{what} must be a number up to {limits.MAX_NUMBER:g}, not {value}."
    number = float(value)
    if number < 0:
        return f"{what} cannot be negative ({number:g})."
    if number == 0:
        return None if zero else f"{what} must be more than 0."
    return f"{what} is too small ({number:g})." if number < limits.MIN_TIME else None


def _text(what: str, text: str | None) -> str | None:
    if text is None or (isinstance(text, str) and text and text == clean_text(text)):
        return None
    if not text:
        return f"{what} is missing."
    return f"{what} must be text without outer spaces or control characters, not {text!r}."


def _moment(what: str, moment: Moment | None, instance: Instance) -> str | None:
    if not isinstance(moment, date):
        return _amount(what, abs(moment) if isinstance(moment, float | int) else moment)
    if isinstance(moment, datetime) and moment.tzinfo:
        return f"{what} must be the shop's own time, without a time zone."
    if instance.plan_start is None:
        return f"{what} is a date, so Settings needs a Plan start."
    if instance.time_unit is None:
        return f"{what} is a date, so Settings needs a Time unit."
    return None


def _setting_problems(instance: Instance) -> Iterator[Problem]:
    unit, start = instance.time_unit, instance.plan_start
    findings: list[Finding] = [("weight", weight_problem(instance.weight))]
    if unit is not None and unit not in SECONDS_IN:
        findings.append(("time_unit", f"The time unit must be s, min, h or d, not “{unit}”."))
    if start is not None:
        if not isinstance(start, datetime) or start.tzinfo or start.year not in YEARS:
            message = (
                f"The plan start must be a local date and time from {YEARS[0]} to {YEARS[-1]}."
            )
            findings.append(("plan_start", message))
        elif unit is None:
            findings.append(("plan_start", "A plan start needs a Time unit in Settings."))
    findings += [("notes", _text("A note's title", title)) for title in instance.note_titles]
    for name, fault in findings:
        if fault:
            yield Problem(fault, Field("Settings", 0, name))


def _machine_problems(instance: Instance) -> Iterator[Problem]:
    seen = set()
    for row, machine in enumerate(instance.machines):
        name, key = machine.name, name_key(str(machine.name))
        naming = _text("The machine's name", name or "")
        if not naming and key in seen:
            naming = f"Two machines are named “{name}”."
        seen.add(key)
        between = _amount(f"The MTBF of {name}", machine.mtbf, zero=False)
        if machine.mtbf == 0:
            between = f"The MTBF of {name} is 0. Leave it blank if the machine never fails."
        repair = _amount(f"The repair time of {name}", machine.repair)
        if machine.mtbf and machine.repair is None:
            repair = f"{name} has an MTBF, so it needs a repair time."
        variation = _amount("Repair variation", machine.repair_variation)
        if not variation and machine.repair_variation > limits.MAX_REPAIR_VARIATION:
            variation = (
                f"Repair variation is a ratio up to {limits.MAX_REPAIR_VARIATION:g}: "
                "0 is a fixed time and 1 is exponential."
            )
        yield from _located(
            "Machines",
            row,
            ("name", naming),
            ("mtbf", between),
            ("repair", repair),
            ("repair_variation", variation),
            ("available_from", _moment("Available from", machine.available_from, instance)),
            ("family", _text("The current family", machine.family)),
        )


def _job_problems(instance: Instance) -> Iterator[Problem]:
    seen = set()
    pins: dict[float, str] = {}
    count = len(instance.jobs)
    for row, job in enumerate(instance.jobs):
        naming = _text("The job's name", job.name or "")
        if not naming and job.name in seen:
            naming = f"Two jobs are named “{job.name}”."
        seen.add(job.name)
        pin = None
        if job.position is not None:
            if job.position not in range(1, count + 1):
                pin = f"The position must be a whole number from 1 to {count}."
            elif (other := pins.setdefault(job.position, job.name)) != job.name:
                pin = f"{other} and {job.name} are both pinned to position {job.position:g}."
        quantity = _amount("The quantity", job.quantity, zero=False)
        notes = next((_text("A note", n) for n in job.notes if n != clean_text(n)), None)
        if len(job.notes) != len(instance.note_titles):
            notes = f"{job.name} needs one note for each note title."
        yield from _located(
            "Jobs",
            row,
            ("name", naming),
            ("quantity", quantity),
            ("release", _moment("The release", job.release, instance)),
            ("due", _moment("The due date", job.due, instance)),
            ("priority", _amount("The priority", job.priority)),
            ("family", _text("The family", job.family)),
            ("position", pin),
            ("notes", notes),
        )


def _time_problems(instance: Instance) -> Iterator[Problem]:
    machines = instance.machines
    longest = [
        m.mtbf * limits.MAX_FAILURES if m.mtbf and not _amount("", m.mtbf) else float("inf")
        for m in machines
    ]
    operations = 0
    for row, job in enumerate(instance.jobs):
        if len(job.times) != len(machines):
            yield Problem(f"{job.name} has {len(job.times)} times for {len(machines)} machines.")
            continue
        operations += len(machines) - job.times.count(0)
        pieces = job.quantity if instance.per_piece and isinstance(job.quantity, Real) else 1
        for k, time in enumerate(job.times):
            if time and not (
                limits.MIN_TIME <= time <= limits.MAX_NUMBER and time * pieces <= longest[k]
            ):
                what = f"The time of {job.name} on {machines[k].name}"
                message = _amount(what, time) or f"{what} is over a million times the MTBF."
                yield Problem(message, Field("Jobs", row, "times", k))
    if operations == 0:
        yield Problem("No job has a time on any machine, so there is nothing to plan.")
    if operations > limits.MAX_OPERATIONS:
        limit = limits.MAX_OPERATIONS
        yield Problem(f"There are {operations:,} operations; the limit is {limit:,}.")


def _changeover_problems(instance: Instance) -> Iterator[Problem]:
    machines = {None, *(machine.name for machine in instance.machines)}
    families = {job.family for job in instance.jobs} | {m.family for m in instance.machines}

    def family_problem(family: str) -> str | None:
        if not family:
            return "The family is missing."
        return None if family in families else f"No job or machine has the family “{family}”."

    times: dict[tuple[str | None, str, str], float] = {}
    for row, change in enumerate(instance.changeovers):
        unknown = f"There is no machine “{change.machine}”."
        time = _amount("The changeover time", change.time)
        key = (change.machine, change.from_family, change.to_family)
        if not time and (first := times.setdefault(key, change.time)) != change.time:
            time = f"This changeover is listed twice, with times {first:g} and {change.time:g}."
        yield from _located(
            "Changeovers",
            row,
            ("machine", None if change.machine in machines else unknown),
            ("from_family", family_problem(change.from_family)),
            ("to_family", family_problem(change.to_family)),
            ("time", time),
        )
    if (count := len({family for key in times for family in key[1:]})) > limits.MAX_FAMILIES:
        yield Problem(f"Changeovers name {count:,} families; the limit is {limits.MAX_FAMILIES}.")


def _shift_problems(instance: Instance) -> Iterator[Problem]:
    shifts = instance.shifts
    problems = [problem for row in range(len(shifts)) for problem in _shift_row(instance, row)]
    yield from problems
    if problems or not shifts:
        return
    if instance.plan_start is None:
        yield from _located("Shifts", 0, ("day", "Shifts need a Plan start in Settings."))
    if not any(isinstance(shift.day, tuple) and shift.start is not None for shift in shifts):
        message = "There is no working time: give hours for at least one day of the week."
        yield from _located("Shifts", 0, ("start", message))
    dates = [shift.day for shift in shifts if isinstance(shift.day, date)]
    spans = working_spans(shifts, *irregular_period(shifts, min(dates, default=date(2000, 1, 1))))
    clashes = {max(a[2], b[2]): shifts[min(a[2], b[2])] for a, b in pairwise(spans) if b[0] < a[1]}
    for row, other in sorted(clashes.items()):
        message = f"This shift overlaps the one from {other.start:%H:%M} to {other.end:%H:%M}."
        yield from _located("Shifts", row, ("start", message))


def _shift_row(instance: Instance, row: int) -> Iterator[Problem]:
    shift = instance.shifts[row]
    if isinstance(shift.day, tuple):
        valid = bool(shift.day) and all(day in range(7) for day in shift.day)
    else:
        valid = type(shift.day) is date and shift.day.year in YEARS
    if not valid:
        message = f"The day must be a weekday, a range such as Mon-Fri, or a date to {YEARS[-1]}."
        yield from _located("Shifts", row, ("day", message))
    if (shift.start is None) != (shift.end is None):
        missing = "start" if shift.start is None else "end"
        yield from _located("Shifts", row, (missing, f"The shift has no {missing}."))
