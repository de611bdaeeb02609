"""What is valid in a shop, but may not be what the planner meant. One notice of each kind."""

from collections.abc import Iterator

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.machinery import counted_names
from solver.model.routes import able_machines, alternatives, column_sources, routing_name
from solver.model.wording import listed
from solver.workbook.oversights import used_routings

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
    """Without a stated version, Stage may be from the days when it was only a remark."""
    for message, names in (
        (_ALTERNATIVES, [] if has_version else _with_alternatives(instance)),
        (_SKIPPED, _skipped(instance)),
        (_OVERRIDING, _overriding(instance)),
        (_AMBIGUOUS, _ambiguous(instance)),
        (_IDLE, _idle(instance)),
        (_UNUSED, _unused(instance)),
        (_OVERRIDDEN, _overridden(instance)),
    ):
        if names:
            yield tr(message, count=len(names), names=listed(names))


def _with_alternatives(instance: Instance) -> list[str]:
    stages = column_sources(instance.machinery, instance.column_names)
    return [stage for stage, columns in stages.items() if len(set(columns.values())) > 1]


def _skipped(instance: Instance) -> list[str]:
    rows = instance.routings
    return [
        tr("step {number:g} of {product}", number=number, product=product)
        for (product, number), indices in alternatives(rows).items()
        if not able_machines([rows[index] for index in indices], instance.machinery)
    ]


def _overriding(instance: Instance) -> list[str]:
    counted = {name for row in instance.machine_rows for name in counted_names(row)}
    return [row.name for row in instance.machine_rows if row.name in counted]


def _ambiguous(instance: Instance) -> list[str]:
    machinery = instance.machinery
    return [
        stage for stage, machines in machinery.stages.items() if machinery.named(stage) != machines
    ]


def _idle(instance: Instance) -> list[str]:
    able = set(instance.routes.machine.tolist())
    return [machine.name for k, machine in enumerate(instance.machines) if k not in able]


def _unused(instance: Instance) -> list[str]:
    used = used_routings(instance) | {order.name for order in instance.orders}
    return [
        name for name in dict.fromkeys(r.product for r in instance.routings) if name not in used
    ]


def _overridden(instance: Instance) -> list[str]:
    products = {row.product for row in instance.routings}
    return [
        order.name
        for order in instance.orders
        if order.name in products and routing_name(order, products) != order.name
    ]
