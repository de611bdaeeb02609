"""Find what the tables validly say, but a planner has more often overlooked or mistyped."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from typing import NamedTuple

from solver.model.checks import doubts_about_orders
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.machinery import counted_names
from solver.model.names import name_key
from solver.model.problems import Field, Problem, located
from solver.model.routes import able_machines, alternatives, column_sources, routing_name
from solver.model.wording import listed
from solver.workbook.schema import weekdays_text

_NO_HOURS = later("Rows of Shifts that have weekdays but no hours, and so give no work: {names}.")
_NO_CHANGEOVER = later(
    "Families that Changeovers never mentions, so that changing to or from them takes no time: "
    "{names}."
)
_CLOSED = later(
    "Machines that are closed for good, by Shifts or by a stop without an end: {names}."
)


def oversights(instance: Instance) -> Iterator[str]:
    """Yield one notice for each kind of likely oversight in any instance."""
    closed = sorted(instance.opening.closed_for_good)
    for message, names in (
        (_CLOSED, [instance.machines[machine].name for machine in closed]),
        (_NO_HOURS, _rows_without_hours(instance)),
        (_NO_CHANGEOVER, _unmentioned_families(instance)),
    ):
        if names:
            yield tr(message, names=listed(names))


def doubtful_cells(instance: Instance) -> list[Problem]:
    """Return the cells that are valid, but probably give another plan than was meant."""
    finished = instance.work.finished
    open_rows = {row for row, lots in enumerate(instance.lots) if not finished.issuperset(lots)}
    about_orders = (
        problem
        for row, field, message in doubts_about_orders(instance.orders)
        for problem in (located("Jobs", row, (field, message)) if row in open_rows else ())
    )
    return [*about_orders, *_misspelt_products(instance)]


def doubt_warnings(doubts: list[Problem], place: Callable[[Field], str]) -> list[str]:
    """Return one warning for each kind of doubt, with the places of its cells."""
    places = defaultdict(list)
    for doubt in doubts:
        places[doubt.message].append(place(doubt.field) if doubt.field else doubt.place)
    return [f"{listed(list(dict.fromkeys(cells)))}: {text}" for text, cells in places.items()]


def _used_routings(instance: Instance) -> set[str]:
    """Return the products of Routings that some order follows."""
    products = {row.product for row in instance.routings}
    return {name for order in instance.orders if (name := routing_name(order, products))}


def _misspelt_products(instance: Instance) -> Iterator[Problem]:
    routings, used = defaultdict(list), _used_routings(instance)
    for index, step in enumerate(instance.routings):
        routings[step.product].append(RoutingRow(index, step.number, step.machine))
    found = misspelt_routings(routings, used) if len(used) < len(routings) else {}
    for typed in (name for name in found if name not in used):
        message = tr(
            "No order follows the routing “{typed}”, so its steps are NOT planned. "
            "Is it a misspelling of “{name}”?",
            typed=typed,
            name=found[typed],
        )
        for row in routings[typed]:
            yield from located("Routings", row.row, ("product", message))


def _rows_without_hours(instance: Instance) -> list[str]:
    """Return the weekday rows without hours. A date without them is a holiday."""
    return [
        weekdays_text(shift.day) + (f" ({shift.machine})" if shift.machine else "")
        for shift in instance.shifts
        if isinstance(shift.day, tuple) and shift.start is None
    ]


def _unmentioned_families(instance: Instance) -> list[str]:
    """Return the families that Changeovers lacks, of jobs that may meet a changeover."""
    work, routes = instance.work, instance.routes
    has_changeovers = work.changeovers.times.sum(axis=(1, 2))[work.changeovers.table] > 0
    jobs = routes.job[routes.step_of_option[has_changeovers[routes.machine]]]
    families = dict.fromkeys(work.families[job] for job in jobs.tolist())
    return [family for family in families if family and family not in work.changeovers.codes]


_SKIPPED = later("Steps in Routings that have no work and are skipped ({count:,}): {names}.")
_OVERRIDING = later("Rows of Machines that override one machine of a count ({count:,}): {names}.")
_AMBIGUOUS = later(
    "Names of both a machine and the stage of others, read as that machine alone ({count:,}): "
    "{names}."
)
_IDLE = later("Machines without any work ({count:,}): {names}.")
_UNUSED = later("Routings that no order needs ({count:,}): {names}.")
_OVERRIDDEN = later(
    "Jobs that follow their product's routing, not the one under their own name ({count:,}): "
    "{names}."
)
_ALTERNATIVES = later(
    "Stages whose columns of times are alternatives, so that a job uses only one ({count:,}): "
    "{names}."
)


def shop_notices(instance: Instance, *, has_version: bool) -> Iterator[str]:
    """Yield one notice for each kind of likely oversight in a shop.

    Without a stated format version, Stage may have been meant only as a remark.
    """
    machinery, rows, orders = instance.machinery, instance.routings, instance.orders
    columns = {} if has_version else column_sources(machinery, instance.column_names)
    skipped = [
        tr("step {number:g} of {product}", number=number, product=product)
        for (product, number), indices in alternatives(rows).items()
        if not able_machines([rows[index] for index in indices], machinery)
    ]
    counted = {name for row in instance.machine_rows for name in counted_names(row)}
    able = set(instance.routes.machine.tolist())
    products = dict.fromkeys(row.product for row in rows)
    used = _used_routings(instance) | {order.name for order in orders}
    own = [order for order in orders if order.name in products]
    for message, names in (
        (_ALTERNATIVES, [stage for stage, of in columns.items() if len(set(of.values())) > 1]),
        (_SKIPPED, skipped),
        (_OVERRIDING, [row.name for row in instance.machine_rows if row.name in counted]),
        (
            _AMBIGUOUS,
            [name for name, of in machinery.stages.items() if machinery.named(name) != of],
        ),
        (_IDLE, [machine.name for k, machine in enumerate(instance.machines) if k not in able]),
        (_UNUSED, [product for product in products if product not in used]),
        (_OVERRIDDEN, [order.name for order in own if routing_name(order, products) != order.name]),
    ):
        if names:
            yield tr(message, count=len(names), names=listed(names))


LONGEST_NAME = 200


class RoutingRow(NamedTuple):
    """A routing row has its index, its step's number if it has one, and its machine."""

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
    """Yield the keys that a name shares with any that differs by one character."""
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
