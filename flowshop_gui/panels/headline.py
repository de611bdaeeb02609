"""The figures above the Gantt chart, and the line that says what the plan is worth."""

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import Label, tooltip
from flowshop_gui.state.document import Document
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import duration_text, listed, moment_text, number_text
from solver.planning.remedies import Gain
from solver.planning.result import Result
from solver.text.changes import on_clock_of, put_at_risk
from solver.text.figures import chance_text, expected_end, fixed_repairs_text, jobs_at_risk
from solver.text.remedies import worth_remark, worth_text

LATENESS = 4  # the column that needs due dates
MOST_NAMED = 3


class Headline(QWidget):
    """The headline has the plan's figures, against those without buffers or before a move."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        titles = (
            tr("Planned finish"),
            tr("Expected finish"),
            tr("9 times in 10 by"),
            tr("Operations on plan"),
            tr("Expected lateness"),
        )
        # Changing text must not move the columns while the slider is dragged.
        self.titles = [Label(title, clipped=True) for title in titles]
        self.values = [Label(clipped=True) for _ in titles]
        self.remarks = [Label(colour="faint", clipped=True) for _ in titles]
        self.risks = Label(colour="danger", clipped=True)
        self._grid = layout = QGridLayout(self)
        layout.setContentsMargins(8, 2, 8, 2)
        layout.setVerticalSpacing(0)
        for column, title in enumerate(self.titles):
            self.values[column].setFont(theme.scaled_font(self, 1.5, bold=True))
            self.remarks[column].setFont(theme.scaled_font(self, 0.92))
            for row, label in enumerate((title, self.values[column], self.remarks[column])):
                layout.addWidget(label, row, column)
            layout.setColumnStretch(column, 10 if column < 3 else 8)
        self.optimism = Label(colour="faint", clipped=True)
        self.optimism.setFont(theme.scaled_font(self, 0.92))
        self.optimism.setToolTip(
            tooltip(tr("Say how much repairs vary: Edit › Fill in failure data."))
        )
        layout.addWidget(self.optimism, 3, 2, 1, len(titles) - 2)
        layout.addWidget(self.risks, 4, 0, 1, len(titles))
        document.watch(lambda now: (now.result, now.before_move), lambda both: self._show(*both))
        document.watch(lambda now: now.result is now.current_result, self.setEnabled)

    def _show(self, result: Result | None, before: Result | None) -> None:
        cells = [("–", "", "")] * len(self.values) if result is None else _cells(result, before)
        for value, remark, (text, comparison, tip) in zip(
            self.values, self.remarks, cells, strict=True
        ):
            value.setText(text)
            remark.setText(comparison)
            value.setToolTip(tooltip(tip))
        self.optimism.say(fixed_repairs_text(result.plan.instance) if result else "")
        has_due_dates = result is not None and result.plan.instance.work.has_due_dates
        for labels in (self.titles, self.values, self.remarks):
            labels[LATENESS].setVisible(has_due_dates)
        self._grid.setColumnStretch(LATENESS, 8 * has_due_dates)
        orders = put_at_risk(before, result) if before and result else []
        self.risks.setText(tr("This puts at risk: {jobs}", jobs=listed(orders, MOST_NAMED)))
        self.risks.setToolTip(tooltip(*orders[:30]))
        self.risks.setVisible(bool(orders))


def _cells(result: Result, before: Result | None) -> list[tuple[str, str, str]]:
    instance, ours = result.plan.instance, result.figures
    other = before.figures if before else result.baselines["no-buffer"]
    old = before.plan.instance if before else instance
    same, different, was = _wordings(instance, old if before else None)

    def difference(value: float) -> str:
        if abs(value) < 1e-3 * instance.work.routes.time.max():
            return same
        signed = ("+" if value > 0 else "−") + duration_text(instance, abs(value), 2)
        return different.format(difference=signed)

    def moment(time: float, other_time: float, tip: str) -> tuple[str, str, str]:
        later = time - on_clock_of(instance, old, other_time)
        return moment_text(instance, time), difference(later), tip

    return [
        moment(
            ours.planned_makespan,
            other.planned_makespan,
            tr("When the last operation ends on paper, buffers included."),
        ),
        moment(
            expected_end(instance, ours),
            expected_end(old, other),
            tr(
                "The average of {runs:,} simulated runs, ± {error} (quality robustness, z_q).",
                runs=ours.runs,
                error=duration_text(instance, ours.makespan_error, 2),
            ),
        ),
        moment(
            ours.promised_makespan, other.promised_makespan, tr("A finish that you can promise.")
        ),
        (
            chance_text(instance, ours.share_on_plan),
            was.format(chance=chance_text(instance, other.share_on_plan)),
            tr(
                "Delay per operation: {each}. In all: {total} (solution robustness, z_s).",
                each=duration_text(instance, ours.delay_per_operation),
                total=number_text(ours.expected_delay),
            ),
        ),
        (
            duration_text(instance, round(ours.expected_lateness, 2)),
            difference(ours.expected_lateness - other.expected_lateness),
            tr(
                "Time past the due dates, by priority. Orders at risk: {jobs}",
                jobs=listed(jobs_at_risk(result)) or tr("none"),
            )
            if instance.work.has_due_dates
            else "",
        ),
    ]


def _wordings(instance: Instance, old: Instance | None) -> tuple[str, str, str]:
    """For no difference, for a difference in time, and for the other plan's chance."""
    if old is None:
        return (
            tr("the same without buffers"),
            tr("{difference} for buffers"),
            tr("{chance} without buffers"),
        )
    if old.stops != instance.stops:
        return (
            tr("the same before the stop"),
            tr("{difference} for the stop"),
            tr("{chance} before the stop"),
        )
    return (
        tr("the same before the move"),
        tr("{difference} for the move"),
        tr("{chance} before the move"),
    )


class Worth(Label):
    """This line says what the plan gains over the listed order.

    It keeps its height while it is empty, so that the chart does not jump.
    """

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setContentsMargins(8, 0, 8, 0)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.watch(
            lambda now: (now.instance, now.advice.worth if now.final_result else None),
            lambda both: self._show(*both),
        )

    def _show(self, instance: Instance | None, gain: Gain | None) -> None:
        text = worth_text(instance, gain) if instance and gain else ""
        self.setText(text)
        self.setToolTip(tooltip(text, worth_remark(instance, gain)) if instance and gain else "")
