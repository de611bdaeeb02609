"""How the real window responds. It uses the screen if there is one, and draws offscreen if not."""

import gc
import os
import random
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np

from solver import write_workbook
from tests.benchmarks.measuring import row, seconds
from tests.benchmarks.plants import plant
from tests.benchmarks.shop_files import read_shop
from tests.benchmarks.taillard import generate
from tests.shops import random_shop, with_hours

START = """
import os
from flowshop_gui import app, main_window
main_window.MainWindow.start = lambda window, *_: (window.repaint(), os._exit(0))
app.main([])
"""


@contextmanager
def private_folder():
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_DATA_HOME"] = folder
        yield Path(folder)


def window(quick):
    with private_folder() as folder:
        start = seconds(lambda: subprocess.run([sys.executable, "-c", START], check=True), 5)
        row("start to visible window, s", start)
        bench = _Bench(folder)
        for size in [(50, 10)] if quick else [(50, 10), (200, 20)]:
            bench.slider("{}×{}".format(*size), generate(*size, 1))
        for shop in (plant(105, 1, slack=1.8), read_shop("plant-150")[0]):
            bench.slider(f"a shop of {shop.work.operations:,} operations", shop)
        bench.by_hand()
        bench.stalls(*((100, 10) if quick else (500, 20)))
        bench.window.close()


def drags(quick):
    """From the drop of an operation to the repainted chart, with new buffers and figures."""
    shops = (random_shop(100, 10, seed) for seed in range(99))
    shop = next(shop for shop in shops if len(shop.machines) == 20)
    row(
        "100 orders on 20 machines",
        "operations",
        "pick up, ms",
        "drop: median",
        "worst",
        "CPU",
        "refined, s",
    )
    with private_folder() as folder:
        bench = _Bench(folder)
        for title, instance in (("one calendar", shop), ("hours per machine", with_hours(shop))):
            bench.drags(title, instance, 5 if quick else 20)
        bench.window.close()


