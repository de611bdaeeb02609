"""Where the jobs stand: by the plan, as stated, and in tables that have been edited since."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from solver.model.calendar import earliest_time
from solver.model.commitments import BadCell, References, standing_of
from solver.model.hours import day_start
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError, Problem, located
from solver.model.records import Clock, Machine, Moment, Progress
from solver.model.wording import step_mark, tidy
from solver.network.changes import step_key
from solver.network.plan import Operation, Plan, transfer_after

WAITING, UNDER_WAY, BETWEEN, DONE = "waiting", "under way", "between", "done"


@dataclass(frozen=True)
class Reached:
    """Reached is how far a row of Progress says a job has come, in `instance.routes`."""

    job: int
    step: int  # -1 if the job has passed only machines that it skips
    machine: int
    state: str
    row: Progress
    done: range

    @property
    def begun(self) -> range:
        """Return the steps that are done or under way."""
        return range(self.done.start, self.done.stop + (self.state == UNDER_WAY))


def down_at(instance: Instance, now: Moment) -> list[Machine]:
    """Return the machines that are not yet available at a moment."""
    passed, calendar = earliest_time(now, instance.calendar), instance.calendar
    return [m for m in instance.machines if earliest_time(m.available_from, calendar) > passed]


def elapsed(instance: Instance, now: Moment) -> float:
    """Return the shop time from the plan's start to `now`."""
    if isinstance(now, date):
        if instance.calendar is None:
            raise InputError(tr("This plan has no start date, so give the time as a number."))
        early = day_start(now) < instance.calendar.start
        passed = -1.0 if early else instance.calendar.working_time(day_start(now))
    else:
        passed = float(now)
    if not 0 <= passed < math.inf:
        raise InputError(tr("That time lies before the start of the plan."))
    return passed


def progress_at(plan: Plan, now: float) -> list[Progress]:
    """Return where the jobs stand at shop time `now` if all has gone to plan.

    Without overtaking, a job can start before an earlier one on other machines. The earlier one is
    then listed as waiting, with all its work left, so that the order holds.
    """
    instance, slack = plan.instance, 1e-9 * plan.planned_makespan
    rows = {}
    for one in reached(instance, instance.progress):
        is_ready = earliest_time(one.row.ready_from, instance.calendar) <= now
        rows[one.job] = replace(one.row, ready_from=None) if is_ready else one.row
    latest = {op.job: op for op in plan.operations if op.start < now - slack}
    rows |= {job: _after(plan, op, now, slack) for job, op in latest.items()}
    if instance.work.overtaking:
        return [rows[job] for job in plan.order if job in rows]
    firsts = {op.job: op for op in reversed(plan.operations)}
    last = max((plan.positions[job] for job in rows), default=0)
    for job in set(plan.order[:last]) - rows.keys():
        if job in firsts:
            rows[job] = progress_row(instance, whole_step(plan, firsts[job]), firsts[job].machine)
        else:
            rows[job] = Progress(instance.jobs[job].name, instance.machines[-1].name, 0.0)
    return [rows[job] for job in plan.order[:last]]


def _after(plan: Plan, op: Operation, now: float, slack: float) -> Progress:
    instance, step = plan.instance, whole_step(plan, op)
    hours = instance.work.hours[op.machine]
    left = op.processing - (hours.own(now) - hours.own(op.start))
    if left > slack:
        return progress_row(instance, step, op.machine, tidy(left))
    ready = tidy(min(op.finish, now) + transfer_after(plan, op))
    moment = _as_moment(instance, ready) if ready > now + slack else None
    return progress_row(instance, step, op.machine, 0.0, moment)


def _as_moment(instance: Instance, time: float) -> Moment:
    return instance.calendar.moment(time, finish=True) if instance.calendar else time


def with_transfers(plan: Plan, now: float, progress: Sequence[Progress]) -> list[Progress]:
    """Return the rows, with an end for the transfer after each finished step that states none.

    Where the plan has the job at that very point, its end holds. Otherwise nobody knows when the
    step ended, so the whole transfer counts from now.
    """
    instance, names = plan.instance, {job.name for job in plan.instance.jobs}
    expected = {
        (one.job, one.step): one.row.ready_from
        for rows in (instance.progress, progress_at(plan, now))
        for one in reached(instance, rows)
        if not one.row.remaining
    }
    completed = {}
    for one in reached(instance, [row for row in progress if row.job in names]):
        if one.state == BETWEEN and not one.row.remaining and one.row.ready_from is None:
            transfer = instance.routes.transfer.item(one.step)
            from_now = _as_moment(instance, tidy(now + transfer)) if transfer else None
            ready = expected.get((one.job, one.step), from_now)
            completed[one.row] = replace(one.row, ready_from=ready)
    return [completed.get(row, row) for row in progress]


