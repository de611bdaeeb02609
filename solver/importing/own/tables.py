"""The tables beside the jobs, with each column's field as its role."""

import re
from dataclasses import replace

from solver.importing.findings import Findings
from solver.importing.mapping.kinds import CLOCKS, IGNORE, NEEDED, PER_PIECE
from solver.importing.mapping.model import Place
from solver.importing.tables.cutting import cut
from solver.importing.tables.pages import Page, place_of
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.workbook.cells import Area, as_text
from solver.workbook.draft import NEW_IN_VERSION_2
from solver.workbook.values import Notation
from solver.workbook.vocabulary import (
    bracketed,
    header_kind,
    lookup,
    split_unit,
    times_mentioned,
    without_brackets,
)

HEADER_WITHIN = 20  # rows
_ROLES = {("Machines", "name"): "machine", ("Routings", "number"): "step"}


def role_of(name: str, field: str) -> str:
    return _ROLES.get((name, field), field)


def from_row(page: Page, header: int, notation: Notation) -> Table:
    """Everything on a sheet from its header down."""
    rows = page.sheet.rows
    area = Area(header, 0, max(rows), max(max(cells) for cells in rows.values()))
    return cut(page, Place(page.file, page.title, area), notation)


def side_table(name: str, page: Page, notation: Notation, version: int) -> Table:
    """The sheet must have cells."""
    rows = page.sheet.rows

    def field_count(row: int) -> int:
        return len({field_of(name, as_text(v), version) for v in rows[row].values()} - {None})

    table = from_row(page, max(sorted(rows)[:HEADER_WITHIN], key=field_count), notation)
    if name == "Machines" and _has_machines_across(whole := from_row(page, min(rows), notation)):
        table = cut(page, replace(whole.place, turned=True), notation)
    for column in table.columns:
        field = field_of(name, column.title, version)
        column.role = role_of(name, field) if field else IGNORE
    table.kind, table.is_own = name.lower(), True
    if name == "Machines":
        _settle_names(table)
    return table


def has_what_it_needs(table: Table) -> bool:
    needed = [*NEEDED.get(table.kind, ())]
    if table.kind == "routings":
        needed += [("product",), ("step",)]
    return all(table.first(*roles) for roles in needed)


def has_only_our_headers(table: Table) -> bool:
    return all(column.role != IGNORE or not column.filled for column in table.columns) and any(
        column.role != IGNORE for column in table.columns
    )


def _has_machines_across(table: Table) -> bool:
    """The machines as the header, with MTBF and repair time as rows under it."""
    down = {header_kind(as_text(value)) for value in table.columns[0].values[:HEADER_WITHIN]}
    across = {column.kind for column in table.columns}
    is_small = len(table.columns) > 1 and len(table.records) < HEADER_WITHIN
    return is_small and "repair" in down and "repair" not in across


def _settle_names(machines: Table) -> None:
    """Without a column of machines beside it, Stage is what names them, or else the first."""
    names = machines.with_role("machine")
    if not any(c.kind == "machine" or lookup("headers_of_routings", c.title) for c in names):
        for column in machines.with_role("stage"):
            column.role = "machine"
    first, *others = machines.columns
    is_ours = any(column.role != IGNORE for column in others)
    if is_ours and first.role == IGNORE and not machines.first("machine"):
        first.role = "machine"
    for extra in machines.with_role("machine")[1:]:
        extra.role = IGNORE


MACHINE_FIELDS = {
    "machine": "name",
    "name": "name",
    "mtbf": "mtbf",
    "failure_rate": "failure_rate",
    "repair": "repair",
    "variation": "repair_variation",
    "available": "available_from",
    "family": "family",
    "machine_count": "count",
    "quantity": "count",
}
_PROGRESS_FIELDS = {"job": "job", "machine": "machine", "remaining": "remaining"}


def field_of(table: str, title: str, version: int) -> str | None:
    return (new_field(table, title) if version > 1 else None) or _released_field(table, title)


def new_field(table: str, title: str) -> str | None:
    """What version 2 reads under a header, if that is not what version 1 does."""
    match table:
        case "Routings" if rate_unit_text(title) is not None:
            return "rate"
        case "Routings":
            return lookup("headers_of_routings", split_unit(without_brackets(title))[0])
        case "Machines":
            field = lookup("headers_of_machines", title.replace("%", " percent"))
            return field or (
                "time_variation"
                if lookup("headers_of_machines", without_brackets(title)) == "time_variation"
                else None
            )
        case "Changeovers" if lookup("headers_of_machines", title) == "stage":
            return "machine"
        case "Shifts" if (
            lookup("headers_of_machines", title) == "stage" or header_kind(title) == "machine"
        ):
            return "machine"
        case "Progress" | "Stops" | "Pins":
            return lookup(f"headers_of_{table.lower()}", split_unit(title)[0])
    return None


def rate_unit_text(title: str) -> str | None:
    """What follows the word in a header of rates, such as "pcs/min" or "per day"."""
    found = re.fullmatch(r"([^\W_]+?)(?:\b|(?=[_每]))(.*)", title, re.DOTALL)
    if not found or lookup("rates", found[1]) != "rate":
        return None
    return " ".join(re.sub(r"[][()（）【】,，_]", " ", found[2]).split())


def _released_field(table: str, title: str) -> str | None:
    match table:
        case "Machines":
            return MACHINE_FIELDS.get(header_kind(title) or "")
        case "Changeovers":
            return lookup("headers_of_changeovers", split_unit(title)[0])
        case "Shifts":
            return lookup("headers_of_shifts", title)
        case "Progress":
            return _PROGRESS_FIELDS.get(header_kind(title) or "")
    return None


def new_job_field(title: str) -> str | None:
    """The field that format version 2 adds to Jobs under this header."""
    field = lookup("headers_of_jobs", title)
    return field if field in NEW_IN_VERSION_2["Jobs"] else None


_PER = re.compile(r"\s*(?:/|／|\bper\b|每)\s*", re.IGNORECASE)
_PER_LOT = ("lot", "batch", "批")


def read_units(table: Table, times: str | None, has_shifts: bool, findings: Findings) -> None:
    """`times` is what the workbook says: "per-piece", "per-job" or nothing."""
    for column in table.with_role("time", "setup", "transfer"):
        if problem := _header_problem(column, times) if column.filled else None:
            findings.refuse(problem, table.head(column))
    for column in table.with_role("rate"):
        column.unit = _rate_unit(table, column, has_shifts, findings) if column.filled else "h"


def _header_problem(column: Column, times: str | None) -> str | None:
    """A header may give a unit and what it is for, as in "min/pc", and nothing else."""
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
    text, spot = rate_unit_text(column.title) or "", table.head(column)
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
