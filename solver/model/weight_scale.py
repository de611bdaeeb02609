"""The scale on which the slider, and the ladder behind it, move through the weights."""

import math

from solver.model.limits import MIN_WEIGHT

FELT_FROM = 0.5  # delay starts to count when (1 - weight) / weight · operations nears this


def weight_at(position: float, operations: int) -> float:
    """The weight for a slider position from 0 to 1, so that equal moves stretch a plan alike.

    A plan's length grows with the logarithm of what its operations' delay counts in all.
    """
    odds = math.expm1(position * _span(operations)) * FELT_FROM / operations
    weight = 1 / (1 + odds)
    if odds == 0:
        return 1.0
    decimals = max(3, 2 - math.floor(math.log10(1 - weight)))
    return max(MIN_WEIGHT, round(weight, decimals))


def position_of(weight: float, operations: int) -> float:
    return math.log1p((1 - weight) / weight * operations / FELT_FROM) / _span(operations)


def _span(operations: int) -> float:
    return math.log1p((1 - MIN_WEIGHT) / MIN_WEIGHT * operations / FELT_FROM)
