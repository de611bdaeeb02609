"""The import dialog's upper half: the tables, their cells, and forms that say what they are."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from flowshop_gui.dialogs.entries import TIME_UNITS, Entry, Picker
from flowshop_gui.dialogs.importing.loading import Loaded, cells_of
from flowshop_gui.dialogs.importing.sheet import (
    AS_FOUND,
    RATES,
    SheetModel,
    SheetView,
    column_units,
    holds_work,
    row_roles,
)
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import (
    STRETCH,
    Label,
    button,
    panel,
    scrolled,
    tooltip,
    vbox,
)
from flowshop_gui.state.clock import wall_clock
from solver.importing.mapping.areas import area_of, no_range, overlap
from solver.importing.mapping.kinds import KINDS, NOTHING, READ, ROLES, SETTINGS, WORK_KINDS
from solver.importing.mapping.model import Change, Place
from solver.importing.reader import Reading
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import later, tr
from solver.model.problems import CellAddress, InputError
from solver.workbook.cells import Address, Area, as_text, line_name
from solver.workbook.values import Notation, magnitude, with_year

HEADER_ROWS = {count: str(count) for count in range(4)}
MOST_VALUES = 200  # of a column that says which rows to leave out
ENCODINGS = ("utf-8", "gb18030", "big5", "cp932", "cp1250", "cp1251", "cp1252", "cp1254")
TITLES = {
    "unit": later("Time unit"),
    "times": later("Times are"),
    "decimal": later("Decimal mark"),
    "dates": later("Dates"),
    "alike": later("Like machines"),
    "versions": later("Routing to follow"),
    "unrouted": later("Unrouted orders"),
    "unordered": later("Without quantities"),
    "format_version": later("Format version"),
}
ALWAYS_SHOWN = ("unit", "times")
LIST_WIDTH, FORMS_WIDTH = 205, 310  # pixels


def check_has_cells(page: Page, area: Area) -> None:
    """Raise InputError if an area of a sheet is empty."""
    rows = cells_of(page).rows
    if not any(area.holds(row, column) for row, cells in rows.items() for column in cells):
        raise no_range(area)


class TableList(QListWidget):
    """This list has every table that was found, and every sheet on which none was."""

    picked = Signal(object, object)  # a page, and a table or None

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[Page, Table | None]] = []
        self.setAccessibleName(tr("Tables found"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSpacing(2)
        self.currentRowChanged.connect(lambda row: self.picked.emit(*self.entries[row]))

    def show_tables(self, reading: Reading, current: tuple[Page, Table | None]) -> None:
        """List a reading's tables, and select the `current` one."""
        self.entries = []
        for page in reading.files.pages:
            found = [(page, table) for table in reading.tables if table.page is page]
            self.entries += found or [(page, None)]
        self.blockSignals(True)
        self.clear()
        for page, table in self.entries:
            self.addItem(_item(page, table))
        self.setCurrentRow(self.entries.index(current))
        self.blockSignals(False)


def _item(page: Page, table: Table | None) -> QListWidgetItem:
    name = tr("{sheet} (hidden)", sheet=page.name) if page.is_hidden else page.name
    lines = [name, tr("no table")]
    if table:
        lines = [f"{name}  {table.place.area}", tr(KINDS.get(table.kind) or "undecided")]
    item = QListWidgetItem("\n".join(lines))
    item.setToolTip(tooltip(page.file, *lines))
    if table is None or table.kind == NOTHING:
        item.setForeground(QColor(theme.colours().faint))
    elif table.kind not in KINDS:
        item.setBackground(QColor(theme.colours().warning_fill))
    return item


