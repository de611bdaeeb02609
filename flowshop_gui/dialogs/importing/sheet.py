"""A sheet's cells in a grid, marked with how they are read. Its headings offer other roles."""

from bisect import bisect_left
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView

from flowshop_gui.dialogs.entries import TIME_UNITS
from flowshop_gui.dialogs.importing.loading import cells_of
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import tooltip
from flowshop_gui.tables.model import Index
from solver.importing.mapping import kinds
from solver.importing.mapping.kinds import (
    IGNORE,
    OPEN,
    READ,
    ROLES,
    ROW_ROLES,
    SETTINGS,
    UNITS,
    has_unit,
)
from solver.importing.mapping.model import Change
from solver.importing.reader import Reading
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Column, Table
from solver.model.language import later, tr
from solver.workbook.cells import Address, Area, as_text, column_name
from solver.workbook.schema import MOMENT_FIELDS

AS_FOUND = {None: later("as found")}
RATES = ("rate", "failure_rate")
SAMPLED_ROWS, MOST_FITTED = 30, 60  # for the widths of the first columns
NARROWEST, WIDEST = 10, 36  # characters


def column_units(table: Table, column: Column) -> dict[Any, str]:
    """Return the titles of the units that a column may have, if its role has any."""
    if not kinds.has_unit(table.kind, column.role):
        return {}
    clocks = {} if column.role in ("rate", "failure_rate") else kinds.CLOCKS
    dates = {kinds.DATE: kinds.UNITS[kinds.DATE]} if column.role in MOMENT_FIELDS else {}
    return {**AS_FOUND, **TIME_UNITS, **clocks, **dates}


def row_roles(table: Table) -> dict[str, str]:
    """Return the titles of the roles that a table's rows may have."""
    plain = {role: kinds.ROW_ROLES[role] for role in (kinds.READ, kinds.IGNORE)}
    return kinds.ROW_ROLES if table.kind == "times" else plain


def holds_work(table: Table, column: Column) -> bool:
    """Return whether a column's cells are processing times or rates."""
    is_machine = (table.kind, column.role) == ("times", "machine")
    return is_machine or column.role in ("time", "rate", "alternative_time")


def unit_text(table: Table, column: Column) -> str:
    """Return a column's unit in words, such as "min per 100 pieces"."""
    unit = tr(UNITS[column.unit]) if column.unit in UNITS else ""
    if column.role in RATES:
        amount = f"{column.per:g} " if column.per != 1 else ""
        return tr("per {unit}", unit=amount + unit) if unit else ""
    if column.per != 1 and column.role == "quantity":
        return f"× {1 / column.per:,g}"
    if column.per != 1:
        return tr("{unit} per {count:g} pieces", unit=unit, count=column.per).strip()
    basis = tr(SETTINGS["times"][column.basis]) if column.basis else ""
    return f"{unit} {basis}".strip() if has_unit(table.kind, column.role) else ""


class SheetModel(QAbstractTableModel):
    """This model has a sheet's cells, marked with how one table on it is read.

    The headings of the table's columns say their roles. A turned table has them at the left.
    """

    def __init__(self, reading: Reading, page: Page, table: Table | None) -> None:
        super().__init__()
        self.page, self.table, self._sheet = page, table, cells_of(page)
        self.turned = bool(table and table.place.turned)
        is_read = table is not None and bool(ROLES.get(table.kind))
        self._fields = (
            {column.label: column for column in table.columns} if table and is_read else {}
        )
        self._records = set(table.records) if table and is_read else set()
        self._problems = {
            (at.row, at.column): problem.message
            for problem in reading.findings.problems
            if (at := problem.address) and (at.file, at.sheet) == (page.file, page.title)
        }
        self.rows = _with_small_gaps(set(self._sheet.rows))
        self.columns = _with_small_gaps(set[int]().union(*self._sheet.rows.values()))

    def address(self, index: Index) -> Address:
        """Return the row and the column in the sheet that an index shows."""
        return self.rows[index.row()], self.columns[index.column()]

    def index_of(self, address: Address) -> QModelIndex:
        """Return the index that shows a cell of the sheet, or the nearest one."""
        row, column = bisect_left(self.rows, address[0]), bisect_left(self.columns, address[1])
        return self.index(min(row, len(self.rows) - 1), min(column, len(self.columns) - 1))

    def field(self, index: Index) -> Column | None:
        """Return the table's column to which a cell belongs, if any."""
        return self._fields.get(self._labels(index)[0])

    def record(self, index: Index) -> str | None:
        """Return the label of the table's row to which a cell belongs, if any."""
        label = self._labels(index)[1]
        return label if label in self._records else None

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        across = orientation == Qt.Orientation.Horizontal
        label = column_name(self.columns[section]) if across else str(self.rows[section] + 1)
        lines = [label, *self._meaning(label)]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(*filter(None, lines[1:]))
        if label in self._fields:
            lines[0] += " ▾"
        return "\n".join(lines) if across else "  ".join(filter(None, lines))

    def data(self, index: Index, role: int = 0) -> Any:
        address = self.address(index)
        if role == Qt.ItemDataRole.DisplayRole:
            return as_text(self._sheet.get(*address))
        table, problem, colours = self.table, self._problems.get(address), theme.colours()
        field, record = self.field(index), self.record(index)
        inside = table is not None and table.place.area.holds(*address)
        row_role = table.row_roles.get(record, READ) if table and record else None
        is_left_out = inside and field is not None and record and IGNORE in (field.role, row_role)
        match role:
            case Qt.ItemDataRole.ToolTipRole:
                return tooltip(problem or as_text(self._sheet.get(*address)))
            case Qt.ItemDataRole.ForegroundRole if is_left_out or not inside:
                return QColor(colours.faint)
            case Qt.ItemDataRole.BackgroundRole if problem:
                return QColor(colours.danger_fill)
            case Qt.ItemDataRole.BackgroundRole if table and inside and field and not is_left_out:
                if OPEN in (field.role, row_role):
                    return QColor(colours.warning_fill)
                if row_role == READ and holds_work(table, field):
                    return QColor(colours.good_fill)
                return QColor(colours.info_fill) if field.role not in ("", IGNORE) else None
            case Qt.ItemDataRole.FontRole if inside and field:
                font = QFont()
                font.setBold(record is None)
                font.setStrikeOut(bool(is_left_out))
                return font
        return None

    def _labels(self, index: Index) -> tuple[str, str]:
        """Of the field and of the record that a cell belongs to."""
        row, column = self.address(index)
        letter, number = column_name(column), str(row + 1)
        return (number, letter) if self.turned else (letter, number)

    def _meaning(self, label: str) -> list[str]:
        if self.table is None:
            return []
        if column := self._fields.get(label):
            role = tr(ROLES[self.table.kind].get(column.role, "?" if column.filled else ""))
            return [role, unit_text(self.table, column)]
        row_role = self.table.row_roles.get(label, READ)
        return [] if row_role in (READ, IGNORE) else [tr(ROW_ROLES.get(row_role, "?"))]


