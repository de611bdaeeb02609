"""The figures that users see, all from scenarios that no search has met."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.result import PROMISE, Deliveries, Figures
from solver.simulation.clocks import ON_PLAN
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, count, load, mean
from solver.simulation.network import Network, in_shop_time, planned_finishes
from solver.simulation.right_shift import Runs, job_finishes, simulate, tardiness
from solver.simulation.scenarios import chunk_sizes, draw
from solver.simulation.shop import Shop
from solver.simulation.threads import Threads

QUICK_RUNS = 1_024  # while a search or a drag is under way


def full_runs(shop: Shop) -> int:
    return 20_480 if len(shop.job) <= 5_000 else 10_240


def measure(
    shop: Shop,
    network: Network,
    alternatives: Sequence[Floats],
    weight: float,
    runs: int,
    rng: np.random.Generator,
    threads: Threads,
    as_table: Callable[[Floats], Floats],
) -> list[Figures]:
    """Judge several sets of buffers for one network on the same scenarios.

    `as_table` gives a value per step the shape that users see.
    """
    plans = [planned_finishes(network, buffers) for buffers in alternatives]
    sizes = chunk_sizes(len(shop.job), -(-runs // LANES))
    risks = shop.risks(network.option)

    def run_chunk(blocks: int, rng: np.random.Generator) -> list[Runs]:
        downtime = draw(risks, blocks, rng)
        return [simulate(network, finishes, downtime) for finishes in plans]

    chunks = threads.map(run_chunk, sizes, rng.spawn(len(sizes)))
    return [
        _summarise(
            shop,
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
    shop: Shop,
    network: Network,
    finishes: Floats,
    runs: Runs,
    weight: float,
    as_table: Callable[[Floats], Floats],
) -> Figures:
    unit, size = shop.unit, len(runs.delay)
    planned = job_finishes(shop, network, finishes)
    makespan = in_shop_time(network, finishes).max()
    makespans = unit * (makespan + runs.overrun.astype(float))
    delays = unit * runs.delay.astype(float)
    tardy = unit * tardiness(shop, planned, runs.job_late)
    objectives = weight * (makespans + tardy) + (1 - weight) * delays
    on_plan = np.empty(len(network.job))
    on_plan[network.step] = 1 - runs.late_count / size
    rank = int(np.ceil(PROMISE * size)) - 1
    jobs = orders = _deliveries(planned, runs.job_late, shop.due, rank, unit)
    if len(shop.first_lot) < len(planned):
        last, late = _last_lots(shop.first_lot, planned, runs.job_late)
        orders = _deliveries(last, late, np.minimum.reduceat(shop.due, shop.first_lot), rank, unit)

    def error(values: Floats) -> float:
        return float(values.std() / np.sqrt(size))

    return Figures(
        runs=size,
        planned_makespan=float(unit * makespan),
        expected_makespan=float(makespans.mean()),
        expected_delay=float(delays.mean()),
        expected_tardiness=float(tardy.mean()),
        expected_lateness=float(tardy.mean() + unit * _unweighted_lateness(shop, planned, runs)),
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


def _unweighted_lateness(shop: Shop, planned: Floats, runs: Runs) -> float:
    """Return the expected lateness of the orders with priority 0, which the objective lacks."""
    orders = np.searchsorted(shop.first_lot, np.arange(len(planned)), "right") - 1
    lots = np.bincount(orders)
    return sum(
        float(np.maximum(runs.job_late[job] + (planned[job] - shop.due[job]), 0).mean())
        / lots[orders[job]]
        for job in np.flatnonzero((shop.priority == 0) & np.isfinite(shop.due))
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
    """Each order's planned finish and its lateness. Which lot is last differs from run to run."""
    last = np.maximum.reduceat(planned, first_lot)
    order_late = np.zeros((len(first_lot), late.shape[1]), np.float32)
    for job, order in enumerate(np.searchsorted(first_lot, np.arange(len(planned)), "right") - 1):
        ahead = np.float32(last[order] - planned[job])
        np.maximum(order_late[order], late[job] - ahead, out=order_late[order])
    return last, order_late


@kernel
def _job_figures(late: Scenarios, rank: int, allowed: Floats) -> Floats:
    """Per job: its mean lateness, its lateness of that rank, and the share within `allowed`."""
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
