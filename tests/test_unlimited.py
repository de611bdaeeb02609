"""A machine that takes any number of jobs at once, from the sheet to the Gantt."""

from dataclasses import replace
from datetime import date, datetime, time
from pathlib import Path

import pytest
from openpyxl import load_workbook

from solver import (
    Changeover,
    InputError,
    Instance,
    Job,
    Machine,
    Pin,
    Plan,
    Shift,
    Step,
    read_instance,
    read_plan,
    replan,
    solve,
    write_workbook,
)
from solver.network.load import stage_loads
from solver.planning.advice import advise
from solver.planning.moves import Places
from tests.books import write_book
from tests.lines import faults
from tests.shops import MONDAY, WEEKDAYS, random_shop, with_hours

FIXTURES = Path(__file__).with_name("workbook") / "fixtures"
MACHINES = [["Machine", "Count"], ["Saw", None], ["Plater", "Unlimited"], ["Pack", None]]
JOBS = [["Job", "Saw", "Plater", "Pack"], *([name, 10, 100, 5] for name in "ABC")]


def plating(**rules):
    jobs = [Job(name, [10, 100, 5]) for name in "ABC"]
    return Instance(
        jobs, [Machine("Saw"), Machine("Plater", count="unlimited"), Machine("Pack")], **rules
    )


def with_unlimited(shop):
    rows = list(shop.machine_rows)
    rows[0] = replace(rows[0], count="unlimited")
    return replace(shop, machines=rows)


def starts_at_the_plater(plan):
    return sorted(op.start for op in plan.operations if op.machine == 1)


@pytest.mark.parametrize("overtaking", [None, False])
def test_no_job_waits_for_another(overtaking):
    plan = solve(plating(overtaking=overtaking), iterations=2).plan
    assert (starts_at_the_plater(plan), plan.planned_makespan) == ([10, 20, 30], 135)
    assert plan.instance.work.overtaking == (overtaking is None)
    assert [load.stage for load in stage_loads(plan)] == ["Saw", "Pack"]


@pytest.mark.parametrize("per_piece", [True, False])
def test_its_time_is_per_lot(per_piece):
    machines, order = [Machine("Oven", count="unlimited")], Job("A", quantity=10, lot_size=6)
    for shop in (
        Instance([replace(order, times=[30])], machines, per_piece=per_piece),
        Instance([order], machines, routings=[Step("A", 1, "Oven", 30)], per_piece=per_piece),
    ):
        assert [(op.start, op.finish) for op in Plan(shop).operations] == [(0, 30)] * 2


@pytest.mark.parametrize("method", ["best", "expected-buffer"])
@pytest.mark.parametrize("seed", range(6))
def test_the_referee_accepts_plans_and_figures(method, seed):
    shop = with_unlimited(random_shop(9, 4, seed, overtaking=None if seed % 3 else False))
    result = solve(with_hours(shop, seed) if seed % 2 else shop, method=method, iterations=2)
    assert not faults(result)
    plan = result.plan
    assert Plan(plan.instance, plan.order, plan.buffers, sequences=plan.sequences) == plan


@pytest.mark.parametrize(
    ("row", "finish"),
    [
        (Shift(date(2027, 3, 2), time(6), time(22)), datetime(2027, 3, 3, 10)),
        (Shift(date(2027, 3, 2), time(6), time(12)), datetime(2027, 3, 3, 12)),
        (Shift(date(2027, 3, 2)), datetime(2027, 3, 4, 10)),
        (Shift(date(2027, 3, 2), time(6), time(22), "Plater"), datetime(2027, 3, 2, 18)),
    ],
    ids=["overtime", "a short day", "a holiday", "its own overtime"],
)
def test_the_shops_dated_rows_can_close_it_but_never_speed_it_up(row, finish):
    shop = Instance(
        [Job("A", [0, 20]), Job("B", [1, 0])],
        [Machine("Saw"), Machine("Plater", count="unlimited")],
        shifts=[Shift(WEEKDAYS, time(6), time(14)), row],
        plan_start=MONDAY,
        time_unit="h",
    )
    assert shop.calendar.moment(Plan(shop).planned_makespan, finish=True) == finish


def test_it_has_no_changeovers_and_no_places():
    jobs = [Job(name, [0, 100, 0], family=name) for name in "AB"]
    shop = replace(
        plating(), jobs=jobs, changeovers=[Changeover("A", "B", 7), Changeover("B", "A", 7)]
    )
    assert solve(shop, iterations=1).plan.planned_makespan == 100
    with pytest.raises(InputError, match="Changeovers, row 1: An unlimited machine has no"):
        replace(shop, changeovers=[Changeover("A", "B", 7, "Plater")])
    with pytest.raises(InputError, match="Pins, row 1: An unlimited machine has no sequence"):
        replace(shop, pins=[Pin("A", None, "Plater", 1)])


def test_a_replan_finds_several_jobs_under_way_there():
    again = replan(solve(plating(), iterations=1).plan, 50, iterations=1).preferred
    left = sorted(op.processing for op in again.plan.operations if op.machine == 1)
    assert (left, starts_at_the_plater(again.plan)) == ([60, 70, 80], [0, 0, 0])
    assert not again.earlier.moved_operations(again.plan)
    assert not faults(again)


def test_a_step_has_one_place_there_and_no_more_of_it_is_advised():
    result = solve(plating(), iterations=1)
    assert Places(result.plan, 1).offered == {1: [0]}
    assert {option.remedy.stage for option in advise(result).options} == {"Saw", "Pack"}


def test_it_is_read_saved_as_version_3_and_stacked_in_the_export(tmp_path):
    shop = read_instance(write_book(tmp_path / "shop.xlsx", Jobs=JOBS, Machines=MACHINES))
    assert shop == plating()
    write_workbook(path := tmp_path / "plan.xlsx", result := solve(shop, iterations=1))
    assert read_plan(path) == result.plan
    book = load_workbook(path)
    assert ("Format version", 3) in [row[:2] for row in book["Settings"].values]
    labels = ([cell for cell in row[2:] if cell in ("A", "B", "C")] for row in book["Gantt"].values)
    assert [len(row) for row in labels if row] == [3, 1, 1, 1, 3]


def test_version_2_refuses_it_by_its_cell(tmp_path):
    settings = [["Setting", "Value"], ["Format version", 2]]
    path = write_book(tmp_path / "shop.xlsx", Jobs=JOBS, Machines=MACHINES, Settings=settings)
    with pytest.raises(InputError, match=r"Machines!B3.*needs Format version 3"):
        read_instance(path)


def test_format_version_3_opens_whole():
    plan = read_plan(FIXTURES / "format-3-export.xlsx")
    assert (plan.instance, starts_at_the_plater(plan)) == (plating(), [10, 20, 30])
