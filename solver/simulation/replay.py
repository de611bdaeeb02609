"""One random day of breakdowns, operation by operation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats
from solver.network.data import problem_data
from solver.network.plan import Plan
from solver.simulation.clocks import ON_PLAN
from solver.simulation.scenarios import draw


class Replay(NamedTuple):
    """Actual times, in the order of the plan's operations."""

    start: Floats
    downtime: Floats  # below 0 where the work went faster than planned
    finish: Floats
    is_late: NDArray[np.bool_]


def replay(plan: Plan, seed: int) -> Replay:
    work = plan.instance.work
    data = problem_data(plan.instance)
    lost = draw(data.risks(plan.sequencing.option), 1, np.random.default_rng(seed))[0, :, 0]
    job_free, machine_free = work.release.tolist(), work.own_available.tolist()
    rows = []
    for op in plan.operations:
        step, hours = plan.step_index(op), work.hours[op.machine]
        repairs = float(lost[step]) * data.unit
        start = max(hours.own(job_free[op.job]), machine_free[op.machine] + op.changeover)
        machine_free[op.machine] = max(hours.own(op.finish), start + op.processing + repairs)
        finish = hours.finish(machine_free[op.machine])
        job_free[op.job] = finish + work.routes.transfer[step]
        rows.append((hours.start(start), repairs, finish))
    starts, downtimes, finishes = np.array(rows).T
    planned = np.array([op.finish for op in plan.operations])
    return Replay(starts, downtimes, finishes, finishes > planned + ON_PLAN * data.unit)
