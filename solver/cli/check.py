"""`flowshop check` shows what was read, without planning it."""

import argparse

import numpy as np

from solver.cli.files import add_reading_flags, open_input
from solver.cli.json_output import instance_json
from solver.cli.terminal import print_in_pieces, table
from solver.model.instance import Instance
from solver.model.wording import amount_text, counts_text, date_text


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `flowshop check`."""
    add_reading_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    """Read the files, and print the instance that they state."""
    _, instance = open_input(arguments)
    if arguments.json:
        print_in_pieces(instance_json(instance, collect=iter))
    else:
        print(instance_text(instance))


def instance_text(instance: Instance) -> str:
    """Return the instance's counts, and a table of each machine's work and failure figures."""
    work = instance.work
    lines = [
        f"{counts_text(instance, range(len(instance.jobs)))} "
        f"Operations: {work.operations:,}. Time unit: {instance.time_unit or 'not stated'}."
    ]
    if instance.plan_start:
        lines.append(f"Plan start: {date_text(instance.plan_start)}.")
    # A step that several machines may do counts for each with an equal share.
    routes = work.routes
    shares = routes.time / np.diff(routes.first_option)[routes.step_of_option]
    loads = np.bincount(routes.machine, shares, len(instance.machines))
    rows = [["Machine", "Work", "MTBF", "Repair time"]]
    for machine, load in zip(instance.machines, loads, strict=True):
        data = (float(load), machine.mtbf, machine.repair)
        rows.append(
            [machine.name, *("-" if x is None else amount_text(instance, x, 5) for x in data)]
        )
    for field, title in (
        ("repair_variation", "Repair variation"),
        ("time_variation", "Time variation"),
    ):
        ratios = [getattr(machine, field) for machine in instance.machines]
        if any(ratios):
            cells = (title, *(f"{ratio:g}" if ratio else "-" for ratio in ratios))
            rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    return "\n".join([*lines, "", table(rows)])
