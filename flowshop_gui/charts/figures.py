"""The charts of a plan's figures: the trade-off, the finish time risk and the convergence."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor

from flowshop_gui.charts.base import Chart, TimeAxis
from flowshop_gui.platform import theme
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import with_unit
from solver.planning.result import BASELINES, METHOD_NAMES, Result
from solver.planning.slider import position_of, weight_at
from solver.simulation.figures import Figures

METHODS = ("best", "paper", "expected-buffer", "no-buffer")  # in the order of the theme's colours
FLAT = 0.02  # of the largest delay
SYMBOLS = {"best": "o", "paper": "d", "expected-buffer": "t1", "no-buffer": "s"}
BINS = 36


def method_colour(method: str) -> str:
    """Return the colour that stands for a method in the present theme."""
    return theme.colours().methods[METHODS.index(method)]


class PlansChart(Chart):
    """This chart shows several plans' figures along the finish time, in a colour per method."""

    baselines: tuple[str, ...]  # those that are shown beside a single result

    def __init__(self, name: str, empty_text: str) -> None:
        self._axis = TimeAxis()
        super().__init__(name, empty_text, axisItems={"bottom": self._axis})
        self.instance: Instance | None = None
        self.plans: Mapping[str, Figures] = {}
        self._titles: dict[str, str] = {}
        self._legend = pg.LegendItem(offset=(-4, 2), verSpacing=-5)
        self._legend.setParentItem(self.getViewBox())
        self._listed: object = None

    def draw_plans(self, instance: Instance) -> Mapping[str, Any]:
        """Draw the plans, and return the item that stands for each method in the legend."""
        raise NotImplementedError

    def show_result(self, result: Result | None) -> None:
        """Show one plan beside its baselines."""
        if result is None:
            self.show_plans(None, {})
            return
        plans = {"best": result.figures} | {rule: result.baselines[rule] for rule in self.baselines}
        self.show_plans(result.plan.instance, plans, best_title=tr("This plan"))

    def show_plans(
        self, instance: Instance | None, plans: Mapping[str, Figures], best_title: str = ""
    ) -> None:
        """Show the figures of one plan per method."""
        self.instance, self.plans = instance, plans
        self._titles = {method: tr(METHOD_NAMES[method]) for method in plans}
        self._titles |= {"best": best_title} if best_title else {}
        self.refresh()

    def redraw(self) -> bool:
        """Draw the plans and the legend, and return whether there is anything to see."""
        if self.instance is None or not self.instance.work.is_uncertain:
            return False
        self._axis.use(self.instance)
        items = self.draw_plans(self.instance)
        # Rebuilding the legend is slow, so it waits until the entries or the theme change.
        if self._listed != (wanted := (self._titles, theme.colours())):
            self._listed = wanted
            self._legend.clear()
            self._legend.setLabelTextColor(theme.colours().ink)
            for method, title in self._titles.items():
                self._legend.addItem(items[method], title)
        return True


class TradeOffChart(PlansChart):
    """This chart shows expected finish against delay: what buffers cost and what they buy."""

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
        """Show each method's plans at several weights as a curve. A lone curve can be clicked."""
        self.points = points
        clickable = len(points) == 1 and any(points.values())
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor
        )
        self.refresh()

    def draw_plans(self, instance: Instance) -> Mapping[str, Any]:
        """Draw the curves, and return each method's marker."""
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


class Distribution(PlansChart):
    """This chart shows when the last job really finishes, over the simulated runs."""

    baselines = ("no-buffer",)

    def __init__(self) -> None:
        super().__init__(
            tr("Finish time risk"),
            tr("With a plan and failure data, this shows how much the finish time can vary."),
        )
        self.curves = {method: self.plot() for method in reversed(METHODS)}
        # The legend would draw a filled curve as a wedge, so plain lines stand in there.
        self._keys = {method: pg.PlotDataItem() for method in METHODS}
        self.label_axes(tr("Actual finish"), tr("Share of runs (%)"))

    def draw_plans(self, instance: Instance) -> Mapping[str, Any]:
        """Draw a histogram for each method, and return a line in its colour."""
        low = min(plan.makespans.min() for plan in self.plans.values())
        high = max(np.quantile(plan.makespans, 0.998) for plan in self.plans.values())
        edges = np.linspace(low, low + 1.05 * max(high - low, 0.01 * low), BINS + 1)
        for method, curve in self.curves.items():
            curve.setVisible(method in self.plans)
            if method in self.plans:
                runs = self.plans[method].makespans
                fill = QColor(method_colour(method))
                fill.setAlphaF(0.18)
                shares = 100 * np.histogram(runs, edges)[0] / len(runs)
                pen = self.line_pen(method_colour(method))
                self._keys[method].opts["pen"] = pen
                curve.setData(
                    edges, shares, stepMode="center", pen=pen, fillLevel=0, fillBrush=fill
                )
        return self._keys


class Convergence(Chart):
    """This chart shows how the search's best objective has fallen."""

    def __init__(self) -> None:
        super().__init__(
            tr("Convergence"), tr("While Optimise runs, this shows the plan getting better.")
        )
        self.history: tuple[tuple[float, float], ...] = ()
        self.curve = self.plot(stepMode="right", antialias=True)
        self.label_axes(tr("Seconds of search"), tr("Score (lower is better)"))

    def show_result(self, result: Result | None) -> None:
        """Show the history of a result's search."""
        self.history = result.history if result else ()
        self.refresh()

    def redraw(self) -> bool:
        """Draw the history, and return whether there is any."""
        if self.history:
            seconds, scores = np.array(self.history).T
            self.curve.setData(seconds, scores, pen=self.line_pen(theme.colours().accent))
            margin = max(0.08 * np.ptp(scores), 1e-3 * abs(scores[0]))
            self.setRange(
                xRange=(0, seconds[-1] * 1.02),
                yRange=(scores.min() - margin, scores.max() + margin),
                padding=0,
            )
        return bool(self.history)
