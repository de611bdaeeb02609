"""What the planner has entered, here or in Excel, is not discarded unasked."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from flowshop_gui.dialogs.failure_data import FailureDataDialog
from flowshop_gui.dialogs.progress_table import LEFT, STATE
from flowshop_gui.dialogs.replan import ReplanDialog
from flowshop_gui.dialogs.stop import StopDialog
from flowshop_gui.dialogs.stop_log import StopLogDialog
from solver import read_instance
from tests.failures.logs import write_log
from tests.gui.test_failure_data import LOG
from tests.lines import plain_line
from tests.workbook.test_replacing import ADDITIONS, edit, setting

QUESTION = "Discard what you have entered?\n"
ESCAPE = Qt.Key.Key_Escape


def opened(app, kind):
    """Return the dialog, and a field to type in."""
    app.load(plain_line(3, 2, 0))
    window, document = app.window, app.document
    if kind == "failures":
        dialog = FailureDataDialog(window, document.draft)
        field = dialog.mtbf
    elif kind == "log":
        log = write_log(app.folder / "log.csv", LOG)
        dialog = StopLogDialog(window, app.workers, [log], document.draft, document.instance)
        field = dialog.running
    elif kind == "stop":
        dialog = StopDialog(window, app.optimise().plan, document.clock, 0, 5.0)
        field = dialog.reason
    else:
        dialog = ReplanDialog(window, app.document, app.optimise().plan, document.instance, {})
        field = dialog.now.field
    dialog.show()
    dialog.activateWindow()
    app.until(dialog.isActiveWindow)
    app.settle()
    return dialog, field


@pytest.mark.parametrize("kind", ["replan", "stop", "failures", "log"])
def test_a_dialog_asks_only_once_something_is_entered(app, qtbot, kind):
    dialog, field = opened(app, kind)
    qtbot.keyClick(dialog, ESCAPE)
    assert not (dialog.isVisible() or app.dialogs.shown)
    dialog.show()
    qtbot.keyClicks(field, "7")
    cancel = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Cancel)
    for leave in (lambda: qtbot.keyClick(field, ESCAPE), dialog.close, cancel.click):
        app.dialogs.answers.append("cancel")
        leave()
        assert dialog.isVisible() and "7" in field.text()
    dialog.close()
    assert (dialog.isVisible(), app.dialogs.shown) == (False, [QUESTION] * 4)


@pytest.mark.parametrize("column", [STATE, LEFT])
def test_escape_in_a_cell_ends_only_that_edit(app, qtbot, column):
    dialog, _ = opened(app, "replan")
    table = dialog.progress
    table.edit(table.model().index(0, column))
    qtbot.keyClick(QApplication.focusWidget(), ESCAPE)
    assert (dialog.isVisible(), table.state()) == (True, table.State.NoState)
    dialog.close()
    assert not app.dialogs.shown


def test_a_cell_that_is_still_being_typed_counts(app, qtbot):
    dialog, _ = opened(app, "replan")
    dialog.progress.edit(dialog.progress.model().index(0, LEFT))
    qtbot.keyClicks(QApplication.focusWidget(), "3")
    dialog.close()
    assert app.dialogs.shown == [QUESTION]


def test_the_import_dialog_asks_after_a_change(app, in_dialog):
    def change_and_leave(driver):
        assert not driver.dialog.has_entries
        driver.click(driver.dialog.reset_button)
        driver.dialog.close()

    (app.folder / "line.csv").write_text("Job,Saw,Mill\nA,1,2\nB,3,4\n")
    in_dialog(change_and_leave)
    app.window.opener.open(app.folder / "line.csv", review=True)
    app.settle()
    assert (app.dialogs.shown, app.snapshot.origin) == ([QUESTION], None)


@pytest.mark.parametrize("command", ["save", "export"])
def test_a_source_with_a_comment_is_not_replaced(app, command):
    app.load(plain_line(3, 2, 0))
    edit(path := app.folder / "line.xlsx", ADDITIONS["comment"])
    before = path.read_bytes()
    app.open(path)
    app.optimise()
    app.dialogs.paths.append(path)
    app.click(command)
    app.settle()
    assert ("would be lost" in app.dialogs.shown[-1], path.read_bytes()) == (True, before)


@pytest.mark.parametrize("change", [ADDITIONS["comment"], setting("value", 55)])
def test_a_source_that_was_changed_since_it_was_opened_is_not_replaced(app, change):
    app.load(plain_line(3, 2, 0))
    edit(path := app.folder / "line.xlsx", setting("value", 66))
    app.open(path)
    for text in ("77", "88"):
        app.type_into(app.jobs, 0, 1, text)
        app.click("save")
        app.settle()
    assert read_instance(path).jobs[0].times[0] == 88
    edit(path, change)
    before = path.read_bytes()
    app.click("save")
    app.settle()
    assert ("another program" in app.dialogs.shown[-1], path.read_bytes()) == (True, before)
