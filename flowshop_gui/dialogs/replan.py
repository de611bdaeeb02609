"""The replan dialog, in which the planner says what has happened and takes one of two plans."""

from contextlib import suppress
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QFormLayout,
    QGridLayout,
    QRadioButton,
    QTabWidget,
    QWidget,
)

from flowshop_gui.charts.stacked_gantts import StackedGantts
from flowshop_gui.dialogs.entries import EntryDialog, MomentEntry
from flowshop_gui.dialogs.progress_table import ProgressTable
from flowshop_gui.dialogs.replan_entries import MachinesDown, OrderChanges, OrderListPicker
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import (
    Label,
    hbox,
    panel,
    resize_within_screen,
    scrolled,
    tooltip,
    vbox,
)
from flowshop_gui.state.clock import Clock
from flowshop_gui.state.document import Document
from flowshop_gui.state.workers import Report, StopCheck, Task, on_bad_input
from flowshop_gui.tables import edits
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.problems import InputError
from solver.network.plan import Plan
from solver.planning.evaluate import evaluate
from solver.planning.replanning.choices import Replan, replan
from solver.planning.replanning.review import Review, review
from solver.planning.result import Result
from solver.text.changes import changes_summary, choice_titles, replan_summary
from solver.workbook.issued import EXPORTED, PRINTED, REPLANNED

SUMMARY_LINES = 8
SEARCH_SECONDS = 0.9
NOTICES_IN_SIGHT = 3
PAUSE = 350  # milliseconds without typing, after which the choices are worked out
_SOURCES = {
    EXPORTED: later("Progress follows the plan exported as “{label}”."),
    PRINTED: later("Progress follows the plan printed on {label}."),
    REPLANNED: later("Progress follows the replan accepted on {label}."),
    None: later("No plan has been exported or printed, so progress follows the one on screen."),
}


