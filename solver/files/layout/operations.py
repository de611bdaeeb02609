"""Tables that list operations, one to a row or in pairs along a row, as a column per machine."""

import graphlib
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from solver.files.cells import Address, Value, as_text
from solver.files.choices import Choices
from solver.files.findings import Findings
from solver.files.layout.blocks import counts_up
from solver.files.layout.columns import JOB_FIELDS, LABELS, chosen_role, names_of
from solver.files.layout.orientation import label_kind
from solver.files.layout.table import Column, Table
from solver.files.vocabulary import header_kind, lookup, mentioned_kinds, stem
from solver.model import limits
from solver.model.checks import size_problem
from solver.model.names import name_key
from solver.model.problems import InputError, Problem

PARALLEL = "Several machines at one stage are not modelled: each stage must be one machine."
ROUTES = (
    "Routes in different orders are not modelled: every job must pass the machines in one order."
)


class _Visit(NamedTuple):
    job: int
    machine: str
    time: Value
    address: Address


def lists_operations(table: Table) -> bool:
    """Jobs and machines both repeat, beside a column of times."""
    roles = _operation_roles(table)
    if not {"job", "machine", "time"} <= set(roles.values()):
        return False
    by_role = {roles[column.label]: column for column in table.columns[::-1]}
    jobs, machines = by_role["job"], by_role["machine"]
    if machines.kind == "machine" and by_role["time"].kind == "time":
        return True
    numeric = [column for column in table.columns if column.numeric_share > 0.5 and not column.kind]
    pairs = set(zip(jobs.values, machines.values, strict=True))
    repeats = max(len(set(jobs.values)), len(set(machines.values))) <= len(jobs.values) / 2
    return repeats and len(pairs) == len(jobs.values) and len(numeric) <= 3


def _operation_roles(table: Table) -> dict[str, str]:
    columns = table.columns
    roles = {
        c.label: c.kind
        if c.kind in ("job", "machine", "time", "step", *JOB_FIELDS) and c.filled
        else "note"
        for c in columns
    }
    unknown = [c for c in columns if c.kind is None or c.kind in LABELS[1:]]
    unknown = [
        c for c in unknown if c.filled and not (c.kind and len(set(c.values)) == len(c.values))
    ]
    if "job" not in roles.values() and unknown:
        roles[unknown.pop(0).label] = "job"
    labels = [
        c
        for c in unknown
        if c.numeric_share < 0.5 or counts_up(sorted({n for n in c.numbers if n is not None}))
    ]
    if "machine" not in roles.values() and labels and len(columns) <= 4:
        unknown.remove(labels[0])
        roles[labels[0].label] = "machine"
    numeric = [c for c in unknown if c.numeric_share >= 0.5]
    if "time" not in roles.values() and len(numeric) == 1:
        roles[numeric[0].label] = "time"
    return {label: role or "note" for label, role in roles.items()}


