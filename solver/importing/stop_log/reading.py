"""Read a stop log: find its tables, give their columns roles, and turn the rows into entries."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from solver.importing.asking import ask_setting, role_text
from solver.importing.choices import Choices
from solver.importing.findings import Findings
from solver.importing.fitting import fit
from solver.importing.mapping.areas import area_of
from solver.importing.mapping.kinds import IGNORE, OPEN, STOP_LOG
from solver.importing.mapping.model import Answer, Change, Mapping, Place
from solver.importing.proposing.propose import table_map
from solver.importing.reader import NO_CHOICES, NO_MAPPING
from solver.importing.stop_log import cells
from solver.importing.stop_log.causes import Cause, Only, causes, keep_only
from solver.importing.stop_log.columns import (
    CLOCK_TIMES,
    content,
    looks_like_log,
    propose_roles,
    said,
)
from solver.importing.stop_log.log import Entry, StopLog
from solver.importing.tables.cutting import cut
from solver.importing.tables.finding import table_in, tables_on
from solver.importing.tables.pages import Files, Spot, place_of
from solver.importing.tables.table import Column, Table, is_date, key_of, may_be_date
from solver.model.calendar import DAY
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.model.units import SECONDS_IN
from solver.model.wording import listed
from solver.workbook import values
from solver.workbook.cells import Value, as_text
from solver.workbook.values import Notation, is_blank, magnitude
from solver.workbook.vocabulary import header_kind, lookup


@dataclass
class LogReading:
    """A log reading says how far a log could be read. Without problems, it has the log."""

    mapping: Mapping
    findings: Findings
    table: Table | None = None
    causes: dict[Column, list[Cause]] = field(default_factory=dict)
    log: StopLog | None = None


def read_log(
    files: Files,
    choices: Choices = NO_CHOICES,
    mapping: Mapping = NO_MAPPING,
    only: Only = (),
    instance: Instance | None = None,
) -> LogReading:
    """Read a stop log from files. The instance's machines help to tell which column names them."""
    findings = Findings([notice for book in files.books.values() for notice in book.notices])
    reading = LogReading(choices.over(mapping), findings)
    try:
        if tables := _log_tables(files, choices, reading.mapping, findings):
            reading.table = tables[0]
            _read(reading, tables, choices, only, instance)
    except InputError as error:
        findings.problems += error.problems
    mapped = (table_map(reading.table),) if reading.table else ()
    reading.mapping = replace(reading.mapping, tables=mapped, questions=tuple(findings.questions))
    return reading


def read_like(files: Files, known: Sequence[Mapping], instance: Instance) -> LogReading:
    """Read a log by the first of some earlier mappings that fits it, or else without one."""
    found = [table for page in files.pages if known for table in tables_on(page, Notation())]
    for mapping in known:
        if (fitted := fit(mapping, files, found)).matched and not fitted.lost:
            reading = read_log(files, mapping=mapping, instance=instance)
            if reading.log:
                reading.findings.notice(tr("It is read like the last log with these headers."))
                return reading
    return read_log(files, instance=instance)


def role_changes(table: Table, role: str, label: str | None) -> list[Change]:
    """Return the changes that give a role to the column with this label, or to none."""
    roles = {column.label: OPEN if label else IGNORE for column in table.with_role(role)}
    if label is None:  # what was left out may be needed now, as a duration is when the end goes
        roles |= {column.label: OPEN for column in table.with_role(IGNORE)}
    else:
        others = {"start", "end", "duration"} - {role}
        if len(others) == len(table.with_role(*others)) == 2:  # two of the three are enough
            spare = table.with_role("end" if role == "duration" else "duration")
            roles[spare[0].label] = IGNORE
        roles[label] = role
    return [Change("role", new, table.place, column) for column, new in roles.items()]


