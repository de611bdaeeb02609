"""What hovering over a bar or over closed time says."""

from flowshop_gui.platform.widgets import tooltip
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import duration_text, moment_text
from solver.network.plan import transfer_after
from solver.planning.result import Result
from solver.text.figures import chance_text
from solver.text.gantt import stops_at
from solver.text.operations import lot_text, machine_title, shows_steps, step_text


def bar_tooltip(result: Result, index: int) -> str:
    plan, instance, op = result.plan, result.plan.instance, result.plan.operations[index]
    job, order, machine = (
        instance.jobs[op.job],
        instance.order_of[op.job],
        machine_title(instance, op.machine),
    )
    if not instance.work.overtaking:
        machine = tr(
            "{machine}, position {position}", machine=machine, position=plan.positions[op.job]
        )
    has_steps = shows_steps(instance)
    lines = [
        f"{job.name} ({job.product})" if job.product else job.name,
        lot_text(instance, op.job) if has_steps or job.lot_of else "",
        step_text(plan, op) if has_steps else "",
        machine,
        tr(
            "From {start} to {finish}",
            start=moment_text(instance, op.start, finish=False),
            finish=moment_text(instance, op.finish),
        ),
        tr(
            "Processing {time}, buffer {buffer}",
            time=duration_text(instance, op.processing, 4),
            buffer=duration_text(instance, op.buffer, 4),
        ),
        tr(
            "Chance of finishing on plan: {chance}",
            chance=chance_text(instance, result.chance_on_plan(op)),
        ),
    ]
    if pin := instance.step_pins.get(plan.step_index(op)):
        lines.append(tr("Pinned to this place") if pin.place else tr("Pinned to this machine"))
    if op.changeover:
        lines.append(tr("Changeover before: {time}", time=duration_text(instance, op.changeover)))
    if transfer := transfer_after(plan, op):
        lines.append(tr("Transfer after: {time}", time=duration_text(instance, transfer)))
    if job.due is not None:
        chance = chance_text(instance, result.figures.deliveries.on_time[order])
        lines.append(
            tr("Chance that the whole order is on time: {chance}", chance=chance)
            if job.lot_of
            else tr("Chance that the job is on time: {chance}", chance=chance)
        )
    return tooltip(*filter(None, lines))


def closed_tooltip(instance: Instance, machine: int, time: float, reach: float) -> str:
    """Empty while it is open. A stop of the whole shop is only a line, so it needs some `reach`."""
    lines = stops_at(instance, machine, time, reach)
    if not lines and instance.work.hours[machine].closed_between(time, time + reach / 1_000):
        lines = [tr("Outside its working hours")]
    return tooltip(machine_title(instance, machine), *lines) if lines else ""
