"""Binary Excel workbooks, through pyxlsb's record reader.

Its worksheet class drops number formats and merged cells, and turns errors into ordinary text.
Record numbers are those of [MS-XLSB], as pyxlsb reads them.
"""

import io
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

from pyxlsb import biff12
from pyxlsb.handlers import CellHandler
from pyxlsb.reader import BIFF12Reader, RecordReader
from xlrd import error_text_from_code

from solver.importing.formats.package import Package
from solver.importing.formats.serials import format_code, formatted_number
from solver.workbook.cells import MAX_CELLS, MAX_COLUMNS, Area, Book, Sheet, Unreadable, Value

_INLINE_TEXT, _RICH_TEXT, _FORMAT, _STYLE, _MERGED = 0x06, 0x3E, 0x2C, 0x2F, 0x01B0
_CELLS = range(biff12.NUM, biff12.FORMULA_BOOLERR + 1)
_HIDDEN_ROW, _HIDDEN_COLUMN = 0x1000, 0x0001


class _Raw:
    """This stands in for pyxlsb's handlers, and hands over each record's fields unread."""

    def get(self, _: int) -> "_Raw":
        return self

    def read(self, fields: Any, _: int, length: int) -> Any:
        return RecordReader(fields.read(length), "utf-16-le")


def read_xlsb(package: Package, main: str) -> Book:
    """Return the book in an .xlsb package whose main part is `main`."""
    links = package.links(main)
    sheets, hidden, since_1904 = {}, set(), False
    for kind, fields in _records(package, main):
        if kind == biff12.WORKBOOKPR:
            since_1904 = bool(_whole(fields.read_int()) & 1)
        elif kind == biff12.SHEET:
            state, _ = _whole(fields.read_int()), _whole(fields.read_int())
            part, name = links[_whole(fields.read_string())].part, _whole(fields.read_string())
            sheets[name] = part
            hidden |= {name} if state else set()
    texts = []
    for kind, fields in _records(package, package.beside(main, "sharedStrings")):
        if kind == biff12.SI:
            fields.skip(1)
            texts.append(_whole(fields.read_string()))
    read = partial(_read_sheet, package, texts, _number_formats(package, main), since_1904)
    return Book({name: partial(read, name, sheets[name]) for name in sheets}, frozenset(hidden))


def _whole(field: Any) -> Any:
    if field is None:
        raise ValueError("a record is cut short")
    return field


def _records(package: Package, part: str | None) -> Iterator[tuple[int, Any]]:
    if part:
        reader = BIFF12Reader(io.BytesIO(package.read(part)))
        reader.handlers = _Raw()
        for seen, record in enumerate(reader):
            if seen > 2 * MAX_CELLS:
                raise Sheet(part).too_large()
            yield record


def _number_formats(package: Package, main: str) -> dict[int, str]:
    custom, used, of_cells = {}, [], False
    for kind, fields in _records(package, package.beside(main, "styles")):
        of_cells = of_cells or kind == biff12.CELLXFS
        if kind == _FORMAT:
            format_id = fields.read_short()
            custom[format_id] = _whole(fields.read_string())
        elif kind == _STYLE and of_cells:
            fields.skip(2)
            used.append(fields.read_short())
    return defaultdict(str, enumerate(format_code(format_id, custom) for format_id in used))


def _read_sheet(
    package: Package,
    texts: list[str],
    codes: dict[int, str],
    since_1904: bool,
    name: str,
    part: str,
) -> Sheet:
    sheet, row = Sheet(name), 0
    for kind, fields in _records(package, part):
        if kind == biff12.ROW:
            row = _whole(fields.read_int())
            fields.skip(6)
            if (fields.read_short() or 0) & _HIDDEN_ROW:
                sheet.hidden_rows.add(row)
        elif kind == biff12.COL:
            first, last = _whole(fields.read_int()), _whole(fields.read_int())
            fields.skip(8)
            if (fields.read_short() or 0) & _HIDDEN_COLUMN:
                sheet.hidden_columns.update(range(first, min(last + 1, MAX_COLUMNS)))
        elif kind == _MERGED:
            top, bottom, left, right = (_whole(fields.read_int()) for _ in range(4))
            sheet.merged.append(Area(top, left, bottom, right))
        elif kind in _CELLS or kind == _RICH_TEXT:
            cell = CellHandler().read(fields, kind, 0)
            value: Value = None if kind in (_INLINE_TEXT, _RICH_TEXT) else _whole(cell.v)
            if kind in (biff12.BOOLERR, biff12.FORMULA_BOOLERR):
                value = Unreadable.error(error_text_from_code.get(int(cell.v, 16), "#VALUE!"))
            elif kind == biff12.STRING:
                value = texts[cell.v]
            elif kind in (_INLINE_TEXT, _RICH_TEXT):
                fields.skip(kind == _RICH_TEXT)
                value = _whole(fields.read_string())
            elif isinstance(value, bool):
                value = str(value).upper()
            elif isinstance(value, float):
                value = formatted_number(value, codes[_whole(cell.style) & 0xFFFFFF], since_1904)
            sheet.put(row, _whole(cell.c), value)
    return sheet
