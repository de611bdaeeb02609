"""How good a shop's plans are. Gaps are percentages; below 0 is better than the yardstick."""

from dataclasses import replace
from itertools import product

import numpy as np

from solver import Plan
from tests.benchmarks.measuring import above, row
from tests.benchmarks.plants import plant
from tests.benchmarks.quality import objective
from tests.benchmarks.shop_files import FOLDER, read_shop
from tests.shops import random_shop

OVERLOADED = "late-60"
OVERLOADED_PLANTS = {
    "60 orders": lambda: plant(60, 1, slack=0.7),
    "50 orders, one slow stage": lambda: plant(50, 2, slack=0.8, slow=2.5),
    "100 orders, unlike machines": lambda: plant(100, 3, slack=0.6, unlike=0.4),
}


def shops(quick):
    names = sorted(path.stem for path in FOLDER.glob("*.json") if path.stem != OVERLOADED)
    names = names[:2] if quick else names
    cases = [read_shop(name) for name in (*names, OVERLOADED)]
    row("above the reference, weight 0.9", *names, "mean", OVERLOADED)

    def report(title, options):
        gaps = [above(objective(shop, 0.9, **options(shop)), best) for shop, best in cases]
        row(title, *gaps[:-1], np.mean(gaps[:-1]), gaps[-1])

    report(
        "dispatched by due date, optimised buffers",
        lambda shop: {
            "start": Plan(shop, np.argsort(shop.work.due, kind="stable")),
            "keep_order": True,
        },
    )
    for seconds, seed in [(1, 0)] if quick else product((1, 10), range(3)):
        report(f"{seconds} s, seed {seed}", lambda _, s=seconds, n=seed: {"seconds": s, "seed": n})


def shop_regimes(quick):
    """Shops on which nothing was tuned, each beside a run ten times as long."""
    usual = random_shop(40, 6, 11)
    relaxed = replace(usual, jobs=[replace(order, due=None) for order in usual.orders])
    cases = {
        "every rule": (usual, 0.9),
        "weight 0.5": (usual, 0.5),
        "weight 0.999": (usual, 0.999),
        "no due dates": (relaxed, 0.9),
        "no overtaking": (replace(usual, overtaking=False), 0.9),
        "no failures": (random_shop(40, 6, 11, failures=False), 0.9),
        "long changeovers": (plant(50, 4, slack=2.5, changeover=3), 0.9),
        "unlike machines": (plant(50, 5, slack=None, unlike=0.6), 0.9),
        "many revisits": (plant(50, 6, slack=1.8, revisits=1), 0.9),
        "one slow stage": (plant(50, 7, slack=1.5, slow=4), 0.9),
        "in seconds": (plant(50, 8, slack=1.8, unit=60), 0.9),
        "in hours": (plant(50, 8, slack=1.8, unit=1 / 60), 0.9),
    }
    short, long = (0.3, 1) if quick else (2, 20)
    for name, (instance, weight) in cases.items():
        values = (
            objective(instance, weight, seconds=s, seed=n) for n, s in enumerate((short, long))
        )
        row(name, f"{short} s above {long} s", above(*values))


def overloaded(quick):
    """Most orders are late. Three runs of 10 s, beside the best of six runs of 60 s."""
    short, long, runs = (1, 3, 1) if quick else (10, 60, 6)
    for name, make in OVERLOADED_PLANTS.items():
        shop = make()
        slow = [objective(shop, 0.9, seconds=long, seed=10 + seed) for seed in range(runs)]
        fast = [objective(shop, 0.9, seconds=short, seed=seed) for seed in range(3)]
        for seconds, values in ((short, fast), (long, slow)):
            gaps = [above(value, min(slow)) for value in values]
            row(name, f"{seconds} s above {min(slow):.0f}", *gaps, "mean", np.mean(gaps))
