"""The Gantt sheet, drawn with cells.

Native charts stop at 255 series and print on one page. Cells have no such limit, look the same in
Excel and LibreOffice, and break into pages along time.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product
from operator import attrgetter
from typing import NamedTuple

from openpyxl import Workbook

from solver.model.language import tr
from solver.model.names import text_width
from solver.model.wording import duration_text, moment_text
from solver.network.machine_rows import MachineRows
from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.figures import AT_RISK
from solver.text.gantt import (
    colouring,
    end_after,
    has_closed_time,
    label_forms,
    open_parts,
    stops_of,
    typical_time,
)
from solver.workbook.sheets import (
    MAX_PAGE_BREAKS,
    REMARK,
    TITLE,
    SheetWriter,
    Style,
    Styled,
    landscape_height,
)

COLUMNS, COLUMN_WIDTH = 210, 0.7
TICK_EVERY = 30
CELLS_PER_OPERATION = 9
MAX_STRIPS = 400
TITLE_HEIGHTS, AXIS_HEIGHT = (24, 18), 26  # points, before the page is scaled to fit
FULLEST_PAGE = 0.97  # programs and printers round differently
ROW_HEIGHTS = (20, 44)
ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)

MACHINE = Style(bold=True, size=10, shrink=True)
STAGE = MACHINE._replace(fill="E8ECF1")
STAGE_END = Style(size=2, fill="D0D6DE")
TICK = Style(size=9, colour="404040", border="left", align="left", shrink=True)

Bar = tuple[int, int, Styled]  # first cell, end, content


def write_gantt(workbook: Workbook, result: Result) -> None:
    """Add the Gantt sheet, cut along time into strips that fit a page."""
    plan, rows = result.plan, MachineRows(result.plan.instance, result.plan.operations)
    names = [[band.stage for band in rows.bands], rows.names] if rows.bands else [rows.names]
    widths = [min(26, max(map(text_width, column)) + 3) for column in names]
    columns = widths + [COLUMN_WIDTH] * COLUMNS
    height = int(FULLEST_PAGE * landscape_height(columns)) - sum(TITLE_HEIGHTS)
    pages = _pages(rows, height)
    step = _time_per_cell(plan, min(MAX_STRIPS, MAX_PAGE_BREAKS // len(pages)))
    writer = SheetWriter(
        workbook,
        tr("Gantt"),
        columns,
        freeze="C3" if rows.bands else "B3",
        repeat="1:2",
        grid=False,
    )
    writer.row([tr("Gantt chart")], TITLE, height=TITLE_HEIGHTS[0])
    writer.row([_legend(result, step)], REMARK, height=TITLE_HEIGHTS[1])
    writer.merge(1, COLUMNS + len(names))
    bars = _bars(result, rows, step)
    strips = max(strip for strip, _ in bars) + 1
    row_height = _row_height(max(map(len, pages)), strips, height)
    stage_ends = {band.rows[-1] for band in rows.bands}
    used = 0
    for strip, page in product(range(strips), pages):
        needed = AXIS_HEIGHT + row_height * len(page)
        if used and (len(pages) > 1 or used + needed > height):
            writer.page_break()
            used = 0
        used += needed
        writer.row(height=10)
        blank = [Styled(None, MACHINE)] * len(names)
        _write_row(writer, blank, _ticks(plan, strip, step), AXIS_HEIGHT - 10)
        for row in page:
            ours = bars.get((strip, row), [])
            _write_row(writer, _name_cells(rows, row, page), ours, row_height - 4)
            if row in stage_ends:
                writer.row([Styled(None, STAGE_END)], height=4)
                writer.merge(1, COLUMNS + len(names))
            else:
                writer.row([Styled(None, STAGE)] * 2 if rows.bands else (), height=4)


def _pages(rows: MachineRows, height: int) -> list[range]:
    return rows.pages((height - AXIS_HEIGHT) // ROW_HEIGHTS[0])


def _name_cells(rows: MachineRows, row: int, page: range) -> list[Styled]:
    """Return a row's labels. A stage is named beside its first machine on the page."""
    band = next((band for band in rows.bands if row in band.rows), None)
    if band is None:
        return [Styled(rows.names[row], MACHINE)]
    stage = band.stage if row in (band.rows[0], page[0]) else None
    return [Styled(stage, STAGE), Styled(rows.names[row] or None, STAGE._replace(bold=False))]


