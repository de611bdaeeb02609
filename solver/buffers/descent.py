"""Best buffers for a fixed sequencing, by stochastic gradient descent.

With one calendar the objective is convex in the planned finishes. Unless work can be early, its
minimum is feasible by itself, so they move without constraints.
A plain step would take thousands of rounds to travel down a long shop.
Here a finish carries along the operations that usually wait for it, and Adam (Kingma and Ba 2015)
sizes each such move.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solver.buffers.gradient import Trace, make_trace, run_backward, run_forward, short_of_jumps
from solver.model.arrays import Floats
from solver.network.data import ProblemData, Risks
from solver.network.network import Arcs, Network
from solver.simulation.finishes import after_arc, after_job, feasible
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, count
from solver.simulation.randomness import Stream, below, stream

CARRIED = 0.92  # the share of a move that the next operations follow
MOMENTUM, MEMORY = 0.8, 0.999  # Adam's decay rates; a shorter memory would shrug off rare failures
AVERAGED = 0.2  # the last share of the steps, whose mean is the answer
RAREST = 0.25  # the most that rare failures shorten a step
FIRST_SMOOTHING, LAST_SMOOTHING = 3.0, 0.05  # of a jump between two clocks, in first steps
STIFFNESS, PRICING = 0.05, 0.05  # of the charge for a negative buffer, and how fast it is learnt
SLICE = 1_000_000  # operation steps between two looks at `stop`: some tens of milliseconds


class _State(NamedTuple):
    finishes: Floats
    summed: Floats
    gradient: Floats
    move: Floats
    momentum: Floats
    square: Floats
    follows_job: Floats  # how often the job, not the machine, is the later to be ready
    job_price: Floats  # of the rule that no buffer is negative
    machine_price: Floats
    arc_price: Floats


def descend(
    data: ProblemData,
    network: Network,
    finishes: Floats,
    downtime: Scenarios,
    weight: float,
    *,
    steps: int,
    rate: float,
    rng: np.random.Generator,
    recombine: bool = True,
    stop: Callable[[], bool] = bool,
) -> Floats:
    """Return better finishes. The first step is `rate` times `step_scale`, the last one 0.

    With `recombine`, each job takes its failures from a block of its own at every step. Failures
    are independent, so a small sample then gives endless scenarios and cannot be overfitted.
    """
    arcs = len(network.arcs.before) if network.arcs else 0
    state = _State._make([*np.zeros((len(_State._fields) - 1, len(finishes))), np.zeros(arcs)])
    state.finishes[:] = finishes
    state.follows_job[:] = 0.5
    random, pace = stream(rng), rate * step_scale(data.risks(network.option))
    per_slice = max(1, SLICE // len(finishes) // (1 if network.clocks is None else 8))
    for first in range(0, steps, per_slice):
        span = (first, min(steps, first + per_slice), steps)
        _run(data, network, downtime, float(weight), state, span, pace, recombine, random)
        if span[1] < steps and stop():
            state.summed[:] = state.finishes
            break
    if network.clocks is None:
        return feasible(network, state.summed)
    return feasible(network, short_of_jumps(network, state.summed, pace / rate))


def step_scale(risks: Risks) -> float:
    """Return the size of the downtime that buffers must absorb when it comes, or less if rare.

    Where most steps meet no failure of an operation, its gradient is too noisy for long steps.
    """
    shocks = risks.repair * np.sqrt(1 + risks.failures + risks.variation**2)
    met = np.clip(LANES * risks.failures, RAREST, 1)
    sizes, weights = (
        np.append(shocks * met, risks.scatter),
        [risks.expected_downtime, risks.scatter],
    )
    return float(np.average(sizes, weights=np.concatenate(weights)))


@kernel
def _run(
    data: ProblemData,
    network: Network,
    downtime: Scenarios,
    weight: float,
    state: _State,
    span: tuple[int, int, int],
    pace: float,
    recombine: bool,
    random: Stream,
) -> None:
    first, last, steps = span
    averaged = max(1, int(AVERAGED * steps))
    trace = make_trace(network, downtime)
    blocks = np.empty(len(network.job_last), np.int64)
    may_be_early = data.time_variation.max() > 0
    for step in range(first, last):
        for job in range(len(blocks)):
            blocks[job] = below(random, len(downtime)) if recombine else step % len(downtime)
        smoothing = pace * FIRST_SMOOTHING * (LAST_SMOOTHING / FIRST_SMOOTHING) ** (step / steps)
        run_forward(data, network, state.finishes, downtime, blocks, smoothing, trace)
        run_backward(data, network, state.finishes, weight, trace, state.gradient)
        if may_be_early:
            _charge_negative_buffers(network, state, pace)
        # Shares that kept following the latest batch would bias the last digits.
        _gather(network, trace, state, max(1 / (step + 1), min(0.1, 20 / (step + 1))))
        unbiased = np.sqrt(1 - MEMORY ** (step + 1.0)) / (1 - MOMENTUM ** (step + 1.0))
        _move(network, state, pace * unbiased * (1 - step / steps) ** 2)
        if step >= steps - averaged:
            for i in range(len(network.job)):
                state.summed[i] += state.finishes[i] / averaged


@inlined
def _charge_negative_buffers(network: Network, state: _State, pace: float) -> None:
    """Charge for negative buffers, which faster work tempts, by an augmented Lagrangian."""
    finishes = state.finishes
    for i in range(len(network.job)):
        by_job, by_machine = network.job_before[i], network.machine_before[i]
        earliest, _ = after_job(network.clocks, network, i, finishes[by_job], 0.0)
        _charge(state, i, by_job, (earliest - finishes[i]) / pace, state.job_price, i)
        earliest = finishes[by_machine] + network.machine_lag[i]
        _charge(state, i, by_machine, (earliest - finishes[i]) / pace, state.machine_price, i)
        _charge_arcs(network.arcs, network, state, i, pace)


@inlined
def _charge_arcs(arcs: Arcs | None, network: Network, state: _State, i: int, pace: float) -> None:
    if arcs is None:
        return
    for arc in range(arcs.first[i], arcs.first[i + 1]):
        before, wait = arcs.before[arc], arcs.wait[arc]
        earliest, _ = after_arc(
            network.clocks, network, i, before, wait, state.finishes[before], 0.0
        )
        _charge(state, i, before, (earliest - state.finishes[i]) / pace, state.arc_price, arc)


@inlined
def _charge(state: _State, i: int, before: Any, overlap: float, prices: Floats, arc: int) -> None:
    force = max(0.0, prices[arc] + STIFFNESS * min(3.0, overlap))
    prices[arc] += PRICING * (force - prices[arc])
    state.gradient[i] -= force
    state.gradient[before] += force


@inlined
def _gather(network: Network, trace: Trace, state: _State, learning: float) -> None:
    """Add to each gradient those of the operations that a move would carry along."""
    follows, gradient = state.follows_job, state.gradient
    for i in range(len(network.job) - 1, -1, -1):
        follows[i] += learning * (count(trace.held_by_job[i]) / LANES - follows[i])
        gradient[network.job_before[i]] += CARRIED * follows[i] * gradient[i]
        gradient[network.machine_before[i]] += CARRIED * (1 - follows[i]) * gradient[i]


@inlined
def _move(network: Network, state: _State, rate: float) -> None:
    follows, move = state.follows_job, state.move
    for i in range(len(network.job)):
        gradient = state.gradient[i]
        state.momentum[i] += (1 - MOMENTUM) * (gradient - state.momentum[i])
        state.square[i] += (1 - MEMORY) * (gradient * gradient + 1e-18 - state.square[i])
        move[i] = -rate * state.momentum[i] / np.sqrt(state.square[i])
    for i in range(len(network.job)):
        move[i] += CARRIED * (1 - follows[i]) * move[network.machine_before[i]]
        move[i] += CARRIED * follows[i] * move[network.job_before[i]]
        state.finishes[i] += move[i]
