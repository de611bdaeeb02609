"""Lay a mapping over the tables of some files by their headers, and say how those differ."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from solver.importing.mapping.areas import overlap
from solver.importing.mapping.kinds import IGNORE, NOTE, NOTHING, OPEN
from solver.importing.mapping.model import ColumnMap, Mapping, TableMap
from solver.importing.tables.cutting import cut
from solver.importing.tables.finding import tables_on
from solver.importing.tables.pages import Files
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.model.wording import listed

SHARED = 0.5  # of a table's headers, for it to be the same table
HeaderKey = tuple[str, int]


@dataclass
class Fit:
    """A fit holds the tables after a mapping was laid over them, and how they differ from it."""

    tables: list[Table]
    lost: list[str] = field(default_factory=list)  # what the mapping reads and the files lack
    added: list[str] = field(default_factory=list)
    matched: int = 0  # of the tables that the mapping reads


@dataclass(frozen=True)
class Match:
    """A match says how well a mapping suits some files."""

    share: float  # of the tables that the mapping reads, from 0 to 1
    differences: list[str]


def match(mapping: Mapping, files: Files) -> Match:
    """Return how well a mapping that was made for other files suits these."""
    found = [table for page in files.pages for table in tables_on(page, mapping.notation)]
    result = fit(mapping, files, found)
    wanted = sum(table.kind not in (NOTHING, OPEN) for table in mapping.tables)
    return Match(result.matched / max(1, wanted), result.lost + result.added)


def fit(mapping: Mapping, files: Files, found: list[Table]) -> Fit:
    """Return the found tables with what the mapping says about them, and any that it places."""
    result, taken = Fit(list(found)), set[Table]()
    for wanted in mapping.tables:
        options = [
            (_likeness(wanted, table), table, replaced)
            for table, replaced in _candidates(wanted, mapping, files, result.tables)
            if taken.isdisjoint(replaced) or wanted.is_placed
        ]
        options = [option for option in options if option[0][0] or option[0][1] >= SHARED]
        options.sort(key=lambda option: option[0], reverse=True)
        is_tie = len(options) > 1 and options[0][0] == options[1][0]
        if not options or (is_tie and options[0][1].page is not options[1][1].page):
            if wanted.kind not in (NOTHING, OPEN) and not options:
                headers = listed([column.header for column in wanted.columns if column.header], 6)
                result.lost.append(tr("No table has the headers {headers}.", headers=headers))
            continue
        _, table, replaced = options[0]
        at = min(map(result.tables.index, replaced), default=len(result.tables))
        result.tables = [other for other in result.tables if other not in replaced]
        result.tables.insert(at, table)
        taken.add(table)
        _lay_over(wanted, table, result)
    return result


def _candidates(
    wanted: TableMap, mapping: Mapping, files: Files, found: list[Table]
) -> Iterator[tuple[Table, list[Table]]]:
    """Yield each table that may be meant, with the found ones that it would stand in for."""
    place = wanted.place
    same = [page for page in files.pages if (page.file, page.title) == (place.file, place.sheet)]
    exact = [table for table in found if table.place == place]
    if exact and (not wanted.columns or _likeness(wanted, exact[0])[1] >= SHARED):
        yield exact[0], exact[:1]
        return
    # A mapping that was made from these very files knows its places.
    is_known = bool(same) and all(column.label for column in wanted.columns)
    for page in (same or files.pages) if wanted.is_placed or is_known else ():
        with suppress(InputError):
            table = cut(page, replace(place, file=page.file, sheet=page.title), mapping.notation)
            under = [t for t in found if t.page is page and overlap(t.place.area, table.place.area)]
            is_whole = all(t.place.area.bottom <= table.place.area.bottom for t in under)
            if wanted.is_placed or (is_whole and _likeness(wanted, table)[1] == 1):
                yield table, under
                if is_known:
                    return
    for table in found if not wanted.is_placed else ():
        if table.place.turned == place.turned:
            yield table, [table]
        else:
            shape = {"turned": place.turned, "header_columns": place.header_columns}
            yield cut(table.page, replace(table.place, **shape), mapping.notation), [table]  # type: ignore[arg-type]


def _likeness(wanted: TableMap, table: Table) -> tuple[bool, float, bool, bool]:
    """Return whether it is placed there, the share of common headers, and whether names agree."""
    ours, theirs = set(_keys(wanted.columns)), set(_keys(table.columns))
    share = len(ours & theirs) / max(len(ours), len(theirs))
    if wanted.kind == "changeover_matrix" and wanted.place.sheet == table.page.title:
        share = max(share, SHARED)  # its headers are families, which come and go
    is_sheet = wanted.place.sheet == table.page.title
    is_file = Path(wanted.place.file).name == Path(table.page.file).name
    return not wanted.columns and is_sheet, share, is_sheet, is_file


def _keys(columns: Iterable[ColumnMap | Column]) -> list[HeaderKey]:
    """Return a key for each header. Repeated and blank ones are told apart by their order."""
    seen, keys = Counter[str](), []
    for column in columns:
        seen[key := name_key(column.header)] += 1
        keys.append((key, seen[key]))
    return keys


def _lay_over(wanted: TableMap, table: Table, result: Fit) -> None:
    table.is_placed = table.is_placed or wanted.is_placed
    if wanted.kind == OPEN or (wanted.kind == NOTHING and not wanted.is_chosen):
        return
    table.is_own = table.is_own and (wanted.kind == table.kind or not wanted.is_chosen)
    table.kind, table.machine, table.is_chosen = wanted.kind, wanted.machine, True
    if wanted.kind == NOTHING:
        return
    result.matched += 1
    stated = dict(zip(_keys(wanted.columns), wanted.columns, strict=True))
    new = []
    for key, column in zip(_keys(table.columns), table.columns, strict=True):
        if (given := stated.pop(key, None)) is None:
            new += [column] if wanted.columns else []
        elif given.role not in ("", OPEN):
            _take_role(column, given)
    for row in wanted.rows:
        if row.is_chosen and row.role != OPEN:
            named = (r for i, r in enumerate(table.records) if table.record_name(i) == row.name)
            table.chosen_rows |= dict.fromkeys([row.label] if row.label else named, row.role)
    if wanted.kind == "changeover_matrix":
        return
    needed = [
        c.header or c.label for c in stated.values() if c.role not in ("", OPEN, IGNORE, NOTE)
    ]
    if needed:
        message = tr("{table} lacks {columns}.", table=table.name, columns=listed(needed))
        result.lost.append(message)
    if new:
        names = listed([column.description for column in new])
        result.added.append(tr("New in {table}: {columns}.", table=table.name, columns=names))


def _take_role(column: Column, given: ColumnMap) -> None:
    column.role, column.unit, column.per = given.role, given.unit, given.per
    column.machine, column.stage, column.leave_out = given.machine, given.stage, given.leave_out
    column.basis, column.keep, column.is_settled = given.basis, given.keep, True
    column.read_as = given.read_as
