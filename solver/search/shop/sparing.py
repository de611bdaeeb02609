"""Anneal the sequences, with a price on every operation that leaves its issued machine or place."""

from typing import Any, NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.search.shop.alternatives import Alternatives, option_on
from solver.search.shop.annealing import Annealing, Sample, Walker, consider, copy_plan, sample_cost
from solver.search.shop.neighbours import change, keeps_places, move_a_step
from solver.simulation.jit import inlined, kernel
from solver.simulation.randomness import Stream, below, uniform

TAKING_BACK = 0.3  # the share of moves that undo a change


class Anchor(NamedTuple):
    """The issued plan."""

    machine: Ints  # per step; -1 if it may go anywhere for free
    turn: Floats  # rises along each issued sequence
    first_run: Ints  # per machine, how many steps the machines before it have


def make_anchor(machine: Ints, turn: Floats, machines: int) -> Anchor:
    counts = np.bincount(machine[machine >= 0], minlength=machines)
    return Anchor(machine, turn, np.cumsum(counts) - counts)


class Sparing(Annealing):
    def __init__(self, anchor: Anchor, price: float, *annealing: Any) -> None:
        super().__init__(*annealing)
        self._anchor, self._price = anchor, price

    def _move(self, heat: float, moves: int) -> None:
        _anneal(
            *(self._data, self._alternatives, self._sample, self._anchor, self._walk),
            *(heat, self._price, moves, self._random),
        )


@kernel
def _anneal(
    data: ProblemData,
    able: Alternatives,
    sample: Sample,
    anchor: Anchor,
    walk: Walker,
    heat: float,
    price: float,
    moves: int,
    random: Stream,
) -> None:
    cost, trial = np.inf, walk.trial
    for move in range(moves + 1):
        copy_plan(trial, walk.current)
        if move and uniform(random) < TAKING_BACK:
            if not _take_back(data, able, anchor, trial, walk.overtaking, random):
                continue
        elif move and not change(data, able, walk.places, walk.overtaking, trial, random):
            continue
        if len(data.head.steps) and not keeps_places(data, trial):
            continue
        new_cost = sample_cost(data, sample, trial) + price * count_changes(data, anchor, trial)
        cost = consider(walk, cost, new_cost, heat, random)


@kernel
def count_changes(data: ProblemData, anchor: Anchor, plan: Sequencing) -> int:
    """The steps outside a longest run in the issued sequence of each machine."""
    changes, ends = 0, anchor.first_run.copy()
    turns = np.empty(len(plan.steps))  # the lowest that ends a rising run of each length
    for place in range(len(plan.steps)):
        step = np.uint32(plan.steps[place])
        k, turn = np.uint32(data.machine[np.uint32(plan.option[step])]), anchor.turn[step]
        if anchor.machine[step] != k:
            changes += anchor.machine[step] >= 0
            continue
        at = ends[k]
        while at > anchor.first_run[k] and turns[np.uint32(at - 1)] > turn:
            at -= 1
        turns[np.uint32(at)] = turn
        changes += at != ends[k]
        ends[k] += at == ends[k]
    return changes


@inlined
def _take_back(
    data: ProblemData,
    able: Alternatives,
    anchor: Anchor,
    plan: Sequencing,
    places: bool,
    random: Stream,
) -> bool:
    """Put some steps of one job on their issued machines, and in their `places` too."""
    step, by, changed = below(random, len(plan.steps)), 1 - 2 * below(random, 2), False
    job = data.job[step]
    for _ in range(1 if uniform(random) < 0.6 else 2 + below(random, 8)):
        if not data.first_step[job] <= step < data.first_step[job + 1]:
            break
        option = -1 if anchor.machine[step] < 0 else option_on(able, step, anchor.machine[step])
        if option >= 0:
            at, target = _issued_place(data, anchor, plan, step)
            changed |= move_a_step(data, plan, at, target if places else at, option)
        step += by
    return changed


@inlined
def _issued_place(
    data: ProblemData, anchor: Anchor, plan: Sequencing, step: int
) -> tuple[int, int]:
    """Where it is in the list, and the nearest place with the fewest steps on its wrong side."""
    k, turn = anchor.machine[step], anchor.turn[step]
    at = wrong = fewest = low = 0
    high = len(plan.steps)
    for place in range(len(plan.steps)):
        other = np.uint32(plan.steps[place])
        if other == step:
            at = place
        elif anchor.machine[other] == k and data.machine[np.uint32(plan.option[other])] == k:
            if wrong == fewest and high == len(plan.steps):
                high = place
            wrong += 1 if anchor.turn[other] > turn else -1
            if wrong < fewest:
                fewest, low, high = wrong, place + 1, len(plan.steps)
    return at, low - 1 if at < low else min(at, high)
