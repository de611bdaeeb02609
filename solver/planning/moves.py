"""Change a plan by hand: move a job or an operation, pin it, add a stop, and set buffers anew."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.buffers.descent import descend
from solver.buffers.optimal import FEWEST_BLOCKS, baseline_buffers, wants_buffers
from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.records import Pin, Stop
from solver.model.wording import step_mark, step_name
from solver.network.data import problem_data
from solver.network.machine_rows import MachineRows
from solver.network.network import make_network
from solver.network.plan import Plan
from solver.network.sequencing import around_pins, free_jobs, job_by_job
from solver.planning.evaluate import SEARCH, generator, judge
from solver.planning.result import BASELINES, METHOD_NAMES, Result
from solver.planning.slider import ROUGH_TOLERANCE, TradeOffCurve
from solver.planning.solve import finish_plan, solve
from solver.search.paper.settings import PaperSettings
from solver.search.task import Candidate
from solver.simulation.figures import QUICK_RUNS
from solver.simulation.finishes import buffers_for, planned_finishes
from solver.simulation.scenarios import draw
from solver.simulation.threads import Threads

ROUGH_STEPS, ROUGH_RATE = 80, 0.15


def check_movable(plan: Plan, job: int) -> None:
    """Raise InputError if a job must keep its position in the job order."""
    instance, name = plan.instance, plan.instance.jobs[job].name
    if plan.positions[job] <= len(instance.progress):
        raise InputError(tr("{job} has started, so it cannot be moved.", job=name))
    if job in instance.work.pinned and instance.jobs[job].position is None:
        raise InputError(tr("{job} has a place in Pins, so it cannot be moved.", job=name))


def moved_order(plan: Plan, job: int, position: int) -> list[int]:
    """Return the order with `job` as near to `position` as the other pinned jobs allow."""
    check_movable(plan, job)
    work = plan.instance.work
    pinned = np.where(work.pinned == job, -1, work.pinned)
    free = free_jobs(
        pinned, np.array([other for other in plan.order if other != job], int)
    ).tolist()
    places = np.flatnonzero(pinned < 0) + 1
    # Moving by one place onto a pinned job jumps over it.
    forward = position > plan.positions[job]
    index = np.searchsorted(places, position, "left" if forward else "right") - (not forward)
    free.insert(max(0, int(index)), job)
    return around_pins(pinned, np.array(free)).tolist()


def with_job_moved(plan: Plan, job: int, position: int) -> Plan:
    """Return the plan with a job moved in the job order. Every step keeps its machine."""
    instance, order = plan.instance, moved_order(plan, job, position)
    if instance.jobs[job].position and tuple(order) != plan.order:
        instance = with_position(instance, job, order.index(job) + 1)
    first_step, option = instance.work.routes.first_step, plan.sequencing.option
    return Plan.of(instance, job_by_job(first_step, np.array(order), option), plan.step_buffers)


def with_position(instance: Instance, job: int, position: int | None) -> Instance:
    """Return the instance with a job pinned to a position, or with None freed."""
    jobs = list(instance.jobs)
    if order := jobs[job].lot_of:
        raise InputError(tr("Lots are pinned together. Give {job} a Position in Jobs.", job=order))
    jobs[job] = replace(jobs[job], position=position)
    return replace(instance, jobs=jobs)


@dataclass(frozen=True)
class Place:
    """A place is a spot in one machine's sequence."""

    machine: int
    ahead: int  # the number of other operations before it there


