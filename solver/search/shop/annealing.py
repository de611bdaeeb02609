"""Anneal on the simulation itself: one job order, or the sequences."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import Clocks, ProblemData
from solver.network.network import make_network
from solver.network.sequencing import Sequencing
from solver.search.shop.alternatives import Alternatives
from solver.search.shop.decoding import Decoder, decode, make_decoder
from solver.search.shop.neighbours import change, keeps_places, move_a_job
from solver.search.shop.pace import slowdown
from solver.search.shop.parameters import DEFAULTS
from solver.simulation.clocks import gap, jumped, waited
from solver.simulation.finishes import in_shop_time, planned_finishes
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import Scenarios, load, maximum, mean, scratch, spread, store
from solver.simulation.randomness import Stream, stream, uniform


class Sample(NamedTuple):
    """A sample has every option's duration in some scenarios, and memory for simulating them."""

    durations: Scenarios  # [block, option, scenario]
    machine_free: Scenarios
    job_free: Scenarios
    set_for: Ints
    next_step: Ints
    next_gap: Ints  # per machine, the first that it has not passed in every scenario


def make_sample(data: ProblemData, durations: Scenarios) -> Sample:
    """Return the sample with these durations."""
    jobs, machines = len(data.due), len(data.repair)
    return Sample(
        durations,
        scratch(machines, durations),
        scratch(jobs, durations),
        np.zeros(machines, np.int64),
        np.zeros(jobs, np.int64),
        np.zeros(machines, np.int64),
    )


@inlined
def sample_cost(data: ProblemData, sample: Sample, plan: Sequencing) -> float:
    """Return a plan's mean makespan plus tardiness, without buffers.

    It is infinite if a job's steps are out of order. For speed it restates the network's timing.
    """
    total, zero = 0.0, spread(0.0, sample.durations)
    for block in range(len(sample.durations)):
        for m in range(len(sample.set_for)):
            store(sample.machine_free, m, data.available[m])
            sample.set_for[m], sample.next_gap[m] = data.first_family[m], 0
        for j in range(len(sample.next_step)):
            store(sample.job_free, j, zero)
            sample.next_step[j] = data.first_step[j]
        makespan = tardiness = zero
        for place in range(len(plan.steps)):
            step = np.uint32(plan.steps[place])
            job, option = np.uint32(data.job[step]), np.uint32(plan.option[step])
            k, family = np.uint32(data.machine[option]), np.uint32(data.family[job])
            if sample.next_step[job] != step:
                return np.inf
            free = load(sample.machine_free, k)
            if data.changeovers.shape[1] > 1:
                free = free + data.changeovers[data.table[k], sample.set_for[k], family]
            ready = load(sample.job_free, job) + data.wait[step]
            start = maximum(free, _own(data.clocks, sample.next_gap, k, ready))
            finish = start + load(sample.durations, (block, option))
            store(sample.machine_free, k, finish)
            store(sample.job_free, job, _passed(data.clocks, sample.next_gap, k, finish))
            sample.set_for[k], sample.next_step[job] = family, step + 1
            if data.is_unlimited[k]:
                store(sample.machine_free, k, data.available[k])
                sample.next_gap[k] = 0
        for j in range(len(sample.next_step)):
            finish = load(sample.job_free, j)
            makespan = maximum(makespan, finish)
            tardiness = tardiness + maximum(finish - data.due[j], zero) * data.priority[j]
        total += mean(makespan + tardiness)
    return total / len(sample.durations)


@inlined
def _own(clocks: Clocks | None, next_gap: Ints, k: Any, ready: Scenarios) -> Scenarios:
    """Return own time. It is too low before gaps that have been passed, where it does not count."""
    if clocks is None:
        return ready
    return ready - gap(clocks, k, next_gap[k])[2] - waited(clocks, k, next_gap[k], 0.0, ready)


@inlined
def _passed(clocks: Clocks | None, next_gap: Ints, k: Any, finish: Scenarios) -> Scenarios:
    """Return a finish in shop time."""
    if clocks is None:
        return finish
    begin, _, lost = gap(clocks, k, next_gap[k])
    while not (begin - lost) * (1 + 1e-6) + 1 > finish:
        next_gap[k] += 1
        begin, _, lost = gap(clocks, k, next_gap[k])
    return finish + lost + jumped(clocks, k, next_gap[k], 0.0, finish)


SEQUENCES = -1  # beside the decoder's modes: no dispatching


class AnnealingState(NamedTuple):
    """An annealing state is where a run stands, so that it can pause after any move."""

    current: Sequencing
    trial: Sequencing
    best: Sequencing
    best_cost: Floats
    places: Ints  # in the order, that are not pinned
    overtaking: bool


