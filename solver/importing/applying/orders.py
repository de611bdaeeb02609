"""The orders, each with what the other tables say about it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

from solver.importing.applying.keys import (
    ROUTING_ROLES,
    Key,
    filled_down,
    is_outline,
    join_roles,
    keys_of,
)
from solver.importing.applying.source import NO_CELL, Cell, Cells, Source, rounded
from solver.importing.asking import ask_role
from solver.importing.mapping.kinds import IGNORE, KEYS, NOTE, ORDER_FIELDS
from solver.importing.tables.pages import place_of
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.model.wording import listed
from solver.workbook.cells import as_text
from solver.workbook.parse import numbered
from solver.workbook.values import is_blank


@dataclass(eq=False)
class Order:
    """This holds the cells about one order, from its own table and from others."""

    table: Table
    records: list[int]  # several, where the table has a row per operation
    cells: dict[str, Cell] = field(default_factory=dict)  # by role
    notes: dict[tuple[str, int], Cell] = field(default_factory=dict)  # by title, and its repeat

    def __getitem__(self, role: str) -> Cell:
        return self.cells.get(role, NO_CELL)

    def key(self, roles: list[str]) -> Key:
        """Return the order's key, made of its cells with these roles."""
        return tuple(key_of(self[role][0]) for role in roles)


def name_cell(order: Order) -> Cell:
    """Return the cell that names an order."""
    roles = ("job", "product", "routing")
    return next((order[role] for role in roles if role in order.cells), NO_CELL)


def orders_in(source: Source, table: Table) -> list[Order]:
    """Return the orders in a table: one for each row, or for each routing."""
    groups: dict[object, list[int]] = {}
    records = range(len(table.records))
    keys = keys_of(table, join_roles(table, table)) if is_outline(table) else records
    for record, key in enumerate(keys):
        groups.setdefault(key, []).append(record)
    orders = [Order(table, group) for group in groups.values()]
    for column in table.with_role(*KEYS, *ORDER_FIELDS):
        if column.role == "version" and is_outline(table):
            continue
        cells = _cells(source, table, column)
        for order in orders:
            order.cells[column.role] = _common(source, table, column, cells, order.records)
    titles: list[str] = []
    for column in table.with_role(NOTE):
        titles.append(column.title or tr("Note {label}", label=column.label))
        cells = source.cells(table, column, "notes")
        for order in orders:
            order.notes[titles[-1], titles.count(titles[-1])] = cells[order.records[0]]
    return orders


def add_details(source: Source, orders: list[Order], table: Table) -> None:
    """Fill in what the orders lack from the table's rows about them, or about their products."""
    skipped = ("job", "line", "version") if is_outline(table) else ("job", "line")
    columns = [c for c in table.with_role(*KEYS, *ORDER_FIELDS) if c.role not in skipped]
    for origin in dict.fromkeys(order.table for order in orders):
        ours = [order for order in orders if order.table is origin]
        roles = shared_roles(ours[0], table)
        rows: dict[Key, list[int]] = {}
        for record, key in enumerate(keys_of(table, roles)):
            rows.setdefault(key, []).append(record)
        for column in (column for column in columns if column.role not in roles):
            cells = _cells(source, table, column)
            for order in (order for order in ours if is_blank(order[column.role][0])):
                if records := rows.get(order.key(roles)):
                    order.cells[column.role] = _common(source, table, column, cells, records)
                else:
                    order.cells.setdefault(column.role, NO_CELL)


def shared_roles(order: Order, table: Table) -> list[str]:
    """Return the roles that join an order to a table. A third table may have given it some."""
    roles = join_roles(order.table, table)
    if "job" in roles:
        return roles
    return [role for role in ROUTING_ROLES if role in order.cells and table.first(role)][:1]


