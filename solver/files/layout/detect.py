"""Find the table of jobs in a book, and how to read it."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from openpyxl.utils import range_boundaries

from solver.files.cells import Area, Book, Sheet, as_text, cell_name, column_name
from solver.files.choices import LAYOUTS, Choices
from solver.files.findings import Findings
from solver.files.layout import operations
from solver.files.layout.blocks import Scanner
from solver.files.layout.columns import Known, chosen_role, roles_by_evidence, roles_by_header
from solver.files.layout.orientation import has_machines_in_rows, stated_size, turned
from solver.files.layout.rows import IGNORED, JOB, row_roles
from solver.files.layout.table import Block, Column, Table, make_table
from solver.files.values import Notation, notation_of
from solver.files.vocabulary import header_kind, lookup
from solver.model import limits
from solver.model.checks import size_problem
from solver.model.names import name_key
from solver.model.problems import InputError, Problem
from solver.model.wording import listed

SPARE_LINES = 100  # totals and notes that a table at the limits may also have
FAILURE_KINDS = {"mtbf", "failure_rate"}


@dataclass
class Layout:
    """The decisions about a sheet, filled in step by step: a refusal leaves those so far."""

    sheet: Sheet | None = None
    area: Area | None = None
    kind: str | None = None
    header_rows: list[int] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)  # as they stand on the sheet
    records: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)  # records that are no jobs
    jobs: Table | None = None  # a record per job, a column per machine
    machine_rows: dict[str, Table] = field(default_factory=dict)  # such as an MTBF row
    other_blocks: list[Block] = field(default_factory=list)
    ours: bool = False


def sheet_notation(sheet: Sheet, choices: Choices) -> Notation:
    cells = (value for row in sheet.rows.values() for value in row.values())
    return notation_of(cells, choices.notation, sheet.decimal)


def choose_sheet(book: Book, taken: Collection[str], choices: Choices) -> Sheet:
    """The one asked for, the one named Jobs, or the first with a sizeable table of numbers."""
    names = book.names
    if (wanted := choices.sheet) is not None:
        matches = [name for name in names if name == wanted]
        matches += [name for name in names if name_key(name) == name_key(wanted)]
        matches += names[int(wanted) - 1 : int(wanted)] if wanted.isdecimal() else []
        if not matches:
            raise InputError(f"There is no sheet “{wanted}”. There are: {listed(names, 40)}.")
        return book.sheet(matches[0])
    if named := [name for name in names if lookup("sheets", name) == "Jobs"]:
        return book.sheet(named[0])
    if len(names) == 1:
        return book.sheet(names[0])
    ranks = {}
    free = [name for name in names if name not in taken] or names
    for name in sorted(free, key=lambda name: header_kind(name) != "time"):
        scanner = Scanner(book.sheet(name), Notation())
        tables = [block for block in scanner.blocks() if not describes_machines(scanner, block)]
        size = max(map(scanner.size, tables), default=0)
        ranks[name] = (size > 0, name not in book.hidden, size)
        if (
            size >= 12
            and name not in book.hidden
            and _is_labelled(scanner, max(tables, key=scanner.size))
        ):
            return book.sheet(name)
    if not ranks:
        raise InputError("The file has no sheets.")
    most = max(ranks.values())
    fitting = [
        n for n, rank in ranks.items() if rank[:2] == most[:2] and rank[2] >= min(12, most[2])
    ]
    return book.sheet(fitting[0])


def _is_labelled(scanner: Scanner, block: Block) -> bool:
    cells = [as_text(v) for row in scanner.header(block) for v in scanner.sheet.rows[row].values()]
    return any(header_kind(text) in ("job", "machine") for text in cells)


def describes_machines(scanner: Scanner, block: Block) -> bool:
    """It has failure data, and too few other numbers to be times as well."""
    sheet = scanner.sheet
    titles = [
        as_text(sheet.get(row, c)) for row in scanner.header(block)[-1:] for c in block.columns
    ]
    kinds = [header_kind(title) for title in titles[1:]]
    return bool(FAILURE_KINDS & {*kinds}) and kinds.count(None) <= 1


def detect(layout: Layout, known: Known, choices: Choices, findings: Findings) -> None:
    sheet = layout.sheet
    assert sheet is not None
    scanner = Scanner(sheet, sheet_notation(sheet, choices))
    corner = header_kind(as_text(sheet.get(0, 0)))
    layout.ours = lookup("sheets", sheet.name) == "Jobs" and corner == "job"
    known = replace(known, ours=layout.ours, saved_by_us=known.saved_by_us and layout.ours)
    block = _choose_block(scanner, layout, known, choices)
    layout.area = block.area
    if choices.header_rows is not None:
        layout.header_rows = block.rows[: choices.header_rows]
    else:
        layout.header_rows = [0] if known.saved_by_us else scanner.header(block)
    body = [row for row in block.rows if row > max(layout.header_rows, default=-1)]
    if not body:
        raise InputError(
            [Problem("The table has a header but no jobs.", place=f"{sheet.name}!{block.area}")]
        )
    block = Block([*layout.header_rows, *body], block.columns)
    block = block._replace(
        columns=[c for c in block.columns if any(c in sheet.rows[r] for r in block.rows)]
    )
    layout.area = block.area
    table = make_table(sheet, block, layout.header_rows, body, scanner.notation)
    layout.columns = table.columns
    table, size = stated_size(table, findings)
    layout.kind = choices.layout or _layout_kind(table, size, known)
    if not (layout.ours and layout.kind == "jobs-in-rows"):
        findings.notice(f"Read {sheet.name}!{block.area} with {LAYOUTS[layout.kind]}.")
    _read(table, layout, known, choices, findings)
    _report_unused_choices(layout, choices)
    _notice_hidden(sheet, block, findings)


def _choose_block(scanner: Scanner, layout: Layout, known: Known, choices: Choices) -> Block:
    sheet = scanner.sheet
    if known.saved_by_us and choices.range is None:
        columns = range(max(sheet.rows[0]) + 1)
        area = Area(
            0,
            0,
            max(sheet.rows),
            next(
                c - 1
                for c in range(len(columns) + 1)
                if c not in sheet.rows[0] and all(c not in cells for cells in sheet.rows.values())
            ),
        )
        return _block_in(sheet, area)
    blocks = scanner.blocks()
    layout.other_blocks = [block for block in blocks if describes_machines(scanner, block)]
    if choices.range is not None:
        try:
            left, top, right, bottom = range_boundaries(choices.range.replace(" ", "").upper())
            return _block_in(sheet, Area(top - 1, left - 1, bottom - 1, right - 1))  # type: ignore[operator]
        except (ValueError, TypeError):
            raise InputError(
                f"“{choices.range}” is not a range with cells in it, such as A1:F20."
            ) from None
    blocks = [block for block in blocks if block not in layout.other_blocks]
    if not blocks:
        raise InputError(f"Sheet {sheet.name} has no table of processing times.")
    sizes = [scanner.size(block) for block in blocks]
    for block, size in zip(blocks, sizes, strict=True):
        if size >= max(sizes) / 3 and not layout.ours and _is_titled_times(scanner, block):
            return block
    # Of two tables, the first is usually the data and the second is worked out from it.
    return next(
        b
        for b, size in zip(blocks, sizes, strict=True)
        if size >= max(sizes) / 3 or (layout.ours and size)
    )


def _is_titled_times(scanner: Scanner, block: Block) -> bool:
    top = (scanner.header(block) or block.rows)[0]
    titles = (as_text(scanner.sheet.get(top - up, block.columns[0])) for up in (1, 2))
    return any(header_kind(title) == "time" for title in titles)


def _block_in(sheet: Sheet, area: Area) -> Block:
    cells = [(r, c) for r, row in sheet.rows.items() for c in row if area.holds(r, c)]
    if not cells:
        raise ValueError
    return Block(sorted({row for row, _ in cells}), sorted({column for _, column in cells}))


def _layout_kind(table: Table, size: tuple[int, int] | None, known: Known) -> str:
    if known.saved_by_us:
        return "jobs-in-rows"
    if operations.pair_columns(table) and (
        size is None or (len(table.columns) == 2 * size[1] and len(table.records) == size[0])
    ):
        return "pairs"
    if size is not None:
        # Square ones too: the literature's bare format is Taillard's, a row per machine.
        return "machines-in-rows" if len(table.records) == size[1] else "jobs-in-rows"
    if operations.lists_operations(table):
        return "operations"
    return "machines-in-rows" if has_machines_in_rows(table, known.machines) else "jobs-in-rows"


def _read(table: Table, layout: Layout, known: Known, choices: Choices, findings: Findings) -> None:
    layout.columns, layout.records = table.columns, table.records
    if layout.kind == "operations":
        layout.jobs = operations.from_operations(table, choices, findings)
        return
    if layout.kind == "pairs":
        if not (pairs := operations.pair_columns(table)):
            raise InputError("The columns do not alternate between machines and times.")
        wide = operations.from_pairs(table, pairs)
        rest = replace(wide, columns=[column for column in wide.columns if not column.role])
        roles_by_header(rest, replace(known, machines=()), choices)
        for column in rest.with_role("machine?", "machine"):
            column.role = (
                "job" if not rest.with_role("job") and column is table.columns[0] else "note"
            )
        roles_by_evidence(rest, known, choices, findings)
        layout.jobs = wide
        return
    if layout.kind == "machines-in-rows":
        table = turned(table)
        layout.columns, layout.records = table.columns, table.records
    if (
        len(table.records) > limits.MAX_JOBS + SPARE_LINES
        or len(table.columns) > limits.MAX_MACHINES + SPARE_LINES
    ):
        raise InputError(size_problem(len(table.records), len(table.columns) - 1) or "")
    roles_by_header(table, known, choices)
    roles = row_roles(table, known, choices, findings)
    layout.ignored = [
        record for record, role in zip(table.records, roles, strict=True) if role != JOB
    ]
    jobs = table.only([index for index, role in enumerate(roles) if role == JOB])
    layout.columns = jobs.columns
    footnotes = (
        as_text(c.values[i])
        for i, role in enumerate(roles)
        if role == IGNORED
        for c in table.columns[:1]
    )
    jobs.captions = [
        *(text for text in footnotes if re.search(r"\btimes\b|单位", text.casefold())),
        *jobs.captions,
    ]
    if not jobs.records:
        raise InputError(f"Sheet {table.sheet.name} has no table of processing times.")
    roles_by_evidence(jobs, known, choices, findings)
    operations.refuse_other_shops(jobs, findings)
    _refuse_short_lines(jobs, findings)
    for column, settled in zip(table.columns, jobs.columns, strict=True):
        column.role = settled.role
    layout.machine_rows = {
        role: table.only([i]) for i, role in enumerate(roles) if role not in (JOB, IGNORED)
    }
    layout.jobs = jobs


def _refuse_short_lines(table: Table, findings: Findings) -> None:
    """In separated text a line that ends early was cut off; a blank time has its separator."""
    ends: dict[int, int] = {}
    for column in table.with_role("machine"):
        for row, index in column.addresses:
            ends[row] = max(ends.get(row, 0), index + 1)
    for row, end in ends.items():
        if (width := table.sheet.widths.get(row, end)) < end and len(table.sheet.rows[row]) > 1:
            findings.refuse(
                f"The line ends after {width} of {end} cells. It may be cut short; "
                "write 0 or a dash for a skipped machine.",
                table.sheet.place((row, width)),
            )


def _report_unused_choices(layout: Layout, choices: Choices) -> None:
    for key, role in choices.columns.items():
        if not any(chosen_role(column, Choices(columns={key: role})) for column in layout.columns):
            raise InputError(f"The table has no column “{key}”.")


def _notice_hidden(sheet: Sheet, block: Block, findings: Findings) -> None:
    rows = [f"row {row + 1}" for row in block.rows if row in sheet.hidden_rows]
    columns = [f"column {column_name(c)}" for c in block.columns if c in sheet.hidden_columns]
    if hidden := rows + columns:
        findings.notice(f"Hidden cells were read like the others: {listed(hidden)}.")


def notice_other_cells(sheet: Sheet, read: Collection[Area], findings: Findings) -> None:
    rest = [
        (row, column)
        for row, cells in sorted(sheet.rows.items())
        for column in cells
        if not any(area.holds(row, column) for area in read)
    ]
    if rest:
        rows, columns = zip(*rest, strict=True)
        where = listed([cell_name(address) for address in rest])
        if len(rest) > 8:
            where = (
                f"{len(rest):,} cells in {Area(min(rows), min(columns), max(rows), max(columns))}"
            )
        findings.left_out(f"Outside the table on sheet {sheet.name}, and not read: {where}.")
