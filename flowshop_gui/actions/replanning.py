"""The daily update: from the issued plan and today's tables to the next plan."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from flowshop_gui.dialogs.replan import ReplanDialog
from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import run_dialog
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.redrafting import without_progress
from flowshop_gui.state.workers import Task, on_bad_input
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.planning.result import METHOD_NAMES
from solver.workbook.parse import parse


class Replanner(QObject):
    """The replanner opens the replan dialog, and issues the plan that is chosen there."""

    show_cell = Signal(object)

    def __init__(self, window: QWidget, controller: PlanController) -> None:
        super().__init__(window)
        self._window, self._controller, self._document = window, controller, controller.document

    def replan(self) -> None:
        """Open the dialog once the plan on screen has settled."""
        self._controller.when_settled(self._begin)

    def _begin(self) -> None:
        """A replan replaces Progress, so a mistake there does not stand in its way."""
        tables = self._document.snapshot.tables
        if tables.instance:
            self._open_dialog(tables.instance)
        else:
            self._document.workers.start(
                Task.REVIEW,
                lambda *_: parse(without_progress(tables.draft)),
                self._open_dialog,
                failed=on_bad_input(self._refuse),
            )

    def _refuse(self, error: InputError) -> None:
        messages.warn(self._window, tr("Correct the tables first."), error.window_text)
        if field := error.problems[0].field:
            self.show_cell.emit(field)

    def _open_dialog(self, edited: Instance) -> None:
        now = self._document.snapshot
        plan, last = now.plan_so_far, now.result or now.issued
        if plan is None or last is None:
            return
        options = {
            "method": last.method if last.method in METHOD_NAMES else "best",
            "weight": now.weight,
            "seed": last.seed,
            "paper": self._controller.paper,
        }
        dialog = ReplanDialog(self._window, self._document, plan, edited, options)
        if run_dialog(dialog) and (chosen := dialog.pane.chosen):
            self._document.change_plan(tr("Replan"), chosen, issues=True)
