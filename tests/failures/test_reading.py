"""The ways in which plants write their logs, and what can be wrong with one."""

from datetime import date, datetime, time, timedelta

import pytest

from tests.books import JOBS, write_book
from tests.failures.logs import HEADER, figures, write_log

FLAGS = "--running", "10h", "--json"
A, B, C, D = "2027-03-15 10:00", "2027-03-15 10:30", "2027-03-16 23:45", "2027-03-17 00:35"
ROWS = [["Saw", A, B], ["Saw", C, D]]
TWO_STOPS = {"Saw": (2, 300, 40)}
LAYOUTS = {
    "no header": (None, ROWS),
    "unknown headers, the end first": (["x", "y", "z"], [[B, "Saw", A], [D, "Saw", C]]),
    "a day and two times": (
        ["Datum", "Anlage", "von", "bis"],
        [["15.03.2027", "Saw", "10:00", "10:30"], ["16.03.2027", "Saw", "23:45", "0:35"]],
    ),
    "two days and two times": (
        ["Equipment", "Start date", "Start time", "End date", "End time"],
        [["Saw", *A.split(), *B.split()], ["Saw", *C.split(), *D.split()]],
    ),
    "American": (
        ["Asset", "Down at", "Up at", "Created on"],
        [
            ["Saw", "3/15/2027 10:00 AM", "3/15/2027 10:30 AM", "3/18/2027 8:00 AM"],
            ["Saw", "3/16/2027 11:45 PM", "3/17/2027 12:35 AM", "3/18/2027 8:00 AM"],
        ],
    ),
    "with a time zone": (
        HEADER,
        [[name, *(f"{t.replace(' ', 'T')}:00Z" for t in ends)] for name, *ends in ROWS],
    ),
    "a start and a duration": (
        ["Machine", "When", "Downtime (s)"],
        [["Saw", A, 1800], ["Saw", C, 3000], ["Saw", C, 600]],
    ),
    "a header that is much too short": (
        ["Machine", "Minutes"],
        [["Saw", 30, A, "Jam", "Ann"], ["Saw", 50, C, "Jam", "Bo"]],
    ),
    "a header that lacks its last cell": (
        ["Tag", "Minutes"],
        [["Saw", 30, A], ["Saw", 50, C]],
    ),
    "all three": ([*HEADER, "Duration"], [[*ROWS[0], 0.5], [*ROWS[1], 0.83]]),
    "an end and a duration": (["Machine", "End", "Minutes"], [["Saw", B, 30], ["Saw", D, 50]]),
    "durations with their units": (["Machine", "Lost"], [["Saw", "0.5 h"], ["Saw", "50 min"]]),
    "a unit for each row": (
        ["Machine", "Duration", "Unit"],
        [["Saw", 0.5, "h"], ["Saw", 50, "min"], ["Total", 80, "min"]],
    ),
    "days and durations": (
        ["Date", "Machine", "Duration (mm:ss)"],
        [["2027-03-15", "Saw", "30:00"], *[["2027-03-16", "Saw", "50:00"]] * 2],
    ),
    "minutes from the log's start": (
        ["Machine", "Start (min)", "End (min)"],
        [["Saw", 0, 30], ["Saw", 100, 150]],
    ),
    "a number and a name": (
        ["Machine no.", "Machine name", "Operator", "From", "To"],
        [[4711, "Saw", "early", A, B], [4711, "Saw", "late", C, D]],
    ),
    "Chinese": (
        ["设备", "原因", "开始时间", "结束时间"],
        [["Saw", "卡料", A, B], ["Saw", "断刀", C, D]],
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_need_no_question(name, flowshop, tmp_path):
    header, rows = LAYOUTS[name]
    log = write_log(tmp_path / "log.csv", rows, header)
    assert figures(flowshop("failures", log, *FLAGS)) == TWO_STOPS


def test_date_cells_on_a_sheet_per_month_beside_other_tables(flowshop, tmp_path):
    march = [
        ["Stops in March"],
        [],
        HEADER,
        ["Saw", datetime(2027, 3, 31, 23, 30), date(2027, 4, 1)],
    ]
    april = [HEADER, *[["Saw", datetime(2027, 4, 2, 8), datetime(2027, 4, 2, 8, 50)]] * 2]
    log = write_book(tmp_path / "1.xlsx", Jobs=JOBS, March=march, April=april)
    assert figures(flowshop("failures", log, *FLAGS)) == TWO_STOPS
    rows = [["Saw", date(2027, 3, 1), time(hour), timedelta(minutes=10 * hour)] for hour in (3, 5)]
    log = write_book(tmp_path / "2.xlsx", Log=[["Machine", "Date", "Time", "Duration"], *rows])
    assert figures(flowshop("failures", log, *FLAGS)) == TWO_STOPS


QUESTIONS = {
    "day or month first": (
        HEADER,
        [["Saw", f"0{day}/03/2027 10:00", f"0{day}/03/2027 10:40"] for day in (1, 2)],
        "--dates day-first",
    ),
    "What is the unit": (["Machine", "Duration"], [["Saw", 30], ["Saw", 50]], "--unit min"),
    "mm:ss": (
        ["Machine", "Duration"],
        [["Saw", "30:00"], ["Saw", "50:00"]],
        "--column B=duration:mm:ss",
    ),
    "date": (
        HEADER,
        [["Saw", 46447.25, 46447.25 + 30 / 1440], ["Saw", 46448, 46448 + 50 / 1440]],
        "--column B=start:date --column C=end:date",
    ),
    "machine names": (
        ["Who", "What", "Start", "End"],
        [["early", *ROWS[0]], ["late", *ROWS[1]]],
        "--column B=machine",
    ),
    "disagree": (
        ["Machine", "Reported", "Closed", "Downtime (min)"],
        [["Saw", A, C, 30], ["Saw", C, "2027-03-19 08:00", 50]],
        "--column D=duration",
    ),
    "the start of each stop": (
        ["Machine", "Reported", "Repair start", "Repair end"],
        [["Saw", A, "2027-03-15 10:20", B], ["Saw", C, "2027-03-17 00:05", D]],
        "--column B=start",
    ),
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_what_could_mean_two_things_is_asked_once(question, flowshop, tmp_path):
    header, rows, answer = QUESTIONS[question]
    log, mapping = write_log(tmp_path / "log.csv", rows, header), tmp_path / "log.toml"
    run = flowshop("failures", log, *FLAGS)
    assert run.status == 2 and question in run.err and answer.split()[0] in run.err
    run = flowshop("failures", log, *FLAGS, *answer.split(), "--save-mapping", mapping)
    assert figures(run) == TWO_STOPS
    assert figures(flowshop("failures", log, *FLAGS, "--mapping", mapping)) == TWO_STOPS


def test_rows_that_cannot_be_used_are_counted_with_their_reason(flowshop, tmp_path):
    bad = [["Saw", B, A], ["Saw", D, None], ["Mill", A, "-"], [None, A, B], ["Saw", "soon", B]]
    run = flowshop("failures", write_log(tmp_path / "log.csv", ROWS + bad), *FLAGS)
    assert figures(run) == TWO_STOPS
    for message in (
        "the end is before the start: 1 (log!C4)",
        "still open, with no end: 2 (log!C5, log!C6)",
        "name no machine: 1 (log!A7)",
        "cannot be read: 1 (log!B8). “soon” is not a date",
        "Saw has only 2 stops, so its MTBF could be anywhere from 1.59 h to 28.1 h",
    ):
        assert message in run.err


@pytest.mark.parametrize("header", [None, [*HEADER, "Minutes"]])
def test_an_open_stop_after_a_gap_starts_no_new_table(header, flowshop, tmp_path):
    first, last = (
        [*row, minutes][: len(header or HEADER)]
        for row, minutes in zip(ROWS, (30, 50), strict=True)
    )
    rows = [first, *[[]] * bool(header), ["Saw", B, None], last]
    run = flowshop("failures", write_log(tmp_path / "log.csv", rows, header), *FLAGS)
    assert figures(run) == TWO_STOPS and "still open" in run.err


def test_a_mistyped_year_is_pointed_out(flowshop, tmp_path):
    rows = [["Saw", f"2027-03-{day} 10:00", f"2027-03-{day} 10:30"] for day in range(10, 22)]
    rows[3][2] = "2028-03-13 10:30"
    run = flowshop("failures", write_log(tmp_path / "log.csv", rows), *FLAGS)
    assert "(log!A5). Is a date mistyped?" in run.err


@pytest.mark.parametrize(
    ("header", "rows", "flags", "message"),
    [
        (HEADER, ROWS, [], "For how long did each machine run"),
        (HEADER, ROWS, ["--running", "400"], "with its unit"),
        (HEADER, ROWS, [*FLAGS, "--only", "Cause=Jam"], "There are: Machine, Start, End"),
        (HEADER, ROWS, [*FLAGS, "--only", "Machine=Mill"], "No row has “Mill”"),
        (HEADER, ROWS, [*FLAGS, "--out", "new.xlsx"], "--out needs --into"),
        (HEADER, [["Saw", B, A]], FLAGS, "the end is before the start"),
        (HEADER, [], FLAGS, "no table with a row per stop"),
        (HEADER, [["Saw", "10:00", "10:30"]], FLAGS, "need a column with their dates"),
        (HEADER, [["Saw", "2027-03-01", "2027-03-02"]], FLAGS, "with their times"),
        (HEADER[1:], [[A, B]], FLAGS, "names the machine"),
    ],
)
def test_refusals(header, rows, flags, message, flowshop, tmp_path):
    run = flowshop("failures", write_log(tmp_path / "log.csv", rows, header), *flags)
    assert (run.status, run.out) == (2, "") and message in run.err


def test_causes_are_kept_in_the_mapping_and_a_new_one_is_named(flowshop, tmp_path):
    header, mapping = [*HEADER, "Cause", "Planned"], tmp_path / "log.toml"
    rows = [[*ROWS[0], "Jam", "no"], [*ROWS[1], "Motor", "no"], ["Mill", A, B, "Motor", "yes"]]
    log = write_log(tmp_path / "log.csv", [*rows, ["Wash", A, B, "Lunch", "no"]], header)
    assert "Every row counts as a breakdown" in flowshop("failures", log, *FLAGS).err
    only = "--only", "Cause=Jam", "--only", "Cause=Motor", "--only", "E=no"
    assert figures(flowshop("failures", log, *FLAGS, *only, "--save-mapping", mapping)) == TWO_STOPS
    log = write_log(tmp_path / "april.csv", [*rows, ["Wash", A, B, "Audit", "no"]], header)
    run = flowshop("failures", log, *FLAGS, "--mapping", mapping)
    assert figures(run) == TWO_STOPS and "not counted as breakdowns: Audit" in run.err
    run = flowshop("check", log, "--mapping", mapping)
    assert run.status == 2 and "stop log" in run.err
