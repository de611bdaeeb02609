"""Find the tables of machines, changeovers and shifts, and propose their columns."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.importing.asking import ask_role
from solver.importing.mapping.kinds import IGNORE, NOTE, OPEN, WORK_KINDS
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.meanings import PLACES, meaning, names_machines, says, topic
from solver.importing.proposing.proposal import (
    MATCHING,
    Proposal,
    all_meant,
    may_be_key,
    meant,
    unknown_numbers,
)
from solver.importing.proposing.shapes import is_matrix
from solver.importing.tables.cutting import cut
from solver.importing.tables.names import listed_names, machine_keys
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.workbook import values
from solver.workbook.cells import as_text
from solver.workbook.vocabulary import split_unit

# --- Machines ---


_FACTS = ("count", "mtbf", "failure_rate", "repair", "repair_variation", "available_from", "setup")
_MOST_AT_A_STAGE = 50


def _known_machines(proposal: Proposal) -> set[str]:
    """Return the keys of all machines and stages that the tables have named so far."""
    keys: set[str] = set()
    for table in proposal.of(*WORK_KINDS, "machines"):
        if table.kind == "times":
            keys |= machine_keys(table)
            continue
        for column in table.with_role("machine", "stage"):
            keys |= column.distinct
        for column in table.with_role("machines", "alternative"):
            keys |= {key_of(n) for text in column.filled_set for n in listed_names(as_text(text))}
    return keys


def propose_machine_tables(proposal: Proposal) -> None:
    """Find the tables about the machines that the work names, and give their columns roles."""
    used = _known_machines(proposal)
    for table in proposal.unused:
        if table.page.is_hidden or not _may_be_about_machines(table):
            continue
        across = {key_of(column.title) for column in table.columns[1:]}
        if len(across & used) >= max(2, MATCHING * len(across)) and len(table.records) < 20:
            turned = cut(table.page, replace(table.place, turned=True), proposal.mapping.notation)
            if all_meant(turned, *_FACTS):
                proposal.swap(table, turned).kind = "machines"
        elif (names := _names(table, used)) and (names.is_unique or _members(table, names)):
            table.kind = "machines"
    for table in (table for table in proposal.of("machines") if not table.is_own):
        proposal.take_flags(table)
        _propose_names(table, used)
        _propose_facts(proposal, table)


def _may_be_about_machines(table: Table) -> bool:
    """Return whether a table is not one of shifts, of stops, or of what was done."""
    has_spans = meant(table, "start", "from") and meant(table, "end", "to")
    is_log = meant(table, "job", "product") or "done" in topic(table)
    return bool(table.place.header_rows) and not (has_spans or is_log)


def _names(table: Table, used: set[str]) -> Column | None:
    def share(column: Column) -> float:
        keys = column.distinct | {f"m{key}" for key in column.distinct}
        is_titled = names_machines(table, column)
        if not is_titled and (column.is_numeric or not may_be_key(column)):
            return 0
        common = len(keys & used)
        is_enough = is_titled or common >= MATCHING * min(len(used), len(column.distinct))
        return common + 0.5 * is_titled if common and is_enough else 0

    best = max(table.free, key=share, default=None)
    return best if best and share(best) else None


def _members(table: Table, stages: Column) -> Column | None:
    """Return the column that names the single machines of each stage."""
    columns = [c for c in all_meant(table, "machine", "id", "name", None) if c is not stages]
    columns = [c for c in columns if c.is_unique and (not c.is_numeric or meaning(c))]
    return max(
        columns,
        key=lambda c: (meaning(c) == "machine", "name" not in says(c), not c.is_numeric),
        default=None,
    )


def _propose_names(table: Table, used: set[str]) -> None:
    if table.first("machine", "stage"):
        return
    names = _names(table, used) or next(iter(meant(table, *PLACES) or table.free), None)
    if names is None:
        return
    members = _members(table, names)
    if not names.is_unique and members:
        names.role, members.role = "stage", "machine"
        return
    names.role = "machine"
    texts = [column for column in meant(table, "machine") if not column.is_numeric]
    lists = [
        c
        for c in texts
        if "name" not in says(c) and any(len(listed_names(as_text(v))) > 1 for v in c.filled_set)
    ]
    stages = [c for c in all_meant(table, "stage", "centre") if "name" not in says(c)]
    if lists:
        lists[0].role = "machines"
    elif stages and meaning(names) != "stage":
        max(stages, key=lambda column: len(column.distinct & used)).role = "stage"


def _propose_facts(proposal: Proposal, table: Table) -> None:
    _propose_count(proposal, table)
    for role in _FACTS[1:]:
        proposal.give(table, role, [c for c in meant(table, role) if c.is_numeric or c.has_dates])
    proposal.ask_about(table, unknown_numbers(table), "count", "speed", "mtbf", "repair", IGNORE)
    for column in all_meant(table, "speed", "percent") if not table.first("speed") else ():
        numbers = {number for number in column.numbers if number}
        is_ratio = meaning(column) == "speed" or "speed" in says(column)
        if is_ratio and numbers - {1, 100} and max(numbers) <= 300:
            message = tr(
                "Is {column} a speed, where 2 or 200 % halves the machine's times?",
                column=column.description,
            )
            ask_role(proposal.findings, table, column, message, ("speed", IGNORE))
    for column in table.with_role("speed"):
        if column.per == 1 and column.vector.max() > 10:
            column.per = 100  # in per cent


def _propose_count(proposal: Proposal, table: Table) -> None:
    """Find or ask for the numbers of machines. A capacity may count machines or pieces."""
    about = ("count", "quantity", "some_quantity", "capacity", "machine")
    numbers = [c for c in all_meant(table, *about) if _may_be_count(c) or meaning(c) == "count"]
    plain = [
        column
        for column in numbers
        if column.is_numeric
        and meaning(column) not in ("some_quantity", "capacity")
        and "capacity" not in says(column)
        and not (meaning(column) == "machine" and "id" in says(column) and column.is_unique)
    ]
    if not proposal.give(table, "count", plain):
        numbers += [c for c in all_meant(table, "name", "id") if _labels_nothing(c)]
        several = [column for column in numbers if not column.role and column.vector.max() > 1]
        proposal.ask_about(table, several, "count", IGNORE)


def _labels_nothing(column: Column) -> bool:
    """Return whether a "Number" or a French "Nombre" may say how many, and not which."""
    is_serial = meaning(column) == "id" and bool((np.diff(column.vector) > 0).all())
    return _may_be_count(column) and not is_serial


def _may_be_count(column: Column) -> bool:
    return column.is_numeric and column.is_whole and column.vector.max() <= _MOST_AT_A_STAGE


# --- Changeovers ---


_DURATIONS = ("setup", "time", "some_time", "teardown")


def propose_changeovers(proposal: Proposal) -> None:
    """Find the tables of changeovers, as a list or a matrix, and give their columns roles."""
    machines = _known_machines(proposal)
    for table in (table for table in proposal.unused if not table.page.is_hidden):
        if is_matrix(table):
            first, titles = table.columns[0], {key_of(c.title) for c in table.columns}
            is_by_machine = not first.is_numeric and first.share_in(machines) >= MATCHING
            if not (is_by_machine and titles & machines) and not topic(table) & {
                "money",
                "transfer",
            }:
                table.kind = "changeover_matrix"
        elif (before := _sides(table, "from")) and _sides(table, "to"):
            has_times = meant(table, *_DURATIONS) or unknown_numbers(table)
            if has_times and before[0].share_in(machines) < MATCHING:
                table.kind = "changeovers"
    for table in proposal.of("changeovers", "changeover_matrix"):
        if table.is_own:
            continue
        proposal.take_flags(table)
        _propose_machine(proposal, table, machines)
        (_propose_list if table.kind == "changeovers" else _propose_matrix)(proposal, table)
        if not table.first("machine") and table.machine is None:
            table.machine = _machine_in_title(table, machines)


def _propose_machine(proposal: Proposal, table: Table, machines: set[str]) -> None:
    """Find the column that says which machine a row is for, by its values or else its header."""
    named = [c for c in table.free if not c.is_numeric and c.share_in(machines) >= MATCHING]
    proposal.give(table, "machine", (named or meant(table, *PLACES))[:1])


def _sides(table: Table, side: str) -> list[Column]:
    columns = [c for c in table.free if side in says(c) and not c.has_dates]
    return [c for c in columns if not c.is_numeric or says(c) & {"product", "family", "group"}]


def _propose_list(proposal: Proposal, table: Table) -> None:
    for side in ("from", "to"):
        proposal.give(table, f"{side}_family", _sides(table, side)[:1])
    proposal.give(table, "unit", meant(table, "unit"))
    times = all_meant(table, *_DURATIONS)
    if not proposal.give(table, "time", times):
        proposal.ask_about(table, unknown_numbers(table), "time", IGNORE)


def _propose_matrix(proposal: Proposal, table: Table) -> None:
    titles = {key_of(split_unit(column.title)[0]) for column in table.columns}
    rows = table.first("from_family") or max(
        table.free, key=lambda c: len(c.distinct & titles), default=None
    )
    if rows is None:
        return
    down = senses(re.split(r"[\\/|]", rows.title)[0])  # a corner "To / From" names the rows first
    if down & {"from", "to"} == {"to"} and not rows.is_settled and not table.place.turned:
        upright = Change("role", "from_family", table.place, rows.label)
        turned = Change("place", replace(table.place, turned=True), table.place)
        answers = [
            Answer(tr("the family before"), (upright,)),
            Answer(tr("the family after"), (turned,)),
        ]
        rows.role = OPEN
        message = tr("In this table of changeovers, which family does a row stand for?")
        flags = "turned = true or false in the mapping"
        proposal.findings.ask(message, table.head(rows), answers, flags)
        return
    rows.role = "from_family"
    for column in table.free:
        is_family = (column.title and meaning(column) != "other") or key_of(
            column.title
        ) in rows.distinct
        column.role = "time" if is_family else IGNORE


def _machine_in_title(table: Table, machines: set[str]) -> str | None:
    """Return the longest machine's name in a table's title, its corner or its sheet's name."""
    for text in (*table.captions[::-1], table.columns[0].title, table.page.title):
        words = re.findall(r"[^\s:：,，()（）_]+", text)
        runs = [
            " ".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, len(words) + 1)
        ]
        runs += [key for key in machines if not key.isascii() and key in text]
        if named := [run for run in runs if key_of(run) in machines and not run.isdigit()]:
            return max(named, key=len)
    return None