def from_operations(table: Table, choices: Choices, findings: Findings) -> Table:
    roles = _operation_roles(table)
    for column in table.columns:
        column.role = chosen_role(column, choices) or roles[column.label]
    _settle_machine_columns(table, findings)
    for role in ("job", "machine", "time"):
        found = table.with_role(role)
        if not found or (role == "time" and len(found) > 1):
            raise InputError(
                f"Which column gives each operation's {role}? Say so with --column LETTER={role}, "
                "and --column LETTER=ignore for any other."
            )
    jobs, machines, times = (table.with_role(role)[0] for role in ("job", "machine", "time"))
    for units in table.with_role("note"):
        if units.filled and all(lookup("units", as_text(value)) for value in units.filled):
            pairs = zip(times.values, units.values, strict=True)
            times.values = [
                f"{as_text(time)} {as_text(unit).lower()}" if time and unit else time
                for time, unit in pairs
            ]
            units.role = "time"
    steps = next(
        (column.numbers for column in table.with_role("step")), [None] * len(table.records)
    )
    first_rows: dict[str, int] = {}
    numbers: dict[str, int] = {}
    visits, job = [], ""
    for index, record in enumerate(table.records):
        name, machine = as_text(jobs.values[index]), as_text(machines.values[index])
        is_total = "total" in (header_kind(name), header_kind(machine)) and not (
            name and machine and header_kind(machine) != "total"
        )
        if (
            choices.rows.get(record) == "ignore"
            or is_total
            or (not machine and times.numbers[index] is None)
        ):
            findings.left_out(f"Row {record} was not read as an operation.")
        elif not machine or not (job := name or job):  # a merged cell names a job only once
            findings.refuse(
                "This operation has no job or no machine.",
                table.sheet.place(machines.addresses[index]),
            )
        else:
            first_rows.setdefault(job, index)
            visit = _Visit(
                numbers.setdefault(job, len(numbers)),
                machine,
                times.values[index],
                times.addresses[index],
            )
            visits.append((steps[index] or 0, visit))
    per_job = []
    for column in table.columns:
        if column.role in (*JOB_FIELDS, "note", "job") and _same_within_jobs(column, jobs):
            per_job.append(column.only(list(first_rows.values())))
            per_job[-1].role = (
                "note" if column.role == "job" and column is not jobs else column.role
            )
        elif column.role in JOB_FIELDS:
            findings.refuse(
                f"{column.description} differs between the operations of one job. "
                f"Make it the same, or give --column {column.label}=ignore.",
                table.sheet.place(column.head),
            )
        elif column not in (machines, times) and column.role not in ("step", "time"):
            findings.left_out(f"{column.description} was not read.")
    ordered = [visit for _, visit in sorted(visits, key=lambda pair: (pair[1].job, pair[0]))]
    wide = replace(
        table, columns=per_job, records=[table.records[row] for row in first_rows.values()]
    )
    return _with_machines(wide, ordered, times, list(first_rows))


def _settle_machine_columns(table: Table, findings: Findings) -> None:
    """Of "Stage" and "Machine", one is the route; each stage must have a single machine."""
    columns = table.with_role("machine")
    if len(columns) < 2:
        return
    named = [c for c in columns if stem(c.title) in ("stage", "stageid", "阶段")]
    stages = named[0] if named else columns[0]
    machines = next(column for column in columns[::-1] if column is not stages)
    at_stage: dict[Value, Value] = {}
    for index, (stage, machine) in enumerate(zip(stages.values, machines.values, strict=True)):
        if at_stage.setdefault(stage, machine) != machine and (named or stages.numeric_share < 0.5):
            findings.refuse(PARALLEL, table.sheet.place(machines.addresses[index]))
            break
    for column in columns:
        if column is not machines:
            column.role = "step" if column.numeric_share > 0.5 else "ignore"


def _same_within_jobs(column: Column, jobs: Column) -> bool:
    first: dict[Value, Value] = {}
    job: Value = None
    for name, value in zip(jobs.values, column.values, strict=True):
        job = job if name is None else name
        if first.setdefault(job, value) != value and value is not None:
            return False
    return True


def pair_columns(table: Table) -> list[tuple[Column, Column]]:
    """Find "machine, time, machine, time, …", at the start or after a few other columns."""
    for start in range(min(4, len(table.columns))):
        pairs: list[tuple[Column, Column]] = []
        for machine, time in zip(
            table.columns[start::2], table.columns[start + 1 :: 2], strict=False
        ):
            if (
                header_kind(stem(machine.title)) not in (None, "machine", "step")
                or time.numeric_share < 0.5
            ):
                break
            pairs.append((machine, time))
        if len(pairs) > 1 and _name_machines([machine for machine, _ in pairs]):
            return pairs
    return []


