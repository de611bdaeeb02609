"""A planner's week in the window. Each day begins with the previous day's export."""

import csv
from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from flowshop_gui.platform import assets
from solver import read_plan
from tests.lines import broken_rules


def march(day, hour):
    return datetime(2027, 3, day, hour)


def work_by_step(plan, *, after=None):
    """The steps of a plan, or those whose processing it has not ended by then."""
    now = plan.instance.calendar.working_time(after) if after else -1
    return {
        (plan.instance.jobs[op.job].name, plan.label(op).number, plan.label(op).name)
        for op in plan.operations
        if op.start + op.processing > now + 1e-6
    }


class Week:
    def __init__(self, app):
        self.app, self.issued, self.export = app, None, None

    def begin_day(self):
        self.app.open(self.export)
        assert self.app.snapshot.current_result.plan == self.issued
        return self.issued

    def end_day(self, name):
        """The replan is undone and redone before it goes out."""
        document = self.app.document
        result = document.snapshot.current_result
        assert not broken_rules(result)
        if self.issued:
            document.undo.undo()
            assert document.snapshot.issued.plan == self.issued
            assert document.instance.plan_start == self.issued.instance.plan_start
            assert document.snapshot.has_unexported_plan == (
                document.snapshot.result.plan != self.issued
            )
            document.undo.redo()
            assert document.snapshot.has_unexported_plan
            assert document.snapshot.current_result is result
            assert result.earlier.plan == self.issued
        self.export, self.issued = self.app.export(f"{name}.xlsx"), result.plan
        assert read_plan(self.export) == result.plan
        return result.plan

    @property
    def changes(self):
        return {cell for row in load_workbook(self.export)["Changes"].values for cell in row}


def write_order_list(path, instance, orders):
    """As a business system would: its own headers, and nothing about machines but new times."""
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        what = instance.column_names or ["Item"]
        rows.writerow(["Order no", "Qty", "Due date", *what])
        for name, quantity, due, like in orders:
            rows.writerow([name, f"{quantity:g}", due, *(like.times or [like.product])])
    return path


@pytest.mark.parametrize(
    ("example", "broken"), [("Sheet metal", "Press brake"), ("Machine shop", "Mill 2")]
)
def test_a_week(app, in_dialog, monkeypatch, example, broken):
    monkeypatch.setattr("solver.planning.slider.POINTS", 2)
    week = Week(app)
    app.open(next(path for path in assets.examples() if path.stem.startswith(example)))
    app.window.parameters.keep_order.setChecked(True)
    app.optimise()
    week.end_day("Monday")

    # A breakdown.
    monday = week.begin_day()
    assert app.replan("Tue 08:00", down={broken: "5 h"}) == ""
    tuesday = week.end_day("Tuesday")
    machine = [m.name for m in tuesday.instance.machines].index(broken)
    first = min(op.start for op in tuesday.operations if op.machine == machine)
    assert tuesday.instance.calendar.moment(first) >= march(2, 13)
    assert work_by_step(tuesday) == work_by_step(monday, after=march(2, 8))

    # A new order list: one order is new, one is cancelled, one has grown.
    instance = week.begin_day().instance
    left = work_by_step(tuesday, after=march(3, 7))
    now = instance.calendar.working_time(march(3, 7))
    begun = {row.job for row in instance.progress}
    begun |= {instance.jobs[op.job].name for op in tuesday.operations if op.start < now}
    still_open = [o for o in instance.orders if any(step[0].startswith(o.name) for step in left)]
    cancelled, grown = [order for order in still_open if order.name in begun][-2:]
    orders = [
        (order.name, order.quantity + 25 * (order is grown), order.due, order)
        for order in still_open
        if order is not cancelled
    ]
    orders.append(("N-1", 5, date(2027, 3, 9), grown))

    def load_the_list(dialog):
        app.dialogs.paths.append(write_order_list(app.folder / "open.csv", instance, orders))
        in_dialog(lambda _: None)
        dialog.order_list.choose.click()
        app.wait_for(dialog)
        words = {row[0]: row[1] for row in dialog.orders.table.source.rows}
        assert (words["N-1"], words[grown.name]) == ("Added", "Changed")
        assert (dialog.ok.isEnabled(), app.document.instance) == (False, instance)
        boxes = dialog.orders.questions.boxes
        answers = {("gone", cancelled.name): "remove", ("extra", grown.name): "new-lot"}
        assert boxes.keys() == answers.keys()
        for key, answer in answers.items():
            boxes[key].setCurrentIndex(boxes[key].findData(answer))

    assert app.replan("Wed 07:00", load_the_list) == ""
    wednesday = week.end_day("Wednesday")
    route = [instance.routes.label(s) for s in instance.routes.steps_of(instance.jobs.index(grown))]
    added = {(job, s.number, s.name) for job in ("N-1", f"{grown.name}/2") for s in route}
    assert work_by_step(wednesday) == {s for s in left if s[0] != cancelled.name} | added
    assert {"N-1", cancelled.name, grown.name} <= week.changes

    # Overtime. The planner optimises first, which must not disturb the progress.
    week.begin_day()
    app.paste_rows("Shifts", {"day": "2027-03-04", "start": "06:00", "end": "06:00"})
    app.optimise()
    assert app.replan("Thu 06:00") == ""
    thursday = week.end_day("Thursday")
    assert work_by_step(thursday) == work_by_step(wednesday, after=march(4, 6))
    finishes = [p.instance.calendar.moment(p.planned_makespan) for p in (thursday, wednesday)]
    assert finishes[0] < finishes[1]
