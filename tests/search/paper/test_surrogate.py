from math import exp, inf

import numpy as np
import pytest

from solver import Instance, Plan
from solver.network.data import problem_data
from solver.search.paper.surrogate import DELAY, make_surrogate, score_lanes
from tests.lines import line_with_all_rules, plain_line
from tests.search.paper.measures import surrogate_measures


def measures(plan):
    line = problem_data(plan.instance)
    found = surrogate_measures(line, np.array(plan.order), plan.buffers / line.unit)
    return [line.unit * value for value in found]


def by_the_formula(plan):
    """Walk every path from every operation, adding up the buffer and idle time on it."""
    operations, total = plan.operations, 0

    def walk(index, slack, least):
        op = operations[index]
        slack += op.buffer
        least[index] = min(least.get(index, inf), slack)
        for field in ("job", "machine"):
            later = (
                i
                for i in range(index + 1, len(operations))
                if getattr(operations[i], field) == getattr(op, field)
            )
            if (following := next(later, None)) is not None:
                changeover = operations[following].changeover * (field == "machine")
                walk(following, slack + operations[following].start - op.finish - changeover, least)
        return least

    for index, op in enumerate(operations):
        machine = plan.instance.machines[op.machine]
        if machine.mtbf:
            pushed = sum(max(0, machine.repair - slack) for slack in walk(index, 0, {}).values())
            total += (1 - exp(-op.processing / machine.mtbf)) * pushed
    return total


def test_a_small_case_worked_by_hand():
    """Only M1 fails, for 10.

    M1: J1 0-20 + 4, J2 24-34.      M2: J1 24-29 + 1, J2 34-42 + 2.
    A breakdown in J1 delays J1 by 6 on M1 and 5 on M2, and J2 by 6 on M1 and 4 on M2: 21.
    One in J2 delays J2 by 10 on M1 and 8 on M2: 18.
    """
    instance = Instance.from_arrays([[20, 5], [10, 8]], [100, None], 10)
    plan = Plan(instance, [0, 1], [[4, 1], [0, 2]])
    assert measures(plan) == pytest.approx([44, 21 * (1 - exp(-0.2)) + 18 * (1 - exp(-0.1))])


@pytest.mark.parametrize("seed", range(24))
def test_it_equals_the_formula_on_random_plans(seed):
    rng = np.random.default_rng(seed)
    instance = (
        plain_line(5, 4, seed, skipped=0.3 * (seed % 2))
        if seed % 3
        else line_with_all_rules(5, 4, seed)
    )
    order = [job for job in rng.permutation(5) if job not in instance.work.pinned]
    order = [pinned if pinned >= 0 else order.pop() for pinned in instance.work.pinned]
    plan = Plan(instance, order, rng.random((5, 4)) * rng.choice([0, 5, 30], (5, 4)))
    assert measures(plan) == pytest.approx([plan.planned_makespan, by_the_formula(plan)], rel=1e-9)


def test_64_sets_of_buffers_at_once_score_as_they_do_alone():
    line, order, rng = (
        problem_data(plain_line(9, 5, 0, 0.2)),
        np.arange(9),
        np.random.default_rng(0),
    )
    sets = rng.random((9, 5, 64)) * np.arange(64)
    surrogate = make_surrogate(line, order, np.empty((0, 0, 0, 64), np.float32))
    surrogate.buffers[:] = sets[line.job, line.machine]
    score_lanes(surrogate)
    alone = [surrogate_measures(line, order, sets[:, :, lane])[1] for lane in range(64)]
    np.testing.assert_allclose(surrogate.scores[DELAY], alone, rtol=1e-4, atol=1e-3)
