"""The dialog that estimates each machine's failure figures from a log of its stops."""

import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFont, QTextBlockFormat, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import (
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QTextEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from flowshop_gui.dialogs.entries import TIME_UNITS, EntryDialog, Picker
from flowshop_gui.dialogs.importing.report import QuestionBar, problem_text
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import (
    hbox,
    resize_within_screen,
    tooltip,
    vbox,
)
from flowshop_gui.state.clock import notation
from flowshop_gui.state.workers import Task, Workers, on_bad_input
from solver.importing.mapping.file import mapping_from_text, mapping_text
from solver.importing.mapping.model import Change, Mapping
from solver.importing.reader import open_files
from solver.importing.stop_log.causes import cause_changes, likeliest_first, unsorted_causes
from solver.importing.stop_log.fitting import (
    Fit,
    back_test_text,
    few_stops_text,
    figure_texts,
    figure_titles,
    fit,
    running_seconds,
)
from solver.importing.stop_log.reading import LogReading, read_like, read_log, role_changes
from solver.importing.stop_log.writing import with_figures
from solver.importing.tables.pages import Files
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.problems import InputError, Problem
from solver.workbook.draft import Draft

KEY, MOST_KEPT = "stop_logs", 10
TICKED, UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
OPEN_ROWS = 14
ROLES = {
    "machine": later("Machine"),
    "start": later("Start"),
    "end": later("End"),
    "duration": later("Duration"),
}


def _remember(mapping: Mapping) -> None:
    """A log without headers is not kept: any other would pass for it."""
    if any(_headers(mapping)):
        others = (other for other in _recall() if _headers(other) != _headers(mapping))
        texts = [mapping_text(each) for each in (mapping, *others)]
        QSettings().setValue(KEY, json.dumps(texts[:MOST_KEPT]))


def _recall() -> list[Mapping]:
    """The newest first."""
    with suppress(ValueError, TypeError, AttributeError):  # damaged, or a later version's
        return [mapping_from_text(text) for text in json.loads(str(QSettings().value(KEY, "[]")))]
    return []


def _headers(mapping: Mapping) -> list[str]:
    return [column.header for table in mapping.tables for column in table.columns]


class CauseList(QTreeWidget):
    """This tree has a tick box for each of the log's causes, and a branch for each column.

    A row of the log counts as a breakdown if it is ticked in all branches.
    """

    chosen = Signal(object)  # changes to the mapping

    def __init__(self) -> None:
        super().__init__()
        self._reading: LogReading | None = None
        self._shown: object = None
        self.boxes: dict[str, dict[str, QTreeWidgetItem]] = {}  # by column, and by cause
        self.setAccessibleName(tr("Tick what is a breakdown"))
        self.setHeaderLabels([tr("Tick what is a breakdown"), tr("Rows")])
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        # Ticking a branch changes each of its boxes in turn.
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._report)
        self.itemChanged.connect(lambda: self._timer.start())

    @property
    def is_settled(self) -> bool:
        """Return whether every tick has been reported."""
        return not self._timer.isActive()

    def show_reading(self, reading: LogReading) -> None:
        """List a reading's causes. If only ticks differ, it keeps its scrolling and focus."""
        self._reading = reading
        columns = likeliest_first(reading.causes)
        shown = [(c.description, [cause[:2] for cause in reading.causes[c]]) for c in columns]
        if shown == self._shown:
            return
        self._shown, rows = shown, 0
        self.blockSignals(True)
        self.boxes = {column.label: {} for column in columns}
        self.clear()
        for column in columns:
            branch = QTreeWidgetItem(self, [column.title or column.description])
            branch.setFlags(branch.flags() | Qt.ItemFlag.ItemIsAutoTristate)
            for cause in reading.causes[column]:
                item = QTreeWidgetItem(branch, [cause.text or tr("(blank)"), f"{cause.rows:,}"])
                self.boxes[column.label][cause.text] = item
                item.setCheckState(0, TICKED if cause.is_kept else UNTICKED)
                item.setToolTip(0, tooltip(cause.text))
                item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight)
            rows += branch.childCount()
            branch.setExpanded(rows <= OPEN_ROWS or column is columns[0] or bool(column.leave_out))
        self.blockSignals(False)

    def _report(self) -> None:
        if not (self._reading and (table := self._reading.table)):
            return
        changes = []
        for column in self._reading.causes:
            ticks = {
                text: box.checkState(0) == TICKED for text, box in self.boxes[column.label].items()
            }
            changes += cause_changes(table, column, ticks)
        self.chosen.emit(changes)