class TableForm(QWidget):
    """This form says what one table holds, and where its cells and headers are."""

    changed = Signal(object)
    refused = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._table: Table | None = None
        self.kind = Picker(lambda kind: self._change("kind", kind), letters=14)
        self.range = Entry(self._change_range)
        self.range.setMaximumWidth(14 * self.fontMetrics().averageCharWidth())
        self.header_rows = Picker(lambda count: self._move(header_rows=count), letters=1)
        self.turned = QCheckBox(tr("Turned"))
        self.turned.setToolTip(
            tooltip(tr("The headers run down the side, as with a row per machine."))
        )
        self.turned.clicked.connect(lambda turned: self._move(turned=turned))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for title, box in (
            (tr("This table holds"), self.kind),
            (tr("Cells"), self.range),
            (tr("Header rows"), self.header_rows),
        ):
            box.setAccessibleName(title)
            row.addWidget(Label(title))
            row.addWidget(box)
        row.addWidget(self.turned)
        row.setStretchFactor(self.kind, 1)

    def show_table(self, table: Table | None) -> None:
        """Show how a table is read."""
        self._table = table
        self.setEnabled(table is not None)
        self.kind.offer(KINDS, table.kind if table else NOTHING)
        self.range.offer(str(table.place.area) if table else None)
        self.header_rows.offer(HEADER_ROWS, table.place.header_rows if table else 0)
        self.turned.setChecked(bool(table and table.place.turned))

    def _change(self, key: str, value: object) -> None:
        if self._table:
            self.changed.emit(Change(key, value, self._table.place))

    def _move(self, **shape: Any) -> None:
        if self._table and (place := replace(self._table.place, **shape)) != self._table.place:
            self._change("place", place)

    def _change_range(self, text: str | None) -> None:
        if table := self._table:
            try:
                area = area_of(text or "")
                check_has_cells(table.page, area)
            except InputError as error:
                self.show_table(table)
                self.refused.emit(error)
            else:
                self._move(area=area)


class _Form(QWidget):
    changed = Signal(object)

    def __init__(self, heading: str = "") -> None:
        super().__init__()
        self._form, self._heading = QFormLayout(self), Label(heading, wrap=True)
        self._form.setContentsMargins(0, 0, 0, 6)
        self._form.setVerticalSpacing(4)
        self._heading.setFont(theme.scaled_font(self, 1, bold=True))
        self._form.addRow(self._heading)


class CellForm(_Form):
    """This form says what the selected cell's column and row mean."""

    def __init__(self) -> None:
        super().__init__()
        self._table: Table | None = None
        self._column: Column | None = None
        self._record: str | None = None
        self.role, self.unit, self.basis = (
            Picker(partial(self._change, key)) for key in ("role", "unit", "basis")
        )
        self.per = Entry(self._change_per)
        self.machine = Entry(partial(self._change, "machine"), tr("as its header"))
        self.stage = Entry(partial(self._change, "stage"), tr("its own"))
        self.values = QListWidget()
        self.values.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.values.itemChanged.connect(self._change_filter)
        self.row_role = Picker(self._change_row)
        self.owner = Entry(self._change_owner, tr("all machines"))
        self._per_title, self._row_title = Label(), Label()
        self._form.addRow(tr("Holds"), self.role)
        self._form.addRow(tr("Unit"), self.unit)
        self._form.addRow(tr("Times are"), self.basis)
        self._form.addRow(self._per_title, self.per)
        self._form.addRow(tr("Machine"), self.machine)
        self._form.addRow(tr("Stage"), self.stage)
        self._form.addRow(tr("Rows to plan"), self.values)
        self._form.addRow(self._row_title, self.row_role)
        self._form.addRow(tr("Table is for"), self.owner)

    def show_cell(self, table: Table | None, column: Column | None, record: str | None) -> None:
        """Show the boxes that apply to a column and to a `record`, which is a row's label."""
        self._table, self._column, self._record = table, column, record
        self._heading.setText(column.description if column else tr("No column is selected"))
        shown = self._show_column(table, column) if table and column else []
        if table and record:
            self._row_title.setText(line_name(record))
            self.row_role.setAccessibleName(line_name(record))
            self.row_role.offer(row_roles(table), table.row_roles.get(record, READ))
            shown.append(self.row_role)
        if (
            table
            and table.kind in ("changeovers", "changeover_matrix")
            and not table.first("machine")
        ):
            self.owner.offer(table.machine)
            shown.append(self.owner)
        for row in range(1, self._form.rowCount()):
            box = self._form.itemAt(row, QFormLayout.ItemRole.FieldRole)
            self._form.setRowVisible(row, box is not None and box.widget() in shown)

    def _show_column(self, table: Table, column: Column) -> list[QWidget]:
        """Return the boxes that its role has a use for."""
        self.role.offer(ROLES[table.kind], column.role)
        shown: list[QWidget] = [self.role]
        if units := column_units(table, column):
            self.unit.offer(units, column.unit)
            shown.append(self.unit)
        if table.kind in WORK_KINDS and holds_work(table, column):
            is_rate = column.role in RATES
            self.basis.offer({**AS_FOUND, **SETTINGS["times"]}, column.basis)
            self._per_title.setText(tr("Units per rate") if is_rate else tr("Pieces per time"))
            self.per.setAccessibleName(self._per_title.text())
            self.per.offer(f"{column.per:g}")
            shown += [self.per] if is_rate else [self.basis, self.per]
        if table.kind == "times" and column.role in ("machine", "rate", "setup", "step"):
            self.machine.offer(column.machine)
            self.stage.offer(column.stage)
            shown += [self.machine, self.stage] if holds_work(table, column) else [self.machine]
        if column.role == "filter":
            self._list_values(column)
            shown.append(self.values)
        return shown

    def _list_values(self, column: Column) -> None:
        left_out, scrolled = (
            set(map(key_of, column.leave_out)),
            self.values.verticalScrollBar().value(),
        )
        self.values.clear()
        for text in list(dict.fromkeys(map(as_text, column.filled)))[:MOST_VALUES]:
            item = QListWidgetItem(text)
            is_kept = key_of(text) not in left_out
            item.setCheckState(Qt.CheckState.Checked if is_kept else Qt.CheckState.Unchecked)
            self.values.addItem(item)
        self.values.doItemsLayout()
        self.values.verticalScrollBar().setValue(scrolled)

    def _change(self, key: str, value: object) -> None:
        if self._table and self._column:
            self.changed.emit(Change(key, value, self._table.place, self._column.label))

    def _change_per(self, text: str | None) -> None:
        per = magnitude(text or "1", Notation())
        if per and 0 < per < 1e9:
            self._change("per", per)
        else:
            self.show_cell(self._table, self._column, self._record)

    def _change_filter(self) -> None:
        items = [self.values.item(row) for row in range(self.values.count())]
        kept = {item.text(): item.checkState() == Qt.CheckState.Checked for item in items}
        listed = set(map(key_of, kept))
        # Values that only last week's file had may come again.
        absent = (
            [t for t in self._column.leave_out if key_of(t) not in listed] if self._column else []
        )
        self._change("leave_out", (*absent, *(text for text in kept if not kept[text])))
        self._change("keep", tuple(text for text in kept if kept[text]))

    def _change_row(self, role: str) -> None:
        if self._table and self._record:
            self.changed.emit(Change("role", role, self._table.place, row=self._record))

    def _change_owner(self, machine: str | None) -> None:
        if self._table:
            self.changed.emit(Change("machine", machine, self._table.place))


