import errno
import io
import json
import os
import subprocess
import sys

import pytest

from solver import read_plan
from solver.cli import commands as command
from tests.books import JOBS, MACHINES, write_book

NAME = "订单甲"


@pytest.fixture
def solving(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    jobs = [JOBS[0], [NAME, *JOBS[1][1:]], *JOBS[2:]]
    line = write_book(tmp_path / "line.xlsx", Jobs=jobs, Machines=MACHINES)
    return ["solve", str(line), "--iterations", "1", "--out", str(tmp_path / "plan.xlsx")]


def has_exported(solving):
    return NAME in [job.name for job in read_plan(solving[-1]).instance.jobs]


def test_a_closed_pipe_costs_no_workbook(solving):
    reader, writer = os.pipe()
    os.close(reader)
    script = "import sys; from solver.cli.main import main; sys.exit(main())"
    run = subprocess.run([sys.executable, "-c", script, *solving], stdout=writer, stderr=writer)
    os.close(writer)
    assert (run.returncode, has_exported(solving)) == (0, True)


@pytest.mark.parametrize(("code", "status"), [(errno.EINVAL, 0), (errno.ENOSPC, 2)])
def test_a_closed_pipe_on_windows_is_no_failure_but_a_full_disk_is(
    solving, capsys, monkeypatch, code, status
):
    class Broken(io.StringIO):
        def write(self, _):
            assert has_exported(solving)
            raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Broken())
        assert command.run(solving) == status
    assert ("could not be written" in capsys.readouterr().err) == bool(status)


def piped(arguments, code_page, monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), code_page)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert command.run(arguments) == 0
    return pipe.buffer.getvalue()


@pytest.mark.parametrize(("code_page", "written"), [("cp1252", "utf-8"), ("cp936", "cp936")])
def test_names_survive_a_code_page(solving, monkeypatch, code_page, written):
    assert NAME in piped(solving, code_page, monkeypatch).decode(written)
    as_json = piped([*solving, "--json"], code_page, monkeypatch).decode("ascii")
    assert NAME in json.loads(as_json)["order"]


def test_the_plan_is_printed_though_the_export_fails(solving, flowshop, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("solver.cli.solve.export_result", fail)
    run = flowshop(*solving)
    assert (run.status, NAME in run.out, "No space" in run.err) == (2, True, True)
