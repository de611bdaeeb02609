"""Give each column the role that its header, or the user, names."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from solver.importing.own.tables import new_job_field
from solver.importing.proposing.meanings import meaning, says
from solver.importing.proposing.times.orientation import label_kind
from solver.importing.tables.blocks import counts_up
from solver.importing.tables.table import Column, Table
from solver.model.names import name_key
from solver.workbook.cells import Unreadable
from solver.workbook.draft import HEADERS
from solver.workbook.values import looks_like_date
from solver.workbook.vocabulary import header_kind, split_unit, stem, tokens

JOB_FIELDS = tuple(HEADERS["Jobs"])[1:]
LABELS = ("job", "name", "index")
UNSURE = "machine?"  # numbers under a header that says nothing
_NO_TIMES = (
    *("other", "percent", "base", "cavities", "done", "count", "capacity", "speed", "status"),
    *("quantity", "open_quantity", "lot_size", "priority", "due", "release", "version", "step"),
    *("job", "product", "routing", "id", "line", "family", "group"),
)
_NEVER_MACHINES = {"money", "percent", "stock", "id", "done", "version"}
KEPT_AS_NOTES = (
    "note",
    "date",
    "step",
    "mtbf",
    "failure_rate",
    "repair",
    "variation",
    "available",
    "remaining",
    "machine_count",
)


@dataclass(frozen=True)
class Known:
    """What the file's other sheets say about the table of jobs."""

    machines: Collection[str] = ()  # as name keys
    notes: Collection[str] = ()
    ours: bool = False  # it stands at A1 of a sheet named Jobs
    saved_by_us: bool = False
    version: int = 1  # of the format that the file is read as


def roles_by_header(table: Table, known: Known) -> None:
    machines, noted = set(known.machines), declared_notes(table.columns[1:], known)
    first, *rest = table.columns
    blank_corner = not first.title and bool(rest) and all(column.title for column in rest)
    is_first_named = known.ours or blank_corner or (table.place.turned and table.place.header_rows)
    for column in table.columns:
        key = next((key for key in _keys(column.title) if key in machines), None)
        if column.is_settled:
            machines.discard(key)
        elif column is first and is_first_named and not table.first("job", "product"):
            column.role = "job"
        elif column in noted:
            column.role = "note"
        elif key is not None:
            machines.remove(key)
            column.role = "machine"
        else:
            column.role = _role_of(column, table)
            if not known.ours:
                column.role = _by_meaning(column, table) or column.role
            if known.ours and known.version > 1:
                column.role = new_job_field(column.title) or column.role
    lot_size_as_quantity(table)
    _choose_job_names(table)


def declared_notes(columns: list[Column], known: Known) -> set[Column]:
    notes, noted = Counter(known.notes), set()
    for column in reversed(columns):  # our own files have their notes last
        if notes[column.title] > 0:
            notes[column.title] -= 1
            noted.add(column)
    return noted


def lot_size_as_quantity(table: Table) -> None:
    """A table without a column for quantities has them under Lot size."""
    empty = [column.kind for column in table.with_role("empty")]
    if not table.with_role("quantity") and "quantity" not in empty:
        for column in table.with_role("lot_size"):
            column.role = column.role if column.is_settled else "quantity"


def _keys(title: str) -> tuple[str, str]:
    return name_key(title), name_key(split_unit(title)[0])


def _role_of(column: Column, table: Table) -> str:
    kind = column.kind or (header_kind(column.above) if not column.title else None)
    if not column.filled and not (kind == "family" and any(column.values)):
        return "machine" if kind is None and column.title and any(column.values) else "empty"
    if kind == "position" and column is table.columns[0]:
        return "index"
    if kind in (*JOB_FIELDS, *LABELS, "total"):
        return kind
    if kind in KEPT_AS_NOTES:
        return "note"
    dates = sum(isinstance(value, date) or looks_like_date(value) for value in column.filled)
    if 2 * dates > len(column.filled):
        return "note"
    if header_kind(column.above) == "total":
        return "total"
    unreadable = sum(isinstance(value, Unreadable) for value in column.filled)
    return UNSURE if column.numeric_share + unreadable / len(column.filled) >= 0.5 else "note"


def _by_meaning(column: Column, table: Table) -> str | None:
    """The words of another program's headers, if all of them are known."""
    about, said = meaning(column), says(column)
    if about == "unit":
        return about
    if "unknown" in said or (column.is_numeric and has_siblings(column, table)):
        return None
    if about == "product" and "name" not in said and not table.first("product"):
        orders = [other for other in table.columns if meaning(other) == "job"]
        if orders and not column.is_unique:
            return "product"
    if about in ("job", "product") and column.role not in LABELS:
        return "job"
    if about in ("lot_size", "quantity", "family", "due", "release"):
        return about
    is_measured = said == {"measure"} and len(tokens(column.title)) > 1  # as "Weight kg"
    is_no_machine = (is_measured or said & _NEVER_MACHINES) and not column.stated_unit
    return "note" if column.role == UNSURE and is_no_machine else None


def may_hold_times(column: Column, table: Table) -> bool:
    is_named = column.kind not in (None, "time", "machine") or meaning(column) in _NO_TIMES
    is_sure = column.kind or "unknown" not in says(column)
    has_numbers = column.is_numeric or any(isinstance(v, Unreadable) for v in column.filled_set)
    if not has_numbers or column.has_dates:
        return False
    return not (is_named and is_sure) or has_siblings(column, table)


def _choose_job_names(table: Table) -> None:
    """Prefer the column asked for, then one headed "Job", then any text before the times."""
    times = table.with_role("machine", UNSURE)
    leading = table.columns[: table.columns.index(times[0])] if times else table.columns
    texts = [
        c
        for c in leading
        if c.role == "note" and c.kind in (None, "time", "machine") and not c.is_settled
    ]
    texts = [
        c for c in texts if not any(isinstance(v, date) or looks_like_date(v) for v in c.values)
    ]

    def rank(column: Column) -> tuple[bool, ...]:
        distinct = len(set(column.filled)) / len(column.values)
        numbering = counts_up([number for number in column.numbers if number is not None])
        asked = column.is_settled
        return asked, column.role == "job" and distinct > 0.5, distinct > 0.5, not numbering

    labels = [c for c in table.columns if c.role in LABELS or c in texts]
    best = max(labels, key=rank, default=None)
    if table.first("product") and best and best.role != "job":
        best = None
    for column in labels:
        column.role = "job" if column is best else "note"


def has_siblings(column: Column, table: Table) -> bool:
    """M3 beside M1 and M2 is a machine, whatever its numbers happen to do."""
    if not any(c.isdigit() for c in column.title):
        return label_kind(column.title) == "machine"
    return any(
        other is not column and other.title and stem(other.title) == stem(column.title)
        for other in table.columns
    )
