"""Remedies and their gains in the planner's words."""

from datetime import datetime

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.wording import date_text, day_text, duration_text, listed
from solver.planning.remedies import (
    HALF_REPAIRS,
    NEVER_FAILS,
    ONE_MORE,
    OVERTIME,
    Advice,
    Gain,
    Remedy,
)

QUESTION = later("What would help most?")
_LEFT_OUT = {
    NEVER_FAILS: later("Not tried without failures, as they promise least: {names}."),
    HALF_REPAIRS: later("Not tried with shorter repairs: {names}."),
    ONE_MORE: later("Not tried with one more machine: {names}."),
    OVERTIME: later("Not tried with overtime of their own: {names}."),
}


def remedy_text(remedy: Remedy) -> str:
    """Return a remedy as a short phrase, such as "One more Lathe"."""
    if remedy.hours:
        begin, end = remedy.hours
        when = f"{day_text(begin)} {begin:%H:%M}–{end:%H:%M}"
        if remedy.stage:
            return tr("Overtime in {stage}, {when}", stage=remedy.stage, when=when)
        return tr("Overtime for all, {when}", when=when)
    if remedy.kind == NEVER_FAILS:
        return tr("{machine} never fails", machine=remedy.machine)
    if remedy.kind == HALF_REPAIRS:
        return tr("Repairs of {machine} halved", machine=remedy.machine)
    if remedy.machine == remedy.stage:
        return tr("One more {machine}", machine=remedy.machine)
    return tr("One more in {stage}, like {machine}", stage=remedy.stage, machine=remedy.machine)


def advice_rows(instance: Instance, advice: Advice, *, by_orders: bool = False) -> list[list[str]]:
    """Return a table of the remedies and their gains: a header, and then `advice.ranked`."""
    has_dues, has_dates = instance.work.has_due_dates, instance.calendar is not None
    rows = [
        [
            *(tr("Remedy"), tr("Finish sooner by")),
            *[tr("Expected finish")] * has_dates,
            *[tr("More orders on time")] * has_dues,
        ]
    ]
    for option in advice.ranked(by_orders=by_orders):
        gain = option.gain
        rows.append(
            [
                remedy_text(option.remedy),
                _marked(
                    duration_text(instance, gain.finish, 2, between_dates=True),
                    gain.is_finish_clear,
                ),
                *[_finish_text(instance, gain)] * has_dates,
                *[_marked(f"{round(gain.on_time, 2) + 0:.2f}", gain.is_on_time_clear)] * has_dues,
            ]
        )
    return rows


def advice_remarks(instance: Instance, advice: Advice) -> list[str]:
    """Return the remarks that say how to read the table of remedies, and what was not tried."""
    remarks = [
        tr("Each is one change alone, with the buffers solved again."),
        tr("A gain in brackets is within sampling error."),
    ]
    if any(option.plan for option in advice.options):
        remarks.append(tr("One more machine counts against an equal search without it."))
    if instance.calendar:
        remarks.append(tr("Gains are between dates, so closed hours count."))
    return remarks + [
        tr(_LEFT_OUT[kind], names=listed(names, 3)) for kind, names in advice.left_out
    ]


def worth_text(instance: Instance, gain: Gain) -> str:
    """Return a sentence on what the plan gains over the listed job order.

    A later finish can be the price of less lateness or less delay, so those are then told too.
    """
    parts = []
    if gain.is_finish_clear:
        text = (
            later("finishes {time} sooner") if gain.finish > 0 else later("finishes {time} later")
        )
        parts.append(tr(text, time=duration_text(instance, abs(gain.finish), between_dates=True)))
    if gain.is_on_time_clear and abs(gain.on_time) >= 0.05:
        text = (
            later("{count} more orders on time")
            if gain.on_time > 0
            else later("{count} fewer orders on time")
        )
        parts.append(tr(text, count=f"{abs(gain.on_time):.1f}"))
    if parts and min(gain.finish, gain.on_time) < 0:
        if gain.tardiness > 0:
            parts.append(tr("{time} less lateness", time=duration_text(instance, gain.tardiness)))
        elif gain.delay > 0:
            parts.append(tr("{time} less delay", time=duration_text(instance, gain.delay)))
    if not parts:
        parts = [tr("about the same finish")]
    return tr("Against your listed order: {gains}.", gains=tr(", ").join(parts))


def worth_remark(instance: Instance, gain: Gain) -> str:
    """Return a sentence with the expected finish of the listed job order."""
    return tr(
        "As listed, with buffers for the same weight, the expected finish is {finish}.",
        finish=_finish_text(instance, gain),
    )


def _finish_text(instance: Instance, gain: Gain) -> str:
    finish = gain.expected_finish
    return (
        date_text(finish, instance.plan_start)
        if isinstance(finish, datetime)
        else duration_text(instance, finish, 4)
    )


def _marked(text: str, is_clear: bool) -> str:
    return text if is_clear else f"({text})"
