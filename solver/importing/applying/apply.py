"""Put the draft together, and remember the cell behind each of its values.

Times go into Jobs as long as that can hold them, and otherwise into Routings.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from solver.importing.applying.machines import (
    Catalogue,
    Facts,
    check_own_line,
    kept_apart,
    listed_machines,
    machine_columns,
)
from solver.importing.applying.orders import (
    Order,
    add_details,
    job_names,
    orders_in,
    still_open,
    still_to_make,
)
from solver.importing.applying.routes import Route, Routed, line_order, route_orders
from solver.importing.applying.settings import draft_settings, plan_unit, set_undated_aside
from solver.importing.applying.source import NO_CELL, Cell, Cells, Source
from solver.importing.choices import Choices
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import (
    JOB_FIELDS,
    NOTHING,
    PER_JOB,
    PER_PIECE,
    SHEETS,
    WORK_KINDS,
    role_of,
)
from solver.importing.mapping.model import Mapping
from solver.importing.own.book import OwnBook
from solver.importing.tables.names import machine_name
from solver.importing.tables.pages import Spot
from solver.importing.tables.table import Table, key_of
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import HEADER, Field
from solver.model.wording import listed
from solver.workbook.cells import as_text
from solver.workbook.draft import Draft, Rows, names_by_count
from solver.workbook.schema import HEADERS, MOMENT_FIELDS
from solver.workbook.values import is_blank
from solver.workbook.vocabulary import split_unit

Row = dict[str, Cell]  # by the draft's fields
Spellings = dict[str, str]  # by their keys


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
            for key, cells in zip(self.draft.fields(table), columns, strict=False):
                yield from ((key, cell) for cell in cells if key in MOMENT_FIELDS)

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
    work = _own_shop(source, machines) if own.is_shop else _joined(source, machines, times)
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


@dataclass
class WorkCells:
    """This holds the cells for the Jobs, Routings and Machines of a draft."""

    orders: list[Order]
    names: Cells
    machines: list[Facts] = field(default_factory=list)
    headers: Cells = field(default_factory=list)  # of the columns of times
    times: list[Cells] = field(default_factory=list)
    routings: list[Row] = field(default_factory=list)
    unrouted: int = 0


def _own_shop(source: Source, listed_rows: list[Facts]) -> WorkCells:
    """Return the work of a shop in our own format, row for row."""
    jobs = source.of("times")[0]
    orders = list(still_to_make(source, orders_in(source, jobs)))
    work = _with_columns(source, jobs, orders)
    work.routings = [row for t in source.of("routings") for row in _rows_of(source, t, "Routings")]
    products = {name_key(as_text(row["product"][0])) for row in work.routings}
    for order, (name, _) in zip(orders, work.names, strict=True):
        is_renamed = name != order["job"][0] and name_key(as_text(order["job"][0])) in products
        if is_renamed and order["product"][0] is None:
            order.cells["product"] = order["job"]  # or it would lose its routing
    if source.only is not None:
        wanted = {key_of(order[role][0]) for order in orders for role in ("job", "product")}
        work.routings = [row for row in work.routings if key_of(row["product"][0]) in wanted]
    work.machines = listed_rows
    if not listed_rows:
        names = _distinct([*work.headers, *(row["machine"] for row in work.routings)])
        work.machines = [{"name": name} for name in names]
        message = tr(
            "There is no Machines table, so each of these is one machine: {names}.",
            names=listed([as_text(name) for name, _ in names], 20),
        )
        source.findings.notice(message)
    return work


def _joined(source: Source, listed_rows: list[Facts], times: str | None) -> WorkCells:
    """Return the work of any other set of tables, joined by their keys."""
    tables = [t for t in source.of(*WORK_KINDS) if t.kind != "times" or t.first("machine", "rate")]
    orders = [
        order for table in source.of("orders") or tables for order in orders_in(source, table)
    ]
    for table in source.of("details") + (tables if source.of("orders") else []):
        add_details(source, orders, table)
    orders = list(still_to_make(source, still_open(source, orders)))
    if _has_own_machines(source) and tables[0].kind == "times":
        check_own_line(source, listed_rows, _headers(tables[0]))
    catalogue = Catalogue(source, listed_rows)
    if _fits_into_jobs(source, orders, listed_rows, times):
        work = _with_columns(source, tables[0], orders)
        stages = [column.stage for column in tables[0].with_role("machine")]
        for header, stage in zip(work.headers, stages, strict=True):
            work.machines += _under(catalogue, header, stage)
        catalogue.report_unlisted(work.headers)
        if not _has_own_machines(source):
            work.machines = kept_apart(work.machines)
        return work
    return _routed(source, route_orders(source, orders, tables, times), catalogue)


def _has_own_machines(source: Source) -> bool:
    return {table.is_own for table in source.of("machines")} == {True}


def _fits_into_jobs(
    source: Source, orders: list[Order], listed_rows: list[Facts], times: str | None
) -> bool:
    table, *others = source.of("orders", *WORK_KINDS)
    has_setups = any(row.get("setup", NO_CELL)[0] for row in listed_rows)
    is_mixed = times == PER_PIECE and any(column.basis == PER_JOB for column in table.columns)
    has_more = bool(table.first("rate", "setup", "step", "route", "unit"))
    has_more = has_more or (len(orders) != len(table.records) and source.only is None)
    return table.kind == "times" and not (others or has_setups or is_mixed or has_more)


def _headers(table: Table) -> Cells:
    columns = table.with_role("machine") if table.kind == "times" else []
    return [(machine_name(column, n), table.head(column)) for n, column in enumerate(columns, 1)]


def _with_columns(source: Source, table: Table, orders: list[Order]) -> WorkCells:
    columns = table.with_role("machine")
    rows = [list(map(is_blank, row)) for row in zip(*(c.values for c in columns), strict=True)]
    has_routings = bool(source.of("routings"))
    if blanks := sum(sum(row) for row in rows if not (has_routings and all(row))):
        message = tr("Blank times that were read as skipped machines: {blanks:,}.", blanks=blanks)
        source.findings.notice(message)
    times = [source.cells(table, column, "times") for column in columns]
    times = [[cells[order.records[0]] for order in orders] for cells in times]
    return WorkCells(orders, job_names(source, orders), headers=_headers(table), times=times)


def _under(catalogue: Catalogue, header: Cell, stage: str | None) -> list[Facts]:
    """Return the machines under a header. Only the mapping may give columns of times one stage."""
    if _has_own_machines(catalogue.source):
        machines = [{**catalogue.about(header), "name": header}]
        return [{**machines[0], "stage": (stage, None)}] if stage else machines
    machines = catalogue.machines(header)
    if machines[0]["name"] is header:
        machines[0]["stage"] = stage, None
    return machines


def _routed(source: Source, routed: Routed, catalogue: Catalogue) -> WorkCells:
    orders, routes = list(routed.routes), routed.distinct
    work = WorkCells(orders, job_names(source, orders), unrouted=len(routed.unrouted))
    operations = [operation for route in routes for operation in route]
    is_alone = not source.of("orders")
    spellings = {key_of(name[0]): name for name in _distinct([o.machine for o in operations])}
    if is_alone and not source.of("times"):  # a bare number makes a poor name
        spellings = {k: (f"M{n}" if k.isdigit() else n, s) for k, (n, s) in spellings.items()}
    facts = {key: catalogue.machines(name) for key, name in spellings.items()}
    for operation in operations:
        if machines := facts.get(key := key_of(operation.machine[0])):
            operation.machine = spellings[key][0], operation.machine[1]
            if is_blank(operation.setup[0]) and "setup" in machines[0]:
                operation.setup = machines[0]["setup"]
            for name, cell in (("stage", operation.stage), ("count", operation.count)):
                if len(machines) == 1 and cell[0] and machines[0].get(name, NO_CELL)[0] is None:
                    machines[0][name] = cell
    catalogue.report_unlisted(list(spellings.values()))
    is_plain = is_alone and all(len(rows) == 1 for rows in facts.values())
    if is_plain and (line := line_order(routes)):
        visits = [{key_of(o.machine[0]): o.time for o in route} for route in routes]
        by_name = {key_of(name[0]): key for key, name in spellings.items()}
        work.headers = [spellings[by_name[key]] for key in line]
        work.times = [[visit.get(key, NO_CELL) for visit in visits] for key in line]
        work.machines = [{**facts[by_name[key]][0], "stage": NO_CELL} for key in line]
        return work
    every = {key_of(row["name"][0]): row for rows in facts.values() for row in rows}
    work.machines = kept_apart(_in_order_of_columns(source, list(every.values())))
    work.routings = _routing_rows(work, routed)
    return work


def _in_order_of_columns(source: Source, machines: list[Facts]) -> list[Facts]:
    columns = [c for table in source.of("times") for c in table.with_role("machine", "rate")]
    places = {key_of(machine_name(column, n)): n for n, column in enumerate(columns, 1)}
    return sorted(machines, key=lambda row: places.get(key_of(row["name"][0]), 0))


def _routing_rows(work: WorkCells, routed: Routed) -> list[Row]:
    """Return Routings, under the products' names if each has one route, or else the jobs'."""
    products: dict[str, tuple[Cell, Route]] = {}
    is_by_product = True
    for order, route in routed.routes.items():
        first, known = products.setdefault(key_of(order["product"][0]), (order["product"], route))
        is_by_product &= known is route and not is_blank(first[0])
    named = list(products.values())
    if is_by_product:
        for order in work.orders:
            order.cells["product"] = (
                products[key_of(order["product"][0])][0][0],
                order["product"][1],
            )
    else:
        named = list(zip(work.names, routed.routes.values(), strict=True))
        jobs = {name_key(as_text(name)) for name, _ in work.names}
        for order in work.orders:
            if name_key(as_text(order["product"][0])) in jobs:  # it would follow that job's routing
                product = order.cells.pop("product")
                order.cells["family"] = order["family"] if order["family"][0] else product
    keys = [key for key in HEADERS["Routings"] if key != "product"]
    return [
        {"product": name, **{key: getattr(operation, key, NO_CELL) for key in keys}}
        for name, route in named
        for operation in route
    ]


def _distinct(names: Cells) -> Cells:
    first: dict[str, Cell] = {}
    for name in names:
        if isinstance(name[0], str) and not is_blank(name[0]):
            first.setdefault(key_of(name[0]), name)
    return list(first.values())


def _other_tables(source: Source, work: WorkCells) -> dict[str, list[Cells]]:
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
        "Changeovers": list(_changeover_rows(source, _spellings(families), machines)),
    }
    for kind, name in SHEETS.items():
        if name not in ("Routings", "Machines", "Changeovers"):
            rows[name] = [
                row
                for table in source.of(kind)
                for row in _about_this_plan(
                    source, table, _rows_of(source, table, name), {"machine": machines}
                )
            ]
    return {name: _as_columns(name, found) for name, found in rows.items() if found}


def _spellings(cells: Cells) -> Spellings:
    return {key_of(name): as_text(name) for name in {name for name, _ in cells} if name}


def _values(columns: list[Cells]) -> Rows:
    return tuple(zip(*([value for value, _ in cells] for cells in columns), strict=True))


def _rows_of(source: Source, table: Table, name: str) -> list[Row]:
    """Return a table's rows, with a cell for each field of our sheet of that name."""
    columns = {key: source.field(table, role_of(name, key), key) for key in HEADERS[name]}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _as_columns(name: str, rows: list[Row]) -> list[Cells]:
    """Return rows as the columns of our sheet of that name."""
    return [[row.get(key, NO_CELL) for row in rows] for key in HEADERS[name]]


