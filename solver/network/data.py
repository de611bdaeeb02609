"""An instance as the plain arrays that kernels work on."""

from collections.abc import Sequence
from enum import Flag, auto
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.model.hours import MachineHours
from solver.model.instance import Instance
from solver.model.work import Work
from solver.network.dispatch import dispatched
from solver.network.sequencing import Sequencing, job_by_job

FINEST_GRID = 1e-7  # of the longest time
OFF_GRID_UNIT = 1e-5  # of the longest time, for data that fit no grid
STEPS_PER_REPAIR = 8  # a grid this fine loses nothing worth having


class Rule(Flag):
    """A rule is something that a shop has beyond a plain line.

    A search that restates the timing for the sake of speed lists the rules that it handles, so a
    new rule reaches no search that does not know it.
    """

    ROUTES = auto()  # a step may choose its machine, or jobs visit machines in different orders
    OVERTAKING = auto()
    HOURS = auto()  # machines keep different hours
    UNLIMITED = auto()  # a machine takes any number of jobs at once


def rules_of(work: Work) -> Rule:
    """Return the rules that apply to some work."""
    applies = {
        Rule.ROUTES: not work.is_line,
        Rule.OVERTAKING: work.overtaking,
        Rule.HOURS: work.has_hours,
        Rule.UNLIMITED: work.is_unlimited[work.used].any(),
    }
    return Rule(sum(rule.value for rule in Rule if applies[rule]))


class Risks(NamedTuple):
    """Risks say what can go wrong in each of some operations."""

    failures: Floats  # the expected number
    repair: Floats
    variation: Floats
    times: Floats
    time_variation: Floats

    @property
    def expected_downtime(self) -> Floats:
        """Return each operation's mean time under repair."""
        return self.failures * self.repair

    @property
    def scatter(self) -> Floats:
        """Return the standard deviation of the processing time."""
        return self.times * self.time_variation

    @property
    def is_uncertain(self) -> bool:
        """Return whether any operation can take another time than planned."""
        return bool(self.failures.any() or self.time_variation.any())


class Clocks(NamedTuple):
    """Clocks list the gaps in which machines are closed. The last period repeats for ever."""

    kind: Ints  # per machine
    begins: Floats  # [kind, gap], in shop time
    lost: Floats  # [kind, gap], the length of all gaps before it
    listed: Ints  # per kind
    repeated: Ints
    every: float


class Head(NamedTuple):
    """The head is the fixed start of every plan in which jobs overtake.

    It has the steps that are pinned to a place, with all that their jobs do before.
    """

    options: Ints  # in a sequence that keeps the places
    steps: Ints
    next_step: Ints  # per job, its first that is not among them
    place: Ints  # per step, from 1, or 0
    places: Ints  # per machine


class ProblemData(NamedTuple):
    """Problem data is the work to plan, in multiples of `unit`.

    So kernels see the same numbers whatever the planner's time unit is.

    Every array is writable, C-ordered and 64 bits wide: any other kind would compile again.
    On a plain line, steps and options are the same.
    """

    unit: float
    first_step: Ints  # per job, and one past the last
    release: Floats
    due: Floats
    priority: Floats
    family: Ints
    pinned: Ints
    first_lot: Ints  # per order
    first_option: Ints  # per step, and one past the last
    job: Ints
    wait: Floats  # the release or the transfer before it
    machine: Ints  # per option
    times: Floats
    failures: Floats
    repair: Floats  # per machine
    variation: Floats
    time_variation: Floats
    available: Floats  # in its own time
    is_unlimited: NDArray[np.bool_]
    first_family: Ints
    table: Ints
    changeovers: Floats  # [table, from family, to family]
    precedences: Floats  # rows of a step, a step that waits for it, and the wait in shop time
    head: Head
    clocks: Clocks | None  # None with one calendar

    @property
    def has_due_dates(self) -> bool:
        """Return whether any job has a due date."""
        return bool(np.isfinite(self.due).any())

    @property
    def expected_downtime(self) -> Floats:
        """Return each option's mean time under repair."""
        return self.failures * self.repair[self.machine]

    def risks(self, options: Ints | slice = slice(None)) -> Risks:
        """Return the risks of the given options, by default of all."""
        machines = self.machine[options]
        failing = self.failures[options], self.repair[machines], self.variation[machines]
        return Risks(*failing, self.times[options], self.time_variation[machines])

    def sequences_key(self, sequencing: Sequencing) -> bytes:
        """Return a key that is equal for sequencings with the same sequence on every machine."""
        options = sequencing.option[sequencing.steps]
        return options[np.argsort(self.machine[options], kind="stable")].tobytes()

    def in_order(self, order: Ints) -> Sequencing:
        """Return the sequencing of a plain line that takes its jobs in this order."""
        return job_by_job(self.first_step, order)


