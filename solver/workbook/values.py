"""Read a cell as a number, a duration, a date or days, however people and programs write it.

A refusal is a ValueError that says why.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from dateutil import parser as date_parser

from solver.model.language import tr
from solver.model.names import clean_text
from solver.model.records import Moment
from solver.model.units import SECONDS_IN
from solver.model.wording import day_text, nearest_date
from solver.workbook.cells import Unreadable, Value, as_text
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
    """An unsettled value can be read after a choice, which `flags` makes on the command line."""

    def __init__(self, message: str, flags: str) -> None:
        super().__init__(message)
        self.flags = flags


@dataclass(frozen=True)
class Notation:
    """A notation says how a sheet writes numbers and dates as text, as far as is known."""

    decimal: str | None = None
    day_first: bool | None = None
    near: date | None = None  # gives a year to dates as we show them, such as Mon 1 Mar


def notation_of(values: Iterable[Value], given: Notation, usual_decimal: str | None) -> Notation:
    """Return the notation that `given` and the cells which can be read in only one way settle."""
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
    """Return whether a cell is empty, or has a dash or words such as “n/a”."""
    if isinstance(value, str):
        return value in _DASHES or value.casefold() in _NOT_APPLICABLE
    return value is None


def magnitude(value: Value, notation: Notation) -> float | None:
    """Return a rough number for anything that could be a time, for telling columns apart."""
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
    """Return a cell's number, which may be typed as text."""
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
    """Return a duration in `unit`. A time cell, "1:30" or "2 h" is converted to it."""
    seconds = stated_seconds(value, notation)
    if seconds is None:
        return number(value, notation)
    if unit not in SECONDS_IN:
        raise Unsettled(tr("“{value}” needs a Time unit.", value=as_text(value)), "--unit")
    return seconds / SECONDS_IN[unit]


def stated_seconds(value: Value, notation: Notation) -> float | None:
    """Return the seconds of a value that carries its own unit, and None for any other."""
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
    """Return a date, or else working time in `unit`."""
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
    """Return whether a text has the shape of a date with its year."""
    pattern = r"\d{1,4}([/.-])\d{1,2}\1\d|\d年|[A-Za-z]{3}\W+(\d+\w*\W+)?\d{4}|\d-[A-Za-z]{3}-\d"
    return isinstance(value, str) and not _readings(value) and bool(re.search(pattern, value))


def calendar_date(value: Value, notation: Notation) -> datetime | date:
    """Return a cell's date, with its time if one is written."""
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
    """Return a time of day, from a form such as 06:30, 6 pm, 6h30 or 6."""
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
    """Return weekdays such as "Mon-Fri" or "Mon, Wed", with Monday as 0, or else one date."""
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
    """Return a cell as text. Raises ValueError if it is unreadable."""
    if isinstance(value, Unreadable):
        raise ValueError(value.reason)
    return as_text(value)


def _readings(text: str) -> dict[str, float]:
    """Return the number that a text is under each decimal mark."""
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


Parts = tuple[tuple[str, str], ...]  # each amount as it is written, with its unit

_LONGEST = 60
_UNITS = ("d", "h", "min", "s")
_MARKS = {"'": "min", '"': "s"}
_PLAIN_MARKS = str.maketrans("′’‘´”“", "''''\"\"")
_AMOUNT = r"\d[\d.,]*|[.,]\d+"
_PART = re.compile(
    rf"({_AMOUNT})\s*([^\W\d]+|['\"])\.?(?:,\s|\s(?:and|und|et|y|e|ve)\s)?\s*", re.IGNORECASE
)
_CLOCK_DURATION = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?\s*(?:([^\W\d]+)\.?)?")
_ISO_8601 = re.compile(
    rf"P(?:0+Y)?(?:0+M)?(?:({_AMOUNT})D)?"
    rf"(?:T(?:({_AMOUNT})H)?(?:({_AMOUNT})M)?(?:({_AMOUNT})S)?)?"
)


def unit_after_number(word: str) -> str | None:
    """Return the unit that a word is after a number, where even "m" is one."""
    return lookup("units", word) or lookup("units_after_numbers", word)


