"""Find every table on a sheet: cut it at its empty rows and columns, and find the headers."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import sub

from solver.importing.mapping.model import Place
from solver.importing.tables.cutting import CAPTION_ROWS, cut, is_unit_text
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Table
from solver.model.names import name_key
from solver.workbook.cells import Area, Sheet, Value, as_text
from solver.workbook.values import Notation, is_blank, looks_like_date, magnitude
from solver.workbook.vocabulary import header_kind, stem

CORNER_KINDS = ("job", "machine", "index", "name")
MOST_HEADER_ROWS = 3
SAMPLED_ROWS = 200
DEEPEST_CUT = 6


MOST_TABLES = 500  # on one sheet


@dataclass(frozen=True)
class Block:
    """A block lists the rows and columns of a sheet that belong together, without empty ones."""

    rows: list[int]
    columns: list[int]

    @property
    def area(self) -> Area:
        """Return the area from its first cell to its last."""
        return Area(self.rows[0], self.columns[0], self.rows[-1], self.columns[-1])


class Scanner:
    """A scanner finds the blocks of one sheet, and their headers."""

    def __init__(self, sheet: Sheet, notation: Notation) -> None:
        self.sheet, self.notation = sheet, notation

    def blocks(self) -> list[Block]:
        """Return the block of every table on the sheet, from the top left."""
        columns = sorted({column for cells in self.sheet.rows.values() for column in cells})
        return list(self._cut(Block(sorted(self.sheet.rows), columns), 0)) if columns else []

    def size(self, block: Block) -> float:
        """Return about how many numbers a block holds."""
        sample = block.rows[:SAMPLED_ROWS]
        numbers = sum(len(self._numbers(row, block.columns)) for row in sample)
        return numbers * len(block.rows) / len(sample)

    def header(self, block: Block) -> list[int]:
        """Return a block's header rows, if it has any. Rows above them are titles."""
        rows, columns = block.rows, block.columns
        counts = sorted(len(self._cells(row, columns)) for row in rows[:SAMPLED_ROWS])
        usual = counts[len(counts) // 2]
        for index, row in enumerate(rows[:SAMPLED_ROWS]):
            filled = len(self._cells(row, columns))
            is_title = filled == 1 and self._is_title(rows[index : index + CAPTION_ROWS], columns)
            if self._is_header(row, columns) and not is_title:
                header = [row]
                for lower in rows[index + 1 : index + MOST_HEADER_ROWS]:
                    if not self._continues_header(header[-1], lower, columns):
                        break
                    header.append(lower)
                covered = {column for row in header for column in self._cells(row, columns)}
                if len(covered) > 0.6 * usual or len(covered) >= len(columns) - 1 >= 1:
                    return self._with_group_row(header, columns)
            elif self._numbers(row, columns) and not self._is_caption(row, columns, usual):
                break
        return []

    def _cut(self, block: Block, depth: int) -> Iterator[Block]:
        parts = self._sections(block)
        if len(parts) == 1:
            parts = self._bands(block)
        for part in parts:
            yield from (
                [part] if len(parts) == 1 or depth == DEEPEST_CUT else self._cut(part, depth + 1)
            )

    def _sections(self, block: Block) -> list[Block]:
        """Cut a block across, wherever a new header follows a gap. A gap alone does not cut."""
        rows, columns = block.rows, block.columns
        sections: list[list[int]] = [[]]
        has_data = False
        for index, row in enumerate(rows):
            set_apart = index and (
                rows[index - 1] < row - 1 or len(self._cells(rows[index - 1], columns)) == 1
            )
            if has_data and set_apart and self._is_header(row, columns):
                texts = list(self._cells(row, columns).values())
                below = any(self._numbers(r, columns) for r in rows[index + 1 : index + 4])
                if below and 1 < len(texts) == len(set(texts)):
                    sections.append([])
                    has_data = False
            if not has_data and self._numbers(row, columns):
                has_data = not self._is_header(row, columns)
            sections[-1].append(row)
        return [Block(section, columns) for section in sections]

    def _bands(self, block: Block) -> list[Block]:
        """Cut a block downwards, at the empty columns between tables that stand side by side."""
        cells = {row: self._cells(row, block.columns) for row in block.rows}
        # Titles and footnotes are single cells, and do not tie two tables together.
        used = Counter(column for row in cells.values() if len(row) > 1 for column in row)
        used = used or Counter(column for row in cells.values() for column in row)
        runs: list[list[int]] = []
        for column in sorted(used):
            if not runs or column > runs[-1][-1] + 1:
                runs.append([])
            runs[-1].append(column)
        bands: list[Block] = []
        for run in runs:
            band = _occupied(cells, run)
            if bands and self._belong_together(bands[-1], band):
                band = _occupied(cells, bands.pop().columns + run)
            bands.append(band)
        return [part for band in bands for part in self._at_repeated_corner(band, cells)]

    def _belong_together(self, left: Block, right: Block) -> bool:
        """Return whether an empty column is a mere spacer: rows go on and no new labels begin."""
        shared = len(set(left.rows) & set(right.rows))
        if shared < 2 or shared < 0.5 * len(left.rows) or shared < 0.8 * len(right.rows):
            return False
        if len(left.columns) == 1 or len(right.columns) == 1 or not self.size(left):
            return True
        header = self.header(right)
        if not header or not self._numbers(right.rows[-1], right.columns[:1]):
            return False
        ours, theirs = (self._cells(header[-1], block.columns).values() for block in (left, right))
        corner = as_text(self.sheet.get(header[-1], right.columns[0]))
        return bool(corner) and header_kind(corner) not in CORNER_KINDS and not {*ours} & {*theirs}

    def _at_repeated_corner(self, band: Block, cells: dict[int, dict[int, Value]]) -> list[Block]:
        """Split two tables that touch, where "Job" heads a column for the second time."""
        header = self.header(band)
        titles = [name_key(as_text(self.sheet.get(header[-1], c))) for c in band.columns if header]
        if len(titles) > 3 and header_kind(titles[0]) == "job" and titles[0] in titles[2:-1]:
            cut = titles.index(titles[0], 2)
            return [_occupied(cells, band.columns[:cut]), _occupied(cells, band.columns[cut:])]
        return [band]

    def _is_header(self, row: int, columns: list[int]) -> bool:
        cells, numbers = self._cells(row, columns), self._numbers(row, columns)
        words = [value for value in cells.values() if _is_word(value)]
        if not numbers:
            return bool(words) and len(words) >= 0.5 * len(cells)
        corner = cells.get(columns[0])
        if corner is None:
            series = list(numbers.values())
            rising = all(a < b and b.is_integer() for a, b in pairwise(series))
            return rising and len(series) > 1
        series = list(numbers.values())
        below = list(self._numbers(row + 1, columns).values())
        # Programs number their columns from 0 or 1; real times that do so would be a fluke.
        if (
            counts_up(series)
            and len(series) >= 3 + series[0]
            and len(set(map(sub, below, series))) > 1
        ):
            return len(words) < 2 and not any(c.isdigit() for word in words for c in str(word))
        if not isinstance(corner, str) or any(c.isdigit() for c in corner) or len(cells) < 3:
            return False
        labels = {stem(as_text(self.sheet.get(row + down, columns[0]))) for down in (1, 2)}
        return header_kind(corner) in CORNER_KINDS and (
            stem(corner) not in labels or counts_up(list(numbers.values()))
        )

    def _is_title(self, rows: list[int], columns: list[int]) -> bool:
        """Return whether the first of these rows, which has one cell, is a title and no header."""
        if len(columns) != 2:
            return len(columns) > 2
        # Of two columns, only one may have a header. So a title needs a full header below it.
        full = next((row for row in rows if len(self._cells(row, columns)) == 2), None)
        if full is None or columns[0] not in self._cells(rows[0], columns):
            return False
        is_apart = full > rows[0] + 1 or self._numbers(full + 1, columns)
        return bool(is_apart) and all(map(_is_word, self._cells(full, columns).values()))

    def _continues_header(self, upper: int, lower: int, columns: list[int]) -> bool:
        """Return whether a row is a further row of the header, and not a job with texts."""
        above, cells = self._cells(upper, columns), self._cells(lower, columns)
        numbers = list(self._numbers(lower, columns).values())
        if lower <= upper + 2 and _is_row_of_units(cells, columns[0]):
            return True
        if lower > upper + 2 or not self._is_header(lower, columns):
            return False
        incomplete = any(not _is_word(above.get(column)) for column in cells)
        if numbers:
            return incomplete and counts_up(numbers)
        corner = as_text(cells.get(columns[0]))
        if not corner:
            return incomplete or len(set(cells.values())) == len(cells) > 1
        return header_kind(corner) in (*CORNER_KINDS, "time") or (
            incomplete and columns[0] not in above and len(above) < len(cells) - 1
        )

    def _with_group_row(self, header: list[int], columns: list[int]) -> list[int]:
        """Take in a row such as "Times (min)" merged over some of the columns."""
        upper = header[0] - 1
        cells = self._cells(upper, columns)
        grouped = any(
            a.top == upper and a.left > columns[0] and a.left in cells for a in self.sheet.merged
        )
        return [upper, *header] if grouped else header

    def _is_caption(self, row: int, columns: list[int], usual: int) -> bool:
        """Return whether a row is a remark above the header, such as "Week, 14", and not data."""
        cells = self._cells(row, columns)
        first = as_text(next(iter(cells.values())))
        return (
            len(cells) < 0.75 * usual or first.endswith((":", "：")) or header_kind(first) == "note"
        )

    def _cells(self, row: int, columns: list[int]) -> dict[int, Value]:
        cells, left, right = self.sheet.rows.get(row, {}), columns[0], columns[-1]
        return {c: value for c, value in cells.items() if left <= c <= right}

    def _numbers(self, row: int, columns: list[int]) -> dict[int, float]:
        found = ((c, magnitude(v, self.notation)) for c, v in self._cells(row, columns).items())
        return {column: number for column, number in found if number is not None}


def counts_up(numbers: list[float]) -> bool:
    """Return whether the numbers are 0, 1, 2, … or 1, 2, 3, …"""
    return bool(numbers) and numbers[0] in (0, 1) and all(b == a + 1 for a, b in pairwise(numbers))


def _is_row_of_units(cells: dict[int, Value], first: int) -> bool:
    others = [as_text(v) for column, v in cells.items() if column != first and not is_blank(v)]
    is_numbered = any(map(str.isdigit, as_text(cells.get(first))))
    return bool(others) and all(map(is_unit_text, others)) and not is_numbered


def _is_word(value: Value) -> bool:
    if not isinstance(value, str) or is_blank(value) or looks_like_date(value):
        return False
    return magnitude(value, Notation()) is None


def _occupied(cells: dict[int, dict[int, Value]], columns: list[int]) -> Block:
    wanted = set(columns)
    return Block([row for row, held in cells.items() if not wanted.isdisjoint(held)], columns)


def tables_on(page: Page, given: Notation) -> list[Table]:
    """Return every table on a sheet, from the top left. A lone cell is no table."""
    scanner = Scanner(page.sheet, page.notation(given))
    blocks = [block for block in scanner.blocks() if len(block.rows) * len(block.columns) > 1]
    tables = (cut(page, _place(page, scanner, block), given) for block in blocks[:MOST_TABLES])
    return [_below_its_size(table, given) for table in tables]


def table_in(page: Page, area: Area, header_rows: int | None, given: Notation) -> Table:
    """Return the table in an area that the planner has named."""
    table = cut(page, Place(page.file, page.title, area, 0), given)
    rows = [int(record) - 1 for record in table.records]
    block = Block(rows, [column.head[1] for column in table.columns])
    place = (
        _place(page, Scanner(page.sheet, page.notation(given)), block)
        if header_rows is None
        else replace(table.place, header_rows=header_rows)
    )
    return replace(_below_its_size(cut(page, place, given), given), is_placed=True)


def _place(page: Page, scanner: Scanner, block: Block) -> Place:
    header = scanner.header(block)
    area = block.area._replace(top=header[0]) if header else block.area
    return Place(page.file, page.title, area, len(header))


def _below_its_size(table: Table, given: Notation) -> Table:
    """Take off a first line "jobs machines …", as benchmark files have, or lines of one count."""
    titles = " | ".join(column.title.casefold() for column in table.columns[:2])
    has_words = re.fullmatch(r".*\bjobs \| .*\bmachines", titles)  # Taillard's, above his numbers
    if (table.place.header_rows and not has_words) or len(table.records) < 2:
        return table
    rows = [table.sheet.rows[int(record) - 1] for record in table.records]
    starts = [i for i, number in enumerate(table.columns[0].numbers) if number is not None]
    counts = [c.numbers[0] for c in table.columns if c.values[0] is not None]
    if starts[:1] != [0] or len(starts) < 2 or not all(n and n.is_integer() for n in counts):
        return table
    lone = next((i for i, row in enumerate(rows) if len(row) > 1), 0)
    area = table.place.area._replace(top=int(table.records[lone or starts[1]]) - 1)
    rest = cut(table.page, replace(table.place, area=area, header_rows=0), given)
    if lone:
        return replace(rest, size=()) if len(rows[lone]) > 2 else table
    if len(counts) not in range(2, 6) or None in (
        column.values[0] for column in table.columns[: len(counts)]
    ):
        return table
    size = int(counts[0] or 0), int(counts[1] or 0)
    is_full = table.sheet.widths or all(None not in column.values for column in rest.columns)
    is_apart = len(counts) in (2, 5) and len(counts) != len(rest.columns)
    return replace(rest, size=size) if is_apart or (is_full and has_size(rest, size)) else table


def has_size(table: Table, size: tuple[int, ...]) -> bool:
    """Return whether a table is as large as so many jobs and machines make it, in any layout."""
    jobs, machines = size
    shape = len(table.records), len(table.columns)
    return shape in ((jobs, machines), (jobs, 2 * machines), (machines, jobs))
