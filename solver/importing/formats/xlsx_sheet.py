"""One sheet of an Office Open XML workbook, as a stream. Building elements took thrice as long."""

import math
from datetime import date, datetime, time
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_ISO8601
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import SHEET_MAIN_NS

from solver.importing.formats.package import Package
from solver.importing.formats.serials import day_or_moment, formatted_number
from solver.workbook.cells import MAX_CELLS, MAX_COLUMNS, Area, Sheet, Unreadable, Value

MAX_ELEMENTS = 3 * MAX_CELLS
TRUE = ("1", "true")
_CELL, _ROW, _COLUMN, _MERGE, _FORMULA, _VALUE, _TEXT, _PHONETIC = (
    f"{SHEET_MAIN_NS} {tag}" for tag in ("c", "row", "col", "mergeCell", "f", "v", "t", "rPh")
)


class Shared(NamedTuple):
    """This holds what the sheets of a workbook have in common."""

    texts: list[str]
    codes: list[str]  # the number format of each style
    since_1904: bool


def read_sheet(package: Package, shared: Shared, name: str, part: str) -> Sheet:
    """Return the cells of the sheet in this part. Raises ValueError for malformed XML."""
    stream, parser = _Stream(Sheet(name), shared), expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = stream.start, stream.end
    parser.CharacterDataHandler = stream.characters.append
    parser.StartDoctypeDeclHandler = _refuse_doctype
    with package.open(part) as source:
        try:
            parser.ParseFile(source)
        except expat.ExpatError as error:
            raise ValueError(error) from error
    return stream.sheet


def _refuse_doctype(*_: object) -> NoReturn:
    """Refuse a DOCTYPE, whose entities could expand without end."""
    raise ValueError("DOCTYPE")


class _Stream:
    def __init__(self, sheet: Sheet, shared: Shared) -> None:
        self.sheet, self.shared = sheet, shared
        self.characters: list[str] = []  # since the last element began
        self._row = self._column = self._elements = 0
        self._cell: dict[str, str] = {}
        self._text: str | None = None
        self._formula: str | None = None
        self._is_phonetic = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.characters.clear()
        self._elements += 1
        if self._elements > MAX_ELEMENTS:
            raise self.sheet.too_large()
        if tag == _CELL:
            self._cell, self._text, self._formula = attributes, None, None
        elif tag == _ROW:
            self._row, self._column = int(float(attributes.get("r", self._row + 1))), 0
            if attributes.get("hidden") in TRUE:
                self.sheet.hidden_rows.add(self._row - 1)
        elif tag == _PHONETIC:
            self._is_phonetic = True
        elif tag == _MERGE:
            left, top, right, bottom = (n or 1 for n in range_boundaries(attributes.get("ref", "")))
            self.sheet.merged.append(Area(top - 1, left - 1, bottom - 1, right - 1))
        elif tag == _COLUMN and attributes.get("hidden") in TRUE:
            first, last = int(attributes.get("min", 1)), int(attributes.get("max", 1))
            self.sheet.hidden_columns.update(range(first - 1, min(last, first + MAX_COLUMNS)))

    def end(self, tag: str) -> None:
        if tag == _CELL:
            self._put()
        elif tag == _VALUE or (tag == _TEXT and not self._is_phonetic):
            is_inline = self._cell.get("t") == "inlineStr"
            if is_inline == (tag == _TEXT):
                self._text = (self._text or "") + "".join(self.characters)
        elif tag == _FORMULA:
            self._formula = "".join(self.characters)
        elif tag == _PHONETIC:
            self._is_phonetic = False

    def _put(self) -> None:
        row, self._column = self._row, self._column + 1
        if address := self._cell.get("r"):
            letters = address.rstrip("0123456789")
            row, self._column = int(address[len(letters) :]), column_index_from_string(letters)
        kind = self._cell.get("t", "n")
        value = self._value(kind, self._text) if self._text else None
        if self._formula is not None:
            self.sheet.has_formulas = True
            if value is None and not (kind == "str" and self._text == ""):
                value = Unreadable.formula(f"={self._formula or '…'}")
        self.sheet.put(row - 1, self._column - 1, value)

    def _value(self, kind: str, text: str) -> Value:
        if kind == "n":
            style, codes = int(self._cell.get("s") or 0), self.shared.codes
            code = codes[style] if style < len(codes) else "General"
            # Some programs, this one's first release among them, write "inf" as a number.
            if not math.isfinite(number := float(text)):
                return text
            return formatted_number(number, code, self.shared.since_1904)
        if kind == "b":
            return str(bool(int(text))).upper()
        if kind == "e":
            return Unreadable.error(text)
        if kind == "d":
            return _moment(text)
        text = self.shared.texts[int(text)] if kind == "s" else text
        return unescape(text) if "_x" in text else text


def _moment(text: str) -> Value:
    match value := from_ISO8601(text):
        case datetime() if value.year < 1910:
            return value - datetime(1899, 12, 30 + (value < datetime(1900, 3, 1)))
        case datetime():
            return day_or_moment(value)
        case time():
            return datetime.combine(date.min, value) - datetime.min
    return value