def _read(
    reading: LogReading,
    tables: Sequence[Table],
    choices: Choices,
    only: Only,
    instance: Instance | None,
) -> None:
    table, findings = tables[0], reading.findings
    if unused := choices.columns.keys() - choices.settle(table):
        raise InputError(tr("The table has no column “{key}”.", key=min(unused)))
    machines = {key_of(name) for name in instance.machinery.meanings if name} if instance else set()
    keep_only(tables, only)
    propose_roles(table, machines, reading.mapping.unit, findings)
    if findings.problems:
        return
    reading.causes = causes(tables, findings)
    is_timed = table.first("start") and table.first("end")
    unread = ("", IGNORE, "filter", *["duration"] * bool(is_timed))
    roles = (
        f"{column.description}: {role_text(table, column.role)}"
        for column in table.columns
        if column.role not in unread
    )
    findings.notice(f"{table.name}. {'; '.join(roles)}.")
    _warn_of_namesakes(table, findings)
    reading.log = _read_rows(tables, reading.causes, findings)


def _warn_of_namesakes(table: Table, findings: Findings) -> None:
    """Warn if a name is on several lines: two Fillers would pass for one that fails more."""
    machine = table.with_role("machine")[0]
    for column in table.with_role("filter"):
        if "line" not in said(column) or len(column.keep) == 1:
            continue
        lines = defaultdict(set)
        for name, key, line in zip(machine.values, machine.keys, column.keys, strict=True):
            lines[key].update([line] if key and line else [])
            if len(lines[key]) > 1:
                findings.warn(
                    tr(
                        "{name} appears with several values in {column}, and is taken for one "
                        "machine. If they are different machines, keep one of those values.",
                        name=as_text(name),
                        column=column.description,
                    )
                )
                break


# --- Which tables are the log ---


def _log_tables(
    files: Files, choices: Choices, mapping: Mapping, findings: Findings
) -> list[Table]:
    """Return the log's leading table, then those with its headers, such as a sheet per month.

    There are none while a question is open. Raises InputError.
    """
    alike = defaultdict(list)
    for table in _tables(files, choices, mapping.notation):
        alike[_headers(table) or table.name].append(table)
    largest = [max(group, key=lambda table: len(table.records)) for group in alike.values()]
    wanted = tuple(table for table in mapping.tables if table.kind == STOP_LOG)
    fitted = fit(replace(mapping, tables=wanted), files, largest)
    for difference in fitted.lost:
        findings.warn(difference)
    options = (
        [table for table in fitted.tables if table.kind == STOP_LOG]
        or [table for table in largest if looks_like_log(table)]
        or largest
    )
    if not options:
        raise InputError(tr("There is no table with a row per stop."))
    if len(options) > 1:
        answers = (Answer(t.name, (Change("kind", STOP_LOG, t.place),)) for t in options)
        names = listed([table.name for table in options])
        message = tr("Which table is the log of stops: {tables}?", tables=names)
        findings.ask(message, options[0].corner, answers, "--sheet NAME, or --range")
        return []
    lead = options[0]
    lead.kind, lead.is_chosen, lead.is_main = STOP_LOG, True, True
    group = alike.pop(_headers(lead) or lead.name, [])
    more = [t for t in group if t.page is not lead.page or not _starts_within(t, lead)]
    if more:
        names = listed([table.name for table in (lead, *more)])
        findings.notice(tr("These tables are read as one log: {tables}.", tables=names))
    if others := [t.name for tables in alike.values() for t in tables if not lead.is_placed]:
        findings.left_out(tr("These tables are not read: {tables}.", tables=listed(others)))
    return [lead, *more]


def _tables(files: Files, choices: Choices, notation: Notation) -> list[Table]:
    pages = [files.named(choices.sheet)] if choices.sheet else files.pages
    if choices.range:
        found = [table_in(pages[0], area_of(choices.range), choices.header_rows, notation)]
    else:
        found = [table for page in pages for table in tables_on(page, notation)]
    tables: list[Table] = []
    for table in found:
        place = table.place
        if choices.header_rows is not None:
            place = replace(place, header_rows=choices.header_rows)
        elif not table.is_placed:
            place = _without_false_header(table)
        if tables and not place.header_rows and _continues(tables[-1], table):
            above = tables.pop().place
            place = replace(above, area=above.area._replace(bottom=place.area.bottom))
        if place != table.place:
            table = replace(cut(table.page, place, notation), is_placed=table.is_placed)
        tables += [table] if table.records else []
    return tables


