"""A sheet's rows as XML text, and putting them into the file that openpyxl writes.

openpyxl does all the rest. Its objects for cells would take nine tenths of an export's time.
"""

import io
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from html import escape
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from solver.model.names import clean_text

COMPRESSION = 3  # quicker than the usual 6
LAST_MOMENT = datetime(9999, 12, 31, 23, 59)  # that a cell can show; it stands for any later one
_NO_ROWS = re.compile(rb"<sheetData\s*(/>|></sheetData>)")
_MERGES = re.compile(rb"<mergeCells.*</mergeCells>")


class SheetXml:
    def __init__(self, sheet: Any) -> None:
        self._sheet, sheet.rows_as_xml = sheet, self
        self._rows: list[str] = []
        self._merges: list[str] = []

    def __len__(self) -> int:
        return len(self._rows)

    def add_row(self, cells: list[tuple[int, int, Any]], height: float | None) -> None:
        """A cell is its column from 1, its style's number, and its value."""
        row = len(self._rows) + 1
        texts = [
            f'<c r="{get_column_letter(column)}{row}" s="{style}"{_writer(value.__class__)(value)}'
            for column, style, value in cells
        ]
        size = f' ht="{height:g}" customHeight="1"' if height else ""
        self._rows.append(f'<row r="{row}"{size}>{"".join(texts)}</row>')

    def merge(self, first: int, last: int) -> None:
        row = len(self._rows)
        area = f"{get_column_letter(first)}{row}:{get_column_letter(last)}{row}"
        if not self._merges:
            self._sheet.merged_cells.add(area)  # marks the place where all of them belong
        self._merges.append(f'<mergeCell ref="{area}"/>')

    def put_into(self, empty: bytes) -> bytes:
        merges = f'<mergeCells count="{len(self._merges)}">{"".join(self._merges)}</mergeCells>'
        head, _, tail = _NO_ROWS.split(empty)
        rows = "".join(self._rows).encode()
        return b"".join(
            (head, b"<sheetData>", rows, b"</sheetData>", _MERGES.sub(merges.encode(), tail))
        )


def file_content(workbook: Workbook) -> bytes:
    frame, whole = io.BytesIO(), io.BytesIO()
    workbook.save(frame)
    sheets = {sheet.path[1:]: getattr(sheet, "rows_as_xml", None) for sheet in workbook.worksheets}
    with (
        ZipFile(frame) as parts,
        ZipFile(whole, "w", ZIP_DEFLATED, compresslevel=COMPRESSION) as file,
    ):
        for name in parts.namelist():
            part, rows = parts.read(name), sheets.get(name)
            file.writestr(name, part if rows is None else rows.put_into(part))
    return whole.getvalue()


@cache
def _writer(kind: type) -> Callable[[Any], str]:
    """It gives the rest of the cell's element."""
    if kind is type(None):
        return lambda _: "/>"
    if issubclass(kind, str):
        return _text
    if issubclass(kind, bool):
        return lambda value: f' t="b"><v>{value:d}</v></c>'
    if issubclass(kind, datetime):
        return lambda value: _number(to_excel(min(value, LAST_MOMENT)))  # type: ignore[no-untyped-call]
    if issubclass(kind, date | time | timedelta):
        return lambda value: _number(to_excel(value))  # type: ignore[no-untyped-call]
    return (lambda value: f"><v>{value}</v></c>") if issubclass(kind, int) else _number


@lru_cache(maxsize=8_192)
def _number(value: float) -> str:
    return f"><v>{repr(float(value)).removesuffix('.0')}</v></c>"


@lru_cache(maxsize=8_192)
def _text(value: str) -> str:
    """An inline string is never a formula. Left alone, Excel makes a letter of "_x0041_"."""
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(clean_text(value), quote=False))
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>' if text else "/>"
