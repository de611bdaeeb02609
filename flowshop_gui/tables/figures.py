"""A read-only table of figures."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableView

from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import tooltip
from flowshop_gui.tables.model import RIGHT, Index


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView, words: bool) -> None:
        super().__init__(parent)
        self._words = words
        self.headers: Sequence[str] = ()
        self.rows: Sequence[Sequence[str]] = ()
        self.marked: Collection[int] = ()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        return self.headers[section] if across and role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return self.rows[index.row()][index.column()]
            case Qt.ItemDataRole.TextAlignmentRole if index.column() and not self._words:
                return RIGHT
            case Qt.ItemDataRole.ToolTipRole if self._words:
                return tooltip(self.rows[index.row()][index.column()])
            case Qt.ItemDataRole.BackgroundRole if index.row() in self.marked:
                return QColor(theme.colours().danger_fill)
        return None


class FigureTable(QTableView):
    """A figure table shows rows of read-only texts, aligned as numbers unless `words` is set."""

    def __init__(self, name: str, *, words: bool = False) -> None:
        super().__init__()
        self.source = _Model(self, words)
        self.setModel(self.source)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def show_rows(
        self, headers: Sequence[str], rows: Sequence[Sequence[str]], marked: Collection[int] = ()
    ) -> None:
        """Show these rows, and those whose index is in `marked` on red."""
        model = self.source
        model.beginResetModel()
        model.headers, model.rows, model.marked = headers, rows, marked
        model.endResetModel()
        if rows:
            names = (row[0] for row in rows[:100])
            self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
            self.setColumnWidth(
                0, min(260, max(90, *map(self.fontMetrics().horizontalAdvance, names)) + 20)
            )

    def fit_height(self, rows: int) -> None:
        """Make the table just high enough for this many rows."""
        header = max(self.horizontalHeader().sizeHint().height(), self.fontMetrics().height() + 8)
        self.setFixedHeight(header + rows * self.verticalHeader().defaultSectionSize() + 4)