def soak(quick):
    """One window with a shop, under a random user. Memory is read from Linux's /proc."""
    from PySide6.QtCore import QEventLoop, QTimer

    from flowshop_gui.platform import assets, messages
    from tests.gui.driver import Dialogs
    from tests.gui.random_user import act

    with private_folder() as folder:
        bench, rng, memory = _Bench(folder), random.Random(1), []
        messages.ask = Dialogs().ask
        shop = next(path for path in assets.examples() if "Machine shop" in path.stem)
        bench.window.opener.open(shop)
        bench.until(lambda: bench.document.instance)
        pause, steps = QEventLoop(), 50 if quick else 1_000
        for _ in range(10):
            for _ in range(steps):
                QTimer.singleShot(act(bench.window, rng, [shop]), pause.quit)
                pause.exec()
            memory.append(int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]))
        row(f"MB after every {steps} actions", *(size // 1_000 for size in memory))
        bench.window.close()


class _Bench:
    def __init__(self, folder):
        from PySide6.QtWidgets import QApplication

        from flowshop_gui.app import make_application
        from flowshop_gui.main_window import MainWindow

        self.application, self.folder = QApplication.instance() or make_application(), folder
        sys.excepthook = sys.__excepthook__  # a dialog would wait for ever
        self.window = MainWindow()
        self.document = self.window.document
        self.window.saver.before_discarding = lambda then: then()
        self.window.resize(1366, 720)
        self.window.show()
        self.painted = None  # the result that the Gantt chart last painted
        gantt, paint = self.window.results.gantt, self.window.results.gantt.paint_plan

        def paint_and_note(*arguments):
            paint(*arguments)
            self.painted = gantt.bars and gantt.bars.result

        gantt.paint_plan = paint_and_note
        gc.freeze()

    @property
    def snapshot(self):
        return self.document.snapshot

    def is_running(self, name):
        return any(task.name == name for task in self.snapshot.running)

    def until(self, condition):
        """Return the seconds taken, and the longest time without a turn of the event loop."""
        began = last = time.perf_counter()
        longest = 0
        while True:
            self.application.processEvents()
            now = time.perf_counter()
            longest, last = max(longest, now - last), now
            if condition():
                return now - began, longest
            time.sleep(0.001)

    def linger(self):
        """Let the painting that an action has caused take place."""
        end = time.perf_counter() + 0.5
        return self.until(lambda: time.perf_counter() > end)

    def open(self, instance):
        write_workbook(path := self.folder / "line.xlsx", instance)
        gc.collect()  # what writing the file left is not the window's doing
        self.window.opener.open(path)
        return self.until(lambda: not self.is_running("OPEN"))

    def settle(self):
        return self.until(lambda: self.snapshot.is_settled and not self.is_running("CURVE"))

    def slider(self, title, instance):
        self.open(instance)
        self.window.parameters.effort.choose(2.0)
        self.window.optimise()
        row(
            f"Optimise to first plan at {title}, s",
            self.until(lambda: self.snapshot.result)[0],
        )
        self.settle()
        times = []
        for step in [*range(10, 190, 3), *range(190, 10, -3)]:
            began = time.perf_counter()
            self.window.parameters.slider.setValue(step)
            self.until(lambda: self.painted.weight == self.snapshot.weight)
            times.append(1e3 * (time.perf_counter() - began))
        row(
            f"slider to repainted Gantt at {title}: median and 95th percentile, ms",
            *np.percentile(times, [50, 95]),
        )
        self.settle()

    def by_hand(self):
        from flowshop_gui.dialogs.replan import ReplanDialog

        self.open(generate(50, 10, 1))
        self.window.optimise()
        self.settle()
        times = []
        for move in range(10):
            self.settle()
            before = self.snapshot.result
            began = time.perf_counter()
            self.window.overruler.move(before.plan.order[4 * move], 45 - 4 * move)
            self.until(lambda old=before: self.snapshot.result is not old)
            times.append(1e3 * (time.perf_counter() - began))
        row("a job's move at 50×10: median and worst, ms", np.median(times), max(times))
        plan = self.snapshot.result.plan
        dialog = ReplanDialog(self.window, self.document, plan, plan.instance, {})
        dialog.show()
        dialog.now.field.setText("600")
        dialog.down.rows[0].machine.setCurrentIndex(4)
        dialog.down.rows[0].until.field.setText("200")
        row("a replan's choices at 50×10, s", self.until(lambda: dialog.pane.choices)[0])
        dialog.done(0)  # Cancel would ask whether to discard the entries

    def drags(self, title, instance, count):
        from PySide6.QtCore import QPointF

        self.open(instance)
        self.window.parameters.effort.choose(2.0)
        self.window.optimise()
        self.settle()
        gantt, rng, times = self.window.results.gantt, random.Random(1), []
        while len(times) < count:
            bars, before = gantt.bars, self.snapshot.result
            index = rng.randrange(len(bars.row))
            start = QPointF(bars.start[index] + bars.processing[index] / 9, bars.row[index] + 0.5)
            picked = seconds(partial(gantt.pick_up, start), 1)
            self.window.results.gantt_panel.reveal_step()
            self.linger()  # as a hand does, between picking up and dropping
            began, used = time.perf_counter(), time.process_time()
            gantt.carry(start + QPointF(rng.uniform(-300, 300), 0), drop=True)
            if self.is_running("MOVE"):  # unless it fell back into its place
                self.until(lambda old=before: self.snapshot.result is not old)
                gantt.viewport().repaint()
                dropped, used = time.perf_counter() - began, time.process_time() - used
                times.append(
                    (picked, dropped, used, self.until(lambda: self.snapshot.is_settled)[0])
                )
        picked, dropped, used, refined = np.median(times, axis=0)
        worst = np.max(times, axis=0)[1]
        row(
            title,
            instance.work.operations,
            1e3 * picked,
            1e3 * dropped,
            1e3 * worst,
            1e3 * used,
            refined,
        )

    def stalls(self, jobs, machines):
        from flowshop_gui.platform import messages

        stalls = [max(self.open(generate(jobs, machines, 1))[1], self.linger()[1])]
        self.window.parameters.effort.choose(None)
        self.window.optimise()
        stalls.append(self.settle()[1])
        messages.choose_target = lambda *_: self.folder / "plan.xlsx"
        self.window.saver.export()
        stalls.append(self.until(lambda: not self.is_running("WRITE"))[1])
        row(
            f"longest stall at {jobs}×{machines}: opening, optimising, exporting, ms",
            *(1e3 * s for s in stalls),
        )
