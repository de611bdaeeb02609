"""Let the tables that name a machine, stage, product or job follow when it is renamed."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from solver.model.names import name_key
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import Draft, names_by_count
from solver.workbook.parse import numbered
from solver.workbook.schema import JOBS, MACHINES, STEP, Names, references, type_of

Places = tuple[tuple[str, str], ...]  # tables and fields
Renamed = dict[str, Value]  # by the old name's key

_JOBS = references(Names.JOB, outside=JOBS)
_MACHINES = references(Names.MACHINE, Names.STEP, outside=MACHINES)
_FAMILIES = references(Names.FAMILY, outside=JOBS)


def with_names_followed(before: Draft, after: Draft, table: str) -> Draft:
    """Return `after` with the other tables following the names that changed in `table`.

    `after` has the rows of `before`, with other texts in some cells.
    """
    match table:
        case "Machines":
            return _machines_followed(before, after)
        case "Routings":
            return _products_followed(before, after)
        case "Jobs":
            return _jobs_followed(before, after)
    return after


def with_machine_renamed(draft: Draft, old: str, new: str) -> Draft:
    """Return the draft with a machine or a stage renamed wherever it is named."""
    renamed = _replaced(draft, (("Machines", "name"), ("Machines", "stage")), {name_key(old): new})
    return _machines_followed(draft, renamed)


def _machines_followed(before: Draft, after: Draft) -> Draft:
    names = dict(_changes(before, after, "Machines", "name"))
    if before.version == 1:  # on a plain line a machine is its row, whatever is pasted over it
        return _replaced(after, _MACHINES, names)
    used = _keys(before, _MACHINES) | set(map(name_key, before.time_columns or ()))
    names = _true_renames(names, _keys(after, (("Machines", "name"),)), used & before.machine_keys)
    counted: Renamed = {}
    stages: Renamed = {}
    stated = (before.cells("Machines", field) for field in ("name", "stage", "count"))
    for name, stage, count in zip(*stated, strict=True):
        if new := names.get(key := name_key(as_text(name))):
            pairs = zip(names_by_count(name, count), names_by_count(new, count), strict=True)
            counted |= {name_key(one): other for one, other in pairs}
            stages |= {key: new} if stage is None else {}  # it gave its name to its stage
    after = _replaced(after, (("Machines", "name"),), counted)
    after = _replaced(after, (("Machines", "stage"),), stages)
    renamed = {**dict(_changes(before, after, "Machines", "stage")), **names, **counted}
    renamed = _true_renames(renamed, after.machine_keys, used & before.machine_keys)
    if before.time_columns is not None:
        columns = (as_text(renamed.get(name_key(name), name)) for name in before.time_columns)
        after = replace(after, time_columns=tuple(columns))
    return _replaced(after, _MACHINES, renamed)


def _products_followed(before: Draft, after: Draft) -> Draft:
    renamed = _true_renames(
        dict(_changes(before, after, "Routings", "product")),
        _keys(after, (("Routings", "product"),)),
        _keys(before, (("Jobs", "product"),)),
    )
    families = _keys(after, (("Jobs", "family"),))
    as_families = {key: new for key, new in renamed.items() if key not in families}
    return _replaced(_replaced(after, (("Jobs", "product"),), renamed), _FAMILIES, as_families)


def with_renames_repeated(before: Draft, after: Draft, other: Callable[[], Draft]) -> Draft | None:
    """Return another draft with the renames of an edit, or None if the edit has none."""
    draft = None
    for table, field, renamed in _renames(before, after):
        if renamed:
            old = draft or other()
            draft = with_names_followed(old, _replaced(old, ((table, field),), renamed), table)
    return draft


def renamed_jobs(before: Draft, after: Draft) -> Renamed:
    """Return each renamed job's new name. A row that another order is pasted over is none."""
    if before.cells("Jobs", "name") == after.cells("Jobs", "name"):
        return {}
    old, new = (numbered(map(as_text, draft.cells("Jobs", "name"))) for draft in (before, after))
    rows = list(zip(before.rows("Jobs"), after.rows("Jobs"), strict=False))
    renamed: Renamed = {
        name_key(was): now
        for was, now, (one, other) in zip(old, new, rows, strict=False)
        if was and now and was != now and one[1:] == other[1:]
    }
    if len(old) == len(new) and sum(one != other for one, other in rows) == 1:
        return renamed  # also for a name that is in use, which gets a number
    return _true_renames(renamed, set(map(name_key, new)), set(map(name_key, old)))


def _renames(before: Draft, after: Draft) -> Iterator[tuple[str, str, Renamed]]:
    if len(before.rows("Jobs")) == len(after.rows("Jobs")):
        yield "Jobs", "name", renamed_jobs(before, after)
    if len(before.rows("Machines")) == len(after.rows("Machines")):
        for field in ("name", "stage"):
            changes = dict(_changes(before, after, "Machines", field))
            yield "Machines", field, _true_renames(changes, after.machine_keys, before.machine_keys)


def _jobs_followed(before: Draft, after: Draft) -> Draft:
    renamed = renamed_jobs(before, after)
    if not renamed:
        return after
    jobs = _keys(before, (("Jobs", "name"),))
    lots: Renamed = {
        name_key(lot[0]): f"{as_text(renamed[name_key(lot[1])])}/{lot[2]}"
        for place in _JOBS
        for name in before.cells(*place)
        if (lot := re.fullmatch(r"(.+)/(\d+)", as_text(name)))
        and name_key(lot[1]) in renamed
        and name_key(lot[0]) not in jobs
    }
    own_routings = _true_renames(
        renamed,
        _keys(after, (("Jobs", "name"), ("Jobs", "product"))),
        _keys(after, (("Routings", "product"),)),
    )
    routed = _keys(after, (("Routings", "product"),))
    own_routings = {key: new for key, new in own_routings.items() if key in routed}
    after = _replaced(after, _JOBS, renamed | lots)
    return _replaced(after, (("Routings", "product"), *_FAMILIES), own_routings)


def _changes(before: Draft, after: Draft, table: str, field: str) -> Iterator[tuple[str, Value]]:
    for old, new in zip(before.cells(table, field), after.cells(table, field), strict=True):
        if old is not None and new is not None and old != new:
            yield name_key(as_text(old)), new


def _true_renames(changes: Renamed, defined: set[str], in_use: set[str]) -> Renamed:
    """Return the changes whose old name is gone and whose new one is free. Others move rows."""
    return {
        old: new
        for old, new in changes.items()
        if (key := name_key(as_text(new))) == old or (old not in defined and key not in in_use)
    }


def _keys(draft: Draft, places: Places) -> set[str]:
    names = {cell for place in places for cell in draft.cells(*place) if cell is not None}
    return {name_key(as_text(name)) for name in names}


def _replaced(draft: Draft, places: Places, renamed: Mapping[str, Value]) -> Draft:
    def new_name(field: str, cell: Value) -> Value:
        text = as_text(cell)
        is_name = text and not (type_of(field) is STEP and text.replace(".", "").isdecimal())
        return renamed.get(name_key(text), cell) if is_name else cell

    for table, field in places if renamed else ():
        at = draft.fields(table).index(field)
        rows = [(*row[:at], new_name(field, row[at]), *row[at + 1 :]) for row in draft.rows(table)]
        draft = replace(draft, tables={**draft.tables, table: tuple(rows)}) if rows else draft
    return draft
