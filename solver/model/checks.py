"""The rules that an instance must keep, in the planner's words."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime
from numbers import Real
from typing import TYPE_CHECKING

from solver.model import limits
from solver.model.language import tr
from solver.model.limits import YEARS
from solver.model.names import clean_text, name_key
from solver.model.problems import Field, Finding, Problem, located
from solver.model.records import Moment
from solver.model.shift_checks import shift_problems
from solver.model.units import SECONDS_IN

if TYPE_CHECKING:
    from solver.model.instance import Instance


def find_problems(instance: Instance) -> Iterator[Problem]:
    if message := size_problem(len(instance.jobs), len(instance.machines)):
        yield Problem(message)
        return
    yield from _setting_problems(instance)
    yield from _machine_problems(instance)
    yield from _job_problems(instance)
    yield from _time_problems(instance)
    yield from _changeover_problems(instance)
    yield from shift_problems(instance)


def size_problem(jobs: int, machines: int) -> str | None:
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


def weight_problem(weight: float) -> str | None:
    if isinstance(weight, Real) and limits.MIN_WEIGHT <= weight <= 1:
        return None
    return tr(
        "The weight must be from {min_weight} to 1, not {weight}.",
        min_weight=limits.MIN_WEIGHT,
        weight=weight,
    )


def _amount(what: str, value: object, *, zero: bool = True) -> str | None:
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
    return (
        tr("{what} is too small ({number:g}).", what=what, number=number)
        if number < limits.MIN_TIME
        else None
    )


def _text(what: str, text: str | None) -> str | None:
    if text is None or (isinstance(text, str) and text and text == clean_text(text)):
        return None
    if not text:
        return tr("{what} is missing.", what=what)
    return tr(
        "{what} must be text without outer spaces or control characters, not {text!r}.",
        what=what,
        text=text,
    )


def _moment(what: str, moment: Moment | None, instance: Instance) -> str | None:
    if not isinstance(moment, date):
        return _amount(what, abs(moment) if isinstance(moment, float | int) else moment)
    if isinstance(moment, datetime) and moment.tzinfo:
        return tr("{what} must be the shop's own time, without a time zone.", what=what)
    if instance.plan_start is None:
        return tr("{what} is a date, so Settings needs a Plan start.", what=what)
    if instance.time_unit is None:
        return tr("{what} is a date, so Settings needs a Time unit.", what=what)
    return None


def _setting_problems(instance: Instance) -> Iterator[Problem]:
    unit, start = instance.time_unit, instance.plan_start
    findings: list[Finding] = [("weight", weight_problem(instance.weight))]
    if unit is not None and unit not in SECONDS_IN:
        findings.append(
            ("time_unit", tr("The time unit must be s, min, h or d, not “{unit}”.", unit=unit))
        )
    if start is not None:
        if not isinstance(start, datetime) or start.tzinfo or start.year not in YEARS:
            message = tr(
                "The plan start must be a local date and time from {year} to {last_year}.",
                year=YEARS[0],
                last_year=YEARS[-1],
            )
            findings.append(("plan_start", message))
        elif unit is None:
            findings.append(("plan_start", tr("A plan start needs a Time unit in Settings.")))
    findings += [("notes", _text(tr("A note's title"), title)) for title in instance.note_titles]
    for name, fault in findings:
        if fault:
            yield Problem(fault, Field("Settings", 0, name))


def _machine_problems(instance: Instance) -> Iterator[Problem]:
    seen = set()
    for row, machine in enumerate(instance.machines):
        name, key = machine.name, name_key(str(machine.name))
        naming = _text(tr("The machine's name"), name or "")
        if not naming and key in seen:
            naming = tr("Two machines are named “{name}”.", name=name)
        seen.add(key)
        between = _amount(tr("The MTBF of {name}", name=name), machine.mtbf, zero=False)
        if machine.mtbf == 0:
            between = tr(
                "The MTBF of {name} is 0. Leave it blank if the machine never fails.", name=name
            )
        repair = _amount(tr("The repair time of {name}", name=name), machine.repair)
        if machine.mtbf and machine.repair is None:
            repair = tr("{name} has an MTBF, so it needs a repair time.", name=name)
        variation = _amount(tr("Repair variation"), machine.repair_variation)
        if not variation and machine.repair_variation > limits.MAX_REPAIR_VARIATION:
            variation = tr(
                "Repair variation is a ratio up to {max_repair_variation:g}: "
                "0 is a fixed time and 1 is exponential.",
                max_repair_variation=limits.MAX_REPAIR_VARIATION,
            )
        yield from located(
            "Machines",
            row,
            ("name", naming),
            ("mtbf", between),
            ("repair", repair),
            ("repair_variation", variation),
            ("available_from", _moment(tr("Available from"), machine.available_from, instance)),
            ("family", _text(tr("The current family"), machine.family)),
        )


def _job_problems(instance: Instance) -> Iterator[Problem]:
    seen = set()
    pins: dict[float, str] = {}
    count = len(instance.jobs)
    for row, job in enumerate(instance.jobs):
        naming = _text(tr("The job's name"), job.name or "")
        if not naming and job.name in seen:
            naming = tr("Two jobs are named “{job}”.", job=job.name)
        seen.add(job.name)
        pin = None
        if job.position is not None:
            if job.position not in range(1, count + 1):
                pin = tr("The position must be a whole number from 1 to {count}.", count=count)
            elif (other := pins.setdefault(job.position, job.name)) != job.name:
                pin = tr(
                    "{other} and {job} are both pinned to position {position:g}.",
                    other=other,
                    job=job.name,
                    position=job.position,
                )
        quantity = _amount(tr("The quantity"), job.quantity, zero=False)
        notes = next((_text(tr("A note"), n) for n in job.notes if n != clean_text(n)), None)
        if len(job.notes) != len(instance.note_titles):
            notes = tr("{job} needs one note for each note title.", job=job.name)
        yield from located(
            "Jobs",
            row,
            ("name", naming),
            ("quantity", quantity),
            ("release", _moment(tr("The release"), job.release, instance)),
            ("due", _moment(tr("The due date"), job.due, instance)),
            ("priority", _amount(tr("The priority"), job.priority)),
            ("family", _text(tr("The family"), job.family)),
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
            yield Problem(
                tr(
                    "{job} has {count} times for {other_count} machines.",
                    job=job.name,
                    count=len(job.times),
                    other_count=len(machines),
                )
            )
            continue
        operations += len(machines) - job.times.count(0)
        pieces = job.quantity if instance.per_piece and isinstance(job.quantity, Real) else 1
        for k, time in enumerate(job.times):
            if time and not (
                limits.MIN_TIME <= time <= limits.MAX_NUMBER and time * pieces <= longest[k]
            ):
                what = tr("The time of {job} on {machine}", job=job.name, machine=machines[k].name)
                message = _amount(what, time) or tr(
                    "{what} is over a million times the MTBF.", what=what
                )
                yield Problem(message, Field("Jobs", row, "times", k))
    if operations == 0:
        yield Problem(tr("No job has a time on any machine, so there is nothing to plan."))
    if operations > limits.MAX_OPERATIONS:
        limit = limits.MAX_OPERATIONS
        yield Problem(
            tr(
                "There are {operations:,} operations; the limit is {limit:,}.",
                operations=operations,
                limit=limit,
            )
        )


def _changeover_problems(instance: Instance) -> Iterator[Problem]:
    machines = {None, *(machine.name for machine in instance.machines)}
    families = {job.family for job in instance.jobs} | {m.family for m in instance.machines}

    def family_problem(family: str) -> str | None:
        if not family:
            return tr("The family is missing.")
        return (
            None
            if family in families
            else tr("No job or machine has the family “{family}”.", family=family)
        )

    times: dict[tuple[str | None, str, str], float] = {}
    for row, change in enumerate(instance.changeovers):
        unknown = tr("There is no machine “{machine}”.", machine=change.machine)
        time = _amount(tr("The changeover time"), change.time)
        key = (change.machine, change.from_family, change.to_family)
        if not time and (first := times.setdefault(key, change.time)) != change.time:
            time = tr(
                "This changeover is listed twice, with times {first:g} and {time:g}.",
                first=first,
                time=change.time,
            )
        yield from located(
            "Changeovers",
            row,
            ("machine", None if change.machine in machines else unknown),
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
