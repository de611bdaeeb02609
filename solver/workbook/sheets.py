"""Write rows to a worksheet: users' text as text, numbers exactly, ready to print.

The rows are written as XML here, and openpyxl does all the rest. Its objects for cells would take
nine tenths of an export's time.
"""

import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from html import escape
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.pagebreak import Break

from solver.model.names import clean_text, text_width

DATE_TIME, DATE, CLOCK = "ddd yyyy-mm-dd hh:mm", "ddd yyyy-mm-dd", "[hh]:mm"
DATE_WIDTH = 22
WIDEST = 44
LANDSCAPE_FROM = 95  # characters across
MAX_PAGE_BREAKS = 1_023  # what Excel takes on a sheet, though its documentation says 1,026
LANDSCAPE_BODY = (770, 494)  # points of A4 within the margins
CHARACTER = 5.25  # points of a column's width, in Calibri 11


class Style(NamedTuple):
    """A style has a cell's number format, font, fill and alignment."""

    number: str = "General"
    bold: bool = False
    size: float = 11
    colour: str = "000000"
    fill: str | None = None
    hatched: bool = False
    align: str | None = None
    indent: int = 0
    wrap: bool = False
    shrink: bool = False
    border: str | None = None  # the side that has a line


PLAIN = Style()
TITLE = Style(bold=True, size=14)
HEADING = Style(bold=True, size=12)
REMARK = Style(colour="595959", size=10)
HEADER = Style(bold=True, colour="FFFFFF", fill="2F4B6E", wrap=True, align="center")
_USUAL = {
    str: Style(align="left", indent=1),  # clear of the number to its left
    int: Style(align="center"),
    datetime: Style(DATE_TIME),
    date: Style(DATE),
    timedelta: Style(CLOCK),
}


@dataclass(slots=True)
class Styled:
    """A styled value is written in its own style, and not in its row's."""

    value: object
    style: Style


