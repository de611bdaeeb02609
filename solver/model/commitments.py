"""What is no longer open to choice: progress, pins, and machines that are closed for good."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NoReturn

import numpy as np

from solver.model.arrays import Ints
from solver.model.checks import UNKNOWN, is_amount, moment_problem
from solver.model.language import later, tr
from solver.model.limits import MAX_NUMBER, MIN_TIME
from solver.model.machinery import Machinery
from solver.model.names import name_key
from solver.model.problems import Field, InputError, Problem, located
from solver.model.records import Clock, Job, Pin, Progress
from solver.model.routes import Routes

_BOTH = later("{first} and {second} cannot both be under way on {where}.")
_AHEAD = later(
    "{second} is ahead of {first} on {where}, but is listed after it. "
    "Jobs cannot overtake each other."
)
_STARTED_THERE = later("{job} is pinned to position {position}, where a started job is.")
_PLACED_THERE = later("{job} is pinned to position {position}, against the places in Pins.")


class BadCell(Exception):
    """A bad cell is raised for one field of a row of Progress or Pins."""

    def __init__(self, field: str, message: str) -> None:
        self.finding = field, message


class References:
    """References find the job and the step that a row of Progress or Pins names."""

    def __init__(self, jobs: Sequence[Job], machinery: Machinery, routes: Routes) -> None:
        self.jobs, self.machinery, self.routes = jobs, machinery, routes
        self._lots: dict[str, list[int]] = {job.name: [index] for index, job in enumerate(jobs)}
        for index, job in enumerate(jobs):
            if job.lot_of:
                self._lots.setdefault(job.lot_of, []).append(index)

    def lots(self, name: str) -> list[int]:
        """Return the job with this name, or all lots of the order with it."""
        if name not in self._lots:
            raise BadCell("job", tr("There is no job “{job}”.", job=name))
        return self._lots[name]

    def one_lot(self, name: str) -> int:
        """Return the job with this name, which must not be an order in several lots."""
        first, *others = self.lots(name)
        if others:
            message = tr(
                "{job} is made in lots. Name one of them, such as {lot}.",
                job=name,
                lot=self.jobs[first].name,
            )
            raise BadCell("job", message)
        return first

    def options(self, job: int, row: Pin | Progress) -> list[int]:
        """Return the options of the job's step on the row's machine or stage, if any."""
        routes, machines = self.routes, self.machinery.named(row.machine or "")
        if not machines:
            raise BadCell("machine", tr(UNKNOWN, name=row.machine))
        steps = routes.steps_of(job) if row.step is None else self._marked(job, row)
        found = [[o for o in routes.options_of(s) if routes.machine[o] in machines] for s in steps]
        if sum(map(bool, found)) > 1:
            message = tr(
                "{job} can come to {machine} more than once. Say under Step which time is meant.",
                job=row.job,
                machine=row.machine,
            )
            raise BadCell("step", message)
        return next(filter(None, found), [])

    def no_work(self, row: Pin | Progress) -> BadCell:
        """Return the error for a row whose job has no work on its machine."""
        if row.step is None:
            message = tr("{job} has no work on {machine}.", job=row.job, machine=row.machine)
        else:
            message = tr(
                "{machine} cannot do step {step} of {job}.",
                machine=row.machine,
                step=_text(row.step),
                job=row.job,
            )
        return BadCell("machine", message)

    def describe(self, step: int) -> str:
        """Return a step's name for a message, such as "step 20 of A"."""
        label, job = self.routes.label(step), self.jobs[self.routes.job[step]]
        mark = label.name if label.number is None else _text(label.number)
        return tr("step {step} of {job}", step=mark, job=job.name)

    def _marked(self, job: int, row: Pin | Progress) -> list[int]:
        """Return the job's steps with the row's number, or else with its name."""
        labels = {step: self.routes.label(step) for step in self.routes.steps_of(job)}
        mark = _text(row.step)
        steps = [step for step, label in labels.items() if _text(label.number) == mark] or [
            step for step, label in labels.items() if name_key(label.name) == name_key(mark)
        ]
        if not steps:
            raise BadCell("step", tr("{job} has no step “{step}”.", job=row.job, step=mark))
        return steps


