"""Replans of shops: what has been done stays done, and what is left is planned."""

from dataclasses import replace
from datetime import datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from solver import (
    Changeover,
    Instance,
    Job,
    Machine,
    Pin,
    Plan,
    Progress,
    Shift,
    Step,
    Stop,
    read_plan,
    replan,
    solve,
    write_workbook,
)
from solver.cli.json_output import instance_json, result_json
from solver.planning.replanning.progress import progress_at
from solver.planning.replanning.review import review
from tests import referee
from tests.lines import broken_rules, faults
from tests.shops import random_shop, small_shop

WEEKDAYS, MONDAY = (0, 1, 2, 3, 4), datetime(2027, 3, 1, 6)


def issued_plan(seed, overtaking, hours):
    """With a stop, pins on the first and last operations, and perhaps three calendars."""
    shop = random_shop(6, 3, seed, overtaking=overtaking)
    shop = replace(shop, stops=[Stop(70.0, 110.0, shop.machines[-1].name)])
    if hours:
        shifts = [
            Shift(WEEKDAYS, time(6), time(9)),
            Shift(WEEKDAYS, time(7), time(11), "Stage B"),
            Shift(WEEKDAYS, time(22), time(7), shop.machines[0].name),
        ]
        shop = replace(shop, shifts=shifts, plan_start=MONDAY)
    plan = solve(shop, keep_order=True, method="expected-buffer").plan
    ours = [op for op in plan.operations if op.machine == plan.operations[0].machine]
    places = {op: place for place, op in enumerate(ours[: 3 if overtaking else 1], 1)}
    pins = [
        Pin(*named(plan, op), shop.machines[op.machine].name, place)
        for op, place in ({plan.operations[-1]: None} | places).items()
    ]
    pinned = replace(shop, pins=pins)
    return solve(pinned, start=plan, keep_order=True, method="expected-buffer")


def named(plan, op):
    return plan.instance.jobs[op.job].name, plan.label(op).number


def work_left(result, now):
    """By the referee's clocks: each operation's machine and its work after `now`."""
    plan = result.plan
    clocks, left = referee.clocks(instance_json(plan.instance), result_json(result)), {}
    for op in plan.operations:
        clock = clocks[machine := plan.instance.machines[op.machine].name]
        done = max(0, clock.own(now) - clock.own(op.start))
        if done < op.processing - 1e-6:
            left[named(plan, op)] = machine, op.processing - done, done > 1e-6
    return left


def queues(plan, only):
    machines = {machine.name: [] for machine in plan.instance.machines}
    for op in sorted(plan.operations, key=lambda op: op.start):
        if named(plan, op) in only:
            machines[plan.instance.machines[op.machine].name].append(named(plan, op))
    return machines