def _without_false_header(table: Table) -> Place:
    """Return the table's place, where a row of names and dates is not taken for a header."""
    place, rows = table.place, table.sheet.rows
    area = place.area

    def has_dates(row: int) -> bool:
        cells = (v for column, v in rows.get(row, {}).items() if area.left <= column <= area.right)
        return any(map(may_be_date, cells))

    header = [row for row in sorted(rows) if row >= area.top][: place.header_rows]
    count = next((count for count, row in enumerate(header) if has_dates(row)), len(header))
    while header and not count and has_dates(area.top - 1):  # those were taken for titles
        area = area._replace(top=area.top - 1)
    if not count and _is_short_header(table, area.top):
        count = 1
    elif not count and _is_short_header(table, area.top - 1) and not has_dates(area.top - 1):
        area, count = area._replace(top=area.top - 1), 1
    return replace(place, area=area, header_rows=count)


def _is_short_header(table: Table, row: int) -> bool:
    """Return whether a row has only words, one of them above a column of dates or numbers."""
    cells, notation = table.sheet.rows.get(row, {}), table.columns[0].notation
    cells = {
        k: value for k, value in cells.items() if table.place.area.holds(table.place.area.top, k)
    }
    if any(magnitude(value, notation) is not None or is_date(value) for value in cells.values()):
        return False
    measured = {c.head[1] for c in table.columns if c.has_dates or c.is_numeric}
    return len(cells) > 1 and any(not is_blank(cells.get(column)) for column in measured)


def _continues(upper: Table, lower: Table) -> bool:
    above, below = upper.place.area, lower.place.area
    is_within = above.left <= below.left and below.right <= above.right
    return upper.page is lower.page and is_within and above.bottom < below.bottom


def _headers(table: Table) -> str:
    headers = [name_key(column.header) for column in table.columns]
    return "\n".join(headers) if any(headers) else ""


def _starts_within(table: Table, other: Table) -> bool:
    return other.place.area.holds(table.place.area.top, table.place.area.left)


# --- Rows as entries ---


# A longer stop from one time of day to an earlier one is more likely a slip.
LONGEST_NIGHT = DAY / 2
LONGEST_STOP = 3_650 * DAY
_BLANK = {
    "machine": later("they name no machine"),
    "start": later("they have no start"),
    "day": later("they have no date"),
    "end": later("the stop is still open, with no end"),
    "duration": later("the stop is still open, with no duration"),
}
_BACKWARDS, _NEGATIVE = later("the end is before the start"), later("the duration is negative")
_UNREADABLE, _TOTAL = later("a cell cannot be read"), later("they are totals")
_ENDLESS, _REPEATED = later("they last for over ten years"), later("they repeat another row")


class _Unusable(Exception):
    def __init__(self, reason: str, spot: Spot, detail: str = "") -> None:
        self.reason, self.spot, self.detail = reason, spot, detail


def _read_rows(
    tables: Sequence[Table], causes: dict[Column, list[Cause]], findings: Findings
) -> StopLog | None:
    """Return the rows as a log, or None after a problem. Unusable rows are counted by reason."""
    lead, entries = tables[0], []
    dropped = {
        lead.columns.index(column): {key_of(cause.text) for cause in found if not cause.is_kept}
        for column, found in causes.items()
    }
    unusable, seen, others = defaultdict[str, list[_Unusable]](list), set[object](), 0
    timed = lead.first("start", "end")
    has_dates = timed.unit not in SECONDS_IN if timed else bool(lead.first("day"))
    for table in tables:
        rows = _Rows(table, lead, findings)
        for record in range(len(table.records)):
            is_kept = all(table.columns[i].keys[record] not in out for i, out in dropped.items())
            others += not is_kept
            try:
                entry = rows.entry(record)._replace(is_breakdown=is_kept)
                # With times, repeats are merged later. Without dates, they are no sign of one.
                if has_dates and not timed:
                    if (row := tuple(column.keys[record] for column in table.columns)) in seen:
                        raise _Unusable(_REPEATED, rows.spot("machine", record))
                    seen.add(row)
                entries.append(entry)
            except _Unusable as error:
                unusable[error.reason] += [error] * is_kept
            if findings.problems:
                return None
    has_breakdowns = any(entry.is_breakdown for entry in entries)
    for reason, errors in unusable.items():
        if errors:
            (findings.warn if has_breakdowns else findings.refuse)(_counted(reason, errors))
    if others:
        findings.notice(tr("Rows that are not breakdowns: {count:,}.", count=others))
    if not has_breakdowns:
        findings.refuse(tr("No row is left that is a breakdown."))
        return None
    return StopLog(entries, has_dates, bool(timed))


