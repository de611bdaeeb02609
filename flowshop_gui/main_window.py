"""Wire the document, the planner and the panels together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QMainWindow,
    QMenu,
    QSplitter,
    QStackedWidget,
)

from flowshop_gui.actions.commands import Commands, Parts
from flowshop_gui.actions.opening import Opener, recent_files
from flowshop_gui.actions.overruling import Overruler
from flowshop_gui.actions.replanning import Replanner
from flowshop_gui.actions.saving import Saver
from flowshop_gui.panels.parameters import Parameters
from flowshop_gui.panels.results import Results
from flowshop_gui.panels.status import Status
from flowshop_gui.panels.welcome import Welcome
from flowshop_gui.platform import languages, messages
from flowshop_gui.platform.widgets import BARE, dropped_files, panel, resize_within_screen, vbox
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.document import Document
from flowshop_gui.state.recovery import Recovery
from flowshop_gui.state.workers import Workers
from flowshop_gui.tables.tabs import TableTabs
from solver.model.language import tr
from solver.search.paper.search import LINES_ONLY

MESSAGE_TIME = 15_000  # milliseconds
TABLES_WIDTH = 450  # pixels
PLAN_WIDTH, PLAN_WIDTH_WITH_DUES = 780, 910  # that the headline needs for its figures


class MainWindow(QMainWindow):
    """The main window has the tables at the left and the plan at the right."""

    successor: "MainWindow | None" = None  # after a change of language

    def __init__(self) -> None:
        super().__init__()
        self._may_close = False
        self._is_split_by_hand = False
        self.document = document = Document(self)
        self.controller = controller = PlanController(document)
        self.saver = Saver(self, controller)
        self.opener = Opener(self, document, self.saver)
        self.overruler, self.replanner = Overruler(self, controller), Replanner(self, controller)
        self.recovery = Recovery(document)
        self.welcome, self.tables = Welcome(recent_files()), TableTabs(document)
        self.parameters, self.status = Parameters(controller), Status(document)
        self.results = Results(controller, self.parameters.options)
        parts = (controller, self.opener, self.saver, self.overruler, self.replanner)
        self.commands = Commands(
            self, Parts(*parts, self.tables, self.results, self.optimise, self.switch_language)
        )
        self._lay_out()
        self._connect()
        self._commit_before_commands()
        self._restore_layout()
        self.welcome.setFocus()

    def start(self, *files: Path) -> None:
        """Begin the slow work, once the window is on the screen."""
        self.document.workers.prepare_kernels()
        if not self.opener.offer_recovery(self.recovery) and files:
            self.opener.open(*files)

    def optimise(self) -> None:
        """Search for a plan with the chosen options, once the last edit has been checked."""
        self.results.leave_compare()
        self.document.when_checked(self._search)

    def switch_language(self, language: str) -> None:
        """Stop the search, and hand the work over to a window in another language."""
        self.controller.stop()
        self.controller.when_settled(lambda: self._hand_over(language))

    def _search(self) -> None:
        instance, options = self.document.snapshot.instance, self.parameters.options()
        if instance and options["method"] == "paper" and not instance.is_line:
            messages.warn(self, tr(LINES_ONLY))
        else:
            self.controller.optimise(options)

    def _hand_over(self, language: str) -> None:
        """A new window takes the work, and makes its texts in that language."""
        languages.use_language(language)
        self._save_layout()
        self.successor = window = MainWindow()
        window.parameters.show_options(self.parameters.options())
        window.document.take_over(self.document)
        window.show()
        window.document.workers.prepare_kernels()
        self._close_for_good()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.tables.commit_editors()
        if not self._may_close:
            self.saver.before_discarding(self._close_for_good)
        event.setAccepted(self._may_close)
        if self._may_close:
            self._save_layout()
            self.hide()
            self.document.workers.shut_down()
            if self.successor is None:  # the program is quitting
                Workers.join()
            self.recovery.close()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "commands"):
            self.commands.recolour()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_files(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        if files := dropped_files(event):
            self.tables.commit_editors()
            self.opener.open(*files)

    def _close_for_good(self) -> None:
        self._may_close = True
        self.close()  # does nothing while the close event is still being handled

    def _lay_out(self) -> None:
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(panel(vbox((self.tables, 1), self.parameters, margins=BARE)))
        self._splitter.addWidget(self.results)
        self._splitter.setStretchFactor(1, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._splitter)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)

    def _connect(self) -> None:
        document, results = self.document, self.results
        self.welcome.browse.connect(self.opener.browse)
        self.welcome.new.connect(self.opener.new)
        self.welcome.template.connect(self.saver.save_template)
        self.welcome.chosen.connect(lambda files: self.opener.open(*files))
        document.opened.connect(lambda: self._pages.setCurrentWidget(self._splitter))
        document.opened.connect(self.tables.views["Jobs"].setFocus)
        document.opened.connect(lambda: QTimer.singleShot(0, self, self._fit_tables))
        self._splitter.splitterMoved.connect(lambda: setattr(self, "_is_split_by_hand", True))
        document.watch(lambda now: (now.origin, now.tables, now.saved_draft), self._show_title)
        self.tables.job_selected.connect(results.select_job)
        results.job_selected.connect(self.tables.select_job)
        results.banners.optimise.connect(self.optimise)
        results.banners.show_cell.connect(self.tables.go_to)
        results.banners.replan.connect(self.commands.replan.trigger)
        self.replanner.show_cell.connect(self.tables.go_to)
        results.order.job_moved.connect(self.overruler.move)
        results.order.stepped.connect(self.overruler.step)
        results.order.pin_toggled.connect(self.overruler.toggle_pin)
        results.gantt_panel.recoloured.connect(self.tables.show_colours)
        for source in (self.opener, self.saver, self.overruler):
            source.status.connect(lambda text: self.status.showMessage(text, MESSAGE_TIME))

    def _commit_before_commands(self) -> None:
        """A value that is being typed counts, whatever is clicked instead of Enter."""
        for button in self.findChildren(QAbstractButton):
            button.released.connect(self.tables.commit_editors)
        for menu in self.findChildren(QMenu):
            menu.aboutToShow.connect(self.tables.commit_editors)
        self.tables.tabs.tabBarClicked.connect(self.tables.commit_editors)

    def _show_title(self, _: object) -> None:
        origin = self.document.snapshot.origin
        self.setWindowTitle(
            f"{origin.name}[*] – Flow Shop Planner" if origin else "Flow Shop Planner[*]"
        )
        self.setWindowModified(self.document.has_unsaved_edits)

    def _fit_tables(self) -> None:
        """Jobs gets the room for all of its columns, if that leaves enough for the plan."""
        if not self._is_split_by_hand:
            jobs = self.tables.views["Jobs"]
            wanted = jobs.width_for_all_columns() + self.tables.width() - jobs.width()
            has_dues = any(due is not None for due in self.document.draft.cells("Jobs", "due"))
            plan = PLAN_WIDTH_WITH_DUES if has_dues else PLAN_WIDTH
            fits = TABLES_WIDTH < wanted <= self.width() - plan
            width = wanted if fits else TABLES_WIDTH
            self._splitter.setSizes([width, sum(self._splitter.sizes()) - width])

    def _splitters(self) -> dict[str, QSplitter]:
        return {"layout/columns": self._splitter, "layout/charts": self.results.splitter}

    def _restore_layout(self) -> None:
        settings = QSettings()
        resize_within_screen(self, 1_500, 900)
        self._splitter.setSizes([TABLES_WIDTH, self.width() - TABLES_WIDTH])
        self._is_split_by_hand = bool(settings.value("layout/by_hand", False, bool))
        if isinstance(geometry := settings.value("layout/window"), QByteArray):
            self.restoreGeometry(geometry)
        for key, splitter in self._splitters().items():
            if isinstance(state := settings.value(key), QByteArray):
                splitter.restoreState(state)

    def _save_layout(self) -> None:
        settings = QSettings()
        settings.setValue("layout/window", self.saveGeometry())
        settings.setValue("layout/by_hand", self._is_split_by_hand)
        for key, splitter in self._splitters().items() if self.document.snapshot.origin else ():
            settings.setValue(key, splitter.saveState())
