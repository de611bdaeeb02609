"""The machines grouped by stage, in the rows in which charts and lists show them."""

import math
from dataclasses import dataclass

import numpy as np

from solver.model.instance import Instance


@dataclass(frozen=True)
class Band:
    """A band is the run of rows that belongs to one stage."""

    stage: str
    rows: range


class MachineRows:
    """Machine rows give each machine a row. A plain line keeps its order, and has no bands."""

    def __init__(self, instance: Instance) -> None:
        machinery = instance.machinery
        self.machines = list(range(len(machinery.machines)))
        self.bands: list[Band] = []
        if not instance.is_line and any(m.stage not in (None, m.name) for m in machinery.machines):
            self.machines = []
            for stage, members in machinery.stages.items():
                first = len(self.machines)
                self.machines += members
                self.bands.append(Band(stage, range(first, len(self.machines))))
        self.names = [machinery.machines[machine].name for machine in self.machines]
        self.row_of = np.argsort(self.machines)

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


def _even_parts(rows: range, most: int) -> list[range]:
    size = math.ceil(len(rows) / math.ceil(len(rows) / most))
    return [rows[first : first + size] for first in range(0, len(rows), size)]
