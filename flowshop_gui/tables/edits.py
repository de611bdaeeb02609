"""Changes to a draft. Each returns a new one, and keeps the tables in step with each other."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import count

from flowshop_gui.state.clock import Clock, notation, wall_clock
from flowshop_gui.state.renaming import with_machine_renamed, with_names_followed
from solver.model.checks import UNKNOWN, size_problem
from solver.model.language import tr
from solver.model.names import clean_text, name_key
from solver.model.problems import InputError
from solver.workbook.cells import MAX_ROWS, Sheet, Value, as_text
from solver.workbook.draft import Draft, Row, overriding_rows
from solver.workbook.schema import DAYS, START, Unit, type_of
from solver.workbook.values import with_year

_NAMED = ("Jobs", "Machines")


def typed(draft: Draft, field: str, text: str) -> Value:
    """Return the cell that typing a text makes. Raises InputError for a date that cannot be."""
    kind = type_of(field)
    if kind.unit is Unit.MOMENT or kind is DAYS:
        start = draft.settings.get("plan_start")
        try:
            text = with_year(text, start if isinstance(start, date) else wall_clock())
        except ValueError as error:
            raise InputError(str(error)) from None
    return kind.normalised(clean_text(text) or None, draft.unit, notation())


def shown(value: Value) -> str:
    """Return a value as text that `typed` reads back."""
    text = as_text(value)
    is_fraction = isinstance(value, float) and "." in text
    return text.replace(".", ",") if is_fraction and notation().decimal == "," else text


def with_texts(
    draft: Draft, table: str, texts: Mapping[tuple[int, int], str], clock: Clock | None = None
) -> Draft:
    """Return the draft with texts typed into cells, and with the rows that those need.

    Raises InputError for a bad name or date.
    """
    missing = max((row for row, _ in texts), default=-1) + 1 - len(draft.rows(table))
    if missing > 0:
        draft = with_new_rows(draft, table, len(draft.rows(table)), missing)
    columns, rows = draft.columns(table), list(draft.rows(table))
    for (row, at), text in texts.items():
        cells, column = list(rows[row]), columns[at]
        if text == shown(cells[at]):
            continue
        cells[at] = typed(draft, column.field, text)
        if clock and column.type.unit is Unit.MOMENT and not isinstance(cells[at], date | None):
            # A stop that ends at 16:00 does so on the day on which it begins.
            start = cells[draft.fields(table).index(column.after)] if column.after else None
            after = start if isinstance(start, date | float) else None
            with suppress(ValueError):  # it stays as typed, and is marked
                cells[at] = clock.read(text, after=after, begins=column.type is START)
        rows[row] = tuple(cells)
    edited = draft.with_tables({table: rows})
    if table == "Machines" and edited.machine_names != draft.machine_names:
        _check_machine_names(rows)
    edited = with_names_followed(draft, edited, table)
    return _without_idle_overrides(draft, edited) if table == "Machines" else edited


def with_time_header(draft: Draft, column: int, text: str) -> Draft:
    """Return the draft with a column of times renamed, and its machine with it.

    In a shop, a name that is in use gives the column to that machine or stage.
    """
    names, name, known = draft.column_names, clean_text(text), draft.machine_keys
    old = name_key(names[column])
    is_other = name_key(name) in known - {old} or old not in known
    if draft.version > 1 and is_other:
        names[column] = _free_time_header(draft, name)
        return replace(draft, time_columns=tuple(names))
    if draft.time_columns is None:
        return with_texts(draft, "Machines", {(column, 0): name})
    if not name:
        raise InputError(tr("A machine needs a name."))
    renamed = with_machine_renamed(draft, names[column], name)
    if old in renamed.machine_keys and old != name_key(name):
        raise InputError(
            tr("{name} is named after its row in Machines. Rename that.", name=names[column])
        )
    return renamed


def with_time_column(draft: Draft, text: str) -> Draft:
    """Return the draft with an empty column of times for a machine or a stage."""
    names = draft.column_names
    added = _free_time_header(draft, clean_text(text))
    return _with_times(draft, [*range(len(names)), None], (*names, added))


def without_time_columns(draft: Draft, columns: Collection[int]) -> Draft:
    """Return the draft without these columns of times, counted from 0."""
    names = draft.column_names
    kept = [column for column in range(len(names)) if column not in columns]
    return _with_times(draft, kept, tuple(names[column] for column in kept))


def _free_time_header(draft: Draft, name: str) -> str:
    if name_key(name) not in draft.machine_keys:
        raise InputError(tr(UNKNOWN, name=name))
    if name_key(name) in map(name_key, draft.column_names):
        raise InputError(tr("There are two columns for {column}.", column=name))
    return name


def _without_idle_overrides(before: Draft, after: Draft) -> Draft:
    """Give no column to a new row for one of a count's machines: blanks would mean "cannot"."""
    if after.time_columns is not None:
        return after
    old, new = (
        set(overriding_rows(draft.cells("Machines", "name"), draft.cells("Machines", "count")))
        for draft in (before, after)
    )
    empty = [row for row in new - old if not after.is_filled("Jobs", 1 + row)]
    return without_time_columns(after, empty) if empty else after


