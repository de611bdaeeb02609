"""Descend until the buffers stop getting better."""

from collections.abc import Callable

import numpy as np

from solver.buffers.descent import descend, step_scale
from solver.buffers.fresh_starts import best_of_fresh_starts
from solver.model.arrays import Floats
from solver.simulation.lanes import Scenarios
from solver.simulation.network import Network, buffers_for, planned_finishes
from solver.simulation.right_shift import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw
from solver.simulation.shop import Risks, Shop

BLOCKS, FEWEST_BLOCKS = 128, 6
FIRST_STEPS, FIRST_RATE = 200, 0.3
TOLERANCE = 4e-5  # a round that gains a smaller share of the objective is the last
SETTLED = 1e-3  # and one that gains less than this is followed by shorter steps
MAX_STEPS = 25_600
MAX_WORK = 3e7  # operation steps in one round: a few seconds
LONG = 1_000  # operations, from which a descent is slow to change a plan's whole length
STRETCHES = (1, 0.97, 1.03, 1.06, 1.1, 1.2, 1.35, 1.5, 1.75, 2)


def wants_buffers(risks: Risks, weight: float) -> bool:
    return weight < 1 and risks.is_uncertain


def optimal_finishes(
    shop: Shop,
    network: Network,
    weight: float,
    rng: np.random.Generator,
    *,
    start: Floats | None = None,
    sample: Scenarios | None = None,
    tolerance: float = TOLERANCE,
    most_work: float = MAX_WORK,
    stop: Callable[[], bool] = bool,
) -> Floats:
    """Minimise the objective for one network, from the buffers `start` if given.

    With `sample`, minimise its mean over exactly those scenarios.
    """
    risks = shop.risks(network.option)
    if not wants_buffers(risks, weight):
        return planned_finishes(network, np.zeros_like(risks.failures))
    blocks = affordable_blocks(len(network.job), BLOCKS, FEWEST_BLOCKS)
    judged_on = draw(risks, blocks, rng) if sample is None else sample
    best = planned_finishes(network, risks.expected_downtime if start is None else start)
    if network.clocks is None and len(network.job) >= LONG:
        best = _stretched(shop, network, best, judged_on[:2], weight)
    if network.clocks is not None and tolerance <= TOLERANCE:
        best = best_of_fresh_starts(shop, network, best, judged_on, weight, rng, stop)
    lowest = sample_objective(shop, network, best, judged_on, weight)
    steps, rate, scale = FIRST_STEPS, FIRST_RATE, step_scale(risks)
    while not stop():
        finishes = descend(
            shop,
            network,
            best,
            draw(risks, blocks, rng) if sample is None else sample,
            weight,
            steps=steps,
            rate=rate,
            rng=rng,
            recombine=sample is None,
            stop=stop,
        )
        objective = sample_objective(shop, network, finishes, judged_on, weight)
        gain = 1 - objective / lowest
        if gain > 0:
            best, lowest = finishes, objective
        # Long steps can fail to gain where short ones would; that is no convergence.
        is_fine = steps > FIRST_STEPS and rate * scale < 100 * tolerance * best.max()
        if (gain < tolerance and is_fine) or steps >= MAX_STEPS:
            break
        if steps > FIRST_STEPS and steps * len(best) > most_work:
            break
        if steps == FIRST_STEPS:
            rate *= 0.4
        elif gain < SETTLED:
            rate *= 0.55  # twice the steps then still travel further, along flat valleys
        steps *= 2
    return best


def _stretched(
    shop: Shop, network: Network, finishes: Floats, sample: Scenarios, weight: float
) -> Floats:
    plans = (planned_finishes(network, buffers_for(network, s * finishes)) for s in STRETCHES)
    return min(plans, key=lambda plan: sample_objective(shop, network, plan, sample, weight))