@lru_cache(maxsize=8192)
def duration_parts(text: str) -> Parts:
    """Return each amount and unit of a text such as 1h 30m or PT1H30M, or none for other texts."""
    # Parts called 12S or 3D are names.
    if len(text) > _LONGEST or re.fullmatch(r"\d+[A-Z]", text):
        return ()
    text = unicodedata.normalize("NFKC", text.replace("´", "'")).translate(_PLAIN_MARKS)
    if iso := _ISO_8601.fullmatch(text):
        amounts = zip(iso.groups(), _UNITS, strict=True)
        return tuple((_as_decimal(amount), unit) for amount, unit in amounts if amount)
    parts = _spelled_out(text.replace("''", '"'))
    # In Turkish, "1s 30d" is an hour and a half.
    falling = all(SECONDS_IN[a] > SECONDS_IN[b] for (_, a), (_, b) in pairwise(parts))
    return parts if falling else ()


def _spelled_out(text: str) -> Parts:
    parts: list[tuple[str, str]] = []
    while found := _PART.match(text):
        if not (unit := _MARKS.get(found[2]) or unit_after_number(found[2])):
            return ()
        parts.append((found[1], unit))
        text = text[found.end() :]
    if not text:
        return tuple(parts)
    if clock := _clock(text):
        return (*parts, *clock)
    amount, unit = parts[-1] if parts else ("", "")
    if amount.isdigit() and unit in ("h", "min") and re.fullmatch(r"[0-5]\d", text):  # 1h30
        return (*parts, (text, _UNITS[_UNITS.index(unit) + 1]))
    return ()


def _clock(text: str) -> Parts:
    """Return the parts of a form such as 1:30. Hours come first, unless it says "2:30 min"."""
    if not (found := _CLOCK_DURATION.fullmatch(text)):
        return ()
    amounts = [amount for amount in found.groups()[:3] if amount]
    first = unit_after_number(found[5]) if found[5] else "h"
    if first not in ("h", "min"):
        return ()
    units = _UNITS[_UNITS.index(first) :][: len(amounts)]
    if len(units) < len(amounts) or (found[4] and units[-1] != "s"):
        return ()
    amounts[-1] = _as_decimal(amounts[-1] + (found[4] or ""))
    return tuple(zip(amounts, units, strict=True))


def _as_decimal(amount: str) -> str:
    """Return an amount with a further zero where that keeps 1.250 from being a thousand."""
    return f"{amount}0" if re.search(r"[.,]\d{3}$", amount) else amount


def written(amount: float, unit: str) -> str:
    """Return a text that is read back as this duration under either decimal mark."""
    return f"{_as_decimal(format(Decimal(f'{amount:.15g}'), 'f'))} {unit}"


_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAY = r"(?:(?P<weekday>[^\W\d]+)[.,\s]*)?"
_DAY, _MONTH = r"(?P<day>\d{1,2})", r"(?P<month>[a-z]{3,9})\.?"
_TIME = r"(?:[,\s]*(?<!\d)(?P<time>\d{1,2}(?:(?::\d\d){1,2}|(?::\d\d)?\s*[ap]\.?m\.?)))?"
_WITHOUT_YEAR = [
    re.compile(form + _TIME, re.IGNORECASE)
    for form in (
        rf"{_WEEKDAY}{_DAY}[.\s]*{_MONTH}",
        rf"{_WEEKDAY}\b{_MONTH}\s*{_DAY}",
        rf"(?P<month>\d{{1,2}})\s*月\s*{_DAY}\s*[日号]\s*{_WEEKDAY}",
    )
]
_YEAR_FIRST = re.compile(r"(?<!\d)\d{4}\s*[/.-]\s*\d{1,2}\s*[/.-]\s*\d")
_YEAR_LAST = re.compile(r"(?<!\d)(\d{1,2})([/.-])(\d{1,2})\2(?:\d{2}|\d{4})(?!\d)")
_WORD = re.compile(r"\(?((?:周|星期)[一二三四五六日天]|\b[^\W\d\u3400-\u9fff]{2,})[.,)]*")


class DayOrMonthFirst(ValueError):
    """This error says that a date such as 03/04/2027 could be read in two ways."""


def written_date(text: str, day_first: bool | None) -> datetime | date | None:
    """Return the date in a text, with its time if it has one, or None if it has no full date.

    `day_first` settles 03/04/2027, and has no say where the year comes first. Raises ValueError if
    a weekday contradicts the date.
    """
    text, weekday = _without_weekday(unicodedata.normalize("NFKC", text))
    text = re.sub("[日号]", " ", re.sub(r"\s*[年月]\s*", "-", text))
    found = None if _YEAR_FIRST.search(text) else _YEAR_LAST.search(text)
    if found and max(int(found[1]), int(found[3])) > 12:
        day_first = int(found[1]) > 12
    elif found and found[2] == ".":
        day_first = True
    elif found and day_first is None and int(found[1]) != int(found[3]):
        raise DayOrMonthFirst
    try:
        # What differs between the two defaults was not in the text.
        one, other = (
            date_parser.parse(
                text, default=default, dayfirst=bool(found and day_first), ignoretz=True
            )
            for default in (datetime(2000, 1, 1, 0), datetime(2004, 3, 3, 1))
        )
    except (ValueError, OverflowError):
        return None
    if one.date() != other.date():
        return None
    if weekday:
        _check_weekday(weekday, one)
    return one if one == other else one.date()


