"""The open document: the one place where the snapshot changes, and the steps to undo."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from flowshop_gui.state.clock import Clock
from flowshop_gui.state.issuing import as_issued, has_renames, with_names_carried_over
from flowshop_gui.state.redrafting import redrafted
from flowshop_gui.state.snapshot import Snapshot, Tables
from flowshop_gui.state.workers import Action, Task, Workers
from solver.model.instance import Instance
from solver.model.problems import Problem
from solver.planning.result import Result
from solver.planning.warm_up import part_for
from solver.workbook.draft import Draft
from solver.workbook.issued import REPLANNED, Issued

UNDO_LIMIT = 200
T = TypeVar("T")


class _Version(NamedTuple):
    """One end of a step to undo."""

    draft: Draft
    tables: Tables | None = None  # if the draft has been checked
    result: Result | None = None  # an edit of the tables has none, and leaves the plan alone


class Document(QObject):
    """The document holds the window's snapshot, and announces each new one with `changed`.

    An edit is in `draft` at once, and reaches the snapshot when a worker has checked it. Only the
    editable tables look at `draft`; `edited` tells them of the edit, and again of its check.
    """

    changed = Signal()
    opened = Signal()
    edited = Signal()
    plan_replaced = Signal()  # by opening, by hand or by undo, and not by the controller's tasks

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.workers, self.snapshot = Workers(self), Snapshot()
        self.draft = self.snapshot.tables.draft
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(UNDO_LIMIT)
        self._unchecked: deque[tuple[_Version, _UndoEntry]] = deque()  # oldest first
        self._open_changes, self._is_copying = 0, False
        self.workers.changed.connect(self.update)

    def watch(self, select: Callable[[Snapshot], T], draw: Callable[[T], object]) -> None:
        """Call `draw` with a part of the snapshot, now and whenever that part has changed.

        Texts and numbers are compared by value, tuples item by item, and the rest by identity.
        """
        drawn = select(self.snapshot)

        def redraw() -> None:
            nonlocal drawn
            if not _is_same(part := select(self.snapshot), drawn):
                drawn = part
                draw(part)

        self.changed.connect(redraw)
        draw(drawn)

    def update(self, snapshot: Snapshot | None = None, /, **changes: Any) -> None:
        """Take a snapshot (by default the present one) with some of its fields changed."""
        running, is_compiling = self.workers.running, self.workers.is_compiling
        self.snapshot = replace(
            snapshot or self.snapshot, running=running, is_compiling=is_compiling, **changes
        )
        if not self._open_changes:
            self.changed.emit()

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Make several changes as one, so that no view sees the states between them."""
        self._open_changes += 1
        try:
            yield
        finally:
            self._open_changes -= 1
            self.update()

    def show(self, result: Result) -> None:
        """Put a plan on screen. That is no step to undo."""
        self.update(self.snapshot.with_result(result))

    @property
    def instance(self) -> Instance | None:
        """Return what the draft states, for the editable tables. None while a cell is bad."""
        return self._findings.instance

    @property
    def problems(self) -> Sequence[Problem]:
        """Return the draft's bad cells."""
        return self._findings.problems

    @property
    def doubts(self) -> Sequence[Problem]:
        """Return the draft's cells that are valid, but probably wrong."""
        return self._findings.doubts

    @property
    def last_valid(self) -> tuple[Draft, Instance] | None:
        """Return the last draft that had no bad cell, with its instance."""
        valid = self.snapshot.last_valid
        return (valid.draft, valid.instance) if valid and valid.instance else None

    @property
    def clock(self) -> Clock:
        """Return the clock by which typed moments are read."""
        plan, valid = self.snapshot.plan_so_far, self.last_valid
        calendar = valid[1].calendar if valid else None
        return Clock.of(self.draft.unit, calendar, plan.planned_makespan if plan else 0)

    @property
    def has_unsaved_edits(self) -> bool:
        """Return whether the draft differs from the one that was opened or saved last."""
        return self.draft != self.snapshot.saved_draft

    @property
    def draft_to_save(self) -> Draft:
        """Return the draft with the slider's weight among its settings."""
        return replace(self.draft, settings={**self.draft.settings, "weight": self.snapshot.weight})

    def when_checked(self, action: Action) -> None:
        """Call `action` as soon as every edit has reached the snapshot."""
        self.workers.when_done((Task.CHECK,), action)

    def open(self, snapshot: Snapshot) -> None:
        """Give up the tables, the plan and the steps to undo for those of another snapshot."""
        with self.changing():
            self.workers.cancel(Task.CHECK)
            self._unchecked.clear()
            self.undo.clear()
            self.draft = snapshot.tables.draft
            self._take(snapshot)
            self.plan_replaced.emit()
            self.opened.emit()
            self.edited.emit()

    def take_over(self, other: "Document") -> None:
        """Continue where `other` is. Its steps lose their titles, which are in its language."""
        if other.snapshot.origin is None:
            return
        self.open(other.snapshot)
        self._is_copying = True
        for step in map(other.undo.command, range(other.undo.count())):
            assert isinstance(step, _UndoEntry)
            self.undo.push(_UndoEntry(self, "", step.before, step.after, list(step.other_issue)))
        self.undo.setIndex(other.undo.index())
        self._is_copying = False

    def edit(self, title: str, draft: Draft) -> None:
        """Take an edited draft, as one step to undo."""
        if draft != self.draft:
            self.undo.push(_UndoEntry(self, title, _Version(self.draft), _Version(draft), []))

    def change_plan(self, title: str, result: Result, *, issues: bool = False) -> None:
        """Take a plan, with the tables of its own instance, as one step to undo.

        With `issues` it also becomes the issued plan, as a replan does.
        """
        old, instance = self.snapshot.tables, result.plan.instance
        draft = old.draft if instance is old.instance else redrafted(old.draft, instance)
        before = _Version(old.draft, old, self.snapshot.result)
        after = _Version(draft, Tables.checked(draft, instance), result)
        other_issue: list[Issued | None] = [as_issued(result, REPLANNED)] if issues else []
        self.undo.push(_UndoEntry(self, title, before, after, other_issue))

    @property
    def _findings(self) -> Tables:
        """The last check stands in for one under way, unless the cells have changed places."""
        tables = self.snapshot.tables
        if tables.draft is self.draft or _layout(tables.draft) == _layout(self.draft):
            return tables
        return Tables(self.draft)

    def _go_to(self, version: _Version, step: "_UndoEntry") -> None:
        if self._is_copying:
            return
        is_edit, self.draft = version.draft is not self.draft, version.draft
        self._unchecked.append((version, step))
        with self.changing():
            if not self.workers.is_running(Task.CHECK):
                self._check_next()
            if is_edit:
                self.edited.emit()

    def _check_next(self) -> None:
        """Steps reach the snapshot in turn, since each may rename what the next refers to."""
        if not self._unchecked:
            return
        (version, step), old = self._unchecked[0], self.snapshot
        renames = not step.other_issue and bool(old.issued or not version.result)
        if version.tables and not (renames and has_renames(old.tables.draft, version.draft)):
            self._arrive(version.tables)
            return

        def check(*_: object) -> tuple[Tables, Snapshot]:
            tables = version.tables or Tables.checked(version.draft)
            return tables, with_names_carried_over(old, version.draft) if renames else old

        def done(checked: tuple[Tables, Snapshot]) -> None:
            tables, renamed = checked
            with self.changing():
                if self.snapshot.issued is old.issued:  # else an export has ended meanwhile
                    self.update(issued=renamed.issued, renamed=renamed.renamed)
                self._arrive(tables)
                self.edited.emit()

        def failed(error: Exception) -> None:
            done((Tables(version.draft), old))
            raise error

        self.workers.start(Task.CHECK, check, done, failed=failed)

    def _arrive(self, tables: Tables) -> None:
        (version, step), snapshot = self._unchecked.popleft(), self.snapshot
        result, issued = version.result, snapshot.issued
        if step.other_issue:
            issued, step.other_issue[0] = step.other_issue[0], issued
        if replaces_plan := bool(result or step.other_issue):
            handed_out = issued.plan if issued and issued.how != REPLANNED else None
            is_new = bool(result and result.plan != handed_out)
            snapshot = replace(snapshot.with_result(result), has_unexported_plan=is_new)
        self._take(replace(snapshot.with_tables(tables), issued=issued))
        if replaces_plan:
            self.plan_replaced.emit()
        self._check_next()

    def _take(self, snapshot: Snapshot) -> None:
        self.update(snapshot)
        if snapshot.instance:
            self.workers.use_kernels(part_for(snapshot.instance))


class _UndoEntry(QUndoCommand):
    def __init__(
        self,
        document: Document,
        title: str,
        before: _Version,
        after: _Version,
        other_issue: list[Issued | None],
    ) -> None:
        super().__init__(title)
        self._document, self.before, self.after = document, before, after
        # A replan swaps the issued plan for this one, so redo also brings back a later export.
        self.other_issue = other_issue

    def redo(self) -> None:
        self._document._go_to(self.after, self)

    def undo(self) -> None:
        self._document._go_to(self.before, self)


def _is_same(one: object, other: object) -> bool:
    if one is other:
        return True
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_is_same, one, other))
    return isinstance(one, str | int | float) and one == other


def _layout(draft: Draft) -> object:
    return {table: (len(draft.rows(table)), draft.fields(table)) for table in draft.tables}
