"""The Replan dialog, and the issued plan that it starts from."""

from datetime import datetime

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableWidgetItem

from flowshop_gui.dialogs.printing import PrintDialog
from flowshop_gui.dialogs.progress_table import LEFT, MACHINE, NAME, STATE
from flowshop_gui.platform import assets
from solver import Instance, Job, Machine, Progress, Step, read_instance
from tests.gui.driver import Driver
from tests.lines import faults, plain_line

# In this order: A 0-10 and 10-30, B 10-30 and 30-50, C 30-60 and 60-65.
LINE = Instance(
    [Job("A", [10, 20]), Job("B", [20, 20]), Job("C", [30, 5])],
    [Machine("Saw"), Machine("Paint")],
    time_unit="min",
)
AT_15 = (Progress("A", "Paint", 15), Progress("B", "Saw", 15))
SHOP = Instance(
    [Job("A", product="P"), Job("B", product="P")],
    [Machine("Lathe", count=2), Machine("Oven")],
    routings=[
        Step("P", 10, "Lathe", 20, transfer=10),
        Step("P", 20, "Oven", 15),
        Step("P", 30, "Lathe", 5),
    ],
    time_unit="min",
)


def plan_in_the_tables_order(app, instance):
    app.load(instance)
    app.window.parameters.keep_order.setChecked(True)
    return app.optimise()


def put_a_new_job_first(app):
    app.paste_rows("Jobs", {"name": "New", "times": [1, 1]})
    app.jobs.selectRow(3)
    app.jobs.move_rows(-3)


def issue_by_export(app):
    app.export()


def issue_by_opening(app):
    app.open(app.export())


def issue_as_pdf(app):
    app.dialogs.paths.append(app.folder / "plan.pdf")
    PrintDialog(app.window, app.snapshot.result, "plan", app.window.saver).buttons["pdf"].click()
    app.settle()


def shown_rows(table):
    columns = (NAME, STATE, MACHINE, LEFT)
    return [[table.item(row, c).text() for c in columns] for row in range(table.rowCount())]


@pytest.mark.parametrize(
    ("issue", "optimises"),
    [(issue_by_export, False), (issue_by_opening, True), (issue_as_pdf, True)],
)
def test_progress_comes_from_the_issued_plan_whatever_was_edited_since(app, issue, optimises):
    issued = plan_in_the_tables_order(app, LINE).plan
    issue(app)
    put_a_new_job_first(app)
    if optimises:
        assert app.optimise().plan.operations[0].processing == 1
    assert app.replan("15") == ""
    result = app.snapshot.current_result
    assert result.plan.instance.progress == AT_15
    assert result.plan.instance.work.times[0].tolist() == [1, 1]
    assert result.earlier.plan == issued


def test_with_nothing_issued_the_dialog_says_that_it_follows_the_screen(app):
    plan_in_the_tables_order(app, LINE)
    put_a_new_job_first(app)
    said = []
    app.replan("15", lambda dialog: said.append(dialog.source.text()))
    assert "No plan has been exported" in said[0]
    assert app.document.instance.progress == AT_15


def test_undoing_a_replan_brings_back_the_plan_before_it_and_the_edits(app):
    first = plan_in_the_tables_order(app, LINE)
    app.export()
    put_a_new_job_first(app)
    edited = app.document.draft
    app.replan("15")
    app.export("second.xlsx")
    app.document.undo.undo()
    assert (app.snapshot.issued.plan, app.document.draft) == (first.plan, edited)
    assert (app.snapshot.result, app.snapshot.current_result) == (first, None)
    app.document.undo.redo()
    assert app.snapshot.issued.label == "second"
    app.document.undo.setIndex(0)
    assert app.snapshot.current_result is first
    assert app.snapshot.issued.plan == first.plan


def test_changes_compares_with_what_the_shop_has_after_edits_and_another_search(app):
    first = plan_in_the_tables_order(app, LINE).plan
    app.export()
    app.replan("15")
    app.paste_rows("Jobs", {"name": "New", "times": [1, 1]})
    app.optimise()
    changes = load_workbook(app.export())["Changes"]
    assert (app.snapshot.issued.earlier.plan, app.snapshot.issued.earlier.now) == (first, 15)
    assert any(row[0] == "New" for row in changes.values)


@pytest.mark.parametrize("is_issued", [True, False])
def test_a_renamed_job_and_machine_keep_their_progress_also_after_undo(app, is_issued):
    plan_in_the_tables_order(app, LINE)
    if is_issued:
        app.export()
    app.set_cell("Jobs", 1, "name", "Z")
    app.set_cell("Machines", 0, "name", "Laser")
    app.replan("15")
    assert app.document.instance.progress == (AT_15[0], Progress("Z", "Laser", 15))
    app.document.undo.setIndex(0)
    app.replan("15")
    assert app.document.instance.progress == AT_15


@pytest.mark.parametrize("instance", [LINE, SHOP])
def test_a_saved_workbook_carries_the_issued_plan(app, instance):
    issued = plan_in_the_tables_order(app, instance).plan
    app.export()
    app.set_cell("Jobs", 0, "due", "90")
    app.click("save")
    app.settle()
    app.open(app.folder / "line.xlsx")
    assert (app.snapshot.issued.plan, app.snapshot.result) == (issued, None)
    assert app.snapshot.origin.replaceable
    assert read_instance(app.folder / "line.xlsx").notices == ()
    app.replan("15")
    assert app.snapshot.current_result.earlier.plan == issued
    app.document.undo.undo()
    assert (app.snapshot.result, app.snapshot.issued.plan) == (None, issued)


