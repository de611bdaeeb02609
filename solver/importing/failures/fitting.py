"""From a log to each machine's figures, with all that the planner should know about them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise

from solver.importing.failures.back_test import BackTest, back_test
from solver.importing.failures.figures import MachineFigures, repair_figures
from solver.importing.failures.histories import History, histories
from solver.importing.failures.log import StopLog, moment_of
from solver.importing.failures.wording import few_stops_text, hours_text, period_text
from solver.model.calendar import DAY
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError, Problem
from solver.model.wording import listed
from solver.workbook.values import Notation, stated_seconds

LONGEST_PLAUSIBLE_GAP = 0.5  # of the log's period


@dataclass(frozen=True)
class Fit:
    machines: Sequence[MachineFigures]
    back_test: BackTest | None
    warnings: Sequence[str]
    notices: Sequence[str]
    question: Problem | None  # for the running time, without which there is no MTBF


def running_seconds(text: str, notation: Notation) -> float:
    """Raises ValueError."""
    seconds = stated_seconds(text.strip(), notation)
    if seconds is None or not 0 < seconds < 1e12:
        raise ValueError(tr("Give the running time with its unit, such as 400 h."))
    return seconds


def fit(log: StopLog, running: float | None, instance: Instance | None = None) -> Fit:
    """`running` is each machine's, in seconds. The instance gives the names and the shifts.

    Raises InputError if no stop is left.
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
    lengths = [halt.length for halt in history.breakdowns]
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
    halts = (halt for history in failed for halt in history.breakdowns)
    if not log.has_times:
        yield tr(
            "The log has no start times, so each duration counts in full, as a stop of its own."
        )
    elif failed[0].clocks:
        yield tr("Hours outside the workbook's shifts do not count as repair time.")
    elif log.has_dates and (count := sum(h.start % DAY + h.length > DAY for h in halts)):
        yield tr(
            "Stops that run past midnight: {count:,}. Without shifts, all their hours count as "
            "repair time.",
            count=count,
        )
