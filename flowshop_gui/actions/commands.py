"""The menus and the toolbar."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from flowshop_gui.actions.opening import Opener, recent_files
from flowshop_gui.actions.overruling import ByHand, Overruler
from flowshop_gui.actions.replanning import Replanner
from flowshop_gui.actions.saving import Saver
from flowshop_gui.dialogs.printing import PrintDialog
from flowshop_gui.panels.results import Results
from flowshop_gui.platform import assets, languages, messages, theme
from flowshop_gui.platform.widgets import run_dialog
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.snapshot import Snapshot
from flowshop_gui.state.workers import Task
from flowshop_gui.tables.tabs import TableTabs
from flowshop_gui.tables.view import DraftView
from solver.model.language import tr
from solver.model.version import VERSION

Keys = QKeySequence.StandardKey


class Parts(NamedTuple):
    """The parts of the window that the commands act on."""

    controller: PlanController
    opener: Opener
    saver: Saver
    overruler: Overruler
    replanner: Replanner
    tables: TableTabs
    results: Results
    optimise: Callable[[], None]
    switch_language: Callable[[str], None]


class Commands(QObject):
    """The commands are the menus and the toolbar, each enabled while it can be used."""

    def __init__(self, window: QMainWindow, parts: Parts) -> None:
        super().__init__(window)
        self._window, self._parts = window, parts
        opener, saver, controller = parts.opener, parts.saver, parts.controller
        self.new = self._action(tr("New"), opener.new, Keys.New)
        self.open = self._action(tr("Open…"), opener.browse, Keys.Open)
        self.read_again = self._action(tr("Change how the file is read…"), opener.read_again)
        self.save = self._action(tr("Save"), saver.save, Keys.Save)
        self.save_as = self._action(tr("Save as…"), lambda: saver.save(choose=True), "Ctrl+Shift+S")
        self.optimise = self._action(tr("Optimise"), parts.optimise, "F5")
        self.stop = self._action(tr("Stop"), controller.stop, "Shift+F5")
        self.export = self._action(tr("Export…"), saver.export, "Ctrl+E")
        self.replan = self._action(tr("Replan…"), parts.replanner.replan, "Ctrl+R")
        title = tr("Print, or save as PDF or picture…")
        self.print = self._action(title, partial(controller.when_settled, self._print), Keys.Print)
        self.by_hand = ByHand(parts.results.gantt, parts.overruler, self._action)
        finder, banners = parts.results.gantt_panel.finder, parts.results.banners
        self.find = self._action(tr("Find an order"), finder.begin, Keys.Find)
        self.failures = self._action(tr("Fill in failure data…"), banners.fill_in_failures)
        self.stop_log = self._action(tr("Failure figures from a stop log…"), banners.read_stop_log)
        self.notices = self._action(tr("How the file was read…"), banners.show_notices)
        self._need_tables = [self.failures, self.stop_log, self.notices]
        self._add_menus()
        self._add_toolbar()
        self.recolour()
        self._enable_when_possible()

    def recolour(self) -> None:
        """Draw the icons in the present theme's colour."""
        for name in ("open", "save", "optimise", "stop", "export", "replan"):
            getattr(self, name).setIcon(assets.icon(name))

    def _action(self, title: str, run: Callable[[], object], keys: Keys | str = "") -> QAction:
        def triggered() -> None:
            self._parts.tables.commit_editors()
            self._parts.controller.document.when_checked(run)

        action = QAction(title, self)
        action.setShortcut(QKeySequence(keys))
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{action.iconText()} ({shortcut})")
        action.triggered.connect(triggered)
        return action

    def _add_menus(self) -> None:
        parts, bar = self._parts, self._window.menuBar()
        file = bar.addMenu(tr("&File"))
        file.addActions([self.new, self.open])
        self._recent = file.addMenu(tr("Open recent"))
        self._recent.aboutToShow.connect(self._list_recent)
        examples = file.addMenu(tr("Examples"))
        for path in assets.examples():
            examples.addAction(self._action(tr(path.stem), partial(parts.opener.open, path)))
        file.addAction(
            self._action(tr("New from clipboard…"), parts.opener.open_clipboard, "Ctrl+Shift+V")
        )
        file.addActions([self.notices, self.read_again])
        file.addSeparator()
        file.addActions([self.save, self.save_as, self.export, self.print])
        file.addAction(self._action(tr("Save a blank template…"), parts.saver.save_template))
        file.addSeparator()
        file.addAction(self._action(tr("Quit"), self._window.close, "Ctrl+Q"))
        edit = bar.addMenu(tr("&Edit"))
        steps = parts.controller.document.undo
        undo = steps.createUndoAction(self, tr("Undo"))
        redo = steps.createRedoAction(self, tr("Redo"))
        undo.setShortcuts(Keys.Undo)
        redo.setShortcuts(
            list(dict.fromkeys([*QKeySequence.keyBindings(Keys.Redo), QKeySequence("Ctrl+Y")]))
        )
        edit.addActions([undo, redo])
        edit.addSeparator()
        # The tables own these keys, so the menu only names them.
        for title, keys, command in (
            (tr("Cut"), Keys.Cut, DraftView.cut),
            (tr("Copy"), Keys.Copy, DraftView.copy),
            (tr("Paste"), Keys.Paste, DraftView.paste),
        ):
            named = QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)
            self._need_tables.append(
                self._action(f"{title}\t{named}", partial(parts.tables.in_current_table, command))
            )
            edit.addAction(self._need_tables[-1])
        edit.addSeparator()
        edit.addActions([self.failures, self.stop_log])
        plan = bar.addMenu(tr("&Plan"))
        plan.addActions([self.optimise, self.stop, self.replan])
        plan.addSeparator()
        plan.addActions([self.find, *self.by_hand.actions])
        view = bar.addMenu(tr("&View"))
        titles = {name: tr(title) for name, title in theme.THEMES.items()}
        self._add_choices(
            view.addMenu(tr("Theme")), titles, theme.saved_theme(), theme.choose_theme
        )
        titles = {"system": titles["system"], **languages.LANGUAGES}
        self._add_choices(
            view.addMenu(tr("Language")), titles, languages.saved_language(), parts.switch_language
        )
        bar.addMenu(tr("&Help")).addAction(self._action(tr("About"), self._about))

    def _add_choices(
        self, menu: QMenu, titles: Mapping[str, str], current: str, choose: Callable[[str], object]
    ) -> None:
        group = QActionGroup(menu)
        for key, title in titles.items():
            action = group.addAction(self._action(title, partial(choose, key)))
            action.setCheckable(True)
            action.setChecked(key == current)
            menu.addAction(action)

    def _add_toolbar(self) -> None:
        self.toolbar = toolbar = self._window.addToolBar(tr("Main steps"))
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(20, 20))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        groups = [self.open, self.save], [self.optimise, self.stop], [self.export], [self.replan]
        for group in groups:
            toolbar.addActions(group)
            toolbar.addSeparator()

    def _list_recent(self) -> None:
        self._recent.clear()
        for files in recent_files():
            title = ", ".join([str(files[0]), *(path.name for path in files[1:])])
            self._recent.addAction(
                title.replace("&", "&&"), partial(self._parts.opener.open, *files)
            )
        if self._recent.isEmpty():
            self._recent.addAction(tr("None yet")).setEnabled(False)

    def _enable_when_possible(self) -> None:
        watch = self._parts.controller.document.watch

        def has_plan(now: Snapshot) -> bool:
            return now.current_result is not None and not now.is_searching

        for action in self._need_tables:
            watch(lambda now: now.origin is not None, action.setEnabled)
        for action in (self.save, self.save_as):
            watch(lambda now: bool(now.origin) and Task.WRITE not in now.running, action.setEnabled)
        watch(lambda now: bool(now.origin and now.origin.path), self.read_again.setEnabled)
        watch(lambda now: bool(now.instance) and not now.is_searching, self.optimise.setEnabled)
        watch(lambda now: now.is_searching, self.stop.setEnabled)
        watch(
            lambda now: bool(now.issued or now.result) and not now.is_searching,
            self.replan.setEnabled,
        )
        watch(lambda now: now.result is not None, self.find.setEnabled)
        watch(lambda now: has_plan(now) and Task.WRITE not in now.running, self.export.setEnabled)
        watch(has_plan, self.print.setEnabled)
        watch(has_plan, self.by_hand.enable)

    def _print(self) -> None:
        parts, now = self._parts, self._parts.controller.document.snapshot
        if (result := now.current_result) and (origin := now.origin):
            run_dialog(PrintDialog(self._window, result, origin.name, parts.saver))

    def _about(self) -> None:
        messages.inform(
            self._window,
            f"Flow Shop Planner {VERSION}",
            tr(
                "Plans jobs and time buffers for a line or a shop whose machines break down.\n"
                "After Zhao, Lu and Cui (2016), doi 10.3785/j.issn.1008-973X.2016.04.007."
            ),
        )
