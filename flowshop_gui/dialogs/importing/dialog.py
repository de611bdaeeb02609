"""Take files to a reading that the planner has accepted, with the import dialog if it is needed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from flowshop_gui.dialogs.entries import EntryDialog
from flowshop_gui.dialogs.importing.browser import Browser
from flowshop_gui.dialogs.importing.loading import (
    Loaded,
    Purpose,
    Source,
    best_use,
    cells_of,
    load,
    load_with,
    recall,
    remember,
)
from flowshop_gui.dialogs.importing.report import (
    Outcome,
    QuestionBar,
    Remarks,
    ShortNote,
    start_question,
)
from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import (
    Label,
    button,
    dropped_files,
    hbox,
    resize_within_screen,
    run_dialog,
    vbox,
)
from flowshop_gui.state.workers import Task, Workers, on_bad_input
from solver.importing.mapping.file import load_mapping, save_mapping
from solver.importing.mapping.model import Answer, Change
from solver.model.language import tr
from solver.model.problems import InputError, Problem
from solver.workbook.writing import failure_text

UNDO_LIMIT = 10  # each step holds a whole reading
Then = Callable[[Loaded], object]


class Session(QObject):
    """A session holds the reading that the dialog shows. Each change is read anew on a worker."""

    began = Signal()
    read = Signal()
    refused = Signal(object)

    def __init__(self, parent: QObject, workers: Workers, loaded: Loaded, purpose: Purpose) -> None:
        super().__init__(parent)
        self.loaded, self.purpose, self._workers = loaded, purpose, workers
        self._history: list[Loaded] = []
        self._mapping = loaded.reading.mapping  # with the changes that are still being read

    @property
    def is_reading(self) -> bool:
        """Return whether a change is still being read."""
        return self._workers.is_running(Task.REREAD)

    @property
    def can_undo(self) -> bool:
        """Return whether there is an earlier reading to go back to."""
        return bool(self._history)

    def change(self, *changes: Change) -> None:
        """Read the files with these changes to the mapping."""
        self._mapping = mapping = self._mapping.changed(*changes)
        loaded, read = self.loaded, self.purpose.read
        self._start(lambda: replace(loaded, reading=read(loaded.source.files, mapping)))

    def undo(self) -> None:
        """Go back to the reading before the last."""
        self._workers.cancel(Task.REREAD)
        self._take(self._history.pop())

    def start_afresh(self) -> None:
        """Read the files without any choices, not even remembered ones."""
        source = self.loaded.source
        self._start(lambda: load(source, (), self.purpose))

    def use_mapping(self, path: Path) -> None:
        """Read the files with as much of a saved mapping as fits."""
        source, start = self.loaded.source, self._mapping.start

        def read() -> Loaded:
            given = replace(load_mapping(path), start=start)
            _, mapping = best_use(given, source.files, self.purpose)
            return load_with(source, mapping, self.purpose)

        self._start(read)

    def decode_as(self, encoding: str | None) -> None:
        """Read text files in another encoding, and propose their headers' roles again."""
        paths = self.loaded.source.paths
        self._start(lambda: load(Source.of(paths, encoding), (), self.purpose))

    def add_files(self, paths: Sequence[Path]) -> None:
        """Read more files with the others. Corrections are kept, and the rest proposed again."""
        source, mapping = self.loaded.source, self._mapping
        is_corrected = any(old.source is source for old in self._history)

        def read() -> Loaded:
            more = Source.of([*source.paths, *paths], source.encoding)
            if is_corrected:
                return load_with(more, mapping, self.purpose)
            return load(more, recall(), self.purpose)

        self._start(read)

    def _start(self, read: Callable[[], Loaded]) -> None:
        self._workers.start(Task.REREAD, lambda *_: read(), self._advance, failed=self._fail)
        self.began.emit()

    def _advance(self, loaded: Loaded) -> None:
        self._history = [*self._history, self.loaded][-UNDO_LIMIT:]
        self._take(loaded)

    def _take(self, loaded: Loaded) -> None:
        self.loaded, self._mapping = loaded, loaded.reading.mapping
        self.read.emit()

    def _fail(self, error: Exception) -> None:
        """The boxes go back to what was last read."""
        self._take(self.loaded)
        on_bad_input(self.refused.emit)(error)