@dataclass(frozen=True)
class _Outcome:
    files: Files
    reading: LogReading
    fitted: Fit | None = None
    problems: tuple[Problem, ...] = ()


class StopLogDialog(EntryDialog):
    """This dialog shows what a log says about each machine, as its causes are ticked.

    Once it is accepted, `filled` is the draft with the figures.
    """

    def __init__(
        self, parent: QWidget, workers: Workers, paths: list[Path], draft: Draft, instance: Instance
    ) -> None:
        title = tr("Failure figures from “{name}”", name=paths[0].name)
        super().__init__(parent, title, tr("Use these figures"))
        self._draft, self._instance, self._paths = draft, instance, paths
        self._outcome: _Outcome | None = None
        self._mapping: Mapping | None = None  # if it has changed since the outcome
        self.filled: Draft | None = None
        self._workers = workers
        self.question, self.causes = QuestionBar(), CauseList()
        self.pickers = {role: Picker(partial(self._pick, role), 16) for role in ROLES}
        hint = tr("estimated from the shifts") if instance.shifts else tr("such as 400 h")
        self.running = QLineEdit(placeholderText=hint)
        self.unit = Picker(self._use_unit)
        self.unit.offer(TIME_UNITS, draft.unit)
        self.figures = QTreeWidget()
        self.figures.setRootIsDecorated(False)
        self.figures.setAlternatingRowColors(True)
        self.figures.setAccessibleName(tr("Failure data"))
        self.remarks = QTextEdit()
        self._lay_out()
        self.question.answered.connect(lambda answer: self._change(answer.changes))
        self.causes.chosen.connect(self._change)
        self.on_entry(self._work, self.running.textChanged)
        self.question.say(tr("Reading the log…"))
        self._work()

    def done(self, result: int) -> None:
        self._workers.cancel(Task.STOP_LOG)
        if result and self._outcome:
            _remember(self._outcome.reading.mapping)
        super().done(result)

    def _lay_out(self) -> None:
        roles, form = QFormLayout(), QFormLayout()
        for role, title in ROLES.items():
            roles.addRow(tr(title), self.pickers[role])
        form.addRow(tr("Each machine's running time during the log"), self.running)
        form.addRow(tr("The unit of the workbook's times"), self.unit)
        form.setRowVisible(self.unit, self._draft.unit is None)
        self.remarks.setAccessibleName(tr("Problems and notices"))
        self.remarks.setReadOnly(True)
        self.remarks.setTabChangesFocus(True)
        left = vbox(roles, (self.causes, 1))
        right = vbox(form, (self.figures, 1), (self.remarks, 1))
        self.setLayout(vbox(self.question, (hbox((left, 2), (right, 5)), 1), self.buttons))
        resize_within_screen(self, 1_150, 680)

    def _pick(self, role: str, label: str | None) -> None:
        if self._outcome and (table := self._outcome.reading.table):
            self._change(role_changes(table, role, label))

    def _use_unit(self, unit: str) -> None:
        self._draft = self._draft.with_setting("time_unit", unit)
        self.note_entry()
        self._work()

    def _change(self, changes: Iterable[Change]) -> None:
        if self._outcome:
            self._mapping = (self._mapping or self._outcome.reading.mapping).changed(*changes)
            self.note_entry()
            self._work()

    def _running(self) -> float | None:
        """Raises ValueError."""
        text = self.running.text().strip()
        return running_seconds(text, notation()) if text else None

    def _work(self) -> None:
        last, mapping, paths, instance = self._outcome, self._mapping, self._paths, self._instance
        running = None
        with suppress(ValueError):
            running = self._running()

        def read_and_fit(*_: object) -> _Outcome:
            files = last.files if last else open_files(paths)
            if last is None:
                reading = read_like(files, _recall(), instance)
            else:
                reading = (
                    read_log(files, mapping=mapping, instance=instance) if mapping else last.reading
                )
            try:
                fitted = fit(reading.log, running, instance) if reading.log else None
            except InputError as error:
                return _Outcome(files, reading, None, error.problems)
            return _Outcome(files, reading, fitted)

        self.ok.setEnabled(False)
        refused = on_bad_input(lambda error: self.question.say(error.window_text))
        self._workers.start(Task.STOP_LOG, read_and_fit, self._show, failed=refused)

    def _show(self, outcome: _Outcome) -> None:
        self._outcome, self._mapping, reading = outcome, None, outcome.reading
        columns = reading.table.columns if reading.table else []
        for role, picker in self.pickers.items():
            picker.offer({None: later("none")}, None)
            for column in columns:
                picker.addItem(column.description, column.label)
                if column.role == role:
                    picker.setCurrentIndex(picker.count() - 1)
        self.causes.show_reading(reading)
        self._show_figures(outcome.fitted)
        questions = reading.findings.questions
        obstacle = self._fill(outcome)
        self.question.ask(questions[0] if questions else None)
        if not questions:
            self.question.say(obstacle)
        self._show_remarks(outcome)
        self.ok.setEnabled(self.filled is not None)

    def _fill(self, outcome: _Outcome) -> str:
        """Returns what stands in the way."""
        self.filled, fitted = None, outcome.fitted
        if fitted is None:
            problems = (*outcome.reading.findings.problems, *outcome.problems)
            return " ".join(map(problem_text, problems))
        try:
            self._running()
            if fitted.question:
                return fitted.question.message
            if self._draft.unit is None:
                return tr("In which unit are the workbook's times?")
            self.filled = with_figures(self._draft, self._instance, fitted.machines)
        except ValueError as error:
            return str(error)
        return ""

    def _show_figures(self, fitted: Fit | None) -> None:
        unit, tree = self._draft.unit or "min", self.figures
        tree.clear()
        tree.setHeaderLabels([*figure_titles(unit), ""])
        tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        for figures in fitted.machines if fitted else ():
            doubt, texts = few_stops_text(figures), figure_texts(figures, unit)
            remark = tr("few stops") if doubt else ""
            item = QTreeWidgetItem(
                tree, [*texts, remark if figures.machines else tr("not in the workbook")]
            )
            for column in range(len(texts) + 1):
                item.setToolTip(column, tooltip(doubt))
                if 0 < column < len(texts):
                    item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight)
                if not figures.machines:
                    item.setForeground(column, QColor(theme.colours().faint))

    def _show_remarks(self, outcome: _Outcome) -> None:
        findings, fitted = outcome.reading.findings, outcome.fitted
        warnings = [*findings.warnings, *(fitted.warnings if fitted else ())]
        notices = [*findings.notices[len(findings.warnings) :], *(fitted.notices if fitted else ())]
        if fitted and unsorted_causes(outcome.reading.causes):
            warnings.insert(
                0,
                tr("Every row counts as a breakdown. Untick planned stops and waiting."),
            )
        self.remarks.clear()
        cursor, spaced, ink = self.remarks.textCursor(), QTextBlockFormat(), QTextCharFormat()
        spaced.setBottomMargin(5)
        cursor.setBlockFormat(spaced)
        if fitted:
            bold = QTextCharFormat()
            bold.setFontWeight(QFont.Weight.Bold)
            cursor.insertText(f"{back_test_text(fitted.back_test)}\n", bold)
        cursor.insertText("\n".join(warnings) + "\n" * bool(warnings and notices), ink)
        ink.setForeground(QColor(theme.colours().faint))
        cursor.insertText("\n".join(notices), ink)
        self.remarks.moveCursor(QTextCursor.MoveOperation.Start)
