"""Whatever the shop, a plan keeps every rule and survives its export."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from solver import read_plan, solve, write_workbook
from solver.cli.json_output import instance_json, result_json
from tests import referee
from tests.lines import broken_rules
from tests.shops import random_shop
from tests.strategies import shops

METHODS = st.sampled_from(["best", "expected-buffer", "no-buffer"])


@settings(max_examples=80)
@given(shops(6, 4), METHODS, st.sampled_from([0.01, 0.5, 0.9, 1]), st.booleans())
def test_every_step_is_done_once_on_a_machine_that_may_do_it(instance, method, weight, keep):
    result = solve(instance, method=method, weight=weight, iterations=1, keep_order=keep)
    steps = {
        (job["name"], number): step["times"]
        for job in instance_json(instance)["jobs"]
        for number, step in enumerate(job["steps"], 1)
    }
    operations = result_json(result)["operations"]
    assert Counter((op["job"], op["step"]) for op in operations) == Counter(list(steps))
    assert all(steps[op["job"], op["step"]][op["machine"]] == op["processing"] for op in operations)
    assert not broken_rules(result)


@settings(max_examples=25)
@given(shops(), METHODS)
def test_an_export_reopens_with_the_same_shop_and_sequences(tmp_path, instance, method):
    result = solve(instance, method=method, iterations=1)
    write_workbook(tmp_path / "plan.xlsx", result)
    plan = read_plan(tmp_path / "plan.xlsx")
    assert (plan.instance, plan.sequences) == (instance, result.plan.sequences)
    assert abs(plan.buffers - result.plan.buffers).max() < 1e-9


def test_the_commands_plan_a_shop_that_the_referee_accepts(flowshop, tmp_path):
    write_workbook(path := tmp_path / "shop.xlsx", random_shop(6, 3, 0))
    checked = flowshop("check", path, "--json").json
    assert not referee.judge(checked, flowshop("solve", path, "--json", "--iterations", 2).json)[1]
    compared = flowshop("compare", path, "--json", "--iterations", 1)
    methods = [plan["method"] for plan in compared.json["methods"]]
    assert methods == ["best", "expected-buffer", "no-buffer"]
    refused = flowshop("solve", path, "--method", "paper")
    assert refused.status == 2
    assert "for plain lines only" in refused.err
    assert refused.err.strip() in compared.err
