"""A table as titled columns, with the roles that they have been given so far.

A record is one row of a table's body, or one column if the table is turned.
"""

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property, lru_cache

import numpy as np

from solver.importing.mapping.kinds import IGNORE, NOTE, NOTHING, READ, ROLES
from solver.importing.mapping.model import Place
from solver.importing.tables.pages import Page, Spot
from solver.model.arrays import Floats
from solver.model.names import name_key
from solver.workbook.cells import Address, Sheet, Value, as_text, line_name
from solver.workbook.values import Notation, is_blank, looks_like_date, magnitude
from solver.workbook.vocabulary import header_kind, split_unit, unit_mentioned

_PLAIN = re.compile(r"[\d\s.,'’eE+-]+")
_YEAR, _ODD_YEAR = (
    re.compile(r"(?<!\d)(19|20|99)\d\d(?!\d)"),
    re.compile(r"(?<![.:\d])\d{3}|\.\d{3,4}$"),
)
SAMPLE = 200  # rows that are enough to tell what kind of values a column has


RUN_ROLES = ("time", "rate", "machine", "alternative_time")
_UNIT_ROLES = {
    **dict.fromkeys(RUN_ROLES, ("unit",)),
    **dict.fromkeys(("setup", "alternative_setup"), ("setup_unit", "unit")),
    "transfer": ("transfer_unit", "unit"),
}


@lru_cache(maxsize=65_536)
def key_of(value: Value) -> str:
    """Return the form in which a value is compared across tables. 000123 has the key of 123."""
    key = "" if is_blank(value) else name_key(as_text(value))
    return key.lstrip("0") or "0" if key.isdigit() else key


def may_be_date(value: Value) -> bool:
    """Return whether a cell is a date, or a text with the shape of one."""
    return isinstance(value, date) or looks_like_date(value)


def is_date(value: Value) -> bool:
    """Return whether a cell is a date, and not a code with that shape, such as 1.02.1040."""
    if not looks_like_date(value):
        return isinstance(value, date)
    return not _ODD_YEAR.search(as_text(value)) or bool(_YEAR.search(as_text(value)))


@dataclass(eq=False)
class Column:
    """A column holds one field of every record. In a turned table it is a row of the sheet."""

    label: str  # its letter, or its row's number
    title: str
    values: list[Value]
    addresses: list[Address]
    notation: Notation
    head: Address
    above: str = ""  # the rest of a header of several rows
    after_gap: bool = False
    # What a ColumnMap holds.
    role: str = ""
    unit: str | None = None
    per: float = 1
    basis: str | None = None
    machine: str | None = None
    stage: str | None = None
    leave_out: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    read_as: tuple[tuple[str, str], ...] = ()
    is_settled: bool = False  # its role was given, by a mapping or a flag

    @cached_property
    def numbers(self) -> list[float | None]:
        """Return each record's number, or None where it has none."""
        known = {value: magnitude(value, self.notation) for value in set(self.values)}
        return [known[value] for value in self.values]

    @property
    def given_numbers(self) -> list[float]:
        """Return the numbers of the cells that have one."""
        return [number for number in self.numbers if number is not None]

    @property
    def has_small_numbers(self) -> bool:
        """Return whether its values are numbers so small that they match others by chance."""
        return self.is_numeric and bool(self.vector.max() < 1_000)

    @property
    def is_numbered(self) -> bool:
        """Return whether its title has a digit, as "Machine 2" has."""
        return bool(re.search(r"\d", self.title))

    @cached_property
    def vector(self) -> Floats:
        """Return each record's number as an array, with 0 where it has none."""
        return np.array([number or 0.0 for number in self.numbers])

    @cached_property
    def keys(self) -> list[str]:
        """Return each record's key, which is empty for a blank."""
        known = {value: key_of(value) for value in set(self.values)}
        return [known[value] for value in self.values]

    @cached_property
    def distinct(self) -> frozenset[str]:
        """Return its different keys, without the blank."""
        return frozenset(self.keys) - {""}

    @cached_property
    def filled(self) -> list[Value]:
        """Return the values that are not blank."""
        blanks = {value for value in set(self.values) if is_blank(value)}
        return [value for value in self.values if value not in blanks]

    @cached_property
    def filled_set(self) -> set[Value]:
        """Return the different values that are not blank."""
        return set(self.filled)

    @cached_property
    def numeric_share(self) -> float:
        """Return the share of its filled cells that hold numbers."""
        return (len(self.numbers) - self.numbers.count(None)) / max(1, len(self.filled))

    @cached_property
    def has_dates(self) -> bool:
        """Return whether most of its filled cells hold dates."""
        sample = self.filled[:SAMPLE]
        return 2 * sum(map(is_date, sample)) > len(sample)

    @property
    def is_numeric(self) -> bool:
        """Return whether at least half of its filled cells hold numbers."""
        return self.numeric_share >= 0.5

    @property
    def is_unique(self) -> bool:
        """Return whether it has values, and none of them twice."""
        return len(self.distinct) == len(self.filled) > 0

    @cached_property
    def is_whole(self) -> bool:
        """Return whether none of its numbers has a fraction."""
        return all(number.is_integer() for number in set(self.numbers) if number is not None)

    @cached_property
    def has_plain_numbers(self) -> bool:
        """Return whether any of its numbers, other than 0, lacks a unit such as "2 h" has."""
        stated = {v for v, number in zip(self.values, self.numbers, strict=True) if number}
        return any(isinstance(v, float) or bool(_PLAIN.fullmatch(as_text(v))) for v in stated)

    @cached_property
    def has_whole_minutes(self) -> bool:
        """Return whether it has cells formatted as times, and none of them has seconds."""
        spans = [value for value in self.filled_set if isinstance(value, timedelta)]
        return any(spans) and not any(round(span.total_seconds()) % 60 for span in spans)

    def share_in(self, keys: Set[str]) -> float:
        """Return the share of its different keys that are among these."""
        return len(self.distinct & keys) / max(1, len(self.distinct))

    @property
    def kind(self) -> str | None:
        """Return what its title means as a whole, if the vocabulary lists that header."""
        return header_kind(self.title)

    @property
    def stated_unit(self) -> str | None:
        """Return the unit of time that its header states."""
        return split_unit(self.title)[1] or unit_mentioned(self.above)

    @property
    def header(self) -> str:
        """Return all rows of its header as one text, by which a mapping finds it again."""
        return " ".join(f"{self.above} {self.title}".split())

    @property
    def description(self) -> str:
        """Return how a message names it: by its letter and its title."""
        return line_name(self.label, self.title)

    def only(self, records: Sequence[int]) -> "Column":
        """Return a column of only these records, with misspelt names corrected."""
        values = [self.values[record] for record in records]
        meant = {key_of(typed): name for typed, name in self.read_as}
        return replace(
            self,
            values=[meant.get(key_of(value), value) for value in values] if meant else values,
            addresses=[self.addresses[record] for record in records],
        )


