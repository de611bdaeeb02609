"""Bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

from solver.model.language import tr
from solver.model.problems import InputError, Problem
from solver.workbook.schema import spellings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_EAST_ASIAN = ("gb18030", "big5", "cp932", "cp949")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", *_EAST_ASIAN, "cp1254", "cp850", "mac_roman", "cp1253")
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f])+")


def decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """Return the text, and a notice if its encoding had to be guessed."""
    if known := encoding or _marked_encoding(data):
        try:
            return data.decode(known).removeprefix("\ufeff"), ()
        except (LookupError, ValueError) as error:
            raise InputError(
                tr("The file cannot be read as {known} text: {error}.", known=known, error=error)
            ) from error
    try:
        return data.decode("utf-8-sig"), ()
    except UnicodeDecodeError as error:
        text = data.decode("utf-8", "replace")
        if 4 * text.count("\ufffd") < sum(not character.isascii() for character in text):
            line = data.count(b"\n", 0, error.start) + 1
            fault = tr("The file is UTF-8, but line {line} has a damaged character.", line=line)
            raise InputError([Problem(fault, flags="--encoding")]) from error
        guess = _likeliest_code_page(data)
    notice = tr(
        "The text was read as {guess}. If names look wrong, choose another encoding.", guess=guess
    )
    return data.decode(guess), (notice,)


def _marked_encoding(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 5 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _likeliest_code_page(data: bytes) -> str:
    """Guess the code page. Known header words count first, as a table has few other words."""
    words = b" ".join(dict.fromkeys(re.findall(rb"[^\s,;\d]*[\x80-\xff][^\s,;]*", data[:200_000])))
    matches = from_bytes(words, cp_isolation=list(_CODE_PAGES))
    ranked = [name for match in matches for name in match.could_be_from_charset]
    scores = {}
    for name in _CODE_PAGES:
        try:
            found = _WORD.findall(data.decode(name)[:200_000])
        except UnicodeDecodeError:
            continue
        foreign = [word for word in dict.fromkeys(found) if not word.isascii()][:200]
        known = sum(len(word) > 1 and word.casefold() in spellings() for word in foreign)
        plausible = sum(map(_looks_like_a_word, foreign)) / max(1, len(foreign))
        scores[name] = (known, round(plausible, 1), name in ranked, name == "gb18030")
    return max(scores, key=scores.__getitem__)


def _looks_like_a_word(word: str) -> bool:
    """Return whether it has only letters, in one script, a usual case and few Latin accents."""
    latin = [letter for letter in word if letter < "\u0250"]
    usual_case = word.isupper() or word[1:] == word[1:].lower()
    if not word.isalpha() or not usual_case or 0 < len(latin) < len(word):
        return False
    return 2 * sum(letter.isascii() for letter in latin) >= len(latin)
