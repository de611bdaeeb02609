"""Which orders a change to the plan has put at risk."""

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.result import Result
from solver.text.job_marks import typical_time
from solver.text.wording import AT_RISK, chance_text, duration_text

NOISE, WORSE = 0.01, 0.05  # of a chance


def on_clock_of(new: Instance, old: Instance, finish: float) -> float:
    """With other shifts or stops, the same moment can have another shop time."""
    if old.calendar and new.calendar and (old.shifts, old.stops) != (new.shifts, new.stops):
        return new.calendar.working_time(old.calendar.moment(finish, finish=True))
    return finish


def put_at_risk(before: Result, after: Result) -> list[str]:
    """Orders that are newly at risk, or were so and are now clearly worse off. Worst first."""
    instance, later = after.plan.instance, _later_by(before, after)
    was, now = before.figures.deliveries.on_time, after.figures.deliveries.on_time
    # An order that was certain to be late has no chance left to lose, only time.
    is_later = later > typical_time(after.plan)
    is_worse = (was - now > np.where(was >= AT_RISK, NOISE, WORSE)) | is_later
    orders = np.flatnonzero((now < AT_RISK) & is_worse).tolist()
    orders.sort(key=lambda order: -(instance.orders[order].priority or 1) * later[order])
    return [
        tr(
            "{job} (on time {chance}, was {before})",
            job=instance.orders[order].name,
            chance=chance_text(instance, now[order]),
            before=chance_text(instance, was[order]),
        )
        if was[order] - now[order] > NOISE
        else tr(
            "{job} (late by {time} more)",
            job=instance.orders[order].name,
            time=duration_text(instance, later[order], 2),
        )
        for order in orders
    ]


def _later_by(before: Result, after: Result) -> Floats:
    new, old = after.plan.instance, before.plan.instance
    was = [on_clock_of(new, old, time) for time in before.figures.deliveries.expected_finish]
    return after.figures.deliveries.expected_finish - np.array(was)
