"""Next week's export opens as this week's did."""

import json
from datetime import date, datetime, time, timedelta

import pytest
from PySide6.QtCore import QSettings

from solver import read_instance
from tests.books import JOBS, MACHINES, TIMES, times_of, with_column, write_book
from tests.gui.test_import_dialog import write_text
from tests.lines import plain_line

# No word here means anything to the reader.
ORDERS = [["Qa", "Qb", "Qc", "Qd"], ["T-1", "K-7", 10, 500], ["T-2", "K-8", 4, 900]]
STEPS = [
    ["Wa", "Wb", "Wc", "Wd"],
    ["K-7", 1, "Vrk", 0.5],
    ["K-7", 2, "Zmp", 0.25],
    ["K-8", 1, "Vrk", 2],
    ["K-8", 2, "Zmp", 1.5],
]


def map_by_hand(controller):
    for sheet, kind, roles in (
        ("Xx", "orders", ("job names", "products", "quantities", "left out")),
        ("Yy", "routings", ("products", "step numbers", "machine names", "times")),
    ):
        controller.show_sheet(sheet)
        controller.pick(controller.browser.table_form.kind, kind)
        for column, role in enumerate(roles):
            controller.choose_above(column, role)
    controller.choose_above(3, "Unit", "hours")
    controller.pick(controller.browser.cell_form.basis, "per-piece")
    assert controller.heading(3) == ["times", "h per piece"]


def accept(_):
    pass


def backwards(rows):
    return [row[::-1] for row in rows]


@pytest.fixture
def mapped(app, in_dialog):
    in_dialog(map_by_hand)
    app.open(write_book(app.folder / "week 1.xlsx", Xx=ORDERS, Yy=STEPS))


def test_a_workbook_is_mapped_by_hand_and_next_weeks_opens_with_no_question(app, mapped):
    assert (times_of(app.document.instance), app.document.instance.time_unit) == (
        [[5, 2.5], [8, 6]],
        "h",
    )
    orders = [ORDERS[0], ["T-3", "K-8", 2, 70], ["T-4", "K-7", 8, 10], ["T-5", "K-7", 2, 30]]
    app.open(write_book(app.folder / "week 2.xlsx", A=backwards(STEPS), B=backwards(orders)))
    assert [order.name for order in app.document.instance.orders] == ["T-3", "T-4", "T-5"]
    assert times_of(app.document.instance) == [[4, 3], [4, 2], [1, 0.5]]
    assert "Read like “week 1”" in app.results.banners.notices.label.text()
    assert app.dialogs.shown == []


def test_other_headers_are_pointed_out_and_the_rest_is_kept(app, mapped, in_dialog):
    def look(controller):
        said = controller.dialog.differences.label.text()
        assert all(part in said for part in ("week 1", "lacks Qc", "Column C (Qe)"))
        controller.show_sheet("Xx")
        controller.choose_above(2, "quantities")

    in_dialog(look)
    orders = [["Qa", "Qb", "Qe", "Qd"], *ORDERS[1:]]
    app.open(write_book(app.folder / "week 2.xlsx", Xx=orders, Yy=STEPS))
    assert times_of(app.document.instance) == [[5, 2.5], [8, 6]]


def test_a_remembered_mapping_can_be_corrected(app, mapped, in_dialog):
    def correct(controller):
        controller.show_sheet("Yy")
        controller.choose_above(3, "Unit", "minutes")

    in_dialog(correct)
    app.window.commands.read_again.trigger()
    app.settle()
    app.open(write_book(app.folder / "week 2.xlsx", Xx=ORDERS, Yy=STEPS))
    assert (app.snapshot.origin.name, app.document.instance.time_unit) == ("week 2", "min")


def test_a_table_that_is_no_longer_wanted_stays_unread(app, in_dialog):
    def leave_out(controller):
        controller.show_sheet("Park")
        controller.pick(controller.browser.table_form.kind, "nothing")

    path = write_book(app.folder / "a.xlsx", Plan=JOBS, Park=MACHINES)
    in_dialog(accept)
    app.open(path)
    assert app.document.instance.work.has_failures
    in_dialog(leave_out)
    app.window.commands.read_again.trigger()
    app.settle()
    app.open(path)
    assert not app.document.instance.work.has_failures


