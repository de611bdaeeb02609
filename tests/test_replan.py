from dataclasses import replace
from datetime import date, datetime, time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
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
    solve,
    write_workbook,
)
from solver.network.changes import Earlier
from solver.planning.moves import moved_order
from tests import referee
from tests.books import JOBS, MACHINES, write_book
from tests.lines import broken_rules, faults, line_with_all_rules, plain_line


@settings(max_examples=60)
@given(
    st.integers(0, 999), st.floats(0, 0.9), st.integers(0, 3), st.integers(0, 200), st.booleans()
)
def test_a_replan_keeps_the_past_and_loses_nothing(seed, share, machine, outage, with_rules):
    instance = (
        line_with_all_rules(7, 4, seed) if with_rules else plain_line(7, 4, seed, skipped=0.3)
    )
    old = solve(instance, iterations=1).plan
    now = round(share * max(op.start for op in old.operations), 1)
    left = np.zeros((7, 4))
    for op in old.operations:
        left[op.job, op.machine] = np.clip(op.start + op.processing - now, 0, op.processing)
    choices = replan(old, now, down={f"M{machine + 1}": now + outage}, iterations=2)
    assert choices.keep.plan.order == old.order
    for result in (choices.keep, choices.reorder):
        planned = np.zeros((7, 4))
        for op in result.plan.operations:
            planned[op.job, op.machine] = op.processing
            assert op.start - op.changeover >= (outage if op.machine == machine else 0) - 1e-6
            assert op.start + now >= instance.work.release[op.job] - 1e-6
        np.testing.assert_allclose(planned, left, atol=1e-6)
        assert not broken_rules(result)
        for op in old.operations:
            if op.start < now - 1e-6:
                assert result.plan.positions[op.job] == old.positions[op.job]


@pytest.mark.parametrize("seed", range(3))
def test_referee_accepts_replans_as_plans_for_the_remaining_work(seed):
    plan = solve(line_with_all_rules(12, 4, seed), iterations=3).plan
    rush = Job("Rush", [20, 0, 30, 10], due=520, priority=5, family="red")
    choices = replan(plan, 400, down={"M3": 520}, new_jobs=[rush], iterations=3)
    assert not faults(choices.keep)
    assert not faults(choices.reorder)


@pytest.mark.parametrize("now", [0, 150, 420])
def test_with_nothing_gone_wrong_the_order_stays(now):
    plan = solve(plain_line(12, 4, 3, skipped=0.1), iterations=1).plan
    assert replan(plan, now, iterations=10).preferred.plan.order == plan.order


def test_a_long_outage_brings_forward_the_job_that_skips_the_machine():
    instance = Instance.from_arrays([[10, 10, 10], [0, 10, 10], [0, 0, 50], [10, 0, 0]], 900, 5)
    choices = replan(Plan(instance, range(4)), 0, down={"M2": 60})
    assert choices.preferred is choices.reorder
    assert choices.reorder.plan.positions[2] < min(
        choices.reorder.plan.positions[job] for job in (0, 1)
    )


def test_replanning_twice_across_a_weekend_with_changeovers(tmp_path):
    jobs = [
        Job(name, [120, 60], family=family, due=date(2027, 3, 8))
        for name, family in zip("ABC", ("red", "blue", "red"), strict=True)
    ]
    instance = Instance(
        jobs,
        [Machine("M"), Machine("N")],
        changeovers=[
            Changeover("red", "blue", 30, "M"),
            Changeover("blue", "red", 45, "M"),
            Changeover("blue", "blue", 5, "M"),
        ],
        shifts=[Shift((0, 1, 2, 3, 4), time(8), time(16))],
        time_unit="min",
        plan_start=datetime(2027, 3, 5, 12),
    )
    saturday = replan(Plan(instance, range(3)), datetime(2027, 3, 6, 10)).keep
    assert saturday.plan.instance.progress == (Progress("A", "N", 0), Progress("B", "M", 30))
    assert [
        (op.job, op.start, op.processing) for op in saturday.plan.operations if op.machine == 0
    ] == [(1, 0, 30), (2, 75, 120)]
    write_workbook(tmp_path / "saturday.xlsx", saturday)
    monday = replan(
        read_plan(tmp_path / "saturday.xlsx"),
        datetime(2027, 3, 8, 10),
        down={"M": datetime(2027, 3, 8, 11)},
    ).keep
    calendar = monday.plan.instance.calendar
    assert [
        (op.job, op.processing, calendar.moment(op.start).time()) for op in monday.plan.operations
    ] == [(2, 75, time(11)), (2, 60, time(12, 15))]
    assert monday.plan.instance.work.due[2] == 6 * 60


def test_the_changes_sheet_says_what_moved_and_by_how_much(tmp_path):
    instance = Instance([Job("A", [10]), Job("B", [20]), Job("C", [30])], [Machine("M")])
    choices = replan(Plan(instance, range(3)), 15, new_jobs=[Job("Rush", [5], due=35, priority=9)])
    write_workbook(tmp_path / "plan.xlsx", choices.preferred)
    assert list(load_workbook(tmp_path / "plan.xlsx")["Changes"].values)[1:] == [
        ("Rush", "Added", None, 3, None, None, 20, None),
        ("C", "Shifted", 3, 4, 1, 45, 50, 5),
        ("A", "Finished", *[None] * 6),
    ]


def test_moved_jobs_are_the_fewest_that_explain_the_new_order():
    instance = plain_line(6, 2, 0)
    assert Earlier(Plan(instance, range(6)), 0).moved_jobs(Plan(instance, [4, 0, 1, 2, 3, 5])) == [
        4
    ]


