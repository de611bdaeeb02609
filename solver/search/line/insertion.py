"""Find the best place for one job in an order, in every scenario at once.

Taillard's (1990) heads and tails give the makespan at all places in O(jobs · machines). Orders
here list only the free jobs; pinned ones are filled in around them.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.search.line.durations import Durations
from solver.simulation.jit import inlined
from solver.simulation.lanes import Scenarios, load, maximum, mean, scratch, spread, store

TIE_BREAK = 1e-3  # times the most machines, still less than one unit
SHORTLIST = 6  # with due dates, the places that are simulated in full


class Bench(NamedTuple):
    """Working memory, so that an insertion allocates nothing."""

    heads: Scenarios  # [machine], when it is free
    tails: Scenarios  # [place · (machines + 1) + machine], work to the end; last: via a release
    family: Ints  # [machine], of its latest job
    next_family: Ints  # [place, machine]
    before: Ints  # the full order with the job in the last free place
    after: Ints  # and in the first
    makespan: Floats  # [place]
    crowding: Floats  # [place], the longest paths through each machine, summed
    own_tardiness: Floats  # [place]
    finish: Floats  # [place], the mean finish of the job there in `before`
    estimate: Floats  # [place]
    changeovers: bool
    transfers: bool
    due_dates: bool
    breaks_ties: bool  # of equal whole makespans, prefer the one with more slack elsewhere


def make_bench(line: Durations, breaks_ties: bool = False) -> Bench:
    jobs, machines = line.works.shape
    before, after = np.zeros((2, jobs), np.int64)
    makespan, crowding, own_tardiness, finish, estimate = np.zeros((5, jobs))
    return Bench(
        heads=scratch(machines, line.values),
        tails=scratch((jobs + 1) * (machines + 1), line.values),
        family=np.zeros(machines, np.int64),
        next_family=np.zeros((jobs + 1, machines), np.int64),
        before=before,
        after=after,
        makespan=makespan,
        crowding=crowding,
        own_tardiness=own_tardiness,
        finish=finish,
        estimate=estimate,
        changeovers=bool(line.changeovers.any()),
        transfers=bool(line.transfers.any()),
        due_dates=bool(line.priority.any()),
        breaks_ties=breaks_ties,
    )


@inlined
def lay_out(
    line: Durations, free: Ints, size: int, job: int, at: int, order: Ints
) -> tuple[int, int]:
    """Write free[:size], with `job` at index `at`, around the pins. Return (length, its place)."""
    length = placed = place = 0
    for pinned in line.pinned:
        if pinned >= 0:
            order[length] = pinned
        elif placed > size:
            continue
        else:
            if placed == at:
                place = length
            order[length] = job if placed == at else free[placed - (placed > at)]
            placed += 1
        length += 1
    return length, place


@inlined
def best_insertion(
    line: Durations, free: Ints, size: int, job: int, bench: Bench
) -> tuple[int, float]:
    """Return the first best index for `job` in free[:size], and the order's cost with it there."""
    length, _ = lay_out(line, free, size, job, size, bench.before)
    lay_out(line, free, size, job, 0, bench.after)
    for place in range(length):
        bench.makespan[place] = bench.own_tardiness[place] = bench.finish[place] = 0.0
    for block in range(len(line.values)):
        _fill_tails(line, block, length, bench)
        _add_makespans(line, block, length, np.uint32(job), bench)
    at = 0
    for place in range(length):
        if line.pinned[place] < 0 and at <= size:
            bench.estimate[at] = bench.makespan[place] + TIE_BREAK * bench.crowding[place] / (
                1 + bench.makespan[place]
            )
            if bench.due_dates:
                bench.estimate[at] += _estimated_tardiness(line, length, place, job, bench)
            at += 1
    best = _lowest(bench.estimate, size + 1)
    if not bench.due_dates:
        return best, np.floor(bench.estimate[best]) if bench.breaks_ties else bench.estimate[best]
    lowest = np.inf
    for _ in range(min(SHORTLIST, size + 1)):
        at = _lowest(bench.estimate, size + 1)
        bench.estimate[at] = np.inf
        lay_out(line, free, size, job, at, bench.after)
        cost = order_cost(line, bench.after, length, bench)
        if cost < lowest:
            best, lowest = at, cost
    return best, lowest


