"""The ways to a shop's plan, with their settings. Heat and blur count mean operations."""

from functools import cached_property, partial

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import Clocks, ProblemData
from solver.network.sequencing import Sequencing, with_pins_kept
from solver.search.shop.alternatives import Alternatives, make_alternatives
from solver.search.shop.annealing import SEQUENCES, Annealing, Setting
from solver.search.shop.dispatch import (
    BACKWARDS,
    FIRST_COME,
    JOB_BY_JOB,
    dispatch,
    make_dispatcher,
)
from solver.search.shop.pace import Walk
from solver.search.shop.sparing import Anchor, Sparing
from solver.search.shop.sweep import Cooling, Sweeping
from solver.search.task import EXAGGERATION, Candidate, Task
from solver.simulation.clocks import to_own_time, to_shop_time
from solver.simulation.finishes import in_shop_time, make_network, planned_finishes
from solver.simulation.jit import kernel
from solver.simulation.lanes import Scenarios
from solver.simulation.right_shift import job_finishes
from solver.simulation.scenarios import draw

SWEEP = 9  # beside the dispatcher's modes
SMALL = 30  # steps, up to which the objective itself can be asked about nearby plans
MOST_SIMULATED = 30_000  # options; beyond, a single scenario stands for all
MOST_MOVED = 4_000  # steps; beyond, a move that simulates the whole plan is too slow
HOT_UP_TO, NARROW_UP_TO = 400, 1_000  # steps
OVERLOADED = 0.3  # the share of late jobs, by priority
SWEEP_MARGIN, OVERLOADED_MARGIN = 1.0, 0.3  # times the expected downtime, for the buffers


