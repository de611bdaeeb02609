"""One cell as the field or setting that it stands for."""

from datetime import date, datetime, time
from typing import Any

from solver.model.language import tr
from solver.workbook import values
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import DURATION_FIELDS, MOMENT_FIELDS, TEXT_FIELDS
from solver.workbook.values import Notation
from solver.workbook.vocabulary import lookup, times_mentioned

PLAIN = Notation()
_REQUIRED = frozenset(("time", "day", "remaining"))


def convert(field: str, value: Value, unit: str | None, notation: Notation = PLAIN) -> Any:
    """A cell as the model wants it for `field`, or None if blank. Raises ValueError."""
    if field == "stage" and values.is_blank(value):
        return None  # or all machines with a dash would be one stage
    if field in TEXT_FIELDS:
        return (as_text(value) if field == "notes" else values.text(value)) or None
    if values.is_blank(value) and field not in _REQUIRED:
        return None
    if field == "step":  # a number in Routings, or a stage's name
        return value if isinstance(value, float) else values.text(value)
    if field in DURATION_FIELDS:
        return values.duration(value, unit, notation)
    if field in MOMENT_FIELDS:
        return values.moment(value, unit, notation)
    if field == "day":
        return values.days(value, notation)
    if field in ("start", "end"):
        return values.time_of_day(value, notation)
    return values.number(value, notation)


def normalised(field: str, value: Value, unit: str | None, notation: Notation) -> Value:
    """A cell as a draft keeps it: converted if it can be, and otherwise as it was typed."""
    try:
        converted: Value = convert(field, value, unit, notation)
    except ValueError:
        return value
    return value if isinstance(converted, time | tuple) else converted


def read_overtaking(value: Value) -> bool:
    if answer := lookup("answers", values.text(value)):
        return answer == "yes"
    raise ValueError(tr("Overtaking must be yes or no."))


def read_unit(value: Value) -> str:
    if unit := lookup("units", values.text(value)):
        return unit
    raise ValueError(
        tr("The time unit must be s, min, h or d, not “{value}”.", value=as_text(value))
    )


def read_times(value: Value) -> str:
    if kind := times_mentioned(values.text(value).replace("-", " ").replace("_", " ")):
        return kind
    raise ValueError(
        tr("Times must be “per piece” or “per job”, not “{value}”.", value=as_text(value))
    )


def read_plan_start(value: Value) -> datetime:
    start: date = values.calendar_date(value, PLAIN)
    return start if isinstance(start, datetime) else datetime.combine(start, time(0))
