"""Propose what a log's columns mean, and ask where two readings are plausible."""

from collections.abc import Sequence, Set
from contextlib import suppress
from itertools import combinations

from solver.importing.asking import ask_unit, column_flag, role_text, set_role
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import CLOCKS, DATE, IGNORE, OPEN
from solver.importing.mapping.model import Answer
from solver.importing.stop_log import cells
from solver.importing.tables.measures import measure
from solver.importing.tables.senses import senses
from solver.importing.tables.table import SAMPLE, Column, Table
from solver.model.calendar import DAY
from solver.model.language import tr
from solver.model.units import SECONDS_IN
from solver.workbook.values import Notation
from solver.workbook.vocabulary import lookup, tokens, words_of

MOST_CAUSES = 200
ROUNDING = 180  # seconds: half of a tenth of an hour
MOMENTS, DAYS, CLOCK_TIMES, NUMBERS, NAMES = "moments", "days", "clock times", "numbers", "names"


def content(column: Column) -> str:
    """Return what most of a column's cells hold: MOMENTS, DAYS, CLOCK_TIMES, NUMBERS or NAMES."""
    sample = column.filled[:SAMPLE]
    if column.has_dates:
        return MOMENTS if any(map(cells.has_time_of_day, sample)) else DAYS
    if 2 * sum(map(cells.is_clock, sample)) > len(sample):
        return CLOCK_TIMES
    return NUMBERS if column.is_numeric else NAMES


def said(column: Column) -> set[str]:
    """Return the senses of a column's header, including those of the words that logs use."""
    words, parts = words_of("stop_logs"), tokens(column.header)
    phrases = ("".join(parts[i : i + size]) for i in range(len(parts)) for size in range(1, 5))
    found = {words[phrase] for phrase in phrases if phrase in words} | senses(column.header)
    found |= {"start"} if "from" in found and not found & {"end", "to"} else set()
    return found | ({"end"} if "to" in found and not found & {"start", "duration"} else set())


def looks_like_log(table: Table) -> bool:
    """Return whether a table has a column of moments or durations, and one of names."""
    columns = table.free
    is_timed = any(content(c) == MOMENTS or said(c) & {"start", "duration"} for c in columns)
    return is_timed and any(content(c) == NAMES or "machine" in said(c) for c in columns)


def propose_roles(table: Table, machines: Set[str], unit: str | None, findings: Findings) -> None:
    """Give a log's columns their roles and units, or ask the first question that comes up.

    `machines` are the keys of the workbook's names, and `unit` is that of plain numbers.
    """
    proposer = _Proposer(table, machines, findings)
    for step in (proposer.moments, proposer.days, proposer.duration, proposer.machine):
        if not findings.problems:
            step()
    if findings.problems:
        return
    for column in table.free:
        has_few = len(column.distinct) <= min(MOST_CAUSES, max(3, len(table.records) / 2))
        is_named = "cause" in said(column) and len(column.distinct) <= MOST_CAUSES
        is_cause = content(column) in (NAMES, NUMBERS) if is_named else content(column) == NAMES
        column.role = "filter" if column.keep or (is_cause and (has_few or is_named)) else IGNORE
    proposer.units(unit)