class SettingsForm(_Form):
    """This form has the settings for all tables. The rarer ones show once set, or with More."""

    encoding_picked = Signal(object)

    def __init__(self) -> None:
        super().__init__(tr("All tables"))
        self._loaded: Loaded | None = None
        self.start = Entry(self._change_start, tr("such as 2027-03-01 06:00"))
        self.options = {key: Picker(partial(self._change, key)) for key in TITLES}
        self.encoding = Picker(self.encoding_picked.emit)
        self.more = QCheckBox(tr("More settings"))
        self.more.toggled.connect(self._show_rows)
        self._form.addRow(tr("Plan start"), self.start)
        for key, title in TITLES.items():
            self._form.addRow(tr(title), self.options[key])
        self._form.addRow(tr("Text encoding"), self.encoding)
        self._form.addRow(self.more)

    def show_settings(self, loaded: Loaded) -> None:
        """Show the settings with which the files were read."""
        self._loaded, mapping = loaded, loaded.reading.mapping
        self.start.offer(mapping.start)
        for key, picker in self.options.items():
            titles: dict[Any, str] = TIME_UNITS if key == "unit" else SETTINGS[key]
            picker.offer({**AS_FOUND, **titles}, getattr(mapping, key))
        self.encoding.offer({**AS_FOUND, **{e: e for e in ENCODINGS}}, loaded.source.encoding)
        self._show_rows()

    def _show_rows(self) -> None:
        if loaded := self._loaded:
            for key, picker in self.options.items():
                is_wanted = key in ALWAYS_SHOWN or getattr(loaded.reading.mapping, key) is not None
                self._form.setRowVisible(picker, is_wanted or self.more.isChecked())
            self._form.setRowVisible(self.encoding, loaded.source.has_text_files)

    def _change_start(self, text: str | None) -> None:
        with suppress(ValueError):  # it stays as typed, and the reader refuses it
            text = text and with_year(text, wall_clock())
        self._change("start", text)

    def _change(self, key: str, value: object) -> None:
        self.changed.emit(Change(key, value))


