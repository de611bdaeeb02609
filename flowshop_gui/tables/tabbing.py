"""Tab moves along a table's row as in Excel, and leaves the table at the row's end."""

from PySide6.QtWidgets import QTableView


def step_along_row(table: QTableView, forward: bool) -> bool:
    """Return False if there is no cell left, so that the focus can move on."""
    at = table.currentIndex()
    if not (table.hasFocus() and at.isValid()):
        return False
    ahead = range(at.column() + 1, table.model().columnCount())
    for column in ahead if forward else reversed(range(at.column())):
        if not table.isColumnHidden(column):
            table.setCurrentIndex(at.siblingAtColumn(column))
            return True
    return False
