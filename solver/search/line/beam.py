"""Beam search from both ends of a job order, after Libralesso, Focke, Secardin and Jost (2022).

It serves a line with certain times and no shop rules. Here a lane is a job, not a scenario.
"""

from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.search.line.durations import Durations
from solver.simulation.jit import inlined, kernel
from solver.simulation.lanes import LANES, Scenarios, load, maximum, scratch, spread, store

CAUTIONS = (0.01, 0.03, 0.003)  # how much a bound near the limit counts against idle time
MOST_CELLS = 8_000_000  # in the arrays of one level, at four bytes each
NODE_WORK, CALL_WORK = 1_500, 100_000  # overheads, in operation visits
SLICE = 10_000_000  # operation visits in one call of a kernel: some milliseconds
TINY = 1e-6


class _Level(NamedTuple):
    """Partial orders. End 0 is the front. End 1 is the back, which meets the last machine first."""

    order: NDArray[np.int32]  # [node, place], with the open jobs in the middle
    placed: Ints  # [node, end]
    reach: NDArray[np.float32]  # [node, end, machine]: how far in from that end it is taken
    worked: NDArray[np.float32]  # the part of that time in which it works


class _Children(NamedTuple):
    """Ways to place one more job. Those with the lowest guide go on."""

    guide: Floats
    node: Ints
    end: Ints
    place: Ints  # of the job, in its node's order


def suits_a_beam(line: Durations) -> bool:
    """Return whether the line is a classic flow shop, without any further rule."""
    rules = (line.transfers, line.release, line.available, line.changeovers, line.priority)
    return bool(line.works.all() and (line.pinned < 0).all() and not any(map(np.any, rules)))


