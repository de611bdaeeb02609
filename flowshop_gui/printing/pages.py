"""Lay a plan out on landscape pages, in units of which an A4 page is 1,100 wide."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from flowshop_gui.charts.bar_painter import Frame
from flowshop_gui.charts.bars import Bars
from flowshop_gui.charts.sheet_gantt import names_width, paint_axis, paint_bars, paint_names
from flowshop_gui.theme import LIGHT
from solver.model.language import tr
from solver.model.plan import Operation, Plan
from solver.model.result import Result
from solver.model.wording import duration_text, moment_text
from solver.model.work_lists import paged_work_lists

WIDTH, HEIGHT = 1_100, 778
BODY = QRectF(36, 74, WIDTH - 72, HEIGHT - 124)
TYPICAL_BAR = 42  # wide enough for an order's number
ROW_HEIGHTS, AXIS_HEIGHT = (22, 54), 34
LIST_ROW = 23
LIST_COLUMNS = (0.07, 0.37, 0.18, 0.1, 0.1, 0.18)
_MIDDLE = Qt.AlignmentFlag.AlignVCenter
_LEFT, _RIGHT = _MIDDLE | Qt.AlignmentFlag.AlignLeft, _MIDDLE | Qt.AlignmentFlag.AlignRight


@dataclass(frozen=True)
class Page:
    title: str
    remark: str
    paint_body: Callable[[QPainter], None]

    def paint(self, painter: QPainter, name: str, number: int, count: int) -> None:
        painter.setPen(QColor(LIGHT.ink))
        _use_font(painter, 20, bold=True)
        _write(painter, QRectF(BODY.left(), 28, BODY.width() * 0.6, 34), self.title)
        _use_font(painter, 12)
        _write(painter, QRectF(BODY.right() - 400, 28, 400, 34), name, _RIGHT)
        footer = QRectF(BODY.left(), BODY.bottom() + 4, BODY.width(), 20)
        _write(painter, footer, self.remark)
        _write(painter, footer, f"{number} / {count}", _RIGHT)
        self.paint_body(painter)


def gantt_pages(result: Result, *, whole: bool = False) -> Iterator[Page]:
    """Time is cut into strips in which most bars can be read, unless `whole` asks for one."""
    bars, end = Bars(result), result.plan.planned_makespan
    machines, (lowest, highest) = len(bars.instance.machines), ROW_HEIGHTS
    needed = TYPICAL_BAR * end / np.median(bars.processing) / (0.88 * BODY.width())
    strips = 1 if whole else max(1, min(math.ceil(needed), len(result.plan.order)))
    groups = math.ceil(machines / ((BODY.height() - AXIS_HEIGHT) // lowest))
    rows = math.ceil(machines / groups)
    per_page = max(1, min(strips, int(BODY.height() // (rows * lowest + AXIS_HEIGHT))))
    pitch = min(BODY.height() / per_page, rows * highest + AXIS_HEIGHT)
    length = end * 1.005 / strips

    def paint(painter: QPainter, first_strip: int, first_row: int) -> None:
        left, shown = BODY.left() + names_width(painter, bars), min(rows, machines - first_row)
        for place, strip in enumerate(range(first_strip, min(strips, first_strip + per_page))):
            height = (pitch - AXIS_HEIGHT) * shown / rows
            area = QRectF(left, BODY.top() + place * pitch, BODY.right() - left, height)
            frame = Frame(area, strip * length, (strip + 1) * length, first_row, shown)
            for part in (paint_axis, paint_names, paint_bars):
                part(painter, bars, frame, LIGHT)

    for first in range(0, strips, per_page):
        for first_row in range(0, machines, rows):
            yield Page(
                tr("Gantt chart"), bars.key, partial(paint, first_strip=first, first_row=first_row)
            )


def work_list_pages(result: Result) -> Iterator[Page]:
    remark = tr("Hand nothing on before its planned finish.")
    for title, operations in paged_work_lists(result.plan, int(BODY.height() // LIST_ROW) - 1):
        yield Page(title, remark, partial(_paint_list, plan=result.plan, operations=operations))


def _list_row(plan: Plan, op: Operation) -> list[str]:
    instance, job = plan.instance, plan.instance.jobs[op.job].name
    if op.changeover:
        time = duration_text(instance, op.changeover)
        job = tr("{job}, after a changeover of {time}", job=job, time=time)
    return [
        str(plan.positions[op.job]),
        job,
        moment_text(instance, op.start, finish=False, digits=6),
        duration_text(instance, op.processing, 5),
        duration_text(instance, op.buffer, 5),
        moment_text(instance, op.finish, digits=6),
    ]


def _paint_list(painter: QPainter, plan: Plan, operations: Sequence[Operation]) -> None:
    header = [tr("Position"), tr("Job"), tr("Start"), tr("Processing"), tr("Buffer"), tr("Finish")]
    rows = [header, *(_list_row(plan, op) for op in operations)]
    for index, row in enumerate(rows):
        left, top = BODY.left(), BODY.top() + index * LIST_ROW
        _use_font(painter, 13, bold=index == 0)
        painter.setPen(QColor(LIGHT.ink))
        for column, (text, share) in enumerate(zip(row, LIST_COLUMNS, strict=True)):
            _write(
                painter,
                QRectF(left, top, share * BODY.width(), LIST_ROW),
                text,
                _LEFT if column < 2 else _RIGHT,
            )
            left += share * BODY.width()
        painter.setPen(QColor(LIGHT.grid if index else LIGHT.ink))
        painter.drawLine(QLineF(BODY.left(), top + LIST_ROW, BODY.right(), top + LIST_ROW))


def _use_font(painter: QPainter, size: int, *, bold: bool = False) -> None:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    painter.setFont(font)


def _write(painter: QPainter, box: QRectF, text: str, flags: Qt.AlignmentFlag = _LEFT) -> None:
    fitted = painter.fontMetrics().elidedText(
        " ".join(text.split()), Qt.TextElideMode.ElideRight, int(box.width())
    )
    painter.drawText(box, flags, fitted)
