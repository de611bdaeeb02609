"""A line typed in from nothing, the examples, and what the window says while one types."""

import shutil
from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from flowshop_gui.platform import assets
from solver import InputError, read_instance
from tests.gui.test_clock import DAYS

TEMPLATE = assets.RESOURCES / "template.xlsx"


def test_a_new_line_is_typed_in_optimised_and_saved(app):
    app.window.commands.new.trigger()
    app.settle()
    banners = app.results.banners
    assert banners.first_steps.isVisible() and not banners.bad_cells.isVisible()
    app.jobs.add_row()
    for row, column, time in ((0, 1, "30"), (0, 2, "5"), (1, 1, "5"), (1, 2, "30")):
        app.type_into(app.jobs, row, column, time)
    assert not banners.first_steps.isVisible()
    assert app.optimise().plan.planned_makespan == 40
    app.dialogs.paths.append(app.folder / "new.xlsx")
    app.click("save")
    app.settle()
    assert read_instance(app.folder / "new.xlsx") == app.document.instance


def test_the_blank_template_opens_like_a_new_line(app):
    app.window.commands.new.trigger()
    app.settle()
    new = app.document.draft
    app.open(shutil.copy(TEMPLATE, app.folder / TEMPLATE.name))
    assert (app.snapshot.origin.name, app.document.draft) == ("template", new)
    assert not (app.dialogs.shown or app.snapshot.origin.replaceable)
    with pytest.raises(InputError, match="no jobs"):
        read_instance(TEMPLATE)


def test_a_template_without_jobs_keeps_its_machines_and_unit(app):
    workbook = load_workbook(TEMPLATE)
    workbook["Jobs"]["B1"], workbook["Settings"]["B3"] = "Saw", "h"
    workbook.save(app.folder / "begun.xlsx")
    app.open(app.folder / "begun.xlsx")
    assert (app.document.draft.machine_names[0], app.document.draft.unit) == ("Saw", "h")


def test_no_example_opens_with_a_notice():
    assert not [notice for path in assets.examples() for notice in read_instance(path).notices]


def test_all_machines_of_the_kitchen_example_are_in_sight(app):
    app.open(assets.examples()[1])
    app.until(lambda: app.jobs.horizontalHeader().length() <= app.jobs.viewport().width())
    assert app.window.width() == 1366


def test_a_date_without_its_year_is_kept_in_full(app):
    app.load(DAYS)
    app.set_cell("Jobs", 0, "due", "Fri 5 Mar 14:00")
    app.set_cell("Shifts", 0, "day", "2 Mar")
    app.set_cell("Jobs", 0, "due", "Thu 5 Mar")
    assert "In 2027 that date is Fri 5 Mar" in app.dialogs.shown[-1]
    assert app.document.draft.cells("Jobs", "due") == [datetime(2027, 3, 5, 14)]
    assert app.document.draft.cells("Shifts", "day") == [date(2027, 3, 2)]
    settings = app.window.tables.settings
    settings.start.clear()
    app.qtbot.keyClicks(settings.start, "2 Mar 07:00")
    settings.commit()
    assert app.document.draft.settings["plan_start"] == datetime(2027, 3, 2, 7)


def test_an_edit_that_looks_like_an_oversight_is_pointed_out(app):
    app.load(DAYS)
    banner = app.results.banners.oversights
    app.paste_rows("Shifts", {"day": "Sat"})
    app.settle()
    assert banner.isVisible() and "weekdays but no hours" in banner.label.text()
    app.document.undo.undo()
    app.settle()
    assert not banner.isVisible()
    app.document.undo.redo()
    app.settle()
    banner.button.click()
    assert "Sat" in app.dialogs.shown[-1] and not banner.isVisible()
