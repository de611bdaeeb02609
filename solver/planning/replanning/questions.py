"""What only the planner can decide about today's orders."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError, Problem
from solver.model.wording import quoted

GONE, TWICE, EXTRA, FEWER = "gone", "twice", "extra", "fewer"
ANSWERS = {
    GONE: ("remove", "keep"),
    TWICE: ("separate", "add", "first", "last"),
    EXTRA: ("new-lot", "same-lot"),
    FEWER: ("total", "open", "shrink"),
}

Answers = Mapping[tuple[str, str | None], str]  # by kind and order; None stands for every order


@dataclass(frozen=True)
class Question:
    """A question is something about one order that only the planner can decide."""

    kind: str
    order: str
    text: str
    choices: Mapping[str, str]  # each answer with its label
    answer: str | None

    @property
    def key(self) -> tuple[str, str]:
        """Return the key under which its answer is given."""
        return self.kind, self.order

    @property
    def problem(self) -> Problem:
        """Return the question as an error, with the flags that answer it."""
        flags = " or ".join(
            f"--{self.kind} {answer if answer in ANSWERS[self.kind] else self._for_one(answer)}"
            for answer in self.choices
        )
        return Problem(self.text, flags=flags)

    def _for_one(self, answer: str) -> str:
        return quoted(f"{self.order}={answer}")


@dataclass
class Interview:
    """An interview collects the questions and notices of one review."""

    answers: Answers
    questions: list[Question] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def ask(self, kind: str, order: str, text: str, choices: Mapping[str, str]) -> str:
        """Return the answer. While there is none the first choice stands in for it."""
        own = {name_key(name): x for (of, name), x in self.answers.items() if of == kind and name}
        answer = self.answers.get((kind, order)) or own.get(name_key(order))
        answer = answer or self.answers.get((kind, None))
        if answer not in (None, *choices, *ANSWERS[kind]):
            raise InputError(tr("“{answer}” is no answer to: {text}", answer=answer, text=text))
        if kind == FEWER and answer and answer not in choices:
            answer = "total"  # with nothing finished or nothing to shrink, they are the same
        answer = answer if answer in choices else None
        self.questions.append(Question(kind, order, text, choices, answer))
        return answer or next(iter(choices))
