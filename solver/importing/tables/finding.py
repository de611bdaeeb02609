"""Find every table on a sheet."""

import re
from dataclasses import replace

from solver.importing.mapping.model import Place
from solver.importing.tables.blocks import Block, Scanner
from solver.importing.tables.cutting import cut
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Table
from solver.workbook.cells import Area
from solver.workbook.values import Notation

MOST_TABLES = 500  # on one sheet


def tables_on(page: Page, given: Notation) -> list[Table]:
    """From the top left. A lone cell is a title or a remark."""
    scanner = Scanner(page.sheet, page.notation(given))
    blocks = [block for block in scanner.blocks() if len(block.rows) * len(block.columns) > 1]
    tables = (cut(page, _place(page, scanner, block), given) for block in blocks[:MOST_TABLES])
    return [_below_its_size(table, given) for table in tables]


def table_in(page: Page, area: Area, header_rows: int | None, given: Notation) -> Table:
    """The table in an area that the planner has named."""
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
    jobs, machines = size
    shape = len(table.records), len(table.columns)
    return shape in ((jobs, machines), (jobs, 2 * machines), (machines, jobs))
