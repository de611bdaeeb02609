"""A printed work list for each machine."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from flowshop_gui.platform.theme import LIGHT
from flowshop_gui.printing.pages import BODY, LEFT, RIGHT, Page, use_font, write_line
from solver.model.language import tr
from solver.model.wording import duration_text, moment_text, step_title
from solver.network.plan import Operation, Plan
from solver.planning.result import Result
from solver.text.figures import clock_remark
from solver.text.operations import (
    destinations,
    issue_lines,
    job_details,
    paged_work_lists,
    places_on_machines,
    shows_steps,
    state_text,
)
from solver.workbook.cells import as_text

ROW_HEIGHT = 23
MOST_DETAILS = 3
Column = tuple[list[str], bool]  # its title and cells, and whether they are figures


def work_list_pages(result: Result) -> Iterator[Page]:
    lists, unit = _Lists(result.plan), result.plan.instance.time_unit
    remark = " ".join([tr("Hand nothing on before its planned finish."), clock_remark(result)])
    if lists.has_steps and unit:
        remark = " ".join([remark.strip(), tr("Durations are in {time_unit}.", time_unit=unit)])
    issue = " · ".join(issue_lines(result.plan.instance))
    for title, operations in paged_work_lists(result.plan, int(BODY.height() // ROW_HEIGHT) - 1):
        yield Page(title, remark, partial(_paint_list, lists=lists, operations=operations), issue)


class _Lists:
    """What all pages of one plan share."""

    def __init__(self, plan: Plan) -> None:
        self.plan, instance = plan, plan.instance
        self.has_steps = shows_steps(instance)
        # A shop's list has more columns, so it is set closer and leaves the unit to the footer.
        self.font_size, self.gap = (12, 8) if self.has_steps else (13, 16)
        shortest = min(op.processing for op in plan.operations)
        self.decimals = max(1, 1 - math.floor(math.log10(shortest)))
        self.details = list(job_details(instance.jobs, instance.note_titles).items())
        if self.has_steps:
            self.places, self.following = places_on_machines(plan), destinations(plan)

    def columns(self, operations: Sequence[Operation]) -> list[Column]:
        plan, instance = self.plan, self.plan.instance

        def column(title: str, cell: Callable[[Operation], str], *, text: bool = False) -> Column:
            return [title, *map(cell, operations)], not text

        def duration(title: str, field: str) -> Column:
            return column(title, lambda op: self._duration_text(getattr(op, field)))

        job = column(tr("Job"), lambda op: instance.jobs[op.job].name, text=True)
        details = [
            ([title, *(as_text(values[op.job]) for op in operations)], False)
            for title, values in self.details[: MOST_DETAILS - self.has_steps]
        ]
        timing = [
            column(tr("Start"), lambda op: moment_text(instance, op.start, finish=False, digits=6)),
            duration(tr("Processing"), "processing"),
            duration(tr("Buffer"), "buffer"),
            column(tr("Finish"), lambda op: moment_text(instance, op.finish, digits=6)),
        ]
        if any(op.changeover for op in operations):
            title = tr("Changeover") if self.has_steps else tr("Changeover before")
            timing.insert(0, duration(title, "changeover"))
        if any(state_text(plan, op) for op in operations):
            timing.insert(0, column(tr("State"), partial(state_text, plan)))
        if not self.has_steps:
            position = column(tr("Position"), lambda op: str(plan.positions[op.job]))
            return [position, job, *details, *timing]
        return [
            column(tr("No."), lambda op: str(self.places[op.job, op.step])),
            job,
            *details,
            column(tr("Step"), lambda op: step_title(plan.label(op)), text=True),
            *timing,
            column("", lambda _: ""),  # or the next text would run into the figures
            column(tr("Goes to"), lambda op: self.following[op.job, op.step], text=True),
        ]

    def _duration_text(self, value: float) -> str:
        if not self.has_steps:
            return duration_text(self.plan.instance, value, 5)
        return f"{value:,.{self.decimals}f}" if round(value, self.decimals) else ""


def _widths(painter: QPainter, columns: Sequence[Column], lists: _Lists) -> list[float]:
    """If the page is too narrow, the widest texts are cut short. Figures never are."""
    use_font(painter, lists.font_size, bold=True)
    advance = painter.fontMetrics().horizontalAdvance
    widths = [float(max(map(advance, cells)) + lists.gap + 2) for cells, _ in columns]
    texts = sorted((i for i, column in enumerate(columns) if not column[1]), key=widths.__getitem__)
    room = BODY.width() - sum(width for i, width in enumerate(widths) if i not in texts)
    for done, index in enumerate(texts):
        widths[index] = min(widths[index], room / (len(texts) - done))
        room -= widths[index]
    return [width + room / len(widths) for width in widths]


def _paint_list(painter: QPainter, lists: _Lists, operations: Sequence[Operation]) -> None:
    columns, left, gap = lists.columns(operations), BODY.left(), lists.gap
    painter.setPen(QColor(LIGHT.ink))
    for (cells, figures), width in zip(columns, _widths(painter, columns, lists), strict=True):
        for row, text in enumerate(cells):
            use_font(painter, lists.font_size, bold=row == 0)
            box = QRectF(left + gap / 2, BODY.top() + row * ROW_HEIGHT, width - gap, ROW_HEIGHT)
            write_line(painter, box, text, RIGHT if figures and left > BODY.left() else LEFT)
        left += width
    for row in range(1, len(operations) + 2):
        bottom = BODY.top() + row * ROW_HEIGHT
        painter.setPen(QColor(LIGHT.ink if row == 1 else LIGHT.grid))
        painter.drawLine(QLineF(BODY.left(), bottom, BODY.right(), bottom))
