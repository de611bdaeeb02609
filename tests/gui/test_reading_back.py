"""Every date and duration that is shown reads back as itself, in every language."""

from datetime import date, datetime, timedelta
from types import SimpleNamespace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from flowshop_gui.platform.languages import LANGUAGES, use_language
from flowshop_gui.state.clock import Clock
from flowshop_gui.tables import edits
from solver import Instance, Job, Machine
from solver.model.units import SECONDS_IN
from solver.model.wording import amount_text, date_text, duration_text
from solver.workbook import values
from solver.workbook.cells import as_text
from solver.workbook.draft import Draft
from solver.workbook.values import Notation

START = datetime(2027, 3, 1, 6)
CALENDAR = Instance([Job("A", [1])], [Machine("Saw")], time_unit="min", plan_start=START).calendar
DRAFT = Draft({}, settings={"plan_start": START, "time_unit": "min"})
NOTATIONS = [
    Notation(mark, first, START) for mark in (None, ".", ",") for first in (None, True, False)
]
# What a spreadsheet makes of the format "ddd", in several languages.
WEEKDAYS = [
    "Mon Tue Wed Thu Fri Sat Sun",
    "周一 周二 周三 周四 周五 周六 周日",
    "星期一 星期二 星期三 星期四 星期五 星期六 星期日",
    "Mo Di Mi Do Fr Sa So",
    "lun mar mié jue vie sáb dom",
    "lun. mar. mer. jeu. ven. sam. dim.",
]
days = st.dates(date(2020, 1, 1), date(2035, 1, 1))
moments = days | st.builds(
    lambda day, minutes: datetime(day.year, day.month, day.day) + timedelta(minutes=minutes),
    days,
    st.integers(0, 1439),
)


@pytest.fixture(params=LANGUAGES)
def language(request, private_settings):
    use_language(request.param)
    yield
    use_language("en")


@settings(max_examples=60)
@given(moment=moments)
@example(moment=datetime(2027, 3, 1, 18))
@example(moment=date(2027, 3, 7))
@example(moment=date(2028, 2, 29))
@example(moment=datetime(2027, 10, 4))
def test_a_date_reads_back(language, moment):
    in_cells = [f"{names.split()[moment.weekday()]} {as_text(moment)}" for names in WEEKDAYS]
    for text in (date_text(moment, START), as_text(moment), *in_cells):
        for notation in NOTATIONS:
            assert values.moment(text, "min", notation) == moment, (text, notation)
        assert edits.typed(DRAFT, "due", text) == moment, text
        assert Clock("min", CALENDAR, START).read(text) == moment, text


@settings(max_examples=150)
@given(
    thousandths=st.integers(-99_999, 999_999),
    scale=st.sampled_from([1, 10, 1000]),
    unit=st.sampled_from([None, *SECONDS_IN]),
)
@example(thousandths=1234, scale=1, unit="h")
@example(thousandths=1234, scale=1000, unit="h")
@example(thousandths=1234, scale=1000, unit=None)
@example(thousandths=74_040, scale=1000, unit="min")
def test_a_duration_reads_back(language, thousandths, scale, unit):
    length, timed = thousandths * scale / 1000, SimpleNamespace(time_unit=unit, calendar=CALENDAR)
    for notation in NOTATIONS:
        for text in (duration_text(timed, length, 6), amount_text(timed, length, 6)):
            assert values.duration(text, unit, notation) == pytest.approx(length), text
        for digits in (2, 3, 4):
            for between_dates in (False, True):
                text = duration_text(timed, length, digits, between_dates=between_dates)
                read = values.duration(text.replace("-", "−"), unit, notation)
                assert read == pytest.approx(length, rel=0.05), text


@pytest.mark.parametrize(
    ("text", "day_first", "meant"),
    [
        ("18:00 2027-03-01", True, datetime(2027, 3, 1, 18)),
        ("2027/03/01 (Mon)", True, date(2027, 3, 1)),
        ("Monday, 01.03.2027", None, date(2027, 3, 1)),
        ("Mon 03/01/2027 6:00 PM", False, datetime(2027, 3, 1, 18)),
        ("4th March 2027", None, date(2027, 3, 4)),
        ("2027年3月7日周日", True, date(2027, 3, 7)),
    ],
)
def test_other_forms_of_a_date(text, day_first, meant):
    assert values.moment(text, "min", Notation(day_first=day_first)) == meant


@pytest.mark.parametrize("text", ["Tue 2027-03-01", "Tue 1 Mar", "Sun 03/01/2027", "1 Mar"])
def test_a_wrong_weekday_or_none_is_no_proof_of_a_date(text):
    with pytest.raises(ValueError, match=r"Mon 1 Mar|with its year"):
        values.moment(text, "min", Notation(day_first=False, near=START))
