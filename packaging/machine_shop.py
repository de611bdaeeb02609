"""A made-up machine shop: one week's orders, with grinding as the bottleneck. Times are minutes."""

from datetime import date, datetime, time
from itertools import permutations

from solver import Changeover, Instance, Job, Machine, Shift, Step

MACHINES = [
    Machine("Band saw", 2_400, 25, stage="Sawing", count=2),
    Machine("CNC lathe", 1_500, 45, repair_variation=0.5, stage="Turning", count=2),
    Machine("Old lathe", 600, 60, repair_variation=1, stage="Turning", speed=0.7),
    Machine("Mill", 1_300, 50, repair_variation=0.5, stage="Milling", count=3),
    Machine("Hardener", 2_000, 70, repair_variation=0.5, stage="Hardening"),
    Machine("Grinder", 900, 40, repair_variation=0.5, stage="Grinding", count=2, family="Shafts"),
    Machine("CMM", stage="Inspection"),
]
SAW_RATE, COOLING = 60.0, 90.0

# Each product's family, and its steps after sawing: name, machine or stage, set-up, time per piece.
PRODUCTS = {
    "Drive shaft": ("Shafts", [
        ("Turn", "Turning", 25, 5.0), ("Mill keyway", "Milling", 20, 3.5),
        ("Harden", "Hardening", 15, 1.5), ("Grind journals", "Grinding", 15, 5.5),
    ]),
    "Spindle": ("Shafts", [
        ("Rough turn", "Turning", 25, 7.0), ("Harden", "Hardening", 15, 2.5),
        ("Hard turn", "CNC lathe", 20, 4.0), ("Grind taper", "Grinding", 20, 11.0),
    ]),
    "Piston rod": ("Shafts", [
        ("Turn", "Turning", 20, 3.5), ("Harden", "Hardening", 10, 1.5),
        ("Grind", "Grinding", 10, 4.5),
    ]),
    "Spur gear": ("Gears", [
        ("Turn blank", "Turning", 20, 3.0), ("Cut teeth", "Milling", 40, 9.0),
        ("Harden", "Hardening", 15, 1.5), ("Grind bore", "Grinding", 15, 4.0),
    ]),
    "Pinion": ("Gears", [
        ("Turn blank", "Turning", 20, 2.5), ("Cut teeth", "Milling", 35, 6.0),
        ("Harden", "Hardening", 15, 1.0), ("Grind bore", "Grinding", 15, 3.0),
    ]),
    "Bushing": ("Rings", [("Turn", "Turning", 15, 1.5), ("Grind bore", "Grinding", 10, 1.8)]),
    "Flange": ("Rings", [
        ("Turn", "Turning", 20, 4.0), ("Drill bolt holes", "Milling", 25, 4.5),
        ("Grind face", "Grinding", 10, 2.5),
    ]),
    "Bearing housing": ("Housings", [
        ("Mill base", "Milling", 45, 14.0), ("Bore", "Turning", 30, 6.0),
    ]),
}  # fmt: skip
WHEEL_CHANGE = 50.0

# Product, quantity, and the day in March by whose end it is due.
ORDERS = [
    ("Bearing housing", 16, 4), ("Drive shaft", 30, 2), ("Drive shaft", 30, 4),
    ("Spur gear", 30, 5), ("Flange", 40, 4), ("Pinion", 40, 4),
    ("Piston rod", 30, 1), ("Bearing housing", 24, 5), ("Bushing", 100, 2),
    ("Spindle", 10, 1), ("Flange", 48, 3), ("Spur gear", 50, 4),
    ("Bushing", 80, 2), ("Pinion", 40, 2), ("Piston rod", 40, 2),
    ("Spindle", 10, 4), ("Bushing", 100, 2), ("Pinion", 180, 5),
    ("Bushing", 60, 3), ("Flange", 48, 3), ("Drive shaft", 20, 2),
    ("Piston rod", 40, 2), ("Piston rod", 40, 3), ("Flange", 48, 3),
    ("Spindle", 20, 4), ("Pinion", 50, 2), ("Bearing housing", 16, 4),
    ("Spur gear", 50, 4), ("Pinion", 60, 3), ("Spur gear", 30, 2),
    ("Drive shaft", 20, 5), ("Piston rod", 40, 3), ("Spur gear", 25, 2),
    ("Bearing housing", 20, 3), ("Bushing", 120, 3), ("Spindle", 10, 4),
    ("Spindle", 20, 5), ("Flange", 48, 3), ("Drive shaft", 40, 4),
    ("Bearing housing", 12, 4),
]  # fmt: skip
CUSTOMERS = ("Alder Pumps", "Brightwater Marine", "Corvane Drives", "Dunmore Agri", "Stock")
IN_LOTS, URGENT, LATE_MATERIAL = {17: 60}, (4, 22), (11, 30)


def machine_shop() -> Instance:
    """Return the machine shop, with its routings, wheel changes and shifts."""
    jobs = [
        Job(
            f"WO-{2401 + n}",
            product=product,
            quantity=quantity,
            lot_size=IN_LOTS.get(n),
            release=datetime(2027, 3, 3, 10) if n in LATE_MATERIAL else None,
            due=date(2027, 3, day),
            priority=3 if n in URGENT else 1,
            family=PRODUCTS[product][0],
            notes=[CUSTOMERS[n * n // 3 % len(CUSTOMERS)]],
        )
        for n, (product, quantity, day) in enumerate(ORDERS)
    ]
    hours = (time(6), time(10)), (time(10, 30), time(18)), (time(18, 30), time(22))
    return Instance(
        jobs,
        MACHINES,
        routings=[step for product in PRODUCTS for step in routing(product)],
        changeovers=[
            Changeover(before, after, WHEEL_CHANGE, "Grinding")
            for before, after in permutations(("Shafts", "Gears", "Rings"), 2)
        ],
        shifts=[Shift((0, 1, 2, 3, 4), *span) for span in hours],
        time_unit="min",
        plan_start=datetime(2027, 3, 1, 6),
        per_piece=True,
        note_titles=["Customer"],
    )


def routing(product: str) -> list[Step]:
    """Return a product's steps, from sawing to inspection."""
    steps = [Step(product, 10, "Sawing", rate=SAW_RATE, setup=10, name="Saw")]
    for name, machine, setup, minutes in (
        *PRODUCTS[product][1],
        ("Inspect", "Inspection", 15, 0.5),
    ):
        cooling = COOLING if machine == "Hardening" else None
        number = steps[-1].number + 10
        steps.append(
            Step(product, number, machine, minutes, setup=setup, transfer=cooling, name=name)
        )
    return steps
