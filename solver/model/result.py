"""A plan with its simulated figures, and how it was reached."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats
from solver.model.changes import Earlier
from solver.model.language import later
from solver.model.plan import Operation, Plan
from solver.model.remedies import Insights, MachineImpact

PROMISE = 0.9  # the share of runs in which a promised time is kept

METHOD_NAMES = {
    "best": later("Optimised buffers"),
    "paper": later("The paper's method"),
    "expected-buffer": later("Expected-downtime buffers"),
    "no-buffer": later("No buffers"),
}
BASELINES = ("no-buffer", "expected-buffer")


class Deliveries(NamedTuple):
    """Per order. It is done when its last lot is."""

    planned_finish: Floats
    expected_finish: Floats
    promised_finish: Floats
    on_time: Floats  # NaN without a due date


@dataclass(frozen=True, eq=False, kw_only=True)
class Figures:
    """What a plan does in `runs` scenarios that no search saw. Errors are standard errors."""

    runs: int
    planned_makespan: float
    expected_makespan: float
    expected_delay: float
    expected_tardiness: float
    expected_lateness: float  # what users see: the same, but a priority of 0 counts as 1
    objective: float
    makespan_error: float
    delay_error: float
    tardiness_error: float
    objective_error: float
    promised_makespan: float
    delay_per_operation: float
    share_on_plan: float
    makespans: Floats = field(repr=False)  # one per run
    on_plan: Floats = field(repr=False)  # the chance of each operation, shaped like the buffers
    expected_finish: Floats = field(repr=False)  # per job, like the next two
    promised_finish: Floats = field(repr=False)
    on_time: Floats = field(repr=False)
    deliveries: Deliveries = field(repr=False)
    insights: Insights = field(default_factory=Insights, repr=False)

    @property
    def machine_impact(self) -> tuple[MachineImpact, ...]:
        """Worst machine first. It solves the buffers for each, so it is made when first read."""
        return self.insights.machine_impact()


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    plan: Plan = field(repr=False)
    figures: Figures
    baselines: Mapping[str, Figures] = field(repr=False)  # the same order under each buffer rule
    method: str  # "given" for a plan that was only evaluated
    weight: float
    seed: int
    earlier: Earlier | None = field(default=None, repr=False)  # for a replan
    notices: tuple[str, ...] = ()
    iterations: int = 0
    seconds: float = 0.0
    progress: float = 1.0  # the share of the budget that was used
    history: tuple[tuple[float, float], ...] = field(default=(), repr=False)  # (seconds, score)

    @property
    def riskiest_first(self) -> list[int]:
        """The jobs by their chance of being on time, then those without a due date."""
        chances = np.nan_to_num(self.figures.on_time, nan=2.0)
        return sorted(self.plan.open_jobs, key=lambda job: chances[job])

    @property
    def riskiest_orders(self) -> list[int]:
        """The same for the instance's orders."""
        chances = np.nan_to_num(self.figures.deliveries.on_time, nan=2.0)
        orders = dict.fromkeys(self.plan.instance.order_of[job] for job in self.plan.open_jobs)
        return sorted(orders, key=lambda order: chances[order])

    def chance_on_plan(self, operation: Operation) -> float:
        column = operation.machine if self.plan.instance.work.is_line else operation.step - 1
        return float(self.figures.on_plan[operation.job, column])
