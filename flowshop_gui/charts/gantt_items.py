"""The parts of the Gantt chart that paint themselves, in pixels, inside pyqtgraph's scene."""

from typing import Any, Protocol

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter

from flowshop_gui.charts.frame import Frame
from flowshop_gui.charts.row_names import WIDEST_NAME, fits_names, names_width, paint_names
from flowshop_gui.platform import theme
from solver.model.machine_rows import MachineRows


class Owner(Protocol):
    def paint_plan(self, painter: QPainter, frame: Frame) -> None: ...

    def pick_up(self, spot: QPointF) -> bool: ...

    def carry(self, spot: QPointF, *, drop: bool) -> None: ...


class Canvas(pg.GraphicsObject):
    """Paints in pixels, so that text and hatching keep their size under zoom."""

    def __init__(self, gantt: Owner) -> None:
        super().__init__()
        self._gantt = gantt

    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self.prepareGeometryChange()

    def mouseDragEvent(self, event: Any) -> None:
        """Dragging a bar moves it. Other drags are left to the view, which pans."""
        if event.isStart() and not (
            event.button() == Qt.MouseButton.LeftButton
            and self._gantt.pick_up(event.buttonDownPos())
        ):
            event.ignore()
            return
        event.accept()
        self._gantt.carry(event.pos(), drop=event.isFinish())

    def paint(self, painter: QPainter, *_: Any) -> None:
        view = self.boundingRect()
        if view.width() > 0 and view.height() > 0:
            frame = _frame(painter.transform().mapRect(view), view)
            painter.resetTransform()
            self._gantt.paint_plan(painter, frame)


class NameAxis(pg.AxisItem):
    """A line's machines are plain ticks. A shop's stand beside their stages."""

    def __init__(self) -> None:
        super().__init__("left")
        self._rows: MachineRows | None = None
        self._font = QFont()
        self.setStyle(tickLength=0, hideOverlappingLabels=False)
        self.setCacheMode(self.CacheMode.DeviceCoordinateCache)  # the slider leaves it as it is

    def use(self, rows: MachineRows | None, font: QFont) -> bool:
        """Return whether the rows are others than before."""
        if font != self._font or _texts(rows) != _texts(self._rows):
            self.update()
        before, self._rows, self._font = self._rows, rows, font
        if _texts(rows) == _texts(before):
            return False
        if rows and rows.bands:
            self.setWidth(names_width(font, rows))
            return True
        metrics = QFontMetrics(font)
        short = [
            metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, WIDEST_NAME)
            for name in (rows.names if rows else ())
        ]
        self.setTicks([[(row + 0.5, name) for row, name in enumerate(short)]])
        self.setWidth(max(map(metrics.horizontalAdvance, short), default=0) + 14)
        return True

    def paint(self, painter: QPainter, *options: Any) -> None:
        if not (self._rows and self._rows.bands):
            super().paint(painter, *options)
            return
        box = self.linkedView()
        frame = _frame(box.mapRectToItem(self, box.rect()), box.viewRect())
        painter.setFont(self._font)
        machines = fits_names(self._font, frame.row_height)
        paint_names(painter, self._rows, frame, theme.colours(), machines=machines)


def _texts(rows: MachineRows | None) -> object:
    return (rows.names, rows.bands) if rows else None


def _frame(area: QRectF, view: QRectF) -> Frame:
    return Frame(area, view.left(), view.right(), view.top(), view.height())
