"""The best buffers for a fixed sequencing: descend until they stop getting better."""

from collections.abc import Callable, Iterator

import numpy as np

from solver.buffers.descent import descend, step_scale
from solver.model.arrays import Floats
from solver.network.data import ProblemData, Risks
from solver.network.network import Network
from solver.simulation.finishes import feasible, planned_finishes
from solver.simulation.lanes import Scenarios
from solver.simulation.objective import sample_objective
from solver.simulation.scenarios import affordable_blocks, draw


def baseline_buffers(data: ProblemData, method: str) -> Floats:
    """Return each option's buffer under one of the paper's two rules of thumb."""
    return {"no-buffer": np.zeros_like(data.times), "expected-buffer": data.expected_downtime}[
        method
    ]


BLOCKS, FEWEST_BLOCKS = 128, 6
FIRST_STEPS, FIRST_RATE = 200, 0.3
TOLERANCE = 4e-5  # a round that gains a smaller share of the objective is the last
SETTLED = 1e-3  # and one that gains less than this is followed by shorter steps
MAX_STEPS = 25_600
MAX_WORK = 3e7  # operation steps in one round: a few seconds
LONG = 1_000  # operations, from which a descent is slow to change a plan's whole length
STRETCHES = (1, 0.97, 1.03, 1.06, 1.1, 1.2, 1.35, 1.5, 1.75, 2)


def wants_buffers(risks: Risks, weight: float) -> bool:
    """Return whether buffers can lower the objective at all."""
    return weight < 1 and risks.is_uncertain


def optimal_finishes(
    data: ProblemData,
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
    """Return the finishes that minimise the objective, from the buffers `start` if given.

    With `sample`, minimise its mean over exactly those scenarios.
    """
    risks = data.risks(network.option)
    if not wants_buffers(risks, weight):
        return planned_finishes(network, np.zeros_like(risks.failures))
    blocks = affordable_blocks(len(network.job), BLOCKS, FEWEST_BLOCKS)
    judged_on = draw(risks, blocks, rng) if sample is None else sample
    best = planned_finishes(network, risks.expected_downtime if start is None else start)
    if network.clocks is None and len(network.job) >= LONG:
        best = _stretched(data, network, best, judged_on[:2], weight)
    if network.clocks is not None and tolerance <= TOLERANCE:
        best = best_of_fresh_starts(data, network, best, judged_on, weight, rng, stop)
    lowest = sample_objective(data, network, best, judged_on, weight)
    steps, rate, scale = FIRST_STEPS, FIRST_RATE, step_scale(risks)
    while not stop():
        finishes = descend(
            data,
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
        objective = sample_objective(data, network, finishes, judged_on, weight)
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
    data: ProblemData, network: Network, finishes: Floats, sample: Scenarios, weight: float
) -> Floats:
    plans = (feasible(network, s * finishes) for s in STRETCHES)
    return min(plans, key=lambda plan: sample_objective(data, network, plan, sample, weight))


# Each is the first buffers, in expected downtimes, and the rate. Twice, as descents are random.
FRESH_STARTS = 2 * ((1, 1.0), (0, 0.5), (3, 1.0), (1, 0.3), (0, 2.0), (3, 0.5))
FRESH_STEPS, FRESH_WORK = 2_500, 3.6e6  # of one descent, and operation steps in all
PIECES = 16


def best_of_fresh_starts(
    data: ProblemData,
    network: Network,
    given: Floats,
    downtime: Scenarios,
    weight: float,
    rng: np.random.Generator,
    stop: Callable[[], bool],
) -> Floats:
    """Return finishes that are no worse than those `given`, in these scenarios."""

    def objective(finishes: Floats) -> float:
        return sample_objective(data, network, finishes, downtime, weight)

    def descended(margin: float, rate: float) -> Floats:
        start = planned_finishes(network, margin * data.expected_downtime[network.option])
        return descend(
            data, network, start, downtime, weight, steps=FRESH_STEPS, rate=rate, rng=rng, stop=stop
        )

    affordable = FRESH_STARTS[: int(FRESH_WORK / FRESH_STEPS / len(network.job))]
    plans = [descended(*start) for start in affordable if not stop()]
    best = min([given, *plans], key=objective)
    for other in plans:
        if not stop():
            best = min([best, *_splices(network, best, other)], key=objective)
    return best


def _splices(network: Network, one: Floats, other: Floats) -> Iterator[Floats]:
    """Yield mixtures of two plans, as one may have the better first days and one the last."""
    for cut in np.unique(len(one) * np.arange(1, PIECES) // PIECES):
        for head, tail in ((one, other), (other, one)):
            spliced = np.concatenate([head[:cut], tail[cut:]])
            yield feasible(network, spliced)
