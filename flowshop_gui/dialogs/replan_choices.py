"""The two choices of a replan, or the plan that they would replace while there are none."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QFrame,
    QGridLayout,
    QRadioButton,
    QScrollArea,
    QWidget,
)

from flowshop_gui.charts.stacked_gantts import StackedGantts
from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import Label
from solver.model.instance import Instance
from solver.model.language import tr
from solver.planning.replanning.choices import Replan
from solver.planning.result import Result
from solver.text.changes import choice_titles, replan_summary

SUMMARY_LINES = 8


class ReplanChoices(QWidget):
    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self.choices: Replan | None = None
        self._titles = choice_titles(instance)
        self._running: Result | None = None
        self._shows_running = True
        self.radios = [QRadioButton(title) for title in self._titles]
        self.summaries = [Label(wrap=True), Label(wrap=True)]
        self.gantts = StackedGantts()
        scrolled = QScrollArea(widgetResizable=True)
        scrolled.setFrameShape(QFrame.Shape.NoFrame)
        scrolled.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scrolled.setWidget(self.gantts)
        grid, group = QGridLayout(self), QButtonGroup(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for column, (radio, summary) in enumerate(zip(self.radios, self.summaries, strict=True)):
            radio.setFont(theme.scaled_font(self, 1.05, bold=True))
            summary.setAlignment(Qt.AlignmentFlag.AlignTop)
            summary.setMinimumHeight(SUMMARY_LINES * self.fontMetrics().height())
            group.addButton(radio)
            grid.addWidget(radio, 0, column)
            grid.addWidget(summary, 1, column)
            grid.setColumnStretch(column, 1)
        grid.addWidget(scrolled, 2, 0, 1, 2)
        grid.setRowStretch(2, 1)
        self.show_running()

    @property
    def chosen(self) -> Result | None:
        if self.choices is None:
            return None
        return self.choices.reorder if self.radios[1].isChecked() else self.choices.keep

    def set_running(self, result: Result) -> None:
        self._running = result
        if self._shows_running:
            self.show_running()

    def show_running(self) -> None:
        self.withdraw()
        self._shows_running = True
        for widget in (*self.radios, *self.summaries):
            widget.hide()
        self.gantts.show_plans({tr("The plan so far"): self._running} if self._running else {})

    def withdraw(self) -> None:
        """They stay in sight, greyed out, until there are new ones."""
        self.choices = None
        for widget in (*self.radios, *self.summaries):
            widget.setEnabled(False)

    def show_keep(self, keep: Result) -> None:
        self._show([keep], None, tr("Searching…"))

    def show_choices(self, choices: Replan) -> None:
        self.choices = choices
        results = [choices.keep, *[choices.reorder] * (choices.reorder is not choices.keep)]
        self._show(results, choices.preferred, tr("No better plan was found."))

    def _show(self, results: list[Result], preferred: Result | None, without_second: str) -> None:
        self._shows_running = False
        for index, (radio, summary) in enumerate(zip(self.radios, self.summaries, strict=True)):
            result, title = results[index] if index < len(results) else None, self._titles[index]
            is_preferred = result is not None and result is preferred
            radio.setText(tr("{choice} (recommended)", choice=title) if is_preferred else title)
            radio.setEnabled(result is not None and preferred is not None)
            if is_preferred:
                radio.setChecked(True)
            summary.setText("\n".join(replan_summary(result)) if result else without_second)
            summary.setEnabled(True)
            radio.show()
            summary.show()
        self.gantts.show_plans(dict(zip(self._titles, results, strict=False)))
