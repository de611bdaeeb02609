"""What the tables validly say, but a planner has more often overlooked."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from solver.model.checks import doubts_about_orders
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.problems import Field, Problem, located
from solver.model.routes import routing_name
from solver.model.wording import listed
from solver.workbook.drafting import weekdays_text
from solver.workbook.misspellings import RoutingRow, misspelt_routings

_NO_HOURS = later("Rows of Shifts that have weekdays but no hours, and so give no work: {names}.")
_NO_CHANGEOVER = later(
    "Families that Changeovers never mentions, so that changing to or from them takes no time: "
    "{names}."
)
_CLOSED = later(
    "Machines that are closed for good, by Shifts or by a stop without an end: {names}."
)


def oversights(instance: Instance) -> Iterator[str]:
    """One notice of each kind."""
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


def used_routings(instance: Instance) -> set[str]:
    """Return the products of Routings that some order follows."""
    products = {row.product for row in instance.routings}
    return {name for order in instance.orders if (name := routing_name(order, products))}


def _misspelt_products(instance: Instance) -> Iterator[Problem]:
    routings, used = defaultdict(list), used_routings(instance)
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
    """A date without hours is a holiday, and needs no word."""
    return [
        weekdays_text(shift.day) + (f" ({shift.machine})" if shift.machine else "")
        for shift in instance.shifts
        if isinstance(shift.day, tuple) and shift.start is None
    ]


def _unmentioned_families(instance: Instance) -> list[str]:
    """Of the jobs that may come to a machine with changeovers."""
    work, routes = instance.work, instance.routes
    has_changeovers = work.changeovers.times.sum(axis=(1, 2))[work.changeovers.table] > 0
    jobs = routes.job[routes.step_of_option[has_changeovers[routes.machine]]]
    families = dict.fromkeys(work.families[job] for job in jobs.tolist())
    return [family for family in families if family and family not in work.changeovers.codes]
