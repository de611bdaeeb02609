"""The figures that users see, all from scenarios that no search has met."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.network import Network
from solver.simulation.clocks import ON_PLAN
from solver.simulation.finishes import in_shop_time, planned_finishes
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, count, load, mean
from solver.simulation.objective import job_finishes, objective, tardiness
from solver.simulation.right_shift import Runs, simulate
from solver.simulation.scenarios import chunk_sizes, draw
from solver.simulation.threads import Threads

PROMISE = 0.9  # the share of runs in which a promised time is kept
QUICK_RUNS = 1_024  # while a search or a drag is under way


class MachineImpact(NamedTuple):
    """A machine's impact is the expected makespan and delay that would go if it never failed."""

    machine: int
    makespan: float
    delay: float


class Deliveries(NamedTuple):
    """Deliveries say when each order is done, which is when its last lot is."""

    planned_finish: Floats
    expected_finish: Floats
    promised_finish: Floats
    on_time: Floats  # NaN without a due date


@dataclass(frozen=True, eq=False, kw_only=True)
class Figures:
    """Figures say what a plan does in `runs` scenarios that no search saw.

    The errors are standard errors.
    """

    runs: int
    planned_makespan: float
    expected_makespan: float
    expected_delay: float
    expected_tardiness: float
    expected_lateness: float  # what users see: the same, but a priority of 0 counts as 1
    objective: float
    makespan_error: float
    delay_error: float
    tardiness_error: float
    objective_error: float
    promised_makespan: float
    delay_per_operation: float
    share_on_plan: float
    makespans: Floats = field(repr=False)  # one per run
    on_plan: Floats = field(repr=False)  # the chance of each operation, shaped like the buffers
    expected_finish: Floats = field(repr=False)  # per job, like the next two
    promised_finish: Floats = field(repr=False)
    on_time: Floats = field(repr=False)
    deliveries: Deliveries = field(repr=False)
    _rank_machines: Callable[[], tuple[MachineImpact, ...]] = field(default=tuple, repr=False)

    @cached_property
    def machine_impact(self) -> tuple[MachineImpact, ...]:
        """Return what each machine's breakdowns cost, worst first.

        It solves the buffers once for each machine, so it is worked out when first read.
        """
        return self._rank_machines()


def full_runs(data: ProblemData) -> int:
    """Return the number of scenarios behind a final plan's figures."""
    return 20_480 if len(data.job) <= 5_000 else 10_240


