"""What the steps of applying share: the mapped tables, and the conversion of their cells."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from solver.importing.asking import ask_setting
from solver.importing.findings import Findings
from solver.importing.formats.serials import DAY_ZERO
from solver.importing.mapping.kinds import CLOCKS, DATE, has_unit
from solver.importing.mapping.model import Mapping
from solver.importing.own.book import OwnBook
from solver.importing.tables.measures import OTHER, Measure, measure
from solver.importing.tables.pages import Spot
from solver.importing.tables.table import Column, Table, unit_column
from solver.model.language import tr
from solver.model.units import SECONDS_IN
from solver.workbook.cells import Unreadable, Value, as_text
from solver.workbook.schema import NUMBER, Unit, type_of
from solver.workbook.values import is_blank

Cell = tuple[Value, Spot]
Cells = list[Cell]
NO_CELL: Cell = (None, None)


def rounded(number: float) -> float:
    """Return a number without the noise of binary fractions, so that 0.004 h is 0.24 min."""
    return float(f"{number:.15g}")


@dataclass
class Source:
    """A source holds the mapped tables that a draft is made from, and converts their cells."""

    tables: list[Table]  # with only the rows that are read
    whole: list[Table]  # with all rows
    mapping: Mapping
    own: OwnBook
    findings: Findings
    unit: str | None = None  # of the plan
    only: set[Spot] | None = None  # the orders that are wanted, by the cells of their names
    _asked: set[Column] = field(default_factory=set)

    def of(self, *kinds: str) -> list[Table]:
        """Return the tables of these kinds."""
        return [table for table in self.tables if table.kind in kinds]

    def field(self, table: Table, role: str, key: str | None = None) -> Cells:
        """Return the cells of a role as the draft's field `key`, or empty ones if none has it."""
        column = table.first(role)
        return self.cells(table, column, key or role) if column else [NO_CELL] * len(table.records)

    def cells(self, table: Table, column: Column, key: str) -> Cells:
        """Return a column's cells as the draft's field `key`, in the plan's unit.

        What cannot be converted stays as typed, for the parser to name.
        """
        stated = list(zip(column.values, self.measures(table, column), strict=True))
        known = {pair: self._converted(table, column, key, *pair) for pair in set(stated)}
        return [
            (known[pair], (table.page, address))
            for pair, address in zip(stated, column.addresses, strict=True)
        ]

    def measures(self, table: Table, column: Column) -> list[Measure | None]:
        """Return what each row says about the unit of its own number, if anything."""
        if not has_unit(table.kind, column.role):
            return [None] * len(table.records)
        if units := unit_column(table, column):
            return [measure(as_text(value)) for value in units.values]
        stated = table.record_units if table.kind == "times" else {}
        return [Measure(stated[record]) if record in stated else None for record in table.records]

    def _converted(
        self, table: Table, column: Column, key: str, value: Value, own: Measure | None
    ) -> Value:
        unit, per = column.unit, column.per
        if unit == DATE:
            value, unit = _date(NUMBER.normalised(value, None, column.notation)), None
        elif unit == "mm:ss" and isinstance(value, timedelta) and column.has_whole_minutes:
            value, unit = value / 60, None
        elif unit in CLOCKS:
            value, unit = _clock(value, unit), column.stated_unit
        is_run = key in ("time", "times", "rate")
        if own is not None and not is_blank(value) and as_text(value).strip("0.,"):
            if own.unit is None or (is_run and own.basis == OTHER):
                reason = tr("The unit beside this number is not a unit of time, such as min or h.")
                return Unreadable(as_text(value), reason)
            unit, per = own.unit, per * own.per if is_run else per
            key = "rate" if is_run and own.is_rate else key
        if type(value) is not float or type_of(key).is_text:
            value = type_of(key).normalised(value, unit or self.unit, column.notation)
        if type(value) is not float:
            return value
        above, below = self._scale(table, column, key, unit)
        return value if above == below * per else rounded(value * above / below / per)

    def _scale(self, table: Table, column: Column, key: str, unit: str | None) -> tuple[int, int]:
        if unit is None:
            return 1, 1
        if type_of(key).unit is Unit.PER_HOUR:
            return SECONDS_IN["h"], SECONDS_IN[unit]
        if self.unit is not None:
            scale = SECONDS_IN[unit], SECONDS_IN[self.unit]
            return (scale[1], scale[0]) if key == "failure_rate" else scale
        if column not in self._asked:
            self._asked.add(column)
            message = tr(
                "{column} is in {unit}, but the processing times have no Time unit.",
                column=column.title,
                unit=unit,
            )
            ask_setting(self.findings, "unit", message, table.head(column))
        return 1, 1


def _clock(value: Value, unit: str | None) -> Value:
    parts = re.fullmatch(r"(\d{1,6}):([0-5]\d)", value) if isinstance(value, str) else None
    if parts and unit == "mm:ss":
        return timedelta(minutes=int(parts[1]), seconds=int(parts[2]))
    return value


def _date(value: Value) -> Value:
    """Return a number as a date: 4 March 2027 may be written as 20270304 or as 46450."""
    if not isinstance(value, float):
        return value
    with suppress(ValueError, OverflowError):
        if value > 19_000_000:
            return datetime.strptime(as_text(value), "%Y%m%d").date()
        moment = DAY_ZERO + timedelta(seconds=round(value * 86_400))
        return (moment.date() if value.is_integer() else moment) if value else None
    return Unreadable(as_text(value), tr("“{shown}” is not a date.", shown=as_text(value)))
