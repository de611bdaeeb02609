import errno
import os
from datetime import datetime, time
from itertools import pairwise

import pytest
from openpyxl import load_workbook

from solver import (
    Instance,
    Job,
    Machine,
    Plan,
    Progress,
    Shift,
    Stop,
    evaluate,
    read_plan,
    solve,
    write_workbook,
)
from solver.cli.solve import result_text
from solver.model.wording import date_text
from solver.text.gantt import job_colour
from solver.workbook.export import lists
from solver.workbook.saving import save_workbook
from solver.workbook.sheets import SheetWriter
from tests.lines import plain_line


def exported(tmp_path, result):
    write_workbook(tmp_path / "plan.xlsx", result)
    return load_workbook(tmp_path / "plan.xlsx")


def test_sheets_hold_the_plan_and_its_figures(tmp_path):
    result = solve(plain_line(6, 3, 0, skipped=0.2), iterations=2)
    workbook = exported(tmp_path, result)
    assert workbook.sheetnames == [
        "Summary",
        "Schedule",
        "Gantt",
        "Work lists",
        "Deliveries",
        "Jobs",
        "Machines",
        "Settings",
    ]
    header, *rows = workbook["Schedule"].values
    assert header[:7] == ("Position", "Job", "Machine", "Start", "Processing", "Buffer", "Finish")
    assert [row[1:7] for row in rows] == [
        (f"J{op.job + 1}", f"M{op.machine + 1}", *op[3:]) for op in result.plan.operations
    ]
    summary = {row[0]: row[1:] for row in workbook["Summary"].values}
    plans = (result.figures, *result.baselines.values())
    assert summary["Expected finish"] == pytest.approx([f.expected_makespan for f in plans])
    assert (workbook["Schedule"].freeze_panes, workbook["Schedule"].print_title_rows) == (
        "A2",
        "$1:$1",
    )
    assert sum(isinstance(row[0], int) for row in workbook["Work lists"].values) == len(rows)


def test_users_text_stays_text_on_every_sheet(tmp_path):
    jobs = [Job(name, [50, 60], notes=[name]) for name in ("=1+1", "<b>x", "@SUM(A1)")]
    machines = [Machine("=A1", 100, 9), Machine("#N/A")]
    workbook = exported(tmp_path, solve(Instance(jobs, machines, note_titles=["=B2"])))
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type in "fe"]
    assert {cell.parent.title for cell in cells if cell.value == "=1+1"} == {
        "Schedule",
        "Gantt",
        "Work lists",
        "Deliveries",
        "Jobs",
    }


def test_gantt_draws_work_and_buffer_to_scale(tmp_path):
    plan = Plan(Instance.from_arrays([[100], [50]], 100, 10), [1, 0], [[20], [40]])
    sheet = exported(tmp_path, evaluate(plan))["Gantt"]
    row = next(cell.row for cell in sheet["A"] if cell.value == "M1")
    bars = sorted(
        (area for area in sheet.merged_cells.ranges if area.min_row == row),
        key=lambda area: area.min_col,
    )
    fills = [sheet.cell(row, bar.min_col).fill for bar in bars]
    assert [bar.size["columns"] for bar in bars] == [50, 40, 100, 20]
    assert [fill.patternType for fill in fills] == ["solid", "lightUp"] * 2
    assert [fill.fgColor.rgb[2:] for fill in fills] == [job_colour(job) for job in (1, 1, 0, 0)]


def test_a_calendar_gives_real_date_cells(tmp_path):
    instance = Instance(
        [Job("A", [480]), Job("B", [30])],
        [Machine("M")],
        shifts=[Shift((0, 1, 2, 3, 4), time(8), time(16))],
        time_unit="min",
        plan_start=datetime(2027, 3, 5, 8),
    )
    _, first, second = exported(tmp_path, evaluate(Plan(instance, [0, 1])))["Schedule"].values
    assert (first[6], second[3]) == (datetime(2027, 3, 5, 16), datetime(2027, 3, 8, 8))


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "line.xlsx"
    write_workbook(path, plain_line(3, 2, 0))
    before = path.read_bytes()

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_workbook(path, plain_line(4, 2, 1))
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(("jobs", "machines"), [(100, 12), (30, 6)])
def test_gantt_pages_break_between_strips_and_fit_on_a4(tmp_path, jobs, machines):
    sheet = exported(tmp_path, evaluate(Plan(plain_line(jobs, machines, 0))))["Gantt"]
    breaks = [page.id for page in sheet.row_breaks.brk]
    assert {sheet.cell(row - 1, 1).value for row in breaks} <= {f"M{machines}"}
    # In Calibri 11 a character is 7 pixels, of which an inch has 96.
    inches = sum(c.width * (c.max - c.min + 1) for c in sheet.column_dimensions.values()) * 7 / 96
    scale = min(1, (297 / 25.4 - sheet.page_margins.left - sheet.page_margins.right) / inches)
    room = 210 / 25.4 - sheet.page_margins.top - sheet.page_margins.bottom
    for first, last in pairwise([2, *breaks, len(sheet.row_dimensions)]):
        rows = [1, 2, *range(first + 1, last + 1)]
        assert scale * sum(sheet.row_dimensions[row].height for row in rows) / 72 < room


