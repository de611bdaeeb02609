from dataclasses import replace
from datetime import date, datetime, time
from pathlib import Path

import pytest
from hypothesis import given, settings
from openpyxl import load_workbook

from flowshop_gui.platform import assets
from solver import (
    Changeover,
    Instance,
    Job,
    Machine,
    Pin,
    Progress,
    Shift,
    Step,
    Stop,
    read_instance,
    read_plan,
    write_workbook,
)
from solver.importing.choices import Choices
from solver.importing.reader import read_file
from solver.workbook.draft import draft_of
from solver.workbook.saving import save_draft
from tests.shop_books import MISTAKES, write_shop
from tests.strategies import shops

FIXTURES = Path(__file__).with_name("fixtures")
FORMAT_2 = Instance(
    [
        Job("A", product="Shaft", quantity=10, lot_size=4, due=date(2027, 3, 2), notes=["4711"]),
        Job("B", quantity=3, release=30, priority=2, notes=[""]),
        Job("C", [2, 6, 5], quantity=5, family="Shaft", notes=["rush"]),
    ],
    [
        Machine("Saw", 400, 25),
        Machine("Lathe", 300, 30, repair_variation=0.5, stage="Turning", count=2),
        Machine("Lathe 2", 150, available_from=15),
        Machine("Old lathe", stage="Turning", speed=0.5, family="Shaft"),
    ],
    routings=[
        Step("Shaft", 10, "Saw", rate=120, setup=5, name="Cut"),
        Step("Shaft", 20, "Turning", 3, setup=20, transfer=15),
        Step("Shaft", 20, "Old lathe", 2.5, setup=30),
        Step("Shaft", 30, "Saw", 0.5),
        Step("B", 1, "Lathe", 7),
    ],
    time_columns=["Saw", "Turning", "Lathe 1"],
    changeovers=[Changeover("Shaft", "B", 8, "Turning")],
    shifts=[Shift((0, 1, 2, 3, 4), time(6), time(14))],
    time_unit="min",
    plan_start=datetime(2027, 3, 1, 6),
    per_piece=True,
    overtaking=True,
    note_titles=["Order no."],
    weight=0.8,
)
MIDWEEK = replace(
    FORMAT_2,
    machines=[*FORMAT_2.machine_rows[:-1], replace(FORMAT_2.machine_rows[-1], time_variation=0.2)],
    shifts=[*FORMAT_2.shifts, Shift((0, 1, 2, 3, 4), time(18), time(6), "Saw")],
    stops=[Stop(datetime(2027, 3, 1, 7), datetime(2027, 3, 1, 9), "Lathe 1", "Service")],
    pins=[Pin("A/2", 20, "Lathe 2", 1), Pin("C", "Turning", "Lathe 1")],
    progress=[Progress("A/1", "Lathe 1", 0, step=20, ready_from=10)],
)


def test_hours_stops_pins_and_progress_of_format_version_2_open_with_their_plan():
    """This file stays as it is."""
    plan = read_plan(FIXTURES / "format-2-midweek-export.xlsx")
    assert (plan.instance, plan.planned_makespan) == (MIDWEEK, 1683)


def test_format_version_2_opens_whole():
    """This file stays as it is."""
    instance = read_instance(FIXTURES / "format-2-saved.xlsx")
    assert (instance, instance.weight) == (FORMAT_2, 0.8)


def test_an_export_of_format_version_2_opens_with_its_plan():
    """This file stays as it is."""
    plan = read_plan(FIXTURES / "format-2-export.xlsx")
    assert (plan.instance, plan.planned_makespan) == (FORMAT_2, 77)
    assert plan.sequences == (
        ((1, 1), (2, 1), (0, 1), (4, 1), (1, 3), (2, 3), (0, 3)),
        ((0, 2), (4, 2)),
        ((2, 2), (3, 1)),
        ((1, 2),),
    )
    assert plan.buffers[:, 0].tolist() == [0, 0, 0, 7, 22]


@settings(max_examples=100)
@given(shops())
def test_save_then_open_gives_the_same_shop_and_tables(tmp_path, instance):
    write_workbook(tmp_path / "saved.xlsx", instance)
    reading = read_file(tmp_path / "saved.xlsx", Choices())
    assert reading.instance == instance, reading.findings.problems
    assert (reading.needs_review, reading.may_be_replaced) == (False, True)
    assert draft_of(reading.instance) == draft_of(instance)


@pytest.mark.parametrize(
    ("change", "version"),
    [
        ({}, 1),
        ({"overtaking": False}, 2),
        ({"machines": [Machine("M1", speed=2), Machine("M2")]}, 2),
        ({"jobs": [Job("A", [1, 2], lot_size=3)]}, 2),
        ({"time_columns": ["M2", "M1"]}, 2),
    ],
)
def test_version_2_is_stated_only_when_it_is_needed(tmp_path, change, version):
    instance = replace(Instance.from_arrays([[4, 9], [7, 2]]), **change)
    write_workbook(tmp_path / "line.xlsx", instance)
    assert load_workbook(tmp_path / "line.xlsx")["Settings"]["B2"].value == version
    assert read_instance(tmp_path / "line.xlsx") == instance


@pytest.mark.parametrize("sheets", [sheets for sheets, _, _ in MISTAKES.values()], ids=MISTAKES)
def test_a_draft_with_a_mistake_reopens_the_same(tmp_path, sheets):
    draft = read_file(write_shop(tmp_path / "shop.xlsx", **sheets), Choices()).draft
    save_draft(tmp_path / "saved.xlsx", draft)
    assert read_file(tmp_path / "saved.xlsx", Choices()).draft == draft


@pytest.mark.parametrize("table", ["Jobs", "Routings", "Machines"])
def test_text_in_every_cell_of_a_row_is_saved(tmp_path, table):
    draft = draft_of(FORMAT_2)
    first, *rest = draft.rows(table)
    tables = {**draft.tables, table: ((first[0], *["not sure"] * (len(first) - 1)), *rest)}
    draft = replace(draft, tables=tables, settings={**draft.settings, "overtaking": "maybe"})
    save_draft(tmp_path / "saved.xlsx", draft)
    reading = read_file(tmp_path / "saved.xlsx", Choices())
    assert (reading.instance, reading.draft) == (None, draft)


def test_the_template_filled_in_as_a_shop_opens(tmp_path):
    workbook = load_workbook(assets.RESOURCES / "template.xlsx")
    for sheet, cells in {
        "Jobs": {"Job": "A", "Product": "Shaft", "Quantity": 10},
        "Routings": {"Product": "Shaft", "Step": 10, "Machine": "Lathe", "Rate": 20},
        "Machines": {"Machine": "Lathe", "Count": 2},
    }.items():
        workbook[sheet].append([cells.get(header.value) for header in workbook[sheet][1]])
    workbook.save(tmp_path / "filled.xlsx")
    reading = read_file(tmp_path / "filled.xlsx", Choices())
    assert (reading.instance.routes.time.tolist(), reading.instance.notices) == ([30, 30], ())
    assert (reading.draft.column_names, reading.needs_review) == ([], False)


def test_the_machine_shop_opens_without_notices():
    shop = read_instance(next(path for path in assets.examples() if "Machine shop" in path.stem))
    sizes = map(len, (shop.orders, shop.jobs, shop.machinery.stages, shop.machines))
    assert (*sizes, shop.notices) == (40, 42, 6, 12, ())