class Recipes:
    def __init__(self, task: Task, rule: Floats | None) -> None:
        self._task, self._data, self._rule = task, task.data, rule
        data = task.data
        self.can_move = len(data.job) <= MOST_MOVED
        # If only the longest path counts, long sweeps beat the other walks. Changeovers need those.
        self.only_sweeps = (
            rule is not None
            and task.overtaking
            and SMALL < len(data.job) <= MOST_MOVED
            and not (data.has_due_dates or data.changeovers.any() or data.clocks is not None)
        )
        self.refines = self.can_move and not self.only_sweeps
        self.builders = [JOB_BY_JOB]
        if task.overtaking:
            can_turn = not (data.has_due_dates or data.release.any() or data.available.any())
            can_turn = can_turn and data.clocks is None and not data.head.steps.size
            self.builders = (
                [SWEEP, FIRST_COME, *[BACKWARDS] * can_turn] if self.can_move else [SWEEP]
            )

    @cached_property
    def alternatives(self) -> Alternatives:
        return make_alternatives(self._data)

    def dispatched(self) -> list[Sequencing]:
        """Plans at once: the jobs by due date, or else as they are released and listed."""
        data, plans = self._data, []
        order = with_pins_kept(data.pinned, np.lexsort((data.release, data.due)))
        for mode in (JOB_BY_JOB, FIRST_COME)[: 1 + self._task.overtaking]:
            plans.append(Sequencing(order, *np.zeros((2, len(data.job)), np.int64)))
            dispatch(data, make_dispatcher(data, self._times(EXAGGERATION), mode), plans[-1])
        return plans

    def build(self, recipe: int, best: Candidate, rng: np.random.Generator) -> Walk:
        """A hot start from the best plan so far, which it mostly forgets."""
        pressure = self._pressure(best)
        if recipe == SWEEP:
            margin = OVERLOADED_MARGIN if self._is_overloaded(pressure) else SWEEP_MARGIN
            even, stretch = with_even_hours(self._data, self.job_finishes(best).max())
            return Sweeping(
                even,
                self.alternatives,
                self._times(margin) * stretch,
                best.sequencing,
                self._cooling(pressure),
                rng,
            )
        heat = max(0.5, 0.05 * pressure) if self._data.has_due_dates else 0.1
        start = best.sequencing._replace(order=self._entry_order(best))
        return self._annealing(start, recipe, (heat, heat / 25), 1, rng)

    def refine(self, start: Candidate, blocks: int, rng: np.random.Generator) -> Walk:
        # The more steps there are, the less one move changes the mean.
        heat = 2 * (1 + self._pressure(start)) ** 0.5 / (len(self._data.job) + 20)
        return self._annealing(start.sequencing, SEQUENCES, (heat, heat / 10), blocks, rng)

    def spare(
        self, start: Sequencing, anchor: Anchor, price: float, rng: np.random.Generator
    ) -> Walk:
        """Refine, where each change from the anchor costs `price`."""
        heat = price / self._times(EXAGGERATION)[start.option].mean()
        setting = self._setting(SEQUENCES, (heat / 2, heat / 10), 2, rng)
        return Sparing(anchor, price, self._data, self.alternatives, start, setting, rng)

    def _annealing(
        self,
        start: Sequencing,
        mode: int,
        heat: tuple[float, float],
        blocks: int,
        rng: np.random.Generator,
    ) -> Walk:
        setting = self._setting(mode, heat, blocks, rng)
        return Annealing(self._data, self.alternatives, start, setting, rng)

    def _setting(
        self, mode: int, heat: tuple[float, float], blocks: int, rng: np.random.Generator
    ) -> Setting:
        times = self._times(EXAGGERATION)
        is_exact = self._rule is not None or len(times) > MOST_SIMULATED
        scenarios = None if is_exact else partial(self._durations, blocks, rng)
        return Setting(mode, self._task.overtaking, heat, times, scenarios)

    def _times(self, margin: float) -> Floats:
        """With their downtime, and up to `margin` times as much for the buffers to come."""
        data = self._data
        if self._rule is not None:
            return data.times + self._rule
        downtime, margin = data.expected_downtime, margin * self._task.caution
        return data.times + (1 + margin) * downtime + margin * data.risks().scatter

    def _durations(self, blocks: int, rng: np.random.Generator, share: float) -> Scenarios:
        """Few scenarios let a walk roam and many make it exact, so they grow to `blocks`."""
        durations = draw(self._data.risks(), round(blocks**share), rng)
        durations *= 1 + EXAGGERATION * self._task.caution
        durations += self._data.times.astype(np.float32)[:, None]
        if self._data.time_variation.any():
            np.maximum(durations, 0, out=durations)
        return durations

    def _cooling(self, pressure: float) -> Cooling:
        """Heat lets every step stray a little, so a large shop needs less, and a wider view."""
        if self.only_sweeps:
            return Cooling(blur=(0.4, 0.05), heat=(0.045, 0.001), rounding=(1, 1))
        steps, is_exact = len(self._data.job), self._rule is not None
        blur, heat = ((0.6, 0.1), (0.18, 0.002)) if is_exact else ((0.8, 0.32), (0.1, 0.004))
        if self._data.has_due_dates:
            heat = max(0.8, 0.1 * pressure), max(0.02, 0.0025 * pressure)
        cool, wide = min(1, HOT_UP_TO / steps) ** 2, min(max(1, steps / NARROW_UP_TO), 2.5)
        first_blur = blur[0] * (2.5 if self._is_overloaded(pressure) else wide)
        rounding = 0.7, 0.1 if is_exact else 0.5
        return Cooling((first_blur, blur[1] * wide), (heat[0] * cool, heat[1] * cool), rounding)

    def _pressure(self, plan: Candidate) -> float:
        """What a delay of all work costs in tardiness. The heat must grow with it."""
        return float(self._data.priority[self.job_finishes(plan) > self._data.due].sum())

    def job_finishes(self, plan: Candidate) -> Floats:
        network = make_network(self._data, plan.sequencing)
        return job_finishes(self._data, network, planned_finishes(network, plan.buffers))

    def _is_overloaded(self, pressure: float) -> bool:
        return bool(pressure > OVERLOADED * self._data.priority.sum())

    def _entry_order(self, plan: Candidate) -> Ints:
        if not self._task.overtaking:
            return plan.order
        data, network = self._data, make_network(self._data, plan.sequencing)
        enters = np.full(len(data.due), np.inf)
        finishes = in_shop_time(network, planned_finishes(network, plan.buffers))[:-1]
        is_free = network.step >= data.head.next_step[network.job]
        np.minimum.at(enters, network.job[is_free], finishes[is_free])
        return np.argsort(enters, kind="stable")


LEAST_OPEN = 0.01


def with_even_hours(data: ProblemData, makespan: float) -> tuple[ProblemData, Floats]:
    """The shop on one clock, and how much longer each option takes there."""
    if data.clocks is None:
        return data, np.ones(len(data.times))
    opens, shares = _openings(data.clocks, data.available, float(makespan))
    stretch = 1 / np.maximum(shares, LEAST_OPEN)
    even = data._replace(
        times=data.times * stretch[data.machine],
        repair=data.repair * stretch,
        available=opens,
        clocks=None,
    )
    return even, stretch[data.machine]


@kernel
def _openings(clocks: Clocks, available: Floats, makespan: float) -> tuple[Floats, Floats]:
    """When each machine first opens, and the share of the time from then on that it is open."""
    opens, shares = np.zeros(len(available)), np.ones(len(available))
    for k, own in enumerate(available):
        opens[k] = to_shop_time(clocks, k, own + 1, 0.0)[0] - 1
        if makespan > opens[k]:
            shares[k] = (to_own_time(clocks, k, makespan, 0.0)[0] - own) / (makespan - opens[k])
    return opens, shares
