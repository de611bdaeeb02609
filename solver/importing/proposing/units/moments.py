"""Whether the numbers in a column of due dates or releases are dates."""

from solver.importing.asking import ask_unit
from solver.importing.mapping.kinds import (
    DATE,
    OPEN,
)
from solver.importing.proposing.meanings import says
from solver.importing.proposing.proposal import Proposal
from solver.importing.tables.pages import place_of
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.workbook.values import lost_dates

_SERIAL_YEARS, _COMPACT_YEARS = (40_000, 60_000), (20_000_101, 21_000_101)


def propose_moments(proposal: Proposal, table: Table, column: Column) -> None:
    """A date that has lost its format is a number such as 46447, or 20270301."""
    if column.unit:
        return
    numbers = [number for number in column.numbers if number]
    low, high = min(numbers, default=0), max(numbers, default=0)
    column.unit = column.stated_unit
    if not table.is_own and _COMPACT_YEARS[0] <= low <= high < _COMPACT_YEARS[1]:
        column.unit = DATE
        return
    start = proposal.mapping.start or proposal.own.settings.values.get("plan_start")
    lost = lost_dates(column.values, start, column.unit or proposal.stated_unit)
    is_serial = (
        not table.is_own and not column.unit and _SERIAL_YEARS[0] <= low <= high < _SERIAL_YEARS[1]
    )
    if is_serial and ("date" in says(column) or column.has_dates):
        column.unit = DATE
    elif lost or is_serial:
        spot = table.spot(column, lost[0] if lost else 0)
        message = tr(
            "The numbers in {column} look like dates that have lost their format.",
            column=column.title,
        )
        if column.unit or (table.is_own and proposal.own.settings.has_version):
            proposal.findings.warn(
                tr(
                    "{place}: {message} They were read as working time.",
                    place=place_of(spot),
                    message=message,
                )
            )
        else:
            units = (DATE, proposal.stated_unit or "min")
            ask_unit(
                proposal.findings,
                table,
                column,
                tr("{message} What are they?", message=message),
                units,
                spot,
            )
            column.unit = OPEN