class SheetWriter:
    """A sheet writer adds a sheet, and fills it row by row. Save it through `file_content`."""

    def __init__(
        self,
        workbook: Workbook,
        title: str,
        widths: Sequence[float],
        *,
        freeze: str | None = None,
        repeat: str | None = None,
        grid: bool = True,
    ) -> None:
        self.sheet: Any = workbook.create_sheet(title)
        self.sheet.row_writer = self
        self._rows: list[str] = []  # as XML, and so are the merged areas
        self._merges: list[str] = []
        self._styles: dict[Style, int] = {}
        sheet = self.sheet
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = 17, True
        sheet.freeze_panes = freeze
        sheet.sheet_view.showGridLines = sheet.print_options.gridLines = grid
        sheet.print_title_rows = repeat
        sheet.page_setup.orientation = "landscape" if sum(widths) > LANDSCAPE_FROM else "portrait"
        sheet.page_setup.paperSize = 9  # A4
        sheet.page_setup.fitToWidth = -(-int(sum(widths)) // 260)
        sheet.page_setup.fitToHeight = 0
        if sheet.page_setup.fitToWidth > 1:
            sheet.print_title_cols = "A:A"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.page_margins.top, sheet.page_margins.bottom = 0.6, 0.8
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"

    @property
    def rows(self) -> int:
        """Return the number of rows written so far."""
        return len(self._rows)

    def row(
        self, values: Iterable[object] = (), style: Style = PLAIN, height: float | None = None
    ) -> None:
        """Write the next row. `height` is in points."""
        cells = []
        for column, value in enumerate(values, 1):
            if isinstance(value, Styled):
                cells.append(self._cell(column, value.value, value.style))
            elif value is not None or style is not PLAIN:
                cells.append(self._cell(column, value, style))
        size = f' ht="{height:g}" customHeight="1"' if height else ""
        self._rows.append(f'<row r="{self.rows + 1}"{size}>{"".join(cells)}</row>')

    def merge(self, first: int, last: int) -> None:
        """Join columns, counted from 1, in the row that was written last."""
        if last > first:
            area = f"{get_column_letter(first)}{self.rows}:{get_column_letter(last)}{self.rows}"
            if not self._merges:
                self.sheet.merged_cells.add(area)  # marks the place where all of them belong
            self._merges.append(f'<mergeCell ref="{area}"/>')

    def page_break(self) -> None:
        """Start a new printed page, unless Excel's limit of breaks is reached."""
        if len(breaks := self.sheet.row_breaks.brk) < MAX_PAGE_BREAKS:
            breaks.append(Break(id=self.rows))

    def filter(self, columns: int) -> None:
        """Put filter buttons on the first row, over all that is written."""
        self.sheet.auto_filter.ref = f"A1:{get_column_letter(columns)}{self.rows}"

    def put_into(self, empty: bytes) -> bytes:
        """Return openpyxl's XML of the empty sheet, with the rows put in."""
        merges = f'<mergeCells count="{len(self._merges)}">{"".join(self._merges)}</mergeCells>'
        head, _, tail = _NO_ROWS.split(empty)
        rows = f"<sheetData>{''.join(self._rows)}</sheetData>"
        return head + rows.encode() + _MERGES.sub(merges.encode(), tail)

    def _cell(self, column: int, value: Any, style: Style) -> str:
        style = _USUAL.get(type(value), style) if style is PLAIN else style
        if (number := self._styles.get(style)) is None:
            number = self._styles[style] = self._registered(style)
        name = f"{get_column_letter(column)}{len(self._rows) + 1}"
        return f'<c r="{name}" s="{number}"{_writer(value.__class__)(value)}'

    def _registered(self, style: Style) -> int:
        cell: Any = WriteOnlyCell(self.sheet)
        cell.number_format = style.number
        cell.font = Font("Calibri", style.size, style.bold, color=style.colour)
        cell.alignment = Alignment(
            style.align,
            "center",
            indent=style.indent,
            wrap_text=style.wrap,
            shrink_to_fit=style.shrink,
        )
        if style.fill:
            cell.fill = (
                PatternFill("lightUp", style.fill, _paler(style.fill))
                if style.hatched
                else PatternFill("solid", style.fill)
            )
        if style.border:
            cell.border = Border(**{style.border: Side("thin", color="808080")})  # type: ignore[arg-type]
        return int(cell.style_id)


def landscape_height(widths: Sequence[float]) -> float:
    """Return the points of rows on a page, once these columns are shrunk to fit across it."""
    across, down = LANDSCAPE_BODY
    return down * max(1, CHARACTER * sum(widths) / across)


def write_table(
    workbook: Workbook, title: str, headers: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    """Add a sheet whose header in row 1 is frozen, filtered and repeated on every page."""
    writer = SheetWriter(workbook, title, column_widths(headers, rows), freeze="A2", repeat="1:1")
    writer.row(headers, HEADER, height=32)
    for row in rows:
        writer.row(row)
    writer.filter(len(headers))


def column_widths(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> list[float]:
    """Return the width that each column needs, in characters."""
    widths = []
    for column, header in enumerate(headers):
        # Headers wrap onto two lines, and leave room for the filter button.
        needed = max(*map(text_width, header.split() or [""]), text_width(header) // 2 + 1) + 5
        cells = {getattr(row[column], "value", row[column]) for row in rows}
        numbers = [cell for cell in cells if isinstance(cell, float)]
        widest = cells.difference(numbers) | {
            min(numbers, default=None),
            max(numbers, default=None),
        }
        widths.append(min(WIDEST, max(needed, 10, *map(_cell_width, widest))))
    return [float(width) for width in widths]


def _cell_width(value: object) -> int:
    if isinstance(value, str):
        return round(1.1 * text_width(value)) + 3
    if isinstance(value, float):
        return len(f"{value:,.0f}") + 4
    return DATE_WIDTH if isinstance(value, date) else 0


def _paler(colour: str) -> str:
    return "".join(f"{(int(colour[i : i + 2], 16) + 4 * 255) // 5:02X}" for i in (0, 2, 4))


COMPRESSION = 3  # quicker than the usual 6
LAST_MOMENT = datetime(9999, 12, 31, 23, 59)  # that a cell can show; it stands for any later one
_NO_ROWS = re.compile(rb"<sheetData\s*(/>|></sheetData>)")
_MERGES = re.compile(rb"<mergeCells.*</mergeCells>")


def file_content(workbook: Workbook) -> bytes:
    """Return the bytes of a workbook's file, with the rows of its sheet writers."""
    frame, whole = io.BytesIO(), io.BytesIO()
    workbook.save(frame)
    sheets = {sheet.path[1:]: getattr(sheet, "row_writer", None) for sheet in workbook.worksheets}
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
    """Return the function that writes the rest of a cell's element for a type of value."""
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
    """Return an inline string, which is never a formula. Excel would unescape "_x0041_"."""
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(clean_text(value), quote=False))
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>' if text else "/>"