class _Proposer:
    def __init__(self, table: Table, machines: Set[str], findings: Findings) -> None:
        self.table, self.machines, self.findings = table, machines, findings

    def moments(self) -> None:
        table = self.table
        timed = [
            column
            for column in self._free(MOMENTS, CLOCK_TIMES, NUMBERS)
            if said(column) & {"start", "end"}
            or content(column) == MOMENTS
            or (content(column) == CLOCK_TIMES and "duration" not in said(column))
        ]
        # When a row was entered says nothing about the stop, unless nothing else does.
        timed = [c for c in timed if "created" not in said(c)] or timed
        if len(timed) == 1 and content(timed[0]) == CLOCK_TIMES and not self._free(DAYS):
            timed = [c for c in timed if said(c) & {"start", "end"}]
        if any(content(column) == MOMENTS for column in timed):
            timed = [c for c in timed if content(c) != NUMBERS]
            timed = [c for c in timed if content(c) == MOMENTS or said(c) & {"start", "end"}]
        given = table.with_role("start", "end")
        if len(timed) + len(given) > 2:  # such as reported, repair begun and repair ended
            self._give("start", [c for c in timed if "end" not in said(c)] or timed)
            self._give("end", [c for c in timed if not c.role and "start" not in said(c)])
            return
        for role, other in (("start", "end"), ("end", "start")):
            named = [c for c in timed if not c.role and said(c) & {role, other} == {role}]
            self._give(role, named if len(named) == 1 else [])
        rest = [column for column in timed if not column.role]
        if len(rest) == 2 and _is_mostly_later(*rest):
            rest.reverse()
        open_roles = [role for role in ("start", "end") if not table.first(role)]
        for role, column in zip(open_roles, rest, strict=False):
            column.role = role

    def days(self) -> None:
        """Find the dates that go with times of day, or that are all that the log has."""
        start, end, days = self.table.first("start"), self.table.first("end"), self._free(DAYS)
        days += [c for c in self._free(MOMENTS) if "date" in said(c)]
        if end and content(end) == CLOCK_TIMES:
            self._give("end_day", [column for column in days if "end" in said(column)])
        if (start and content(start) == CLOCK_TIMES) or not (start or end):
            days = [c for c in days if not c.role and "end" not in said(c)]
            self._give("day", [c for c in days if "start" in said(c)] or days)
        clock = next((c for c in (start, end) if c and content(c) == CLOCK_TIMES), None)
        is_dated = self.table.first("day", "end_day") or (start and content(start) == MOMENTS)
        if clock and not is_dated and not self.findings.problems:
            message = tr("The times of day need a column with their dates.")
            self.findings.refuse(message, self.table.head(clock))

    def duration(self) -> None:
        table = self.table
        numbers, end = self._free(NUMBERS, CLOCK_TIMES), table.first("end")
        named = [c for c in numbers if "duration" in said(c)]
        if end and (start := table.first("start")):
            if not end.is_settled and table.first("duration"):
                end.role = IGNORE
            elif not end.is_settled and named and not any(_agree(start, end, c) for c in named):
                self._ask_for_length(end, named[0])
            return
        timed = [c for c in numbers if "time" in said(c) or _stated_unit(c) or _has_units(c)]
        bare = [c for c in numbers if not said(c) & {"id", "machine", "money", "count", "shift"}]
        self._give("duration", named or timed or bare, is_sure=bool(named or timed))
        if not table.first("duration") and not self.findings.problems:
            message = tr("A stop log needs a start and an end with their times, or a duration.")
            self.findings.refuse(message, table.corner)
        units = (c for c in self._free(NAMES) if all(lookup("units", key) for key in c.distinct))
        self._give("unit", list(units))

    def machine(self) -> None:
        columns = self._free(NAMES, NUMBERS)
        names = [column for column in columns if content(column) == NAMES]
        plain = [column for column in columns if "cause" not in said(column)]
        headed = (
            [column for column in plain if said(column) & words]
            for words in ({"machine"}, {"centre", "stage", "place"}, {"line"})
        )
        options = (
            [c for c in names if c.distinct & self.machines and c in plain],
            *headed,
            [column for column in names if column in plain and not column.keep],
        )
        rivals = next(filter(None, options), [])
        if all(_name_the_same(*pair) for pair in combinations(rivals, 2)):
            rivals.sort(key=lambda c: (-c.share_in(self.machines), "id" in said(c), c.is_numeric))
            del rivals[1:]
        self._give("machine", rivals or columns, is_sure=bool(rivals))
        if not self.table.first("machine") and not self.findings.problems:
            message = tr("A stop log needs a column that names the machine.")
            self.findings.refuse(message, self.table.corner)

    def units(self, usual: str | None) -> None:
        table = self.table
        for column in table.with_role("start", "end", "day", "end_day", "duration"):
            is_duration = column.role == "duration"
            if column.unit or not (is_duration or content(column) == NUMBERS):
                continue
            stated = _stated_unit(column) or usual
            units = [*SECONDS_IN, *[DATE] * (not is_duration)]
            texts = (value for value in column.filled_set if isinstance(value, str))
            if is_duration and stated != "h" and any(map(cells.TWO_PARTS.fullmatch, texts)):
                spelled = "".join(column.header.casefold().split())
                stated, units = next((u for u in CLOCKS if u in spelled), None), list(CLOCKS)
            elif is_duration and (table.first("unit") or not column.has_plain_numbers):
                column.unit = stated
                continue
            column.unit = stated
            if column.unit is None:
                message = tr("What is the unit of {column}?", column=column.description)
                ask_unit(self.findings, table, column, message, units, table.head(column))

    def _ask_for_length(self, end: Column, duration: Column) -> None:
        """Ask whether the end or the duration counts. A ticket may be closed long after."""
        options = ((end, "end"), (duration, "duration"))
        answers = [Answer(c.description, (set_role(self.table, c, role),)) for c, role in options]
        message = tr(
            "{end} and {duration} disagree. Which says how long a machine stood?",
            end=end.description,
            duration=duration.description,
        )
        flags = " or ".join(column_flag(self.table, *option) for option in options)
        self.findings.ask(message, self.table.head(duration), answers, flags)
        end.role = duration.role = OPEN

    def _free(self, *contents: str) -> list[Column]:
        return [column for column in self.table.free if content(column) in contents]

    def _give(self, role: str, rivals: Sequence[Column], *, is_sure: bool = True) -> None:
        """Give a role or ask for it. An answer leaves the other columns free for other roles."""
        table = self.table
        if table.first(role) or not rivals or self.findings.problems:
            return
        if is_sure and all(column.values == rivals[0].values for column in rivals):
            rivals[0].role = role
            return
        message = tr(
            "Which column gives {role}: {columns}?",
            role=role_text(table, role),
            columns=tr(" or ").join(column.description for column in rivals[:6]),
        )
        answers = [Answer(c.description, (set_role(table, c, role),)) for c in rivals]
        flags = " or ".join(column_flag(table, column, role) for column in rivals[:4])
        self.findings.ask(message, table.head(rivals[0]), answers, flags)
        for column in rivals:
            column.role = OPEN


