"""A table that behaves like Excel's."""

import csv
import io
from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QInputDialog,
    QLineEdit,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from flowshop_gui.tables import edits
from flowshop_gui.tables.model import DraftModel, Index
from solver.model.language import tr
from solver.workbook.schema import Unit

SAMPLED_ROWS = 40
WIDEST = 190


class _Editors(QStyledItemDelegate):
    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The last edit's check may end while the next cell is being typed."""
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)


class DraftView(QTableView):
    """A draft view edits one table, with the keys and the clipboard of a spreadsheet."""

    def __init__(self, model: DraftModel) -> None:
        super().__init__()
        self.source = model
        self.setItemDelegate(_Editors(self))
        self.setModel(model)
        self.setAccessibleName(tr(model.table))
        self.setWordWrap(False)
        self.setIconSize(QSize(10, 10))
        self.setTabKeyNavigation(False)  # so that Tab can leave the table
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        model.dataChanged.connect(self._widen_moments)
        self.horizontalHeader().sectionDoubleClicked.connect(self._rename_machine)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        keys = QKeySequence.StandardKey
        self._add(tr("Cut"), keys.Cut, self.cut)
        self._add(tr("Copy"), keys.Copy, self.copy)
        self._add(tr("Paste"), keys.Paste, self.paste)
        self._add(tr("Clear"), keys.Delete, self.clear_cells)
        self._add(tr("Add row"), "Ctrl++", self.add_row)
        self._add(tr("Remove rows"), "Ctrl+-", self.remove_rows)
        self._add(tr("Move up"), "Alt+Up", lambda: self.move_rows(-1))
        self._add(tr("Move down"), "Alt+Down", lambda: self.move_rows(1))
        self.column_actions = [
            self._add(tr("Add a column of times"), "", self._add_time_column),
            self._add(tr("Remove columns of times"), "", self._remove_time_columns),
        ]

    def fit_columns(self) -> None:
        """Make each column as wide as its header and its first rows need."""
        for column in range(self.source.columnCount()):
            self.setColumnWidth(column, self._fitting_width(column))

    def width_for_all_columns(self) -> int:
        """Return the width in pixels at which no column is cut off."""
        edges = self.verticalHeader().sizeHint().width() + 2 * self.frameWidth()
        return (
            edges + self.horizontalHeader().length() + self.verticalScrollBar().sizeHint().width()
        )

    def copy(self) -> None:
        """Copy the selected cells, as text with tabs."""
        cells = {
            (index.row(), index.column()): index.data(Qt.ItemDataRole.EditRole)
            for index in self.selectedIndexes()
        }
        rows, columns = (sorted({key[axis] for key in cells}) for axis in (0, 1))
        text = io.StringIO()
        csv.writer(text, "excel-tab").writerows(
            [cells.get((r, c), "") for c in columns] for r in rows
        )
        QApplication.clipboard().setText(text.getvalue())

    def cut(self) -> None:
        """Copy the selected cells, and clear them."""
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        """Clear the selected cells."""
        self.source.type_in(
            tr("Clear"), {(i.row(), i.column()): "" for i in self.selectedIndexes()}
        )

    def paste(self) -> None:
        """Paste a range at the selection's corner, or one value into every selected cell."""
        rows = list(
            csv.reader(io.StringIO(QApplication.clipboard().text(), newline=""), "excel-tab")
        )
        selected = [(index.row(), index.column()) for index in self.selectedIndexes()]
        top, left = min(selected, default=(0, 0))
        columns = [c for c in range(left, self.source.columnCount()) if not self.isColumnHidden(c)]
        if len(rows) == 1 and len(rows[0]) == 1 and selected:
            self.source.type_in(tr("Paste"), dict.fromkeys(selected, rows[0][0]))
        elif max(map(len, rows), default=0) > len(columns):
            self.source.refused.emit(
                tr(
                    "The copied range is wider than the table. Add machines first, "
                    "or use File › New from clipboard."
                )
            )
        else:
            cells = {
                (top + r, columns[c]): text
                for r, row in enumerate(rows)
                for c, text in enumerate(row or [""])
            }
            self.source.type_in(tr("Paste"), cells)

    def add_row(self) -> None:
        """Add a row below the selection, or at the end."""
        model, rows = self.source, self._selected_rows()
        at = rows[-1] + 1 if rows else model.rowCount()
        if model.apply(tr("Add row"), lambda draft: edits.with_new_rows(draft, model.table, at)):
            self.setCurrentIndex(model.index(at, 0))
            self.setFocus()

    def remove_rows(self) -> None:
        """Remove the rows that have a selected cell."""
        model, rows = self.source, self._selected_rows()
        if rows and model.apply(
            tr("Remove rows"), lambda draft: edits.without_rows(draft, model.table, rows)
        ):
            self.setCurrentIndex(model.index(min(rows[0], model.rowCount() - 1), 0))

    def move_rows(self, by: int) -> None:
        """Move the selected rows down by `by`, or up if that is negative."""
        model, rows = self.source, self._selected_rows()
        if not rows or not 0 <= rows[0] + by <= model.rowCount() - len(rows):
            return
        model.apply(
            tr("Move rows"), lambda draft: edits.with_rows_moved(draft, model.table, rows, by)
        )
        first, last = model.index(rows[0] + by, 0), model.index(rows[0] + by + len(rows) - 1, 0)
        self.setCurrentIndex(first)
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(QItemSelection(first, last), flags.ClearAndSelect | flags.Rows)

    def commit_editor(self) -> None:
        """Take what is being typed. Tool buttons and menus take no focus, and so would miss it."""
        editor = self.indexWidget(self.currentIndex())
        if editor is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Enter
            self._step_down()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and self.state() != QTableView.State.EditingState
        ):
            self._step_down()
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return step_along_row(self, forward) or super().focusNextPrevChild(forward)

    def _fitting_width(self, column: int) -> int:
        """Return a column's width. Qt's own fitting is slow, as it asks for every cell's roles."""
        model, metrics = self.source, self.fontMetrics()
        rows = {*range(min(SAMPLED_ROWS, model.rowCount())), self.currentIndex().row()} - {-1}
        title = model.headerData(column, Qt.Orientation.Horizontal).split("\n")
        longest = max((model.text(row, column) for row in rows), key=len, default="")
        cell = metrics.horizontalAdvance(longest) + (34 if column == 0 else 14)
        header = round(1.12 * max(map(metrics.horizontalAdvance, title))) + 12
        return min(WIDEST, max(48, cell, header))

    def _widen_moments(self) -> None:
        """Widen the columns in which 14:00 has become a date and a time."""
        for at, column in enumerate(self.source.columns):
            if column.type.unit is Unit.MOMENT and not self.isColumnHidden(at):
                self.setColumnWidth(at, max(self.columnWidth(at), self._fitting_width(at)))

    def _step_down(self) -> None:
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if below.isValid():
            self.setCurrentIndex(below)

    def _add(
        self, title: str, keys: QKeySequence.StandardKey | str, action: Callable[[], object]
    ) -> QAction:
        added = QAction(title, self)
        added.triggered.connect(self.commit_editor)
        added.setShortcut(QKeySequence(keys))
        added.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        added.triggered.connect(lambda: action())
        self.addAction(added)
        return added

    def _selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def _rename_machine(self, column: int) -> None:
        self.commit_editor()
        model = self.source
        if model.columns[column].field == "times":
            old = model.document.draft.column_names[column - 1]
            name, accepted = QInputDialog.getText(
                self, tr("Rename the machine"), tr("Name"), text=old
            )
            if accepted:
                model.apply(
                    tr("Edit"), lambda draft: edits.with_time_header(draft, column - 1, name)
                )

    def _add_time_column(self) -> None:
        title = tr("Add a column of times")
        name, accepted = QInputDialog.getText(self, title, tr("Machine or stage"))
        if accepted:
            self.source.apply(title, lambda draft: edits.with_time_column(draft, name))

    def _remove_time_columns(self) -> None:
        selected = {index.column() for index in self.selectedIndexes()}
        columns = [at - 1 for at in selected if self.source.columns[at].field == "times"]
        self.source.apply(
            tr("Remove columns of times"), lambda draft: edits.without_time_columns(draft, columns)
        )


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
