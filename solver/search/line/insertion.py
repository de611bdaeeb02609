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


class Workspace(NamedTuple):
    """A workspace is memory for insertions, so that they allocate nothing."""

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


def make_workspace(line: Durations, breaks_ties: bool = False) -> Workspace:
    """Return a workspace that fits the line."""
    jobs, machines = line.works.shape
    before, after = np.zeros((2, jobs), np.int64)
    makespan, crowding, own_tardiness, finish, estimate = np.zeros((5, jobs))
    return Workspace(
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
    line: Durations, free: Ints, size: int, job: int, workspace: Workspace
) -> tuple[int, float]:
    """Return the first best index for `job` in free[:size], and the order's cost with it there."""
    length, _ = lay_out(line, free, size, job, size, workspace.before)
    lay_out(line, free, size, job, 0, workspace.after)
    for place in range(length):
        workspace.makespan[place] = workspace.own_tardiness[place] = workspace.finish[place] = 0.0
    for block in range(len(line.values)):
        _fill_tails(line, block, length, workspace)
        _add_makespans(line, block, length, np.uint32(job), workspace)
    at = 0
    for place in range(length):
        if line.pinned[place] < 0 and at <= size:
            workspace.estimate[at] = workspace.makespan[place] + TIE_BREAK * workspace.crowding[
                place
            ] / (1 + workspace.makespan[place])
            if workspace.due_dates:
                workspace.estimate[at] += _estimated_tardiness(line, length, place, job, workspace)
            at += 1
    best = _lowest(workspace.estimate, size + 1)
    if not workspace.due_dates:
        return best, np.floor(
            workspace.estimate[best]
        ) if workspace.breaks_ties else workspace.estimate[best]
    lowest = np.inf
    for _ in range(min(SHORTLIST, size + 1)):
        at = _lowest(workspace.estimate, size + 1)
        workspace.estimate[at] = np.inf
        lay_out(line, free, size, job, at, workspace.after)
        cost = order_cost(line, workspace.after, length, workspace)
        if cost < lowest:
            best, lowest = at, cost
    return best, lowest


@inlined
def order_cost(line: Durations, order: Ints, length: int, workspace: Workspace) -> float:
    """Return the mean makespan plus tardiness of a full order without buffers."""
    total = 0.0
    for block in range(len(line.values)):
        _reset_heads(line, workspace)
        for place in range(length):
            job = np.uint32(order[place])
            finish = _advance(line, block, job, workspace)
            total += line.priority[job] * mean(maximum(finish - line.due[job], 0))
        makespan = spread(0, line.values)
        for k in range(len(workspace.family)):
            makespan = maximum(makespan, load(workspace.heads, k))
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
def _reset_heads(line: Durations, workspace: Workspace) -> None:
    for k in range(len(workspace.family)):
        store(workspace.heads, k, line.available[k])
        workspace.family[k] = line.first_family[k]


@inlined
def _advance(line: Durations, block: int, job: np.uint32, workspace: Workspace) -> Scenarios:
    """Move the heads past one more job, and return its finish."""
    finish: Scenarios = spread(line.release[job], line.values)
    for k in range(len(workspace.family)):
        if line.works[job, k]:
            free = load(workspace.heads, k)
            if workspace.changeovers:
                free = free + line.changeovers[k, workspace.family[k], line.family[job]]
                workspace.family[k] = line.family[job]
            if workspace.transfers:
                finish = finish + line.transfers[job, k]
            finish = maximum(finish, free) + load(line.values, (block, job, k))
            store(workspace.heads, k, finish)
    return finish


@inlined
def _fill_tails(line: Durations, block: int, length: int, workspace: Workspace) -> None:
    machines = len(workspace.family)
    width = machines + 1
    for column in range(width):
        store(workspace.tails, length * width + column, 0)
    for column in range(machines):
        workspace.next_family[length, column] = 0
    for place in range(length - 1, 0, -1):
        job, row = np.uint32(workspace.after[place]), place * width
        tail, release = spread(0, line.values), 0
        for back in range(machines):
            k = np.uint32(machines - 1 - back)  # unsigned, so that numba skips its sign test
            rest, works = load(workspace.tails, row + width + k), line.works[job, k]
            if workspace.changeovers:
                family = workspace.next_family[place + 1, k]
                workspace.next_family[place, k] = line.family[job] if works else family
                if works:
                    rest = rest + line.changeovers[k, line.family[job], family]
            if works:
                rest = tail = maximum(tail, rest) + load(line.values, (block, job, k))
                release = line.release[job]
                if workspace.transfers:
                    tail = tail + line.transfers[job, k]
            store(workspace.tails, row + k, rest)
        later = load(workspace.tails, row + width + machines)
        store(workspace.tails, row + machines, maximum(later, tail + release))


@inlined
def _add_makespans(
    line: Durations, block: int, length: int, job: np.uint32, workspace: Workspace
) -> None:
    machines, share = len(workspace.family), 1 / len(line.values)
    _reset_heads(line, workspace)
    for place in range(length):
        row = (place + 1) * (machines + 1)
        finish, makespan = (
            spread(line.release[job], line.values),
            load(workspace.tails, row + machines),
        )
        crowding = 0.0
        for k in range(machines):
            free, family = (
                load(workspace.heads, k),
                workspace.family[k] if workspace.changeovers else 0,
            )
            if line.works[job, k]:
                if workspace.changeovers:
                    free = free + line.changeovers[k, family, line.family[job]]
                    family = line.family[job]
                if workspace.transfers:
                    finish = finish + line.transfers[job, k]
                free = finish = maximum(finish, free) + load(line.values, (block, job, k))
            if workspace.changeovers:
                free = free + line.changeovers[k, family, workspace.next_family[place + 1, k]]
            path = free + load(workspace.tails, row + k)
            makespan = maximum(makespan, path)
            if workspace.breaks_ties:
                crowding += mean(path)
        workspace.crowding[place] = crowding
        workspace.makespan[place] += share * mean(makespan)
        other = _advance(line, block, np.uint32(workspace.before[place]), workspace)
        if workspace.due_dates:
            workspace.own_tardiness[place] += share * mean(maximum(finish - line.due[job], 0))
            workspace.finish[place] += share * mean(other)


@inlined
def _estimated_tardiness(
    line: Durations, length: int, place: int, job: int, workspace: Workspace
) -> float:
    """Suppose that the jobs after `place` slip by as much as the makespan does."""
    without = workspace.finish[length - 2] if length > 1 else 0.0
    slip = max(0.0, workspace.makespan[place] - without)
    total = line.priority[job] * workspace.own_tardiness[place]
    for other_place in range(length):
        other = workspace.before[other_place]
        if other != job:
            finish = workspace.finish[other_place] + (slip if other_place >= place else 0.0)
            total += line.priority[other] * max(0.0, finish - line.due[other])
    return float(total)
