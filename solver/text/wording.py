"""Figures in the planner's words, the same in the window, the command line and the export."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Protocol

from solver.model.calendar import Calendar
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.records import Moment
from solver.model.result import Figures, Result
from solver.model.units import SECONDS_IN

AT_RISK = 0.9  # a job with a smaller chance of being on time is marked
_AMOUNTS = {
    "d": later("{amount} d"),
    "h": later("{amount} h"),
    "min": later("{amount} min"),
    "s": later("{amount} s"),
}


class Timed(Protocol):
    """What says how time is counted: an instance, or the window's clock."""

    @property
    def time_unit(self) -> str | None: ...

    @property
    def calendar(self) -> Calendar | None: ...


def number_text(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, and no needless decimals."""
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value:,.{min(decimals, 9)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _time_number(value: float, digits: int) -> str:
    """Return a number that means the same under either decimal mark, as 1,234 and 1.234 do not."""
    text = number_text(value, digits).replace(",", "")
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def amount_text(instance: Instance, value: float, digits: int = 3) -> str:
    """In the tables' own unit, for comparing with a cell."""
    return f"{_time_number(value, digits)} {instance.time_unit or ''}".strip()


def duration_text(
    instance: Timed, value: float, digits: int = 3, *, between_dates: bool = False
) -> str:
    """As people say it: 25 h 6 min. With more than four digits, nothing is rounded to minutes.

    Working time has no days, which would be taken for working days. Between two dates it has.
    """
    unit = instance.time_unit
    if unit is None:
        return _time_number(value, digits)
    size, sign = abs(float(value)), "-" if value < 0 else ""
    seconds = size * SECONDS_IN[unit]
    if between_dates and instance.calendar and (hours := round(seconds / 3_600)) >= 24:
        parts: dict[str, float] = {"d": hours // 24, "h": hours % 24}
    elif unit in ("h", "d") or size < 60:
        return sign + tr(_AMOUNTS[unit], amount=_time_number(size, digits))
    else:
        size = float(_time_number(size, digits)) if digits > 4 else round(size)
        if unit == "min":
            parts = {"h": size // 60, "min": size % 60}
        else:
            size = round(size / 60) * 60 if size >= 3_600 and digits < 4 else size
            parts = {"h": size // 3_600, "min": size % 3_600 // 60, "s": size % 60}
    return sign + " ".join(
        tr(_AMOUNTS[name], amount=_time_number(amount, 6))
        for name, amount in parts.items()
        if amount
    )


def with_unit(title: str, unit: str | None) -> str:
    return f"{title} ({unit})" if unit else title


def nearest_date(month: int, day: int, near: date) -> date | None:
    """Return the day that a date without a year stands for, if there is such a day."""
    days = []
    for year in (near.year + 1, near.year, near.year - 1):
        with suppress(ValueError):
            days.append(date(year, month, day))
    return min(days, key=lambda one: abs(one.toordinal() - near.toordinal()), default=None)


def day_text(moment: date, near: date | None = None) -> str:
    """Return a day as "Mon 1 Mar", with its year if another 1 March is closer to `near`."""
    weekday = tr("Mon Tue Wed Thu Fri Sat Sun").split()[moment.weekday()]
    month = tr("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()[moment.month - 1]
    parts = {"weekday": weekday, "day": moment.day, "month": month, "year": moment.year}
    day = date(moment.year, moment.month, moment.day)
    if near is None or nearest_date(day.month, day.day, near) == day:
        return tr("{weekday} {day} {month}", **parts)
    return tr("{weekday} {day} {month} {year}", **parts)


def date_text(moment: date, near: date | None = None) -> str:
    """Return a day with its time, if it has one. Seconds are cut off, as a spreadsheet does."""
    if not isinstance(moment, datetime):
        return day_text(moment, near)
    shown = min(moment, datetime(9999, 12, 31)) + timedelta(seconds=0.5)
    return f"{day_text(shown, near)} {shown:%H:%M}"


def moment_text(instance: Instance, value: float, *, finish: bool = True, digits: int = 4) -> str:
    """A point in the plan: on the shop's clock if it has one, else after the plan's start."""
    if instance.calendar is None:
        return duration_text(instance, value, digits)
    return date_text(instance.calendar.moment(value, finish=finish), instance.plan_start)


def shown_expected(instance: Instance, mean: float, promised: float) -> float:
    """The expected finish to show. As a date it is never after the promise.

    Rare long delays can put a mean just past a time that 9 runs in 10 keep, and on the clock a
    few minutes of working time can be a weekend.
    """
    return min(mean, promised) if instance.calendar else mean


def expected_end(instance: Instance, figures: Figures) -> float:
    return shown_expected(instance, figures.expected_makespan, figures.promised_makespan)


def expected_text(instance: Instance, figures: Figures) -> str:
    return moment_text(instance, expected_end(instance, figures))


def clock_remark(result: Result) -> str:
    instance = result.plan.instance
    restarted = (result.earlier or instance.progress) and not instance.calendar
    return tr("Times count from the replan.") if restarted else ""


def due_text(instance: Instance, order: int) -> str:
    due = instance.orders[order].due
    return "" if due is None else stated_text(instance, due)


def stated_text(instance: Instance, moment: Moment, *, finish: bool = True) -> str:
    if isinstance(moment, date):
        return date_text(moment, instance.plan_start)
    return moment_text(instance, moment, finish=finish)


def counts_text(instance: Instance, jobs: Sequence[int]) -> str:
    """Lots and stages are counted where they differ from the orders and the machines."""
    orders = len({instance.order_of[job] for job in jobs})
    machines, stages = len(instance.machines), len(instance.floor.stages)
    text = (
        tr("Jobs: {jobs:,}. Machines: {machines}.", jobs=orders, machines=machines)
        if orders == len(jobs)
        else tr(
            "Orders: {orders:,}. Lots: {lots:,}. Machines: {machines}.",
            orders=orders,
            lots=len(jobs),
            machines=machines,
        )
    )
    return " ".join([text, tr("Stages: {stages}.", stages=stages)]) if stages < machines else text


def listed(names: Sequence[str], most: int = 8) -> str:
    shown = ", ".join(names[:most])
    return (
        shown
        if len(names) <= most
        else tr("{names} and {count:,} more", names=shown, count=len(names) - most)
    )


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


def tidy(value: float) -> float:
    """Drop the float error of long sums, so that 0.1 + 0.2 is written as 0.3."""
    return float(f"{value:.13g}")
