"""What all charts share: the theme, an empty state, and an axis of time."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen

from flowshop_gui.charts.ticks import time_ticks
from flowshop_gui.platform import theme
from solver.model.instance import Instance

CLEAR_OF_THE_EDGE = 22  # pixels, so that the last label is not cut off


class TimeAxis(pg.AxisItem):
    """Working time, labelled with the shop's clock if the instance has one."""

    def __init__(self, orientation: str = "bottom") -> None:
        super().__init__(orientation)
        self.instance: Instance | None = None
        self._labels: dict[float, str] = {}

    def use(self, instance: Instance | None) -> None:
        if instance is not self.instance:
            self.instance, self.picture = instance, None
            self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        ticks = time_ticks(self.instance, low, high, size) if self.instance and size > 0 else []
        last = high - (high - low) * CLEAR_OF_THE_EDGE / max(size, 1)
        self._labels = {time: label for time, label in ticks if time <= last}
        return [(1.0, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels.get(value, "") for value in values]


class Chart(pg.PlotWidget):
    """Subclasses draw everything in `redraw`, which runs only while the chart can be seen."""

    def __init__(self, name: str, empty_text: str, **options: Any) -> None:
        super().__init__(enableMenu=False, **options)
        self.empty_text, self.is_empty, self._stale = empty_text, True, True
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hideButtons()
        self.setMouseEnabled(False, False)
        self.plotItem.layout.setContentsMargins(4, 6, 12, 2)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(maxTickLevel=0)
        self._recolour()

    def redraw(self) -> bool:
        """Return whether there is anything to see."""
        raise NotImplementedError

    def refresh(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            was_empty, self.is_empty = self.is_empty, not self.redraw()
            self.plotItem.setVisible(not self.is_empty)
            if was_empty or self.is_empty:  # otherwise the items repaint what has changed
                self.viewport().update()

    def line_pen(self, colour: str) -> QPen:
        """Its width counts the screen's own pixels, of which a sharp screen has more."""
        return pg.mkPen(colour, width=2 * self.devicePixelRatioF())

    def label_axes(self, bottom: str, left: str) -> None:
        for side, text in (("bottom", bottom), ("left", left)):
            if self.getAxis(side).labelText != text:
                self.setLabel(side, text)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        if self._stale:
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "is_empty" in vars(self):
            self._recolour()
            self.refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.is_empty:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours().faint))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self.empty_text)

    def _recolour(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.paper)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(colours.grid)
            self.getAxis(side).setTextPen(colours.ink if side == "left" else colours.faint)
