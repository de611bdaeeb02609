"""From bytes to values: number formats, containers, and durations written as text."""

import math
import zipfile
from datetime import date, datetime
from pathlib import Path

import pytest

from solver import InputError, Instance, Job, Machine, read_instance, write_workbook
from solver.importing.choices import Choices
from solver.importing.formats.detect import open_book
from solver.importing.reader import read_file
from solver.workbook import values
from solver.workbook.draft import Draft
from solver.workbook.saving import save_draft
from solver.workbook.schema import type_of
from solver.workbook.values import Notation
from tests.books import JOBS, TIMES, rewrite_parts, times_of, with_cell, with_column, write_book
from tests.importing.spreadsheets import write_ods, write_xls, write_xlsb, write_xlsx, write_zip

FIXTURES = Path(__file__).with_name("fixtures")
EXCEL = pytest.mark.parametrize("write", [write_xlsx, write_xls, write_xlsb])
START = datetime(2027, 3, 1, 6)
NINE = datetime(2027, 3, 1, 9)
CALENDAR = [["Time unit", "min"], ["Plan start", START]]


def first_cell(tmp_path, write, *cell):
    write(tmp_path / "book", *cell)
    return open_book(tmp_path / "book").sheet("Shown").get(0, 0)


def minutes(value, decimal=None):
    return values.duration(value, "min", Notation(decimal))


@EXCEL
@pytest.mark.parametrize("code", ["h:mm", "[h]:mm", "[$-F400]h:mm:ss AM/PM", 34, 35, 53, 55, 56])
def test_a_format_that_shows_only_the_time_may_hold_a_date(write, code, tmp_path):
    assert first_cell(tmp_path, write, 46447.375, code) == NINE
    assert minutes(first_cell(tmp_path, write, 1.0625, code)) == 1530


@EXCEL
@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ('0" [min]"', 1.125),
        ('0.0" h"', 67.5),
        ("0.0\\ \\h", 67.5),
        ('General" Std."', 67.5),
        ('[Blue]#,##0.00_ "小时";[Red]-0', 67.5),
        ('0" s/pc"', 0.01875),
        ("0 min", 1.125),
        ("[mm]:ss.0", 1620),
        ("[s]", 1620),
    ],
)
def test_a_unit_in_a_format_counts(write, code, expected, tmp_path):
    cell = first_cell(tmp_path, write, 1.125, code)
    assert [minutes(cell, mark) for mark in (None, ".", ",")] == [expected] * 3


@EXCEL
@pytest.mark.parametrize(
    "code",
    ["[Magenta]0", "[$MXN] 0", '0" [mm]"', '0" m"', '0" pcs/h"', '"第"0"天"', "0.00 USD", '0";h"'],
)
def test_other_formats_leave_a_number_alone(write, code, tmp_path):
    assert first_cell(tmp_path, write, 12, code) == 12


def test_a_rate_that_is_shown_per_minute_does_not_pass_for_one_per_hour(tmp_path):
    with pytest.raises(ValueError, match="12 pcs/min"):
        values.number(first_cell(tmp_path, write_xlsx, 12, '0" pcs/min"'), Notation())


def test_open_document_formats(tmp_path):
    def cell(kind, name, value, shown):
        attributes = f'office:value-type="{kind}" office:{name}="{value}"'
        return first_cell(tmp_path, write_ods, attributes, shown)

    assert cell("time", "time-value", "PT1114737H00M00S", "9:00") == NINE
    assert minutes(cell("time", "time-value", "PT25H30M00S", "25:30")) == 1530
    assert minutes(cell("float", "value", 1.125, "1,1 h")) == 67.5
    assert cell("float", "value", 1200, "1 200 m") == 1200
    assert cell("float", "value", "INF", "#NUM!") == "inf"


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_xlsb, write_ods])
def test_what_is_hidden_is_known(write, tmp_path):
    write(tmp_path / "book", *(("", "x") if write is write_ods else (1, "0")))
    book = open_book(tmp_path / "book")
    assert (book.hidden, book.sheet("Shown").hidden_columns) == ({"Old"}, {1})


RENAMINGS = {
    "backslashes": lambda name: name.replace("/", "\\"),
    "upper case": str.upper,
    "no folder": lambda name: name.removeprefix("xl/"),
    "another folder": lambda name: name.replace("xl/", "book/"),
}


@pytest.mark.parametrize("suffix", ["xlsx", "xlsb"])
@pytest.mark.parametrize("how", RENAMINGS)
def test_parts_are_found_under_other_names(suffix, how, tmp_path):
    rename, source = RENAMINGS[how], FIXTURES / f"line.{suffix}"
    folder = rename("xl/").encode() if "folder" in how else b"xl/"
    with zipfile.ZipFile(source) as archive:
        parts = {rename(n): archive.read(n).replace(b"xl/", folder) for n in archive.namelist()}
    book, usual = open_book(write_zip(tmp_path / source.name, parts)), open_book(source)
    assert [book.sheet(name) for name in book.names] == [usual.sheet(n) for n in usual.names]


def test_a_text_document_is_no_spreadsheet(tmp_path):
    link = '<a><b Id="1" Type="x/officeDocument" Target="word/document.xml"/></a>'
    path = write_zip(tmp_path / "a.xlsx", {"_rels/.rels": link, "word/document.xml": "<document/>"})
    with pytest.raises(InputError, match="not a spreadsheet"):
        open_book(path)


