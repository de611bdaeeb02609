"""Each gain is what solving the changed shop gives."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest
from openpyxl import load_workbook

from flowshop_gui.platform import assets
from solver import Instance, Job, Machine, Pin, Shift, read_instance, solve, write_workbook
from solver.planning import advice as advising
from solver.planning import trials
from solver.planning.advice import advice_for_export, advise, applied, gain_over_listed
from solver.planning.remedies import HALF_REPAIRS, NEVER_FAILS, ONE_MORE, OVERTIME, remedied
from solver.text.remedies import advice_remarks, advice_rows, worth_text
from tests.benchmarks.taillard import taillard
from tests.lines import faults, plain_line
from tests.shops import MONDAY, WEEKDAYS, random_shop, with_hours, with_scatter


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr(advising, "ITERATIONS", 1)
    monkeypatch.setattr(advising, "MOST_STAGES", 2)


def finish_and_orders(result):
    finish, calendar = result.figures.expected_makespan, result.plan.instance.calendar
    if calendar:
        finish = min(finish, result.figures.promised_makespan)
        finish = (calendar.moment(finish, finish=True) - calendar.start).total_seconds() / 60
    return np.array([-finish, np.nansum(result.figures.deliveries.on_time)])


@pytest.mark.parametrize(
    ("instance", "options"),
    [
        (taillard("ta001"), {}),
        (plain_line(8, 3, 1), {"weight": 0.3}),
        (plain_line(8, 3, 1), {"method": "expected-buffer"}),
        (with_scatter(random_shop(8, 3, 2, most=2)), {}),
        (with_hours(random_shop(6, 3, 1, most=2)), {}),
    ],
    ids=["ta001", "cautious", "rule", "scatter", "hours"],
)
def test_gains_agree_with_solving_the_changed_shop(instance, options):
    result = solve(instance, iterations=1, threads=1, **options)
    shown, true = [], []
    for option in advise(result).ranked()[:6]:
        changed, start = remedied(instance, option.remedy), result.plan
        if option.plan:
            assert faults(applied(result, option)) == []
            assert changed.work.overtaking == instance.work.overtaking
            continue
        solved = solve(changed, start=start, keep_order=True, threads=1, **options)
        shown.append([option.gain.finish, option.gain.on_time])
        true.append(finish_and_orders(solved) - finish_and_orders(result))
    allowed = 0.15 * np.abs(true).max(axis=0) + [0, 0.01]
    assert (np.abs(np.subtract(shown, true)) <= allowed).all()


def test_gains_on_one_machine_have_their_closed_form():
    jobs = [Job(name, [100], due=150) for name in "AB"]
    result = solve(Instance(jobs, [Machine("M", 50, 10)]), weight=1, iterations=1)
    gains = {option.remedy.kind: option.gain for option in advise(result).options}
    finishes = [gains[kind].finish for kind in (NEVER_FAILS, HALF_REPAIRS)]
    assert finishes == pytest.approx([40, 20], rel=0.01)
    # The later of two Poisson counts with mean 2 has the mean 2.77, and each is under 6 at 98.3%.
    assert gains[ONE_MORE].finish == pytest.approx(240 - 127.7, rel=0.01)
    assert gains[ONE_MORE].on_time == pytest.approx(0.983, abs=0.01)


def test_overtime_gains_clock_time_and_no_working_time():
    shifts = [Shift(WEEKDAYS, time(6), time(14))]
    job = Job("A", [44], due=MONDAY.replace(day=7))
    line = Instance([job], [Machine("M")], shifts=shifts, plan_start=MONDAY, time_unit="h")
    advice = advice_for_export(solve(line))
    assert {option.remedy.kind for option in advice.options} == {OVERTIME}
    assert advice_rows(line, advice)[1:] == [
        ["Overtime for all, Mon 1 Mar 14:00–18:00", "2 d 20 h", "Fri 5 Mar 14:00", "1.00"],
        ["Overtime for all, Sat 6 Mar 06:00–14:00", "2 d", "Sat 6 Mar 10:00", "1.00"],
    ]
    assert [option.gain.makespan for option in advice.options] == [0, 0]


def test_a_new_machine_gets_no_credit_for_a_better_order():
    jobs = [Job("A", [50, 1, 0.01]), Job("B", [1, 50, 0])]
    machines = [Machine("M"), Machine("N"), Machine("Idle")]
    line = Instance(jobs, machines, pins=[Pin(job.name, None, "M") for job in jobs])
    advice = advise(solve(line, keep_order=True))  # B first would save 49
    gain = next(option.gain for option in advice.options if option.remedy.stage == "M")
    assert (gain.finish, gain.is_finish_clear) == (pytest.approx(0), False)
    assert ["One more M", "(0)"] in advice_rows(line, advice)


def test_many_machines_are_screened_and_those_left_out_are_named(monkeypatch):
    monkeypatch.setattr(trials, "WORK", 1)
    line = Instance.from_arrays(np.full((5, 7), 20), 100, [1, 30, 2, 20, 3, 10, 0])
    result = solve(line, keep_order=True)
    impacts, advice = result.figures.machine_impact, advice_for_export(result)
    assert [impact.machine for impact in impacts] == [1, 3, 5, 4, 2, 0, 6]
    assert impacts[-1] == (6, 0, 0)
    assert dict(advice.left_out)[NEVER_FAILS] == ("M5", "M3", "M1")
    assert "M5, M3, M1" in advice_remarks(line, advice)[-1]


def test_stopped_advice_goes_on_to_the_same_answer():
    whole, parted = (solve(plain_line(5, 2, 0), keep_order=True) for _ in range(2))
    assert advise(parted, stop=lambda: True).options == ()
    reports = []
    part = advise(parted, on_progress=reports.append, stop=lambda: len(reports) > 1, threads=1)
    assert (len(part.options), part.is_complete) == (5, False)
    assert advise(parted, part, threads=1) == advise(whole, threads=2)


def test_the_kitchen_plan_says_its_worth_and_its_worst_machine(tmp_path):
    kitchen = read_instance(next(path for path in assets.examples() if "Kitchen" in path.stem))
    result, listed = solve(kitchen, iterations=3, threads=1), solve(kitchen, keep_order=True)
    worth, worst = gain_over_listed(result), result.figures.machine_impact[0]
    gained = listed.figures.expected_makespan - result.figures.expected_makespan
    assert worth.finish == pytest.approx(gained, abs=3) == pytest.approx(287, abs=20)
    assert gain_over_listed(listed) is None
    assert (worst.machine, worst.makespan) == (1, pytest.approx(89, rel=0.2))
    write_workbook(tmp_path / "plan.xlsx", result)
    summary = {row[0]: row[1] for row in load_workbook(tmp_path / "plan.xlsx")["Summary"].values}
    assert summary["Edge bander never fails"] == pytest.approx(worst.makespan, abs=0.01)
    assert worth_text(kitchen, worth) in summary


def test_a_later_finish_is_told_with_what_it_buys():
    jobs = [Job("A", [1, 50]), Job("B", [50, 1], due=51, priority=99)]
    line = replace(Instance(jobs, [Machine("M"), Machine("N")]), time_unit="min")
    assert worth_text(line, gain_over_listed(solve(line, iterations=2))) == (
        "Against your listed order: finishes 49 min later, 1.0 more orders on time, "
        "1 h 39 min less lateness."
    )


def test_the_command_line_ranks_remedies(flowshop, tmp_path):
    write_workbook(path := tmp_path / "line.xlsx", plain_line(4, 2, 0))
    command = "solve", path, "--iterations", 1, "--remedies"
    remedies = flowshop(*command, "--json").json["remedies"]
    assert (len(remedies), remedies[0]["kind"]) == (6, ONE_MORE)
    assert "M1 never fails" in flowshop(*command).out
