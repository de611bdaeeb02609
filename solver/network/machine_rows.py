"""The machines grouped by stage, in the rows in which charts and lists show them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solver.model.arrays import Ints
from solver.model.instance import Instance
from solver.network.plan import Operation

MOST_STACKED = 40  # rows of one machine; further bars are drawn over the first


@dataclass(frozen=True)
class Band:
    """A band is the run of rows that belongs to one stage."""

    stage: str
    rows: range


class MachineRows:
    """Machine rows give each machine a row. A plain line keeps its order, and has no bands.

    An unlimited machine gets as many rows as the `operations` need to stand clear of each other.
    """

    def __init__(self, instance: Instance, operations: Sequence[Operation] = ()) -> None:
        machinery, self._instance = instance.machinery, instance
        self._depths = [1] * len(machinery.machines)
        for index, level in _levels(instance, operations):
            machine = operations[index].machine
            self._depths[machine] = max(self._depths[machine], min(level + 1, MOST_STACKED))
        has_stages = any(m.stage not in (None, m.name) for m in machinery.machines)
        self.machines: list[int] = []
        self.bands: list[Band] = []
        is_banded = (has_stages or machinery.is_unlimited.any()) and not instance.is_line
        groups = machinery.stages if is_banded else {"": tuple(range(len(self._depths)))}
        for stage, members in groups.items():
            first = len(self.machines)
            self.machines += [k for k in members for _ in range(self._depths[k])]
            self.bands += [Band(stage, range(first, len(self.machines)))] * bool(is_banded)
        self.row_of = np.unique(self.machines, return_index=True)[1]  # each machine's first
        self.names = [
            machinery.machines[k].name if self.row_of[k] == row else ""
            for row, k in enumerate(self.machines)
        ]

    def rows_of(self, operations: Sequence[Operation], machines: Ints | list[int]) -> Ints:
        """Return the row of each operation, given their machines."""
        rows = self.row_of[machines]
        for index, level in _levels(self._instance, operations):
            rows[index] += level % self._depths[operations[index].machine]
        return rows

    def __len__(self) -> int:
        return len(self.machines)

    def machine_at(self, row: float) -> int | None:
        """Return the machine in a row, if there is one."""
        return self.machines[int(row)] if 0 <= row < len(self) else None

    def pages(self, most: int) -> list[range]:
        """Return runs of at most so many rows. A stage that fits on one page is not cut."""
        if not self.bands:
            return _even_parts(range(len(self)), most)
        pages: list[range] = []
        for part in (part for band in self.bands for part in _even_parts(band.rows, most)):
            if pages and part.stop - pages[-1].start <= most:
                pages[-1] = range(pages[-1].start, part.stop)
            else:
                pages.append(part)
        return pages


def _levels(instance: Instance, operations: Sequence[Operation]) -> Iterator[tuple[int, int]]:
    """Yield each operation on an unlimited machine, by index, with the lowest free level."""
    for machine in np.flatnonzero(instance.machinery.is_unlimited):
        free_from: list[float] = []
        ours = (
            (op.start, op.finish, i) for i, op in enumerate(operations) if op.machine == machine
        )
        for start, finish, index in sorted(ours):
            level = next((n for n, free in enumerate(free_from) if free <= start), len(free_from))
            free_from[level : level + 1] = [finish]
            yield index, level


def _even_parts(rows: range, most: int) -> list[range]:
    size = math.ceil(len(rows) / math.ceil(len(rows) / most))
    return [rows[first : first + size] for first in range(0, len(rows), size)]