def propose_families(proposal: Proposal) -> None:
    """Take as the families whichever column has the values that the changeovers name."""
    tables = proposal.of("changeovers", "changeover_matrix")
    named = {
        key for t in tables for c in t.with_role("from_family", "to_family") for key in c.distinct
    }
    holders = proposal.of("orders", "details", *WORK_KINDS)
    holders = [table for table in holders if named and not (table.is_own and proposal.own.stated)]
    stated = [(table, column) for table in holders for column in table.with_role("family")]
    if any(column.is_settled or column.distinct & named for _, column in stated):
        return
    by_product = any(c.distinct & named for table in holders for c in table.with_role("product"))
    others = [
        (table, column)
        for table in holders
        for column in table.columns
        if column.role in ("", NOTE, IGNORE)
        and not column.is_settled
        and column.share_in(named) >= MATCHING
    ]
    if by_product or others:
        for table, column in stated:
            column.role = table.spare_role
    if others and not by_product:
        others[0][1].role = "family"


# --- Shifts ---


def propose_shifts(proposal: Proposal) -> None:
    """Find the tables of shifts, and give their columns roles."""
    machines = _known_machines(proposal)
    for table in (table for table in proposal.unused if not table.page.is_hidden):
        days = _days(table) if len(_clocks(table, "start", "end", "from", "to")) > 1 else []
        is_weekly = days and (not days[0].has_dates or "shift" in topic(table))
        if is_weekly and not meant(table, "job", "product"):
            table.kind = "shifts"
    for table in (table for table in proposal.of("shifts") if not table.is_own):
        proposal.take_flags(table)
        proposal.give(table, "day", _days(table))
        proposal.give(table, "start", _clocks(table, "start", "from"))
        proposal.give(table, "end", _clocks(table, "end", "to"))
        _propose_machine(proposal, table, machines)


def _clocks(table: Table, *words: str) -> list[Column]:
    return [column for column in table.free if says(column) & {*words} and not column.has_dates]


def _days(table: Table) -> list[Column]:
    def holds_days(column: Column) -> bool:
        with suppress(ValueError):
            for value in column.filled_set:
                values.days(value, column.notation)
            return True
        return False

    return [column for column in table.free if holds_days(column)]
