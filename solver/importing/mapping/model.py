"""The mapping, its open questions, and the changes that answer them.

Tables are joined by their roles: `job`, `line`, `product`, `routing` and `version` join orders to
their routings, `machine` joins routings to machines, and `family` orders to changeovers.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from solver.importing.mapping.kinds import NOTHING, OPEN, is_single
from solver.model.problems import Problem
from solver.workbook.cells import Area
from solver.workbook.values import Notation


@dataclass(frozen=True)
class Place:
    """A place says where a table stands and how it is laid out. It names the table in a change."""

    file: str
    sheet: str
    area: Area  # with the header
    header_rows: int = 1
    turned: bool = False  # its rows are what the mapping calls columns
    header_columns: int = 1  # of a turned table; the last has the titles


@dataclass(frozen=True)
class ColumnMap:
    """A column map says how to read one column: its role, its unit, and the like."""

    label: str  # its letter, or its row's number in a turned table
    header: str
    role: str = ""  # none yet, as for an empty column
    unit: str | None = None
    per: float = 1  # a time is for so many pieces, and a rate for so many units of time
    basis: str | None = None  # whether a time is per piece or per job
    machine: str | None = None  # in "times", if the header is not just its name
    stage: str | None = None
    leave_out: tuple[str, ...] = ()  # a filter's values
    keep: tuple[str, ...] = ()  # those of its other values that are not to be asked about
    read_as: tuple[tuple[str, str], ...] = ()  # names as typed, each with the one that is meant


@dataclass(frozen=True)
class RowMap:
    """A row map gives one row a role, such as to be left out."""

    label: str  # its number; empty if it is known by its name alone
    name: str
    role: str
    is_chosen: bool = False  # by the planner


@dataclass(frozen=True)
class TableMap:
    """A table map says how to read one table: its kind, and the roles of its columns and rows."""

    place: Place
    kind: str = NOTHING
    columns: tuple[ColumnMap, ...] = ()
    rows: tuple[RowMap, ...] = ()  # only those that are not simply read
    machine: str | None = None  # the one that a table of changeovers is for
    is_chosen: bool = False  # by the planner; otherwise a use for "nothing" may yet be proposed
    is_placed: bool = False  # by the planner


@dataclass(frozen=True)
class Change:
    """A change sets the field `key` of the mapping, of a table, or of a column or a row."""

    key: str
    value: Any
    table: Place | None = None
    column: str | None = None  # by label, as is the row
    row: str | None = None


@dataclass(frozen=True)
class Answer:
    """An answer is a text that the planner can choose, with the changes that follow from it."""

    text: str
    changes: tuple[Change, ...]


@dataclass(frozen=True)
class Question:
    """A question is a problem that any one of its answers settles."""

    problem: Problem  # its text and its address
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Mapping:
    """A mapping says how to read a set of files. What it leaves unsaid is proposed on use."""

    tables: tuple[TableMap, ...] = ()
    unit: str | None = None  # of the plan, and of numbers in columns without one
    times: str | None = None
    start: str | None = None
    decimal: str | None = None
    dates: str | None = None
    format_version: int | None = None  # for a workbook of ours that states none
    alike: str | None = None  # what machines such as Lathe 1 and Lathe 2 are to a job
    versions: str | None = None  # which of a product's routings to follow
    unrouted: str | None = None  # what to do with orders that have no routing
    unordered: str | None = None  # what to do with times per piece that have no quantities
    questions: tuple[Question, ...] = field(default=(), compare=False)

    @property
    def notation(self) -> Notation:
        """Return the decimal mark and the order of day and month, as far as they are stated."""
        return Notation(self.decimal, None if self.dates is None else self.dates == "day-first")

    def changed(self, *changes: Change) -> "Mapping":
        """Return a copy with these changes, and without the questions, which may be settled now."""
        mapping = replace(self, questions=())
        for change in changes:
            if change.table is None:
                mapping = _with_setting(mapping, change.key, change.value)
                continue
            tables = list(mapping.tables)
            if all(table.place != change.table for table in tables):
                tables.append(TableMap(change.table, is_placed=True))
            changed = (_changed(t, change) if t.place == change.table else t for t in tables)
            mapping = replace(mapping, tables=tuple(changed))
        return mapping


def _with_setting(mapping: Mapping, key: str, value: Any) -> Mapping:
    """Return the mapping with a new setting, and without what was proposed under the old one."""
    if value == getattr(mapping, key):
        return mapping
    tables = () if key == "format_version" else mapping.tables
    if name := {"times": "basis", "alike": "stage"}.get(key):
        unsaid: dict[str, Any] = {name: None}
        tables = tuple(
            replace(t, columns=tuple(replace(c, **unsaid) for c in t.columns)) for t in tables
        )
    return replace(mapping, tables=tables, **{key: value})


def _changed_column(column: ColumnMap, kind: str, change: Change) -> ColumnMap:
    if change.key != "role":
        is_meant = column.label == change.column
        return replace(column, **{change.key: change.value}) if is_meant else column
    if column.label == change.column and column.role != change.value:
        return ColumnMap(column.label, column.header, change.value)
    is_rival = column.label != change.column and column.role == change.value
    if is_rival and is_single(kind, column.role):
        return ColumnMap(column.label, column.header, OPEN)
    return column


def _changed(table: TableMap, change: Change) -> TableMap:
    stated = {change.key: change.value}
    if change.column is not None:
        columns = (_changed_column(column, table.kind, change) for column in table.columns)
        return replace(table, columns=tuple(columns))
    if change.row is not None:
        others = (row for row in table.rows if row.label != change.row)
        return replace(table, rows=(*others, RowMap(change.row, "", change.value, True)))
    # Roles mean something else in another place or kind of table, so they are proposed again.
    if change.key == "place":
        return replace(table, place=change.value, columns=(), rows=(), is_placed=True)
    if change.key == "kind" and change.value != table.kind:
        unsaid = tuple(ColumnMap(column.label, column.header) for column in table.columns)
        table = replace(table, columns=unsaid, rows=())
    return replace(table, **stated, is_chosen=True)
