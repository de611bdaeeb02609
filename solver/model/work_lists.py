"""A list of operations for each machine, cut into pages."""

from collections.abc import Iterator

from solver.model.language import tr
from solver.model.plan import Operation, Plan


def paged_work_lists(plan: Plan, per_page: int) -> Iterator[tuple[str, list[Operation]]]:
    """Yield each page's title and operations. Each machine starts a page."""
    lists: list[list[Operation]] = [[] for _ in plan.instance.machines]
    for operation in plan.operations:
        lists[operation.machine].append(operation)
    for machine, operations in zip(plan.instance.machines, lists, strict=True):
        for first in range(0, len(operations), per_page):
            title = tr("{machine} (continued)", machine=machine.name) if first else machine.name
            yield title, operations[first : first + per_page]
