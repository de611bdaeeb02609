"""An Instance back to the tables that state it."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from solver.model.instance import Instance
from solver.model.records import Job, Machine, Step
from solver.workbook.cells import Value
from solver.workbook.draft import ANSWERS, Draft

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def draft_of(instance: Instance) -> Draft:
    """It has the rows as they were stated: orders, not lots, and a count as one row."""
    tables: dict[str, Sequence[Sequence[object]]] = {
        "Jobs": [_job_row(order) for order in instance.orders],
        "Routings": [_routing_row(step) for step in instance.routings],
        "Machines": [_machine_row(machine) for machine in instance.machine_rows],
        "Changeovers": [
            (c.machine, c.from_family, c.to_family, c.time) for c in instance.changeovers
        ],
        "Shifts": [(_day(s.day), s.start, s.end, s.machine) for s in instance.shifts],
        "Stops": [(s.machine, s.start, s.end, s.reason) for s in instance.stops],
        "Pins": [(pin.job, pin.step, pin.machine, pin.place) for pin in instance.pins],
        "Progress": [
            (row.job, row.machine, row.remaining, row.step, row.ready_from)
            for row in instance.progress
        ],
    }
    overtaking = instance.overtaking
    return Draft(
        {
            name: tuple(tuple(map(_cell, row)) for row in rows)
            for name, rows in tables.items()
            if rows
        },
        tuple(instance.note_titles),
        {
            "time_unit": instance.time_unit,
            "plan_start": instance.plan_start,
            "times": _times(instance),
            "weight": float(instance.weight),
            "overtaking": None if overtaking is None else ANSWERS[bool(overtaking)],
        },
        instance.column_names,
        tuple(instance.cleared),
    )


def _job_row(job: Job) -> tuple[object, ...]:
    return (
        *(job.name, *(time or None for time in job.times)),
        *(job.product, job.quantity, job.lot_size, job.release, job.due),
        *(None if job.priority == 1 else job.priority, job.family, job.position, *job.notes),
    )


def _routing_row(step: Step) -> tuple[object, ...]:
    work = (step.time, step.rate, step.setup, step.transfer)
    return (step.product, step.number, step.machine, *work, step.name)


def _machine_row(m: Machine) -> tuple[object, ...]:
    return (
        *(m.name, m.stage, None if m.count == 1 else m.count, m.speed),
        *(m.mtbf, m.repair, m.repair_variation or None, m.available_from, m.family),
        m.time_variation or None,
    )


def _times(instance: Instance) -> str | None:
    """Where it has not mattered yet it stays open, so that it is asked when it does."""
    if instance.per_piece:
        return "per piece"
    has_times = instance.column_names or any(step.time for step in instance.routings)
    has_quantities = any(order.has_quantity for order in instance.orders)
    return "per job" if has_times and has_quantities else None


def _cell(value: object) -> Value:
    if isinstance(value, time):
        return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if value is None or isinstance(value, str | datetime | date):
        return value or None
    return float(value)  # type: ignore[arg-type]


def _day(day: tuple[int, ...] | date) -> Value:
    return day if isinstance(day, date) else weekdays_text(day)


def weekdays_text(day: tuple[int, ...]) -> str:
    if len(day) > 2 and day == tuple((day[0] + step) % 7 for step in range(len(day))):
        return f"{WEEKDAYS[day[0]]}-{WEEKDAYS[day[-1]]}"
    return ", ".join(WEEKDAYS[weekday] for weekday in day)
