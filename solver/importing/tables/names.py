"""The names of machines, in headers and in cells."""

import re

from solver.importing.tables.table import Column, Table, key_of
from solver.model.names import name_key
from solver.workbook.vocabulary import split_unit

_LIST = re.compile(r"\s*(?:[,;，；、|/\n]|\b(?:or|oder|ou|veya)\b|或)\s*")


def machine_name(column: Column, number: int) -> str:
    """Return the name of the machine of a column of times, which is the table's `number`-th."""
    return column.machine or " ".join(split_unit(column.title)[0].split()) or f"M{number}"


def machine_names(table: Table) -> list[str]:
    """Return the names of the machines of a table with a column for each, from the left."""
    return [machine_name(c, n) for n, c in enumerate(table.with_role("machine", "rate"), 1)]


def machine_keys(table: Table) -> set[str]:
    """Return the keys of the machines of a table with a column for each."""
    return set(map(key_of, machine_names(table)))


def listed_names(text: str) -> list[str]:
    """Return the names in a list of alternatives, such as "Lathe 1, Lathe 2 or Mill"."""
    return [name for name in _LIST.split(text) if name]


def route_names(text: str) -> list[str]:
    """Return the names in a route, such as "Saw > Mill"."""
    return [name for name in re.split(r"\s*(?:->|[>→,;/-])\s*", text) if name]


def family_name(machine: str) -> str:
    """Return a machine's name without its number or letter: "Lathe" for Lathe 1 or Lathe B."""
    return (
        re.sub(r"(?:[\s_#-]*\d+号?|[\s_-]+[A-Za-z]|(?<=[^\x00-\xff])[A-Z])$", "", machine)
        or machine
    )


def are_alike(one: str, other: str) -> bool:
    """Return whether two machines' names differ only in a final number or letter."""
    return one != other and name_key(family_name(one)) == name_key(family_name(other))
