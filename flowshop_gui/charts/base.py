"""What all charts share: the theme, a text for when they are empty, and an axis of time."""

import math
from datetime import datetime, time, timedelta
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen

from flowshop_gui.platform import theme
from solver.model.calendar import DAY, Calendar
from solver.model.instance import Instance
from solver.model.wording import day_text, duration_text

NUMBER_SPACING, DATE_SPACING = 95, 80  # pixels
_CLOCK_STEPS = (60, 300, 900, 1_800, 3_600, 7_200, 14_400, 21_600, 43_200, DAY)
CLEAR_OF_THE_EDGE = 22  # pixels, so that the last label is not cut off


def time_ticks(
    instance: Instance, low: float, high: float, pixels: float
) -> list[tuple[float, str]]:
    """Return round moments to mark on an axis of working time, each with its label."""
    if not high > low or pixels <= 0:  # wide names can leave a small chart no room
        return []
    if instance.calendar:
        return _clock_ticks(instance.calendar, low, high, (high - low) * DATE_SPACING / pixels)
    least = (high - low) * NUMBER_SPACING / pixels
    step = _round_step(least, instance.time_unit)
    times = (step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [(value, duration_text(instance, value, 8)) for value in times]


def _round_step(least: float, unit: str | None) -> float:
    """Seconds and minutes are read as minutes and hours, so their round steps divide 60."""
    if unit in ("s", "min") and least > 10:
        if least <= 60:
            return next(step for step in (15, 20, 30, 60) if step >= least)
        return 60 * _round_step(least / 60, "min" if unit == "s" else "h")
    scale = 10.0 ** math.floor(math.log10(least))
    return next(scale * factor for factor in (1, 2, 3, 5, 10) if scale * factor >= least)


def _clock_ticks(
    calendar: Calendar, low: float, high: float, least: float
) -> list[tuple[float, str]]:
    """Each day's first working moment gets its date; round hours fill the room that is left."""
    first, last = calendar.moment(low), calendar.moment(high, finish=True)
    if last.year > 9_000 or first.year < 1_000:
        return []
    midnight = datetime.combine(first.date(), time(0))
    days = (last - midnight).days + 1
    ticks: dict[float, str] = {}

    def offer(moment: datetime, dated: bool) -> None:
        at = calendar.working_time(moment)
        if dated and low == 0:  # a plan that starts in mid-shift still gets its date
            at = max(0.0, at)
        shown = calendar.moment(at)
        if (
            low <= at <= high
            and all(abs(at - other) >= least for other in ticks)
            and (dated or shown == moment)
        ):
            ticks[at] = day_text(shown) if dated else f"{shown:%H:%M}"

    for day in range(0, days, 1 + days // 100):
        offer(midnight + timedelta(day), dated=True)
    step = next((s for s in _CLOCK_STEPS if s >= least * calendar.unit_seconds), DAY)
    if step < DAY:
        begin = int((first - midnight).total_seconds()) // step * step
        for seconds in range(begin, int((last - midnight).total_seconds()) + 1, step)[:5_000]:
            offer(midnight + timedelta(seconds=seconds), dated=False)
    # A reader must never have to guess the day of the first hours.
    if ticks and ":" in ticks[at := min(ticks)]:
        ticks[at] = f"{day_text(calendar.moment(at))} {ticks[at]}"
        for near in [other for other in ticks if at < other < at + 1.4 * least]:
            del ticks[near if ":" in ticks[near] else at]
    return sorted(ticks.items())


class TimeAxis(pg.AxisItem):
    """A time axis shows working time, labelled with the shop's clock if the instance has one."""

    def __init__(self, orientation: str = "bottom") -> None:
        super().__init__(orientation)
        self.instance: Instance | None = None
        self._labels: dict[float, str] = {}

    def use(self, instance: Instance | None) -> None:
        """Label the axis with this instance's unit or calendar."""
        if instance is not self.instance:
            self.instance, self.picture = instance, None
            self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        ticks = time_ticks(self.instance, low, high, size) if self.instance and size > 0 else []
        last = high - (high - low) * CLEAR_OF_THE_EDGE / max(size, 1)
        self._labels = {time: label for time, label in ticks if time <= last}
        return [(1.0, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels.get(value, "") for value in values]


class Chart(pg.PlotWidget):
    """A chart follows the theme, and draws itself in `redraw` only while it can be seen."""

    def __init__(self, name: str, empty_text: str, **options: Any) -> None:
        super().__init__(enableMenu=False, **options)
        self.empty_text, self.is_empty, self._stale = empty_text, True, True
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hideButtons()
        self.setMouseEnabled(False, False)
        self.plotItem.layout.setContentsMargins(4, 6, 12, 2)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(maxTickLevel=0)
        self._recolour()

    def redraw(self) -> bool:
        """Draw everything, and return whether there is anything to see."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Redraw now if the chart can be seen, and else when it is next shown."""
        self._stale = not self.isVisible()
        if not self._stale:
            was_empty, self.is_empty = self.is_empty, not self.redraw()
            self.plotItem.setVisible(not self.is_empty)
            if was_empty or self.is_empty:  # otherwise the items repaint what has changed
                self.viewport().update()

    def line_pen(self, colour: str) -> QPen:
        """Return a pen for a curve, which is as thick on a sharp screen as on any other."""
        return pg.mkPen(colour, width=2 * self.devicePixelRatioF())

    def label_axes(self, bottom: str, left: str) -> None:
        """Give the axes their titles."""
        for side, text in (("bottom", bottom), ("left", left)):
            if self.getAxis(side).labelText != text:
                self.setLabel(side, text)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        if self._stale:
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "is_empty" in vars(self):
            self._recolour()
            self.refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.is_empty:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours().faint))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self.empty_text)

    def _recolour(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.paper)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(colours.grid)
            self.getAxis(side).setTextPen(colours.ink if side == "left" else colours.faint)