class Places:
    """Places are where one step of `work.routes` may go. Raises InputError if it must stay.

    `offered` has, for each machine, the values of `ahead` in rising order, its own included.
    """

    def __init__(self, plan: Plan, step: int) -> None:
        self.plan, self.step = plan, step
        work, (_, option, steps) = plan.instance.work, plan.sequencing
        routes = work.routes
        self.job, self._machine_of = routes.job.item(step), routes.machine[option]
        _check_free(plan, step, self._machine_of.item(step))
        self._options = {routes.machine.item(one): one for one in routes.options_of(step)}
        queued = steps[~work.is_unlimited[self._machine_of[steps]] | (steps == step)]
        others = queued[queued != step]
        self.queues = {k: others[self._machine_of[others] == k] for k in self._options}
        machine = self._machine_of.item(step)
        self.now = Place(machine, queued[self._machine_of[queued] == machine].tolist().index(step))
        self._positions = {} if work.overtaking else self._positions_in_order()
        places = self._without_cycle() if work.overtaking else list(self._positions)
        self.offered: dict[int, list[int]] = {}
        for place in places:
            if place.ahead >= len(work.first[place.machine]):
                self.offered.setdefault(place.machine, []).append(place.ahead)

    def beside(self, by: int) -> Place | None:
        """Return the next place along its machine: earlier for -1, later for 1."""
        offered = self.offered[self.now.machine]
        index = offered.index(self.now.ahead) + by
        return Place(self.now.machine, offered[index]) if index in range(len(offered)) else None

    def across(self, by: int) -> Place | None:
        """Return a place on the next machine that can take it: up the chart for -1, down for 1."""
        machines = [k for k in MachineRows(self.plan.instance).machines if k in self.offered]
        index = machines.index(self.now.machine) + by
        return self.nearest(machines[index]) if index in range(len(machines)) else None

    def gap(self, place: Place) -> tuple[float, float]:
        """Return the finish of the operation before a place, and the start of the one after."""
        queue, (starts, finishes) = self.queues[place.machine], self._times
        return (
            finishes[queue[place.ahead - 1]] if place.ahead else 0.0,
            starts[queue[place.ahead]] if place.ahead < len(queue) else math.inf,
        )

    def nearest(self, machine: int, time: float | None = None) -> Place:
        """Return a machine's place nearest to a moment, by default the operation's middle."""
        middles = self._times.mean(axis=0)
        wanted = sum(middles[self.queues[machine]] < (middles[self.step] if time is None else time))
        return Place(machine, min(self.offered[machine], key=lambda ahead: abs(ahead - wanted)))

    def moved(self, place: Place) -> Plan:
        """Return the plan with the step at that place. Buffers stay, as a start for better ones."""
        plan, routes = self.plan, self.plan.instance.work.routes
        if place.ahead not in self.offered.get(place.machine, ()):
            raise InputError(tr("That place is not open to it."))
        if not plan.instance.work.overtaking:
            position, option = self._positions[place], plan.sequencing.option.copy()
            stays = position == plan.positions[self.job]
            order = plan.order if stays else moved_order(plan, self.job, position)
            option[self.step] = self._options[place.machine]
            sequencing = job_by_job(routes.first_step, np.array(order), option)
            return Plan.of(plan.instance, sequencing, plan.step_buffers)
        sequences = [list(sequence) for sequence in plan.sequences]
        operation = self.job, routes.rank.item(self.step) + 1
        sequences[self.now.machine].remove(operation)
        sequences[place.machine].insert(place.ahead, operation)
        return Plan(plan.instance, plan.order, plan.buffers, sequences=sequences)

    @cached_property
    def _times(self) -> Floats:
        """The starts and the finishes, by step."""
        times = np.empty((2, len(self._machine_of)))
        for op in self.plan.operations:
            times[:, self.plan.step_index(op)] = op.start, op.finish
        return times

    def _without_cycle(self) -> list[Place]:
        """It must follow all that its job waits for, and precede all that waits for its job."""
        steps = self.plan.sequencing.steps.tolist()
        at = steps.index(self.step)
        before, after = self._linked(steps[:at][::-1]), self._linked(steps[at + 1 :])
        return [
            Place(k, ahead)
            for k, queue in self.queues.items()
            for ahead in range(np.isin(queue, before).sum(), (~np.isin(queue, after)).sum() + 1)
        ]

    def _linked(self, steps: list[int]) -> list[int]:
        """Those that a chain of jobs and machines ties to the step. They lead away from it."""
        job_of, machine_of = self.plan.instance.work.routes.job.tolist(), self._machine_of.tolist()
        jobs, machines, linked = {self.job}, set(), []
        is_unlimited = self.plan.instance.work.is_unlimited.tolist()
        for step in steps:
            if job_of[step] in jobs or (
                machine_of[step] in machines and not is_unlimited[machine_of[step]]
            ):
                jobs.add(job_of[step])
                machines.add(machine_of[step])
                linked.append(step)
        return linked

    def _positions_in_order(self) -> dict[Place, int]:
        """Without overtaking: for each place, the job's nearest position that leads to it."""
        plan, work = self.plan, self.plan.instance.work
        position_of, now = np.argsort(plan.order) + 1, plan.positions[self.job]
        is_pinned = np.isin(np.arange(len(position_of)), work.pinned)
        is_pinned |= is_pinned[self.job]  # if it cannot move, neither do the others
        slots = np.union1d(position_of[~is_pinned], [now])
        # The first slot in which it is behind each other job. Free ones close up when it leaves.
        behind_from = np.searchsorted(slots, position_of) + (~is_pinned & (position_of < now))
        positions: dict[Place, int] = {}
        for k, queue in self.queues.items():
            jobs = work.routes.job[queue]
            own = int(((jobs == self.job) & (queue < self.step)).sum())
            passed = np.sort(behind_from[jobs[jobs != self.job]])
            aheads = own + np.searchsorted(passed, np.arange(len(slots)), "right")
            for ahead, slot in zip(aheads.tolist(), slots.tolist(), strict=True):
                known = positions.get(Place(k, ahead), slot)
                positions[Place(k, ahead)] = min(known, slot, key=lambda one: abs(one - now))
        return positions


