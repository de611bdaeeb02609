"""OpenDocument spreadsheets, streamed from their XML.

The libraries for this format either load error cells as blanks or expand every repeated cell.
"""

import re
import zipfile
from dataclasses import replace
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from solver.importing.formats.serials import DAY_ZERO, day_or_moment, span_or_date, with_suffix
from solver.workbook.cells import MAX_CELLS, MAX_COLUMNS, Area, Book, Sheet, Unreadable, Value

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_SHOWN_NUMBER = re.compile(r"[\s+-]*[\d.,](?:[\d.,'’\s]*\d)?(\D+)")
_DURATION = re.compile(r"(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(archive: zipfile.ZipFile) -> Book:
    """Return the book in an .ods archive."""
    sheets: list[Sheet] = []
    hidden_styles, hidden = set(), set()
    row, column, day_zero = 0, 0, DAY_ZERO
    with archive.open("content.xml") as source:
        for seen, (event, element) in enumerate(iterparse(source, ("start", "end"))):
            if seen > 5 * MAX_CELLS:
                raise (sheets[-1] if sheets else Sheet("1")).too_large()
            if event == "start":
                if element.tag == f"{_TABLE}table":
                    sheets.append(Sheet(element.get(f"{_TABLE}name", f"Sheet{len(sheets) + 1}")))
                    row = column = 0
                    if element.get(f"{_TABLE}style-name", "") in hidden_styles:
                        hidden.add(sheets[-1].name)
            elif element.tag == f"{_TABLE}table-row":
                row += _read_row(sheets[-1], row, element, day_zero)
                element.clear()
                if sum(sheet.size for sheet in sheets) > MAX_CELLS:
                    raise sheets[-1].too_large()
            elif element.tag == f"{_TABLE}table-column":
                first, column = column, column + _count(element, "columns-repeated")
                if _is_hidden(element):
                    sheets[-1].hidden_columns.update(range(first, min(column, MAX_COLUMNS)))
            elif element.tag == f"{_STYLE}style":
                if any(part.get(f"{_TABLE}display") == "false" for part in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}null-date":
                day_zero = datetime.fromisoformat(element.get(f"{_TABLE}date-value", "1899-12-30"))
    return replace(Book.of(*sheets), hidden=frozenset(hidden))


def _read_row(sheet: Sheet, row: int, element: Element, day_zero: datetime) -> int:
    """Return how many rows the element stands for."""
    rows, column = _count(element, "rows-repeated"), 0
    for cell in element:
        columns = _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell, day_zero)) is not None:
            if rows * columns > MAX_CELLS:
                raise sheet.too_large()
            for down in range(rows):
                for across in range(columns):
                    sheet.put(row + down, column + across, value)
            high, wide = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if high * wide > 1:
                sheet.merged.append(Area(row, column, row + high - 1, column + wide - 1))
        column += columns
    if _is_hidden(element):
        sheet.hidden_rows.update(range(row, row + (rows if row in sheet.rows else 1)))
    return rows


def _is_hidden(line: Element) -> bool:
    return line.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{name}", 1)))


def _value(cell: Element, day_zero: datetime) -> Value:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    paragraphs = cell.findall(f"{_TEXT}p")
    text = "\n".join(_text(paragraph) for paragraph in paragraphs)
    if cell.get(f"{_CALC}value-type") == "error" or (formula and text.startswith(("#", "Err:"))):
        return Unreadable.error(text or "#VALUE!")
    if kind in ("float", "percentage", "currency"):
        shown = _SHOWN_NUMBER.fullmatch(text)  # the text is the number in its format
        return with_suffix(float(cell.attrib[f"{_OFFICE}value"]), shown[1] if shown else "")
    if kind == "date":
        moment = datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]).replace(tzinfo=None)
        return day_or_moment(moment)
    if kind == "time" and (parts := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        return -span if parts[1] else span_or_date(span, day_zero)
    if formula and kind is None and not paragraphs:
        return Unreadable.formula(formula.removeprefix("of:"))
    return text or cell.get(f"{_OFFICE}string-value") or None


def _text(element: Element) -> str:
    spaces = min(100, int(element.get(f"{_TEXT}c", 1))) if element.tag == f"{_TEXT}s" else 0
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    breaks = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, "")
    return " " * spaces + breaks + (element.text or "") + inner
