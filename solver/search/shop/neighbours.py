"""Small random changes to a sequencing. Each says whether it has changed anything.

They expect the steps to be listed roughly by time, and may leave a job's steps out of order,
or a pinned step out of its place.
"""

import numpy as np

from solver.model.arrays import Ints
from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.search.shop.alternatives import Alternatives, any_option, option_on
from solver.search.shop.parameters import DEFAULTS
from solver.simulation.jit import inlined, kernel
from solver.simulation.randomness import Stream, below, uniform


@inlined
def move_a_job(order: Ints, places: Ints, random: Stream) -> bool:
    """Move one job, or swap two, among the places that are not pinned."""
    if len(places) < 2:
        return False
    one, other = below(random, len(places)), below(random, len(places) - 1)
    other += other >= one
    if uniform(random) < 0.5:
        other = _near(one, len(places), 3.0, random)
    job, by = order[places[one]], 1 if other > one else -1
    if uniform(random) < 0.5:
        order[places[one]] = order[places[other]]
    else:
        for place in range(one, other, by):
            order[places[place]] = order[places[place + by]]
    order[places[other]] = job
    return one != other


@kernel
def change(
    data: ProblemData,
    able: Alternatives,
    places: Ints,
    overtaking: bool,
    plan: Sequencing,
    random: Stream,
) -> bool:
    """Make one random move in a plan, and return whether that has changed it."""
    kind, at = uniform(random), below(random, len(plan.steps))
    if not overtaking and kind < DEFAULTS.move_below:
        moved = move_a_job(plan.order, places, random)
        _list_by_job(data, plan)
        return moved
    option = any_option(able, plan.steps[at], random)
    if not overtaking and kind < DEFAULTS.reassign_below:
        return move_a_step(data, plan, at, at, option)
    reach = DEFAULTS.reach * len(data.repair)
    target = _near(at, len(plan.steps), reach, random)
    if kind < DEFAULTS.move_below:
        return move_a_step(data, plan, at, target, option)
    if kind < DEFAULTS.shift_job_below and overtaking:
        return _shift_a_job(data, plan, at, target - at)
    if kind > DEFAULTS.trade_above:
        length = len(plan.steps) if kind > DEFAULTS.trade_all_above else abs(target - at) * 3
        return _trade_queues(data, able, plan, at, length, data.machine[option])
    other = _nearest_on(data, plan, target, data.machine[option], at)
    if other < 0:
        return False
    pairs = 1 if kind < DEFAULTS.single_swap_below else 2 + below(random, 8)
    return _swap(data, able, plan, at, other, pairs * (1 - 2 * below(random, 2)), overtaking)


@kernel
def keeps_places(data: ProblemData, plan: Sequencing) -> bool:
    """Return whether every step that is pinned to a place has it."""
    taken = np.zeros(len(data.repair), np.int64)
    for step in plan.steps:
        k = data.machine[plan.option[step]]
        taken[k] += 1
        if taken[k] <= data.head.places[k] and data.head.place[step] != taken[k]:
            return False
    return True


@inlined
def _near(at: int, size: int, reach: float, random: Stream) -> int:
    distance = 1 + int(3 * reach * uniform(random) ** 2)
    return min(size - 1, max(0, at + distance * (1 - 2 * below(random, 2))))


@inlined
def _machine_at(data: ProblemData, plan: Sequencing, place: int) -> int:
    return data.machine[plan.option[plan.steps[place]]]


@inlined
def _nearest_on(data: ProblemData, plan: Sequencing, target: int, k: int, avoid: int) -> int:
    """From `target` towards `avoid`, and if need be beyond it."""
    by = 1 if target < avoid else -1
    for place in range(target, len(plan.steps) if by > 0 else -1, by):
        if place != avoid and _machine_at(data, plan, place) == k:
            return place
    return -1


@inlined
def _list_by_job(data: ProblemData, plan: Sequencing) -> None:
    place = 0
    for job in plan.order:
        for step in range(data.first_step[job], data.first_step[job + 1]):
            plan.steps[place] = step
            place += 1


@inlined
def move_a_step(data: ProblemData, plan: Sequencing, at: int, target: int, option: int) -> bool:
    """Move a step towards `target` in the list, as far as its job's other steps allow."""
    step, by = plan.steps[at], 1 if target > at else -1
    changed = plan.option[step] != option
    while at != target and data.job[plan.steps[at + by]] != data.job[step]:
        changed |= _machine_at(data, plan, at + by) == data.machine[option]
        plan.steps[at], at = plan.steps[at + by], at + by
    plan.steps[at], plan.option[step] = step, option
    return changed


@inlined
def _shift_a_job(data: ProblemData, plan: Sequencing, at: int, distance: int) -> bool:
    """Move this step and all that its job has in the way."""
    size, job, changed = len(plan.steps), data.job[plan.steps[at]], False
    for place in range(size - 1, at - 1, -1) if distance > 0 else range(0, at + 1, 1):
        step = plan.steps[place]
        if data.job[step] == job:
            target = min(size - 1, max(0, place + distance))
            changed |= move_a_step(data, plan, place, target, plan.option[step])
    return changed


@inlined
def _trade_queues(
    data: ProblemData, able: Alternatives, plan: Sequencing, at: int, length: int, other: int
) -> bool:
    """Two machines take each other's steps from here on, as far as they can do them."""
    k, changed = _machine_at(data, plan, at), False
    for place in range(at, min(len(plan.steps), at + length) if k != other else at):
        machine = _machine_at(data, plan, place)
        if machine in (k, other):
            option = option_on(able, plan.steps[place], k + other - machine)
            if option < 0:
                break
            plan.option[plan.steps[place]], changed = option, True
    return changed


@inlined
def _swap(
    data: ProblemData,
    able: Alternatives,
    plan: Sequencing,
    at: int,
    other: int,
    pairs: int,
    places: bool,
) -> bool:
    """Two jobs take each other's machines, and `places` too, for some steps on or back."""
    one, two, by = plan.steps[at], plan.steps[other], 1 if pairs > 0 else -1
    jobs = data.job[one], data.job[two]
    for done in range(abs(pairs)):
        first = option_on(able, one, data.machine[plan.option[two]])
        second = option_on(able, two, data.machine[plan.option[one]])
        if min(first, second) < 0 or jobs[0] == jobs[1]:
            return done > 0
        plan.option[one], plan.option[two] = first, second
        if places:
            plan.steps[at], plan.steps[other] = two, one
        one, two = one + by, two + by
        inside = min(one, two) >= 0 and max(one, two) < len(plan.steps)
        if not inside or (data.job[one], data.job[two]) != jobs:
            break
        at, other = _find(plan.steps, one, at, by), _find(plan.steps, two, other, by)
    return True


@inlined
def _find(steps: Ints, step: int, place: int, by: int) -> int:
    while steps[np.uint32(place)] != step:
        place += by
    return place
