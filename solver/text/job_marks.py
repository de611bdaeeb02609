"""What tells a job's bars from the others', on screen, on paper and in the export."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile

import numpy as np

from solver.model.records import Job
from solver.network.plan import Plan

_PASTELS = "7FB2E5 F5B06B 86CB8F EE8F8F B79CE0 E5CE62 6CCBCB E79CC8 A9C56B C9A68A 93A0EE AEB8C2"
CUT = "’"  # stands for the digits that a label leaves out
JOB_COLOURS = tuple(_PASTELS.split())


def job_colour(order: int) -> str:
    """All lots of an order share its colour."""
    return JOB_COLOURS[order % len(JOB_COLOURS)]


def typical_time(plan: Plan) -> float:
    """A bar this long needs room for a label. A shop's quick stages lie below the median."""
    times = [op.processing for op in plan.operations]
    return float(np.median(times) if plan.instance.is_line else np.percentile(times, 25))


def label_forms(job: Job, common: int = 0) -> list[str]:
    """Ever shorter labels for a bar. The last gives up the `common` digits of all orders."""
    forms = _name_forms(job.lot_of or job.name)
    lot = job.name.removeprefix(job.lot_of) if job.lot_of else ""
    tail = [f"{CUT}{forms[-1][common:]}"] if common else []
    return [*(form + lot for form in forms if lot), *(forms[-1:] if lot else forms), *tail]


def common_digits(orders: Sequence[Job]) -> int:
    """How many digits all their numbers begin with. Two or more are left."""
    return _common_digits(tuple(order.name for order in orders))


@lru_cache(maxsize=4)
def _common_digits(names: tuple[str, ...]) -> int:
    numbers = [_name_forms(name)[-1] for name in names]
    if not all(number.isdigit() for number in numbers):
        return 0
    common = takewhile(lambda digits: len(set(digits)) == 1, zip(*numbers, strict=False))
    return max(0, min(len(list(common)), min(map(len, numbers)) - 2))


def _name_forms(name: str) -> list[str]:
    """An order's number usually tells it from the others."""
    numbered = [word for word in name.split() if any(c.isdigit() for c in word)]
    digits = re.findall(r"[0-9]+", numbered[0]) if numbered else []
    return [" ".join(name.split()), *numbered[:1], *(digits if len(digits) == 1 else ())]
