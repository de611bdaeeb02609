"""A log's cells as moments and lengths, in seconds. A refusal is a ValueError that says why."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache

from solver.importing.formats.serials import DAY_ZERO
from solver.importing.mapping.kinds import CLOCKS, DATE
from solver.importing.stop_log.log import seconds_of
from solver.importing.tables.table import may_be_date
from solver.model.calendar import DAY
from solver.model.hours import day_start
from solver.model.language import tr
from solver.model.limits import YEARS
from solver.model.units import SECONDS_IN
from solver.workbook import values
from solver.workbook.cells import Value, as_text
from solver.workbook.values import Notation

TWO_PARTS = re.compile(r"(\d+):([0-5]\d)")
_CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?:\s*[AaPp]\.?[Mm]\.?)?"
_DAY_AND_CLOCK = re.compile(rf"(.*\d)[\sT,]+({_CLOCK})(?:Z|\s?[+-]\d\d:?\d\d)?")


def is_clock(value: Value) -> bool:
    """Return whether a cell is a time of day without a date."""
    if isinstance(value, timedelta):
        return timedelta(0) <= value <= timedelta(1)
    return isinstance(value, str) and bool(re.fullmatch(_CLOCK, value))


def has_time_of_day(value: Value) -> bool:
    """Return whether a cell with a date also has a time of day."""
    return isinstance(value, datetime) or (isinstance(value, str) and ":" in value)


def clock(value: Value, notation: Notation) -> float:
    """Return a time of day in seconds since midnight. 24:00 is the day's end."""
    time = values.time_of_day(value, notation)
    seconds = 3_600 * time.hour + 60 * time.minute + time.second
    return seconds or DAY * as_text(value).startswith("24")


def day(value: Value, unit: str | None, notation: Notation) -> float:
    """Return the midnight at which a cell's date begins, in the log's time."""
    if unit == DATE and not may_be_date(value):
        return moment(value, unit, notation) // DAY * DAY
    return _dated(value, notation) // DAY * DAY


def moment(value: Value, unit: str | None, notation: Notation) -> float:
    """Return a cell's moment in the log's time. With a unit, a number counts from any moment."""
    if unit in SECONDS_IN:
        return length(value, unit, notation)
    if unit == DATE and not may_be_date(value):
        serial = min(max(values.number(value, notation), 0), 1e6)
        return _checked(DAY_ZERO + timedelta(seconds=round(serial * DAY)), value)
    # Dates are slow to parse, and a log has far fewer days than rows.
    if isinstance(value, str) and (parts := _DAY_AND_CLOCK.fullmatch(value)):
        with suppress(ValueError):
            return _dated(parts[1], notation) + clock(parts[2], notation)
    seconds = _dated(value, notation)
    if isinstance(value, str) and not seconds % DAY and not has_time_of_day(value):
        raise ValueError(tr("“{value}” has no time of day.", value=value))
    return seconds


def length(value: Value, unit: str | None, notation: Notation) -> float:
    """Return a cell's duration in seconds. `unit` is that of a plain number."""
    if unit == "mm:ss" and isinstance(value, str) and (parts := TWO_PARTS.fullmatch(value)):
        return 60 * float(parts[1]) + float(parts[2])
    if (seconds := values.stated_seconds(value, notation)) is not None:
        return seconds
    amount = values.number(value, notation)
    if amount and (unit is None or unit in (DATE, *CLOCKS)):
        raise ValueError(tr("“{value}” has no unit.", value=as_text(value)))
    return amount * SECONDS_IN.get(unit or "", 0)


@lru_cache(maxsize=4096)
def _dated(value: Value, notation: Notation) -> float:
    return _checked(day_start(values.calendar_date(value, notation)), value)


def _checked(moment: datetime, value: Value) -> float:
    if moment.year not in YEARS:
        raise ValueError(tr("“{value}” is not a likely date.", value=as_text(value)))
    return seconds_of(moment)
