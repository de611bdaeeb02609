"""The tables being edited, the plan on screen, the plan that was issued, and the undo stack."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from flowshop_gui.state.clock import Clock
from flowshop_gui.state.issuing import as_earlier, renamed, with_new_names
from flowshop_gui.state.redrafting import redrafted, without_weight
from solver.model.checks import weight_problem
from solver.model.instance import Instance
from solver.model.limits import DEFAULT_WEIGHT
from solver.model.problems import InputError, Problem
from solver.model.wording import date_text
from solver.network.changes import Earlier
from solver.network.plan import Plan
from solver.planning.remedies import Advice
from solver.planning.result import Result
from solver.workbook.draft import Draft
from solver.workbook.issued import REPLANNED, Issued
from solver.workbook.oversights import doubtful_cells
from solver.workbook.parse import parse

UNDO_LIMIT = 200


@dataclass(frozen=True)
class Origin:
    """Where a draft came from."""

    name: str
    path: Path | None = None
    replaceable: bool = False  # writing our workbook over it loses nothing
    is_export: bool = False
    notices: Sequence[str] = ()
    has_warnings: bool = False  # the first notices say what the plan will not respect
    more_paths: Sequence[Path] = ()  # the files that were read together with `path`
    fingerprint: int | None = None  # of the file as it was opened


class _State(NamedTuple):
    draft: Draft
    instance: Instance | None = None  # the draft's, if it is at hand
    result: Result | None = None  # an edit of the tables has none, and leaves the plan alone


class Document(QObject):
    opened = Signal()
    edited = Signal()
    result_changed = Signal()
    saved = Signal()
    plan_restored = Signal(object)
    plan_dropped = Signal()
    advice: tuple[object, Advice] = None, Advice()  # with the figures that it is about

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(UNDO_LIMIT)
        self.draft = Draft({})
        self.origin: Origin | None = None
        self.instance: Instance | None = None
        self.problems: Sequence[Problem] = ()
        self.doubts: Sequence[Problem] = ()  # about valid cells
        self.result: Result | None = None
        self.issued: Issued | None = None  # the plan that the shop works to
        self.weight = DEFAULT_WEIGHT
        self.has_unexported_plan = False  # one that the planner has changed by hand
        self._saved_draft: Draft | None = self.draft
        self.last_valid: tuple[Draft, Instance] | None = None  # outlasts a bad cell
        self._renames: tuple[Instance, Instance] | None = None  # the plan's, under today's names
        self._is_copying = False

    @property
    def has_unsaved_edits(self) -> bool:
        return self.draft != self._saved_draft

    @property
    def current_result(self) -> Result | None:
        """The plan, unless the tables have changed since it was made."""
        return self.result if self.result and self.result.plan.instance is self.instance else None

    @property
    def draft_to_save(self) -> Draft:
        return replace(self.draft, settings={**self.draft.settings, "weight": self.weight})

    @property
    def running_plan(self) -> Plan | None:
        """Where progress comes from. Until a plan is issued, the shop can only know this one."""
        if self.issued or self.result is None:
            return self.issued.plan if self.issued else None
        plan = self.result.plan
        if self._renames and self._renames[0] is plan.instance is not self._renames[1]:
            return Plan.of(self._renames[1], plan.sequencing, plan.step_buffers)
        return plan

    @property
    def clock(self) -> Clock:
        plan, calendar = self.running_plan, self.last_valid[1].calendar if self.last_valid else None
        return Clock.of(self.draft.unit, calendar, plan.planned_makespan if plan else 0)

    def open(
        self,
        draft: Draft,
        origin: Origin,
        instance: Instance | None,
        *,
        issued: Issued | None = None,
        unsaved: bool = False,
    ) -> None:
        # The slider owns the weight, so it is no cell that could be bad.
        weight = draft.settings.get("weight")
        self.weight = (
            weight if isinstance(weight, float) and not weight_problem(weight) else DEFAULT_WEIGHT
        )
        draft = without_weight(draft)
        self.origin, self.result, self.has_unexported_plan = origin, None, False
        self.issued, self.last_valid = issued, None
        self.undo.clear()
        self._take(draft, instance)
        self.weight = instance.weight if instance else self.weight
        self._saved_draft = None if unsaved else draft
        self.opened.emit()
        self.edited.emit()
        self.result_changed.emit()

    def take_over(self, other: "Document") -> None:
        """Continue where `other` is. Its steps lose their titles, which are in its language."""
        if other.origin is None:
            return
        self.open(other.draft_to_save, other.origin, other.instance, issued=other.issued)
        self._saved_draft = other._saved_draft
        self._is_copying = True
        for step in map(other.undo.command, range(other.undo.count())):
            assert isinstance(step, _Step)
            self.undo.push(step.copy_for(self))
        self.undo.setIndex(other.undo.index())
        self._is_copying = False
        self.weight, self.has_unexported_plan = other.weight, other.has_unexported_plan
        self.saved.emit()
        if other.result:
            self.plan_restored.emit(other.result)

    def mark_saved(self, draft: Draft, origin: Origin | None) -> None:
        self._saved_draft, self.origin = draft, origin
        self.saved.emit()

    def edit(self, title: str, draft: Draft) -> None:
        if draft != self.draft:
            self.undo.push(_Step(self, title, _State(self.draft), _State(draft)))

    def change_plan(self, title: str, result: Result, *, issues: bool = False) -> None:
        """Take a plan, with the tables of its own instance, as one step to undo."""
        instance = result.plan.instance
        draft = self.draft if instance is self.instance else redrafted(self.draft, instance)
        before = _State(self.draft, self.instance, self.result)
        step = _Step(self, title, before, _State(draft, instance, result))
        step.other_issue = [_issued(result, REPLANNED)] if issues else []
        self.undo.push(step)

    def issue(self, result: Result, how: str, label: str = "") -> None:
        """It has left the program, so this is no step to undo."""
        self.issued = _issued(result, how, label)
        self.saved.emit()

    def advice_on(self, result: Result) -> Advice:
        """Return the advice that has been found for a result so far."""
        return self.advice[1] if self.advice[0] is result.figures else Advice()

    def replaced_by(self, result: Result) -> Earlier | None:
        """What the shop will compare a plan with."""
        if self.issued is None:
            return result.earlier
        if self.issued.plan == result.plan:
            return self.issued.earlier
        return as_earlier(self.issued, result.plan.instance)

    def show_result(self, result: Result | None) -> None:
        self.result = result
        self.result_changed.emit()

    def restore(self, state: _State, other_issue: list[Issued | None]) -> None:
        if self._is_copying:
            return
        draft, instance, result = state
        if other_issue:
            self.issued, other_issue[0] = other_issue[0], self.issued
        elif self.issued:
            self.issued = with_new_names(self.issued, self.draft, draft)
        elif self.result and not result and (plan := self.running_plan):
            self._renames = self.result.plan.instance, renamed(plan, self.draft, draft).instance
        if result or other_issue:
            out = self.issued.plan if self.issued and self.issued.how != REPLANNED else None
            self.result, self.has_unexported_plan = result, bool(result and result.plan != out)
        if draft is not self.draft:
            self._take(draft, instance)
            self.edited.emit()
        if result:
            self.instance = instance or self.instance
            self.plan_restored.emit(result)
        elif other_issue:
            self.plan_dropped.emit()
            self.result_changed.emit()

    def _take(self, draft: Draft, instance: Instance | None) -> None:
        self.draft, self.problems = draft, ()
        try:
            self.instance = instance or parse(draft)
        except InputError as error:
            self.instance, self.problems = None, error.problems
        if self.result and self.result.plan.instance == self.instance:
            self.instance = self.result.plan.instance  # an undone edit revives the plan
        self.doubts = doubtful_cells(self.instance) if self.instance else ()
        if self.instance:
            self.last_valid = draft, self.instance


class _Step(QUndoCommand):
    def __init__(self, document: Document, title: str, before: _State, after: _State) -> None:
        super().__init__(title)
        self._document, self.before, self.after = document, before, after
        # A replan swaps the issued plan for this one, so redo also brings back a later export.
        self.other_issue: list[Issued | None] = []

    def copy_for(self, document: Document) -> "_Step":
        step = _Step(document, "", self.before, self.after)
        step.other_issue = list(self.other_issue)
        return step

    def redo(self) -> None:
        self._document.restore(self.after, self.other_issue)

    def undo(self) -> None:
        self._document.restore(self.before, self.other_issue)


def _issued(result: Result, how: str, label: str = "") -> Issued:
    label = label or date_text(datetime.now())
    return Issued(
        result.plan, how, label, result.method, result.weight, result.seed, result.earlier
    )
