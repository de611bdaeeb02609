"""Paint a Gantt chart's bars, names and axis with a QPainter, on the screen and on paper alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetrics, QPainter, QPen

from flowshop_gui.charts.bars import Bars, Mask
from flowshop_gui.charts.base import time_ticks
from flowshop_gui.platform.theme import Colours
from flowshop_gui.platform.widgets import elided
from solver.model.arrays import Floats, Ints
from solver.model.language import tr
from solver.network.machine_rows import MachineRows
from solver.simulation.replay import Replay

BAR = 0.72  # of a row's height
TALLEST_BAR = 44
WIDEST_NAME, WIDEST_STAGE = 150, 120
BAND_OPACITY = 0.055
CLOSEST_LINES = 0.75  # of the font's height
_MIDDLE = Qt.AlignmentFlag.AlignVCenter
LABEL_INK = "#14181c"
MOST_GAPS = 150
CLOSED_OPACITY = 0.88


@dataclass(frozen=True)
class Frame:
    """A frame says which times and rows fill which rectangle of the device."""

    area: QRectF
    start: float
    end: float
    first_row: float
    rows: float

    @property
    def row_height(self) -> float:
        """Return the height of a row, in the device's units."""
        return self.area.height() / self.rows

    @property
    def bar_height(self) -> float:
        """Return the height of a bar, in the device's units."""
        return min(TALLEST_BAR, BAR * self.row_height)

    def x(self, time: Floats | float) -> Floats:
        """Return where times lie on the device."""
        return self.area.left() + (np.asarray(time) - self.start) * self.area.width() / (
            self.end - self.start
        )

    def top(self, row: NDArray[np.int_] | int) -> Floats:
        """Return where the bars of rows have their upper edges."""
        middle = self.area.top() + (np.asarray(row) + 0.5 - self.first_row) * self.row_height
        return middle - self.bar_height / 2

    def shown(self, rows: range) -> range:
        """Return those of the rows that are in the frame."""
        first = round(self.first_row)
        return range(max(rows.start, first), min(rows.stop, first + round(self.rows)))

    def strip(self, rows: range, left: float, width: float) -> QRectF:
        """Return the rectangle that covers some rows, from `left` on."""
        top = self.area.top() + (rows.start - self.first_row) * self.row_height
        return QRectF(left, top, width, len(rows) * self.row_height)


def names_width(font: QFont, rows: MachineRows, *, machines: bool = True) -> int:
    """Return the width that the stages' names need, with or without the machines'."""
    stages = _width(_bold(font), (band.stage for band in rows.bands), WIDEST_STAGE)
    return stages + (_width(font, rows.names, WIDEST_NAME) if machines else 0)


def fits_names(font: QFont, row_height: float) -> bool:
    """Return whether rows of that height have room for their machines' names."""
    return row_height >= CLOSEST_LINES * QFontMetrics(font).height()


def paint_names(
    painter: QPainter, rows: MachineRows, frame: Frame, colours: Colours, *, machines: bool = True
) -> None:
    """Paint the stages' and the machines' names to the left of the frame."""
    font = QFont(painter.font())
    width = names_width(font, rows, machines=machines)
    left, stages = frame.area.left() - width, names_width(font, rows, machines=False)
    paint_bands(painter, rows, frame, colours, left, width)
    painter.setPen(QColor(colours.ink))
    alone = {band.rows[0]: band.stage for band in rows.bands if len(band.rows) == 1}
    for row in frame.shown(range(len(rows))) if machines else ():
        if alone.get(row) != rows.names[row]:
            box = frame.strip(range(row, row + 1), left + stages, width - stages - 6)
            name = elided(painter.fontMetrics(), rows.names[row], width - stages - 8)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | _MIDDLE, name)
    painter.setFont(_bold(font))
    taken, line = -float("inf"), CLOSEST_LINES * painter.fontMetrics().height()
    for band in rows.bands:
        box = frame.strip(shown := frame.shown(band.rows), left + 4, stages - 6)
        if shown and box.center().y() - taken >= line:
            taken = box.center().y()
            name = elided(painter.fontMetrics(), band.stage, stages - 8)
            painter.drawText(box, _MIDDLE | Qt.TextFlag.TextDontClip, name)
    painter.setFont(font)


def paint_bands(
    painter: QPainter, rows: MachineRows, frame: Frame, colours: Colours, left: float, width: float
) -> None:
    """Shade the rows of every other stage, and rule a line under each stage."""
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


