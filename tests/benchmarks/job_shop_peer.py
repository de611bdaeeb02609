"""A shop for PyJobShop on CP-SAT, as a peer. Buffers are the expected downtime."""

from collections import defaultdict
from itertools import permutations

import numpy as np

from solver import Plan
from solver.network.data import problem_data
from solver.network.sequencing import Sequencing


def best_plan(instance, seconds):
    """Minimise makespan and tardiness on paper. Return None if it finds no plan."""
    shop = problem_data(instance)
    result = _model(shop).solve(time_limit=seconds, display=False, num_workers=2)
    if not np.isfinite(result.objective):
        return None
    option = np.array([task.mode for task in result.best.tasks])
    steps = np.argsort([task.start for task in result.best.tasks], kind="stable")
    order = np.array(list(dict.fromkeys(shop.job[steps].tolist())))
    buffers = shop.expected_downtime[option] * shop.unit
    return Plan.of(instance, Sequencing(order, option, steps), buffers)


def _model(shop):
    from pyjobshop import Model

    model, times = Model(), np.rint(shop.times + shop.expected_downtime).astype(int).tolist()
    machines, able = [model.add_machine() for _ in shop.repair], defaultdict(list)
    for j, due in enumerate(shop.due):
        facts = {"weight": round(shop.priority[j]), "due_date": round(min(due, 1e9))}
        job, before = model.add_job(release_date=round(shop.release[j]), **facts), None
        for step in range(shop.first_step[j], shop.first_step[j + 1]):
            task = model.add_task(job)
            for option in range(shop.first_option[step], shop.first_option[step + 1]):
                model.add_mode(task, machines[shop.machine[option]], times[option])
                able[shop.machine[option]].append((task, shop.family[j]))
            if before:
                model.add_end_before_start(before, task, round(shop.lag[step]))
            before = task
    for k, tasks in able.items():
        for (first, one), (second, other) in permutations(tasks, 2):
            if time := round(shop.changeovers[shop.table[k], one, other]):
                model.add_setup_time(machines[k], first, second, time)
    model.set_objective(weight_makespan=1, weight_total_tardiness=int(shop.has_due_dates))
    return model
