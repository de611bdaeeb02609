"""The open instance, its plan and the undo stack."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver.files.draft import Draft
from solver.files.parse import parse
from solver.model.checks import weight_problem
from solver.model.instance import Instance
from solver.model.limits import DEFAULT_WEIGHT
from solver.model.problems import InputError, Problem
from solver.model.result import Result

UNDO_LIMIT = 200


@dataclass(frozen=True)
class Origin:
    """Where a draft came from."""

    name: str
    path: Path | None = None
    replaceable: bool = False  # writing our workbook over it loses nothing
    is_export: bool = False
    notices: Sequence[str] = ()


class Document(QObject):
    opened = Signal()
    edited = Signal()
    result_changed = Signal()
    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(UNDO_LIMIT)
        self.draft = Draft({})
        self.origin: Origin | None = None
        self.instance: Instance | None = None
        self.problems: Sequence[Problem] = ()
        self.result: Result | None = None
        self.weight = DEFAULT_WEIGHT
        self._saved_draft: Draft | None = self.draft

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

    def open(
        self, draft: Draft, origin: Origin, instance: Instance | None, *, unsaved: bool = False
    ) -> None:
        # The slider owns the weight, so it is no cell that could be bad.
        weight = draft.settings.get("weight")
        self.weight = (
            weight if isinstance(weight, float) and not weight_problem(weight) else DEFAULT_WEIGHT
        )
        draft = replace(draft, settings={**draft.settings, "weight": None})
        self.origin, self.result = origin, None
        self.undo.clear()
        self._take(draft, instance)
        self.weight = instance.weight if instance else self.weight
        self._saved_draft = None if unsaved else draft
        self.opened.emit()
        self.edited.emit()
        self.result_changed.emit()

    def mark_saved(self, draft: Draft, origin: Origin | None) -> None:
        self._saved_draft, self.origin = draft, origin
        self.saved.emit()

    def edit(self, title: str, draft: Draft) -> None:
        if draft != self.draft:
            self.undo.push(_Edit(self, title, draft))

    def show_result(self, result: Result | None) -> None:
        self.result = result
        self.result_changed.emit()

    def set_draft(self, draft: Draft) -> None:
        self._take(draft, None)
        self.edited.emit()

    def _take(self, draft: Draft, instance: Instance | None) -> None:
        self.draft, self.problems = draft, ()
        try:
            self.instance = instance or parse(draft)
        except InputError as error:
            self.instance, self.problems = None, error.problems
        if self.result and self.result.plan.instance == self.instance:
            self.instance = self.result.plan.instance  # an undone edit revives the plan


class _Edit(QUndoCommand):
    def __init__(self, document: Document, title: str, draft: Draft) -> None:
        super().__init__(title)
        self._document, self._before, self._after = document, document.draft, draft

    def redo(self) -> None:
        self._document.set_draft(self._after)

    def undo(self) -> None:
        self._document.set_draft(self._before)
