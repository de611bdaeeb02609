"""How the search's best objective has fallen."""

import numpy as np

from flowshop_gui.charts.base import Chart
from flowshop_gui.platform import theme
from solver.model.language import tr
from solver.planning.result import Result


class Convergence(Chart):
    def __init__(self) -> None:
        super().__init__(
            tr("Convergence"), tr("While Optimise runs, this shows the plan getting better.")
        )
        self.history: tuple[tuple[float, float], ...] = ()
        self.curve = self.plot(stepMode="right", antialias=True)
        self.label_axes(tr("Seconds of search"), tr("Score (lower is better)"))

    def show_result(self, result: Result | None) -> None:
        self.history = result.history if result else ()
        self.refresh()

    def redraw(self) -> bool:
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
