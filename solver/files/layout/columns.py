"""Give each column its role: first by its header, then by what its numbers do."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, pairwise

import numpy as np

from solver.files.cells import Unreadable, as_text
from solver.files.choices import Choices
from solver.files.findings import Findings
from solver.files.layout.blocks import counts_up
from solver.files.layout.orientation import label_kind
from solver.files.layout.table import Column, Table
from solver.files.values import looks_like_date
from solver.files.vocabulary import header_kind, lookup, mentioned_kinds, split_unit, stem, tokens
from solver.model.names import name_key

JOB_FIELDS = ("quantity", "release", "due", "priority", "family", "position")
LABELS = ("job", "name", "index")
SUSPECT = {"total", "due", "quantity", "priority", "date"}
UNSURE = "machine?"  # numbers under a header that says nothing
_KEPT_AS_NOTES = (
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


def chosen_role(column: Column, choices: Choices) -> str | None:
    by_title = {name_key(key): role for key, role in choices.columns.items()}
    named = by_title.get(name_key(column.title)) if column.title else None
    return choices.columns.get(column.label) or named


def roles_by_header(table: Table, known: Known, choices: Choices) -> None:
    machines, notes = set(known.machines), Counter(known.notes)
    roles = {}
    for column in reversed(table.columns[1:]):
        if notes[column.title] > 0:
            notes[column.title] -= 1
            roles[column.label] = "note"
    for index, column in enumerate(table.columns):
        key = next((k for k in _keys(column.title) if k in machines), None)
        if known.ours and index == 0:
            column.role = "job"
        elif column.label in roles:
            column.role = "note"
        elif (
            index == 0
            and not column.title
            and all(other.title for other in table.columns[1:])
            and len(table.columns) > 1
        ):
            column.role = "job"  # under a blank corner
        elif key is not None:
            machines.remove(key)
            column.role = "machine"
        else:
            column.role = _role_of(column, table)
    for column in table.columns:
        column.role = chosen_role(column, choices) or column.role
    _choose_job_names(table, choices)


def roles_by_evidence(table: Table, known: Known, choices: Choices, findings: Findings) -> None:
    """Settle the columns that may be machines, once totals and footnotes are out of the way."""
    for column in table.with_role(UNSURE):
        if not _has_siblings(column, table) and not (
            known.ours and table.with_role("machine")[:1] == [column]
        ):
            _by_numbers(column, table, known, findings)
    for column in table.with_role(UNSURE):
        if doubt := _doubt(column, table, known):
            _ask(column, doubt, table, findings)
    for column in table.with_role(UNSURE):
        column.role = "machine"
    _claim_bad_machines(table, known, choices)
    spots = [index for index, column in enumerate(table.columns) if column.role == "machine"]
    for column in table.columns[spots[0] : spots[-1]] if spots else ():
        settled = chosen_role(column, choices) or column.title in known.notes
        if column.role == "note" and column.kind and column.numeric_share > 0.5 and not settled:
            _ask(column, "stands among the machines", table, findings)
    for column in table.columns:
        if column.role in ("note", "empty") and not (column.filled or known.saved_by_us):
            column.role = "ignore"
            findings.left_out(f"{column.description} is empty and was not read.")
        elif column.role in ("note", "empty"):
            column.role = "note"
            if column.numeric_share > 0 and column.title not in known.notes:
                findings.notice(f"{column.description} was kept as a note, not read as a machine.")
        elif column.role in ("total", "ignore", "step", "time"):
            column.role = "ignore"
            findings.left_out(f"{column.description} was not read as a machine.")
    for role in JOB_FIELDS:
        for first, second in pairwise(table.with_role(role)):
            findings.refuse(
                f"{first.description} and {second.description} both seem to give the {role}. "
                f"Set one aside with --column {second.label}=note.",
                table.sheet.place(second.head),
            )


def _ask(column: Column, doubt: str, table: Table, findings: Findings) -> None:
    findings.refuse(
        f"{column.description} {doubt}. Is it a machine? Say so with "
        f"--column {column.label}=machine, or --column {column.label}=ignore.",
        table.sheet.place(column.head),
    )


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
    if kind in _KEPT_AS_NOTES:
        return "note"
    dates = sum(isinstance(value, date) or looks_like_date(value) for value in column.filled)
    if 2 * dates > len(column.filled):
        return "note"
    if header_kind(column.above) == "total":
        return "total"
    unreadable = sum(isinstance(value, Unreadable) for value in column.filled)
    return UNSURE if column.numeric_share + unreadable / len(column.filled) >= 0.5 else "note"


def _choose_job_names(table: Table, choices: Choices) -> None:
    """Prefer the column asked for, then one headed "Job", then any text before the times."""
    times = table.with_role("machine", UNSURE)
    leading = table.columns[: table.columns.index(times[0])] if times else table.columns
    texts = [
        c for c in leading if c.role == "note" and c.kind is None and not chosen_role(c, choices)
    ]
    texts = [
        c for c in texts if not any(isinstance(v, date) or looks_like_date(v) for v in c.values)
    ]

    def rank(column: Column) -> tuple[bool, ...]:
        distinct = len(set(column.filled)) / len(column.values)
        numbering = counts_up([number for number in column.numbers if number is not None])
        asked = chosen_role(column, choices) == "job"
        return asked, column.role == "job" and distinct > 0.5, distinct > 0.5, not numbering

    labels = [c for c in table.columns if c.role in LABELS or c in texts]
    best = max(labels, key=rank, default=None)
    for column in labels:
        column.role = "job" if column is best else "note"


def _has_siblings(column: Column, table: Table) -> bool:
    """M3 beside M1 and M2 is a machine, whatever its numbers happen to do."""
    if not any(c.isdigit() for c in column.title):
        return label_kind(column.title) == "machine"
    return any(
        other is not column and other.title and stem(other.title) == stem(column.title)
        for other in table.columns
    )


def _by_numbers(column: Column, table: Table, known: Known, findings: Findings) -> None:
    times = table.with_role("machine", UNSURE)
    if len(times) < 2:
        return
    if _is_total(column, table):
        column.role = "total"
    elif _is_numbering(column, times) and not (known.ours and len(column.values) < 6):
        column.role = "note" if table.with_role("job") else "job"
        if column.role == "job":
            findings.notice(f"{column.description} was read as the jobs' numbers.")


def _vector(column: Column) -> np.ndarray:
    return np.array([number or 0.0 for number in column.numbers])


def _is_total(column: Column, table: Table) -> bool:
    """It is the sum of its neighbours on one side, perhaps in another unit or for a whole lot."""
    values, index = _vector(column), table.columns.index(column)
    pieces = [np.ones(len(values)), *map(_vector, table.with_role("quantity"))]
    for side in (table.columns[:index][::-1], table.columns[index + 1 :]):
        parts = [_vector(other) for other in side if other.role in ("machine", UNSURE)]
        sums = list(accumulate(parts))[1:]
        for count, total in enumerate(sums, 2):
            agree = np.isclose(
                values, total, rtol=1e-6, atol=0.011 * count * (values % 1 > 0).any()
            )
            if (agree & (total > 0)).sum() >= max(2, 0.8 * len(values)):
                return True
        if sums and len(set(values)) > 2 and not is_proportional(parts[0], sums[-1]):
            return any(is_proportional(values, sums[-1] * count) for count in pieces)
    return False


def is_proportional(values: np.ndarray, base: np.ndarray) -> bool:
    if not base.any() or not values.any():
        return False
    scaled = base * values.sum() / base.sum()
    rounding = 0.0051 if (values % 1 > 0).any() else 0
    return bool(np.allclose(values, scaled, rtol=1e-3, atol=min(rounding, 0.01 * values.max())))


def _is_numbering(column: Column, times: list[Column]) -> bool:
    """An index counts up, and order numbers are unique, whole and far larger than any time."""
    numbers = [number for number in column.numbers if number is not None]
    if len(numbers) < len(column.values) or not all(n.is_integer() for n in numbers):
        return False
    steps = {b - a for a, b in pairwise(numbers)}
    if column is times[0] and len(numbers) >= 3 and counts_up(numbers):
        return True
    if column is times[0] and len(numbers) >= 4 and len(steps) == 1 and min(steps) > 0:
        return True
    others = [n for other in times if other is not column for n in other.numbers if n]
    alike = len(set(numbers)) == len(numbers) > 1 and max(numbers) < 2 * min(numbers)
    if (
        column is times[0]
        and alike
        and len(numbers) >= 4
        and min(steps) > 0
        and numbers[0] > max(others, default=np.inf)
    ):
        return True
    return alike and min(numbers) >= 1_000 and min(numbers) > 10 * max(others, default=np.inf)


def _doubt(column: Column, table: Table, known: Known) -> str | None:
    others = [other for other in table.with_role("machine", UNSURE) if other is not column]
    if not column.title:
        titled = any(other.title for other in others) or known.ours
        return "has numbers but no header" if titled else None
    if _has_siblings(column, table):
        if _starts_second_series(column, others):
            return "starts a second series of numbered columns"
        apart = {stem(other.title) for other in others if not other.after_gap}
        return (
            "stands apart from the table"
            if column.after_gap and apart and stem(column.title) not in apart
            else None
        )
    suspect = SUSPECT if known.ours else SUSPECT | {"job", "note", "release"}
    is_process = any(lookup("processes", word) for word in tokens(column.title))
    if mentioned_kinds(column.title) & suspect and not is_process:
        return "has a header that may not name a machine"
    if column.kind == "time" and others:
        return "has times, but not the name of a machine"
    if column.after_gap and not all(other.after_gap for other in others):
        return "stands apart from the table"
    if known.ours:
        return None
    at_edge = (
        not table.columns.index(others[0])
        < table.columns.index(column)
        < table.columns.index(others[-1])
        if others
        else False
    )
    numbered = sum(
        _has_siblings(other, table) and any(c.isdigit() for c in other.title) for other in others
    )
    if at_edge and numbered >= max(2, len(others) - 2):
        return "is not named like the machines"
    rising = len(column.values) > 4 and (np.diff(_vector(column)) > 0).all()
    if rising and column is table.columns[0] and not table.with_role("job"):
        return "rises from row to row, like a list of numbers"
    grouped = {other.above for other in others}
    if at_edge and len(others) > 1 and len(grouped) == 1 and "" not in grouped and not column.above:
        return "is not under the machines' heading"
    typical = np.median([n for other in others for n in other.numbers if n] or [np.inf])
    if (
        at_edge
        and len(others) > 1
        and np.median([n for n in column.numbers if n] or [0]) > 20 * typical
    ):
        return "has far larger numbers than the machines"
    # Due dates and finish times are never less than a job's own work.
    work = sum(map(_vector, others))
    if at_edge and len(others) > 1 and len(column.values) > 3 and (_vector(column) >= work).all():
        return "is always more than all the machines together"
    return None


def _starts_second_series(column: Column, others: list[Column]) -> bool:
    """After p1, p2, p3, the columns s1, s2, s3 say something else about the same machines."""
    titles = [other.title for other in (*others, column)]
    stems = Counter(map(stem, titles))
    first = stem(others[0].title) if others else ""
    short = (
        len(stem(column.title)) <= 2 or mentioned_kinds(column.title) or "set" in stem(column.title)
    )
    paired = len(stems) == 2 and len(set(stems.values())) == 1
    return (
        bool(short)
        and paired
        and stem(column.title) != first
        and column.addresses[0] > others[0].addresses[0]
    )


def _claim_bad_machines(table: Table, known: Known, choices: Choices) -> None:
    """A machine whose column is empty, or mostly mistyped, is still a machine."""
    spots = [index for index, column in enumerate(table.columns) if column.role == "machine"]
    for index, column in enumerate(table.columns):
        if column.role not in ("empty", "note") or column.kind or chosen_role(column, choices):
            continue
        if not column.title or column.title in known.notes:
            continue
        inside = bool(spots) and spots[0] < index < spots[-1]
        beside = known.ours and bool(spots) and index in (spots[0] - 1, spots[-1] + 1)
        like_the_others = _has_siblings(column, table) and any(
            stem(table.columns[spot].title) == stem(column.title) for spot in spots
        )
        if (
            like_the_others
            or ((inside or beside) and (column.role == "empty" or column.numeric_share > 0))
            or (
                label_kind(column.title) == "machine"
                and (column.role == "empty" or column.numeric_share > 0)
            )
        ):
            column.role = "machine"


def names_of(column: Column) -> list[str]:
    return [as_text(value) for value in column.values]
