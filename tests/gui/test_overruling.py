from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtGui import QDropEvent

from flowshop_gui.platform import assets
from tests.gui.driver import LEFT
from tests.lines import faults, plain_line

CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def test_dragging_a_bar_moves_the_job_and_shows_the_cost(app, qtbot):
    app.load(plain_line(6, 3, 1))
    before = app.optimise()
    row = [op for op in before.plan.operations if op.machine == 1]
    viewport = app.results.gantt.viewport()
    start, end = (app.gantt_point((op.start + op.finish) / 2, 1) for op in (row[1], row[4]))
    qtbot.mousePress(viewport, LEFT, pos=start)
    for point in ((start + end) / 2, end):
        qtbot.wait(20)  # pyqtgraph drops moves that come faster
        qtbot.mouseMove(viewport, point)
    qtbot.mouseRelease(viewport, LEFT, pos=end)
    app.settle()
    after = app.snapshot.current_result
    assert after.plan.positions[row[1].job] == 5
    assert not faults(after)
    assert app.results.headline.remarks[1].text().endswith("for the move")
    qtbot.keyClick(app.window, Qt.Key.Key_Z, CONTROL)
    assert app.snapshot.current_result is before


def test_move_by_list_and_keyboard_then_pin_and_optimise_around_it(app, qtbot):
    app.load(plain_line(6, 3, 1))
    job, order = app.optimise().plan.order[0], app.results.order
    app.results.tabs.setCurrentWidget(order)
    order.list.setCurrentRow(0)
    spot = QPointF(order.list.visualItemRect(order.list.item(2)).center())
    order.list.dropEvent(
        QDropEvent(
            spot, Qt.DropAction.MoveAction, QMimeData(), LEFT, Qt.KeyboardModifier.NoModifier
        )
    )
    app.settle()
    qtbot.keyClick(app.window, Qt.Key.Key_Down, CONTROL | SHIFT)
    app.settle()
    order.pin.click()
    assert app.snapshot.current_result.plan.instance.jobs[job].position == 4
    assert app.optimise().plan.positions[job] == 4
    app.dialogs.answers.append("cancel")
    assert not app.window.close()
    assert "export" in app.dialogs.shown[-1]


def test_deliveries_follow_the_plan(app):
    app.open(next(path for path in assets.examples() if "shifts" in path.stem))
    app.window.parameters.keep_order.click()
    app.optimise()
    results = app.results
    results.tabs.setCurrentWidget(results.deliveries)
    rows = results.deliveries.table.source.rows
    assert (rows[0][-1], rows[-1][-1], len(rows)) == ("<1%", ">99%", 18)
    assert results.gantt.bars.at_risk.any()
