"""The instance's tables as tabs. Shop rules stay out of sight until they are wanted."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import Choice, Label, tool_button, tooltip
from flowshop_gui.state.document import Document
from flowshop_gui.tables import edits
from flowshop_gui.tables.model import DraftModel
from flowshop_gui.tables.view import DraftView
from solver.model.language import later, tr
from solver.model.problems import Field, InputError
from solver.text.operations import shows_steps
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import Draft
from solver.workbook.schema import FORMAT_VERSION, SETTINGS, TABLES

TABS_THAT_FIT = 6
_NOT_STATED: dict[str | None, str] = {None: later("not stated")}
UNITS: dict[str | None, str] = {**_NOT_STATED, **SETTINGS["time_unit"].choices}


class TableTabs(QWidget):
    """This panel has a tab for each table and for Settings, above the buttons that edit rows."""

    job_selected = Signal(object)  # the order's name

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.tabs = QTabWidget(documentMode=True)
        self.views = {table: DraftView(DraftModel(document, table)) for table in TABLES}
        self.settings = SettingsForm(document)
        for table, view in self.views.items():
            self.tabs.addTab(view, tr(table))
            view.source.refused.connect(lambda reason: messages.warn(self, reason))
            view.source.modelReset.connect(view.fit_columns)
        self.tabs.addTab(self.settings, tr("Settings"))
        self.more = tool_button("▾", tr("All tables"), self._list_tables)
        self.more.setAutoRaise(True)
        self.tabs.setCornerWidget(self.more)
        self.rules = QCheckBox(tr("Shop rules"))
        self.rules.setToolTip(
            tooltip(tr("Show the columns and tables for due dates, routings, shifts and more."))
        )
        self._buttons = [
            self._button(tr("Add row"), tr("Add row"), DraftView.add_row),
            self._button(tr("Remove"), tr("Remove rows"), DraftView.remove_rows),
            self._button("↑", tr("Move up"), lambda view: view.move_rows(-1)),
            self._button("↓", tr("Move down"), lambda view: view.move_rows(1)),
        ]
        self.clear_finished = tool_button(
            "", tr("Remove the finished jobs from the tables"), self._clear_finished
        )
        row = QHBoxLayout()
        for button in (*self._buttons, self.clear_finished):
            row.addWidget(button)
        row.addStretch()
        row.addWidget(self.rules)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 0, 0)
        layout.addWidget(self.tabs)
        layout.addLayout(row)
        self.rules.toggled.connect(self._show_what_is_wanted)
        self.tabs.currentChanged.connect(self._enable_buttons)
        self.views["Jobs"].selectionModel().selectionChanged.connect(
            lambda: document.when_checked(self._on_job_row)
        )
        document.opened.connect(self._on_open)
        document.edited.connect(self._show_what_is_wanted)

    def commit_editors(self) -> None:
        """Take whatever is being typed, in any tab."""
        self.settings.commit()
        for view in self.views.values():
            view.commit_editor()

    def go_to(self, field: Field) -> None:
        """Show the cell of a problem's field, and give it the focus."""
        view = self.views.get(field.table)
        self.tabs.setCurrentWidget(view or self.settings)
        if view:
            view.setCurrentIndex(
                view.source.index(max(0, field.row), self._document.draft.column(field))
            )
            view.setFocus()

    def show_colours(self, colours: dict[str, str]) -> None:
        """Mark each order with its colour in the plan."""
        self.views["Jobs"].source.colours = colours
        self.views["Jobs"].viewport().update()

    def select_job(self, name: str | None) -> None:
        """Select the row of an order, or none."""
        view, instance = self.views["Jobs"], self._document.instance
        names = [order.name for order in instance.orders] if instance else []
        if name is None:
            view.clearSelection()
        elif name in names and not (
            view.hasFocus() and view.currentIndex().row() == names.index(name)
        ):
            view.selectRow(names.index(name))

    def in_current_table(self, action: Callable[[DraftView], object]) -> None:
        """Call `action` with the table in front, unless that tab is Settings."""
        if isinstance(view := self.tabs.currentWidget(), DraftView):
            action(view)

    def _button(self, text: str, name: str, action: Callable[[DraftView], object]) -> QToolButton:
        return tool_button(text, name, lambda: self.in_current_table(action))

    def _visible_tabs(self) -> list[int]:
        return [index for index in range(self.tabs.count()) if self.tabs.isTabVisible(index)]

    def _list_tables(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for index in self._visible_tabs():
            menu.addAction(self.tabs.tabText(index), partial(self.tabs.setCurrentIndex, index))
        menu.popup(self.more.mapToGlobal(self.more.rect().bottomLeft()))

    def _clear_finished(self) -> None:
        model = self.views["Jobs"].source
        rows = sorted(model.finished_rows)
        model.apply(
            tr("Clear finished jobs"), lambda draft: edits.without_rows(draft, "Jobs", rows)
        )

    def _enable_buttons(self) -> None:
        for button in self._buttons:
            button.setEnabled(self.tabs.currentWidget() is not self.settings)

    def _on_job_row(self) -> None:
        """Report the selected order. The current row is also set by merely getting the focus."""
        view = self.views["Jobs"]
        row, chosen = view.currentIndex().row(), view.selectionModel().hasSelection()
        if chosen and row >= 0 and (instance := self._document.instance):
            self.job_selected.emit(instance.orders[row].name)

    def _on_open(self) -> None:
        self.tabs.setCurrentIndex(0)
        for view in self.views.values():
            view.source.reload()

    def _show_what_is_wanted(self) -> None:
        draft, everything = self._document.draft, self.rules.isChecked()
        is_shop, version = _is_shop(self._document), draft.version
        for index, (table, view) in enumerate(self.views.items()):
            offered = everything and (is_shop or table != "Pins")
            self.tabs.setTabVisible(index, offered or bool(draft.rows(table)))
            marked = view.source.bad_cells | view.source.doubtful_cells
            used = {*_shown_columns(draft, table), *(column for _, column in marked)}
            offered = everything and (is_shop or table != "Progress")
            for column in range(view.source.columnCount()):
                view.setColumnHidden(column, not offered and column not in used)
            for action in view.column_actions:
                action.setVisible(everything and table == "Jobs" and version > 1)
        self.settings.show_version(FORMAT_VERSION if everything else version)
        self.more.setVisible(len(self._visible_tabs()) > TABS_THAT_FIT)
        finished = len(self.views["Jobs"].source.finished_rows)
        self.clear_finished.setText(tr("Clear {count} finished", count=finished))
        self.clear_finished.setVisible(finished > 0)


def _is_shop(document: Document) -> bool:
    """Return whether steps matter. A plain line pins by Position, and machines tell its steps."""
    if document.instance:
        return shows_steps(document.instance)
    return document.draft.version > 1


def _shown_columns(draft: Draft, table: str) -> list[int]:
    """Return the used columns, less the empty columns of times where there are routings."""
    used, fields = draft.used_columns(table), draft.fields(table)
    if not draft.rows("Routings"):
        return used
    return [
        column for column in used if fields[column] != "times" or draft.is_filled(table, column)
    ]


class SettingsForm(QWidget):
    """The Settings tab has a box for each setting that the schema gives a help text."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._form, self._hints = QFormLayout(self), dict[str, Label]()
        self.boxes: dict[str, Choice] = {}
        self.start = QLineEdit(placeholderText=tr("such as 2027-03-01 06:00"))
        self.start.editingFinished.connect(self.commit)
        for key, setting in SETTINGS.items():
            if setting.choices:
                self.boxes[key] = Choice({**_NOT_STATED, **setting.choices})
                self.boxes[key].activated.connect(partial(self._on_choice, key))
            if setting.help:
                self._hints[key] = Label(tr(setting.help), colour="faint", wrap=True)
                editor = {"plan_start": self.start, **self.boxes}[key]
                self._form.addRow(tr(setting.label or setting.title), editor)
                self._form.addRow(self._hints[key])
        self._problems = Label(colour="danger", wrap=True)
        self._form.addRow(self._problems)
        document.edited.connect(self._show)

    def show_version(self, version: int) -> None:
        """Show only the settings that a format version has."""
        for key, box in self.boxes.items():
            for widget in (box, self._hints[key]):
                self._form.setRowVisible(widget, SETTINGS[key].since <= version)

    def commit(self) -> None:
        """Take the plan start that is being typed."""
        if self.start.isModified():
            text = self.start.text()
            try:
                start = edits.typed(self._document.draft, "release", text)
            except InputError as error:
                self._set("plan_start", text)  # so that nothing is planned from the old start
                self._document.when_checked(partial(self._problems.setText, str(error)))
            else:
                self._set("plan_start", start)

    def _on_choice(self, key: str, _index: int) -> None:
        choice = self.boxes[key].currentData()
        self._set(key, choice and choice.replace("-", " "))

    def _set(self, key: str, value: Value) -> None:
        self._document.edit(tr("Change a setting"), self._document.draft.with_setting(key, value))

    def _show(self) -> None:
        draft, problems = self._document.draft, self._document.problems
        for key, box in self.boxes.items():
            box.choose(draft.choice(key))
        self.start.setText(as_text(draft.settings.get("plan_start")))
        ours = (one.message for one in problems if one.field and one.field.table == "Settings")
        self._problems.setText("\n".join(ours))
