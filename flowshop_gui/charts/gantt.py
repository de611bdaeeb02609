"""The window's Gantt chart, in which bars are selected, dragged and explained by tooltips."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QFont,
    QFontMetrics,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from flowshop_gui.charts.bars import Bars, Mask
from flowshop_gui.charts.base import Chart, TimeAxis
from flowshop_gui.charts.painting import (
    WIDEST_NAME,
    BarPainter,
    Frame,
    fits_names,
    names_width,
    paint_names,
)
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import elided, tooltip
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.wording import duration_text, moment_text
from solver.network.machine_rows import MachineRows
from solver.network.plan import transfer_after
from solver.planning.moves import Place, Places
from solver.planning.result import Result
from solver.simulation.replay import Replay
from solver.text.figures import chance_text
from solver.text.gantt import colourings_for, stops_at
from solver.text.operations import lot_text, machine_title, shows_steps, step_text

OFFER_OPACITY = 0.22
ZOOM = 1.4
REACH = 3  # pixels around a line
EDGE_ANGLE = 10  # as of the wheel, for each move of a drag beyond the rows
HEADROOM = 1.12  # time shown beyond the plan, for the slider to stretch into
PAST = 0.3  # of the plan's length, shown before a replan's now


class Canvas(pg.GraphicsObject):
    """The canvas lets the chart paint in pixels, so that text and hatching ignore the zoom."""

    def __init__(self, gantt: "Gantt") -> None:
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
    """This axis names the rows: a line's machines, or a shop's beside their stages."""

    def __init__(self) -> None:
        super().__init__("left")
        self._rows: MachineRows | None = None
        self._font = QFont()
        self.setStyle(tickLength=0, hideOverlappingLabels=False)
        self.setCacheMode(self.CacheMode.DeviceCoordinateCache)  # the slider leaves it as it is

    def use(self, rows: MachineRows | None, font: QFont) -> bool:
        """Name these rows, and return whether they are others than before."""
        if font != self._font or _texts(rows) != _texts(self._rows):
            self.update()
        before, self._rows, self._font = self._rows, rows, font
        if _texts(rows) == _texts(before):
            return False
        if rows and rows.bands:
            self.setWidth(names_width(font, rows))
            return True
        metrics = QFontMetrics(font)
        short = [elided(metrics, name, WIDEST_NAME) for name in (rows.names if rows else ())]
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


def bar_tooltip(result: Result, index: int) -> str:
    """Return the tooltip of the plan's operation with that index."""
    plan, instance, op = result.plan, result.plan.instance, result.plan.operations[index]
    job, order, machine = (
        instance.jobs[op.job],
        instance.order_of[op.job],
        machine_title(instance, op.machine),
    )
    if not instance.work.overtaking:
        machine = tr(
            "{machine}, position {position}", machine=machine, position=plan.positions[op.job]
        )
    has_steps = shows_steps(instance)
    lines = [
        f"{job.name} ({job.product})" if job.product else job.name,
        lot_text(instance, op.job) if has_steps or job.lot_of else "",
        step_text(plan, op) if has_steps else "",
        machine,
        tr(
            "From {start} to {finish}",
            start=moment_text(instance, op.start, finish=False),
            finish=moment_text(instance, op.finish),
        ),
        tr(
            "Processing {time}, buffer {buffer}",
            time=duration_text(instance, op.processing, 4),
            buffer=duration_text(instance, op.buffer, 4),
        ),
        tr(
            "Chance of finishing on plan: {chance}",
            chance=chance_text(instance, result.chance_on_plan(op)),
        ),
    ]
    if pin := instance.step_pins.get(plan.step_index(op)):
        lines.append(tr("Pinned to this place") if pin.place else tr("Pinned to this machine"))
    if op.changeover:
        lines.append(tr("Changeover before: {time}", time=duration_text(instance, op.changeover)))
    if transfer := transfer_after(plan, op):
        lines.append(tr("Transfer after: {time}", time=duration_text(instance, transfer)))
    if job.due is not None:
        chance = chance_text(instance, result.figures.deliveries.on_time[order])
        lines.append(
            tr("Chance that the whole order is on time: {chance}", chance=chance)
            if job.lot_of
            else tr("Chance that the job is on time: {chance}", chance=chance)
        )
    return tooltip(*filter(None, lines))


def closed_tooltip(instance: Instance, machine: int, time: float, reach: float) -> str:
    """Return why a machine is closed at a time, or nothing if it is open.

    A stop of the whole shop is only a line, so it needs some `reach`.
    """
    lines = stops_at(instance, machine, time, reach)
    if not lines and instance.work.hours[machine].closed_between(time, time + reach / 1_000):
        lines = [tr("Outside its working hours")]
    return tooltip(machine_title(instance, machine), *lines) if lines else ""