def _check_free(plan: Plan, step: int, machine: int) -> None:
    work, name = plan.instance.work, step_name(plan.instance, step)
    if step in work.under_way:
        raise InputError(tr("{step} is under way, so it cannot be moved.", step=name))
    if step in work.first[machine]:
        raise InputError(tr("{step} is pinned to its place. Unpin it to move it.", step=name))


def pinned_to_machine(plan: Plan, step: int) -> Plan:
    """Return the plan with a step pinned to the machine that it has."""
    instance = plan.instance
    _check_waiting(instance, step)
    whole = instance.whole_steps.item(step)
    if len(instance.routes.options_of(whole)) == 1:
        name = step_name(instance, step)
        raise InputError(tr("{step} has only one machine. Pin its place instead.", step=name))
    return _with_pins(plan, {whole}, [_pin(plan, step, None)])


def pinned_to_place(plan: Plan, step: int) -> Plan:
    """Return the plan with a step pinned to its place, and so those before it too."""
    instance, queue = plan.instance, _queue_of(plan, step)
    _check_waiting(instance, step)
    machine = _machine_of(plan, step)
    head = queue[: max(queue.index(step) + 1, len(instance.work.first[machine]))]
    places = {one: n for n, one in enumerate(head, 1) if one not in instance.work.under_way}
    replaced = {*instance.whole_steps[list(places)].tolist(), *_placed_on(instance, machine, 1)}
    return _with_pins(plan, replaced, [_pin(plan, *pair) for pair in places.items()])


def unpinned(plan: Plan, step: int) -> Plan:
    """Return the plan without a step's pin, and without the places that were pinned behind it."""
    instance = plan.instance
    if (pin := instance.step_pins.get(step)) is None:
        return plan
    behind = _placed_on(instance, _machine_of(plan, step), pin.place) if pin.place else []
    return _with_pins(plan, {pin.step, *behind}, [])


def for_instance(plan: Plan, instance: Instance) -> Plan:
    """Return the same machines, sequences and buffers under other rules. Raises InputError."""
    return Plan(instance, plan.order, plan.buffers, sequences=plan.sequences)


