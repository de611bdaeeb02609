"""A chart of several plans' figures, a colour per method, along the time at which they finish."""

from collections.abc import Mapping
from typing import Any

import pyqtgraph as pg

from flowshop_gui.charts.base import Chart, TimeAxis
from flowshop_gui.platform import theme
from solver.model.instance import Instance
from solver.model.language import tr
from solver.planning.result import METHOD_NAMES, Result
from solver.simulation.figures import Figures

METHODS = ("best", "paper", "expected-buffer", "no-buffer")  # in the order of the theme's colours


def method_colour(method: str) -> str:
    return theme.colours().methods[METHODS.index(method)]


class PlansChart(Chart):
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
        """Return the item that stands for each method in the legend."""
        raise NotImplementedError

    def show_result(self, result: Result | None) -> None:
        if result is None:
            self.show_plans(None, {})
            return
        plans = {"best": result.figures} | {rule: result.baselines[rule] for rule in self.baselines}
        self.show_plans(result.plan.instance, plans, best_title=tr("This plan"))

    def show_plans(
        self, instance: Instance | None, plans: Mapping[str, Figures], best_title: str = ""
    ) -> None:
        self.instance, self.plans = instance, plans
        self._titles = {method: tr(METHOD_NAMES[method]) for method in plans}
        self._titles |= {"best": best_title} if best_title else {}
        self.refresh()

    def redraw(self) -> bool:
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
