"""Small widgets that keep users' text as text."""

import html
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QDropEvent, QPalette
from PySide6.QtWidgets import QComboBox, QLabel, QPushButton, QToolButton, QWidget

from flowshop_gui.platform import theme
from solver.model.language import tr

TITLE_BAR = 30  # pixels


class Label(QLabel):
    """Never reads its text as HTML. `colour` names one of the theme's."""

    def __init__(self, text: str = "", *, colour: str | None = None, wrap: bool = False) -> None:
        super().__init__(text)
        self._colour = colour
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self._recolour()

    def say(self, text: str) -> None:
        """Show a text, or hide the label if the text is empty."""
        self.setText(text)
        self.setVisible(bool(text))

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ApplicationPaletteChange, QEvent.Type.PaletteChange):
            self._recolour()
        return super().event(event)

    def _recolour(self) -> None:
        if self._colour:
            palette, wanted = self.palette(), QColor(getattr(theme.colours(), self._colour))
            if palette.color(QPalette.ColorRole.WindowText) != wanted:
                palette.setColor(QPalette.ColorRole.WindowText, wanted)
                self.setPalette(palette)


class Choice(QComboBox):
    """Chooses among keys, shown by their translated titles."""

    def __init__(self, titles: Mapping[Any, str]) -> None:
        super().__init__()
        for key, title in titles.items():
            self.addItem(tr(title), key)

    def choose(self, key: object) -> None:
        self.setCurrentIndex(max(0, self.findData(key)))


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(True)  # so that Enter clicks it when it has the focus
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: action())
    return made


def tool_button(text: str, name: str, action: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setText(text)
    made.setToolTip(name)
    made.setAccessibleName(name)
    made.clicked.connect(lambda: action())
    return made


def tooltip(*lines: str) -> str:
    """Tooltips are always open to HTML, so the text is escaped."""
    return f"<qt>{'<br>'.join(map(html.escape, lines))}</qt>" if any(lines) else ""


def dropped_files(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableSize()
    window.resize(min(width, room.width()), min(height, room.height() - TITLE_BAR))
