"""The permutation flow shop for OR-Tools CP-SAT, as a peer."""

from itertools import combinations

import numpy as np


def best_order(times, seconds):
    """Minimise the makespan. It starts from the jobs by falling total time, so it has a plan."""
    from ortools.sat.python import cp_model

    times = np.rint(times).astype(int)
    jobs, machines = times.shape
    hint = np.argsort(-times.sum(axis=1), kind="stable")
    rank, finish = np.argsort(hint), np.zeros((jobs + 1, machines + 1), int)
    for place, job in enumerate(hint):
        for k in range(machines):
            finish[place + 1, k + 1] = (
                max(finish[place, k + 1], finish[place + 1, k]) + times[job, k]
            )
    model, horizon = cp_model.CpModel(), int(finish.max())
    start = [[model.new_int_var(0, horizon, "") for _ in range(machines)] for _ in range(jobs)]
    makespan = model.new_int_var(0, horizon, "")
    model.add_hint(makespan, horizon)
    for k in range(machines):
        model.add_no_overlap(
            [model.new_fixed_size_interval_var(start[j][k], times[j, k], "") for j in range(jobs)]
        )
        for j in range(jobs):
            model.add(
                (start[j][k + 1] if k + 1 < machines else makespan) >= start[j][k] + times[j, k]
            )
            model.add_hint(start[j][k], int(finish[rank[j] + 1, k + 1] - times[j, k]))
    for a, b in combinations(range(jobs), 2):
        a_first = model.new_bool_var("")
        model.add_hint(a_first, bool(rank[a] < rank[b]))
        for k in range(machines):
            model.add(start[b][k] >= start[a][k] + times[a, k]).only_enforce_if(a_first)
            model.add(start[a][k] >= start[b][k] + times[b, k]).only_enforce_if(~a_first)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return hint.tolist()
    return sorted(range(jobs), key=lambda j: solver.value(start[j][0]))
