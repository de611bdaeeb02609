"""Choose what goes on paper, see it, and print or save it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPageLayout, QPainter, QPaintEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QCheckBox, QDialog, QSpinBox, QWidget

from flowshop_gui.platform import messages
from flowshop_gui.platform.widgets import STRETCH, button, hbox, resize_within_screen, vbox
from flowshop_gui.printing import (
    HEIGHT,
    WIDTH,
    Page,
    gantt_pages,
    print_pages,
    save_pages,
    work_list_pages,
)
from solver.model.language import tr
from solver.planning.result import Result


class Output(Protocol):
    """An output takes the pages to a printer or a file, on a worker."""

    def send_to_printer(self, send: Callable[[], None]) -> None:
        """Run `send`, which prints."""

    def write(
        self, path: Path | None, title: str, suggestion: str, write: Callable[[Path], object]
    ) -> None:
        """Run `write` for `path`, or for one that the planner chooses."""


class _Preview(QWidget):
    def __init__(self, dialog: "PrintDialog") -> None:
        super().__init__()
        self._dialog = dialog

    def paintEvent(self, event: QPaintEvent) -> None:
        pages, number = self._dialog.pages, self._dialog.page.value()
        with QPainter(self) as painter:
            scale = min(self.width() / WIDTH, self.height() / HEIGHT)
            painter.scale(scale, scale)
            painter.fillRect(QRectF(0, 0, WIDTH, HEIGHT), Qt.GlobalColor.white)
            if pages:
                pages[number - 1].paint(painter, self._dialog.name, number, len(pages))


class PrintDialog(QDialog):
    """This dialog chooses and previews what goes on paper, and prints or saves it."""

    def __init__(self, parent: QWidget, result: Result, name: str, saver: Output) -> None:
        super().__init__(parent)
        self._result, self.name, self._saver = result, name, saver
        self.pages: list[Page] = []
        self.setWindowTitle(tr("Print or save the plan"))
        resize_within_screen(self, 1060, 620)
        self.gantt, self.lists = QCheckBox(tr("Gantt chart")), QCheckBox(tr("Work lists"))
        self.whole = QCheckBox(tr("The whole plan in one strip"))
        self.page, self._preview = QSpinBox(), _Preview(self)
        self.page.setAccessibleName(tr("Page"))
        self.buttons = {"print": button(tr("Print…"), self._print)}
        for kind in ("pdf", "png", "svg"):
            self.buttons[kind] = button(
                tr("Save as {kind}…", kind=kind.upper()), partial(self._save, kind)
            )
        choices = self.gantt, self.whole, self.lists, self.page
        side = vbox(*choices, STRETCH, *self.buttons.values(), button(tr("Cancel"), self.reject))
        self.setLayout(hbox((self._preview, 1), side))
        self.page.valueChanged.connect(lambda: self._preview.update())
        for box in (self.gantt, self.whole, self.lists):
            box.toggled.connect(self._paginate)
        self.gantt.setChecked(True)

    def _paginate(self) -> None:
        self.pages = []
        if self.gantt.isChecked():
            self.pages += gantt_pages(self._result, whole=self.whole.isChecked())
        if self.lists.isChecked():
            self.pages += work_list_pages(self._result)
        self.whole.setEnabled(self.gantt.isChecked())
        self.page.setRange(1, max(1, len(self.pages)))
        self.page.setSuffix(f" / {len(self.pages)}")
        for action in self.buttons.values():
            action.setEnabled(bool(self.pages))
        self._preview.update()

    def _print(self) -> None:
        if not QPrinterInfo.availablePrinterNames():  # on Windows, Qt's dialog would not open
            self._offer_pdf()
            return
        printer, pages, name = QPrinter(), self.pages, self.name
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        chooser = QPrintDialog(printer, self)
        chooser.setMinMax(1, len(pages))
        if chooser.exec():
            wanted = printer.pageRanges()
            chosen = [
                page for n, page in enumerate(pages, 1) if wanted.isEmpty() or wanted.contains(n)
            ]
            self.accept()
            self._saver.send_to_printer(lambda: print_pages(printer, chosen, name))

    def _offer_pdf(self) -> None:
        answer = messages.ask(
            self,
            tr("No printer is installed."),
            tr("You can save the pages as a PDF, and print that on another computer."),
            {"pdf": self.buttons["pdf"].text(), "cancel": tr("Cancel")},
        )
        if answer == "pdf":
            self._save("pdf")

    def _save(self, kind: str) -> None:
        pages, name = self.pages, self.name
        self.accept()
        self._saver.write(
            None, self.windowTitle(), f"{name}.{kind}", lambda path: save_pages(path, pages, name)
        )
