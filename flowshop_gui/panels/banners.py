"""What the planner should know before trusting the plan."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from flowshop_gui.dialogs.failure_data import FailureDataDialog
from flowshop_gui.dialogs.stop_log import StopLogDialog
from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import BARE, Note, button, hbox, run_dialog, vbox
from flowshop_gui.state.document import Document
from flowshop_gui.state.snapshot import Snapshot, Tables
from solver.model.language import tr
from solver.model.problems import Problem
from solver.workbook.draft import Draft


class Banner(Note):
    """A banner is a note above the plan, with a button if it has a `title` for one."""

    def __init__(self, fill: str, title: str = "", action: Callable[[], object] = bool) -> None:
        super().__init__(fill)
        self.button = button(title, action)
        self.row = hbox((self.label, 1), self.button, margins=(10, 3, 4, 3))
        self.setLayout(self.row)
        self.button.setVisible(bool(title))
        self.hide()


class Banners(QWidget):
    """The banners say what the planner should know before trusting the plan."""

    optimise = Signal()
    replan = Signal()
    show_cell = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._notices_read = False
        # Of the oversights: those that hold now, that held on opening, and that have been read.
        self._holding: Sequence[str] = ()
        self._opened_with: set[str] = set()
        self._read: set[str] = set()
        self.bad_cells = Banner("danger_fill", tr("Show"), lambda: self._go_to(document.problems))
        self.out_of_date = Banner("warning_fill", tr("Optimise"), self.optimise.emit)
        self.from_now = button(tr("Replan from now…"), self.replan.emit)
        self.out_of_date.row.addWidget(self.from_now)
        self.no_failures = Banner(
            "warning_fill", tr("Fill in all machines…"), self.fill_in_failures
        )
        self.notices = Banner("info_fill", tr("Details…"), self.show_notices)
        self.oversights = Banner("warning_fill", tr("Details…"), self._show_oversights)
        self.doubts = Banner("warning_fill", tr("Show"), lambda: self._go_to(document.doubts))
        self.caveats, self.first_steps = Banner("warning_fill"), Banner("info_fill")
        about_cells = self.first_steps, self.bad_cells, self.doubts, self.out_of_date
        about_plans = self.no_failures, self.notices, self.oversights, self.caveats
        self.setLayout(vbox(*about_cells, *about_plans, margins=BARE, spacing=2))
        document.opened.connect(self._on_open)
        document.watch(lambda now: now.tables, self._note_oversights)
        document.watch(_what_banners_show, lambda _: self._update())

    def fill_in_failures(self) -> None:
        """Ask for failure data, and fill it in for all machines that lack it."""
        dialog = FailureDataDialog(self.window(), self._document.draft)
        if run_dialog(dialog):
            self._document.edit(tr("Fill in failure data"), dialog.filled_draft())
        if dialog.wants_log:
            self.read_stop_log()

    def read_stop_log(self) -> None:
        """Ask for a log of stops, and take the machines' failure data from it."""
        document, window = self._document, self.window()
        if (instance := document.snapshot.instance) is None:
            messages.warn(window, tr("Correct the marked cells first."))
        elif paths := messages.choose_files(window):
            dialog = StopLogDialog(window, document.workers, paths, document.draft, instance)
            if run_dialog(dialog) and dialog.filled:
                document.edit(tr("Take failure figures from a stop log"), dialog.filled)

    def show_notices(self) -> None:
        """Show everything that was assumed or left out when the file was read."""
        self._notices_read = True
        self._update()
        origin = self._document.snapshot.origin
        notices = origin.notices if origin else ()
        messages.inform(
            self.window(),
            tr("How the file was read"),
            "\n".join(notices) or tr("Nothing was assumed or left out."),
        )

    def _on_open(self) -> None:
        self._notices_read, self._holding = False, self._document.snapshot.tables.oversights
        self._opened_with, self._read = set(self._holding), set(self._holding)

    def _note_oversights(self, tables: Tables) -> None:
        """While a cell is bad, they stay as they were. One that comes back is told again."""
        if tables.instance:
            self._holding = tables.oversights
            self._read &= set(self._holding)

    def _show_oversights(self) -> None:
        self._read = set(self._holding)
        self._update()
        messages.inform(self.window(), tr("Is this what you meant?"), "\n".join(self._holding))

    def _go_to(self, problems: Sequence[Problem]) -> None:
        if field := next((problem.field for problem in problems if problem.field), None):
            self.show_cell.emit(field)

    def _update(self) -> None:
        now = self._document.snapshot
        tables, instance = now.tables, now.instance
        problems = [problem.message for problem in tables.problems]
        is_blank = bool(problems) and _has_no_work(tables.draft)
        hint = tr(
            "Type each job's times at the left. Add row adds a job, or on the Machines tab a "
            "machine. Double-click a machine's heading to rename it."
        )
        self.first_steps.say(hint if is_blank else "")
        if is_blank:  # that there is nothing to plan yet is no mistake
            problems = [problem.message for problem in tables.problems if problem.field]
        self.bad_cells.say(_first_of(problems))
        self.doubts.say(_first_of([str(doubt) for doubt in tables.doubts]))
        unread = [text for text in self._holding if text not in self._read]
        self.oversights.say(_first_of(unread) if instance else "")
        stale = instance and now.result and not now.current_result
        self.out_of_date.say(
            tr("The tables have changed, so this plan is out of date.") if stale else ""
        )
        self.from_now.setVisible(now.issued is not None)
        self.caveats.say(" ".join(now.result.notices) if now.result else "")
        if instance is None or instance.work.is_uncertain:
            warning = ""
        elif instance.work.is_one_order:
            warning = tr("There is no failure data. You still get the best order, but no buffers.")
        else:
            warning = tr("There is no failure data. You still get a full plan, but no buffers.")
        self.no_failures.say(warning)
        origin = None if self._notices_read else now.origin
        # Plain notices make room for the plan. Warnings stay until they have been read.
        shown = origin and (origin.has_warnings or not now.result)
        self.notices.fill = "warning_fill" if origin and origin.has_warnings else "info_fill"
        mended = self._opened_with - set(self._holding)
        notices = origin.notices if origin and shown else ()
        self.notices.say(_first_of([text for text in notices if text not in mended]))


def _what_banners_show(now: Snapshot) -> object:
    notices = now.result.notices if now.result else None
    return now.tables, now.origin, now.issued, notices, now.current_result is None


def _has_no_work(draft: Draft) -> bool:
    times = range(1, 1 + len(draft.column_names))
    return not (draft.rows("Routings") or any(draft.is_filled("Jobs", k) for k in times))


def _first_of(lines: list[str]) -> str:
    if len(lines) > 1:
        return tr("{first} (and {count:,} more)", first=lines[0][:200], count=len(lines) - 1)
    return "".join(lines)[:300]
