"""A remedy changes what it says and nothing else, also after a trip through the tables."""

from dataclasses import replace
from datetime import date, datetime, time

import numpy as np
import pytest

from solver import Changeover, Instance, Job, Machine, Pin, Plan, Progress, Shift, Stop
from solver.planning.remedies import (
    HALF_REPAIRS,
    NEVER_FAILS,
    ONE_MORE,
    OVERTIME,
    Remedy,
    overtime_remedies,
    remedied,
)
from solver.workbook.draft import draft_of
from solver.workbook.parse import parse
from tests.shops import MONDAY, WEEKDAYS, random_shop, with_hours

JOBS = [Job("A", [30, 20], family="red"), Job("B", [10, 40], family="blue")]
LINE = Instance(JOBS, [Machine("Saw", 100, 10), Machine("Mill", 200, 30)], time_unit="min")


def typed(instance, remedy):
    changed = remedied(instance, remedy)
    assert parse(draft_of(changed)) == changed
    return changed


def abilities(instance, name):
    (k,), work = instance.machinery.named(name), instance.work
    routes = instance.routes
    ours = routes.machine == k
    times = dict(zip(routes.step_of_option[ours].tolist(), routes.time[ours].tolist(), strict=True))
    changeovers = work.changeovers.times[work.changeovers.table[k]].tolist()
    shifts = {(s.day, s.start, s.end) for s in instance.opening.rotas[k].shifts}
    return times, changeovers, shifts, work.mtbf[k], work.repair[k], instance.machinery.stage_of[k]


@pytest.mark.parametrize(("kind", "repairs"), [(NEVER_FAILS, [8, 0, 8]), (HALF_REPAIRS, [8, 4, 8])])
def test_one_of_a_count_changes_alone(kind, repairs):
    shop = Instance([Job("A", [5])], [Machine("Lathe", 90, 8, count=3)])
    changed = typed(shop, Remedy(kind, "Lathe 2"))
    assert changed.work.repair.tolist() == repairs
    assert typed(changed, Remedy(HALF_REPAIRS, "Lathe 2")).work.repair[1] == repairs[1] / 2


@pytest.mark.parametrize("overtaking", [None, False, True])
def test_one_more_on_a_line_raises_its_count_and_keeps_overtaking(overtaking):
    changed = typed(replace(LINE, overtaking=overtaking), Remedy(ONE_MORE, "Saw", "Saw"))
    assert [(row.name, row.count) for row in changed.machine_rows] == [("Saw", 2), ("Mill", 1)]
    assert (changed.is_line, changed.work.overtaking) == (False, bool(overtaking))


def test_a_new_machine_has_no_stops_pins_or_progress_of_the_old():
    line = replace(
        LINE,
        changeovers=[Changeover("red", "blue", 7, "Saw")],
        stops=[Stop(50, 90, "Saw")],
        pins=[Pin("B", None, "Saw")],
        progress=[Progress("A", "Mill", 5)],
    )
    changed = typed(line, Remedy(ONE_MORE, "Saw", "Saw"))
    assert abilities(changed, "Saw (2)") == abilities(line, "Saw")
    assert [bool(hours.closed) for hours in changed.work.hours] == [True, False, False]
    assert changed.work.current_families == ("red", None, None)
    assert changed.work.routes.machine.tolist() == [2, 0, 2]


@pytest.mark.parametrize("seed", range(4))
def test_a_new_machine_is_like_its_model_and_the_others_stay(seed):
    shop = with_hours(random_shop(6, 3, seed), seed)
    first = shop.machines[0].name
    own_time = replace(shop.routings[0], machine=shop.machines[-1].name, time=9.0, rate=None)
    shop = replace(
        shop,
        routings=[*shop.routings, own_time],
        shifts=[*shop.shifts, Shift(WEEKDAYS, time(7), time(15), first)]
        if first not in shop.machinery.stages
        else shop.shifts,
    )
    names = [machine.name for machine in shop.machines]
    for model, stage in zip(names, shop.machinery.stage_of, strict=True):
        changed = typed(shop, Remedy(ONE_MORE, model, stage))
        *renamed, new = (m.name for m in changed.machines if m.name not in names)
        assert abilities(changed, new) == abilities(shop, model)
        for name in names:
            now = renamed[0] if renamed and name == model else name
            assert abilities(changed, now) == abilities(shop, name)


def test_overtime_is_the_first_evening_and_the_first_day_off_but_no_holiday():
    shifts = [Shift(WEEKDAYS, time(6), time(14)), Shift(date(2027, 3, 1), time(6), time(12))]
    line = Instance(
        [Job("A", [60])], [Machine("M")], shifts=shifts, plan_start=MONDAY, time_unit="h"
    )
    longer, extra = overtime_remedies(Plan(line), None)
    assert longer.hours == (datetime(2027, 3, 2, 14), datetime(2027, 3, 2, 18))
    assert extra.hours == (datetime(2027, 3, 6, 6), datetime(2027, 3, 6, 14))
    assert typed(line, extra).shifts[2:] == (Shift(date(2027, 3, 6), time(6), time(14)),)
    assert overtime_remedies(Plan(typed(line, extra)), None)[1].hours[0].day == 7


@pytest.mark.parametrize("stage", [None, "Stage A", "Stage B", "Stage C"])
@pytest.mark.parametrize("begin", [4, 14, 22])
def test_overtime_opens_just_those_hours(stage, begin):
    shop = with_hours(random_shop(4, 3, 1))
    hours = datetime(2027, 3, 2, begin), datetime(2027, 3, 2 + (begin > 19), (begin + 4) % 24)
    changed = typed(shop, Remedy(OVERTIME, stage=stage, hours=hours))

    def open_hours(instance, k):
        spans = instance.opening.rotas[k].open_spans(date(2027, 3, 2), 9)
        last_night = instance.opening.rotas[k].open_spans(date(2027, 3, 1), 1)
        spans += [(a - 86_400, b - 86_400) for a, b in last_night]
        return {hour for a, b in spans for hour in np.arange(a / 3_600, b / 3_600, 0.5)}

    for k, its_stage in enumerate(shop.machinery.stage_of):
        extra = set(np.arange(begin, begin + 4, 0.5)) if stage in (None, its_stage) else set()
        assert open_hours(changed, k) == open_hours(shop, k) | extra
