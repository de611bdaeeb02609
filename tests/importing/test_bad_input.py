"""Every refusal names the cause and the cell."""

from datetime import date, datetime

import pytest

from solver import InputError, read_instance
from tests.books import JOBS, MACHINES, with_cell, with_column, write_book

CALENDAR = [["Time unit", "min"], ["Plan start", datetime(2027, 3, 1, 6)]]
SHIFT = ["Day", "Start", "End"]
FAMILIES = with_column(JOBS, 4, "Family", "red", "blue", "red", "red")

CASES = {
    "negative time": ({"Jobs": with_cell(JOBS, 2, 2, -8)}, "Jobs!C3", "negative"),
    "text for a time": ({"Jobs": with_cell(JOBS, 1, 3, "soon")}, "Jobs!D2", "not a number"),
    "true for a time": ({"Jobs": with_cell(JOBS, 1, 3, True)}, "Jobs!D2", "not a number"),
    "nan for a time": ({"Jobs": with_cell(JOBS, 1, 3, "nan")}, "Jobs!D2", "not a number"),
    "date for a time": ({"Jobs": with_cell(JOBS, 1, 1, date(2027, 5, 1))}, "Jobs!B2", "date"),
    "huge time": ({"Jobs": with_cell(JOBS, 1, 1, 1e300)}, "Jobs!B2", "up to"),
    "uncalculated formula": ({"Jobs": with_cell(JOBS, 4, 1, "=B4*2")}, "Jobs!B5", "formula"),
    "column of formulas": (
        {"Jobs": with_column(JOBS, 4, "Pack", *["=B2"] * 4)},
        "Jobs!E2",
        "formula",
    ),
    "error value": ({"Jobs": with_cell(JOBS, 4, 1, "#DIV/0!")}, "Jobs!B5", "#DIV/0!"),
    "first job all text": (
        {"Jobs": [JOBS[0], ["X", "a", "b", "c"], *JOBS[1:]]},
        "Jobs!B2",
        "number",
    ),
    "last job all text": ({"Jobs": [*JOBS, ["X", "tbd", "tbd", "tbd"]]}, "Jobs!B6", "number"),
    "ambiguous number": ({"Jobs": with_cell(JOBS, 1, 1, "1,234")}, "Jobs!B2", "--decimal"),
    "unit without a unit": ({"Jobs": with_cell(JOBS, 1, 1, "2 h")}, "Jobs!B2", "Time unit"),
    "no job name": ({"Jobs": with_cell(JOBS, 2, 0, None)}, "Jobs!A3", "name is missing"),
    "no machine name": ({"Jobs": with_cell(JOBS, 0, 2, None)}, "Jobs!C1", "no header"),
    "repeated machine": ({"Jobs": with_cell(JOBS, 0, 3, "saw ")}, "Jobs!D1", "Two machines"),
    "machine listed twice": ({"Machines": [*MACHINES, ["SAW", 1, 1]]}, "Machines!A5", "twice"),
    "unknown machine": ({"Machines": with_cell(MACHINES, 2, 0, "Mil")}, "Machines!A3", "“Mil”"),
    "no repair time": ({"Machines": with_cell(MACHINES, 1, 2, None)}, "Machines!C2", "repair time"),
    "zero MTBF": ({"Machines": with_cell(MACHINES, 1, 1, 0)}, "Machines!B2", "blank"),
    "MTBF in weeks": (
        {"Machines": with_cell(MACHINES, 0, 1, "MTBF (weeks)")},
        "Machines!B1",
        "unit",
    ),
    "MTBF unit alone": (
        {"Machines": with_cell(MACHINES, 0, 1, "MTBF (h)")},
        "Machines!B1",
        "--unit",
    ),
    "a count in version 1": (
        {
            "Machines": with_column(MACHINES, 3, "Count", 1, 2, 1),
            "Settings": [["Format version", 1]],
        },
        "Machines!D3",
        "Format version 2",
    ),
    "bad weight": ({"Settings": [["Weight", 3]]}, "Settings!B1", "0.01 to 1"),
    "bad unit": ({"Settings": [["Time unit", "moons"]]}, "Settings!B1", "moons"),
    "newer format": ({"Settings": [["Format version", 99]]}, "Settings!B1", "newer"),
    "quantities unexplained": (
        {"Jobs": with_column(JOBS, 4, "Quantity", 1, 5, 2, 2)},
        "Jobs!E3",
        "--times",
    ),
    "two pins in one place": (
        {"Jobs": with_column(JOBS, 4, "Position", 2, None, 2, None)},
        "Jobs!E4",
        "both pinned",
    ),
    "pin past the end": (
        {"Jobs": with_column(JOBS, 4, "Position", 5, None, None, None)},
        "Jobs!E2",
        "1 to 4",
    ),
    "date without a start": (
        {"Jobs": with_column(JOBS, 4, "Due", None, date(2027, 3, 2), None, None)},
        "Jobs!E3",
        "Plan start",
    ),
    "start without a unit": ({"Settings": CALENDAR[1:]}, "Settings!B1", "Time unit"),
    "date without its format": (
        {"Jobs": with_column(JOBS, 4, "Due", 46450, 46451.5, None, None), "Settings": CALENDAR},
        "Jobs!E2",
        "lost their format",
    ),
    "ambiguous date": (
        {"Jobs": with_column(JOBS, 4, "Due", "03/04/2027", None, None, None), "Settings": CALENDAR},
        "Jobs!E2",
        "ambiguous",
    ),
    "overlapping shifts": (
        {
            "Shifts": [SHIFT, ["Mon-Fri", "22:00", "06:30"], ["Tue", "06:00", "14:00"]],
            "Settings": CALENDAR,
        },
        "Shifts!B3",
        "overlaps",
    ),
    "no working time": (
        {"Shifts": [SHIFT, [date(2027, 3, 2)]], "Settings": CALENDAR},
        "Shifts!B2",
        "no working time",
    ),
    "shifts without a start": (
        {"Shifts": [SHIFT, ["Mon", "6:00", "9:00"]]},
        "Shifts!A2",
        "Plan start",
    ),
    "unknown day": (
        {"Shifts": [SHIFT, ["Funday", "6:00", "9:00"]], "Settings": CALENDAR},
        "Shifts!A2",
        "weekday",
    ),
    "unknown family": (
        {"Jobs": FAMILIES, "Changeovers": [["From", "To", "Time"], ["red", "green", 5]]},
        "Changeovers!B2",
        "“green”",
    ),
    "changeovers without times": (
        {"Jobs": FAMILIES, "Changeovers": [["From", "To"], ["red", "blue"]]},
        "Changeovers!A1",
        "Time",
    ),
}


