"""What a plan is judged by: its makespan, tardiness and delay, and the objective made of them."""

from typing import TypeVar

import numpy as np

from solver.model.arrays import Floats
from solver.network.data import ProblemData
from solver.network.network import Network
from solver.simulation.clocks import ON_PLAN
from solver.simulation.finishes import in_shop_time
from solver.simulation.jit import kernel
from solver.simulation.lanes import Scenarios
from solver.simulation.right_shift import simulate

MAKESPAN, ON_TIME, DELAY, TARDINESS = range(4)
Amount = TypeVar("Amount", float, Floats)


def job_finishes(data: ProblemData, network: Network, finishes: Floats) -> Floats:
    """Return each job's planned finish in shop time. One without work ends at its release."""
    return np.maximum(in_shop_time(network, finishes)[network.job_last], data.release)


def tardiness(data: ProblemData, planned: Floats, job_late: Scenarios) -> Floats:
    """Return the priority-weighted tardiness in each run, given the jobs' planned finishes."""
    return _tardiness(job_late, planned - data.due, data.priority)


def objective(weight: float, makespan: Amount, tardy: Amount, delay: Amount) -> Amount:
    """Return the objective: the weight for finishing soon, and the rest for keeping to plan."""
    return weight * (makespan + tardy) + (1 - weight) * delay


def sample_objective(
    data: ProblemData, network: Network, finishes: Floats, downtime: Scenarios, weight: float
) -> float:
    """Return a plan's mean objective in the given scenarios."""
    runs = simulate(network, finishes, downtime)
    late = tardiness(data, job_finishes(data, network, finishes), runs.job_late)
    makespan = in_shop_time(network, finishes).max() + runs.overrun.mean(dtype=float)
    return float(objective(weight, makespan, late.mean(), runs.delay.mean(dtype=float)))


def planned_cost(data: ProblemData, network: Network, finishes: Floats) -> float:
    """Return the makespan plus the tardiness of a plan to which nothing happens."""
    on_plan = np.zeros((len(data.due), 1), np.float32)
    late = tardiness(data, job_finishes(data, network, finishes), on_plan)
    return float(in_shop_time(network, finishes).max() + late[0])


def run_figures(
    data: ProblemData, network: Network, finishes: Floats, downtime: Scenarios
) -> Floats:
    """Return MAKESPAN, ON_TIME (in orders), DELAY and TARDINESS as [figure, run], as stated."""
    runs = simulate(network, finishes, downtime)
    figures = np.zeros((4, len(runs.delay)))
    figures[MAKESPAN] = in_shop_time(network, finishes).max() + runs.overrun.astype(float)
    figures[DELAY] = runs.delay
    if data.has_due_dates:
        room = data.due - job_finishes(data, network, finishes)
        late = np.maximum(runs.job_late - room[:, None].astype(np.float32), 0)
        figures[TARDINESS] = (late * data.priority[:, None].astype(np.float32)).sum(axis=0)
        missed = late > ON_PLAN
        if len(data.first_lot) < len(missed):
            missed = np.logical_or.reduceat(missed, data.first_lot)
        figures[ON_TIME] = len(missed) - missed.sum(axis=0)
    figures[[MAKESPAN, DELAY, TARDINESS]] *= data.unit
    return figures


@kernel
def _tardiness(job_late: Scenarios, planned_late: Floats, priority: Floats) -> Floats:
    total = np.zeros(job_late.shape[1])
    for job in range(len(job_late)):
        if planned_late[job] > -np.inf:  # it has a due date
            for run in range(len(total)):
                total[run] += priority[job] * max(0.0, job_late[job, run] + planned_late[job])
    return total
