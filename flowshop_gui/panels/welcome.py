"""The first screen: what to do."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QLayout, QWidget

from flowshop_gui.platform import assets, theme
from flowshop_gui.platform.widgets import (
    STRETCH,
    Label,
    button,
    hbox,
    vbox,
)
from solver.model.language import tr

SHOWN_RECENT = 4


class Welcome(QWidget):
    """The welcome page offers ways to begin: a file, a new line, an example or a recent file."""

    browse = Signal()
    new = Signal()
    template = Signal()
    chosen = Signal(object)

    def __init__(self, recent: list[tuple[Path, ...]]) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(assets.application_icon().pixmap(64, 64))
        title = Label("Flow Shop Planner")
        title.setFont(theme.scaled_font(self, 2, bold=True))
        steps = Label(tr("Open a workbook, click Optimise, drag the slider, export the schedule."))
        steps.setFont(theme.scaled_font(self, 1.15))
        for label in (logo, title, steps):
            label.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        own = [
            button(tr("Open a workbook…"), self.browse.emit),
            button(tr("Type in a new line"), self.new.emit),
            button(tr("Save a blank template…"), self.template.emit),
            Label(tr("Or drop one or several files here."), colour="faint"),
        ]
        examples = [self._button(tr(path.stem), (path,)) for path in assets.examples()]
        groups = [
            self._group(tr("Your line or shop"), own),
            self._group(tr("Try an example"), examples),
        ]
        if recent := recent[:SHOWN_RECENT]:
            latest = [self._button(", ".join(p.name for p in files), files) for files in recent]
            groups.append(self._group(tr("Recent"), latest))
        choices = hbox(STRETCH, *groups, STRETCH, spacing=36)
        self.setLayout(vbox((None, 2), logo, title, steps, 30, choices, (None, 3)))
        self.setFocusProxy(own[0])

    def _group(self, heading: str, widgets: Sequence[QWidget]) -> QLayout:
        label = Label(heading)
        label.setFont(theme.scaled_font(self, 1.1, bold=True))
        label.setMinimumWidth(240)
        return vbox(label, *widgets, STRETCH, spacing=8)

    def _button(self, title: str, files: tuple[Path, ...]) -> QWidget:
        short = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, 300)
        return button(short.replace("&", "&&"), partial(self.chosen.emit, files))
