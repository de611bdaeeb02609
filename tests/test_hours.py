"""Hours per machine and stops, from the rows to the plan."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import (
    InputError,
    Instance,
    Job,
    Machine,
    Plan,
    Shift,
    Stop,
    evaluate,
    read_plan,
    solve,
    write_workbook,
)
from solver.cli.json_output import instance_json
from solver.model.problems import Field
from tests.lines import broken_rules, faults, plain_line
from tests.shops import MONDAY, WEEKDAYS, random_shop, with_hours

DAYS, NIGHTS = (time(6), time(14)), (time(22), time(6))


def two_machines(times, shifts=(), stops=(), **saw):
    machines = [Machine("Saw", **saw), Machine("Oven")]
    rules = {"shifts": shifts, "stops": stops, "time_unit": "h", "plan_start": MONDAY}
    return Instance([Job("A", times)], machines, **rules)


def by_the_clock(plan):
    moment = plan.instance.calendar.moment
    return [
        f"{moment(op.start):%a %H:%M}-{moment(op.finish, finish=True):%a %H:%M}"
        for op in plan.operations
    ]


def at(day, hour):
    return datetime(2027, 3, day, hour)


@pytest.mark.parametrize(
    ("times", "shifts", "stops", "expected"),
    [
        pytest.param(
            [20, 1],
            [Shift(WEEKDAYS, *DAYS, "Saw"), Shift(WEEKDAYS, time(6), time(22))],
            [],
            ["Mon 06:00-Wed 10:00", "Wed 10:00-Wed 11:00"],
            id="an operation longer than a shift",
        ),
        pytest.param(
            [8, 9],
            [Shift(WEEKDAYS, *DAYS, "Saw"), Shift(WEEKDAYS, *NIGHTS, "Oven")],
            [],
            ["Mon 06:00-Mon 14:00", "Mon 22:00-Tue 23:00"],
            id="a night shift beside a day shift",
        ),
        pytest.param(
            [4, 1],
            [],
            [Stop(at(1, 7), at(1, 9), "Saw")],
            ["Mon 06:00-Mon 12:00", "Mon 12:00-Mon 13:00"],
            id="a stop inside an operation",
        ),
        pytest.param(
            [4, 1],
            [],
            [Stop(at(1, 7), at(1, 10), "Saw"), Stop(at(1, 9), at(1, 11)), Stop(3, 4, "Oven")],
            ["Mon 06:00-Mon 14:00", "Mon 14:00-Mon 15:00"],
            id="overlapping stops",
        ),
        pytest.param(
            [10, 1],
            [
                Shift(WEEKDAYS, *DAYS),
                Shift(date(2027, 3, 2)),
                Shift(date(2027, 3, 2), time(8), time(12), "Saw"),
            ],
            [],
            ["Mon 06:00-Tue 10:00", "Wed 06:00-Wed 07:00"],
            id="overtime on a holiday",
        ),
        pytest.param(
            [1, 1],
            [Shift(WEEKDAYS, *DAYS)],
            [Stop(date(2027, 3, 1), date(2027, 3, 2), "Oven")],
            ["Mon 06:00-Mon 07:00", "Wed 06:00-Wed 07:00"],
            id="a stop by whole days",
        ),
    ],
)
def test_operations_pause_while_their_machine_is_closed(times, shifts, stops, expected):
    result = evaluate(Plan(two_machines(times, shifts, stops)))
    assert by_the_clock(result.plan) == expected
    assert result.figures.expected_makespan == pytest.approx(result.plan.planned_makespan)
    assert not broken_rules(result)


def test_a_repair_that_passes_closing_time_costs_the_night():
    shifts = [Shift(WEEKDAYS, *DAYS, "Saw"), Shift(tuple(range(7)), time(0), time(0), "Oven")]
    figures = evaluate(Plan(two_machines([8, 1], shifts, mtbf=400, repair=0.5))).figures
    failures = 8 / 400
    expected = 9 + 0.5 * failures + 16 * (1 - np.exp(-failures))
    assert figures.expected_makespan == pytest.approx(expected, abs=2e-3)


def test_a_stop_without_a_calendar_lies_in_shop_time():
    instance = replace(two_machines([4, 1]), plan_start=None, stops=[Stop(1, 3, "Saw")])
    data = instance_json(instance)
    assert [machine["closed"] for machine in data["machines"]] == [[[1, 3]], []]
    assert (data["closed_repeats"], Plan(instance).planned_makespan) == (None, 7)


def is_open(instance, machine, moment):
    """By the rows alone. `with_hours` gives them per stage, and its overtime is on a free day."""
    stage, name = instance.machinery.stage_of[machine], instance.machines[machine].name
    if any(stop.machine == name and stop.start <= moment < stop.end for stop in instance.stops):
        return False
    for shift in instance.shifts:
        for day in (moment.date(), moment.date() - timedelta(1)):
            holds = day.weekday() in shift.day if isinstance(shift.day, tuple) else day == shift.day
            opens = datetime.combine(day, shift.start)
            closes = datetime.combine(day + timedelta(shift.end <= shift.start), shift.end)
            if holds and shift.machine == stage and opens <= moment < closes:
                return True
    return False


@settings(max_examples=12)
@given(st.integers(0, 999), st.booleans(), st.sampled_from(["best", "no-buffer"]))
def test_no_machine_works_while_it_is_closed(seed, overtaking, method):
    instance = with_hours(random_shop(5, 3, seed, overtaking=overtaking), seed)
    result = solve(instance, method=method, iterations=1)
    assert not broken_rules(result)
    for op in result.plan.operations:
        start = instance.calendar.moment(op.start)
        minutes = (instance.calendar.moment(op.finish, finish=True) - start) / timedelta(minutes=1)
        moments = (start + timedelta(minutes=n + 0.001) for n in range(int(minutes)))
        open_minutes = sum(is_open(instance, op.machine, moment) for moment in moments)
        assert open_minutes == pytest.approx(op.processing + op.buffer, abs=1.01)


@pytest.mark.parametrize("method", ["best", "expected-buffer", "paper"])
def test_the_referee_accepts_a_line_with_three_calendars(method):
    assert not faults(solve(with_hours(plain_line(14, 4, 1)), method=method, iterations=1))


@pytest.mark.parametrize("overtaking", [True, False])
def test_the_referee_accepts_a_shop_whose_plan_outlasts_the_listed_weeks(overtaking):
    shop = with_hours(random_shop(8, 3, 2, overtaking=overtaking))
    shop = replace(shop, jobs=[replace(shop.orders[0], release=30_000), *shop.orders[1:]])
    result = solve(shop, iterations=2)
    assert result.plan.planned_makespan > instance_json(shop)["closed_repeats"]["after"]
    assert not faults(result)


@settings(max_examples=6)
@given(st.integers(0, 999))
def test_giving_every_machine_the_common_hours_changes_nothing(seed):
    common = replace(random_shop(5, 3, seed), plan_start=MONDAY, shifts=[Shift(WEEKDAYS, *DAYS)])
    own = replace(common, shifts=[Shift(WEEKDAYS, *DAYS, m.name) for m in common.machines])
    assert instance_json(own) == instance_json(common)
    one, other = (solve(instance, iterations=1) for instance in (common, own))
    assert one.plan.operations == other.plan.operations


def test_the_search_keeps_work_off_a_machine_that_is_stopped():
    jobs = [Job(name, [2]) for name in "ABCD"]
    instance = Instance(jobs, [Machine("Saw", count=2)], stops=[Stop(3, 50, "Saw 1")])
    assert solve(instance, iterations=2).plan.planned_makespan == 6


@pytest.mark.parametrize(
    ("rules", "cell"),
    [
        ({"stops": [Stop(at(2, 6), None, "Saw")]}, Field("Stops", 0, "stop_end")),
        ({"stops": [Stop(5, date.max, "Saw")]}, Field("Stops", 0, "stop_end")),
        (
            {"shifts": [Shift(WEEKDAYS, *DAYS), Shift(WEEKDAYS, machine="Saw")]},
            Field("Shifts", 1, "start"),
        ),
    ],
)
def test_a_machine_that_never_opens_again_is_refused_only_if_work_needs_it(rules, cell):
    with pytest.raises(InputError, match="Saw never opens again, but step Saw of A") as raised:
        two_machines([4, 1], **rules)
    assert raised.value.problems[0].field == cell
    result = solve(two_machines([0, 1], **rules), iterations=1)
    assert result.plan.planned_makespan == 1
    assert not broken_rules(result)


@pytest.mark.parametrize(
    ("rules", "words", "cell"),
    [
        ({"shifts": [Shift(WEEKDAYS, *DAYS, "Saw")]}, "Oven has none", ("Shifts", 0, "machine")),
        ({"shifts": [Shift(WEEKDAYS, *DAYS, "Mill")]}, "Mill", ("Shifts", 0, "machine")),
        ({"stops": [Stop(5, 5, "Saw")]}, "end after", ("Stops", 0, "stop_end")),
        ({"stops": [Stop(at(1, 9), at(1, 8))]}, "end after", ("Stops", 0, "stop_end")),
        ({"stops": [Stop(at(1, 9), 2)]}, "end after", ("Stops", 0, "stop_end")),
        ({"stops": [Stop(None, 2)]}, "missing", ("Stops", 0, "stop_start")),
        ({"stops": [Stop(date(2040, 1, 1), None)]}, "5 years", ("Stops", 0, "stop_start")),
    ],
)
def test_bad_hours_are_refused_with_their_cell(rules, words, cell):
    with pytest.raises(InputError, match=words) as raised:
        two_machines([4, 1], **rules)
    assert raised.value.problems[0].field == Field(*cell)


def test_an_export_reopens_with_its_hours_and_its_plan(tmp_path):
    result = solve(with_hours(random_shop(5, 3, 0)), iterations=1)
    write_workbook(tmp_path / "plan.xlsx", result)
    assert read_plan(tmp_path / "plan.xlsx") == result.plan