DURATIONS = {
    90: "1h 30m|1h30|1H30M|1 h 30|1:30|1:30 h|01:30:00|１：３０|1小时30分|1个小时30分钟"
    "|PT1H30M|PT1.5H"
    "|P0Y0M0DT1H30M0S|1,5 Std.|1 Stunde und 30 Minuten|1 hora y 30 minutos|1 hora e 30 min"
    "|1 heure 30|1 saat 30 dakika|1 sa 30 dk|1 hour, 30 minutes|90m|90'|0 days 01:30:00|90:00 min",
    2.5: "2 min 30 s|2m30s|2m30|2'30\"|2′30″|2’30”|2'30''|2'30|150 sec|2分30秒|PT2M30S|2:30 min"
    '|0:02:30|0:02:30,000|PT150.000S|150 Sekunden|150 sn|150"',
    1560: "1d 2h|P1DT2H|1 Tag 2 Std|1 day, 2:00:00|26:00|1 gün 2 saat|1天2小时",
}


@pytest.mark.parametrize("expected", DURATIONS)
def test_durations_as_they_are_written(expected):
    texts = DURATIONS[expected].split("|")
    assert {text: minutes(text) for text in texts} == dict.fromkeys(texts, expected)


@pytest.mark.parametrize(
    "text",
    [
        *("3M", "12S", "12 mm", "5 ms", "45 m²", "1h5", "1h75", "1.5h30", "1s 30d", "2h 3h", "P1M"),
        *("PT", "1:75", "1:30 pm", "1:30.5", "1:30:00 min", "1-2 h", "1 1/2 h", "5 pcs/h", "NA"),
    ],
)
def test_what_is_not_clearly_a_duration_is_refused(text):
    with pytest.raises(ValueError, match="is not a number"):
        minutes(text)


def test_inches_and_names_do_not_look_like_times():
    assert [values.magnitude(text, Notation()) for text in ('2"', "P3D", "PT2M")] == [None, None, 2]


@pytest.mark.parametrize("text", ["6h30", "6.5 h", "6时30分"])
def test_times_of_day_with_units(text):
    assert values.time_of_day(text, Notation()).isoformat() == "06:30:00"


@pytest.mark.parametrize("text", ["n/a", "N/A", "n.a.", "entfällt", "不适用"])
def test_not_applicable_is_a_skipped_machine(text, tmp_path):
    path = write_book(tmp_path / "a.xlsx", Jobs=with_cell(JOBS, 2, 2, text))
    assert times_of(read_instance(path)) == with_cell(TIMES, 1, 1, 0)


@pytest.mark.parametrize("error", ["#N/A", "#NV", "#N/D", "#¡VALOR!", "#SPILL!", "Err:502"])
def test_an_error_is_no_skipped_machine(error, tmp_path):
    (tmp_path / "a.csv").write_text(f"Job,Saw,Mill\nA,1,2\nB,3,{error}\nC,4,5\n", "utf-8")
    with pytest.raises(InputError, match="C3: The cell holds the error"):
        read_instance(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("dues", "cell"),
    [
        ([NINE, 46447.5, None, None], "E3"),
        ([NINE, 120, "46447.5", None], "E4"),
        (["2027-03-02", "2027-03-03", "2027-03-04", 47000], "E5"),
    ],
)
def test_a_serial_number_among_dates_is_refused(dues, cell, tmp_path):
    jobs = with_column(JOBS, 4, "Due", *dues)
    with pytest.raises(InputError, match=f"Jobs!{cell}.*lost their format"):
        read_instance(write_book(tmp_path / "a.xlsx", Jobs=jobs, Settings=CALENDAR))


def test_a_saved_mix_of_working_times_and_dates_opens_whole(tmp_path):
    dues = [date(2027, 3, 2), 46447.0, 120.0]
    jobs = [Job(f"J{number}", [5], due=due) for number, due in enumerate(dues)]
    saved = Instance(jobs, [Machine("Saw")], time_unit="min", plan_start=START)
    write_workbook(tmp_path / "a.xlsx", saved)
    instance = read_instance(tmp_path / "a.xlsx")
    assert [job.due for job in instance.jobs] == dues
    assert any("C3" in notice and "working time" in notice for notice in instance.notices)


@pytest.mark.parametrize("typed", ["1e999", "-1e999", "nan", "inf", "9" * 400, "9" * 400 + ":00"])
def test_what_is_no_finite_number_stays_as_typed(typed):
    assert {type_of(field).normalised(typed, "min", Notation()) for field in ("times", "due")} == {
        typed
    }


@pytest.mark.parametrize("bad", ["1e999", math.inf, math.nan, b"inf", b"-inf", b"nan", b"1e999"])
def test_a_workbook_saved_with_such_a_cell_reopens(bad, tmp_path):
    """Bytes stand for what the first release wrote as a number."""
    path, is_raw = tmp_path / "a.xlsx", isinstance(bad, bytes)
    jobs = (("A", 777.0 if is_raw else bad, *[None] * 8), ("B", 5.0, *[None] * 8))
    save_draft(path, Draft({"Jobs": jobs, "Machines": (("Saw", *[None] * 9),)}))
    if is_raw:
        rewrite_parts(path, lambda _, data: data.replace(b">777<", b">%s<" % bad))
    reading = read_file(path, Choices())
    assert reading.draft.rows("Jobs")[1] == jobs[1]
    assert [problem.place for problem in reading.findings.problems] == ["Jobs!B2"]
