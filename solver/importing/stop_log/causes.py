"""Which rows of a log are breakdowns."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver.importing.findings import Findings, error_at
from solver.importing.mapping.model import Change
from solver.importing.stop_log.columns import said
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.wording import listed
from solver.workbook.cells import as_text

Only = Sequence[tuple[str, str]]  # a column by its header or letter, and a value to keep


class Cause(NamedTuple):
    """A cause is one value of a column that sorts the rows, and says whether it is a breakdown."""

    text: str  # empty for blank cells
    rows: int
    is_kept: bool


def keep_only(tables: Sequence[Table], only: Only) -> None:
    """Count as breakdowns only the rows with these values. Raises InputError for unknown ones.

    Values of one column are alternatives.
    """
    table, wanted = tables[0], dict[Column, list[str]]()
    for name, value in only:
        titled = [c for c in table.columns if name_key(name) in map(name_key, (c.title, c.header))]
        columns = titled or [c for c in table.columns if c.label == name]
        if not columns:
            there = listed([column.title or column.label for column in table.columns], 20)
            message = tr("There is no column “{name}”. There are: {names}.", name=name, names=there)
            raise error_at(table.corner, message)
        wanted.setdefault(columns[0], []).append(value)
    for column, kept in wanted.items():
        texts, keys = _texts(tables, column), set(map(key_of, kept))
        if lacking := [value for value in kept if key_of(value) not in texts]:
            message = tr(
                "No row has “{value}” in {column}. There are: {names}.",
                value=lacking[0],
                column=column.description,
                names=listed(list(filter(None, texts.values())), 20),
            )
            raise error_at(table.head(column), message)
        column.keep = tuple(text for key, text in texts.items() if key in keys)
        column.leave_out = tuple(text for key, text in texts.items() if key not in keys)


def causes(tables: Sequence[Table], findings: Findings) -> dict[Column, list[Cause]]:
    """Return the values of each column that sorts the rows, the most frequent first.

    Once some values are left out, a new one is not taken for a breakdown, and gets a warning.
    """
    found = {}
    for column in tables[0].columns:
        if column.role != "filter" and not (column.leave_out or column.keep):
            continue
        rows = Counter(key for part in _parts(tables, column) for key in part.keys)
        texts = _texts(tables, column)
        kept, dropped = set(map(key_of, column.keep)), set(map(key_of, column.leave_out))
        new = [key for key in rows if key not in kept | dropped] if kept else []
        if new:
            findings.warn(
                tr(
                    "New in {column}, and not counted as breakdowns: {names}.",
                    column=column.description,
                    names=listed([texts[key] or tr("(blank)") for key in new]),
                )
            )
        found[column] = [
            Cause(texts[key], count, key not in dropped and key not in new)
            for key, count in sorted(rows.items(), key=lambda pair: (-pair[1], pair[0]))
        ]
    return found


def cause_changes(table: Table, column: Column, is_kept: Mapping[str, bool]) -> list[Change]:
    """Return the changes to the mapping that count these causes as breakdowns, or not.

    Causes that this log does not have stay as they were chosen for an earlier one.
    """
    here = set(map(key_of, is_kept))
    earlier = {**dict.fromkeys(column.keep, True), **dict.fromkeys(column.leave_out, False)}
    chosen = {text: kept for text, kept in earlier.items() if key_of(text) not in here}
    chosen.update(is_kept)
    out = tuple(text for text, kept in chosen.items() if not kept)
    keep = tuple(text for text, kept in chosen.items() if kept and out)
    return [
        Change("leave_out", out, table.place, column.label),
        Change("keep", keep, table.place, column.label),
    ]


def unsorted_causes(found: dict[Column, list[Cause]]) -> Column | None:
    """Return the likeliest column of causes if every row counts as a breakdown, or else None."""
    if any(column.keep or column.leave_out for column in found):
        return None
    return next((column for column in likeliest_first(found) if len(found[column]) > 1), None)


def likeliest_first(found: dict[Column, list[Cause]]) -> list[Column]:
    """Return the columns, beginning with those whose header speaks of a cause."""
    return sorted(found, key=lambda column: "cause" not in said(column))


def _parts(tables: Sequence[Table], column: Column) -> list[Column]:
    return [table.columns[tables[0].columns.index(column)] for table in tables]


def _texts(tables: Sequence[Table], column: Column) -> dict[str, str]:
    values = dict.fromkeys(value for part in _parts(tables, column) for value in part.values)
    return {key_of(value): as_text(value) if key_of(value) else "" for value in reversed(values)}
