"""Cell values to numbers, durations, dates and days. A refusal is a ValueError that says why."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from solver.model.language import tr
from solver.model.records import Moment
from solver.model.units import SECONDS_IN
from solver.workbook.cells import Unreadable, Value, as_text
from solver.workbook.dates import DayOrMonthFirst, has_day_first, with_year, written_date
from solver.workbook.durations import duration_parts
from solver.workbook.vocabulary import lookup

_DASHES = frozenset(("-", "--", "---", "–", "—", "——", "−", "－", "/"))
# Not "NA", "n/d" or "k.A.": like #N/A, they say that a value is missing.
_NOT_APPLICABLE = frozenset(
    (
        *("n/a", "n / a", "n.a.", "n.a", "n. a.", "not applicable", "not needed", "not required"),
        *("entfällt", "entf.", "no aplica", "não se aplica", "sans objet", "s/o", "néant", "yok"),
        *("无", "無", "不适用", "不適用", "不需要"),
    )
)
# Durations where one is expected, but elsewhere more often inches or a part's name.
_LOOKALIKE = re.compile(r"[\d.,]+\s*[\"”″]|P\d+D")
_DATED = re.compile(r"\d{1,4}([/.-])\d{1,2}\1\d")
_LONGEST_NUMBER = 40
_SIGNS = ("+", "-", "−")
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, group in ((".", ", '’"), (",", ". '’"))
}
_CLOCK = re.compile(
    r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*([ap])?(?(4)\.?m\.?)", re.IGNORECASE
)
_DAY_GROUPS = {"daily": "mon-sun", "weekdays": "mon-fri", "weekend": "sat-sun", "每天": "mon-sun"}


class Unsettled(ValueError):
    """The value could be read after a choice, which `flags` makes on the command line."""

    def __init__(self, message: str, flags: str) -> None:
        super().__init__(message)
        self.flags = flags


@dataclass(frozen=True)
class Notation:
    """How a sheet writes numbers and dates as text, as far as is known."""

    decimal: str | None = None
    day_first: bool | None = None
    near: date | None = None  # gives a year to dates as we show them, such as Mon 1 Mar


def notation_of(values: Iterable[Value], given: Notation, usual_decimal: str | None) -> Notation:
    """Let the cells that can be read in only one way settle those that could be read in two."""
    marks: set[str] = set()
    orders: set[bool] = set()
    for text in {value for value in values if isinstance(value, str) and not value.isdigit()}:
        if len(readings := _readings(text)) == 1:
            marks.update(readings)
        elif (day_first := has_day_first(text)) is not None:
            orders.add(day_first)
    return Notation(
        given.decimal or (marks.pop() if len(marks) == 1 else None if marks else usual_decimal),
        orders.pop() if given.day_first is None and len(orders) == 1 else given.day_first,
    )


def is_blank(value: Value) -> bool:
    if isinstance(value, str):
        return value in _DASHES or value.casefold() in _NOT_APPLICABLE
    return value is None


def magnitude(value: Value, notation: Notation) -> float | None:
    """A rough number for anything that could be a time, for telling columns apart."""
    if isinstance(value, float):
        return value
    if isinstance(value, timedelta):
        return value.total_seconds() / 60
    if not isinstance(value, str) or _LOOKALIKE.fullmatch(value) or _DATED.match(value):
        return None
    if not (value.startswith("PT") or any(c.isdigit() for c in value[:2])):
        return None
    try:
        return duration(value, "min", Notation(notation.decimal or "."))
    except ValueError:
        return None


def number(value: Value, notation: Notation) -> float:
    if isinstance(value, float) and math.isfinite(value):
        return value
    if isinstance(value, str):
        if value.isascii() and value.isdigit() and len(value) < _LONGEST_NUMBER:
            return float(value)
        readings = _readings(value)
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if notation.decimal in readings:
            return readings[notation.decimal or ""]
        if readings:
            low, high = as_text(min(readings.values())), as_text(max(readings.values()))
            raise Unsettled(
                tr(
                    "“{value}” could be {low} or {high}. Retype it, or choose the decimal mark.",
                    value=value,
                    low=low,
                    high=high,
                ),
                "--decimal",
            )
    raise _not_a(tr("a number"), value)


def duration(value: Value, unit: str | None, notation: Notation) -> float:
    """A plain number is in `unit`; a time cell, "1:30" or "2 h" is converted to it."""
    seconds = stated_seconds(value, notation)
    if seconds is None:
        return number(value, notation)
    if unit not in SECONDS_IN:
        raise Unsettled(tr("“{value}” needs a Time unit.", value=as_text(value)), "--unit")
    return seconds / SECONDS_IN[unit]


def stated_seconds(value: Value, notation: Notation) -> float | None:
    """The length of a value that carries its own unit."""
    if isinstance(value, timedelta):
        return value.total_seconds()
    if not isinstance(value, str) or value.isdigit():
        return None
    parts = duration_parts(value[1:] if value.startswith(_SIGNS) else value)
    if not parts or not all(_readings(amount) for amount, _ in parts):
        return None
    seconds = sum(number(amount, notation) * SECONDS_IN[unit] for amount, unit in parts)
    return float(f"{-seconds if value.startswith(_SIGNS[1:]) else seconds:.15g}")


def moment(value: Value, unit: str | None, notation: Notation) -> Moment:
    value = _in_full(value, notation)
    if isinstance(value, date) or looks_like_date(value):
        return calendar_date(value, notation)
    try:
        return duration(value, unit, notation)
    except ValueError:
        if isinstance(value, str) and magnitude(value, notation) is None:
            raise _not_a(tr("a number or a date with its year"), value) from None
        raise


def looks_like_date(value: Value) -> bool:
    pattern = r"\d{1,4}([/.-])\d{1,2}\1\d|\d年|[A-Za-z]{3}\W+(\d+\w*\W+)?\d{4}|\d-[A-Za-z]{3}-\d"
    return isinstance(value, str) and not _readings(value) and bool(re.search(pattern, value))


def calendar_date(value: Value, notation: Notation) -> datetime | date:
    """A date, or a date and time if one is written."""
    if isinstance(value, date):
        if value.year < 1910:
            raise ValueError(tr("The cell is formatted as a date, but holds a small number."))
        return value
    if not isinstance(value, str) or not looks_like_date(value):
        raise _not_a(tr("a date such as 2027-03-04"), value)
    try:
        found = written_date(value, notation.day_first)
    except DayOrMonthFirst:
        message = tr(
            "“{value}” is ambiguous: day or month first? Write it as year-month-day.", value=value
        )
        raise Unsettled(message, "--dates") from None
    if found is None:
        raise _not_a(tr("a full date"), value)
    return found


def _in_full(value: Value, notation: Notation) -> Value:
    """Return a date without a year in full. Its weekday is the proof that the year is right."""
    if isinstance(value, str) and notation.near:
        return with_year(value, notation.near, needs_weekday=True)
    return value


def time_of_day(value: Value, notation: Notation) -> time:
    seconds = None
    if isinstance(value, timedelta):
        seconds = value.total_seconds()
    elif isinstance(value, str) and (
        clock := _CLOCK.fullmatch(re.sub(r"^(\d+)\s*(?=[aApP])", r"\1:00", value))
    ):
        hour = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
        seconds = 3_600 * hour + 60 * int(clock[2]) + float(clock[3] or 0)
    elif isinstance(value, str) and [unit for _, unit in duration_parts(value)][:1] == ["h"]:
        seconds = stated_seconds(value, notation)  # 6h30
    elif (hours := magnitude(value, notation)) is not None and hours.is_integer():
        seconds = 3_600 * hours if stated_seconds(value, notation) is None else None
    if seconds is None or not 0 <= seconds <= 86_400:
        raise _not_a(tr("a time of day such as 06:30"), value)
    return (datetime.min + timedelta(seconds=round(seconds))).time()


def days(value: Value, notation: Notation) -> tuple[int, ...] | date:
    """Weekdays such as "Mon-Fri" or "Mon, Wed", or one date."""
    value = _in_full(value, notation)
    if isinstance(value, date) or looks_like_date(value):
        day = calendar_date(value, notation)
        return day.date() if isinstance(day, datetime) else day
    text = as_text(value).casefold()
    found: list[int] = []
    for part in re.split(r"[,;，、&+]|\band\b", _DAY_GROUPS.get(text, text)):
        ends = [lookup("weekdays", end) for end in re.split(r"[-–—~至到]|\bto\b", part)]
        if len(ends) > 2 or None in ends:
            raise _not_a(tr("a weekday, a range such as Mon-Fri, or a date"), value)
        first, last = int(ends[0] or 0), int(ends[-1] or 0)
        found += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
    return tuple(dict.fromkeys(found))


def text(value: Value) -> str:
    if isinstance(value, Unreadable):
        raise ValueError(value.reason)
    return as_text(value)


def _readings(text: str) -> dict[str, float]:
    """The number that a text is under each decimal mark."""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").lstrip("'")
    readings = {
        mark: float(re.sub(rf"[^\d{mark}eE+-]", "", plain).replace(",", "."))
        for mark, pattern in _NUMBER.items()
        if len(plain) < _LONGEST_NUMBER and pattern.fullmatch(plain)
    }
    return {mark: number for mark, number in readings.items() if math.isfinite(number)}


def _not_a(what: str, value: Value) -> ValueError:
    if isinstance(value, Unreadable):
        return ValueError(value.reason)
    if value is None:
        return ValueError(tr("The cell is empty; it needs {what}.", what=what))
    shown = as_text(value)[:60]
    if isinstance(value, date):
        return ValueError(tr("The date {shown} is not {what}.", shown=shown, what=what))
    return ValueError(tr("“{shown}” is not {what}.", shown=shown, what=what))
