"""Put the draft together, and remember the cell behind each of its values."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver.importing.applying.machines import listed_machines, machine_columns
from solver.importing.applying.settings import draft_settings, plan_unit, set_undated_aside
from solver.importing.applying.side_tables import (
    Spellings,
    about_this_plan,
    as_columns,
    changeover_rows,
    rows_of,
)
from solver.importing.applying.source import NO_CELL, Cell, Cells, Source
from solver.importing.applying.work import Work, joined, own_shop
from solver.importing.choices import Choices
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import JOB_FIELDS, NOTHING, SHEETS
from solver.importing.mapping.model import Mapping
from solver.importing.own.book import OwnBook
from solver.importing.tables.pages import Spot
from solver.importing.tables.table import Table, key_of
from solver.model.names import name_key
from solver.model.problems import HEADER, Field
from solver.workbook.cells import as_text
from solver.workbook.draft import Draft, Rows, names_by_count
from solver.workbook.schema import MOMENT_FIELDS


@dataclass
class Applied:
    """This holds a draft, with the cell in the files that each of its values came from."""

    draft: Draft
    cells: dict[str, list[Cells]]  # [table][column][row]
    setting_spots: dict[str, Spot]
    headers: Cells  # of the columns of times
    unrouted: int  # orders that were left out

    def moments(self) -> Iterator[tuple[str, Cell]]:
        """Yield each cell that holds a moment, with its field."""
        for table, columns in self.cells.items():
            for field, cells in zip(self.draft.fields(table), columns, strict=False):
                yield from ((field, cell) for cell in cells if field in MOMENT_FIELDS)

    def spot(self, where: Field) -> Spot:
        """Return the cell that a problem's field came from, or else another in its row."""
        if where.table == "Settings":
            return self.setting_spots.get(where.name)
        if where.row == HEADER:
            return self.headers[where.machine][1]
        row = [column[where.row][1] for column in self.cells[where.table]]
        spot = row[self.draft.column(where)] if where.name != "notes" else None
        return spot or next(filter(None, row[::-1]), None)


def apply(
    tables: list[Table],
    mapping: Mapping,
    own: OwnBook,
    choices: Choices,
    findings: Findings,
    only: set[Spot] | None = None,
) -> Applied:
    """Return the draft of tables that have their kinds and roles, with nothing left open.

    `only` limits it to some orders, given by the cells of their names, and to their routings.
    """
    bodies = (table.body() for table in tables if table.kind != NOTHING)
    source = Source([table for table in bodies if table.records], tables, mapping, own, findings)
    source.unit, source.only = plan_unit(source), only
    set_undated_aside(source)
    settings = draft_settings(source)
    machines = listed_machines(source)
    times = Draft({}, settings=settings).choice("times")
    work = own_shop(source, machines) if own.is_shop else joined(source, machines, times)
    notes = list(dict.fromkeys(title for order in work.orders for title in order.notes))
    cells = {
        "Jobs": [
            work.names,
            *work.times,
            *([order[key] for order in work.orders] for key in JOB_FIELDS),
            *([order.notes.get(title, NO_CELL) for order in work.orders] for title in notes),
        ],
        "Machines": machine_columns(source, work.machines, choices.mtbf, choices.repair),
        **_other_tables(source, work),
    }
    draft = Draft(
        {name: _values(columns) for name, columns in cells.items()},
        tuple(title for title, _ in notes),
        settings,
        tuple(as_text(name) for name, _ in work.headers),
        tuple(own.settings.cleared),
    )
    if list(map(name_key, draft.column_names)) == list(map(name_key, draft.machine_names)):
        draft = replace(draft, time_columns=None)
    return Applied(draft, cells, own.settings.spots, work.headers, work.unrouted)


def _other_tables(source: Source, work: Work) -> dict[str, list[Cells]]:
    names = [row.get(key, NO_CELL) for row in work.machines for key in ("name", "stage")]
    names += [
        (name, None)
        for row in work.machines
        for name in names_by_count(row["name"][0], row.get("count", NO_CELL)[0])
    ]
    machines = _spellings(names)
    families = [order["family" if order["family"][0] else "product"] for order in work.orders]
    families += [row.get("family", NO_CELL) for row in work.machines]
    rows = {
        "Routings": work.routings,
        "Changeovers": list(changeover_rows(source, _spellings(families), machines)),
    }
    for kind, name in SHEETS.items():
        if name not in ("Routings", "Machines", "Changeovers"):
            rows[name] = [
                row
                for table in source.of(kind)
                for row in about_this_plan(
                    source, table, rows_of(source, table, name), {"machine": machines}
                )
            ]
    return {name: as_columns(name, found) for name, found in rows.items() if found}


def _spellings(cells: Cells) -> Spellings:
    return {key_of(name): as_text(name) for name in {name for name, _ in cells} if name}


def _values(columns: list[Cells]) -> Rows:
    return tuple(zip(*([value for value, _ in cells] for cells in columns), strict=True))