class Browser(QWidget):
    """The browser shows the tables, their cells and their forms, and reports each change."""

    changed = Signal(object)
    refused = Signal(object)

    def __init__(self, loaded: Loaded) -> None:
        super().__init__()
        self._reading = loaded.reading
        self.tables, self.table_form, self.grid = TableList(), TableForm(), SheetView()
        self.cell_form, self.settings = CellForm(), SettingsForm()
        self.new_table = button(
            tr("Selected cells are a table"),
            self._add_table,
            tr("For a table that was not found: select its cells, with its headers."),
        )
        self._lay_out()
        for part in (self.table_form, self.grid, self.cell_form, self.settings):
            part.changed.connect(self.changed)
        self.table_form.refused.connect(self.refused)
        self.tables.picked.connect(self.show_table)
        self.grid.moved.connect(self._show_cell)
        self.grid.clicked.connect(self._follow_click)

    def show_loaded(self, loaded: Loaded) -> None:
        """Show a new reading, at the same cell if its sheet is still there."""
        self._reading = reading = loaded.reading
        self.settings.show_settings(loaded)
        if (old := self.grid.cells) and old.page in reading.files.pages:
            at = self.grid.address
            area = old.table.place.area if old.table else Area(*at, *at)
            table = self._table_at(old.page, area, at)
            self._show(old.page, table, at)
        elif reading.tables:
            table = min(reading.tables, key=lambda table: table.kind == NOTHING)
            self.show_table(table.page, table)
        else:
            self.show_table(reading.files.pages[0], None)

    def show_table(self, page: Page, table: Table | None) -> None:
        """Show a sheet, at the corner of one of its tables."""
        self._show(page, table, table.corner[1] if table and table.corner else (0, 0))

    def go_to(self, address: CellAddress) -> None:
        """Show and select a cell."""
        page = self._reading.files.page(address.file, address.sheet)
        at = address.row, address.column
        self._show(page, self._table_at(page, Area(*at, *at), at), at)

    def _table_at(self, page: Page, area: Area, at: Address) -> Table | None:
        """The one that overlaps the area, or else any on the sheet."""
        return max(
            (table for table in self._reading.tables if table.page is page),
            key=lambda table: (overlap(table.place.area, area), table.place.area.holds(*at)),
            default=None,
        )

    def _show(self, page: Page, table: Table | None, at: Address) -> None:
        self.tables.show_tables(self._reading, (page, table))
        self.table_form.show_table(table)
        self.grid.show_cells(SheetModel(self._reading, page, table), at)

    def _show_cell(self) -> None:
        if (cells := self.grid.cells) and (index := self.grid.currentIndex()).isValid():
            self.cell_form.show_cell(cells.table, cells.field(index), cells.record(index))
            self.new_table.setEnabled(self.grid.selected_area is not None)

    def _follow_click(self) -> None:
        """Into another table on the same sheet."""
        if (cells := self.grid.cells) and self.grid.selected_area is None:
            at = self.grid.address
            table = self._table_at(cells.page, Area(*at, *at), at)
            if table and table is not cells.table and table.place.area.holds(*at):
                self._show(cells.page, table, at)

    def _add_table(self) -> None:
        if (cells := self.grid.cells) and (area := self.grid.selected_area):
            try:
                check_has_cells(cells.page, area)
            except InputError as error:
                self.refused.emit(error)
                return
            place, page = Place(cells.page.file, cells.page.title, area), cells.page
            tables = (table.place for table in self._reading.tables if table.page is page)
            replaced = next((old for old in tables if overlap(old.area, area)), place)
            self._show(page, cells.table, area[:2])
            self.changed.emit(Change("place", place, replaced))

    def _lay_out(self) -> None:
        forms = vbox(self.cell_form, self.settings, STRETCH, margins=(4, 0, 4, 0))
        side = scrolled(panel(forms))
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setFixedWidth(FORMS_WIDTH)
        self.tables.setFixedWidth(LIST_WIDTH)
        legend = tr(
            "Click a heading to change it. Green cells are times; struck-out cells are left out."
        )
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tables, 0, 0, 2, 1)
        layout.addWidget(self.table_form, 0, 1)
        layout.addWidget(self.grid, 1, 1)
        layout.addWidget(side, 0, 2, 3, 1)
        layout.addWidget(self.new_table, 2, 0)
        layout.addWidget(Label(legend, colour="faint", wrap=True), 2, 1)
        layout.setColumnStretch(1, 1)
        layout.setRowStretch(1, 1)
