"""A log's rows as each machine's separate stops, in its own working time."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from solver.importing.failures.log import Entry, StopLog, moment_of
from solver.model.calendar import Calendar, Rota
from solver.model.instance import Instance
from solver.model.names import name_key
from solver.model.records import Shift

TOUCHING = 1.0  # seconds: some logs end a row at 09:59:59 and begin the next at 10:00:00
Clock = Callable[[float], float]  # from the log's time to a machine's working time


class Halt(NamedTuple):
    start: float  # in the log's time
    begin: float  # in working time, as is the end
    end: float

    @property
    def length(self) -> float:
        return self.end - self.begin


@dataclass
class History:
    """Of one machine, or of a stage whose machines the log does not tell apart."""

    name: str
    machines: tuple[int, ...]  # in the workbook, which may lack it
    clocks: Sequence[Clock]  # one for each machine; none without shifts
    breakdowns: list[Halt] = field(default_factory=list)
    rows: int = 0  # that the breakdowns were made of
    stopped: float = 0.0  # for any cause
    while_closed: list[Entry] = field(default_factory=list)

    @property
    def count(self) -> int:
        return len(self.machines) or 1

    def open_time(self, begin: float, end: float) -> float:
        return sum(clock(end) - clock(begin) for clock in self.clocks)


def histories(log: StopLog, instance: Instance | None) -> list[History]:
    """In the workbook's order, and then by name. Each has a row that is a breakdown."""
    by_name = _by_name(log.entries)
    meanings = instance.machinery.meanings if instance else {}
    known = {name_key(name): (name, meant.machines) for name, meant in meanings.items() if name}
    failed = [key for key, rows in by_name.items() if any(row.is_breakdown for row in rows)]
    groups = sorted((known[key] for key in failed if key in known), key=lambda g: -len(g[1]))
    clocks_of, found = _clocks(log, instance), dict[str, History]()
    parts = defaultdict(list)
    for key, rows in by_name.items():
        name, machines = known.get(key) or (_usual_spelling(rows), ())
        # Stops that name only the stage could be any of its machines', so all are pooled.
        pools = (group for group in groups if machines and set(machines) <= set(group[1]))
        pool, members = next(pools, (name, machines))
        found.setdefault(pool, History(pool, members, clocks_of(members)))
        parts[pool].append((rows, clocks_of(machines), len(machines) > 1))
    for name, history in found.items():
        for rows, clocks, is_stage in parts[name]:
            _add(history, rows, clocks, is_stage, log.has_times)
    kept = (history for history in found.values() if history.rows or history.while_closed)
    return sorted(kept, key=lambda h: (not h.machines, h.machines, name_key(h.name)))


def _add(
    history: History, rows: list[Entry], clocks: Sequence[Clock], is_stage: bool, has_times: bool
) -> None:
    breakdowns, others = list[Halt](), list[Halt]()
    for row in rows:
        halt = Halt(row.start, row.start, row.start + row.length)
        if clocks and has_times:
            # Of a stage's machines, it is taken to be the one with the longest hours then.
            options = (Halt(row.start, clock(halt.begin), clock(halt.end)) for clock in clocks)
            halt = max(options, key=lambda option: option.length)
            end = row.start + max(row.length, TOUCHING)
            if all(clock(end) == clock(row.start) for clock in clocks):
                history.while_closed += [row] * row.is_breakdown
                continue
        (breakdowns if row.is_breakdown else others).append(halt)
    join = list if not has_times else _chained if is_stage else _merged
    history.rows += len(breakdowns)
    history.breakdowns += join(breakdowns)
    history.stopped += sum(halt.length for halt in join(breakdowns + others))


def _merged(halts: Iterable[Halt]) -> list[Halt]:
    joined: list[Halt] = []
    for halt in sorted(halts):
        if joined and halt.begin <= joined[-1].end + TOUCHING:
            joined[-1] = joined[-1]._replace(end=max(halt.end, joined[-1].end))
        else:
            joined.append(halt)
    return joined


def _chained(halts: Iterable[Halt]) -> list[Halt]:
    """In a stage, two machines can be down at once. So rows that merely overlap stay apart."""
    done: list[Halt] = []
    going: list[Halt] = []
    for halt in sorted(set(halts)):
        done += [other for other in going if other.end + TOUCHING < halt.begin]
        going = [other for other in going if other.end + TOUCHING >= halt.begin]
        before = next((other for other in going if other.end - TOUCHING <= halt.begin), None)
        if before:
            going.remove(before)
        going.append(before._replace(end=halt.end) if before else halt)
    return done + going


def _by_name(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    key_of, groups = cache(name_key), defaultdict(list)
    for entry in entries:
        groups[key_of(entry.machine)].append(entry)
    return groups


def _usual_spelling(rows: Sequence[Entry]) -> str:
    counts = Counter(" ".join(row.machine.split()) for row in rows)
    return max(sorted(counts), key=counts.__getitem__)


def _clocks(log: StopLog, instance: Instance | None) -> Callable[[Sequence[int]], list[Clock]]:
    """A machine that the workbook lacks keeps the whole shop's hours."""
    if instance is None or not instance.shifts or not log.has_dates:
        return lambda _: []
    rotas = instance.opening.rotas

    @cache
    def clock(*shifts: tuple[Shift, ...]) -> Clock:
        calendar = Calendar(moment_of(log.period[0]), [Rota(each) for each in shifts], 1)
        return lambda seconds: calendar.working_time(moment_of(seconds))

    # One that is out of service today has run in the past.
    working = {rota.shifts for rota in rotas if rota.has_weekly_hours}
    own = [clock(r.shifts) if r.has_weekly_hours else clock(*working) for r in rotas]
    return lambda machines: [own[machine] for machine in machines] or [clock(*working)]
