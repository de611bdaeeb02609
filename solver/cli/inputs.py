"""Open the files that a command names, say what is wrong with them, and never write over them."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from solver.cli.arguments import EXAMPLE_START, choices_from
from solver.cli.terminal import is_among, print_notices, writing
from solver.importing.choices import Choices
from solver.importing.mapping.file import load_mapping, save_mapping
from solver.importing.mapping.model import Mapping
from solver.importing.order_list import interpret_orders
from solver.importing.reader import NO_MAPPING, Reading, interpret, open_files, read_file
from solver.importing.tables.pages import Files
from solver.model.instance import Instance
from solver.model.order_list import OrderList
from solver.model.problems import InputError
from solver.workbook.saving import check_target

NOTICES_WITH_ERRORS = 5
START_ADVICE = f"To plan with the dates, give the plan start, as in --start {EXAMPLE_START}."
MAPPING_ADVICE = (
    "To see and correct how the tables are read, add --save-mapping mapping.toml, edit that file, "
    "and pass it with --mapping."
)


R = TypeVar("R", bound=Reading)


class RefusedError(Exception):
    """The reasons have been printed."""


def opened(arguments: argparse.Namespace) -> Reading:
    if _order_files(arguments):  # the reading flags are about them
        failures = Choices(mtbf=arguments.mtbf, repair=arguments.repair)
        reading = read_file(Path(arguments.files[0]), failures)
        reading.checked_plan(arguments.files[0])
    else:
        reading = _read(arguments, arguments.files, interpret)
    advice = [START_ADVICE] if reading.findings.lacks_start else []
    print_notices(reading.differences + reading.findings.notices + advice)
    return reading


def todays_orders(arguments: argparse.Namespace, instance: Instance) -> OrderList | None:
    listed = _read(
        arguments, arguments.orders, lambda files, *how: interpret_orders(files, instance, *how)
    )
    print_notices(listed.differences + listed.findings.notices[len(listed.findings.warnings) :])
    return listed.orders


def check_out(arguments: argparse.Namespace, reading: Reading) -> None:
    if arguments.out is not None:
        with writing(out := Path(arguments.out)):
            check_target(out)
        if is_among(out, _order_files(arguments)) or (
            is_among(out, arguments.files) and not reading.may_be_replaced
        ):
            raise InputError(
                "The export would replace the input file, and lose what the program does not "
                "write back, such as comments, formulas or other sheets. Choose another name.",
                str(out),
            )


def _order_files(arguments: argparse.Namespace) -> list[str]:
    return arguments.orders if arguments.command == "replan" else []


def _read(
    arguments: argparse.Namespace,
    paths: Sequence[str],
    read: Callable[[Files, Choices, Mapping], R],
) -> R:
    choices = choices_from(arguments)
    mapping = load_mapping(Path(arguments.mapping)) if arguments.mapping else NO_MAPPING
    reading = read(open_files(paths, choices.encoding), choices, mapping)
    if arguments.save_mapping:
        if _is_input(target := Path(arguments.save_mapping), arguments):
            raise InputError("The mapping would replace an input file.", str(target))
        with writing(target):
            save_mapping(target, reading.mapping)
    if reading.findings.problems:
        _refuse(arguments, reading, paths[0])
        raise RefusedError
    return reading


def _is_input(path: Path, arguments: argparse.Namespace) -> bool:
    return is_among(path, [*arguments.files, *_order_files(arguments)])


def _refuse(arguments: argparse.Namespace, reading: Reading, file: str) -> None:
    """The errors come first, and all of it fits a screen."""
    print(InputError(reading.findings.problems, file), file=sys.stderr)
    notices = reading.findings.notices
    print_notices(notices[:NOTICES_WITH_ERRORS])
    if (more := len(notices) - NOTICES_WITH_ERRORS) > 0:
        print_notices([f"… and {more:,} more."])
    if arguments.save_mapping:
        print(f"Edit {arguments.save_mapping}, and pass it with --mapping.", file=sys.stderr)
    elif reading.needs_review:
        print(MAPPING_ADVICE, file=sys.stderr)
