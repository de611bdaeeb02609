"""Measure what a change to the shop gains, by running variants of a plan on the same scenarios."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from solver.buffers.descent import descend
from solver.buffers.finishing import rounded_buffers
from solver.buffers.optimal import FEWEST_BLOCKS, FRESH_STARTS, baseline_buffers, wants_buffers
from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.wording import shown_expected
from solver.network.data import ProblemData, problem_data
from solver.network.network import Network, make_network
from solver.network.plan import Plan
from solver.planning.remedies import HALF_REPAIRS, NEVER_FAILS, Gain, Option, Remedy
from solver.planning.result import BASELINES, Result
from solver.search.shop.pace import slowdown
from solver.simulation.figures import PROMISE, MachineImpact
from solver.simulation.finishes import buffers_for, planned_finishes
from solver.simulation.lanes import Scenarios
from solver.simulation.objective import (
    DELAY,
    MAKESPAN,
    ON_TIME,
    TARDINESS,
    objective,
    run_figures,
    sample_objective,
)
from solver.simulation.scenarios import affordable_blocks, chunk_sizes, draw
from solver.simulation.threads import Threads

Outcome = TypeVar("Outcome")


StopCheck = Callable[[], bool]

TRAINING, JUDGING = 10, 11  # streams of random numbers, apart from those of the plan itself
WORK = 3e7  # operation steps for one ranking of the machines: a few seconds
STEPS, FEWEST_STEPS, RATE = 900, 300, 0.1  # of one descent
MOST_PATIENCE = 6  # times as many steps, at low weights
WANTED_MACHINES, FEWEST_MACHINES = 8, 3  # descents are shortened to afford the first number
TRAINING_BLOCKS, MOST_BLOCKS, LEAST_BLOCKS, JUDGING_WORK = 128, 160, 32, 1e6
CONTROLS = 3  # solutions of the unchanged shop, whose scatter is the solver's own error
FEWEST_ORDERS = 0.005  # a smaller gain would be shown as none
MOST_FRESH_STARTS = 3
REPAIR_SHARES = {NEVER_FAILS: 0.0, HALF_REPAIRS: 0.5}
SCREENING_BLOCKS = 4
CLEAR = 2  # errors by which a gain must differ from none


class Stopped(Exception):
    """Stopped is raised when work is ended from outside, and what it has is of no use."""


@dataclass(frozen=True)
class Trial:
    """A trial is a plan in its shop, where one machine's repairs may take less time."""

    data: ProblemData
    network: Network
    finishes: Floats
    machine: int = -1
    share: float = 1.0


class SharedScenarios:
    """Shared scenarios are one draw for a network, in which repairs can be shortened."""

    def __init__(
        self, data: ProblemData, network: Network, blocks: int, seed: Sequence[int]
    ) -> None:
        self.network, self._machines = network, data.machine[network.option]
        risks = data.risks(network.option)
        self._downtime = draw(risks, blocks, np.random.default_rng(seed))
        self._repairs = self._downtime
        if risks.time_variation.any():
            steady = risks._replace(time_variation=np.zeros_like(risks.times))
            self._repairs = draw(steady, blocks, np.random.default_rng(seed))

    def lend(self, trial: Trial, use: Callable[[Scenarios], Outcome]) -> Outcome:
        """Return what `use` makes of the trial's downtime. A copy for each would take too long."""
        steps = np.flatnonzero(self._machines == trial.machine)
        usual = self._downtime[:, steps]
        self._downtime[:, steps] = usual - np.float32(1 - trial.share) * self._repairs[:, steps]
        outcome = use(self._downtime)
        self._downtime[:, steps] = usual
        return outcome


def outcomes(
    trials: Sequence[Trial],
    blocks: int,
    seed: Sequence[int],
    threads: Threads,
    stop: Callable[[], bool] = bool,
) -> Floats:
    """Return the figures as [trial, figure, run]. The trials' shops must have the same steps."""

    def run_chunk(index: int, size: int) -> Floats:
        scenarios, figures = None, []
        for trial in trials:
            if stop():
                raise Stopped
            if scenarios is None or scenarios.network is not trial.network:
                scenarios = SharedScenarios(trial.data, trial.network, size, [*seed, index])
            measure = partial(run_figures, trial.data, trial.network, trial.finishes)
            figures.append(scenarios.lend(trial, measure))
        return np.array(figures)

    sizes = chunk_sizes(len(trials[0].data.job), blocks)
    return np.concatenate(threads.map(run_chunk, range(len(sizes)), sizes), axis=2)


