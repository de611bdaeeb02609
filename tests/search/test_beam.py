from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from solver import Instance, Plan, solve
from solver.network.data import problem_data
from solver.search.line.beam import Beam, suits_a_beam
from solver.search.line.durations import exact_durations
from tests.benchmarks.taillard import SPECS, taillard
from tests.lines import line_with_all_rules, plain_line


def durations(instance):
    shop = problem_data(instance)
    return exact_durations(shop, shop.times)


def makespans_found(instance):
    """Each search must beat the last. The first must beat twice the listed order."""
    beam, unit = Beam(durations(instance)), problem_data(instance).unit
    found = [2 * Plan(instance).planned_makespan]
    while not beam.is_over:
        if (order := beam.run(found[-1] / unit, 10**6)) is not None:
            found.append(Plan(instance, order).planned_makespan)
    return found


@pytest.mark.parametrize(
    ("jobs", "machines", "unit"), [(2, 1, 1), (2, 3, 1), (6, 2, 1), (6, 9, 60), (7, 4, 1 / 60)]
)
def test_it_ends_with_the_best_of_every_order(jobs, machines, unit):
    times = np.random.default_rng(jobs * machines).integers(1, 100, (jobs, machines)) * unit
    instance = Instance.from_arrays(times)
    found = makespans_found(instance)
    best = min(Plan(instance, order).planned_makespan for order in permutations(range(jobs)))
    assert found[-1] == pytest.approx(best)
    assert (np.diff(found) < 0).all()


@pytest.mark.parametrize("threads", [1, 2])
def test_a_short_search_reaches_the_optimum_of_200_jobs(threads):
    plan = solve(taillard("ta092", failures=False), iterations=12, threads=threads).plan
    assert plan.planned_makespan == int(SPECS["ta092"]["best_known_makespan"])


def test_it_is_left_out_where_more_than_the_times_count():
    plain = plain_line(6, 3, 0)
    others = [
        replace(plain, jobs=[replace(plain.jobs[0], **rule), *plain.jobs[1:]])
        for rule in ({"due": 90}, {"release": 50}, {"position": 2})
    ]
    others += [plain_line(6, 3, 0, skipped=0.3), line_with_all_rules(6, 3, 0)]
    assert suits_a_beam(durations(plain))
    assert not any(suits_a_beam(durations(other)) for other in others)
