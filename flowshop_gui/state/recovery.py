"""Keep a copy of unsaved edits, and find those that a crash left behind."""

import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from flowshop_gui.platform import assets
from flowshop_gui.state.document import Document
from flowshop_gui.state.workers import Report, StopCheck, Task
from solver.workbook.saving import save_draft

DELAY = 1_000  # milliseconds after an edit


class Recovery(QObject):
    """The recovery keeps a copy of one window's unsaved edits, in a folder that it locks."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._root = assets.data_folder() / "recovery"
        self._folder = self._root / uuid.uuid4().hex
        with suppress(OSError):
            self._root.mkdir(parents=True, exist_ok=True)
        self._lock = _lock_for(self._folder)
        self._lock.tryLock(0)
        self._timer = QTimer(self, singleShot=True, interval=DELAY)
        self._timer.timeout.connect(self._update)
        document.watch(
            lambda now: (now.tables, now.saved_draft, now.issued, now.origin), self._schedule
        )

    def orphans(self) -> list[Path]:
        """Return the copies whose program is no longer running, the newest first."""
        found = []
        for lock_file in self._root.glob("*.lock"):
            lock = _lock_for(lock_file.with_suffix(""))
            if lock.tryLock(0):  # taking over a dead program's lock also clears it away
                lock.unlock()
        for copy in self._root.glob("*/*.xlsx"):
            if not copy.parent.with_suffix(".lock").exists():
                found.append(copy)
        return sorted(found, key=lambda copy: copy.stat().st_mtime, reverse=True)

    def take_over(self, copy: Path) -> None:
        """Make an orphan this window's own copy, which lasts until it is saved or discarded."""
        with suppress(OSError):
            discard(self._folder)
            copy.parent.rename(self._folder)

    def close(self) -> None:
        """Delete this window's copy, and give up the lock."""
        self._timer.stop()
        self._document.workers.cancel(Task.RECOVERY)
        discard(self._folder)
        self._lock.unlock()

    def _schedule(self, _: object) -> None:
        if self._document.snapshot.origin and not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        document, folder = self._document, self._folder
        draft, origin, issued = (
            document.draft_to_save,
            document.snapshot.origin,
            document.snapshot.issued,
        )

        def write(_: Report, stop: StopCheck) -> None:
            assert origin is not None
            # The planner's own saves report a full disk; this one would only nag.
            with suppress(OSError):
                folder.mkdir(exist_ok=True)
                save_draft(copy := folder / f"{origin.name}.xlsx", draft, issued)
                for older in set(folder.iterdir()) - {copy}:
                    older.unlink()
            if stop():  # the window has closed meanwhile
                discard(folder)

        if document.workers.is_running(Task.RECOVERY, Task.CHECK):
            self._timer.start()
        elif document.has_unsaved_edits:
            document.workers.start(Task.RECOVERY, write)
        else:
            discard(folder)


def discard(folder: Path) -> None:
    """Delete a folder with its recovery copy, as far as that is possible."""
    with suppress(OSError):
        for file in folder.iterdir():
            file.unlink()
        folder.rmdir()


def _lock_for(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone
    return lock
