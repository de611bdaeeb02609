"""Turn a draft into an Instance by the schema, and find every bad cell at once."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.limits import MAX_JOBS
from solver.model.lots import lot_count, lot_names
from solver.model.names import name_key
from solver.model.problems import Field, InputError, Problem
from solver.model.routes import routing_name
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import Draft, counted_machines
from solver.workbook.schema import JOBS, MACHINES, ROUTINGS, SETTINGS, TABLES, Column, Names, Table
from solver.workbook.values import Notation, Unsettled

TIMES_QUESTION = later(
    "There are quantities, but nothing says whether the times are per piece or per job. "
    "Say which under Times, in Settings."
)
NOT_PER_LOT = later(
    "A time per job is divided among its lots, so Times cannot be per lot. Say “per piece” or "
    "“per job”, and give what each lot takes as a Setup in Routings."
)
_NEEDED_BY_CELLS = ("time_unit", "plan_start")


def parse(draft: Draft) -> Instance:
    """Return the instance that a draft states.

    Raises InputError, whose problems point at the draft's fields.
    """
    return _Parser(draft).instance()


def numbered(names: Iterable[str]) -> list[str]:
    """Return the names with repeated ones told apart, as "A", "A (2)", …"""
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


class Spellings:
    """A set of names that gives "Red" and "red " one spelling: the first that was defined.

    The model matches names exactly, whereas people ignore case and spacing.
    """

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[str, str] = {}
        self._exact: set[str] = set()
        for name in names:
            self._exact.add(name)
            self._by_key.setdefault(name_key(name), name)

    def define(self, name: str) -> str:
        """Return the spelling of a name, and add the name if it is new."""
        return name if name in self._exact else self._by_key.setdefault(name_key(name), name)

    def find(self, name: str | None) -> str | None:
        """Return the spelling of a name. An unknown one stays as it is, for the model to refuse."""
        if name is None or name in self._exact:
            return name
        return self._by_key.get(name_key(name), name)


class _Parser:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.problems: list[Problem] = []
        self.arguments: dict[str, Any] = {}  # of Instance, as far as they have been read

    def instance(self) -> Instance:
        draft, arguments = self.draft, self.arguments
        self._read_settings(_NEEDED_BY_CELLS)
        # Machines come first, because their stages are names that the other tables may use.
        for table in sorted(TABLES.values(), key=lambda table: table is not MACHINES):
            arguments[table.name.lower()] = self._records(table) if draft.rows(table.name) else []
        self._check_times_are_stated()
        self._read_settings(key for key in SETTINGS if key not in _NEEDED_BY_CELLS)
        if (columns := draft.time_columns) is not None:
            arguments["time_columns"] = [self._machines.find(name) for name in columns]
        try:
            instance = Instance(**arguments, note_titles=draft.note_titles, cleared=draft.cleared)
        except InputError as error:
            reported = {problem.field for problem in self.problems}
            self.problems += [one for one in error.problems if one.field not in reported]
        if self.problems:
            raise InputError(self.problems)
        return instance

    def _read_settings(self, keys: Iterable[str]) -> None:
        for key in (key for key in keys if key in self.draft.settings):
            setting = SETTINGS[key]
            try:
                self.arguments[setting.attribute or key] = setting.read(self.draft.settings[key])
            except ValueError as error:
                self.problems.append(_problem(error, Field("Settings", 0, key)))

    def _records(self, table: Table) -> list[Any]:
        rows, problems = self.draft.rows(table.name), list[Problem]()
        cells, stated = iter(zip(*rows, strict=True)), dict[str, list[Any]]()
        for column in table.columns:
            parts = [
                self._values(table, column, part, next(cells), problems)
                for part in range(len(self.draft.titles(column)))
            ]
            if column.is_repeated:  # the record has one tuple for all of them
                parts = [list(zip(*parts, strict=True)) or [()] * len(rows)]
            stated[column.attribute or column.field] = parts[0]
        self.problems += sorted(problems, key=lambda one: one.field.row if one.field else 0)
        if table is JOBS:
            stated["name"] = numbered(stated["name"])
        elif table is ROUTINGS:  # beside a rate, a dash or a bad cell is not a second statement
            for row, cell in enumerate(self.draft.cells("Routings", "time")):
                if stated["rate"][row] and stated["time"][row] == 0 and cell != 0:
                    stated["time"][row] = None
        return [
            table.record(**dict(zip(stated, row, strict=True)))
            for row in zip(*stated.values(), strict=True)
        ]

    def _values(
        self,
        table: Table,
        column: Column,
        part: int,
        cells: Sequence[Value],
        problems: list[Problem],
    ) -> list[Any]:
        """Return the values of one column's cells, and add the bad ones to `problems`."""
        unit, start = map(self.arguments.get, _NEEDED_BY_CELLS)
        notation = Notation(near=start)
        blank, spellings = table.blank(column), self._spellings(column.type.names)
        known, errors = {}, {}
        for cell in dict.fromkeys(cells):
            try:
                value = column.type.read(cell, unit, notation)
            except ValueError as error:
                value, errors[cell] = column.stand_in, error
            if spellings and value:
                value = spellings.define(value) if column.type.defines else spellings.find(value)
            known[cell] = blank if value is None else value
        problems += [
            _problem(errors[cell], Field(table.name, row, column.field, part))
            for row, cell in enumerate(cells if errors else ())
            if cell in errors
        ]
        return [known[cell] for cell in cells]

    def _spellings(self, names: Names | None) -> Spellings | None:
        match names:
            case Names.MACHINE:
                return self._machines
            case Names.PRODUCT | Names.FAMILY:  # a product is a family too
                return self._products
            case Names.JOB:
                return self._jobs
        return None

    @cached_property
    def _machines(self) -> Spellings:
        """A count spells its machines, also one that has a row of its own."""
        names = self.draft.machine_names
        counted = counted_machines(names, self.draft.cells("Machines", "count"))
        by_count = Spellings(counted)
        return Spellings([*counted, *(by_count.find(name) or "" for name in names)])

    @cached_property
    def _products(self) -> Spellings:
        """A routing under a job's own name is spelled like that job, whose name cannot change."""
        routings = list(map(as_text, dict.fromkeys(self.draft.cells("Routings", "product"))))
        names = list(map(as_text, self.draft.cells("Jobs", "name")))
        products = list(map(as_text, self.draft.cells("Jobs", "product")))
        routed, spellings = set(map(name_key, routings)), Spellings()
        for name, product in zip(names, products, strict=True):
            if name_key(name) in routed and not (product and name_key(product) in routed):
                spellings.define(name)
        for product in filter(None, (*routings, *products)):
            spellings.define(product)
        return spellings

    @cached_property
    def _jobs(self) -> Spellings:
        orders = self.arguments["jobs"]
        named = orders if sum(map(lot_count, orders)) <= MAX_JOBS else ()
        return Spellings(name for order in named for name in (*lot_names(order), order.name))

    def _check_times_are_stated(self) -> None:
        """Times must be stated where a quantity meets a time. A rate is never in doubt."""
        stated, steps = self.draft.settings.get("times"), self.arguments["routings"]
        products, timed = {s.product for s in steps}, {s.product for s in steps if s.time}
        for row, job in enumerate(self.arguments["jobs"]):
            if not (any(job.times) or routing_name(job, products) in timed):
                continue
            if stated is None and job.pieces != 1 and job.quantity != 0:
                field = Field("Jobs", row, "lot_size" if job.quantity is None else "quantity")
                flags = "--times per-piece or per-job"
                self.problems.append(Problem(tr(TIMES_QUESTION), field, flags=flags))
                return
            if lot_count(job) > 1 and re.search("lot|batch|每批", as_text(stated).casefold()):
                self.problems.append(Problem(tr(NOT_PER_LOT), Field("Settings", 0, "times")))
                return


def _problem(error: ValueError, field: Field) -> Problem:
    return Problem(str(error), field, flags=error.flags if isinstance(error, Unsettled) else "")
