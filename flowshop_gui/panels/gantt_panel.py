"""The Gantt chart with what surrounds it: its tools, its key and a scroll bar for many machines."""

from collections.abc import Sequence
from itertools import count

import numpy as np
from PySide6.QtCore import QEvent, QObject, QRect, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QLineEdit,
    QScrollBar,
    QWidget,
)

from flowshop_gui.charts.bars import Bars
from flowshop_gui.charts.gantt import ZOOM, Gantt
from flowshop_gui.charts.stacked_gantts import StackedGantts
from flowshop_gui.panels.banners import Banner
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import (
    BARE,
    Label,
    elided,
    hbox,
    scrolled,
    tool_button,
    tooltip,
    vbox,
)
from flowshop_gui.state.document import Document
from flowshop_gui.state.workers import Task
from solver.model.arrays import Ints
from solver.model.language import later, tr
from solver.model.names import name_key
from solver.model.wording import moment_text
from solver.planning.result import Result
from solver.simulation.replay import Replay, replay
from solver.text.gantt import COLOURINGS, colourings_for

SWATCH, GAP, WIDEST = 10, 4, 140
REPLAY_KEYS = {  # by whether processing times vary
    False: later(
        "Thin bars: what happened. Red: {repairs} repairs. Orange: {late} late. Finished {finish}."
    ),
    True: later(
        "Thin bars: what happened. Red: time lost. Orange: {late} late. Finished {finish}."
    ),
}
LONGEST_FREEZE = 80  # milliseconds, too few to be felt as a stall
ANGLE_PER_ROW = 40  # a wheel's notch is 120


