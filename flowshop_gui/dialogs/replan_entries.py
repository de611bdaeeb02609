"""The parts of the replan dialog in which the planner says which machines are down and which
orders have changed.
"""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFrame,
    QGridLayout,
    QHeaderView,
    QScrollArea,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from flowshop_gui.dialogs.entries import MomentEntry
from flowshop_gui.dialogs.importing.dialog import Importer
from flowshop_gui.dialogs.importing.loading import Loaded, Purpose, Source, name_of
from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import (
    BARE,
    Label,
    button,
    hbox,
    panel,
    tool_button,
    vbox,
)
from flowshop_gui.state.clock import Clock, notation
from flowshop_gui.state.workers import Workers
from flowshop_gui.tables.figures import FigureTable
from flowshop_gui.tables.view import step_along_row
from solver.importing.mapping.model import Mapping
from solver.importing.order_list import TAKEN_KINDS, OrdersReading, interpret_orders
from solver.importing.tables.pages import Files
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.names import clean_text
from solver.model.order_list import OrderList
from solver.model.problems import InputError
from solver.model.records import Job, Moment
from solver.model.wording import listed, with_unit
from solver.network.changes import CLEARED, FINISHED
from solver.planning.replanning.progress import down_at
from solver.planning.replanning.questions import Question
from solver.planning.replanning.review import Review
from solver.text.changes import change_details, change_word
from solver.workbook.parse import Spellings
from solver.workbook.schema import HEADERS, type_of
from solver.workbook.values import is_blank

ROWS_IN_SIGHT = 4
Key = tuple[str, str | None]
TALLEST = 190  # pixels
_NO_DUE = later("Give it a due date, or it may well come last.")


class _RepairRow(QWidget):
    def __init__(self, instance: Instance, is_first: bool) -> None:
        super().__init__()
        self.machine = QComboBox()
        self.machine.setAccessibleName(tr("Machine that is down"))
        self.machine.addItem(tr("none") if is_first else tr("no other"))
        self.machine.addItems([machine.name for machine in instance.machines])
        self.machine.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.machine.setMinimumContentsLength(11)
        example = tr("14:00, or 3 h") if instance.calendar else tr("time from now")
        self.until = MomentEntry(
            tr("Down until"), with_unit(example, None if instance.calendar else instance.time_unit)
        )
        self.setLayout(hbox(self.machine, Label(tr("until")), (self.until, 1), margins=BARE))
        self.until.setEnabled(False)
        self.machine.currentIndexChanged.connect(lambda index: self.until.setEnabled(index > 0))


class MachinesDown(QScrollArea):
    """This list has a row for each machine that is down, and a free one for the next."""

    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__(widgetResizable=True)
        self._instance = instance
        self.rows: list[_RepairRow] = []
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._column = vbox(margins=BARE, spacing=4)
        self.setWidget(panel(self._column))
        self._add_row()

    def repairs(self, clock: Clock) -> dict[str, Moment]:
        """Return when each listed machine's repair ends, by its name. Raises InputError."""
        ends: dict[str, Moment] = {}
        for row in self.rows:
            row.until.meaning.clear()
        for row in (row for row in self.rows if row.machine.currentIndex()):
            if (name := row.machine.currentText()) in ends:
                raise InputError(tr("{machine} is listed twice.", machine=name))
            if_blank = tr("Say until when {machine} is down.", machine=name)
            ends[name] = row.until.read(clock.read, clock.said, if_blank)
        return ends

    def still_down(self, clock: Clock) -> str:
        """Return a sentence about the machines that an earlier replan has left down."""
        if bool(clock.calendar) != bool(self._instance.calendar):
            return ""
        chosen = {row.machine.currentText() for row in self.rows if row.machine.currentIndex()}
        ends = [
            tr("{machine} until {time}", machine=machine.name, time=clock.said(until))
            for machine in down_at(self._instance, clock.now)
            if machine.name not in chosen and (until := machine.available_from) is not None
        ]
        if not ends:
            return ""
        return tr("Still down: {machines}. Choose one above to change that.", machines=listed(ends))

    def _add_row(self) -> None:
        row = _RepairRow(self._instance, is_first=not self.rows)
        self._column.addWidget(row)
        if self.rows:
            self.setTabOrder(self.rows[-1].until.field, row.machine)
            self.setTabOrder(row.machine, row.until.field)
        self.rows.append(row)
        row.machine.currentIndexChanged.connect(self._on_choice)
        row.until.field.textChanged.connect(self.changed)
        shown = min(ROWS_IN_SIGHT, len(self.rows))
        self.setFixedHeight(shown * (row.sizeHint().height() + 4) - 4)

    def _on_choice(self) -> None:
        if self.rows[-1].machine.currentIndex():
            self._add_row()
        self.changed.emit()