def _with_small_gaps(used: set[int]) -> list[int]:
    """Empty lines are shown, except for the million before a stray cell."""
    return sorted({0, *used, *(line + 1 for line in used), *(line - 1 for line in used if line)})


class SheetView(QTableView):
    """This grid shows a sheet. A click on a heading offers that column's or row's roles."""

    changed = Signal(object)
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.cells: SheetModel | None = None
        self.menu = QMenu(self)
        self.setAccessibleName(tr("Cells of the sheet"))
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setResizeContentsPrecision(SAMPLED_ROWS)
            header.setHighlightSections(False)
            header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
            header.sectionClicked.connect(partial(self._offer_roles, header))

    @property
    def address(self) -> Address:
        """Return the current cell's row and column in the sheet."""
        return self.cells.address(self.currentIndex()) if self.cells else (0, 0)

    @property
    def selected_area(self) -> Area | None:
        """Return the selected cells, if there is more than one."""
        for part in self.selectionModel().selection().toList() if self.cells else ():
            if self.cells and part.width() * part.height() > 1:
                return Area(
                    *self.cells.address(part.topLeft()), *self.cells.address(part.bottomRight())
                )
        return None

    def show_cells(self, cells: SheetModel, at: Address) -> None:
        """Show a sheet with one cell selected. The same sheet stays scrolled as it was."""
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        is_same = self.cells is not None and self.cells.page is cells.page
        scrolled = [bar.value() if is_same else 0 for bar in bars]
        selection = self.selectionModel()
        self.setModel(cells)
        self.cells = cells
        if selection:
            selection.deleteLater()
        self._fit_columns(cells)
        self.updateGeometries()
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value)
        self.selectionModel().selectionChanged.connect(self.moved)
        self.selectionModel().currentChanged.connect(self.moved)
        self.setCurrentIndex(cells.index_of(at))

    def _fit_columns(self, cells: SheetModel) -> None:
        letter, header = self.fontMetrics().averageCharWidth(), self.horizontalHeader()
        for column in range(min(cells.columnCount(), MOST_FITTED)):
            content = min(self.sizeHintForColumn(column) + letter, WIDEST * letter * 2 // 3)
            wanted = max(content, header.sectionSizeHint(column), NARROWEST * letter)
            self.setColumnWidth(column, min(wanted, WIDEST * letter))

    def _offer_roles(self, header: QHeaderView, section: int) -> None:
        if self.cells is None or self.cells.table is None:
            return
        across, edge = header is self.horizontalHeader(), header.sectionViewportPosition(section)
        self.menu.clear()
        if across != self.cells.turned:
            self._add_column_roles(self.cells, self.currentIndex())
        else:
            self._add_row_roles(self.cells, self.currentIndex())
        corner = QPoint(edge, header.height()) if across else QPoint(header.width(), edge)
        if not self.menu.isEmpty():
            self.menu.popup(header.mapToGlobal(corner))

    def _add_column_roles(self, cells: SheetModel, index: QModelIndex) -> None:
        if cells.table and (column := cells.field(index)):
            change = partial(Change, table=cells.table.place, column=column.label)
            if units := column_units(cells.table, column):
                menu = self.menu.addMenu(tr("Unit"))
                for unit, title in units.items():
                    self._add(menu, title, change("unit", unit), unit == column.unit)
                self.menu.addSeparator()
            for role, title in ROLES[cells.table.kind].items():
                self._add(self.menu, title, change("role", role), role == column.role)

    def _add_row_roles(self, cells: SheetModel, index: QModelIndex) -> None:
        if (table := cells.table) and (record := cells.record(index)):
            for role, title in row_roles(table).items():
                change = Change("role", role, table.place, row=record)
                self._add(self.menu, title, change, role == table.row_roles.get(record, READ))

    def _add(self, menu: QMenu, title: str, change: Change, is_current: bool) -> None:
        action = menu.addAction(tr(title))
        action.setCheckable(True)
        action.setChecked(is_current)
        action.triggered.connect(lambda: self.changed.emit(change))
