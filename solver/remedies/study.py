"""The remedies that keep a plan's sequences, each with the buffers solved again."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.remedies import (
    HALF_REPAIRS,
    NEVER_FAILS,
    Advice,
    Gain,
    Insights,
    MachineImpact,
    Option,
    Remedy,
)
from solver.remedies.bench import CONTROLS, FEWEST_MACHINES, JUDGING, Bench, Stop, as_trial, scatter
from solver.remedies.edits import remedied
from solver.remedies.overtime import overtime_remedies
from solver.remedies.worth import gain_over_listed
from solver.simulation.impact import DELAY, MAKESPAN, TARDINESS, Stopped, Trial, outcomes
from solver.simulation.network import planned_finishes
from solver.simulation.shop import make_shop
from solver.simulation.threads import Threads

REPAIR_SHARES = {NEVER_FAILS: 0.0, HALF_REPAIRS: 0.5}
SCREENING_BLOCKS = 4


class Study(Insights):
    """It keeps what it has found. Work that is stopped raises Stopped, and leaves nothing."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.found: Advice | None = None
        self._controls: Floats | None = None
        self._ranking: tuple[list[Option], tuple[MachineImpact, ...]] | None = None
        self._worth: list[Gain | None] = []

    def machine_impact(self) -> tuple[MachineImpact, ...]:
        with Threads() as threads:
            return self._ranked(threads, bool)[1]

    def advice(self, stop: Stop = bool) -> Advice:
        with Threads() as threads, suppress(Stopped):
            return self.quick_advice(threads, stop)
        return Advice()

    def worth(self, stop: Stop = bool) -> Gain | None:
        try:
            self._worth = self._worth or [gain_over_listed(self.bench, stop)]
        except Stopped:
            return None
        return self._worth[0]

    def quick_advice(self, threads: Threads, stop: Stop) -> Advice:
        """It needs no search, and no kernels but those that made the plan."""
        if self.found is None:
            bench, (spared, impacts) = self.bench, self._ranked(threads, stop)
            machines, working = bench.plan.instance.machines, self._failing()
            worst = [impact.machine for impact in impacts if impact.machine in working]
            count = min(len(spared), max(FEWEST_MACHINES, bench.affordable // 2))
            halved = self._with_shorter_repairs(HALF_REPAIRS, worst[:count], threads, stop)
            overtime = self.with_overtime(overtime_remedies(bench.plan, None), threads, stop)
            left_out = []
            for kind, options in ((NEVER_FAILS, spared), (HALF_REPAIRS, halved)):
                tried = {option.remedy.machine for option in options}
                if names := [machines[k].name for k in worst if machines[k].name not in tried]:
                    left_out.append((kind, tuple(names)))
            self.found = self.found or Advice((*spared, *halved, *overtime), tuple(left_out))
        return self.found

    def with_overtime(
        self, remedies: Sequence[Remedy], threads: Threads, stop: Stop
    ) -> list[Option]:
        plan = self.bench.plan
        changed = [remedied(plan.instance, remedy) for remedy in remedies]
        trials = [
            as_trial(Plan.of(instance, plan.sequencing, plan.step_buffers), make_shop(instance))
            for instance in changed
        ]
        gains = self._gains(trials, changed, threads, stop)
        return list(map(Option, remedies, gains))

    def controls(self, threads: Threads, stop: Stop) -> Floats:
        """The unchanged shop gets the same treatment, so that the solver's bias cancels."""
        if self._controls is None:
            bench, turns = self.bench, range(CONTROLS)
            trials = threads.map(
                lambda turn: bench.solved([bench.present], Threads(1), stop, turn)[0], turns
            )
            self._controls = bench.judged(trials, threads, stop)
        return self._controls

    def _gains(
        self, trials: Sequence[Trial], changed: Sequence[Instance], threads: Threads, stop: Stop
    ) -> list[Gain]:
        if not trials:
            return []
        bench, controls = self.bench, self.controls(threads, stop)
        judged = bench.judged(bench.solved(trials, threads, stop), threads, stop)
        return [
            bench.gain(controls[0], after, scatter(controls), instance)
            for after, instance in zip(judged, changed, strict=True)
        ]

    def _with_shorter_repairs(
        self, kind: str, machines: Sequence[int], threads: Threads, stop: Stop
    ) -> list[Option]:
        instance, present = self.bench.plan.instance, self.bench.present
        trials = [replace(present, machine=k, share=REPAIR_SHARES[kind]) for k in machines]
        gains = self._gains(trials, [instance] * len(trials), threads, stop)
        return list(map(Option, (Remedy(kind, instance.machines[k].name) for k in machines), gains))

    def _failing(self) -> list[int]:
        """Those that have work in this plan."""
        shop, option = self.bench.shop, self.bench.plan.sequencing.option
        return sorted(set(shop.machine[option][shop.failures[option] > 0].tolist()))

    def _ranked(
        self, threads: Threads, stop: Stop
    ) -> tuple[list[Option], tuple[MachineImpact, ...]]:
        if self._ranking is None:
            bench, chosen = self.bench, self._failing()
            impacts = {k: MachineImpact(k, 0.0, 0.0) for k in range(len(bench.shop.repair))}
            if len(chosen) > bench.affordable:
                estimates = self._estimates(chosen, threads, stop)
                impacts |= {estimate.machine: estimate for estimate in estimates}
                chosen = [estimate.machine for estimate in estimates[: bench.affordable]]
            options = self._with_shorter_repairs(NEVER_FAILS, chosen, threads, stop)
            for k, option in zip(chosen, options, strict=True):
                impacts[k] = MachineImpact(k, option.gain.makespan, option.gain.delay)
            ranked = sorted(impacts.values(), key=lambda one: (-one.makespan, -one.delay))
            self._ranking = options, tuple(ranked)
        return self._ranking

    def _estimates(self, machines: list[int], threads: Threads, stop: Stop) -> list[MachineImpact]:
        """The most promising first. Buffers hide what a machine costs, so this goes without."""
        bench, present = self.bench, self.bench.present
        bare = replace(
            present, finishes=planned_finishes(present.network, np.zeros(len(bench.shop.job)))
        )
        trials = [replace(p, machine=k, share=0) for p in (bare, present) for k in (-1, *machines)]
        means = outcomes(trials, SCREENING_BLOCKS, [JUDGING, bench.seed], threads, stop).mean(2)
        unbuffered, kept = (half[0] - half[1:] for half in np.split(means, 2))
        promise = bench.weight * (unbuffered[:, MAKESPAN] + unbuffered[:, TARDINESS])
        promise += (1 - bench.weight) * kept[:, DELAY]
        return [
            MachineImpact(machines[n], unbuffered.item(n, MAKESPAN), kept.item(n, DELAY))
            for n in np.argsort(-promise, kind="stable").tolist()
        ]
