"""The tables have been edited since the plan was issued."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest
from openpyxl import load_workbook

from solver import (
    Changeover,
    InputError,
    Instance,
    Job,
    Machine,
    Plan,
    Progress,
    Shift,
    read_plan,
    replan,
    write_workbook,
)
from solver.planning.replanning.from_now import finished_orders, without_orders
from solver.planning.replanning.review import review

MACHINES = [Machine("Laser"), Machine("Paint")]


def line(**rules):
    """At 25, A is finished, B is at Paint and C at Laser, each with 5 left."""
    colours = ("red", "red", "blue", "red", "red", "red")
    jobs = [
        Job(name, [10, 10], family=colour, position=5 if name == "E" else None)
        for name, colour in zip("ABCDEF", colours, strict=True)
    ]
    return Plan(Instance(jobs, MACHINES, **rules))


def work(plan):
    jobs, machines = plan.instance.jobs, plan.instance.machines
    return [(jobs[op.job].name, machines[op.machine].name, op.processing) for op in plan.operations]


def names(plan):
    return "".join(plan.instance.jobs[job].name for job in plan.open_jobs)


def kept(plan, now, jobs, **facts):
    edited = replace(plan.instance, jobs=jobs, progress=())
    return replan(plan, now, edited=edited, keep_order=True, **facts).keep


def test_new_and_reordered_rows_do_not_disturb_the_progress(tmp_path):
    plan = line()
    result = kept(plan, 25, [Job("N", [3, 4]), *reversed(plan.instance.jobs)])
    assert names(result.plan) == "BCDEFN"
    assert work(result.plan)[:3] == [("B", "Paint", 5), ("C", "Laser", 5), ("C", "Paint", 10)]
    assert work(result.plan)[-2:] == [("N", "Laser", 3), ("N", "Paint", 4)]
    write_workbook(tmp_path / "plan.xlsx", result)
    rows = list(load_workbook(tmp_path / "plan.xlsx")["Changes"].values)[1:]
    assert [row[:2] for row in rows] == [("N", "Added"), ("A", "Finished")]


def test_deleting_a_finished_job_moves_no_pinned_one():
    plan = line()
    assert names(kept(plan, 25, plan.instance.jobs[1:]).plan) == "BCDEF"
    later = replan(plan, 25, keep_order=True).keep.plan.instance
    assert finished_orders(later) == ["A"]
    assert names(Plan(without_orders(later, ["A"]))) == "BCDEF"
    assert review(plan, 25, drop_finished=True).instance == without_orders(later, ["A"])


def test_a_line_remembers_the_family_of_a_cancelled_job(tmp_path):
    plan = line(changeovers=[Changeover("blue", "red", 7), Changeover("red", "blue", 0)])
    result = kept(plan, 25, [job for job in plan.instance.jobs if job.name != "C"])
    write_workbook(tmp_path / "plan.xlsx", result)
    later = replan(plan, 25, keep_order=True).keep.plan.instance
    for new in (result.plan, read_plan(tmp_path / "plan.xlsx"), Plan(without_orders(later, ["C"]))):
        assert names(new) == "BDEF"
        assert next(op.start for op in new.operations if op.machine == 0) == 7


def test_changeovers_outlive_the_last_order_of_their_family():
    both = [Changeover("blue", "red", 7), Changeover("red", "blue", 9)]
    assert list(without_orders(line(changeovers=both).instance, ["C"]).changeovers) == both
    assert not without_orders(line(changeovers=both[:1]).instance, ["C"]).changeovers


def test_a_longer_time_lengthens_the_estimate_but_not_what_the_planner_states():
    plan = line()
    jobs = [replace(job, times=[16, 12]) for job in plan.instance.jobs]
    assert work(kept(plan, 25, jobs).plan)[:2] == [("B", "Paint", 7), ("C", "Laser", 11)]
    stated = [Progress("A", "Paint", 0), Progress("B", "Paint", 10), Progress("C", "Laser", 2)]
    result = kept(plan, 25, jobs, progress=stated)
    assert work(result.plan)[:2] == [("B", "Paint", 12), ("C", "Laser", 2)]


def test_a_step_under_way_cannot_vanish():
    plan = line()
    with pytest.raises(InputError, match="C has reached step Laser"):
        kept(plan, 25, [replace(job, times=[0, 10]) for job in plan.instance.jobs])


def test_overtime_added_since_does_not_count_as_worked():
    shifts = [Shift((0, 1, 2, 3, 4), time(8), time(9))]
    jobs = [Job("A", [100, 10], due=130)]
    start = datetime(2027, 3, 1, 8)
    plan = Plan(Instance(jobs, MACHINES, shifts=shifts, time_unit="min", plan_start=start))
    edited = replace(plan.instance, shifts=[*shifts, Shift(date(2027, 3, 1), time(8), time(12))])
    result = replan(plan, datetime(2027, 3, 1, 10), edited=edited, keep_order=True).keep
    assert work(result.plan)[0] == ("A", "Laser", 40)
    (change,) = result.earlier.changes(result.plan)
    assert (change.old_finish, change.finish) == (120 + 50, 50)
    assert result.notices == ()


def test_overtime_without_the_usual_hours_gets_a_notice():
    shifts = [Shift((0, 1, 2, 3, 4), time(6), time(22))]
    plan = line(shifts=shifts, time_unit="min", plan_start=datetime(2027, 3, 1, 6))
    added = [Shift(date(2027, 3, day), time(22), time(2), "Paint") for day in (4, 6)]
    edited = replace(plan.instance, shifts=[*shifts, *added, Shift(date(2027, 3, 5))])
    (notice,) = review(plan, 5, edited=edited).notices
    assert "Thu 4 Mar only 4 h instead of 16 h" in notice


def test_a_raised_quantity_in_the_tables_is_a_question():
    plan = Plan(Instance([Job("A", [1, 1], quantity=40)], MACHINES, per_piece=True))
    raised = [Job("A", [1, 1], quantity=400)]
    with pytest.raises(InputError, match=r"from 40 to 400.*--extra new-lot or --extra same-lot"):
        kept(plan, 50, raised)
    new_lot, same_lot = (
        kept(plan, 50, raised, answers={("extra", "A"): answer}).plan
        for answer in ("new-lot", "same-lot")
    )
    assert work(new_lot) == [("A", "Paint", 30), ("A/2", "Laser", 360), ("A/2", "Paint", 360)]
    assert work(same_lot) == [("A", "Paint", 390)]
