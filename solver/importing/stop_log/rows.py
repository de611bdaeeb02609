"""A log's rows as entries. Those that cannot be used are counted by their reason."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from solver.importing.asking import ask_setting
from solver.importing.failures.log import Entry, StopLog
from solver.importing.findings import Findings
from solver.importing.stop_log import cells
from solver.importing.stop_log.causes import Cause
from solver.importing.stop_log.columns import CLOCK_TIMES, content
from solver.importing.tables.pages import Spot, place_of
from solver.importing.tables.table import Column, Table, key_of
from solver.model.calendar import DAY
from solver.model.language import later, tr
from solver.model.units import SECONDS_IN
from solver.model.wording import listed
from solver.workbook import values
from solver.workbook.cells import Value, as_text
from solver.workbook.vocabulary import header_kind, lookup

LONGEST_NIGHT = (
    DAY / 2
)  # a longer stop from one time of day to an earlier one is more likely a slip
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


def read_rows(
    tables: Sequence[Table], causes: dict[Column, list[Cause]], findings: Findings
) -> StopLog | None:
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
    """One table's records, by the roles of the table that leads the log."""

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
