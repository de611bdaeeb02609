"""Dates written as text, in the forms that we show and in those of other systems."""

import re
import unicodedata
from datetime import date, datetime

from dateutil import parser as date_parser

from solver.model.language import tr
from solver.model.names import clean_text
from solver.model.wording import day_text, nearest_date
from solver.workbook.vocabulary import lookup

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
    """A date such as 03/04/2027 could be read in two ways."""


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
