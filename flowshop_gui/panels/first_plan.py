"""A plain plan that covers the Gantt chart while Optimise waits for the compiler."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from flowshop_gui.charts.stacked_gantts import StackedGantts
from flowshop_gui.panels.banners import Banner
from flowshop_gui.state.planner import Planner
from flowshop_gui.state.workers import Lane
from solver.model.language import tr
from solver.model.wording import moment_text
from solver.planning.result import Result
from solver.planning.solve import first_plan


class FirstPlan(QWidget):
    """It is only a picture. The document never has it, so it cannot be exported or issued."""

    def __init__(
        self, covered: QWidget, planner: Planner, options: Callable[[], dict[str, Any]]
    ) -> None:
        super().__init__(covered)
        self._covered, self._planner, self._options = covered, planner, options
        self._lane, self._is_wanted = Lane(self), False
        self.banner, self.chart = Banner("warning_fill", "", bool), StackedGantts()
        self.banner.button.hide()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(self.chart)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.banner)
        layout.addWidget(scroll, 1)
        self.setAutoFillBackground(True)
        self.hide()
        covered.installEventFilter(self)
        planner.state_changed.connect(self._follow_planner)
        planner.progressed.connect(self._give_way)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.resize(self._covered.size())
        return False

    def _follow_planner(self) -> None:
        instance = self._planner.document.instance
        if not self._planner.searching:
            self._give_way()
        elif instance and self._planner.compiling and not self._is_wanted:
            self._is_wanted, keep_order = True, self._options()["keep_order"]
            self._lane.start(lambda *_: first_plan(instance, keep_order=keep_order), self._show)

    def _show(self, result: Result) -> None:
        self.banner.say(
            tr(
                "This plan is not optimised and ignores breakdowns. The search starts by itself "
                "when the optimiser is ready."
            )
        )
        finish = moment_text(result.plan.instance, result.plan.planned_makespan)
        self.chart.show_plans({tr("First plan: finishes {finish}", finish=finish): result})
        self.show()
        self.raise_()

    def _give_way(self) -> None:
        if self._is_wanted:
            self._is_wanted = False
            self._lane.abandon()
            self.hide()
            self.chart.show_plans({})
