"""Recognise the shape of a table that may hold processing times.

There are three: a column of times per machine ("times"), a row per operation ("routings"), and
pairs of machine and time ("pairs"). Nothing here gives a role or asks a question.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from solver.importing.proposing.meanings import (
    PLACES,
    has_siblings,
    label_kind,
    may_hold_times,
    meaning,
    says,
    topic,
)
from solver.importing.proposing.pairs import pair_columns
from solver.importing.proposing.proposal import all_meant, meant, unknown_numbers
from solver.importing.tables.cutting import cut
from solver.importing.tables.finding import CORNER_KINDS, counts_up, has_size
from solver.importing.tables.measures import measure
from solver.importing.tables.senses import UNKNOWN, senses
from solver.importing.tables.table import Column, Table, is_date, key_of
from solver.model.names import name_key
from solver.workbook.cells import as_text
from solver.workbook.values import Notation
from solver.workbook.vocabulary import header_kind, lookup, stem

_OFF_TOPIC = {"money", "stock", "component", "done", "setup", "capacity", "shift", "labour"}
_MACHINE_FACTS = ("mtbf", "failure_rate", "count")


def work_kind(table: Table) -> str | None:
    """Return the shape in which a table could hold processing times, or None if it cannot."""
    if not table.records:
        return None
    size = table.size if table.size and has_size(table, table.size) else None
    if pair_columns(table) and (size is None or len(table.columns) == 2 * size[1]):
        return "pairs"
    if table.size is None and (lists_operations(table) or is_full_list(table)):
        return "routings"
    others = (is_matrix, holds_step_numbers, _describes_machines, _is_by_period, _lists_routes)
    is_other = any(test(table) for test in others)
    return "times" if _times_in(table) and not is_other else None


def rank_as_work(table: Table, kind: str) -> tuple[bool, ...]:
    """Return the evidence that a table holds the processing times, the weightiest first.

    The tuples of two tables can be compared. A table's size is no evidence.
    """
    about, is_grid = topic(table), kind == "times"
    times = _times_in(table) if is_grid else []
    is_named = bool(meant(table, "job", "product", "routing", "lot")) or is_full_list(table)
    return (
        not table.page.is_hidden,
        not is_grid or sum(number is not None for c in times for number in c.numbers) > 1,
        not about & _OFF_TOPIC or bool(about & {"route", "operation"}),
        # A list of operations without known names ties with numbers that have no sign of times.
        is_named if kind == "routings" else _has_signs_of_times(table) or bool(pair_columns(table)),
        not is_grid or bool(table.place.header_rows),
        not is_grid or len(times) > 1,
        is_grid and bool(table.captions) and senses(table.captions[-1]) == {"time"},
    )


def headers(table: Table) -> set[str]:
    """Return the keys of a table's headers."""
    return {key_of(column.header) for column in table.columns}


def goes_on_in(table: Table, later: Table) -> bool:
    """Return whether a later table continues this list, on the same sheet and without a title."""
    title = later.captions[-1] if later.captions else ""
    is_untitled = not title or title in table.captions or not senses(title) - {"id", "other"}
    return later.page is table.page and headers(later) == headers(table) and is_untitled


def is_matrix(table: Table) -> bool:
    """Return whether a table's rows are named like its columns, as in one of changeovers."""
    titles = {key_of(column.title) for column in table.columns if column.is_numeric}
    labels = (column for column in table.columns[:2] if not column.is_numeric)
    return any(len(column.distinct & titles) >= max(2, 0.6 * len(titles)) for column in labels)


def holds_step_numbers(table: Table) -> bool:
    """Return whether each row counts 1, 2, 3 … or 10, 20, 30 …, in some order."""
    numbers = (column.numbers for column in _times_in(table))
    rows = [sorted(filter(None, row)) for row in zip(*numbers, strict=True)]
    if len(rows) < 3 or max(map(len, rows)) < 3:
        return False
    return any(
        all(row == [unit * n for n in range(1, len(row) + 1)] for row in rows) for unit in (1, 10)
    )


