"""Several plans above each other, on one time axis."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from flowshop_gui.charts.bars import Bars
from flowshop_gui.charts.painting import (
    Frame,
    fits_names,
    names_width,
    paint_axis,
    paint_bars,
    paint_names,
)
from flowshop_gui.platform import theme
from solver.planning.result import Result

LOWEST, THINNEST_ROW = 120, 3  # pixels
MANY_MACHINES = 30


class StackedGantts(QWidget):
    """This chart shows several plans above each other, on one time axis."""

    def __init__(self) -> None:
        super().__init__()
        self.plans: dict[str, Bars] = {}
        self._is_tall = False
        self.setMinimumHeight(LOWEST)

    def show_plans(self, results: Mapping[str, Result]) -> None:
        """Show the plans under their titles."""
        self.plans = {title: Bars(result) for title, result in results.items()}
        first = next(iter(self.plans.values()), None)
        # Such a shop's plans are scrolled through, so each has the axis above and below it.
        self._is_tall = bool(
            first and not first.instance.is_line and len(first.rows) > MANY_MACHINES
        )
        height = LOWEST
        if first and self._is_tall:
            line = self.fontMetrics().height()
            rows = max(THINNEST_ROW * len(first.rows), line * len(first.rows.bands))
            height = len(self.plans) * (rows + 4 * line)
        self.setMinimumHeight(height)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.paper))
            if self.plans:
                painter.setFont(theme.scaled_font(self, 0.88))
                self._paint_plans(painter, colours)

    def _paint_plans(self, painter: QPainter, colours: theme.Colours) -> None:
        first, line = next(iter(self.plans.values())), painter.fontMetrics().height()
        machines, font = len(first.rows), painter.font()
        axis = line + 6 if self._is_tall else 0
        each = (self.height() - (4 if axis else line + 8)) / len(self.plans)
        height = each - line - 2 - 2 * axis
        has_names = fits_names(font, height / machines)
        left = 6 + (names_width(font, first.rows, machines=has_names) or 20)
        end = 1.02 * max(bars.result.plan.planned_makespan for bars in self.plans.values())
        whole = Frame(
            QRectF(left, 2, self.width() - left - 10, each * len(self.plans)), 0, end, 0, machines
        )
        if not axis:
            paint_axis(painter, first, whole, colours)
        for index, (title, bars) in enumerate(self.plans.items()):
            top = 2 + index * each
            area = QRectF(left, top + line + axis, whole.area.width(), height)
            frame = replace(whole, area=area)
            if axis:
                above = QRectF(left, top + line, area.width(), 0)
                paint_axis(painter, bars, replace(whole, area=above), colours)
                paint_axis(painter, bars, frame, colours)
            painter.setPen(QColor(colours.ink))
            painter.drawText(
                QRectF(left + 3, top, frame.area.width(), line), Qt.AlignmentFlag.AlignLeft, title
            )
            paint_names(painter, bars.rows, frame, colours, machines=has_names)
            paint_bars(painter, bars, frame, colours)
