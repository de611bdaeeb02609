"""Excel 97-2003 workbooks, through xlrd, which keeps error cells apart from blanks."""

import io
from functools import partial
from typing import Any

import xlrd

from solver.importing.formats.serials import format_code, formatted_number
from solver.workbook.cells import Area, Book, Sheet, Unreadable, Value


def read_xls(data: bytes) -> Book:
    """Return the book in the Workbook stream of an .xls file."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    custom = {key: style.format_str for key, style in book.format_map.items()}
    codes = [format_code(style.format_key, custom) for style in book.xf_list]
    return Book(
        {s.name: partial(_read_sheet, s, codes, book.datemode == 1) for s in book.sheets()},
        frozenset(s.name for s in book.sheets() if s.visibility),
    )


def _read_sheet(source: Any, codes: list[str], since_1904: bool) -> Sheet:
    sheet = Sheet(source.name)
    for row in range(source.nrows):
        for column, cell in enumerate(source.row(row)):
            value: Value = cell.value
            if cell.ctype == xlrd.XL_CELL_ERROR:
                value = Unreadable.error(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                value = str(bool(cell.value)).upper()
            elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                value = formatted_number(cell.value, codes[cell.xf_index], since_1904)
            sheet.put(row, column, value)
    sheet.merged = [Area(r, c, r_end - 1, c_end - 1) for r, r_end, c, c_end in source.merged_cells]
    sheet.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {column for column, info in source.colinfo_map.items() if info.hidden}
    return sheet