class BarPainter:
    """A bar painter paints the layers of a Gantt chart into one frame."""

    def __init__(self, painter: QPainter, frame: Frame, colours: Colours) -> None:
        self.painter, self.frame, self.colours = painter, frame, colours
        self._array = PrimitiveArray(QRectF, 4)

    def plan(
        self,
        bars: Bars,
        selected: int | None = None,
        *,
        step: int | None = None,
        among: Mask | None = None,
        thin: bool = False,
    ) -> None:
        """Paint the operations with their changeovers, labels and pins.

        `selected` is an order, and `step` one of its own. Orders not `among` are a shadow. With
        `thin`, the lower part of each row is left for a replay.
        """
        painter, share = self.painter, 0.6 if thin else 1.0
        ours = bars.order == (-1 if selected is None else selected)
        shown = np.ones_like(ours) if among is None else among[bars.order] | ours
        if among is not None:
            shadows = self._rects(bars, bars.start, bars.finish, ~shown, 0, share)
            self._fill(shadows, QBrush(QColor(self.colours.grid)))
        painter.setOpacity(1 if selected is None else 0.45)
        if bars.changeover.any():
            changed = self._rects(bars, *bars.changeover_spans, shown, 0.25 * share, 0.5 * share)
            self._fill(changed, QBrush(QColor(self.colours.faint)))
        self._job_bars(bars, shown, share)
        painter.setOpacity(1)
        if ours.any():
            self._job_bars(bars, ours, share)
        self._closed(bars)
        if ours.any():
            self._paths(bars, ours, share)
        self._labels(bars, shown if selected is None else ours, share, LABEL_INK)
        if selected is not None:
            self._labels(bars, shown & ~ours, share, self.colours.faint)
        if step is not None:
            painter.setPen(QPen(QColor(self.colours.accent), 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            self._draw(self._rects(bars, bars.start, bars.finish, bars.step == step, 0, share))
        if bars.pinned.any():
            self._pins(bars, shown)

    def bands(self, bars: Bars) -> None:
        """Paint the stages' bands behind the bars."""
        area = self.frame.area
        paint_bands(self.painter, bars.rows, self.frame, self.colours, area.left(), area.width())

    def outages(self, bars: Bars) -> None:
        """Cross out the time for which a machine is down, or not yet free."""
        frame, colour = self.frame, QColor(self.colours.danger)
        for machine, until in enumerate(bars.instance.work.available.tolist()):
            if until > max(0, frame.start):
                left, right = np.clip(
                    frame.x(np.array([0, until])), frame.area.left(), frame.area.right()
                )
                top = frame.top(bars.rows.row_of[machine])
                rects = np.array([[left, top, right - left, frame.bar_height]])
                self._fill(rects, QBrush(colour, Qt.BrushStyle.DiagCrossPattern))

    def history(self, bars: Bars) -> None:
        """Paint a replan's past in grey, and from now on the earlier plan's outline."""
        if (old := bars.earlier) is None:
            return
        painter, frame, worked = self.painter, self.frame, old.worked
        past = self._rects(old, old.start, np.minimum(worked, 0), None, 0, 1)
        self._fill(past, QBrush(QColor(self.colours.grid)))
        painter.setPen(QPen(QColor(self.colours.faint), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        self._draw(self._rects(old, np.maximum(old.start, 0), worked, None, 1.02, 0.14))
        self.rule(0, self.colours.accent, 2)
        if frame.start < 0:
            corner = QRectF(
                float(frame.x(0)) - 104, frame.area.top(), 100, painter.fontMetrics().height()
            )
            painter.drawText(corner, Qt.AlignmentFlag.AlignRight, tr("Now"))

    def replay(self, bars: Bars, day: Replay) -> None:
        """Paint what happened on one random day, as thin bars under the planned ones."""
        worked = bars.after(day.start, bars.processing + np.minimum(day.downtime, 0))
        for mask, colour in (
            (~day.is_late, self.colours.faint),
            (day.is_late, self.colours.methods[2]),
        ):
            self._fill(self._rects(bars, day.start, worked, mask, 0.7, 0.3), QBrush(QColor(colour)))
        repaired = bars.after(worked, np.maximum(day.downtime, 0))
        repairs = self._rects(bars, worked, repaired, day.downtime > 0, 0.62, 0.46)
        self._fill(repairs, QBrush(QColor(self.colours.danger)))

    def calendar(self, bars: Bars) -> None:
        """Paint non-working time as lines: dotted for a break, and solid for a night."""
        calendar, frame = bars.instance.calendar, self.frame
        if calendar is None or not (bars.instance.shifts or bars.instance.stops):
            return
        gaps = list(islice(calendar.gaps(frame.start, frame.end), MOST_GAPS + 1))
        for time, stops, resumes in gaps if len(gaps) <= MOST_GAPS else ():
            long = (resumes - stops).total_seconds() > 3 * 3_600
            self.rule(
                time, self.colours.faint, 1, Qt.PenStyle.SolidLine if long else Qt.PenStyle.DotLine
            )

    def rule(
        self, time: float, colour: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine
    ) -> None:
        """Paint a vertical line at a time."""
        x, area = float(self.frame.x(time)), self.frame.area
        self.painter.setPen(QPen(QColor(colour), width, style))
        self.painter.drawLine(QLineF(x, area.top(), x, area.bottom()))

    def _job_bars(self, bars: Bars, mask: Mask, share: float) -> None:
        worked, worked_at = self._placed(bars, bars.start, bars.worked, mask, 0, share)
        spare, spare_at = self._placed(bars, bars.worked, bars.finish, mask, 0, share)
        is_wide = spare[:, 2] > 2
        layers = (worked, worked_at), (spare, spare_at), (spare[is_wide], spare_at[is_wide])
        self.painter.setPen(Qt.PenStyle.NoPen)
        for layer, (rects, at) in enumerate(layers):
            hues = bars.hue[at]
            by_hue, first = rects[hues.argsort()], 0
            for colour, end in zip(bars.palette, np.bincount(hues).cumsum().tolist(), strict=False):
                self.painter.setBrush(_brushes(colour, self.colours.paper)[layer])
                self._draw(by_hue[first:end])
                first = end
        if (risky := mask & bars.at_risk).any():
            edges = self._rects(bars, bars.start, bars.worked, risky, 0, 0.14)
            self._fill(edges, QBrush(QColor(self.colours.danger)))

    def _closed(self, bars: Bars) -> None:
        """Over the bars, which show through faintly where their work pauses."""
        frame, hours = self.frame, bars.instance.work.hours
        spans = {
            one: np.reshape(one.closed_between(max(0, frame.start), frame.end), (-1, 2))
            for one in set(hours)
            if one.closed
        }
        shade = QColor(self.colours.closed)
        shade.setAlphaF(CLOSED_OPACITY)
        for row in frame.shown(range(len(bars.rows))) if spans else ():
            if (closed := spans.get(hours[bars.rows.machines[row]])) is not None:
                left, right = frame.x(closed).round().T
                strip = frame.strip(range(row, row + 1), 0, 0)
                top, bottom = (np.full_like(left, round(y)) for y in (strip.top(), strip.bottom()))
                rects = np.column_stack([left, top, np.maximum(1, right - left), bottom - top])
                self._fill(rects, QBrush(shade))
                self._fill(rects, QBrush(QColor(self.colours.faint), Qt.BrushStyle.Dense7Pattern))

    def _pins(self, bars: Bars, shown: Mask) -> None:
        self.painter.setPen(QPen(QColor(self.colours.paper), 1))
        self.painter.setBrush(QColor(self.colours.ink))
        pinned = self._rects(bars, bars.start, bars.worked, bars.pinned & shown, 0, 1)
        for left, top, width, _ in pinned.tolist():
            self.painter.drawEllipse(QPointF(left + min(5, width / 2), top + 1), 3.8, 3.8)

    def _rects(
        self, bars: Bars, start: Floats, end: Floats, mask: Mask | None, drop: float, share: float
    ) -> Floats:
        """Rows of left, top, width and height. `drop` and `share` count bar heights."""
        return self._placed(bars, start, end, mask, drop, share)[0]

    def _placed(
        self, bars: Bars, start: Floats, end: Floats, mask: Mask | None, drop: float, share: float
    ) -> tuple[Floats, Ints]:
        """The rectangles that can be seen, and the bar of each."""
        shown = np.flatnonzero(self._visible(bars, start, end) & (True if mask is None else mask))
        rects = self._boxes(bars.row[shown], start[shown], end[shown], drop, share, 9)
        is_wide = rects[:, 2] > 0
        return rects[is_wide], shown[is_wide]

    def _boxes(
        self, rows: Ints, start: Floats, end: Floats, drop: float, share: float, reach: float
    ) -> Floats:
        frame = self.frame
        # Far-off edges are cut, because Qt's coordinates overflow under a deep zoom.
        left, right = (
            np.clip(frame.x(t), frame.area.left() - reach, frame.area.right() + reach).round()
            for t in (start, end)
        )
        tops = (frame.top(rows) + drop * frame.bar_height).round()
        height = max(1, round(share * frame.bar_height))
        widths = right - left
        widths -= widths > 5  # a hairline between neighbours
        return np.column_stack([left, tops, widths, np.full_like(tops, height)])

    def _visible(self, bars: Bars, start: Floats, end: Floats) -> Mask:
        frame = self.frame
        rows = (bars.row + 1 > frame.first_row) & (bars.row < frame.first_row + frame.rows)
        return rows & (end > frame.start) & (start < frame.end) & (end > start)

    def _fill(self, rects: Floats, brush: QBrush) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(brush)
        self._draw(rects)

    def _draw(self, rects: Floats) -> None:
        """Qt reads the array itself: making a QRectF for each would take longer than painting."""
        if len(rects):
            self._array.resize(len(rects))
            self._array.ndarray()[:] = rects
            self.painter.drawRects(*self._array.drawargs())

    def _paths(self, bars: Bars, ours: Mask, share: float) -> None:
        """Each lot's bars are joined, also to those that are out of sight."""
        self.painter.setPen(QPen(QColor(self.colours.ink), 1.5))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self._draw(self._rects(bars, bars.start, bars.finish, ours, 0, share))
        steps = np.flatnonzero(ours)
        steps = steps[np.argsort(bars.job[steps], kind="stable")]
        boxes = self._boxes(
            bars.row[steps], bars.start[steps], bars.finish[steps], 0, share, 20_000
        )
        left, top, width, height = boxes.T
        down = np.sign(np.diff(bars.row[steps]))
        leaves = top[:-1] + height[:-1] * (1 + down) / 2
        arrives = top[1:] + height[1:] * (1 - down) / 2
        lines = np.column_stack([(left + width)[:-1], leaves, left[1:], arrives])
        if np.diff(bars.job[steps]).any():  # several lots' thick lines would hide the bars
            self.painter.setPen(QPen(QColor(self.colours.ink), 1))
        for line in lines[np.diff(bars.job[steps]) == 0].tolist():
            self.painter.drawLine(QLineF(*line))

    def _labels(self, bars: Bars, mask: Mask, share: float, ink: str) -> None:
        start, end = bars.label_spans
        shown = np.flatnonzero(self._visible(bars, start, end) & mask)
        boxes = self._boxes(bars.row[shown], start[shown], end[shown], 0, share, 0)
        self.painter.setPen(QColor(ink))
        bars.lettering(self.painter.font()).paint(self.painter, bars.job[shown], boxes)


@cache
def _brushes(hue: str, paper: str) -> tuple[QBrush, QBrush, QBrush]:
    """For work, and for a buffer's ground and hatching."""
    colour, parts = QColor(f"#{hue}"), (QColor.red, QColor.green, QColor.blue)
    # Mixed beforehand, because thousands of see-through rectangles paint slowly.
    pale = QColor(*((part(colour) + 3 * part(QColor(paper))) // 4 for part in parts))
    return QBrush(colour), QBrush(pale), QBrush(colour, Qt.BrushStyle.BDiagPattern)


def paint_bars(painter: QPainter, bars: Bars, frame: Frame, colours: Colours) -> None:
    """Paint a whole plan without a selection, clipped to the frame."""
    painter.save()
    painter.setClipRect(frame.area)
    bar_painter = BarPainter(painter, frame, colours)
    bar_painter.bands(bars)
    bar_painter.calendar(bars)
    bar_painter.outages(bars)
    bar_painter.plan(bars)
    painter.restore()


def paint_axis(painter: QPainter, bars: Bars, frame: Frame, colours: Colours) -> None:
    """Paint grid lines through the frame, with their times below it."""
    area, height = frame.area, painter.fontMetrics().height()
    for time, label in time_ticks(bars.instance, frame.start, frame.end, area.width()):
        x = float(frame.x(time))
        painter.setPen(QColor(colours.grid))
        painter.drawLine(QLineF(x, area.top(), x, area.bottom() + 3))
        painter.setPen(QColor(colours.faint))
        width = painter.fontMetrics().horizontalAdvance(label) + 4
        left = max(0, min(x - width / 2, area.right() - width + 6))
        box = QRectF(left, area.bottom() + 3, width, height)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)
