"""Tables to an Instance, with every bad cell found at once."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.limits import DEFAULT_WEIGHT, MAX_JOBS
from solver.model.lots import lot_count, lot_names
from solver.model.names import name_key
from solver.model.problems import Field, InputError, Problem
from solver.model.records import Changeover, Job, Machine, Pin, Progress, Shift, Step, Stop
from solver.model.routes import routing_name
from solver.workbook import values
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import Draft, names_by_count
from solver.workbook.schema import (
    PLAIN,
    convert,
    read_overtaking,
    read_plan_start,
    read_times,
    read_unit,
)


class Spellings:
    """Gives "Red" and "red " one spelling: the first that was defined."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[str, str] = {}
        self._exact: set[str] = set()
        for name in names:
            self._exact.add(name)
            self._by_key.setdefault(name_key(name), name)

    def define(self, name: str | None) -> str | None:
        if name is None or name in self._exact:
            return name
        return self._by_key.setdefault(name_key(name), name)

    def find(self, name: str | None) -> str | None:
        """An unknown name stays as it is, for the model to refuse."""
        if name is None or name in self._exact:
            return name
        return self._by_key.get(name_key(name), name)

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._by_key


def machine_spellings(names: Sequence[Value], counts: Sequence[Value]) -> Spellings:
    """From the columns of Machines. A count spells its machines, also one with its own row."""
    counted = [name for row in zip(names, counts, strict=True) for name in names_by_count(*row)]
    by_count = Spellings(counted)
    return Spellings([*counted, *(by_count.find(as_text(name)) or "" for name in names)])


TIMES_QUESTION = later(
    "There are quantities, but nothing says whether the times are per piece or per job. "
    "Say which under Times, in Settings."
)
NOT_PER_LOT = later(
    "A time per job is divided among its lots, so Times cannot be per lot. Say “per piece” or "
    "“per job”, and give what each lot takes as a Setup in Routings."
)
# What stands in for a bad cell, so that the model can still check all the others.
_STAND_INS: dict[str, Any] = {
    **dict.fromkeys(("times", "repair", "rate"), 1.0),
    **dict.fromkeys(("time", "remaining"), 0.0),
    "day": (),
}


def parse(draft: Draft) -> Instance:
    """Raises InputError, whose problems point at the draft's fields."""
    return _Parser(draft).instance()


def numbered(names: Iterable[str]) -> list[str]:
    """Tell repeated names apart as "A", "A (2)", …"""
    names = list(names)
    taken, seen, unique = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        label = name
        while name and seen[name] > 1 and (label := f"{name} ({seen[name]})") in taken:
            seen[name] += 1
        taken.add(label)
        unique.append(label)
    return unique


