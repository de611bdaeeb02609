"""The Gantt chart with its tools, its key and a scroll bar for many machines."""

from itertools import count

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QScrollBar,
    QSizePolicy,
    QWidget,
)

from flowshop_gui.charts.bars import Bars
from flowshop_gui.charts.gantt import ZOOM, Gantt
from flowshop_gui.charts.legend import Legend
from flowshop_gui.panels.finder import Finder
from flowshop_gui.platform.widgets import Label, tool_button, tooltip
from flowshop_gui.state.planner import Planner
from flowshop_gui.state.workers import Lane
from solver.model.arrays import Ints
from solver.model.language import later, tr
from solver.model.wording import moment_text
from solver.planning.result import Result
from solver.simulation.replay import Replay, replay
from solver.text.gantt import COLOURINGS, colourings_for

ANGLE_PER_ROW = 40  # a wheel's notch is 120


class GanttPanel(QWidget):
    recoloured = Signal(object)  # each order's colour, by name

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner, self._lane, self._seeds = planner, Lane(self), count()
        self.gantt = Gantt()
        self.gantt.setMinimumHeight(150)
        self.key = Label(colour="faint")
        self.key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.scroll_bar, self._angle = QScrollBar(), 0
        self.overview = tool_button(
            tr("All machines"), tr("Squeeze every machine into view."), self._toggle_overview
        )
        self.overview.setCheckable(True)
        self.replay = tool_button(
            tr("Replay a day"),
            tr("Run the plan once, with random breakdowns and times."),
            self._toggle_replay,
        )
        self.replay.setCheckable(True)
        self.finder, self.legend, self.colouring = Finder(), Legend(), QComboBox()
        self._colours: dict[str, str] = {}
        self.colouring.setAccessibleName(tr("Colour the bars"))
        self.colouring.setToolTip(tr("Colour the bars"))
        self.colouring.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.at_risk = tool_button(
            tr("Only at risk"), tr("Show only the orders that may be late."), self._filter
        )
        self.at_risk.setCheckable(True)
        self._buttons = [
            self.replay,
            tool_button("−", tr("Zoom out"), lambda: self.gantt.zoom(1 / ZOOM)),
            tool_button("+", tr("Zoom in"), lambda: self.gantt.zoom(ZOOM)),
            tool_button(tr("Fit"), tr("Show the whole plan"), self.gantt.fit),
        ]
        row = QHBoxLayout()
        for widget in (self.finder, self.colouring, self.at_risk):
            row.addWidget(widget)
        row.addStretch(1)
        for button in (self.overview, *self._buttons):
            row.addWidget(button)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.gantt, 0, 0)
        layout.addWidget(self.scroll_bar, 0, 1)
        layout.addWidget(self.legend, 1, 0, 1, 2)
        layout.addWidget(self.key, 2, 0, 1, 2)
        layout.addLayout(row, 3, 0, 1, 2)
        layout.setRowStretch(0, 1)
        self.finder.found.connect(self.gantt.job_clicked)
        self.colouring.activated.connect(self._recolour)
        self.gantt.getViewBox().sigResized.connect(self._show_rows)
        self.gantt.step_chosen.connect(self.reveal_step)
        self.scroll_bar.valueChanged.connect(self._show_rows)
        self.gantt.rows_changed.connect(self._show_first_rows)
        self.gantt.rows_wheeled.connect(self._on_wheel)
        self.gantt.rows_paged.connect(lambda by: self._scroll_by(by * self.scroll_bar.pageStep()))
        planner.state_changed.connect(self._show_invitation)
        self._show_invitation()
        self.show_result(None)

    def show_result(self, result: Result | None) -> None:
        self._lane.abandon()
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

    def _show_invitation(self) -> None:
        searching = self._planner.searching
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
            self._planner.run(self._lane, lambda *_: replay(plan, seed), self._show_replay)
        else:
            self._lane.abandon()
            self.gantt.show_replay(None)
            self._show_key()

    def _show_replay(self, day: Replay) -> None:
        if bars := self.gantt.bars:
            self.gantt.show_replay(day)
            key = later(
                "Thin bars: what happened. Red: {repairs} repairs. Orange: {late} late. "
                "Finished {finish}."
            )
            if bars.instance.work.time_variation.any():
                key = later(
                    "Thin bars: what happened. Red: time lost. Orange: {late} late. "
                    "Finished {finish}."
                )
            self._show_key(
                tr(
                    key,
                    repairs=np.count_nonzero(day.downtime),
                    late=np.count_nonzero(day.is_late),
                    finish=moment_text(bars.instance, day.finish.max()),
                )
            )
