"""An export reopens with its plan, however far off its dates are."""

from datetime import datetime, time
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from solver import InputError, Instance, Job, Machine, Plan, Shift, evaluate, read_plan
from solver import write_workbook as export
from tests.books import rewrite_parts

START = datetime(2027, 3, 1, 6)


def exported(folder, minutes, buffer=0.0, shifts=()):
    jobs = [Job("A", [minutes]), Job("B", [1])]
    instance = Instance(jobs, [Machine("Saw")], time_unit="min", plan_start=START, shifts=shifts)
    plan = Plan(instance, [0, 1], [[buffer], [0]])
    export(folder / "plan.xlsx", evaluate(plan))
    return plan, folder / "plan.xlsx"


def test_a_plan_past_the_last_date_shows_that_date_and_can_be_replanned(tmp_path, flowshop):
    plan, path = exported(tmp_path, 1e10)
    assert read_plan(path) == plan
    assert load_workbook(path)["Schedule"]["G2"].value == datetime(9999, 12, 31, 23, 59)
    assert flowshop("replan", path, "--now", 60).status == 0


def test_released_exports_with_a_number_past_the_last_date_reopen(tmp_path):
    plan, path = exported(tmp_path, 1e10)
    rewrite_parts(path, lambda _, part: part.replace(b"2958465.9993055556", b"2958466"))
    with ZipFile(path) as parts:
        assert b"2958466" in parts.read("xl/worksheets/sheet2.xml")
    assert read_plan(path) == plan


def test_a_rounded_buffer_may_tip_a_finish_over_the_end_of_a_shift(tmp_path):
    shifts = [Shift(tuple(range(7)), time(6), time(14))]
    plan, path = exported(tmp_path, 480, 480e6 + 2e-5, shifts)
    assert read_plan(path).order == plan.order


def test_a_damaged_schedule_is_not_called_changed(tmp_path):
    _, path = exported(tmp_path, 5)
    rewrite_parts(path, lambda name, part: part[:-9] if name.endswith("sheet2.xml") else part)
    with pytest.raises(InputError, match="damaged"):
        read_plan(path)
