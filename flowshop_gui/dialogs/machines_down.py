"""The machines that are down, each with the end of its repair."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from flowshop_gui.dialogs.moment_entry import MomentEntry
from flowshop_gui.platform.widgets import Label
from flowshop_gui.state.clock import Clock
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.records import Moment
from solver.model.wording import listed, with_unit
from solver.planning.replanning.progress import down_at

ROWS_IN_SIGHT = 4


class _Row(QWidget):
    def __init__(self, instance: Instance, is_first: bool) -> None:
        super().__init__()
        self.machine = QComboBox()
        self.machine.setAccessibleName(tr("Machine that is down"))
        self.machine.addItem(tr("none") if is_first else tr("no other"))
        self.machine.addItems([machine.name for machine in instance.machines])
        self.machine.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.machine.setMinimumContentsLength(11)
        example = tr("14:00, or 3 h") if instance.calendar else tr("time from now")
        self.until = MomentEntry(
            tr("Down until"), with_unit(example, None if instance.calendar else instance.time_unit)
        )
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.machine)
        row.addWidget(Label(tr("until")))
        row.addWidget(self.until, 1)
        self.until.setEnabled(False)
        self.machine.currentIndexChanged.connect(lambda index: self.until.setEnabled(index > 0))


class MachinesDown(QScrollArea):
    """Its last row is always free for one more."""

    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__(widgetResizable=True)
        self._instance = instance
        self.rows: list[_Row] = []
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._column = QVBoxLayout(content := QWidget())
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(4)
        self.setWidget(content)
        self._add_row()

    def repairs(self, clock: Clock) -> dict[str, Moment]:
        """Raises InputError."""
        ends: dict[str, Moment] = {}
        for row in self.rows:
            row.until.meaning.clear()
        for row in (row for row in self.rows if row.machine.currentIndex()):
            if (name := row.machine.currentText()) in ends:
                raise InputError(tr("{machine} is listed twice.", machine=name))
            if_blank = tr("Say until when {machine} is down.", machine=name)
            ends[name] = row.until.read(clock.read, clock.said, if_blank)
        return ends

    def still_down(self, clock: Clock) -> str:
        """What an earlier replan has said holds, unless a row here says otherwise."""
        if bool(clock.calendar) != bool(self._instance.calendar):
            return ""
        chosen = {row.machine.currentText() for row in self.rows if row.machine.currentIndex()}
        ends = [
            tr("{machine} until {time}", machine=machine.name, time=clock.said(until))
            for machine in down_at(self._instance, clock.now)
            if machine.name not in chosen and (until := machine.available_from) is not None
        ]
        if not ends:
            return ""
        return tr("Still down: {machines}. Choose one above to change that.", machines=listed(ends))

    def _add_row(self) -> None:
        row = _Row(self._instance, is_first=not self.rows)
        self._column.addWidget(row)
        if self.rows:
            self.setTabOrder(self.rows[-1].until.field, row.machine)
            self.setTabOrder(row.machine, row.until.field)
        self.rows.append(row)
        row.machine.currentIndexChanged.connect(self._on_choice)
        row.until.field.textChanged.connect(self.changed)
        shown = min(ROWS_IN_SIGHT, len(self.rows))
        self.setFixedHeight(shown * (row.sizeHint().height() + 4) - 4)

    def _on_choice(self) -> None:
        if self.rows[-1].machine.currentIndex():
            self._add_row()
        self.changed.emit()
