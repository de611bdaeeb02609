"""A job to add while replanning."""

from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from flowshop_gui.platform.widgets import Label
from flowshop_gui.state.clock import Clock, notation
from flowshop_gui.tables.view import step_along_row
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.names import clean_text
from solver.model.problems import InputError
from solver.model.records import Job
from solver.workbook.draft import HEADERS
from solver.workbook.parse import Spellings
from solver.workbook.schema import convert
from solver.workbook.values import is_blank

_NO_DUE = later("Give it a due date, or it may well come last.")


class _Row(QTableWidget):
    def focusNextPrevChild(self, forward: bool) -> bool:
        return step_along_row(self, forward) or super().focusNextPrevChild(forward)


class RushOrder(QWidget):
    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance = instance
        extras = [
            *["product"] * bool(instance.routings),
            *["quantity"] * (instance.per_piece or any(step.rate for step in instance.routings)),
            "due",
            "priority",
            *["family"] * bool(instance.changeovers),
        ]
        self._fields = ["name", *extras, *["times"] * len(instance.column_names)]
        self._titles = [
            tr("Job"),
            *(tr(HEADERS["Jobs"][key]) for key in extras),
            *instance.column_names,
        ]
        self.wanted = QCheckBox(
            tr("Add a rush order (times per piece)")
            if instance.per_piece and instance.column_names
            else tr("Add a rush order")
        )
        self.table = table = _Row(1, len(self._fields))
        table.setAccessibleName(self.wanted.text())
        table.setHorizontalHeaderLabels(self._titles)
        table.setItem(0, 0, QTableWidgetItem(tr("Rush order")))
        table.verticalHeader().hide()
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setMinimumSectionSize(70)
        table.setFixedHeight(table.horizontalHeader().sizeHint().height() + table.rowHeight(0) + 20)
        table.setTabKeyNavigation(False)
        self.hint = Label(tr(_NO_DUE), colour="faint")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.wanted)
        for detail in (table, self.hint):
            layout.addWidget(detail)
            detail.hide()
            self.wanted.toggled.connect(detail.setVisible)

    def jobs(self, clock: Clock) -> list[Job]:
        self.hint.setText(tr(_NO_DUE))
        if not self.wanted.isChecked():
            return []
        values = [self._value(column, clock) for column in range(len(self._fields))]
        times = [
            value or 0.0
            for field, value in zip(self._fields, values, strict=True)
            if field == "times"
        ]
        given = {
            f: v
            for f, v in zip(self._fields, values, strict=True)
            if f != "times" and v is not None
        }
        instance = self._instance
        if not any(times) and "product" not in given:
            raise InputError(
                tr("The rush order needs a product from Routings.")
                if instance.routings
                else tr("The rush order needs a time on at least one machine.")
            )
        names = (name for job in instance.orders for name in (job.family, job.product) if name)
        spellings = Spellings([*(step.product for step in instance.routings), *names])
        given |= {key: spellings.find(given[key]) for key in ("family", "product") if key in given}
        return [
            Job(given.pop("name", ""), times, notes=[""] * len(self._instance.note_titles), **given)
        ]

    def _value(self, column: int, clock: Clock) -> Any:
        cell, field = self.table.item(0, column), self._fields[column]
        text = clean_text(cell.text()) if cell else ""
        try:
            if field != "due" or is_blank(text or None):
                return convert(field, text or None, clock.unit, notation())
            due = clock.read(text)
            self.hint.setText(tr("Due: {moment}", moment=clock.said(due, finish=True)))
            return due
        except ValueError as error:
            raise InputError(f"{self._titles[column]}: {error}") from None
