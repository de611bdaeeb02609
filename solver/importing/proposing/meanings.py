"""What a column is about, by its header's words and the kind of its values.

A meaning is evidence. Each kind of table decides which role it leads to.
"""

import re
from functools import lru_cache

from solver.importing.tables.measures import measure
from solver.importing.tables.senses import UNKNOWN, senses
from solver.importing.tables.table import Column, Table
from solver.workbook.cells import Unreadable, as_text
from solver.workbook.vocabulary import header_kind, lookup, stem

OTHER = "other"  # known, and nothing to do with the plan
PLACES = ("machine", "centre", "stage")  # where work is done, the finest first
QUANTITIES = ("quantity", "open_quantity", "some_quantity")

# Each rule is a meaning and the senses that it needs; the first that fits wins. "a|b" is either.
_DATES = (
    ("date", "done due"),  # a confirmed date may be the promise, or what happened
    (OTHER, "done|created|money"),
    ("release", "release"),
    ("start", "start due"),  # a requested start
    ("due", "due"),
    ("end", "end"),
    ("start", "start"),
    ("validity", "from|to"),
)
_ALL_NUMBERS = (
    (OTHER, "money|component|created"),
    ("percent", "percent"),
    ("base", "base"),
    ("cavities", "cavities"),
)
_TIMES = (
    (OTHER, "done|capacity|shift|queue|day"),
    (OTHER, "setup group|id"),
    ("due", "due"),
    ("release", "release"),
    ("start", "start"),
    ("end", "end"),
    ("teardown", "teardown"),
    ("alternative_setup", "setup alternative"),
    ("labour_setup", "setup labour"),
    ("setup", "setup"),
    ("transfer", "transfer"),
    ("wait", "wait"),
    ("total_time", "total"),
    ("labour_time", "labour"),
    ("alternative_time", "alternative"),
    ("some_time", f"{UNKNOWN}|other|stock|open"),
    ("time", ""),
)
_NUMBERS = (
    (OTHER, "stock|labour|queue|shift"),
    (OTHER, "count|quantity setup|teardown|wait"),
    ("done", "done"),
    ("lot_size", "lot quantity|operation"),
    ("count", "count|quantity machine|centre"),
    ("open_quantity", "open"),
    ("some_quantity", f"quantity {UNKNOWN}|other|measure"),
    ("quantity", "quantity"),
    ("quantity", "count piece"),
    ("priority", "priority"),
    ("capacity", "capacity"),
    ("speed", "speed"),
    ("rate", "rate"),
    (OTHER, "measure|total"),
)
_LABELS = (
    ("status", "status|done"),
    ("version", "version"),
    (OTHER, "other|money|stock|component|labour|measure|unit|created"),
    ("priority", "priority"),
    ("alternative", "alternative machine|centre"),
    ("variant", "alternative"),
    ("from", "from"),
    ("to", "to"),
    ("family", "family"),
    ("family", "product|setup group"),
    ("step", "step"),
    ("stage", "stage"),
    ("stage", "machine|centre group"),
    ("centre", "centre"),
    ("machine", "machine"),
    ("group", "group"),
    ("operation", "operation"),
    ("line", "line"),
    ("routing", "route"),
    ("due", "due"),
    ("release", "release"),
    ("job", "order"),
    ("product", "product|piece"),
    ("lot", "lot"),
    ("day", "day|date"),
    ("start", "start"),
    ("end", "end"),
)
_WEAK = (("count", "count"), ("name", "name"), ("id", "id"))  # only if every word is known
# For the languages that only the vocabulary's list of whole headers has.
_KINDS = {
    **{kind: kind for kind in ("job", "machine", "step", "time", "quantity", "due", "release")},
    **{kind: kind for kind in ("priority", "family", "name")},
    "note": OTHER,
    "total": OTHER,
    "index": "id",
}
_FAILURES = {
    **{kind: kind for kind in ("mtbf", "failure_rate", "repair")},
    "variation": "repair_variation",
    "available": "available_from",
}


_LETTERS = {"m": "machine", "pj": "machine", "j": "job"}


_NO_TIMES = (
    *("other", "percent", "base", "cavities", "done", "count", "capacity", "speed", "status"),
    *("quantity", "open_quantity", "lot_size", "priority", "due", "release", "version", "step"),
    *("job", "product", "routing", "id", "line", "family", "group"),
)


def meaning(column: Column) -> str | None:
    """Return what a column is about, such as "due" or "setup", or None if nothing tells."""
    if _holds_units(column):
        return "unit"
    if column.has_dates and says(column) - {"id"} == {"product"}:  # codes such as 01.02.03
        return "product"
    values = "dates" if column.has_dates else "numbers" if column.is_numeric else "texts"
    return _meaning(column.title, column.above, values)


