"""Hours per machine, inside kernels: from a machine's own time to shop time, and back.

A time comes as a planned one and a lateness, which may be lanes. A shop with one calendar has None
for its clocks, and numba then compiles its kernels without any of this.
"""

from typing import Any

import numpy as np

from solver.model.hours import TIE
from solver.network.data import Clocks
from solver.simulation.jit import inlined
from solver.simulation.lanes import maximum, minimum

ON_PLAN = 1e-3  # lateness below this many units is float error
_STEEP = 1e20  # makes a step of a ramp


@inlined
def to_shop_time(clocks: Clocks | None, k: Any, planned: float, late: Any) -> tuple[float, Any]:
    """Return a finish on machine `k` in shop time. At a gap it is the closing."""
    if clocks is None:
        return planned, late
    index = _gaps_before(clocks, k, planned * (1 - TIE), False)
    return planned + gap(clocks, k, index)[2], late + jumped(clocks, k, index, planned, late)


@inlined
def to_own_time(clocks: Clocks | None, k: Any, planned: float, late: Any) -> tuple[float, Any]:
    """Return a moment of shop time in machine `k`'s own time."""
    if clocks is None:
        return planned, late
    index = _gaps_before(clocks, k, planned, True)
    begin, _, lost = gap(clocks, k, index)
    return min(planned, begin) - lost, late - waited(clocks, k, index, planned, late)


@inlined
def gap(clocks: Clocks, k: int, index: int) -> tuple[float, float, float]:
    """Return a gap's beginning, its length, and the length of all gaps before it."""
    kind = np.uint32(clocks.kind[np.uint32(k)])
    listed, repeated = clocks.listed[kind], clocks.repeated[kind]
    begin = lost = 0.0
    if index >= listed:
        if repeated == 0:
            return np.inf, 0.0, clocks.lost[kind, listed]
        turns = (index - listed) // repeated + 1
        index -= turns * repeated
        begin = turns * clocks.every
        lost = turns * (clocks.lost[kind, listed] - clocks.lost[kind, listed - repeated])
    before, after = clocks.lost[kind, np.uint32(index)], clocks.lost[kind, np.uint32(index + 1)]
    return begin + clocks.begins[kind, np.uint32(index)], after - before, lost + before


@inlined
def jumped(clocks: Clocks, k: int, index: int, planned: float, late: Any) -> Any:
    """Return the length of the gaps, from `index` on, over which lateness carries a finish."""
    total = late * 0.0
    while True:
        begin, length, lost = gap(clocks, k, index)
        over = late - (max(begin - lost - planned, 0.0) + ON_PLAN)
        if not over > 0.0:
            return total
        total, index = total + minimum(maximum(over, 0.0) * _STEEP, length), index + 1


@inlined
def waited(clocks: Clocks, k: int, index: int, planned: float, late: Any) -> Any:
    """Return how much of a lateness in shop time falls into the gaps from `index` on."""
    total = late * 0.0
    while True:
        begin, length, _ = gap(clocks, k, index)
        over = late - max(begin - planned, 0.0)
        if not over > 0.0:
            return total
        ahead = length - max(planned - begin, 0.0)
        total, index = total + minimum(maximum(over, 0.0), ahead), index + 1


@inlined
def _gaps_before(clocks: Clocks, k: int, time: float, is_shop_time: bool) -> int:
    """Count the gaps before a time. They have no end, so the bisection widens first."""
    low, high, is_bounded = 0, 3, False
    while not is_bounded or low < high:
        probe = (low + high) // 2 if is_bounded else high
        begin, length, lost = gap(clocks, k, probe)
        if (begin + length if is_shop_time else begin - lost) >= time:
            high, is_bounded = probe, True
        else:
            low, high = probe + 1, high if is_bounded else 4 * high
    return low
