"""Take orders out of the tables, and mend what referred to them."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace

from solver.model.instance import Instance
from solver.model.limits import MAX_JOBS
from solver.model.lots import lot_count, lot_names
from solver.model.records import Changeover, ClearedOrder, Job, Machine, Pin, Progress
from solver.model.references import BadCell, References
from solver.replanning.machines import Families, families_at_start, machine_rows
from solver.replanning.progress import progress_row, reached
from solver.text.steps import step_mark


def finished_orders(instance: Instance) -> list[str]:
    pairs = zip(instance.orders, instance.lots, strict=True)
    return [order.name for order, lots in pairs if instance.work.finished.issuperset(lots)]


def with_cleared(known: Sequence[ClearedOrder], finished: Iterable[Job]) -> list[ClearedOrder]:
    """Return the cleared orders with these added. Of too many, the oldest are forgotten."""
    added = (
        ClearedOrder(order.name, float(order.pieces) if order.has_quantity else None, order.product)
        for order in finished
    )
    return [*known, *added][-MAX_JOBS:]


def without_orders(instance: Instance, names: Collection[str]) -> Instance:
    """Their progress and pins go too. Other pins hold, and machines keep their families."""
    rows = [order for order in instance.orders if order.name not in names]
    left = {name for order in rows for name in lot_names(order)}
    freed = [place for place, row in enumerate(instance.progress, 1) if row.job not in left]
    families, finished = families_at_start(instance), set(finished_orders(instance)) & set(names)
    bare = with_rows(
        instance,
        moved_up(rows, freed),
        machine_rows(instance, {"family": families}),
        cleared=with_cleared(instance.cleared, (o for o in instance.orders if o.name in finished)),
    )
    progress = [row for row in instance.progress if row.job in left]
    return committed(bare, progress, pins_left(instance.pins, bare, progress, {}), families)


def with_rows(
    tables: Instance, orders: Sequence[Job], machines: Sequence[Machine], **others: object
) -> Instance:
    """Without progress and pins."""
    return replace(
        tables,
        jobs=orders,
        machines=machines,
        time_columns=tables.column_names,
        changeovers=_still_known(tables, orders, machines),
        progress=(),
        pins=(),
        notices=(),
        **others,  # type: ignore[arg-type]
    )


def _still_known(
    tables: Instance, orders: Sequence[Job], machines: Sequence[Machine]
) -> list[Changeover]:
    """A family that has left the shop would be refused as a misspelling."""
    rows = list(tables.changeovers)
    named = {name for job in orders for name in (job.family, job.product)}
    named |= {step.product for step in tables.routings} | {row.family for row in machines}
    while True:
        known = named | ({row.from_family for row in rows} & {row.to_family for row in rows})
        kept = [row for row in rows if {row.from_family, row.to_family} <= known]
        if len(kept) == len(rows):
            return rows
        rows = kept


def committed(
    bare: Instance,
    progress: Sequence[Progress],
    pins: Sequence[Pin],
    families: Families,
    notices: Sequence[str] = (),
) -> Instance:
    """A line takes its machines' families from Progress, unless the rows name their steps. That
    is wrong where the last job on a machine is no longer listed.
    """
    instance = replace(bare, progress=progress, pins=pins, notices=notices)
    if not bare.changeovers or families_at_start(instance).items() <= families.items():
        return instance
    named = [
        replace(
            progress_row(bare, one.step, one.machine, one.row.remaining, one.row.ready_from),
            step=step_mark(bare.routes.label(one.step)),
        )
        if one.step >= 0
        else one.row
        for one in reached(bare, progress)
    ]
    return replace(instance, progress=named)


def moved_up(
    orders: Sequence[Job], freed: Sequence[int], fixed: Set[str] = frozenset()
) -> list[Job]:
    """Positions count started jobs too, so they fall by the places that those have freed.

    The orders named in `fixed` have been counted without them.
    """
    positions, end = {}, sum(map(lot_count, orders)) + 1
    for order in sorted(orders, key=lambda order: -(order.position or 0)):
        if order.position:
            ahead = 0 if order.name in fixed else sum(place < order.position for place in freed)
            positions[order.name] = end = min(order.position - ahead, end - lot_count(order))
    return [replace(order, position=positions.get(order.name)) for order in orders]


def pins_left(
    pins: Sequence[Pin], bare: Instance, progress: Sequence[Progress], owners: Mapping[str, str]
) -> list[Pin]:
    """Those of steps that have not begun, with their places counted anew."""
    begun = {step for one in reached(bare, progress) for step in one.begun}
    names = References(bare.jobs, bare.floor, bare.routes)
    left = [one for pin in pins for one in _not_begun(pin, names, begun, owners)]
    taken: Counter[tuple[int, ...]] = Counter()
    for index in sorted(range(len(left)), key=lambda index: left[index].place or 0):
        if left[index].place:
            taken[machine := bare.floor.named(left[index].machine)] += 1
            left[index] = replace(left[index], place=taken[machine])
    return left


def _not_begun(
    pin: Pin, names: References, begun: Set[int], owners: Mapping[str, str]
) -> Iterator[Pin]:
    """An order's pin is split into its lots' once it no longer holds for just these."""
    jobs = names.jobs
    own = [j for j, job in enumerate(jobs) if pin.job in (job.name, job.lot_of)]
    apart = [j for j, job in enumerate(jobs) if owners.get(job.lot_of or job.name) == pin.job]
    single = [j for j, job in enumerate(jobs) if f"{job.name}/1" == pin.job]
    left = []
    for job in ([*own, *apart] or single)[: 1 if pin.place else None]:
        try:
            options = names.options(job, pin)
        except BadCell:  # the order has another product now
            continue
        if options and names.routes.step_of_option[options[0]] not in begun:
            left.append(job)
    yield from [pin] if own and left == own else (replace(pin, job=jobs[j].name) for j in left)