def has_day_first(text: str) -> bool | None:
    """Return whether the day comes before the month, if the date can be read in only one way."""
    found = _YEAR_LAST.search(text, 0, 24)
    if not found or any(map(str.isdigit, text[: found.start()])):
        return None
    if found.start() and not _is_weekday(text[: found.start()]):
        return None
    return int(found[1]) > 12 if max(int(found[1]), int(found[3])) > 12 else None


def with_year(text: str, near: date, *, needs_weekday: bool = False) -> str:
    """Return a date such as "Fri 5 Mar 14:00" or "3月5日 周五" in full, in the nearest year.

    Any other text stays as it is. Raises ValueError if there is no such day, or if it falls on
    another weekday.
    """
    for form in _WITHOUT_YEAR:
        found = form.fullmatch(clean_text(text))
        if not found or (needs_weekday and not found["weekday"]):
            continue
        if month := _month(found["month"]):
            day = nearest_date(month, int(found["day"]), near)
            if day is None:
                raise ValueError(tr("“{shown}” is not {what}.", shown=text, what=tr("a date")))
            if found["weekday"]:
                _check_weekday(found["weekday"], day)
            return f"{day.isoformat()} {found['time'] or ''}".strip()
    return text


def _without_weekday(text: str) -> tuple[str, str | None]:
    """Return the rest of the text, and its weekday if that is one that can be checked."""
    for word in _WORD.finditer(text):
        rest = f"{text[: word.start()]} {text[word.end() :]}".strip()
        if lookup("weekdays", word[1]):
            return rest, word[1]
        # The Spanish "mar" is Tuesday only where the month is a number.
        if _is_weekday(word[1]) and (_YEAR_FIRST.search(rest) or _YEAR_LAST.search(rest)):
            return rest, None
    return text, None


def _is_weekday(word: str) -> bool:
    return bool(lookup("weekdays", word) or lookup("foreign_weekdays", word))


def _month(word: str) -> int | None:
    if word.isdecimal():
        return int(word)
    return next((n for n, name in enumerate(_MONTHS, 1) if name.startswith(word.lower())), None)


def _check_weekday(word: str, day: date) -> None:
    if (weekday := lookup("weekdays", word)) is None:
        raise ValueError(tr("“{day}” is not a weekday.", day=word))
    if int(weekday) != day.weekday():
        raise ValueError(
            tr(
                "In {year} that date is {date}, not “{weekday}”.",
                year=day.year,
                date=day_text(day),
                weekday=word,
            )
        )


_DAY_ZERO = date(1899, 12, 30).toordinal()
_SERIAL_REACH = 400  # days around the known dates
_USUAL_SERIALS = (43_831, 51_136)  # 2020 to 2040


def lost_dates(column: Sequence[Value], start: Value, unit: str | None) -> list[int]:
    """Return the rows whose dates have lost their format, and are days since 1900 like 46447.

    Among dates, each number near them is one. Without dates, all the numbers must look so.
    """
    numbers = {at: n for at, value in enumerate(column) if (n := _bare_number(value))}
    if not numbers:
        return []
    dates = _serials(column)
    known = dates + _serials([start])
    low, high = (
        (min(known) - _SERIAL_REACH, max(known) + _SERIAL_REACH) if known else _USUAL_SERIALS
    )
    if dates:
        low, high = min(low, _USUAL_SERIALS[0]), max(high, _USUAL_SERIALS[1])
    near = [at for at, n in numbers.items() if low <= n <= high]
    return near if dates or (len(near) == len(numbers) and unit != "s") else []


def _bare_number(value: Value) -> float | None:
    with suppress(ValueError):
        return number(value, Notation("."))
    return None


def _serials(values: Iterable[Value]) -> list[int]:
    serials = []
    for value in set(values):
        with suppress(ValueError):
            serials.append(calendar_date(value, Notation(day_first=True)).toordinal() - _DAY_ZERO)
    return serials
