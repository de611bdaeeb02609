"""What is new, gone and changed since the issued plan, before any of it is taken."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHeaderView, QVBoxLayout, QWidget

from flowshop_gui.dialogs.order_questions import OrderQuestions
from flowshop_gui.dialogs.rush_order import RushOrder
from flowshop_gui.tables.figures import FigureTable
from solver.model.instance import Instance
from solver.model.language import tr
from solver.network.changes import CLEARED, FINISHED
from solver.planning.replanning.review import Review
from solver.text.changes import change_details, change_word


class OrderChanges(QWidget):
    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance = instance
        self.questions, self.rush = OrderQuestions(), RushOrder(instance)
        self.table = FigureTable(tr("Changes to the orders"), words=True)
        self.drop_finished = QCheckBox(tr("Clear finished orders from the tables"))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 6, 0, 0)
        column.addWidget(self.questions, 3)
        column.addWidget(self.table, 1)
        for widget in (self.drop_finished, self.rush):
            column.addWidget(widget)
        for signal in (
            self.questions.answered,
            self.drop_finished.toggled,
            self.rush.wanted.toggled,
            self.rush.table.cellChanged,
        ):
            signal.connect(lambda *_: self.changed.emit())

    def show_review(self, review: Review) -> None:
        self.questions.show_questions(review.questions)
        changes = sorted(review.changes, key=lambda change: change.kind in (FINISHED, CLEARED))
        self.table.show_rows(
            [tr("Job"), tr("Change"), tr("Details")],
            [(c.order, change_word(c), change_details(self._instance, c)) for c in changes],
        )
        self.table.horizontalHeader().setSectionResizeMode(
            1, QHeaderView.ResizeMode.ResizeToContents
        )