def _text(mark: float | str | None) -> str:
    return f"{mark:.15g}" if isinstance(mark, float) else str(mark)


@dataclass(frozen=True)
class Standing:
    """A standing is how far one started job has come, in the steps of its whole route."""

    row: Progress
    job: int
    done: range
    left: range
    under_way: int | None  # the option of the first step that is left
    visited: frozenset[int]  # the machines that are known to have worked on it

    @property
    def has_begun(self) -> bool:
        """Return whether any work has been done on the job."""
        return bool(self.done) or self.under_way is not None


def standings(
    progress: Sequence[Progress], names: References, clock: Clock, overtaking: bool
) -> list[Standing]:
    """Return how far each started job has come. Raises InputError.

    The rest of the instance must be valid.
    """
    started: dict[str, Standing] = {}
    problems: list[Problem] = []
    for index, row in enumerate(progress):
        try:
            if row.job in started:
                message = tr(
                    "{job} is listed twice. Give only the machine that it has reached.", job=row.job
                )
                raise BadCell("job", message)
            started[row.job] = standing_of(row, names, clock)
        except BadCell as bad:
            problems += located("Progress", index, bad.finding)
    if problems := problems or list(_contradictions(list(started.values()), names, overtaking)):
        raise InputError(problems)
    return list(started.values())


def standing_of(row: Progress, names: References, clock: Clock) -> Standing:
    """Return what one row of Progress says. A job with all its work left is only waiting."""
    routes, job = names.routes, names.one_lot(row.job)
    options, steps = names.options(job, row), routes.steps_of(job)
    if not (row.remaining == 0 or MIN_TIME <= row.remaining <= MAX_NUMBER):
        message = tr("The work left of {job} must be a time of 0 or more.", job=row.job)
        raise BadCell("remaining", message)
    if problem := moment_problem(tr("Ready from"), row.ready_from, clock):
        raise BadCell("ready_from", problem)
    waits = any(math.isclose(row.remaining, routes.time[o], rel_tol=1e-9) for o in options)
    if options:
        reached = routes.step_of_option.item(options[0]) + (row.remaining == 0)
    elif row.remaining or row.step is not None or (steps and routes.line_order is None):
        raise names.no_work(row)
    else:  # on a line it has passed a machine that it skips
        passed = max(names.machinery.named(row.machine))
        reached = steps.start + sum(routes.machine.item(step) < passed for step in steps)
    is_under_way = bool(row.remaining) and not waits
    if is_under_way and len(options) > 1:
        message = tr("{job} is under way, so name its machine, not the stage.", job=row.job)
        raise BadCell("machine", message)
    if is_under_way and row.ready_from is not None:
        message = tr("{job} is under way on a machine, so it is not in transfer.", job=row.job)
        raise BadCell("ready_from", message)
    done = range(steps.start, reached)
    known = [*map(routes.options_of, done), () if waits else options]
    visited = frozenset(routes.machine.item(ours[0]) for ours in known if len(ours) == 1)
    under_way = options[0] if is_under_way else None
    return Standing(row, job, done, range(reached, steps.stop), under_way, visited)


def _contradictions(
    started: Sequence[Standing], names: References, overtaking: bool
) -> Iterator[Problem]:
    routes = names.routes
    running: dict[int, Standing] = {}
    waiting_for: dict[int, Standing] = {}  # per machine, the first job that cannot do without it
    for row, standing in enumerate(started):
        clashes = [(_AHEAD, k, waiting_for[k]) for k in sorted(standing.visited & set(waiting_for))]
        if standing.under_way is not None:
            machine = routes.machine.item(standing.under_way)
            if (other := running.setdefault(machine, standing)) is not standing:
                clashes.insert(0, (_BOTH, machine, other))
        clashes = [clash for clash in clashes if not names.machinery.is_unlimited[clash[1]]]
        for text, machine, other in clashes[:1]:
            where = names.machinery.machines[machine].name
            message = tr(text, first=other.row.job, second=standing.row.job, where=where)
            yield from located("Progress", row, ("machine", message))
        for options in map(routes.options_of, () if overtaking else standing.left):
            if len(options) == 1:
                waiting_for.setdefault(routes.machine.item(options[0]), standing)
    if started and sum(len(standing.done) for standing in started) == len(routes):
        message = tr("Every job is finished, so there is nothing left to plan.")
        yield from located("Progress", len(started) - 1, ("job", message))


