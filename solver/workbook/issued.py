"""Keep a plan in a workbook, and bring it back.

An export has its plan on the Schedule sheet. A saved workbook carries the issued plan, the one that
the shop works to, on a hidden sheet.
"""

import base64
import json
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from openpyxl import Workbook

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.problems import InputError
from solver.model.records import ClearedOrder
from solver.model.wording import step_mark
from solver.network.changes import Earlier
from solver.network.plan import Operation, Plan
from solver.network.sequencing import Sequences
from solver.workbook.cells import Book, Sheet, Unreadable, Value, as_text
from solver.workbook.draft import Draft, draft_of
from solver.workbook.parse import parse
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


SHEET = later("Issued plan")
EXPORTED, PRINTED, REPLANNED = "exported", "printed", "replanned"
_CELL_LENGTH = 30_000  # Excel takes 32,767 characters
_NAME_SETS = ("started", "finished", "unlisted")
_MAX_BYTES = 50_000_000


@dataclass(frozen=True, eq=False)
class Issued:
    """An issued plan is the one that the shop works to, with how and when it was given out."""

    plan: Plan
    how: str
    label: str  # the export's name, or else the time at which it was issued
    method: str
    weight: float
    seed: int
    earlier: Earlier | None = None  # what it replaced


def write_issued(workbook: Workbook, issued: Issued) -> None:
    """Add the hidden sheet that carries an issued plan.

    It has tables of its own, because the workbook's may have been edited since.
    """
    earlier = issued.earlier
    content = {
        **{key: getattr(issued, key) for key in ("how", "label", "method", "weight", "seed")},
        "plan": _packed(issued.plan),
        "earlier": earlier and _packed_earlier(earlier),
    }
    text = base64.b64encode(zlib.compress(json.dumps(content).encode())).decode()
    sheet = workbook.create_sheet(tr(SHEET))
    sheet.sheet_state = "hidden"
    sheet.append([tr("Replan takes the progress from this plan. Do not edit it.")])
    for at in range(0, len(text), _CELL_LENGTH):
        sheet.append([f"#{text[at : at + _CELL_LENGTH]}"])  # so that no piece reads as a formula


def issued_in(book: Book, exported: SavedPlan | None, label: str) -> Issued | None:
    """Return an export's own plan, or the one that a saved workbook carries. Raises InputError."""
    if exported:
        plan = exported.plan
        return Issued(plan, EXPORTED, label, exported.method, plan.instance.weight, exported.seed)
    if (name := result_sheets(book).get(SHEET)) is None:
        return None
    rows = sorted(book.sheet(name).rows.items())[1:]
    try:
        packed = base64.b64decode("".join(as_text(cells.get(0))[1:] for _, cells in rows))
        content = json.loads(zlib.decompressobj().decompress(packed, _MAX_BYTES))
        earlier = content["earlier"]
        return Issued(
            _unpacked(content["plan"]),
            how=str(content["how"]),
            label=str(content["label"]),
            method=str(content["method"]),
            weight=float(content["weight"]),
            seed=int(content["seed"]),
            earlier=earlier and _unpacked_earlier(earlier),
        )
    except (InputError, LookupError, TypeError, ValueError, zlib.error):
        raise InputError(
            tr("The issued plan in this workbook is damaged. To replan, open its export.")
        ) from None


def _packed_earlier(earlier: Earlier) -> dict[str, Any]:
    return {
        "plan": _packed(earlier.plan),
        "now": earlier.now,
        "owners": dict(earlier.owners),
        **{key: sorted(getattr(earlier, key)) for key in _NAME_SETS},
    }


def _unpacked_earlier(content: dict[str, Any]) -> Earlier:
    names = {key: frozenset(content[key]) for key in _NAME_SETS}
    owners = dict(content["owners"])
    return Earlier(_unpacked(content["plan"]), float(content["now"]), owners=owners, **names)


def _packed(plan: Plan) -> dict[str, Any]:
    draft = draft_of(plan.instance)
    return {
        "tables": {
            table: [draft.fields(table), *([_plain(cell) for cell in row] for row in rows)]
            for table, rows in draft.tables.items()
        },
        "note_titles": draft.note_titles,
        "settings": {key: _plain(value) for key, value in draft.settings.items()},
        "time_columns": draft.column_names,
        "cleared": draft.cleared,
        "order": plan.order,
        "buffers": plan.buffers.tolist(),
        "sequences": None if plan.instance.work.is_one_order else plan.sequences,
    }


def _plain(cell: Value) -> float | str | None:
    return cell if cell is None or isinstance(cell, float) else as_text(cell)


def _unpacked(content: dict[str, Any]) -> Plan:
    notes, columns = tuple(content["note_titles"]), tuple(content["time_columns"])
    empty, tables = Draft({}, notes, time_columns=columns), {}
    for table, (fields, *rows) in content["tables"].items():
        # A later version may have more columns.
        wanted = empty.fields(table)
        sources = [
            fields.index(field) + at - wanted.index(field) if field in fields else None
            for at, field in enumerate(wanted)
        ]
        tables[table] = tuple(tuple(None if k is None else row[k] for k in sources) for row in rows)
    cleared = tuple(ClearedOrder(*order) for order in content.get("cleared", ()))
    instance = parse(Draft(tables, notes, content["settings"], columns, cleared))
    return Plan(instance, content["order"], content["buffers"], sequences=content["sequences"])
