"""Say in plain words what has been read."""

from collections.abc import Iterator
from itertools import combinations

from solver.importing.applying.keys import join_roles
from solver.importing.asking import role_text
from solver.importing.mapping.kinds import WORK_KINDS
from solver.importing.reader import Reading
from solver.importing.tables.table import Table
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import amount_text

MOST_STEPS, MOST_MACHINES = 12, 3


def summary(reading: Reading) -> list[str]:
    """Return a line of counts and one order's route, or nothing while there is no instance."""
    instance = reading.instance
    if instance is None:
        return []
    orders, products = len(instance.orders), len({o.product for o in instance.orders} - {None})
    machines, stages = len(instance.machines), len(instance.machinery.stages)
    parts = [tr("{count:,} orders", count=orders) if orders > 1 else tr("1 order")]
    if len(instance.jobs) > orders:
        parts.append(tr("{count:,} lots", count=len(instance.jobs)))
    if products:
        parts.append(tr("{count:,} products", count=products) if products > 1 else tr("1 product"))
    parts.append(tr("{count:,} machines", count=machines) if machines > 1 else tr("1 machine"))
    if 1 < stages < machines:
        parts[-1] = tr("{machines} in {count:,} stages", machines=parts[-1], count=stages)
    if reading.unrouted:
        parts.append(tr("{count:,} left out without a routing", count=reading.unrouted))
    return [", ".join(parts), _route(instance)]


def _route(instance: Instance) -> str:
    job, routes, steps = instance.jobs[0], instance.routes, []
    for step in routes.steps_of(0):
        options = routes.options_of(step)
        names = [instance.machines[routes.machine[option]].name for option in options]
        times = sorted({amount_text(instance, routes.time[option]) for option in options}, key=len)
        more = ["…"] if len(names) > MOST_MACHINES else []
        either = tr(" or ").join
        steps.append(f"{either(names[:MOST_MACHINES] + more)} ({either(times[:MOST_MACHINES])})")
    route = " → ".join(steps[:MOST_STEPS] + ["…"] * (len(steps) > MOST_STEPS))
    name = (
        tr("{name}, {count:g} pieces", name=job.name, count=job.pieces)
        if job.pieces != 1
        else job.name
    )
    return f"{name}: {route}"


def joins(reading: Reading) -> list[str]:
    """Return a line for each pair of columns that joins two tables, with the rows that match."""
    return list(_joins(reading.tables))


def _joins(tables: list[Table]) -> Iterator[str]:
    ranked = [
        t
        for kind in ("orders", "details", *WORK_KINDS, "machines")
        for t in tables
        if t.kind == kind
    ]
    for one, other in combinations(ranked, 2):
        pairs = [(role, role) for role in join_roles(one, other)] if one.kind != other.kind else []
        if other.kind == "machines" and one.kind in ("routings", "pairs"):
            pairs = [("machine", "machine"), ("machine", "stage")]
        for role, other_role in pairs:
            ours, theirs = one.first(role), other.first(other_role)
            if not (ours and theirs):
                continue
            found = sum(key in theirs.distinct for key in ours.keys)
            if found or role == other_role != "machine":
                yield tr(
                    "{one} = {other} ({role}; {found:,} of {all:,} rows match)",
                    one=f"{one.page.name}: {ours.title or ours.label}",
                    other=f"{other.page.name}: {theirs.title or theirs.label}",
                    role=role_text(other, other_role),
                    found=found,
                    all=len(ours.filled),
                )
