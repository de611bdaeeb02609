"""Save and export off the GUI thread, and never over anything that would be lost."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from flowshop_gui.platform import messages
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.issuing import as_issued, beside_issued
from flowshop_gui.state.snapshot import Origin
from flowshop_gui.state.workers import Action, Task
from solver.importing.formats.detect import open_book
from solver.model.language import tr
from solver.model.problems import InputError
from solver.workbook.export.workbook import export_result
from solver.workbook.issued import EXPORTED, PRINTED
from solver.workbook.saving import save_draft, save_workbook, write_template
from solver.workbook.writing import LockedError, failure_text


class Saver(QObject):
    """The saver writes workbooks, exports and printed pages, one at a time."""

    status = Signal(str)
    written = Signal(object)

    def __init__(self, window: QWidget, controller: PlanController) -> None:
        super().__init__(window)
        self._window, self._document, self._controller = window, controller.document, controller
        self._sources: dict[Path, Origin] = {}  # the files opened or saved since the start
        self._workers = controller.document.workers
        controller.document.watch(lambda now: now.origin, self._note_source)

    def before_discarding(self, then: Action) -> None:
        """Call `then` once unsaved work has been saved or given up, and not on Cancel."""
        document, now = self._document, self._document.snapshot
        is_current = now.current_result is not None and now.tables.draft is document.draft
        by_hand = now.has_unexported_plan and is_current
        if now.origin is None or not (document.has_unsaved_edits or by_hand):
            then()
            return
        answer = messages.ask(
            self._window,
            tr("Save the changes to “{name}”?", name=now.origin.name),
            tr("You have changed the plan, and only an export keeps it.")
            if by_hand
            else tr("They will be lost otherwise."),
            {
                "save": tr("Export…") if by_hand else tr("Save"),
                "discard": tr("Discard"),
                "cancel": tr("Cancel"),
            },
        )
        if answer == "save":
            (self.export if by_hand else self.save)(then)
        elif answer == "discard":
            then()

    def save(self, then: Action = bool, *, choose: bool = False) -> None:
        """Save the tables and call `then`. With `choose`, ask for a name even if they have one."""
        document, origin = self._document, self._document.snapshot.origin
        if origin is None:
            return
        shown, draft, issued = document.draft, document.draft_to_save, document.snapshot.issued

        def done(path: Path) -> None:
            if document.snapshot.origin is origin:
                saved = replace(origin, name=path.stem, path=path, more_paths=())
                document.update(
                    saved_draft=shown, origin=replace(saved, replaceable=True, is_export=False)
                )
            then()

        ours = origin.replaceable and not origin.is_export
        name = (
            origin.name if ours or origin.path is None else tr("{name} (planner)", name=origin.name)
        )
        self.write(
            origin.path if ours and not choose else None,
            tr("Save the workbook"),
            f"{name}.xlsx",
            lambda path: save_draft(path, draft, issued),
            done,
        )

    def export(self, then: Action = bool) -> None:
        """Export the plan once it has settled, issue it, and call `then`."""
        self._controller.when_settled(lambda: self._export(then))

    def save_template(self) -> None:
        """Ask for a name, and save a blank workbook."""
        self.write(
            None,
            tr("Save a blank template"),
            tr("Flow shop template") + ".xlsx",
            lambda path: save_workbook(path, write_template),
        )

    def send_to_printer(self, send: Callable[[], None]) -> None:
        """Run `send` on a worker, and issue the plan if the printer takes it."""

        def failed(error: Exception) -> None:
            if not isinstance(error, OSError):
                raise error
            messages.warn(self._window, f"{error.strerror}.")

        def done(_: None) -> None:
            self.status.emit(tr("Sent to the printer."))
            issue()

        issue = self._issue_on_paper()
        self._workers.start(Task.WRITE, lambda *_: send(), done, failed=failed)

    def write(
        self,
        path: Path | None,
        title: str,
        suggestion: str,
        write: Callable[[Path], object],
        done: Callable[[Path], object] = bool,
        after: Task | None = None,
    ) -> None:
        """Run `write` on a worker for `path`, or for one that the planner chooses.

        It begins once the task `after` is over. A failure offers to retry or to choose again.
        """
        if self._workers.is_running(Task.WRITE):
            return
        target = path or self._choose_target(title, suggestion)
        if target is None:
            return

        issue, source = self._issue_on_paper(), self._source_at(target)

        def check_and_write(*_: object) -> None:
            if source:
                _check_unchanged(target, source)
            write(target)

        def succeeded(_: object) -> None:
            self.status.emit(tr("Saved {path}", path=target))
            if target.suffix.lower() == ".xlsx":
                self.written.emit(target)
            elif target.suffix.lower() == ".pdf":  # a picture is for a report, not for the shop
                issue()
            done(target)

        def failed(error: Exception) -> None:
            self.status.emit("")
            if not isinstance(error, OSError | InputError):
                raise error
            lock = error.lock if isinstance(error, LockedError) else None
            answer = messages.ask(
                self._window,
                tr("The file could not be saved. Nothing has been lost."),
                failure_text(target, error) if isinstance(error, OSError) else str(error),
                {"retry": tr("Retry"), "other": tr("Save as…")}
                | ({"unlock": tr("Delete the lock and save")} if lock else {})
                | {"cancel": tr("Cancel")},
            )
            if lock and answer == "unlock":
                with suppress(OSError):  # if it stays, the question comes again
                    lock.unlink()
            if answer != "cancel":
                self.write(
                    None if answer == "other" else target, title, suggestion, write, done, after
                )

        self.status.emit(tr("Saving {path}…", path=target))
        self._workers.start(Task.WRITE, check_and_write, succeeded, failed=failed, after=after)

    def _export(self, then: Action) -> None:
        document, now = self._document, self._document.snapshot
        result, origin = now.current_result, now.origin
        if result is None or origin is None or Task.WRITE in now.running:
            return
        compared, advice = beside_issued(result, now.issued), [now.advice]

        def done(path: Path) -> None:
            if (later := document.snapshot).origin is origin:
                document.update(
                    issued=as_issued(compared, EXPORTED, path.stem),
                    has_unexported_plan=later.has_unexported_plan and later.result is not result,
                    # A replan's tables belong to its export, not to the source.
                    saved_draft=now.tables.draft if result.earlier else later.saved_draft,
                )
            then()

        # The Summary's remedies take longer than the writing, so they start while a name is chosen.
        self._controller.advise_export(result, advice.append)
        name = origin.name if origin.is_export else tr("{name} schedule", name=origin.name)
        self.write(
            None,
            tr("Export the schedule"),
            f"{name}.xlsx",
            lambda path: export_result(path, compared, advice[-1]),
            done,
            after=Task.ADVISE_EXPORT,
        )

    def _issue_on_paper(self) -> Action:
        """Return what to call once the plan that is on screen now has been printed."""
        document, printed = self._document, self._document.snapshot

        def issue() -> None:
            if printed.result and document.snapshot.origin is printed.origin:
                compared = beside_issued(printed.result, document.snapshot.issued)
                document.update(issued=as_issued(compared, PRINTED))

        return issue

    def _choose_target(self, title: str, suggestion: str) -> Path | None:
        origin = self._document.snapshot.origin
        folder = origin.path.parent if origin and origin.path else None
        while path := messages.choose_target(self._window, title, suggestion, folder):
            if (source := self._source_at(path)) is None or source.replaceable:
                return path
            messages.warn(
                self._window,
                tr("Choose another name."),
                tr(
                    "{name} has something that would be lost, such as comments, formulas or "
                    "other sheets.",
                    name=path.name,
                ),
            )
        return None

    def _source_at(self, path: Path) -> Origin | None:
        for source, origin in reversed(self._sources.items()):
            with suppress(OSError):
                if path.samefile(source):
                    return origin
        return None

    def _note_source(self, origin: Origin | None) -> None:
        if origin and origin.path:
            self._sources |= dict.fromkeys([origin.path, *origin.more_paths], origin)


def _check_unchanged(path: Path, origin: Origin) -> None:
    """Raise InputError if the planner has worked on the file elsewhere since it was opened."""
    makeup = open_book(path).makeup()
    if not makeup.is_untouched and (makeup.has_extras or makeup.fingerprint != origin.fingerprint):
        raise InputError(
            tr(
                "{name} has been changed in another program, and those changes would be lost.",
                name=path.name,
            )
        )
