"""A plan's simulated figures in the planner's words."""

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.wording import duration_text, listed, moment_text, shown_expected
from solver.planning.result import Result
from solver.simulation.figures import Figures
from solver.text.job_marks import typical_time

AT_RISK = 0.9  # a job with a smaller chance of being on time is marked


def expected_end(instance: Instance, figures: Figures) -> float:
    return shown_expected(instance, figures.expected_makespan, figures.promised_makespan)


def expected_text(instance: Instance, figures: Figures) -> str:
    return moment_text(instance, expected_end(instance, figures))


def clock_remark(result: Result) -> str:
    instance = result.plan.instance
    restarted = (result.earlier or instance.progress) and not instance.calendar
    return tr("Times count from the replan.") if restarted else ""


def jobs_at_risk(result: Result) -> list[str]:
    """By order: it is on time only if all of its lots are."""
    instance, chances = result.plan.instance, result.figures.deliveries.on_time
    return [
        f"{instance.orders[order].name} ({chance_text(instance, chances[order])})"
        for order in result.riskiest_orders
        if chances[order] < AT_RISK
    ]


def replan_summary(result: Result) -> list[str]:
    assert result.earlier is not None
    instance, figures = result.plan.instance, result.figures
    when = expected_text(instance, figures)
    when = when if instance.calendar else tr("{time} from now", time=when)
    lines = [tr("Expected finish: {time}", time=when)]
    added = [change for change in result.earlier.changes(result.plan) if not change.old_position]
    for change in added if len(added) <= 3 else ():
        job, time = instance.jobs[change.job].name, moment_text(instance, change.finish)
        lines.append(tr("{job} is planned to finish at {time}", job=job, time=time))
    if instance.work.has_due_dates:
        late = duration_text(instance, figures.expected_lateness)
        at_risk = listed(jobs_at_risk(result), 3) or tr("none")
        lines.append(tr("Expected lateness, by priority: {time}", time=late))
        lines.append(tr("Jobs at risk, with their chance of being on time: {jobs}", jobs=at_risk))
    moved = [instance.jobs[job].name for job in result.earlier.moved_jobs(result.plan)]
    lines.append(tr("Jobs that move: {jobs}", jobs=listed(moved, 4) or tr("none")))
    return [*lines, moves_text(result)] if moved and not instance.work.is_one_order else lines


def moves_text(result: Result) -> str:
    assert result.earlier is not None
    moves = [move.changes_machine for move in result.earlier.moved_operations(result.plan)]
    return tr(
        "Operations: {machine:,} to another machine, {place:,} to another place",
        machine=sum(moves),
        place=len(moves) - sum(moves),
    )


def shown_chance(instance: Instance, chance: float) -> tuple[str, float]:
    """A sample cannot prove certainty, so its chances stay between 1% and 99%, behind a sign."""
    shown = min(0.99, max(0.01, chance)) if instance.work.is_uncertain else chance
    return ">" if chance > shown else "<" if chance < shown else "", shown


def chance_text(instance: Instance, chance: float) -> str:
    sign, shown = shown_chance(instance, chance)
    return f"{sign}{shown:.0%}"


def progress_text(report: Result) -> str:
    if report.progress < 0.002 or report.seconds < 0.5:
        return tr("under way")
    left = report.seconds * (1 - report.progress) / report.progress
    if left > 120:
        return tr("about {minutes:,.0f} min left", minutes=left / 60)
    return tr("about {seconds:.0f} s left", seconds=max(1, left))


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


def fixed_repairs_text(instance: Instance) -> str:
    failing = [instance.machines[machine] for machine in instance.work.failing]
    fixed = [machine.name for machine in failing if not machine.repair_variation]
    if not fixed:
        return ""
    if len(fixed) == len(failing):
        return tr("Repair times are fixed, which makes “9 times in 10” optimistic.")
    return tr(
        "Fixed repair times make “9 times in 10” optimistic: {machines}.", machines=listed(fixed, 3)
    )
