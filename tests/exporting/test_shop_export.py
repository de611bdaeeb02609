import random
from dataclasses import replace
from datetime import datetime, time

import numpy as np
import pytest
from openpyxl import load_workbook

from solver import (
    InputError,
    Instance,
    Job,
    Machine,
    Plan,
    Shift,
    Step,
    evaluate,
    read_plan,
    replan,
    write_workbook,
)
from solver.cli.check import instance_text
from solver.cli.solve import result_text
from solver.text.gantt import job_colour, label_forms
from tests.shops import random_shop, small_shop

CALENDAR = {
    "plan_start": datetime(2027, 3, 5, 8),
    "shifts": [Shift((0, 1, 2, 3, 4), time(8), time(12))],
}


def exported(tmp_path, plan):
    write_workbook(tmp_path / "plan.xlsx", evaluate(plan))
    return load_workbook(tmp_path / "plan.xlsx")


def reopened(tmp_path, workbook):
    workbook.save(tmp_path / "edited.xlsx")
    return read_plan(tmp_path / "edited.xlsx")


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def shuffle_rows(sheet, seed):
    """As sorting and filtering in Excel would."""
    rows = list(sheet.values)[1:]
    random.Random(seed).shuffle(rows)
    for number, row in enumerate(rows, 2):
        sheet.row_dimensions[number].hidden = number % 3 == 0
        for column, value in enumerate(row, 1):
            sheet.cell(number, column).value = value


def random_plan(instance, seed):
    """Its machines are chosen at random, so that no dispatching would find it again."""
    rng, work = np.random.default_rng(seed), instance.work
    routes, order = work.routes, rng.permutation(len(instance.jobs)).tolist()
    turns = [job for job in order for _ in routes.steps_of(job)]
    done, sequences = [0] * len(order), [[] for _ in instance.machines]
    for job in rng.permutation(turns).tolist() if work.overtaking else turns:
        option = rng.choice(routes.options_of(routes.steps_of(job)[done[job]]))
        done[job] += 1
        sequences[routes.machine[option]].append((job, done[job]))
    buffers = rng.exponential(5, work.table_shape) * (rng.random(work.table_shape) < 0.7)
    return Plan(instance, order, buffers, sequences=sequences)


@pytest.mark.parametrize("seed", range(12))
def test_a_random_shop_reopens_with_its_plan_also_after_sorting(tmp_path, seed):
    instance = random_shop(
        3 + seed % 4, 1 + seed % 5, seed, overtaking=[None, False, True][seed % 3]
    )
    plan = random_plan(replace(instance, **CALENDAR) if seed % 2 else instance, seed)
    workbook = exported(tmp_path, plan)
    assert read_plan(tmp_path / "plan.xlsx") == plan
    shuffle_rows(workbook["Schedule"], seed)
    shuffle_rows(workbook["Deliveries"], seed)
    again = reopened(tmp_path, workbook)
    assert (again.order, again.sequences) == (plan.order, plan.sequences)
    assert again.buffers == pytest.approx(plan.buffers, rel=1e-14)  # openpyxl saves 16 digits


def line_with_lots(**rules):
    jobs = [
        Job("A", [3, 2], quantity=25, lot_size=10),
        Job("B", [4, 0], quantity=5),
        Job("7", [1, 6]),
    ]
    return Instance(jobs, [Machine("M", 90, 9), Machine("N")], per_piece=True, **rules)


@pytest.mark.parametrize("overtaking", [None, True])
def test_a_plain_line_with_lots_reopens_with_its_plan(tmp_path, overtaking):
    plan = random_plan(line_with_lots(overtaking=overtaking), 1)
    header = next(exported(tmp_path, plan)["Schedule"].values)
    assert read_plan(tmp_path / "plan.xlsx") == plan
    assert header[8:] == (("Step", "Place on machine") if overtaking else ())


def test_a_replanned_line_reopens_with_some_lots_finished(tmp_path):
    result = replan(Plan(line_with_lots(), [1, 3, 0, 4, 2]), 60, iterations=1).keep
    assert result.plan.instance.work.finished == {1, 3}
    write_workbook(tmp_path / "plan.xlsx", result)
    assert read_plan(tmp_path / "plan.xlsx") == result.plan


def test_times_in_columns_of_stages_reopen_by_the_stage(tmp_path):
    machines = [Machine("10", count=2), Machine("Mill", count=2)]
    plan = random_plan(Instance([Job("A", [3, 2]), Job("B", [0, 5])], machines), 0)
    assert {row["Step"] for row in records(exported(tmp_path, plan)["Schedule"])} == {"10", "Mill"}
    assert read_plan(tmp_path / "plan.xlsx") == plan


