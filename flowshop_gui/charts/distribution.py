"""When the last job really finishes, over the simulated runs."""

from collections.abc import Mapping

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from flowshop_gui.charts.base import Chart, Legend, TimeAxis, method_colour
from flowshop_gui.charts.tradeoff import SYMBOLS
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.result import METHOD_NAMES, Figures, Result

BINS = 36


class Distribution(Chart):
    def __init__(self) -> None:
        self._axis = TimeAxis()
        super().__init__(
            tr("Finish time risk"),
            tr("With a plan and failure data, this shows how much the finish time can vary."),
            axisItems={"bottom": self._axis},
        )
        self.plans: Mapping[str, Figures] = {}
        self._instance: Instance | None = None
        self._titles: Mapping[str, str] = {}
        self.curves = {method: self.plot() for method in reversed(SYMBOLS)}
        self._legend = Legend(self)
        self.label_axes(tr("Actual finish"), tr("Share of runs (%)"))

    def show_result(self, result: Result | None) -> None:
        plans = (
            {"best": result.figures, "no-buffer": result.baselines["no-buffer"]} if result else {}
        )
        self.show_plans(result.plan.instance if result else None, plans, {"best": tr("This plan")})

    def show_plans(
        self, instance: Instance | None, plans: Mapping[str, Figures], titles: Mapping[str, str]
    ) -> None:
        self._instance, self.plans, self._titles = instance, plans, titles
        self.refresh()

    def redraw(self) -> bool:
        if self._instance is None or not self._instance.work.has_failures:
            return False
        self._axis.use(self._instance)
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
                pen = pg.mkPen(method_colour(method), width=2)
                curve.setData(
                    edges, shares, stepMode="center", pen=pen, fillLevel=0, fillBrush=fill
                )
        self._legend.show_items(
            {self._titles.get(m) or tr(METHOD_NAMES[m]): self.curves[m] for m in self.plans}
        )
        return True