def is_doubtful_as_times(table: Table) -> bool:
    """Return whether too little speaks for a table's numbers being times by machine.

    Numbers under unknown words, beside several columns of names, can be anything.
    """
    if table.is_own or table.size is not None or has_machines_in_rows(table, ()):
        return False
    times = _times_in(table)
    labels = [column for column in table.columns if column.filled and not column.is_numeric]
    repeats = all(2 * len(column.distinct) <= len(column.filled) + 1 for column in labels)
    if len(labels) > 1 and repeats and len(table.records) > 3:
        return True
    if len(labels) > 1 and all(meaning(column) in RUN_TIMES for column in times):
        return len(times) == 1
    if _has_signs_of_times(table):
        return False
    is_list = len(times) == 1 and meant(table, "quantity", "due", "date", "product", "other")
    vague = [c for c in labels if meaning(c) not in ("due", "release", "family", "name", "other")]
    return bool(is_list) or len(vague) >= max(2, len(times))


def _times_in(table: Table) -> list[Column]:
    is_turned = table.place.header_rows and has_machines_in_rows(table, ())
    jobs = all_meant(table, "job", "product", "id") if is_turned else []
    return [c for c in table.columns if may_hold_times(c, table) or (c in jobs and c.is_numeric)]


def _has_signs_of_times(table: Table) -> bool:
    columns = _times_in(table)
    named = [c for c in columns if has_siblings(c, table) and label_kind(c.title)]
    named += [c for c in columns if c not in named and measure(c.header).unit]
    return bool(topic(table) & {"time", "rate"}) or 2 * len(named) > len(columns)


def _describes_machines(table: Table) -> bool:
    """Return whether a table has data about machines, and too few other numbers for times."""
    first = table.columns[0]
    if len(table.records) <= 5 and first.filled and not first.is_numeric:
        rows = [Column("", as_text(v), [1.0], [], first.notation, first.head) for v in first.filled]
        if all(meaning(row) in (*_MACHINE_FACTS, "repair", "setup", "capacity") for row in rows):
            return True
    others = [c for c in _times_in(table) if meaning(c) in (None, "some_time", "job", "product")]
    places = [c for c in all_meant(table, *PLACES) if not (c.is_numeric and has_siblings(c, table))]
    if places and not meant(table, "job", "product"):
        return len(others) <= (len(table.columns) > 2)
    return bool(all_meant(table, *_MACHINE_FACTS)) and len(others) <= 1


def _is_by_period(table: Table) -> bool:
    """Return whether a table has a column per day, week or month, as a roster or forecast has."""
    days = [c for c in table.columns if _is_period(c.title)]
    return len(days) > 2 and len(days) >= len(_times_in(table)) - 1


def _is_period(title: str) -> bool:
    return bool(lookup("weekdays", title) or lookup("periods", stem(title))) or is_date(title)


def _lists_routes(table: Table) -> bool:
    """Return whether a table has steps and their machines. With times, it would be routings."""
    places = [column for column in all_meant(table, *PLACES) if not column.is_numeric]
    return bool(places and step_columns(table)) and not places[0].is_unique


# --- A row per operation ---


RUN_TIMES = ("time", "some_time", "labour_time", "total_time")


