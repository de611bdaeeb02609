"""A bar under the pointer: where it may be dropped, and where it would land."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPen

from flowshop_gui.charts.bar_painter import BarPainter
from flowshop_gui.charts.bars import Bars
from solver.planning.moves import Place, Places

OFFER_OPACITY = 0.22


class CarriedJob:
    """On a plain line, a job takes the place of the nearest one on the row that it came from."""

    def __init__(self, bars: Bars, index: int) -> None:
        self._bars, self.job = bars, int(bars.job[index])
        self._row = np.flatnonzero(bars.machine == bars.machine[index])
        self.follow(QPointF(bars.start[index], 0))

    def follow(self, spot: QPointF) -> None:
        bars, row, positions = self._bars, self._row, self._bars.result.plan.positions
        nearest = row[np.maximum(bars.start[row] - spot.x(), spot.x() - bars.finish[row]).argmin()]
        self.position = positions[int(bars.job[nearest])]
        edge = bars.finish if self.position > positions[self.job] else bars.start
        self._mark = float(edge[nearest])

    def paint(self, painter: BarPainter) -> None:
        painter.rule(self._mark, painter.colours.accent, 4)


class CarriedStep:
    """In a shop, an operation goes to the nearest offered place on the row under the pointer."""

    def __init__(self, bars: Bars, index: int) -> None:
        """Raises InputError if it must stay."""
        self._bars, self.step = bars, int(bars.step[index])
        self._places = Places(bars.result.plan, self.step)
        self._length, self._spot = bars.processing[index], QPointF()
        self.place: Place | None = None

    def follow(self, spot: QPointF) -> None:
        machine, self._spot = self._bars.rows.machine_at(spot.y()), spot
        is_offered = machine is not None and machine in self._places.offered
        self.place = self._places.nearest(machine or 0, spot.x()) if is_offered else None

    def paint(self, painter: BarPainter) -> None:
        device, frame, accent = painter.painter, painter.frame, QColor(painter.colours.accent)
        tint = QColor(accent)
        tint.setAlphaF(OFFER_OPACITY)
        for machine, offered in self._places.offered.items():
            low, _ = self._places.gap(Place(machine, offered[0]))
            _, high = self._places.gap(Place(machine, offered[-1]))
            device.fillRect(self._strip(painter, machine, low, high).adjusted(-3, 0, 3, 0), tint)
        if self.place:
            low, high = self._places.gap(self.place)
            mark = min(max(self._spot.x(), low), high)
            strip = self._strip(painter, self.place.machine, mark, mark)
            device.fillRect(strip.adjusted(-2, -3, 2, 3), accent)
        left, right = frame.x(self._spot.x() + self._length * np.array([-0.5, 0.5]))
        top = frame.area.top() + (self._spot.y() - frame.first_row) * frame.row_height
        device.setPen(QPen(accent if self.place else QColor(painter.colours.danger), 2))
        device.setBrush(tint)
        device.drawRect(QRectF(left, top - frame.bar_height / 2, right - left, frame.bar_height))

    def _strip(self, painter: BarPainter, machine: int, low: float, high: float) -> QRectF:
        frame, row = painter.frame, int(self._bars.rows.row_of[machine])
        left, right = frame.x(np.clip([low, high], frame.start, frame.end))
        return frame.strip(range(row, row + 1), left, right - left)