class Legend(QWidget):
    """The legend says what the bars' colours stand for, as far as one line has room."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[tuple[str, str]] = ()
        self.setFixedHeight(self.fontMetrics().height())

    def show_entries(self, entries: Sequence[tuple[str, str]]) -> None:
        """Show titles with their colours, or hide the legend if there are none."""
        self.entries = entries
        self.setVisible(bool(entries))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, left, height = self.fontMetrics(), 0, self.height()
        with QPainter(self) as painter:
            painter.setPen(QColor(theme.colours().faint))
            for title, colour in self.entries:
                text = elided(metrics, title, WIDEST)
                box = QRect(left + SWATCH + GAP, 0, metrics.horizontalAdvance(text) + 2, height)
                if box.right() > self.width() - height:
                    painter.drawText(QRect(left, 0, height, height), "…")
                    break
                painter.fillRect(left, (height - SWATCH) // 2, SWATCH, SWATCH, QColor(f"#{colour}"))
                painter.drawText(box, text)
                left = box.right() + 3 * GAP


class Finder(QWidget):
    """The finder selects an order by a part of its name."""

    found = Signal(object)  # a job, or None

    def __init__(self) -> None:
        super().__init__()
        self.bars: Bars | None = None
        self._turn = 0
        self.field, self.count = QLineEdit(clearButtonEnabled=True), Label(colour="faint")
        self.field.setAccessibleName(tr("Find an order"))
        self.field.setPlaceholderText(tr("Find an order"))
        self.field.setToolTip(tr("Type a part of its name. Enter goes to the next."))
        self.field.setFixedWidth(20 * self.fontMetrics().averageCharWidth())
        self.setLayout(hbox(self.field, self.count, margins=BARE))
        self.field.textChanged.connect(lambda: self._find(0))
        self.field.returnPressed.connect(lambda: self._find(self._turn + 1))

    def begin(self) -> None:
        """Put the cursor into the field."""
        self.field.setFocus()
        self.field.selectAll()

    def _find(self, turn: int) -> None:
        wanted = name_key(self.field.text())
        jobs = _matches(self.bars, wanted) if self.bars and wanted else []
        self._turn = turn % max(1, len(jobs))
        counted = tr("{number} of {count}", number=self._turn + 1, count=len(jobs))
        self.count.setText(counted if jobs else tr("none") if wanted else "")
        self.found.emit(jobs[self._turn] if jobs else None)


def _matches(bars: Bars, wanted: str) -> list[int]:
    """A job of each open order. An exact name comes first."""
    instance = bars.instance
    jobs = [j for j in bars.result.plan.open_jobs if wanted in name_key(instance.jobs[j].name)]
    jobs.sort(key=lambda j: wanted != name_key(instance.orders[instance.order_of[j]].name))
    firsts: dict[int, int] = {}
    for job in jobs:
        firsts.setdefault(instance.order_of[job], job)
    return list(firsts.values())


class FirstPlan(QWidget):
    """This cover shows a plain plan over the Gantt chart while Optimise waits for the compiler.

    It is only a picture, which cannot be exported or issued.
    """

    def __init__(self, covered: QWidget, document: Document) -> None:
        super().__init__(covered)
        self._covered = covered
        self.banner, self.chart = Banner("warning_fill"), StackedGantts()
        chart = scrolled(self.chart, takes_focus=True)
        self.setLayout(vbox(self.banner, (chart, 1), margins=BARE, spacing=2))
        self.setAutoFillBackground(True)
        covered.installEventFilter(self)
        document.watch(lambda now: now.first_plan, self._show)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.resize(self._covered.size())
        return False

    def _show(self, result: Result | None) -> None:
        self.setVisible(result is not None)
        if result is None:
            self.chart.show_plans({})
            return
        self.banner.say(
            tr(
                "This plan is not optimised and ignores breakdowns. The search starts by itself "
                "when the optimiser is ready."
            )
        )
        finish = moment_text(result.plan.instance, result.plan.planned_makespan)
        self.chart.show_plans({tr("First plan: finishes {finish}", finish=finish): result})
        self.raise_()


class GanttPanel(QWidget):
    """This panel has the Gantt chart of the plan on screen, with its tools and its key."""

    recoloured = Signal(object)  # each order's colour, by name

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._workers, self._seeds = document.workers, count()
        self.gantt = Gantt()
        self.gantt.setMinimumHeight(150)
        self.key = Label(colour="faint", clipped=True)
        self.scroll_bar, self._angle = QScrollBar(), 0
        tip = tr("Squeeze every machine into view.")
        self.overview = tool_button(tr("All machines"), tip, self._toggle_overview, checkable=True)
        tip = tr("Run the plan once, with random breakdowns and times.")
        self.replay = tool_button(tr("Replay a day"), tip, self._toggle_replay, checkable=True)
        self.finder, self.legend, self.colouring = Finder(), Legend(), QComboBox()
        self._colours: dict[str, str] = {}
        self.colouring.setAccessibleName(tr("Colour the bars"))
        self.colouring.setToolTip(tr("Colour the bars"))
        self.colouring.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        tip = tr("Show only the orders that may be late.")
        self.at_risk = tool_button(tr("Only at risk"), tip, self._filter, checkable=True)
        self._buttons = [
            self.replay,
            tool_button("−", tr("Zoom out"), lambda: self.gantt.zoom(1 / ZOOM)),
            tool_button("+", tr("Zoom in"), lambda: self.gantt.zoom(ZOOM)),
            tool_button(tr("Fit"), tr("Show the whole plan"), self.gantt.fit),
        ]
        tools = hbox(
            self.finder, self.colouring, self.at_risk, (None, 1), self.overview, *self._buttons
        )
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.gantt, 0, 0)
        layout.addWidget(self.scroll_bar, 0, 1)
        layout.addWidget(self.legend, 1, 0, 1, 2)
        layout.addWidget(self.key, 2, 0, 1, 2)
        layout.addLayout(tools, 3, 0, 1, 2)
        layout.setRowStretch(0, 1)
        self.finder.found.connect(self.gantt.job_clicked)
        self.colouring.activated.connect(self._recolour)
        self.gantt.getViewBox().sigResized.connect(self._show_rows)
        self.gantt.step_chosen.connect(self.reveal_step)
        self.scroll_bar.valueChanged.connect(self._show_rows)
        self.gantt.rows_changed.connect(self._show_first_rows)
        self.gantt.rows_wheeled.connect(self._on_wheel)
        self.gantt.rows_paged.connect(lambda by: self._scroll_by(by * self.scroll_bar.pageStep()))
        self._thaw = QTimer(self, singleShot=True, interval=LONGEST_FREEZE)
        self._thaw.timeout.connect(lambda: self._freeze(False))
        document.watch(lambda now: now.result, self._show_result)
        document.watch(lambda now: now.is_searching, self._show_invitation)
        document.watch(lambda now: now.before_move, self._reveal_move)
        document.watch(lambda now: Task.MOVE in now.running, self._freeze)
        # The axis holds still while the slider moves, so that the plan is seen to stretch.
        document.watch(
            lambda now: now.result if now.is_settled or now.is_searching else None,
            self._make_room,
        )

    def _reveal_move(self, before: Result | None) -> None:
        if before:
            self.reveal_step()

    def _make_room(self, result: Result | None) -> None:
        if result:
            self.gantt.make_room()

    def _freeze(self, is_frozen: bool) -> None:
        """A short move ends far sooner if the chart, which paints in Python, waits for it."""
        self.gantt.viewport().setUpdatesEnabled(not is_frozen)
        if is_frozen:
            self._thaw.start()

    def _show_result(self, result: Result | None) -> None:
        self._workers.cancel(Task.REPLAY)
        self.gantt.show_result(result)
        self.replay.setChecked(False)
        for button in self._buttons:
            button.setEnabled(result is not None)
        self.replay.setEnabled(result is not None and result.plan.instance.work.is_uncertain)
        self.finder.bars = self.gantt.bars
        self.finder.setEnabled(result is not None)
        self.at_risk.setVisible(result is not None and result.plan.instance.work.has_due_dates)
        self._offer_colourings(result)
        self._show_colours()
        self._show_key()
        self._show_rows()

    def reveal_selected(self) -> None:
        """Scroll to the selected job's first bar, unless one of its bars is in sight."""
        if bars := self.gantt.bars:
            self._reveal(bars, np.flatnonzero(bars.job == self.gantt.selected))

    def reveal_step(self) -> None:
        """Scroll to the selected operation, unless it is in sight."""
        if bars := self.gantt.bars:
            self._reveal(bars, np.flatnonzero(bars.step == self.gantt.selected_step))

    def _reveal(self, bars: Bars, ours: Ints) -> None:
        first, (low, high) = self.scroll_bar.value(), self.gantt.viewRange()[0]
        rows = (bars.row[ours] >= first) & (bars.row[ours] < first + self.scroll_bar.pageStep())
        times = (bars.finish[ours] > low) & (bars.start[ours] < high)
        if not len(ours) or (rows & times).any():
            return
        best = (2 * times + rows).argmax()
        if not rows[best]:
            self.scroll_bar.setValue(int(bars.row[ours[best]]) - 1)
        if not times[best]:
            self.gantt.getViewBox().translateBy(x=bars.start[ours[best]] - low - (high - low) / 10)

    def _offer_colourings(self, result: Result | None) -> None:
        box, names = self.colouring, colourings_for(result.plan.instance) if result else []
        if names != [box.itemData(index) for index in range(box.count())]:
            box.clear()
            for name in names:
                box.addItem(tr(COLOURINGS[name]), name)
            box.setCurrentIndex(max(0, box.findData(self.gantt.coloured_by)))
        box.setVisible(len(names) > 1)

    def _recolour(self) -> None:
        self.gantt.colour_by(self.colouring.currentData())
        self._show_colours()

    def _show_colours(self) -> None:
        bars, colours = self.gantt.bars, {}
        if bars:
            names = (order.name for order in bars.instance.orders)
            colours = dict(zip(names, bars.colouring.of_order, strict=True))
        self.legend.show_entries(bars.colouring.legend if bars else ())
        if colours != self._colours:
            self._colours = colours
            self.recoloured.emit(colours)

    def _filter(self) -> None:
        self.gantt.only_at_risk = self.at_risk.isChecked()
        self.gantt.job_clicked.emit(None)
        self._show_key()

    def _show_invitation(self, searching: bool) -> None:
        self.gantt.empty_text = (
            tr("Optimising…") if searching else tr("Click Optimise to make a plan.")
        )
        if self.gantt.is_empty:
            self.gantt.refresh()

    def _show_rows(self) -> None:
        bars, line = self.gantt.bars, self.fontMetrics().height()
        machines = len(bars.rows) if bars else 1
        has_stages = bool(bars and bars.rows.bands)
        # A shop's bars are told apart by their labels, which need a little more height.
        lowest = line + 2 if has_stages else line - 1
        fitting = min(machines, max(1, (self.gantt.height() - 30) // lowest))
        self.overview.setVisible(has_stages and fitting < machines)
        if has_stages and self.overview.isChecked():
            fitting = machines
        self.scroll_bar.setRange(0, machines - fitting)
        self.scroll_bar.setPageStep(fitting)
        self.scroll_bar.setVisible(fitting < machines)
        self.gantt.show_rows(self.scroll_bar.value(), fitting)

    def _show_first_rows(self) -> None:
        self.scroll_bar.setValue(0)
        self._show_rows()

    def _toggle_overview(self) -> None:
        self._show_rows()
        self.reveal_selected()

    def _on_wheel(self, angle: int) -> None:
        """A touchpad sends small angles, which add up."""
        rows = int((self._angle + angle) / ANGLE_PER_ROW)
        self._angle += angle - rows * ANGLE_PER_ROW
        self._scroll_by(-rows)

    def _scroll_by(self, rows: int) -> None:
        self.scroll_bar.setValue(self.scroll_bar.value() + rows)

    def _show_key(self, text: str = "") -> None:
        if not text and (bars := self.gantt.bars):
            text = (
                tr("Outline: the earlier plan.") + " " if bars.result.earlier else ""
            ) + bars.key
            if (among := self.gantt.among) is not None:
                text = tr("Orders at risk: {count:,}.", count=among.sum()) + " " + text
        self.key.setText(text)
        self.key.setToolTip(tooltip(text))

    def _toggle_replay(self) -> None:
        if self.replay.isChecked() and self.gantt.bars:
            plan, seed = self.gantt.bars.result.plan, next(self._seeds)
            self._workers.start(Task.REPLAY, lambda *_: replay(plan, seed), self._show_replay)
        else:
            self._workers.cancel(Task.REPLAY)
            self.gantt.show_replay(None)
            self._show_key()

    def _show_replay(self, day: Replay) -> None:
        if (bars := self.gantt.bars) is None:
            return
        self.gantt.show_replay(day)
        key = REPLAY_KEYS[bool(bars.instance.work.time_variation.any())]
        repairs, late = np.count_nonzero(day.downtime), np.count_nonzero(day.is_late)
        finish = moment_text(bars.instance, day.finish.max())
        self._show_key(tr(key, repairs=repairs, late=late, finish=finish))
