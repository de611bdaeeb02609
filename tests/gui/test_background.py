"""What runs on workers, in which order, and what the window does meanwhile."""

import threading

import pytest
from openpyxl import load_workbook
from PySide6.QtWidgets import QApplication

from flowshop_gui.state import controller, issuing, snapshot
from flowshop_gui.state.workers import Task
from solver.planning import advice
from tests.lines import plain_line


@pytest.fixture
def hold(app, monkeypatch):
    """Make a module's function wait until the event that is returned is set."""
    go = threading.Event()

    def held(module, name):
        function = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *asked: go.wait(60) and function(*asked))
        return go

    yield held
    go.set()


def test_a_cancelled_task_is_not_waited_for_and_what_follows_it_begins(app):
    go, seen = threading.Event(), []
    app.workers.start(Task.REPLAY, lambda *_: go.wait(60), seen.append)
    app.workers.start(Task.WRITE, lambda *_: "second", seen.append, after=Task.REPLAY)
    app.qtbot.wait(20)
    assert (seen, app.snapshot.running) == ([], {Task.REPLAY, Task.WRITE})
    app.workers.cancel(Task.REPLAY)
    app.settle()
    go.set()
    app.qtbot.wait(20)
    assert seen == ["second"]


def test_a_view_is_redrawn_only_for_its_part_and_never_in_the_middle_of_a_change(app):
    drawn, document = [], app.document
    document.update(weight=0.9)
    document.watch(lambda now: now.weight, drawn.append)
    document.update(has_unexported_plan=True)
    with document.changing():
        document.update(weight=0.1)
        document.update(weight=0.2)
    assert drawn == [0.9, 0.2]


def test_renames_in_quick_succession_reach_the_issued_plan_off_the_gui_thread(app, monkeypatch):
    threads, parse = set(), snapshot.parse
    for module in (snapshot, issuing):
        monkeypatch.setattr(
            module, "parse", lambda draft: threads.add(threading.get_ident()) or parse(draft)
        )
    app.load(plain_line(3, 2, 0))
    app.optimise()
    app.export()
    model = app.jobs.model()
    for row, name in ((0, "Axle"), (1, "Gear"), (0, "Shaft")):
        model.setData(model.index(row, 0), name)
    assert [job.name for job in app.snapshot.issued.plan.instance.jobs[:2]] == ["Shaft", "Gear"]
    assert threads
    assert threading.get_ident() not in threads


def test_typing_and_optimise_go_on_while_an_edit_is_checked(app, hold):
    app.load(plain_line(3, 2, 0))
    window, view, go = app.window, app.jobs, hold(snapshot, "parse")
    view.model().setData(view.model().index(0, 1), "77")
    view.setCurrentIndex(view.model().index(1, 1))
    app.qtbot.keyClicks(view, "8")
    go.set()
    app.settle()
    app.qtbot.keyClicks(QApplication.focusWidget(), "8")
    window.commands.optimise.trigger()
    app.settle()
    assert [job.times[0] for job in app.snapshot.final_result.plan.instance.jobs[:2]] == [77, 88]


def test_an_export_reuses_the_worth_on_screen_and_leaves_its_remedies(app, monkeypatch):
    app.load(plain_line(6, 3, 0))
    app.optimise()
    monkeypatch.setattr(advice, "gain_over_listed", None)
    cells = [cell for row in load_workbook(app.export())["Summary"].values for cell in row]
    assert app.results.worth.text() in cells
    assert app.snapshot.advice.impacts


def test_an_export_that_still_waits_for_its_advice_is_written_on_quitting(app, hold):
    app.load(plain_line(6, 3, 0))
    app.optimise()
    go = hold(controller, "advice_for_export")
    app.dialogs.paths.append(path := app.folder / "plan.xlsx")
    app.click("export")
    go.set()
    assert app.window.close()
    assert "Schedule" in load_workbook(path).sheetnames


def test_a_key_that_is_pressed_during_a_move_waits_for_it(app):
    app.load(plain_line(6, 3, 0))
    job = app.optimise().plan.order[0]
    for _ in range(2):
        app.window.overruler.step(job, 1)
    app.settle()
    assert app.snapshot.result.plan.order[2] == job
