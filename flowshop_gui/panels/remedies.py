"""What would help most: remedies ranked in the background, each of which can be applied."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import Choice, Label, button
from flowshop_gui.state.issuing import as_earlier
from flowshop_gui.state.planner import Planner
from flowshop_gui.state.workers import Lane, Report, Stop, give_way_to_the_window, on_bad_input
from flowshop_gui.tables.figures import FigureTable
from solver.model.language import later, tr
from solver.planning.advice import advise, applied
from solver.planning.remedies import Advice, Option
from solver.planning.result import Result
from solver.text.remedies import QUESTION, advice_remarks, advice_rows, remedy_text
from solver.workbook.issued import REPLANNED

RANKINGS = {False: later("By finish"), True: later("By orders on time")}


class RemediesPanel(QWidget):
    """It begins once it is seen and the plan has settled, and gives way to any new plan."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner, self._document = planner, planner.document
        self._advising, self._applying = Lane(self), Lane(self)
        self._result: Result | None = None
        self._advice = Advice()
        self._options: list[Option] = []  # one for each row
        self.table, self.status = FigureTable(tr(QUESTION)), Label(colour="faint", wrap=True)
        self.ranking = Choice(RANKINGS)
        self.ranking.setAccessibleName(tr("Rank the remedies"))
        self.pause = button(tr("Stop"), self._stop_or_go_on)
        self.apply = button(
            tr("Apply"), self._apply, tr("Write the selected remedy into the tables, as one edit.")
        )
        bar = QHBoxLayout()
        bar.addWidget(self.status, 1)
        for widget in (self.ranking, self.pause, self.apply):
            bar.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(bar)
        layout.addWidget(self.table, 1)
        planner.state_changed.connect(self._follow)
        self._document.result_changed.connect(self._follow)
        self.ranking.currentIndexChanged.connect(lambda: self._show(self._advice))
        self.table.selectionModel().selectionChanged.connect(self._show_state)
        for lane in (self._advising, self._applying):
            lane.busy_changed.connect(self._show_state)
        self._show(self._advice)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def _follow(self) -> None:
        result = self._planner.final_result
        if result is self._result or (self._result is None and not self.isVisible()):
            return
        self._result = result if self.isVisible() else None
        self._advising.abandon()
        self._applying.abandon()
        self._show(Advice())
        self._advise()

    def _advise(self) -> None:
        if (result := self._result) is None:
            return

        def job(report: Report, stop: Stop) -> Advice:
            def found(advice: Advice) -> None:
                report(advice)
                self._planner.wait_for_all_kernels(stop)

            give_way_to_the_window()
            return advise(result, known, found, stop, threads=1)

        def show(advice: Advice) -> None:
            self._document.advice = result.figures, advice
            self._show(advice)

        known = self._document.advice_on(result)
        self._planner.run(self._advising, job, show, show)

    def _stop_or_go_on(self) -> None:
        if self._advising.busy:
            self._advising.abandon()
        else:
            self._advise()

    def _apply(self) -> None:
        if (result := self._result) is None or (option := self._selected()) is None:
            return

        def done(changed: Result) -> None:
            issued = self._document.issued
            if issued and issued.how == REPLANNED:
                changed = replace(changed, earlier=as_earlier(issued, changed.plan.instance))
            self._document.change_plan(remedy_text(option.remedy), changed)

        self._advising.abandon()
        self._planner.run(
            self._applying,
            lambda _, stop: applied(result, option, stop),
            done,
            failed=on_bad_input(lambda error: messages.warn(self, str(error))),
        )

    def _selected(self) -> Option | None:
        rows = self.table.selectionModel().selectedRows()
        return self._options[rows[0].row()] if rows else None

    def _show(self, advice: Advice) -> None:
        """Rows come in while the planner reads, so the selection stays with its remedy."""
        selected, scrolled = self._selected(), self.table.verticalScrollBar().value()
        instance = self._result.plan.instance if self._result else None
        has_dues = instance is not None and instance.work.has_due_dates
        by_orders = has_dues and self.ranking.currentData()
        self._advice, self._options = advice, advice.ranked(by_orders=by_orders)
        headers, *rows = advice_rows(instance, advice, by_orders=by_orders) if instance else [[]]
        self.table.show_rows(headers, rows)
        if rows:
            self.table.resizeColumnToContents(0)
        if selected in self._options:
            self.table.selectRow(self._options.index(selected))
        self.table.verticalScrollBar().setValue(scrolled)
        self.ranking.setVisible(has_dues)
        self._show_state()

    def _show_state(self) -> None:
        result, advice, is_busy = self._result, self._advice, self._advising.busy
        if result is None:
            texts = [tr("This needs a finished plan that is up to date.")]
        elif self._applying.busy:
            texts = [tr("Planning the changed shop…")]
        elif is_busy:
            texts = [tr("Trying remedies: {count} so far…", count=len(advice.options))]
        else:
            texts = [tr("Stopped before all were tried.")] * (not advice.is_complete)
            texts += advice_remarks(result.plan.instance, advice)
        self.status.setText(" ".join(texts))
        self.pause.setText(tr("Stop") if is_busy else tr("Go on"))
        self.pause.setVisible(result is not None and not advice.is_complete)
        self.pause.setEnabled(not self._applying.busy)
        self.apply.setEnabled(self._selected() is not None and not self._applying.busy)
