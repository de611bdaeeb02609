"""A shop's plan in the window and on paper."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QTextDocument, QWheelEvent
from PySide6.QtWidgets import QApplication

from flowshop_gui.charts.gantt import bar_tooltip
from flowshop_gui.platform import assets, theme
from flowshop_gui.platform.languages import use_language
from flowshop_gui.printing import gantt_pages, save_pages, work_list_pages
from solver import Instance, Job, Machine, Plan, evaluate, read_plan, write_workbook
from solver.search.paper.search import LINES_ONLY
from solver.text.gantt import job_colour
from tests.gui.driver import LEFT
from tests.gui.test_printing import words_on
from tests.lines import faults, plain_line
from tests.shops import random_shop, small_shop


def show(app, instance):
    """With a dispatched plan, which no search can change."""
    app.load(instance)
    app.controller.adopt(evaluate(Plan(app.document.instance)))
    app.settle()
    return app.snapshot.result.plan


def point_on(app, operation):
    row = app.results.gantt.bars.rows.row_of[operation.machine]
    return app.gantt_point(operation.start + operation.processing / 2, row)


def lit_operations(app, plan):
    picture = app.results.gantt.viewport().grab().toImage()
    return [
        op
        for op in plan.operations
        if picture.pixelColor(point_on(app, op) + QPoint(0, 14)).name()[1:].upper()
        == job_colour(plan.instance.order_of[op.job])
    ]


def test_the_four_moves_on_the_machine_shop(app, qtbot):
    app.open(next(path for path in assets.examples() if path.stem.startswith("Machine shop")))
    app.window.parameters.effort.choose(2.0)
    first, gantt, load = app.optimise(), app.results.gantt, app.results.load
    app.results.tabs.setCurrentWidget(load)
    axis, buffers = gantt.viewRange()[0], sum(stage.buffer for stage in load.chart.loads)
    slider = app.grab_slider()
    qtbot.mouseMove(slider, app.slider_point(0.8))
    app.until(lambda: app.snapshot.result is not first)
    assert gantt.bars.result.plan.planned_makespan > first.plan.planned_makespan
    assert sum(stage.buffer for stage in load.chart.loads) > buffers
    assert gantt.viewRange()[0] == axis
    qtbot.mouseRelease(slider, LEFT, pos=app.slider_point(0.8))
    path = app.export()
    result = gantt.bars.result
    assert result.plan.sequences == first.plan.sequences
    assert not faults(result)
    app.open(path)
    assert app.snapshot.current_result is not result
    assert app.snapshot.current_result.plan == result.plan


def test_an_order_is_lit_whole_from_a_bar_the_tables_and_the_keys(app, qtbot):
    plan, results = show(app, small_shop()), app.results
    gantt = results.gantt
    assert gantt.bars.rows.names == ["Old", "New", "Saw"]
    assert lit_operations(app, plan) == list(plan.operations)
    lots, single = ([op for op in plan.operations if op.job in jobs] for jobs in ((0, 1), (2,)))
    second_lot = next(op for op in lots if op.job == 1)
    qtbot.mouseClick(gantt.viewport(), LEFT, pos=point_on(app, second_lot))
    assert (gantt.selected, app.jobs.currentIndex().row()) == (1, 0)
    assert lit_operations(app, plan) == lots
    app.jobs.selectRow(1)
    assert lit_operations(app, plan) == single
    results.tabs.setCurrentWidget(results.deliveries)
    assert [(row[0], row[-1]) for row in results.deliveries.table.source.rows] == [
        ("SO-7", "2"),
        ("SO-8", "1"),
    ]
    results.deliveries.table.selectRow(0)
    assert lit_operations(app, plan) == lots
    for expected in (single, lots):
        qtbot.keyClick(gantt, Qt.Key.Key_Down)
        assert lit_operations(app, plan) == expected


def test_a_tooltip_gives_the_lot_the_step_and_the_transfer():
    result, text = evaluate(Plan(small_shop())), QTextDocument()
    steps = [(op.job, op.step) for op in result.plan.operations]
    text.setHtml(bar_tooltip(result, steps.index((1, 1))))
    lines = text.toPlainText().splitlines()
    assert lines[:4] == [
        "SO-7/2 (Shaft)",
        "Lot 2 of 2, quantity 8 of 18",
        "Step 10 Cut (1 of 3)",
        "Saw",
    ]
    assert lines[-2:] == ["Transfer after: 30 min", "Chance that the whole order is on time: <1%"]


@pytest.mark.parametrize("look", ["light", "dark"])
def test_the_load_tab_shows_21_stages_at_once_and_only_for_a_shop(app, look):
    theme.choose_theme(look)
    plan, tabs, load = show(app, random_shop(6, 21, 0)), app.results.tabs, app.results.load
    tabs.setCurrentWidget(load)
    QApplication.processEvents()
    chart, cells = load.chart, load.chart.cells()
    assert sorted(stage.stage for stage in chart.loads) == sorted(plan.instance.machinery.stages)
    assert all(chart.visibleRegion().contains(cell.center().toPoint()) for cell in cells)
    assert min(cell.height() for cell in cells) >= chart.fontMetrics().height()
    assert load.verdict.text().startswith(f"Bottleneck: {chart.loads[0].stage}.")
    picture = chart.grab().toImage()
    marked = [
        picture.pixelColor(cell.topLeft().toPoint() + QPoint(2, 2)).name()
        == theme.colours().warning_fill
        for cell in cells
    ]
    theme.choose_theme("system")
    assert marked == [True] + [False] * 20
    app.load(plain_line(3, 2, 0))
    assert not tabs.isTabVisible(tabs.indexOf(load))
    assert tabs.currentWidget() is not load


def test_150_machines_scroll_and_squeeze(app, qtbot):
    stages = [Machine(f"Stage {x}", 900, 20, count=10) for x in "ABCDEFGHIJKLMNO"]
    jobs = [Job("Early", [5] * 15), Job("Late", [0] * 14 + [5])]
    show(app, Instance(jobs, stages))
    panel, gantt = app.results.gantt_panel, app.results.gantt

    def rows():
        return range(*map(round, gantt.viewRange()[1]))

    first, times = rows(), gantt.viewRange()[0]
    assert gantt.getViewBox().height() / len(first) >= gantt.fontMetrics().height()
    assert gantt.getAxis("left").width() > gantt.fontMetrics().horizontalAdvance("Stage O 10")
    over_names, plain = QPointF(20, 40), Qt.KeyboardModifier.NoModifier
    wheel = QWheelEvent(
        *(over_names, over_names, QPoint(), QPoint(0, -120)),
        *(Qt.MouseButton.NoButton, plain, Qt.ScrollPhase.NoScrollPhase, False),
    )
    QApplication.sendEvent(gantt.viewport(), wheel)
    assert (rows().start, gantt.viewRange()[0]) == (3, times)
    qtbot.keyClick(gantt, Qt.Key.Key_PageDown)
    assert rows().start == 3 + len(first)
    app.jobs.selectRow(1)
    assert 140 in rows()
    panel.overview.click()
    assert rows() == range(150)
    panel.replay.click()
    app.settle()
    assert (gantt.day.finish >= gantt.bars.finish).all()
    assert not gantt.grab().isNull()


def test_the_papers_method_is_refused_in_a_sentence_and_the_plan_is_kept(app):
    plan, window = show(app, small_shop()), app.window
    result = app.snapshot.result
    window.parameters.method.choose("paper")
    app.optimise()
    assert [text.strip() for text in app.dialogs.shown] == [LINES_ONLY]
    assert (app.snapshot.current_result, app.document.undo.count()) == (result, 0)
    window.parameters.slider.setValue(150)
    app.settle()
    assert app.snapshot.result.plan.planned_makespan > plan.planned_makespan


def test_on_a_line_a_lot_moves_but_is_pinned_only_with_its_order(app):
    jobs = [Job("A", [3, 2], quantity=20, lot_size=10), Job("B", [4, 1], quantity=5)]
    line = Instance(jobs, [Machine("M", 90, 9), Machine("N")], per_piece=True)
    show(app, line)
    overruler, refusal = app.window.overruler, "Lots are pinned together."
    overruler.move(1, 3)
    app.settle()
    assert app.snapshot.result.plan.order == (0, 2, 1)
    overruler.toggle_pin(1)
    assert app.window.status.currentMessage().startswith(refusal)
    overruler.toggle_pin(2)
    assert [order.position for order in app.document.instance.orders] == [None, 2]
    plan = show(app, replace(line, jobs=[replace(jobs[0], position=1), jobs[1]]))
    overruler.move(1, 3)
    assert app.window.status.currentMessage().startswith(refusal)
    assert app.snapshot.result.plan is plan


def test_compare_runs_three_methods_and_says_why(app, monkeypatch):
    app.load(small_shop())
    panel, options = app.results.compare, app.window.parameters.options()
    monkeypatch.setattr(panel, "_options", lambda: {**options, "iterations": 1})
    app.results.tabs.setCurrentWidget(panel)
    panel.run.click()
    app.settle()
    assert len(panel.table.source.rows) == len(panel.gantts.plans) == 3
    assert panel.hint.text().endswith(LINES_ONLY)
    assert not panel.grab().isNull()


def test_paper_names_every_stage_and_machine_and_lists_every_step(tmp_path):
    plan = Plan(random_shop(6, 12, 3, most=9))
    instance, result = plan.instance, evaluate(plan)
    save_pages(tmp_path / "gantt.svg", list(gantt_pages(result, whole=True)), "")
    pages = [set(words_on(page)) for page in tmp_path.glob("gantt*.svg")]
    assert len(pages) > 1
    for stage, members in instance.machinery.stages.items():
        names = {stage, *(instance.machines[k].name for k in members)}
        assert sum(names <= words for words in pages) == 1
    save_pages(tmp_path / "lists.svg", list(work_list_pages(result)), "")
    words = [word for page in tmp_path.glob("lists*.svg") for word in words_on(page)]
    assert words.count("Finished") == len(instance.jobs)
    assert words.count("O2/1") == len(instance.work.routes.steps_of(1))


def test_a_chinese_export_of_a_shop_reopens_in_english(tmp_path):
    plan = Plan(small_shop(), [2, 1, 0], [[1, 2, 3]] * 3)
    use_language("zh_CN")
    try:
        write_workbook(tmp_path / "plan.xlsx", evaluate(plan))
    finally:
        use_language("en")
    assert read_plan(tmp_path / "plan.xlsx") == plan
