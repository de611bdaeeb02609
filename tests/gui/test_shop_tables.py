from datetime import datetime, time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QInputDialog, QTableWidgetItem

from flowshop_gui.dialogs.failure_data import FailureDataDialog
from flowshop_gui.dialogs.replan_entries import RushOrder
from flowshop_gui.tables import edits
from solver import (
    Instance,
    Job,
    Machine,
    Pin,
    Progress,
    Shift,
    Step,
    Stop,
    read_instance,
    replan,
    solve,
)
from solver.workbook.draft import draft_of
from solver.workbook.parse import parse
from tests.books import with_cell
from tests.shop_books import MACHINES, MISTAKES, write_shop
from tests.workbook.test_format_2 import FORMAT_2

TOOLTIP = Qt.ItemDataRole.ToolTipRole
ACROSS = Qt.Orientation.Horizontal
ROUTED_LINE = Instance(
    [Job("A", product="P", quantity=10, lot_size=6), Job("B", product="P", quantity=4)],
    [Machine("Wash", 300, 10), Machine("Saw")],
    routings=[Step("P", 1, "Saw", 2, setup=5), Step("P", 2, "Wash", rate=30)],
    time_unit="min",
    per_piece=True,
)


def shown_headers(view):
    model = view.model()
    columns = (c for c in range(model.columnCount()) if not view.isColumnHidden(c))
    return [model.headerData(column, ACROSS) for column in columns]


def typed(draft, table, field, texts):
    column = draft.fields(table).index(field)
    return edits.with_texts(draft, table, {(row, column): text for row, text in texts.items()})


def test_each_mistake_is_named_and_marked_and_what_is_open_stays(app):
    app.load(Instance.from_arrays([[1, 2]]))
    for sheets, cell, cause in MISTAKES.values():
        before, path = app.document.draft, write_shop(app.folder / "shop.xlsx", **sheets)
        app.open(path)
        assert f"{cell}: " in app.dialogs.shown[-1]
        assert app.document.draft is before
        app.dialogs.answers.append("mend")
        app.open(path)
        app.results.banners.bad_cells.button.click()
        view = app.window.tables.tabs.currentWidget()
        at = view.currentIndex()
        assert (view.source.table, view.isColumnHidden(at.column())) == (cell.split("!")[0], False)
        on_header = view.source.headerData(at.column(), ACROSS, TOOLTIP)
        assert cause in (on_header if cell.endswith("1") else at.data(TOOLTIP))
        assert not app.window.commands.optimise.isEnabled()


def test_a_shop_shows_its_tables_and_is_edited_undone_and_saved(app, qtbot):
    app.open(write_shop(app.folder / "shop.xlsx"))
    tables, before = app.window.tables, app.document.instance
    routings = tables.views["Routings"]
    assert shown_headers(app.jobs) == ["Job", "Product", "Quantity", "Due"]
    assert all(routings.source.headerData(column, ACROSS, TOOLTIP) for column in range(8))
    app.type_into(routings, 0, 4, "0")
    assert "more than 0" in routings.source.index(0, 4).data(TOOLTIP)
    app.document.undo.undo()
    assert app.document.instance == before
    QApplication.clipboard().setText("gear\t20\tSaw\t2\ngear\t30\tlathe 2\t0:05\n")
    routings.clearSelection()
    routings.setCurrentIndex(routings.source.index(3, 0))
    routings.paste()
    tables.settings.boxes["overtaking"].choose("no")
    tables.settings.boxes["overtaking"].activated.emit(2)
    instance = app.document.instance
    assert (instance.routes.time[-2:].tolist(), instance.overtaking) == ([12, 30], False)
    app.dialogs.paths.append(app.folder / "saved.xlsx")
    app.click("save")
    app.settle()
    assert read_instance(app.folder / "saved.xlsx") == instance


def test_a_plain_line_shows_nothing_of_shops(app):
    app.load(Instance.from_arrays([[1, 2]]))
    tables = app.window.tables
    assert shown_headers(tables.views["Machines"]) == [
        "Machine",
        "Time between\nbreakdowns",
        "Repair time",
    ]
    assert not tables.tabs.isTabVisible(tables.tabs.indexOf(tables.views["Routings"]))
    assert tables.settings.boxes["overtaking"].isHidden()
    tables.rules.click()
    pins = tables.tabs.indexOf(tables.views["Pins"])
    assert (tables.tabs.isTabVisible(pins), len(shown_headers(tables.views["Progress"]))) == (
        False,
        3,
    )
    app.type_into(tables.views["Machines"], 1, 2, "2")
    assert tables.tabs.isTabVisible(pins)
    assert [machine.name for machine in app.document.instance.machines] == ["M1", "M2 1", "M2 2"]


def test_rows_of_jobs_are_orders(app, qtbot):
    app.load(FORMAT_2)
    with qtbot.waitSignal(app.window.tables.job_selected) as selected:
        app.jobs.selectRow(1)
    assert selected.args == ["B"]
    app.window.tables.select_job("C")
    assert app.jobs.currentIndex().row() == 2


def test_columns_of_times_are_added_and_removed(app, monkeypatch):
    app.load(FORMAT_2)
    app.window.tables.rules.click()
    add, remove = app.jobs.column_actions
    for name in ("Mill", "old lathe"):
        monkeypatch.setattr(QInputDialog, "getText", lambda *_, name=name: (name, True))
        add.trigger()
    assert "neither" in app.dialogs.shown[-1]
    app.jobs.selectColumn(3)
    remove.trigger()
    instance = app.document.instance
    assert (instance.column_names, instance.orders[2].times) == (
        ("Saw", "Turning", "Old lathe"),
        (2, 6, 0),
    )