class OrderListPicker(QWidget):
    """This picker chooses today's order list, and reads it into `orders`."""

    changed = Signal()

    def __init__(self, instance: Instance, workers: Workers) -> None:
        super().__init__()
        self._instance = instance
        self.orders: OrderList | None = None
        self._loaded: Loaded | None = None
        self._importer, self._purpose = (
            Importer(self, workers),
            Purpose(self._read, is_order_list=True),
        )
        tip = tr("Load a fresh export of the open orders. They are matched by name.")
        self.choose = button(tr("Today's order list…"), self._browse, tip)
        self.choose.setAutoDefault(False)
        self.name, self.summary = Label(), Label(wrap=True)
        self.forget = tool_button("✕", tr("Do without this list"), lambda: self._take(None))
        self.check = tool_button(tr("Check…"), tr("Change how the file is read"), self._review)
        self._take(None)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for column, widget in enumerate((self.choose, self.name, self.check, self.forget)):
            grid.addWidget(widget, 0, column)
        grid.addWidget(self.summary, 1, 0, 1, 4)
        grid.setColumnStretch(1, 1)

    def _browse(self) -> None:
        if paths := messages.choose_files(self):
            self._importer.read(lambda: Source.of(paths), self._purpose, self._on_read)

    def _read(self, files: Files, mapping: Mapping) -> OrdersReading:
        return interpret_orders(files, self._instance, mapping=mapping)

    def _on_read(self, loaded: Loaded) -> None:
        assert isinstance(loaded.reading, OrdersReading)
        self._loaded = loaded
        read = {table.page.file for table in loaded.reading.tables if table.kind in TAKEN_KINDS}
        paths = [path for path in loaded.source.paths if str(path) in read]
        name, known = name_of(paths) if paths else loaded.source.name, loaded.remembered
        self.name.setText(
            tr("{name}, read like “{known}”", name=name, known=known.name) if known else name
        )
        self._take(loaded.reading.orders)

    def _review(self) -> None:
        if loaded := self._loaded:
            self._importer.read(lambda: loaded.source, self._purpose, self._on_read, review=True)

    def _take(self, orders: OrderList | None) -> None:
        self.orders = orders
        for widget in (self.name, self.check, self.forget):
            widget.setVisible(orders is not None)
        self.changed.emit()


class OrderQuestions(QScrollArea):
    """This list asks what only the planner can say about today's orders."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.answers: dict[Key, str] = {}
        self.boxes: dict[Key, QComboBox] = {}
        self._shown: Sequence[tuple[Key, str]] = ()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hide()

    def show_questions(self, questions: Sequence[Question]) -> None:
        """Show each question with a box for its answer."""
        if (asked := [(question.key, question.text) for question in questions]) == self._shown:
            return  # so that the box that was just used keeps the focus
        self._shown, self.boxes = asked, {}
        grid, kinds = QGridLayout(content := QWidget()), Counter(q.kind for q in questions)
        grid.setContentsMargins(0, 0, 4, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        for row, question in enumerate(questions):
            grid.addWidget(Label(question.text, wrap=True), 2 * row, 0, 1, 2)
            grid.addWidget(self._box(question), 2 * row + 1, 0)
            if kinds[question.kind] > 1:
                name = tr("Give this answer to all questions of this kind")
                same = tool_button(tr("Same for all"), name, partial(self._repeat, question.key))
                grid.addWidget(same, 2 * row + 1, 1)
        grid.setRowStretch(2 * len(questions), 1)
        self.setWidget(content)
        self.setVisible(bool(questions))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """It scrolls before it would push the dialog's buttons off a small screen."""
        if content := self.widget():
            width = self.width() - self.verticalScrollBar().sizeHint().width()
            height = min(TALLEST, max(0, content.heightForWidth(width)))
            self.setMaximumHeight(height)
            self.setMinimumHeight(min(height, 3 * self.fontMetrics().height()))

    def _box(self, question: Question) -> QComboBox:
        box = self.boxes[question.key] = QComboBox(placeholderText=tr("Choose an answer"))
        box.setAccessibleName(question.text)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for answer, label in question.choices.items():
            box.addItem(label, answer)
        box.setCurrentIndex(box.findData(question.answer))
        box.currentIndexChanged.connect(lambda: self._answer(question.key))
        return box

    def _answer(self, key: Key) -> None:
        self.answers[key] = self.boxes[key].currentData()
        self.answered.emit()

    def _repeat(self, key: Key) -> None:
        answer = self.boxes[key].currentData()
        for (kind, _), box in self.boxes.items():
            if kind == key[0] and (index := box.findData(answer)) >= 0:
                box.setCurrentIndex(index)


