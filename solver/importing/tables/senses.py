"""What the words of a header are about, in any of the vocabulary's languages."""

import re
from functools import lru_cache

from solver.workbook.vocabulary import lookup, tokens, words_of

UNKNOWN = "unknown"  # it has a word that is in no list
LONGEST_PHRASE, SHORTEST_PART, LONGEST_HEADER = 8, 4, 80
_ENDINGS = ("", "s", "es", "n", "en", "e", "i", "si", "u", "su", "ler", "lar", "leri", "lari")
_SHORT_PARTS = {
    *("nr", "no", "id", "qty", "job", "due", "run", "hrs", "min", "op", "seq", "num"),
    *("end", "eck", "std", "est"),
}
_FRENCH_ORDER = re.compile(r"\bOF\b(?![\s_]+\w{3})")  # "N° OF", but not "NO OF MACHINES"


@lru_cache(maxsize=8192)
def senses(text: str) -> frozenset[str]:
    """Return what the words of a text are about, such as {"setup"} for "Rüstzeit".

    The longest phrases win: "work order" is an order, and "work centre" a centre.
    """
    parts = tokens(_FRENCH_ORDER.sub("ordre", text[:LONGEST_HEADER]))
    found = {"money"} if re.search("[$€£¥₺]", text) else set()
    found |= {"percent"} if "%" in text else set()
    start = 0
    while start < len(parts):
        ends = range(min(len(parts), start + LONGEST_PHRASE), start, -1)
        end = next((end for end in ends if _phrase(parts[start:end])), None)
        if end is not None:
            found.update(_phrase(parts[start:end]).split())
        elif not parts[start].isdigit() and not lookup("units", parts[start]):
            found.update(_compound(parts[start]) or [UNKNOWN])
        start = end or start + 1
    return frozenset(found - {"filler"})


def _phrase(parts: tuple[str, ...]) -> str:
    """Return the senses of a phrase, also if it is a plural such as "work centres"."""
    words, text = words_of("senses"), "".join(parts)
    is_plural = len(parts) > 1 and len(parts[-1]) > 3
    return words.get(text) or words.get(text.removesuffix("s") if is_plural else text, "")


def _compound(token: str) -> list[str] | None:
    """Return the senses of known words that are run together or inflected: Auftragsmengen."""
    words = words_of("senses")
    for end in range(len(token), 1, -1):
        head, rest = token[:end], token[end:]
        if head not in words or (end < SHORTEST_PART and head not in _SHORT_PARTS):
            continue
        if rest in _ENDINGS:
            return words[head].split()
        for tail in (rest, *(rest[1:] for link in "sn" if rest[0] == link)):
            if others := _compound(tail):
                return [*words[head].split(), *others]
    return None
