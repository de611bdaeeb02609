"""What planning again gains, what it changes, and how soon the choices are there."""

import time
from dataclasses import replace

import numpy as np

from solver import replan, solve
from tests.benchmarks.measuring import above, row
from tests.benchmarks.shop_files import read_shop
from tests.lines import line_with_all_rules, plain_line
from tests.shops import random_shop

SECONDS = 0.9  # as in the window


def replans(quick):
    """Beside a plain search for as long. Percentages are above the kept plan's objective."""
    row("", "operations", "seconds", "again, %", "changes", "plain search, %", "changes")
    for name, instance in _instances(quick):
        plan = solve(instance, weight=0.9, iterations=10 if quick else 60).plan
        now = round(0.2 * plan.planned_makespan)
        replan(plan, now, seconds=0.01)  # loads the kernels
        for event, facts in _events(plan, now).items():
            began = time.perf_counter()
            choices = replan(plan, now, weight=0.9, seconds=SECONDS, **facts)
            seconds, keep = time.perf_counter() - began, choices.keep
            cells = []
            plain = solve(keep.plan.instance, start=keep.plan, weight=0.9, seconds=SECONDS)
            for result in (choices.reorder, plain):
                cells.append(above(result.figures.objective, keep.figures.objective))
                cells.append(len(keep.earlier.moved_operations(result.plan)))
            row(f"{name}, {event}", len(keep.plan.operations), seconds, *cells)


def _instances(quick):
    shop = next(s for n in range(99) if len((s := random_shop(100, 8, n, most=4)).machines) == 20)
    orders = [replace(order, due=order.due and 1.5 * order.due) for order in shop.orders]
    yield "100 orders on 20 machines", replace(shop, jobs=orders)
    if not quick:
        yield from ((name, read_shop(name)[0]) for name in ("plant-40", "plant-150", "twins-100"))
        yield "line 50×10", plain_line(50, 10, 0, skipped=0.1)
        yield "line 30×6 with all rules", line_with_all_rules(30, 6, 0)


def _events(plan, now):
    """The busiest machine that has a twin is down for long, or a tenth more orders arrive."""
    instance, length = plan.instance, plan.planned_makespan
    loads = np.bincount(*zip(*((op.machine, op.processing) for op in plan.operations), strict=True))
    twins = [k for stage in instance.machinery.stages.values() if len(stage) > 1 for k in stage]
    down = instance.machines[max(twins or range(len(loads)), key=loads.__getitem__)]
    new = [
        replace(
            order,
            name=f"New {order.name}",
            product=order.product or order.name,
            release=None,
            position=None,
            due=order.due and now + round(length * (0.3 + 0.05 * n)),
        )
        for n, order in enumerate(instance.orders[: len(instance.orders) // 10])
    ]
    return {
        "outage": {"down": {down.name: now + round(0.3 * length)}},
        "new orders": {"new_jobs": new},
    }
