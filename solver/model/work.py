"""An instance as arrays in working time, with quantities, dates and progress resolved."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.model.hours import MachineHours
from solver.model.machinery import Machinery
from solver.model.records import Changeover
from solver.model.routes import Routes


class ChangeoverTables(NamedTuple):
    """Changeover tables give the time from each family to each other. Machines share them."""

    codes: dict[str | None, int]  # from 1; any family that no changeover names has 0
    times: Floats  # [table, from family, to family]
    table: Ints  # per machine


def changeover_tables(rows: Sequence[Changeover], machinery: Machinery) -> ChangeoverTables:
    """Return the tables for the rows of Changeovers."""
    named = dict.fromkeys(family for row in rows for family in (row.from_family, row.to_family))
    codes: dict[str | None, int] = {family: code for code, family in enumerate(named, 1)}
    cells = defaultdict(list)
    for row in rows:
        cells[row.machine].append((codes[row.from_family], codes[row.to_family], row.time))
    names: list[tuple[str | None, ...]] = [()] * len(machinery.machines)
    for name in sorted(cells, key=machinery.rank):
        for machine in machinery.named(name):
            names[machine] += () if machinery.is_unlimited[machine] else (name,)
    tables = {key: index for index, key in enumerate(dict.fromkeys(names))}
    times = np.zeros((len(tables), len(codes) + 1, len(codes) + 1))
    for key, index in tables.items():
        for name in key:
            before, after, time = zip(*cells[name], strict=True)
            times[index, before, after] = time
    return ChangeoverTables(codes, times, np.array([tables[key] for key in names], np.int64))


@dataclass(frozen=True, eq=False)
class Work:
    """Work is what is left to plan, as arrays in shop time."""

    routes: Routes
    is_line: bool  # judged before progress; its machines are in line order
    overtaking: bool
    mtbf: Floats  # infinite where there is none
    repair: Floats
    variation: Floats  # of repairs
    time_variation: Floats
    release: Floats
    available: Floats  # in shop time
    hours: tuple[MachineHours, ...]
    is_unlimited: NDArray[np.bool_]  # per machine: its operations do not wait for each other
    due: Floats  # infinite where there is none
    priority: Floats
    families: tuple[str | None, ...]  # per job
    current_families: tuple[str | None, ...]  # per machine
    changeovers: ChangeoverTables
    pinned: Ints  # the job pinned at each position, or -1; started jobs come first
    first: tuple[tuple[int, ...], ...]  # per machine, the steps with which it must begin
    under_way: frozenset[int]  # steps that are part-done
    finished: frozenset[int]  # jobs that keep their place in the order, and nothing else

    def __post_init__(self) -> None:
        for array in vars(self).values():
            if isinstance(array, np.ndarray):
                array.flags.writeable = False

    @property
    def is_one_order(self) -> bool:
        """Return whether the job order alone settles every machine's sequence."""
        return self.is_line and not self.overtaking

    @cached_property
    def family(self) -> Ints:
        """Return each job's family, as an index into the changeover tables."""
        return self._codes(self.families)

    @cached_property
    def first_family(self) -> Ints:
        """Return the family that each machine is set up for, as such an index."""
        return self._codes(self.current_families)

    @cached_property
    def times(self) -> Floats:
        """Return a plain line's times as [job, machine]."""
        return self.routes.by_machine()

    @cached_property
    def used(self) -> Ints:
        """Return the machines that may get work."""
        return np.unique(self.routes.machine)

    @cached_property
    def has_hours(self) -> bool:
        """Return whether machines keep different hours, so that own time is not shop time."""
        return any(self.hours[k].closed for k in self.used)

    @cached_property
    def own_available(self) -> Floats:
        """Return from when each machine is available, in its own time."""
        pairs = zip(self.hours, self.available.tolist(), strict=True)
        return np.array([hours.own(moment) for hours, moment in pairs])

    @cached_property
    def failing(self) -> Ints:
        """Return the machines that may get work and lose time on it."""
        used = self.used
        return used[np.isfinite(self.mtbf[used]) & (self.repair[used] > 0)]

    @property
    def has_failures(self) -> bool:
        """Return whether any machine that may get work can break down."""
        return bool(self.failing.size)

    @cached_property
    def is_uncertain(self) -> bool:
        """Return whether anything can go other than planned, so that buffers have a use."""
        return self.has_failures or bool(self.time_variation[self.used].any())

    @property
    def has_due_dates(self) -> bool:
        """Return whether any open job has a due date."""
        return bool(np.isfinite(self.due).any())

    @property
    def operations(self) -> int:
        """Return the number of operations that are left."""
        return len(self.routes)

    @cached_property
    def cells(self) -> tuple[Ints, Ints]:
        """Return each step's place in a table by job: its machine on a line, else its rank."""
        return self.routes.job, self.routes.machine if self.is_line else self.routes.rank

    @property
    def table_shape(self) -> tuple[int, int]:
        """Return the shape of that table."""
        jobs, machines = self.routes.shape
        return jobs, machines if self.is_line else int(self.routes.rank.max()) + 1

    def table(self, per_step: Floats, blank: float = 0.0) -> Floats:
        """Return a value per step as that table."""
        table = np.full(self.table_shape, blank)
        table[self.cells] = per_step
        return table

    def _codes(self, families: Sequence[str | None]) -> Ints:
        return np.array([self.changeovers.codes.get(family, 0) for family in families], np.int64)