@pytest.mark.parametrize(
    ("table", "field", "texts", "old", "new"),
    [
        ("Machines", "name", {0: "Cutter"}, "Saw", "Cutter"),
        ("Machines", "name", {1: "Turner"}, "Lathe", "Turner"),
        ("Machines", "stage", {1: "Lathes", 3: "Lathes"}, "Turning", "Lathes"),
        ("Routings", "product", dict.fromkeys(range(4), "Axle"), "Shaft", "Axle"),
        ("Jobs", "name", {1: "Z"}, "'B'", "'Z'"),
    ],
)
@pytest.mark.parametrize("at_once", [True, False])
def test_a_new_name_follows_through(table, field, texts, old, new, at_once):
    before = draft = typed(draft_of(FORMAT_2), "Jobs", "family", {2: ""})
    for step in [texts] if at_once else ({row: text} for row, text in texts.items()):
        draft = typed(draft, table, field, step)
    assert repr(draft) == repr(before).replace(old, new)
    assert parse(draft).routes.time.tolist() == FORMAT_2.routes.time.tolist()


def test_moving_a_machine_or_pasting_rows_in_another_order_renames_nothing():
    before = draft_of(FORMAT_2)
    for draft in (
        typed(before, "Machines", "stage", {3: "Spare"}),
        typed(before, "Machines", "name", {0: "Old lathe", 3: "Saw"}),
    ):
        assert (draft.rows("Routings"), draft.time_columns) == (
            before.rows("Routings"),
            before.time_columns,
        )


def test_a_stage_is_renamed_from_its_column_and_a_removed_machine_takes_its_column():
    draft = edits.with_time_header(draft_of(FORMAT_2), 1, "Lathes")
    assert list(parse(draft).machinery.stages) == ["Saw", "Lathes"]
    draft = edits.without_rows(draft, "Machines", [0])
    assert (draft.column_names, draft.rows("Jobs")[2][1:3]) == (["Lathes", "Lathe 1"], (6, 5))


def test_a_row_for_one_of_a_counts_machines_leaves_it_its_work():
    line = Instance([Job("A", [4])], [Machine("Lathe", 300, 30, count=2)])
    draft = typed(draft_of(line), "Machines", "name", {1: "Lathe 2"})
    assert parse(draft).routes.machine.tolist() == [0, 1]


def test_filling_in_failure_data_leaves_inherited_figures_alone(app):
    app.open(write_shop(app.folder / "shop.xlsx", Machines=[*MACHINES, ["Lathe 2", None, None, 2]]))
    dialog = FailureDataDialog(app.window, app.document.draft)
    dialog.mtbf.setText("90")
    dialog.repair.setText("9")
    assert [m.mtbf for m in parse(dialog.filled_draft()).machines] == [400, 300, 300, 90]


def test_the_import_dialog_asks_about_a_speed(app, in_dialog):
    def answer(controller):
        assert not controller.dialog.ok.isEnabled()
        controller.dialog.browser.settings.more.click()
        controller.pick(controller.dialog.browser.settings.options["format_version"], 2)

    in_dialog(answer)
    app.open(write_shop(app.folder / "shop.xlsx", Machines=with_cell(MACHINES, 3, 3, 20)))
    assert app.document.instance.machines[-1].speed == 20


def test_a_replan_with_a_rush_order_keeps_the_planners_tables(app):
    app.load(ROUTED_LINE)
    before, rush = app.document.draft, RushOrder(app.document.instance)
    rush.wanted.click()
    for column, text in enumerate(("Rush", "p", "3")):
        rush.table.setItem(0, column, QTableWidgetItem(text))
    plan = solve(app.document.instance, keep_order=True).plan
    result = replan(plan, 10, new_jobs=rush.jobs(app.document.clock), iterations=1).keep
    app.document.change_plan("", result)
    draft = app.document.draft
    assert result.plan.instance.work.times[-1].tolist() == [11, 6]
    assert draft.rows("Jobs")[:2] == before.rows("Jobs")
    assert draft.rows("Routings") == before.rows("Routings")
    assert draft.machine_names == before.machine_names
    assert parse(draft) == result.plan.instance
    renamed = typed(draft, "Jobs", "name", {0: "Z"})
    assert [row.job for row in parse(renamed).progress] == ["Z/1"]


def test_hours_stops_pins_and_progress_follow_new_names():
    instance = Instance(
        [Job("A", [4, 2], quantity=4, lot_size=2), Job("B", [3, 3])],
        [Machine("Lathe", count=2), Machine("Oven")],
        shifts=[Shift((0, 1), time(6), time(14), name) for name in ("Lathe", "Oven")],
        stops=[Stop(10, 20, "Lathe 2")],
        pins=[Pin("A/2", "Lathe", "Lathe 2", 1), Pin("B", None, "Lathe 1")],
        progress=[Progress("A/1", "Lathe 1", 1, "Lathe")],
        plan_start=datetime(2027, 3, 1, 6),
        time_unit="min",
    )
    before = draft_of(instance)
    draft = typed(typed(before, "Machines", "name", {0: "Turner"}), "Jobs", "name", {0: "Z"})
    assert repr(draft) == repr(before).replace("Lathe", "Turner").replace("'A", "'Z")
    assert parse(draft).work.first == instance.work.first
