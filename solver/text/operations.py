"""A plan's operations in the planner's words: one at a time, and as work lists for the machines."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.records import Job
from solver.model.wording import date_text, duration_text, number_text, step_title
from solver.network.machine_rows import MachineRows
from solver.network.plan import Operation, Plan


def shows_steps(instance: Instance) -> bool:
    """Return whether operations are shown with their step, which a plain line does not need."""
    return bool(instance.routings) or not instance.work.is_one_order


def has_lots(instance: Instance) -> bool:
    """Return whether any order is split into lots."""
    return len(instance.jobs) > len(instance.orders)


def places_on_machines(plan: Plan) -> dict[tuple[int, int], int]:
    """Return each (job, step)'s place in its machine's sequence, from 1."""
    return {step: place for queue in plan.sequences for place, step in enumerate(queue, 1)}


def destinations(plan: Plan) -> dict[tuple[int, int], str]:
    """Return where the job goes after each (job, step): the next machine, or "Finished"."""
    instance = plan.instance
    machines = {(op.job, op.step): instance.machines[op.machine].name for op in plan.operations}
    texts = {}
    for op in plan.operations:
        machine, transfer = machines.get((op.job, op.step + 1)), plan.label(op).transfer
        if machine and transfer:
            wait = duration_text(instance, transfer)
            machine = tr("{machine}, after {time}", machine=machine, time=wait)
        texts[op.job, op.step] = machine or tr("Finished")
    return texts


def step_text(plan: Plan, operation: Operation) -> str:
    """Return an operation's step, and its place in the job's route."""
    return tr(
        "Step {step} ({place} of {count})",
        step=step_title(plan.label(operation)),
        place=operation.step,
        count=len(plan.instance.work.routes.steps_of(operation.job)),
    )


def lot_text(instance: Instance, job: int) -> str:
    """Return a job's quantity and which of its order's lots it is, as far as it has either."""
    lot, order = instance.jobs[job], instance.order_of[job]
    if lot.lot_of is None:
        return (
            tr("Quantity {quantity}", quantity=number_text(lot.pieces, 6)) if lot.quantity else ""
        )
    return tr(
        "Lot {lot} of {lots}, quantity {quantity} of {total}",
        lot=instance.lots[order].index(job) + 1,
        lots=len(instance.lots[order]),
        quantity=number_text(lot.pieces, 6),
        total=number_text(instance.orders[order].pieces, 6),
    )


# --- Work lists ---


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
    """Return when a list was issued and when its plan starts, to tell it from yesterday's."""
    lines = [tr("Issued {time}", time=f"{datetime.now():%Y-%m-%d %H:%M}")]
    if instance.plan_start:
        lines.append(tr("Plan from {time}", time=date_text(instance.plan_start)))
    return lines


def state_text(plan: Plan, operation: Operation) -> str:
    """Return "Part done" for an operation that is under way, whose time is only what is left."""
    return tr("Part done") if plan.step_index(operation) in plan.instance.work.under_way else ""


def machine_title(instance: Instance, machine: int) -> str:
    """Return a machine's name, with its stage unless the name begins with that."""
    name, stage = instance.machines[machine].name, instance.machinery.stage_of[machine]
    return name if name.startswith(stage) else f"{name} ({stage})"


def job_details(jobs: Sequence[Job], note_titles: Sequence[str]) -> Details:
    """Return, by title, the columns that help to find these jobs on the shop floor.

    Columns without any value are left out.
    """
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
