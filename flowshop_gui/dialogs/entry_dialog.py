"""The base of every dialog in which the planner enters something."""

from PySide6.QtCore import SignalInstance
from PySide6.QtWidgets import QDialog, QWidget

from flowshop_gui.platform import messages
from solver.model.language import tr


class EntryDialog(QDialog):
    """A dialog that asks before Esc, Cancel or its close button discards what was entered."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._is_touched = False

    @property
    def has_entries(self) -> bool:
        return self._is_touched

    def count_as_entries(self, *signals: SignalInstance) -> None:
        for signal in signals:
            signal.connect(self.note_entry)

    def note_entry(self) -> None:
        self._is_touched = True

    def reject(self) -> None:
        if self.may_discard():
            super().reject()

    def may_discard(self) -> bool:
        """Return whether nothing was entered, or the planner gives it up."""
        if typing := self.focusWidget():
            typing.clearFocus()  # ends an edit under way, so that it counts
            if typing.isVisible():
                typing.setFocus()
        if not self.has_entries:
            return True
        answers = {"discard": tr("Discard"), "cancel": tr("Keep editing")}
        question = tr("Discard what you have entered?")
        return messages.ask(self, question, "", answers) == "discard"