class Beam:
    """A beam runs one beam search after another, each twice as wide as the last."""

    def __init__(self, line: Durations) -> None:
        times = line.values[0, :, :, 0] / line.scale
        self._jobs, self._machines = times.shape
        padded = np.pad(times, ((0, -self._jobs % LANES), (0, 0))).clip(TINY)
        blocks = padded.reshape(-1, LANES, self._machines).transpose(0, 2, 1)
        self._times = np.ascontiguousarray([blocks, blocks[:, ::-1]], np.float32)
        self._totals = times.sum(axis=0).astype(np.float32)
        self._limit, self._work = np.inf, 0
        self._steps = self._searches()
        self.is_over = False

    def run(self, limit: float, work: int) -> Ints | None:
        """Search for about so many operation visits. Return an order that ends before `limit`."""
        self._limit, self._work = limit, 0
        for order in self._steps:
            if order is not None or self._work >= work:
                return order
        self.is_over = True
        return None

    def _searches(self) -> Iterator[Ints | None]:
        """They end when one has left out nothing, or when the next would take too much memory."""
        width, cautions, self._is_cut = 1, cycle(CAUTIONS), True
        while self._is_cut and width * (self._jobs + 4 * self._machines) <= MOST_CELLS:
            self._is_cut = False
            yield from self._search(width, next(cautions))
            width *= 2

    def _search(self, width: int, caution: float) -> Iterator[Ints | None]:
        level = _Level(
            np.arange(self._jobs, dtype=np.int32)[None],
            np.zeros((1, 2), np.int64),
            *np.zeros((2, 1, 2, self._machines), np.float32),
        )
        room, each = 2 * width + self._jobs, self._times[0].size + NODE_WORK
        children = _Children(np.empty(room), *np.empty((3, room), np.int64))
        for _ in range(self._jobs):
            node, size, worst, limit = 0, 0, np.inf, self._limit * (1 - TINY)
            while (first := node) < len(level.order):
                nodes = first, min(len(level.order), first + 1 + SLICE // each)
                node, size = _branch(
                    self._times, self._totals, level, nodes, children, size, (limit, caution, worst)
                )
                if size > width:
                    size, worst, self._is_cut = width, _keep_best(children, size, width), True
                self._work += (node - first) * each + CALL_WORK
                yield None
            if not size:
                return
            level = _Level._make(column[children.node[:size]] for column in level)
            _place(self._times, level, children)
        makespans = (level.reach[:, 0] + level.reach[:, 1, ::-1]).max(axis=1)
        yield level.order[makespans.argmin()].astype(np.int64)


def _keep_best(children: _Children, size: int, width: int) -> float:
    """Return the worst guide that is kept."""
    kept = np.argpartition(children.guide[:size], width - 1)[:width]
    for column in children:
        column[:width] = column[kept]
    return children.guide.item(width - 1)


@kernel
def _branch(
    times: Scenarios,
    totals: NDArray[np.float32],
    level: _Level,
    nodes: tuple[int, int],
    children: _Children,
    size: int,
    standards: tuple[float, float, float],
) -> tuple[int, int]:
    """Add the nodes' children while there is room. Return the next node, and the new size."""
    (limit, caution, worst), jobs = standards, level.order.shape[1]
    memory = scratch(4 * times.shape[1], times)
    figures, (bounds, idles) = memory.reshape(2, 2, -1, LANES), memory.reshape(2, 2, -1)
    for node in range(nodes[0], nodes[1]):
        if size + jobs > len(children.guide):
            return node, size
        for end in range(2):
            _try_every_job(times, totals, level, node, end, figures)
        end = _narrower_end(level, node, bounds, limit)
        for place in range(level.placed[node, 0], jobs - level.placed[node, 1]):
            job = np.uint32(level.order[node, np.uint32(place)])
            if bounds[end, job] < limit and idles[end, job] < worst:
                guide = idles[end, job] + caution * limit / (limit - bounds[end, job])
                if guide < worst:
                    children.guide[size], children.node[size] = guide, node
                    children.end[size], children.place[size] = end, place
                    size += 1
    return nodes[1], size


@inlined
def _try_every_job(
    times: Scenarios,
    totals: NDArray[np.float32],
    level: _Level,
    node: int,
    end: int,
    figures: Scenarios,
) -> None:
    """With each job next at this end: a bound on the makespan, and the sum of the idle shares."""
    machines, other = len(totals), 1 - end
    reach, worked = level.reach[node], level.worked[node]
    shares = 2.0 * machines
    for k in range(machines):
        shares -= worked[other, k] / (reach[other, k] + np.float32(TINY))
    for block in range(times.shape[1]):
        finish, bound, idle = spread(0, times), spread(0, times), spread(shares, times)
        for k in range(machines):
            facing = machines - 1 - k
            left = totals[facing if end else k] - worked[end, k] - worked[other, facing]
            start, time = maximum(finish, reach[end, k]), load(times, (end, block, k))
            finish, bound = start + time, maximum(bound, start + (left + reach[other, facing]))
            idle = idle - (time + worked[end, k]) / finish
        store(figures, (0, end, block), bound)
        store(figures, (1, end, block), idle)


@inlined
def _narrower_end(level: _Level, node: int, bounds: Scenarios, limit: float) -> int:
    """The one with fewer children, or else with the higher bounds, or else with fewer jobs."""
    in_front, behind = level.placed[node, 0], level.placed[node, 1]
    fewer, higher = 0, 0.0
    for place in range(in_front, level.order.shape[1] - behind):
        job = np.uint32(level.order[node, np.uint32(place)])
        fewer += int(bounds[0, job] < limit) - int(bounds[1, job] < limit)
        higher += min(bounds[1, job], limit) - min(bounds[0, job], limit)
    if in_front and behind and (fewer or higher):
        return int(fewer > 0 if fewer else higher > 0)
    return int(behind < in_front)


@kernel
def _place(times: Scenarios, level: _Level, children: _Children) -> None:
    """Each node is a copy of its parent so far."""
    for node in range(len(level.order)):
        order, end, place = level.order[node], children.end[node], children.place[node]
        target = len(order) - 1 - level.placed[node, 1] if end else level.placed[node, 0]
        job = order[place]
        order[place], order[target] = order[target], job
        level.placed[node, end] += 1
        finish = np.float32(0)
        for k in range(times.shape[2]):
            time = times[end, job // LANES, k, job % LANES]
            finish = level.reach[node, end, k] = max(finish, level.reach[node, end, k]) + time
            level.worked[node, end, k] += time
