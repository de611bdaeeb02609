from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Instance, Job, Machine, Shift, solve
from solver.model.calendar import Calendar, Rota

FRIDAY = datetime(2027, 3, 5)
WEEKDAYS = (0, 1, 2, 3, 4)
DAYS = [Shift(WEEKDAYS, time(8), time(12)), Shift(WEEKDAYS, time(13), time(17))]


@st.composite
def rosters(draw):
    """Shifts within the 24 hours from 06:00: none overlap, and one may cross midnight."""
    days = tuple(sorted(draw(st.sets(st.integers(0, 6), min_size=1))))
    starts = sorted(draw(st.sets(st.integers(6, 23), min_size=1, max_size=3)))
    ends = [draw(st.integers(a + 1, b)) for a, b in zip(starts, [*starts[1:], 30], strict=True)]
    shifts = [Shift(days, time(a), time(b % 24)) for a, b in zip(starts, ends, strict=True)]
    special = draw(st.dictionaries(st.integers(-5, 40), st.booleans(), max_size=4))
    for offset, works in special.items():
        shifts.append(
            Shift(FRIDAY.date() + timedelta(offset), *((time(9), time(11)) if works else ()))
        )
    return FRIDAY + timedelta(minutes=draw(st.integers(0, 4_000))), shifts


def is_working(shifts, moment):
    for day in (moment.date(), moment.date() - timedelta(1)):
        todays = [s for s in shifts if s.day == day] or [
            s for s in shifts if isinstance(s.day, tuple) and day.weekday() in s.day
        ]
        for shift in (shift for shift in todays if shift.start is not None):
            opens = datetime.combine(day, shift.start)
            if (
                opens
                <= moment
                < datetime.combine(day + timedelta(shift.end <= shift.start), shift.end)
            ):
                return True
    return False


@settings(max_examples=300)
@given(
    rosters(),
    st.integers(-200_000, 200_000) | st.integers(-200, 3_000).map(lambda h: 60 * h),
    st.booleans(),
)
def test_working_time_to_date_and_back_is_the_identity(roster, minutes, finish):
    calendar = Calendar(roster[0], [Rota(tuple(roster[1]))], 60)
    moment = calendar.moment(minutes, finish=finish)
    assert calendar.working_time(moment) == pytest.approx(minutes, abs=1e-6)
    assert is_working(roster[1], moment - timedelta(seconds=finish and minutes != 0))


@settings(max_examples=40)
@given(rosters(), st.lists(st.integers(1, 12), min_size=2, max_size=2))
def test_no_work_falls_outside_a_shift(roster, hours):
    """Count the working half hours between each operation's dates, one by one."""
    start, shifts = roster[0].replace(minute=0), roster[1]
    instance = Instance(
        [Job("A", hours), Job("B", hours[::-1])],
        [Machine("M", 9, 2), Machine("N")],
        shifts=shifts,
        time_unit="h",
        plan_start=start,
    )
    for op in solve(instance, iterations=1, method="no-buffer").plan.operations:
        begins, ends = (
            instance.calendar.moment(op.start),
            instance.calendar.moment(op.finish, finish=True),
        )
        halves = [
            begins + timedelta(minutes=30 * n)
            for n in range((ends - begins) // timedelta(minutes=30))
        ]
        assert sum(is_working(shifts, half) for half in halves) == 2 * op.processing
        assert is_working(shifts, halves[0])
        assert is_working(shifts, halves[-1])


def test_a_finish_reads_as_the_shifts_end_and_a_start_as_the_next_ones_start():
    calendar = Calendar(FRIDAY, [Rota((*DAYS, Shift(date(2027, 3, 8))))], 3_600)
    assert calendar.moment(0.1 + 0.2 + 7.7, finish=True) == datetime(2027, 3, 5, 17)
    assert calendar.moment(8) == datetime(2027, 3, 9, 8)
    assert [(at, stops.hour, resumes.hour) for at, stops, resumes in calendar.gaps(0, 10)] == [
        (4, 12, 13),
        (8, 17, 8),
    ]


@pytest.mark.parametrize(
    ("due", "hours"),
    [
        (date(2027, 3, 5), 8),
        (datetime(2027, 3, 5, 12, 30), 4),
        (date(2027, 3, 7), 8),
        (date(2027, 3, 3), -8),
        (date(2028, 3, 2), 52 * 40),
    ],
)
def test_due_dates_become_working_time(due, hours):
    instance = Instance(
        [Job("A", [1], due=due)], [Machine("M")], shifts=DAYS, time_unit="h", plan_start=FRIDAY
    )
    assert instance.work.due[0] == hours


def test_the_end_of_time_is_a_valid_due_date():
    instance = Instance(
        [Job("A", [1], due=date.max)],
        [Machine("M", 5, 1)],
        shifts=DAYS,
        time_unit="h",
        plan_start=FRIDAY,
    )
    assert solve(instance).figures.expected_tardiness == 0
