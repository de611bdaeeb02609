"""What the command line's flags, or `read_instance`'s arguments, say about reading."""

from collections import abc
from dataclasses import dataclass, field

from solver.importing.mapping.kinds import IGNORE, ROLES, UNITS, is_single
from solver.importing.mapping.model import Change, Mapping
from solver.importing.tables.table import Table
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.model.units import SECONDS_IN
from solver.workbook.values import Notation

LAYOUTS = {
    "jobs-in-rows": "times",
    "machines-in-rows": "times",
    "operations": "routings",
    "pairs": "pairs",
}
ALL_ROLES = list(dict.fromkeys(role for roles in ROLES.values() for role in roles))
_SETTINGS = ("unit", "times", "start", "decimal", "dates", "format_version")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Choices say how to read files, and overrule a mapping.

    The first four are about the table with the processing times.
    """

    sheet: str | None = None
    range: str | None = None  # such as "B2:K11"
    layout: str | None = None
    header_rows: int | None = None
    columns: abc.Mapping[str, str] = field(default_factory=dict)  # header or letter: role[:unit]
    rows: abc.Mapping[str, str] = field(default_factory=dict)  # row number: role
    unit: str | None = None
    times: str | None = None
    mtbf: float | None = None
    repair: float | None = None
    start: str | None = None
    decimal: str | None = None
    dates: str | None = None
    encoding: str | None = None
    format_version: int | None = None  # for a workbook that states none

    def __post_init__(self) -> None:
        if self.unit is not None and self.unit not in SECONDS_IN:
            raise InputError(
                tr("The time unit must be s, min, h or d, not “{unit}”.", unit=self.unit)
            )
        for text in self.columns.values():
            role, _, unit = text.partition(":")
            if role not in ALL_ROLES or (unit and unit not in UNITS):
                raise InputError(tr("A column cannot have the role “{role}”.", role=text))

    @property
    def notation(self) -> Notation:
        """Return how numbers and dates are written, as far as the choices say."""
        return self.over(Mapping()).notation

    def over(self, mapping: Mapping) -> Mapping:
        """Return a mapping with the chosen settings in place of its own."""
        stated = (key for key in _SETTINGS if getattr(self, key) is not None)
        return mapping.changed(*(Change(key, getattr(self, key)) for key in stated))

    def settle(self, table: Table) -> set[str]:
        """Give a table of a known kind the roles that are for it. Return their columns' keys."""
        used = set()
        for key, text in self.columns.items():
            role, _, unit = text.partition(":")
            if table.is_main and role in ("time", "step") and table.kind == "times":
                role = IGNORE
            name = key.removeprefix(f"{table.page.name}!")
            lettered = [c for c in table.columns if c.label == _label(key, table)]
            titled = [c for c in table.columns if c.title and name_key(c.title) == name_key(name)]
            for column in lettered or titled if role in ROLES[table.kind] else ():
                for rival in table.with_role(role) if is_single(table.kind, role) else ():
                    rival.role, rival.is_settled = "", False
                column.role, column.unit, column.is_settled = role, unit or column.unit, True
                used.add(key)
        for key, role in self.rows.items():
            if (label := _label(key, table)) in table.records:
                table.chosen_rows[label] = role
        return used


def _label(key: str, table: Table) -> str:
    """Return a key's letter or number if it is for this table. A bare one is the main table's."""
    sheet, _, label = key.rpartition("!")
    return label if sheet == table.page.name or (not sheet and table.is_main) else ""