@dataclass
class Experiment:
    """An experiment gives variants of one result's plan their buffers, and compares them.

    All variants are treated alike, and meet the same scenarios. If it is stopped it raises Stopped.
    """

    result: Result
    data: ProblemData
    threads: Threads
    stop: StopCheck = bool
    _controls: Floats | None = None

    @cached_property
    def present(self) -> Trial:
        """Return the plan as it is."""
        return as_trial(self.result.plan, self.data)

    @property
    def size(self) -> int:
        """Return the work in one step of a descent."""
        return len(self.data.job) * slowdown(self.data)

    @property
    def patience(self) -> float:
        """Return how much longer descents get.

        At a low weight they say little about the makespan.
        """
        return float(
            np.clip(3 * np.sqrt((1 - self.result.weight) / self.result.weight), 1, MOST_PATIENCE)
        )

    @property
    def steps(self) -> int:
        """Return the number of steps in one descent."""
        steps = self._steps_in_all / WANTED_MACHINES
        return round(np.clip(steps, FEWEST_STEPS, STEPS * self.patience))

    @property
    def affordable(self) -> int:
        """Return how many machines can have their buffers solved."""
        return max(FEWEST_MACHINES, round(self._steps_in_all / self.steps))

    @property
    def _fresh_starts(self) -> int:
        """With hours per machine a job may land on one day or the next. Spare work tries both."""
        if self.data.clocks is None:
            return 0
        each = self.affordable // max(1, len(self.result.plan.instance.work.failing))
        return min(MOST_FRESH_STARTS, max(0, each - 1))

    @property
    def _steps_in_all(self) -> float:
        return WORK * math.sqrt(self.patience) / self.size

    def solved(self, trials: Sequence[Trial], turn: int = 0) -> list[Trial]:
        """Return the trials with their buffers set anew.

        In one `turn` all meet the same scenarios.
        """

        def solve_some(some: Sequence[Trial]) -> list[Trial]:
            scenarios, done = None, []
            for trial in some:
                if scenarios is None or scenarios.network is not trial.network:
                    blocks = affordable_blocks(len(trial.data.job), TRAINING_BLOCKS, FEWEST_BLOCKS)
                    scenarios = SharedScenarios(
                        trial.data, trial.network, blocks, [TRAINING, self.result.seed, turn]
                    )
                finishes = scenarios.lend(trial, partial(self._finishes, trial, turn))
                done.append(replace(trial, finishes=finishes))
            return done

        size = max(1, -(-len(trials) // self.threads.count))
        parts = [trials[first : first + size] for first in range(0, len(trials), size)]
        return [trial for part in self.threads.map(solve_some, parts) for trial in part]

    def judged(self, trials: Sequence[Trial]) -> Floats:
        """Return the trials' outcomes on the same fresh scenarios, as [trial, figure, run]."""
        blocks = int(np.clip(JUDGING_WORK / self.size, LEAST_BLOCKS, MOST_BLOCKS))
        return outcomes(trials, blocks, [JUDGING, self.result.seed], self.threads, self.stop)

    def gain(self, before: Floats, after: Floats, noise: Floats, changed: Instance) -> Gain:
        """Return the gain between two trials' outcomes. `noise` is the solver's own error."""
        figures, less = self.result.figures, before - after
        means = less.mean(axis=1)
        margins = CLEAR * np.hypot(less.std(axis=1) / np.sqrt(less.shape[1]), noise)
        margins += 1e-6 * np.abs(before.mean(axis=1))  # float32 cannot tell less
        margins[ON_TIME] = max(margins[ON_TIME], FEWEST_ORDERS)
        promises = np.quantile([before[MAKESPAN], after[MAKESPAN]], PROMISE, axis=1)
        old = _finish(
            self.result.plan.instance, figures.expected_makespan, figures.promised_makespan
        )
        expected = figures.expected_makespan - means[MAKESPAN]
        promised = figures.promised_makespan - (promises[0] - promises[1])
        early, new, late = (
            _finish(changed, expected + shift, promised + shift)
            for shift in (-margins[MAKESPAN], 0, margins[MAKESPAN])
        )
        calendar = changed.calendar
        return Gain(
            finish=old - new,
            is_finish_clear=not early <= old <= late,
            on_time=0.0 - float(means[ON_TIME]),
            is_on_time_clear=bool(abs(means[ON_TIME]) > margins[ON_TIME]),
            makespan=float(means[MAKESPAN]),
            delay=float(means[DELAY]),
            tardiness=float(means[TARDINESS]),
            expected_finish=_date(changed, expected, promised) if calendar else new,
        )

    def gains(self, trials: Sequence[Trial], changed: Sequence[Instance]) -> list[Gain]:
        """Return each trial's gain over the plan as it is, given the instance that it is for."""
        if not trials:
            return []
        controls, judged = self.controls, self.judged(self.solved(trials))
        return [
            self.gain(controls[0], after, solver_noise(controls), instance)
            for after, instance in zip(judged, changed, strict=True)
        ]

    @property
    def controls(self) -> Floats:
        """Return the unchanged shop's outcomes after the same treatment, so that bias cancels."""
        # Not a cached_property: in Python 3.11 that holds one lock for all experiments.
        if self._controls is None:
            alone = replace(self, threads=Threads(1))
            solved = self.threads.map(partial(alone.solved, [self.present]), range(CONTROLS))
            self._controls = self.judged([trial for (trial,) in solved])
        return self._controls

    def with_shorter_repairs(self, kind: str, machines: Sequence[int]) -> list[Option]:
        """Return the gain of each machine if its repairs took no time, or half of it."""
        instance = self.result.plan.instance
        trials = [replace(self.present, machine=k, share=REPAIR_SHARES[kind]) for k in machines]
        gains = self.gains(trials, [instance] * len(trials))
        return list(map(Option, (Remedy(kind, instance.machines[k].name) for k in machines), gains))

    def failing_machines(self) -> list[int]:
        """Return the machines that can fail and have work in this plan."""
        data, option = self.data, self.result.plan.sequencing.option
        return sorted(set(data.machine[option][data.failures[option] > 0].tolist()))

    def ranked_machines(self) -> tuple[list[Option], tuple[MachineImpact, ...]]:
        """Return the gains of the machines that were tried, and all machines, worst first."""
        chosen = self.failing_machines()
        impacts = {k: MachineImpact(k, 0.0, 0.0) for k in range(len(self.data.repair))}
        if len(chosen) > self.affordable:
            estimates = self._estimates(chosen)
            impacts |= {estimate.machine: estimate for estimate in estimates}
            chosen = [estimate.machine for estimate in estimates[: self.affordable]]
        options = self.with_shorter_repairs(NEVER_FAILS, chosen)
        for k, option in zip(chosen, options, strict=True):
            impacts[k] = MachineImpact(k, option.gain.makespan, option.gain.delay)
        return options, tuple(sorted(impacts.values(), key=lambda one: (-one.makespan, -one.delay)))

    def _estimates(self, machines: list[int]) -> list[MachineImpact]:
        """Return rough impacts, the largest first. Buffers hide them, so this goes without."""
        present, weight, seed = self.present, self.result.weight, [JUDGING, self.result.seed]
        bare = replace(
            present, finishes=planned_finishes(present.network, np.zeros(len(self.data.job)))
        )
        trials = [replace(p, machine=k, share=0) for p in (bare, present) for k in (-1, *machines)]
        means = outcomes(trials, SCREENING_BLOCKS, seed, self.threads, self.stop).mean(2)
        unbuffered, kept = (half[0] - half[1:] for half in np.split(means, 2))
        promise = objective(
            weight, unbuffered[:, MAKESPAN], unbuffered[:, TARDINESS], kept[:, DELAY]
        )
        return [
            MachineImpact(machines[n], unbuffered.item(n, MAKESPAN), kept.item(n, DELAY))
            for n in np.argsort(-promise, kind="stable").tolist()
        ]

    def _finishes(self, trial: Trial, turn: int, sample: Scenarios) -> Floats:
        data, network, stop = trial.data, trial.network, self.stop
        shares = np.where(np.arange(len(data.repair)) == trial.machine, trial.share, 1)
        data = data._replace(repair=data.repair * shares)
        data = data._replace(failures=data.failures * (data.expected_downtime > 0))
        if self.result.method in BASELINES:
            return planned_finishes(
                network, baseline_buffers(data, self.result.method)[network.option]
            )
        if not wants_buffers(data.risks(network.option), self.result.weight):
            return planned_finishes(network, np.zeros(len(network.option)))
        buffers = buffers_for(network, trial.finishes) * shares[data.machine[network.option]]
        starts = [(buffers, RATE * math.sqrt(max(1, STEPS / self.steps)))]
        expected = data.expected_downtime[network.option]
        starts += [(margin * expected, rate) for margin, rate in FRESH_STARTS[: self._fresh_starts]]
        rng = np.random.default_rng([TRAINING, self.result.seed, turn, 1])
        solve = partial(
            descend, data, network, downtime=sample, weight=self.result.weight, rng=rng, stop=stop
        )
        found = []
        for start, rate in starts:
            finishes = solve(planned_finishes(network, start), steps=self.steps, rate=rate)
            if stop():
                raise Stopped
            found.append(planned_finishes(network, rounded_buffers(network, finishes)))
        if len(found) > 1:
            found.sort(
                key=lambda one: sample_objective(data, network, one, sample, self.result.weight)
            )
        return found[0]


def machine_impact(result: Result) -> tuple[MachineImpact, ...]:
    """Return what each machine's breakdowns cost a plan, worst first."""
    with Threads() as threads:
        return Experiment(result, problem_data(result.plan.instance), threads).ranked_machines()[1]


def as_trial(plan: Plan, data: ProblemData) -> Trial:
    """Return a plan as a trial, with nothing changed."""
    network = make_network(data, plan.sequencing)
    return Trial(data, network, planned_finishes(network, plan.step_buffers / data.unit))


def solver_noise(controls: Floats) -> Floats:
    """Return how far two solutions of one problem differ in each figure, given some outcomes."""
    spread: Floats = np.sqrt(2) * controls.mean(axis=2).std(axis=0, ddof=1)
    return spread


def _date(instance: Instance, expected: float, promised: float) -> datetime:
    """As the headline shows it."""
    assert instance.calendar
    return instance.calendar.moment(shown_expected(instance, expected, promised), finish=True)


def _finish(instance: Instance, expected: float, promised: float) -> float:
    """After the plan's start, by the wall clock if there is one."""
    if (calendar := instance.calendar) is None:
        return float(expected)
    elapsed = _date(instance, expected, promised) - calendar.start
    return elapsed.total_seconds() / calendar.unit_seconds
