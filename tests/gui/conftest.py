import gc
from datetime import datetime

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings

from flowshop_gui.dialogs import replan
from flowshop_gui.dialogs.importing.dialog import ImportDialog
from flowshop_gui.platform import assets, messages
from flowshop_gui.state import clock
from tests.gui.driver import Dialogs, Driver
from tests.gui.import_driver import ImportDriver


@pytest.fixture(autouse=True)
def private_settings(qapp, tmp_path, monkeypatch):
    qapp.setOrganizationName("flowshop-planner-tests")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings")
    )
    monkeypatch.setattr(assets, "data_folder", lambda: tmp_path / "data")
    monkeypatch.setattr(clock, "wall_clock", lambda: datetime(2020, 1, 1))
    monkeypatch.setattr(replan, "SEARCH_SECONDS", 0.05)
    monkeypatch.setattr(replan, "PAUSE", 0)
    # As in the program, only the GUI thread may collect Qt objects.
    gc.disable()
    yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()
    gc.collect()
    gc.freeze()  # looking through all that has survived would double the time of a short test


@pytest.fixture
def dialogs(monkeypatch):
    scripted = Dialogs()
    for name in ("ask", "choose_file", "choose_files", "choose_target"):
        monkeypatch.setattr(messages, name, getattr(scripted, name))
    return scripted


@pytest.fixture
def app(qtbot, dialogs, tmp_path):
    driver = Driver(qtbot, dialogs, tmp_path)
    yield driver
    driver.close()


@pytest.fixture
def in_dialog(app, monkeypatch):
    """Queue what the planner does in each of the next import dialogs, before clicking Open."""
    steps = []

    def use(dialog):
        assert steps, "no dialog was expected"
        dialog.show()
        steps.pop(0)(ImportDriver(app, dialog))
        if dialog.isVisible():
            assert dialog.ok.isEnabled(), dialog.remarks.lines
            dialog.ok.click()
        return dialog.result()

    monkeypatch.setattr(ImportDialog, "exec", use)
    yield steps.append
    assert not steps
