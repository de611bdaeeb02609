"""What a replan or a move by hand changes, in the planner's words."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.wording import (
    date_text,
    duration_text,
    listed,
    moment_text,
    number_text,
    step_title,
)
from solver.network import changes
from solver.network.changes import Move, OrderChange
from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.figures import AT_RISK, chance_text, expected_text, jobs_at_risk
from solver.text.gantt import typical_time

_KINDS = {
    changes.NEW: later("Added"),
    changes.GONE: later("Removed"),
    changes.CANCELLED: later("Removed after its start"),
    changes.CHANGED: later("Changed"),
    changes.UNLISTED: later("Kept, though not in the order list"),
    changes.FINISHED: later("Finished"),
    changes.CLEARED: later("Finished and removed"),
}
_FIELDS = {
    "quantity": later("Quantity"),
    "due": later("Due"),
    "priority": later("Priority"),
    "release": later("Release"),
    "product": later("Product"),
    "family": later("Family"),
    "lot_size": later("Lot size"),
}


NOISE, WORSE = 0.01, 0.05  # of a chance


def choice_titles(instance: Instance) -> tuple[str, str]:
    """Return the titles of a replan's two choices: to keep the sequences, and to plan again."""
    if instance.work.is_one_order:
        return tr("Keep the order"), tr("Reorder")
    return tr("Keep machines and sequences"), tr("Plan again")


def change_word(change: OrderChange) -> str:
    """Return what has happened to an order, such as "Added" or "Finished"."""
    return tr(_KINDS[change.kind])


def change_details(instance: Instance, change: OrderChange) -> str:
    """Return each changed field of an order, with its old and its new value."""
    return "; ".join(
        f"{tr(_FIELDS[key])} {_value(instance, key, old)} → {_value(instance, key, new)}"
        if key in _FIELDS
        else tr("Other times")
        for key, old, new in change.fields
    )


def _value(instance: Instance, key: str, value: object) -> str:
    if isinstance(value, date):
        return date_text(value, instance.plan_start)
    if not isinstance(value, int | float):
        return tr("none") if value is None else str(value)
    return duration_text(instance, value, 6) if key in ("release", "due") else number_text(value, 6)


def changes_summary(listed: Sequence[OrderChange]) -> str:
    """Return a sentence that counts the new, gone, changed and finished orders."""
    kinds = Counter(change.kind for change in listed)
    return tr(
        "Orders: {new:,} new, {gone:,} gone, {changed:,} changed, {finished:,} finished.",
        new=kinds[changes.NEW],
        gone=kinds[changes.GONE] + kinds[changes.CANCELLED],
        changed=sum(bool(change.fields) for change in listed),
        finished=kinds[changes.FINISHED] + kinds[changes.CLEARED],
    )


def move_text(plan: Plan, move: Move) -> str:
    """Return a line that says where an operation has moved."""
    step = step_title(plan.label(move.operation))
    machine = plan.instance.machines[move.operation.machine].name
    if move.changes_machine:
        return f"{step}: {move.old_machine} → {machine}"
    return tr("{step}: another place on {machine}", step=step, machine=machine)


def replan_summary(result: Result) -> list[str]:
    """Return the lines that sum up a replan: its finish, the orders at risk, and what moves."""
    assert result.earlier is not None
    instance, figures = result.plan.instance, result.figures
    when = expected_text(instance, figures)
    when = when if instance.calendar else tr("{time} from now", time=when)
    lines = [tr("Expected finish: {time}", time=when)]
    added = [change for change in result.earlier.changes(result.plan) if not change.old_position]
    for change in added if len(added) <= 3 else ():
        job, time = instance.jobs[change.job].name, moment_text(instance, change.finish)
        lines.append(tr("{job} is planned to finish at {time}", job=job, time=time))
    if instance.work.has_due_dates:
        late = duration_text(instance, figures.expected_lateness)
        at_risk = listed(jobs_at_risk(result), 3) or tr("none")
        lines.append(tr("Expected lateness, by priority: {time}", time=late))
        lines.append(tr("Jobs at risk, with their chance of being on time: {jobs}", jobs=at_risk))
    moved = [instance.jobs[job].name for job in result.earlier.moved_jobs(result.plan)]
    lines.append(tr("Jobs that move: {jobs}", jobs=listed(moved, 4) or tr("none")))
    return [*lines, _moves_text(result)] if moved and not instance.work.is_one_order else lines


def _moves_text(result: Result) -> str:
    assert result.earlier is not None
    moves = [move.changes_machine for move in result.earlier.moved_operations(result.plan)]
    return tr(
        "Operations: {machine:,} to another machine, {place:,} to another place",
        machine=sum(moves),
        place=len(moves) - sum(moves),
    )


def on_clock_of(new: Instance, old: Instance, finish: float) -> float:
    """Return a finish in the old instance's working time as the same moment in the new one's.

    The two differ if the shifts or the stops have changed.
    """
    if old.calendar and new.calendar and (old.shifts, old.stops) != (new.shifts, new.stops):
        return new.calendar.working_time(old.calendar.moment(finish, finish=True))
    return finish


def put_at_risk(before: Result, after: Result) -> list[str]:
    """Return a text for each order that is newly at risk or clearly worse off, the worst first."""
    instance, later = after.plan.instance, _later_by(before, after)
    was, now = before.figures.deliveries.on_time, after.figures.deliveries.on_time
    # An order that was certain to be late has no chance left to lose, only time.
    is_later = later > typical_time(after.plan)
    is_worse = (was - now > np.where(was >= AT_RISK, NOISE, WORSE)) | is_later
    orders = np.flatnonzero((now < AT_RISK) & is_worse).tolist()
    orders.sort(key=lambda order: -(instance.orders[order].priority or 1) * later[order])
    return [
        tr(
            "{job} (on time {chance}, was {before})",
            job=instance.orders[order].name,
            chance=chance_text(instance, now[order]),
            before=chance_text(instance, was[order]),
        )
        if was[order] - now[order] > NOISE
        else tr(
            "{job} (late by {time} more)",
            job=instance.orders[order].name,
            time=duration_text(instance, later[order], 2),
        )
        for order in orders
    ]


def _later_by(before: Result, after: Result) -> Floats:
    new, old = after.plan.instance, before.plan.instance
    was = [on_clock_of(new, old, time) for time in before.figures.deliveries.expected_finish]
    return after.figures.deliveries.expected_finish - np.array(was)
