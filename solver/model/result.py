"""A plan with its simulated figures, and how it was reached."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from solver.model.plan import Plan
from solver.model.work import Floats

PROMISE = 0.9  # the share of runs in which a promised time is kept

METHOD_NAMES = {
    "best": "Optimised buffers",
    "paper": "The paper's method",
    "expected-buffer": "Expected-downtime buffers",
    "no-buffer": "No buffers",
}
BASELINES = ("no-buffer", "expected-buffer")


@dataclass(frozen=True, eq=False, kw_only=True)
class Figures:
    """What a plan does in `runs` scenarios that no search saw. Errors are standard errors."""

    runs: int
    planned_makespan: float
    expected_makespan: float
    expected_delay: float
    expected_tardiness: float
    objective: float
    makespan_error: float
    delay_error: float
    tardiness_error: float
    objective_error: float
    promised_makespan: float
    delay_per_operation: float
    share_on_plan: float
    makespans: Floats = field(repr=False)  # one per run
    on_plan: Floats = field(repr=False)  # [job, machine], the chance of finishing on plan
    expected_finish: Floats = field(repr=False)  # per job, like the next two
    promised_finish: Floats = field(repr=False)
    on_time: Floats = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    plan: Plan = field(repr=False)
    figures: Figures
    baselines: Mapping[str, Figures] = field(repr=False)  # the same order under each buffer rule
    method: str  # "given" for a plan that was only evaluated
    weight: float
    seed: int
    notices: tuple[str, ...] = ()
    iterations: int = 0
    seconds: float = 0.0
    progress: float = 1.0  # the share of the budget that was used
    history: tuple[tuple[float, float], ...] = field(default=(), repr=False)  # (seconds, score)

    @property
    def riskiest_first(self) -> list[int]:
        """The jobs by their chance of being on time, then those without a due date."""
        chances = np.nan_to_num(self.figures.on_time, nan=2.0)
        return sorted(self.plan.order, key=lambda job: chances[job])
