"""The boxes for the selected cell's column and row, and for all tables at once."""

from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QListWidget, QListWidgetItem, QWidget

from flowshop_gui.dialogs.importing.choosing import (
    AS_FOUND,
    TIME_UNITS,
    Entry,
    Picker,
    column_units,
    row_roles,
)
from flowshop_gui.dialogs.importing.loading import Loaded
from flowshop_gui.dialogs.importing.sheet_model import RATES, holds_work
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import Label
from flowshop_gui.state.clock import wall_clock
from solver.importing.mapping.kinds import READ, ROLES, SETTINGS, WORK_KINDS
from solver.importing.mapping.model import Change
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import later, tr
from solver.workbook.cells import as_text, line_name
from solver.workbook.values import Notation, magnitude, with_year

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
    """The rarer settings show once they are set, or with More."""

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
