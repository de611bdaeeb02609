import json
import signal
import subprocess
import sys

import pytest

from solver import read_plan
from solver.cli import solve as command
from tests import referee
from tests.books import JOBS, MACHINES, with_column, write_book


@pytest.fixture
def line(tmp_path):
    return write_book(tmp_path / "line.xlsx", Jobs=JOBS, Machines=MACHINES)


def test_referee_accepts_what_the_commands_print(line, flowshop):
    instance, plan = (
        flowshop("check", line, "--json"),
        flowshop("solve", line, "--json", "--weight", 0.8),
    )
    assert referee.judge(instance.json, plan.json)[1] == []
    assert (plan.json["method"], plan.json["weight"]) == ("best", 0.8)


def test_text_output_and_export_show_the_same_order(tmp_path, flowshop):
    line = write_book(
        tmp_path / "line.xlsx",
        Jobs=with_column(JOBS, 4, "Due", 10, 500, None, None),
        Machines=MACHINES,
    )
    run = flowshop("solve", line, "--out", tmp_path / "plan.xlsx")
    plan = read_plan(tmp_path / "plan.xlsx")
    assert "Order: " + ", ".join(plan.instance.jobs[job].name for job in plan.order) in run.out
    assert "A (<1%)" in run.out
    assert "Saw" in flowshop("check", line).out


def test_failure_flags_fill_only_machines_without_data(tmp_path, flowshop):
    machines = [["Machine", "Failure rate", "MTTR"], ["Saw", 0.01, 5], ["Mill", 0, None]]
    run = flowshop(
        "check",
        write_book(tmp_path / "a.xlsx", Jobs=JOBS, Machines=machines),
        "--json",
        "--mtbf",
        70,
        "--repair",
        3,
    )
    assert [(m["mtbf"], m["repair"]) for m in run.json["machines"]] == [
        (100, 5),
        (None, None),
        (70, 3),
    ]


@pytest.mark.parametrize(
    "flags",
    [
        ["--weight", 2],
        ["--seconds", -1],
        ["--mtbf", 5],
        ["--out", "plan.csv"],
        ["--out", "no/such/plan.xlsx"],
        ["--sheet", "Nope"],
        ["--column", "Drill=ignore"],
    ],
)
def test_bad_flags_exit_with_2(line, flowshop, flags):
    run = flowshop("solve", line, *flags)
    assert (run.status, run.out) == (2, "")


def test_the_input_file_is_not_overwritten(line, flowshop):
    before = line.read_bytes()
    assert flowshop("solve", line, "--out", line).status == 2
    assert line.read_bytes() == before


def test_ctrl_c_returns_the_best_plan_so_far(line, flowshop, monkeypatch):
    solve = command.solve

    def interrupted(instance, **options):
        return solve(
            instance, **options | {"on_progress": lambda _: signal.raise_signal(signal.SIGINT)}
        )

    monkeypatch.setattr(command, "solve", interrupted)
    run = flowshop("solve", line, "--json", "--seconds", 600)
    assert "Stopped" in run.err
    assert referee.judge(flowshop("check", line, "--json").json, run.json)[1] == []


def test_the_command_never_imports_qt(line):
    script = (
        "import sys; from solver.cli.main import main; main(['check', sys.argv[1], '--json']);"
        "sys.exit(any(name.startswith('PySide') for name in sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script, line], capture_output=True, check=True)
    assert len(json.loads(run.stdout)["jobs"]) == 4