def stated_data(work: Work) -> ProblemData:
    """Return the times as they are stated, without copying. That is enough to build a network."""
    routes, nothing = work.routes, np.zeros(0, np.int64)
    return ProblemData(
        unit=1.0,
        first_step=routes.first_step,
        release=work.release,
        due=work.due,
        priority=work.priority,
        family=work.family,
        pinned=work.pinned,
        first_lot=nothing,
        first_option=routes.first_option,
        job=routes.job,
        wait=np.where(routes.rank, routes.transfer_before, work.release[routes.job]),
        machine=routes.machine,
        times=routes.time,
        failures=np.zeros(0),
        repair=work.repair,
        variation=work.variation,
        time_variation=work.time_variation,
        available=work.own_available,
        is_unlimited=work.is_unlimited,
        first_family=work.first_family,
        table=work.changeovers.table,
        changeovers=work.changeovers.times,
        precedences=np.zeros((0, 3)),
        head=Head._make([nothing] * len(Head._fields)),
        clocks=None,
    )


def problem_data(instance: Instance) -> ProblemData:
    """Return an instance as the kernels want it, with its times counted in one common unit."""
    work, routes = instance.work, instance.work.routes
    stated, grid = stated_data(work), resolution(work)
    unit = grid or float(routes.time.max()) * OFF_GRID_UNIT
    failing = np.isin(routes.machine, work.failing)
    is_used = np.bincount(routes.machine, minlength=routes.shape[1]) > 0

    def planned(times: Floats) -> Floats:
        return np.rint(times / unit) if grid else _significant(times / unit)

    scaled = stated._replace(
        unit=unit,
        release=planned(stated.release),
        due=_significant(stated.due / unit),
        first_lot=np.array([lots.start for lots in instance.lots], np.int64),
        wait=planned(stated.wait),
        times=planned(stated.times),
        failures=_significant(stated.times / work.mtbf[routes.machine] * failing),
        repair=_significant(stated.repair / unit),
        time_variation=stated.time_variation * is_used,
        available=planned(stated.available * is_used),
        changeovers=planned(stated.changeovers),
        precedences=np.column_stack([stated.precedences[:, :2], planned(stated.precedences[:, 2])]),
        head=_head(work),
        clocks=make_clocks(_hours(work), unit, bool(grid)) if work.has_hours else None,
    )
    return ProblemData._make(
        np.require(part, requirements=["C", "W"]) if isinstance(part, np.ndarray) else part
        for part in scaled
    )


def _hours(work: Work) -> list[MachineHours]:
    """Return each machine's hours. One without work may never open, so it counts as open."""
    used, always = set(work.used.tolist()), MachineHours()
    return [hours if k in used else always for k, hours in enumerate(work.hours)]


