"""A table as titled columns, with what they are taken to mean."""

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property, lru_cache

import numpy as np

from solver.importing.mapping.kinds import NOTHING, READ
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
    """What joins tables. One export writes 000123 where another writes 123."""
    key = "" if is_blank(value) else name_key(as_text(value))
    return key.lstrip("0") or "0" if key.isdigit() else key


def is_date(value: Value) -> bool:
    """Not a code that only has the shape of one, such as 1.02.1040 or DCD-1040."""
    if not looks_like_date(value):
        return isinstance(value, date)
    return not _ODD_YEAR.search(as_text(value)) or bool(_YEAR.search(as_text(value)))


@dataclass(eq=False)
class Column:
    """One field of every record. In a turned table it is a row of the sheet."""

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
        known = {value: magnitude(value, self.notation) for value in set(self.values)}
        return [known[value] for value in self.values]

    @cached_property
    def vector(self) -> Floats:
        return np.array([number or 0.0 for number in self.numbers])

    @cached_property
    def keys(self) -> list[str]:
        known = {value: key_of(value) for value in set(self.values)}
        return [known[value] for value in self.values]

    @cached_property
    def distinct(self) -> frozenset[str]:
        return frozenset(self.keys) - {""}

    @cached_property
    def filled(self) -> list[Value]:
        blanks = {value for value in set(self.values) if is_blank(value)}
        return [value for value in self.values if value not in blanks]

    @cached_property
    def filled_set(self) -> set[Value]:
        return set(self.filled)

    @cached_property
    def numeric_share(self) -> float:
        return (len(self.numbers) - self.numbers.count(None)) / max(1, len(self.filled))

    @cached_property
    def has_dates(self) -> bool:
        sample = self.filled[:SAMPLE]
        return 2 * sum(map(is_date, sample)) > len(sample)

    @property
    def is_numeric(self) -> bool:
        return self.numeric_share >= 0.5

    @property
    def is_unique(self) -> bool:
        return len(self.distinct) == len(self.filled) > 0

    @cached_property
    def is_whole(self) -> bool:
        return all(number.is_integer() for number in set(self.numbers) if number is not None)

    @cached_property
    def has_plain_numbers(self) -> bool:
        """As opposed to values that carry their unit, such as "2 h"."""
        stated = {v for v, number in zip(self.values, self.numbers, strict=True) if number}
        return any(isinstance(v, float) or bool(_PLAIN.fullmatch(as_text(v))) for v in stated)

    @cached_property
    def has_whole_minutes(self) -> bool:
        """It has cells that are formatted as times, and none of them has seconds."""
        spans = [value for value in self.filled_set if isinstance(value, timedelta)]
        return any(spans) and not any(round(span.total_seconds()) % 60 for span in spans)

    def share_in(self, keys: Set[str]) -> float:
        """How many of its different values are among these keys."""
        return len(self.distinct & keys) / max(1, len(self.distinct))

    @property
    def kind(self) -> str | None:
        return header_kind(self.title)

    @property
    def stated_unit(self) -> str | None:
        return split_unit(self.title)[1] or unit_mentioned(self.above)

    @property
    def header(self) -> str:
        """What tells it from the other columns, also next week."""
        return " ".join(f"{self.above} {self.title}".split())

    @property
    def description(self) -> str:
        return line_name(self.label, self.title)

    def only(self, records: Sequence[int]) -> "Column":
        """Return these records, with misspelt names corrected."""
        values = [self.values[record] for record in records]
        meant = {key_of(typed): name for typed, name in self.read_as}
        return replace(
            self,
            values=[meant.get(key_of(value), value) for value in values] if meant else values,
            addresses=[self.addresses[record] for record in records],
        )


@dataclass(eq=False)
class Table:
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
        return self.page.sheet

    @property
    def name(self) -> str:
        return f"{self.page.name}!{self.place.area}"

    @property
    def corner(self) -> Spot:
        return self.page, (self.place.area.top, self.place.area.left)

    def head(self, column: Column) -> Spot:
        return self.page, column.head

    def spot(self, column: Column, record: int) -> Spot:
        return self.page, column.addresses[record]

    def with_role(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def first(self, *roles: str) -> Column | None:
        """The first column of the first of these roles that has one."""
        return next((column for role in roles for column in self.with_role(role)), None)

    @property
    def free(self) -> list[Column]:
        """The columns that have values, and no role yet."""
        return [column for column in self.columns if not column.role and column.filled]

    def body(self) -> "Table":
        """Only the records that are simply read."""
        roles = self.row_roles
        return self.only([i for i, r in enumerate(self.records) if roles.get(r, READ) == READ])

    def record_name(self, record: int) -> str:
        """Its job's name, or else its first text."""
        names = (as_text(column.values[record]) for column in self.with_role("job"))
        cells = (c.values[record] for c in self.columns if c.numbers[record] is None)
        return next(names, "") or next((value for value in cells if isinstance(value, str)), "")

    def only(self, records: Sequence[int]) -> "Table":
        return replace(
            self,
            columns=[column.only(records) for column in self.columns],
            records=[self.records[record] for record in records],
        )


def unit_column(table: Table, column: Column) -> Column | None:
    return None if column.unit else table.first(*_UNIT_ROLES.get(column.role, ()))
