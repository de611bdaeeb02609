from openpyxl import load_workbook

from solver import Instance, Job, Machine
from solver.planning import advice as advising


def test_a_remedy_is_found_exported_applied_and_undone(app, monkeypatch):
    monkeypatch.setattr(advising, "ITERATIONS", 1)
    jobs = [Job("A", [50, 10]), Job("B", [40, 20]), Job("C", [5, 30])]
    app.load(Instance(jobs, [Machine("Saw", 90, 20), Machine("Mill")], time_unit="min"))
    before, draft, panel = app.optimise(), app.document.draft, app.results.remedies
    assert app.results.worth.text().startswith("Against your listed order: finishes ")
    app.results.tabs.setCurrentWidget(panel)
    panel.pause.click()
    assert panel.status.text().startswith("Stopped")
    panel.pause.click()
    app.settle()
    assert panel.table.source.rows[0][0] == "One more Saw"
    assert "One more Saw" in [row[0] for row in load_workbook(app.export())["Summary"].values]

    gain = float(panel.table.source.rows[0][1].split()[0])
    panel.table.selectRow(0)
    panel.apply.click()
    app.results.tabs.setCurrentIndex(0)
    app.settle()
    assert (
        app.document.draft.cells("Machines", "count"),
        app.document.draft.choice("overtaking"),
    ) == (
        [2, None],
        "no",
    )
    after = app.snapshot.current_result
    assert abs(before.figures.expected_makespan - after.figures.expected_makespan - gain) < 2
    app.export("changed.xlsx")

    app.document.undo.undo()
    app.settle()
    assert (app.document.draft, app.snapshot.current_result) == (draft, before)
    app.set_cell("Machines", 0, "repair", "5")
    app.results.tabs.setCurrentWidget(panel)
    assert not (panel.table.source.rows or panel.apply.isEnabled() or app.results.worth.text())
