from datetime import datetime

import numpy as np
import pytest

from solver import Instance, Job, Machine
from solver.model.wording import duration_text


def line(unit, **more):
    return Instance([Job("A", [5])], [Machine("M")], time_unit=unit, **more)


@pytest.mark.parametrize(
    ("unit", "value", "digits", "text"),
    [
        ("min", 1_506, 3, "25 h 6 min"),
        ("min", np.float64(-119.7), 3, "-2 h"),
        ("min", 12.54, 3, "12.5 min"),
        ("min", 0, 3, "0 min"),
        ("min", 90.25, 6, "1 h 30.25 min"),
        ("s", 125, 3, "2 min 5 s"),
        ("s", 7_190, 3, "2 h"),
        ("s", 3_725, 4, "1 h 2 min 5 s"),
        ("h", 100.5, 4, "100.5 h"),
        (None, 1_506, 3, "1506"),
    ],
)
def test_durations_read_as_people_say_them(unit, value, digits, text):
    assert duration_text(line(unit), value, digits) == text


def test_only_the_time_between_two_dates_has_days():
    dated = line("min", plan_start=datetime(2027, 3, 1))
    assert duration_text(dated, 3_000) == "50 h"
    assert duration_text(dated, 3_000, between_dates=True) == "2 d 2 h"
