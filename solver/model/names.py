"""What makes a name, how wide it is, and when two names are the same."""

import re
import unicodedata

MAX_TEXT = 32_767  # an Excel cell holds no more

_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def clean_text(text: str) -> str:
    """Return a text without outer spaces and the characters that a workbook cannot hold."""
    return _UNWRITABLE.sub("", text)[:MAX_TEXT].strip().strip("\ufeff\u200b").strip()


def name_key(name: str) -> str:
    """Return a key that ignores letter case, spacing and character width, as people do."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def text_width(text: str) -> int:
    """Return a text's width in columns, of which a Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
