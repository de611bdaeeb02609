"""Today's order list on yesterday's plan."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Instance, Job, Machine, Pin, Plan, Step
from solver.model.order_list import OrderList
from solver.planning.replanning.review import review


def order(name, quantity=10, **facts):
    return Job(name, **{"product": "Pin", "quantity": quantity} | facts)


def plan_of(*orders, **rules):
    """A minute per piece at the saw, and then at the mill."""
    routings = [Step("Pin", 10, "Saw", 1), Step("Pin", 20, "Mill", 1)]
    machines = [Machine("Saw"), Machine("Mill")]
    return Plan(Instance(orders, machines, routings=routings, per_piece=True, **rules))


def listed(plan, now, *orders, fields=("product", "quantity", "due"), **answers):
    today = OrderList(orders, frozenset(fields))
    return review(plan, now, orders=today, answers={(k, None): x for k, x in answers.items()})


def lots(instance):
    return {job.name: job.pieces for job in instance.jobs}


def test_new_gone_and_changed_orders_are_listed_and_the_rest_stays():
    orders = [order("A"), order("B"), order("C", due=90, priority=3), order("D"), order("E")]
    plan = plan_of(*orders, pins=[Pin("D", 20, "Mill"), Pin("E", 20, "Mill")])
    facts = listed(plan, 20, order("N"), order("e"), order("C", 15, due=70), order("B"))
    assert [(c.order, c.kind, c.fields) for c in facts.changes] == [
        ("N", "new", ()),
        ("A", "cleared", ()),
        ("C", "changed", (("quantity", 10, 15), ("due", 70, 50))),
        ("D", "gone", ()),
    ]
    assert facts.instance.orders == (
        *(order("B"), order("C", 15, due=50, priority=3), order("E"), order("N")),
    )
    assert facts.instance.pins == (Pin("E", 20, "Mill"),)
    assert [(row.job, row.machine, row.remaining) for row in facts.instance.progress] == [
        ("B", "Saw", 0)
    ]


def test_a_finished_order_that_is_still_listed_is_not_planned_again():
    facts = listed(plan_of(order("A"), order("B")), 20, order("A"), order("B"))
    assert facts.instance.work.finished == {0}
    assert "still in the order list" in facts.notices[0]


def test_a_started_order_that_is_gone_is_a_question():
    plan = plan_of(order("A"), order("B"))
    with pytest.raises(InputError, match=r"A has started.*--gone remove or --gone keep"):
        _ = listed(plan, 5, order("B")).instance
    assert lots(listed(plan, 5, order("B"), gone="remove").instance) == {"B": 10}
    kept = listed(plan, 5, order("B"), gone="keep")
    assert lots(kept.instance) == {"A": 10, "B": 10}
    assert [change.kind for change in kept.changes] == ["unlisted"]


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("separate", [("A", 4, 90), ("A (2)", 7, 60)]),
        ("add", [("A", 11, 60)]),
        ("first", [("A", 4, 90)]),
        ("last", [("A", 7, 60)]),
    ],
)
def test_a_name_that_is_listed_twice_is_a_question(answer, expected):
    plan, rows = plan_of(order("A")), (order("A", 4, due=90), order("a", 7, due=60))
    assert [question.key for question in listed(plan, 0, *rows).open_questions] == [("twice", "A")]
    orders = listed(plan, 0, *rows, twice=answer).instance.orders
    assert [(one.name, one.quantity, one.due) for one in orders] == expected


def test_a_name_that_fits_two_orders_is_a_question():
    plan, today = plan_of(order("ab 1"), order("AB1")), OrderList([order("Ab1", 5)], frozenset())
    assert list(review(plan, 0, orders=today).open_questions[0].choices) == ["ab 1", "AB1"]
    answers = {("twice", "Ab1"): "AB1"}
    assert lots(review(plan, 0, orders=today, answers=answers).instance) == {"AB1": 5}


@pytest.mark.parametrize(
    ("now", "quantity", "answers", "expected"),
    [
        (5, 40, {}, [10, 10, 10, 10]),
        (22, 40, {"extra": "new-lot"}, [10, 10, 4, 10, 6]),
        (22, 28, {"extra": "same-lot"}, [10, 10, 8]),
        (5, 12, {}, [10, 2]),
        (22, 14, {"fewer": "open"}, [10, 10, 4]),
        (22, 14, {"fewer": "total"}, [10, 10, 4]),
        (22, 14, {"fewer": "shrink"}, [10, 4]),
        (20, 14, {"fewer": "open"}, [10, 10, 4]),
        (20, 22, {"fewer": "total"}, [10, 10, 2]),
    ],
)
def test_the_lots_after_a_change_of_quantity(now, quantity, answers, expected):
    plan = plan_of(order("A", 24, lot_size=10))
    asked = listed(plan, now, order("A", quantity)).open_questions
    assert [question.kind for question in asked] == list(answers)
    instance = listed(plan, now, order("A", quantity), **answers).instance
    assert lots(instance) == {f"A/{n}": size for n, size in enumerate(expected, 1)}


@settings(max_examples=60)
@given(
    st.lists(st.integers(1, 45), min_size=4, max_size=4),
    st.sampled_from([None, 7, 10]),
    st.integers(0, 30),
    st.randoms(),
)
def test_started_lots_keep_their_names_and_sizes_day_after_day(quantities, size, now, random):
    plan = plan_of(order("A", quantities[0], lot_size=size), order("Z", 500), overtaking=True)
    for quantity in quantities[1:]:
        instance = plan.instance
        plan = Plan(instance, random.sample(range(len(instance.jobs)), len(instance.jobs)))
        started = {row.job for row in instance.progress}
        started |= {instance.jobs[op.job].name for op in plan.operations if op.start < now}
        before = {name: pieces for name, pieces in lots(instance).items() if name in started}
        today = order("A", quantity, due=99), order("Z", 500)
        after = listed(plan, now, *today, extra="new-lot", fewer="total").instance
        assert before.items() <= lots(after).items()
        ours = [job for job in after.jobs if job.name != "Z"]
        assert sum(job.pieces for job in ours) == max(
            quantity, sum(before.values()) - before.get("Z", 0)
        )
        assert sum(job.priority for job in ours) == pytest.approx(1)
        assert all(job.pieces <= (size or 45) and job.due == 99 - now for job in ours)
        plan = Plan(after)


def test_a_new_order_takes_what_the_list_has_no_column_for_from_its_product():
    known = Job("A", [2, 3], product="Pin", quantity=9, lot_size=5, family="steel")
    plan = Plan(Instance([known], [Machine("Saw"), Machine("Mill")], per_piece=True))
    facts = listed(plan, 0, order("A", 9), order("N", 9))
    assert facts.instance.orders == (known, replace(known, name="N"))
    assert "other orders: N." in facts.notices[0]
    with pytest.raises(InputError, match="N has no routing"):
        _ = listed(plan, 0, order("A", 9), order("N", product="Bolt")).instance
