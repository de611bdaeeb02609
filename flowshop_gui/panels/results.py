"""The right half of the window: figures, Gantt and the charts below it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QSplitter, QTabWidget, QWidget

from flowshop_gui.charts.figures import Convergence, Distribution, TradeOffChart
from flowshop_gui.panels.banners import Banners
from flowshop_gui.panels.compare import ComparePanel
from flowshop_gui.panels.gantt_panel import FirstPlan, GanttPanel
from flowshop_gui.panels.headline import Headline, Worth
from flowshop_gui.panels.plan_tabs import Deliveries, LoadPanel, OrderPanel
from flowshop_gui.panels.remedies import RemediesPanel
from flowshop_gui.platform.widgets import vbox
from flowshop_gui.state.controller import PlanController
from solver.model.instance import Instance
from solver.model.language import tr
from solver.planning.result import Result
from solver.text.operations import shows_steps


class Results(QWidget):
    """This is the right half of the window: the figures, the Gantt chart and the tabs below."""

    job_selected = Signal(object)  # its order's name, or None

    def __init__(self, controller: PlanController, options: Callable[[], dict[str, Any]]) -> None:
        super().__init__()
        document = controller.document
        self.banners, self.headline, self.worth = (
            Banners(document),
            Headline(document),
            Worth(document),
        )
        self.gantt_panel = GanttPanel(document)
        self.gantt, self.first_plan = self.gantt_panel.gantt, FirstPlan(self.gantt_panel, document)
        self.tabs = QTabWidget(documentMode=True)
        self.trade_off, self.distribution = TradeOffChart(), Distribution()
        self.deliveries, self.load, self.order = Deliveries(), LoadPanel(), OrderPanel()
        self.remedies, self.convergence = RemediesPanel(controller), Convergence()
        self.compare = ComparePanel(controller, options)
        for tab, title in (
            (self.trade_off, tr("Trade-off")),
            (self.distribution, tr("Finish time risk")),
            (self.deliveries, tr("Deliveries")),
            (self.load, tr("Load")),
            (self.order, tr("Order")),
            (self.remedies, tr("What would help most?")),
            (self.convergence, tr("Convergence")),
            (self.compare, tr("Compare")),
        ):
            self.tabs.addTab(tab, title)
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(self.gantt_panel)
        self.splitter.addWidget(self.tabs)
        self.splitter.setSizes([580, 420])
        above = self.banners, self.headline, self.worth
        self.setLayout(vbox(*above, (self.splitter, 1), margins=(2, 4, 6, 0)))
        self._tab_before_search: QWidget | None = None
        self.tabs.setTabVisible(self.tabs.indexOf(self.load), False)
        document.watch(lambda now: now.instance, self._offer_load)
        document.watch(lambda now: now.result, self._show_result)
        document.watch(lambda now: now.progress or now.result, self.convergence.show_result)
        document.watch(
            lambda now: now.curve, lambda curve: self.trade_off.show_curves({"best": curve})
        )
        document.watch(lambda now: now.is_searching, self._follow_search)
        self.trade_off.weight_clicked.connect(controller.set_weight)
        self.tabs.currentChanged.connect(self._give_room)
        for signal in (self.compare.use.clicked, document.plan_replaced):
            signal.connect(self.leave_compare)
        self._give_room()
        self.gantt_panel.recoloured.connect(self.order.show_colours)
        self.deliveries.order_clicked.connect(self._on_order_clicked)
        for source in (self.gantt, self.order):
            source.job_clicked.connect(self._on_job_clicked)

    def select_job(self, name: str | None) -> None:
        """Select the order of that name, or none."""
        names = [order.name for order in self.gantt.bars.instance.orders] if self.gantt.bars else []
        self._select(self._job_of(names.index(name)) if name in names else None)

    def leave_compare(self) -> None:
        """Turn away from Compare, which hides the Gantt chart."""
        if self.tabs.currentWidget() is self.compare:
            self.tabs.setCurrentIndex(0)

    def _follow_search(self, is_searching: bool) -> None:
        """Convergence shows while it runs, unless the planner has turned to another tab."""
        before = self._tab_before_search
        if is_searching:
            self._tab_before_search = self.tabs.currentWidget()
            self.tabs.setCurrentWidget(self.convergence)
        elif before and self.tabs.currentWidget() is self.convergence:
            self.tabs.setCurrentWidget(before)

    def _give_room(self) -> None:
        """Compare has Gantt charts of its own, and needs the height for them."""
        comparing = self.tabs.currentWidget() is self.compare
        self.gantt_panel.setVisible(not comparing)
        policy = QSizePolicy.Policy.Preferred if comparing else QSizePolicy.Policy.Ignored
        self.compare.setSizePolicy(policy, policy)

    def _offer_load(self, instance: Instance | None) -> None:
        """While a cell is bad there is no instance, and the tab stays as it was."""
        if instance:
            self.tabs.setTabVisible(self.tabs.indexOf(self.load), shows_steps(instance))

    def _job_of(self, order: int) -> int | None:
        """The lot that was clicked stays the one to move, when its order's row answers."""
        if (bars := self.gantt.bars) is None or order == self.gantt.selected_order:
            return self.gantt.selected
        return bars.first_lots.get(order, bars.instance.lots[order][0])

    def _select(self, job: int | None) -> None:
        self.gantt.select(job)
        self.order.select(job)
        self.gantt_panel.reveal_selected()

    def _on_order_clicked(self, order: int) -> None:
        self._on_job_clicked(self._job_of(order))

    def _on_job_clicked(self, job: int | None) -> None:
        self._select(job)
        bars, order = self.gantt.bars, self.gantt.selected_order
        self.job_selected.emit(
            None if order is None or bars is None else bars.instance.orders[order].name
        )

    def _show_result(self, result: Result | None) -> None:
        for view in (self.trade_off, self.distribution, self.deliveries, self.load, self.order):
            view.show_result(result)
        self.order.select(self.gantt.selected)
