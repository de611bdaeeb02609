"""The planner's tables for an instance that the solver has changed."""

from solver.model.instance import Instance
from solver.model.names import name_key
from solver.workbook.cells import as_text
from solver.workbook.draft import Draft, draft_of


def redrafted(draft: Draft, instance: Instance) -> Draft:
    """Return the draft of an instance, with Machines in the order that the planner gave it."""
    new = without_weight(draft_of(instance))
    if not instance.routings or new.time_columns is None:
        return new
    places = {name_key(name): place for place, name in enumerate(draft.machine_names)}
    rows = sorted(
        new.rows("Machines"), key=lambda row: places.get(name_key(as_text(row[0])), len(places))
    )
    times = new.settings.get("times") or draft.settings.get("times")
    return new.with_tables({"Machines": rows}).with_setting("times", times)


def without_weight(draft: Draft) -> Draft:
    """Return the draft without its Weight, which the slider holds."""
    return draft.with_setting("weight", None)


def without_progress(draft: Draft) -> Draft:
    """Return the draft without its Progress table."""
    return draft.with_tables({"Progress": ()})