class CarriedJob:
    """A carried job is one that is being dragged on a plain line.

    It takes the position of the nearest job on the row that it came from.
    """

    def __init__(self, bars: Bars, index: int) -> None:
        self._bars, self.job = bars, int(bars.job[index])
        self._row = np.flatnonzero(bars.machine == bars.machine[index])
        self.follow(QPointF(bars.start[index], 0))

    def follow(self, spot: QPointF) -> None:
        """Aim at the position nearest to the pointer."""
        bars, row, positions = self._bars, self._row, self._bars.result.plan.positions
        nearest = row[np.maximum(bars.start[row] - spot.x(), spot.x() - bars.finish[row]).argmin()]
        self.position = positions[int(bars.job[nearest])]
        edge = bars.finish if self.position > positions[self.job] else bars.start
        self._mark = float(edge[nearest])

    def paint(self, painter: BarPainter) -> None:
        """Mark where the job would land."""
        painter.rule(self._mark, painter.colours.accent, 4)


class CarriedStep:
    """A carried step is an operation that is being dragged in a shop.

    It goes to the nearest possible place on the row under the pointer.
    """

    def __init__(self, bars: Bars, index: int) -> None:
        """Raises InputError if it must stay."""
        self._bars, self.step = bars, int(bars.step[index])
        self._places = Places(bars.result.plan, self.step)
        self._length, self._spot = bars.processing[index], QPointF()
        self.place: Place | None = None

    def follow(self, spot: QPointF) -> None:
        """Aim at the place nearest to the pointer, if its row has any."""
        machine, self._spot = self._bars.rows.machine_at(spot.y()), spot
        is_offered = machine is not None and machine in self._places.offered
        self.place = self._places.nearest(machine or 0, spot.x()) if is_offered else None

    def paint(self, painter: BarPainter) -> None:
        """Light the possible places, and mark where the operation would land."""
        device, frame, accent = painter.painter, painter.frame, QColor(painter.colours.accent)
        tint = QColor(accent)
        tint.setAlphaF(OFFER_OPACITY)
        for machine, offered in self._places.offered.items():
            low, _ = self._places.gap(Place(machine, offered[0]))
            _, high = self._places.gap(Place(machine, offered[-1]))
            device.fillRect(self._strip(painter, machine, low, high).adjusted(-3, 0, 3, 0), tint)
        if self.place:
            low, high = self._places.gap(self.place)
            mark = min(max(self._spot.x(), low), high)
            strip = self._strip(painter, self.place.machine, mark, mark)
            device.fillRect(strip.adjusted(-2, -3, 2, 3), accent)
        left, right = frame.x(self._spot.x() + self._length * np.array([-0.5, 0.5]))
        top = frame.area.top() + (self._spot.y() - frame.first_row) * frame.row_height
        device.setPen(QPen(accent if self.place else QColor(painter.colours.danger), 2))
        device.setBrush(tint)
        device.drawRect(QRectF(left, top - frame.bar_height / 2, right - left, frame.bar_height))

    def _strip(self, painter: BarPainter, machine: int, low: float, high: float) -> QRectF:
        frame, row = painter.frame, int(self._bars.rows.row_of[machine])
        left, right = frame.x(np.clip([low, high], frame.start, frame.end))
        return frame.strip(range(row, row + 1), left, right - left)


