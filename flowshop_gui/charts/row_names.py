"""The names of a Gantt chart's machines and stages, and a band behind each stage."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from flowshop_gui.charts.frame import Frame
from flowshop_gui.platform.theme import Colours
from solver.model.machine_rows import MachineRows

WIDEST_NAME, WIDEST_STAGE = 150, 120
BAND_OPACITY = 0.055
CLOSEST_LINES = 0.75  # of the font's height
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


def names_width(font: QFont, rows: MachineRows, *, machines: bool = True) -> int:
    stages = _width(_bold(font), (band.stage for band in rows.bands), WIDEST_STAGE)
    return stages + (_width(font, rows.names, WIDEST_NAME) if machines else 0)


def fits_names(font: QFont, row_height: float) -> bool:
    return row_height >= CLOSEST_LINES * QFontMetrics(font).height()


def paint_names(
    painter: QPainter, rows: MachineRows, frame: Frame, colours: Colours, *, machines: bool = True
) -> None:
    """To the left of the frame. Without `machines`, only the stages are named."""
    font = QFont(painter.font())
    width = names_width(font, rows, machines=machines)
    left, stages = frame.area.left() - width, names_width(font, rows, machines=False)
    paint_bands(painter, rows, frame, colours, left, width)
    painter.setPen(QColor(colours.ink))
    alone = {band.rows[0]: band.stage for band in rows.bands if len(band.rows) == 1}
    for row in frame.shown(range(len(rows))) if machines else ():
        if alone.get(row) != rows.names[row]:
            box = frame.strip(range(row, row + 1), left + stages, width - stages - 6)
            name = _elided(painter, rows.names[row], width - stages - 8)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | _MIDDLE, name)
    painter.setFont(_bold(font))
    taken, line = -float("inf"), CLOSEST_LINES * painter.fontMetrics().height()
    for band in rows.bands:
        box = frame.strip(shown := frame.shown(band.rows), left + 4, stages - 6)
        if shown and box.center().y() - taken >= line:
            taken = box.center().y()
            name = _elided(painter, band.stage, stages - 8)
            painter.drawText(box, _MIDDLE | Qt.TextFlag.TextDontClip, name)
    painter.setFont(font)


def paint_bands(
    painter: QPainter, rows: MachineRows, frame: Frame, colours: Colours, left: float, width: float
) -> None:
    shade = QColor(colours.ink)
    shade.setAlphaF(BAND_OPACITY)
    painter.setPen(QColor(colours.grid))
    for index, band in enumerate(rows.bands):
        if shown := frame.shown(band.rows):
            box = frame.strip(shown, left, width)
            if index % 2 == 0:
                painter.fillRect(box, shade)
            painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))


def _width(font: QFont, names: Iterable[str], widest: int) -> int:
    advance = QFontMetrics(font).horizontalAdvance
    return max((min(widest, advance(name)) + 10 for name in names), default=0)


def _bold(font: QFont) -> QFont:
    bold = QFont(font)
    bold.setBold(True)
    return bold


def _elided(painter: QPainter, name: str, width: int) -> str:
    return painter.fontMetrics().elidedText(
        " ".join(name.split()), Qt.TextElideMode.ElideRight, width
    )
