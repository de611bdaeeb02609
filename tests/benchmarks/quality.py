"""How good the plans are. Gaps are percentages; below 0 is better than the yardstick."""

from collections import defaultdict
from functools import cache
from importlib.util import find_spec
from itertools import product

import numpy as np

from solver import Instance, Plan, solve
from solver.network.sequencing import with_pins_kept
from tests.benchmarks import cp_sat
from tests.benchmarks.measuring import above, judged, row
from tests.benchmarks.taillard import REFERENCE, SPECS, generate
from tests.benchmarks.taillard import taillard as instance_named
from tests.lines import line_with_all_rules

TEN = sorted({name for name, _ in REFERENCE})


def objective(instance, weight, **options):
    return judged(solve(instance, weight=weight, **options).plan, weight).objective


@cache
def ours(name, weight, seconds, seed=0):
    return objective(instance_named(name), weight, seconds=seconds, seed=seed)


def gap(name, weight, value):
    return above(value, float(REFERENCE[name, weight]["reference"]))


def reference(quick):
    names = TEN[:3] if quick else TEN
    row("above the reference, weight 0.9", *names, "mean")
    for seconds, seed in [(1, 0)] if quick else product((1, 10), range(3)):
        gaps = [gap(name, 0.9, ours(name, 0.9, seconds, seed)) for name in names]
        row(f"{seconds} s, seed {seed}", *gaps, np.mean(gaps))


def peers(quick):
    if not find_spec("ortools"):
        print("Skipped: pip install '.[benchmarks]'")
        return
    seconds = 1 if quick else 10
    row(
        "above the reference",
        *(f"{who} {w}" for w in (0.9, 0.99) for who in ("ours", "CP-SAT", "paper")),
    )
    for name in TEN[:2] if quick else TEN:
        instance = instance_named(name)
        buffers = instance.work.times / instance.work.mtbf * instance.work.repair
        peer = Plan(instance, cp_sat.best_order(instance.work.times + buffers, seconds), buffers)
        gaps = []
        for weight in (0.9, 0.99):
            paper = objective(instance, weight, method="paper", seconds=seconds)
            values = (ours(name, weight, seconds, 0), judged(peer, weight).objective, paper)
            gaps += [gap(name, weight, value) for value in values]
        row(name, *gaps)


def taillard(quick):
    seconds, gaps = 1 if quick else 10, defaultdict(list)
    for name in list(SPECS)[:: 30 if quick else 1]:
        spec, plan = SPECS[name], solve(instance_named(name, failures=False), seconds=seconds).plan
        gaps[f"{spec['jobs']}×{spec['machines']}"].append(
            above(plan.planned_makespan, int(spec["best_known_makespan"]))
        )
    row("above the best known makespan", *gaps, "all")
    row("ours", *map(np.mean, gaps.values()), np.mean(list(gaps.values())))
    for name in ("ta011",) if quick else ("ta011", "ta041", "ta081"):
        if find_spec("ortools"):
            instance, spec = instance_named(name, failures=False), SPECS[name]
            peer = Plan(instance, cp_sat.best_order(instance.work.times, seconds)).planned_makespan
            row(f"CP-SAT on {name}", above(peer, int(spec["best_known_makespan"])))


def regimes(quick):
    """A 50×10 line that is not among the ten, each case beside a run ten times as long."""
    usual = generate(50, 10, seed=20_270_301)
    times, repair = usual.work.times, usual.work.repair
    mtbf = np.array([machine.mtbf for machine in usual.machines])
    cases = {
        "rare and long": (Instance.from_arrays(times, 20_000, 600), 0.9),
        "frequent and short": (Instance.from_arrays(times, 15, 1), 0.9),
        "all on one machine": (
            Instance.from_arrays(times, [None] * 4 + [200] + [None] * 5, 60),
            0.9,
        ),
        "weight 0.5": (usual, 0.5),
        "weight 0.999": (usual, 0.999),
        "in seconds": (
            Instance.from_arrays(times * 60 + np.arange(10), mtbf * 60, repair * 60),
            0.9,
        ),
        "in hours": (
            Instance.from_arrays((times / 60).round(2), mtbf / 60, (repair / 60).round(2)),
            0.9,
        ),
    }
    short, long = (0.3, 1) if quick else (2, 20)
    for name, (instance, weight) in cases.items():
        values = (
            objective(instance, weight, seconds=s, seed=seed)
            for seed, s in enumerate((short, long))
        )
        row(name, f"{short} s above {long} s", above(*values))


def rules(quick):
    instance, (short, long) = line_with_all_rules(50, 10, 0), (1, 3) if quick else (10, 120)
    best = objective(instance, 0.9, seconds=long, seed=1)
    by_due = np.argsort(instance.work.due, kind="stable")
    earliest_due = Plan(instance, with_pins_kept(instance.work.pinned, by_due))
    for name, options in {
        f"ours, {short} s": {"seconds": short},
        "no buffers": {"seconds": short, "method": "no-buffer"},
        "expected-downtime buffers": {"seconds": short, "method": "expected-buffer"},
        "earliest due date, optimised buffers": {"start": earliest_due, "keep_order": True},
    }.items():
        row(name, f"above ours at {long} s", above(objective(instance, 0.9, **options), best))
