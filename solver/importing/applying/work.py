"""The Jobs, Routings and Machines of a draft. Times go into Jobs as long as that can hold them."""

from dataclasses import dataclass, field

from solver.importing.applying.machines import Catalogue, Facts, check_own_line, kept_apart
from solver.importing.applying.orders import (
    Order,
    add_details,
    job_names,
    orders_in,
    still_open,
    still_to_make,
)
from solver.importing.applying.routes import Route, Routed, line_order, route_orders
from solver.importing.applying.side_tables import Row, rows_of
from solver.importing.applying.source import NO_CELL, Cell, Cells, Source
from solver.importing.mapping.kinds import PER_JOB, PER_PIECE, WORK_KINDS
from solver.importing.tables.names import machine_name
from solver.importing.tables.table import Table, key_of
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.wording import listed
from solver.workbook.cells import as_text
from solver.workbook.schema import HEADERS
from solver.workbook.values import is_blank


@dataclass
class Work:
    """This holds the cells for the Jobs, Routings and Machines of a draft."""

    orders: list[Order]
    names: Cells
    machines: list[Facts] = field(default_factory=list)
    headers: Cells = field(default_factory=list)  # of the columns of times
    times: list[Cells] = field(default_factory=list)
    routings: list[Row] = field(default_factory=list)
    unrouted: int = 0


def own_shop(source: Source, listed_rows: list[Facts]) -> Work:
    """Return the work of a shop in our own format, row for row."""
    jobs = source.of("times")[0]
    orders = list(still_to_make(source, orders_in(source, jobs)))
    work = _with_columns(source, jobs, orders)
    work.routings = [row for t in source.of("routings") for row in rows_of(source, t, "Routings")]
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


def joined(source: Source, listed_rows: list[Facts], times: str | None) -> Work:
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


def _with_columns(source: Source, table: Table, orders: list[Order]) -> Work:
    columns = table.with_role("machine")
    rows = [list(map(is_blank, row)) for row in zip(*(c.values for c in columns), strict=True)]
    has_routings = bool(source.of("routings"))
    if blanks := sum(sum(row) for row in rows if not (has_routings and all(row))):
        message = tr("Blank times that were read as skipped machines: {blanks:,}.", blanks=blanks)
        source.findings.notice(message)
    times = [source.cells(table, column, "times") for column in columns]
    times = [[cells[order.records[0]] for order in orders] for cells in times]
    return Work(orders, job_names(source, orders), headers=_headers(table), times=times)


def _under(catalogue: Catalogue, header: Cell, stage: str | None) -> list[Facts]:
    """Return the machines under a header. Only the mapping may give columns of times one stage."""
    if _has_own_machines(catalogue.source):
        machines = [{**catalogue.about(header), "name": header}]
        return [{**machines[0], "stage": (stage, None)}] if stage else machines
    machines = catalogue.machines(header)
    if machines[0]["name"] is header:
        machines[0]["stage"] = stage, None
    return machines


def _routed(source: Source, routed: Routed, catalogue: Catalogue) -> Work:
    orders, routes = list(routed.routes), routed.distinct
    work = Work(orders, job_names(source, orders), unrouted=len(routed.unrouted))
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


def _routing_rows(work: Work, routed: Routed) -> list[Row]:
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