def lists_operations(table: Table) -> bool:
    """Return whether each row has a machine and a time, and not a time for each machine."""
    texts = [c for c in all_meant(table, "operation", "line", "step") if not c.is_numeric]
    places = all_meant(table, *PLACES) + texts
    # "Saw (min)" is one machine's time, and "Cutting time" may be anyone's.
    timed = [
        column
        for column in all_meant(table, *RUN_TIMES, "rate")
        if UNKNOWN not in says(column) or says(column) & {"time", "rate"}
    ]
    names = all_meant(table, "job", "product", "routing", "lot")
    has_steps = bool(step_columns(table))
    if not places:
        return bool(names and timed and has_steps)
    if not names:
        has_numbers = unknown_numbers(table) or all_meant(table, "some_time", "rate")
        signs = bool(timed or (has_steps and has_numbers)) and not places[0].is_unique
        return signs or bool(timed and has_steps)
    others = unknown_numbers(table) + [c for c in all_meant(table, "some_time") if c not in timed]
    if not any(column.is_unique for column in names):
        is_list = has_steps or (len(others) < 2 and not places[0].is_unique)
        if timed or (is_list and (others or all_meant(table, "setup", "rate"))):
            return True
    return bool(timed) and len(others) < 2 and (has_steps or len(timed) < 3)


def is_full_list(table: Table) -> bool:
    """Return whether three or four columns hold each job and machine once, with a number."""
    rows = len(table.records)
    if not 3 <= len(table.columns) <= 4 or rows < 4:
        return False
    jobs, machines, times = table.columns[0], table.columns[-2], table.columns[-1]
    numbers = sorted(set(machines.given_numbers))
    return (
        meaning(times) in (None, *RUN_TIMES)
        and times.is_numeric
        and (not machines.is_numeric or counts_up(numbers))
        and (len(table.columns) == 3 or meaning(times) is not None)
        and max(len(jobs.distinct), len(machines.distinct)) <= rows / 2
        and len(set(zip(jobs.keys, machines.keys, strict=True))) == rows
        and (rows == len(jobs.distinct) * len(machines.distinct) or meaning(times) is not None)
    )


def step_columns(table: Table) -> list[Column]:
    """Return the free columns that number steps, by their header and their values."""
    return [column for column in all_meant(table, "step", "operation") if holds_steps(column)]


def holds_steps(column: Column) -> bool:
    """Return whether a column holds numbers, perhaps all after the same word, as in OP10."""
    found = [re.fullmatch(r"(\D*)\d+", key) for key in column.distinct]
    is_coded = all(found) and len({parts[1] for parts in found if parts}) == 1
    return column.is_numeric or is_coded


# --- A row per machine ---


def has_machines_in_rows(table: Table, known_machines: Collection[str]) -> bool:
    """Return whether a table's labels say that it has a row per machine, and not per job."""
    labels = _label_column(table)
    down = [as_text(value) for value in labels.filled] if labels else []
    across = [column.title for column in table.columns if column is not labels and column.title]

    def machine_share(names: Sequence[str]) -> float:
        kinds = ["machine" if name_key(n) in known_machines else label_kind(n) for n in names]
        return (kinds.count("machine") - kinds.count("job")) / max(1, len(names))

    evidence = machine_share(down) - machine_share(across)
    # "Machine \ Job" in the corner names the rows first.
    corner = re.split(r"[/\\|]|\s{2,}|\n", (labels or table.columns[0]).title)[0]
    evidence += {"machine": 0.6, "job": -0.6}.get(header_kind(corner) or "", 0)
    group = {header_kind(column.above) for column in table.columns[1:]}
    evidence += 0.5 * (("job" in group) - ("machine" in group))
    return evidence > 0.3


def turned(table: Table, notation: Notation) -> Table:
    """Return the table with its rows as columns."""
    labels = _label_column(table)
    start = table.columns.index(labels) + 1 if labels else 0
    return cut(table.page, replace(table.place, turned=True, header_columns=start), notation)


def _label_column(table: Table) -> Column | None:
    """Return the last of the leading columns that hold names or numbering."""
    found = None
    for column in table.columns[: min(3, len(table.columns) - 1)]:
        numbers = column.given_numbers
        numbering = table.place.header_rows and not column.title and counts_up(numbers)
        if (
            column.numeric_share >= 0.5
            and column.kind not in (*CORNER_KINDS, "step")
            and not numbering
        ):
            break
        if found is None or (
            found.kind != "job" and (found.numeric_share >= 0.5 or column.kind == "machine")
        ):
            found = column
    return found
