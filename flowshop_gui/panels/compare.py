"""The four methods side by side: the paper's Table 3 and Figures 3 to 5, for the open instance."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QTabWidget, QWidget

from flowshop_gui.charts.figures import Distribution, TradeOffChart
from flowshop_gui.charts.stacked_gantts import StackedGantts
from flowshop_gui.platform.widgets import Label, button, hbox, scrolled, vbox
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.workers import Task
from flowshop_gui.tables.figures import FigureTable
from solver.model.language import tr
from solver.model.wording import duration_text, number_text
from solver.planning.compare import Comparison, compare
from solver.planning.result import METHOD_NAMES, Result
from solver.search.paper.search import LINES_ONLY
from solver.text.figures import chance_text, expected_text, progress_text


class ComparePanel(QWidget):
    """This tab runs all methods on the open instance, and shows their plans side by side."""

    def __init__(self, controller: PlanController, options: Callable[[], dict[str, Any]]) -> None:
        super().__init__()
        self._controller, self._document, self._options = controller, controller.document, options
        self.comparison = Comparison()
        self._workers = controller.document.workers
        self.run = button("", lambda: self._document.when_checked(self._run_or_stop))
        self.use = button(tr("Use the selected plan"), self._use)
        self.hint, self.table = Label(colour="faint", wrap=True), FigureTable(tr("Compare"))
        self.gantts = StackedGantts()
        self.trade_off, self.distribution = TradeOffChart(), Distribution()
        self.figures = QTabWidget(documentMode=True)
        self.figures.addTab(scrolled(self.gantts), tr("Gantt charts"))
        self.figures.addTab(self.trade_off, tr("Trade-off"))
        self.figures.addTab(self.distribution, tr("Finish time risk"))
        bar = hbox(self.run, (self.hint, 1), self.use)
        self.setLayout(vbox(bar, self.table, (self.figures, 1), margins=(0, 4, 0, 0)))
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self._document.watch(lambda now: now.tables.draft, self._forget)
        self._document.watch(lambda now: Task.COMPARE in now.running, self._enable)

    def _run_or_stop(self) -> None:
        instance = self._document.snapshot.instance
        if self._workers.is_running(Task.COMPARE) or instance is None:
            self._workers.stop(Task.COMPARE)
            return
        options = {**self._options(), "weight": self._document.snapshot.weight}
        del options["method"]
        self._controller.stop()  # a search beside this one would spoil the times
        self._workers.start(
            Task.COMPARE,
            lambda report, stop: compare(instance, report, stop, **options),
            self._show,
            self._on_progress,
        )

    def _on_progress(self, report: Result) -> None:
        self.hint.setText(f"{tr(METHOD_NAMES[report.method])}: {progress_text(report)}")

    def _forget(self, _: object) -> None:
        self._workers.cancel(Task.COMPARE)
        self._show(Comparison())
        instance = self._document.snapshot.instance
        is_line = instance is None or instance.is_line
        self.table.fit_height(len(METHOD_NAMES) - (not is_line))
        self.hint.setText(
            tr("Runs all four methods with the chosen effort. The paper's method is slow.")
            if is_line
            else " ".join([tr("Runs three methods with the chosen effort."), tr(LINES_ONLY)])
        )

    def _show(self, comparison: Comparison) -> None:
        self.comparison, results = comparison, comparison.results
        instance = next((result.plan.instance for result in results.values()), None)
        figures = {method: result.figures for method, result in results.items()}
        headers = [
            tr("Method"),
            tr("Expected finish"),
            tr("Total delay"),
            tr("Lateness") if instance and instance.work.has_due_dates else tr("On plan"),
            tr("Objective"),
            tr("Time taken"),
        ]
        self.table.show_rows(headers, [_row(result) for result in results.values()])
        self.gantts.show_plans(
            {tr(METHOD_NAMES[method]): result for method, result in results.items()}
        )
        self.trade_off.show_curves(comparison.curves)
        self.trade_off.show_plans(instance, figures)
        self.distribution.show_plans(instance, figures)
        if best := results.get("best"):
            judged = tr(
                "All judged on the same {runs:,} simulated runs, at weight {weight:g}. "
                "The lowest objective is best.",
                runs=best.figures.runs,
                weight=best.weight,
            )
            remarks = results["paper"].notices if "paper" in results else [tr(LINES_ONLY)]
            self.hint.setText(" ".join([judged, *remarks]))
        self._enable()

    def _enable(self, *_: object) -> None:
        self.run.setText(
            tr("Stop") if self._workers.is_running(Task.COMPARE) else tr("Compare the methods")
        )
        self.run.setEnabled(self._document.snapshot.instance is not None)
        self.use.setEnabled(self.table.selectionModel().hasSelection())

    def _use(self) -> None:
        self._controller.adopt(
            list(self.comparison.results.values())[self.table.currentIndex().row()]
        )


def _row(result: Result) -> list[str]:
    instance, figures = result.plan.instance, result.figures
    seconds = f"{result.seconds:,.1f} s"
    return [
        tr(METHOD_NAMES[result.method]),
        expected_text(instance, figures),
        duration_text(instance, figures.expected_delay),
        duration_text(instance, figures.expected_lateness)
        if instance.work.has_due_dates
        else chance_text(instance, figures.share_on_plan),
        number_text(figures.objective, 5),
        tr("{time}, stopped", time=seconds) if result.progress < 1 else seconds,
    ]
