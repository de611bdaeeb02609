"""Open files, examples, pasted ranges and recovery copies, off the GUI thread."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication, QWidget

from flowshop_gui.actions.saving import Saver
from flowshop_gui.dialogs.importing.dialog import Importer
from flowshop_gui.dialogs.importing.loading import Loaded, Purpose, Source, name_of, new_line
from flowshop_gui.platform import assets, messages
from flowshop_gui.state import recovery
from flowshop_gui.state.document import Document
from flowshop_gui.state.snapshot import Origin, Snapshot
from flowshop_gui.state.workers import Task, on_bad_input
from solver.importing.choices import Choices
from solver.importing.formats.text import read_text
from solver.importing.reader import Reading, read_file
from solver.importing.tables.pages import Files
from solver.model.language import tr
from solver.model.problems import InputError
from solver.workbook.issued import Issued, issued_in

RECENT = 8


def recent_files() -> list[tuple[Path, ...]]:
    """Return the files that were opened last. Those opened together stay together."""
    entries = QSettings().value("recent", [], list)
    if not isinstance(entries, list):
        return []
    return [tuple(map(Path, entry.split("\n"))) for entry in entries]


def remember(*paths: Path) -> None:
    """Put files that were opened together at the top of the recent ones."""
    groups = dict.fromkeys([tuple(path.absolute() for path in paths), *recent_files()])
    QSettings().setValue("recent", ["\n".join(map(str, group)) for group in groups][:RECENT])


def _is_example(paths: Sequence[Path]) -> bool:
    return len(paths) == 1 and paths[0].resolve().is_relative_to(assets.RESOURCES.resolve())


def _origin(loaded: Loaded) -> Origin:
    source, reading = loaded.source, loaded.reading
    is_example = _is_example(source.paths)
    paths = () if is_example else source.paths
    return Origin(
        tr(source.name) if is_example else source.name,
        next(iter(paths), None),
        replaceable=reading.may_be_replaced and all(p.suffix.lower() == ".xlsx" for p in paths),
        is_export=reading.is_export,
        # Doubts have a banner of their own, which follows the edits.
        notices=[text for text in reading.findings.notices if text not in reading.doubts],
        has_warnings=len(reading.findings.warnings) > len(reading.doubts),
        more_paths=paths[1:],
        fingerprint=reading.makeup.fingerprint,
    )


def _issued_plan(reading: Reading, name: str) -> Issued | None:
    """A plan that cannot be read becomes one of the reading's notices."""
    try:
        return issued_in(reading.book, reading.saved_plan(), name)
    except InputError as error:
        reading.findings.notice(str(error))
        return None


def _opened(loaded: Loaded) -> Snapshot:
    reading = loaded.reading
    assert reading.draft is not None
    issued = _issued_plan(reading, loaded.source.name)
    return Snapshot.opened(reading.draft, reading.instance, _origin(loaded), issued)


def _recovered(copy: Path) -> Snapshot:
    reading = read_file(copy, Choices())
    if reading.draft is None:
        raise InputError(reading.findings.problems, str(copy))
    issued = _issued_plan(reading, copy.stem)
    opened = Snapshot.opened(reading.draft, reading.instance, Origin(copy.stem), issued)
    return replace(opened, saved_draft=None)


class Opener(QObject):
    """The opener reads files into the document. What is open stays until they have been read."""

    status = Signal(str)

    def __init__(self, window: QWidget, document: Document, saver: Saver) -> None:
        super().__init__(window)
        self._window, self._document, self._saver = window, document, saver
        self._workers, self._importer = document.workers, Importer(window, document.workers)
        document.watch(lambda now: Task.OPEN in now.running, self._clear_status)
        saver.written.connect(remember)

    def new(self) -> None:
        """Open a blank line to type in."""
        draft, origin = new_line(), Origin(tr("New line"))
        self._workers.start(Task.OPEN, lambda *_: Snapshot.opened(draft, None, origin), self._take)

    def browse(self) -> None:
        """Ask for files, and open them."""
        if paths := messages.choose_files(self._window):
            self.open(*paths)

    def open(self, *paths: Path, review: bool = False) -> None:
        """Open files together. With `review`, show the import dialog even if they need none."""
        name = tr(paths[0].stem) if _is_example(paths) else name_of(paths)
        self._load(partial(Source.of, paths), name, review)

    def read_again(self) -> None:
        """Open the same files again, with the import dialog."""
        if (origin := self._document.snapshot.origin) and origin.path:
            self.open(origin.path, *origin.more_paths, review=True)

    def open_clipboard(self) -> None:
        """Open the table that is on the clipboard."""
        text, name = QApplication.clipboard().text(), tr("Pasted table")
        if not text.strip():
            messages.warn(self._window, tr("Copy a table in Excel first, with its headers."))
            return
        self._load(lambda: Source(Files([(name, read_text(text, name))]), name), name)

    def offer_recovery(self, keeper: recovery.Recovery) -> bool:
        """Offer the copies that a crash left, and return whether one is being brought back."""
        for copy in keeper.orphans():
            answer = messages.ask(
                self._window,
                tr("The program ended with unsaved changes to “{name}”.", name=copy.stem),
                tr("Do you want them back?"),
                {
                    "restore": tr("Bring them back"),
                    "discard": tr("Discard"),
                    "cancel": tr("Not now"),
                },
            )
            if answer == "discard":
                recovery.discard(copy.parent)
            elif answer == "restore":
                self._restore(copy, keeper)
                return True
        return False

    def _restore(self, copy: Path, keeper: recovery.Recovery) -> None:
        def take(snapshot: Snapshot) -> None:
            self._document.open(snapshot)
            keeper.take_over(copy)

        refuse = on_bad_input(self._importer.refuse)
        self._workers.start(Task.OPEN, lambda *_: _recovered(copy), take, failed=refuse)

    def _load(self, source: Callable[[], Source], name: str, review: bool = False) -> None:
        def accepted(loaded: Loaded) -> None:
            self._workers.start(Task.OPEN, lambda *_: _opened(loaded), self._take)

        self._importer.read(source, Purpose(), accepted, review=review)
        self.status.emit(tr("Opening {name}…", name=name))

    def _clear_status(self, is_opening: bool) -> None:
        if not is_opening:
            self.status.emit("")

    def _take(self, snapshot: Snapshot) -> None:
        def take() -> None:
            if (origin := snapshot.origin) and origin.path:
                remember(origin.path, *origin.more_paths)
            self._document.open(snapshot)

        self._saver.before_discarding(take)