@dataclass(frozen=True)
class PinnedStep:
    """A pinned step is what a row of Pins asks for one job."""

    row: int
    step: int
    options: list[int]  # several if it is pinned to a stage
    place: int | None


def pinned_steps(pins: Sequence[Pin], names: References) -> list[PinnedStep]:
    """Return what the rows of Pins ask for. Raises InputError.

    The rest of the instance must be valid.
    """
    pinned: dict[int, PinnedStep] = {}
    problems: list[Problem] = []
    for row, pin in enumerate(pins):
        try:
            for one in _resolved(pin, row, names):
                if pinned.setdefault(one.step, one) is not one:
                    message = tr("There are two pins for {step}.", step=names.describe(one.step))
                    raise BadCell("job", message)
        except BadCell as bad:
            problems += located("Pins", row, bad.finding)
    if problems := problems or list(_double_places(list(pinned.values()), names)):
        raise InputError(problems)
    return list(pinned.values())


def by_place(pinned: Sequence[PinnedStep], names: References) -> dict[int, list[PinnedStep]]:
    """Return each machine's pins that have a place, in its order."""
    queues = defaultdict(list)
    for one in sorted((one for one in pinned if one.place), key=lambda one: one.place or 0):
        queues[names.routes.machine.item(one.options[0])].append(one)
    return queues


def _resolved(pin: Pin, row: int, names: References) -> Iterator[PinnedStep]:
    if pin.place is not None and (not is_amount(pin.place) or pin.place % 1):
        raise BadCell("place", tr("The place must be a whole number, 1 or more."))
    for job in names.lots(pin.job) if pin.place is None else [names.one_lot(pin.job)]:
        if not (options := names.options(job, pin)):
            raise names.no_work(pin)
        if pin.place and len(options) > 1:
            raise BadCell("machine", tr("A place is on one machine, so name it, not the stage."))
        if pin.place and names.machinery.is_unlimited[names.routes.machine[options[0]]]:
            raise BadCell("place", tr("An unlimited machine has no sequence, and so no places."))
        step = names.routes.step_of_option.item(options[0])
        yield PinnedStep(row, step, options, pin.place and int(pin.place))


def _double_places(pinned: Sequence[PinnedStep], names: References) -> Iterator[Problem]:
    for machine, queue in by_place(pinned, names).items():
        taken: dict[int | None, PinnedStep] = {}
        for one in queue:
            if (other := taken.setdefault(one.place, one)) is not one:
                message = tr(
                    "Place {place} on {machine} is given to both {first} and {second}.",
                    place=one.place,
                    machine=names.machinery.machines[machine].name,
                    first=names.describe(other.step),
                    second=names.describe(one.step),
                )
                yield from located("Pins", one.row, ("place", message))


@dataclass(frozen=True)
class Commitments:
    """Commitments are what progress and pins have settled.

    Steps count those of `routes`, which has only the options that are still allowed.
    """

    routes: Routes
    started: Sequence[Standing]
    first: tuple[tuple[int, ...], ...]  # per machine, the steps with which it begins
    under_way: frozenset[int]
    positions: Ints  # the job at each place of the one order, or -1


