"""The slider, and how hard to search."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFormLayout,
    QScrollArea,
    QSlider,
    QSpinBox,
    QToolButton,
    QWidget,
)

from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import STRETCH, Choice, Label, hbox, tooltip, vbox
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.snapshot import Snapshot
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.limits import MIN_WEIGHT
from solver.planning.result import BASELINES, METHOD_NAMES
from solver.planning.slider import position_of, weight_at
from solver.search.paper.settings import MAX_POPULATION, PaperSettings
from solver.simulation.threads import core_count

STEPS = 200
EFFORTS = {
    None: later("Normal"),
    2.0: later("Quick: 2 seconds"),
    60.0: later("Thorough: 1 minute"),
    600.0: later("Long: 10 minutes"),
}
PAPER_TITLES = {
    "population": later("Population"),
    "generations": later("Generations"),
    "crossover": later("Crossover probability"),
    "mutation": later("Mutation probability"),
    "r_max": later("Search rounds, r_max"),
}


class _WeightBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 6)


class Parameters(QWidget):
    """This panel has the slider, and the options for the search."""

    def __init__(self, controller: PlanController) -> None:
        super().__init__()
        self._operations = 1
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(STEPS)
        self.slider.setSingleStep(2)
        self.slider.setPageStep(20)
        self.slider.setAccessibleName(tr("Finish sooner or keep to plan"))
        self.slider.setMinimumHeight(26)
        self.slider.setToolTip(
            tooltip(tr("More buffer to the right. This is the paper's weight α, from 1 to 0.01."))
        )
        self.hint = Label(colour="faint")
        self.effort, self.method = Choice(EFFORTS), Choice(METHOD_NAMES)
        self.weight = _WeightBox(decimals=6, minimum=MIN_WEIGHT, maximum=1, singleStep=0.01)
        self.weight.setKeyboardTracking(False)
        self.seed = QSpinBox(maximum=999_999)
        self.threads = QSpinBox(minimum=1, maximum=core_count(), value=core_count())
        self.keep_order = QCheckBox()
        self.advanced = QToolButton(autoRaise=True)
        self.advanced.setCheckable(True)
        usual = PaperSettings()
        self.paper: dict[str, Any] = {
            "population": QSpinBox(minimum=2, maximum=MAX_POPULATION, value=usual.population),
            "generations": QSpinBox(maximum=100_000, value=usual.generations),
            "crossover": QDoubleSpinBox(maximum=1, singleStep=0.05, value=usual.crossover),
            "mutation": QDoubleSpinBox(maximum=1, singleStep=0.05, value=usual.mutation),
            "r_max": QSpinBox(maximum=1_000_000, value=usual.r_max),
        }
        self._lay_out()
        self.slider.valueChanged.connect(
            lambda step: controller.set_weight(weight_at(step / STEPS, self._operations))
        )
        self.weight.valueChanged.connect(controller.set_weight)
        self.advanced.toggled.connect(self._show_advanced)
        self._show_advanced(False)
        self.keep_order.setText(tr("Keep the table's job order"))
        controller.document.watch(lambda now: now.instance, self._show_instance)
        controller.document.watch(lambda now: (now.weight, self._operations), self._show_weight)
        controller.document.watch(_why_no_slider, self._show_hint)

    def options(self) -> dict[str, Any]:
        """Return the chosen options, as arguments for `solve`."""
        return {
            "method": self.method.currentData(),
            "seconds": self.effort.currentData(),
            "seed": self.seed.value(),
            "threads": self.threads.value(),
            "keep_order": self.keep_order.isChecked(),
            "paper": PaperSettings(**{name: box.value() for name, box in self.paper.items()}),
        }

    def show_options(self, options: dict[str, Any]) -> None:
        """Choose the options that another panel's `options` has returned."""
        self.method.choose(options["method"])
        self.effort.choose(options["seconds"])
        self.seed.setValue(options["seed"])
        self.threads.setValue(options["threads"])
        self.keep_order.setChecked(options["keep_order"])
        for name, box in self.paper.items():
            box.setValue(getattr(options["paper"], name))

    def _show_instance(self, instance: Instance | None) -> None:
        """In a shop, the table's order does not say which machine takes a job, or when."""
        if instance is None:
            return
        self._operations, one_order = instance.work.operations, instance.work.is_one_order
        self.keep_order.setText(
            tr("Keep the table's job order") if one_order else tr("Dispatch in the table's order")
        )
        rule = tr("No search: each operation goes to the machine that can finish it first.")
        self.keep_order.setToolTip("" if one_order else tooltip(rule))

    def _show_weight(self, scaled: tuple[float, int]) -> None:
        weight, operations = scaled
        with QSignalBlocker(self.slider), QSignalBlocker(self.weight):
            if weight_at(self.slider.value() / STEPS, operations) != weight:
                self.slider.setValue(round(STEPS * position_of(weight, operations)))
            self.weight.setValue(weight)

    def _show_hint(self, why_no_slider: str) -> None:
        self.slider.setEnabled(not why_no_slider)
        self.weight.setEnabled(not why_no_slider)
        self.hint.say(why_no_slider)

    def _lay_out(self) -> None:
        sooner, steadier = Label(tr("Finish sooner")), Label(tr("Keep to plan"))
        for label in (sooner, steadier):
            label.setFont(theme.scaled_font(self, 1.05, bold=True))
        ends = vbox(hbox(sooner, STRETCH, steadier), self.slider, self.hint, spacing=0)
        form = QFormLayout()
        form.addRow(tr("Effort"), self.effort)
        form.addRow(tr("Method"), self.method)
        self.advanced.setText(tr("Advanced"))
        self.advanced.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        details = QWidget()
        inner = QFormLayout(details)
        inner.addRow(tr("Weight α"), self.weight)
        inner.addRow(tr("Random seed"), self.seed)
        inner.addRow(tr("Threads"), self.threads)
        inner.addRow(self.keep_order)
        inner.addRow(Label(tr(METHOD_NAMES["paper"]), colour="faint"))
        for name, title in PAPER_TITLES.items():
            inner.addRow(tr(title), self.paper[name])
        self._details = QScrollArea(widgetResizable=True)
        self._details.setWidget(details)
        self._details.setFixedHeight(11 * self.fontMetrics().height())
        self._details.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(vbox(ends, form, self.advanced, self._details, margins=(8, 10, 2, 0)))

    def _show_advanced(self, shown: bool) -> None:
        self.advanced.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        self._details.setVisible(shown)


def _why_no_slider(now: Snapshot) -> str:
    if now.instance and not now.instance.work.is_uncertain:
        return tr("The slider needs failure data.")
    if now.current_result and now.current_result.method in BASELINES:
        return tr("This method's buffers follow a fixed rule.")
    return ""
