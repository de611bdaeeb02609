"""The tabs below the Gantt chart that list the plan: Deliveries, Load and Order."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QColor, QDropEvent, QShowEvent
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from flowshop_gui.charts.load import LoadChart, LoadKey
from flowshop_gui.platform.widgets import (
    BARE,
    STRETCH,
    Label,
    button,
    hbox,
    scrolled,
    tooltip,
    vbox,
)
from flowshop_gui.tables.figures import FigureTable
from solver.model.language import tr
from solver.model.wording import due_text, moment_text
from solver.network.load import stage_loads
from solver.planning.result import Result
from solver.text.figures import AT_RISK, bottleneck_text, chance_text
from solver.text.operations import has_lots

JOB = Qt.ItemDataRole.UserRole


class ResultPanel(QWidget):
    """A result panel is a tab that shows the plan, and is filled only while it can be seen."""

    result: Result | None = None

    def fill(self) -> None:
        """Draw `result`, which may be None."""
        raise NotImplementedError

    def show_result(self, result: Result | None) -> None:
        """Take a plan, and draw it now or when the tab is next shown."""
        self.result = result
        if self.isVisible():
            self.fill()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.fill()


class Deliveries(ResultPanel):
    """This tab lists when each order will be finished, the riskiest first."""

    order_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._orders: list[int] = []
        self.table = FigureTable(tr("Deliveries"))
        self.setLayout(vbox(self.table, margins=BARE))
        self.table.selectionModel().selectionChanged.connect(self._on_row)

    def _on_row(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            self.order_clicked.emit(self._orders[index.row()])

    def fill(self) -> None:
        """List the orders."""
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
            {n for n, order in enumerate(self._orders) if figures.on_time[order] < AT_RISK},
        )


class LoadPanel(ResultPanel):
    """This tab shows which stage is the bottleneck."""

    def __init__(self) -> None:
        super().__init__()
        self.verdict, self.chart = Label(clipped=True), LoadChart()
        self.verdict.setToolTip(
            tooltip(tr("Shares of the time that a stage's machines have up to the planned finish."))
        )
        chart = scrolled(self.chart, takes_focus=True)
        chart.setAccessibleName(tr("Load"))
        self.setLayout(
            vbox(hbox((self.verdict, 1), LoadKey()), chart, margins=(0, 4, 0, 0), spacing=4)
        )

    def fill(self) -> None:
        """Show the stages' loads."""
        plan = self.result.plan if self.result else None
        loads = stage_loads(plan) if plan else []
        self.chart.show_loads(plan.instance if plan else None, loads)
        self.verdict.setText(
            bottleneck_text(loads[0]) if loads else tr("Click Optimise to make a plan.")
        )


class _OrderList(QListWidget):
    dropped = Signal(int, int)  # the job, and the row that it was dropped on

    def dropEvent(self, event: QDropEvent) -> None:
        """The list does not move the row itself: it is filled again from the new plan."""
        row = self.indexAt(event.position().toPoint()).row()
        event.setDropAction(Qt.DropAction.IgnoreAction)
        event.accept()
        self.dropped.emit(self.currentItem().data(JOB), row if row >= 0 else self.count() - 1)


class OrderPanel(ResultPanel):
    """This tab lists the job order, in which jobs can be moved and pinned."""

    job_clicked = Signal(object)
    job_moved = Signal(int, int)  # the job and its new position
    stepped = Signal(int, int)  # the job, and by how many positions
    pin_toggled = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._selected: int | None = None
        self._colours: dict[str, str] = {}
        self.list = _OrderList()
        self.list.setAccessibleName(tr("Order"))
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setUniformItemSizes(True)
        self.list.setIconSize(QSize(10, 10))
        self.pin = button(tr("Pin"), lambda: self.pin_toggled.emit(self._selected))
        self._buttons = [
            button(tr("Move earlier"), lambda: self.stepped.emit(self._selected, -1)),
            button(tr("Move later"), lambda: self.stepped.emit(self._selected, 1)),
            self.pin,
        ]
        self.hint = Label(colour="faint", wrap=True)
        self.hint.setMaximumWidth(220)
        side = vbox(*self._buttons, self.hint, STRETCH)
        self.setLayout(hbox((self.list, 1), side, margins=(0, 4, 0, 0)))
        self.list.itemSelectionChanged.connect(self._on_item)
        self.list.dropped.connect(self._on_drop)

    def show_colours(self, colours: dict[str, str]) -> None:
        """Mark the jobs with their orders' colours, which are given by name."""
        self._colours = colours
        self.show_result(self.result)

    def select(self, job: int | None) -> None:
        """Select a job without reporting it, and enable the buttons that can act on it."""
        self._selected = job
        plan = self.result.plan if self.result else None
        jobs = list(plan.open_jobs) if plan else []
        with QSignalBlocker(self.list):
            self.list.setCurrentRow(jobs.index(job) if job in jobs else -1)
        for widget in self._buttons:
            widget.setEnabled(job in jobs and self._is_movable)
        is_pinned = plan and job in jobs and plan.instance.jobs[job].position
        self.pin.setText(tr("Unpin") if is_pinned else tr("Pin"))

    @property
    def _is_movable(self) -> bool:
        return self.result is None or not self.result.plan.instance.work.overtaking

    def fill(self) -> None:
        """List the open jobs."""
        self.list.setDragEnabled(self._is_movable)
        hint = tr("Drag a job here or in the Gantt chart. Optimise works around pinned jobs.")
        if not self._is_movable:
            hint = tr("Jobs are listed by their first start. Move operations in the Gantt chart.")
        self.hint.setText(hint)
        position = self.list.verticalScrollBar().value()
        with QSignalBlocker(self.list):
            self.list.clear()
            for job in self.result.plan.open_jobs if self.result else ():
                self.list.addItem(self._item(job))
        self.list.doItemsLayout()
        self.list.verticalScrollBar().setValue(position)
        self.select(self._selected)

    def _item(self, job: int) -> QListWidgetItem:
        assert self.result is not None
        plan = self.result.plan
        position, name = plan.positions[job], plan.instance.jobs[job].name
        if position <= len(plan.instance.progress):
            name = tr("{job} (started)", job=name)
        elif plan.instance.jobs[job].position:
            name = tr("{job} (pinned)", job=name)
        item = QListWidgetItem(f"{position}.  {name}")
        item.setData(JOB, job)
        if colour := self._colours.get(plan.instance.orders[plan.instance.order_of[job]].name):
            item.setData(Qt.ItemDataRole.DecorationRole, QColor(f"#{colour}"))
        return item

    def _on_item(self) -> None:
        for item in self.list.selectedItems():
            self.job_clicked.emit(item.data(JOB))

    def _on_drop(self, job: int, index: int) -> None:
        if self.result:
            self.job_moved.emit(job, self.result.plan.positions[self.result.plan.open_jobs[index]])
