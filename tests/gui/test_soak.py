"""A random user, in several windows. SOAK_STEPS sets the number of actions."""

import gc
import os
import random
import threading

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QThread

from flowshop_gui.platform import assets
from solver import Result
from solver.workbook.parse import parse
from tests.gui.driver import Driver
from tests.gui.random_user import act
from tests.lines import broken_rules

STEPS, STEPS_PER_WINDOW = int(os.environ.get("SOAK_STEPS", 300)), 100


def live_objects():
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.unfreeze()  # what earlier tests have left counts too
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
            qtbot.wait(act(app.window, rng))
            if result := app.snapshot.current_result:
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
