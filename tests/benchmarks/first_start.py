"""From Optimise to a plan on screen, with an empty cache of kernels and with a full one."""

import os
import subprocess
import sys

from tests.benchmarks.measuring import row
from tests.benchmarks.window import private_folder

CLICK = """
import sys, time
from PySide6.QtCore import QTimer
from flowshop_gui import app, main_window
from flowshop_gui.platform import assets

application, window, times = app.make_application(), main_window.MainWindow(), []
window.show()
window.start(next(file for file in assets.examples() if file.name.startswith(sys.argv[1])))
document, plain = window.document, window.results.first_plan
steps = [
    (lambda: document.instance, window.optimise),
    (lambda: plain.isVisible() or document.snapshot.result, window.repaint),
    (lambda: document.snapshot.result, window.close),
]

def watch():
    if len(times) < len(steps) and steps[len(times)][0]():
        times.append(time.perf_counter())
        steps[len(times) - 1][1]()

timer = QTimer(interval=10)
timer.timeout.connect(watch)
timer.start()
application.exec()
print(times[1] - times[0], times[2] - times[0])
"""


def first_start(quick):
    subprocess.run([sys.executable, "-m", "flowshop_gui", "--compile", "all"], check=True)
    row("example", "cache", "a plan on screen, s", "the search's first plan, s")
    for example in ["Gearbox"] if quick else ["Gearbox", "Machine shop"]:
        with private_folder() as folder:
            for cache, settings in (("empty", {"NUMBA_CACHE_DIR": str(folder)}), ("full", {})):
                command = [sys.executable, "-c", CLICK, example]
                times = subprocess.check_output(command, env=os.environ | settings)
                row(example, cache, *map(float, times.split()))
