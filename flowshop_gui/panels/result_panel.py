"""A tab that follows the plan."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from solver.planning.result import Result


class ResultPanel(QWidget):
    """Fills itself in `fill`, and only while it can be seen."""

    result: Result | None = None

    def fill(self) -> None:
        raise NotImplementedError

    def show_result(self, result: Result | None) -> None:
        self.result = result
        if self.isVisible():
            self.fill()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.fill()
