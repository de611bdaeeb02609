"""The Gantt chart as it is seen: a row per machine, a stretch of time, and a selection."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import (
    QPainter,
)

from flowshop_gui.charts.bar_painter import BarPainter
from flowshop_gui.charts.bars import Bars, Mask
from flowshop_gui.charts.base import Chart, TimeAxis
from flowshop_gui.charts.frame import Frame
from flowshop_gui.charts.gantt_items import NameAxis
from flowshop_gui.platform import theme
from solver.model.language import tr
from solver.planning.result import Result
from solver.simulation.replay import Replay
from solver.text.gantt import colourings_for

HEADROOM = 1.12  # time shown beyond the plan, for the slider to stretch into
PAST = 0.3  # of the plan's length, shown before a replan's now


class GanttView(Chart):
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
        self.invertY(True)
        self.setMouseEnabled(True, False)
        self._axis.setStyle(hideOverlappingLabels=40)  # lets the first label overhang
        self.getViewBox().sigRangeChangedManually.connect(lambda *_: setattr(self, "_zoomed", True))

    @property
    def selected_order(self) -> int | None:
        if self.bars is None or self.selected is None:
            return None
        return self.bars.instance.order_of[self.selected]

    @property
    def among(self) -> Mask | None:
        """The orders that are shown, unless all are."""
        is_filtered = self.only_at_risk and self.bars and self.bars.instance.work.has_due_dates
        return self.bars.orders_at_risk if self.bars and is_filtered else None

    def show_result(self, result: Result | None) -> None:
        """The time axis holds still, unless this is another instance's plan."""
        before, self.bars, self.day = self.bars, self._bars_of(result) if result else None, None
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
        if self.bars:
            end, self._zoomed = self.bars.result.plan.planned_makespan * HEADROOM, False
            past = self.bars.result.earlier.now if self.bars.result.earlier else 0
            self.setLimits(xMin=-past, xMax=4 * end, minXRange=end * 1e-5)
            self.setXRange(-min(past, PAST * end), end, padding=0)

    def zoom(self, factor: float) -> None:
        self._zoomed = True
        self.getViewBox().scaleBy(x=1 / factor, y=1)

    def show_rows(self, first: int, count: int) -> None:
        self.setYRange(first, first + count, padding=0)

    def select(self, job: int | None) -> None:
        self._select(job, self.selected_step)

    def show_replay(self, day: Replay | None) -> None:
        self.day = day
        self.refresh()

    def redraw(self) -> bool:
        rows = self.bars.rows if self.bars else None
        self.plotItem.show()  # a hidden axis takes no width
        if self._names.use(rows, self.font()):
            self.show_rows(0, len(rows) if rows else 1)
            self.rows_changed.emit()
        self.viewport().update()
        return self.bars is not None

    def paint_plan(self, device: QPainter, frame: Frame) -> None:
        if self.bars:
            device.setFont(theme.scaled_font(self, 0.88))
            painter = BarPainter(device, frame, theme.colours())
            painter.bands(self.bars)
            painter.calendar(self.bars)
            painter.history(self.bars)
            painter.outages(self.bars)
            painter.plan(
                self.bars,
                self.selected_order,
                step=None if self.bars.instance.work.is_one_order else self.selected_step,
                among=self.among,
                thin=self.day is not None,
            )
            if self.day is not None:
                painter.replay(self.bars, self.day)
            if (
                self.selected is not None
                and (due := self.bars.instance.work.due[self.selected]) < painter.frame.end
            ):
                painter.rule(due, painter.colours.danger, 2, Qt.PenStyle.DashLine)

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
