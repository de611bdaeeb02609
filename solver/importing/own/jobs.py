"""Read our own Jobs sheet by the schema: a row for each order, and a column for each header."""

import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from solver.importing.asking import ask_about_repeats, ask_if_job, ask_role
from solver.importing.findings import Findings, error_at
from solver.importing.mapping.kinds import IGNORE, JOB_FIELDS, NOTE, READ
from solver.importing.own.book import OwnBook
from solver.importing.own.tables import role_under
from solver.importing.tables.measures import Measure, measure
from solver.importing.tables.table import Column, Table
from solver.model.arrays import Floats
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.workbook.cells import Unreadable, as_text, line_name
from solver.workbook.schema import JOBS
from solver.workbook.vocabulary import header_kind, mentioned_kinds, split_unit, stem

# Kinds of header, as in vocabulary.toml.
LABELS = ("job", "name", "index")
KEPT_AS_NOTES = (
    *("note", "date", "step"),
    *("mtbf", "failure_rate", "repair", "variation", "available", "remaining", "machine_count"),
)
_UNNAMED = "unnamed"  # the role of a column whose header is neither ours nor a machine's


def read_line_jobs(table: Table, own: OwnBook, findings: Findings) -> bool:
    """Give the columns and rows of a plain line's Jobs their roles, and return whether it could.

    It cannot, and changes nothing, if a column is none that the format has, such as one of totals.
    """
    roles = _line_roles(table, own) if own.settings.has_version and not table.sheet.widths else None
    if roles is None:
        return False
    machines = own.name_keys("Machines", "machine")
    for column, role in roles.items():
        column.role = role
        if role in ("machine", "rate") and name_key(column.title) in machines:
            column.machine = column.title
    empty = [
        column
        for column in table.with_role(*(c.field for c in JOBS.columns if c.since == 1))
        if not (
            column.filled or column.is_settled or (column.role == "family" and any(column.values))
        )
    ]
    lot_size_as_quantity(table)
    for column in empty:
        column.role = IGNORE  # a draft has each of these columns anyway
    _read_rows(table, findings)
    if not table.body().records:
        message = tr("Sheet {sheet} has no table of processing times.", sheet=table.page.name)
        raise InputError(message)
    ask_about_repeats(findings, table)
    return True


def _line_roles(table: Table, own: OwnBook) -> dict[Column, str] | None:
    """Return each column's role, or None if one of them has none in our format."""
    machines = own.name_keys("Machines", "machine")
    first, *rest = table.columns
    noted, roles, unlisted = declared_notes(rest, own.settings.note_columns), {}, []
    for column in table.columns:
        key = name_key(column.title)
        if column.is_settled:
            is_named = key in machines or column.role not in ("machine", "rate")
            role = column.role if is_named else None
            machines.discard(key)
        elif column is first:
            role = None if table.first("job", "product") else "job"
        elif column in noted:
            role = NOTE
        elif key in machines:  # of two columns with one header, the first is the machine's
            role = "machine"
            machines.remove(key)
        elif (role := role_under("Jobs", column.title, own.version)) not in JOB_FIELDS:
            role = None
        if role is None:
            if column.role not in ("", "machine") or column is first or not _is_machine(column):
                return None
            unlisted.append(column)
        roles[column] = role or "machine"
    # After p1, p2, the columns s1, s2 may say something else about the same machines.
    series = Counter(stem(column.title) for column, role in roles.items() if role == "machine")
    return None if unlisted and len(series) == 2 and min(series.values()) > 1 else roles


def _is_machine(column: Column) -> bool:
    """Return whether a column has numbers under a bare name, as a line's machines do."""
    title = column.title
    return (
        bool(re.fullmatch(r"[\w .-]+", title))
        and {column.kind, *mentioned_kinds(title)} <= {None, "machine"}
        and measure(title) == Measure()
        and column.numeric_share == 1
    )


def read_shop_jobs(table: Table, own: OwnBook, findings: Findings) -> None:
    """Give the columns and rows of a shop's Jobs their roles. The columns may be in any order."""
    _give_shop_roles(table, own, findings)
    products = own.name_keys("Routings", "product")
    labels = zip(*(column.values for column in table.with_role("job", "product")), strict=True)
    routed = [any(name_key(as_text(name)) in products for name in names) for names in labels]
    names = table.with_role("job")[0].values
    totals = [i for i, name in enumerate(names) if _says_total(as_text(name)) and not routed[i]]
    _settle_unnamed(table, {i: has for i, has in enumerate(routed) if i not in totals}, findings)
    _read_rows(table, findings)
    for index in (i for i in totals if table.records[i] not in table.row_roles):
        record = table.records[index]
        if products and not any(c.keys[index] for c in table.with_role("machine", "product")):
            table.row_roles[record] = IGNORE  # it has no work of any kind
            where = line_name(record, table.record_name(index))
            findings.left_out(tr("{where} was not read as a job.", where=where))
        elif not own.settings.has_version:
            ask_if_job(findings, table, index)
    if not table.body().records:
        raise error_at(table.corner, tr("The table has a header but no jobs."))
    ask_about_repeats(findings, table)