def _name_machines(columns: list[Column]) -> bool:
    cells = {value for column in columns for value in column.filled}
    rows = [
        [v for v in row if v is not None] for row in zip(*(c.values for c in columns), strict=True)
    ]
    distinct = sum(len(set(row)) == len(row) for row in rows) >= 0.9 * len(rows)
    if all(column.numeric_share == 1 for column in columns):
        numbers = sorted({n for column in columns for n in column.numbers if n is not None})
        titled = columns[0].title and header_kind(stem(columns[1].title)) != "machine"
        return (
            distinct
            and not titled
            and counts_up(numbers)
            and len(numbers) == len(columns)
            and len(rows) > 1
        )
    named = (
        label_kind(columns[0].title) == "machine"
        or columns[0].kind == "machine"
        or not columns[0].title
    )
    return (
        distinct
        and named
        and len(cells) <= 2 * len(columns)
        and not any(c.numeric_share for c in columns)
    )


def from_pairs(table: Table, pairs: list[tuple[Column, Column]]) -> Table:
    visits = [
        _Visit(job, as_text(machine.values[job]), time.values[job], time.addresses[job])
        for job in range(len(table.records))
        for machine, time in pairs
        if machine.values[job] is not None or time.values[job] is not None
    ]
    paired = {column.label for pair in pairs for column in pair}
    rest = [column for column in table.columns if column.label not in paired]
    for machine, time in pairs:
        machine.role, time.role = "machine", "time"
    names = [f"row {record}" for record in table.records]
    return _with_machines(replace(table, columns=rest), visits, pairs[0][1], names)


def _with_machines(table: Table, visits: list[_Visit], times: Column, jobs: list[str]) -> Table:
    names: dict[str, str] = {}
    routes: list[dict[str, _Visit]] = [{} for _ in jobs]
    for visit in visits:
        key, place = name_key(visit.machine), table.sheet.place(visit.address)
        names.setdefault(key, visit.machine)
        if not key or visit.time is None:
            raise InputError([Problem("This operation needs a machine and a time.", place=place)])
        if routes[visit.job].setdefault(key, visit) is not visit:
            message = f"{jobs[visit.job]} visits {visit.machine} twice, which is not modelled."
            raise InputError([Problem(message, place=place)])
    if len(jobs) > limits.MAX_JOBS or len(names) > limits.MAX_MACHINES or not visits:
        raise InputError(size_problem(len(jobs), len(names)) or "There are no operations.")
    unit = f"({times.unit})" if times.unit else ""
    machines = [
        Column(
            label=times.label,
            title=f"M{name}" if (name := names[key]).isdigit() else name,
            values=[route[key].time if key in route else None for route in routes],
            addresses=[route[key].address if key in route else times.head for route in routes],
            notation=times.notation,
            head=times.head,
            above=unit,
            role="machine",
        )
        for key in line_order(names, routes)
    ]
    return replace(
        table, columns=[*table.columns, *machines], captions=[*table.captions, times.title]
    )


def line_order(names: dict[str, str], routes: Iterable[Iterable[str]]) -> list[str]:
    """The one order of machines that every route follows."""
    sorter = graphlib.TopologicalSorter[str](dict.fromkeys(names, ()))
    for before, after in dict.fromkeys(pair for route in routes for pair in pairwise(route)):
        sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except graphlib.CycleError as error:
        first, second = (names[key] for key in error.args[1][:2])
        raise InputError(f"Jobs disagree on the order of {first} and {second}. {ROUTES}") from error


def refuse_other_shops(table: Table, findings: Findings) -> None:
    """A column of routes, or a stage heading over several machines, shows another kind of shop."""
    machines = table.with_role("machine")
    names = {name_key(column.title): column.title for column in machines}
    for column in table.with_role("note"):
        for text, address in zip(names_of(column), column.addresses, strict=True):
            route = [name_key(part) for part in re.split(r"\s*(?:->|[>→,;/-])\s*", text)]
            if (
                len(route) > 1
                and set(route) <= names.keys()
                and route != [k for k in names if k in route]
            ) and re.search("rout|seq|路线|顺序", column.title.casefold()):
                findings.refuse(ROUTES, table.sheet.place(address))
                return
    for first, second in pairwise(machines):
        staged = "machine" in mentioned_kinds(first.above) and any(c.isdigit() for c in first.above)
        if staged and first.above == second.above:
            findings.refuse(
                f"{first.above} heads {first.title} and {second.title}. {PARALLEL}",
                table.sheet.place(second.head),
            )
            return