def _changeover_rows(source: Source, families: Spellings, machines: Spellings) -> Iterator[Row]:
    """Yield the rows of Changeovers, from lists and from matrices."""
    for table in source.of("changeovers", "changeover_matrix"):
        is_list = table.kind == "changeovers"
        rows = _rows_of(source, table, "Changeovers") if is_list else list(_matrix(source, table))
        for row in rows:
            if table.machine and row["machine"][0] is None:
                row["machine"] = table.machine, None
        names = {"from_family": families, "to_family": families, "machine": machines}
        yield from _about_this_plan(source, table, rows, names)


def _matrix(source: Source, table: Table) -> Iterator[Row]:
    before, machines = source.field(table, "from_family"), source.field(table, "machine")
    for column in table.with_role("time"):
        after = split_unit(column.title)[0], table.head(column)
        for start, machine, time in zip(
            before, machines, source.cells(table, column, "time"), strict=True
        ):
            is_diagonal = key_of(start[0]) == key_of(after[0]) and not isinstance(time[0], float)
            if time[0] and not is_blank(time[0]) and not is_diagonal:
                yield {"machine": machine, "from_family": start, "to_family": after, "time": time}


def _about_this_plan(
    source: Source, table: Table, rows: list[Row], names: dict[str, Spellings]
) -> list[Row]:
    """Return the rows whose families and machines these orders need, spelled as in the orders."""
    if table.is_own:
        return rows
    kept = []
    for row in rows:
        keys = {field: key for field in names if (key := key_of(row.get(field, NO_CELL)[0]))}
        if all(key in names[field] for field, key in keys.items()):
            kept.append(row | {f: (names[f][key], row[f][1]) for f, key in keys.items()})
    if len(kept) < len(rows):
        message = tr(
            "Entries of {table} whose families or machines no order has: {count:,} of {all:,}.",
            table=table.name,
            count=len(rows) - len(kept),
            all=len(rows),
        )
        (source.findings.notice if kept else source.findings.warn)(message)
    return kept
