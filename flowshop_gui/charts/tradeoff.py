"""Expected finish against delay: what buffers cost and what they buy."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from flowshop_gui.charts.plans_chart import PlansChart, method_colour
from flowshop_gui.platform import theme
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import with_unit
from solver.planning.result import BASELINES, Result
from solver.planning.slider import position_of, weight_at
from solver.simulation.figures import Figures

FLAT = 0.02  # of the largest delay
SYMBOLS = {"best": "o", "paper": "d", "expected-buffer": "t1", "no-buffer": "s"}


class TradeOffChart(PlansChart):
    baselines = BASELINES
    weight_clicked = Signal(float)

    def __init__(self) -> None:
        super().__init__(
            tr("Trade-off"),
            tr("With a plan and failure data, this shows what buffers cost and what they buy."),
        )
        self.points: Mapping[str, Sequence[Result]] = {}
        self._drawn: dict[object, object] = {}
        self.curves = {method: self.plot(antialias=True) for method in ("paper", "best")}
        self.markers = {
            method: pg.ScatterPlotItem(symbol=symbol, size=12) for method, symbol in SYMBOLS.items()
        }
        for marker in reversed(self.markers.values()):
            self.addItem(marker)
        self.scene().sigMouseClicked.connect(self._on_click)

    def show_curves(self, points: Mapping[str, Sequence[Result]]) -> None:
        self.points = points
        clickable = len(points) == 1 and any(points.values())
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor
        )
        self.refresh()

    def draw_plans(self, instance: Instance) -> Mapping[str, Any]:
        self.label_axes(
            tr("Expected finish"), with_unit(tr("Delay per operation"), instance.time_unit)
        )
        for method, curve in self.curves.items():
            line = _coordinates([point.figures for point in self.points.get(method, ())])
            if self._has_changed(curve, line, self.devicePixelRatioF(), method_colour(method)):
                curve.setData(*line, pen=self.line_pen(method_colour(method)))
        for method, marker in self.markers.items():
            spot = _coordinates([self.plans[method]] if method in self.plans else [])
            if self._has_changed(method, theme.colours()):
                marker.setBrush(method_colour(method))
                marker.setPen(theme.colours().paper)
            if self._has_changed(marker, spot):
                marker.setData(*spot)
        self._frame()
        return self.markers

    def _frame(self) -> None:
        """Leave out the curve's long flat tail, or else all of it beyond the plan's next point."""
        highest = max(plan.delay_per_operation for plan in self.plans.values())
        points = [point.figures for curve in self.points.values() for point in curve]
        steep = [plan for plan in points if plan.delay_per_operation > FLAT * highest]
        finishes, _ = _coordinates([*steep, *self.plans.values()])
        beyond = [finish for finish in _coordinates(points)[0] if finish >= max(finishes)]
        finishes += sorted(beyond)[:1]  # so that the axis holds still between two points
        if self._has_changed("frame", min(finishes), max(finishes), highest):
            self.setXRange(min(finishes), max(finishes), padding=0.06)
            self.setYRange(0, highest, padding=0.08)

    def _has_changed(self, part: object, *state: object) -> bool:
        """The slider moves one marker. Setting all the rest again would take half a frame."""
        before, self._drawn[part] = self._drawn.get(part), state
        return state != before

    def _on_click(self, click: Any) -> None:
        """Choose the weight of the nearest point on the curve, as the eye measures it."""
        rungs = self.points.get("best", ())[::-1]
        if len(rungs) < 2 or self.instance is None:
            return
        view, operations = self.getViewBox(), self.instance.work.operations
        spot, pixel = view.mapSceneToView(click.scenePos()), view.viewPixelSize()
        known, fine = (
            [position_of(point.weight, operations) for point in rungs],
            np.linspace(0, 1, 201),
        )
        x, y = (
            np.interp(fine, known, axis)
            for axis in _coordinates([point.figures for point in rungs])
        )
        nearest = np.hypot((x - spot.x()) / pixel[0], (y - spot.y()) / pixel[1]).argmin()
        self.weight_clicked.emit(weight_at(float(fine[nearest]), operations))


def _coordinates(plans: Sequence[Figures]) -> tuple[list[float], list[float]]:
    return [plan.expected_makespan for plan in plans], [plan.delay_per_operation for plan in plans]
