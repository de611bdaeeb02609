"""The pipeline for a stop log: files to tables, to a mapping, to entries."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from solver.importing.asking import role_text
from solver.importing.choices import Choices
from solver.importing.failures.log import StopLog
from solver.importing.findings import Findings
from solver.importing.fitting import fit
from solver.importing.mapping.kinds import IGNORE, OPEN
from solver.importing.mapping.model import Change, Mapping
from solver.importing.proposing.propose import table_map
from solver.importing.reader import NO_CHOICES, NO_MAPPING
from solver.importing.stop_log.causes import Cause, Only, causes, keep_only
from solver.importing.stop_log.columns import propose_roles, said
from solver.importing.stop_log.finding import log_tables
from solver.importing.stop_log.rows import read_rows
from solver.importing.tables.finding import tables_on
from solver.importing.tables.pages import Files
from solver.importing.tables.table import Column, Table, key_of
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.workbook.cells import as_text
from solver.workbook.values import Notation


@dataclass
class LogReading:
    """How far a log could be read. With no problems, it has entries."""

    mapping: Mapping
    findings: Findings
    table: Table | None = None
    causes: dict[Column, list[Cause]] = field(default_factory=dict)
    log: StopLog | None = None


def read_log(
    files: Files,
    choices: Choices = NO_CHOICES,
    mapping: Mapping = NO_MAPPING,
    only: Only = (),
    instance: Instance | None = None,
) -> LogReading:
    """The instance's machines help to tell which column names them."""
    findings = Findings([notice for book in files.books.values() for notice in book.notices])
    reading = LogReading(choices.over(mapping), findings)
    try:
        if tables := log_tables(files, choices, reading.mapping, findings):
            reading.table = tables[0]
            _read(reading, tables, choices, only, instance)
    except InputError as error:
        findings.problems += error.problems
    mapped = (table_map(reading.table),) if reading.table else ()
    reading.mapping = replace(reading.mapping, tables=mapped, questions=tuple(findings.questions))
    return reading


def read_like(files: Files, known: Sequence[Mapping], instance: Instance) -> LogReading:
    """With the first of some earlier logs' mappings that has all its columns here."""
    found = [table for page in files.pages if known for table in tables_on(page, Notation())]
    for mapping in known:
        if (fitted := fit(mapping, files, found)).matched and not fitted.lost:
            reading = read_log(files, mapping=mapping, instance=instance)
            if reading.log:
                reading.findings.notice(tr("It is read like the last log with these headers."))
                return reading
    return read_log(files, instance=instance)


def role_changes(table: Table, role: str, label: str | None) -> list[Change]:
    """Give a role to the column with this label, or to none."""
    roles = {column.label: OPEN if label else IGNORE for column in table.with_role(role)}
    if label is None:  # what was left out may be needed now, as a duration is when the end goes
        roles |= {column.label: OPEN for column in table.with_role(IGNORE)}
    else:
        others = {"start", "end", "duration"} - {role}
        if len(others) == len(table.with_role(*others)) == 2:  # two of the three are enough
            spare = table.with_role("end" if role == "duration" else "duration")
            roles[spare[0].label] = IGNORE
        roles[label] = role
    return [Change("role", new, table.place, column) for column, new in roles.items()]


def _read(
    reading: LogReading,
    tables: Sequence[Table],
    choices: Choices,
    only: Only,
    instance: Instance | None,
) -> None:
    table, findings = tables[0], reading.findings
    if unused := choices.columns.keys() - choices.settle(table):
        raise InputError(tr("The table has no column “{key}”.", key=min(unused)))
    machines = {key_of(name) for name in instance.machinery.meanings if name} if instance else set()
    keep_only(tables, only)
    propose_roles(table, machines, reading.mapping.unit, findings)
    if findings.problems:
        return
    reading.causes = causes(tables, findings)
    is_timed = table.first("start") and table.first("end")
    unread = ("", IGNORE, "filter", *["duration"] * bool(is_timed))
    roles = (
        f"{column.description}: {role_text(table, column.role)}"
        for column in table.columns
        if column.role not in unread
    )
    findings.notice(f"{table.name}. {'; '.join(roles)}.")
    _warn_of_namesakes(table, findings)
    reading.log = read_rows(tables, reading.causes, findings)


def _warn_of_namesakes(table: Table, findings: Findings) -> None:
    """A Filler on each of two lines would pass for one machine that fails twice as often."""
    machine = table.with_role("machine")[0]
    for column in table.with_role("filter"):
        if "line" not in said(column) or len(column.keep) == 1:
            continue
        lines = defaultdict(set)
        for name, key, line in zip(machine.values, machine.keys, column.keys, strict=True):
            lines[key].update([line] if key and line else [])
            if len(lines[key]) > 1:
                findings.warn(
                    tr(
                        "{name} appears with several values in {column}, and is taken for one "
                        "machine. If they are different machines, keep one of those values.",
                        name=as_text(name),
                        column=column.description,
                    )
                )
                break
