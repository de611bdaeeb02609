"""A proposal as it grows: the tables, what is given, and the ways to hand out roles."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from solver.importing.asking import ask_role, ask_which_column
from solver.importing.choices import Choices
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import NOTHING
from solver.importing.mapping.model import Mapping
from solver.importing.own.book import OwnBook
from solver.importing.proposing.meanings import meaning
from solver.importing.tables.pages import Files
from solver.importing.tables.table import Column, Table
from solver.model.instance import Instance
from solver.model.language import tr

MATCHING = 0.5  # of a column's different values, for it to refer to another table


@dataclass
class Proposal:
    """A proposal holds the tables of some files while they are given their kinds and roles."""

    files: Files
    mapping: Mapping
    choices: Choices
    findings: Findings
    own: OwnBook = field(default_factory=OwnBook)
    tables: list[Table] = field(default_factory=list)
    differences: list[str] = field(default_factory=list)
    used_flags: set[str] = field(default_factory=set)
    plan: Instance | None = None  # the one that an order list is for

    def of(self, *kinds: str) -> list[Table]:
        """Return the tables of these kinds."""
        return [table for table in self.tables if table.kind in kinds]

    @property
    def unused(self) -> list[Table]:
        """Return the tables for which a use may yet be proposed."""
        return [t for t in self.of(NOTHING) if t.records and not t.is_chosen]

    @property
    def stated_unit(self) -> str | None:
        """Return the unit of all plain numbers, if the mapping or our Settings states one."""
        return self.mapping.unit or self.own.settings.choice("time_unit")

    def swap(self, old: Table, new: Table) -> Table:
        """Put another cut of the same cells in a table's place, and return it."""
        new.kind, new.is_chosen, new.is_placed = old.kind, old.is_chosen, old.is_placed
        self.tables[self.tables.index(old)] = new
        return new

    def take_flags(self, table: Table) -> None:
        """Give a table's columns and rows the roles that flags state."""
        self.used_flags |= self.choices.settle(table)

    def give(self, table: Table, role: str, candidates: Sequence[Column]) -> Column | None:
        """Give a role to one of the candidates and return it, or ask if they differ."""
        if table.first(role) or not candidates:
            return table.first(role)
        if all(column.keys == candidates[0].keys for column in candidates[1:]):
            candidates[0].role = role
        else:
            ask_which_column(self.findings, table, candidates, role)
        return table.first(role)

    def ask_about(self, table: Table, columns: Iterable[Column], *roles: str) -> None:
        """Ask which of these roles each column has, unless it holds nothing but zeros or text."""
        for column in columns:
            if any(column.numbers) or column.has_dates:
                message = tr("What does {column} hold?", column=column.description)
                ask_role(self.findings, table, column, message, roles)

    def likeness(self, table: Table, column: Column) -> float:
        """Return how far another table's column has the same values, from 0 to 1."""
        others = (c for t in self.tables if t is not table for c in t.columns if may_be_key(c))
        return max((overlap(column, other) for other in others), default=0)


def meant(table: Table, *meanings: str | None) -> list[Column]:
    """Return the free columns with the first of these meanings that any has."""
    found = ([c for c in table.free if meaning(c) == wanted] for wanted in meanings)
    return next(filter(None, found), [])


def all_meant(table: Table, *meanings: str | None) -> list[Column]:
    """Return the free columns with any of these meanings."""
    return [column for column in table.free if meaning(column) in meanings]


def unknown_numbers(table: Table) -> list[Column]:
    """Return the free columns of numbers whose headers mean nothing that is known."""
    return [column for column in meant(table, None) if column.is_numeric]


def may_be_key(column: Column) -> bool:
    """Return whether a column could join its table to another."""
    names = ("job", "product", "routing", "lot", "line", "id", "name", "group", "family", None)
    places = ("machine", "centre", "stage", "operation", "step")
    return meaning(column) in names + places and column.is_whole


def overlap(one: Column, other: Column) -> float:
    """Return the larger share of either column's different values that the other has too."""
    return max(one.share_in(other.distinct), other.share_in(one.distinct))


def leave_the_rest(table: Table, role: str) -> None:
    """Give a role to every filled column that has none yet."""
    for column in table.free:
        column.role = role