def _stated_unit(column: Column) -> str | None:
    words = (word for word in tokens(column.title) if len(word) > 2 and word not in ("std", "day"))
    worded = next(filter(None, (lookup("units", word) for word in words)), None)
    return column.stated_unit or measure(column.title).unit or worded


def _name_the_same(one: Column, other: Column) -> bool:
    """Return whether two columns name the same machines, as a number and a name do."""
    pairs = set(zip(one.keys, other.keys, strict=True))
    is_headed = said(one) & said(other) & {"machine", "centre", "stage", "place", "line"}
    return bool(is_headed) and len(pairs) == len(set(one.keys)) == len(set(other.keys))


def _has_units(column: Column) -> bool:
    return any(column.numbers) and not column.has_plain_numbers


def _gaps(one: Column, other: Column) -> dict[int, float]:
    """Return the seconds from one column's moment to the other's, for a sample of records."""
    # Either order of day and month will do, since most stops end on the day that they begin.
    notation, gaps = Notation(one.notation.decimal, bool(one.notation.day_first)), {}
    is_clock = CLOCK_TIMES in (content(one), content(other))
    for record, pair in enumerate(zip(one.values[:SAMPLE], other.values, strict=False)):
        with suppress(ValueError):
            first, second = (
                cells.clock(value, notation)
                if cells.is_clock(value)
                else cells.moment(value, None, notation)
                for value in pair
            )
            gap = second - first
            gaps[record] = (gap + DAY / 2) % DAY - DAY / 2 if is_clock else gap
    return gaps


def _is_mostly_later(one: Column, other: Column) -> bool:
    return sum((gap < 0) - (gap > 0) for gap in _gaps(one, other).values()) > 0


def _agree(start: Column, end: Column, duration: Column) -> bool:
    """Return whether a duration is the time from start to end, in most rows and in some unit."""
    stated, gaps = _stated_unit(duration), _gaps(start, end)
    for unit in (*([stated] if stated else SECONDS_IN), "mm:ss"):
        votes = []
        for record, gap in gaps.items():
            with suppress(ValueError):
                length = cells.length(duration.values[record], unit, duration.notation)
                votes.append(abs(length - gap) <= max(ROUNDING, 0.1 * gap))
        if votes and 2 * sum(votes) >= len(votes):
            return True
    return not any(duration.numbers) or not gaps
