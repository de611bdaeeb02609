from datetime import datetime
from itertools import pairwise

import pytest

from flowshop_gui.charts.base import DATE_SPACING, time_ticks
from solver import Instance, Job, Machine

LINE = Instance([Job("A", [5])], [Machine("M")], time_unit="min", plan_start=datetime(2027, 3, 1))


@pytest.mark.parametrize("low", range(0, 1_500, 170))
def test_a_clock_axis_begins_with_its_date_and_leaves_room_for_each_label(low):
    ticks = time_ticks(LINE, low, low + 900, 900)
    assert "Mar" in ticks[0][1]
    assert min(later[0] - sooner[0] for sooner, later in pairwise(ticks)) >= DATE_SPACING


@pytest.mark.parametrize("pixels", [0, -12])
def test_an_axis_without_room_has_no_marks(pixels):
    for line in (LINE, Instance(LINE.jobs, LINE.machines, time_unit="min")):
        assert time_ticks(line, 0, 1_500, pixels) == []


def test_an_axis_of_minutes_marks_round_hours():
    line = Instance(LINE.jobs, LINE.machines, time_unit="min")
    assert [text for _, text in time_ticks(line, 0, 1_500, 800)][1:3] == ["3 h", "6 h"]