def _counted(reason: str, errors: Sequence[_Unusable]) -> str:
    text = tr(
        "Rows left out because {reason}: {count:,} ({places}).",
        reason=tr(reason),
        count=len(errors),
        places=listed([place_of(error.spot) for error in errors], 3),
    )
    return f"{text} {errors[0].detail}".strip()


class _Rows:
    """This reads one table's records, by the roles of the table that leads the log."""

    def __init__(self, table: Table, lead: Table, findings: Findings) -> None:
        self._table, self._findings = table, findings
        self._columns = {a.role: b for a, b in zip(lead.columns, table.columns, strict=True)}
        self._units = {column.role: column.unit for column in lead.columns}
        self._clocks = {
            column.role
            for column in lead.with_role("start", "end")
            if content(column) == CLOCK_TIMES
        }

    def entry(self, record: int) -> Entry:
        roles, spot = self._columns, self.spot("machine", record)
        name = self._read("machine", record, lambda value, *_: values.text(value))
        dated = [roles[role].values[record] for role in ("start", "end", "day") if role in roles]
        if not any(dated) and header_kind(name) == "total":
            raise _Unusable(_TOTAL, spot)
        start = self._read("day", record, cells.day) if "day" in roles else 0.0
        if "start" in roles:
            start = self._moment("start", record, start)
        if "start" in roles and "end" in roles:
            length, role = self._end(record, start) - start, "end"
        else:
            length, role = self._length(record), "duration"
        if length < 0:
            raise _Unusable(_BACKWARDS if role == "end" else _NEGATIVE, self.spot(role, record))
        if length > LONGEST_STOP:
            raise _Unusable(_ENDLESS, self.spot(role, record))
        if "end" in roles and "start" not in roles:
            start = self._end(record, start) - length
        return Entry(name, start, length, place=place_of(spot))

    def spot(self, role: str, record: int) -> Spot:
        return self._table.spot(self._columns[role], record)

    def _end(self, record: int, start: float) -> float:
        if "end_day" in self._columns and self._value("end_day", record) is not None:
            return self._moment("end", record, self._read("end_day", record, cells.day))
        end = self._moment("end", record, start // DAY * DAY)
        is_overnight = "end" in self._clocks and end < start <= end + DAY <= start + LONGEST_NIGHT
        return end + DAY * is_overnight

    def _moment(self, role: str, record: int, day: float) -> float:
        if role in self._clocks:
            return day + self._read(role, record, lambda value, _, how: cells.clock(value, how))
        return self._read(role, record, cells.moment)

    def _length(self, record: int) -> float:
        own = self._value("unit", record) if "unit" in self._columns else None
        unit = lookup("units", as_text(own)) or self._units["duration"]
        return self._read("duration", record, lambda value, _, how: cells.length(value, unit, how))

    def _value(self, role: str, record: int) -> Value:
        value = self._columns[role].values[record]
        return None if values.is_blank(value) else value

    def _read(self, role: str, record: int, read: Callable[..., Any]) -> Any:
        if (value := self._value(role, record)) is None:
            raise _Unusable(_BLANK[role], self.spot(role, record))
        try:
            return read(value, self._units[role], self._columns[role].notation)
        except ValueError as error:
            spot = self.spot(role, record)
            if isinstance(error, values.Unsettled):
                ask_setting(self._findings, error.flags.removeprefix("--"), str(error), spot)
            raise _Unusable(_UNREADABLE, spot, str(error)) from None
