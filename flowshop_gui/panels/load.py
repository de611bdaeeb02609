"""The tab that shows which stage is the bottleneck."""

from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QSizePolicy, QVBoxLayout

from flowshop_gui.charts.load import LoadChart, LoadKey
from flowshop_gui.panels.result_panel import ResultPanel
from flowshop_gui.platform.widgets import Label, tooltip
from solver.model.language import tr
from solver.network.load import stage_loads
from solver.text.figures import bottleneck_text


class LoadPanel(ResultPanel):
    def __init__(self) -> None:
        super().__init__()
        self.verdict, self.chart = Label(), LoadChart()
        self.verdict.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.verdict.setToolTip(
            tooltip(tr("Shares of the time that a stage's machines have up to the planned finish."))
        )
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setAccessibleName(tr("Load"))
        scroll.setWidget(self.chart)
        row = QHBoxLayout()
        row.addWidget(self.verdict, 1)
        row.addWidget(LoadKey())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(row)
        layout.addWidget(scroll)

    def fill(self) -> None:
        plan = self.result.plan if self.result else None
        loads = stage_loads(plan) if plan else []
        self.chart.show_loads(plan.instance if plan else None, loads)
        self.verdict.setText(
            bottleneck_text(loads[0]) if loads else tr("Click Optimise to make a plan.")
        )
