"""The window shows what is doubtful, and keeps what a correction does not touch."""

from datetime import datetime

from PySide6.QtCore import Qt

from flowshop_gui.dialogs import progress_table as table
from solver import Instance, Job, Machine, Plan, Step, evaluate, read_instance, write_workbook
from tests.books import with_cell
from tests.shop_books import JOBS, write_shop

START = datetime(2027, 1, 11, 6)


def test_a_blank_quantity_is_marked_until_it_is_filled_in(app):
    app.open(write_shop(app.folder / "shop.xlsx", Jobs=with_cell(JOBS, 2, 2, None)))
    model, banner = app.jobs.source, app.results.banners.doubts
    cell = model.index(1, model.document.draft.fields("Jobs").index("quantity"))
    assert "one piece" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert banner.label.text().startswith("Jobs, row 2: The quantity is blank")
    banner.button.click()
    assert app.jobs.currentIndex() == cell
    app.set_cell("Jobs", 1, "quantity", "6")
    assert cell.data(Qt.ItemDataRole.BackgroundRole) is None
    assert banner.isHidden()


def open_plan_with_a_plater(app):
    steps = [Step("P", 10, "Saw", 600, transfer=3 * 1440), Step("P", 20, "Pack", 30)]
    jobs, machines = [Job(name, product="P") for name in "AB"], [Machine("Saw"), Machine("Pack")]
    instance = Instance(jobs, machines, routings=steps, time_unit="min", plan_start=START)
    write_workbook(app.folder / "plan.xlsx", evaluate(Plan(instance, [0, 1])))
    app.open(app.folder / "plan.xlsx")


def test_a_step_that_is_set_to_finished_keeps_its_transfer(app):
    open_plan_with_a_plater(app)

    def correct(dialog):
        for row in (0, 1):
            dialog.progress.item(row, table.STATE).setText(table.FINISHED_THERE)
        assert dialog.progress.item(0, table.READY).text() == "Thu 14 Jan 08:00"
        dialog.progress.item(1, table.READY).setText("Fri 15 Jan 09:00")

    assert app.replan("2027-01-11 08:00", correct) == ""
    assert [row.ready_from for row in app.document.instance.progress] == [
        datetime(2027, 1, 14, 8),
        datetime(2027, 1, 15, 9),
    ]


def test_cleared_orders_are_remembered_in_the_saved_workbook(app):
    open_plan_with_a_plater(app)
    assert app.replan("2027-01-14 20:00") == ""
    app.window.tables.clear_finished.click()
    app.dialogs.paths.append(app.folder / "saved.xlsx")
    app.click("save")
    app.settle()
    assert read_instance(app.folder / "saved.xlsx").cleared == (("A", None, "P"),)
