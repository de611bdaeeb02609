"""Find the rows of a routing that a typing error has put under another name."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence, Set
from typing import NamedTuple

from solver.model.names import name_key

LONGEST_NAME = 200


class RoutingRow(NamedTuple):
    """A row of a table of routings: its index, its step's number if it has one, and its machine."""

    row: int
    number: Hashable
    machine: str


def misspelt_routings(
    routings: Mapping[str, Sequence[RoutingRow]], used: Set[str]
) -> dict[str, str]:
    """Return each routing that seems to be part of a used one, with that one's name.

    Like names prove nothing, since SH-100 and SH-101 are usually two products. The rows must also
    fit into the other routing.
    """
    near = defaultdict(list)
    for name in (name for name in routings if name in used):
        for variant in _variants(name):
            near[variant].append(name)
    longest = max((len(routings[name]) for names in near.values() for name in names), default=0)
    found = {}
    for name, rows in routings.items():
        if name in used and 2 * len(rows) > longest:
            continue
        others = dict.fromkeys(other for key in _variants(name) for other in near.get(key, ()))
        for other in others:
            if other != name and _is_part(name, rows, other, routings[other], name in used):
                found[name] = other
                break
    return found


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name_key(name)))[:LONGEST_NAME]


def _variants(name: str) -> Iterator[str]:
    """Two names share a variant if one character was added, lost, changed or moved."""
    letters = _letters(name)
    yield letters
    yield from (letters[:at] + letters[at + 1 :] for at in range(len(letters)) if letters[1:])


def _is_part(
    name: str, rows: Sequence[RoutingRow], other: str, theirs: Sequence[RoutingRow], is_used: bool
) -> bool:
    if not is_used and _letters(name) == _letters(other):
        return True
    is_short = len(rows) <= max(1 - is_used, len(theirs) // 2)
    touches = rows[0].row <= theirs[-1].row + 1 and theirs[0].row - 1 <= rows[-1].row
    is_numbered = all(row.number is not None for row in rows)
    fills_gaps = is_numbered and {r.number for r in rows}.isdisjoint(r.number for r in theirs)
    is_series = _without_digits(name) == _without_digits(other)
    if is_used:  # it passes for an order of its own, as orders with few steps do
        return is_short and fills_gaps and touches and not is_series
    is_new = {row[1:] for row in rows}.isdisjoint(row[1:] for row in theirs)
    if fills_gaps:
        return not is_series or (is_short and touches)
    # As another machine for a step, or as a step without a number.
    is_beside = touches and not (is_series or is_numbered)
    return is_short and is_new and (_is_amid(rows, theirs) or is_beside)


def _is_amid(rows: Sequence[RoutingRow], theirs: Sequence[RoutingRow]) -> bool:
    """Return whether the rows interrupt a routing that otherwise stands in one piece."""
    first, last = theirs[0].row, theirs[-1].row
    return first < rows[0].row and rows[-1].row < last < first + len(theirs) + len(rows)


def _without_digits(name: str) -> str:
    return "".join(character for character in _letters(name) if not character.isdigit())