class _Parser:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.problems: list[Problem] = []
        self.unit = self._setting("time_unit", read_unit)
        self.plan_start = self._setting("plan_start", read_plan_start)
        self.notation = values.Notation(near=self.plan_start)
        self.machine_names = machine_spellings(
            draft.cells("Machines", "name"), draft.cells("Machines", "count")
        )
        self.families = self._product_spellings()  # a product is a family too

    def instance(self) -> Instance:
        machines, jobs, routings = self._machines(), self._jobs(), self._routings()
        changeovers = [
            Changeover(
                self.families.find(row["from_family"]) or "",
                self.families.find(row["to_family"]) or "",
                row["time"],
                self.machine_names.find(row["machine"]),
            )
            for row in self._rows("Changeovers")
        ]
        shifts, stops = self._hours()
        (pins, progress), per_piece = self._commitments(jobs), self._per_piece(jobs, routings)
        weight = self._setting("weight", lambda value: values.number(value, PLAIN))
        columns = self.draft.time_columns
        try:
            instance = Instance(
                jobs,
                machines,
                changeovers=changeovers,
                shifts=shifts,
                stops=stops,
                pins=pins,
                progress=progress,
                time_unit=self.unit,
                plan_start=self.plan_start,
                per_piece=per_piece,
                note_titles=self.draft.note_titles,
                weight=DEFAULT_WEIGHT if weight is None else weight,
                routings=routings,
                time_columns=columns and [self.machine_names.find(c) or "" for c in columns],
                overtaking=self._setting("overtaking", read_overtaking),
                cleared=self.draft.cleared,
            )
        except InputError as error:
            reported = {problem.field for problem in self.problems}
            self.problems += [
                problem for problem in error.problems if problem.field not in reported
            ]
        if self.problems:
            raise InputError(self.problems)
        return instance

    def _product_spellings(self) -> Spellings:
        """A routing under a job's own name is spelled like that job, whose name cannot change."""
        routed = Spellings()
        for product in dict.fromkeys(self.draft.cells("Routings", "product")):
            routed.define(as_text(product))
        names = [as_text(name) for name in self.draft.cells("Jobs", "name")]
        products = [as_text(product) for product in self.draft.cells("Jobs", "product")]
        spellings = Spellings()
        for name, product in zip(names, products, strict=True):
            if name in routed and not (product and product in routed):
                spellings.define(name)
        for product in (*self.draft.cells("Routings", "product"), *products):
            spellings.define(as_text(product) or None)
        return spellings

    def _machines(self) -> list[Machine]:
        return [
            Machine(
                self.machine_names.find(row["name"]) or "",
                row["mtbf"],
                row["repair"],
                repair_variation=row["repair_variation"] or 0.0,
                available_from=row["available_from"],
                family=self.families.define(row["family"]),
                stage=self.machine_names.define(row["stage"]),
                count=1 if row["count"] is None else _whole(row["count"]),
                speed=row["speed"],
                time_variation=row["time_variation"] or 0.0,
            )
            for row in self._rows("Machines")
        ]

    def _jobs(self) -> list[Job]:
        rows = list(self._rows("Jobs"))
        return [
            Job(
                name,
                [time or 0.0 for time in row["times"]],
                quantity=row["quantity"],
                release=row["release"],
                due=row["due"],
                priority=1.0 if row["priority"] is None else row["priority"],
                family=self.families.define(row["family"]),
                position=_whole(row["position"]),
                notes=tuple(note or "" for note in row["notes"]),
                product=self.families.find(row["product"]),
                lot_size=row["lot_size"],
            )
            for name, row in zip(numbered(row["name"] or "" for row in rows), rows, strict=True)
        ]

    def _routings(self) -> list[Step]:
        typed = self.draft.cells("Routings", "time")
        return [
            Step(
                self.families.find(row["product"]) or "",
                row["number"],
                self.machine_names.find(row["machine"]) or "",
                # Beside a rate, a dash or a bad cell is not a second statement.
                None if row["rate"] and row["time"] == 0 and time != 0 else row["time"],
                rate=row["rate"],
                setup=row["setup"],
                transfer=row["transfer"],
                name=row["name"],
            )
            for row, time in zip(self._rows("Routings"), typed, strict=True)
        ]

    def _hours(self) -> tuple[list[Shift], list[Stop]]:
        machine = self.machine_names.find
        shifts = [
            Shift(row["day"], row["start"], row["end"], machine(row["machine"]))
            for row in self._rows("Shifts")
        ]
        stops = [
            Stop(row["stop_start"], row["stop_end"], machine(row["machine"]), row["reason"])
            for row in self._rows("Stops")
        ]
        return shifts, stops

    def _commitments(self, jobs: list[Job]) -> tuple[list[Pin], list[Progress]]:
        has_rows = self.draft.rows("Progress") or self.draft.rows("Pins")
        named = jobs if has_rows and sum(map(lot_count, jobs)) <= MAX_JOBS else ()
        names = Spellings(name for job in named for name in (*lot_names(job), job.name))

        def with_names(table: str) -> Iterator[tuple[str, str, dict[str, Any]]]:
            for row in self._rows(table):
                yield (
                    names.find(row["job"]) or "",
                    self.machine_names.find(row["machine"]) or "",
                    row,
                )

        pins = [
            Pin(job, row["step"], machine, _whole(row["place"]))
            for job, machine, row in with_names("Pins")
        ]
        progress = [
            Progress(job, machine, row["remaining"], row["step"], row["ready_from"])
            for job, machine, row in with_names("Progress")
        ]
        return pins, progress

    def _per_piece(self, jobs: list[Job], routings: list[Step]) -> bool:
        """It must be stated where a quantity meets a time. A rate is never in doubt."""
        stated = self.draft.settings.get("times")
        products, timed = {s.product for s in routings}, {s.product for s in routings if s.time}
        for row, job in enumerate(jobs):
            if not (any(job.times) or routing_name(job, products) in timed):
                continue
            if stated is None and job.pieces != 1 and job.quantity != 0:
                field = Field("Jobs", row, "lot_size" if job.quantity is None else "quantity")
                flags = "--times per-piece or per-job"
                self.problems.append(Problem(tr(TIMES_QUESTION), field, flags=flags))
                break
            if lot_count(job) > 1 and re.search("lot|batch|每批", as_text(stated).casefold()):
                self.problems.append(Problem(tr(NOT_PER_LOT), Field("Settings", 0, "times")))
                break
        return bool(self._setting("times", read_times) == "per-piece")

    def _rows(self, table: str) -> Iterator[dict[str, Any]]:
        fields = self.draft.fields(table)
        for index, cells in enumerate(self.draft.rows(table)):
            row: dict[str, Any] = {"times": [], "notes": []}
            for field, cell in zip(fields, cells, strict=True):
                if field == "times" and (cell is None or type(cell) is float):
                    row[field].append(cell)  # the model checks its range
                    continue
                if field == "time" and table == "Routings" and values.is_blank(cell):
                    row[field] = None if cell is None else 0.0  # a dash skips the step
                    continue
                try:
                    value = convert(field, cell, self.unit, self.notation)
                except ValueError as error:
                    machine = len(row["times"]) if field == "times" else 0
                    self._refuse(error, Field(table, index, field, machine))
                    value = _STAND_INS.get(field)
                if field in ("times", "notes"):
                    row[field].append(value)
                else:
                    row[field] = value
            yield row

    def _setting(self, name: str, read: Callable[[Value], Any]) -> Any:
        value = self.draft.settings.get(name)
        try:
            return None if value is None else read(value)
        except ValueError as error:
            self._refuse(error, Field("Settings", 0, name))
            return None

    def _refuse(self, error: ValueError, field: Field) -> None:
        flags = error.flags if isinstance(error, values.Unsettled) else ""
        self.problems.append(Problem(str(error), field, flags=flags))


def _whole(number: Any) -> Any:
    """A fraction stays as it is, for the model to refuse."""
    return int(number) if number is not None and number.is_integer() else number