def measure(
    data: ProblemData,
    network: Network,
    alternatives: Sequence[Floats],
    weight: float,
    runs: int,
    rng: np.random.Generator,
    threads: Threads,
    as_table: Callable[[Floats], Floats],
) -> list[Figures]:
    """Return the figures of several sets of buffers for one network, on the same scenarios.

    `as_table` gives a value per step the shape that users see.
    """
    plans = [planned_finishes(network, buffers) for buffers in alternatives]
    sizes = chunk_sizes(len(data.job), -(-runs // LANES))
    risks = data.risks(network.option)

    def run_chunk(blocks: int, rng: np.random.Generator) -> list[Runs]:
        downtime = draw(risks, blocks, rng)
        return [simulate(network, finishes, downtime) for finishes in plans]

    chunks = threads.map(run_chunk, sizes, rng.spawn(len(sizes)))
    return [
        _summarise(
            data,
            network,
            finishes,
            _joined(chunk[index] for chunk in chunks),
            weight,
            as_table,
        )
        for index, finishes in enumerate(plans)
    ]


def _joined(chunks: Iterable[Runs]) -> Runs:
    overrun, delay, job_late, late_count = zip(*chunks, strict=True)
    return Runs(
        np.concatenate(overrun),
        np.concatenate(delay),
        np.hstack(job_late),
        np.sum(late_count, axis=0),
    )


def _summarise(
    data: ProblemData,
    network: Network,
    finishes: Floats,
    runs: Runs,
    weight: float,
    as_table: Callable[[Floats], Floats],
) -> Figures:
    unit, size = data.unit, len(runs.delay)
    planned = job_finishes(data, network, finishes)
    makespan = in_shop_time(network, finishes).max()
    makespans = unit * (makespan + runs.overrun.astype(float))
    delays = unit * runs.delay.astype(float)
    tardy = unit * tardiness(data, planned, runs.job_late)
    objectives = objective(weight, makespans, tardy, delays)
    on_plan = np.empty(len(network.job))
    on_plan[network.step] = 1 - runs.late_count / size
    rank = int(np.ceil(PROMISE * size)) - 1
    jobs = orders = _deliveries(planned, runs.job_late, data.due, rank, unit)
    if len(data.first_lot) < len(planned):
        last, late = _last_lots(data.first_lot, planned, runs.job_late)
        orders = _deliveries(last, late, np.minimum.reduceat(data.due, data.first_lot), rank, unit)

    def error(values: Floats) -> float:
        return float(values.std() / np.sqrt(size))

    return Figures(
        runs=size,
        planned_makespan=float(unit * makespan),
        expected_makespan=float(makespans.mean()),
        expected_delay=float(delays.mean()),
        expected_tardiness=float(tardy.mean()),
        expected_lateness=float(tardy.mean() + unit * _unweighted_lateness(data, planned, runs)),
        objective=float(objectives.mean()),
        makespan_error=error(makespans),
        delay_error=error(delays),
        tardiness_error=error(tardy),
        objective_error=error(objectives),
        promised_makespan=float(np.partition(makespans, rank)[rank]),
        delay_per_operation=float(delays.mean() / len(network.job)),
        share_on_plan=float(on_plan.mean()),
        makespans=makespans,
        on_plan=as_table(on_plan),
        expected_finish=jobs.expected_finish,
        promised_finish=jobs.promised_finish,
        on_time=jobs.on_time,
        deliveries=orders,
    )


def _unweighted_lateness(data: ProblemData, planned: Floats, runs: Runs) -> float:
    """Return the expected lateness of the orders with priority 0, which the objective lacks."""
    orders = np.searchsorted(data.first_lot, np.arange(len(planned)), "right") - 1
    lots = np.bincount(orders)
    return sum(
        float(np.maximum(runs.job_late[job] + (planned[job] - data.due[job]), 0).mean())
        / lots[orders[job]]
        for job in np.flatnonzero((data.priority == 0) & np.isfinite(data.due))
    )


def _deliveries(
    planned: Floats, late: Scenarios, due: Floats, rank: int, unit: float
) -> Deliveries:
    mean_late, promised_late, on_time = _job_figures(
        late.reshape(len(planned), -1, LANES), rank, due - planned + ON_PLAN
    )
    return Deliveries(
        unit * planned,
        unit * (planned + mean_late),
        unit * (planned + promised_late),
        np.where(np.isfinite(due), on_time, np.nan),
    )


def _last_lots(first_lot: Ints, planned: Floats, late: Scenarios) -> tuple[Floats, Scenarios]:
    """Return each order's planned finish and its lateness.

    Which lot is last differs from run to run.
    """
    last = np.maximum.reduceat(planned, first_lot)
    order_late = np.zeros((len(first_lot), late.shape[1]), np.float32)
    for job, order in enumerate(np.searchsorted(first_lot, np.arange(len(planned)), "right") - 1):
        ahead = np.float32(last[order] - planned[job])
        np.maximum(order_late[order], late[job] - ahead, out=order_late[order])
    return last, order_late


@kernel
def _job_figures(late: Scenarios, rank: int, allowed: Floats) -> Floats:
    """Return each job's mean lateness, its lateness of that rank, and its share of `allowed`."""
    jobs, blocks, _ = late.shape
    figures = np.zeros((3, jobs))
    for job in range(jobs):
        for block in range(blocks):
            figures[0, job] += mean(load(late, (job, block))) / blocks
        # Sorting would take longer than the simulation. No value is negative, so their bit
        # patterns have the same order and can be bisected.
        low, high = 0, 2**31 - 1
        while low < high:
            middle = (low + high) // 2
            if _at_most(late, job, np.int32(middle).view(np.float32)) > rank:
                high = middle
            else:
                low = middle + 1
        figures[1, job] = np.int32(low).view(np.float32)
        figures[2, job] = _at_most(late, job, np.float32(allowed[job])) / (blocks * LANES)
    return figures


@inlined
def _at_most(late: Scenarios, job: int, limit: np.float32) -> int:
    runs: int = late.shape[1] * LANES
    for block in range(late.shape[1]):
        runs -= count(load(late, (job, block)) > limit)
    return runs
