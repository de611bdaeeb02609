"""Expected finish against delay: what buffers cost and what they buy."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from flowshop_gui import theme
from flowshop_gui.charts.base import Chart, Legend, TimeAxis, method_colour
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.result import METHOD_NAMES, Figures, Result
from solver.model.wording import with_unit
from solver.tradeoff import position_of, weight_at

FLAT = 0.02  # of the largest delay
SYMBOLS = {"best": "o", "paper": "d", "expected-buffer": "t1", "no-buffer": "s"}


class TradeOffChart(Chart):
    weight_clicked = Signal(float)

    def __init__(self) -> None:
        self._axis = TimeAxis()
        super().__init__(
            tr("Trade-off"),
            tr("With a plan and failure data, this shows what buffers cost and what they buy."),
            axisItems={"bottom": self._axis},
        )
        self.points: Mapping[str, Sequence[Result]] = {}
        self.marked: Mapping[str, Figures] = {}
        self._instance: Instance | None = None
        self._titles: Mapping[str, str] = {}
        self.curves = {method: self.plot(antialias=True) for method in ("paper", "best")}
        self.markers = {
            method: pg.ScatterPlotItem(symbol=symbol, size=12) for method, symbol in SYMBOLS.items()
        }
        for marker in reversed(self.markers.values()):
            self.addItem(marker)
        self._legend = Legend(self)
        self.scene().sigMouseClicked.connect(self._on_click)

    def show_curves(self, points: Mapping[str, Sequence[Result]]) -> None:
        self.points = points
        clickable = len(points) == 1 and any(points.values())
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor
        )
        self.refresh()

    def show_result(self, result: Result | None) -> None:
        marked = {"best": result.figures, **result.baselines} if result else {}
        self.show_plans(result.plan.instance if result else None, marked, {"best": tr("This plan")})

    def show_plans(
        self, instance: Instance | None, marked: Mapping[str, Figures], titles: Mapping[str, str]
    ) -> None:
        self._instance, self.marked, self._titles = instance, marked, titles
        self.refresh()

    def redraw(self) -> bool:
        if self._instance is None or not self._instance.work.has_failures:
            return False
        colours = theme.colours()
        self._axis.use(self._instance)
        self.label_axes(
            tr("Expected finish"), with_unit(tr("Delay per operation"), self._instance.time_unit)
        )
        for method, curve in self.curves.items():
            plans = [point.figures for point in self.points.get(method, ())]
            curve.setData(*_coordinates(plans), pen=pg.mkPen(method_colour(method), width=2))
        for method, marker in self.markers.items():
            marker.setBrush(method_colour(method))
            marker.setPen(colours.paper)
            marker.setData(*_coordinates([self.marked[method]] if method in self.marked else []))
        self._legend.show_items(
            {self._titles.get(m) or tr(METHOD_NAMES[m]): self.markers[m] for m in self.marked}
        )
        self._frame()
        return True

    def _frame(self) -> None:
        """Leave out the curve's long flat tail, unless the plan is on it."""
        highest = max(plan.delay_per_operation for plan in self.marked.values())
        plans = (point.figures for curve in self.points.values() for point in curve)
        steep = [plan for plan in plans if plan.delay_per_operation > FLAT * highest]
        finishes, _ = _coordinates([*steep, *self.marked.values()])
        self.setXRange(min(finishes), max(finishes), padding=0.06)
        self.setYRange(0, highest, padding=0.08)

    def _on_click(self, click: Any) -> None:
        """Choose the weight of the nearest point on the curve, as the eye measures it."""
        rungs = self.points.get("best", ())[::-1]
        if len(rungs) < 2 or self._instance is None:
            return
        view, operations = self.getViewBox(), self._instance.work.operations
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