def test_a_sheet_has_no_more_page_breaks_than_excel_takes(tmp_path):
    def fill(workbook):
        writer = SheetWriter(workbook, "Pages", [10])
        for page in range(1_030):
            writer.row([page])
            writer.page_break()

    save_workbook(tmp_path / "pages.xlsx", fill)
    sheet = load_workbook(tmp_path / "pages.xlsx")["Pages"]
    assert (len(sheet.row_breaks.brk), len(sheet.col_breaks.brk)) == (1_023, 0)


def test_work_lists_with_too_many_pages_break_only_between_machines(tmp_path, monkeypatch):
    monkeypatch.setattr(lists, "MAX_PAGE_BREAKS", 5)
    result = evaluate(Plan(plain_line(80, 3, 0)))
    sheet = exported(tmp_path, result)["Work lists"]
    assert ([page.id for page in sheet.row_breaks.brk], sheet.print_title_rows) == (
        [82, 164],
        "$2:$2",
    )
    assert [row[-1] for row in sheet.values if isinstance(row[0], int)][79:81] == ["M1", "M2"]
    assert read_plan(tmp_path / "plan.xlsx") == result.plan


def test_work_pauses_over_a_stop_which_gives_its_reason(tmp_path):
    line = Instance([Job("A", [160])], [Machine("M")], stops=[Stop(60, 110, "M", "=Oil & <air>")])
    sheet = exported(tmp_path, evaluate(Plan(line)))["Gantt"]
    row = next(cell.row for cell in sheet["A"] if cell.value == "M")
    areas = sorted((a.min_col, a.max_col) for a in sheet.merged_cells.ranges if a.min_row == row)
    assert [(sheet.cell(row, a).value, b + 1 - a) for a, b in areas] == [
        ("A", 60),
        ("=Oil & <air>", 50),
        ("A", 100),
    ]


def test_work_lists_are_dated_and_mark_what_is_part_done(tmp_path):
    jobs, machines = [Job("A", [9, 9]), Job("B", [5, 5])], [Machine("M"), Machine("N")]
    line = Instance(jobs, machines, progress=[Progress("A", "M", 4)])
    title, header, *rows = exported(tmp_path, evaluate(Plan(line)))["Work lists"].values
    assert any(str(cell).startswith("Issued 20") for cell in title)
    assert [row[header.index("State")] for row in rows[:2]] == ["Part done", None]


def test_a_rare_long_repair_does_not_show_the_expected_finish_after_the_promise(tmp_path):
    friday = Instance(
        [Job("A", [470])],
        [Machine("M", 9_000, 900)],
        shifts=[Shift((0, 1, 2, 3, 4), time(8), time(16))],
        time_unit="min",
        plan_start=datetime(2027, 3, 5, 8),
    )
    result, promise = solve(friday, method="no-buffer"), datetime(2027, 3, 5, 15, 50)
    assert result.figures.expected_makespan > 480
    workbook = exported(tmp_path, result)
    assert list(workbook["Deliveries"].values)[1][3:5] == (promise, promise)
    assert {row[0]: row[1] for row in workbook["Summary"].values}["Expected finish"] == promise
    assert "Expected finish Fri 5 Mar 15:50" in " ".join(result_text(result).split())


def test_the_window_shows_the_minute_and_the_chance_that_a_spreadsheet_shows(tmp_path):
    assert date_text(datetime(2027, 3, 4, 6, 46, 50)) == "Thu 4 Mar 06:46"
    line = Instance([Job("A", [10], due=900)], [Machine("M", 100, 5)])
    chance = exported(tmp_path, solve(line))["Deliveries"]["G2"]
    assert (chance.value, chance.number_format) == (0.99, '">"0%')
