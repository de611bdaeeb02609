"""A bar for each stage, split by how its machines spend their time."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QHelpEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import tooltip
from solver.model.instance import Instance
from solver.model.language import tr
from solver.network.load import StageLoad
from solver.text.figures import LOAD_PARTS, stage_title

NARROWEST_COLUMN, WIDEST_NAME, GAP = 270, 190, 8
TALLEST_ROW = 34
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


def paint_part(painter: QPainter, box: QRectF, part: int) -> None:
    """Paint one of the `LOAD_PARTS`, in a pattern that differs without its colour too."""
    colours, pattern = theme.colours(), Qt.BrushStyle
    brushes = (
        QBrush(QColor(colours.accent)),
        QBrush(QColor(colours.ink), pattern.Dense4Pattern),
        QBrush(QColor(colours.accent), pattern.BDiagPattern),
        QBrush(pattern.NoBrush),
    )
    painter.setBrush(brushes[part])
    painter.setPen(QColor(colours.faint))
    painter.drawRect(box)


class LoadKey(QWidget):
    """The load key says what the load chart's patterns mean."""

    def __init__(self) -> None:
        super().__init__()
        advance, self._swatch = self.fontMetrics().horizontalAdvance, self.fontMetrics().ascent()
        self._widths = [advance(tr(title)) + self._swatch + 2 * GAP for title in LOAD_PARTS]
        self.setFixedSize(sum(self._widths), self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        left, size = 0, self._swatch
        with QPainter(self) as painter:
            for part, width in enumerate(self._widths):
                swatch = QRectF(left, (self.height() - size) // 2, size, size)
                painter.fillRect(swatch, QColor(theme.colours().paper))
                paint_part(painter, swatch, part)
                box = QRectF(left + size + GAP / 2, 0, width, self.height())
                painter.drawText(box, _MIDDLE, tr(LOAD_PARTS[part]))
                left += width


class LoadChart(QWidget):
    """The load chart has a bar for each stage. Many stages flow into columns."""

    def __init__(self) -> None:
        super().__init__()
        self.loads: Sequence[StageLoad] = ()
        self._instance: Instance | None = None
        self.setAccessibleName(tr("Load"))

    def show_loads(self, instance: Instance | None, loads: Sequence[StageLoad]) -> None:
        """Show the stages' loads, of which the first is the bottleneck's."""
        self._instance, self.loads = instance, loads
        self._ask_for_height()
        self.update()

    def cells(self) -> list[QRectF]:
        """Return each stage's rectangle, down the first column and then down the next."""
        count = max(1, len(self.loads))
        fitting = max(1, (self.height() - GAP) // self._lowest_row)
        columns = math.ceil(count / fitting)
        rows = math.ceil(count / columns)
        width, height = self.width() / columns, min(TALLEST_ROW, (self.height() - GAP) // rows)
        return [
            QRectF(n // rows * width, GAP / 2 + n % rows * height, width, height)
            for n in range(len(self.loads))
        ]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._ask_for_height()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            places = zip(self.loads, self.cells(), strict=True)
            load = next((load for load, cell in places if cell.contains(event.pos())), None)
            QToolTip.showText(event.globalPos(), self.tip(load) if load else "", self)
            return True
        return super().event(event)

    def tip(self, load: StageLoad) -> str:
        """Return a stage's tooltip."""
        parts = zip(LOAD_PARTS, load.shares, strict=True)
        lines = [stage_title(load), *(f"{tr(title)}: {share:.0%}" for title, share in parts)]
        if self._instance and load.machines > 1:
            name = self._instance.machines[load.fullest_machine].name
            lines.append(
                tr("Highest load: {machine}, {share:.0%}", machine=name, share=load.fullest_load)
            )
        return tooltip(*lines)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, bold = theme.colours(), theme.scaled_font(self, 1, bold=True)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.paper))
            painter.setFont(bold)
            advance = painter.fontMetrics().horizontalAdvance
            names = max((advance(stage_title(load)) for load in self.loads), default=0) + 2
            figure = advance("100%")
            for index, (load, cell) in enumerate(zip(self.loads, self.cells(), strict=True)):
                if index == 0:
                    painter.fillRect(cell, QColor(colours.warning_fill))
                painter.setFont(self.font() if index else bold)
                inner = cell.adjusted(GAP, 0, -GAP, 0)
                _paint_row(painter, load, inner, min(names, WIDEST_NAME, inner.width() / 2), figure)

    @property
    def _lowest_row(self) -> int:
        return self.fontMetrics().height() + 2

    def _ask_for_height(self) -> None:
        rows = math.ceil(len(self.loads) / max(1, self.width() // NARROWEST_COLUMN))
        self.setMinimumHeight(rows * self._lowest_row + GAP)


def _paint_row(
    painter: QPainter, load: StageLoad, cell: QRectF, names: float, figure: float
) -> None:
    name = painter.fontMetrics().elidedText(
        " ".join(stage_title(load).split()), Qt.TextElideMode.ElideMiddle, int(names)
    )
    painter.setPen(QColor(theme.colours().ink))
    painter.drawText(cell, _MIDDLE, name)
    box = QRectF(cell.left() + names, cell.top(), figure + GAP, cell.height())
    painter.drawText(box, _MIDDLE | Qt.AlignmentFlag.AlignRight, f"{load.load:.0%}")
    margin = round(0.17 * cell.height())
    bar = cell.adjusted(names + figure + 2 * GAP, margin, 0, -margin - 1)
    painter.fillRect(bar, QColor(theme.colours().paper))
    edge = bar.left()
    for part, share in enumerate(load.shares):
        left, edge = round(edge), edge + share * bar.width()
        if round(edge) > left:
            paint_part(painter, QRectF(left, bar.top(), round(edge) - left, bar.height()), part)