def test_a_job_moved_by_hand_steps_over_pinned_ones():
    instance = plain_line(4, 2, 0)
    plan = Plan(
        replace(
            instance,
            jobs=[replace(job, position=2 if job.name == "J2" else None) for job in instance.jobs],
        ),
        range(4),
    )
    assert [moved_order(plan, *move) for move in ((0, 2), (2, 2), (3, -1), (1, 9))] == [
        [2, 1, 0, 3],
        [2, 1, 0, 3],
        [3, 1, 0, 2],
        [0, 2, 3, 1],
    ]


HEADER = ["Job", "Machine", "Remaining"]


def test_progress_from_the_workbook(tmp_path, flowshop):
    progress = [HEADER, ["d", "wash", 0], ["C", "Mill", 4], ["B", "Saw", 0]]
    line = write_book(tmp_path / "line.xlsx", Jobs=JOBS, Machines=MACHINES, Progress=progress)
    instance, plan = flowshop("check", line, "--json").json, flowshop("solve", line, "--json").json
    assert [(job["name"], job["times"], job["position"]) for job in instance["jobs"]] == [
        ("A", [12, 30, 7], None),
        ("B", [0, 8, 14], 2),
        ("C", [0, 4, 18], 1),
    ]
    assert referee.judge(instance, plan)[1] == []


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            [["A", "Mill", 3], ["B", "Mill", 2]],
            "Progress!B3: A and B cannot both be under way on Mill",
        ),
        ([["A", "Saw", 0], ["B", "Wash", 2]], "Progress!B3: B is ahead of A on Mill"),
        ([["Z", "Saw", 1]], "Progress!A2: There is no job “Z”"),
        ([["A", "Saw", -1]], "Progress!C2"),
        ([["A", "Saw", None]], "Progress!C2"),
        ([["A", "Saw", 0], ["A", "Mill", 1]], "listed twice"),
        ([[job, "Wash", 0] for job in "ABCD"], "nothing left"),
    ],
)
def test_contradictory_progress_is_refused_by_name(rows, words, tmp_path, flowshop):
    run = flowshop("solve", write_book(tmp_path / "line.xlsx", Jobs=JOBS, Progress=[HEADER, *rows]))
    assert run.status == 2
    assert words in run.err


def test_replan_from_the_command_line(tmp_path, flowshop):
    today, tomorrow = tmp_path / "today.xlsx", tmp_path / "tomorrow.xlsx"
    flowshop(
        "solve", write_book(tmp_path / "line.xlsx", Jobs=JOBS, Machines=MACHINES), "--out", today
    )
    run = flowshop(
        "replan",
        today,
        "--now",
        30,
        "--down",
        "mill=75",
        "--out",
        tomorrow,
        "--json",
        "--machine-impact",
    )
    assert referee.judge(flowshop("check", tomorrow, "--json").json, run.json)[1] == []
    assert min(op["start"] for op in run.json["operations"] if op["machine"] == "Mill") == 45
    assert run.json["machine_impact"][0]["delay"] > 0
    assert "If it never failed" in flowshop("replan", tomorrow, "--now", 5, "--machine-impact").out


@pytest.mark.parametrize(
    ("now", "down"), [(-1, {}), (5, {"M9": 9}), (5, {"M1": 2}), (date(2027, 1, 1), {})]
)
def test_impossible_times_and_machines_are_refused(now, down):
    with pytest.raises(InputError):
        replan(Plan(plain_line(3, 2, 0), range(3)), now, down=down)


def test_of_three_jobs_that_reverse_the_middle_one_has_not_moved():
    instance = plain_line(5, 2, 0)
    earlier = Earlier(Plan(instance, range(5)), 0)
    assert earlier.moved_jobs(Plan(instance, [0, 3, 2, 1, 4])) == [3, 1]


def test_a_line_takes_back_the_moves_that_gain_next_to_nothing():
    """Only the urgent job has to move, though the search finds a slightly better order."""
    line = plain_line(14, 4, 1)
    plan = solve(line, iterations=2, method="no-buffer").plan
    last = plan.order[-1]
    jobs = [
        replace(job, due=0 if j == last else None, priority=9) for j, job in enumerate(line.jobs)
    ]
    choices = replan(plan, 0, edited=replace(line, jobs=jobs), iterations=20, method="no-buffer")
    fresh = solve(
        choices.keep.plan.instance, iterations=20, method="no-buffer", start=choices.keep.plan
    )
    moved, afresh = (choices.keep.earlier.moved_jobs(r.plan) for r in (choices.preferred, fresh))
    assert choices.preferred.plan.order[0] == last
    assert len(moved) < len(afresh)
    price = 0.1 * line.work.times.mean() * 1.2
    gap = choices.preferred.figures.objective - fresh.figures.objective
    assert gap <= price * (len(afresh) - len(moved))


def test_a_number_that_looks_like_the_clock_gets_a_notice_with_its_moment(tmp_path, flowshop):
    start, path = datetime(2027, 3, 1, 6), tmp_path / "plan.xlsx"
    line = Instance([Job("A", [900])], [Machine("Saw")], time_unit="min", plan_start=start)
    write_workbook(path, solve(line))
    run = flowshop("replan", path, "--now", "2027-03-01 08:00", "--down", "Saw=3 h", "--json")
    assert "That is Mon 1 Mar 09:00, 1 h from now." in run.err
    assert run.json["operations"][0]["start"] == 60
    assert "That is Mon 1 Mar 14:00." in flowshop("replan", path, "--now", "8:00").err
    late = flowshop("replan", path, "--now", "2027-03-01 10:00", "--down", "Saw=3 h")
    assert "must end after now, not at Mon 1 Mar 09:00" in late.err
