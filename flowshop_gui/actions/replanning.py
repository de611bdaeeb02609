"""The daily update: from the issued plan and today's tables to the next plan."""

from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from flowshop_gui.dialogs.replan import ReplanDialog
from flowshop_gui.platform import messages
from flowshop_gui.state.planner import Planner
from flowshop_gui.state.redrafting import without_progress
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.planning.result import METHOD_NAMES
from solver.workbook.parse import parse


class Replanner(QObject):
    show_cell = Signal(object)

    def __init__(self, window: QWidget, planner: Planner) -> None:
        super().__init__(window)
        self._window, self._planner, self._document = window, planner, planner.document

    def replan(self) -> None:
        self._planner.when_settled(self._open_dialog)

    def _open_dialog(self) -> None:
        plan = self._document.running_plan
        if plan is None or (edited := self._edited()) is None:
            return
        dialog = ReplanDialog(self._window, self._planner, plan, edited, self._options())
        if dialog.exec() and (chosen := dialog.pane.chosen):
            self._document.change_plan(tr("Replan"), chosen, issues=True)
        dialog.deleteLater()

    def _edited(self) -> Instance | None:
        """A replan replaces Progress, so a mistake there does not stand in its way."""
        draft = self._document.draft
        try:
            return self._document.instance or parse(without_progress(draft))
        except InputError as error:
            messages.warn(self._window, tr("Correct the tables first."), error.window_text)
            if field := error.problems[0].field:
                self.show_cell.emit(field)
            return None

    def _options(self) -> dict[str, Any]:
        last = self._document.result or self._document.issued
        assert last is not None
        return {
            "method": last.method if last.method in METHOD_NAMES else "best",
            "weight": self._document.weight,
            "seed": last.seed,
            "paper": self._planner.paper,
        }
