"""Read our own sheets beside Jobs by the schema: each header's role, and the units in Routings."""

import re
from dataclasses import replace

from solver.importing.findings import Findings
from solver.importing.mapping.kinds import CLOCKS, IGNORE, NEEDED, PER_PIECE, role_of
from solver.importing.mapping.model import Place
from solver.importing.tables.cutting import cut
from solver.importing.tables.pages import Page, place_of
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.workbook.cells import Area, as_text
from solver.workbook.schema import JOBS, ROUTINGS, TABLES, Unit, rate_header
from solver.workbook.values import Notation
from solver.workbook.vocabulary import bracketed, header_kind, lookup, times_mentioned

HEADER_WITHIN = 20  # rows
_PER = re.compile(r"\s*(?:/|／|\bper\b|每)\s*", re.IGNORECASE)
_PER_LOT = ("lot", "batch", "批")


def role_under(name: str, title: str, version: int | None = None) -> str | None:
    """Return the role of a header on one of our sheets, by default in the newest format version."""
    if column := TABLES[name].column_headed(title, version):
        return role_of(name, column.field)
    # A failure rate is read as an MTBF, and so has no column of its own.
    return "failure_rate" if (name, header_kind(title)) == ("Machines", "failure_rate") else None


def new_job_field(title: str, version: int) -> str | None:
    """Return the field of Jobs under a header, if it came after version 1 and up to `version`."""
    column = JOBS.column_headed(title, version)
    return column.field if column and column.since > 1 else None


def from_row(page: Page, header: int, notation: Notation) -> Table:
    """Return everything on a sheet from its header row down, as one table."""
    rows = page.sheet.rows
    area = Area(header, 0, max(rows), max(max(cells) for cells in rows.values()))
    return cut(page, Place(page.file, page.title, area), notation)


def side_table(name: str, page: Page, notation: Notation, version: int) -> Table:
    """Return one of our sheets beside Jobs, with its columns' roles. It must have cells."""
    rows = page.sheet.rows

    def field_count(row: int) -> int:
        return len({role_under(name, as_text(v), version) for v in rows[row].values()} - {None})

    table = from_row(page, max(sorted(rows)[:HEADER_WITHIN], key=field_count), notation)
    if name == "Machines" and _has_machines_across(whole := from_row(page, min(rows), notation)):
        table = cut(page, replace(whole.place, turned=True), notation)
    for column in table.columns:
        column.role = role_under(name, column.title, version) or IGNORE
    table.kind, table.is_own = name.lower(), True
    if name == "Machines":
        _settle_names(table)
    return table


def has_what_it_needs(table: Table) -> bool:
    """Return whether a table has all the columns that its kind requires."""
    needed = [*NEEDED.get(table.kind, ())]
    if table.kind == "routings":
        needed += [("product",), ("step",)]
    return all(table.first(*roles) for roles in needed)


def has_only_our_headers(table: Table) -> bool:
    """Return whether every filled column of a table has one of our headers."""
    return all(column.role != IGNORE or not column.filled for column in table.columns) and any(
        column.role != IGNORE for column in table.columns
    )


def _is_routing_header(title: str) -> bool:
    return any(column.is_named(title) for column in ROUTINGS.columns)


def _has_machines_across(table: Table) -> bool:
    """Return whether the machines are the header, with MTBF and repair time as rows."""
    down = {header_kind(as_text(value)) for value in table.columns[0].values[:HEADER_WITHIN]}
    across = {column.kind for column in table.columns}
    is_small = len(table.columns) > 1 and len(table.records) < HEADER_WITHIN
    return is_small and "repair" in down and "repair" not in across


def _settle_names(machines: Table) -> None:
    """Choose the column of names: that of machines, or else Stage, or else the first."""
    names = machines.with_role("machine")
    if not any(c.kind == "machine" or _is_routing_header(c.title) for c in names):
        for column in machines.with_role("stage"):
            column.role = "machine"
    first, *others = machines.columns
    is_ours = any(column.role != IGNORE for column in others)
    if is_ours and first.role == IGNORE and not machines.first("machine"):
        first.role = "machine"
    for extra in machines.with_role("machine")[1:]:
        extra.role = IGNORE


def read_units(table: Table, times: str | None, has_shifts: bool, findings: Findings) -> None:
    """Read the units that the headers of Routings state, and refuse any that is unknown.

    `times` is what the workbook says: "per-piece", "per-job" or nothing.
    """
    for column in table.with_role(*ROUTINGS.fields_in(Unit.DURATION)):
        if problem := _header_problem(column, times) if column.filled else None:
            findings.refuse(problem, table.head(column))
    for column in table.with_role("rate"):
        column.unit = _rate_unit(table, column, has_shifts, findings) if column.filled else "h"


def _header_problem(column: Column, times: str | None) -> str | None:
    """Return why a header says more than a unit and what it is for, as in "min/pc"."""
    text = bracketed(column.title) or ""
    unit, *per = _PER.split(re.sub(r"^in ", "", text.strip()), maxsplit=1)
    said = times_mentioned(column.title)
    if column.role == "time":
        fits = not per or (said is not None and per[0].casefold() not in _PER_LOT)
    else:
        fits = said != PER_PIECE and (not per or per[0].casefold() in _PER_LOT)
    if not fits or (unit and not lookup("units", unit) and column.unit not in CLOCKS):
        return tr("“{text}” is not a time unit. Use s, min, h or d.", text=text)
    if column.role == "time" and said and times and said != times:
        return tr(
            "{column} contradicts Times, which is “{times}”.",
            column=column.description,
            times=tr(times.replace("-", " ")),
        )
    return None


def _rate_unit(table: Table, column: Column, has_shifts: bool, findings: Findings) -> str:
    text, spot = rate_header(column.title)[1], table.head(column)
    pieces, *per = _PER.split(re.sub(r"^in ", "", text), maxsplit=1)
    unit = lookup("units", per[0]) if per else None if text else "h"
    if unit is None or (pieces and lookup("rates", pieces) != "pieces"):
        message = tr(
            "“{text}” is not a unit for rates. Give pieces per s, min, h or d, "
            "as in “Rate (pcs/h)”.",
            text=text,
        )
        findings.refuse(message, spot)
        return "h"
    if unit == "d" and has_shifts:
        message = tr(
            "With Shifts, a day could be 24 hours or a working day. Give the rate per hour."
        )
        findings.refuse(message, spot)
    elif unit == "d":
        findings.notice(tr("{place}: a day was read as 24 hours of work.", place=place_of(spot)))
    return unit
