"""A plan with its simulated figures, and how it was reached."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from solver.model.language import later
from solver.network.changes import Earlier
from solver.network.plan import Operation, Plan
from solver.simulation.figures import Figures

METHOD_NAMES = {
    "best": later("Optimised buffers"),
    "paper": later("The paper's method"),
    "expected-buffer": later("Expected-downtime buffers"),
    "no-buffer": later("No buffers"),
}
BASELINES = ("no-buffer", "expected-buffer")


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A result is a plan with its simulated figures, and how it was reached."""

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
        """Return the open jobs by their chance of being on time, those without a due date last."""
        chances = np.nan_to_num(self.figures.on_time, nan=2.0)
        return sorted(self.plan.open_jobs, key=lambda job: chances[job])

    @property
    def riskiest_orders(self) -> list[int]:
        """Return the open orders in the same way."""
        chances = np.nan_to_num(self.figures.deliveries.on_time, nan=2.0)
        orders = dict.fromkeys(self.plan.instance.order_of[job] for job in self.plan.open_jobs)
        return sorted(orders, key=lambda order: chances[order])

    def chance_on_plan(self, operation: Operation) -> float:
        """Return the chance that an operation finishes no later than planned."""
        column = operation.machine if self.plan.instance.work.is_line else operation.step - 1
        return float(self.figures.on_plan[operation.job, column])