def _cells(source: Source, table: Table, column: Column) -> Cells:
    cells = source.cells(table, column, "name" if column.role in KEYS else column.role)
    if column.role in KEYS and is_outline(table):
        return [cells[record] for record in filled_down(table, column.role)]
    return cells


def _common(source: Source, table: Table, column: Column, cells: Cells, records: list[int]) -> Cell:
    if len(records) == 1:
        return cells[records[0]]
    stated = [cells[record] for record in records if not is_blank(cells[record][0])]
    values = {value for value, _ in stated}
    if len(values) > 1 and len(set(map(key_of, values))) > 1:
        other = next(spot for value, spot in stated if key_of(value) != key_of(stated[0][0]))
        message = tr(
            "{column} differs between the rows of one job, as in {place}. Make it the same, "
            "or leave it out.",
            column=column.description,
            place=place_of(other),
        )
        column.is_settled = False
        ask_role(source.findings, table, column, message, [IGNORE])
    return stated[0] if stated else cells[records[0]]


def still_open(source: Source, orders: list[Order]) -> list[Order]:
    """Return the orders that no filter on a table of order headers leaves out."""
    closed = set()
    for table in (table for table in source.whole if table.kind == "details"):
        for jobs, states in product(table.with_role("job"), table.with_role("filter")):
            left_out = set(map(key_of, states.leave_out))
            closed |= {
                job for job, key in zip(jobs.keys, states.keys, strict=True) if key in left_out
            }
    return [order for order in orders if key_of(order["job"][0]) not in closed]


def still_to_make(source: Source, orders: list[Order]) -> Iterator[Order]:
    """Yield the orders less what is already made, with ranks and levels as priorities."""
    ranks = [n for order in orders if isinstance(n := order["rank"][0], float)]
    for order in (o for o in orders if source.only is None or name_cell(o)[1] in source.only):
        (quantity, spot), done, rank = order["quantity"], order["done"][0], order["rank"]
        if isinstance(quantity, float) and isinstance(done, float):
            quantity = max(0.0, rounded(quantity - done))
            order.cells["quantity"] = quantity, spot
        elif not is_blank(done):
            source.findings.refuse(tr("This cannot be taken off the quantity."), order["done"][1])
        if isinstance(rank[0], float):
            order.cells["priority"] = max(ranks) + 1 - rank[0], rank[1]
        elif rank[0] is not None:
            order.cells["priority"] = rank
        if (level := order["level"])[0] is not None:
            order.cells["priority"] = (level[0] + 1, level[1]) if type(level[0]) is float else level
        if order.table.kind != "orders" or order.table.is_own:
            yield order
        elif quantity == 0:
            message = tr(
                "{place}: Nothing is left to make, so it was not read.", place=place_of(spot)
            )
            source.findings.left_out(message, like="made")
        else:
            if spot and is_blank(quantity):
                source.findings.refuse(tr("The quantity is missing."), spot)
            yield order


def job_names(source: Source, orders: list[Order]) -> Cells:
    """Return a unique name for each order. One of several lines has its line's number too."""
    names = list(map(name_cell, orders))
    if names and not any(spot for _, spot in names):
        source.findings.notice(tr("The jobs have no names, so they were numbered J1, J2, …"))
        return [(f"J{number}", None) for number in range(1, len(orders) + 1)]
    if len({name for name, _ in names}) < len(names):
        names = [
            (f"{name}-{as_text(line)}" if name and (line := order["line"][0]) else name, spot)
            for order, (name, spot) in zip(orders, names, strict=True)
        ]
    texts = [name if isinstance(name, str) else "" for name, _ in names]
    repeats = []
    for index, unique in enumerate(numbered(texts)):
        if unique != texts[index]:
            names[index] = unique, (spot := names[index][1])
            repeats.append(tr("{place} is now “{unique}”", place=place_of(spot), unique=unique))
    if repeats:
        message = tr("Repeated job names were numbered: {repeats}.", repeats=listed(repeats))
        source.findings.notice(message)
    return names
