"""Collect garbage on the GUI thread: in a worker it would destroy Qt objects, which crashes."""

import gc

from PySide6.QtCore import QObject, QTimer

from flowshop_gui.workers import is_any_job_running

INTERVAL = 100  # milliseconds; often, so that each collection is short


def collect_on_this_thread(owner: QObject) -> None:
    gc.disable()
    timer = QTimer(owner, interval=INTERVAL)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """Older generations wait for a pause: with a job's objects in them, they stall the window."""
    counts, limits = gc.get_count(), gc.get_threshold()
    for generation in (0,) if is_any_job_running() else (2, 1, 0):
        if counts[generation] > limits[generation] > 0:
            gc.collect(generation)
            return
