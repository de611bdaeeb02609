"""Put fitted figures into a draft's table of machines."""

from collections.abc import Sequence
from dataclasses import replace

from solver.importing.failures.figures import MachineFigures
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.model.units import SECONDS_IN
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import Draft, names_by_count

FIELDS = ("mtbf", "repair", "repair_variation")
NEXT_TO_NONE = 0.001  # in the row of one of a count's machines, a variation of 0 would inherit


def with_figures(draft: Draft, instance: Instance, fitted: Sequence[MachineFigures]) -> Draft:
    """One of a count's machines gets a row of its own, where it differs. Raises InputError."""
    if draft.unit is None:
        raise InputError(
            tr("The workbook has no Time unit to convert the figures to. State one in Settings.")
        )
    wanted = {name_key(instance.machines[k].name): one for one in fitted for k in one.machines}
    if not wanted:
        raise InputError(tr("None of the log's machines is in the workbook."))
    fields = draft.fields("Machines")
    rows = [dict(zip(fields, row, strict=True)) for row in draft.rows("Machines")]
    named = {name_key(as_text(row["name"])): row for row in rows}
    inherited: dict[str, Value] = {}
    for row in list(rows):
        names = names_by_count(row["name"], row["count"])
        shared = {wanted.get(name_key(name)) for name in names}
        if len(shared) == 1 and (figures := shared.pop()):
            row |= _cells(figures, draft.unit)
        else:
            for name in names:
                if name_key(name) in wanted.keys() - named.keys():
                    rows.append(dict.fromkeys(fields) | {"name": name})
                    named[name_key(name)] = rows[-1]
        inherited |= {name_key(name): row["repair_variation"] for name in names}
    for key in wanted.keys() & named.keys():
        named[key] |= _cells(wanted[key], draft.unit)
        if inherited.get(key) and not named[key]["repair_variation"]:
            named[key]["repair_variation"] = NEXT_TO_NONE
    tables = {**draft.tables, "Machines": tuple(tuple(row.values()) for row in rows)}
    return replace(draft, tables=tables, time_columns=tuple(draft.column_names))


def _cells(figures: MachineFigures, unit: str) -> dict[str, Value]:
    assert figures.mtbf is not None
    seconds = SECONDS_IN[unit]
    values = figures.mtbf / seconds, figures.repair / seconds, figures.repair_variation
    return {field: float(f"{value:.4g}") for field, value in zip(FIELDS, values, strict=True)}
