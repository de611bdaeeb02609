import threading
import time
from types import SimpleNamespace

from PySide6.QtCore import QObject, Signal

from flowshop_gui.platform import interpreter
from flowshop_gui.state import workers
from tests.lines import plain_line


def test_optimise_shows_a_plain_plan_until_the_search_can_start(app, monkeypatch):
    compiled = threading.Event()

    def compiler(command, wanted, stop, **_):
        while not (compiled.is_set() or stop()):
            time.sleep(0.01)
        yield wanted()

    monkeypatch.setattr(workers, "warm_up", compiler)
    monkeypatch.setattr(workers, "missing_parts", lambda: ["default"])
    app.load(plain_line(3, 2, 0))
    app.workers.prepare_kernels()
    shown = app.results.first_plan
    assert "First start" in app.window.status.activity.text()
    app.click("optimise")
    app.until(shown.isVisible)
    app.controller.stop()
    app.until(shown.isHidden)
    app.click("optimise")
    app.until(shown.isVisible)
    assert "not optimised" in shown.banner.label.text()
    assert not shown.grab().isNull()
    assert app.snapshot.result is None
    compiled.set()
    app.settle()
    assert shown.isHidden()
    assert app.snapshot.result.figures.runs >= 10_000


def test_on_windows_threads_may_sleep_while_the_window_is_idle(monkeypatch):
    class Events(QObject):
        awake, aboutToBlock = Signal(), Signal()

    intervals, events = [], Events()
    windows = SimpleNamespace(platform="win32", setswitchinterval=intervals.append)
    monkeypatch.setattr(interpreter, "sys", windows)
    interpreter.switch_threads_quickly(events)
    events.aboutToBlock.emit()
    events.awake.emit()
    assert [int(1_000 * interval) for interval in intervals] == [0, 1, 0]
