"""A dated row of Shifts replaces its day, so overtime that is entered alone takes hours away."""

from collections.abc import Iterator, Sequence
from datetime import date

from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.records import Shift
from solver.model.rotas import shift_rows, working_spans
from solver.text.wording import day_text


def shortened_days(tables: Instance, issued: Instance) -> Iterator[str]:
    """A notice for each day that has lost some of its usual hours since, but not all."""
    days = {row.day for row in set(tables.shifts) - set(issued.shifts) if isinstance(row.day, date)}
    rotas = dict.fromkeys(shift_rows(tables.shifts, tables.floor)) if days else ()
    for day in sorted(days):
        for rows in rotas:
            shifts = [tables.shifts[row] for row in rows]
            usual = _hours([shift for shift in shifts if shift.day != day], day)
            if 0 < (hours := _hours(shifts, day)) < usual:
                yield tr(
                    "Shifts gives {day} only {hours:.3g} h instead of {usual:.3g} h. A dated row "
                    "replaces its day, so for overtime list the usual hours under that date too.",
                    day=day_text(day, tables.plan_start),
                    hours=hours,
                    usual=usual,
                )
                break


def _hours(shifts: Sequence[Shift], day: date) -> float:
    return sum(end - start for start, end, _ in working_spans(shifts, day, 1)) / 3_600
