"""The tab that says what would help most, and applies a remedy."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import Choice, Label, button, hbox, vbox
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.workers import Task, on_bad_input
from flowshop_gui.tables.figures import FigureTable
from solver.model.language import later, tr
from solver.planning.remedies import Advice, Option
from solver.planning.result import Result
from solver.text.remedies import QUESTION, advice_remarks, advice_rows

RANKINGS = {False: later("By finish"), True: later("By orders on time")}


class RemediesPanel(QWidget):
    """This tab ranks the remedies for the final plan, and applies the selected one.

    The remedies are tried only once the tab has been seen with that plan.
    """

    def __init__(self, controller: PlanController) -> None:
        super().__init__()
        self._controller, self._document, self._workers = (
            controller,
            controller.document,
            controller.document.workers,
        )
        self._result: Result | None = None  # the final plan, once the tab has been seen with it
        self._options: list[Option] = []  # one for each row
        self.table, self.status = FigureTable(tr(QUESTION)), Label(colour="faint", wrap=True)
        self.ranking = Choice(RANKINGS)
        self.ranking.setAccessibleName(tr("Rank the remedies"))
        self.pause = button(tr("Stop"), self._stop_or_go_on)
        self.apply = button(
            tr("Apply"), self._apply, tr("Write the selected remedy into the tables, as one edit.")
        )
        bar = hbox((self.status, 1), self.ranking, self.pause, self.apply)
        self.setLayout(vbox(bar, (self.table, 1), margins=(0, 4, 0, 0)))
        self.ranking.currentIndexChanged.connect(self._show)
        self.table.selectionModel().selectionChanged.connect(self._show_state)
        self._document.watch(lambda now: now.final_result, self._follow)
        self._document.watch(lambda now: (self._result, self._advice.options), self._show)
        self._document.watch(
            lambda now: (Task.ADVISE in now.running, Task.APPLY_REMEDY in now.running),
            self._show_state,
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._result is None:
            self._follow(self._document.snapshot.final_result)

    @property
    def _advice(self) -> Advice:
        return self._document.snapshot.advice if self._result else Advice()

    def _follow(self, result: Result | None) -> None:
        self._result = result if self.isVisible() else None
        if self._result:
            self._controller.advise()

    def _stop_or_go_on(self) -> None:
        if self._workers.is_running(Task.ADVISE):
            self._workers.cancel(Task.ADVISE)
        else:
            self._controller.advise()

    def _apply(self) -> None:
        if (option := self._selected()) and not self._workers.is_running(Task.CHECK):
            self._controller.apply(
                option, on_bad_input(lambda error: messages.warn(self, str(error)))
            )

    def _selected(self) -> Option | None:
        rows = self.table.selectionModel().selectedRows()
        return self._options[rows[0].row()] if rows else None

    def _show(self, _: object) -> None:
        """Rows come in while the planner reads, so the selection stays with its remedy."""
        selected, position = self._selected(), self.table.verticalScrollBar().value()
        instance = self._result.plan.instance if self._result else None
        has_dues = instance is not None and instance.work.has_due_dates
        by_orders = has_dues and self.ranking.currentData()
        advice = self._advice
        self._options = advice.ranked(by_orders=by_orders)
        headers, *rows = advice_rows(instance, advice, by_orders=by_orders) if instance else [[]]
        self.table.show_rows(headers, rows)
        if rows:
            self.table.resizeColumnToContents(0)
        if selected in self._options:
            self.table.selectRow(self._options.index(selected))
        self.table.verticalScrollBar().setValue(position)
        self.ranking.setVisible(has_dues)
        self._show_state()

    def _show_state(self, *_: object) -> None:
        result, advice = self._result, self._advice
        is_busy, is_applying = map(self._workers.is_running, (Task.ADVISE, Task.APPLY_REMEDY))
        if result is None:
            texts = [tr("This needs a finished plan that is up to date.")]
        elif is_applying:
            texts = [tr("Planning the changed shop…")]
        elif is_busy:
            texts = [tr("Trying remedies: {count} so far…", count=len(advice.options))]
        else:
            texts = [tr("Stopped before all were tried.")] * (not advice.is_complete)
            texts += advice_remarks(result.plan.instance, advice)
        self.status.setText(" ".join(texts))
        self.pause.setText(tr("Stop") if is_busy else tr("Go on"))
        self.pause.setVisible(result is not None and not advice.is_complete)
        self.pause.setEnabled(not is_applying)
        self.apply.setEnabled(self._selected() is not None and not is_applying)
