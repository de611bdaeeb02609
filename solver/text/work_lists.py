"""A list of operations for each machine, cut into pages."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.machine_rows import MachineRows
from solver.model.records import Job
from solver.model.wording import date_text
from solver.network.plan import Operation, Plan

Details = dict[str, list[str | float | None]]


def paged_work_lists(plan: Plan, per_page: int) -> Iterator[tuple[str, list[Operation]]]:
    """Yield each page's title and operations. Each machine starts a page, stage by stage."""
    lists: list[list[Operation]] = [[] for _ in plan.instance.machines]
    for operation in plan.operations:
        lists[operation.machine].append(operation)
    for machine in MachineRows(plan.instance).machines:
        name, operations = machine_title(plan.instance, machine), lists[machine]
        for first in range(0, len(operations), per_page):
            title = tr("{machine} (continued)", machine=name) if first else name
            yield title, operations[first : first + per_page]


def issue_lines(instance: Instance) -> list[str]:
    """What tells today's list from yesterday's on the shop floor."""
    lines = [tr("Issued {time}", time=f"{datetime.now():%Y-%m-%d %H:%M}")]
    if instance.plan_start:
        lines.append(tr("Plan from {time}", time=date_text(instance.plan_start)))
    return lines


def state_text(plan: Plan, operation: Operation) -> str:
    """A part-done operation's processing is only what is left of it."""
    return tr("Part done") if plan.step_index(operation) in plan.instance.work.under_way else ""


def machine_title(instance: Instance, machine: int) -> str:
    name, stage = instance.machines[machine].name, instance.machinery.stage_of[machine]
    return name if name.startswith(stage) else f"{name} ({stage})"


def job_details(jobs: Sequence[Job], note_titles: Sequence[str]) -> Details:
    """The columns that help to find a job on the floor, as far as they have values."""
    columns: Details = {}
    if any(job.product for job in jobs):  # or else a note may have that title
        columns[tr("Product")] = [job.product for job in jobs]
    columns[tr("Quantity")] = [job.quantity for job in jobs]
    columns[tr("Family")] = [job.family for job in jobs]
    for index, title in enumerate(note_titles):
        taken = title in columns or title in (tr("Job"), tr("Position"))
        columns[f"{title} ({index + 2})" if taken else title] = [
            job.notes[index] or None for job in jobs
        ]
    return {title: values for title, values in columns.items() if any(values)}
