"""One table of the document's draft, with its bad cells marked."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QApplication, QStyle

from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import tooltip
from flowshop_gui.state.document import Document
from flowshop_gui.tables import edits
from flowshop_gui.tables.started_jobs import with_consequences
from solver.model.language import tr
from solver.model.limits import MAX_NUMBER
from solver.model.problems import HEADER, InputError, Problem
from solver.model.wording import with_unit
from solver.planning.replanning.from_now import finished_orders
from solver.text.gantt import job_colour
from solver.workbook.cells import as_text
from solver.workbook.draft import Draft
from solver.workbook.schema import END, Column, Unit
from solver.workbook.vocabulary import header_kind

LONG_NAME = 8
Index = QModelIndex | QPersistentModelIndex

# Painting asks for seven roles of every cell, and looking one up in Qt's namespace is slow.
_ROLE = Qt.ItemDataRole
TEXT_ROLES, ALIGNMENT_ROLE = {_ROLE.DisplayRole, _ROLE.EditRole}, _ROLE.TextAlignmentRole
SWATCH_ROLE, EDIT_ROLE = _ROLE.DecorationRole, _ROLE.EditRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class DraftModel(QAbstractTableModel):
    """A draft model gives Qt one table of the document's draft, with its bad cells marked."""

    refused = Signal(str)

    def __init__(self, document: Document, table: str) -> None:
        super().__init__(document)
        self.document, self.table = document, table
        self._finished: set[str] = set()
        self.colours: Mapping[str, str] = {}  # of the plan's orders, by name
        self._take()
        document.edited.connect(self._on_edit)

    def apply(self, title: str, change: Callable[[Draft], Draft]) -> bool:
        """Change the draft as one step to undo, and return whether that was accepted."""
        try:
            draft = with_consequences(self.document, change(self.document.draft))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        if draft:
            self.document.edit(title, draft)
        return draft is not None

    def reload(self) -> None:
        """Take the table from the draft anew, and reset its views."""
        self.beginResetModel()
        self._take()
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            mark = f"✓ {section + 1}" if section in self.finished_rows else section + 1
            return mark if role == _ROLE.DisplayRole else None
        column, title = self.columns[section], self._headers[section]
        if role == _ROLE.DisplayRole:
            return _header_text(column, title, self._unit)
        if reason := self.bad_cells.get((HEADER, section)):
            is_text = role == _ROLE.ForegroundRole
            return QColor(theme.colours().danger) if is_text else _mark("bad", reason, role)
        if role == _ROLE.ToolTipRole and column.help:
            return tooltip(*[title] * (column.field == "times"), tr(column.help))
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if role in TEXT_ROLES:
            return self.text(index.row(), index.column(), to_edit=role == EDIT_ROLE)
        if role == ALIGNMENT_ROLE:
            return None if self.columns[index.column()].type.is_text else RIGHT
        if role == SWATCH_ROLE and self.table == "Jobs" and index.column() == 0:
            name = as_text(self._rows[index.row()][0])
            return QColor(f"#{self.colours.get(name) or job_colour(index.row())}")
        reason = self.bad_cells and self.bad_cells.get((index.row(), index.column()))
        if reason:
            return _mark("bad", reason, role)
        if doubt := self.doubtful_cells.get((index.row(), index.column())):
            return _mark("doubtful", doubt, role)
        if index.row() in self.finished_rows:
            return _mark("finished", tr("Finished. It is not planned again."), role)
        return None

    def setData(self, index: Index, value: Any, role: int = 2) -> bool:
        cell = index.row(), index.column()
        is_same = str(value) == self.text(*cell, to_edit=True)
        return is_same or self.type_in(tr("Edit"), {cell: str(value)})

    def type_in(self, title: str, texts: Mapping[tuple[int, int], str]) -> bool:
        """Type texts into cells as one step to undo, and return whether that was accepted."""
        clock = self.document.clock
        return self.apply(title, lambda draft: edits.with_texts(draft, self.table, texts, clock))

    def text(self, row: int, column: int, *, to_edit: bool = False) -> str:
        """Return a cell's text. A number that stands for a moment has its date beside it."""
        value, kind = self._rows[row][column], self.columns[column].type
        if kind.unit is not Unit.MOMENT or not isinstance(value, float) or abs(value) > MAX_NUMBER:
            return edits.shown(value)
        clock, is_end = self.document.clock, kind is END
        if clock.calendar and not to_edit:
            return f"{edits.shown(value)} = {clock.said(value, finish=is_end)}"
        # Typed again, the number would count from now.
        return edits.shown(clock.dated(value, finish=is_end) if clock.is_under_way else value)

    def _take(self) -> None:
        draft, instance = self.document.draft, self.document.instance
        if self.table != "Jobs" or not draft.rows("Progress"):
            self._finished = set()
        elif instance:  # while a cell is bad, the marks stay
            self._finished = set(finished_orders(instance))
        names = draft.cells("Jobs", "name") if self._finished else ()
        self.finished_rows = {
            row for row, name in enumerate(names) if as_text(name) in self._finished
        }
        self._rows, self._unit = draft.rows(self.table), draft.unit
        self.columns, self._headers = draft.columns(self.table), draft.headers(self.table)
        self.bad_cells = self._by_cell(self.document.problems)
        self.doubtful_cells = self._by_cell(self.document.doubts)

    def _by_cell(self, problems: Sequence[Problem]) -> dict[tuple[int, int], str]:
        return {
            (problem.field.row, self.document.draft.column(problem.field)): problem.message
            for problem in problems
            if problem.field and problem.field.table == self.table
        }

    def _on_edit(self) -> None:
        draft = self.document.draft
        if (
            len(draft.rows(self.table)) != len(self._rows)
            or draft.columns(self.table) != self.columns
        ):
            self.reload()
        elif self._rows:
            self._take()
            last = len(self.columns) - 1
            self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, last))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self._rows) - 1)


def _mark(kind: Literal["bad", "doubtful", "finished"], tip: str, role: int) -> Any:
    """Return what a marked cell shows for a role. No kind is told by its colour alone."""
    match role, kind:
        case _ROLE.ToolTipRole, _:
            return tooltip(tip)
        case _ROLE.BackgroundRole, "bad" | "doubtful":
            colours = theme.colours()
            return QColor(colours.danger_fill if kind == "bad" else colours.warning_fill)
        case _ROLE.ForegroundRole, "finished":
            return QColor(theme.colours().faint)
        case _ROLE.DecorationRole, "doubtful":
            return QApplication.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning)
        case _ROLE.FontRole, "bad" | "finished":
            font = QFont()
            font.setBold(kind == "bad")
            font.setUnderline(kind == "bad")
            font.setStrikeOut(kind == "finished")
            return font
    return None


def _header_text(column: Column, title: str, unit: str | None) -> str:
    if column.field == "times":
        return _on_two_lines(title)
    if column.field == "notes" and header_kind(title) not in (None, "note", "name"):
        return tr("{title}\n(only a note)", title=title)  # or it passes for the real thing
    is_duration = column.type.unit is Unit.DURATION
    return with_unit(tr(column.label) if column.label else title, unit if is_duration else None)


def _on_two_lines(name: str) -> str:
    """Return a long name on two lines, so that more columns of short times are in sight."""
    spaces = [at for at, letter in enumerate(name[:-2]) if letter == " "]
    if not spaces or len(name) < LONG_NAME:
        return name
    at = min(spaces, key=lambda at: abs(2 * at + 1 - len(name)))
    return f"{name[:at]}\n{name[at + 1 :]}"