def _give_shop_roles(table: Table, own: OwnBook, findings: Findings) -> None:
    def rank_as_names(column: Column) -> tuple[bool, ...]:
        role = role_under("Jobs", column.title)
        return column.role == "job", role == "job", column.kind == "job", role is None

    machines, names = own.machine_keys(), max(table.columns, key=rank_as_names)
    names.role = "job"
    others = [column for column in table.columns if column is not names]
    noted = declared_notes(others, own.settings.note_columns)
    rest = [column for column in others if column not in noted]
    for column in (column for column in others if not column.is_settled):
        column.role = NOTE if column in noted else _shop_role(column, rest, machines, own.version)
        if name_key(column.title) not in machines:
            continue
        is_settled = column.title in own.settings.not_machines or not column.filled
        if column.role == "machine" and split_unit(column.title)[1]:
            column.machine = column.title
        elif column.role in JOB_FIELDS and not is_settled:
            message = tr(
                "{column} is also the name of a machine or a stage. Which is meant?",
                column=column.description,
            )
            ask_role(findings, table, column, message, ("machine", column.role))
    lot_size_as_quantity(table)


def _shop_role(column: Column, columns: list[Column], machines: set[str], version: int) -> str:
    def field(title: str) -> str | None:
        role = role_under("Jobs", title, version)
        return role if role in JOB_FIELDS else None

    bare = split_unit(column.title)[0]
    if name_key(column.title) in machines:
        # Of two columns with one header, the first is the machine's.
        role = field(column.title)
        later = (field(other.title) for other in columns[columns.index(column) + 1 :])
        return role if role and role not in later else "machine"
    if role := field(bare):
        return role
    if name_key(bare) in machines:
        return "machine"
    if column.kind in (*JOB_FIELDS, "total"):
        return IGNORE if column.kind == "total" else column.kind
    return NOTE if column.kind in (*KEPT_AS_NOTES, *LABELS) and column.filled else _UNNAMED


def _settle_unnamed(table: Table, routed: dict[int, bool], findings: Findings) -> None:
    """Take numbers for times only if no order with a routing has one, because it needs none."""
    for column in table.with_role(_UNNAMED):
        unreadable = [isinstance(value, Unreadable) for value in column.values]
        is_numeric = column.numeric_share + sum(unreadable) / max(1, len(column.filled)) >= 0.5
        beside_routing = any(
            has and (column.numbers[i] or unreadable[i]) for i, has in routed.items()
        )
        if not column.filled:
            column.role = ""
        elif not is_numeric or beside_routing or all(routed.values()):
            column.role = NOTE
        elif column.title:
            column.role = "machine"
        else:
            message = tr("{column} has numbers but no header.", column=column.description)
            ask_role(findings, table, column, message, (IGNORE, NOTE))


def declared_notes(columns: list[Column], titles: Collection[str]) -> set[Column]:
    """Return the columns that have the titles which Settings declares to be notes."""
    notes, noted = Counter(titles), set()
    for column in reversed(columns):  # our own files have their notes last
        if notes[column.title] > 0:
            notes[column.title] -= 1
            noted.add(column)
    return noted


def lot_size_as_quantity(table: Table) -> None:
    """Read a column of lot sizes as the quantities, if the table has no column for those."""
    empty = [column.kind for column in table.with_role("empty")]
    if not table.with_role("quantity") and "quantity" not in empty:
        for column in table.with_role("lot_size"):
            column.role = column.role if column.is_settled else "quantity"


def _read_rows(table: Table, findings: Findings) -> None:
    totals = total_rows(table, table.with_role("machine", "rate"))
    for index in range(len(table.records)):
        set_row_role(table, index, IGNORE if index in totals else READ, findings)


def set_row_role(table: Table, index: int, role: str, findings: Findings) -> None:
    """Give a row of jobs a role, unless the user chose another, and say so if it is no job."""
    record = table.records[index]
    role = table.chosen_rows.get(record, role)
    if role != READ or record in table.chosen_rows:
        table.row_roles[record] = role
    if role == IGNORE:
        where = line_name(record, _label(table, index))
        findings.left_out(tr("{where} was not read as a job.", where=where), like="row")
    elif role != READ:
        where = line_name(record, _label(table, index))
        findings.left_out(tr("{where} was read as data about the machines.", where=where))


def total_rows(table: Table, times: list[Column]) -> set[int]:
    """Return the rows that are named as totals, and add up all jobs or those since the last one."""
    totals, sums = set[int](), np.zeros((2, len(times)))
    for index, row in enumerate(np.array([column.numbers for column in times], float).T):
        may_be_total = index - len(totals) > 1 and _says_total(_label(table, index))
        if may_be_total and any(adds_up(row, total, 1) for total in sums):
            totals.add(index)
            sums[1] = 0
        else:
            sums += np.nan_to_num(row)
    return totals


def _label(table: Table, index: int) -> str:
    names = table.first("job", "product")
    return (as_text(names.values[index]) if names else "") or table.record_name(index)


def adds_up(row: Floats, total: Floats, least: int) -> bool:
    """Return whether a row's numbers equal a total, and at least `least` of them are not 0."""
    filled = ~np.isnan(row)
    slack = np.minimum(0.011, 0.01 * row[filled]) + 1e-6 * row[filled]  # for rounding
    agree = (abs(row - total)[filled] <= slack).all()
    return bool(agree and np.count_nonzero(row[filled]) >= least)


def _says_total(name: str) -> bool:
    return header_kind(name) == "total"
