from itertools import count

from solver import PaperSettings, solve
from tests import referee
from tests.benchmarks.taillard import taillard
from tests.books import JOBS, MACHINES, write_book
from tests.lines import faults, line_with_all_rules, plain_line

SMALL = PaperSettings(population=20, generations=5, r_max=15)


def test_without_buffers_or_rounds_the_outer_loop_is_neh():
    result = solve(taillard("ta001"), method="paper", weight=1, paper=PaperSettings(r_max=0))
    assert result.plan.planned_makespan == 1286


def test_neighbourhood_search_keeps_only_improvements():
    lengths = [
        solve(
            taillard("ta011"), method="paper", weight=1, paper=PaperSettings(r_max=rounds)
        ).plan.planned_makespan
        for rounds in (0, 30, 600)
    ]
    assert lengths[0] >= lengths[1] >= lengths[2]
    assert lengths[0] > lengths[2]


def test_threads_do_not_change_the_plan():
    one, three = (
        solve(plain_line(7, 3, 0), method="paper", paper=SMALL, threads=n) for n in (1, 3)
    )
    assert one.plan == three.plan
    assert one.iterations == three.iterations == SMALL.r_max


def test_hard_rules_are_kept_and_unseen_ones_are_named():
    result = solve(line_with_all_rules(8, 4, 1), method="paper", paper=SMALL)
    assert not faults(result)
    assert ["due dates" in result.notices[0], "repair variation" in result.notices[1]] == [
        True,
        True,
    ]
    assert not solve(plain_line(3, 2, 0), method="paper", paper=SMALL).notices


def test_a_stop_in_the_middle_of_neh_gives_a_complete_plan_with_buffers():
    looks = count()
    result = solve(plain_line(80, 6, 0), method="paper", threads=1, stop=lambda: next(looks) > 60)
    assert result.progress < 0.01
    assert not faults(result)
    assert result.plan.buffers[list(result.plan.order[-10:])].any()


def test_compare_judges_all_four_methods_as_solve_does(tmp_path, flowshop):
    line = write_book(tmp_path / "line.xlsx", Jobs=JOBS, Machines=MACHINES)
    flags = [
        "--population",
        20,
        "--generations",
        5,
        "--r-max",
        4,
        "--crossover",
        0.5,
        "--mutation",
        0.1,
    ]
    methods = flowshop("compare", line, "--json", *flags).json["methods"]
    assert [plan["method"] for plan in methods] == ["best", "paper", "expected-buffer", "no-buffer"]
    for plan in methods:
        assert referee.judge(flowshop("check", line, "--json").json, plan)[1] == []
        assert (
            flowshop("solve", line, "--json", "--method", plan["method"], *flags).json.items()
            <= plan.items()
        )
    assert methods[0]["objective"] == min(plan["objective"] for plan in methods)
    assert "paper: delay" in flowshop("compare", line, *flags).out
