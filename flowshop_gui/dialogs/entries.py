"""What the dialogs share: their base class, and fields for choices, texts and moments."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import SignalInstance
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLineEdit, QWidget

from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import (
    BARE,
    Label,
    hbox,
)
from flowshop_gui.tables.tabs import UNITS
from solver.model.language import tr
from solver.model.problems import InputError

T = TypeVar("T")
TIME_UNITS = {unit: title for unit, title in UNITS.items() if unit}


class EntryDialog(QDialog):
    """An entry dialog has OK and Cancel, and asks before it discards what was entered."""

    ACCEPT = QDialogButtonBox.StandardButton.Ok

    def __init__(self, parent: QWidget, title: str, ok: str = "") -> None:
        super().__init__(parent)
        self._is_touched = False
        self.setWindowTitle(title)
        self.buttons = QDialogButtonBox(self.ACCEPT | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.ok = self.buttons.button(self.ACCEPT)
        self.ok.setText(ok or self.ok.text())

    @property
    def has_entries(self) -> bool:
        """Return whether closing would lose something that the planner has entered."""
        return self._is_touched

    def on_entry(self, action: Callable[[], object], *signals: SignalInstance) -> None:
        """Call `action` at each of the signals, and count them as entries."""
        for signal in signals:
            signal.connect(action)
            signal.connect(self.note_entry)

    def note_entry(self) -> None:
        """Record that the planner has entered something."""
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


class MomentEntry(QWidget):
    """A moment entry is a field for a moment, with what it comes to beside it."""

    def __init__(self, name: str, example: str) -> None:
        super().__init__()
        self.field, self.meaning = QLineEdit(), Label(colour="faint")
        self.field.setAccessibleName(name)
        self.field.setPlaceholderText(example)
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance("2027-03-01 06:00") + 24)
        self.setFocusProxy(self.field)
        self.setLayout(hbox(self.field, (self.meaning, 1), margins=BARE))

    def read(self, convert: Callable[[str], T], said: Callable[[T], str], if_blank: str) -> T:
        """Return the converted text, and show how it is `said`. Raises InputError."""
        self.meaning.clear()
        if not (text := self.field.text().strip()):
            raise InputError(if_blank)
        try:
            value = convert(text)
        except ValueError as error:
            raise InputError(f"{self.field.accessibleName()}: {error}") from None
        self.meaning.setText(said(value))
        return value


class Picker(QComboBox):
    """A picker is a drop-down list that reports only what the planner picks."""

    def __init__(self, picked: Callable[[Any], object], letters: int = 12) -> None:
        super().__init__()
        self.setPlaceholderText(tr("undecided"))
        self.setMinimumContentsLength(letters)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(30)
        self.activated.connect(lambda: picked(self.currentData()))

    def offer(self, titles: Mapping[Any, str], current: object) -> None:
        """List the titles and select `current`, or show "undecided" if it is not among them."""
        self.clear()
        for key, title in titles.items():
            self.addItem(tr(title), key)
        self.setCurrentIndex(list(titles).index(current) if current in titles else -1)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)


class Entry(QLineEdit):
    """An entry is a text field that reports its text, or None, when the planner has changed it."""

    def __init__(self, entered: Callable[[str | None], object], hint: str = "") -> None:
        super().__init__(placeholderText=hint)
        self._entered = entered
        self.editingFinished.connect(self._report)

    def offer(self, text: str | None) -> None:
        """Show a text, unless the planner is typing."""
        if not self.isModified():
            self.setText(text or "")

    def _report(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._entered(self.text().strip() or None)
