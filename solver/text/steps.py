"""An operation's place in its job's route, in the planner's words."""

from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import duration_text, number_text, step_title
from solver.network.plan import Operation, Plan


def shows_steps(instance: Instance) -> bool:
    """On a plain line without Routings, a job and a machine say it all."""
    return bool(instance.routings) or not instance.work.is_one_order


def has_lots(instance: Instance) -> bool:
    return len(instance.jobs) > len(instance.orders)


def places_on_machines(plan: Plan) -> dict[tuple[int, int], int]:
    """Each (job, step)'s place in its machine's sequence, from 1."""
    return {step: place for queue in plan.sequences for place, step in enumerate(queue, 1)}


def destinations(plan: Plan) -> dict[tuple[int, int], str]:
    """Where the job goes after each (job, step)."""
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
    return tr(
        "Step {step} ({place} of {count})",
        step=step_title(plan.label(operation)),
        place=operation.step,
        count=len(plan.instance.work.routes.steps_of(operation.job)),
    )


def lot_text(instance: Instance, job: int) -> str:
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
