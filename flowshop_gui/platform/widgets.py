"""Small widgets that keep users' text as text, and shorthand for laying widgets out."""

import html
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QDropEvent, QFontMetrics, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from flowshop_gui.platform import theme
from solver.model.language import tr

TITLE_BAR = 30  # pixels
Margins = tuple[int, int, int, int]  # left, top, right and bottom
BARE: Margins = (0, 0, 0, 0)
# In a box: a widget or a layout, the same with its stretch, or a gap in pixels.
Part = QWidget | QLayout | tuple[QWidget | QLayout | None, int] | int
STRETCH: Part = (None, 0)


class Label(QLabel):
    """A label never reads its text as HTML.

    `colour` names one of the theme's. With `clipped`, its text has no say in its width.
    """

    def __init__(
        self,
        text: str = "",
        *,
        colour: str | None = None,
        wrap: bool = False,
        clipped: bool = False,
    ) -> None:
        super().__init__(text)
        self._colour = colour
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        if clipped:
            self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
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


class Note(QWidget):
    """A note is a text on a coloured ground, and hides while it has none."""

    def __init__(self, fill: str = "warning_fill") -> None:
        super().__init__()
        self.fill, self.label = fill, Label(wrap=True)

    def say(self, text: str) -> None:
        """Show a text, or hide the note if the text is empty."""
        self.label.setText(text)
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(getattr(theme.colours(), self.fill)))


class Choice(QComboBox):
    """A choice is a drop-down list of keys, shown by their translated titles."""

    def __init__(self, titles: Mapping[Any, str]) -> None:
        super().__init__()
        for key, title in titles.items():
            self.addItem(tr(title), key)

    def choose(self, key: object) -> None:
        """Select a key, or the first one if it is not offered."""
        self.setCurrentIndex(max(0, self.findData(key)))


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    """Return a push button that calls `action`."""
    made = QPushButton(text)
    made.setAutoDefault(True)  # so that Enter clicks it when it has the focus
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: action())
    return made


def tool_button(
    text: str, name: str, action: Callable[[], object], *, checkable: bool = False
) -> QToolButton:
    """Return a small button that calls `action`, with `name` as its tooltip."""
    made = QToolButton()
    made.setCheckable(checkable)
    made.setText(text)
    made.setToolTip(name)
    made.setAccessibleName(name)
    made.clicked.connect(lambda: action())
    return made


def tooltip(*lines: str) -> str:
    """Return lines as a tooltip. They are escaped, since tooltips are always open to HTML."""
    return f"<qt>{'<br>'.join(map(html.escape, lines))}</qt>" if any(lines) else ""


def dropped_files(event: QDropEvent) -> list[Path]:
    """Return the local files that are being dragged or dropped."""
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    """Give a window a size, as far as its screen has room."""
    room = window.screen().availableSize()
    window.resize(min(width, room.width()), min(height, room.height() - TITLE_BAR))


def elided(metrics: QFontMetrics, text: str, width: float) -> str:
    """Return a text on one line, cut short at the right if it is wider than `width`."""
    return metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, int(width))


def run_dialog(dialog: QDialog) -> bool:
    """Show a dialog until it closes, dispose of it, and return whether it was accepted."""
    is_accepted = bool(dialog.exec())
    dialog.deleteLater()
    return is_accepted


def scrolled(content: QWidget, *, takes_focus: bool = False) -> QScrollArea:
    """Return a scroll area without a frame around a widget."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    if not takes_focus:
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def hbox(*parts: Part, margins: Margins | None = None, spacing: int = -1) -> QBoxLayout:
    """Return a layout with the parts from left to right."""
    return _filled(QHBoxLayout(), parts, margins, spacing)


def vbox(*parts: Part, margins: Margins | None = None, spacing: int = -1) -> QBoxLayout:
    """Return a layout with the parts from top to bottom."""
    return _filled(QVBoxLayout(), parts, margins, spacing)


def panel(layout: QLayout) -> QWidget:
    """Return a plain widget with that layout."""
    made = QWidget()
    made.setLayout(layout)
    return made


def _filled(
    box: QBoxLayout, parts: tuple[Part, ...], margins: Margins | None, spacing: int
) -> QBoxLayout:
    box.setSpacing(spacing)
    if margins:
        box.setContentsMargins(*margins)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if isinstance(item, QWidget):
            box.addWidget(item, stretch)
        elif isinstance(item, QLayout):
            box.addLayout(item, stretch)
        elif item is None:
            box.addStretch(stretch)
        else:
            box.addSpacing(item)
    return box
