"""Separated text: CSV, TSV and a pasted range."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import compress

from solver.importing.formats.benchmarks import benchmark_book
from solver.model.language import tr
from solver.model.names import clean_text
from solver.model.problems import InputError
from solver.workbook.cells import MAX_COLUMNS, Book, Sheet, Unreadable, Value

_SEPARATORS = "\t;|,"
_SAMPLE = 200_000
_CONTROLS = (*range(0x09), *range(0x0E, 0x1A))
# Excel's errors, also as other languages spell them, and LibreOffice's.
_ERROR = re.compile(r"#(N/[AD]|NV|YOK|[¡¿]?[^\W\d_]{3,}[!?]|¡?(DIV|SAYI)/0!|#+)|Err:\d{3}")


def control_problem(text: str) -> str | None:
    """Return where the text has a character that no table holds, if it has one."""
    # Looking for each in turn is far quicker than a pattern.
    if not (found := [at for code in _CONTROLS if (at := text.find(chr(code))) >= 0]):
        return None
    before = text[: min(found)].replace("\r\n", "\n").replace("\r", "\n")
    return tr(
        "The file is damaged: line {line:,} has the control character {code} at position "
        "{position:,}. Remove it, or export the file again.",
        line=before.count("\n") + 1,
        code=f"U+{ord(text[min(found)]):04X}",
        position=len(before) - before.rfind("\n"),
    )


def read_text(text: str, name: str, notices: tuple[str, ...] = (), suffix: str = "") -> Book:
    """Return the book of a separated text or a benchmark file. Raises InputError."""
    text = text.rstrip("\x1a")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if book := benchmark_book(lines, name, suffix.lower()):
        return replace(book, notices=(*notices, *book.notices))
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0]):
        separator, text = declared[1], text[len(lines[0]) :]
    else:
        separator = _separator(text[:_SAMPLE])
    sheet = Sheet(name, decimal="." if separator in ", " else None)
    if separator == " ":
        text = "\n".join(" ".join(line.split()) for line in lines)
    reader = csv.reader(_narrow_lines(text, separator), delimiter=separator, skipinitialspace=True)
    value_of, line = lru_cache(maxsize=_SAMPLE)(_value), 0
    try:
        for row, cells in enumerate(reader):
            for column, cell in enumerate(cells) if reader.line_num > line + 1 else ():
                if cell.count("\n") > 1 and cell.count(separator) > 2 * cell.count("\n"):
                    place = sheet.place((row, column))
                    raise InputError(tr("{place}: A quotation mark is never closed.", place=place))
            line, values = reader.line_num, list(map(value_of, cells))
            if filled := dict(compress(enumerate(values), values)):
                sheet.put_row(row, filled)
                sheet.widths[row] = len(cells)
    except csv.Error as error:
        raise InputError(
            tr("Line {line_num} cannot be read: {error}.", line_num=reader.line_num, error=error)
        ) from error
    return Book.of(sheet, notices=notices)


def _narrow_lines(text: str, separator: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text, newline=""), 1):
        if len(line) > MAX_COLUMNS < (count := line.count(separator)):
            raise InputError(
                tr(
                    "Line {line:,} has {count:,} columns; the limit is {limit:,}.",
                    line=number,
                    count=count + 1,
                    limit=MAX_COLUMNS,
                )
            )
        yield line


def _value(cell: str) -> Value:
    return Unreadable.error(cell) if _ERROR.fullmatch(cell) else clean_text(cell)


def _separator(sample: str) -> str:
    """Return the separator that splits the most lines equally. A comma may be a decimal mark."""
    scores = {}
    for separator in _SEPARATORS:
        try:
            rows = list(csv.reader(io.StringIO(sample, newline=""), delimiter=separator))
        except csv.Error:
            continue
        if widths := Counter(len(row) for row in rows if len(row) > 1):
            scores[separator] = (widths.total() + widths.most_common(1)[0][1]) * (
                0.7 if separator == "," else 1
            )
    filled = sum(bool(line.strip()) for line in sample.splitlines())
    best = max(scores, key=scores.__getitem__, default=" ")
    spaced = sum(len(line.split()) > 2 for line in sample.splitlines())
    return " " if scores.get(best, 0) < 0.5 * filled <= spaced else best
