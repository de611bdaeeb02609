"""What a replan changes, in the planner's words."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.wording import date_text, duration_text, number_text, step_title
from solver.network import changes
from solver.network.changes import Move, OrderChange
from solver.network.plan import Plan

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


def choice_titles(instance: Instance) -> tuple[str, str]:
    if instance.work.is_one_order:
        return tr("Keep the order"), tr("Reorder")
    return tr("Keep machines and sequences"), tr("Plan again")


def change_word(change: OrderChange) -> str:
    return tr(_KINDS[change.kind])


def change_details(instance: Instance, change: OrderChange) -> str:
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
    kinds = Counter(change.kind for change in listed)
    return tr(
        "Orders: {new:,} new, {gone:,} gone, {changed:,} changed, {finished:,} finished.",
        new=kinds[changes.NEW],
        gone=kinds[changes.GONE] + kinds[changes.CANCELLED],
        changed=sum(bool(change.fields) for change in listed),
        finished=kinds[changes.FINISHED] + kinds[changes.CLEARED],
    )


def move_text(plan: Plan, move: Move) -> str:
    step = step_title(plan.label(move.operation))
    machine = plan.instance.machines[move.operation.machine].name
    if move.changes_machine:
        return f"{step}: {move.old_machine} → {machine}"
    return tr("{step}: another place on {machine}", step=step, machine=machine)
