"""Open files, examples, pasted ranges and recovery copies, off the GUI thread."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication, QWidget

from flowshop_gui.actions.saving import Saver
from flowshop_gui.dialogs.importing.dialog import Importer
from flowshop_gui.dialogs.importing.loading import Loaded, Purpose, Source, name_of, new_line
from flowshop_gui.platform import assets, messages
from flowshop_gui.state import recovery
from flowshop_gui.state.document import Document, Origin
from flowshop_gui.state.planner import Planner
from flowshop_gui.state.workers import give_way_to_the_window, on_bad_input
from solver.importing.choices import Choices
from solver.importing.formats.text import read_text
from solver.importing.reader import Reading, read_file
from solver.importing.tables.pages import Files
from solver.model.language import tr
from solver.model.problems import InputError
from solver.workbook.issued import Issued, issued_in

RECENT = 8


def recent_files() -> list[tuple[Path, ...]]:
    """Files that were opened together stay together."""
    entries = QSettings().value("recent", [], list)
    if not isinstance(entries, list):
        return []
    return [tuple(map(Path, entry.split("\n"))) for entry in entries]


def remember(*paths: Path) -> None:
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


def _with_issued(reading: Reading, name: str) -> tuple[Reading, Issued | None]:
    give_way_to_the_window()
    try:
        return reading, issued_in(reading.book, reading.saved_plan(), name)
    except InputError as error:
        reading.findings.notice(str(error))
        return reading, None


class Opener(QObject):
    """Whatever is open stays open until its successor has been read."""

    status = Signal(str)

    def __init__(self, window: QWidget, document: Document, planner: Planner, saver: Saver) -> None:
        super().__init__(window)
        self._window, self._document, self._planner, self._saver = window, document, planner, saver
        self._importer = Importer(window)
        self.lane = self._importer.lane
        self.lane.busy_changed.connect(self._clear_status)
        saver.written.connect(remember)

    def new(self) -> None:
        self.lane.abandon()
        self._saver.before_discarding(
            lambda: self._document.open(new_line(), Origin(tr("New line")), None)
        )

    def browse(self) -> None:
        if paths := messages.choose_files(self._window):
            self.open(*paths)

    def open(self, *paths: Path, review: bool = False) -> None:
        name = tr(paths[0].stem) if _is_example(paths) else name_of(paths)
        self._load(partial(Source.of, paths), name, review)

    def read_again(self) -> None:
        """With the dialog, even if the files need none."""
        if (origin := self._document.origin) and origin.path:
            self.open(origin.path, *origin.more_paths, review=True)

    def open_clipboard(self) -> None:
        text, name = QApplication.clipboard().text(), tr("Pasted table")
        if not text.strip():
            messages.warn(self._window, tr("Copy a table in Excel first, with its headers."))
            return
        self._load(lambda: Source(Files([(name, read_text(text, name))]), name), name)

    def offer_recovery(self, keeper: recovery.Recovery) -> bool:
        """Return whether a copy is being brought back."""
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
        def done(loaded: tuple[Reading, Issued | None]) -> None:
            reading, issued = loaded
            if reading.draft is None:
                self._importer.refuse(InputError(reading.findings.problems, str(copy)))
                return
            origin = Origin(copy.stem)
            self._document.open(
                reading.draft, origin, reading.instance, issued=issued, unsaved=True
            )
            keeper.take_over(copy)

        self.lane.start(
            lambda *_: _with_issued(read_file(copy, Choices()), copy.stem),
            done,
            failed=on_bad_input(self._importer.refuse),
        )

    def _load(self, source: Callable[[], Source], name: str, review: bool = False) -> None:
        self._importer.read(source, Purpose(), self._fetch_plan, review=review)
        self.status.emit(tr("Opening {name}…", name=name))

    def _clear_status(self) -> None:
        if not self.lane.busy:
            self.status.emit("")

    def _fetch_plan(self, loaded: Loaded) -> None:
        def fetch(*_: object) -> tuple[Issued | None, Origin]:
            return _with_issued(loaded.reading, loaded.source.name)[1], _origin(loaded)

        def take(fetched: tuple[Issued | None, Origin]) -> None:
            self._saver.before_discarding(lambda: self._take(loaded, *fetched))

        self.lane.start(fetch, take)

    def _take(self, loaded: Loaded, issued: Issued | None, origin: Origin) -> None:
        reading = loaded.reading
        assert reading.draft is not None
        if origin.path:
            remember(origin.path, *origin.more_paths)
        self._document.open(reading.draft, origin, reading.instance, issued=issued)
