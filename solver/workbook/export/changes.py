"""The Changes sheet: how a replan differs from the plan that was issued."""

from collections import defaultdict
from collections.abc import Iterator

from openpyxl import Workbook

from solver.model.language import tr
from solver.network.changes import CHANGED, NEW, UNLISTED, Earlier
from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.changes import change_details, change_word, move_text
from solver.workbook.export.formats import Formats
from solver.workbook.sheets import write_table

POSITIONS, DETAILS = range(2, 5), 8  # columns


def write_changes(workbook: Workbook, result: Result) -> None:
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
    """Each open job that differs, in the plan's order, and then the orders that have left it."""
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
