"""Work out each machine's failure figures from a stop log, and test how well they would have held.

`fit` joins the log's rows into each machine's separate stops, takes the MTBF and the repair figures
from those, and words what the planner should know about them.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.importing.stop_log.log import Entry, StopLog, moment_of
from solver.model.arrays import Floats
from solver.model.calendar import DAY, Calendar, Rota
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.limits import MAX_REPAIR_VARIATION
from solver.model.names import name_key
from solver.model.problems import InputError, Problem
from solver.model.records import Shift
from solver.model.units import SECONDS_IN
from solver.model.wording import listed, number_text, with_unit
from solver.workbook.values import Notation, stated_seconds

# --- Each machine's separate stops, in its own working time ---


TOUCHING = 1.0  # seconds: some logs end a row at 09:59:59 and begin the next at 10:00:00
Clock = Callable[[float], float]  # from the log's time to a machine's working time


class Downtime(NamedTuple):
    """A downtime is one stop of a machine, measured in that machine's working time."""

    start: float  # in the log's time
    begin: float  # in working time, as is the end
    end: float

    @property
    def length(self) -> float:
        """Return the working time that it took."""
        return self.end - self.begin


@dataclass
class History:
    """A history holds the stops of one machine, or of a stage that the log does not divide."""

    name: str
    machines: tuple[int, ...]  # in the workbook, which may lack it
    clocks: Sequence[Clock]  # one for each machine; none without shifts
    breakdowns: list[Downtime] = field(default_factory=list)
    rows: int = 0  # that the breakdowns were made of
    stopped: float = 0.0  # for any cause
    while_closed: list[Entry] = field(default_factory=list)

    @property
    def count(self) -> int:
        """Return how many machines it is about."""
        return len(self.machines) or 1

    def open_time(self, begin: float, end: float) -> float:
        """Return the working time of all its machines between two moments of the log."""
        return sum(clock(end) - clock(begin) for clock in self.clocks)


def histories(log: StopLog, instance: Instance | None) -> list[History]:
    """Return a history for each name with a breakdown, in the workbook's order, then by name."""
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
    breakdowns, others = list[Downtime](), list[Downtime]()
    for row in rows:
        stop = Downtime(row.start, row.start, row.start + row.length)
        if clocks and has_times:
            # Of a stage's machines, it is taken to be the one with the longest hours then.
            options = (Downtime(row.start, clock(stop.begin), clock(stop.end)) for clock in clocks)
            stop = max(options, key=lambda option: option.length)
            end = row.start + max(row.length, TOUCHING)
            if all(clock(end) == clock(row.start) for clock in clocks):
                history.while_closed += [row] * row.is_breakdown
                continue
        (breakdowns if row.is_breakdown else others).append(stop)
    join = list if not has_times else _chained if is_stage else _merged
    history.rows += len(breakdowns)
    history.breakdowns += join(breakdowns)
    history.stopped += sum(stop.length for stop in join(breakdowns + others))


def _merged(stops: Iterable[Downtime]) -> list[Downtime]:
    """Return one machine's stops, with those that overlap or touch joined."""
    joined: list[Downtime] = []
    for stop in sorted(stops):
        if joined and stop.begin <= joined[-1].end + TOUCHING:
            joined[-1] = joined[-1]._replace(end=max(stop.end, joined[-1].end))
        else:
            joined.append(stop)
    return joined


def _chained(stops: Iterable[Downtime]) -> list[Downtime]:
    """Return a stage's stops, joined only end to start, since two machines can be down at once."""
    done: list[Downtime] = []
    going: list[Downtime] = []
    for stop in sorted(set(stops)):
        done += [other for other in going if other.end + TOUCHING < stop.begin]
        going = [other for other in going if other.end + TOUCHING >= stop.begin]
        before = next((other for other in going if other.end - TOUCHING <= stop.begin), None)
        if before:
            going.remove(before)
        going.append(before._replace(end=stop.end) if before else stop)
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
    """Return a function from machines to their clocks. Unknown ones keep the shop's hours."""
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


# --- Figures ---


