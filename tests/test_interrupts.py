"""Ctrl-C ends the programs without a traceback, and says what became of the export."""

import subprocess
import sys
from pathlib import Path
from threading import Event

import pytest

from solver.planning import advice
from solver.planning.trials import Stopped
from tests.books import JOBS, MACHINES, write_book

WHILE_IMPORTING = """
import signal, sys
class Finder:
    def find_spec(self, name, *_):
        if name == "numpy":
            signal.raise_signal(signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Finder())
from {module} import main
sys.exit(main(["--version"]))
"""


def run_python(script):
    root = Path(__file__).parents[1]
    return subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=root)


@pytest.mark.parametrize("module", ["solver.cli.main", "flowshop_gui.app"])
def test_ctrl_c_during_the_imports_is_silent(module):
    run = run_python(WHILE_IMPORTING.format(module=module))
    assert (run.returncode, run.stdout, run.stderr) == (130, b"", b"")


def test_ctrl_c_during_an_export_stops_its_remedies(tmp_path, flowshop, monkeypatch):
    begun, stopped = Event(), []

    def endless(experiment, known):
        begun.set()
        stopped.append(any(experiment.stop() or Event().wait(0.01) for _ in range(3_000)))
        raise Stopped

    def interrupted(*_):
        begun.wait()
        raise KeyboardInterrupt

    monkeypatch.setattr(advice, "_with_quick_remedies", endless)
    monkeypatch.setattr(advice, "gain_over_listed", interrupted)
    line = write_book(tmp_path / "line.xlsx", Jobs=JOBS, Machines=MACHINES)
    run = flowshop("solve", line, "--out", tmp_path / "plan.xlsx")
    assert (run.status, stopped, list(tmp_path.iterdir())) == (130, [True], [line])
    assert "Nothing was written" in run.err
    assert "Order: " in run.out
