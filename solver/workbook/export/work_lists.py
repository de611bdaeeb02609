"""The Work lists sheet: a printable list for each machine."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import accumulate

from openpyxl import Workbook

from solver.model.language import tr
from solver.model.names import text_width
from solver.model.wording import step_title
from solver.network.plan import Operation, Plan
from solver.planning.result import Result
from solver.text.steps import destinations, places_on_machines, shows_steps
from solver.text.work_lists import issue_lines, job_details, paged_work_lists, state_text
from solver.workbook.export.formats import Formats
from solver.workbook.sheets import (
    HEADER,
    MAX_PAGE_BREAKS,
    REMARK,
    TITLE,
    SheetWriter,
    Styled,
    column_widths,
)

ROWS_PER_PAGE = {"portrait": 38, "landscape": 25}
PAGE_WIDTH = 145  # characters across a landscape page
ISSUE_WIDTH = 24
ISSUE = REMARK._replace(size=9, align="right", wrap=True)
SHRINKING_TITLE = TITLE._replace(shrink=True)

Column = tuple[str, Callable[[Operation], object]]


def write_work_lists(workbook: Workbook, result: Result) -> None:
    """Each machine starts a page, and a long list repeats its title and header on the next."""
    plan = result.plan
    columns, machines = _columns(plan), plan.instance.machines
    # Where Excel must break the pages by itself, each has the header and names its machine.
    runs_on = len(list(paged_work_lists(plan, ROWS_PER_PAGE["landscape"]))) > MAX_PAGE_BREAKS
    if runs_on:
        columns.append((tr("Machine"), lambda op: machines[op.machine].name))
    headers, cells = zip(*columns, strict=True)
    rows = {op: [cell(op) for cell in cells] for op in plan.operations}
    has_steps = shows_steps(plan.instance)
    widths = (_close_widths if has_steps else column_widths)(headers, list(rows.values()))
    writer = SheetWriter(workbook, tr("Work lists"), widths, repeat="2:2" if runs_on else None)
    per_page = ROWS_PER_PAGE[writer.sheet.page_setup.orientation]
    if has_steps and writer.sheet.page_setup.fitToWidth == 1:  # shrunk to fit, it holds more rows
        per_page = int(per_page * max(1, sum(widths) / PAGE_WIDTH))
    issue = Styled("\n".join(issue_lines(plan.instance)), ISSUE)
    # The title takes the columns that the issue date does not need.
    titled = len(widths) - bisect_left(list(accumulate(widths[::-1])), ISSUE_WIDTH) - 1
    for title, operations in paged_work_lists(plan, len(rows) if runs_on else per_page):
        if writer.rows:
            writer.page_break()
        writer.row([Styled(title, SHRINKING_TITLE), *[None] * (titled - 1), issue], height=26)
        writer.merge(1, titled)
        writer.merge(titled + 1, len(headers))
        writer.row(headers, HEADER, height=32)
        for op in operations:
            writer.row(rows[op])


def _close_widths(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> list[float]:
    """With no room for filter buttons, which these lists lack, a shop's columns print larger."""
    words = (max(map(text_width, header.split() or [""])) + 2 for header in headers)
    return [max(pair) for pair in zip(words, column_widths([""] * len(headers), rows), strict=True)]


def timing_columns(formats: Formats, with_unit: Callable[[str], str] = str) -> list[Column]:
    return [
        (tr("Start"), lambda op: formats.moment(op.start, finish=False)),
        (with_unit(tr("Processing")), lambda op: formats.duration(op.processing)),
        (with_unit(tr("Buffer")), lambda op: formats.buffer(op.buffer)),
        (tr("Finish"), lambda op: formats.moment(op.finish)),
    ]


def _columns(plan: Plan) -> list[Column]:
    instance, formats = plan.instance, Formats(plan.instance)
    job: Column = (tr("Job"), lambda op: instance.jobs[op.job].name)
    timing = timing_columns(formats, formats.header)
    if instance.changeovers:
        title = formats.header(tr("Changeover before"))
        timing.insert(0, (title, lambda op: formats.duration(op.changeover) or None))
    if instance.work.under_way:
        timing.insert(0, (tr("State"), lambda op: state_text(plan, op) or None))
    details = [
        _by_job(title, values)
        for title, values in job_details(instance.jobs, instance.note_titles).items()
    ]
    if not shows_steps(instance):
        return [(tr("Position"), lambda op: plan.positions[op.job]), job, *timing, *details]
    places, following = places_on_machines(plan), destinations(plan)
    what = [column for column in details if column[0] in (tr("Product"), tr("Quantity"))]
    # The family matters to the planner. Here it would only make the print smaller.
    notes = [column for column in details if column not in what and column[0] != tr("Family")]
    return [
        (tr("No."), lambda op: places[op.job, op.step]),
        job,
        *what,
        (tr("Step"), lambda op: step_title(plan.label(op))),
        *timing,
        (tr("Goes to"), lambda op: following[op.job, op.step]),
        *notes,
    ]


def _by_job(title: str, values: list[str | float | None]) -> Column:
    return title, lambda op: values[op.job]
