"""The sheets of an export that are lists: Work lists, Schedule, Deliveries and Changes."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import accumulate

from openpyxl import Workbook

from solver.model.language import tr
from solver.model.names import text_width
from solver.model.wording import shown_expected, step_mark, step_title
from solver.network.changes import CHANGED, NEW, UNLISTED, Earlier
from solver.network.plan import Operation, Plan
from solver.planning.result import Result
from solver.text.changes import change_details, change_word, move_text
from solver.text.figures import AT_RISK
from solver.text.operations import (
    destinations,
    has_lots,
    issue_lines,
    job_details,
    paged_work_lists,
    places_on_machines,
    shows_steps,
    state_text,
)
from solver.workbook.export.formats import Formats
from solver.workbook.sheets import (
    HEADER,
    MAX_PAGE_BREAKS,
    REMARK,
    TITLE,
    SheetWriter,
    Styled,
    column_widths,
    write_table,
)

ROWS_PER_PAGE = {"portrait": 38, "landscape": 25}
PAGE_WIDTH = 145  # characters across a landscape page
ISSUE_WIDTH = 24
ISSUE = REMARK._replace(size=9, align="right", wrap=True)
SHRINKING_TITLE = TITLE._replace(shrink=True)

Column = tuple[str, Callable[[Operation], object]]


def write_work_lists(workbook: Workbook, result: Result) -> None:
    """Add Work lists, where each machine starts a page and a long list repeats its header."""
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
    """Return widths without room for filter buttons, so that a shop's columns print larger."""
    words = (max(map(text_width, header.split() or [""])) + 2 for header in headers)
    return [max(pair) for pair in zip(words, column_widths([""] * len(headers), rows), strict=True)]


def _timing_columns(formats: Formats, with_unit: Callable[[str], str] = str) -> list[Column]:
    """Return the columns Start, Processing, Buffer and Finish."""
    return [
        (tr("Start"), lambda op: formats.moment(op.start, finish=False)),
        (with_unit(tr("Processing")), lambda op: formats.duration(op.processing)),
        (with_unit(tr("Buffer")), lambda op: formats.buffer(op.buffer)),
        (tr("Finish"), lambda op: formats.moment(op.finish)),
    ]


def _columns(plan: Plan) -> list[Column]:
    instance, formats = plan.instance, Formats(plan.instance)
    job: Column = (tr("Job"), lambda op: instance.jobs[op.job].name)
    timing = _timing_columns(formats, formats.header)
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


def write_schedule(workbook: Workbook, result: Result) -> None:
    """Add Schedule, with a row for each operation."""
    plan, instance = result.plan, result.plan.instance
    formats = Formats(instance)
    columns: list[Column] = [
        (tr("Position"), lambda op: plan.positions[op.job]),
        (tr("Job"), lambda op: instance.jobs[op.job].name),
        (tr("Machine"), lambda op: instance.machines[op.machine].name),
        *_timing_columns(formats),
        (tr("Chance on plan"), lambda op: formats.chance(result.chance_on_plan(op))),
    ]
    if instance.changeovers:
        title = formats.header(tr("Changeover before"))
        # A blank is no cell to read, which keeps the largest shop's sheet within the limit.
        none = None if shows_steps(instance) else 0.0
        columns.append((title, lambda op: formats.duration(op.changeover) or none))
    if shows_steps(instance):
        columns += _step_columns(plan)
    headers, cells = zip(*columns, strict=True)
    rows = [[cell(op) for cell in cells] for op in plan.operations]
    write_table(workbook, tr("Schedule"), headers, rows)


def _step_columns(plan: Plan) -> list[Column]:
    columns: list[Column] = [(tr("Step"), lambda op: step_mark(plan.label(op)))]
    if plan.instance.routings:
        columns.append((tr("Operation"), lambda op: plan.label(op).name))
    if not plan.instance.work.is_one_order:
        # Dates are too coarse to bring back a machine's sequence once the rows have been sorted.
        places = places_on_machines(plan)
        columns.append((tr("Place on machine"), lambda op: places[op.job, op.step]))
    return columns