class ReplanChoices(QWidget):
    """This pane shows a replan's two choices, or the plan so far while there are none."""

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self.choices: Replan | None = None
        self._titles = choice_titles(instance)
        self._plan_so_far: Result | None = None
        self._shows_plan_so_far = True
        self.radios = [QRadioButton(title) for title in self._titles]
        self.summaries = [Label(wrap=True), Label(wrap=True)]
        self.gantts = StackedGantts()
        grid, group = QGridLayout(self), QButtonGroup(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for index, (radio, summary) in enumerate(zip(self.radios, self.summaries, strict=True)):
            radio.setFont(theme.scaled_font(self, 1.05, bold=True))
            summary.setAlignment(Qt.AlignmentFlag.AlignTop)
            summary.setMinimumHeight(SUMMARY_LINES * self.fontMetrics().height())
            group.addButton(radio)
            grid.addWidget(radio, 0, index)
            grid.addWidget(summary, 1, index)
            grid.setColumnStretch(index, 1)
        grid.addWidget(scrolled(self.gantts), 2, 0, 1, 2)
        grid.setRowStretch(2, 1)
        self.show_plan_so_far()

    @property
    def chosen(self) -> Result | None:
        """Return the selected plan, or None while there are no choices."""
        if self.choices is None:
            return None
        return self.choices.reorder if self.radios[1].isChecked() else self.choices.keep

    def set_plan_so_far(self, result: Result) -> None:
        """Take the plan so far, and show it unless there are choices to show."""
        self._plan_so_far = result
        if self._shows_plan_so_far:
            self.show_plan_so_far()

    def show_plan_so_far(self) -> None:
        """Show the plan so far in place of the choices."""
        self.withdraw()
        self._shows_plan_so_far = True
        for widget in (*self.radios, *self.summaries):
            widget.hide()
        self.gantts.show_plans(
            {tr("The plan so far"): self._plan_so_far} if self._plan_so_far else {}
        )

    def withdraw(self) -> None:
        """Grey the choices out. They stay in sight until there are new ones."""
        self.choices = None
        for widget in (*self.radios, *self.summaries):
            widget.setEnabled(False)

    def show_keep(self, keep: Result) -> None:
        """Show the plan that keeps the sequences, while the other is still searched for."""
        self._show([keep], None, tr("Searching…"))

    def show_choices(self, choices: Replan) -> None:
        """Show both choices, with the recommended one selected."""
        self.choices = choices
        results = [choices.keep, *[choices.reorder] * (choices.reorder is not choices.keep)]
        self._show(results, choices.preferred, tr("No better plan was found."))

    def _show(self, results: list[Result], preferred: Result | None, without_second: str) -> None:
        self._shows_plan_so_far = False
        for index, (radio, summary) in enumerate(zip(self.radios, self.summaries, strict=True)):
            result, title = results[index] if index < len(results) else None, self._titles[index]
            is_preferred = result is not None and result is preferred
            radio.setText(tr("{choice} (recommended)", choice=title) if is_preferred else title)
            radio.setEnabled(result is not None and preferred is not None)
            if is_preferred:
                radio.setChecked(True)
            summary.setText("\n".join(replan_summary(result)) if result else without_second)
            summary.setEnabled(True)
            radio.show()
            summary.show()
        self.gantts.show_plans(dict(zip(self._titles, results, strict=False)))


class ReplanDialog(EntryDialog):
    """This dialog asks what has happened, and offers two plans from now on.

    `plan` is the one that the shop works to, and `edited` is what the tables say today.
    """

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        plan: Plan,
        edited: Instance,
        options: dict[str, Any],
    ) -> None:
        super().__init__(parent, tr("Replan from now"), tr("Use this plan"))
        self._snapshot, self._workers = document.snapshot, document.workers
        self._plan, self._edited, self._options = plan, edited, options
        self._clock = Clock.of(
            plan.instance.time_unit, plan.instance.calendar, plan.planned_makespan
        )
        self._open_questions = 0
        resize_within_screen(self, 1300, 700)
        self.now = MomentEntry(tr("Now"), "")
        self.now.field.setText(edits.shown(self._clock.now))
        self.down, self.order_list = MachinesDown(edited), OrderListPicker(edited, self._workers)
        self.still_down, self.notices = Label(colour="faint", wrap=True), Label(wrap=True)
        self.tabs = QTabWidget(documentMode=True)
        self.progress, self.orders = ProgressTable(plan), OrderChanges(edited)
        self.pane = ReplanChoices(edited)
        self.problem, self.status = Label(colour="danger", wrap=True), Label(colour="faint")
        self._lay_out()
        self.order_list.changed.connect(lambda: self.tabs.setCurrentWidget(self.orders))
        self.on_entry(self._on_change, self.now.field.textChanged, self.progress.cellChanged)
        self.on_entry(
            self._on_change, self.down.changed, self.order_list.changed, self.orders.changed
        )
        self._find_plan_so_far()
        self._on_change()

    @property
    def is_working(self) -> bool:
        """Return whether the choices for the last entry are still being worked out."""
        return self._workers.is_running(Task.READ_ORDERS, Task.REVIEW, Task.REPLAN)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends an entry. It must not also take a plan that has not been looked at."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def accept(self) -> None:
        """Close with the chosen plan, if there is one."""
        self.ok.setFocus()  # commits a cell that is being edited, which withdraws the choices
        if self.pane.chosen:
            super().accept()

    def done(self, result: int) -> None:
        super().done(result)  # hiding may end some typing, which starts a review
        self._workers.cancel(Task.READ_ORDERS, Task.REVIEW, Task.REPLAN, Task.PLAN_SO_FAR)

    def _lay_out(self) -> None:
        issued = self._snapshot.issued
        source = _SOURCES.get(issued.how if issued else None, _SOURCES[None])
        self.source = Label(tr(source, label=issued.label if issued else ""), wrap=True)
        hint = tr("It is filled in as if all went to plan. Correct what differs.")
        above = self.source, Label(hint, colour="faint", wrap=True)
        self.tabs.addTab(panel(vbox(*above, self.progress, margins=(0, 6, 0, 0))), tr("Progress"))
        self.tabs.addTab(self.orders, tr("Orders"))
        form = QFormLayout()
        form.addRow(tr("Now"), self.now)
        form.addRow(tr("Down"), self.down)
        form.addRow(self.still_down)
        form.addRow(self.order_list)
        left = vbox(form, (self.tabs, 1), self.notices)
        halves = hbox((left, 4), (vbox(self.problem, (self.pane, 1)), 5), spacing=16)
        self.setLayout(vbox((halves, 1), hbox((self.status, 1), self.buttons)))
        self.now.setFocus()
        self.now.field.selectAll()

    def _find_plan_so_far(self) -> None:
        shown = self._snapshot.result
        if shown and shown.plan == self._plan:
            self.pane.set_plan_so_far(shown)
        else:
            self._workers.start(
                Task.PLAN_SO_FAR, lambda *_: evaluate(self._plan), self.pane.set_plan_so_far
            )

    def _on_change(self) -> None:
        self._workers.cancel(Task.REPLAN)
        self.pane.withdraw()
        self.ok.setEnabled(False)
        self.status.setText(tr("Working out the choices…"))
        self._workers.pause(Task.REVIEW, PAUSE, self._review)
        with suppress(InputError):  # shows what is typed as moments; a mistake waits for the pause
            clock = self._read_now()
            self.still_down.say(self.down.still_down(clock))
            self.down.repairs(clock)
            self.orders.rush.jobs(clock)

    def _read_now(self) -> Clock:
        clock = self.now.read(self._clock.at, lambda at: at.said(at.now), tr("Give the time now."))
        self.progress.fill(clock)
        return clock

    def _review(self) -> None:
        try:
            clock = self._read_now()
            facts: dict[str, Any] = {
                "now": clock.now,
                "new_jobs": self.orders.rush.jobs(clock),
                "progress": self.progress.progress(),
                "edited": self._edited,
                "orders": self.order_list.orders,
                "answers": dict(self.orders.questions.answers),
                "drop_finished": self.orders.drop_finished.isChecked(),
            }
        except InputError as error:
            self._refuse(error)
            return
        self._workers.start(
            Task.REVIEW,
            lambda *_: review(self._plan, **facts),
            lambda seen: self._solve(seen, facts, clock),
            failed=on_bad_input(self._refuse),
        )

    def _solve(self, seen: Review, facts: dict[str, Any], clock: Clock) -> None:
        try:
            self._show_review(seen)
            down = self.down.repairs(clock)
        except InputError as error:
            self._refuse(error)
            return

        def search(report: Report, stop: StopCheck) -> Replan:
            options = {"seconds": SEARCH_SECONDS, **self._options}
            return replan(self._plan, down=down, stop=stop, on_keep=report, **facts, **options)

        self.problem.say("")
        self._workers.start(
            Task.REPLAN, search, self._offer, self.pane.show_keep, on_bad_input(self._refuse)
        )

    def _show_review(self, seen: Review) -> None:
        """Raises InputError while a question is open."""
        self.orders.show_review(seen)
        self.notices.say("\n".join(seen.notices[:NOTICES_IN_SIGHT]))
        self.notices.setToolTip(tooltip(*seen.notices))
        self.order_list.summary.setText(changes_summary(seen.changes))
        before, self._open_questions = self._open_questions, len(seen.open_questions)
        if self._open_questions > before:
            self.tabs.setCurrentWidget(self.orders)
        if self._open_questions:
            raise InputError(
                tr("Questions to answer under Orders: {count}.", count=self._open_questions)
            )

    def _refuse(self, error: InputError) -> None:
        self.pane.show_plan_so_far()
        self.status.clear()
        self.problem.say("\n".join(problem.message for problem in error.problems[:4]))

    def _offer(self, choices: Replan) -> None:
        self.pane.show_choices(choices)
        self.status.clear()
        self.ok.setEnabled(True)
