"""Put a log's failure figures into a draft, or into a copy of a workbook."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from solver.importing.formats.xlsx_editing import Cells, with_cells
from solver.importing.reader import NO_CHOICES, Reading, read_file
from solver.importing.shared_files import read_shared
from solver.importing.stop_log.fitting import MachineFigures
from solver.importing.tables.table import Column, Table
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.model.units import SECONDS_IN
from solver.workbook.cells import Address, Value, as_text
from solver.workbook.draft import Draft, names_by_count
from solver.workbook.parse import parse
from solver.workbook.saving import check_target, save_draft
from solver.workbook.schema import HEADERS
from solver.workbook.writing import write_atomically

FIELDS = ("mtbf", "repair", "repair_variation")
NEXT_TO_NONE = 0.001  # in the row of one of a count's machines, a variation of 0 would inherit


def with_figures(draft: Draft, instance: Instance, fitted: Sequence[MachineFigures]) -> Draft:
    """Return the draft with these figures on its Machines sheet. Raises InputError.

    Where a row stands for several machines whose figures differ, they get rows of their own.
    """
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


def write_into(source: Path, reading: Reading, draft: Draft, target: Path) -> list[str]:
    """Write a copy of a workbook with the figures of `draft`, and return notices.

    The copy keeps the source's layout if it can. Raises InputError or OSError.
    """
    check_target(target)
    if data := _edited(source, reading, draft):
        write_atomically(target, data)
        outdated = tr("The schedule in the workbook was made with the old figures. Plan again.")
        stale = tr(
            "The workbook keeps its formulas, except in the cells that got a figure. "
            "Recalculate it in Excel or LibreOffice if any of them uses those cells."
        )
        has_formulas = any(table.sheet.has_formulas for table in reading.tables)
        return [outdated] * reading.is_export + [stale] * has_formulas
    if target.exists() and target.samefile(source):
        raise InputError(tr("This would replace the workbook. Choose another name."), str(target))
    save_draft(target, draft)
    return [
        tr(
            "The figures cannot be put into the layout of {source}. So {target} is in this "
            "program's own format, and holds only what is read of it.",
            source=source.name,
            target=target.name,
        )
    ]


def _edited(source: Path, reading: Reading, draft: Draft) -> bytes | None:
    """Return the source with the figures in its cells, if that reads back as the draft does."""
    if source.suffix.lower() != ".xlsx" or reading.draft is None:
        return None
    tables = [table for table in reading.tables if table.kind == "machines"]
    table = next((t for t in tables if t.first("mtbf", "failure_rate")), next(iter(tables), None))
    if table and table.first("machine"):
        title, cells = table.page.title, _changed_cells(table, reading.draft, draft)
        if any(table.sheet.get(*at) and not table.place.area.holds(*at) for at in cells):
            return None  # a new row would replace what stands below the table
    elif all(name_key(name) != "machines" for name in reading.book.names):
        title, cells = "Machines", _whole_table(draft)
    else:
        return None
    with suppress(ValueError), TemporaryDirectory() as folder:
        data = with_cells(read_shared(source), title, cells)
        (trial := Path(folder, source.name)).write_bytes(data)
        again = read_file(trial, NO_CHOICES)
        if (
            again.instance
            and again.draft
            and parse(_rounded(again.draft)) == parse(_rounded(draft))
        ):
            return data
    return None


def _whole_table(draft: Draft) -> Cells:
    used = draft.used_columns("Machines")
    rows = (tuple(HEADERS["Machines"].values()), *draft.rows("Machines"))
    return {
        (row, at): value if isinstance(value, float) else as_text(value)
        for row, values in enumerate(rows)
        for at, column in enumerate(used)
        if (value := values[column]) is not None
    }


def _changed_cells(table: Table, old: Draft, new: Draft) -> Cells:
    """Return the cells to write. A line is a machine's row, or its column in a turned table."""
    line, field = (1, 0) if table.place.turned else (0, 1)
    names, cells = table.with_role("machine")[0], dict[Address, float | str]()
    lines = {
        name_key(as_text(name)): at[line]
        for name, at in zip(names.values, names.addresses, strict=True)
    }
    used = [(row, column) for row, held in table.sheet.rows.items() for column in held]
    last_line, last_field = table.place.area[2 + line], max(at[field] for at in used)
    columns = {key: table.first(key, *["failure_rate"] * (key == "mtbf")) for key in FIELDS}
    places = {key: column.head[field] for key, column in columns.items() if column}

    def put(at_line: int, at_field: int, value: float | str) -> None:
        cells[(at_field, at_line) if table.place.turned else (at_line, at_field)] = value

    for key in FIELDS:
        before = dict(zip(old.machine_names, old.cells("Machines", key), strict=True))
        for name, value in zip(new.machine_names, new.cells("Machines", key), strict=True):
            if not isinstance(value, float) or value == before.get(name):
                continue
            if key not in places:
                places[key] = last_field = last_field + 1
                put(names.head[line], last_field, HEADERS["Machines"][key])
            if name_key(name) not in lines:
                lines[name_key(name)] = last_line = last_line + 1
                put(last_line, names.head[field], name)
            put(lines[name_key(name)], places[key], _as_in(columns[key], value, new.unit or ""))
    return cells


def _as_in(column: Column | None, value: float, unit: str) -> float:
    """Return a figure as its column states it: in its own unit, or as a failure rate."""
    if column is None or column.role == "repair_variation":
        return value
    own = column.unit or column.stated_unit or unit
    value *= SECONDS_IN[unit] / SECONDS_IN.get(own, SECONDS_IN[unit])
    return column.per / value if column.role == "failure_rate" else value


def _rounded(draft: Draft) -> Draft:
    """Return the draft without the last digits, which a change of unit and back alters."""
    rows = tuple(
        tuple(float(f"{cell:.9g}") if isinstance(cell, float) else cell for cell in row)
        for row in draft.rows("Machines")
    )
    return replace(draft, tables={**draft.tables, "Machines": rows})
