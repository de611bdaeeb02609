"""The Gantt chart cut into pages, each with the machines' names and the axis."""

import math
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from flowshop_gui.charts.bars import Bars
from flowshop_gui.charts.frame import Frame
from flowshop_gui.charts.row_names import names_width, paint_names
from flowshop_gui.charts.sheet_gantt import paint_axis, paint_bars
from flowshop_gui.platform.theme import LIGHT
from flowshop_gui.printing.pages import BODY, Page
from solver.model.language import tr
from solver.planning.result import Result
from solver.text.gantt import typical_time
from solver.text.operations import issue_lines

TYPICAL_BAR = 42  # wide enough for an order's number
ROW_HEIGHTS, AXIS_HEIGHT = (22, 54), 34


def gantt_pages(result: Result, *, whole: bool = False) -> Iterator[Page]:
    """Time is cut into strips in which most bars can be read, unless `whole` asks for one."""
    bars, end = Bars(result), result.plan.planned_makespan
    lowest, highest = ROW_HEIGHTS
    needed = TYPICAL_BAR * end / typical_time(result.plan) / (0.88 * BODY.width())
    strips = 1 if whole else max(1, min(math.ceil(needed), len(result.plan.order)))
    groups = bars.rows.pages(int((BODY.height() - AXIS_HEIGHT) // lowest))
    rows = max(map(len, groups))
    per_page = max(1, min(strips, int(BODY.height() // (rows * lowest + AXIS_HEIGHT))))
    pitch = min(BODY.height() / per_page, rows * highest + AXIS_HEIGHT)
    length = end * 1.005 / strips

    def paint(painter: QPainter, first_strip: int, group: range) -> None:
        left, shown = BODY.left() + names_width(painter.font(), bars.rows), len(group)
        for place, strip in enumerate(range(first_strip, min(strips, first_strip + per_page))):
            height = (pitch - AXIS_HEIGHT) * shown / rows
            area = QRectF(left, BODY.top() + place * pitch, BODY.right() - left, height)
            frame = Frame(area, strip * length, (strip + 1) * length, group.start, shown)
            paint_axis(painter, bars, frame, LIGHT)
            paint_names(painter, bars.rows, frame, LIGHT)
            paint_bars(painter, bars, frame, LIGHT)

    issue = " · ".join(issue_lines(bars.instance))
    for first in range(0, strips, per_page):
        for group in groups:
            body = partial(paint, first_strip=first, group=group)
            yield Page(tr("Gantt chart"), bars.key, body, issue)
