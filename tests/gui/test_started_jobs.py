"""Editing Jobs when some have started or finished."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from solver import Changeover, Instance, Job, Machine, Progress

LINE = Instance(
    [
        Job("Done", [1, 1], quantity=10, family="white"),
        Job("Ahead", [1, 1], quantity=10, family="white"),
        Job("Started", [1, 2], quantity=40, family="black"),
        Job("Free", [1, 1], quantity=10, family="white"),
        Job("Pinned", [1, 1], quantity=10, family="white", position=4),
    ],
    [Machine("Paint"), Machine("Pack")],
    changeovers=[Changeover("black", "white", 35, "Paint")],
    progress=[
        Progress("Done", "Pack", 0),
        Progress("Ahead", "Pack", 5),
        Progress("Started", "Paint", 0),
    ],
    per_piece=True,
    time_unit="min",
)


@pytest.fixture
def app(app):
    app.load(LINE)
    app.window.parameters.keep_order.setChecked(True)
    return app


def planned(app):
    plan = app.optimise().plan
    return [plan.instance.jobs[job].name for job in plan.open_jobs]


def test_a_cancelled_job_leaves_its_paint_in_the_machine(app):
    app.jobs.selectRow(2)
    app.jobs.remove_rows()
    assert planned(app) == ["Ahead", "Pinned", "Free"]
    first = next(op for op in app.snapshot.result.plan.operations if op.machine == 0)
    assert first.changeover == 35
    app.document.undo.undo()
    assert app.document.instance == LINE


def test_a_started_job_can_be_removed_while_another_cell_is_bad(app):
    app.type_into(app.jobs, 3, 1, "x")
    app.jobs.selectRow(2)
    app.jobs.remove_rows()
    app.type_into(app.jobs, 2, 1, "1")
    assert [row.job for row in app.document.instance.progress] == ["Done", "Ahead"]
    assert app.document.instance.work.current_families[0] == "black"


def test_the_question_about_more_pieces_waits_for_a_bad_cell(app):
    app.type_into(app.jobs, 3, 1, "x")
    app.set_cell("Jobs", 2, "quantity", "400")
    app.dialogs.answers.append("new-lot")
    app.type_into(app.jobs, 3, 1, "1")
    assert [job.quantity for job in app.document.instance.jobs[2:4]] == [40, 360]


def test_finished_jobs_are_marked_and_cleared_without_moving_a_pinned_one(app):
    model, button = app.jobs.model(), app.window.tables.clear_finished
    assert [model.headerData(row, Qt.Orientation.Vertical) for row in (0, 1)] == ["✓ 1", 2]
    assert model.index(0, 0).data(Qt.ItemDataRole.FontRole).strikeOut()
    before = planned(app)
    assert button.text() == "Clear 1 finished"
    button.click()
    assert (planned(app), model.rowCount(), button.isHidden()) == (before, 4, True)


def test_an_order_pasted_over_a_started_one_does_not_inherit_its_progress(app):
    app.jobs.setCurrentIndex(app.jobs.model().index(1, 0))
    QApplication.clipboard().setText("Other\t3\t3")
    app.jobs.paste()
    assert [row.job for row in app.document.instance.progress] == ["Done", "Started"]


@pytest.mark.parametrize(
    ("answer", "work_left"),
    [("new-lot", [[0, 80], [360, 720]]), ("same-lot", [[0, 800]]), ("cancel", [[0, 80]])],
)
def test_more_pieces_for_a_started_job_are_a_question(app, answer, work_left):
    app.dialogs.answers.append(answer)
    app.set_cell("Jobs", 2, "quantity", "400")
    instance = app.document.instance
    assert "a new lot?" in app.dialogs.shown[-1]
    ours = [job.name.startswith("Started") for job in instance.jobs]
    assert instance.work.times[ours].tolist() == work_left
    assert app.document.undo.count() == (answer != "cancel")


def test_more_pieces_for_a_job_that_has_not_started_are_not(app):
    app.set_cell("Jobs", 3, "quantity", "400")
    jobs = [replace(job, quantity=400) if job.name == "Free" else job for job in LINE.jobs]
    assert (app.dialogs.shown, app.document.instance) == ([], replace(LINE, jobs=jobs))
