"""The rules for single values."""

from datetime import date, datetime
from numbers import Real

from solver.model import limits
from solver.model.language import tr
from solver.model.names import clean_text
from solver.model.records import Clock, Moment


def size_problem(jobs: int, machines: int) -> str | None:
    for count, limit, what in (
        (jobs, limits.MAX_JOBS, tr("jobs")),
        (machines, limits.MAX_MACHINES, tr("machines")),
    ):
        if count == 0:
            return tr("There are no {what}.", what=what)
        if count > limit:
            return tr(
                "There are {count:,} {what}; the limit is {limit:,}.",
                count=count,
                what=what,
                limit=limit,
            )
    return None


def operations_problem(operations: int) -> str | None:
    if operations <= limits.MAX_OPERATIONS:
        return None
    return tr(
        "There are {operations:,} operations; the limit is {limit:,}.",
        operations=operations,
        limit=limits.MAX_OPERATIONS,
    )


def weight_problem(weight: float) -> str | None:
    if isinstance(weight, Real) and limits.MIN_WEIGHT <= weight <= 1:
        return None
    return tr(
        "The weight must be from {min_weight} to 1, not {weight}.",
        min_weight=limits.MIN_WEIGHT,
        weight=weight,
    )


def amount_problem(what: str, value: object, *, zero: bool = True) -> str | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not abs(float(value)) <= limits.MAX_NUMBER:
        return tr(
            "{what} must be a number up to {max_number:g}, not {value}.",
            what=what,
            max_number=limits.MAX_NUMBER,
            value=value,
        )
    number = float(value)
    if number < 0:
        return tr("{what} cannot be negative ({number:g}).", what=what, number=number)
    if number == 0:
        return None if zero else tr("{what} must be more than 0.", what=what)
    return (
        tr("{what} is too small ({number:g}).", what=what, number=number)
        if number < limits.MIN_TIME
        else None
    )


def is_amount(value: object) -> bool:
    """A valid number above 0."""
    return value is not None and not amount_problem("", value, zero=False)


def text_problem(what: str, text: str | None) -> str | None:
    if text is None or (isinstance(text, str) and text and text == clean_text(text)):
        return None
    if not text:
        return tr("{what} is missing.", what=what)
    return tr(
        "{what} must be text without outer spaces or control characters, not {text!r}.",
        what=what,
        text=text,
    )


def moment_problem(what: str, moment: Moment | None, clock: Clock) -> str | None:
    if not isinstance(moment, date):
        return amount_problem(what, abs(moment) if isinstance(moment, float | int) else moment)
    if isinstance(moment, datetime) and moment.tzinfo:
        return tr("{what} must be the shop's own time, without a time zone.", what=what)
    if clock.plan_start is None:
        return tr("{what} is a date, so Settings needs a Plan start.", what=what)
    if clock.time_unit is None:
        return tr("{what} is a date, so Settings needs a Time unit.", what=what)
    return None
