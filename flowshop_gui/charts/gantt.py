"""What the pointer and the keys do in the Gantt chart."""

from typing import Any

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from flowshop_gui.charts.bar_painter import BarPainter
from flowshop_gui.charts.bar_tooltip import bar_tooltip, closed_tooltip
from flowshop_gui.charts.carrying import CarriedJob, CarriedStep
from flowshop_gui.charts.frame import Frame
from flowshop_gui.charts.gantt_items import Canvas
from flowshop_gui.charts.gantt_view import GanttView
from flowshop_gui.platform import theme
from solver.model.language import tr
from solver.model.problems import InputError
from solver.planning.result import Result

ZOOM = 1.4
REACH = 3  # pixels around a line
EDGE_ANGLE = 10  # as of the wheel, for each move of a drag beyond the rows


class Gantt(GanttView):
    job_clicked = Signal(object)  # its index, or None
    job_dragged = Signal(int, int)  # its index and its new position
    operation_dragged = Signal(int, object)  # its step and its new place
    drag_refused = Signal(str)
    nudged = Signal(int)  # the selection is to move earlier (-1) or later (1)
    menu_wanted = Signal(QPoint)
    step_chosen = Signal()  # by the keys, perhaps out of sight
    rows_wheeled = Signal(int)  # by this angle, upwards
    rows_paged = Signal(int)  # 1 or -1

    def __init__(self) -> None:
        super().__init__()
        self._carried: CarriedJob | CarriedStep | None = None
        self._clicked: tuple[int, float] | None = None  # a machine and a time
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.addItem(Canvas(self), ignoreBounds=True)
        self.scene().sigMouseClicked.connect(self._on_click)

    def show_result(self, result: Result | None) -> None:
        if not (
            self.bars and result and self.bars.result.plan.sequencing is result.plan.sequencing
        ):
            self._carried = self._clicked = None
        super().show_result(result)

    def select(self, job: int | None) -> None:
        self._clicked = self._clicked if job == self.selected else None
        super().select(job)

    def paint_plan(self, device: QPainter, frame: Frame) -> None:
        super().paint_plan(device, frame)
        if self._carried:
            self._carried.paint(BarPainter(device, frame, theme.colours()))

    @property
    def spot(self) -> tuple[int, float]:
        """The machine and the time of the last click, or else of the selected operation."""
        if self._clicked is None and self.bars and self.selected_step is not None:
            index = self.bars.of_step(self.selected_step)
            return int(self.bars.machine[index]), float(self.bars.start[index])
        return self._clicked or (0, 0.0)

    def pick_up(self, spot: QPointF) -> bool:
        """When zoomed in, dragging pans unless it starts on the selected job."""
        bars, index = self.bars, self._operation_at(spot)
        if bars is None or index is None or (self._zoomed and bars.job[index] != self.selected):
            return False
        self._choose(index)
        kind = CarriedJob if bars.instance.work.is_one_order else CarriedStep
        try:
            self._carried = kind(bars, index)
        except InputError as error:
            self.drag_refused.emit(str(error))
        return True

    def carry(self, spot: QPointF, *, drop: bool) -> None:
        if (carried := self._carried) is None:
            return
        carried.follow(spot)
        top, bottom = self.viewRange()[1]
        self._carried = None if drop else carried
        self.refresh()
        if isinstance(carried, CarriedJob):
            if drop:
                self.job_dragged.emit(carried.job, carried.position)
        elif not drop:
            self.rows_wheeled.emit(EDGE_ANGLE * ((spot.y() < top) - (spot.y() > bottom)))
        elif carried.place and top <= spot.y() <= bottom:
            self.operation_dragged.emit(carried.step, carried.place)
        else:
            self.drag_refused.emit(tr("It can go only to the rows that light up while you drag."))

    def tooltip_at(self, point: QPoint) -> str:
        spot, bars = self._spot_at(point), self.bars
        if bars is None or (machine := bars.rows.machine_at(spot.y())) is None:
            return ""
        reach = REACH * self.getViewBox().viewPixelSize()[0]
        text, index = (
            closed_tooltip(bars.instance, machine, spot.x(), reach),
            self._operation_at(spot),
        )
        return text or ("" if index is None else bar_tooltip(bars.result, index))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.tooltip_at(event.pos()), self)
            return True
        return bool(super().viewportEvent(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Qt asks for the menu only if the right button is ignored, and pyqtgraph takes it."""
        if event.button() == Qt.MouseButton.RightButton:
            event.ignore()
        else:
            super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            event.ignore()
        else:
            super().mouseReleaseEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self._click_at(self._spot_at(event.pos()))
        if self.bars:
            self.menu_wanted.emit(event.globalPos())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Over the names, or with Shift, it scrolls the machines. Elsewhere it zooms."""
        over_names = event.position().x() < self.getViewBox().sceneBoundingRect().left()
        if over_names or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.rows_wheeled.emit(event.angleDelta().y() or event.angleDelta().x())
        else:
            super().wheelEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hasFocus():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours().accent))
                painter.drawRect(QRectF(self.viewport().rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        low, high = self.viewRange()[0]
        match event.key():
            case Qt.Key.Key_Left | Qt.Key.Key_Right:
                by = 1 if event.key() == Qt.Key.Key_Right else -1
                if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                    self.nudged.emit(by)
                elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                    self._choose_next_step(by)
                else:
                    self.getViewBox().translateBy(x=(high - low) * by / 10)
            case Qt.Key.Key_Plus | Qt.Key.Key_Equal | Qt.Key.Key_Minus:
                self.zoom(1 / ZOOM if event.key() == Qt.Key.Key_Minus else ZOOM)
            case Qt.Key.Key_Home:
                self.fit()
            case Qt.Key.Key_PageUp | Qt.Key.Key_PageDown:
                self.rows_paged.emit(1 if event.key() == Qt.Key.Key_PageDown else -1)
            case Qt.Key.Key_Escape if self._carried:
                self._carried = None
                self.refresh()
            case Qt.Key.Key_Escape:
                self.job_clicked.emit(None)
            case Qt.Key.Key_Up | Qt.Key.Key_Down if self.bars:
                step = 1 if event.key() == Qt.Key.Key_Down else -1
                job = self.bars.job_of_next_order(self.selected_order, step, self.among)
                self.job_clicked.emit(job)
            case _:
                event.ignore()

    def _choose(self, index: int | None) -> None:
        if self.bars is None or index is None:
            self.job_clicked.emit(None)
            return
        self._clicked = None
        self._select(int(self.bars.job[index]), int(self.bars.step[index]))
        self.job_clicked.emit(self.selected)

    def _choose_next_step(self, by: int) -> None:
        """Along the selected order's routes, lot after lot."""
        if (bars := self.bars) and self.selected_step is not None:
            steps = sorted(bars.step[bars.order == self.selected_order].tolist())
            self._choose(bars.of_step(steps[(steps.index(self.selected_step) + by) % len(steps)]))
            self.step_chosen.emit()

    def _spot_at(self, point: QPoint) -> QPointF:
        return QPointF(self.getViewBox().mapSceneToView(self.mapToScene(point)))

    def _operation_at(self, spot: QPointF) -> int | None:
        return self.bars.at(spot.x(), int(spot.y() // 1)) if self.bars else None

    def _click_at(self, spot: QPointF) -> None:
        self._choose(self._operation_at(spot))
        machine = self.bars.rows.machine_at(spot.y()) if self.bars else None
        self._clicked = None if machine is None else (machine, spot.x())

    def _on_click(self, click: Any) -> None:
        self._click_at(self._spot_at(self.mapFromScene(click.scenePos())))
