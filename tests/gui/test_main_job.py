"""Open, optimise, drag, export, and what may happen in between."""

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QLabel

from flowshop_gui.charts.gantt import bar_tooltip
from flowshop_gui.platform import assets
from flowshop_gui.state.workers import _Worker, is_any_worker_alive
from solver import Instance, Job, Machine
from solver.model.wording import duration_text
from tests.gui.driver import LEFT
from tests.lines import broken_rules, faults, plain_line


def test_the_four_moves_export_the_plan_on_screen(app, qtbot):
    app.open(assets.examples()[0])
    first = app.optimise()
    gantt, axis = app.results.gantt, app.results.gantt.viewRange()[0]
    slider = app.grab_slider()
    qtbot.mouseMove(slider, app.slider_point(0.6))
    app.until(lambda: app.snapshot.result is not first)
    assert gantt.bars.result.plan.planned_makespan > first.plan.planned_makespan
    assert gantt.viewRange()[0] == axis
    qtbot.mouseRelease(slider, LEFT, pos=app.slider_point(0.6))
    workbook = load_workbook(app.export())

    bars, instance = gantt.bars, app.document.instance
    on_screen = [
        (instance.jobs[job].name, instance.machines[machine].name, *times)
        for job, machine, *times in zip(
            bars.job,
            bars.machine,
            bars.start,
            bars.processing,
            bars.buffer,
            bars.finish,
            strict=True,
        )
    ]
    assert [row[1:7] for row in workbook["Schedule"].values][1:] == on_screen
    summary = {row[0]: row[1] for row in workbook["Summary"].values}
    finish = duration_text(first.plan.instance, summary["Planned finish (min)"])
    assert app.results.headline.values[0].text() == finish
    assert bars.result.weight == app.window.parameters.weight.value() < first.weight
    assert bars.result.plan.order == first.plan.order
    assert bars.result.figures.runs >= 10_000
    assert not faults(bars.result)


def test_bars_are_painted_where_the_plan_says(app):
    app.load(plain_line(4, 3, 1))
    plan = app.optimise().plan
    picture = app.results.gantt.viewport().grab().toImage()
    for op in (op for op in plan.operations if op.processing > 20):
        point = app.gantt_point(op.start + op.processing / 2, op.machine)
        assert (
            picture.pixelColor(point.x(), point.y() + 15).name()[1:].upper()
            == app.results.gantt.bars.colouring.of_order[op.job]
        )


def test_stop_keeps_the_best_plan(app):
    app.load(plain_line(30, 6, 0))
    app.start_long_run()
    assert not app.window.commands.export.isEnabled()
    app.click("stop")
    app.settle()
    assert not faults(app.snapshot.current_result)
    assert app.export().exists()


def test_optimising_twice_continues_from_the_plan(app):
    app.load(plain_line(12, 5, 0))
    first, second = app.optimise(), app.optimise()
    assert second.history[0][1] < first.history[0][1]
    assert second.figures.objective < first.figures.objective + 3 * first.figures.objective_error


def test_an_edit_during_a_run_stops_it_and_outdates_the_plan(app):
    app.load(plain_line(30, 6, 0))
    app.start_long_run()
    app.type_into(app.jobs, 0, 1, "500")
    app.settle()
    assert app.document.instance.jobs[0].times[0] == 500
    assert app.results.banners.out_of_date.isVisible()
    assert not app.window.commands.export.isEnabled()
    app.document.undo.undo()
    app.settle()
    assert app.window.commands.export.isEnabled()


def test_closing_during_a_run_leaves_no_thread(app):
    app.load(plain_line(30, 6, 0))
    app.start_long_run()
    workers = list(_Worker.alive)
    assert any(worker.isRunning() for worker in workers)
    assert app.window.close()
    assert all(worker.isFinished() for worker in workers)


def test_opening_another_file_during_a_run_drops_its_results(app):
    app.load(plain_line(30, 6, 0))
    app.start_long_run()
    app.open(assets.examples()[0])
    app.until(lambda: not is_any_worker_alive())
    assert app.snapshot.result is None


def test_the_slider_during_a_run_restarts_it_at_the_new_weight(app):
    app.load(plain_line(30, 6, 0))
    app.start_long_run()
    app.window.parameters.weight.setValue(0.5)
    app.until(lambda: app.snapshot.result.weight == 0.5)
    assert app.snapshot.is_searching


def test_keyboard_and_curve_move_the_slider_too(app, qtbot):
    app.load(plain_line(8, 4, 0))
    first = app.optimise()
    qtbot.keyClick(app.window.parameters.slider, Qt.Key.Key_Home)
    app.settle()
    assert not app.snapshot.result.plan.buffers.any()
    chart, point = app.results.trade_off, app.snapshot.curve[-6]
    spot = chart.getViewBox().mapViewToScene(
        QPointF(point.figures.expected_makespan, point.figures.delay_per_operation)
    )
    qtbot.mouseClick(chart.viewport(), LEFT, pos=chart.mapFromScene(spot))
    app.settle()
    assert app.snapshot.result.weight == pytest.approx(point.weight, abs=0.02)
    app.window.parameters.weight.setValue(0.9)
    app.settle()
    assert app.snapshot.result.plan == first.plan


def test_selecting_a_job_links_the_gantt_and_the_table(app, qtbot):
    app.load(plain_line(5, 3, 0))
    op = max(app.optimise().plan.operations, key=lambda op: op.processing)
    qtbot.mouseClick(
        app.results.gantt.viewport(),
        LEFT,
        pos=app.gantt_point(op.start + op.processing / 2, op.machine),
    )
    assert app.results.gantt.selected == app.jobs.currentIndex().row() == op.job
    app.jobs.selectRow((op.job + 1) % 5)
    assert app.results.gantt.selected == (op.job + 1) % 5


def test_a_replayed_day_never_beats_the_plan(app):
    app.load(plain_line(10, 4, 0))
    app.optimise()
    app.results.gantt_panel.replay.click()
    app.settle()
    gantt = app.results.gantt
    assert gantt.day.downtime.any()
    assert (gantt.day.finish >= gantt.bars.finish).all()
    assert not gantt.grab().isNull()


@pytest.mark.parametrize("times", [[[5]], [[5, 0], [0, 0]], [[5, 8], [2, 9], [7, 7]]])
@pytest.mark.parametrize("mtbf", [None, 40])
def test_odd_lines_show_in_every_chart(app, times, mtbf):
    app.load(Instance.from_arrays(times, mtbf, 5))
    assert app.results.banners.no_failures.isVisible() == (mtbf is None)
    assert not broken_rules(app.optimise())
    for tab in range(app.results.tabs.count()):
        app.results.tabs.setCurrentIndex(tab)
        assert not app.window.grab().isNull()


def test_names_that_look_like_markup_stay_text(app):
    app.load(Instance([Job("<b>x", [5]), Job("=1+1", [6])], [Machine("<img src=a>", 50, 5)]))
    plan = app.optimise().plan
    tip = QTextDocument()
    tip.setHtml(bar_tooltip(app.snapshot.result, plan.order.index(0)))
    assert "<b>x" in tip.toPlainText()
    assert "<img src=a>" in tip.toPlainText()
    app.type_into(app.jobs, 0, 1, "-1")
    showing = [label for label in app.window.findChildren(QLabel) if "<b>x" in label.text()]
    assert showing
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in showing)
