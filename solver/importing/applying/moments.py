"""Warn that in a file `14:00` is not the clock, nor `3 h` a time from now."""

from collections.abc import Iterable
from contextlib import suppress

from solver.importing.applying.source import Cell
from solver.importing.findings import Findings
from solver.importing.tables.pages import place_of
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import listed, moment_text
from solver.workbook.cells import as_text
from solver.workbook.schema import END, type_of
from solver.workbook.values import Notation, stated_seconds

_MOST_NAMED = 3


def name_moments(
    cells: Iterable[tuple[str, Cell]], instance: Instance, notation: Notation, findings: Findings
) -> None:
    """Warn of moments that are typed as durations, and say what each comes to.

    Each cell comes with its field. Without a calendar there is no clock to mistake it for.
    """
    found = []
    for field, (value, spot) in cells if instance.calendar else ():
        if isinstance(value, float) and value > 0 and spot:
            typed = spot[0].sheet.get(*spot[1])
            with suppress(ValueError, OverflowError):
                if stated_seconds(typed, notation) is not None:
                    moment = moment_text(instance, value, finish=type_of(field) is END)
                    text = tr(
                        "“{typed}” in {place} is {moment}",
                        typed=as_text(typed),
                        place=place_of(spot),
                        moment=moment,
                    )
                    found.append(text)
    if found:
        findings.warn(
            tr(
                "A time without a date is working time after the plan's start: {cells}.",
                cells=listed(found, _MOST_NAMED),
            )
        )