def test_a_damaged_issued_plan_is_a_notice_and_the_tables_open(app):
    plan_in_the_tables_order(app, LINE)
    app.export()
    app.click("save")
    app.settle()
    workbook = load_workbook(app.folder / "line.xlsx")
    workbook["Issued plan"]["A2"] = "#oops"
    workbook.save(app.folder / "line.xlsx")
    app.open(app.folder / "line.xlsx")
    assert (app.document.instance, app.snapshot.issued) == (LINE, None)
    assert "damaged" in app.results.banners.notices.label.text()


def test_a_replan_comes_back_after_a_crash_with_what_it_replaced(app, qtbot, tmp_path):
    first = plan_in_the_tables_order(app, LINE).plan
    app.replan("15")
    app.until(lambda: list(tmp_path.glob("data/recovery/*/line.xlsx")))
    app.window.recovery._lock.unlock()
    other = Driver(qtbot, app.dialogs, tmp_path)
    app.dialogs.answers.append("restore")
    assert other.window.opener.offer_recovery(other.window.recovery)
    other.settle()
    result = other.document.snapshot.current_result
    assert (result.plan, result.earlier.plan) == (app.snapshot.result.plan, first)
    other.close()


def test_a_bad_cell_is_pointed_at_instead_of_greying_out_replan(app):
    plan_in_the_tables_order(app, LINE)
    app.type_into(app.jobs, 1, 2, "soon")
    app.click("replan")
    app.settle()
    assert "not a number" in app.dialogs.shown[-1]
    assert (app.jobs.currentIndex().row(), app.jobs.currentIndex().column()) == (1, 2)


def test_two_breakdowns_and_a_rush_order_in_one_dialog_and_one_undo(app):
    app.open(next(path for path in assets.examples() if "shifts" in path.stem))
    app.window.parameters.keep_order.setChecked(True)
    before = app.optimise()

    def fill_in(dialog):
        dialog.orders.rush.wanted.click()
        for column, text in {0: "Rush", 2: "17:00", 5: "2", 6: "3"}.items():
            dialog.orders.rush.table.setItem(0, column, QTableWidgetItem(text))
        shown = [row.until.meaning.text() for row in dialog.down.rows]
        assert shown == ["Mon 1 Mar 11:00", "Tue 2 Mar 07:00", ""]
        assert dialog.orders.rush.hint.text() == "Due: Mon 1 Mar 17:00"

    assert app.replan("08:00", fill_in, {"Press brake": "3 h", "Packing": "7:00"}) == ""
    result = app.snapshot.current_result
    instance = result.plan.instance
    assert (instance.jobs[-1].name, instance.jobs[-1].due) == ("Rush", datetime(2027, 3, 1, 17))
    assert instance.work.available[[1, 4]].tolist() == [150, 840]  # without two breaks and a night
    assert not faults(result)
    assert app.results.gantt.viewRange()[0][0] < 0
    app.document.undo.undo()
    assert (app.snapshot.current_result, app.snapshot.issued) == (before, None)


def test_the_pane_shows_the_running_plan_until_there_are_choices(app, qtbot):
    plan_in_the_tables_order(app, LINE)

    def fill_in(dialog):
        assert list(dialog.pane.gantts.plans) == ["Keep the order"]
        qtbot.keyClick(dialog.now.field, Qt.Key.Key_Return)
        assert dialog.isVisible()
        dialog.down.rows[0].machine.setCurrentText("Saw")
        assert not dialog.ok.isEnabled()
        app.wait_for(dialog)
        assert list(dialog.pane.gantts.plans) == ["The plan so far"]

    assert app.replan("15", fill_in) == "Say until when Saw is down."


def test_a_shops_progress_is_shown_by_step_and_can_be_corrected(app):
    plan_in_the_tables_order(app, SHOP)

    def fill_in(dialog):
        assert shown_rows(dialog.progress) == [
            ["A", "under way", "20 Oven: Oven", "10"],
            ["B", "finished there", "10 Lathe: Lathe 2", ""],
        ]
        dialog.progress.item(1, STATE).setText("under way")
        dialog.progress.item(1, LEFT).setText("4")
        dialog.now.field.setText("36")

    assert app.replan("35", fill_in, {"Lathe 1": "100"}) == ""
    result = app.snapshot.current_result
    assert result.plan.instance.progress == (
        Progress("A", "Oven", 9),
        Progress("B", "Lathe 2", 4, 10),
    )
    assert result.plan.instance.work.available.tolist() == [100, 0, 0]
    assert result.plan.planned_makespan == 4 + 10 + 15 + 5  # all on the other lathe


def test_contradictory_progress_is_refused_and_the_plan_stays(app):
    before = plan_in_the_tables_order(app, plain_line(5, 3, 0))

    def two_on_one_machine(dialog):
        for row in (0, 1):
            dialog.progress.item(row, MACHINE).setText("M1")
            dialog.progress.item(row, LEFT).setText("0.5")

    assert "cannot both be under way on M1" in app.replan("0", two_on_one_machine)
    assert app.snapshot.current_result is before


def test_a_machine_that_is_still_down_is_named_and_may_come_back_early(app):
    plan_in_the_tables_order(app, LINE)
    app.replan("5", down={"Paint": "100"})
    said = []
    app.replan("10", lambda dialog: said.append(dialog.still_down.text()))
    assert "Paint until 1 h 40 min" in said[0]
    assert app.document.instance.machines[1].available_from == 90
    app.replan("10", lambda dialog: said.append(dialog.still_down.text()), down={"Paint": "0"})
    assert (said[1], app.document.instance.machines[1].available_from) == ("", None)