class ImportDialog(EntryDialog):
    """The import dialog shows how files will be read, and lets the planner change it."""

    ACCEPT = QDialogButtonBox.StandardButton.Open

    def __init__(self, parent: QWidget, workers: Workers, loaded: Loaded, purpose: Purpose) -> None:
        super().__init__(parent, "")
        self._workers = workers
        self.session = session = Session(self, workers, loaded, purpose)
        self.differences, self.browser, self.question = ShortNote(), Browser(loaded), QuestionBar()
        self.outcome, self.remarks, self._status = Outcome(), Remarks(), Label(colour="faint")
        self._is_answering = True  # then the view follows the questions; else it holds still
        self.add_button = button(tr("Add files…"), self._add_files)
        self.load_button = button(tr("Load a mapping…"), self._load_mapping)
        self.save_button = button(
            tr("Save the mapping…"),
            self._save_mapping,
            tr("A small file with these choices, for a colleague or for the command line."),
        )
        self.undo_button = button(tr("Undo"), session.undo)
        self.reset_button = button(
            tr("Start afresh"), session.start_afresh, tr("Drop all choices, also remembered ones.")
        )
        self.add_button.setEnabled(bool(loaded.source.paths))
        self.setAcceptDrops(bool(loaded.source.paths))
        resize_within_screen(self, 1_320, 700)
        self._lay_out()
        self._connect()
        self._show()
        self.ok.setDefault(True)
        self.browser.grid.setFocus()

    @property
    def has_entries(self) -> bool:
        """Return whether the planner has changed how the files are read."""
        return self.session.can_undo or self.session.is_reading

    @property
    def _may_mend(self) -> bool:
        reading = self.session.loaded.reading
        return self.session.purpose.may_mend(reading) and not reading.questions

    def accept(self) -> None:
        """Remember the mapping and close, unless what was being typed must be read first."""
        if typing := self.focusWidget():
            typing.clearFocus()
        if not self.session.is_reading:
            loaded = self.session.loaded
            remember(loaded.reading, loaded.source.name, loaded.source.encoding)
            super().accept()

    def done(self, result: int) -> None:
        super().done(result)  # hiding may end some typing, which starts a reading
        self._workers.cancel(Task.REREAD)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_files(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        self.session.add_files(dropped_files(event))

    def _lay_out(self) -> None:
        files = self.add_button, self.load_button, self.save_button
        buttons = hbox(
            *files, 20, self.undo_button, self.reset_button, self._status, (self.buttons, 1)
        )
        report = hbox((self.outcome, 1), (self.remarks, 1))
        self.setLayout(vbox(self.differences, (self.browser, 1), self.question, report, buttons))

    def _connect(self) -> None:
        session = self.session
        self.browser.changed.connect(session.change)
        self.browser.settings.encoding_picked.connect(session.decode_as)
        self.question.answered.connect(self._answer)
        self.remarks.problem_picked.connect(self._go_to)
        session.read.connect(self._show)
        session.began.connect(self._enable)
        for source in (self.browser, session):
            source.refused.connect(self._refuse)

    def _show(self) -> None:
        loaded, reading = self.session.loaded, self.session.loaded.reading
        self.setWindowTitle(tr("Check how “{name}” is read", name=loaded.source.name))
        self.differences.say(_differences_text(loaded))
        self.browser.show_loaded(loaded)
        self.outcome.show_reading(reading, self._may_mend)
        self.remarks.show_reading(reading)
        lacks_start = reading.findings.lacks_start and reading.instance is not None
        offer = start_question(date.today()) if lacks_start else None
        self.question.ask(next(iter(reading.questions), offer))
        if self._is_answering and reading.findings.problems:
            self._go_to(
                reading.questions[0].problem if reading.questions else reading.findings.problems[0]
            )
        self._is_answering = False
        self._enable()

    def _answer(self, answer: Answer) -> None:
        self._is_answering = True
        self.session.change(*answer.changes)

    def _enable(self) -> None:
        reading, busy = self.session.loaded.reading, self.session.is_reading
        has_bad_cells = self._may_mend
        self._status.setText(tr("Reading…") if busy else "")
        self.ok.setText(tr("Open and correct it here") if has_bad_cells else tr("Open"))
        self.ok.setEnabled(not busy and (has_bad_cells or not reading.findings.problems))
        self.save_button.setEnabled(not busy)
        self.undo_button.setEnabled(self.session.can_undo)

    def _go_to(self, problem: Problem) -> None:
        questions = self.session.loaded.reading.questions
        if asked := next((one for one in questions if one.problem == problem), None):
            self.question.ask(asked)
        if problem.address:
            self.browser.go_to(problem.address)

    def _add_files(self) -> None:
        if paths := messages.choose_files(self):
            self.session.add_files(paths)

    def _load_mapping(self) -> None:
        if path := messages.choose_file(self, tr("Load a mapping"), ".toml"):
            self.session.use_mapping(path)

    def _save_mapping(self) -> None:
        source, reading = self.session.loaded.source, self.session.loaded.reading
        folder = source.paths[0].parent if source.paths else None
        if path := messages.choose_target(
            self, tr("Save the mapping"), f"{source.name}.toml", folder
        ):
            try:
                save_mapping(path, reading.mapping)
            except OSError as error:
                messages.warn(self, failure_text(path, error))
            else:
                self._status.setText(tr("Saved {path}", path=path.name))

    def _refuse(self, error: InputError) -> None:
        messages.warn(self, tr("Nothing was changed."), error.window_text)


def _differences_text(loaded: Loaded) -> str:
    differences, known = " ".join(loaded.differences), loaded.remembered
    if known and differences:
        return tr(
            "Read like “{name}”, but there are differences. {differences}",
            name=known.name,
            differences=differences,
        )
    if known:
        return tr("Your choices for “{name}” are filled in.", name=known.name)
    return differences and tr(
        "The files differ from the mapping. {differences}", differences=differences
    )


class Importer:
    """The importer reads files on a worker, and asks the planner only what it must."""

    def __init__(self, window: QWidget, workers: Workers) -> None:
        self._window, self._workers = window, workers

    def read(
        self, source: Callable[[], Source], purpose: Purpose, then: Then, *, review: bool = False
    ) -> None:
        """Read files, and hand them to `then` unless they are refused or the planner cancels."""

        def read(*_: object) -> Loaded:
            loaded = load(source(), recall(), purpose)
            if review or loaded.needs_review or loaded.reading.findings.problems:
                for page in loaded.reading.files.pages:
                    cells_of(page)  # so that the dialog need not wait for a sheet
            return loaded

        def done(loaded: Loaded) -> None:
            if accepted := self._accepted(loaded, purpose, review):
                then(accepted)

        task = Task.READ_ORDERS if purpose.is_order_list else Task.OPEN
        self._workers.start(task, read, done, failed=on_bad_input(self.refuse))

    def refuse(self, error: InputError) -> None:
        """Tell the planner why a file could not be opened."""
        messages.warn(self._window, tr("The file could not be opened."), error.window_text)

    def _accepted(self, loaded: Loaded, purpose: Purpose, review: bool) -> Loaded | None:
        if review or loaded.needs_review:
            return self._reviewed(loaded, purpose)
        if loaded.reading.findings.problems:
            answer = self._ask_about_problems(loaded, purpose)
            if answer != "mend":
                return self._reviewed(loaded, purpose) if answer == "review" else None
        if not purpose.is_order_list:
            _say_what_was_remembered(loaded)
        return loaded

    def _reviewed(self, loaded: Loaded, purpose: Purpose) -> Loaded | None:
        dialog = ImportDialog(self._window, self._workers, loaded, purpose)
        return dialog.session.loaded if run_dialog(dialog) else None

    def _ask_about_problems(self, loaded: Loaded, purpose: Purpose) -> str:
        reading = loaded.reading
        headline = tr("“{name}” cannot be planned as it is.", name=loaded.source.name)
        answers = {"mend": tr("Open and correct it here")} if purpose.may_mend(reading) else {}
        answers |= {"review": tr("Show the cells"), "cancel": tr("Cancel")}
        detail = InputError(reading.findings.problems).window_text
        return messages.ask(self._window, headline, detail, answers)


def _say_what_was_remembered(loaded: Loaded) -> None:
    """No dialog has shown it."""
    if known := loaded.remembered:
        findings = loaded.reading.findings
        findings.notices.insert(
            len(findings.warnings),
            tr("Read like “{name}”. See File › Change how the file is read.", name=known.name),
        )
        if known.mapping.start:
            findings.warn(
                tr(
                    "The plan is taken to start at {start}. You can change that under Settings.",
                    start=known.mapping.start,
                )
            )