FEW_STOPS = 10
UNKNOWN_VARIATION = 1.0  # one stop shows none, and 0 would claim that there is none
OUTSIDE = 0.05  # of a range, on each side


@dataclass(frozen=True)
class MachineFigures:
    """These are the failure figures of one machine or stage. Times are in seconds."""

    name: str
    machines: tuple[int, ...]  # in the workbook: one, a stage's, or none
    stops: int
    running: float | None  # of all its machines together, if it is known
    repair: float
    repair_variation: float

    @property
    def mtbf(self) -> float | None:
        """Return the mean running time between failures, if the running time is known."""
        return None if self.running is None else self.running / self.stops

    @property
    def mtbf_range(self) -> tuple[float, float] | None:
        """Return the range in which the MTBF lies, if there are only few stops.

        These are the exact Poisson limits, which hold the truth at least 9 times in 10.
        """
        if self.running is None or self.stops >= FEW_STOPS:
            return None
        most = _poisson_mean(self.stops, OUTSIDE)
        return self.running / most, self.running / _poisson_mean(self.stops - 1, 1 - OUTSIDE)


def repair_figures(lengths: Sequence[float]) -> tuple[float, float]:
    """Return the mean of some repair times, and their standard deviation over that mean."""
    mean = math.fsum(lengths) / len(lengths)
    if len(lengths) == 1:
        return mean, UNKNOWN_VARIATION
    variation = float(np.std(sorted(lengths), ddof=1)) / mean if mean else 0.0
    return mean, min(round(variation, 9), MAX_REPAIR_VARIATION)


def _poisson_mean(count: int, chance: float) -> float:
    """Return the Poisson mean at which at most `count` events have this chance."""
    low, high = 0.0, 10.0 * (count + 1)
    for _ in range(50):
        mean = (low + high) / 2
        at_most = sum(math.exp(-mean) * mean**n / math.factorial(n) for n in range(count + 1))
        low, high = (mean, high) if at_most > chance else (low, mean)
    return low


# --- The back-test ---


PROMISE = 0.9
STOPS_IN_A_STRETCH = 3  # at least, on average: a promise of no stop at all would test little
FEWEST_STRETCHES = 10
RUNS, MOST_DRAWS = 40_000, 1_000_000


class BackTest(NamedTuple):
    """A back-test counts how often figures from a log's first half held in its second.

    The second half is cut into stretches of days, and each stretch's downtime is promised 9 times
    in 10.
    """

    fitted_days: int
    days_in_a_stretch: int
    stretches: int
    held: int
    held_if_fixed: int  # with every repair taking its machine's mean time
    clustering: float  # the variance of the stops in a stretch, over Poisson's

    @property
    def surplus(self) -> float:
        """Return how much more often than promised it held, in standard deviations."""
        return (self.held - PROMISE * self.stretches) / math.sqrt(
            PROMISE * (1 - PROMISE) * self.stretches
        )


def back_test(log: StopLog, histories: Sequence[History]) -> BackTest | None:
    """Return the back-test of all machines together, or None for a short or undated log."""
    if not log.has_dates:
        return None
    days, hours = _working_days(log, histories)
    half = len(days) // 2
    if half < FEWEST_STRETCHES:
        return None
    early = [[h.length for h in one.breakdowns if h.start < days[half]] for one in histories]
    counts = np.array([len(lengths) for lengths in early if lengths])
    if counts.sum() < FEW_STOPS:
        return None
    size = math.ceil(STOPS_IN_A_STRETCH * half / counts.sum())
    stretches = (len(days) - half) // size
    if stretches < FEWEST_STRETCHES:
        return None
    end = half + stretches * size
    edges = np.append(days, np.inf)[half : end + 1 : size]
    expected = hours[half:end].reshape(-1, size).sum(axis=1) * counts.sum() / hours[:half].sum()
    # As in the model, a repair counts in full for the stretch in which it begins.
    spans = np.array([(h.start, h.length) for one in histories for h in one.breakdowns])
    stretch = np.searchsorted(edges, spans[:, 0], side="right")
    stops, downtime = (np.bincount(stretch, w, stretches + 2)[1:-1] for w in (None, spans[:, 1]))
    repair, variation = np.array([repair_figures(lengths) for lengths in early if lengths]).T

    def held(variation: Floats) -> int:
        promise = cache(lambda stops: _promise(stops, counts / counts.sum(), repair, variation))
        return int(np.sum(downtime <= np.array([promise(each) for each in expected]) + 1e-6))

    usual = expected * max(1, stops.sum()) / expected.sum()
    clustering = float(np.sum((stops - usual) ** 2 / usual)) / (stretches - 1)
    return BackTest(half, size, stretches, held(variation), held(0 * variation), clustering)


