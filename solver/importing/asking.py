"""The usual shapes of a question, each with its answers as changes to the mapping."""

from collections.abc import Sequence

from solver.importing.findings import Findings
from solver.importing.mapping.kinds import (
    IGNORE,
    JOB_FIELDS,
    KINDS,
    NOTHING,
    OPEN,
    READ,
    ROLES,
    ROW_ROLES,
    SETTINGS,
    UNITS,
    WORK_KINDS,
)
from solver.importing.mapping.model import Answer, Change
from solver.importing.tables.pages import Spot
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.model.wording import quoted
from solver.workbook.cells import line_name

_KIND_FLAG = "the table's kind in the mapping"
_WITHOUT_FLAG = ("alike", "versions", "unrouted", "unordered")


def role_text(table: Table, role: str) -> str:
    """Return what the user reads for a role in this kind of table."""
    return tr(ROLES[table.kind][role])


def column_flag(table: Table, column: Column, role: str) -> str:
    """Return the flag that gives a column a role on the command line."""
    name = column.label if table.is_main else f"{table.page.name}!{column.label}"
    return f"--column {quoted(f'{name}={role}')}"


def set_role(table: Table, column: Column, role: str) -> Change:
    """Return the change to a mapping that gives a column a role."""
    return Change("role", role, table.place, column.label)


def ask_role(
    findings: Findings, table: Table, column: Column, message: str, roles: Sequence[str]
) -> None:
    """Ask which of some roles a column has, unless that is settled or asked already."""
    if column.is_settled or column.role == OPEN:
        return
    column.role = OPEN
    answers = [Answer(role_text(table, role), (set_role(table, column, role),)) for role in roles]
    flags = " or ".join(column_flag(table, column, role) for role in roles[:4])
    findings.ask(message, table.head(column), answers, flags)


def ask_which_column(findings: Findings, table: Table, rivals: Sequence[Column], role: str) -> None:
    """Ask which of several columns has a role, unless one has it for certain."""
    rest = "note" if table.kind in ("orders", "times") else IGNORE
    is_given = any(column.is_settled for column in table.with_role(role))
    rivals = [column for column in rivals if not column.is_settled]
    for column in rivals:
        column.role = rest if is_given else OPEN
    if is_given or not rivals:
        return
    answers = [
        Answer(c.description, tuple(set_role(table, r, role if r is c else rest) for r in rivals))
        for c in rivals
    ]
    message = tr(
        "Which column gives {role}: {columns}?",
        role=role_text(table, role),
        columns=tr(" or ").join(column.description for column in rivals[:6]),
    )
    flags = " or ".join(column_flag(table, column, role) for column in rivals[:4])
    findings.ask(message, table.head(rivals[-1]), answers, flags)


def ask_about_repeats(findings: Findings, table: Table) -> None:
    """Ask which column counts, where several have the same field of a job."""
    for role in JOB_FIELDS:
        if len(rivals := table.with_role(role)) > 1:
            ask_which_column(findings, table, rivals, role)


def ask_unit(
    findings: Findings, table: Table, column: Column, message: str, units: Sequence[str], spot: Spot
) -> None:
    """Ask which of some units a column's numbers are in."""
    answers = [
        Answer(tr(UNITS[unit]), (Change("unit", unit, table.place, column.label),))
        for unit in units
    ]
    flags = f"{column_flag(table, column, f'{column.role}:{units[0]}')}, or {', '.join(units[1:])}"
    if set(units) <= set(SETTINGS["unit"]) and column.role != "rate":
        flags += "; or --unit for all plain numbers"
    findings.ask(message, spot, answers, flags)


def ask_row(
    findings: Findings, table: Table, index: int, message: str, roles: Sequence[str], spot: Spot
) -> None:
    """Ask which of some roles a row has."""
    record = table.records[index]
    table.row_roles[record] = OPEN
    answers = [
        Answer(tr(ROW_ROLES[role]), (Change("role", role, table.place, row=record),))
        for role in roles
    ]
    name = record if table.is_main else f"{table.page.name}!{record}"
    flags = " or ".join(f"--row {quoted(f'{name}={role}')}" for role in roles)
    findings.ask(message, spot, answers, flags)


def ask_if_job(findings: Findings, table: Table, index: int, *other_roles: str) -> None:
    """Ask whether a row that is unlike its neighbours is a job."""
    where = line_name(table.records[index], table.record_name(index))
    message = tr("{where} is not like the jobs around it. Is it a job?", where=where)
    spot = table.spot(table.first("job") or table.columns[0], index)
    ask_row(findings, table, index, message, (READ, IGNORE, *other_roles), spot)


def ask_kind(findings: Findings, table: Table, message: str, kinds: Sequence[str]) -> None:
    """Ask which of some kinds a table is, if any."""
    table.kind = OPEN
    answers = [
        Answer(tr(KINDS[kind]), (Change("kind", kind, table.place),)) for kind in (*kinds, NOTHING)
    ]
    findings.ask(message, table.corner, answers, _KIND_FLAG)


def ask_which_table(findings: Findings, message: str, kinds: dict[Table, str]) -> None:
    """Ask which of several tables to read, each of which could be its kind."""

    def keeping(*kept: Table) -> tuple[Change, ...]:
        return tuple(Change("kind", kinds[t] if t in kept else NOTHING, t.place) for t in kinds)

    for table in kinds:
        table.kind = OPEN
    answers = [Answer(table.name, keeping(table)) for table in kinds]
    answers.append(Answer(tr("all of them"), keeping(*kinds)))
    is_apart = len({table.page for table in kinds}) == len(kinds)
    flags = " or ".join(
        f"--sheet {quoted(t.page.name)}" + ("" if is_apart else f" --range {t.place.area}")
        for t in list(kinds)[:3]
    )
    is_work = all(kind in WORK_KINDS for kind in kinds.values())
    findings.ask(message, next(iter(kinds)).corner, answers, flags if is_work else _KIND_FLAG)


def setting_answers(key: str, options: Sequence[str | int] = ()) -> tuple[Answer, ...]:
    """Return an answer for each of `options`, or else for each of a setting's values."""
    texts = SETTINGS[key]
    return tuple(Answer(tr(texts[value]), (Change(key, value),)) for value in options or texts)


def ask_setting(
    findings: Findings, key: str, message: str, spot: Spot, options: Sequence[str] = ()
) -> None:
    """Ask for one of a mapping's settings. Without `options`, all its values are answers."""
    values = [str(option) for option in options or SETTINGS[key]]
    if key in _WITHOUT_FLAG:
        flags = " or ".join(f'{key} = "{value}"' for value in values) + " in the mapping"
    else:
        flags = f"--{key.replace('_', '-')} {' or '.join(values)}"
    findings.ask(message, spot, setting_answers(key, options), flags)


def ask_about_alike(
    findings: Findings, first: str, second: str, spot: Spot, joined: str = "alternatives"
) -> None:
    """Ask whether machines with like names are alternatives, or steps one after the other."""
    message = tr(
        "Are machines such as {first} and {second} alternatives, or steps one after the other?",
        first=first,
        second=second,
    )
    ask_setting(findings, "alike", message, spot, (joined, "steps"))
