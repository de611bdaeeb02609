"""The status bar: what is going on, and how far it is."""

from PySide6.QtWidgets import QProgressBar, QStatusBar

from flowshop_gui.platform.widgets import Label
from flowshop_gui.state.planner import Planner
from solver.model.language import tr
from solver.planning.result import Result
from solver.text.figures import progress_text


class Status(QStatusBar):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self._report: Result | None = None
        self.activity = Label()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMaximumSize(180, 14)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.bar)
        planner.state_changed.connect(self._show)
        planner.progressed.connect(self._on_progress)
        planner.document.result_changed.connect(self._show)
        self._show()

    def _on_progress(self, report: Result) -> None:
        self._report = report
        self._show()

    def _show(self) -> None:
        planner, result = self._planner, self._planner.document.result
        report = self._report = self._report if planner.searching else None
        compiling = planner.compiling
        if compiling:
            text = tr("First start: preparing the optimiser for this computer…")
        elif report:
            text = tr(
                "Optimising: {progress}. Stop keeps the best plan.", progress=progress_text(report)
            )
        elif planner.searching:
            text = tr("Optimising…")
        elif not planner.settled:
            text = tr("Refining the buffers…")
        else:
            text = (
                tr("Figures from {runs:,} simulated runs.", runs=result.figures.runs)
                if result
                else ""
            )
        self.activity.setText(text)
        self.bar.setVisible(compiling or planner.searching)
        self.bar.setMaximum(1_000 if report else 0)
        self.bar.setValue(round(1_000 * report.progress) if report else 0)
