"""Bring back the plan from the sheets of an exported schedule."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.files.cells import Book, Sheet, Value, as_text
from solver.files.vocabulary import split_unit
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.problems import InputError
from solver.model.result import METHOD_NAMES

RESULT_SHEETS = ("Summary", "Schedule", "Gantt", "Work lists", "Deliveries", "Changes")
METHOD_ROW, SEED_ROW = "Method", "Seed"

_CHANGED = "The schedule no longer fits the input sheets, which were changed after the export."


class SavedPlan(NamedTuple):
    plan: Plan
    method: str
    seed: int


def read_saved_plan(book: Book, instance: Instance) -> SavedPlan:
    """Rows may have been sorted or filtered since; anything else that differs is refused."""
    jobs = {job.name: index for index, job in enumerate(instance.jobs)}
    machines = {machine.name: index for index, machine in enumerate(instance.machines)}
    times, buffers = np.zeros((2, *instance.work.times.shape))
    pinned = enumerate(instance.work.pinned.tolist(), 1)
    places: dict[int, float] = {
        job: place for place, job in pinned if job in instance.work.finished
    }
    finishes = {}
    try:
        for row in _records(book.sheet("Deliveries")):
            places[jobs[as_text(row["Job"])]] = _number(row["Position"])
        for row in _records(book.sheet("Schedule")):
            at = jobs[as_text(row["Job"])], machines[as_text(row["Machine"])]
            times[at], buffers[at] = _number(row["Processing"]), _number(row["Buffer"])
            finishes[at] = row["Finish"]
        plan = Plan(instance, sorted(places, key=places.__getitem__), buffers)
    except (KeyError, ValueError):
        raise InputError(_CHANGED) from None
    if not np.allclose(times, instance.work.times, rtol=1e-9, atol=0) or not all(
        _same_finish(instance, op.finish, finishes[op.job, op.machine]) for op in plan.operations
    ):
        raise InputError(_CHANGED)
    summary = book.sheet("Summary").rows.values() if "Summary" in book.names else ()
    stated = {cells.get(0): cells.get(1) for cells in summary}  # the last rows win
    method = next(
        (key for key, name in METHOD_NAMES.items() if name == stated.get(METHOD_ROW)), "given"
    )
    seed = as_text(stated.get(SEED_ROW))
    return SavedPlan(plan, method, int(seed) if seed.isdecimal() else 0)


def _records(sheet: Sheet) -> Iterator[dict[str, Value]]:
    titles = {column: split_unit(as_text(title))[0] for column, title in sheet.rows[0].items()}
    for row, cells in sheet.rows.items():
        if row:
            yield {title: cells.get(column) for column, title in titles.items()}


def _number(value: Value) -> float:
    if not isinstance(value, float):
        raise ValueError
    return value


def _same_finish(instance: Instance, planned: float, written: Value) -> bool:
    if instance.calendar is None:
        return isinstance(written, float) and abs(written - planned) <= 1e-9 * planned
    moment = np.datetime64(instance.calendar.moment(planned, finish=True))
    return not isinstance(written, float) and bool(
        abs(np.datetime64(str(written)) - moment) < np.timedelta64(1, "s")
    )
