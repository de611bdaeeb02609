"""`flowshop replan` plans an exported schedule again from a later time."""

import argparse
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from solver.cli.files import add_reading_flags, check_out, choices_from, open_input, read_by_flags
from solver.cli.solve import add_planning_flags, deliver, searching
from solver.cli.terminal import print_notices
from solver.importing.order_list import interpret_orders
from solver.model.instance import Instance
from solver.model.order_list import OrderList
from solver.model.problems import InputError
from solver.model.records import Moment
from solver.model.wording import duration_text, moment_text
from solver.network.plan import Plan
from solver.planning.replanning.choices import Replan, choices_after
from solver.planning.replanning.progress import elapsed
from solver.planning.replanning.questions import ANSWERS, EXTRA, FEWER, GONE, TWICE, Answers
from solver.planning.replanning.review import Review, review
from solver.text.changes import (
    change_details,
    change_word,
    changes_summary,
    choice_titles,
    replan_summary,
)
from solver.workbook import values

_QUESTIONS = {
    GONE: "a started order is not in the list",
    TWICE: "a name is in the list twice",
    EXTRA: "a started order's quantity has risen",
    FEWER: "a started order's quantity has fallen",
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `flowshop replan`."""
    add_reading_flags(parser)
    add = parser.add_argument
    add(
        "--now",
        required=True,
        metavar="TIME",
        help="a date and time, or working time after the plan's start",
    )
    add(
        "--down",
        action="append",
        default=[],
        metavar="MACHINE=UNTIL",
        help="a machine or stage under repair; a number counts from the plan's start, not from now",
    )
    add(
        "--orders",
        action="append",
        default=[],
        metavar="FILE",
        help="today's open orders, once per file; the reading flags are then about them",
    )
    add("--drop-finished", action="store_true", help="take the finished orders out of Jobs")
    add = parser.add_argument_group("answers, for all orders or as ORDER=ANSWER").add_argument
    for kind, case in _QUESTIONS.items():
        add(f"--{kind}", action="append", default=[], metavar="|".join(ANSWERS[kind]), help=case)
    add_planning_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    """Set today's facts beside the issued plan, make both choices, and deliver the better one."""
    reading, instance = open_input(arguments)
    check_out(arguments, reading)
    plan = reading.checked_plan(arguments.files[0])
    orders = _todays_orders(arguments, instance) if arguments.orders else None
    facts = _reviewed(
        arguments, plan, choices_from(arguments).over(reading.mapping).notation, orders
    )
    if arguments.orders or arguments.drop_finished:
        print(_changes_text(facts), file=sys.stderr)
    with searching(arguments) as options:
        choices = choices_after(facts, method=arguments.method, **options)
    print(_choices_text(choices), file=sys.stderr)
    deliver(arguments, choices.preferred)


def _todays_orders(arguments: argparse.Namespace, instance: Instance) -> OrderList | None:
    listed = read_by_flags(
        arguments, arguments.orders, lambda files, *how: interpret_orders(files, instance, *how)
    )
    print_notices(listed.differences + listed.findings.notices[len(listed.findings.warnings) :])
    return listed.orders


def _reviewed(
    arguments: argparse.Namespace, plan: Plan, notation: values.Notation, orders: OrderList | None
) -> Review:
    """Return the review of the plan at --now, and warn of times that are easily misread."""
    instance = plan.instance
    notation = replace(notation, near=instance.plan_start)

    def moment(flag: str, text: str) -> Moment:
        try:
            return values.moment(text, instance.time_unit, notation)
        except ValueError as error:
            raise InputError(f"{flag}: {error}") from None

    now, outages = moment("--now", arguments.now), [text.rpartition("=") for text in arguments.down]
    down = {machine: moment("--down", until) for machine, _, until in outages}
    passed = elapsed(instance, now)
    warnings = [*_working_time_warning(instance, "--now ", arguments.now, now, 0.0)]
    for machine, _, until in outages if passed else ():
        warnings += _working_time_warning(
            instance, f"--down {machine}=", until, down[machine], passed
        )
    facts = review(
        plan,
        now,
        down=down,
        orders=orders,
        answers=_answers(arguments),
        drop_finished=arguments.drop_finished,
    )
    print_notices(warnings)
    return facts


def _working_time_warning(
    instance: Instance, flag: str, text: str, moment: Moment, passed: float
) -> Iterator[str]:
    """Yield what a time means if it looks like the clock (14:00) or a time from now (3 h)."""
    is_plain = instance.calendar is None and re.fullmatch(r"[\d.,\s]+", text)
    if not (isinstance(moment, date) or is_plain or moment < passed):
        then = moment_text(instance, moment, finish=bool(passed))
        ahead = f", {duration_text(instance, moment - passed, 5)} from now" * bool(passed)
        yield f"{flag}{text} is working time after the plan's start. That is {then}{ahead}."


def _answers(arguments: argparse.Namespace) -> Answers:
    answers = {}
    for kind, known in ANSWERS.items():
        for order, _, answer in (text.rpartition("=") for text in getattr(arguments, kind)):
            if answer not in known and not (kind == TWICE and order):
                raise InputError(f"--{kind}: “{answer}” is not one of {', '.join(known)}.")
            answers[kind, order or None] = answer
    return answers


def _changes_text(facts: Review) -> str:
    instance = facts.earlier.plan.instance
    lines = [
        f"{change_word(change)}: {change.order}"
        + (f" ({change_details(instance, change)})" if change.fields else "")
        for change in facts.changes
    ]
    return "\n  ".join([changes_summary(facts.changes), *sorted(lines)])


def _choices_text(choices: Replan) -> str:
    results = dict.fromkeys((choices.keep, choices.reorder))
    return "\n".join(
        "\n  ".join([title + " (taken)" * (result is choices.preferred), *replan_summary(result)])
        for title, result in zip(choice_titles(choices.keep.plan.instance), results, strict=False)
    )