def test_a_saved_mapping_serves_another_computer_and_the_command_line(app, in_dialog):
    def save(controller):
        map_by_hand(controller)
        controller.click(controller.dialog.save_button, mapping)
        controller.dialog.reject()

    def load(controller):
        assert controller.dialog.differences.isHidden()  # what was cancelled is not remembered
        controller.click(controller.dialog.load_button, write_text(app.folder / "bad.toml", JOBS))
        assert "not valid TOML" in app.dialogs.shown[-1]
        controller.click(controller.dialog.load_button, mapping)

    mapping, path = app.folder / "m.toml", write_book(app.folder / "a.xlsx", Xx=ORDERS, Yy=STEPS)
    for step in (save, load):
        in_dialog(step)
        app.open(path)
    assert times_of(app.document.instance) == [[5, 2.5], [8, 6]]
    assert read_instance(path, mapping=mapping) == app.document.instance


def test_next_weeks_due_dates_count_from_today_and_the_window_says_so(app, in_dialog):
    today = datetime.combine(date.today(), time(6))
    dues = [today + timedelta(days) for days in (2, 3, 4, 5)]
    rows = with_column(JOBS, 4, "Due", *dues)

    def set_start(controller):
        controller.pick(controller.browser.settings.options["unit"], "min")
        controller.type_into(
            controller.browser.settings.start, f"{today - timedelta(7):%Y-%m-%d %H:%M}"
        )

    in_dialog(set_start)
    for week in "12":
        app.open(write_book(app.folder / f"{week}.xlsx", Plan=rows))
    assert app.document.instance.plan_start == today
    assert app.document.instance.work.due.tolist() == [2880, 4320, 5760, 7200]
    assert "is taken to start" in app.results.banners.notices.label.text()


def test_an_encoding_is_remembered(app, in_dialog):
    rows = [["Заказ", "Пила", "Фреза", "Мойка"], *JOBS[1:]]
    in_dialog(lambda controller: controller.pick(controller.browser.settings.encoding, "cp1251"))
    for week in "12":
        app.open(write_text(app.folder / f"{week}.csv", rows, "cp1251"))
    assert [machine.name for machine in app.document.instance.machines] == rows[0][1:]


def test_nothing_remembered_is_laid_over_our_own_format_or_over_bare_numbers(app, in_dialog):
    line = plain_line(3, 2, 0)
    rows = [["Job", *(machine.name for machine in line.machines)], ["A", 1, 2], ["B", 3, 5]]
    for name, table in (("a", rows), ("b", TIMES)):
        in_dialog(
            lambda controller: controller.pick(controller.browser.settings.options["unit"], "d")
        )
        app.open(write_book(app.folder / f"{name}.xlsx", Plan=table))
    app.load(line)
    assert app.document.instance == line
    in_dialog(accept)
    app.open(write_book(app.folder / "c.xlsx", Plan=TIMES))
    assert app.document.instance.time_unit is None


@pytest.mark.parametrize("kept", ["{", "7", json.dumps([3, {"mapping": "mapping_version = 99"}])])
def test_released_and_damaged_settings_do_no_harm(app, in_dialog, kept):
    released = {"sheet": "Plan", "columns": {"E": "due"}, "rows": {}, "layout": None}
    QSettings().setValue("imports/0123456789abcdef01234567", json.dumps(released))
    QSettings().setValue("recent", [str(app.folder / "old.xlsx")])
    QSettings().setValue("mappings", kept)
    in_dialog(accept)
    for week in "12":
        app.open(write_book(app.folder / f"{week}.xlsx", Plan=JOBS))
    assert (app.snapshot.origin.name, times_of(app.document.instance)) == ("2", TIMES)


def test_an_order_list_alone_is_read_with_the_mapping_of_the_whole_workbook(app, mapped, in_dialog):
    def load_the_list(dialog):
        today = [ORDERS[0], ["T-2", "K-8", 6, 1], ["T-3", "K-7", 2, 1]]
        app.dialogs.paths.append(write_text(app.folder / "today.csv", backwards(today)))
        dialog.order_list.choose.click()
        app.wait_for(dialog)
        assert dialog.order_list.name.text() == "today, read like “week 1”"
        in_dialog(accept)
        dialog.order_list.check.click()

    app.optimise()
    assert app.replan("0", load_the_list) == ""
    assert [order.name for order in app.document.instance.orders] == ["T-2", "T-3"]
    assert times_of(app.document.instance) == [[12, 9], [1, 0.5]]
    app.open(write_book(app.folder / "week 2.xlsx", Xx=ORDERS, Yy=STEPS))  # it is still remembered
    assert times_of(app.document.instance) == [[5, 2.5], [8, 6]]