def _with_pins(plan: Plan, freed: Collection[int], added: Sequence[Pin]) -> Plan:
    """A row for a whole order is split into rows for the lots that keep their pin."""
    instance = plan.instance
    touched = {one.row for one in instance.pinned_steps if one.step in freed}
    pins = [pin for row, pin in enumerate(instance.pins) if row not in touched]
    pins += [
        replace(instance.pins[one.row], job=instance.jobs[instance.routes.job[one.step]].name)
        for one in instance.pinned_steps
        if one.row in touched and one.step not in freed
    ]
    return for_instance(plan, replace(instance, pins=[*pins, *added]))


def _pin(plan: Plan, step: int, place: int | None) -> Pin:
    instance, routes = plan.instance, plan.instance.work.routes
    job, machine = instance.jobs[routes.job[step]], instance.machines[_machine_of(plan, step)]
    return Pin(job.name, step_mark(routes.label(step)), machine.name, place)


def _placed_on(instance: Instance, machine: int, first_place: int) -> list[int]:
    return [
        one.step
        for one in instance.pinned_steps
        if (one.place or 0) >= first_place and instance.routes.machine[one.options[0]] == machine
    ]


def _machine_of(plan: Plan, step: int) -> int:
    return int(plan.instance.work.routes.machine[plan.sequencing.option[step]])


def _queue_of(plan: Plan, step: int) -> list[int]:
    machine = _machine_of(plan, step)
    return [plan.step_index(op) for op in plan.operations if op.machine == machine]


def _check_waiting(instance: Instance, step: int) -> None:
    if step in instance.work.under_way:
        name = step_name(instance, step)
        raise InputError(tr("{step} is under way, so it needs no pin.", step=name))


def with_stop(plan: Plan, stop: Stop) -> Plan:
    """Return the plan with a machine closed for a while. Raises InputError."""
    return for_instance(plan, replace(plan.instance, stops=[*plan.instance.stops, stop]))


def is_rough(result: Result) -> bool:
    """Return whether a result's figures come from only a few runs."""
    return result.figures.runs <= QUICK_RUNS


def roughly_rebuffered(result: Result, plan: Plan) -> Result:
    """Return a changed plan with quick buffers, by the method and weight of `result`."""
    data, weight = problem_data(plan.instance), result.weight
    method = result.method if result.method in METHOD_NAMES else "best"
    network, buffers = make_network(data, plan.sequencing), plan.step_buffers / data.unit
    risks, rng = data.risks(network.option), generator(result.seed, SEARCH)
    if method in BASELINES:
        buffers = baseline_buffers(data, method)[network.option]
    elif method == "best" and wants_buffers(risks, weight):
        start, sample = planned_finishes(network, buffers), draw(risks, FEWEST_BLOCKS, rng)
        finishes = descend(
            data, network, start, sample, weight, steps=ROUGH_STEPS, rate=ROUGH_RATE, rng=rng
        )
        buffers = buffers_for(network, finishes)
    plan = finish_plan(plan.instance, data, Candidate(0.0, plan.sequencing, buffers), method)
    return _after(result, judge(plan, data, method, weight, result.seed, Threads(1), QUICK_RUNS))


def rebuffered(
    result: Result, plan: Plan, paper: PaperSettings | None, stop: Callable[[], bool]
) -> Result:
    """Return the same with the buffers solved in full, starting from the plan's own."""
    if result.method in BASELINES:
        solved = solve(
            plan.instance,
            start=plan,
            keep_order=True,
            method=result.method,
            weight=result.weight,
            seed=result.seed,
        )
    else:
        curve = TradeOffCurve(replace(result, plan=plan), paper)
        solved = curve.solved(result.weight, stop, ROUGH_TOLERANCE)
    return _after(result, solved)


def _after(before: Result, result: Result) -> Result:
    return replace(result, earlier=before.earlier, notices=before.notices)
