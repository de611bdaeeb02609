"""The table of deliveries, which follows the plan."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout

from flowshop_gui.panels.result_panel import ResultPanel
from flowshop_gui.tables.figures import FigureTable
from solver.model.language import tr
from solver.model.wording import due_text, moment_text
from solver.text.figures import AT_RISK, chance_text
from solver.text.operations import has_lots


class Deliveries(ResultPanel):
    order_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._orders: list[int] = []
        self.table = FigureTable(tr("Deliveries"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        self.table.selectionModel().selectionChanged.connect(self._on_row)

    def _on_row(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            self.order_clicked.emit(self._orders[index.row()])

    def fill(self) -> None:
        headers = [
            tr("Job"),
            tr("Planned finish"),
            tr("90% promise time"),
            tr("Due"),
            tr("Chance on time"),
        ]
        if (result := self.result) is None:
            self.table.show_rows(headers, [])
            return
        instance, figures = result.plan.instance, result.figures.deliveries
        self._orders, counts_lots = result.riskiest_orders, has_lots(instance)
        rows = [
            [
                instance.orders[order].name,
                moment_text(instance, figures.planned_finish[order]),
                moment_text(instance, figures.promised_finish[order]),
                due_text(instance, order),
                ""
                if instance.orders[order].due is None
                else chance_text(instance, figures.on_time[order]),
                *([str(len(instance.lots[order]))] if counts_lots else []),
            ]
            for order in self._orders
        ]
        self.table.show_rows(
            [*headers, tr("Lots")] if counts_lots else headers,
            rows,
            {row for row, order in enumerate(self._orders) if figures.on_time[order] < AT_RISK},
        )
