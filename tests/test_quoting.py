"""What a message suggests can be pasted into a shell."""

import json
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest

from solver.model import wording as quoting
from solver.model.wording import quoted
from tests.books import JOBS, write_book
from tests.failures.logs import HEADER, at, write_log


def through_the_shell(line):
    """Return the arguments that a program gets from cmd.exe on Windows, and from sh elsewhere."""
    script = "import json, sys; print(json.dumps(sys.argv[1:]))"
    return json.loads(
        subprocess.check_output(f'"{sys.executable}" -c "{script}" {line}', shell=True)
    )


def test_the_shell_gives_back_what_was_quoted():
    names = ["B=due", "Week 12", "订单", "R&D <1|2> (a^b)", "Bob's; *", "Plan!C=due", "", "5% ~#"]
    names += ['3" pipe & cap', "$HOME `x`", "a\\", 'a\\"b', "a\\b c"]
    assert through_the_shell(" ".join(map(quoted, names))) == names


@pytest.mark.parametrize(
    ("argument", "windows", "elsewhere"),
    [
        ("B=duration:mm:ss", "B=duration:mm:ss", "B=duration:mm:ss"),
        ("Week 12", '"Week 12"', '"Week 12"'),
        ("@a,b", '"@a,b"', '"@a,b"'),
        ("Plan!C=due", '"Plan!C=due"', "'Plan!C=due'"),
        ('3" pipe', '"3"" pipe"', "'3\" pipe'"),
    ],
)
def test_each_system_gets_its_own_form_only_where_it_must(
    argument, windows, elsewhere, monkeypatch
):
    for system, form in (("win32", windows), ("linux", elsewhere)):
        monkeypatch.setattr(quoting, "sys", SimpleNamespace(platform=system))
        assert quoted(argument) == form


def test_the_advice_on_causes_can_be_followed(flowshop, tmp_path):
    rows = [["Saw", at(0), at(30), "Jam"], ["Saw", at(200), at(290), "Lunch"]]
    log = write_log(tmp_path / "log.csv", rows, [*HEADER, "Stop\ncause"])
    command = "failures", log, "--running", "10h", "--json"
    advice = re.search(r'--only ".*"', flowshop(*command).err)[0]
    run = flowshop(*command, *through_the_shell(advice.replace("VALUE", "Jam")))
    assert [machine["stops"] for machine in run.json["machines"]] == [1]


def test_a_question_about_sheets_can_be_answered_as_suggested(flowshop, tmp_path):
    book = write_book(tmp_path / "weeks.xlsx", **{"Week 1": JOBS, "Week 2": JOBS[:-1]})
    answer = re.search(r'--sheet "Week 2"', flowshop("check", book).err)[0]
    assert flowshop("check", book, *through_the_shell(answer)).status == 0


def test_the_example_of_a_plan_start_has_double_quotes(flowshop):
    assert '"2027-03-01 06:00"' in " ".join(flowshop("solve", "--help").out.split())
