"""A replan loses no pieces, transfers or files without a word, and makes nothing twice."""

import pytest

from solver import (
    InputError,
    Instance,
    Job,
    Machine,
    Plan,
    Progress,
    Step,
    read_orders,
    read_plan,
    replan,
    write_workbook,
)

HEADER = "Product,Step,Work centre,Run time (min/pc),Transfer (min)"
MACHINES = [Machine("Saw"), Machine("Pack")]


def issued(quantity=3, lot_size=None, **settings):
    """A is on the saw until 10 minutes a piece have passed, and B follows."""
    jobs = [
        Job("A", product="P", quantity=quantity, lot_size=lot_size),
        Job("B", product="P", quantity=50),
    ]
    settings = {"routings": [Step("P", 10, "Saw", 10)], "per_piece": True} | settings
    instance = Instance(jobs, MACHINES, time_unit="min", **settings)
    return Plan(instance, range(len(instance.jobs)))


@pytest.fixture
def listed(tmp_path):
    def read(plan, orders, header="Order,Product,Quantity", **others):
        files = {"orders": "\n".join([header, *orders])} | others
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return read_orders(plan, *(tmp_path / f"{name}.csv" for name in files))

    return read


def kept(plan, now, **facts):
    return replan(plan, now, keep_order=True, **facts).keep


def minutes(result, order):
    jobs = result.plan.instance.jobs
    return sum(op.processing for op in result.plan.operations if jobs[op.job].name[0] == order)


@pytest.mark.parametrize(
    "answers", [{}, {("extra", None): "same-lot"}, {("extra", None): "new-lot"}]
)
@pytest.mark.parametrize("lot_size", [None, 1, 2])
@pytest.mark.parametrize("drop_finished", [False, True])
def test_extra_pieces_of_a_finished_order_are_planned(listed, answers, lot_size, drop_finished):
    plan = issued(lot_size=lot_size)
    rows = ["A,P,23", "B,P,50"]
    result = kept(
        plan, 100, orders=listed(plan, rows), answers=answers, drop_finished=drop_finished
    )
    assert minutes(result, "A") == 200
    assert not any("not planned again" in notice for notice in result.notices)
    assert minutes(kept(result.plan, 0, orders=listed(result.plan, rows)), "A") == 200


def test_so_they_are_with_times_per_job(listed):
    plan = issued(per_piece=False)
    assert minutes(kept(plan, 15, orders=listed(plan, ["A,P,23", "B,P,50"])), "A") == 10


def test_extra_pieces_join_the_last_lot_that_is_not_finished(listed):
    plan = issued(quantity=3, lot_size=2, overtaking=True)
    progress = [Progress("A/1", "Saw", 5), Progress("A/2", "Saw", 0)]
    orders = listed(plan, ["A,P,6", "B,P,50"])
    result = kept(plan, 25, orders=orders, progress=progress, answers={("extra", "A"): "same-lot"})
    assert {job.name: job.quantity for job in result.plan.instance.jobs} == {
        "A/1": 5,
        "A/2": 1,
        "B": 50,
    }


def test_a_cleared_order_stays_finished_for_as_long_as_it_is_listed(listed, tmp_path):
    result = kept(issued(), 100, drop_finished=True)
    for _ in range(2):
        write_workbook(tmp_path / "plan.xlsx", result)
        plan = read_plan(tmp_path / "plan.xlsx")
        result = kept(plan, 10, orders=listed(plan, ["a,P,3", "B,P,50"]))
        assert [job.name for job in result.plan.instance.jobs] == ["B"]
        assert any("not planned again: a." in notice for notice in result.notices)
    plan = result.plan
    assert minutes(kept(plan, 10, orders=listed(plan, ["A,P,5", "B,P,50"])), "A") == 20
    plan = kept(plan, 10, orders=listed(plan, ["B,P,50"])).plan
    assert minutes(kept(plan, 10, orders=listed(plan, ["A,P,3", "B,P,50"])), "A") == 30


@pytest.mark.parametrize(
    ("now", "ready_from", "packed_from"),
    [
        (10, None, 1000),  # ahead of the plan
        (130, None, 900),  # as planned
        (1100, None, 1000),  # behind the plan, which has it packed
        (10, 10, 0),
    ],
)
def test_a_corrected_row_keeps_its_transfer(now, ready_from, packed_from):
    steps = [Step("P", 10, "Saw", 10, transfer=1000), Step("P", 20, "Pack", 1)]
    plan = issued(routings=steps)
    result = kept(plan, now, progress=[Progress("A", "Saw", 0, ready_from=ready_from)])
    assert [op.start for op in result.plan.operations if op.job == 0] == [packed_from]


def test_a_file_beside_the_list_that_is_not_read_is_named(listed):
    plan = issued()
    actuals = "Work order,Op,Machine,Qty good,Qty scrap\nA,10,Saw,2,0\nB,10,Saw,0,1"
    orders = listed(plan, ["A,P,3", "B,P,50"], actuals=actuals)
    assert "Nothing in actuals.csv was read." in kept(plan, 0, orders=orders).notices


@pytest.mark.parametrize("new", [[], ["C,Q,4"]])
@pytest.mark.parametrize(
    ("row", "told"),
    [
        ("P,10,Saw,10,", None),
        ("P,10,Saw,12,", "P 10 (routings!D2: 10 → 12)"),
        ("P,10,Saw,10,\nP,20,Pack,1,", "P 20 (routings!C3: Pack)"),
        ("P,20,Pack,1,", "P 10 (no row for Saw)"),
        ("P,10,Saw,0,30", "P 10 (routings!D2: 10 → 0)"),  # not valid, and not needed
        ("P,10,Saw,10,\nR,10,Laser,soon,", None),
    ],
)
def test_known_routings_are_compared_and_never_block(listed, new, row, told):
    plan = issued()
    routings = f"{HEADER}\n{row}\nQ,10,Pack,2,5\nQ,20,Saw,1,"
    result = kept(plan, 0, orders=listed(plan, ["A,P,3", "B,P,50", *new], routings=routings))
    assert [minutes(result, order) for order in "AC"] == [30, 12 * len(new)]
    warnings = [notice for notice in result.notices if "the files differ" in notice]
    assert [told in warning for warning in warnings] == [True] * bool(told)


def test_a_bad_row_that_a_new_order_needs_is_refused(listed):
    with pytest.raises(InputError, match="routings!D3"):
        listed(
            issued(),
            ["A,P,3", "C,Q,4"],
            routings=f"{HEADER}\nP,10,Saw,10,\nQ,10,Pack,soon,\nR,10,Pack,1,",
        )


def test_a_new_order_without_a_quantity_is_named(listed):
    plan = issued()
    result = kept(plan, 0, orders=listed(plan, ["A,P", "B,P", "C,P"], "Order,Product"))
    assert "C: The quantity is blank, so one piece is planned." in result.notices
