"""Recognise and propose a table with a row per job, as pairs of machine and time."""

import re

from solver.importing.proposing.meanings import label_kind, meaning
from solver.importing.proposing.proposal import Proposal, all_meant, meant, unknown_numbers
from solver.importing.tables.finding import counts_up
from solver.importing.tables.table import Column, Table
from solver.workbook.vocabulary import header_kind, stem


def pair_columns(table: Table) -> list[tuple[Column, Column]]:
    """Return each step's column of machines and its column of times, if the table has pairs."""
    return _titled_pairs(table) or _alternating_pairs(table)


def _titled_pairs(table: Table) -> list[tuple[Column, Column]]:
    """Find pairs by their headers, as in "Op 1 machine, Op 1 time, Op 2 machine, …"."""
    numbered = [c for c in table.columns if re.search(r"\d", c.header)]
    times = [c for c in numbered if meaning(c) in ("time", "some_time")]
    steps = [c for c in all_meant(table, "step", "operation") if c not in numbered]
    for place in ("machine", "centre", "stage", "operation", "step"):
        machines = [c for c in numbered if meaning(c) == place and c.filled and not c.is_numeric]
        if len(machines) == len(times) > 1 and not steps:
            return list(zip(machines, times, strict=True))
    return []


def _alternating_pairs(table: Table) -> list[tuple[Column, Column]]:
    """Find "machine, time, machine, time, …", at the start or after a few other columns."""
    if any(c.title and not c.is_numbered for c in all_meant(table, "step", "operation")):
        return []
    for start in range(min(4, len(table.columns))):
        pairs: list[tuple[Column, Column]] = []
        rest = table.columns[start:]
        for machine, time in zip(rest[::2], rest[1::2], strict=False):
            is_other = header_kind(stem(machine.title)) not in (None, "machine", "step")
            if is_other or not time.is_numeric:
                break
            pairs.append((machine, time))
        if len(pairs) > 1 and _name_machines([machine for machine, _ in pairs]):
            return pairs
    return []


def _name_machines(columns: list[Column]) -> bool:
    """Return whether these columns hold machines, by number or by name, each once in a row."""
    first, rows = columns[0], list(zip(*(column.values for column in columns), strict=True))
    visits = [[value for value in row if value is not None] for row in rows]
    if sum(len(set(row)) == len(row) for row in visits) < 0.9 * len(rows):
        return False
    if all(column.numeric_share == 1 for column in columns):
        numbers = sorted({n for column in columns for n in column.given_numbers})
        is_titled = first.title and header_kind(stem(columns[1].title)) != "machine"
        return (
            not is_titled and counts_up(numbers) and len(numbers) == len(columns) and len(rows) > 1
        )
    names = {value for column in columns for value in column.filled}
    is_named = not first.title or "machine" in (label_kind(first.title), first.kind)
    return is_named and len(names) <= 2 * len(columns) and not any(c.numeric_share for c in columns)


def propose_pairs(proposal: Proposal, table: Table) -> None:
    """Give the columns of a table of pairs their roles, and ask about other numbers."""
    if not table.first("machine"):
        for machine, time in pair_columns(table):
            machine.role, time.role = machine.role or "machine", time.role or "time"
    setups = meant(table, "setup")
    for column in setups if len(setups) == len(table.with_role("machine")) else ():
        column.role = "setup"
    for role in ("job", "product"):
        proposal.give(table, role, meant(table, role)[:1])
    if not table.first("job", "product") and not table.columns[0].role:
        table.columns[0].role = "job"
    proposal.give(table, "unit", meant(table, "unit"))
    proposal.ask_about(
        table, meant(table, "setup") + unknown_numbers(table), "quantity", "due", "ignore"
    )