@inlined
def order_cost(line: Durations, order: Ints, length: int, bench: Bench) -> float:
    """The mean makespan plus tardiness of a full order without buffers."""
    total = 0.0
    for block in range(len(line.values)):
        _reset_heads(line, bench)
        for place in range(length):
            job = np.uint32(order[place])
            finish = _advance(line, block, job, bench)
            total += line.priority[job] * mean(maximum(finish - line.due[job], 0))
        makespan = spread(0, line.values)
        for k in range(len(bench.family)):
            makespan = maximum(makespan, load(bench.heads, k))
        total += mean(makespan)
    return total / len(line.values)


@inlined
def _lowest(values: Floats, size: int) -> int:
    best = 0
    for i in range(1, size):
        if values[i] < values[best]:
            best = i
    return best


@inlined
def _reset_heads(line: Durations, bench: Bench) -> None:
    for k in range(len(bench.family)):
        store(bench.heads, k, line.available[k])
        bench.family[k] = line.first_family[k]


@inlined
def _advance(line: Durations, block: int, job: np.uint32, bench: Bench) -> Scenarios:
    """Move the heads past one more job, and return its finish."""
    finish: Scenarios = spread(line.release[job], line.values)
    for k in range(len(bench.family)):
        if line.works[job, k]:
            free = load(bench.heads, k)
            if bench.changeovers:
                free = free + line.changeovers[k, bench.family[k], line.family[job]]
                bench.family[k] = line.family[job]
            if bench.transfers:
                finish = finish + line.transfers[job, k]
            finish = maximum(finish, free) + load(line.values, (block, job, k))
            store(bench.heads, k, finish)
    return finish


@inlined
def _fill_tails(line: Durations, block: int, length: int, bench: Bench) -> None:
    machines = len(bench.family)
    width = machines + 1
    for column in range(width):
        store(bench.tails, length * width + column, 0)
    for column in range(machines):
        bench.next_family[length, column] = 0
    for place in range(length - 1, 0, -1):
        job, row = np.uint32(bench.after[place]), place * width
        tail, release = spread(0, line.values), 0
        for back in range(machines):
            k = np.uint32(machines - 1 - back)  # unsigned, so that numba skips its sign test
            rest, works = load(bench.tails, row + width + k), line.works[job, k]
            if bench.changeovers:
                family = bench.next_family[place + 1, k]
                bench.next_family[place, k] = line.family[job] if works else family
                if works:
                    rest = rest + line.changeovers[k, line.family[job], family]
            if works:
                rest = tail = maximum(tail, rest) + load(line.values, (block, job, k))
                release = line.release[job]
                if bench.transfers:
                    tail = tail + line.transfers[job, k]
            store(bench.tails, row + k, rest)
        later = load(bench.tails, row + width + machines)
        store(bench.tails, row + machines, maximum(later, tail + release))


@inlined
def _add_makespans(line: Durations, block: int, length: int, job: np.uint32, bench: Bench) -> None:
    machines, share = len(bench.family), 1 / len(line.values)
    _reset_heads(line, bench)
    for place in range(length):
        row = (place + 1) * (machines + 1)
        finish, makespan = spread(line.release[job], line.values), load(bench.tails, row + machines)
        crowding = 0.0
        for k in range(machines):
            free, family = load(bench.heads, k), bench.family[k] if bench.changeovers else 0
            if line.works[job, k]:
                if bench.changeovers:
                    free = free + line.changeovers[k, family, line.family[job]]
                    family = line.family[job]
                if bench.transfers:
                    finish = finish + line.transfers[job, k]
                free = finish = maximum(finish, free) + load(line.values, (block, job, k))
            if bench.changeovers:
                free = free + line.changeovers[k, family, bench.next_family[place + 1, k]]
            path = free + load(bench.tails, row + k)
            makespan = maximum(makespan, path)
            if bench.breaks_ties:
                crowding += mean(path)
        bench.crowding[place] = crowding
        bench.makespan[place] += share * mean(makespan)
        other = _advance(line, block, np.uint32(bench.before[place]), bench)
        if bench.due_dates:
            bench.own_tardiness[place] += share * mean(maximum(finish - line.due[job], 0))
            bench.finish[place] += share * mean(other)


@inlined
def _estimated_tardiness(line: Durations, length: int, place: int, job: int, bench: Bench) -> float:
    """Suppose that the jobs after `place` slip by as much as the makespan does."""
    without = bench.finish[length - 2] if length > 1 else 0.0
    slip = max(0.0, bench.makespan[place] - without)
    total = line.priority[job] * bench.own_tardiness[place]
    for other_place in range(length):
        other = bench.before[other_place]
        if other != job:
            finish = bench.finish[other_place] + (slip if other_place >= place else 0.0)
            total += line.priority[other] * max(0.0, finish - line.due[other])
    return float(total)