def commitments(
    names: References,
    started: Sequence[Standing],
    pinned: Sequence[PinnedStep],
    closed: dict[int, Field],
    order_of: Sequence[int],
    overtaking: bool,
) -> Commitments:
    """Return what is settled. Raises InputError if progress and pins cannot all hold.

    `closed` has the cell that closes each machine for good.
    """
    ledger = _Ledger(names, started, pinned)
    ledger.close(closed)
    front = [] if overtaking else ledger.front_of_order()
    if overtaking:
        ledger.check_places()
    routes, is_left = names.routes, ledger.is_left
    number = (np.cumsum(is_left) - 1).tolist()
    return Commitments(
        routes if np.array_equal(ledger.times, routes.time) else routes.with_times(ledger.times),
        started,
        tuple(tuple(number[step] for step in ledger.first[k]) for k in range(routes.shape[1])),
        frozenset(number[one.left[0]] for one in started if one.under_way is not None),
        _positions(names.jobs, front, len(started), order_of),
    )


def _positions(
    jobs: Sequence[Job], front: list[int], started: int, order_of: Sequence[int]
) -> Ints:
    """A started job's own Position no longer counts."""
    positions, places = np.full(len(jobs), -1, np.int64), {j: p for p, j in enumerate(front, 1)}
    positions[: len(front)] = front
    problems = []
    for index, job in enumerate(jobs):
        if job.position is None or places.get(index, started + 1) <= started:
            continue
        if index not in places and job.position > len(front):
            positions[int(job.position) - 1] = index
        elif places.get(index) != job.position:
            text = _STARTED_THERE if job.position <= started else _PLACED_THERE
            message = tr(text, job=job.name, position=job.position)
            problems.append(Problem(message, Field("Jobs", order_of[index], "position")))
    if problems:
        raise InputError(problems)
    return positions


