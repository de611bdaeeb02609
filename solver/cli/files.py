"""Read a command's files as its flags say, report what is wrong, and never write over them."""

import argparse
import math
import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from solver.cli.terminal import print_notices
from solver.importing.choices import ALL_ROLES, LAYOUTS, Choices
from solver.importing.mapping.file import load_mapping, save_mapping
from solver.importing.mapping.kinds import ROW_ROLES
from solver.importing.mapping.model import Mapping
from solver.importing.reader import NO_MAPPING, Reading, interpret, open_files, read_file
from solver.importing.tables.pages import Files
from solver.model.instance import Instance
from solver.model.problems import InputError
from solver.model.units import SECONDS_IN
from solver.model.wording import quoted
from solver.workbook.saving import check_target
from solver.workbook.schema import FORMAT_VERSION
from solver.workbook.writing import failure_text

EXAMPLE_START = quoted("2027-03-01 06:00")

NOTICES_WITH_ERRORS = 5
START_ADVICE = f"To plan with the dates, give the plan start, as in --start {EXAMPLE_START}."
MAPPING_ADVICE = (
    "To see and correct how the tables are read, add --save-mapping mapping.toml, edit that file, "
    "and pass it with --mapping."
)


R = TypeVar("R", bound=Reading)


class RefusedError(Exception):
    """The files cannot be used, and the reasons have already been printed."""


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how to read the files of a shop."""
    add = add_table_flags(parser, ALL_ROLES)
    add("--times", choices=("per-piece", "per-job"), help="whether to multiply by the quantity")
    add("--mtbf", type=_positive, metavar="X", help="for machines that have no failure data")
    add("--repair", type=_positive, metavar="Y", help="their repair time")
    add("--start", metavar="DATE", help=f"the plan start, such as {EXAMPLE_START}")
    add("--layout", choices=LAYOUTS)
    add(
        "--row",
        type=_assignment(ROW_ROLES),
        action="append",
        default=[],
        metavar="NUMBER=job|ignore",
    )
    add(
        "--format-version",
        type=int,
        choices=range(1, FORMAT_VERSION + 1),
        help="of a workbook that states none",
    )


def add_table_flags(
    parser: argparse.ArgumentParser, roles: Collection[str]
) -> Callable[..., object]:
    """Add the flags for reading a table with these roles. Return a function that adds more."""
    add = parser.add_argument_group("reading the files").add_argument
    add("--mapping", metavar="FILE", help="read the files as this mapping says")
    add("--save-mapping", metavar="FILE", help="write how they were read, to edit or to use again")
    add("--sheet", metavar="NAME", help="the sheet or instance, by name or number")
    add("--unit", choices=SECONDS_IN, help="the unit of plain numbers")
    add("--range", metavar="A1:F20", help="where the table is, with its header")
    add("--header-rows", type=int, choices=range(4), help="how many of its rows are the header")
    add(
        "--column",
        type=_assignment(roles),
        action="append",
        default=[],
        metavar="NAME=ROLE[:UNIT]",
        help=f"a column, by header or letter, and its role: {', '.join(roles)}",
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark in text: . or ,")
    add("--dates", choices=("day-first", "month-first"), help="how to read 03/04/2027")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    return add


def _positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("must be more than 0")
    return float(text)


def _assignment(roles: Collection[str]) -> Callable[[str], tuple[str, str]]:
    def parse(text: str) -> tuple[str, str]:
        name, _, role = text.rpartition("=")
        if not name or role.partition(":")[0] not in roles:
            raise argparse.ArgumentTypeError(f"must end in = and one of {', '.join(roles)}")
        return name, role

    return parse


def choices_from(arguments: argparse.Namespace) -> Choices:
    """Return what the reading flags have chosen."""
    names = set(Choices.__dataclass_fields__) - {"columns", "rows"}
    given = {name: getattr(arguments, name, None) for name in names}
    rows = dict(getattr(arguments, "row", ()))
    return Choices(columns=dict(arguments.column), rows=rows, **given)


def mapping_from(arguments: argparse.Namespace) -> Mapping:
    """Return the mapping that --mapping names, or an empty one."""
    return load_mapping(Path(arguments.mapping)) if arguments.mapping else NO_MAPPING


def open_input(arguments: argparse.Namespace) -> tuple[Reading, Instance]:
    """Read the command's files, print the notices, and return the reading with its instance."""
    if arguments.orders:  # the reading flags are about the order list
        failures = Choices(mtbf=arguments.mtbf, repair=arguments.repair)
        reading = read_file(Path(arguments.files[0]), failures)
        reading.checked_plan(arguments.files[0])
    else:
        reading = read_by_flags(arguments, arguments.files, interpret)
    advice = [START_ADVICE] if reading.findings.lacks_start else []
    print_notices(reading.differences + reading.findings.notices + advice)
    assert reading.instance is not None
    return reading, reading.instance


def read_by_flags(
    arguments: argparse.Namespace,
    paths: Sequence[str],
    read: Callable[[Files, Choices, Mapping], R],
) -> R:
    """Return what `read` makes of some files under the reading flags, and save the mapping.

    Raises RefusedError if there are problems or open questions.
    """
    choices = choices_from(arguments)
    mapping = mapping_from(arguments)
    reading = read(open_files(paths, choices.encoding), choices, mapping)
    if arguments.save_mapping:
        if is_among(target := Path(arguments.save_mapping), arguments.files + arguments.orders):
            raise InputError("The mapping would replace an input file.", str(target))
        with writing(target):
            save_mapping(target, reading.mapping)
    if reading.findings.problems:
        _refuse(arguments, reading, paths[0])
        raise RefusedError
    return reading


def _refuse(arguments: argparse.Namespace, reading: Reading, file: str) -> None:
    """Print the errors, and then as many notices as fit a screen."""
    print(InputError(reading.findings.problems, file), file=sys.stderr)
    notices = reading.findings.notices
    print_notices(notices[:NOTICES_WITH_ERRORS])
    if (more := len(notices) - NOTICES_WITH_ERRORS) > 0:
        print_notices([f"… and {more:,} more."])
    if arguments.save_mapping:
        print(f"Edit {arguments.save_mapping}, and pass it with --mapping.", file=sys.stderr)
    elif reading.needs_review:
        print(MAPPING_ADVICE, file=sys.stderr)


def check_out(arguments: argparse.Namespace, reading: Reading) -> None:
    """Raise InputError if --out cannot be written, or if writing it would lose part of an input."""
    if arguments.out is not None:
        with writing(out := Path(arguments.out)):
            check_target(out)
        if is_among(out, arguments.orders) or (
            is_among(out, arguments.files) and not reading.may_be_replaced
        ):
            raise InputError(
                "The export would replace the input file, and lose what the program does not "
                "write back, such as comments, formulas or other sheets. Choose another name.",
                str(out),
            )


def is_among(path: Path, files: Sequence[str]) -> bool:
    """Return whether a path leads to one of these files, under any name."""
    return path.exists() and any(Path(file).exists() and path.samefile(file) for file in files)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn an OSError while writing this file into an InputError that names it."""
    try:
        yield
    except OSError as error:
        raise InputError(failure_text(path, error)) from error