class Gantt(Chart):
    """The Gantt chart shows a row per machine, and turns the pointer and the keys into signals."""

    job_clicked = Signal(object)  # its index, or None
    job_dragged = Signal(int, int)  # its index and its new position
    operation_dragged = Signal(int, object)  # its step and its new place
    drag_refused = Signal(str)
    nudged = Signal(int)  # the selection is to move earlier (-1) or later (1)
    menu_wanted = Signal(QPoint)
    step_chosen = Signal()  # by the keys, perhaps out of sight
    rows_wheeled = Signal(int)  # by this angle, upwards
    rows_paged = Signal(int)  # 1 or -1
    selection_changed = Signal()
    rows_changed = Signal()

    def __init__(self) -> None:
        self._axis, self._names = TimeAxis(), NameAxis()
        super().__init__(
            tr("Gantt chart"), "", axisItems={"bottom": self._axis, "left": self._names}
        )
        self.bars: Bars | None = None
        self.selected: int | None = None  # a job; its whole order is lit
        self.selected_step: int | None = None  # of that job
        self.day: Replay | None = None
        self.coloured_by, self.only_at_risk = "order", False
        self._zoomed = False
        self._carried: CarriedJob | CarriedStep | None = None
        self._clicked: tuple[int, float] | None = None  # a machine and a time
        self.invertY(True)
        self.setMouseEnabled(True, False)
        self._axis.setStyle(hideOverlappingLabels=40)  # lets the first label overhang
        self.getViewBox().sigRangeChangedManually.connect(lambda *_: setattr(self, "_zoomed", True))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.addItem(Canvas(self), ignoreBounds=True)
        self.scene().sigMouseClicked.connect(self._on_click)

    @property
    def selected_order(self) -> int | None:
        """Return the order to which the selected job belongs."""
        if self.bars is None or self.selected is None:
            return None
        return self.bars.instance.order_of[self.selected]

    @property
    def among(self) -> Mask | None:
        """Return which orders are shown, or None if all are."""
        is_filtered = self.only_at_risk and self.bars and self.bars.instance.work.has_due_dates
        return self.bars.orders_at_risk if self.bars and is_filtered else None

    @property
    def spot(self) -> tuple[int, float]:
        """Return the machine and the time of the last click, or else of the selected operation."""
        if self._clicked is None and self.bars and self.selected_step is not None:
            index = self.bars.of_step(self.selected_step)
            return int(self.bars.machine[index]), float(self.bars.start[index])
        return self._clicked or (0, 0.0)

    def show_result(self, result: Result | None) -> None:
        """Show a plan. The time axis holds still, unless it is for another instance."""
        before, self.bars, self.day = self.bars, self._bars_of(result) if result else None, None
        if not (before and result and before.result.plan.sequencing is result.plan.sequencing):
            self._carried = self._clicked = None
        self._axis.use(result.plan.instance if result else None)
        if result is None or (
            before and len(before.instance.jobs) != len(result.plan.instance.jobs)
        ):
            self.selected = None
        if result is None:
            self._zoomed = False
        elif (
            before is None
            or before.result.earlier is not result.earlier
            or (before.instance is not result.plan.instance and not self._zoomed)
        ):
            self.fit()
        self._select(self.selected, self.selected_step)

    def colour_by(self, name: str) -> None:
        """Colour the bars by one of the `COLOURINGS`."""
        self.coloured_by = name
        self.bars = self._bars_of(self.bars.result) if self.bars else None
        self.refresh()

    def make_room(self) -> None:
        """Fit the axis again if the plan has outgrown it or become small in it."""
        if self.bars and not self._zoomed:
            end = self.viewRange()[0][1]
            if not 0.45 * end < self.bars.result.plan.planned_makespan < end:
                self.fit()

    def fit(self) -> None:
        """Show the whole plan."""
        if self.bars:
            end, self._zoomed = self.bars.result.plan.planned_makespan * HEADROOM, False
            past = self.bars.result.earlier.now if self.bars.result.earlier else 0
            self.setLimits(xMin=-past, xMax=4 * end, minXRange=end * 1e-5)
            self.setXRange(-min(past, PAST * end), end, padding=0)

    def zoom(self, factor: float) -> None:
        """Magnify the time axis by a factor."""
        self._zoomed = True
        self.getViewBox().scaleBy(x=1 / factor, y=1)

    def show_rows(self, first: int, count: int) -> None:
        """Show so many rows, from the `first` on."""
        self.setYRange(first, first + count, padding=0)

    def select(self, job: int | None) -> None:
        """Select a job, or none."""
        self._clicked = self._clicked if job == self.selected else None
        self._select(job, self.selected_step)

    def show_replay(self, day: Replay | None) -> None:
        """Show one random day under the plan's bars, or none."""
        self.day = day
        self.refresh()

    def redraw(self) -> bool:
        """Name the rows, repaint, and return whether there is a plan."""
        rows = self.bars.rows if self.bars else None
        self.plotItem.show()  # a hidden axis takes no width
        if self._names.use(rows, self.font()):
            self.show_rows(0, len(rows) if rows else 1)
            self.rows_changed.emit()
        self.viewport().update()
        return self.bars is not None

    def paint_plan(self, device: QPainter, frame: Frame) -> None:
        """Paint the plan with its selection, its replay and what is being dragged."""
        if (bars := self.bars) is None:
            return
        device.setFont(theme.scaled_font(self, 0.88))
        painter, work = BarPainter(device, frame, theme.colours()), bars.instance.work
        painter.bands(bars)
        painter.calendar(bars)
        painter.history(bars)
        painter.outages(bars)
        step = None if work.is_one_order else self.selected_step
        painter.plan(bars, self.selected_order, step=step, among=self.among, thin=bool(self.day))
        if self.day:
            painter.replay(bars, self.day)
        if self.selected is not None and (due := work.due[self.selected]) < frame.end:
            painter.rule(due, painter.colours.danger, 2, Qt.PenStyle.DashLine)
        if self._carried:
            self._carried.paint(painter)

    def pick_up(self, spot: QPointF) -> bool:
        """Begin to drag the bar at a spot, and return whether the drag is for a bar.

        When zoomed in, dragging pans unless it starts on the selected job.
        """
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
        """Drag the bar that was picked up to a spot, and with `drop` ask for its move."""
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
        """Return the tooltip for a point of the viewport."""
        spot, bars = self._spot_at(point), self.bars
        if bars is None or (machine := bars.rows.machine_at(spot.y())) is None:
            return ""
        reach = REACH * self.getViewBox().viewPixelSize()[0]
        text = closed_tooltip(bars.instance, machine, spot.x(), reach)
        index = self._operation_at(spot)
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

    def _bars_of(self, result: Result) -> Bars:
        is_usable = self.coloured_by in colourings_for(result.plan.instance)
        return Bars(result, self.coloured_by if is_usable else "order", self.bars)

    def _select(self, job: int | None, step: int | None) -> None:
        """With the job's first step, unless `step` is one of its own."""
        steps = (
            self.bars.instance.work.routes.steps_of(job) if self.bars and job is not None else ()
        )
        self.selected, self.selected_step = job, step if step in steps else next(iter(steps), None)
        self.refresh()
        self.selection_changed.emit()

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
