"""Pins and progress in a shop: what they fix stays fixed, and contradictions are named."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Pin, Plan, Progress, read_instance, solve, write_workbook
from solver.cli.json_output import instance_json, result_json
from solver.model.problems import Field
from solver.model.wording import step_mark
from tests.lines import broken_rules, faults, plain_line
from tests.shops import random_shop, small_shop, with_hours


def pins_from(plan, rng):
    """Some that a given plan keeps, so that they cannot contradict each other."""
    instance, pins, queued = plan.instance, [], [0] * len(plan.instance.machines)
    depth = rng.integers(0, 4, len(queued))
    for op in plan.operations:
        queued[op.machine] += 1
        place = queued[op.machine] if queued[op.machine] <= depth[op.machine] else None
        if place or rng.random() < 0.2:
            names = instance.jobs[op.job].name, instance.machines[op.machine].name
            pins.append(Pin(names[0], step_mark(plan.label(op)), names[1], place))
    return pins


@settings(max_examples=30)
@given(st.integers(0, 9_999), st.booleans(), st.booleans(), st.booleans())
def test_pins_hold_through_the_search(seed, overtaking, hours, keep_order):
    rng, shop = np.random.default_rng(seed), random_shop(4 + seed % 6, 3, seed)
    shop = replace(with_hours(shop) if hours else shop, overtaking=overtaking)
    pins = pins_from(Plan(shop, rng.permutation(len(shop.jobs)).tolist()), rng)
    result = solve(replace(shop, pins=pins), iterations=2, keep_order=keep_order)
    plan = result.plan
    for pin in pins:
        queue = [
            (shop.jobs[op.job].name, step_mark(plan.label(op)))
            for op in plan.operations
            if shop.machines[op.machine].name == pin.machine
        ]
        assert queue.index((pin.job, pin.step)) + 1 == pin.place or pin.place is None
    assert not broken_rules(result)


def test_a_place_on_a_plain_line_puts_the_job_ahead():
    line = replace(plain_line(6, 3, 0), pins=[Pin("J4", "M2", "M2", 1), Pin("J2", None, "M2", 2)])
    result = solve(line, iterations=1)
    assert result.plan.order[:2] == (3, 1)
    assert not faults(result)


def test_an_orders_pin_holds_for_all_its_lots():
    jobs = instance_json(small_shop(pins=[Pin("SO-7", 20, "Old")]))["jobs"]
    assert [list(job["steps"][1]["times"]) for job in jobs[:2]] == [["Old"], ["Old"]]


def test_progress_leaves_what_is_left_and_keeps_what_is_under_way():
    progress = [Progress("SO-7/1", "Old", 12), Progress("SO-7/2", "Saw", 0, 10, ready_from=25)]
    shop = small_shop(
        progress=progress, pins=[Pin("SO-7/2", 10, "Saw", 1), Pin("SO-8", 10, "Old", 2)]
    )
    data = instance_json(shop)
    assert [[step["times"] for step in job["steps"]] for job in data["jobs"]] == [
        [{"Old": 12}, {"Saw": 15}],
        [{"Old": 32, "New": 32}, {"Saw": 12}],
        [{"Old": 30}],
    ]
    assert [job["release"] for job in data["jobs"]] == [0, 25, 0]
    firsts = [[(one["job"], one["step"]) for one in m["first"]] for m in data["machines"]]
    assert firsts == [[("SO-7/1", 1), ("SO-8", 1)], [], []]
    result = solve(shop, iterations=1)
    assert not faults(result)
    assert len(result_json(result)["operations"]) == 5


PIN, DONE = "Pins", "Progress"
REFUSED = {
    "is neither": ([Pin("SO-8", 10, "Mill")], [], (PIN, 0, "machine")),
    "Saw cannot do step 10 of SO-8": ([Pin("SO-8", 10, "Saw")], [], (PIN, 0, "machine")),
    "no step “40”": ([Pin("SO-8", 40, "Old")], [], (PIN, 0, "step")),
    "two pins for step 20 of SO-7/1": (
        [Pin("SO-7", 20, "Old"), Pin("SO-7/1", 20, "New")],
        [],
        (PIN, 1, "job"),
    ),
    "both step 10 of SO-8 and step 20 of SO-7/1": (
        [Pin("SO-8", 10, "Old", 1), Pin("SO-7/1", 20, "Old", 1)],
        [],
        (PIN, 1, "place"),
    ),
    "1 is missing": ([Pin("SO-8", 10, "Old", 2)], [], (PIN, 0, "place")),
    "whole number": ([Pin("SO-8", 10, "Old", 1.5)], [], (PIN, 0, "place")),
    "not the stage": ([Pin("SO-8", 10, "Lathe", 1)], [], (PIN, 0, "machine")),
    "such as SO-7/1": ([Pin("SO-7", 20, "Old", 1)], [], (PIN, 0, "job")),
    "step 30 of SO-7/1, but step 10 of SO-7/1": (
        [Pin("SO-7/1", 30, "Saw", 1)],
        [],
        (PIN, 0, "place"),
    ),
    "under way on another": (
        [Pin("SO-8", 10, "New")],
        [Progress("SO-8", "Old", 3)],
        (PIN, 0, "machine"),
    ),
    "more than once": ([], [Progress("SO-7/1", "Saw", 3)], (DONE, 0, "step")),
    "cannot both be under way": (
        [],
        [Progress("SO-8", "Old", 3), Progress("SO-7/1", "Old", 3)],
        (DONE, 1, "machine"),
    ),
    "not in transfer": ([], [Progress("SO-8", "Old", 3, ready_from=5)], (DONE, 0, "ready_from")),
}


@pytest.mark.parametrize("overtaking", [True, False])
@pytest.mark.parametrize("words", REFUSED)
def test_a_contradiction_is_refused_by_name(words, overtaking):
    pins, progress, cell = REFUSED[words]
    with pytest.raises(InputError, match=words) as raised:
        small_shop(pins=pins, progress=progress, overtaking=overtaking)
    assert raised.value.problems[0].field == Field(*cell)


def test_places_that_wait_for_each_other_are_refused():
    pins = [Pin("J1", "M2", "M2", 1), Pin("J2", "M2", "M2", 2), Pin("J2", "M1", "M1", 1)]
    assert solve(replace(plain_line(3, 2, 0), pins=pins, overtaking=True), iterations=1)
    with pytest.raises(InputError, match=r"J2.*J1|J1.*J2"):
        replace(plain_line(3, 2, 0), pins=pins)


def test_given_sequences_must_keep_the_places():
    sequences = Plan(small_shop()).sequences
    with pytest.raises(InputError, match="Saw must begin with"):
        Plan(small_shop(pins=[Pin("SO-7/2", 10, "Saw", 1)]), sequences=sequences)


def test_pins_and_progress_are_saved(tmp_path):
    progress = [Progress("SO-7/2", "Saw", 0, 10, ready_from=25)]
    shop = small_shop(progress=progress, pins=[Pin("SO-8", 10, "Old", 1), Pin("SO-7", 20, "New")])
    write_workbook(tmp_path / "shop.xlsx", shop)
    assert read_instance(tmp_path / "shop.xlsx") == shop
