"""Give every machine without failure data the same figures."""

from PySide6.QtWidgets import QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from flowshop_gui.dialogs.entries import EntryDialog
from flowshop_gui.platform.widgets import Choice, Label, button
from flowshop_gui.tables import edits
from solver.model.language import later, tr
from solver.model.names import name_key
from solver.model.wording import with_unit
from solver.workbook.draft import Draft, names_by_count, overriding_rows

REPAIR_VARIATIONS = {
    1.5: later("A lot: most are quick, a few take far longer (suggested)"),
    0.5: later("Somewhat: from half as long to twice as long"),
    None: later("Not at all: every repair takes the same time"),
}
TIME_VARIATIONS = {
    None: later("Not at all: work takes the time that is planned"),
    0.1: later("A little: usually within 10%"),
    0.25: later("Somewhat: usually within 25%"),
    0.5: later("A lot: from half as long to twice as long"),
}


class FailureDataDialog(EntryDialog):
    """This dialog gives every machine without failure data the same figures.

    It closes as rejected, with `wants_log`, if the planner would rather use a log of stops.
    """

    def __init__(self, parent: QWidget, draft: Draft) -> None:
        super().__init__(parent, tr("Failure data"))
        self._draft, self.wants_log = draft, False
        self.mtbf, self.repair = QLineEdit(), QLineEdit()
        self.repair_variation = Choice(REPAIR_VARIATIONS)
        self.time_variation = Choice(TIME_VARIATIONS)
        self.from_log = button(tr("From a stop log…"), self._leave_for_log)
        self.buttons.addButton(self.from_log, QDialogButtonBox.ButtonRole.ResetRole)
        self.ok.setDefault(True)
        form = QFormLayout(self)
        explanation = tr(
            "These fill the blanks in the Machines table, where you can refine each machine. "
            "Count running time only. Leave the two times empty if no further machine breaks "
            "down. If you keep a log of stops, it gives better figures than an estimate."
        )
        form.addRow(Label(explanation, wrap=True))
        form.addRow(with_unit(tr("Average time between breakdowns"), draft.unit), self.mtbf)
        form.addRow(with_unit(tr("Average repair time"), draft.unit), self.repair)
        form.addRow(tr("How much do repair times vary?"), self.repair_variation)
        form.addRow(tr("How much do processing times vary?"), self.time_variation)
        form.addRow(self.buttons)
        self.on_entry(self._check, self.mtbf.textChanged, self.repair.textChanged)
        for box in (self.repair_variation, self.time_variation):
            self.on_entry(self._check, box.currentIndexChanged)
        self._check()

    def filled_draft(self) -> Draft:
        """Return the draft with the entries in the blanks of its Machines table."""
        draft = self._draft
        names, counts = draft.cells("Machines", "name"), draft.cells("Machines", "count")
        inheriting, fields, cells = overriding_rows(names, counts), draft.fields("Machines"), {}
        given = zip(draft.machine_names, draft.cells("Machines", "mtbf"), strict=True)
        failing = {name_key(name) for name, mtbf in given if mtbf}
        for row, values in enumerate(draft.rows("Machines")):
            machine = dict(zip(fields, values, strict=True))
            texts = {"time_variation": edits.shown(self.time_variation.currentData())}
            if machine["mtbf"] is None:
                texts |= {"mtbf": self.mtbf.text(), "repair": self.repair.text()}
            counted = map(name_key, names_by_count(names[row], counts[row]))
            if machine["mtbf"] or self.mtbf.text().strip() or not failing.isdisjoint(counted):
                texts["repair_variation"] = edits.shown(self.repair_variation.currentData())
            for field, text in texts.items():
                if machine[field] is None and row not in inheriting:
                    cells[row, fields.index(field)] = text
        return edits.with_texts(draft, "Machines", cells)

    def _leave_for_log(self) -> None:
        if self.may_discard():
            self.wants_log = True
            self.done(self.DialogCode.Rejected)

    def _check(self) -> None:
        values = [
            edits.typed(self._draft, "mtbf", field.text()) for field in (self.mtbf, self.repair)
        ]
        is_valid = all(isinstance(value, float) and value > 0 for value in values)
        self.ok.setEnabled(
            (is_valid or values == [None, None]) and self.filled_draft() != self._draft
        )
