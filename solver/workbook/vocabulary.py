"""Recognise headers, sheet names and units from the word lists in vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

_TOKEN = re.compile(r"[\u3400-\u9fff]|[^\W\d_\u3400-\u9fff]+|\d+|[#∑]")
_BRACKETS = re.compile(r"\s*[(\[（【]([^)\]）】]*)[)\]）】]\s*")
_UNIT_SUFFIX = re.compile(r"(.+?)(?:\s+(?:in|per)\s+|\s*[,/]\s*|[\s_]+)(\w+)\.?", re.DOTALL)
_OTHER_MEASURE = re.compile(r"[$€£¥%]|eur|usd|gbp|cny|rmb|元|kg|mm|cm|m²|m2|pcs", re.IGNORECASE)
_LONGEST_HEADER = 60


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    """Return a text's words, numbers and Chinese characters, without case or accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("°", "o").replace("ı", "i")
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c)
    )
    return tuple(_TOKEN.findall(plain.casefold()))


def word_key(text: str) -> str:
    """Return a text without case, accents, spacing and punctuation, for looking it up."""
    return "".join(tokens(text))


def stem(label: str) -> str:
    """Return a label without its numbers, which is what M1 and M2 have in common."""
    return "".join(token for token in tokens(split_unit(label)[0]) if not token.isdigit())


@cache
def _lists() -> dict[str, dict[str, list[str]]]:
    groups = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return {
        group: {kind: [word.strip() for word in words.split(",")] for kind, words in kinds.items()}
        for group, kinds in groups.items()
    }


@cache
def words_of(group: str) -> dict[str, str]:
    """Return the kind of each word in a group. A word in two lists takes the later."""
    return {word_key(w): kind for kind, words in _lists()[group].items() for w in words}


@cache
def spellings() -> frozenset[str]:
    """Return every word as it is written, accents included."""
    return frozenset(
        word for kinds in _lists().values() for words in kinds.values() for word in words
    )


def lookup(group: str, text: str) -> str | None:
    """Return the kind that a whole text has in a group of the vocabulary, if any."""
    return words_of(group).get(word_key(text))


@lru_cache(maxsize=8192)
def header_kind(header: str) -> str | None:
    """Return what a header means, if every word in it is known."""
    title = _BRACKETS.sub(" ", split_unit(header)[0])
    if len(title) > _LONGEST_HEADER:
        return None
    if title.strip() in ("OF", "j"):  # an ordre de fabrication, and the textbooks' index
        return "job"
    kinds = _segment(tokens(title))
    if kinds is None:
        return "note" if _OTHER_MEASURE.fullmatch(bracketed(header) or "") else None
    if "time" in kinds and kinds <= {"time", "machine", "job", "filler"}:
        return "time"
    return next((k for k in _lists()["headers"] if k in kinds and k != "filler"), None)


def mentioned_kinds(header: str) -> set[str]:
    """Return the kinds of the known words in a header that may also have unknown ones."""
    words, parts = words_of("headers"), tokens(split_unit(header)[0])
    phrases = ("".join(parts[i:j]) for i in range(len(parts)) for j in range(i + 1, i + 4))
    return {words[phrase] for phrase in phrases if len(phrase) > 1 and phrase in words}


def _segment(parts: tuple[str, ...]) -> set[str] | None:
    """Return the kinds of the fewest known words that cover a text.

    Inside a token only long words may meet.
    """
    words, text = words_of("headers"), "".join(parts)
    edges = {sum(map(len, parts[:i])) for i in range(len(parts) + 1)}
    covers: dict[int, list[str]] = {0: []}
    for start in range(len(text)):
        for end in range(start + 1, len(text) + 1) if start in covers else ():
            word = text[start:end]
            whole = start in edges and end in edges
            suffix = end in edges and word in ("id", "nr", "no")
            if word in words and (whole or suffix or len(word) > 3 or word in ("job", "due")):
                # German joins words with an s, as in Auftragsnummer.
                joined = text[end : end + 1] == "s" and end + 1 not in edges
                for after in (end, end + 1) if joined else (end,):
                    if after not in covers or len(covers[start]) + 1 < len(covers[after]):
                        covers[after] = [*covers[start], words[word]]
    return set(covers[len(text)]) if text and len(text) in covers else None


@lru_cache(maxsize=8192)
def split_unit(header: str) -> tuple[str, str | None]:
    """Return the title and the unit of a header such as "MTBF (h)" or "Saw, min"."""
    for found in _BRACKETS.finditer(header):
        if unit := _unit_among(found[1]):
            return f"{header[: found.start()]} {header[found.end() :]}".strip(), unit
    ending = _UNIT_SUFFIX.fullmatch(header)
    # A lone letter is more often a name, as in "Press D".
    if ending and (len(ending[2]) > 1 or ending[2] in "hsч分秒") and lookup("units", ending[2]):
        return ending[1], lookup("units", ending[2])
    return header, None


def bracketed(header: str) -> str | None:
    """Return what stands in a header's first brackets, if it has any."""
    found = _BRACKETS.search(header)
    return found[1] if found else None


def without_brackets(header: str) -> str:
    """Return a header without its brackets and what they hold."""
    return _BRACKETS.sub(" ", header).strip()


def _unit_among(text: str) -> str | None:
    words = [word for word in re.split(r"[\s/,:：.]+|每", text) if word]
    if len(words) > 3 or (len(words) == 1 and words[0] in ("S", "D")):
        return None
    return next(
        (unit for word in words if word.isalpha() and (unit := lookup("units", word))), None
    )


def unit_mentioned(text: str) -> str | None:
    """Return the unit that a title such as "Processing times in minutes" states."""
    if unit := split_unit(text)[1] if bracketed(text) else lookup("units", text):
        return unit
    stated = re.search(r"(?:\b(?:in|en|em|units?)\b|单位)[\s:：]*(\w+)", text, re.IGNORECASE)
    return lookup("units", stated[1]) if stated else None


def times_mentioned(text: str) -> str | None:
    """Return "per-piece" or "per-job" if a title or a header says what times are for."""
    plain = re.sub(r"\s*/\s*", "/", " ".join(text.casefold().split()))
    for kind, phrases in _lists()["times"].items():
        if any(re.search(rf"{re.escape(phrase)}(?![a-z])", plain) for phrase in phrases):
            return kind
    return None


def mentions_setup(header: str) -> bool:
    """Return whether a word for set-ups stands anywhere in a header."""
    text = word_key(header)
    return any(word in text for word in words_of("setups"))
