"""Failure figures from a log or from plain questions, and times that scatter."""

from unittest import mock

from openpyxl import load_workbook

from flowshop_gui.dialogs.failure_data import FailureDataDialog
from flowshop_gui.dialogs.stop_log import UNTICKED, StopLogDialog
from flowshop_gui.state.workers import Task
from tests.books import JOBS, MACHINES, write_book
from tests.failures.logs import HEADER, write_log

LOG = [
    ["saw", "01/03/2027 10:00", "01/03/2027 10:30", "<b>Jam", 12],
    ["Saw", "02/03/2027 10:00", "02/03/2027 11:30", "<b>Jam", 36],
    ["Mill", "02/03/2027 12:00", "02/03/2027 12:30", "Lunch", 30],
]


def in_dialog(kind, command, use):
    def run(dialog):
        dialog.show()
        use(dialog)
        return dialog.result()

    with mock.patch.object(kind, "exec", run):
        command.trigger()


def saw_and_mill(app):
    return [(m.mtbf, m.repair, m.repair_variation) for m in app.document.instance.machines[:2]]


def test_a_log_becomes_one_edit_and_is_read_the_same_way_next_time(app):
    app.open(write_book(app.folder / "line.xlsx", Jobs=JOBS, Machines=MACHINES))
    before = app.document.draft

    def wait(dialog):
        app.until(lambda: dialog.causes.is_settled and not app.workers.is_running(Task.STOP_LOG))
        return dialog.question.label.text()

    def first(dialog):
        assert "day or month first" in wait(dialog)
        dialog.question.buttons[0].click()
        assert "For how long did each machine run" in wait(dialog)
        dialog.causes.boxes["D"]["Lunch"].setCheckState(0, UNTICKED)
        again(dialog)

    def again(dialog):
        dialog.running.setText("10 h")
        assert "unit" in wait(dialog) and not dialog.ok.isEnabled()
        dialog.unit.setCurrentIndex(dialog.unit.findData("h"))
        dialog.unit.activated.emit(0)
        assert wait(dialog) == "" and "no back-test" in dialog.remarks.toPlainText()
        dialog.ok.click()

    def with_durations(dialog):
        wait(dialog)
        dialog.pickers["duration"].setCurrentText("Column E (Net, min)")
        dialog.pickers["duration"].activated.emit(0)
        again(dialog)

    for use, repair in ((first, 1), (again, 1), (with_durations, 0.4)):
        app.dialogs.paths.append(
            write_log(app.folder / "1.csv", LOG, [*HEADER, "Cause", "Net, min"])
        )
        in_dialog(StopLogDialog, app.window.commands.stop_log, use)
        assert saw_and_mill(app) == [(5, repair, 0.7071), (250, 30, 0)]
        app.document.undo.undo()
        assert app.document.draft == before


def test_the_headline_calls_fixed_repairs_optimistic_until_their_variation_is_given(app):
    app.open(write_book(app.folder / "line.xlsx", Jobs=JOBS, Machines=MACHINES))
    app.optimise()
    note = app.results.headline.optimism
    assert note.isVisible() and "optimistic" in note.text()
    in_dialog(FailureDataDialog, app.window.commands.failures, lambda dialog: dialog.ok.click())
    assert saw_and_mill(app) == [(400, 25, 1.5), (250, 30, 1.5)]
    app.optimise()
    assert not note.isVisible()


def test_a_plant_that_never_breaks_down_gets_buffers_for_its_scatter(app, flowshop):
    def use(dialog):
        assert not dialog.ok.isEnabled()
        dialog.time_variation.choose(0.25)
        dialog.ok.click()

    app.open(write_book(app.folder / "line.xlsx", Jobs=JOBS))
    in_dialog(FailureDataDialog, app.window.commands.failures, use)
    assert saw_and_mill(app) == [(None, None, 0)] * 2
    app.controller.set_weight(0.3)
    assert any(operation.buffer for operation in app.optimise().plan.operations)
    assert app.window.parameters.slider.isEnabled()
    assert not app.results.banners.no_failures.isVisible()
    plan = app.export()
    summary = " ".join(str(row[0]) for row in load_workbook(plan)["Summary"].values)
    assert "takes longer than planned" in summary and "no failure data" not in summary
    assert "no failure data" not in flowshop("solve", plan, "--keep-order").err