def _working_days(log: StopLog, histories: Sequence[History]) -> tuple[Floats, Floats]:
    """Return each working day's midnight, and its hours in any unit.

    Without shifts they are the weekdays on which the log has rows, all equally long.
    """
    days = np.arange(*log.period, DAY, dtype=float)
    if any(history.clocks for history in histories):
        clocks = {clock for history in histories for clock in history.clocks}
        worked = [[clock(day) for day in (*days, log.period[1])] for clock in clocks]
        hours = np.diff(worked).sum(axis=0)
    else:
        rows = np.bincount([int(entry.start // DAY) % 7 for entry in log.entries], minlength=7)
        # One Saturday of overtime does not make every Saturday a working day.
        hours = (rows > 0.1 * rows.max())[(days // DAY).astype(int) % 7].astype(float)
    return days[hours > 0], hours[hours > 0]


def _promise(expected_stops: float, shares: Floats, repair: Floats, variation: Floats) -> float:
    """Return the downtime that a Poisson number of gamma repairs stays within, 9 times in 10."""
    rng = np.random.default_rng(0)
    runs = max(500, min(RUNS, int(MOST_DRAWS / expected_stops)))
    run = np.repeat(np.arange(runs), rng.poisson(expected_stops, runs))
    machine = rng.choice(len(shares), len(run), p=shares)
    variance = variation[machine] ** 2
    factor = rng.gamma(1 / np.maximum(variance, 1e-12), variance)
    lengths = repair[machine] * np.where(variance > 1e-12, factor, 1)
    return float(np.quantile(np.bincount(run, lengths, runs), PROMISE))


# --- The fit, with its warnings and notices ---


LONGEST_PLAUSIBLE_GAP = 0.5  # of the log's period


@dataclass(frozen=True)
class Fit:
    """A fit holds each machine's figures from a log, and what the planner should know of them."""

    machines: Sequence[MachineFigures]
    back_test: BackTest | None
    warnings: Sequence[str]
    notices: Sequence[str]
    question: Problem | None  # for the running time, without which there is no MTBF


def running_seconds(text: str, notation: Notation) -> float:
    """Return a running time such as "400 h" in seconds. Raises ValueError."""
    seconds = stated_seconds(text.strip(), notation)
    if seconds is None or not 0 < seconds < 1e12:
        raise ValueError(tr("Give the running time with its unit, such as 400 h."))
    return seconds


def fit(log: StopLog, running: float | None, instance: Instance | None = None) -> Fit:
    """Return each machine's figures from a log. Raises InputError if no stop is left.

    `running` is each machine's running time, in seconds. The instance gives the machines' names,
    and the shifts from which a missing running time is estimated.
    """
    every = histories(log, instance)
    failed = [history for history in every if history.breakdowns]
    if not failed:
        raise InputError([Problem(line) for line in _while_closed(every)])
    machines = [_figures(log, history, running) for history in failed]
    warnings = [
        *_while_closed(every),
        *_lacking(failed, instance),
        *_doubts_about_the_period(log, running),
        *filter(None, (few_stops_text(one) for one in machines if one.machines or not instance)),
    ]
    notices = [*_how_rows_became_stops(log, failed), *_without_stops(failed, instance)]
    question = None
    if any(figures.running is None for figures in machines):
        asked = tr("For how long did each machine run during the log? Idle time does not count.")
        question = Problem(f"{period_text(log)} {asked}".strip(), flags="--running, such as 400h")
    elif running is None:
        warnings.insert(0, f"{period_text(log)} {_estimated(machines)}")
    return Fit(machines, back_test(log, failed), warnings, notices, question)


def _figures(log: StopLog, history: History, running: float | None) -> MachineFigures:
    if running is not None:
        running *= history.count
    elif history.clocks and (estimate := history.open_time(*log.period) - history.stopped) > 0:
        running = estimate
    lengths = [stop.length for stop in history.breakdowns]
    return MachineFigures(
        history.name, history.machines, len(lengths), running, *repair_figures(lengths)
    )


def _estimated(machines: Sequence[MachineFigures]) -> str:
    each = sorted((figures.running or 0) / (len(figures.machines) or 1) for figures in machines)
    return tr(
        "The running time is estimated from the shifts, less each machine's stops: {hours}. "
        "A machine that also stood idle fails more often than this shows.",
        hours=" – ".join(dict.fromkeys(map(hours_text, (each[0], each[-1])))),
    )


def _while_closed(every: Sequence[History]) -> Iterator[str]:
    if rows := [row for history in every for row in history.while_closed]:
        yield tr(
            "Rows left out because they lie wholly outside the shifts: {count:,} ({places}).",
            count=len(rows),
            places=listed([row.place for row in rows], 3),
        )


def _lacking(failed: Sequence[History], instance: Instance | None) -> Iterator[str]:
    if instance is None:
        return
    known = {name.casefold(): name for name in instance.machinery.meanings if name}
    names = []
    for name in (history.name for history in failed if not history.machines):
        near = get_close_matches(name.casefold(), known, 1, 0.8)
        names.append(
            tr("{name} (is it {other}?)", name=name, other=known[near[0]]) if near else name
        )
    if names:
        yield tr(
            "The workbook has no machine or stage of these names, so their figures go nowhere: "
            "{names}.",
            names=listed(names, 20),
        )


def _without_stops(failed: Sequence[History], instance: Instance | None) -> Iterator[str]:
    found = {machine for history in failed for machine in history.machines}
    machines = enumerate(instance.machines if instance and found else ())
    if names := [machine.name for index, machine in machines if index not in found]:
        yield tr(
            "These machines have no stop in the log, and keep the figures that they have: {names}.",
            names=listed(names),
        )


def _doubts_about_the_period(log: StopLog, running: float | None) -> Iterator[str]:
    if not log.has_dates:
        return
    length = log.period[1] - log.period[0]
    if running is not None and running > 1.1 * length:
        longer = tr("The running time of {hours} is longer than that.", hours=hours_text(running))
        yield f"{period_text(log)} {longer}"
    rows = sorted(log.entries, key=lambda entry: entry.start)
    for before, after in pairwise(rows if len(rows) >= 10 else ()):
        if after.start - before.start > max(LONGEST_PLAUSIBLE_GAP * length, 14 * DAY):
            yield tr(
                "The log has no row between {first} ({one}) and {last} ({other}). "
                "Is a date mistyped?",
                first=moment_of(before.start).date(),
                one=before.place,
                last=moment_of(after.start).date(),
                other=after.place,
            )
    breakdowns = [row for row in rows if row.is_breakdown]
    longest = max(breakdowns, key=lambda row: row.length)
    others = sum(row.length for row in breakdowns) - longest.length
    if len(breakdowns) >= 10 and longest.length > max(others, 4 * DAY):
        yield tr(
            "One stop lasts {hours}, longer than all others together ({place}). "
            "Is a date mistyped?",
            hours=hours_text(longest.length),
            place=longest.place,
        )


def _how_rows_became_stops(log: StopLog, failed: Sequence[History]) -> Iterator[str]:
    rows, stops = sum(h.rows for h in failed), sum(len(h.breakdowns) for h in failed)
    if rows > stops:
        yield tr(
            "Rows that repeat, overlap or touch are one stop: {rows:,} rows are {stops:,} stops.",
            rows=rows,
            stops=stops,
        )
    if stages := [history.name for history in failed if history.count > 1]:
        yield tr(
            "The log names these stages, so their machines share the stops and get the same "
            "figures, and rows that merely overlap are separate stops: {names}.",
            names=listed(stages),
        )
    every = (stop for history in failed for stop in history.breakdowns)
    if not log.has_times:
        yield tr(
            "The log has no start times, so each duration counts in full, as a stop of its own."
        )
    elif failed[0].clocks:
        yield tr("Hours outside the workbook's shifts do not count as repair time.")
    elif log.has_dates and (count := sum(h.start % DAY + h.length > DAY for h in every)):
        yield tr(
            "Stops that run past midnight: {count:,}. Without shifts, all their hours count as "
            "repair time.",
            count=count,
        )


# --- Texts, the same in the window and on the command line ---


CLUSTERED = 1.5
BEYOND_CHANCE = 1.645  # standard deviations: one log in twenty, on each side


def hours_text(seconds: float) -> str:
    """Return seconds as a number of hours, with the unit."""
    return f"{number_text(seconds / SECONDS_IN['h'])} h"


def period_text(log: StopLog) -> str:
    """Return a sentence on the dates that a log covers, or nothing if it has none."""
    if not log.has_dates:
        return ""
    begin, end = log.period
    return tr(
        "The log runs from {first} to {last}, which is {hours} by the clock.",
        first=moment_of(begin).date(),
        last=moment_of(end - DAY).date(),
        hours=hours_text(end - begin),
    )


def figure_titles(unit: str) -> list[str]:
    """Return the header of a table of failure figures in this unit."""
    timed = (with_unit(title, unit) for title in (tr("MTBF"), tr("Repair time")))
    return [tr("Machine"), tr("Stops"), *timed, tr("Repair variation")]


def figure_texts(figures: MachineFigures, unit: str) -> list[str]:
    """Return one machine's row of that table."""
    times = (figures.mtbf, figures.repair)
    return [
        figures.name,
        f"{figures.stops:,}",
        *("–" if time is None else number_text(time / SECONDS_IN[unit]) for time in times),
        f"{figures.repair_variation:.2f}",
    ]


def few_stops_text(figures: MachineFigures) -> str:
    """Return a warning with the MTBF's range if a machine has few stops, and otherwise nothing."""
    if figures.mtbf_range is None:
        return ""
    low, high = map(hours_text, figures.mtbf_range)
    if figures.stops == 1:
        return tr(
            "{name} has only one stop, so its MTBF could be anywhere from {low} to {high}, "
            "and its repair variation is assumed.",
            name=figures.name,
            low=low,
            high=high,
        )
    return tr(
        "{name} has only {stops} stops, so its MTBF could be anywhere from {low} to {high}.",
        name=figures.name,
        stops=figures.stops,
        low=low,
        high=high,
    )


def back_test_text(test: BackTest | None) -> str:
    """Return the sentences that report a back-test, or say why there is none."""
    if test is None:
        return tr(
            "There is no back-test. That needs dates, 20 working days and about 60 stops or more."
        )
    sentences = [
        tr(
            "Back-test: figures from the first {days:,} working days promised the downtime of "
            "each later day “9 times in 10”.",
            days=test.fitted_days,
        )
        if test.days_in_a_stretch == 1
        else tr(
            "Back-test: figures from the first {days:,} working days promised the downtime of "
            "each later stretch of {size:,} days “9 times in 10”.",
            days=test.fitted_days,
            size=test.days_in_a_stretch,
        ),
        tr(
            "That held {held:,} times in {all:,} ({share:.0%}); with fixed repair times, "
            "{fixed:,} times ({fixed_share:.0%}).",
            held=test.held,
            all=test.stretches,
            share=test.held / test.stretches,
            fixed=test.held_if_fixed,
            fixed_share=test.held_if_fixed / test.stretches,
        ),
    ]
    if test.surplus < -BEYOND_CHANCE:
        sentences.append(tr("So take the plan's promise as optimistic."))
    elif test.surplus > BEYOND_CHANCE:
        sentences.append(tr("So the promise was cautious: the later part went better."))
    if test.clustering > CLUSTERED:
        sentences.append(
            tr(
                "The stops come in clusters: their number varies {times:.1f} times as much as "
                "the plan assumes.",
                times=test.clustering,
            )
        )
    return " ".join(sentences)