class _OneRowTable(QTableWidget):
    def focusNextPrevChild(self, forward: bool) -> bool:
        return step_along_row(self, forward) or super().focusNextPrevChild(forward)


class RushOrder(QWidget):
    """This form has one row of cells for an order to add."""

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance = instance
        extras = [
            *["product"] * bool(instance.routings),
            *["quantity"] * (instance.per_piece or any(step.rate for step in instance.routings)),
            "due",
            "priority",
            *["family"] * bool(instance.changeovers),
        ]
        self._fields = ["name", *extras, *["times"] * len(instance.column_names)]
        self._titles = [
            tr("Job"),
            *(tr(HEADERS["Jobs"][key]) for key in extras),
            *instance.column_names,
        ]
        self.wanted = QCheckBox(
            tr("Add a rush order (times per piece)")
            if instance.per_piece and instance.column_names
            else tr("Add a rush order")
        )
        self.table = table = _OneRowTable(1, len(self._fields))
        table.setAccessibleName(self.wanted.text())
        table.setHorizontalHeaderLabels(self._titles)
        table.setItem(0, 0, QTableWidgetItem(tr("Rush order")))
        table.verticalHeader().hide()
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setMinimumSectionSize(70)
        table.setFixedHeight(table.horizontalHeader().sizeHint().height() + table.rowHeight(0) + 20)
        table.setTabKeyNavigation(False)
        self.hint = Label(tr(_NO_DUE), colour="faint")
        self.setLayout(vbox(self.wanted, table, self.hint, margins=BARE))
        for detail in (table, self.hint):
            detail.hide()
            self.wanted.toggled.connect(detail.setVisible)

    def jobs(self, clock: Clock) -> list[Job]:
        """Return the rush order in a list, which is empty if none is wanted. Raises InputError."""
        self.hint.setText(tr(_NO_DUE))
        if not self.wanted.isChecked():
            return []
        cells = [(field, self._value(n, clock)) for n, field in enumerate(self._fields)]
        times = [value or 0.0 for field, value in cells if field == "times"]
        given = {field: value for field, value in cells if field != "times" and value is not None}
        instance = self._instance
        if not any(times) and "product" not in given:
            raise InputError(
                tr("The rush order needs a product from Routings.")
                if instance.routings
                else tr("The rush order needs a time on at least one machine.")
            )
        names = (name for job in instance.orders for name in (job.family, job.product) if name)
        spellings = Spellings([*(step.product for step in instance.routings), *names])
        given |= {key: spellings.find(given[key]) for key in ("family", "product") if key in given}
        return [
            Job(given.pop("name", ""), times, notes=[""] * len(self._instance.note_titles), **given)
        ]

    def _value(self, column: int, clock: Clock) -> Any:
        cell, field = self.table.item(0, column), self._fields[column]
        text = clean_text(cell.text()) if cell else ""
        try:
            if field != "due" or is_blank(text or None):
                return type_of(field).read(text or None, clock.unit, notation())
            due = clock.read(text)
            self.hint.setText(tr("Due: {moment}", moment=clock.said(due, finish=True)))
            return due
        except ValueError as error:
            raise InputError(f"{self._titles[column]}: {error}") from None


class OrderChanges(QWidget):
    """This tab shows which orders are new, gone or changed since the issued plan."""

    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance = instance
        self.questions, self.rush = OrderQuestions(), RushOrder(instance)
        self.table = FigureTable(tr("Changes to the orders"), words=True)
        self.drop_finished = QCheckBox(tr("Clear finished orders from the tables"))
        parts = (self.questions, 3), (self.table, 1), self.drop_finished, self.rush
        self.setLayout(vbox(*parts, margins=(0, 6, 0, 0)))
        for signal in (
            self.questions.answered,
            self.drop_finished.toggled,
            self.rush.wanted.toggled,
            self.rush.table.cellChanged,
        ):
            signal.connect(lambda *_: self.changed.emit())

    def show_review(self, review: Review) -> None:
        """Show a review's questions and changes."""
        self.questions.show_questions(review.questions)
        changes = sorted(review.changes, key=lambda change: change.kind in (FINISHED, CLEARED))
        self.table.show_rows(
            [tr("Job"), tr("Change"), tr("Details")],
            [(c.order, change_word(c), change_details(self._instance, c)) for c in changes],
        )
        self.table.horizontalHeader().setSectionResizeMode(
            1, QHeaderView.ResizeMode.ResizeToContents
        )
