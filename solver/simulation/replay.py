"""One random day of breakdowns, operation by operation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats
from solver.network.data import problem_data
from solver.network.network import timetable
from solver.network.plan import Plan
from solver.simulation.clocks import ON_PLAN
from solver.simulation.scenarios import draw


class Replay(NamedTuple):
    """A replay has the actual times in one scenario, in the order of the plan's operations."""

    start: Floats
    downtime: Floats  # below 0 where the work went faster than planned
    finish: Floats
    is_late: NDArray[np.bool_]


def replay(plan: Plan, seed: int) -> Replay:
    """Return what becomes of a plan in one random scenario."""
    work, data, network = plan.instance.work, problem_data(plan.instance), plan.network
    lost = draw(data.risks(network.option), 1, np.random.default_rng(seed))[0, :, 0]
    downtime = lost[network.step].astype(float) * data.unit
    listed = np.argsort(network.step)[[plan.step_index(op) for op in plan.operations]]
    planned = np.empty(len(listed))
    planned[listed] = [op.finish for op in plan.operations]
    starts, finishes = np.array(timetable(network, work.hours, downtime, planned))
    is_late = finishes > planned + ON_PLAN * data.unit
    return Replay(starts[listed], downtime[listed], finishes[listed], is_late[listed])
