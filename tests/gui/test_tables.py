from datetime import datetime

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QAbstractButton, QApplication

from flowshop_gui.dialogs.failure_data import FailureDataDialog
from solver import Instance
from tests.books import times_of

CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def app(app):
    app.load(Instance.from_arrays([[1, 2], [3, 4], [5, 6]], [None, 90], [None, 7], time_unit="min"))
    return app


def test_a_bad_cell_is_marked_with_its_reason_until_undone(app, qtbot):
    app.type_into(app.jobs, 1, 2, "abc")
    assert "not a number" in app.jobs.model().index(1, 2).data(Qt.ItemDataRole.ToolTipRole)
    assert not app.window.commands.optimise.isEnabled()
    assert app.jobs.currentIndex().row() == 2
    qtbot.keyClick(app.jobs, Qt.Key.Key_Z, CONTROL)
    assert app.window.commands.optimise.isEnabled()
    assert not app.document.has_unsaved_edits


def test_what_is_being_typed_counts_when_optimise_is_clicked(app):
    app.type_into(app.jobs, 0, 1, "2 h", enter=False)
    assert app.optimise().plan.instance.jobs[0].times[0] == 120


def test_copy_and_paste_ranges_and_grow_the_table(app, qtbot):
    app.jobs.setFocus()
    app.jobs.selectAll()
    qtbot.keyClick(app.jobs, Qt.Key.Key_C, CONTROL)
    assert QApplication.clipboard().text().splitlines() == ["J1\t1\t2", "J2\t3\t4", "J3\t5\t6"]
    QApplication.clipboard().setText("7\t8\r\n9\t\r\n")
    app.jobs.clearSelection()
    app.jobs.setCurrentIndex(app.jobs.model().index(2, 1))
    qtbot.keyClick(app.jobs, Qt.Key.Key_V, CONTROL)
    assert times_of(app.document.instance) == [[1, 2], [3, 4], [7, 8], [9, 0]]


def test_a_range_that_is_too_wide_does_not_spill_into_hidden_columns(app):
    QApplication.clipboard().setText("7\t8\t9")
    app.jobs.setCurrentIndex(app.jobs.model().index(0, 1))
    app.jobs.paste()
    assert "wider" in app.dialogs.shown[-1]
    assert not app.document.has_unsaved_edits


def test_machines_take_their_times_along(app):
    machines = app.window.tables.views["Machines"]
    machines.selectRow(1)
    machines.move_rows(-1)
    app.type_into(machines, 0, 0, "Saw")
    machines.selectRow(0)
    machines.add_row()
    instance = app.document.instance
    assert [(m.name, m.mtbf) for m in instance.machines] == [
        ("Saw", 90),
        ("Machine 3", None),
        ("M1", None),
    ]
    assert times_of(instance) == [[2, 0, 1], [4, 0, 3], [6, 0, 5]]
    machines.selectRow(0)
    machines.remove_rows()
    assert times_of(app.document.instance) == [[0, 1], [0, 3], [0, 5]]


def test_a_repeated_machine_name_is_refused(app):
    app.type_into(app.window.tables.views["Machines"], 0, 0, "m2")
    assert "Two machines" in app.dialogs.shown[-1]
    assert app.document.draft.machine_names == ["M1", "M2"]


def test_numbers_are_typed_with_the_systems_decimal_mark(app):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        app.type_into(app.jobs, 0, 1, "1,250")
        assert app.jobs.model().index(0, 1).data() == "1,25"
    finally:
        QLocale.setDefault(QLocale.system())
    assert app.document.instance.jobs[0].times[0] == 1.25


def test_filling_in_failure_data_leaves_given_figures_alone(app):
    dialog = FailureDataDialog(app.window, app.document.draft)
    dialog.mtbf.setText("8 h")
    dialog.repair.setText("20")
    app.document.edit("", dialog.filled_draft())
    assert [(m.mtbf, m.repair) for m in app.document.instance.machines] == [(480, 20), (90, 7)]


def test_shop_rules_are_hidden_until_wanted_and_can_be_typed_in(app, qtbot):
    tables, due = app.window.tables, app.document.draft.fields("Jobs").index("due")
    assert app.jobs.isColumnHidden(due)
    assert sum(map(tables.tabs.isTabVisible, range(tables.tabs.count()))) == 3
    tables.rules.click()
    app.type_into(app.jobs, 0, due, "2027-03-08")
    assert "Plan start" in app.results.banners.bad_cells.label.text()
    qtbot.keyClicks(tables.settings.start, "2027-03-05 12:00\r")
    tables.views["Shifts"].add_row()
    tables.rules.click()
    assert not app.jobs.isColumnHidden(due)
    assert app.document.instance.plan_start == datetime(2027, 3, 5, 12)
    assert app.document.instance.work.due[0] == (4 + 8) * 60


def test_what_is_being_typed_outlasts_every_button_and_menu(app, qtbot):
    tables, typed = app.window.tables, 100
    buttons = [b for b in tables.findChildren(QAbstractButton) if b.isVisible() and b.text()]
    menus = [action.menu() for action in app.window.menuBar().actions()]
    assert len(buttons) == 5
    for control in (*buttons, *menus):
        app.window.activateWindow()  # offscreen, a menu that closes does not give the focus back
        app.until(app.window.isActiveWindow)
        app.type_into(app.jobs, 1, 1, str(typed := typed + 1), enter=False)
        if control in menus:
            control.popup(app.window.pos())
            control.close()
        else:
            qtbot.mouseClick(control, Qt.MouseButton.LeftButton)
        if control in buttons and control.text() == "Remove":
            app.document.undo.undo()
        assert typed in [row[1] for row in app.document.draft.rows("Jobs")]