def write_deliveries(workbook: Workbook, result: Result) -> None:
    """Add Deliveries, with a row for each order at the position of its first lot."""
    plan, figures, instance = result.plan, result.figures.deliveries, result.plan.instance
    formats = Formats(instance)
    moments = (tr("Planned finish"), tr("Expected finish"), tr("90% promise time"), tr("Due"))
    extras = list(job_details(instance.orders, instance.note_titles).items())
    if has_lots(instance):
        extras.insert(0, (tr("Lots"), [len(lots) for lots in instance.lots]))
    headers = [
        tr("Position"),
        tr("Job"),
        *(formats.header(title, moment=True) for title in moments),
        tr("Chance on time"),
        *(title for title, _ in extras),
    ]
    rows = []
    for order in result.riskiest_orders:
        due, chance = instance.orders[order].due, figures.on_time[order]
        promised = figures.promised_finish[order]
        expected = shown_expected(instance, figures.expected_finish[order], promised)
        rows.append(
            [
                min(plan.positions[job] for job in instance.lots[order]),
                instance.orders[order].name,
                formats.moment(figures.planned_finish[order]),
                formats.moment(expected, estimate=True),
                formats.moment(promised, estimate=True),
                due if due is None or isinstance(due, date) else formats.moment(due),
                None if due is None else formats.chance(chance, warn=chance < AT_RISK),
                *(column[order] for _, column in extras),
            ]
        )
    write_table(workbook, tr("Deliveries"), headers, rows)


POSITIONS, DETAILS = range(2, 5), 8  # columns


def write_changes(workbook: Workbook, result: Result) -> None:
    """Add Changes, which says how a replan differs from the issued plan, if there was one."""
    if result.earlier is None:
        return
    formats, rows = Formats(result.plan.instance), list(_rows(result.earlier, result.plan))
    headers = [
        *(tr("Job"), tr("Change"), tr("Old position"), tr("New position"), tr("Places later")),
        *(formats.header(title, moment=True) for title in (tr("Old finish"), tr("New finish"))),
        *(formats.header(tr("Later by")), tr("Details")),
    ]
    unused = {*POSITIONS} if result.plan.instance.work.overtaking else set()
    unused |= set() if any(row[DETAILS] for row in rows) else {DETAILS}
    used = [column for column in range(len(headers)) if column not in unused]
    write_table(
        workbook,
        tr("Changes"),
        [headers[column] for column in used],
        [[row[column] for column in used] for row in rows],
    )


def _rows(earlier: Earlier, plan: Plan) -> Iterator[list[object]]:
    """Yield each open job that differs, and then the orders that have left the plan."""
    instance, formats = plan.instance, Formats(plan.instance)
    orders = {change.order: change for change in earlier.order_changes(instance)}
    moved, details = set(earlier.moved_jobs(plan)), defaultdict(list)
    for move in () if instance.work.is_one_order else earlier.moved_operations(plan):
        details[move.operation.job].append(move_text(plan, move))
    for change in earlier.changes(plan):
        job, notes = instance.jobs[change.job], details[change.job]
        word = tr("Moved") if change.job in moved else tr("Shifted")
        row = job.lot_of or job.name
        order = orders.pop(earlier.owners.get(row, row), None)  # said once, at its first lot
        if order and order.kind in (CHANGED, UNLISTED):
            word, notes = change_word(order), [change_details(instance, order), *notes]
        text, finish = "; ".join(filter(None, notes)) or None, formats.moment(change.finish)
        if change.old_position is None or change.old_finish is None:
            yield [job.name, tr("Added"), None, change.position, None, None, finish, None, text]
            continue
        later = round(change.finish - change.old_finish, 6)
        places = change.position - change.old_position
        if later or order or text or (places and not instance.work.overtaking):
            yield [
                *(job.name, word, change.old_position, change.position, places),
                *(formats.moment(change.old_finish), finish, formats.duration(later), text),
            ]
    for order in sorted(orders.values(), key=change_word, reverse=True):
        if order.kind != NEW:
            yield [
                order.order,
                change_word(order),
                *[None] * 6,
                change_details(instance, order) or None,
            ]
