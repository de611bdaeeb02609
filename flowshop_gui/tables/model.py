"""One table of the document's draft, with its bad cells marked."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QApplication, QStyle

from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import tooltip
from flowshop_gui.state.document import Document
from flowshop_gui.tables import edits
from flowshop_gui.tables.started_jobs import with_consequences
from solver.model.language import later, tr
from solver.model.limits import MAX_NUMBER
from solver.model.problems import HEADER, InputError, Problem
from solver.model.wording import with_unit
from solver.planning.replanning.from_now import finished_orders
from solver.text.gantt import job_colour
from solver.workbook.cells import as_text
from solver.workbook.draft import DURATION_FIELDS, MOMENT_FIELDS, TEXT_FIELDS, Draft
from solver.workbook.vocabulary import header_kind

Index = QModelIndex | QPersistentModelIndex

# Painting asks for seven roles of every cell, and looking one up in Qt's namespace is slow.
_ROLE = Qt.ItemDataRole
TEXT_ROLES, ALIGNMENT_ROLE = {_ROLE.DisplayRole, _ROLE.EditRole}, _ROLE.TextAlignmentRole
SWATCH_ROLE, EDIT_ROLE = _ROLE.DecorationRole, _ROLE.EditRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class DraftModel(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document, table: str) -> None:
        super().__init__(document)
        self.document, self.table = document, table
        self._finished: set[str] = set()
        self.colours: Mapping[str, str] = {}  # of the plan's orders, by name
        self._take()
        document.edited.connect(self._on_edit)

    def apply(self, title: str, change: Callable[[Draft], Draft]) -> bool:
        try:
            draft = with_consequences(self.document, change(self.document.draft))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        if draft:
            self.document.edit(title, draft)
        return draft is not None

    def reload(self) -> None:
        self.beginResetModel()
        self._take()
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            mark = f"✓ {section + 1}" if section in self.finished_rows else section + 1
            return mark if role == Qt.ItemDataRole.DisplayRole else None
        field, title = self.fields[section], self._headers[section]
        if role == Qt.ItemDataRole.DisplayRole:
            return header_text(field, title, self._unit)
        if reason := self.bad_cells.get((HEADER, section)):
            is_text = role == Qt.ItemDataRole.ForegroundRole
            return QColor(theme.colours().danger) if is_text else _bad_cell_mark(reason, role)
        if role == Qt.ItemDataRole.ToolTipRole and (
            hints := header_hints(self.table, field, title)
        ):
            return tooltip(*hints)
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if role in TEXT_ROLES:
            return self.text(index.row(), index.column(), to_edit=role == EDIT_ROLE)
        if role == ALIGNMENT_ROLE:
            return None if self.fields[index.column()] in TEXT_FIELDS else RIGHT
        if role == SWATCH_ROLE and self.table == "Jobs" and index.column() == 0:
            name = as_text(self._rows[index.row()][0])
            return QColor(f"#{self.colours.get(name) or job_colour(index.row())}")
        reason = self.bad_cells and self.bad_cells.get((index.row(), index.column()))
        if reason:
            return _bad_cell_mark(reason, role)
        if doubt := self.doubtful_cells.get((index.row(), index.column())):
            return _doubt_mark(doubt, role)
        return _finished_mark(role) if index.row() in self.finished_rows else None

    def setData(self, index: Index, value: Any, role: int = 2) -> bool:
        cell = index.row(), index.column()
        is_same = str(value) == self.text(*cell, to_edit=True)
        return is_same or self.type_in(tr("Edit"), {cell: str(value)})

    def type_in(self, title: str, texts: Mapping[tuple[int, int], str]) -> bool:
        clock = self.document.clock
        return self.apply(title, lambda draft: edits.with_texts(draft, self.table, texts, clock))

    def text(self, row: int, column: int, *, to_edit: bool = False) -> str:
        """A number that stands for a moment has that beside it."""
        value, field = self._rows[row][column], self.fields[column]
        if field not in MOMENT_FIELDS or not isinstance(value, float) or abs(value) > MAX_NUMBER:
            return edits.shown(value)
        clock, is_end = self.document.clock, field in edits.ENDS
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
        self.fields, self._headers = draft.fields(self.table), draft.headers(self.table)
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
        if (len(draft.rows(self.table)), draft.fields(self.table)) != (
            len(self._rows),
            self.fields,
        ):
            self.reload()
        elif self._rows:
            self._take()
            last = len(self.fields) - 1
            self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, last))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self._rows) - 1)


def _finished_mark(role: int) -> Any:
    match role:
        case Qt.ItemDataRole.ForegroundRole:
            return QColor(theme.colours().faint)
        case Qt.ItemDataRole.ToolTipRole:
            return tooltip(tr("Finished. It is not planned again."))
        case Qt.ItemDataRole.FontRole:
            font = QFont()
            font.setStrikeOut(True)
            return font
    return None


def _doubt_mark(doubt: str, role: int) -> Any:
    match role:
        case Qt.ItemDataRole.BackgroundRole:
            return QColor(theme.colours().warning_fill)
        case Qt.ItemDataRole.ToolTipRole:
            return tooltip(doubt)
        case Qt.ItemDataRole.DecorationRole:
            return QApplication.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning)
    return None


def _bad_cell_mark(reason: str, role: int) -> Any:
    match role:
        case Qt.ItemDataRole.BackgroundRole:
            return QColor(theme.colours().danger_fill)
        case Qt.ItemDataRole.ToolTipRole:
            return tooltip(reason)
        case Qt.ItemDataRole.FontRole:
            font = QFont()
            font.setBold(True)
            font.setUnderline(True)
            return font
    return None


LONG_NAME = 8
_TITLES = {"rate": later("Rate (pcs/h)"), "mtbf": later("Time between\nbreakdowns")}
_HINTS = {
    "times": later("Processing time. Leave it blank if the job skips this machine."),
    "quantity": later("Pieces in the job. Settings says whether times are per piece."),
    "release": later("The earliest start: a date, or working time after the plan's start."),
    "due": later("A date, or working time after the plan's start. A date alone means its end."),
    "priority": later("How much this job's lateness counts. Blank is 1."),
    "family": later("Changeovers depend on the families of two jobs in a row."),
    "position": later("Pins the job to this place in the order. 1 is first."),
    "notes": later("Kept and exported, but not used in planning."),
    "mtbf": later("Average running time between breakdowns (MTBF, or 1/λ). Blank: it never fails."),
    "repair": later("Average time to repair it (MTTR)."),
    "repair_variation": later(
        "Standard deviation over mean of the repair time. Blank: always the same."
    ),
    "available_from": later(
        "When the machine is first free: a date, or working time after the start."
    ),
    "day": later(
        "A weekday, a range such as Mon-Fri, or a date. A date with no hours is a holiday."
    ),
    "remaining": later("Work left on that machine. 0: the job has finished there."),
    "product": later(
        "The job follows this product's steps in Routings. Blank: the job's own name."
    ),
    "lot_size": later("Splits the quantity into lots, which move through the shop one by one."),
    "stage": later("Machines of one stage do the same work, and each step goes to one of them."),
    "count": later("Several machines alike: Lathe with 3 is Lathe 1 to Lathe 3. Blank is 1."),
    "time_variation": later(
        "Standard deviation over mean of the processing time: 0.2 is 20%. Blank: always as planned."
    ),
    "stop_start": later("A date, or working time after the plan's start."),
    "stop_end": later("A date alone means its end. Blank: the machine never opens again."),
    "step": later(
        "Its number in Routings, or the stage. Needed if the job visits a machine twice."
    ),
    "place": later("How far up the machine's sequence it is. 1 is first. Blank: anywhere."),
    "ready_from": later("The end of a transfer that is under way."),
    "speed": later("2 halves the machine's times, but not its set-ups. Blank is 1."),
}
_ROUTING_HINTS = {
    "product": later("A product in Jobs, or a job's name."),
    "number": later(
        "Steps run in the order of their numbers. Rows with one number are alternatives."
    ),
    "machine": later("A machine, or a stage for any of its machines."),
    "time": later("Per piece or per job, as Settings says. 0 without a Setup skips the step."),
    "rate": later("Pieces per hour, instead of a Time."),
    "setup": later("Added once per lot, when the lot is at the machine."),
    "transfer": later(
        "The wait before the next step, such as transport or drying. It holds no machine."
    ),
    "name": later("What the plan calls this step. Blank: its stage."),
}


def header_text(field: str, title: str, unit: str | None) -> str:
    if field == "notes" and header_kind(title) not in (None, "note", "name"):
        return tr("{title}\n(only a note)", title=title)  # or it passes for the real thing
    if field in ("times", "notes"):
        return _on_two_lines(title) if field == "times" else title
    return with_unit(
        tr(_TITLES[field]) if field in _TITLES else title,
        unit if field in DURATION_FIELDS else None,
    )


def _on_two_lines(name: str) -> str:
    """Times are short, so the machine's name decides how many columns are in sight."""
    spaces = [at for at, letter in enumerate(name[:-2]) if letter == " "]
    if not spaces or len(name) < LONG_NAME:
        return name
    at = min(spaces, key=lambda at: abs(2 * at + 1 - len(name)))
    return f"{name[:at]}\n{name[at + 1 :]}"


def header_hints(table: str, field: str, title: str) -> list[str]:
    hint = (_ROUTING_HINTS if table == "Routings" else _HINTS).get(field)
    return [*[title] * (field == "times"), tr(hint)] if hint else []
