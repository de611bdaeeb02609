"""How bad input is reported."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.model.language import tr

LISTED_PROBLEMS, LISTED_ALIKE = 14, 4
HEADER = -1
Finding = tuple[str, str | None]  # a field's name, and what is wrong with it if anything


class Field(NamedTuple):
    """A field is one value of an instance, so that a reader or a table can point at its cell."""

    table: str
    row: int  # as stated, before lots and counts; HEADER for a column's name
    name: str
    machine: int = 0  # which of a job's times


@dataclass(frozen=True)
class CellAddress:
    """A cell address says where in a user's file a value stands."""

    file: str
    sheet: str
    row: int  # from 0, as is the column
    column: int


@dataclass(frozen=True)
class Problem:
    """A problem is one thing that is wrong with the input, and where."""

    message: str
    field: Field | None = None
    place: str = ""  # as the user knows it, such as "Jobs!C3"
    flags: str = ""  # those that settle it, if it is a question about how to read a file
    address: CellAddress | None = None

    def __str__(self) -> str:
        text = f"{self.place}: {self.message}" if self.place else self.message
        return f"{text} (Settle it with {self.flags}.)" if self.flags else text


class InputError(ValueError):
    """An input error says that the input cannot be planned.

    `problems` has every cause, and the text fits a screen.
    """

    def __init__(self, problems: str | Iterable[Problem], file: str = "") -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        self.file = file
        super().__init__(self.problems, file)

    def __str__(self) -> str:
        shown = self._listed()
        lines = [(p.address.file if p.address else self.file, str(p)) for p in shown]
        if unlisted := len(self.problems) - len(shown):
            lines.append((self.file, tr("… and {unlisted:,} more.", unlisted=unlisted)))
        return "\n".join(f"{file}: {line}" if self.file else line for file, line in lines)

    def _listed(self) -> list[Problem]:
        """Return the problems to show: of too many, a few of each kind."""
        if len(self.problems) <= LISTED_PROBLEMS:
            return list(self.problems)
        seen, shown = Counter[object](), []
        for problem in self.problems:
            field = problem.field
            kind = (field.table, field.name) if field else problem.flags
            seen[kind] += 1
            if seen[kind] <= LISTED_ALIKE:
                shown.append(problem)
        return shown[:LISTED_PROBLEMS]

    @property
    def window_text(self) -> str:
        """Return the text without the command line's flags, for which the window has boxes."""
        return str(InputError((replace(one, flags="") for one in self.problems), self.file))


def located(table: str, row: int, *findings: Finding) -> Iterator[Problem]:
    """Yield a problem in this row for each finding that has a message."""
    for name, message in findings:
        if message:
            place = tr("{table}, row {row}", table=tr(table), row=row + 1)
            yield Problem(message, Field(table, row, name), place)
