"""What the remedies cost, and how well their gains agree with solving the changed shop."""

import time

from flowshop_gui.platform import assets
from solver import read_instance, solve
from solver.planning.advice import advice_for_export, advise, applied
from tests.benchmarks.measuring import row
from tests.benchmarks.taillard import taillard
from tests.shops import random_shop, with_hours

CHECKED = 4  # remedies per plan, from the top


def remedies(quick):
    cases = [
        ("150 machines", random_shop(200, 30, 3, most=9), 0.9),
        ("ta001", taillard("ta001"), 0.9),
        ("Hours per machine", with_hours(random_shop(30, 5, 3)), 0.9),
    ]
    for path in [] if quick else assets.examples():
        cases += [(path.stem, read_instance(path), weight) for weight in (0.9, 0.5, 0.1)]
    row("Shop", "Weight", "Machines", "Operations", "Tried", "Export s", "All s", "Worst error %")
    for name, instance, weight in cases:
        result = solve(instance, weight=weight, iterations=10 if quick else None)
        began = time.perf_counter()
        advice = advice_for_export(result)
        for_export = time.perf_counter() - began
        tried = advice if quick else advise(result, advice)
        spent = time.perf_counter() - began
        options = sorted(advice.options, key=lambda option: -abs(option.gain.makespan))[:CHECKED]
        before = result.figures.expected_makespan
        true = [before - applied(result, option).figures.expected_makespan for option in options]
        error = max(abs(o.gain.makespan - gain) for o, gain in zip(options, true, strict=True))
        sizes = len(instance.machines), instance.work.operations, len(tried.options)
        row(name, weight, *sizes, for_export, spent, 100 * error / max(map(abs, true)))
