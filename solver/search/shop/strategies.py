"""The strategies by which a shop's plan is built and refined, each set up for the shop at hand."""

from functools import cached_property, partial

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import Clocks, ProblemData
from solver.network.network import make_network
from solver.network.sequencing import Sequencing, with_pins_kept
from solver.search.shop.alternatives import Alternatives, make_alternatives
from solver.search.shop.annealing import SEQUENCES, Annealing, AnnealingSetting
from solver.search.shop.decoding import FIRST_COME, JOB_BY_JOB, decode, make_decoder
from solver.search.shop.pace import Annealer
from solver.search.shop.parameters import DEFAULTS, Cooling, Falling, Parameters
from solver.search.shop.sweep import SWEEP_HANDLES, SweepAnnealing
from solver.search.task import EXAGGERATION, Candidate, Task
from solver.simulation.clocks import to_own_time, to_shop_time
from solver.simulation.finishes import in_shop_time, planned_finishes
from solver.simulation.jit import kernel
from solver.simulation.lanes import Scenarios
from solver.simulation.objective import job_finishes
from solver.simulation.scenarios import draw

SWEEP = 9  # a strategy is this, or annealing the job order in one of the decoder's modes


class Strategies:
    """Strategies set up the annealers for one task. `builders` lists those that suit its shop."""

    def __init__(self, task: Task, fixed_buffers: Floats | None, parameters: Parameters) -> None:
        data, can_sweep = task.data, task.overtaking and task.rules in SWEEP_HANDLES
        self._task, self._data, self._parameters = task, data, parameters
        self._fixed_buffers, steps = fixed_buffers, len(data.job)
        self.can_move = steps <= parameters.most_moved
        self.only_sweeps = (
            parameters.sweeps_for_makespan
            and fixed_buffers is not None
            and can_sweep
            and parameters.small_shop < steps <= parameters.most_moved
            and not (data.has_due_dates or data.changeovers.any() or data.clocks is not None)
        )
        self.refines = self.can_move and not self.only_sweeps
        self.builders = [SWEEP] * can_sweep
        if not task.overtaking:
            self.builders.append(JOB_BY_JOB)
        elif self.can_move or not can_sweep:
            self.builders.append(FIRST_COME)

    @cached_property
    def alternatives(self) -> Alternatives:
        """Return the table in which kernels look up whether a machine may do a step."""
        return make_alternatives(self._data)

    def first_plans(self) -> list[Sequencing]:
        """Return plans at once: the jobs by due date, or else as they are released and listed."""
        data, plans = self._data, []
        order = with_pins_kept(data.pinned, np.lexsort((data.release, data.due)))
        for mode in (JOB_BY_JOB, FIRST_COME)[: 1 + self._task.overtaking]:
            plans.append(Sequencing(order, *np.zeros((2, len(data.job)), np.int64)))
            decode(data, make_decoder(data, self.times(EXAGGERATION), mode), plans[-1])
        return plans

    def build(self, strategy: int, best: Candidate, rng: np.random.Generator) -> Annealer:
        """Return a hot run from the best plan so far, which it mostly forgets."""
        tuned, late = self._parameters, self._late_priority(best)
        if strategy == SWEEP:
            even, stretch = with_even_hours(self._data, self.job_finishes(best).max())
            times, cooling = self.times(tuned.margin), self._cooling(late)
            return SweepAnnealing(
                even, self.alternatives, times * stretch, best.sequencing, cooling, rng
            )
        first = tuned.order_temperature
        if self._data.has_due_dates:
            first = max(tuned.order_temperature_if_due, tuned.order_temperature_per_late * late)
        setting = self.setting(strategy, (first, first / tuned.order_cooling), 1, rng)
        start = best.sequencing._replace(order=self._entry_order(best))
        return Annealing(self._data, self.alternatives, start, setting, rng)

    def refine(self, start: Candidate, blocks: int, rng: np.random.Generator) -> Annealer:
        """Return a cool run of moves in the sequences, on up to `blocks` of scenarios."""
        tuned, late = self._parameters, self._late_priority(start)
        # The more steps there are, the less one move changes the mean.
        first = tuned.refining_temperature * (1 + late) ** 0.5 / (len(self._data.job) + 20)
        setting = self.setting(SEQUENCES, (first, first / tuned.refining_cooling), blocks, rng)
        return Annealing(self._data, self.alternatives, start.sequencing, setting, rng)

    def setting(
        self, mode: int, temperature: Falling, blocks: int, rng: np.random.Generator
    ) -> AnnealingSetting:
        """Return the setting for a run that is scored by simulation."""
        times = self.times(EXAGGERATION)
        is_exact = self._fixed_buffers is not None or len(times) > self._parameters.most_simulated
        scenarios = None if is_exact else partial(self._durations, blocks, rng)
        return AnnealingSetting(mode, self._task.overtaking, temperature, times, scenarios)

    def times(self, margin: float) -> Floats:
        """Return each option's time and downtime, with up to `margin` downtimes for its buffer."""
        data = self._data
        if self._fixed_buffers is not None:
            return data.times + self._fixed_buffers
        downtime, margin = data.expected_downtime, margin * self._task.caution
        return data.times + (1 + margin) * downtime + margin * data.risks().scatter

    def job_finishes(self, plan: Candidate) -> Floats:
        """Return when each job is planned to finish."""
        network = make_network(self._data, plan.sequencing)
        return job_finishes(self._data, network, planned_finishes(network, plan.buffers))

    def _durations(self, blocks: int, rng: np.random.Generator, share: float) -> Scenarios:
        """Draw scenarios. Few let a run roam and many make it exact, so they grow to `blocks`."""
        durations = draw(self._data.risks(), round(blocks**share), rng)
        durations *= 1 + EXAGGERATION * self._task.caution
        durations += self._data.times.astype(np.float32)[:, None]
        if self._data.time_variation.any():
            np.maximum(durations, 0, out=durations)
        return durations

    def _cooling(self, late: float) -> Cooling:
        tuned, steps = self._parameters, len(self._data.job)
        if self.only_sweeps:
            return tuned.cooling_for_makespan
        (coarse, fine), (first, last), rounding = tuned.cooling
        if self._data.has_due_dates:
            by_lateness = np.multiply(tuned.sweep_temperature_per_late, late)
            first, last = np.maximum(tuned.sweep_temperature_if_due, by_lateness).tolist()
        cool = min(1, tuned.hot_up_to / steps) ** 2
        wide = min(max(1, steps / tuned.narrow_up_to), tuned.widest)
        return Cooling((coarse * wide, fine * wide), (first * cool, last * cool), rounding)

    def _late_priority(self, plan: Candidate) -> float:
        """Return what a delay of all work costs in tardiness. The temperature must grow with it."""
        return float(self._data.priority[self.job_finishes(plan) > self._data.due].sum())

    def _entry_order(self, plan: Candidate) -> Ints:
        if not self._task.overtaking:
            return plan.order
        data, network = self._data, make_network(self._data, plan.sequencing)
        enters = np.full(len(data.due), np.inf)
        finishes = in_shop_time(network, planned_finishes(network, plan.buffers))[:-1]
        is_free = network.step >= data.head.next_step[network.job]
        np.minimum.at(enters, network.job[is_free], finishes[is_free])
        return np.argsort(enters, kind="stable")


def with_even_hours(data: ProblemData, makespan: float) -> tuple[ProblemData, Floats]:
    """Return the shop on one clock, and how much longer each option takes there."""
    if data.clocks is None:
        return data, np.ones(len(data.times))
    opens, shares = _openings(data.clocks, data.available, float(makespan))
    stretch = 1 / np.maximum(shares, DEFAULTS.least_open)
    even = data._replace(
        times=data.times * stretch[data.machine],
        repair=data.repair * stretch,
        available=opens,
        clocks=None,
    )
    return even, stretch[data.machine]


@kernel
def _openings(clocks: Clocks, available: Floats, makespan: float) -> tuple[Floats, Floats]:
    """Return when each machine first opens, and the share of the time after that it is open."""
    opens, shares = np.zeros(len(available)), np.ones(len(available))
    for k, own in enumerate(available):
        opens[k] = to_shop_time(clocks, k, own + 1, 0.0)[0] - 1
        if makespan > opens[k]:
            shares[k] = (to_own_time(clocks, k, makespan, 0.0)[0] - own) / (makespan - opens[k])
    return opens, shares
