"""The plan's four figures, each against the same order without buffers."""

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from flowshop_gui import theme
from flowshop_gui.widgets import Label, tooltip
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.result import Result
from solver.model.wording import chance_text, duration_text, moment_text, number_text


class Headline(QWidget):
    def __init__(self) -> None:
        super().__init__()
        titles = (
            tr("Planned finish"),
            tr("Expected finish"),
            tr("9 times in 10 by"),
            tr("Operations on plan"),
        )
        self.values = [Label() for _ in titles]
        self.remarks = [Label(colour="faint") for _ in titles]
        layout = QGridLayout(self)
        layout.setContentsMargins(8, 2, 8, 2)
        layout.setVerticalSpacing(0)
        for column, title in enumerate(titles):
            self.values[column].setFont(theme.scaled_font(self, 1.55, bold=True))
            self.remarks[column].setFont(theme.scaled_font(self, 0.92))
            for row, label in enumerate((Label(title), self.values[column], self.remarks[column])):
                # Changing text must not move the columns while the slider is dragged.
                label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
                layout.addWidget(label, row, column)
            layout.setColumnStretch(column, 1)
        self.show_result(None)

    def show_result(self, result: Result | None) -> None:
        cells = [("–", "", "")] * len(self.values) if result is None else _cells(result)
        for value, remark, (text, comparison, tip) in zip(
            self.values, self.remarks, cells, strict=True
        ):
            value.setText(text)
            remark.setText(comparison)
            value.setToolTip(tooltip(tip))
            remark.setToolTip(
                tooltip(comparison and tr("Compared with the same job order without buffers."))
            )


def _cells(result: Result) -> list[tuple[str, str, str]]:
    instance, ours, bare = result.plan.instance, result.figures, result.baselines["no-buffer"]
    times = (
        (
            ours.planned_makespan,
            bare.planned_makespan,
            tr("When the last operation ends on paper, buffers included."),
        ),
        (
            ours.expected_makespan,
            bare.expected_makespan,
            tr(
                "The average of {runs:,} simulated runs, ± {error} (quality robustness, z_q).",
                runs=ours.runs,
                error=duration_text(instance, ours.makespan_error, 2),
            ),
        ),
        (ours.promised_makespan, bare.promised_makespan, tr("A finish that you can promise.")),
    )
    on_plan = tr(
        "Delay per operation: {each}. In all: {total} (solution robustness, z_s).",
        each=duration_text(instance, ours.delay_per_operation),
        total=number_text(ours.expected_delay),
    )
    return [
        *(
            (moment_text(instance, time), _difference(instance, time - other), tip)
            for time, other, tip in times
        ),
        (
            chance_text(instance, ours.share_on_plan),
            tr("{chance} without buffers", chance=chance_text(instance, bare.share_on_plan)),
            on_plan,
        ),
    ]


def _difference(instance: Instance, difference: float) -> str:
    if abs(difference) < 1e-6 * instance.work.times.max():
        return tr("the same without buffers")
    sign = "+" if difference > 0 else "−"
    return tr(
        "{difference} for buffers", difference=sign + duration_text(instance, abs(difference), 2)
    )