def whole_step(plan: Plan, operation: Operation) -> int:
    """Return an operation's step in `instance.routes`, which has the finished ones too."""
    left = plan.instance.work.routes.steps_of(operation.job)
    return plan.instance.routes.steps_of(operation.job)[operation.step - 1 - len(left)]


def times_of(instance: Instance, step: int) -> dict[int, float]:
    """Return a step's time on each machine that can do it, before progress and pins."""
    routes = instance.routes
    return {routes.machine.item(o): routes.time.item(o) for o in routes.options_of(step)}


def progress_row(
    instance: Instance,
    step: int,
    machine: int,
    remaining: float | None = None,
    ready_from: Moment | None = None,
) -> Progress:
    """Return the row of Progress for a job at a step. Without `remaining` it waits there."""
    routes = instance.routes
    job = routes.job.item(step)
    visits = sum(machine in times_of(instance, other) for other in routes.steps_of(job))
    return Progress(
        instance.jobs[job].name,
        instance.machines[machine].name,
        tidy(times_of(instance, step)[machine]) if remaining is None else remaining,
        step_mark(routes.label(step)) if visits > 1 else None,
        ready_from,
    )


def reached(instance: Instance, rows: Sequence[Progress]) -> list[Reached]:
    """Return how far each row says its job has come. Whether they agree is for an Instance."""
    names = References(instance.jobs, instance.machinery, instance.routes)
    clock, found = Clock(instance.plan_start, instance.time_unit), []
    problems: list[Problem] = []
    for index, row in enumerate(rows):
        try:
            standing = standing_of(row, names, clock)
        except BadCell as bad:
            problems += located("Progress", index, bad.finding)
            continue
        last_done = standing.done[-1] if standing.done else -1
        step = standing.left[0] if row.remaining else last_done
        able = list(times_of(instance, step)) if step >= 0 else []
        named = instance.machinery.named(row.machine)
        machine = next((k for k in named if k in able), (*able, *named)[0])
        state = BETWEEN if standing.done else WAITING
        state = UNDER_WAY if standing.under_way is not None else state if standing.left else DONE
        found.append(Reached(standing.job, step, machine, state, row, standing.done))
    if problems:
        raise InputError(problems)
    return found


def carried_over(
    one: Reached, old: Instance, new: Instance, job: int, *, is_estimate: bool
) -> Progress:
    """Return the row for `job` of `new`.

    An estimate of the work left grows with the step's time.
    """
    steps, name = new.routes.steps_of(job), old.machines[one.machine].name
    machines = [k for k in new.machinery.named(name) if new.machines[k].name == name]
    if not steps:
        return Progress(new.jobs[job].name, new.machines[-1].name, 0.0)
    if one.state == UNDER_WAY:
        step = _same_step(old, one.step, new, job)
        times = times_of(new, step)
        if not machines or machines[0] not in times:
            raise InputError(
                tr(
                    "{job} is under way on {machine}, which can no longer do that step. "
                    "Correct its progress.",
                    job=one.row.job,
                    machine=name,
                )
            )
        grown = one.row.remaining + times[machines[0]] - times_of(old, one.step)[one.machine]
        is_grown = is_estimate and grown > 1e-9 * one.row.remaining
        return progress_row(new, step, machines[0], tidy(grown) if is_grown else one.row.remaining)
    step = steps[0] if one.state == WAITING else steps[-1]
    if one.state == BETWEEN:
        step = _same_step(old, one.done[-1], new, job)
    waits = one.state == WAITING or (bool(one.row.remaining) and step != steps[-1])
    step += waits and one.state == BETWEEN
    able = times_of(new, step)
    machine = next((k for k in machines if k in able), next(iter(able)))
    return progress_row(new, step, machine, None if waits else 0.0, one.row.ready_from)


def _same_step(old: Instance, step: int, new: Instance, job: int) -> int:
    label = old.routes.label(step)
    for other in new.routes.steps_of(job):
        if step_key(new.routes.label(other)) == step_key(label):
            return other
    raise InputError(
        tr(
            "{job} has reached step {step}, which its route no longer has. Correct its progress.",
            job=new.jobs[job].name,
            step=step_mark(label),
        )
    )