def _row_height(machines: int, strips: int, height: int) -> int:
    """Return the height that fills a page with as many readable strips as it holds."""
    lowest, highest = ROW_HEIGHTS
    per_page = max(1, min(strips, height // (machines * lowest + AXIS_HEIGHT)))
    return max(lowest, min(highest, (height // per_page - AXIS_HEIGHT) // machines))


def _time_per_cell(plan: Plan, most_strips: int) -> float:
    typical = typical_time(plan) / CELLS_PER_OPERATION
    whole = plan.planned_makespan / COLUMNS
    wanted = whole / min(most_strips, max(1, round(whole / typical + 0.2)))
    scale = 10.0 ** math.floor(math.log10(wanted))
    return next(scale * factor for factor in ROUND_STEPS if scale * factor >= wanted * (1 - 1e-9))


def _legend(result: Result, step: float) -> str:
    instance = result.plan.instance
    parts = [
        tr("Solid: processing, with the job's name or #position."),
        tr("Pale: buffer."),
    ]
    parts += [tr("Dark grey: changeover.")] if instance.changeovers else []
    if has_closed_time(instance, result.plan.planned_makespan):
        parts.append(tr("Light grey: closed."))
    parts += [tr("Red label: may miss its due date.")] if instance.work.has_due_dates else []
    parts += [tr("Only working time is drawn.")] if instance.shifts else []
    return " ".join(
        [*parts, tr("Drawn to the nearest {time}.", time=duration_text(instance, step))]
    )


def _bars(result: Result, rows: MachineRows, step: float) -> dict[tuple[int, int], list[Bar]]:
    """Return the bars of each strip and row. One that crosses a strip's end goes on."""
    labels = [_labels(result.plan, job) for job in range(len(result.plan.order))]
    bars: dict[tuple[int, int], list[Bar]] = defaultdict(list)
    for row, pieces in enumerate(_row_pieces(result, rows)):
        drawn_to = 0
        for piece in pieces:
            first, is_work = max(drawn_to, round(piece.start / step)), piece.job is not None
            last = max(round(piece.end / step), first + (is_work and first <= piece.end / step))
            while first < last:
                strip, column = divmod(first, COLUMNS)
                width = min(last - first, COLUMNS - column)
                label = None
                if piece.job is not None:
                    label = next((text for text, size in labels[piece.job] if size <= width), None)
                elif piece.text and text_width(piece.text) <= width:
                    label = piece.text
                bars[strip, row].append((column, column + width, Styled(label, piece.style)))
                first = drawn_to = first + width
    return bars


def _labels(plan: Plan, job: int) -> list[tuple[str | int, int]]:
    """Return a job's possible labels, each with the cells that it needs."""
    forms = (*label_forms(plan.instance.jobs[job]), f"#{plan.positions[job]}")
    return [(int(t) if re.fullmatch(r"[1-9][0-9]{0,8}", t) else t, text_width(t)) for t in forms]


def _ticks(plan: Plan, strip: int, step: float) -> list[Bar]:
    times = {cell: (strip * COLUMNS + cell) * step for cell in range(0, COLUMNS, TICK_EVERY)}
    return [
        (
            cell,
            cell + TICK_EVERY,
            Styled(moment_text(plan.instance, time, finish=False, digits=8), TICK),
        )
        for cell, time in times.items()
        if time <= plan.planned_makespan
    ]


def _write_row(writer: SheetWriter, names: list[Styled], bars: list[Bar], height: float) -> None:
    cells: list[object] = [None] * (bars[-1][0] + 1 if bars else 0)
    for first, _, content in bars:
        cells[first] = content
    writer.row([*names, *cells], height=height)
    for first, end, _ in bars:
        writer.merge(len(names) + first + 1, len(names) + end)


CHANGEOVER = Style(fill="595959")
CLOSED = Style(size=9, colour="404040", fill="E3E3E3", align="center", shrink=True)


class Piece(NamedTuple):
    """A piece is a stretch of a machine's row: work, buffer, changeover or closed time."""

    start: float
    end: float
    style: Style
    job: int | None = None  # for processing
    text: str | None = None  # a stop's reason


def _row_pieces(result: Result, rows: MachineRows) -> list[list[Piece]]:
    """Return each row's pieces in order of time. Work pauses over closed time."""
    plan, instance = result.plan, result.plan.instance
    pieces = [list(_closed(plan, machine)) for machine in rows.machines]
    free, chances = instance.work.available.tolist(), result.figures.deliveries.on_time
    styles = list(map(_styles, colouring(result).of_order, chances < AT_RISK))
    placed = rows.rows_of(plan.operations, [op.machine for op in plan.operations]).tolist()
    for op, row in zip(plan.operations, placed, strict=True):
        (work, buffer), hours = styles[instance.order_of[op.job]], instance.work.hours[op.machine]
        since, worked = free[op.machine], end_after(hours, op.start, op.processing)
        for start, end, style, job in (
            (since, end_after(hours, since, op.changeover), CHANGEOVER, None),
            (op.start, worked, work, op.job),
            (worked, op.finish, buffer, None),
        ):
            pieces[row] += [Piece(*part, style, job) for part in open_parts(hours, start, end)]
        free[op.machine] = op.finish
    return [sorted(row, key=attrgetter("start")) for row in pieces]


def _styles(colour: str, at_risk: bool) -> tuple[Style, Style]:
    """Return the styles of processing and of buffer."""
    work = Style(size=9, fill=colour, align="center", shrink=True)
    work = work._replace(bold=True, colour="9C0006") if at_risk else work
    return work, Style(fill=colour, hatched=True)


def _closed(plan: Plan, machine: int) -> Iterator[Piece]:
    """Yield closed time, cut at the stops so that each reason stands on its own part."""
    stops = stops_of(plan.instance, machine)
    for low, high in plan.instance.work.hours[machine].closed_between(0, plan.planned_makespan):
        cuts = {edge for start, end, _ in stops for edge in (start, end) if low < edge < high}
        for a, b in pairwise([low, *sorted(cuts), high]):
            reason = next((text for start, end, text in stops if start < (a + b) / 2 < end), None)
            yield Piece(a, b, CLOSED, text=reason)
