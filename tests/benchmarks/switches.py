"""What each switch by size or shape earns the shop's search, on shops where it acts."""

from dataclasses import replace

import numpy as np

from solver.network.data import problem_data, rules_of
from solver.planning.solve import fixed_buffers
from solver.search.shop.parameters import DEFAULTS
from solver.search.shop.search import Scorer, shop_search
from solver.search.task import Budget, Task
from solver.simulation.threads import Threads
from tests.benchmarks.measuring import above, row
from tests.benchmarks.plants import plant
from tests.lines import plain_line
from tests.shops import large_shop, random_shop, tiny_shop, with_hours

NEVER = float("inf")


def sure(instance):
    return replace(instance, machines=[replace(m, mtbf=None) for m in instance.machine_rows])


def for_makespan(orders, seed):
    return plant(orders, seed, slack=None, changeover=0, unlike=0.3)


# The parameters without the switch, iterations, and a shop for each seed.
SWITCHES = {
    "small_shop": (
        {"small_shop": 0},
        10,
        lambda n: random_shop(5, 4, n + 10, lots=False) if n % 2 else tiny_shop(n, n % 4 == 0),
    ),
    "hot_up_to": ({"hot_up_to": NEVER}, 40, lambda n: for_makespan(200 + 100 * (n % 2), n)),
    "narrow_up_to": ({"narrow_up_to": NEVER}, 60, lambda n: for_makespan(450, n)),
    "most_moved": ({"most_moved": NEVER}, 60, lambda n: large_shop(600, 60, n)),
    "sweeps_for_makespan": (
        {"sweeps_for_makespan": False},
        40,
        lambda n: sure(for_makespan(40, n)),
    ),
    "line_share": ({"line_share": 0}, 40, lambda n: with_hours(plain_line(50, 8, n), n)),
    "sweep_temperature_if_due": (
        {
            "sweep_temperature_if_due": DEFAULTS.cooling.temperature,
            "sweep_temperature_per_late": (0, 0),
        },
        30,
        lambda n: plant(50, n + 10, slack=0.8),
    ),
    "order_temperature_if_due": (
        {"order_temperature_if_due": DEFAULTS.order_temperature, "order_temperature_per_late": 0},
        30,
        lambda n: replace(plant(50, n + 10, slack=0.8), overtaking=bool(n % 2)),
    ),
}


def searched(instance, parameters, iterations, seed):
    """The objective of the plan that is found, on scenarios of its own."""
    data, work = problem_data(instance), instance.work
    buffers, rng = fixed_buffers(data, "best"), np.random.default_rng(seed)
    with Threads(2) as threads:
        task = Task(data, 0.9, Budget(iterations), rng, threads, rules=rules_of(work))
        *_, best = shop_search(task, buffers, parameters)
    judge = Scorer(replace(task, rng=np.random.default_rng(99)), buffers, DEFAULTS)
    return judge(best.sequencing).score


def switches(quick):
    row("Switch", "Objective without it, % above, by shop", "mean")
    for name, (without, iterations, make) in SWITCHES.items():
        both, seeds = (DEFAULTS._replace(**without), DEFAULTS), 16 if name == "small_shop" else 4
        gaps = [
            above(*(searched(make(seed), one, iterations, seed) for one in both))
            for seed in range(1 if quick else seeds)
        ]
        row(name, *gaps, np.mean(gaps))
