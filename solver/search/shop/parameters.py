"""Every number by which the shop's search is tuned.

Temperatures and smoothing widths count mean operations. A pair falls geometrically from its
first value to its second. `python -m tests.benchmarks switches` shows what each switch earns.
"""

from typing import NamedTuple

Falling = tuple[float, float]


class Cooling(NamedTuple):
    """A cooling is the schedule of one run of sweeps."""

    smoothing: Falling  # the width of the soft maximum
    temperature: Falling
    rounding: Falling  # of the kink in a job's tardiness


class Parameters(NamedTuple):
    """Parameters tune the shop's search. Kernels read `DEFAULTS` as they are compiled."""

    # Switches by size, in steps.
    small_shop: int = 30  # up to here the objective itself is asked about neighbouring plans
    hot_up_to: float = 400  # beyond, sweeps run cooler, since every step strays a little
    narrow_up_to: float = 1_000  # beyond, they smooth more widely
    most_moved: float = 4_000  # beyond, a move that simulates the whole plan is too slow
    most_simulated: float = 30_000  # options; beyond, one scenario stands for all, to bound memory
    # Switches by shape.
    sweeps_for_makespan: bool = True  # where only the longest path counts, sweeps alone follow
    line_share: float = 0.25  # of the budget for the line's own search, on a line with hours
    afresh_from: float = 3e-3  # seconds per step from which a replan tries a fresh plan too

    # The budget.
    iteration: float = 0.05  # seconds of work by each thread
    seconds_per_step: float = 0.04  # of the default budget, up to `default_seconds`
    least_seconds: float = 0.2
    default_seconds: float = 8.0
    steps_per_extra_second: int = 4_000  # a large shop gets up to `default_seconds` more
    shortest_round: float = 0.02  # seconds
    round_per_step: float = 1e-4  # seconds, at least
    round_growth: float = 3.0
    longest_round: float = 0.3  # this share of the budget; the one before it has half
    long_rounds: int = 2  # that use only the best strategies
    large_round: float = 1.5  # of the shortest; a longer run of sweeps lets a large plan drift
    refining: float = 0.35  # the share of a round
    last_refining: float = 0.3  # the share of the whole search
    close: float = 0.015  # a strategy this near the best is still worth a long round
    opening: float = 0.02  # the share before the sweeps, where only sweeps follow
    long_sweep_per_step: float = 0.015  # seconds
    look_interval: float = 0.5  # seconds between two scorings of a run that is under way, at least
    look_scorings: int = 20  # and at least this many times as long as a scoring takes
    guessing: float = 0.5  # the share of a replan's time for first guesses, at most
    afresh: float = 0.5  # and for the fresh plan

    # Scoring a plan with its buffers.
    training_blocks: int = 32
    judging_blocks: int = 64
    fewest_blocks: int = 4
    scoring_steps: int = 300
    scoring_rate: float = 0.25

    # Annealing a job order or the sequences.
    order_temperature: float = 0.1
    order_temperature_if_due: float = 0.5  # at least
    order_temperature_per_late: float = 0.05  # per unit of the late jobs' priority
    order_cooling: float = 25.0  # the first temperature over the last
    refining_temperature: float = 2.0  # over the number of steps
    refining_cooling: float = 10.0
    refining_blocks: int = 2  # of scenarios; twice as many in the last rounds
    draws: int = 20  # of new scenarios in a run, so that it cannot fit itself to a few
    levels: int = 40  # of temperature in a run, at least
    slice: float = 0.01  # seconds in one call of a kernel, at most

    # The moves of that annealing. A uniform number is compared with the thresholds.
    reach: float = 2.5  # the mean distance of a move in the list, in numbers of machines
    move_below: float = 0.35  # a step; without overtaking, a job in the order
    shift_job_below: float = 0.45
    reassign_below: float = 0.6  # without overtaking
    single_swap_below: float = 0.65
    trade_above: float = 0.85  # two machines' queues
    trade_all_above: float = 0.92
    last_move: float = 0.4  # the chance that a small shop's neighbour gets no further move
    taking_back: float = 0.3  # the share of a replan's moves that undo a change

    # Sweeps.
    cooling: Cooling = Cooling((0.8, 0.32), (0.1, 0.004), (0.7, 0.5))
    cooling_for_makespan: Cooling = Cooling((0.4, 0.05), (0.045, 0.001), (1, 1))
    sweep_temperature_if_due: Falling = (0.8, 0.02)  # at least
    sweep_temperature_per_late: Falling = (0.1, 0.0025)
    widest: float = 2.5  # times the usual smoothing
    margin: float = 1.0  # for the buffers, in expected downtimes
    depth: int = 4  # waiting steps of a machine that a move may touch
    tries: int = 2  # moves before each step is placed
    learning: float = 0.1  # how fast a job's weight follows the slope of its tardiness
    least_open: float = 0.01  # a machine that is often closed counts as slow, down to this share

    # About what work takes, in seconds. A search by iterations counts these, so that it repeats.
    simulating_a_step: float = 1e-8
    decoding_a_step: float = 4e-8
    sweeping_a_step: float = 7e-7
    sweeping_a_machine: float = 7e-9
    scoring_a_plan: float = 5e-4
    scoring_a_step: float = 2.5e-5
    trying_a_neighbour: float = 1e-4
    line_steps_per_second: int = 17_000  # in an iteration of the line's search
    hours_slowdown: int = 4  # of a kernel that converts between machines' hours


DEFAULTS = Parameters()
