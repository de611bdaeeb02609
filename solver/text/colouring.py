"""A colour for each order, on screen, on paper and in the export."""

from collections import defaultdict
from collections.abc import Sequence
from colorsys import hls_to_rgb
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Ints
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.figures import AT_RISK
from solver.text.job_marks import JOB_COLOURS

COLOURINGS = {
    "order": later("By order"),
    "product": later("By product"),
    "family": later("By family"),
    "risk": later("By risk"),
}
LIKELY_LATE = 0.5  # a chance of being on time
LATE, RISKY, SAFE, UNSTATED = "EE7B7B", "F2CB57", "8FCF9B", "D0D4DA"
GOLDEN_TURN = 0.381966


class Colouring(NamedTuple):
    of_order: list[str]
    legend: Sequence[tuple[str, str]] = ()  # titles and colours


def colourings_for(instance: Instance) -> list[str]:
    """Those that tell something."""
    tells = {
        "order": True,
        "product": any(order.product for order in instance.orders),
        "family": any(order.family for order in instance.orders),
        "risk": instance.work.has_due_dates,
    }
    return [name for name in COLOURINGS if tells[name]]


def colouring(result: Result, by: str = "order") -> Colouring:
    plan, orders = result.plan, result.plan.instance.orders
    if by == "risk":
        return _by_risk(result)
    if by == "order":
        return Colouring(_apart(plan, np.arange(len(orders))))
    names = [order.product if by == "product" else order.family for order in orders]
    groups = {name: group for group, name in enumerate(dict.fromkeys(names))}
    colours = dict(zip(groups, _apart(plan, np.array([groups[n] for n in names])), strict=True))
    return Colouring(
        [colours[name] if name else UNSTATED for name in names],
        [(name, colour) for name, colour in colours.items() if name],
    )


def _by_risk(result: Result) -> Colouring:
    chances = result.figures.deliveries.on_time
    grades = [chances < LIKELY_LATE, chances < AT_RISK, chances >= AT_RISK]
    colours = np.select(grades, [LATE, RISKY, SAFE], UNSTATED).tolist()
    legend = [(tr("Likely late"), LATE), (tr("At risk"), RISKY), (tr("On time"), SAFE)]
    return Colouring(colours, legend + [(tr("No due date"), UNSTATED)] * (UNSTATED in colours))


def _apart(plan: Plan, group_of_order: Ints) -> list[str]:
    """Groups that follow each other on a machine differ.

    Most keep the colour of their row, so that a move changes few.
    """
    neighbours = _neighbours(plan, group_of_order)
    groups = range(group_of_order.max() + 1)
    hues: dict[int, int] = {}
    for group in groups:
        if (usual := group % len(JOB_COLOURS)) not in map(hues.get, neighbours[group]):
            hues[group] = usual
    for group in (group for group in groups if group not in hues):
        taken = set(map(hues.get, neighbours[group]))
        usuals = ((group + n) % len(JOB_COLOURS) for n in range(len(JOB_COLOURS)))
        hues[group] = next(h for h in chain(usuals, count(len(JOB_COLOURS))) if h not in taken)
    return [_colour(hues[group]) for group in groups]


def _neighbours(plan: Plan, group_of_order: Ints) -> dict[int, list[int]]:
    routes, (_, option, steps) = plan.instance.work.routes, plan.sequencing
    machines, size = routes.machine[option[steps]], len(group_of_order)
    queued = np.argsort(machines, kind="stable")
    groups = group_of_order[np.array(plan.instance.order_of)][routes.job[steps[queued]]]
    touch = (np.diff(machines[queued]) == 0) & (np.diff(groups) != 0)
    neighbours = defaultdict(list)
    for pair in np.unique((groups[:-1] * size + groups[1:])[touch]).tolist():
        first, second = divmod(pair, size)
        neighbours[first].append(second)
        neighbours[second].append(first)
    return neighbours


def _colour(hue: int) -> str:
    """An order with many lots may touch all the usual ones. The next are lighter."""
    if hue < len(JOB_COLOURS):
        return JOB_COLOURS[hue]
    return "".join(f"{round(255 * x):02X}" for x in hls_to_rgb(hue * GOLDEN_TURN % 1, 0.84, 0.9))
