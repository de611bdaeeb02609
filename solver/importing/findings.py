"""What reading a file has to tell the user, and to ask."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from solver.importing.mapping.model import Answer, Question
from solver.importing.tables.pages import Spot, address_of, place_of
from solver.model.language import tr
from solver.model.problems import InputError, Problem

LISTED_ALIKE = 3


def problem_at(spot: Spot, message: str, flags: str = "") -> Problem:
    """Return a problem that points at a cell of a file."""
    return Problem(message, place=place_of(spot), flags=flags, address=address_of(spot))


def error_at(spot: Spot, message: str) -> InputError:
    """Return an error that points at a cell of a file."""
    return InputError([problem_at(spot, message)])


@dataclass
class Findings:
    """Findings collect the notices, problems and questions that arise while files are read."""

    notices: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # also among the notices, which they lead
    problems: list[Problem] = field(default_factory=list)  # the questions' too
    questions: list[Question] = field(default_factory=list)
    has_gaps: bool = False  # something in the file was left out
    lacks_start: bool = False  # dates or shifts were set aside for want of a plan start
    _counts: Counter[str] = field(default_factory=Counter)
    _last: dict[str, tuple[str, int]] = field(default_factory=dict)  # listed, with its position

    def notice(self, message: str, like: str = "") -> None:
        """Add a notice. Of those that share a `like`, a few are listed and the rest counted."""
        self._counts[like] += 1
        more = self._counts[like] - LISTED_ALIKE
        if like and more > 0:
            last, index = self._last[like]
            counted = tr("{notice} There are {more:,} more like it.", notice=last, more=more)
            self.notices[len(self.warnings) + index] = counted
        else:
            self._last[like] = message, len(self.notices) - len(self.warnings)
            self.notices.append(message)

    def warn(self, message: str) -> None:
        """Add a warning that the file states something which the plan will not respect."""
        self.notices.insert(len(self.warnings), message)
        self.warnings.append(message)

    def left_out(self, message: str, like: str = "") -> None:
        """Add a notice that something in the file was not read."""
        self.notice(message, like)
        self.has_gaps = True

    def refuse(self, message: str, spot: Spot = None) -> None:
        """Add a problem that keeps the files from being planned."""
        self.problems.append(problem_at(spot, message))

    def ask(self, message: str, spot: Spot, answers: Iterable[Answer], flags: str = "") -> None:
        """Add a question. `flags` is how the command line answers it."""
        self.problems.append(problem_at(spot, message, flags))
        self.questions.append(Question(self.problems[-1], tuple(answers)))
