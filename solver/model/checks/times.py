"""Each job needs work that can be done: times of its own, or a routing."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.model import limits
from solver.model.checks.values import amount_problem, is_amount, operations_problem
from solver.model.floor import Floor
from solver.model.language import later, tr
from solver.model.lots import lot_count
from solver.model.problems import HEADER, Field, Problem, located
from solver.model.records import Job, Step
from solver.model.routes import column_sources
from solver.model.routings import by_product, routing_name

UNKNOWN = later("“{name}” is neither a machine nor a stage.")
TOO_LONG = later("{what} is over a million times the MTBF.")


def longest_time(floor: Floor, name: str) -> float:
    """The most work that one operation may have on the machines of that name."""
    machines = (floor.machines[index] for index in floor.named(name))
    return min(
        (
            (machine.mtbf or 0) * limits.MAX_FAILURES * (machine.speed or 1)
            for machine in machines
            if is_amount(machine.mtbf) and is_amount(machine.speed or 1)
        ),
        default=np.inf,
    )


def lot_pieces(order: Job) -> float:
    """Of its largest lot."""
    pieces = order.lot_size if lot_count(order) > 1 else order.pieces
    return pieces if pieces and is_amount(pieces) else 1.0


def time_problems(
    orders: Sequence[Job], floor: Floor, columns: Sequence[str], products: set[str], per_piece: bool
) -> Iterator[Problem]:
    yield from _column_problems(floor, columns)
    longest = [longest_time(floor, name) for name in columns]
    for row, job in enumerate(orders):
        yield from _routing_problems(job, row, products)
        if len(job.times) != len(columns):
            yield Problem(
                tr(
                    "{job} has {count} times for {other_count} machines.",
                    job=job.name,
                    count=len(job.times),
                    other_count=len(columns),
                )
            )
            continue
        pieces = lot_pieces(job) if per_piece else 1
        for k, time in enumerate(job.times):
            if time and not (
                limits.MIN_TIME <= time <= limits.MAX_NUMBER and time * pieces <= longest[k]
            ):
                what = tr("The time of {job} on {machine}", job=job.name, machine=columns[k])
                message = amount_problem(what, time) or tr(TOO_LONG, what=what)
                yield Problem(message, Field("Jobs", row, "times", k))


def _column_problems(floor: Floor, columns: Sequence[str]) -> Iterator[Problem]:
    names = [machine.name for machine in floor.machines]
    for k, name in enumerate(columns if list(columns) != names else ()):
        if not name or not floor.named(name):
            yield Problem(tr(UNKNOWN, name=name), Field("Jobs", HEADER, "times", k))
        elif name in columns[:k]:
            message = tr("There are two columns for {column}.", column=name)
            yield Problem(message, Field("Jobs", HEADER, "times", k))


def _routing_problems(job: Job, row: int, products: set[str]) -> Iterator[Problem]:
    routing, cell = routing_name(job, products), "product" if job.product else "name"
    if routing and any(job.times):
        message = tr(
            "{job} has both times of its own and the routing of {product}. Remove one of them.",
            job=job.name,
            product=routing,
        )
        yield from located("Jobs", row, (cell, message))
    elif not routing and not any(job.times) and (products or job.product) and job.name:
        message = tr(
            "{job} has no routing: Routings has no rows for “{product}”.",
            job=job.name,
            product=job.product or job.name,
        )
        yield from located("Jobs", row, (cell, message))


def operation_problems(
    orders: Sequence[Job], floor: Floor, columns: Sequence[str], rows: Sequence[Step]
) -> Iterator[Problem]:
    """Every cell must be valid. It counts the operations before any is built."""
    routings, works = by_product(rows, floor), np.array([job.times for job in orders]) > 0
    steps, choices = np.zeros((2, len(orders)), np.int64)
    for machines in column_sources(floor, columns).values():
        steps += works[:, sorted(set(machines.values()))].any(axis=1)
        choices += works[:, list(machines.values())].sum(axis=1)
    for row, job in enumerate(orders if rows else ()):
        if product := routing_name(job, routings):
            steps[row] = len(routings[product])
            choices[row] = sum(len(step.rows) for step in routings[product])
            if not steps[row]:
                message = tr("No step in the routing of {product} has any work.", product=product)
                yield from located("Jobs", row, ("product" if job.product else "name", message))
    lots = [lot_count(order) for order in orders]
    operations = int(steps @ lots)
    if operations == 0 and not rows:
        yield Problem(tr("No job has a time on any machine, so there is nothing to plan."))
    if too_many := operations_problem(operations):
        yield Problem(too_many)
    elif (options := int(choices @ lots)) > limits.MAX_OPTIONS:
        yield Problem(
            tr(
                "The operations have {options:,} possible machines in all; the limit is {limit:,}. "
                "Use larger lots, or fewer machines for a step.",
                options=options,
                limit=limits.MAX_OPTIONS,
            )
        )
