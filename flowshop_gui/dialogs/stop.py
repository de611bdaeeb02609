"""Close a machine for a while."""

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from flowshop_gui.dialogs.entries import EntryDialog, MomentEntry
from flowshop_gui.platform.widgets import Label
from flowshop_gui.state.clock import Clock
from flowshop_gui.tables.edits import shown
from solver.model.language import tr
from solver.model.names import clean_text
from solver.model.problems import InputError
from solver.model.records import Stop
from solver.model.wording import with_unit
from solver.network.plan import Plan
from solver.planning.moves import with_stop
from solver.text.gantt import round_moment


class StopDialog(EntryDialog):
    """This dialog closes a machine for a while. `plan` has the stop once the entries are valid."""

    def __init__(
        self, parent: QWidget, plan: Plan, clock: Clock, machine: int, time: float
    ) -> None:
        super().__init__(parent, tr("Add a stop"))
        self._before, self._clock, instance = plan, clock, plan.instance
        self.plan: Plan | None = None
        self.machine, self.reason = QComboBox(), QLineEdit()
        self.machine.addItems([one.name for one in instance.machines])
        self.machine.setCurrentIndex(machine)
        self.start = MomentEntry(tr("From"), "")
        self.end = MomentEntry(tr("To"), "14:00" if instance.calendar else "")
        begins = round_moment(instance, time)
        self.start.field.setText(
            shown(begins) if isinstance(begins, float) else f"{begins:%Y-%m-%d %H:%M}"
        )
        self.problem = Label(colour="danger", wrap=True)
        form, unit = QFormLayout(self), None if instance.calendar else instance.time_unit
        form.addRow(Label(tr("The plan keeps its sequences, and work pauses over the stop.")))
        form.addRow(tr("Machine"), self.machine)
        form.addRow(with_unit(tr("From"), unit), self.start)
        form.addRow(with_unit(tr("To"), unit), self.end)
        form.addRow(tr("Reason"), self.reason)
        form.addRow(self.problem)
        form.addRow(self.buttons)
        typed = (field.textChanged for field in (self.start.field, self.end.field, self.reason))
        self.on_entry(self._check, self.machine.currentIndexChanged, *typed)
        self._check()
        self.end.setFocus()

    def _check(self) -> None:
        try:
            self.plan = with_stop(self._before, self._stop())
            self.problem.clear()
        except InputError as error:
            self.plan = None
            self.problem.setText(error.problems[0].message)
        self.ok.setEnabled(self.plan is not None)

    def _stop(self) -> Stop:
        clock = self._clock
        self.end.meaning.clear()
        start = self.start.read(
            lambda text: clock.read(text, begins=True), clock.said, tr("Say when the stop begins.")
        )
        end = self.end.read(
            lambda text: clock.read(text, after=start),
            lambda moment: clock.said(moment, finish=True),
            tr("Say when the stop ends."),
        )
        return Stop(start, end, self.machine.currentText(), clean_text(self.reason.text()) or None)
