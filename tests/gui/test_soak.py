"""Random user actions, at random moments. SOAK_STEPS sets how many."""

import gc
import os
import random
import threading

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QThread

from flowshop_gui import assets
from solver import Result
from solver.files.parse import parse
from tests.gui.driver import Driver
from tests.lines import broken_rules

STEPS, STEPS_PER_WINDOW = int(os.environ.get("SOAK_STEPS", 300)), 100


def act(app, rng):
    window, model = app.window, app.jobs.model()
    jobs = max(1, model.rowCount())
    cell = model.index(rng.randrange(jobs), rng.randrange(1, 5))
    actions = [
        (1, lambda: window.opener.open(rng.choice(assets.examples()[:2] + assets.examples()[3:]))),
        (
            2,
            lambda: (
                cell.isValid() and model.setData(cell, rng.choice(["7", "12.5", "", "40", "x"]))
            ),
        ),
        (1, lambda: cell.isValid() and app.jobs.add_row()),
        (4, window.commands.optimise.trigger),
        (4, window.commands.stop.trigger),
        (5, lambda: window.parameters.slider.setValue(rng.randrange(120))),
        (3, lambda: window.overruler.move(rng.randrange(jobs), rng.randrange(jobs) + 1)),
        (1, lambda: window.overruler.toggle_pin(rng.randrange(jobs))),
        (4, app.document.undo.undo),
        (1, app.document.undo.redo),
        (1, lambda: window.parameters.method.choose(rng.choice(["best", "best", "no-buffer"]))),
        (2, lambda: app.results.tabs.setCurrentIndex(rng.randrange(app.results.tabs.count()))),
        (1, app.results.gantt_panel.replay.click),
    ]
    rng.choices([action for _, action in actions], [weight for weight, _ in actions])[0]()
    app.qtbot.wait(rng.choice([0, 0, 5, 30, 120]))


def live_objects():
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    objects = gc.get_objects()
    return {
        kind: sum(issubclass(type(item), kind) for item in objects)
        for kind in (object, QObject, QThread, Result)
    }


def test_no_exception_no_stray_thread_and_no_growth(qtbot, dialogs, tmp_path):
    rng, threads, counts = random.Random(0), threading.active_count(), []
    for _ in range(STEPS // STEPS_PER_WINDOW):
        app = Driver(qtbot, dialogs, tmp_path)
        app.open(assets.examples()[0])
        for _ in range(STEPS_PER_WINDOW):
            act(app, rng)
            if result := app.document.current_result:
                assert result.plan.instance == parse(app.document.draft)
                assert not broken_rules(result)
        app.close()
        app = result = None
        qtbot.wait(20)
        counts.append(live_objects())
    assert sum(not thread.daemon for thread in threading.enumerate()) <= threads
    for kind in (QThread, Result):
        assert counts[-1][kind] <= counts[0][kind]
    assert counts[-1][object] < 1.02 * counts[1][object]