class AnnealingSetting(NamedTuple):
    """An annealing setting says what a run changes, how hot it is, and what scores it."""

    mode: int
    overtaking: bool
    temperature: tuple[float, float]  # first and last, in mean operations
    times: Floats  # per option, for dispatching
    durations: Callable[[float], Scenarios] | None  # draws, given how far the walk is; else `times`


class Annealing:
    """Annealing improves one job order or the sequences by random moves, scored by simulation."""

    def __init__(
        self,
        data: ProblemData,
        alternatives: Alternatives,
        start: Sequencing,
        setting: AnnealingSetting,
        rng: np.random.Generator,
    ) -> None:
        self._data, self._alternatives, self._setting = data, alternatives, setting
        self._decoder, self._random = (
            make_decoder(data, setting.times, setting.mode),
            stream(rng),
        )
        self._temperature = np.array(setting.temperature) * setting.times[start.option].mean()
        self._sample, self._draws = make_sample(data, setting.times.reshape(1, -1, 1)), 0
        current = Sequencing(*map(np.copy, start))
        if setting.mode != SEQUENCES:
            decode(data, self._decoder, current)
        trial, best = (Sequencing(*map(np.copy, current)) for _ in range(2))
        places = np.flatnonzero(data.pinned < 0)
        self._walk = AnnealingState(
            current, trial, best, np.full(1, np.inf), places, setting.overtaking
        )

    def advance(self, share: float, seconds: float) -> float:
        """Go on for about that long, `share` of the way through, and return the work in seconds."""
        data, walk, setting = self._data, self._walk, self._setting
        if setting.durations and share * DEFAULTS.draws >= self._draws:
            self._draws = int(share * DEFAULTS.draws) + 1
            self._sample, walk.best_cost[0] = make_sample(data, setting.durations(share)), np.inf
        each = DEFAULTS.simulating_a_step * len(self._sample.durations)
        if setting.mode != SEQUENCES:
            each += DEFAULTS.decoding_a_step
        elif walk.overtaking:
            _list_by_start(data, walk.current, setting.times)
        each *= (len(data.job) + 20) * slowdown(data)
        moves, (first, last) = max(1, round(seconds / each)), self._temperature
        temperature = float(first * (last / first) ** share)
        self._move(temperature, moves)
        return moves * each

    def _move(self, temperature: float, moves: int) -> None:
        _anneal(
            *(self._data, self._alternatives, self._sample, self._decoder, self._walk),
            *(temperature, moves, self._random),
        )

    def found(self) -> list[Sequencing]:
        """Return the best plan so far."""
        return [Sequencing(*map(np.copy, self._walk.best))]


def _list_by_start(data: ProblemData, plan: Sequencing, times: Floats) -> None:
    network = make_network(data, plan)
    finishes = planned_finishes(network, (times - data.times)[plan.option])
    # Between two clocks a length says nothing about a start, so there the finish stands in.
    lengths = times[plan.option[plan.steps]] * (data.clocks is None)
    starts = in_shop_time(network, finishes)[:-1] - lengths
    plan.steps[:] = plan.steps[np.argsort(starts, kind="stable")]


@kernel
def _anneal(
    data: ProblemData,
    alternatives: Alternatives,
    sample: Sample,
    decoder: Decoder,
    walk: AnnealingState,
    temperature: float,
    moves: int,
    random: Stream,
) -> None:
    cost, trial = np.inf, walk.trial
    for move in range(moves + 1):
        copy_plan(trial, walk.current)
        if move and decoder.mode == SEQUENCES:
            if not change(data, alternatives, walk.places, walk.overtaking, trial, random):
                continue
            if len(data.head.steps) and not keeps_places(data, trial):
                continue
        elif move:
            move_a_job(trial.order, walk.places, random)
            decode(data, decoder, trial)
        cost = consider(walk, cost, sample_cost(data, sample, trial), temperature, random)


@inlined
def consider(
    walk: AnnealingState, cost: float, new_cost: float, temperature: float, random: Stream
) -> float:
    """Go on from the trial or stay, and return the cost from there."""
    if not new_cost - cost < -temperature * np.log(uniform(random)):
        return cost
    copy_plan(walk.current, walk.trial)
    if new_cost < walk.best_cost[0]:
        walk.best_cost[0] = new_cost
        copy_plan(walk.best, walk.trial)
    return new_cost


@inlined
def copy_plan(target: Sequencing, source: Sequencing) -> None:
    """Copy one sequencing into another's arrays."""
    for job in range(len(source.order)):
        target.order[job] = source.order[job]
    for step in range(len(source.steps)):
        target.option[step] = source.option[step]
    for place in range(len(source.steps)):
        target.steps[place] = source.steps[place]
