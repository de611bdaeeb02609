"""The status bar: what is going on, and how far it is."""

from PySide6.QtWidgets import QProgressBar, QStatusBar

from flowshop_gui.platform.widgets import Label
from flowshop_gui.state.document import Document
from flowshop_gui.state.snapshot import Snapshot
from solver.model.language import tr
from solver.planning.result import Result
from solver.text.figures import progress_text


class Status(QStatusBar):
    """The status bar says what is going on, and how far it is."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.activity = Label()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMaximumSize(180, 14)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.bar)
        document.watch(_activity, self.activity.setText)
        document.watch(lambda now: now.is_compiling or now.is_searching, self.bar.setVisible)
        document.watch(lambda now: now.progress, self._show_progress)

    def _show_progress(self, report: Result | None) -> None:
        self.bar.setMaximum(1_000 if report else 0)
        self.bar.setValue(round(1_000 * report.progress) if report else 0)


def _activity(now: Snapshot) -> str:
    if now.is_compiling:
        return tr("First start: preparing the optimiser for this computer…")
    if now.progress:
        progress = progress_text(now.progress)
        return tr("Optimising: {progress}. Stop keeps the best plan.", progress=progress)
    if not now.is_settled:
        return tr("Optimising…") if now.is_searching else tr("Refining the buffers…")
    if now.result:
        return tr("Figures from {runs:,} simulated runs.", runs=now.result.figures.runs)
    return ""