def says(column: Column) -> frozenset[str]:
    """Return the senses of the words in a column's title."""
    return senses(column.title)


@lru_cache(maxsize=8192)
def _meaning(title: str, above: str, values: str) -> str | None:
    kind, said = header_kind(title) or "", senses(title)
    lent = senses(above) & {"setup", "done", "money", "alternative"}
    said |= lent - {"money"} if "quantity" in said or values != "numbers" else lent
    if kind in _FAILURES:
        return _FAILURES[kind]
    if values == "dates":
        return _first(_DATES, said) or (kind if kind in ("due", "release") else "date")
    if values == "numbers" and (found := _of_numbers(title, said)):
        return found
    weak = _WEAK if values == "numbers" else _WEAK[1:]
    found = _first(_LABELS, said) or (None if UNKNOWN in said else _first(weak, said))
    return found or _KINDS.get(kind)


def _of_numbers(title: str, said: frozenset[str]) -> str | None:
    stated = measure(title)
    if found := _first(_ALL_NUMBERS, said):
        return found
    if stated.is_rate and not said & {"done", "labour"}:
        return "rate"
    is_bare = not (stated.unit or stated.basis)
    if is_bare and {"time", "rate"} <= said:
        return "some_time"  # as "Run rate", which is a time in one system and a rate in another
    is_counted = is_bare and said & {"quantity", "count"}  # "Run qty" and "No. of set-ups"
    if not is_counted and (stated.unit or said & {"time", "setup", "teardown", "transfer", "wait"}):
        is_per_day = re.search(
            r"(?i)(/|per |pro |por |par |每)\s*(d\b|day|tag|d[ií]a|jour|天|日)", title
        )
        return OTHER if is_per_day else _first(_TIMES, said - {"day"})
    return _first(_NUMBERS, said) if not said & {"status", "version"} else None


def _first(rules: tuple[tuple[str, str], ...], said: frozenset[str]) -> str | None:
    def fits(needs: str) -> bool:
        return all(not said.isdisjoint(need.split("|")) for need in needs.split())

    return next((found for found, needs in rules if fits(needs)), None)


def _holds_units(column: Column) -> bool:
    """Return whether its cells are units, such as min or pcs/h. Sizes can be S or H too."""
    if column.is_numeric or not 0 < len(column.distinct) <= 20:
        return False
    texts = {as_text(value) for value in column.filled_set}
    units = [
        text for text in texts if len(text) < 30 and not text[0].isdigit() and measure(text).unit
    ]
    said = senses(column.title)
    if "unit" in said and said & {"time", "setup", "transfer", "wait"}:
        return True
    is_clear = "unit" in said or any(len(unit) > 1 for unit in units)
    return is_clear and 2 * len(units) >= len(texts) + ("unit" not in said)


def topic(table: Table) -> frozenset[str]:
    """Return the senses of a table's title, or else of its sheet's name."""
    titled = senses(table.captions[-1]) - {UNKNOWN} if table.captions else None
    return titled or senses(table.page.title)


def names_machines(table: Table, column: Column) -> bool:
    """Return whether a column names machines, work centres or stages.

    Its header may say so, or it is the plain "No." or "Name" of a table titled "Work centres".
    """
    is_listed = meaning(column) in ("id", "name") and bool(topic(table) & {"machine", "centre"})
    return is_listed or meaning(column) in PLACES


def label_kind(label: str) -> str | None:
    """Return "machine" for a label such as M3 or Welding, "job" for Job 7, or else None."""
    base = stem(label)
    if lookup("processes", base):
        return "machine"
    kind = _LETTERS.get(base) or header_kind(base)
    return kind if kind in ("job", "machine") and any(c.isdigit() for c in label) else None


def may_hold_times(column: Column, table: Table) -> bool:
    """Return whether a column has numbers that its header does not rule out as times."""
    is_named = column.kind not in (None, "time", "machine") or meaning(column) in _NO_TIMES
    is_sure = column.kind or "unknown" not in says(column)
    has_numbers = column.is_numeric or any(isinstance(v, Unreadable) for v in column.filled_set)
    if not has_numbers or column.has_dates:
        return False
    return not (is_named and is_sure) or has_siblings(column, table)


def has_siblings(column: Column, table: Table) -> bool:
    """Return whether a column is one of a series, as M3 beside M1, or names a process.

    Such a column is a machine's, whatever its numbers happen to do.
    """
    if not any(c.isdigit() for c in column.title):
        return label_kind(column.title) == "machine"
    return any(
        other is not column and other.title and stem(other.title) == stem(column.title)
        for other in table.columns
    )
