"""Today's order list from files, through the importer."""

from datetime import date, datetime, time

import pytest
from openpyxl import load_workbook

from solver import (
    InputError,
    Instance,
    Job,
    Machine,
    Plan,
    read_instance,
    read_orders,
    read_plan,
    replan,
)
from solver.planning.replanning.review import review
from tests.books import write_book
from tests.replanning.test_order_list import order, plan_of

HEAD = ["Auftrag", "Artikel", "Menge", "Tg"]  # the last means nothing to the importer
ORDERS = [HEAD, ["A", "Pin", 60, "2027-03-02"], ["B", "Pin", 30, "2027-03-03"]]
ORDERS += [["C", "Bolt", 20, "2027-03-04"]]
ROUTINGS = [["Product", "Step", "Machine", "Time per piece (min)"]]
ROUTINGS += [["Pin", 10, "Saw", 1], ["Pin", 20, "Mill", 2], ["Bolt", 10, "Mill", 3]]
TODAY = [HEAD[::-1], ["2027-03-02", 25, "Bolt", "c"], ["2027-03-05", 4, "pin", "N"]]


def write_text(path, rows):
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    return path


def times(instance):
    """Each job's machines with its times on them."""
    found = {job.name: [] for job in instance.jobs}
    for op in sorted(Plan(instance).operations, key=lambda op: op.step):
        found[instance.jobs[op.job].name].append(
            (instance.machines[op.machine].name, op.processing)
        )
    return found


def test_a_foreign_list_is_read_with_the_mapping_of_the_first_import(tmp_path, flowshop):
    monday, tuesday, mapping = (tmp_path / name for name in ("mo.xlsx", "tu.xlsx", "map.toml"))
    first = flowshop(
        *("solve", write_book(tmp_path / "erp.xlsx", Orders=ORDERS, Routings=ROUTINGS)),
        "--column=Tg=due",
        *(
            "--start",
            "2027-03-01 06:00",
            "--keep-order",
            "--save-mapping",
            mapping,
            "--out",
            monday,
        ),
    )
    assert first.status == 0, first.err
    today = write_text(tmp_path / "today.csv", TODAY)
    command = "replan", monday, "--now", 30, "--orders", today, "--keep-order"
    assert "--column A=due" in flowshop(*command).err

    asked = flowshop(*command, "--mapping", mapping, "--out", tuesday)
    assert (asked.status, tuesday.exists()) == (2, False)
    assert "Added: N" in asked.err
    assert "--gone remove or --gone keep" in asked.err

    command += "--mapping", mapping, "--gone", "A=keep"
    run = flowshop(*command, "--out", tuesday, "--json")
    changes = {change["order"]: change for change in run.json["changes"]["orders"]}
    kinds = {name: change["kind"] for name, change in changes.items()}
    assert kinds == {"A": "unlisted", "B": "gone", "C": "changed", "N": "new"}
    assert changes["C"]["fields"] == {"quantity": [20, 25], "due": ["2027-03-04", "2027-03-02"]}
    assert {*"ABCN"} <= {row[0] for row in load_workbook(tuesday)["Changes"].values}
    expected = {
        "A": [("Saw", 30), ("Mill", 120)],
        "C": [("Mill", 75)],
        "N": [("Saw", 4), ("Mill", 8)],
    }
    assert times(read_plan(tuesday).instance) == expected

    plan = read_plan(monday)
    orders = read_orders(plan, today, mapping=mapping)
    kept = replan(plan, 30, orders=orders, answers={("gone", None): "keep"}, keep_order=True).keep
    assert times(kept.plan.instance) == expected
    assert kept.plan.instance.orders[-1].due == date(2027, 3, 5)


def test_the_export_does_not_replace_the_list(tmp_path, flowshop):
    jobs = [["Job", "Saw"], ["A", 5]]
    today = write_book(tmp_path / "today.xlsx", Jobs=jobs)
    flowshop("solve", today, "--keep-order", "--out", plan := tmp_path / "plan.xlsx")
    run = flowshop("replan", plan, "--now", 1, "--orders", today, "--out", today)
    assert (run.status, "would replace" in run.err) == (2, True)