@dataclass(eq=False)
class Table:
    """A table holds the columns at one place of a sheet, and how it is read so far."""

    page: Page
    place: Place
    columns: list[Column]
    records: list[str]  # each record's row number, or its column's letter
    captions: list[str] = field(default_factory=list)  # texts above the header
    record_units: dict[str, str] = field(default_factory=dict)  # that a turned header states
    size: tuple[int, ...] | None = None  # jobs and machines, from a line above; () if unclear
    # What a TableMap holds.
    kind: str = NOTHING
    row_roles: dict[str, str] = field(default_factory=dict)
    chosen_rows: dict[str, str] = field(default_factory=dict)
    machine: str | None = None
    is_chosen: bool = False
    is_placed: bool = False
    is_own: bool = False  # a sheet of our format
    is_main: bool = False  # a flag's bare letters and numbers are its columns and rows

    @property
    def sheet(self) -> Sheet:
        """Return the cells of the sheet that it stands on."""
        return self.page.sheet

    @property
    def name(self) -> str:
        """Return how a message names it, such as "Orders!A1:F20"."""
        return f"{self.page.name}!{self.place.area}"

    @property
    def corner(self) -> Spot:
        """Return the spot of its top left cell."""
        return self.page, (self.place.area.top, self.place.area.left)

    @property
    def spare_role(self) -> str:
        """Return the role for a column that is not planned with: a note, if it can have notes."""
        return NOTE if NOTE in ROLES[self.kind] else IGNORE

    def head(self, column: Column) -> Spot:
        """Return the spot of a column's header."""
        return self.page, column.head

    def spot(self, column: Column, record: int) -> Spot:
        """Return the spot of a column's cell in the record with this index."""
        return self.page, column.addresses[record]

    def with_role(self, *roles: str) -> list[Column]:
        """Return the columns with any of these roles, from the left."""
        return [column for column in self.columns if column.role in roles]

    def first(self, *roles: str) -> Column | None:
        """Return the first column of the first of these roles that has one."""
        return next((column for role in roles for column in self.with_role(role)), None)

    @property
    def free(self) -> list[Column]:
        """Return the columns that have values, and no role yet."""
        return [column for column in self.columns if not column.role and column.filled]

    def body(self) -> "Table":
        """Return a table without the records that are left out or describe the machines."""
        roles = self.row_roles
        return self.only([i for i, r in enumerate(self.records) if roles.get(r, READ) == READ])

    def record_name(self, record: int) -> str:
        """Return a record's job name, or else its first text."""
        names = (as_text(column.values[record]) for column in self.with_role("job"))
        cells = (c.values[record] for c in self.columns if c.numbers[record] is None)
        return next(names, "") or next((value for value in cells if isinstance(value, str)), "")

    def only(self, records: Sequence[int]) -> "Table":
        """Return a table of only these records."""
        return replace(
            self,
            columns=[column.only(records) for column in self.columns],
            records=[self.records[record] for record in records],
        )


def unit_column(table: Table, column: Column) -> Column | None:
    """Return the column that gives this one its unit row by row, if it has none of its own."""
    return None if column.unit else table.first(*_UNIT_ROLES.get(column.role, ()))