class _Ledger:
    """In the steps and options from before progress. An option that is ruled out has no time."""

    def __init__(
        self, names: References, started: Sequence[Standing], pinned: Sequence[PinnedStep]
    ) -> None:
        self.names, self.routes, self.started = names, names.routes, started
        self.times, self.is_left = self.routes.time.copy(), np.ones(len(self.routes), bool)
        self.running: dict[int, int] = {}  # a step, by machine
        self.cells: dict[int, Field] = {}  # that give a step its place
        for row, standing in enumerate(started):
            self.is_left[standing.done] = False
            if (option := standing.under_way) is not None:
                step, machine = standing.left[0], self.routes.machine.item(option)
                if not names.machinery.is_unlimited[machine]:
                    self.running[machine] = step
                self._keep(step, [option].__contains__)
                self.times[option], self.cells[step] = (
                    standing.row.remaining,
                    Field("Progress", row, "machine"),
                )
        self.times *= self.is_left[self.routes.step_of_option]
        self.first = defaultdict(list, {k: [step] for k, step in self.running.items()})
        for pin in pinned:
            if self.is_left[pin.step] and not self._keep(pin.step, pin.options.__contains__):
                message = tr("It is under way on another machine.")
                _refuse(Field("Pins", pin.row, "machine"), self._cannot_pin(pin.step, message))
        for machine, queue in by_place(pinned, names).items():
            self._take_places(machine, queue)

    def close(self, closed: dict[int, Field]) -> None:
        routes = self.routes
        options = np.flatnonzero(np.isin(routes.machine, list(closed)) & (self.times > 0))
        self.times[options] = 0
        is_possible = np.bincount(routes.step_of_option, self.times, len(routes)) > 0
        for option in options[~is_possible[routes.step_of_option[options]]][:1]:
            message = tr(
                "{machine} never opens again, but {step} needs it.",
                machine=self._machine(routes.machine[option]),
                step=self.names.describe(routes.step_of_option[option]),
            )
            _refuse(closed[routes.machine[option]], message)

    def check_places(self) -> None:
        """Do whatever can be done. That never blocks anything, so what stays undone is stuck."""
        routes, queues = self.routes, {k: steps[::-1] for k, steps in self.first.items() if steps}
        jobs = {routes.job.item(step) for queue in queues.values() for step in queue}
        fronts = {job: self._left_of(job)[::-1] for job in jobs}

        def advance(steps: list[int]) -> bool:
            for k in self._machines(steps[-1]) if steps else ():
                if not queues.get(k) or queues[k][-1] == steps[-1]:
                    queues[k] = queues.get(k, [])[:-1]
                    steps.pop()
                    return True
            return False

        while sum(map(advance, fronts.values())):
            pass
        for machine, queue in queues.items():
            if queue:
                earlier = fronts[routes.job.item(queue[-1])][-1]
                self._refuse_wait(queue[-1], machine, earlier)

    def front_of_order(self) -> list[int]:
        """Without overtaking, started jobs lead the order, and then come those with a place."""
        job, started = self.routes.job, [standing.job for standing in self.started]
        placed = [job.item(step) for steps in self.first.values() for step in steps]
        others = [one for one in dict.fromkeys(placed) if one not in set(started)]
        graph = TopologicalSorter(dict.fromkeys(others, ()))
        for one in others:
            for step in self._left_of(one):
                for k in machines if len(machines := self._machines(step)) == 1 else ():
                    queue = self.first[k]
                    ahead = queue[: queue.index(step)] if step in queue else queue
                    graph.add(one, *(set(job[ahead].tolist()) & set(others) - {one}))
        try:
            front = [*started, *graph.static_order()]
        except CycleError:
            front = [*started, *others]  # the walk below names the contradiction
        queues = {k: steps[::-1] for k, steps in self.first.items()}
        for step in (step for one in front if any(queues.values()) for step in self._left_of(one)):
            machines = self._machines(step)
            if queues.get(machines[0], [])[-1:] == [step]:
                queues[machines[0]].pop()
            elif not self._keep(step, lambda option: not queues.get(self.routes.machine[option])):
                self._refuse_wait(queues[machines[0]][-1], machines[0], step)
        return front

    def _take_places(self, machine: int, queue: Sequence[PinnedStep]) -> None:
        """An operation under way comes first, so the places may start at 2."""
        running = self.running.get(machine)
        is_first_taken = running is not None and all(pin.step != running for pin in queue)
        places = [1 if is_first_taken and queue[0].place == 2 else 0, *(p.place for p in queue)]
        for pin, (before, place) in zip(queue, pairwise(places), strict=True):
            cell = Field("Pins", pin.row, "place")
            if place != (before or 0) + 1:
                message = tr(
                    "Places on {machine} must count from 1 without gaps, and {place} is missing.",
                    machine=self._machine(machine),
                    place=(before or 0) + 1,
                )
                _refuse(cell, message)
            if pin.step == running and len(self.first[machine]) > 1:
                _refuse(cell, self._cannot_pin(pin.step, tr("It is under way, so it comes first.")))
            if self.is_left[pin.step] and pin.step != running:
                self.first[machine].append(pin.step)
                self.cells[pin.step] = cell

    def _keep(self, step: int, is_allowed: Callable[[int], bool]) -> bool:
        """Rule out the step's other options, unless none would be left."""
        options = [option for option in self.routes.options_of(step) if self.times[option]]
        if kept := any(map(is_allowed, options)):
            self.times[[option for option in options if not is_allowed(option)]] = 0
        return kept

    def _left_of(self, job: int) -> list[int]:
        return [step for step in self.routes.steps_of(job) if self.is_left[step]]

    def _machines(self, step: int) -> list[int]:
        return [self.routes.machine.item(o) for o in self.routes.options_of(step) if self.times[o]]

    def _machine(self, index: int) -> str:
        return self.names.machinery.machines[index].name

    def _cannot_pin(self, step: int, reason: str) -> str:
        return tr(
            "The pin of {step} cannot hold. {reason}", step=self.names.describe(step), reason=reason
        )

    def _refuse_wait(self, step: int, machine: int, earlier: int) -> NoReturn:
        message = tr(
            "{machine} is to go on with {step}, but {earlier} must come before that, and the "
            "places leave it no machine.",
            machine=self._machine(machine),
            step=self.names.describe(step),
            earlier=self.names.describe(earlier),
        )
        _refuse(self.cells[step], message)


def _refuse(cell: Field, message: str) -> NoReturn:
    raise InputError(located(cell.table, cell.row, (cell.name, message)))
