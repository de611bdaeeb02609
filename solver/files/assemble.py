"""Columns with roles to a Draft in one time unit, remembering where each value stood."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from solver.files import values
from solver.files.cells import Address, Sheet, Value, as_text
from solver.files.choices import Choices
from solver.files.draft import DURATION_FIELDS, HEADERS, MOMENT_FIELDS, TEXT_FIELDS, Draft
from solver.files.findings import Findings
from solver.files.layout.columns import JOB_FIELDS
from solver.files.layout.detect import Layout
from solver.files.layout.operations import PARALLEL
from solver.files.layout.table import Column, Table
from solver.files.parse import normalised, numbered
from solver.files.side_tables import MACHINE_FIELDS, Settings
from solver.files.values import Notation
from solver.files.vocabulary import bracketed, lookup, split_unit, times_mentioned, unit_mentioned
from solver.model.names import name_key
from solver.model.problems import Field
from solver.model.units import SECONDS_IN
from solver.model.wording import listed

Spot = tuple[Sheet, Address] | None
Cells = list[tuple[Value, Spot]]


@dataclass
class Sourced:
    """A draft, and the cell of the file behind each of its values."""

    draft: Draft
    spots: dict[str, list[list[Spot]]] = field(default_factory=dict)  # [table][column][row]
    setting_places: dict[str, str] = field(default_factory=dict)

    def place(self, where: Field) -> str:
        if where.table == "Settings":
            return self.setting_places.get(where.name, "")
        columns = self.spots[where.table]
        spot = columns[self.draft.column(where)][where.row] if where.name != "notes" else None
        spot = spot or next(
            (column[where.row] for column in columns[::-1] if column[where.row]), None
        )
        return spot[0].place(spot[1]) if spot else ""


class Assembler:
    def __init__(
        self, layout: Layout, settings: Settings, choices: Choices, findings: Findings
    ) -> None:
        assert layout.jobs is not None
        self.layout, self.jobs = layout, layout.jobs
        self.settings, self.choices, self.findings = settings, choices, findings
        self.times = self.jobs.with_role("machine")
        self.listed: set[str] = set()  # machines whose names may look as if they had a unit

    def assemble(self, side: dict[str, Table]) -> Sourced:
        if machines := side.get("Machines"):
            self.listed = {name_key(as_text(v)) for v in machines.with_role("name")[0].values}
        self.unit = self._time_unit()
        settings = {**self.settings.values, "times": self._times_setting()}
        settings["time_unit"] = self.unit or self.settings.values.get("time_unit")
        settings["plan_start"] = self.choices.start or settings.get("plan_start")
        self._set_undated_aside(settings["plan_start"] is not None and self.unit is not None)
        self._question_serial_dates(settings["plan_start"])
        notes = self.jobs.with_role("note")
        tables = {"Jobs": self._job_columns(notes), "Machines": self._machine_columns(machines)}
        for name in ("Changeovers", "Shifts", "Progress"):
            if table := side.get(name):
                tables[name] = [self._field(table, key) for key in HEADERS[name]]
        draft = Draft(
            {
                n: tuple(zip(*([v for v, _ in c] for c in cs), strict=True))
                for n, cs in tables.items()
            },
            tuple(column.title or f"Note {column.label}" for column in notes),
            settings,
        )
        spots = {n: [[spot for _, spot in column] for column in cs] for n, cs in tables.items()}
        return Sourced(draft, spots, self.settings.places)

    def _own_unit(self, column: Column) -> str | None:
        return None if name_key(column.title) in self.listed else column.unit

    def _time_unit(self) -> str | None:
        """The unit of the plain numbers among the processing times."""
        stated = self.choices.unit or lookup(
            "units", as_text(self.settings.values.get("time_unit"))
        )
        if stated:
            return stated
        units = Counter(unit for column in self.times if (unit := self._own_unit(column)))
        corner = [column.title for column in self.jobs.with_role("job")]
        captions = [*corner, *self.jobs.captions[::-1], self.jobs.sheet.name]
        overall = next(
            (unit for text in captions if len(text) > 1 and (unit := unit_mentioned(text))), None
        )
        bare = [
            c
            for c in self.times
            if not self._own_unit(c) and any(self._is_plain(c, v) for v in c.filled)
        ]
        suffixed = [column for column in bare if re.search(r"[(\[,]", column.title)]
        if bare and not overall and len(units) + bool(suffixed) > 1:
            bare = suffixed or bare
            self.findings.refuse(
                f"{bare[0].description} has no known unit, and the others have theirs. "
                "Give it with --unit.",
                self.jobs.sheet.place(bare[0].head),
            )
        unit = overall or next((unit for unit, _ in units.most_common()), None)
        if unit is None and not bare and any(column.filled for column in self.times):
            unit = "min"  # every time carries its own unit
        if unit and not self.layout.ours:
            self.findings.notice(f"Times are in {unit}.")
        return unit

    @staticmethod
    def _is_plain(column: Column, value: Value) -> bool:
        with suppress(ValueError):
            return values.number(value, replace(column.notation, decimal=".")) != 0
        return False

    def _times_setting(self) -> Value:
        if self.choices.times:
            return self.choices.times.replace("-", " ")
        if (stated := self.settings.values.get("times")) is not None:
            return stated
        texts = [*self.jobs.captions, *(f"{column.above} {column.title}" for column in self.times)]
        said = {kind for text in texts if (kind := times_mentioned(text))}
        if len(said) != 1 or not self.jobs.with_role("quantity") or self.settings.has_version:
            return None
        times = said.pop().replace("-", " ")
        self.findings.notice(f"Times are {times}, as the sheet says.")
        return times

    def _set_undated_aside(self, has_calendar: bool) -> None:
        """Another program's export knows no plan start, and is still worth planning."""
        for column in self.jobs.with_role("release", "due") if not self.layout.ours else ():
            column.values = [_compact_date(value) for value in column.values]
            dated = any(isinstance(v, date) or values.looks_like_date(v) for v in column.values)
            if dated and not has_calendar and not self.choices.start:
                column.role = "note"
                self.findings.notice(
                    f"{column.description} was kept as a note and NOT planned for: dates, as in "
                    f"{self.jobs.sheet.place(column.addresses[0])}, need a plan start and a time "
                    "unit (--start and --unit)."
                )

    def _question_serial_dates(self, start: Value) -> None:
        """A date that has lost its format is a number of days since 1900, such as 46447."""
        day = normalised("release", start, None, Notation())
        if not isinstance(day, date) or self.unit == "s":
            return
        serial = day.toordinal() - date(1899, 12, 30).toordinal()
        for column in self.jobs.with_role("release", "due"):
            numbers = {
                at: v
                for at, v in zip(column.addresses, column.values, strict=True)
                if isinstance(v, float)
            }
            if numbers and all(abs(number - serial) < 400 for number in numbers.values()):
                place = self.jobs.sheet.place(next(iter(numbers)))
                message = (
                    f"The numbers in {column.title} look like dates that have lost their format."
                )
                if self.settings.has_version:
                    self.findings.notice(f"{place}: {message} They were read as working time.")
                else:
                    self.findings.refuse(
                        f"{message} Format them as dates, or type their unit after them.", place
                    )

    def _job_columns(self, notes: list[Column]) -> list[Cells]:
        jobs, findings = self.jobs, self.findings
        names = self._field(jobs, "name", "job")
        if not jobs.with_role("job"):
            names = [(f"J{number}", None) for number in range(1, len(jobs.records) + 1)]
            findings.notice("The jobs have no names, so they were numbered J1, J2, …")
        texts = [name if isinstance(name, str) else "" for name, _ in names]
        repeats = []
        for index, unique in enumerate(numbered(texts)):
            if unique != texts[index] and (spot := names[index][1]):
                names[index] = (unique, spot)
                repeats.append(f"{spot[0].place(spot[1])} is now “{unique}”")
        if repeats:
            findings.notice(f"Repeated job names were numbered: {listed(repeats)}.")
        if blanks := sum(len(column.values) - len(column.filled) for column in self.times):
            what = (
                "blank time was read as a skipped machine"
                if blanks == 1
                else "blank times were read as skipped machines"
            )
            findings.notice(f"{blanks:,} {what}.")
        if not self.layout.ours:
            for column in jobs.with_role(*JOB_FIELDS):
                findings.notice(f"{column.description} was read as {HEADERS['Jobs'][column.role]}.")
        return [
            names,
            *(self._cells(jobs, column, "times", self._own_unit(column)) for column in self.times),
            *(self._field(jobs, key) for key in JOB_FIELDS),
            *(self._cells(jobs, column, "notes", None) for column in notes),
        ]

    def _machine_columns(self, table: Table | None) -> list[Cells]:
        names = [self._machine_name(column, number) for number, column in enumerate(self.times, 1)]
        if not all(column.title for column in self.times):
            self.findings.notice("Machines without a name were numbered M1, M2, …")
        elif not self.layout.ours:
            self.findings.notice(f"The machines, in line order: {listed(names, 20)}.")
        data: dict[str, Cells] = {
            key: [(None, None)] * len(names) for key in MACHINE_FIELDS.values()
        }
        for kind, row in self.layout.machine_rows.items():
            label = as_text(
                next((c.values[0] for c in row.columns if c.role != "machine" and c.values[0]), "")
            )
            for index, column in enumerate(row.with_role("machine")):
                key = MACHINE_FIELDS[kind]
                data[key][index] = self._cells(
                    row, replace(column, title=label), key, split_unit(label)[1]
                )[0]
        if table:
            rows = self._machine_rows(table, names)
            for column in table.columns:
                cells = self._cells(table, column, column.role, column.unit)
                for machine, cell in zip(rows, cells, strict=True):
                    if machine is not None:
                        data[column.role][machine] = cell
        self._settle_failures(data)
        data["name"] = [
            (name, (self.jobs.sheet, c.head)) for name, c in zip(names, self.times, strict=True)
        ]
        return [data[key] for key in HEADERS["Machines"]]

    def _machine_name(self, column: Column, number: int) -> str:
        if name_key(column.title) in self.listed:
            return column.title
        name = " ".join(split_unit(column.title)[0].split())
        return (
            f"M{name or number}"
            if not name or (name.isdigit() and not self.layout.ours and name not in self.listed)
            else name
        )

    def _machine_rows(self, table: Table, names: list[str]) -> list[int | None]:
        """The machine that each row of the Machines table is about."""
        indices = {name_key(name): index for index, name in reversed(list(enumerate(names)))}
        column = table.with_role("name")[0]
        rows: list[int | None] = []
        for record, (value, address) in enumerate(
            zip(column.values, column.addresses, strict=True)
        ):
            name, place = as_text(value), table.sheet.place(address)
            index = indices.get(name_key(name), indices.get(f"m{name_key(name)}"))
            remark = all(
                other.values[record] is None for other in table.columns if other is not column
            )
            if index is None and remark and len(name.split()) > 3:
                self.findings.left_out(f"{place} was not read.")
            elif index is None:
                message = f"“{name}” is not a machine of the jobs table, which has {listed(names)}."
                self.findings.refuse(message if name else "The machine's name is missing.", place)
            elif index in rows:
                self.findings.refuse(f"The machine {name} is listed twice.", place)
            rows.append(index)
        if absent := [name for index, name in enumerate(names) if index not in rows]:
            self.findings.notice(f"Not listed on sheet {table.sheet.name}: {listed(absent)}.")
        return rows

    def _settle_failures(self, data: dict[str, Cells]) -> None:
        for index, (rate, spot) in enumerate(data["failure_rate"]):
            place = spot[0].place(spot[1]) if spot else ""
            if values.is_blank(rate) or (rate == 0 and data["mtbf"][index][0] is None):
                continue
            between = float(f"{1 / rate:.13g}") if isinstance(rate, float) and rate > 0 else rate
            stated = data["mtbf"][index][0]
            if isinstance(rate, float) and rate < 0:
                self.findings.refuse("A failure rate cannot be negative.", place)
            elif stated is None:
                data["mtbf"][index] = (between, spot)
            elif not (
                isinstance(stated, float)
                and isinstance(between, float)
                and abs(stated - between) < 0.05 * stated
            ):
                self.findings.refuse(
                    "The failure rate contradicts the MTBF. Give one of them.", place
                )
        for count, spot in data["machine_count"]:
            if spot and not values.is_blank(count) and count != 1:
                self.findings.refuse(PARALLEL, spot[0].place(spot[1]))
        for index, (between, _) in enumerate(data["mtbf"]):
            rate = data["failure_rate"][index][0]
            if self.choices.mtbf is not None and between is None and rate is None:
                data["mtbf"][index] = (float(self.choices.mtbf), None)
            if (
                self.choices.repair is not None
                and data["mtbf"][index][0]
                and data["repair"][index][0] is None
            ):
                data["repair"][index] = (float(self.choices.repair), None)

    def _field(self, table: Table, key: str, role: str | None = None) -> Cells:
        for column in table.with_role(role or key):
            return self._cells(table, column, key, column.unit)
        return [(None, None)] * len(table.records)

    def _cells(self, table: Table, column: Column, key: str, unit: str | None) -> Cells:
        """Convert what can be converted. The rest stays as typed, for the parser to name."""
        timed = key in DURATION_FIELDS | MOMENT_FIELDS or key == "failure_rate"
        scale = self._scale(table, column, key, unit) if timed and column.filled else (1, 1)
        cells: Cells = []
        for value, address in zip(column.values, column.addresses, strict=True):
            if type(value) is not float or key in TEXT_FIELDS:
                value = normalised(key, value, unit or self.unit, column.notation)
            if type(value) is float and scale[0] != scale[1]:
                value = float(f"{value * scale[0] / scale[1]:.15g}")
            cells.append((value, (table.sheet, address)))
        return cells

    def _scale(self, table: Table, column: Column, key: str, unit: str | None) -> tuple[int, int]:
        place = table.sheet.place(column.head)
        if (
            unit is None
            and key in ("mtbf", "repair", "failure_rate")
            and (text := bracketed(column.title))
        ) and not lookup("headers", text):
            self.findings.refuse(f"“{text}” is not a time unit. Use s, min, h or d.", place)
        if unit is None:
            return 1, 1
        if self.unit is None:
            self.findings.refuse(
                f"{column.title} is in {unit}, but the processing times have no unit. "
                "Set the Time unit in Settings, or give --unit.",
                place,
            )
            return 1, 1
        scale = SECONDS_IN[unit], SECONDS_IN[self.unit]
        return scale[::-1] if key == "failure_rate" else scale


def _compact_date(value: Value) -> Value:
    """Business systems write 4 March 2027 as 20270304."""
    text = as_text(value)
    if len(text) == 8 and text.startswith("20") and text.isdigit():
        with suppress(ValueError):
            return datetime.strptime(text, "%Y%m%d").date()
    return value
