"""How fast the parts are, and how time and memory grow."""

import re
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numba
import numpy as np

from solver import Plan, read_plan, solve, write_workbook
from solver.buffers.optimal import optimal_finishes
from solver.cli.json_output import instance_json, result_json
from solver.network.data import problem_data
from solver.network.network import make_network
from solver.planning.slider import TradeOffCurve
from solver.search.paper.surrogate import make_surrogate, score_lanes
from solver.simulation import right_shift
from solver.simulation.figures import measure
from solver.simulation.finishes import planned_finishes
from solver.simulation.scenarios import draw
from solver.simulation.threads import Threads
from tests import referee
from tests.benchmarks.measuring import above, row, seconds
from tests.benchmarks.taillard import generate, taillard
from tests.linear_program import best_objective, by_scenario

GROWTH = """
import sys, time
from solver import solve
from solver.planning.solve import compile_kernels_for
from tests.benchmarks.taillard import generate
from tests.shops import large_shop
instance = {"line": generate, "shop": large_shop}[sys.argv[1]](*map(int, sys.argv[2:]), 1)
compile_kernels_for(instance, "best")
first, began = [], time.perf_counter()
solve(instance, on_progress=lambda _: first.append(time.perf_counter() - began))
peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1e3
print(first[0], time.perf_counter() - began, peak)
"""


def kernels(quick):
    _buffers_beside_highs(quick)
    instance, rng = taillard("ta041"), np.random.default_rng(0)
    result, line, order = solve(instance, iterations=2), problem_data(instance), np.arange(50)
    network, buffers = (
        make_network(line, line.in_order(np.array(result.plan.order))),
        result.plan.step_buffers / line.unit,
    )
    data = instance_json(instance), result_json(result)
    # In turns, because the machine's speed drifts.
    pairs = [
        (
            seconds(
                lambda: measure(
                    line, network, [buffers], 0.9, 10_000, rng, Threads(1), instance.work.table
                )
            ),
            seconds(lambda: referee.simulate(*data, runs=10_000), 1),
        )
        for _ in range(3 if quick else 15)
    ]
    ours, theirs = np.median(pairs, axis=0)
    row(
        "10,000 runs at 50×10, one thread: ms, the referee's ms, ratio",
        1e3 * ours,
        1e3 * theirs,
        theirs / ours,
    )

    paper = solve(instance, method="paper", keep_order=True).plan
    surrogate = make_surrogate(line, order, np.empty((0, 0, 0, 1)))
    network, buffers = surrogate.network, paper.step_buffers / line.unit
    surrogate.buffers[:, 0], finishes = buffers, planned_finishes(network, buffers)
    one = seconds(lambda: score_lanes(surrogate), 201)
    simulated = seconds(
        lambda: right_shift.simulate(network, finishes, draw(line.risks(), 16, rng)), 201
    )
    row(
        "one surrogate at 50×10: µs, 1,024 runs with drawing: µs, ratio",
        1e6 * one,
        1e6 * simulated,
        simulated / one,
    )

    _vector_instructions()


def threads(quick):
    """Steps of the search in equal times. The host of a virtual machine can take a core away."""
    row("work done by two threads over one", "median", "lowest", "highest")
    for name in ["ta041"] if quick else ["ta041", "ta081"]:
        instance, ratios = taillard(name), []
        for seed in range(1 if quick else 7):
            one, two = (solve(instance, seconds=4, seed=seed, threads=n).iterations for n in (1, 2))
            ratios.append(2 * two / one)
        row(name, np.median(ratios), min(ratios), max(ratios))


def _buffers_beside_highs(quick):
    instance, rng = taillard("ta001"), np.random.default_rng(0)
    line, order = problem_data(instance), np.arange(20)
    network, sample = (
        make_network(line, line.in_order(order)),
        draw(line.risks(), 1 if quick else 4, rng),
    )
    began = time.perf_counter()
    exact = best_objective(Plan(instance, order), by_scenario(line, sample), 0.9)
    highs, gaps = time.perf_counter() - began, []

    def optimise():
        finishes = optimal_finishes(line, network, 0.9, rng, sample=sample)
        gaps.append(
            above(right_shift.sample_objective(line, network, finishes, sample, 0.9), exact)
        )

    ours = seconds(optimise, 9)
    row(
        "buffers at 20×5: ms, HiGHS s, ratio, worst % above",
        1e3 * ours,
        highs,
        highs / ours,
        f"{max(gaps):.4f}",
    )


def _vector_instructions():
    from solver.buffers import descent
    from solver.search.line import greedy

    for kernel in (right_shift._simulate, descent._run, greedy._run):
        uncached = numba.njit(error_model="numpy")(kernel.py_func)
        for signature in kernel.signatures:
            uncached.compile(signature)
        assembly = "".join(uncached.inspect_asm().values())
        packed = re.findall(r"\bv?(?:addps|maxps|paddsw|pmaxsw)\s.*?%([xyz]mm)", assembly)
        row(
            f"packed adds and maxima in {kernel.py_func.__module__}",
            len(packed),
            max(packed, default="none"),
        )


def growth(quick):
    _grow("line", [(50, 20)] if quick else [(50, 10), (50, 20), (200, 20), (500, 20), (2_000, 50)])


def shop_growth(quick):
    """Lots of ten steps, and machines."""
    _grow("shop", [(200, 40)] if quick else [(200, 40), (2_000, 200), (5_000, 500)])


def _grow(kind, sizes):
    """Peak memory is read from Linux's /proc."""
    row("default budget", "s to first plan", "s in all", "peak MB")
    for size in sizes:
        run = subprocess.run(
            [sys.executable, "-c", GROWTH, kind, *map(str, size)], capture_output=True, check=True
        )
        row("{}×{}".format(*size), *map(float, run.stdout.split()))


def curve(quick):
    """The slider's 15 plans, for the sequences of a short search."""
    row("the slider's curve", "s")
    for title, instance in {"500×20": generate(500, 20, 1), "50×10": generate(50, 10, 1)}.items():
        result = solve(instance, seconds=1 if quick else 4)
        row(title, seconds(lambda result=result: list(TradeOffCurve(result).rough_points(bool)), 3))


def export(quick):
    """The second export of a plan does not have to work out the Summary's advice."""
    row("export", "s", "CPU s", "again: s", "CPU s", "MB")
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, "plan.xlsx")
        for jobs in [500] if quick else [500, 2_000]:
            result, times = solve(generate(jobs, 20, 1), seconds=4), []
            for _ in range(2):
                began = time.process_time()
                times += [seconds(partial(write_workbook, path, result), 1)]
                times += [time.process_time() - began]
            assert read_plan(path) == result.plan
            row(f"{jobs:,}×20", *times, path.stat().st_size / 1e6)
