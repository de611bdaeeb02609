"""Overrule a shop's plan in its Gantt chart, and find things there."""

from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QPainter
from PySide6.QtWidgets import QApplication

from flowshop_gui.dialogs.stop import StopDialog
from flowshop_gui.platform import assets, theme
from solver import Pin, Stop, read_instance, read_plan
from solver.text.gantt import LATE, UNSTATED
from tests.gui.driver import LEFT
from tests.gui.test_overruling import CONTROL, SHIFT
from tests.gui.test_shop_plan import lit_operations, point_on, show
from tests.lines import faults
from tests.shops import MONDAY, small_shop

OLD, SAW, NEW = range(3)
Key = Qt.Key


def operation(app, job, step):
    return next(
        op for op in app.snapshot.result.plan.operations if (op.job, op.step) == (job, step)
    )


def drag(app, start, end):
    viewport = app.results.gantt.viewport()
    app.qtbot.mousePress(viewport, LEFT, pos=start)
    for point in ((start + end) / 2, end):
        app.qtbot.wait(20)  # pyqtgraph drops moves that come faster
        app.qtbot.mouseMove(viewport, point)
    app.qtbot.mouseRelease(viewport, LEFT, pos=end)
    app.settle()


def press(app, key, modifiers=Qt.KeyboardModifier.NoModifier):
    app.results.gantt.setFocus()
    app.qtbot.keyClick(app.results.gantt, key, modifiers)
    app.settle()


def colour_at(app, point):
    return app.results.gantt.viewport().grab().toImage().pixelColor(point)


def test_a_drag_changes_the_machine_names_the_order_at_risk_and_is_undone(app):
    shop = small_shop()
    show(app, replace(shop, jobs=[shop.orders[0], replace(shop.orders[1], due=70)]))
    before, bush, headline = app.snapshot.result, operation(app, 2, 1), app.results.headline
    end = before.plan.planned_makespan
    assert bush.machine == OLD
    drag(app, point_on(app, bush), app.gantt_point(end, 2))
    assert app.snapshot.result is before
    assert "only to the rows" in app.window.status.currentMessage()
    drag(app, point_on(app, bush), app.gantt_point(end, 1))
    after = app.snapshot.current_result
    assert after.plan.sequences[NEW] == (*before.plan.sequences[NEW], (2, 1))
    assert not faults(after)
    assert after.figures.runs >= 10_000
    assert headline.remarks[4].isVisible()
    assert headline.remarks[4].text().endswith("for the move")
    assert headline.risks.text().startswith("This puts at risk: SO-8 (on time <1%")
    press(app, Key.Key_Z, CONTROL)
    assert (app.snapshot.current_result, app.document.undo.count()) == (before, 1)
    assert not headline.risks.isVisible()


def test_keys_choose_move_and_pin_an_operation_and_the_pins_hold(app):
    show(app, small_shop())
    app.results.select_job("SO-7")
    press(app, Key.Key_Right, CONTROL)
    was = operation(app, 0, 2).machine
    press(app, Key.Key_Down if was == OLD else Key.Key_Up, SHIFT)
    machine = operation(app, 0, 2).machine
    assert {was, machine} == {OLD, NEW}
    press(app, Key.Key_K, CONTROL)
    name = app.document.instance.machines[machine].name
    assert app.document.instance.pins == (Pin("SO-7/1", 20, name),)
    assert app.results.gantt.bars.pinned.sum() == 1
    press(app, Key.Key_Left, CONTROL)
    press(app, Key.Key_Right, SHIFT)
    saw = ((1, 1), (0, 1))
    assert app.snapshot.result.plan.sequences[SAW][:2] == saw
    press(app, Key.Key_Right, SHIFT)
    press(app, Key.Key_K, CONTROL | SHIFT)
    head = app.snapshot.result.plan.sequences[SAW][: len(app.document.instance.pins) - 1]
    assert (0, 1) in head[1:]
    app.window.parameters.effort.choose(2.0)
    plan = app.optimise().plan
    assert (operation(app, 0, 2).machine, plan.sequences[SAW][: len(head)]) == (machine, head)
    assert read_plan(app.export()).instance.pins == plan.instance.pins


