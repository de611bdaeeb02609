"""The line under the headline that says what the plan gains over the listed order."""

from PySide6.QtWidgets import QSizePolicy

from flowshop_gui.platform.widgets import Label, tooltip
from flowshop_gui.state.planner import Planner
from flowshop_gui.state.workers import Lane, Report, Stop, give_way_to_the_window
from solver.planning.advice import gain_over_listed
from solver.planning.remedies import Gain
from solver.planning.result import Result
from solver.simulation.figures import Figures
from solver.text.remedies import worth_remark, worth_text


class Worth(Label):
    """It keeps its height while it is empty, so that the chart does not jump."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner, self._lane = planner, Lane(self)
        self._figures: Figures | None = None
        self.setContentsMargins(8, 0, 8, 0)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        planner.state_changed.connect(self._follow)
        planner.document.result_changed.connect(self._follow)

    def _follow(self) -> None:
        result = self._planner.final_result
        if (figures := result.figures if result else None) is self._figures:
            return
        self._figures = figures
        self._lane.abandon()
        self.clear()
        self.setToolTip("")
        if result:
            self._work_out(result)

    def _work_out(self, result: Result) -> None:
        def job(_: Report, stop: Stop) -> Gain | None:
            give_way_to_the_window()
            return gain_over_listed(result, stop)

        def done(gain: Gain) -> None:
            texts = [text(result.plan.instance, gain) for text in (worth_text, worth_remark)]
            self.setText(texts[0])
            self.setToolTip(tooltip(*texts))

        self._planner.run(self._lane, job, done)
