"""Use the real window as a planner would. Only message boxes and file choosers are scripted."""

from unittest import mock

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QApplication

from flowshop_gui.dialogs.replan import ReplanDialog
from flowshop_gui.main_window import MainWindow
from flowshop_gui.state.workers import Task
from solver import write_workbook

PATIENCE = 120_000  # milliseconds; a guard against hanging, not a measure of speed
LEFT = Qt.MouseButton.LeftButton


class Dialogs:
    def __init__(self):
        self.shown, self.answers, self.paths = [], [], []

    def ask(self, parent, headline, detail, answers, icon=None):
        self.shown.append(f"{headline}\n{detail}")
        if len(answers) > 1 and self.answers:
            assert self.answers[0] in answers
            return self.answers.pop(0)
        return "discard" if "discard" in answers else list(answers)[-1]

    def choose_file(self, *_):
        return self.paths.pop(0) if self.paths else None

    def choose_files(self, *_):
        chosen = self.choose_file() or []
        return chosen if isinstance(chosen, list) else [chosen]

    choose_target = choose_file


class Driver:
    def __init__(self, qtbot, dialogs, folder):
        self.qtbot, self.dialogs, self.folder = qtbot, dialogs, folder
        self._window = window = MainWindow()
        self.controller, self.workers = window.controller, window.document.workers
        window.resize(1366, 700)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)

    @property
    def window(self):
        """The window, once it has checked the last edit. A planner is never quicker than that."""
        if self.workers.is_running(Task.CHECK):
            self.until(lambda: not self.workers.is_running(Task.CHECK))
        return self._window

    document = property(lambda self: self.window.document)
    snapshot = property(lambda self: self.document.snapshot)
    results = property(lambda self: self.window.results)
    jobs = property(lambda self: self.window.tables.views["Jobs"])

    def close(self):
        self.dialogs.answers.clear()
        assert self.window.close()
        self.window.deleteLater()

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        self.until(lambda: not self.workers.running)

    def click(self, name):
        commands = self.window.commands
        button = commands.toolbar.widgetForAction(getattr(commands, name))
        assert button.isEnabled()
        self.qtbot.mouseClick(button, LEFT)

    def open(self, path):
        self.dialogs.paths.append(path)
        self.click("open")
        self.settle()

    def load(self, instance):
        write_workbook(self.folder / "line.xlsx", instance)
        self.open(self.folder / "line.xlsx")

    def optimise(self):
        self.click("optimise")
        self.settle()
        return self.snapshot.result

    def start_long_run(self):
        self.window.parameters.effort.choose(600.0)
        before = self.snapshot.result
        self.click("optimise")
        self.until(lambda: self.snapshot.result is not before)

    def export(self, name="plan.xlsx"):
        self.dialogs.paths.append(self.folder / name)
        self.click("export")
        self.settle()
        return self.folder / name

    def replan(self, now, fill_in=None, down=()):
        """Take the recommended plan if there is one. Return the problem that was shown, if any."""

        def use(dialog):
            dialog.show()
            dialog.now.field.clear()
            self.qtbot.keyClicks(dialog.now.field, now)
            for machine, until in dict(down).items():
                row = dialog.down.rows[-1]
                row.machine.setCurrentText(machine)
                self.qtbot.keyClicks(row.until.field, until)
            self.wait_for(dialog)
            if fill_in:
                fill_in(dialog)
                self.wait_for(dialog)
            problems.append(dialog.problem.text())
            dialog.ok.click()
            accepted = dialog.result()
            dialog.close()
            return accepted

        problems = []
        with mock.patch.object(ReplanDialog, "exec", use):
            self.click("replan")
            self.settle()
        return "".join(problems)

    def wait_for(self, dialog):
        self.until(lambda: not dialog.is_working)

    def set_cell(self, table, row, field, text):
        column = self.document.draft.fields(table).index(field)
        self.window.tables.rules.setChecked(True)
        self.type_into(self.window.tables.views[table], row, column, text)

    def paste_rows(self, table, *rows):
        """Below the last row. A row is its cells by field, with a list for the times."""
        view, fields = self.window.tables.views[table], self.document.draft.fields(table)
        self.window.tables.rules.setChecked(True)
        lines = []
        for row in rows:
            times = iter(row.get("times", ()))
            cells = (next(times, "") if f == "times" else row.get(f, "") for f in fields)
            lines.append("\t".join(map(str, cells)))
        view.clearSelection()
        view.add_row()
        QApplication.clipboard().setText("\n".join(lines))
        view.paste()

    def type_into(self, view, row, column, text, enter=True):
        self.window.tables.tabs.setCurrentWidget(view)
        view.setFocus()
        view.setCurrentIndex(view.model().index(row, column))
        self.qtbot.keyClicks(view, text[0])
        self.qtbot.keyClicks(QApplication.focusWidget(), text[1:])
        if enter:
            self.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
            QApplication.processEvents()
            self.until(lambda: not self.workers.is_running(Task.CHECK))

    def slider_point(self, share):
        slider = self.window.parameters.slider
        return QPoint(round(8 + share * (slider.width() - 16)), slider.height() // 2)

    def grab_slider(self):
        slider = self.window.parameters.slider
        self.qtbot.mousePress(
            slider, LEFT, pos=self.slider_point(slider.value() / slider.maximum())
        )
        return slider

    def gantt_point(self, time, machine):
        gantt = self.results.gantt
        return gantt.mapFromScene(gantt.getViewBox().mapViewToScene(QPointF(time, machine + 0.5)))
