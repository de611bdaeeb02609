"""Bring back the plan from the sheets of an exported schedule."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.problems import InputError
from solver.model.wording import step_mark
from solver.network.plan import Operation, Plan
from solver.network.sequencing import Sequences
from solver.workbook.cells import Book, Sheet, Unreadable, Value, as_text
from solver.workbook.sheets import LAST_MOMENT
from solver.workbook.vocabulary import lookup, split_unit

_CHANGED = later(
    "The schedule no longer fits the input sheets, which were changed after the export."
)
_ROUNDING, _SECOND = 1e-12, timedelta(seconds=1)

Record = dict[str, Value]
Rows = dict[tuple[int, int], Record]  # of Schedule, by job and step


@dataclass(frozen=True)
class SavedPlan:
    """A saved plan is an export's plan, with the method and the seed that its Summary states."""

    plan: Plan
    method: str
    seed: int


def result_sheets(book: Book) -> dict[str, str]:
    """Return the names of an export's own sheets, in any language, by their English ones."""
    return {kind: name for name in book.names if (kind := lookup("result_sheets", name))}


def read_saved_plan(book: Book, instance: Instance) -> SavedPlan:
    """Return the plan of an export. Raises InputError if it no longer fits the instance.

    Rows may have been sorted or filtered since.
    """
    sheets = result_sheets(book)
    # A sheet that cannot be read has a reason of its own.
    read = {kind: book.sheet(sheets[kind]) for kind in ("Schedule", "Deliveries") if kind in sheets}
    try:
        rows = _rows_by_step(read["Schedule"], instance)
        order = _order(instance, rows, read["Deliveries"])
        plan = _plan(instance, order, rows)
        fits = all(_fits(instance, op, rows[op.job, op.step]) for op in plan.operations)
    except (KeyError, ValueError):
        fits = False
    if not fits:
        raise InputError(tr(_CHANGED))
    summary = book.sheet(sheets["Summary"]).rows.values() if "Summary" in sheets else ()
    stated = {lookup("results", as_text(cells.get(0))): as_text(cells.get(1)) for cells in summary}
    method, seed = lookup("methods", stated.get("Method", "")) or "given", stated.get("Seed", "")
    return SavedPlan(plan, method, int(seed) if seed.isdecimal() else 0)


def _rows_by_step(schedule: Sheet, instance: Instance) -> Rows:
    """Return the rows of Schedule. On a plain line the machine tells the step."""
    routes = instance.work.routes
    if instance.is_line:
        column, marks = "Machine", [instance.machines[k].name for k in routes.machine.tolist()]
    else:
        column, marks = "Step", [_mark(step_mark(routes.label(s))) for s in range(len(routes))]
    steps = {
        (instance.jobs[job].name, mark): (job, rank + 1)
        for job, rank, mark in zip(routes.job.tolist(), routes.rank.tolist(), marks, strict=True)
    }
    records = _records(schedule)
    rows = {steps[as_text(row["Job"]), _mark(row[column])]: row for row in records}
    if len(rows) < len(routes):
        raise ValueError
    return rows


def _mark(value: Value) -> str:
    return as_text(float(value) if isinstance(value, int) else value)


def _order(instance: Instance, rows: Rows, deliveries: Sheet) -> list[int]:
    """Return the job order. Deliveries has the jobs without work, and Schedule the lots."""
    work, jobs = instance.work, range(len(instance.jobs))
    if work.overtaking:
        return list(jobs)  # it follows from the starts
    places = {job: float(place) for place, job in enumerate(work.pinned.tolist(), 1) if job >= 0}
    places |= {job: _number(row["Position"]) for (job, _), row in rows.items()}
    orders = {order.name: lots for order, lots in zip(instance.orders, instance.lots, strict=True)}
    for row in _records(deliveries):
        if len(lots := orders[as_text(row["Job"])]) == 1:
            places[lots[0]] = _number(row["Position"])
    # Lots without work stand on neither sheet, and change no time wherever they are.
    unlisted = [job for job in jobs if job not in places and instance.jobs[job].lot_of]
    free = sorted({job + 1.0 for job in jobs} - set(places.values()))
    places |= dict(zip(unlisted, free, strict=False))
    return sorted(places, key=places.__getitem__)


def _plan(instance: Instance, order: list[int], rows: Rows) -> Plan:
    work = instance.work
    buffers = work.table(np.array([_number(rows[step]["Buffer"]) for step in sorted(rows)]))
    sequences = None if work.is_one_order else _sequences(instance, rows)
    return Plan(instance, order, buffers, sequences=sequences)


def _sequences(instance: Instance, rows: Rows) -> Sequences:
    queues: dict[str, list[tuple[int, int]]] = {machine.name: [] for machine in instance.machines}
    for step in sorted(rows, key=lambda step: _number(rows[step]["Place"])):
        queues[as_text(rows[step]["Machine"])].append(step)
    return list(queues.values())


def _records(sheet: Sheet) -> Iterator[Record]:
    header = reversed(sheet.rows[0].items())  # so that our columns win over notes named like them
    titles = {
        lookup("results", split_unit(as_text(title))[0]) or "": column for column, title in header
    }
    for row, cells in sheet.rows.items():
        if row:
            yield {title: cells.get(column) for title, column in titles.items()}


def _number(value: Value) -> float:
    if not isinstance(value, float):
        raise ValueError
    return value


def _fits(instance: Instance, operation: Operation, row: Record) -> bool:
    if not _is_close(row["Processing"], operation.processing):
        return False
    written = row["Finish"]
    if instance.calendar is None:
        return _is_close(written, operation.finish)
    # The written buffers are rounded, which may tip a finish over the end of a shift.
    earliest, latest = (
        min(instance.calendar.moment(operation.finish * share, finish=True), LAST_MOMENT)
        for share in (1 - _ROUNDING, 1 + _ROUNDING)
    )
    if isinstance(written, Unreadable):  # released exports have a number there that is no date
        return latest == LAST_MOMENT
    if isinstance(written, float):
        return False
    moment = min(datetime.fromisoformat(str(written)), LAST_MOMENT)
    return earliest - _SECOND < moment < latest + _SECOND


def _is_close(written: Value, planned: float) -> bool:
    return abs(_number(written) - planned) <= 1e-9 * planned
