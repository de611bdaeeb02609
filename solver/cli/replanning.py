"""The flags of `flowshop replan`, and what it says before it plans."""

import argparse
import re
from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date

from solver.cli.json_output import Json
from solver.model.instance import Instance
from solver.model.order_list import OrderList
from solver.model.problems import InputError
from solver.model.records import Moment
from solver.model.wording import duration_text, moment_text
from solver.network.plan import Plan
from solver.planning.replanning.choices import Replan
from solver.planning.replanning.progress import elapsed
from solver.planning.replanning.questions import ANSWERS, EXTRA, FEWER, GONE, TWICE, Answers
from solver.planning.replanning.review import Review, review
from solver.planning.result import Result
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


def add_replan_flags(parser: argparse.ArgumentParser) -> None:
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


def reviewed(
    arguments: argparse.Namespace, plan: Plan, notation: values.Notation, orders: OrderList | None
) -> tuple[Review, list[str]]:
    """With warnings about the flags."""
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
    warnings = [*_resolved(instance, "--now ", arguments.now, now, 0.0)]
    for machine, _, until in outages if passed else ():
        warnings += _resolved(instance, f"--down {machine}=", until, down[machine], passed)
    facts = review(
        plan,
        now,
        down=down,
        orders=orders,
        answers=_answers(arguments),
        drop_finished=arguments.drop_finished,
    )
    return facts, warnings


def _resolved(
    instance: Instance, flag: str, text: str, moment: Moment, passed: float
) -> Iterator[str]:
    """`14:00` looks like the clock and `3 h` like a time from now, but neither is."""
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


def changes_text(facts: Review) -> str:
    instance = facts.earlier.plan.instance
    lines = [
        f"{change_word(change)}: {change.order}"
        + (f" ({change_details(instance, change)})" if change.fields else "")
        for change in facts.changes
    ]
    return "\n  ".join([changes_summary(facts.changes), *sorted(lines)])


def choices_text(choices: Replan) -> str:
    results = dict.fromkeys((choices.keep, choices.reorder))
    return "\n".join(
        "\n  ".join([title + " (taken)" * (result is choices.preferred), *replan_summary(result)])
        for title, result in zip(choice_titles(choices.keep.plan.instance), results, strict=False)
    )


def changes_json(result: Result) -> Json:
    assert result.earlier is not None
    plan, instance = result.plan, result.plan.instance
    orders = [asdict(change) for change in result.earlier.order_changes(instance)]
    for order in orders:
        order["fields"] = {
            key: [value.isoformat() if isinstance(value, date) else value for value in pair]
            for key, *pair in order["fields"]
        }
    operations = [
        {
            "job": instance.jobs[move.operation.job].name,
            "step": move.operation.step,
            "old_machine": move.old_machine,
            "machine": instance.machines[move.operation.machine].name,
        }
        for move in result.earlier.moved_operations(plan)
    ]
    return {"changes": {"orders": orders, "operations": operations}}
