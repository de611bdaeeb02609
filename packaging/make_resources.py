"""Write the made-up examples and the blank template into resources/."""

import runpy
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import partial
from pathlib import Path

import numpy as np

from solver import Changeover, Instance, Job, Machine, Shift
from solver.workbook.draft import Draft, draft_of
from solver.workbook.saving import save_workbook, write_inputs, write_template

RESOURCES = Path(__file__).parents[1] / "resources"

# name, usual minutes, share of jobs that skip it, MTBF, repair time
Stage = tuple[str, float, float, float | None, float | None]


def line(stages: Sequence[Stage], names: Sequence[str], seed: int) -> Instance:
    """Return a line with random times, in which a big job is long on every machine."""
    rng = np.random.default_rng(seed)
    jobs = []
    for name in names:
        size = rng.lognormal(0, 0.25)
        times = [
            0 if rng.random() < skips else max(3, round(usual * size * rng.lognormal(0, 0.4)))
            for _, usual, skips, _, _ in stages
        ]
        jobs.append(Job(name, times))
    machines = [Machine(name, mtbf, repair) for name, _, _, mtbf, repair in stages]
    return Instance(jobs, machines, time_unit="min")


def shafts() -> Instance:
    """Return a line of 5 machines with 10 jobs."""
    stages: list[Stage] = [
        ("Saw", 30, 0, 900, 20),
        ("Lathe", 46, 0, 420, 35),
        ("Mill", 44, 0, 360, 30),
        ("Harden", 38, 0, 1_100, 50),
        ("Grind", 42, 0, 300, 25),
    ]
    parts = "Input shaft,Output shaft,Pinion,Spindle,Axle,Cam shaft,Worm,Roller,Idler,Arbor"
    return line(stages, [f"{401 + n} {part}" for n, part in enumerate(parts.split(","))], 4)


def cabinets() -> Instance:
    """Return a line of 6 machines with 30 jobs, some of which skip the spraying."""
    stages: list[Stage] = [
        ("Panel saw", 30, 0, 800, 25),
        ("Edge bander", 34, 0, 260, 20),
        ("CNC router", 36, 0, 480, 45),
        ("Sander", 28, 0, 700, 15),
        ("Spray line", 42, 0.2, 380, 35),
        ("Assembly", 32, 0, None, None),
    ]
    kinds = ["Base unit", "Wall unit", "Drawer unit", "Larder", "Corner unit", "Vanity", "Shelf"]
    return line(stages, [f"K{101 + n} {kinds[n * 3 % 7]}" for n in range(30)], 2)


def circuit_boards() -> Instance:
    """Return a line of 12 machines with 100 jobs."""
    stages: list[Stage] = [
        ("Laser marker", 12, 0, 3_000, 15),
        ("Paste printer", 20, 0, 420, 12),
        ("Paste check", 15, 0, 1_800, 10),
        ("Chip placer", 24, 0, 240, 14),
        ("Fine placer", 23, 0, 330, 18),
        ("Reflow oven", 21, 0, 2_400, 70),
        ("Optical check", 18, 0, 1_200, 12),
        ("Hand insertion", 30, 0.3, None, None),
        ("Selective solder", 28, 0.25, 520, 30),
        ("Circuit test", 22, 0, 650, 20),
        ("Coating", 34, 0.45, 800, 35),
        ("Router", 14, 0, 1_500, 18),
    ]
    kinds = [
        "Motor drive",
        "Sensor hub",
        "Power supply",
        "Display",
        "Gateway",
        "Relay card",
        "Charger",
    ]
    return line(stages, [f"WO-{7001 + n} {kinds[n * 5 % 7]}" for n in range(100)], 3)


def paint_shop() -> Instance:
    """Return a sheet metal line with shifts, due dates, releases, changeovers and a pin."""
    stages: list[Stage] = [
        ("Laser cutter", 70, 0, 900, 45),
        ("Press brake", 65, 0, 1_400, 30),
        ("Welding cell", 80, 0.15, 600, 50),
        ("Powder booth", 60, 0, 700, 40),
        ("Packing", 45, 0, None, None),
    ]
    kinds = ["Enclosure", "Bracket", "Guard", "Frame", "Door", "Tray"]
    plain = line(stages, [f"S{201 + n} {kinds[n % 6]}" for n in range(18)], 5)
    rng, monday = np.random.default_rng(8), date(2027, 3, 1)
    jobs = []
    for n, job in enumerate(plain.jobs):
        quantity = int(rng.choice([10, 20, 40, 50]))
        jobs.append(
            replace(
                job,
                times=tuple(round(minutes / quantity, 1) for minutes in job.times),
                quantity=quantity,
                release=datetime(2027, 3, 2, 9) if n in (11, 17) else None,
                due=datetime.combine(
                    monday + timedelta((0, 1, 1, 1, 1, 3)[n % 6]),
                    time((18, 8, 14, 17, 20, 12)[n % 6]),
                ),
                priority=3 if n in (3, 7) else 1,
                family=("White", "Grey", "Black")[rng.integers(3)],
                position=1 if n == 0 else None,
                notes=(("Northern depot", "Export", "Stock", "Spares")[n % 4],),
            )
        )
    machines = [replace(m, repair_variation=0.5 if m.mtbf else 0) for m in plain.machines]
    machines[2] = replace(machines[2], available_from=datetime(2027, 3, 1, 9))
    machines[3] = replace(machines[3], family="White")
    shades = {"White": 0, "Grey": 1, "Black": 2}
    changeovers = [
        Changeover(before, after, 10 if a < b else 15 + 10 * (a - b), "Powder booth")
        for before, a in shades.items()
        for after, b in shades.items()
        if a != b
    ]
    hours = (
        (time(6), time(10)),
        (time(10, 30), time(14)),
        (time(14), time(18)),
        (time(18, 30), time(22)),
    )
    return Instance(
        jobs,
        machines,
        changeovers=changeovers,
        shifts=[*(Shift((0, 1, 2, 3, 4), *span) for span in hours), Shift(date(2027, 3, 3))],
        time_unit="min",
        plan_start=datetime(2027, 3, 1, 6),
        per_piece=True,
        note_titles=["Customer"],
    )


def with_zeros(draft: Draft) -> Draft:
    """Return the draft with 0 for each skipped machine, since a blank time gets a notice."""
    if draft.rows("Routings"):
        return draft
    end = 1 + len(draft.column_names)
    jobs = ((row[0], *(t or 0.0 for t in row[1:end]), *row[end:]) for row in draft.rows("Jobs"))
    return replace(draft, tables={**draft.tables, "Jobs": tuple(jobs)})


def main() -> None:
    """Write each example and the template."""
    shop = runpy.run_path(str(Path(__file__).with_name("machine_shop.py")))["machine_shop"]
    for name, instance in {
        "Gearbox shafts (10 jobs)": shafts(),
        "Kitchen cabinets (30 jobs)": cabinets(),
        "Circuit boards (100 jobs)": circuit_boards(),
        "Machine shop (40 orders)": shop(),
        "Sheet metal with shifts (18 jobs)": paint_shop(),
    }.items():
        path = RESOURCES / "examples" / f"{name}.xlsx"
        save_workbook(path, partial(write_inputs, draft=with_zeros(draft_of(instance))))
    save_workbook(RESOURCES / "template.xlsx", write_template)


if __name__ == "__main__":
    main()
