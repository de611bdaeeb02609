"""An instance as tables of cells, good or bad: what a file is read into, and the window edits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Self

from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.machinery import counted_names
from solver.model.names import name_key
from solver.model.problems import Field
from solver.model.records import ClearedOrder, Machine
from solver.workbook.cells import Value, as_text
from solver.workbook.schema import SETTINGS, TABLES, Column, Need, Table

Row = tuple[Value, ...]
Rows = tuple[Row, ...]


@dataclass(frozen=True)
class Draft:
    """A draft holds the cells of a workbook's tables and settings, whether valid or not.

    Each row has a cell for every one of `columns(table)`. Without `time_columns`, Jobs has a
    column of times for each row of Machines.
    """

    tables: Mapping[str, Rows]
    note_titles: tuple[str, ...] = ()
    settings: Mapping[str, Value] = field(default_factory=dict)
    time_columns: tuple[str, ...] | None = None
    cleared: tuple[ClearedOrder, ...] = ()

    def __post_init__(self) -> None:
        """Drop what says nothing, so that drafts that say the same are equal."""
        stated = {key: value for key, value in self.settings.items() if value is not None}
        object.__setattr__(self, "settings", stated)
        if self.time_columns is not None and list(self.time_columns) == self.machine_names:
            object.__setattr__(self, "time_columns", None)

    def rows(self, table: str) -> Rows:
        """Return a table's rows, which may be none."""
        return self.tables.get(table, ())

    def cells(self, table: str, name: str) -> list[Value]:
        """Return the cells of one field, from top to bottom."""
        column = self.fields(table).index(name)
        return [row[column] for row in self.rows(table)]

    def choice(self, key: str) -> str | None:
        """Return which of a setting's choices is stated, if any."""
        return SETTINGS[key].choice_in(as_text(self.settings.get(key)))

    @property
    def unit(self) -> str | None:
        """Return the Time unit, if it is stated and valid."""
        return self.choice("time_unit")

    @property
    def machine_names(self) -> list[str]:
        """Return the name in each row of Machines."""
        return [as_text(row[0]) for row in self.rows("Machines")]

    @property
    def machine_keys(self) -> set[str]:
        """Return the `name_key` of every name that stands for a machine or a stage."""
        names, stages, counts = (self.cells("Machines", key) for key in ("name", "stage", "count"))
        every = (*names, *stages, *counted_machines(names, counts))
        return {name_key(as_text(name)) for name in every} - {""}

    @property
    def column_names(self) -> list[str]:
        """Return the machine or stage that each column of times in Jobs is for."""
        return self.machine_names if self.time_columns is None else list(self.time_columns)

    @property
    def version(self) -> int:
        """Return the lowest format version that holds the draft."""
        versions = {1 if self.time_columns is None else 2}
        versions |= {SETTINGS[key].since for key in self.settings if key in SETTINGS}
        for table in (table for table in TABLES.values() if self.rows(table.name)):
            versions.add(table.since)
            for column in (c for c in table.columns if c.since > 1 or c.type.words):
                versions.update(map(column.version_of, set(self.cells(table.name, column.field))))
        return max(versions)

    def titles(self, column: Column) -> Sequence[str]:
        """Return the headers that an entry of the schema has here: several if it is repeated."""
        if not column.is_repeated:
            return [tr(column.header)]
        return self.column_names if column.field == "times" else self.note_titles

    def columns(self, table: str) -> list[Column]:
        """Return the schema's entry for each column of a table."""
        return [
            column
            for column in TABLES[table].columns
            for _ in (self.titles(column) if column.is_repeated else [column])
        ]

    def fields(self, table: str) -> list[str]:
        """Return the field that each column of a table holds."""
        return [column.field for column in self.columns(table)]

    def headers(self, table: str) -> list[str]:
        """Return the header of each column of a table, in the user's language."""
        return [title for column in TABLES[table].columns for title in self.titles(column)]

    def column(self, field: Field) -> int:
        """Return the index of the column that a problem's field is in."""
        return self.fields(field.table).index(field.name) + field.machine

    def used_columns(self, table: str) -> list[int]:
        """Return the indices of all columns but the optional ones that are empty."""
        return [
            index
            for index, column in enumerate(self.columns(table))
            if column.need is not Need.OPTIONAL or self.is_filled(table, index)
        ]

    def is_filled(self, table: str, column: int) -> bool:
        """Return whether any row has something in a column."""
        return any(row[column] is not None for row in self.rows(table))

    def with_tables(self, tables: Mapping[str, Sequence[Row]]) -> Self:
        """Return a draft with these rows in place of those of the same tables."""
        every = {**self.tables, **tables}
        return replace(self, tables={name: tuple(rows) for name, rows in every.items() if rows})

    def with_setting(self, key: str, value: Value) -> Self:
        """Return a draft with one setting changed, or cleared by None."""
        return replace(self, settings={**self.settings, key: value})


def draft_of(instance: Instance) -> Draft:
    """Return the draft that states an instance: orders and not lots, and a count as one row."""
    return Draft(
        {name: rows for name, table in TABLES.items() if (rows := _rows_of(instance, table))},
        tuple(instance.note_titles),
        {key: setting.writer(instance) for key, setting in SETTINGS.items()},
        instance.column_names,
        tuple(instance.cleared),
    )


def _rows_of(instance: Instance, table: Table) -> Rows:
    records = getattr(instance, table.stated or table.name.lower())
    cells: list[list[Value]] = []
    for column in table.columns:
        stated = list(map(attrgetter(column.attribute or column.field), records))
        blank, write = table.blank(column), column.type.write
        for part in zip(*stated, strict=True) if column.is_repeated else [stated]:
            cells.append([None if value == blank else write(value) for value in part])
    return tuple(zip(*cells, strict=True))


def names_by_count(name: Value, count: Value) -> list[str]:
    """Return the machines that a row's Count makes of it: "Lathe 1", "Lathe 2", …"""
    if not isinstance(count, float) or not count.is_integer():
        return []
    return counted_names(Machine(as_text(name), count=int(count)))


def counted_machines(names: Sequence[Value], counts: Sequence[Value]) -> list[str]:
    """Return all the machines that the columns Machine and Count make by counting."""
    return [name for row in zip(names, counts, strict=True) for name in names_by_count(*row)]


def overriding_rows(names: Sequence[Value], counts: Sequence[Value]) -> list[int]:
    """Return the rows of Machines that are about one machine of a count. Their blanks inherit."""
    counted = set(map(name_key, counted_machines(names, counts)))
    return [row for row, name in enumerate(names) if name_key(as_text(name)) in counted]