@settings(max_examples=25)
@given(st.integers(0, 999), st.booleans(), st.booleans(), st.floats(0, 0.7), st.floats(0, 0.7))
def test_two_replans_keep_the_past_and_the_pins_and_lose_nothing(
    seed, overtaking, hours, first, second
):
    old = issued_plan(seed, overtaking, hours)
    for share in (first, second):
        plan, machines = old.plan, old.plan.instance.machines
        now = float(int(share * max(op.start for op in plan.operations)))
        down = {machines[k % len(machines)].name: now + 200 for k in (seed, seed // 7)}
        left = work_left(old, now)
        choices = replan(plan, now, down=down, iterations=1, threads=1)
        assert queues(choices.keep.plan, left) == queues(plan, left)
        for result in {choices.keep, choices.reorder}:
            new = result.plan
            assert sorted(named(new, op) for op in new.operations) == sorted(left)
            assert not broken_rules(result)
            sequences = queues(new, left)
            for op in new.operations:
                machine, work, has_begun = left[named(new, op)]
                assert op.start >= 200 * (machines[op.machine].name in down) - 1e-6
                if has_begun:
                    assert sequences[machine][0] == named(new, op)
                if machines[op.machine].name == machine:
                    assert op.processing == pytest.approx(work)
            for pin in (pin for pin in plan.instance.pins if (pin.job, pin.step) in left):
                place = sequences[pin.machine].index((pin.job, pin.step))
                if pin.place:
                    assert place == queues(plan, left)[pin.machine].index((pin.job, pin.step))
        old = choices.reorder


@pytest.mark.parametrize(("overtaking", "hours"), [(True, True), (False, False)])
def test_the_referee_accepts_a_replan_and_its_export_reopens(overtaking, hours, tmp_path):
    plan = issued_plan(4, overtaking, hours).plan
    rush = Job("Rush", product="P1", quantity=10, due=300, priority=5)
    choices = replan(plan, 90, down={"stage a": 200}, new_jobs=[rush], iterations=2)
    assert not faults(choices.keep)
    assert not faults(choices.reorder)
    write_workbook(tmp_path / "plan.xlsx", choices.reorder)
    again = read_plan(tmp_path / "plan.xlsx")
    assert again.instance == choices.reorder.plan.instance
    assert again.sequences == choices.reorder.plan.sequences


def test_progress_names_a_revisit_and_the_end_of_a_transfer():
    plan = Plan(small_shop())  # SO-7/1: Saw 0-20, 30 in transfer, a lathe 50-90, Saw 90-105
    assert progress_at(plan, 25) == [
        Progress("SO-7/1", "Saw", 0, 10, ready_from=50),
        Progress("SO-8", "Old", 5),
        Progress("SO-7/2", "Saw", 11, 10),
    ]
    later = replan(plan, 25, method="no-buffer", iterations=1).keep.plan
    assert [op.start for op in later.operations if op.job == 0] == [25, 65]
    assert {row.job: row.ready_from for row in progress_at(later, 10)}["SO-7/1"] == 25
    assert {row.job: row.ready_from for row in progress_at(later, 25)}["SO-7/1"] is None


def lathes(jobs=6, **rules):
    """Jobs of 10 on two lathes: A, C, E on the first and B, D, F on the second."""
    orders = [Job(name, product="Pin", family=name) for name in "ABCDEFGH"[:jobs]]
    machines = [Machine("Lathe", count=2, stage="Turning")]
    return Plan(Instance(orders, machines, routings=[Step("Pin", 10, "Lathe", 10)], **rules))


def test_a_long_outage_moves_only_the_work_that_waits_for_the_machine(tmp_path):
    choices = replan(lathes(), 10, down={"Lathe 1": 500}, iterations=2)
    assert choices.keep.plan.planned_makespan == 510
    assert choices.preferred.plan.planned_makespan == 40
    write_workbook(tmp_path / "plan.xlsx", choices.preferred)
    rows = list(load_workbook(tmp_path / "plan.xlsx")["Changes"].values)
    assert {row[0]: row[-1] for row in rows[1:] if row[1] == "Moved"} == dict.fromkeys(
        "CE", "10 Turning: Lathe 1 → Lathe 2"
    )
    assert [row[0] for row in rows if row[1] == "Finished"] == ["A", "B"]


def test_a_short_outage_moves_nothing():
    choices = replan(lathes(), 10, down={"Lathe 1": 13}, iterations=2)
    assert choices.reorder is choices.keep


def test_counted_machines_keep_their_row_and_get_their_families():
    after = review(lathes(), 15, down={"Lathe 2": 40}).instance
    assert after.machine_rows == (
        Machine("Lathe", count=2, stage="Turning"),
        Machine("Lathe 1", family="C"),
        Machine("Lathe 2", family="D", available_from=25),
    )


def test_a_kept_plan_pays_the_changeover_from_a_cancelled_job():
    changeovers = [Changeover("C", "E", 7), Changeover("E", "C", 7)]
    plan = lathes(changeovers=changeovers, pins=[Pin("E", 10, "Lathe 1")])
    edited = replace(plan.instance, jobs=plan.instance.orders[:2:-1])
    kept = replan(plan, 15, edited=edited, keep_order=True).keep.plan
    assert [op.start for op in kept.operations if kept.instance.jobs[op.job].name == "E"] == [7]


def test_pins_are_dropped_and_renumbered_and_numeric_stops_shift():
    pins = [Pin(job, 10, "Lathe 1", place) for place, job in enumerate("ACEG", 1)]
    stops = [Stop(0.0, 1.0, "Lathe 2"), Stop(14.0, 18.0, "Lathe 2"), Stop(60.0, 70.0)]
    after = review(lathes(8, pins=pins, stops=stops), 15).instance
    assert after.pins == (Pin("E", 10, "Lathe 1", 1), Pin("G", 10, "Lathe 1", 2))
    assert after.stops == (Stop(0, 3, "Lathe 2"), Stop(45, 55))


def test_an_orders_pin_stays_with_the_lots_that_have_not_passed_it():
    plan = Plan(small_shop(pins=[Pin("SO-7", 20, "New")]))
    assert review(plan, 30).instance.pins == plan.instance.pins
    assert review(plan, 60).instance.pins == (Pin("SO-7/2", 20, "New"),)


def test_a_pin_made_since_the_plan_was_issued_holds_in_the_kept_plan():
    plan = lathes()
    edited = replace(plan.instance, pins=[Pin("F", 10, "Lathe 1", 1)])
    kept = replan(plan, 5, edited=edited, keep_order=True).keep.plan
    assert ["".join("ABCDEF"[job] for job, _ in queue) for queue in kept.sequences] == [
        "AFCE",
        "BD",
    ]
