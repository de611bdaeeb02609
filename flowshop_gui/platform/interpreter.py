"""Tune Python's garbage collector and thread switching for a window with busy workers."""

import gc
import sys
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QAbstractEventDispatcher, QObject, QTimer

INTERVAL = 100  # milliseconds; often, so that each collection is short
# Seconds. Painting a table calls Python a thousand times, and each call waits this long.
QUICK = 0.00005
RESTFUL = 0.001  # the shortest for which a thread on Windows sleeps


def collect_on_this_thread(owner: QObject, is_busy: Callable[[], bool]) -> None:
    """Collect garbage on the GUI thread only.

    On a worker the collector would destroy Qt objects, which crashes.
    """
    gc.disable()
    timer = QTimer(owner, interval=INTERVAL)
    timer.timeout.connect(lambda: _collect(is_busy()))
    timer.start()


def _collect(busy: bool) -> None:
    """Older generations wait for a pause: with a job's objects in them, they stall the window."""
    counts, limits = gc.get_count(), gc.get_threshold()
    for generation in (0,) if busy else (2, 1, 0):
        if counts[generation] > limits[generation] > 0:
            gc.collect(generation)
            return


def switch_threads_quickly(events: QAbstractEventDispatcher) -> None:
    """Let the GUI thread have the interpreter soon, when a worker is busy in Python.

    On Windows a wait under a millisecond is none, so waiting threads spin, and a longer one lasts a
    timer tick of up to 16 ms. There, switching is quick only while the window has work to do.
    """
    sys.setswitchinterval(QUICK)
    if sys.platform == "win32":
        events.awake.connect(partial(sys.setswitchinterval, QUICK))
        events.aboutToBlock.connect(partial(sys.setswitchinterval, RESTFUL))
