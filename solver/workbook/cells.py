"""Sheets of cells, whatever the format they came from."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import partial
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from solver.model import limits
from solver.model.language import tr
from solver.model.names import clean_text
from solver.model.problems import InputError

MAX_CELLS = 1_200_000  # room for the largest instance with one row per operation
MAX_COLUMNS = 16_384  # as in Excel
MAX_ROWS = limits.MAX_OPERATIONS + 10_000


@dataclass(frozen=True)
class Unreadable:
    """An unreadable cell has something in it but no value. It must never pass for a blank."""

    text: str
    reason: str

    @classmethod
    def error(cls, text: str) -> "Unreadable":
        """Return a cell that holds an error such as #REF!."""
        return cls(text, tr("The cell holds the error {text}.", text=text))

    @classmethod
    def formula(cls, text: str) -> "Unreadable":
        """Return a cell whose formula was never calculated."""
        return cls(
            text,
            tr(
                "The formula {text} has no saved value. Open the file in Excel or LibreOffice, "
                "and save it again.",
                text=text,
            ),
        )


Value = str | float | datetime | date | timedelta | Unreadable | None
Address = tuple[int, int]  # row and column, from 0


class Area(NamedTuple):
    """An area is a rectangle of cells, ends included."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{cell_name((self.top, self.left))}:{cell_name((self.bottom, self.right))}"

    def holds(self, row: int, column: int) -> bool:
        """Return whether a cell lies inside."""
        return self.top <= row <= self.bottom and self.left <= column <= self.right


@dataclass
class Sheet:
    """A sheet stores only its cells with content, so a stray cell far away costs nothing."""

    name: str
    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    has_formulas: bool = False
    decimal: str | None = None  # the decimal mark of numbers typed as text, if the format tells
    widths: dict[int, int] = field(default_factory=dict)  # cells per line of separated text
    size: int = 0

    def put(self, row: int, column: int, value: Value) -> None:
        """Store a cell, unless it is blank. Raises InputError if the sheet grows too large."""
        if isinstance(value, str):
            value = clean_text(value) or None
        elif isinstance(value, float) and not math.isfinite(value):
            value = str(value)  # a bad cell like any other
        if value is None:
            return
        self.rows.setdefault(row, {})[column] = value
        self.size += 1
        if self.size > MAX_CELLS or len(self.rows) > MAX_ROWS:
            raise self.too_large()

    def put_row(self, row: int, cells: dict[int, Value]) -> None:
        """Store a new row at once. Its values must be clean, and none blank."""
        self.rows[row] = cells
        self.size += len(cells)
        if self.size > MAX_CELLS or len(self.rows) > MAX_ROWS:
            raise self.too_large()

    def get(self, row: int, column: int) -> Value:
        """Return a cell's value, or None if it is empty."""
        cells = self.rows.get(row)
        return cells.get(column) if cells else None

    def place(self, address: Address) -> str:
        """Return an address as the user knows it, such as Jobs!C3."""
        return f"{self.name}!{cell_name(address)}"

    def too_large(self) -> InputError:
        """Return the error for a sheet that is past the limits."""
        return InputError(
            tr(
                "Sheet {name} has over {max_rows:,} rows or {max_cells:,} cells. The limits are "
                "{max_jobs:,} jobs, {max_machines} machines and {max_operations:,} operations.",
                name=self.name,
                max_rows=MAX_ROWS,
                max_cells=MAX_CELLS,
                max_jobs=limits.MAX_JOBS,
                max_machines=limits.MAX_MACHINES,
                max_operations=limits.MAX_OPERATIONS,
            )
        )


class Makeup(NamedTuple):
    """A makeup says what a file has besides its values. The default forbids replacing it."""

    is_untouched: bool = False  # we wrote it, and no other program has saved it since
    has_extras: bool = True  # comments, formulas, pictures and all else that we do not write
    fingerprint: int | None = None  # of its content; only to be compared within one run


@dataclass
class Book:
    """A book holds a file's sheets, and parses each when it is first wanted."""

    loaders: dict[str, Callable[[], Sheet]]
    hidden: frozenset[str] = frozenset()
    notices: tuple[str, ...] = ()
    makeup: Callable[[], Makeup] = Makeup
    _loaded: dict[str, Sheet] = field(default_factory=dict)

    @classmethod
    def of(cls, *sheets: Sheet, notices: tuple[str, ...] = ()) -> "Book":
        """Return a book of sheets that are parsed already."""
        loaded = {sheet.name: sheet for sheet in sheets}
        return cls({name: partial(loaded.__getitem__, name) for name in loaded}, notices=notices)

    @property
    def names(self) -> list[str]:
        """Return the sheets' names, in the file's order."""
        return list(self.loaders)

    def sheet(self, name: str) -> Sheet:
        """Return the sheet of that name. Raises InputError if it cannot be read."""
        if name not in self._loaded:
            self._loaded[name] = self.loaders[name]()
        return self._loaded[name]


def column_name(column: int) -> str:
    """Return the letters of a column, which is counted from 0."""
    return get_column_letter(column + 1) if column < 18_278 else f"#{column + 1}"


def line_name(label: str, title: str = "") -> str:
    """Return a row by its number or a column by its letter, with its title if it has one."""
    where = tr("Row {label}", label=label) if label.isdigit() else tr("Column {label}", label=label)
    return f"{where} ({' '.join(title.split())[:60]})" if title else where


def cell_name(address: Address) -> str:
    """Return an address such as C3."""
    return f"{column_name(address[1])}{address[0] + 1}"


def as_text(value: Value) -> str:
    """Return a value as a planner would type it."""
    match value:
        case None:
            return ""
        case float():
            return f"{value:.15g}"
        case datetime():
            return value.isoformat(" ", "seconds" if value.second else "minutes")
        case timedelta():
            minutes, seconds = divmod(round(abs(value).total_seconds()), 60)
            clock = f"{'-' * (value.days < 0)}{minutes // 60:02}:{minutes % 60:02}"
            return f"{clock}:{seconds:02}" if seconds else clock
        case Unreadable():
            return value.text
    return str(value)
