"""The six claims of Zhao, Lu and Cui (2016), on five made-up instances of each size.

Every result of the paper's method here is a full nested run with the default settings.
"""

from importlib.util import find_spec
from pathlib import Path

import numpy as np

from solver import PaperSettings, Plan, solve
from solver.network.data import problem_data
from solver.planning.evaluate import judge
from solver.search.paper.genetic import evolve_buffers
from solver.search.paper.surrogate import make_surrogate, score_lanes
from solver.simulation.finishes import planned_finishes
from solver.simulation.right_shift import simulate
from solver.simulation.scenarios import draw
from solver.simulation.threads import Threads
from tests.benchmarks.measuring import above, judged, row, seconds
from tests.benchmarks.taillard import generate
from tests.search.paper.measures import surrogate_measures

SIZES = [(10, 5), (20, 5), (20, 10), (30, 10), (50, 10)]
METHODS = ["no-buffer", "expected-buffer", "paper", "best"]
WEIGHTS = [1, 0.99, 0.95, 0.9, 0.8, 0.6, 0.3]
PICTURES = Path(__file__).parents[2] / "docs" / "images"


def paper(quick):
    runs = {}
    for size in SIZES[: 1 if quick else None]:
        instances = [
            generate(*size, seed=97_531 * (n + 1) + size[0] * size[1])
            for n in range(2 if quick else 5)
        ]
        runs["{}×{}".format(*size)] = [
            {m: solve(instance, method=m, seconds=None if m == "paper" else 0.5) for m in METHODS}
            for instance in instances
        ]
    figures = {
        size: [{m: judged(result.plan, 0.9) for m, result in run.items()} for run in of_size]
        for size, of_size in runs.items()
    }
    found = {
        "correlation": _correlation(runs),
        "speed": _speed(runs),
        "table": _table(runs, figures),
        "curve": _curve(runs),
        "spread": _spread(figures),
        "gantt": _placement(runs),
    }
    if not quick and find_spec("matplotlib"):
        from tests.benchmarks.paper_pictures import draw_pictures

        draw_pictures(found, PICTURES)


def _correlation(runs):
    """Claim 1: 200 random sets of buffers for one order, as in a first population."""
    row("1: correlation with simulated delay", "lowest", "mean", "highest")
    for size, of_size in runs.items():
        values = []
        for run in of_size:
            plan, rng = run["paper"].plan, np.random.default_rng(0)
            line, points = problem_data(plan.instance), []
            for _ in range(200):
                trial = Plan(plan.instance, plan.order, rng.random(line.times.shape) * line.repair)
                simulated = judge(
                    trial, line, "given", 0.9, 0, Threads(1), 1_000
                ).figures.expected_delay
                points.append(
                    (surrogate_measures(line, np.array(plan.order), trial.buffers)[1], simulated)
                )
            values.append(np.corrcoef(np.transpose(points))[0, 1])
        row(size, min(values), np.mean(values), max(values))
    return size, np.array(points)


def _speed(runs):
    row("2: µs", "surrogate", "1,024 runs with drawing", "ratio")
    times = {
        size: np.mean([_times(run["paper"].plan) for run in of_size], axis=0)
        for size, of_size in runs.items()
    }
    for size, (one, simulated) in times.items():
        row(size, one, simulated, simulated / one)
    return times


def _times(plan):
    line, rng = problem_data(plan.instance), np.random.default_rng(0)
    surrogate = make_surrogate(line, np.array(plan.order), np.empty((0, 0, 0, 1)))
    network = surrogate.network
    surrogate.buffers[:, 0] = plan.buffers[network.job, network.machine]
    finishes = planned_finishes(network, plan.step_buffers)
    actions = (
        lambda: score_lanes(surrogate),
        lambda: simulate(network, finishes, draw(line.risks(), 16, rng)),
    )
    return [1e6 * seconds(action, 101) for action in actions]


def _table(runs, figures):
    row(
        "3: means",
        *(f"{m} {name}" for m in METHODS for name in ("z_q", "z_s")),
        "paper s",
        "paper above best, %",
    )
    means = {}
    for size, of_size in figures.items():
        means[size] = np.mean(
            [[(f.expected_makespan, f.expected_delay) for f in run.values()] for run in of_size],
            axis=0,
        )
        gap = np.mean([above(run["paper"].objective, run["best"].objective) for run in of_size])
        row(
            size,
            *(f"{x:,.0f}" for x in means[size].ravel()),
            np.mean([run["paper"].seconds for run in runs[size]]),
            gap,
        )
    return means


def _curve(runs):
    """Claim 4, on each instance's order from weight 0.9: a nested run per weight is too long."""
    curves = []
    for size, of_size in runs.items():
        steps = []
        for run in of_size:
            plan = run["paper"].plan
            line, order, points = problem_data(plan.instance), np.array(plan.order), []
            for weight in WEIGHTS:
                buffers = evolve_buffers(
                    line, order, weight, PaperSettings(), np.random.default_rng(0)
                ).buffers
                found = judged(
                    Plan(plan.instance, order, plan.instance.work.table(buffers)), weight
                )
                points.append((found.expected_makespan, found.expected_delay))
            steps += [later > 0 > less for later, less in np.diff(points, axis=0)]
            curves.append(np.array(points))
        row("4: steps that trade z_q for z_s", size, f"{sum(steps)} of {len(steps)}")
    return curves[0], next(iter(runs.values()))[0]


def _spread(figures):
    row(
        "5: standard deviation of the makespan",
        *METHODS,
        "paper narrower than both baselines",
        "no buffers widest",
    )
    for size, of_size in figures.items():
        spreads = np.array([[f.makespans.std() for f in run.values()] for run in of_size])
        narrower, widest = spreads[:, 2] < spreads[:, :2].min(axis=1), spreads.argmax(axis=1) == 0
        row(size, *spreads.mean(axis=0), narrower.sum(), widest.sum())
    return next(iter(figures.values()))[0]


def _placement(runs):
    """Claim 6. An operation is tight if, without any buffers, it has no float."""
    row("6", "correlation of buffer with expected downtime", "mean buffer if tight", "if not")
    for size, of_size in runs.items():
        values = []
        for plan in (run["paper"].plan for run in of_size):
            work = plan.instance.work
            times, buffers = work.times[list(plan.order)], plan.buffers[list(plan.order)]
            longest = _longest_paths(times) + _longest_paths(times[::-1, ::-1])[::-1, ::-1] - times
            tight = longest == longest.max()
            correlation = np.corrcoef(
                plan.buffers.ravel(), (work.times / work.mtbf * work.repair).ravel()
            )[0, 1]
            values.append((correlation, buffers[tight].mean(), buffers[~tight].mean()))
        row(size, *np.mean(values, axis=0))
    return next(iter(runs.values()))[0]


def _longest_paths(times):
    finish = np.zeros(np.add(times.shape, 1))
    for (j, k), time in np.ndenumerate(times):
        finish[j + 1, k + 1] = max(finish[j, k + 1], finish[j + 1, k]) + time
    return finish[1:, 1:]
