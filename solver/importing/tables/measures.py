"""What a header or a cell such as "min/100 pcs" or "pcs/h" says about its numbers."""

import re
from dataclasses import dataclass
from functools import lru_cache

from solver.importing.mapping.kinds import PER_JOB, PER_PIECE
from solver.importing.tables.senses import senses
from solver.workbook.vocabulary import lookup, split_unit, times_mentioned, tokens

OTHER = "other"  # per something that an order may not count, such as a kilogram
SETUP, RUN = "setup", "run"  # kinds of row, where a list gives each its own
_PER = re.compile(
    r"[/／每]|(?<![^\W_])(?:per|pro|por|par|je|(?:for|für|pour|para)(?= \d))(?![^\W_])",
    re.IGNORECASE,
)
_WORD = re.compile(r"\d[\d.,' ]*|[^\W\d_]+")
_PIECES = {"piece", "product", "unit", "quantity"}
_CODES = {
    **dict.fromkeys(("uph", "pph", "jph", "ph"), "pcs/h"),
    "pm": "pcs/min",
    "hp": "h/pc",
    "mp": "min/pc",
    "hur": "h",
    "fixedhrs": "h/lot",
    **dict.fromkeys(("smv", "sam"), "min/pc"),
}


@dataclass(frozen=True)
class Measure:
    """A measure says in which unit numbers are, what they are for, and whether they are rates."""

    unit: str | None = None
    basis: str | None = None  # PER_PIECE, PER_JOB or OTHER
    is_rate: bool = False
    per: float = 1  # pieces for a time, and units of time for a rate


@lru_cache(maxsize=4096)
def measure(text: str) -> Measure:
    """Return what a header or a cell says about the numbers that it stands for."""
    text = _CODES.get(text.casefold(), re.sub(r"\b[UPJ]PH\b", "pcs/h", text))
    text = re.sub(r"\bC/T\b", "cycle", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    if "zeit" not in text.casefold():  # elsewhere, Std is more often "standard" than "Stunden"
        text = re.sub(r"(?i)(?<![(\[/])(?<!^)\bstd\b(?!\.?\s*/)|^std\b(?=\.?\s+\w)", "", text)
    cuts = list(_PER.finditer(text))
    if not cuts:
        return _without_per(text)
    left, right = _WORD.findall(text[: cuts[-1].start()]), _WORD.findall(text[cuts[-1].end() :])
    per = 1.0
    if right and right[0][0].isdigit():
        digits = re.sub(r"[.,]\d{1,2}$", "", right.pop(0).strip())
        per = float(re.sub(r"\D", "", digits)) or 1
    if len(right) > 1 and senses(right[0]) == {"machine"} and _unit(right[1]):
        right.pop(0)  # a machine hour is an hour
    top = _unit(left[-1]) if left else None
    above, below = senses(" ".join(left)), senses(right[0] if right else "")
    if not top and "time" not in above and _is_field(text[cuts[-1].end() :]):
        return _without_per(text[cuts[-1].end() :])
    if right and ((period := _unit(right[0])) or "shift" in below):
        if "time" in above and not top and not above & {"piece", "quantity"}:
            return Measure(period)  # as in "Time / min"
        whole = above | senses(" ".join(right))
        is_rate = not top and "money" not in above
        is_pieces = is_rate and whole & {*_PIECES, "rate"} and "measure" not in whole
        is_scaled = any(word[0].isdigit() for word in left[-2:] if len(word.strip()) > 2)
        return Measure(period, PER_PIECE if is_pieces and not is_scaled else OTHER, is_rate, per)
    unit = top or split_unit(text)[1] or next(filter(None, map(_unit, left + right)), None)
    if below & _PIECES or (per != 1 and "measure" not in below):
        return Measure(unit, PER_PIECE, per=per)
    if below & {"lot", "order"}:
        return Measure(unit, PER_JOB)
    is_timed = unit or "time" in above
    return Measure(unit, OTHER if right and is_timed and not below & {"operation"} else None)


def _is_field(text: str) -> bool:
    """Return whether a stroke only leads to a field, as in "Work Orders/Duration (min)"."""
    words = _WORD.findall(text)
    return bool(words) and not _unit(words[0]) and bool(senses(text) & {"time", "setup"})


def _without_per(text: str) -> Measure:
    said, words = senses(text), _WORD.findall(text)
    unit = split_unit(text)[1] or lookup("units", text)
    if said & {"time", "setup"}:
        unit = unit or next((u for word in words if len(word) > 1 and (u := _unit(word))), None)
    if re.search(r"\b10{1,4}\b|[百千]件", text) and (unit or "time" in said):
        return Measure(unit, OTHER)
    if {"time", "piece"} <= said:
        return Measure(unit, PER_PIECE)
    return Measure(unit, times_mentioned(text))


def _unit(word: str) -> str | None:
    """Return the unit that a word names. In Chinese it may begin or end a longer word."""
    if word in ("S", "D"):
        return None
    is_chinese = len(tokens(word)) == len(word) > 1
    parts = (word[:2], word[-2:], word[-1].replace("时", "")) if is_chinese else ()
    return next(filter(None, (lookup("units", text) for text in (word, *parts))), None)


@lru_cache(maxsize=4096)
def row_basis(text: str) -> str | None:
    """Return PER_PIECE, PER_JOB, SETUP or RUN, if that is all that a cell says."""
    said, word = senses(text), _PER.sub("", text)
    if "setup" in said and said <= {"setup", "time"}:
        return SETUP
    return lookup("bases", word) or (RUN if said == {"time"} else None)
