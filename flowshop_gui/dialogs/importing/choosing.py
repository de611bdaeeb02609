"""What the boxes and menus offer, and boxes that report only what the planner does to them."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtWidgets import QComboBox, QLineEdit

from flowshop_gui.tables.tabs import UNITS
from solver.importing.mapping import kinds
from solver.importing.tables.table import Column, Table
from solver.model.language import later, tr
from solver.workbook.draft import MOMENT_FIELDS

AS_FOUND = {None: later("as found")}
TIME_UNITS = {unit: title for unit, title in UNITS.items() if unit}


def column_units(table: Table, column: Column) -> dict[Any, str]:
    if not kinds.has_unit(table.kind, column.role):
        return {}
    clocks = {} if column.role in ("rate", "failure_rate") else kinds.CLOCKS
    dates = {kinds.DATE: kinds.UNITS[kinds.DATE]} if column.role in MOMENT_FIELDS else {}
    return {**AS_FOUND, **TIME_UNITS, **clocks, **dates}


def row_roles(table: Table) -> dict[str, str]:
    """Only a table of times has rows that describe its machines."""
    plain = {role: kinds.ROW_ROLES[role] for role in (kinds.READ, kinds.IGNORE)}
    return kinds.ROW_ROLES if table.kind == "times" else plain


class Picker(QComboBox):
    """Shows "undecided" for a value that is not among its options."""

    def __init__(self, picked: Callable[[Any], object], letters: int = 12) -> None:
        super().__init__()
        self.setPlaceholderText(tr("undecided"))
        self.setMinimumContentsLength(letters)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(30)
        self.activated.connect(lambda: picked(self.currentData()))

    def offer(self, titles: Mapping[Any, str], current: object) -> None:
        self.clear()
        for key, title in titles.items():
            self.addItem(tr(title), key)
        self.setCurrentIndex(list(titles).index(current) if current in titles else -1)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)


class Entry(QLineEdit):
    """Reports its text, or None for none, when the planner has finished changing it."""

    def __init__(self, entered: Callable[[str | None], object], hint: str = "") -> None:
        super().__init__(placeholderText=hint)
        self._entered = entered
        self.editingFinished.connect(self._report)

    def offer(self, text: str | None) -> None:
        """A reading that arrives while the planner types leaves the typing alone."""
        if not self.isModified():
            self.setText(text or "")

    def _report(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._entered(self.text().strip() or None)
