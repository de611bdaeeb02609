"""The machines one by one, and the names by which they can be meant."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from numbers import Real
from typing import NamedTuple

import numpy as np

from solver.model.limits import MAX_MACHINES
from solver.model.names import name_key
from solver.model.records import Machine

EVERY_MACHINE, STAGE, COUNTED, MACHINE = range(4)
_VARIATIONS = ("repair_variation", "time_variation")
_OVERRIDDEN = ("mtbf", "repair", "available_from", "family", "stage", "speed")


class Meaning(NamedTuple):
    """A meaning is the machines that a name stands for, and how specific that name is."""

    rank: int  # what is said under a higher rank overrides the rest
    machines: tuple[int, ...]


class Machinery:
    """Machinery is the single machines, with their stages and the names that stand for them."""

    def __init__(self, machines: Iterable[Machine]) -> None:
        self.machines = tuple(machines)
        self.stage_of = tuple(machine.stage or machine.name for machine in self.machines)
        self.is_unlimited = np.array([machine.is_unlimited for machine in self.machines], bool)
        stages, counted = defaultdict(list), defaultdict(list)
        for index, machine in enumerate(self.machines):
            stages[self.stage_of[index]].append(index)
            if machine._rows:
                counted[machine._rows[0].name].append(index)
        self.stages = {name: tuple(members) for name, members in stages.items()}
        self.meanings: dict[str | None, Meaning] = {
            None: Meaning(EVERY_MACHINE, tuple(range(len(self.machines))))
        }
        self.meanings |= {name: Meaning(COUNTED, tuple(group)) for name, group in counted.items()}
        self.meanings |= {name: Meaning(STAGE, group) for name, group in self.stages.items()}
        self.meanings |= {m.name: Meaning(MACHINE, (k,)) for k, m in enumerate(self.machines)}

    def rank(self, name: str | None) -> int:
        """Return how specific a name is: a machine's is more so than a stage's."""
        return self.meanings[name].rank

    def named(self, name: str | None) -> tuple[int, ...]:
        """Return the machines that a name stands for, if any."""
        return self.meanings[name].machines if name in self.meanings else ()


def is_counted(row: Machine) -> bool:
    """Return whether a row stands for several machines. It does not while its count is bad."""
    return isinstance(row.count, Real) and row.count in range(2, MAX_MACHINES + 1)


def counted_names(row: Machine) -> list[str]:
    """Return the names of a count's machines, such as Lathe 1 and Lathe 2, or none."""
    return [f"{row.name} {n}" for n in range(1, int(row.count) + 1)] if is_counted(row) else []


def one_by_one(rows: Sequence[Machine]) -> list[Machine]:
    """Return the single machines that the rows of Machines stand for.

    A row for one of a count's machines overrides that count's row, where it is filled in.
    """
    own_rows = {_words(row.name): row for row in rows if not is_counted(row)}
    counted = {_words(name) for row in rows for name in counted_names(row)}
    machines = []
    for row in rows:
        if not is_counted(row) and _words(row.name) not in counted:
            machines.append(row)
        names = counted_names(row)
        owns = [own_rows.get(_words(name)) for name in names]
        origin = (row, *filter(None, owns))
        for name, own in zip(names, owns, strict=True):
            usual = replace(row, name=name, count=1, stage=row.stage or row.name, _rows=origin)
            machines.append(_overridden(usual, own) if own else usual)
    return machines


def _words(name: str) -> tuple[str, ...]:
    """Spaces count here: Line 11 is not the first machine of Line 1."""
    return tuple(map(name_key, str(name).split()))


def _overridden(machine: Machine, own: Machine) -> Machine:
    stated = {key: getattr(own, key) for key in _OVERRIDDEN if getattr(own, key) is not None}
    # A variation of 0 is the default, not a statement.
    stated |= {key: getattr(own, key) for key in _VARIATIONS if getattr(own, key)}
    return replace(machine, name=own.name, count=own.count if own.is_unlimited else 1, **stated)


def rows_of(machines: Sequence[Machine]) -> tuple[Machine, ...]:
    """Return the rows that these machines stand for, which undoes `one_by_one`.

    Counted machines that were changed since get a row each.
    """
    rows: list[Machine] = []
    done = set()
    for machine in machines:
        if not (origin := machine._rows):
            rows.append(machine)
        elif origin not in done:
            done.add(origin)
            group = [other for other in machines if other._rows == origin]
            unchanged = set(group) == set(one_by_one(origin))
            rows += origin if unchanged else [replace(other, _rows=()) for other in group]
    return tuple(rows)