def test_a_second_file_gives_a_new_product_its_routing_and_changes_no_other(tmp_path):
    orders = [["Order", "Product", "Quantity"], ["A", "Pin", 10], ["N", "Bolt", 10]]
    routings = [["Product", "Step", "Machine", "Time per piece (h)"]]
    routings += [["Pin", 10, "Saw", 9], ["Bolt", 10, "Mill", 0.5], ["Bolt", 20, "Saw", 0.1]]
    plan = plan_of(order("A"), time_unit="min")
    files = write_text(tmp_path / "orders.csv", orders), write_text(tmp_path / "r.csv", routings)
    after = review(plan, 0, orders=read_orders(plan, *files)).instance
    assert times(after) == {"A": [("Saw", 10), ("Mill", 10)], "N": [("Mill", 300), ("Saw", 60)]}


def test_a_lines_list_brings_its_times_in_its_own_unit_and_column_order(tmp_path):
    plan = Plan(Instance([Job("A", [5, 6])], [Machine("Saw"), Machine("Mill")], time_unit="min"))
    jobs = [["Job", "Mill", "Saw", "Due"], ["N", 2, 0.5, 8], ["A", 0.1, 1, None]]
    path = write_book(tmp_path / "today.xlsx", Jobs=jobs, Settings=[["Time unit", "h"]])
    after = review(plan, 0, orders=read_orders(plan, path)).instance
    assert after.orders == (Job("A", [60, 6]), Job("N", [30, 120], due=480))


def test_an_orders_lines_are_named_as_on_a_first_import(tmp_path):
    rows = [["Order", "Line", "Product", "Quantity"], ["S1", 20, "Pin", 10]]
    rows += [["S2", 10, "Pin", 1], ["S2", 20, "Pin", 2]]
    today = read_orders(
        plan_of(order("S1-10"), order("S1-20")), write_text(tmp_path / "o.csv", rows)
    )
    assert [job.name for job in today.orders] == ["S1-20", "S2-10", "S2-20"]
    today = read_orders(plan_of(order("S1-20")), write_text(tmp_path / "o.csv", rows[:2]))
    assert [job.name for job in today.orders] == ["S1-20"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["N", "Pin", -4, 50], "C3"),
        (["N", "Pin", "", 50], "C3: The quantity is missing"),
        (["N", "Pin", 4, "soon"], "D3"),
        (["", "Pin", 4, 50], "A3: The order has no name"),
        (["N", "Bolt", 4, 50], r"B3: Orders without a routing \(1\): N"),
    ],
)
def test_a_bad_row_is_refused_with_its_cell(tmp_path, row, words):
    rows = [["Order", "Product", "Quantity", "Due"], ["A", "Pin", 10, 90], row, ["B", "Pin", 7, 80]]
    rows += [[name, "Pin", 3, 70] for name in "CD"]
    with pytest.raises(InputError, match=words):
        read_orders(plan_of(order("A")), write_text(tmp_path / "today.csv", rows))


def test_an_empty_list_does_not_cancel_every_order(tmp_path):
    path = write_text(tmp_path / "today.csv", [["Order", "Product", "Quantity"]])
    with pytest.raises(InputError, match=r"no jobs|No orders"):
        read_orders(plan_of(order("A")), path)


def test_a_time_of_day_in_a_file_keeps_its_meaning_and_a_warning_names_the_moment(tmp_path):
    path = write_book(
        tmp_path / "line.xlsx",
        Jobs=[["Job", "Saw", "Due"], ["A", 5, "14:00"], ["B", 5, time(15)], ["C", 5, 60]],
        Machines=[["Machine", "Available from"], ["Saw", "3 h"]],
        Settings=[["Time unit", "min"], ["Plan start", datetime(2027, 3, 1, 6)]],
    )
    instance = read_instance(path)
    assert [job.due for job in instance.jobs] == [840, 900, 60]
    moments = ["Jobs!C2 is Mon 1 Mar 20:00", "Jobs!C3 is Mon 1 Mar 21:00"]
    assert all(text in instance.notices[0] for text in [*moments, "B2 is Mon 1 Mar 09:00."])
    assert all(text in read_orders(Plan(instance), path).notices[0] for text in moments)
