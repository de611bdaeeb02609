"""What a number means in its cell's format: a date, a duration, an amount in a unit, or itself.

Excel keeps dates and durations as numbers of days; only the format tells them apart.
"""

import re
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import lru_cache

from openpyxl.styles.numbers import BUILTIN_FORMATS

from solver.model.language import tr
from solver.workbook.cells import Unreadable, Value
from solver.workbook.values import unit_after_number, written

DAY_ZERO, DAY_ZERO_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|.', re.IGNORECASE | re.DOTALL)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_DIGITS = ("0", "#", "?", "general")
# East Asian and Thai built-in formats. Some are a date in one language and a time in another.
_LOCAL_DATES = {*range(27, 32), 36, 50, 51, 54, 57, 58, *range(71, 75), 81}
_LOCAL_TIMES = {*range(32, 36), 52, 53, 55, 56, *range(75, 81)}
_FIRST_DATE = 3_654  # 1910: an earlier "date" with hours is a duration that passed 24 h
_LONGEST_ELAPSED = 18_264  # 50 years, which is more than any MTBF


@dataclass(frozen=True)
class _Format:
    has_date: bool = False
    has_time: bool = False
    is_elapsed: bool = False
    suffix: str = ""  # the text after a plain number


def format_code(format_id: int, custom: dict[int, str]) -> str:
    """Return the code of a number format, which is the workbook's own or a built-in one."""
    if code := custom.get(format_id):
        return code
    if format_id in _LOCAL_DATES | _LOCAL_TIMES:
        return "yyyy-mm-dd" if format_id in _LOCAL_DATES else "h:mm"
    return BUILTIN_FORMATS.get(format_id, "General")


def formatted_number(number: float, code: str, since_1904: bool) -> Value:
    """Return what a number means under the format with this code."""
    shown = _parsed(code)
    if not (shown.has_date or shown.has_time):
        return with_suffix(number, shown.suffix)
    try:
        span = timedelta(milliseconds=round(number * 86_400_000))
        if shown.has_time and number < (_LONGEST_ELAPSED if shown.is_elapsed else _FIRST_DATE):
            return span
        return day_or_moment((DAY_ZERO_1904 if since_1904 else DAY_ZERO) + span)
    except (OverflowError, ValueError):
        return Unreadable(
            f"{number:g}",
            tr("The cell is formatted as a date, but {number:g} is none.", number=number),
        )


def span_or_date(span: timedelta, day_zero: datetime) -> Value:
    """Return a duration, or a date if it is so long that it must count from day zero."""
    return span if span.days < _LONGEST_ELAPSED else day_or_moment(day_zero + span)


def day_or_moment(moment: datetime) -> Value:
    """Return the date for a midnight, which a spreadsheet cannot tell apart, or else the moment."""
    return moment.date() if moment.time() == time(0) else moment


def with_suffix(number: float, suffix: str) -> Value:
    """Return a number as if it were typed with the unit of time that its format shows, if any."""
    unit = _unit_in(suffix) if suffix else None
    return written(number, unit) if unit else number


@lru_cache(maxsize=1024)
def _unit_in(suffix: str) -> str | None:
    if suffix.rstrip() == " m" or suffix.strip() in ("M", "D", "S"):  # metres, millions, names
        return None
    word, _, per = (part.strip(" .") for part in suffix.strip(" ()[]\xa0").partition("/"))
    unit, per_unit = (unit_after_number(text) if text.isalpha() else None for text in (word, per))
    if per_unit:
        # Rates are per hour. As text, any other is refused instead of being taken for that.
        return None if per_unit == "h" else f"{word}/{per}"
    return unit


@lru_cache(maxsize=1024)
def _parsed(code: str) -> _Format:
    tokens = _TOKEN.findall(code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    is_elapsed = any(map(_ELAPSED.fullmatch, tokens))
    symbols = [t.lower() for t in tokens if t.lower() in (*_DIGITS, *"ymdhs")]
    if symbols and symbols[0] in _DIGITS and not is_elapsed:
        return _Format(suffix=_suffix(tokens))
    has_time = is_elapsed or "h" in symbols or "s" in symbols
    has_date = "d" in symbols or "y" in symbols or ("m" in symbols and not has_time)
    return _Format(has_date, has_time, is_elapsed)


def _suffix(tokens: list[str]) -> str:
    """Return the text after a format's digits, or nothing if words also precede them (第3天)."""
    last = max(at for at, token in enumerate(tokens) if token.lower() in _DIGITS)
    before = "".join(_literal(token) for token in tokens[:last] if token.lower() not in _DIGITS)
    has_words = any(character.isalpha() for character in before.replace("E+", ""))
    return "" if has_words else "".join(map(_literal, tokens[last + 1 :]))


def _literal(token: str) -> str:
    """Return what a token prints. Colours, conditions and padding print nothing."""
    if len(token) == 1:
        return token
    return {'"': token[1:-1], "\\": token[1:]}.get(token[0], "")
