"""Tables whose rows are pairs of machine and time."""

import re

from solver.importing.proposing.meanings import label_kind, meaning
from solver.importing.proposing.proposal import Proposal, all_meant, meant, unknown_numbers
from solver.importing.tables.finding import counts_up
from solver.importing.tables.table import Column, Table
from solver.workbook.vocabulary import header_kind, stem


def pair_columns(table: Table) -> list[tuple[Column, Column]]:
    return _titled_pairs(table) or _alternating_pairs(table)


def _titled_pairs(table: Table) -> list[tuple[Column, Column]]:
    """As in "Op 1 machine, Op 1 time, Op 2 machine, …", with one row for a job."""
    numbered = [c for c in table.columns if re.search(r"\d", c.header)]
    times = [
        c
        for c in numbered
        if meaning(c) in ("time", "some_time") or (not c.filled and meaning(c) == "time")
    ]
    steps = [c for c in all_meant(table, "step", "operation") if c not in numbered]
    for place in ("machine", "centre", "stage", "operation", "step"):
        machines = [c for c in numbered if meaning(c) == place and c.filled and not c.is_numeric]
        if len(machines) == len(times) > 1 and not steps:
            return list(zip(machines, times, strict=True))
    return []


def _alternating_pairs(table: Table) -> list[tuple[Column, Column]]:
    """Find "machine, time, machine, time, …", at the start or after a few other columns."""
    if any(
        column.title and not re.search(r"\d", column.title)
        for column in all_meant(table, "step", "operation")
    ):
        return []
    for start in range(min(4, len(table.columns))):
        pairs: list[tuple[Column, Column]] = []
        for machine, time in zip(
            table.columns[start::2], table.columns[start + 1 :: 2], strict=False
        ):
            if (
                header_kind(stem(machine.title)) not in (None, "machine", "step")
                or time.numeric_share < 0.5
            ):
                break
            pairs.append((machine, time))
        if len(pairs) > 1 and _name_machines([machine for machine, _ in pairs]):
            return pairs
    return []


def _name_machines(columns: list[Column]) -> bool:
    cells = {value for column in columns for value in column.filled}
    rows = [
        [v for v in row if v is not None] for row in zip(*(c.values for c in columns), strict=True)
    ]
    distinct = sum(len(set(row)) == len(row) for row in rows) >= 0.9 * len(rows)
    if all(column.numeric_share == 1 for column in columns):
        numbers = sorted({n for column in columns for n in column.numbers if n is not None})
        titled = columns[0].title and header_kind(stem(columns[1].title)) != "machine"
        return (
            distinct
            and not titled
            and counts_up(numbers)
            and len(numbers) == len(columns)
            and len(rows) > 1
        )
    named = (
        label_kind(columns[0].title) == "machine"
        or columns[0].kind == "machine"
        or not columns[0].title
    )
    return (
        distinct
        and named
        and len(cells) <= 2 * len(columns)
        and not any(c.numeric_share for c in columns)
    )


def propose_pairs(proposal: Proposal, table: Table) -> None:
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