@pytest.mark.parametrize(
    ("sheet", "column", "value"),
    [
        ("Jobs", "Lot size", 4),
        ("Jobs", "Quantity", 19),
        ("Routings", "Time", 7),
        ("Routings", "Transfer", 99),
        ("Routings", "Step", 25),
        ("Routings", "Machine", "Lathe"),
        ("Schedule", "Machine", "Old"),
        ("Schedule", "Place on machine", 9),
        ("Schedule", "Buffer", 50),
        ("Schedule", "Finish", "soon"),
    ],
)
def test_an_edited_export_gives_no_plan(tmp_path, sheet, column, value):
    workbook = exported(tmp_path, Plan(small_shop(**CALENDAR)))
    header = next(cell for cell in workbook[sheet][1] if cell.value.split(" (")[0] == column)
    header.offset(1).value = value
    with pytest.raises(InputError, match="no longer fits"):
        reopened(tmp_path, workbook)


def test_work_lists_give_each_machine_its_sequence_and_where_the_lot_goes(tmp_path):
    plan = Plan(small_shop())
    rows = list(exported(tmp_path, plan)["Work lists"].values)
    titles = [row[0] for row in rows if row[1] is None]
    assert titles == ["Old (Lathe)", "New (Lathe)", "Saw"]
    assert rows[1] == (
        *("No.", "Job", "Product", "Quantity", "Step"),
        *("Start", "Processing (min)", "Buffer (min)", "Finish", "Goes to"),
    )
    listed = [row for row in rows if isinstance(row[0], int)]
    jobs = plan.instance.jobs
    assert [row[:2] for row in listed] == [
        (place, jobs[job].name)
        for k in (0, 2, 1)
        for place, (job, _) in enumerate(plan.sequences[k], 1)
    ]
    assert sorted((row[4], row[3], row[9]) for row in listed if row[1] == "SO-7/2") == [
        ("10 Cut", 8, "New, after 30 min"),
        ("20 Lathe", 8, "Saw"),
        ("30 Trim", 8, "Finished"),
    ]


def test_deliveries_summary_and_gantt_speak_of_orders_and_stages(tmp_path):
    plan = Plan(small_shop())
    workbook = exported(tmp_path, plan)
    deliveries = {row["Job"]: row for row in records(workbook["Deliveries"])}
    assert list(deliveries) == ["SO-7", "SO-8"]
    order = deliveries["SO-7"]
    assert (order["Lots"], order["Quantity"]) == (2, 18)
    assert order["Planned finish (min)"] == pytest.approx(max(plan.job_finishes[:2]))
    summary = {row[0]: row[1:] for row in workbook["Summary"].values if row[0]}
    assert any(text.startswith("Orders: 2. Lots: 3. Machines: 3. Stages: 2.") for text in summary)
    busy = (18 * 4 + 5 * 6) / 2 / plan.planned_makespan
    assert summary["Lathe ×2"] == pytest.approx((busy, 0, 0, 1 - busy))
    gantt = workbook["Gantt"]
    names = [row[:2] for row in gantt.iter_rows(min_row=3, values_only=True) if row[1]]
    assert names[:3] == [("Lathe", "Old"), (None, "New"), ("Saw", "Saw")]
    lots = [cell for row in gantt.iter_rows() for cell in row if str(cell.value)[:5] == "SO-7/"]
    assert {cell.value for cell in lots} == {"SO-7/1", "SO-7/2"}
    assert {cell.fill.fgColor.rgb[2:] for cell in lots} == {job_colour(0)}


def test_users_text_stays_text_in_a_shop(tmp_path):
    steps = [Step("=P", 1, "=S", 5, name="=N"), Step("=P", 2, "=S", 5)]
    plan = Plan(Instance([Job("=J", product="=P")], [Machine("=S", count=2)], routings=steps))
    cells = [cell for sheet in exported(tmp_path, plan) for row in sheet.rows for cell in row]
    assert not [cell for cell in cells if cell.data_type in "fe"]
    assert read_plan(tmp_path / "plan.xlsx") == plan


def test_a_short_label_keeps_the_lots_number_as_long_as_it_can():
    assert label_forms(small_shop().jobs[1]) == ["SO-7/2", "SO-7/2", "7/2", "7"]


def test_the_command_line_counts_orders_and_names_the_bottleneck():
    instance = small_shop()
    assert instance_text(instance).startswith(
        "Orders: 2. Lots: 3. Machines: 3. Stages: 2. Operations: 7."
    )
    text = result_text(replace(evaluate(Plan(instance)), method="no-buffer"))
    assert "By first start: SO-7, SO-8\n" in text
    assert "Bottleneck: Saw." in text
    assert text.endswith("At risk, with the chance of being on time: SO-7 (<1%)")
