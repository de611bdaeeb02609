"""The keys that join one table's rows to another's."""

from solver.importing.tables.table import Table, key_of
from solver.workbook.cells import Value
from solver.workbook.values import is_blank

Key = tuple[str, ...]
ROUTING_ROLES: tuple[str, ...] = ("routing", "product")


def join_roles(one: Table, other: Table) -> list[str]:
    """Return the roles that join two tables. An order's own routing beats its product's."""
    shared = {c.role for c in one.columns if c.filled} & {c.role for c in other.columns if c.filled}
    if "job" in shared:
        return [role for role in ("job", "line", "product") if role in shared]
    return next(([role] for role in ROUTING_ROLES if role in shared), [])


def filled_down(table: Table, role: str) -> list[int]:
    """Return for each record the one whose cell counts, as a report names a product only once."""
    column = table.with_role(role)[0]
    outer = table.first("job") if role != "job" else None
    records: list[int] = []
    for record, value in enumerate(column.values):
        if not record or not is_blank(value):
            records.append(record)
        else:
            job = outer.keys[record] if outer else ""
            is_new = outer is not None and job not in ("", outer.keys[records[-1]])
            records.append(record if is_new else records[-1])
    return records


def keys_of(table: Table, roles: list[str]) -> list[Key]:
    """Return each record's key, made of its cells with these roles."""
    columns = []
    for role in roles:
        keys = table.with_role(role)[0].keys
        columns.append([keys[i] for i in filled_down(table, role)] if is_outline(table) else keys)
    return list(zip(*columns, strict=True))


def is_outline(table: Table) -> bool:
    """Return whether a blank key in a table stands for the one above it."""
    return table.kind == "routings"


def natural(value: Value) -> tuple[int, str]:
    """Return a sorting key by which version 10 follows version 9."""
    key = key_of(value)
    return len(key), key