def test_a_stop_from_the_menu_is_shaded_explained_and_one_step_to_undo(app, qtbot, monkeypatch):
    plan, gantt = show(app, small_shop(plan_start=MONDAY)), app.results.gantt

    def fill_in(dialog):
        assert (dialog.machine.currentText(), dialog.ok.isEnabled()) == ("Saw", False)
        assert dialog.start.field.text() == "2027-03-01 06:15"
        qtbot.keyClicks(dialog.end.field, "7:15")
        qtbot.keyClicks(dialog.reason, "<b>Blade")
        return dialog.ok.isEnabled()

    monkeypatch.setattr(StopDialog, "exec", fill_in)
    point, commands = app.gantt_point(14, 2), app.window.commands.by_hand
    click = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point)
    QApplication.sendEvent(gantt.viewport(), click)
    qtbot.mouseClick(
        commands.menu, LEFT, pos=commands.menu.actionGeometry(commands.add_stop).center()
    )
    app.settle()
    result = app.snapshot.current_result
    stop = Stop(datetime(2027, 3, 1, 6, 15), datetime(2027, 3, 1, 7, 15), "Saw", "<b>Blade")
    assert (result.plan.instance.stops, result.plan.sequences) == ((stop,), plan.sequences)
    assert not faults(result)
    assert app.results.headline.remarks[0].text().endswith("for the stop")
    # The first cut takes 20 minutes, of which 5 are left after the stop.
    assert gantt.bars.worked[gantt.bars.of_step(0)] == 80
    closed = app.gantt_point(50, 2)
    assert "&lt;b&gt;Blade<br>From Mon 1 Mar 06:15 to Mon 1 Mar 07:15" in gantt.tooltip_at(closed)
    assert colour_at(app, closed).hslSaturation() < 60
    assert colour_at(app, closed).name() != theme.colours().paper
    app.document.undo.undo()
    assert app.snapshot.current_result.plan is plan
    assert not app.document.draft.rows("Stops")


def test_orders_are_found_by_name_and_told_apart_by_risk(app, qtbot):
    plan, panel = show(app, small_shop()), app.results.gantt_panel
    late, free = operation(app, 0, 1), operation(app, 2, 1)
    press(app, Key.Key_F, CONTROL)
    qtbot.keyClicks(QApplication.focusWidget(), "so-")
    qtbot.keyClick(QApplication.focusWidget(), Key.Key_Return)
    assert (lit_operations(app, plan), panel.finder.count.text()) == ([free], "2 of 2")
    panel.at_risk.click()
    assert lit_operations(app, plan) == [op for op in plan.operations if op.job < 2]
    panel.at_risk.click()
    qtbot.keyClick(panel.colouring, Key.Key_End)
    shown = [colour_at(app, point_on(app, op) + QPoint(0, 14)).name() for op in (late, free)]
    assert shown == [f"#{LATE}".lower(), f"#{UNSTATED}".lower()]
    assert app.jobs.model().index(0, 0).data(Qt.ItemDataRole.DecorationRole).name() == shown[0]


def test_most_bars_of_30_jobs_have_a_label(app, monkeypatch):
    show(app, read_instance(next(path for path in assets.examples() if "30 jobs" in path.stem)))
    labels = []
    monkeypatch.setattr(QPainter, "drawStaticText", lambda *label: labels.append(label))
    app.results.gantt.viewport().repaint()
    assert len(labels) > 0.7 * app.document.instance.work.operations


def test_convergence_shows_while_optimise_runs(app):
    app.load(small_shop())
    tabs = app.results.tabs
    tabs.setCurrentWidget(app.results.deliveries)
    app.start_long_run()
    assert app.results.convergence.isVisible()
    app.click("stop")
    app.settle()
    assert tabs.currentWidget() is app.results.deliveries


def test_a_tab_that_is_picked_while_optimise_runs_stays(app):
    app.load(small_shop())
    app.start_long_run()
    app.results.tabs.setCurrentWidget(app.results.load)
    app.controller.set_weight(0.2)  # which starts the search again
    app.until(lambda: app.snapshot.result.weight == 0.2)
    assert app.results.load.isVisible()
    app.click("stop")
    app.settle()
    assert app.results.load.isVisible()
