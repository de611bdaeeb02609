"""What the sections share."""

import time
from argparse import Namespace
from statistics import median

import numpy as np

from solver.network.data import problem_data
from solver.planning.evaluate import judge
from solver.simulation.threads import Threads

JUDGING_RUNS, JUDGING_SEED = 50_000, 987_654
OPTIONS = Namespace(files=None)


def judged(plan, weight):
    """Figures from scenarios that neither the search nor its own report has used."""
    with Threads() as threads:
        line = problem_data(plan.instance)
        return judge(plan, line, "given", weight, JUDGING_SEED, threads, JUDGING_RUNS).figures


def above(value, base):
    return 100 * (value / base - 1)


def seconds(action, repeats=7):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        action()
        times.append(time.perf_counter() - began)
    return median(times)


def row(*cells):
    texts = (
        f"{cell:.3f}" if isinstance(cell, float | np.floating) else str(cell) for cell in cells
    )
    print("| " + " | ".join(texts) + " |", flush=True)
