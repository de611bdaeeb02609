"""Changeovers, shifts and the other tables that go into the draft row by row."""

from collections.abc import Iterator

from solver.importing.applying.source import NO_CELL, Cell, Cells, Source
from solver.importing.mapping.kinds import role_of
from solver.importing.tables.table import Table, key_of
from solver.model.language import tr
from solver.workbook.schema import HEADERS
from solver.workbook.values import is_blank
from solver.workbook.vocabulary import split_unit

Row = dict[str, Cell]  # by the draft's fields
Spellings = dict[str, str]  # by their keys


def rows_of(source: Source, table: Table, name: str) -> list[Row]:
    """Return a table's rows, with a cell for each field of our sheet of that name."""
    columns = {key: source.field(table, role_of(name, key), key) for key in HEADERS[name]}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def as_columns(name: str, rows: list[Row]) -> list[Cells]:
    """Return rows as the columns of our sheet of that name."""
    return [[row.get(key, NO_CELL) for row in rows] for key in HEADERS[name]]


def changeover_rows(source: Source, families: Spellings, machines: Spellings) -> Iterator[Row]:
    """Yield the rows of Changeovers, from lists and from matrices."""
    for table in source.of("changeovers", "changeover_matrix"):
        is_list = table.kind == "changeovers"
        rows = rows_of(source, table, "Changeovers") if is_list else list(_matrix(source, table))
        for row in rows:
            if table.machine and row["machine"][0] is None:
                row["machine"] = table.machine, None
        names = {"from_family": families, "to_family": families, "machine": machines}
        yield from about_this_plan(source, table, rows, names)


def _matrix(source: Source, table: Table) -> Iterator[Row]:
    before, machines = source.field(table, "from_family"), source.field(table, "machine")
    for column in table.with_role("time"):
        after = split_unit(column.title)[0], table.head(column)
        for start, machine, time in zip(
            before, machines, source.cells(table, column, "time"), strict=True
        ):
            is_diagonal = key_of(start[0]) == key_of(after[0]) and not isinstance(time[0], float)
            if time[0] and not is_blank(time[0]) and not is_diagonal:
                yield {"machine": machine, "from_family": start, "to_family": after, "time": time}


def about_this_plan(
    source: Source, table: Table, rows: list[Row], names: dict[str, Spellings]
) -> list[Row]:
    """Return the rows whose families and machines these orders need, spelled as in the orders."""
    if table.is_own:
        return rows
    kept = []
    for row in rows:
        keys = {field: key for field in names if (key := key_of(row.get(field, NO_CELL)[0]))}
        if all(key in names[field] for field, key in keys.items()):
            kept.append(row | {f: (names[f][key], row[f][1]) for f, key in keys.items()})
    if len(kept) < len(rows):
        message = tr(
            "Entries of {table} whose families or machines no order has: {count:,} of {all:,}.",
            table=table.name,
            count=len(rows) - len(kept),
            all=len(rows),
        )
        (source.findings.notice if kept else source.findings.warn)(message)
    return kept