@pytest.mark.parametrize(("sheets", "cell", "cause"), CASES.values(), ids=CASES)
def test_message_names_file_cell_and_cause(sheets, cell, cause, tmp_path, flowshop):
    run = flowshop("check", write_book(tmp_path / "line.xlsx", **{"Jobs": JOBS, **sheets}))
    assert (run.status, run.out) == (2, "")
    assert any(f"line.xlsx: {cell}: " in line and cause in line for line in run.err.splitlines()), (
        run.err
    )


def test_all_bad_cells_are_reported_at_once(tmp_path):
    jobs = with_cell(with_cell(JOBS, 1, 1, -1), 3, 2, "?")
    machines = [*with_cell(MACHINES, 2, 2, "long"), ["Drill", 5, 5]]
    with pytest.raises(InputError) as refusal:
        read_instance(write_book(tmp_path / "line.xlsx", Jobs=jobs, Machines=machines))
    assert {problem.place for problem in refusal.value.problems} == {
        "Jobs!B2",
        "Jobs!C4",
        "Machines!C3",
        "Machines!A5",
    }


def test_repeated_job_names_are_numbered_with_a_notice(tmp_path):
    jobs = with_cell(with_cell(JOBS, 2, 0, "A"), 3, 0, "A (2)")
    instance = read_instance(write_book(tmp_path / "line.xlsx", Jobs=jobs))
    assert [job.name for job in instance.jobs] == ["A", "A (3)", "A (2)", "D"]
    assert any("Jobs!A3" in notice for notice in instance.notices)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("gone.xlsx", None, "does not exist"),
        ("empty.xlsx", b"", "empty"),
        ("noise.xlsx", bytes(range(256)), "damaged"),
        ("cut.xlsx", b"PK\x03\x04 and no more", "damaged"),
        ("report.xls", b"<!DOCTYPE html><table><tr><td>1", "web page"),
        ("old.xls", b'<?xml version="1.0"?>\n<Workbook>', "Excel 2003 XML"),
        ("scan.xlsx", b"%PDF-1.7", "PDF"),
        ("secret.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("byte.csv", "Job,Sägen,Fräsen\nÄÖÜ,1,2\n".encode() + b"\xff,3,4", "line 3"),
        ("cut.csv", b"Job,A,B,C\nJ1,4,5,6\nJ2,7,8", "cut short"),
        ("cut.txt", b"3 4\n1 2 3\n4 5 6\n7 8", "cut short"),
        ("quote.csv", b'Job,A,B,C\n"J1,4,5,6\nJ2,7,8,9\nJ3,1,2,3\n', "quotation mark"),
    ],
)
def test_a_file_that_cannot_be_read_is_called_what_it_is(name, content, cause, tmp_path, flowshop):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    run = flowshop("check", tmp_path / name)
    assert run.status == 2
    assert name in run.err
    assert cause in run.err


def test_a_locked_file_is_called_locked(tmp_path, monkeypatch):
    path = write_book(tmp_path / "line.xlsx", Jobs=JOBS)

    def locked(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("solver.importing.shared_files._open_shared", locked)
    with pytest.raises(InputError, match="locked"):
        read_instance(path)


@pytest.mark.parametrize("options", [{"unit": "weeks"}, {"columns": {"Saw": "mashine"}}])
def test_mistyped_arguments_are_refused(options, tmp_path):
    with pytest.raises(InputError, match=r"weeks|mashine"):
        read_instance(write_book(tmp_path / "line.xlsx", Jobs=JOBS), **options)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_control_character_is_named_by_its_place(tmp_path, ending, encoding):
    text = ending.join(["Job,Saw", "A,1", "B,\x002", "C,\x013"])
    (tmp_path / "line.csv").write_bytes(text.encode(encoding))
    with pytest.raises(InputError, match=r"line 3 has the control character U\+0000 at position 3"):
        read_instance(tmp_path / "line.csv")


def test_a_sheet_with_one_column_is_no_table_of_times(tmp_path):
    path = write_book(tmp_path / "line.xlsx", Holidays=[[3], [5], [8]], Times=JOBS)
    assert [job.name for job in read_instance(path).jobs] == [row[0] for row in JOBS[1:]]
