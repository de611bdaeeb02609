"""The program is really killed, in a process of its own."""

import subprocess
import sys
from pathlib import Path

from flowshop_gui.platform import crashes
from solver import read_instance, write_workbook
from tests.lines import plain_line

PRELUDE = """
import os, signal, sys
from pathlib import Path
folder = Path(sys.argv[1])
def die(*_):
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
"""
KILLED_WHILE_SAVING = """
from solver import Instance, write_workbook
os.fsync = die
write_workbook(folder / "line.xlsx", Instance.from_arrays([[1]]))
"""
KILLED_WITH_EDITS = """
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from flowshop_gui.platform import assets
from flowshop_gui.main_window import MainWindow
assets.data_folder = lambda: folder / "data"
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
application, window = QApplication([]), MainWindow()
model = window.tables.views["Jobs"].model()
def edit():
    model.setData(model.index(0, 1), "77")
    model.setData(model.index(1, 1), "not sure yet")
window.document.opened.connect(lambda: QTimer.singleShot(0, edit))
window.opener.open(folder / "line.xlsx")
watch = QTimer(interval=20)
watch.timeout.connect(lambda: list(folder.glob("data/recovery/*/*.xlsx")) and die())
watch.start()
application.exec()
"""
BROKEN_OVERRIDES = """
from PySide6.QtCore import QSettings, QTimer
from flowshop_gui import app
from flowshop_gui.main_window import MainWindow
from flowshop_gui.platform import assets, messages
from flowshop_gui.tables.model import DraftModel
assets.data_folder = lambda: folder
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
messages.warn = lambda *_: print("dialog")
def break_(kind, name):
    def broken(*_):
        raise type(name, (Exception,), {})
    setattr(kind, name, broken)
for name in ("showEvent", "paintEvent", "sizeHint", "closeEvent"):
    break_(MainWindow, name)
break_(DraftModel, "rowCount")
def start(window):
    print("closed" if window.close() else "open")
    QTimer.singleShot(0, window.close)
MainWindow.start = start
sys.exit(app.main([]))
"""


def run_script(script, folder):
    return subprocess.run(
        [sys.executable, "-c", PRELUDE + script, folder],
        capture_output=True,
        timeout=120,
        cwd=Path(__file__).parents[2],
    )


def run_until_killed(script, folder):
    run = run_script(script, folder)
    assert run.returncode != 0
    assert b"Traceback" not in run.stderr


def test_a_kill_during_a_save_leaves_the_old_file_whole(tmp_path):
    write_workbook(tmp_path / "line.xlsx", instance := plain_line(3, 2, 0))
    run_until_killed(KILLED_WHILE_SAVING, tmp_path)
    assert read_instance(tmp_path / "line.xlsx") == instance


def test_after_a_kill_the_next_start_offers_the_edits_back(app, tmp_path):
    write_workbook(tmp_path / "line.xlsx", plain_line(3, 2, 0))
    run_until_killed(KILLED_WITH_EDITS, tmp_path)
    app.dialogs.answers.append("restore")
    assert app.window.opener.offer_recovery(app.window.recovery)
    app.settle()
    assert [row[1] for row in app.document.draft.rows("Jobs")[:2]] == [77, "not sure yet"]
    assert app.window.isWindowModified()


def test_a_read_only_target_gives_a_message_and_keeps_the_edits(app):
    app.load(plain_line(3, 2, 0))
    (app.folder / "line.xlsx").chmod(0o444)
    app.type_into(app.jobs, 0, 1, "77")
    app.click("save")
    app.settle()
    assert "read-only" in app.dialogs.shown[-1]
    assert app.window.isWindowModified()


def test_an_unexpected_error_gets_a_dialog_and_a_log(dialogs, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    crashes.report_unexpected_errors()
    sys.excepthook(KeyError, KeyError("odd"), None)
    log = crashes.logging.getLogger("flowshop")
    log.handlers.pop().close()
    assert "errors.log" in dialogs.shown[-1]
    assert "KeyError: 'odd'" in (tmp_path / "data" / "errors.log").read_text()


def test_errors_in_overridden_qt_methods_leave_the_window_open(tmp_path):
    run = run_script(BROKEN_OVERRIDES, tmp_path)
    assert (run.returncode, set(run.stdout.split())) == (0, {b"dialog", b"open"})
    log = (tmp_path / "errors.log").read_text()
    assert [name for name in ("showEvent", "rowCount", "closeEvent") if name not in log] == []