def _head(work: Work) -> Head:
    routes, first = work.routes, work.first if work.overtaking else [()] * len(work.first)
    place, next_step = np.zeros(len(routes), np.int64), routes.first_step[:-1].copy()
    options = steps = np.zeros(0, np.int64)
    if any(first):
        for queue in first:
            place[list(queue)] = range(1, len(queue) + 1)
        placed = np.flatnonzero(place)
        np.maximum.at(next_step, routes.job[placed], placed + 1)
        _, option, steps = dispatched(work, np.arange(len(next_step)))
        steps = steps[steps < next_step[routes.job[steps]]]
        options = option[steps]
    return Head(options, steps, next_step, place, np.array(list(map(len, first)), np.int64))


def resolution(work: Work) -> float | None:
    """Return the step that planned times keep to: the largest that divides every given time."""
    waits = work.routes.transfer_before, work.release, work.available, work.changeovers.times
    gaps = [np.append(h.closed, (h.after, h.every)) for h in set(_hours(work)) if h.closed]
    given = np.concatenate([work.routes.time, *waits, *gaps], axis=None)
    grid = _common_step(given)
    scatter = work.routes.time * work.time_variation[work.routes.machine]
    # A buffer against scatter is as fine a matter as one against a repair of that length.
    repairs = np.append(
        work.repair[work.failing], [scatter[scatter > 0].mean()] if scatter.any() else []
    )
    if grid is None or not repairs.size or grid * STEPS_PER_REPAIR <= repairs.min() * (1 + 1e-9):
        return grid
    # With fixed repair times the best finishes are sums of the data, so their grid is exact.
    is_fixed = not (work.variation[work.failing].any() or scatter.any())
    exact = _common_step(np.append(given, repairs)) if is_fixed else None
    decimal = 10 ** np.floor(np.log10(2 * repairs.min() / STEPS_PER_REPAIR))
    return exact or _common_step(np.append(given, decimal))


def _common_step(values: Floats) -> float | None:
    values = np.unique(values[values > 0])
    step = float(values[0])
    while step >= values[-1] * FINEST_GRID:
        ratios = values / step
        off_grid = ratios[np.abs(ratios - np.rint(ratios)) > 1e-11 * ratios]
        if not off_grid.size:
            return float(f"{step:.15g}")
        fraction = Fraction(off_grid[0]).limit_denominator(100_000)
        if abs(fraction - off_grid[0]) > 1e-11 * off_grid[0]:
            break
        step /= fraction.denominator
    return None


def _significant(values: Floats) -> Floats:
    """Drop the last bits, in which a change of unit leaves its rounding error."""
    fractions, exponents = np.frexp(values)
    rounded: Floats = np.ldexp(np.rint(fractions * 2.0**36) / 2.0**36, exponents)
    return rounded


def make_clocks(machines: Sequence[MachineHours], unit: float, on_grid: bool) -> Clocks:
    """Return the machines' hours as tables for the kernels, in multiples of `unit`."""
    kinds = {hours: kind for kind, hours in enumerate(dict.fromkeys(machines))}
    begins, lost = np.zeros((2, len(kinds), max(len(hours.closed) for hours in kinds) + 2))
    listed, repeated = np.zeros((2, len(kinds)), np.int64)
    every = max(hours.every for hours in kinds) / unit
    for hours, kind in kinds.items():
        last_period = hours.after - hours.every
        earlier = [(a, min(b, last_period)) for a, b in hours.closed if a < last_period]
        gaps = np.array([*earlier, *hours.repeated]).reshape(-1, 2) / unit
        gaps = np.rint(gaps) if on_grid else gaps
        listed[kind], repeated[kind] = len(gaps), len(hours.repeated)
        begins[kind, : len(gaps)] = gaps[:, 0]
        lost[kind, 1 : len(gaps) + 1] = np.cumsum(gaps[:, 1] - gaps[:, 0])
    kind_of = np.array([kinds[hours] for hours in machines], np.int64)
    return Clocks(
        kind_of, begins, lost, listed, repeated, float(round(every) if on_grid else every)
    )
