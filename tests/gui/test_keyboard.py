from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from solver import write_workbook
from tests.lines import plain_line


def press(app, key):
    app.qtbot.keyClick(QApplication.focusWidget(), key)


def test_enter_on_the_first_screen_opens_a_workbook(app, tmp_path):
    write_workbook(tmp_path / "a.xlsx", plain_line(3, 2, 0))
    app.dialogs.paths.append(tmp_path / "a.xlsx")
    press(app, Qt.Key.Key_Return)
    app.settle()
    assert app.jobs.hasFocus()


def test_tab_walks_along_a_row_and_then_leaves_the_table(app):
    app.load(plain_line(3, 2, 0))
    columns = []
    while app.jobs.hasFocus():
        columns.append(app.jobs.currentIndex().column())
        press(app, Qt.Key.Key_Tab)
    assert columns == [0, 1, 2]


def test_the_focus_alone_selects_no_job_and_an_arrow_does(app):
    app.load(plain_line(3, 2, 0))
    plan, results = app.optimise().plan, app.results
    results.tabs.setCurrentWidget(results.order)
    for view in (app.jobs, results.order.list):
        view.setFocus(Qt.FocusReason.TabFocusReason)
        assert results.gantt.selected is None
    press(app, Qt.Key.Key_Down)
    assert results.gantt.selected == plan.order[1]
