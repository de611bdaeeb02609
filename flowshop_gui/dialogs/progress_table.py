"""Where each job stands, filled in from the plan for the planner to correct."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime

from PySide6.QtCore import QAbstractItemModel, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from flowshop_gui.platform import theme
from flowshop_gui.state.clock import Clock, notation
from flowshop_gui.tables import edits
from flowshop_gui.tables.model import EDITABLE, Index
from solver.model.language import later, tr
from solver.model.problems import InputError
from solver.model.records import Moment, Progress
from solver.model.wording import step_title, tidy, with_unit
from solver.network.plan import Plan
from solver.planning.replanning import progress as standing
from solver.workbook.cells import Value
from solver.workbook.schema import type_of

NAME, STATE, MACHINE, LEFT, READY = COLUMNS = range(5)
NOT_STARTED, WAITING, UNDER_WAY, FINISHED_THERE, DONE = STATES = (
    later("not started"),
    later("waiting"),
    later("under way"),
    later("finished there"),
    later("done"),
)


class _Choices(QStyledItemDelegate):
    def __init__(self, parent: QWidget, options_in_row: Callable[[int], Iterable[str]]) -> None:
        super().__init__(parent)
        self._options_in_row = options_in_row

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QComboBox(parent)
        box.addItems(list(self._options_in_row(index.row())))
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, editor.currentText())


class ProgressTable(QTableWidget):
    """This table says where each job stands. The plan fills it, and the planner corrects it."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(len(plan.order), len(COLUMNS))
        self._plan, self._instance, self._routes = plan, plan.instance, plan.instance.routes
        self._states = {tr(state): state for state in STATES}
        self._planned: Sequence[Progress] | None = None
        self._corrected: set[int] = set()  # rows
        self._typed_ready: dict[int, str] = {}
        self._clock = Clock(plan.instance.time_unit)
        self.setAccessibleName(tr("Progress"))
        where = tr("Machine") if plan.instance.is_line else tr("Step and machine")
        left = with_unit(tr("Work left"), plan.instance.time_unit)
        self.setHorizontalHeaderLabels([tr("Job"), tr("State"), where, left, tr("Ready from")])
        self.setColumnHidden(READY, not self._routes.transfer_before.any())
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setEditTriggers(self.editTriggers() | QTableWidget.EditTrigger.SelectedClicked)
        self.setItemDelegateForColumn(STATE, _Choices(self, lambda _: self._states))
        self.setItemDelegateForColumn(MACHINE, _Choices(self, self._places))
        for row, job in enumerate(plan.order):
            for column in COLUMNS:
                self.setItem(row, column, QTableWidgetItem())
                if column == NAME or not self._routes.steps_of(job):
                    self._cell(row, column).setFlags(Qt.ItemFlag.ItemIsEnabled)
            self._cell(row, NAME).setText(plan.instance.jobs[job].name)
        self._fit_columns()
        self.cellChanged.connect(self._on_change)

    def fill(self, clock: Clock) -> None:
        """Show where the plan has the jobs now. Rows that the planner has corrected stay."""
        if clock == self._clock and self._planned is not None:
            return
        progress = standing.progress_at(self._plan, standing.elapsed(self._instance, clock.now))
        self._clock, self._planned = clock, progress
        started = {one.job: one for one in standing.reached(self._instance, progress)}
        for row, job in enumerate(self._plan.order):
            if row in self._corrected:
                self._show_transfer(row)
            elif (one := started.get(job)) is None or one.state == standing.DONE:
                self._show(row, DONE if one else NOT_STARTED)
            elif one.state == standing.UNDER_WAY:
                left = float(f"{one.row.remaining:.4g}")
                self._show(row, UNDER_WAY, self._place(one.step, one.machine), left)
            else:
                state = WAITING if one.row.remaining else FINISHED_THERE
                self._show(row, state, self._place(one.step, one.machine))
                self._show_ready(row, one.row.ready_from)
        open_rows = (row for row in range(self.rowCount()) if self._state(row) != DONE)
        self.verticalScrollBar().setValue(next(open_rows, 0) - 1)

    def progress(self) -> list[Progress]:
        """Return the progress of every job that has started. Raises InputError."""
        if not self._corrected:
            return list(self._planned or ())
        planned = {row.job: row for row in self._planned or ()}
        rows = (
            self._stated(row) if row in self._corrected else planned.get(self._name(row))
            for row in range(self.rowCount())
        )
        return [row for row in rows if row]

    def _stated(self, row: int) -> Progress | None:
        if (state := self._state(row)) == NOT_STARTED:
            return None
        places, text = self._places(row), self._cell(row, LEFT).text()
        place = self._planned_place(row, -1) if state == DONE else self._cell(row, MACHINE).text()
        step, machine, _ = places[place]
        left = None if state == WAITING else 0.0
        if state == UNDER_WAY:
            try:
                left = type_of("remaining").read(text or None, self._instance.time_unit, notation())
            except ValueError as error:
                raise InputError(f"{self._name(row)}: {error}") from None
        return standing.progress_row(self._instance, step, machine, left, self._ready(row))

    @property
    def _now(self) -> float:
        return standing.elapsed(self._instance, self._clock.now)

    def _ready(self, row: int) -> Moment | None:
        """Return the end of a transfer as typed. A cell that was emptied says that it is over."""
        if (text := self._typed_ready.get(row)) is None:
            return None
        try:
            return self._clock.read(text, begins=True) if text else self._clock.now
        except ValueError as error:
            raise InputError(f"{self._name(row)}: {error}") from None

    def _show_transfer(self, row: int) -> None:
        """Show the end of the transfer that a corrected row implies, unless one was typed."""
        if row not in self._typed_ready and self._state(row) == FINISHED_THERE:
            stated = list(filter(None, [self._stated(row)]))
            self._show_ready(
                row, standing.with_transfers(self._plan, self._now, stated)[0].ready_from
            )

    def _show_ready(self, row: int, ready: Moment | None) -> None:
        with QSignalBlocker(self):
            text = "" if ready is None else self._clock.said(ready, finish=True)
            self._cell(row, READY).setText(text)

    def _places(self, row: int) -> dict[str, tuple[int, int, float]]:
        """Where the row's job can be: a step, a machine, and the whole time there."""
        routes = self._routes
        return {
            self._place(step, machine): (step, machine, tidy(routes.time[option]))
            for step in routes.steps_of(self._plan.order[row])
            for option in routes.options_of(step)
            for machine in [routes.machine.item(option)]
        }

    def _planned_place(self, row: int, rank: int) -> str:
        """Of the job's first step (0) or its last (-1), on the planned machine if there is one."""
        job = self._plan.order[row]
        step = self._routes.steps_of(job)[rank]
        able = self._routes.machine[self._routes.options_of(step)].tolist()
        planned = [op.machine for op in self._plan.operations if op.job == job] or able
        return self._place(step, planned[rank] if planned[rank] in able else able[0])

    def _place(self, step: int, machine: int) -> str:
        name = self._instance.machines[machine].name
        title = step_title(self._routes.label(step))
        return name if self._instance.is_line or title == name else f"{title}: {name}"

    def _name(self, row: int) -> str:
        return self._cell(row, NAME).text()

    def _state(self, row: int) -> str:
        return self._states[self._cell(row, STATE).text()]

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        cell = self.item(row, column)
        assert cell is not None
        return cell

    def _fit_columns(self) -> None:
        header, width = self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        names = (job.name for job in self._instance.jobs)
        header.resizeSection(NAME, min(170, max(50, *map(width, names)) + 24))
        header.resizeSection(STATE, max(map(width, self._states)) + 30)
        header.resizeSection(LEFT, header.sectionSizeHint(LEFT))
        header.resizeSection(READY, width(self._clock.said(datetime(2027, 3, 24))) + 14)
        header.resizeSection(MACHINE, width("20 Turn and face: LATHE 1"))
        margins = (
            self.verticalHeader().sizeHint().width() + self.verticalScrollBar().sizeHint().width()
        )
        self.setMinimumWidth(header.length() + margins)
        header.setSectionResizeMode(MACHINE, QHeaderView.ResizeMode.Stretch)

    def _show(self, row: int, state: str, place: str = "", left: Value = None) -> None:
        with QSignalBlocker(self):
            for column, text in ((STATE, tr(state)), (MACHINE, place), (LEFT, edits.shown(left))):
                self._cell(row, column).setText(text)
            ready = self._cell(row, READY)
            ready.setText("")
            is_open = state in (WAITING, FINISHED_THERE)
            ready.setFlags(EDITABLE if is_open else Qt.ItemFlag.ItemIsEnabled)

    def _on_change(self, row: int, column: int) -> None:
        """Keep a row's cells consistent with the one that was changed."""
        self._corrected.add(row)
        with QSignalBlocker(self):
            self._cell(row, NAME).setFont(theme.scaled_font(self, 1, bold=True))
        if column == READY:
            self._typed_ready[row] = self._cell(row, READY).text().strip()
            return
        self._typed_ready.pop(row, None)
        state = self._state(row)
        place = self._cell(row, MACHINE).text() or self._planned_place(row, -(state == DONE))
        if column == LEFT:
            self._show(row, UNDER_WAY, place, self._cell(row, LEFT).text())
        elif state in (WAITING, FINISHED_THERE):
            self._show(row, state, place)
            self._show_transfer(row)
        elif column == STATE and state != UNDER_WAY:
            self._show(row, state)
        else:
            self._show(row, UNDER_WAY, place, self._places(row)[place][2])
