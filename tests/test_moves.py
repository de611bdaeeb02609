"""Moves and pins by hand, against trying every place."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solver import InputError, Instance, Job, Machine, Pin, Plan, evaluate
from solver.planning import moves as pins
from solver.planning.moves import Place, Places
from solver.text.changes import put_at_risk
from solver.text.gantt import colouring
from tests.shops import random_shop, small_shop, tiny_shop


def queues_of(plan):
    return [list(sequence) for sequence in plan.sequences]


def can_be_carried_out(queues):
    """Do any operation that is next on its machine and in its job, until none is."""
    queues, done = [list(queue) for queue in queues], set()
    while ready := [q for q in queues if q and (q[0][1] == 1 or (q[0][0], q[0][1] - 1) in done)]:
        done |= {queue.pop(0) for queue in ready}
    return not any(queues)


def every_place(plan, op):
    routes = plan.instance.work.routes
    for machine in routes.machine[routes.options_of(plan.step_index(op))].tolist():
        rest = queues_of(plan)
        rest[op.machine].remove((op.job, op.step))
        for ahead in range(len(rest[machine]) + 1):
            queues = [list(queue) for queue in rest]
            queues[machine].insert(ahead, (op.job, op.step))
            yield Place(machine, ahead), queues


def offered(places):
    return {Place(k, ahead) for k, aheads in places.offered.items() for ahead in aheads}


@pytest.mark.parametrize("seed", range(4))
def test_the_offered_places_are_those_without_a_cycle(seed):
    plan, rng = Plan(random_shop(5, 3, seed, overtaking=True)), np.random.default_rng(seed)
    refused = 0
    for index in rng.integers(len(plan.operations), size=15):
        op = plan.operations[index]
        places, tried = Places(plan, plan.step_index(op)), dict(every_place(plan, op))
        possible = [place for place, queues in tried.items() if can_be_carried_out(queues)]
        assert offered(places) == set(possible)
        refused += len(tried) - len(possible)
        place = possible[rng.integers(len(possible))]
        plan = places.moved(place)
        assert queues_of(plan) == tried[place]
    assert refused


@pytest.mark.parametrize(("seed", "position"), [(0, None), (1, None), (0, 2), (1, 2)])
def test_without_overtaking_the_job_moves_with_its_operation(seed, position):
    shop = random_shop(5, 3, seed, overtaking=False, lots=False)
    jobs = [replace(job, position=position if job.name == "O2" else None) for job in shop.orders]
    plan = Plan(replace(shop, jobs=jobs))
    for op in plan.operations:
        places = Places(plan, plan.step_index(op))
        assert places.moved(places.now) == plan
        for place in offered(places):
            moved = places.moved(place)
            assert moved.sequences[place.machine][place.ahead] == (op.job, op.step)
            assert Plan(plan.instance, moved.order, sequences=moved.sequences) == moved


def test_nothing_goes_before_a_pinned_place_and_unpinning_leaves_no_gap():
    plan = Plan(tiny_shop(0, True))
    mill = [plan.step_index(op) for op in plan.operations if op.machine == 2]
    pinned = pins.pinned_to_place(plan, mill[1])
    assert [(pin.machine, pin.place) for pin in pinned.instance.pins] == [("Mill", 1), ("Mill", 2)]
    assert Places(pinned, mill[2]).offered == {2: [2]}
    with pytest.raises(InputError, match="pinned to its place"):
        Places(pinned, mill[0])
    assert pins.unpinned(pinned, mill[1]).instance.pins == pinned.instance.pins[:1]
    assert pins.unpinned(pinned, mill[0]) == plan


def test_unpinning_one_lot_keeps_the_others_of_its_order():
    plan = Plan(small_shop(pins=[Pin("SO-7", 20, "New")]))
    assert pins.unpinned(plan, 1).instance.pins == (Pin("SO-7/2", 20, "New"),)


def test_a_change_names_the_orders_that_it_makes_late_or_later():
    jobs = [Job("Urgent", [10], due=15), Job("Lost", [10], due=1), Job("Easy", [30], due=99)]
    line = Instance(jobs, [Machine("M")], time_unit="h")
    before, after = (evaluate(Plan(line, order)) for order in ([0, 1, 2], [2, 0, 1]))
    assert put_at_risk(before, after) == [
        "Urgent (on time 0%, was 100%)",
        "Lost (late by 30 h more)",
    ]
    assert put_at_risk(after, before) == []


def test_neighbours_on_a_machine_differ_in_colour():
    plan = Plan(random_shop(60, 6, 0))
    colours, order_of = colouring(evaluate(plan)).of_order, plan.instance.order_of
    pairs = {
        (order_of[first], order_of[second])
        for queue in plan.sequences
        for (first, _), (second, _) in pairwise(queue)
    }
    assert any(a != b and a % 12 == b % 12 for a, b in pairs)
    assert all(colours[a] != colours[b] for a, b in pairs if a != b)
