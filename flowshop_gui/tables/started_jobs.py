"""What an edit of Jobs means for work that has started, for pins, and for machines' families."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QApplication

from flowshop_gui.platform import messages
from flowshop_gui.state.document import Document
from flowshop_gui.state.redrafting import redrafted, without_progress
from flowshop_gui.state.renaming import renamed_jobs, with_names_followed
from flowshop_gui.state.workers import Task
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.lots import lot_names
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.network.plan import Plan
from solver.network.sequencing import with_pins_kept
from solver.planning.replanning.from_now import finished_orders, with_cleared, without_orders
from solver.planning.replanning.review import review
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import Draft
from solver.workbook.parse import numbered, parse
from solver.workbook.schema import JOBS, Names, references

OnWorker = Callable[[Callable[[], Any]], Any]

_JOB_REFERENCES = references(Names.JOB, outside=JOBS)
_ABOUT_JOBS = ("Changeovers", *(table for table, _ in _JOB_REFERENCES))
_DEPENDENT = ("Machines", *_ABOUT_JOBS)


def with_consequences(document: Document, edited: Draft) -> Draft | None:
    """Return an edited draft with the other tables following its jobs. Raises InputError.

    It is None if the planner takes the edit back.
    """
    on_worker = partial(document.workers.outcome, Task.FOLLOW_EDIT)
    draft = _with_gone_jobs_followed(document.draft, edited, document.last_valid, on_worker)
    if document.last_valid and document.last_valid[0].rows("Progress") == draft.rows("Progress"):
        return _with_started_lots_kept(draft, document.last_valid[1], on_worker)
    return draft


def _with_gone_jobs_followed(
    before: Draft, after: Draft, last_valid: tuple[Draft, Instance] | None, on_worker: OnWorker
) -> Draft:
    """Return the draft without what it says about jobs that were removed or pasted over."""
    if not (_depends_on_jobs(before) and (gone := _gone(before, after))):
        return after
    if last_valid and all(last_valid[0].rows(t) == before.rows(t) for t in _DEPENDENT):
        valid, instance = last_valid
        with suppress(InputError):  # nothing is left of the old rows
            mended = on_worker(
                lambda: _mended(valid, after, without_orders(instance, _gone(valid, after)))
            )
            if len(after.rows("Jobs")) < len(before.rows("Jobs")):
                return _reporting_lost_changeovers(after, mended)
            # The pasted orders may have the families of those that they replace.
            mended = mended.with_tables({"Changeovers": before.rows("Changeovers")})
            return with_names_followed(before, mended, "Jobs")
    keys = set(map(name_key, gone))
    listed = set(map(name_key, _names(after)))

    def is_gone(cell: Value) -> bool:
        key = name_key(as_text(cell))
        return key in keys or (key.rpartition("/")[0] in keys and key not in listed)

    for table, field in _JOB_REFERENCES:
        rows = zip(after.rows(table), after.cells(table, field), strict=True)
        after = after.with_tables({table: [row for row, name in rows if not is_gone(name)]})
    if last_valid:
        done = set(finished_orders(last_valid[1])).intersection(gone)
        orders = (order for order in last_valid[1].orders if order.name in done)
        after = replace(after, cleared=tuple(with_cleared(after.cleared, orders)))
    return after


def _with_started_lots_kept(after: Draft, instance: Instance, on_worker: OnWorker) -> Draft | None:
    """Ask whether pieces that are added to a started job have been through its steps."""
    if not (instance.progress and _resizes_started_order(after, instance)):
        return after
    try:
        edited = on_worker(lambda: parse(without_progress(after)))
    except InputError:
        return after  # the question comes once the bad cell is mended
    order = with_pins_kept(instance.work.pinned, np.arange(len(instance.jobs)))
    plan, answers = (
        on_worker(lambda: Plan(instance, order.tolist())),
        dict[tuple[str, str | None], str](),
    )
    while True:
        seen = on_worker(
            lambda: review(plan, 0, progress=instance.progress, edited=edited, answers=answers)
        )
        if not seen.open_questions:
            break
        question = seen.open_questions[0]
        choices = {**question.choices, "cancel": tr("Cancel")}
        answers[question.key] = messages.ask(
            QApplication.activeWindow(), question.text, "", choices
        )
        if answers[question.key] == "cancel":
            return None
    if seen.notices:
        messages.inform(QApplication.activeWindow(), "\n".join(seen.notices))
    return on_worker(lambda: redrafted(after, replace(seen.instance, plan_start=edited.plan_start)))


def _resizes_started_order(after: Draft, instance: Instance) -> bool:
    started = {row.job for row in instance.progress}
    stated = zip(after.cells("Jobs", "quantity"), after.cells("Jobs", "lot_size"), strict=True)
    sizes = dict(zip(_names(after), stated, strict=True))
    return any(
        sizes.get(order.name) not in (None, (order.quantity, order.lot_size))
        for order in instance.orders
        if started.intersection(lot_names(order))
    )


def _reporting_lost_changeovers(before: Draft, after: Draft) -> Draft:
    if lost := len(before.rows("Changeovers")) - len(after.rows("Changeovers")):
        text = tr(
            "Rows of Changeovers that were removed, as their family has left the shop: {count}.",
            count=lost,
        )
        messages.inform(QApplication.activeWindow(), text)
    return after


def _names(draft: Draft) -> list[str]:
    return numbered(map(as_text, draft.cells("Jobs", "name")))


def _gone(before: Draft, after: Draft) -> list[str]:
    """Return the jobs that an edit removed. One whose name is only cleared is still there."""
    old, new = _names(before), _names(after)
    staying = set(map(name_key, new))
    if len(new) >= len(old):
        staying |= {name_key(was) for was, now in zip(old, new, strict=False) if not now}
        staying |= set(renamed_jobs(before, after))
    return [name for name in old if name and name_key(name) not in staying]


def _depends_on_jobs(draft: Draft) -> bool:
    has_positions = any(cell is not None for cell in draft.cells("Jobs", "position"))
    return has_positions or any(map(draft.rows, _ABOUT_JOBS))


def _mended(before: Draft, after: Draft, rest: Instance) -> Draft:
    """Return the draft with the tables of `rest`. In Jobs, only Positions that moved change."""
    tables, column = redrafted(before, rest).tables, after.fields("Jobs").index("position")
    was = dict(zip(_names(before), before.cells("Jobs", "position"), strict=True))
    positions = {o.name: o.position and float(o.position) for o in rest.orders}
    jobs = tuple(
        (*row[:column], positions[name], *row[column + 1 :])
        if name in positions and row[column] == was[name]
        else row
        for name, row in zip(_names(after), after.rows("Jobs"), strict=True)
    )
    mended = after.with_tables({"Jobs": jobs, **{t: tables.get(t, ()) for t in _DEPENDENT}})
    return replace(mended, time_columns=tuple(after.column_names), cleared=tuple(rest.cleared))
