"""What the user has settled about a file. Anything left open is worked out from the cells."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.files.values import Notation

LAYOUTS = {
    "jobs-in-rows": "a row per job",
    "machines-in-rows": "a row per machine",
    "operations": "a row per operation",
    "pairs": "a row per job, as pairs of machine and time",
}
ROLES = {
    "job": "job names",
    "machine": "a machine",
    "quantity": "quantities",
    "release": "releases",
    "due": "due dates",
    "priority": "priorities",
    "family": "families",
    "position": "positions",
    "note": "a note",
    "ignore": "left out",
    "step": "step numbers",
    "time": "times",
}


@dataclass(frozen=True, kw_only=True)
class Choices:
    sheet: str | None = None
    range: str | None = None  # such as "B2:K11"
    layout: str | None = None
    header_rows: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # header or letter, to role
    rows: Mapping[str, str] = field(default_factory=dict)  # row number, to "job" or "ignore"
    unit: str | None = None
    times: str | None = None
    mtbf: float | None = None
    repair: float | None = None
    start: str | None = None
    decimal: str | None = None
    dates: str | None = None
    encoding: str | None = None

    @property
    def notation(self) -> Notation:
        return Notation(self.decimal, None if self.dates is None else self.dates == "day-first")
