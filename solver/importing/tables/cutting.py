"""Cut the table at a given place out of its sheet."""

import re
from dataclasses import replace
from itertools import pairwise

from solver.importing.mapping.areas import no_range
from solver.importing.mapping.model import Place
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Column, Table
from solver.workbook.cells import Address, Area, Sheet, as_text, column_name
from solver.workbook.values import Notation, is_blank, magnitude
from solver.workbook.vocabulary import header_kind, lookup, split_unit

CAPTION_ROWS = 10


def cut(page: Page, place: Place, given: Notation) -> Table:
    """Return the table at a place, without its empty rows and columns.

    Raises InputError if there is nothing else. `given` is what the planner said about the notation.
    """
    sheet, area, notation = page.sheet, place.area, page.notation(given)
    span = range(area.top, area.bottom + 1)
    near = span if len(span) < len(sheet.rows) else sorted(r for r in sheet.rows if r in span)
    used = {c for row in near for c in sheet.rows.get(row, ()) if area.left <= c <= area.right}
    rows = [row for row in near if not used.isdisjoint(sheet.rows.get(row, ()))]
    if not rows:
        raise no_range(area)
    indices, header, body = sorted(used), rows[: place.header_rows], rows[place.header_rows :]
    again = [sheet.rows[row] for row in header if len(sheet.rows[row]) > 1]
    if any(isinstance(value, str) for cells in again for value in cells.values()):
        body = [row for row in body if sheet.rows[row] not in again]  # atop each printed page
    merged = [a for a in sheet.merged if any(a.top <= row <= a.bottom for row in header)]
    columns = [_column(sheet, merged, index, header, body, notation) for index in indices]
    for count, (index, column) in enumerate(zip(indices, columns, strict=True)):
        column.after_gap = index - indices[0] > count
    first = columns[0]
    is_short = header and sheet.widths.get(rows[0]) == len(columns) - 1
    if is_short and not first.numeric_share and not first.kind and not _titles_fit(columns):
        # R leaves out the corner cell, and its separator too.
        for later, earlier in pairwise(columns[::-1]):
            later.title, later.head = earlier.title, earlier.head
        first.title = ""
    place = replace(place, area=Area(rows[0], indices[0], rows[-1], indices[-1]))
    records = [str(row + 1) for row in body]
    table = Table(page, place, columns, records, _captions(sheet, place.area, notation))
    return _turned(table) if place.turned else table


def _titles_fit(columns: list[Column]) -> bool:
    """Return whether a header that is one cell short plainly lacks its last cell, not its first."""
    *_, titled, last = columns
    is_timed = titled.is_numeric and (titled.stated_unit or titled.kind == "time")
    return any(column.has_dates for column in columns) or bool(is_timed and not last.is_numeric)


def _column(
    sheet: Sheet,
    merged: list[Area],
    index: int,
    header: list[int],
    body: list[int],
    notation: Notation,
) -> Column:
    cells = [_header_cell(merged, row, index) for row in header]
    texts = [(text, at) for at in dict.fromkeys(cells) if (text := as_text(sheet.get(*at)))]
    if len(texts) > 1 and (is_blank(texts[-1][0]) or _repeats_unit(texts[-2][0], texts[-1][0])):
        texts.pop()
    elif len(texts) > 1 and is_unit_text(texts[-1][0]):
        unit = texts[-1][0].strip("()[]（）")
        texts[-2:] = [(f"{texts[-2][0]} ({lookup('units', unit) or unit})", texts[-2][1])]
    title, head = texts.pop() if texts else ("", ((header or body)[0], index))
    tall = (a for a in sheet.merged if a.left == index and body and a.top >= body[0])
    tops = {row: a.top for a in tall for row in range(a.top, min(a.bottom, body[-1]) + 1)}
    values = [sheet.get(tops.get(row, row), index) for row in body]
    above = " ".join(text for text, _ in texts)
    addresses = [(row, index) for row in body]
    return Column(column_name(index), title, values, addresses, notation, head, above)


def is_unit_text(text: str) -> bool:
    """Return whether a cell is only a unit, such as "min", "[h]", "pcs/h" or "mm:ss"."""
    words = re.split(r"\s*/\s*", text.strip("()[]（）"))
    if re.fullmatch(r"\W?(hh?:mm(:ss)?|mm?:ss)\W?|%|€|\$|kg|mm", text.casefold()):
        return True
    return len(words) <= 2 and any(
        lookup("units", word) or lookup("rates", word) == "pieces" for word in words
    )


def _repeats_unit(title: str, below: str) -> bool:
    unit = lookup("units", below)
    return unit is not None and unit == split_unit(title)[1]


def _header_cell(merged: list[Area], row: int, column: int) -> Address:
    return next(((a.top, a.left) for a in merged if a.holds(row, column)), (row, column))


def _captions(sheet: Sheet, area: Area, notation: Notation) -> list[str]:
    """Return the texts above a table, as far up as the numbers of another."""
    captions: list[str] = []
    for row in range(area.top - 1, area.top - CAPTION_ROWS, -1):
        cells = sheet.rows.get(row, {})
        near = [value for index, value in cells.items() if area.left <= index <= area.right]
        if sum(magnitude(value, notation) is not None for value in near) > 1:
            break
        if cells:
            captions.insert(0, " ".join(map(as_text, near or cells.values())))
    return captions


def _turned(table: Table) -> Table:
    """Make each row a column, titled by its label; the header becomes the first column."""
    start = min(table.place.header_columns, len(table.columns) - 1)
    labels = table.columns[start - 1] if start else None
    across, notation = table.columns[start:], table.columns[0].notation
    columns = [
        Column(
            label=record,
            title=as_text(labels.values[index]) if labels else "",
            values=[column.values[index] for column in across],
            addresses=[column.addresses[index] for column in across],
            notation=notation,
            head=(labels or across[0]).addresses[index],
            above=f"({labels.stated_unit})" if labels and labels.stated_unit else "",
        )
        for index, record in enumerate(table.records)
    ]
    if table.place.header_rows:
        titles = [c.title if header_kind(c.title) else split_unit(c.title)[0] for c in across]
        heads, row = [column.head for column in across], across[0].head[0]
        names = Column(str(row + 1), "", [t or None for t in titles], heads, notation, (row, 0))
        columns.insert(0, names)
    units = {c.label: c.stated_unit for c in across if c.stated_unit and not c.kind}
    return replace(table, columns=columns, records=[c.label for c in across], record_units=units)
