"""Numbers, durations, dates and steps as planners read them, the same in every message."""

import math
import re
import shlex
import sys
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Protocol

from solver.model.calendar import Calendar
from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.records import Moment
from solver.model.routes import StepLabel
from solver.model.units import SECONDS_IN

_AMOUNTS = {
    "d": later("{amount} d"),
    "h": later("{amount} h"),
    "min": later("{amount} min"),
    "s": later("{amount} s"),
}


class Timed(Protocol):
    """Something timed says how time is counted: an instance, or the window's clock."""

    @property
    def time_unit(self) -> str | None:
        """Return the unit of plain numbers, if there is one."""

    @property
    def calendar(self) -> Calendar | None:
        """Return the shop's calendar, if there is one."""


def number_text(value: float, digits: int = 3) -> str:
    """Return a number with at least `digits` significant digits, and no needless decimals."""
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value:,.{min(decimals, 9)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _time_number(value: float, digits: int) -> str:
    """Return a number that means the same under either decimal mark, as 1,234 and 1.234 do not."""
    text = number_text(value, digits).replace(",", "")
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def amount_text(instance: Instance, value: float, digits: int = 3) -> str:
    """Return a duration in the tables' own unit, for comparing with a cell."""
    return f"{_time_number(value, digits)} {instance.time_unit or ''}".strip()


def duration_text(
    instance: Timed, value: float, digits: int = 3, *, between_dates: bool = False
) -> str:
    """Return a duration as people say it: 25 h 6 min.

    With more than four digits, nothing is rounded to minutes.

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
    """Return a title with its unit in brackets, if it has one."""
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
    """Return a point in the plan: by the wall clock if there is one, else after the start."""
    if instance.calendar is None:
        return duration_text(instance, value, digits)
    return date_text(instance.calendar.moment(value, finish=finish), instance.plan_start)


def due_text(instance: Instance, order: int) -> str:
    """Return an order's due date, or nothing if it has none."""
    due = instance.orders[order].due
    return "" if due is None else stated_text(instance, due)


def stated_text(instance: Instance, moment: Moment, *, finish: bool = True) -> str:
    """Return a moment as stated: a date as that date, and a number as a point in the plan."""
    if isinstance(moment, date):
        return date_text(moment, instance.plan_start)
    return moment_text(instance, moment, finish=finish)


def counts_text(instance: Instance, jobs: Sequence[int]) -> str:
    """Return the numbers of jobs and machines, and of lots and stages where those differ."""
    orders = len({instance.order_of[job] for job in jobs})
    machines, stages = len(instance.machines), len(instance.machinery.stages)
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
    """Return some names with commas between them, and the number of those beyond `most`."""
    shown = ", ".join(names[:most])
    return (
        shown
        if len(names) <= most
        else tr("{names} and {count:,} more", names=shown, count=len(names) - most)
    )


def tidy(value: float) -> float:
    """Return a number without the float error of long sums, so that 0.1 + 0.2 is 0.3."""
    return float(f"{value:.13g}")


def shown_expected(instance: Instance, mean: float, promised: float) -> float:
    """Return the expected finish to show. As a date it is never after the promise.

    Rare long delays can put a mean just past a time that 9 runs in 10 keep, and on the clock a
    few minutes of working time can be a weekend.
    """
    return min(mean, promised) if instance.calendar else mean


def step_mark(label: StepLabel) -> str | float:
    """Return a step's number in Routings, or its stage's name for a job with times of its own."""
    if label.number is None:
        return label.name
    return int(label.number) if label.number % 1 == 0 else float(label.number)


def step_title(label: StepLabel) -> str:
    """Return a step's number and name."""
    return label.name if label.number is None else f"{step_mark(label)} {label.name}"


def step_name(instance: Instance, step: int) -> str:
    """Return the job and the title of a step in `work.routes`."""
    routes = instance.work.routes
    return f"{instance.jobs[routes.job[step]].name} ({step_title(routes.label(step))})"


def quoted(argument: str) -> str:
    """Return the argument as it is typed in cmd.exe, PowerShell and sh.

    Only double quotes are common to the three. Where they would not protect the argument in all,
    the result is for this system's own shell: cmd.exe on Windows, and sh elsewhere.
    """
    if re.fullmatch(r"[\w=:./+-]+", argument):
        return argument
    if sys.platform == "win32":
        # A backslash before a quote would escape it. cmd.exe keeps count only of doubled quotes.
        argument = re.sub(r'(\\+)(?="|\Z)', r"\1\1", argument).replace('"', '""')
    elif re.search(r'["$`\\!]', argument):  # at a prompt, ! recalls an earlier command
        return shlex.quote(argument)
    return f'"{argument}"'
