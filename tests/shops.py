"""Made-up shops for tests."""

from dataclasses import replace
from datetime import date, datetime, time

import numpy as np

from solver import Changeover, Instance, Job, Machine, Shift, Step, Stop

MONDAY = datetime(2027, 3, 1, 6)
WEEKDAYS = (0, 1, 2, 3, 4)


def random_shop(orders, stages, seed, *, overtaking=None, failures=True, most=3, lots=True):
    """Every rule at once: counts, speeds, rates, set-ups, transfers, a revisit and lots."""
    rng = np.random.default_rng([seed, 2])

    def whole(low, high):
        return float(rng.integers(low, high))

    def sometimes(share, value):
        return value if rng.random() < share else None

    def machine(name, **facts):
        return Machine(
            name,
            whole(200, 900) if failures else None,
            whole(10, 50),
            repair_variation=float(rng.choice([0, 0, 1])),
            available_from=sometimes(0.2, whole(1, 60)),
            **facts,
        )

    names, machines = [f"Stage {chr(65 + n)}" for n in range(stages)], []
    for name in names:
        count = int(rng.integers(1, most + 1))
        if rng.random() < 0.5:
            machines.append(machine(name, count=count))
        else:
            speeds = rng.choice([0.8, 1, 1.25], count).tolist()
            machines += [machine(f"{name}{n}", stage=name, speed=x) for n, x in enumerate(speeds)]
    products, routings = [f"P{n}" for n in range(1, 2 + orders // 4)], []
    for product in products:
        route = [name for name in names if rng.random() < 0.8] or names[:1]
        if product == products[0]:
            route.append(route[0])
        for number, name in enumerate(route, 1):
            work = {"rate": whole(1, 5) * 30} if rng.random() < 0.3 else {"time": whole(2, 12) / 4}
            waits = {"setup": sometimes(0.6, whole(5, 25)), "transfer": sometimes(0.2, 30.0)}
            routings.append(Step(product, 10 * number, name, **work, **waits))
    horizon = 40 * (orders // 2 + stages)
    jobs = [
        Job(
            f"O{n + 1}",
            product=products[n % len(products)],
            quantity=whole(2, 7) * 5,
            lot_size=8.0 if lots and n == 1 else None,
            release=sometimes(0.3, whole(1, horizon // 3)),
            due=sometimes(0.7, whole(horizon // 2, 2 * horizon)),
            priority=float(rng.choice([1, 1, 3])),
        )
        for n in range(orders)
    ]
    changeovers = [
        Changeover(before, after, whole(5, 30), names[-1])
        for before in products[:8]
        for after in products[:8]
        if before != after
    ]
    return Instance(
        jobs,
        machines,
        routings=routings,
        changeovers=changeovers,
        time_unit="min",
        per_piece=True,
        overtaking=overtaking,
    )


def with_hours(instance, seed=0):
    """Early, two-shift and night calendars by stage, an overtime Saturday, and a stop."""
    rng = np.random.default_rng([seed, 5])
    stages = list(instance.machinery.stages)
    hours = [(time(6), time(22)), (time(6), time(14)), (time(18), time(6))]
    turn = int(rng.integers(3))
    shifts = [Shift(WEEKDAYS, *hours[(n + turn) % 3], stage) for n, stage in enumerate(stages)]
    stopped = instance.machines[rng.integers(len(instance.machines))].name
    return replace(
        instance,
        shifts=[*shifts, Shift(date(2027, 3, 6), time(8), time(12), stages[0])],
        stops=[Stop(datetime(2027, 3, 1, 11), datetime(2027, 3, 1, 20, 30), stopped, "Service")],
        plan_start=MONDAY,
        time_unit="min",
    )


def with_scatter(instance, failures=True):
    """All machines but the first get a time variation."""
    machines = [
        replace(row, time_variation=0.3 * (n > 0), mtbf=row.mtbf if failures else None)
        for n, row in enumerate(instance.machine_rows)
    ]
    return replace(instance, machines=machines)


def tiny_shop(seed, overtaking):
    """Eight operations on four machines, with a revisit: few enough plans to try them all."""
    rng = np.random.default_rng([seed, 3])
    routes = {"A": ["Saw", "Mill", "Wash"], "B": ["Mill", "Saw", "Mill"], "C": ["Wash", "Saw"]}
    machines = [
        Machine(
            name,
            float(rng.integers(80, 500)),
            float(rng.integers(10, 50)),
            stage=stage,
            speed=speed,
        )
        for name, stage, speed in (
            ("Saw 1", "Saw", 1),
            ("Saw 2", "Saw", 0.8),
            ("Mill", None, 1),
            ("Wash", None, 1),
        )
    ]
    routings = [
        Step(
            job, number, stage, float(rng.integers(10, 60)), transfer=float(rng.choice([0, 0, 15]))
        )
        for job, route in routes.items()
        for number, stage in enumerate(route)
    ]
    jobs = [
        Job(name, family=name, release=float(rng.choice([0, 20])), due=due)
        for name, due in zip(routes, (float(rng.integers(120, 250)), None, None), strict=True)
    ]
    changeovers = [Changeover("A", "B", 12, "Mill"), Changeover("C", "A", 9)]
    return Instance(
        jobs, machines, routings=routings, changeovers=changeovers, overtaking=overtaking
    )


def large_shop(lots, machines=200, seed=0):
    """Orders of four lots with ten steps each, in twenty stages, with due dates and changeovers."""
    rng = np.random.default_rng([seed, 4])
    stages, products = [f"S{n:02}" for n in range(20)], [f"P{n}" for n in range(40)]
    routings = [
        Step(product, number, stages[stage], float(rng.integers(2, 16)) / 4, setup=15.0)
        for product in products
        for number, stage in enumerate(sorted(rng.choice(20, 10, replace=False)))
    ]
    horizon = 1_500 + 1_200 * lots // machines
    jobs = [
        Job(
            f"O{n}",
            product=products[rng.integers(40)],
            quantity=100,
            lot_size=25,
            due=float(rng.integers(1_200, horizon)),
        )
        for n in range(lots // 4)
    ]
    return Instance(
        jobs,
        [
            Machine(
                stage,
                float(rng.integers(600, 2_400)),
                float(rng.integers(20, 80)),
                count=machines // 20,
            )
            for stage in stages
        ],
        routings=routings,
        changeovers=[Changeover(a, b, 20, "S07") for a in products for b in products if a != b],
        time_unit="min",
        per_piece=True,
    )


def small_shop(**rules):
    """Two lots that come back to the saw, and a stage whose machines are listed apart."""
    jobs = [
        Job("SO-7", product="Shaft", quantity=18, lot_size=10, due=60),
        Job("SO-8", product="Bush", quantity=5),
    ]
    machines = [
        Machine("Old", 300, 20, stage="Lathe"),
        Machine("Saw", 400, 10),
        Machine("New", 600, 20, stage="Lathe"),
    ]
    routings = [
        Step("Shaft", 10, "Saw", 2, transfer=30, name="Cut"),
        Step("Shaft", 20, "Lathe", 4),
        Step("Shaft", 30, "Saw", 1.5, name="Trim"),
        Step("Bush", 10, "Lathe", 6),
    ]
    return Instance(jobs, machines, routings=routings, time_unit="min", per_piece=True, **rules)
