"""Nothing is lost."""

from datetime import datetime

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from flowshop_gui.actions.opening import recent_files
from flowshop_gui.platform import messages
from solver import read_instance
from tests.books import JOBS, MACHINES, with_cell, with_column, write_book
from tests.gui.driver import Driver
from tests.lines import plain_line


@pytest.mark.parametrize("kind", ["missing", "corrupt", "bad cell"])
def test_a_file_that_cannot_be_opened_leaves_the_open_one_alone(app, tmp_path, kind):
    app.load(plain_line(4, 2, 0))
    result, bad = app.optimise(), tmp_path / "bad.xlsx"
    if kind == "corrupt":
        bad.write_bytes(b"PK\x03\x04 broken")
    elif kind == "bad cell":
        write_book(bad, Jobs=with_cell(JOBS, 2, 2, -4))
    app.open(bad)
    assert {"missing": "does not exist", "corrupt": "damaged", "bad cell": "Jobs!C3"}[
        kind
    ] in app.dialogs.shown[-1]
    assert app.snapshot.current_result is result


def test_bad_cells_can_be_corrected_in_the_window(app, tmp_path):
    app.dialogs.answers.append("mend")
    app.open(write_book(tmp_path / "bad.xlsx", Jobs=with_cell(JOBS, 2, 2, "x")))
    app.results.banners.bad_cells.button.click()
    assert (app.jobs.currentIndex().row(), app.jobs.currentIndex().column()) == (1, 2)
    app.type_into(app.jobs, 1, 2, "8")
    assert app.optimise()


def test_save_writes_our_own_file_in_place(app):
    app.load(plain_line(3, 2, 0))
    app.type_into(app.jobs, 0, 1, "77")
    app.click("save")
    app.settle()
    assert read_instance(app.folder / "line.xlsx").jobs[0].times[0] == 77
    assert not app.window.isWindowModified()
    assert recent_files() == [(app.folder / "line.xlsx",)]


@pytest.mark.parametrize("command", ["save", "export"])
def test_the_planners_own_file_is_never_overwritten(app, tmp_path, command):
    source = write_book(tmp_path / "mine.xlsx", Jobs=JOBS, Machines=MACHINES)
    before = source.read_bytes()
    app.open(source)
    app.optimise()
    app.dialogs.paths += [source, tmp_path / "other.xlsx"]
    app.click(command)
    app.settle()
    assert source.read_bytes() == before
    assert read_instance(tmp_path / "other.xlsx") == app.document.instance


def test_a_locked_target_offers_retry_save_as_and_a_way_past(app, tmp_path):
    app.load(plain_line(3, 2, 0))
    (tmp_path / ".~lock.line.xlsx#").touch()
    app.type_into(app.jobs, 0, 1, "77")
    app.dialogs.answers += ["retry", "other"]
    app.dialogs.paths.append(tmp_path / "copy.xlsx")
    app.click("save")
    app.settle()
    assert ["locked" in text for text in app.dialogs.shown] == [True, True]
    assert read_instance(tmp_path / "copy.xlsx").jobs[0].times[0] == 77
    (tmp_path / ".~lock.copy.xlsx#").touch()
    app.type_into(app.jobs, 0, 1, "78")
    app.dialogs.answers.append("unlock")
    app.click("save")
    app.settle()
    assert read_instance(tmp_path / "copy.xlsx").jobs[0].times[0] == 78


def test_closing_asks_about_unsaved_work(app):
    app.load(plain_line(3, 2, 0))
    app.type_into(app.jobs, 0, 1, "77")
    app.dialogs.answers += ["cancel", "save"]
    assert not app.window.close()
    app.window.close()
    app.until(lambda: not app.window.isVisible())
    assert read_instance(app.folder / "line.xlsx").jobs[0].times[0] == 77


def test_opening_an_export_brings_back_its_plan_and_figures(app):
    app.load(plain_line(6, 3, 0))
    app.window.parameters.weight.setValue(0.6)
    result = app.optimise()
    app.open(app.export())
    restored = app.snapshot.current_result
    assert restored is not result
    assert (restored.plan, restored.weight, restored.figures.objective) == (
        result.plan,
        0.6,
        result.figures.objective,
    )


def test_the_remedies_are_worked_out_while_an_export_is_given_a_name(app, monkeypatch):
    app.load(plain_line(6, 3, 0))
    app.optimise()
    found = []
    monkeypatch.setattr(
        "flowshop_gui.state.controller.advice_for_export",
        lambda *asked: found.append(asked) or asked[1],
    )
    monkeypatch.setattr(messages, "choose_target", lambda *_: app.until(lambda: found))
    app.click("export")
    assert found[0][0] is app.window.document.snapshot.result


def test_a_dropped_file_opens(app, tmp_path):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(write_book(tmp_path / "a.xlsx", Jobs=JOBS))])
    app.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            content,
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    app.settle()
    assert len(app.document.instance.jobs) == 4


def test_a_running_windows_recovery_copy_is_left_alone(app, qtbot, tmp_path):
    app.load(plain_line(3, 2, 0))
    app.type_into(app.jobs, 0, 1, "77")
    app.until(lambda: list(tmp_path.glob("data/recovery/*/line.xlsx")))
    other = Driver(qtbot, app.dialogs, tmp_path)
    assert other.window.recovery.orphans() == []
    other.close()
    app.window.close()
    assert not list(tmp_path.glob("data/recovery/*"))


def test_the_templates_empty_columns_keep_their_meaning_and_its_sheets_survive(app, tmp_path):
    app.dialogs.paths.append(path := tmp_path / "blank.xlsx")
    app.window.saver.save_template()
    app.settle()
    workbook = load_workbook(path)
    workbook["Jobs"].append(["A", 5, 6, 7])
    workbook.save(path)
    filled = path.read_bytes()
    app.open(path)
    app.window.tables.rules.click()
    app.type_into(app.jobs, 0, app.document.draft.headers("Jobs").index("Due"), "12")
    assert app.document.draft.note_titles == ()
    assert app.optimise().figures.expected_tardiness == 6
    app.dialogs.paths.append(tmp_path / "other.xlsx")
    app.click("save")
    app.settle()
    assert path.read_bytes() == filled
    assert read_instance(tmp_path / "other.xlsx").jobs[0].due == 12


def test_a_warning_about_the_file_outlasts_the_plan_and_a_note_says_what_it_is(
    app, tmp_path, in_dialog
):
    days = [datetime(2027, 3, day) for day in (2, 3, 4, 5)]
    path = write_book(tmp_path / "a.xlsx", Orders=with_column(JOBS, 4, "Due", *days))
    in_dialog(lambda _: None)
    app.open(path)
    app.optimise()
    assert "NOT planned for" in app.results.banners.notices.label.text()
    model = app.jobs.model()
    assert "only a note" in model.headerData(model.columnCount() - 1, Qt.Orientation.Horizontal)