def _with_times(
    draft: Draft, sources: Sequence[int | None], names: tuple[str, ...] | None
) -> Draft:
    """Rebuild the columns of times from the given old ones; None is a new column."""
    after = 1 + len(draft.column_names)
    jobs = [
        (job[0], *(None if k is None else job[1 + k] for k in sources), *job[after:])
        for job in draft.rows("Jobs")
    ]
    return replace(draft.with_tables({"Jobs": jobs}), time_columns=names)


def with_new_rows(draft: Draft, table: str, at: int, number: int = 1) -> Draft:
    """Return the draft with blank rows put in before row `at`. Jobs and machines get names."""
    size = len(draft.rows(table))
    return _arranged(draft, table, [*range(at), *[None] * number, *range(at, size)])


def without_rows(draft: Draft, table: str, rows: Sequence[int]) -> Draft:
    """Return the draft without these rows of a table."""
    gone = set(rows)
    return _arranged(
        draft, table, [row for row in range(len(draft.rows(table))) if row not in gone]
    )


def with_rows_moved(draft: Draft, table: str, rows: Sequence[int], by: int) -> Draft:
    """Return the draft with these rows moved down by `by`, or up if that is negative."""
    rest = [row for row in range(len(draft.rows(table))) if row not in rows]
    at = max(0, min(rows) + by)
    return _arranged(draft, table, [*rest[:at], *sorted(rows), *rest[at:]])


def _arranged(draft: Draft, table: str, sources: Sequence[int | None]) -> Draft:
    """Rebuild a table from the given rows of the old one; None is a new row."""
    if table == "Routings" and len(sources) >= MAX_ROWS:
        raise Sheet(tr(table)).too_large()
    sizes = {name: len(draft.rows(name)) for name in ("Jobs", "Machines")} | {table: len(sources)}
    if problem := size_problem(sizes["Jobs"], sizes["Machines"]):
        raise InputError(problem if sources else tr("The last row cannot be removed."))
    old, blank = draft.rows(table), (None,) * len(draft.fields(table))
    taken = (
        draft.machine_keys if table == "Machines" else {name_key(as_text(row[0])) for row in old}
    )
    pattern = tr("Job {number}") if table == "Jobs" else tr("Machine {number}")
    names = (
        name for n in count(len(old) + 1) if name_key(name := pattern.format(number=n)) not in taken
    )

    def new_row() -> Row:
        if table == "Shifts" and not old:
            return ("Mon-Fri", "08:00", "16:00", *blank[3:])
        return (next(names), *blank[1:]) if table in _NAMED else blank

    rows = [new_row() if row is None else old[row] for row in sources]
    if table != "Machines":
        return draft.with_tables({table: rows})
    if draft.time_columns is None:
        return _with_times(draft, sources, None).with_tables({table: rows})
    arranged = draft.with_tables({table: rows})
    gone = draft.machine_keys - arranged.machine_keys
    orphans = [k for k, name in enumerate(draft.time_columns) if name_key(name) in gone]
    return without_time_columns(arranged, orphans)


def _check_machine_names(rows: Sequence[Row]) -> None:
    """Refuse a blank or repeated name, which could not tie times to failure data when saved."""
    seen = set()
    for name in (as_text(row[0]) for row in rows):
        if not name:
            raise InputError(tr("A machine needs a name."))
        if name_key(name) in seen:
            raise InputError(tr("Two machines are named “{name}”.", name=name))
        seen.add(name_key(name))
