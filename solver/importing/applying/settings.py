"""Settle the draft's settings, and warn of the dates and moments that depend on them."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from solver.importing.applying.source import Cell, Source
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import DATE, NOTE, PER_PIECE, WORK_KINDS
from solver.importing.tables.measures import row_basis
from solver.importing.tables.pages import place_of
from solver.importing.tables.table import Column, Table, unit_column
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.units import SECONDS_IN
from solver.model.wording import listed, moment_text
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import Draft
from solver.workbook.schema import END, ROUTINGS, SETTINGS, Unit, type_of
from solver.workbook.values import Notation, looks_like_date, stated_seconds


def _timed(source: Source, *roles: str) -> list[tuple[Table, Column]]:
    return [
        (table, column)
        for role in roles or ("time",)
        for table in source.of(*WORK_KINDS)
        for column in table.with_role(
            "machine" if (table.kind, role) == ("times", "time") else role
        )
        if column.filled
    ]


def plan_unit(source: Source) -> str | None:
    """Return the plan's time unit: the stated one, or else the commonest of the times.

    There is none if a column has plain numbers, because one column's unit is not lent to another.
    """
    if unit := source.mapping.unit or source.own.settings.choice("time_unit"):
        return unit
    timed = _timed(source, *ROUTINGS.fields_in(Unit.DURATION))
    for table, column in timed:
        has_unit = column.unit or unit_column(table, column) or table.record_units
        if not has_unit and column.has_plain_numbers:
            return None
    units = Counter(
        column.unit for _, column in _timed(source) or timed if column.unit in SECONDS_IN
    )
    has_rates = any(t.first("rate") and not t.is_own for t in source.of(*WORK_KINDS))
    return next((unit for unit, _ in units.most_common()), "min" if timed or has_rates else None)


def draft_settings(source: Source) -> dict[str, Value]:
    """Return the settings of our own sheet, overruled by the mapping."""
    given = source.own.settings.values
    stated = {
        **given,
        "time_unit": source.unit or given.get("time_unit"),
        "plan_start": source.mapping.start or given.get("plan_start"),
        "times": _times(source),
    }
    translated = [key for key, setting in SETTINGS.items() if setting.is_translated]
    draft = Draft({}, settings=stated)
    return stated | {key: choice for key in translated if (choice := draft.choice(key))}


def _times(source: Source) -> Value:
    """Return per piece if any column is. The times of one that is per job then are set-ups."""
    bases = {column.basis or source.mapping.times for _, column in _timed(source)}
    stated = source.own.settings.values.get("times")
    rows = [column for table in source.of("routings") for column in table.with_role("basis")]
    if any(row_basis(as_text(text)) == PER_PIECE for column in rows for text in column.filled_set):
        return PER_PIECE.replace("-", " ")
    if not source.mapping.times and (stated is not None or None in bases):
        return stated
    basis = PER_PIECE if PER_PIECE in bases else next(iter(bases), source.mapping.times)
    return basis and basis.replace("-", " ")


def set_undated_aside(source: Source) -> None:
    """Leave out another program's dates and shifts, with a warning, if there is no plan start."""
    has_start = source.own.settings.values.get("plan_start") is not None
    if source.mapping.start or (has_start and source.unit):
        return
    for table in [table for table in source.tables if not table.is_own]:
        if table.kind == "shifts":
            source.tables.remove(table)
            source.findings.lacks_start = not has_start
            message = tr("{table} is NOT planned for: shifts need a plan start.", table=table.name)
            source.findings.warn(message)
        for column in table.with_role("release", "due", "available_from"):
            dated = any(isinstance(v, date) or looks_like_date(v) for v in set(column.values))
            if dated or column.unit == DATE:
                column.role, column.unit = NOTE, None
                source.findings.lacks_start = not has_start
                source.findings.warn(
                    tr(
                        "{column} was kept as a note and NOT planned for: dates, as in {place}, "
                        "need a plan start and a time unit.",
                        column=column.description,
                        place=place_of(table.spot(column, 0)),
                    )
                )


_MOST_NAMED = 3


def name_moments(
    cells: Iterable[tuple[str, Cell]], instance: Instance, notation: Notation, findings: Findings
) -> None:
    """Warn of moments that are typed as durations, and say what each comes to.

    Each cell comes with its field. Without a calendar there is no clock to mistake it for.
    """
    found = []
    for field, (value, spot) in cells if instance.calendar else ():
        if isinstance(value, float) and value > 0 and spot:
            typed = spot[0].sheet.get(*spot[1])
            with suppress(ValueError, OverflowError):
                if stated_seconds(typed, notation) is not None:
                    moment = moment_text(instance, value, finish=type_of(field) is END)
                    text = tr(
                        "“{typed}” in {place} is {moment}",
                        typed=as_text(typed),
                        place=place_of(spot),
                        moment=moment,
                    )
                    found.append(text)
    if found:
        findings.warn(
            tr(
                "A time without a date is working time after the plan's start: {cells}.",
                cells=listed(found, _MOST_NAMED),
            )
        )
