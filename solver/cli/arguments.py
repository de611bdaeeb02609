"""The command line's flags."""

import argparse
import math
from collections.abc import Callable, Collection
from dataclasses import asdict
from typing import Any

from solver.cli.failures import add_failures_flags
from solver.cli.replanning import add_replan_flags
from solver.importing.choices import ALL_ROLES, LAYOUTS, Choices
from solver.importing.mapping.kinds import ROLES, ROW_ROLES, STOP_LOG
from solver.model.units import SECONDS_IN
from solver.model.version import VERSION
from solver.model.wording import quoted
from solver.planning.result import METHOD_NAMES
from solver.search.paper.settings import PaperSettings

EXAMPLE_START = quoted("2027-03-01 06:00")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "flowshop", description="Plan a flow shop whose machines break down.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"Flow Shop Planner {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        files = 1 if name == "replan" else "+"
        added.add_argument("files", metavar="FILE", nargs=files, help="a workbook or a text table")
        added.add_argument("--json", action="store_true", help="print JSON")
        if name == "failures":
            _add_table_flags(added, ROLES[STOP_LOG])
        else:
            _add_reading_flags(added)
        return added

    command("check", "show what was read, and what was ignored or assumed")
    solve = command("solve", "choose the job order and the buffers")
    replan = command("replan", "plan an exported schedule again from a later time")
    add_replan_flags(replan)
    for planning in (solve, replan):
        planning.add_argument("--out", metavar="PLAN.xlsx", help="export the schedule workbook")
        planning.add_argument("--method", choices=METHOD_NAMES, default="best")
        planning.add_argument(
            "--machine-impact", action="store_true", help="show which machine hurts most"
        )
        planning.add_argument(
            "--remedies", action="store_true", help="rank what would help most; it takes seconds"
        )
        _add_search_flags(planning)
    _add_search_flags(
        command("compare", "run the four methods, and judge them on the same scenarios")
    )
    add_failures_flags(command("failures", "work out failure figures from a log of stops"))
    return parser


def _add_search_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--weight",
        type=float,
        help="from 0.01 (keep to plan) to 1 (finish soonest); default: the workbook's, or 0.9",
    )
    add("--seed", type=int, default=0)
    add("--threads", type=int, metavar="N", help="default: all cores")
    add("--keep-order", action="store_true", help="keep the file's job order; set only the buffers")
    budget = parser.add_mutually_exclusive_group()
    budget.add_argument("--seconds", type=float, metavar="S", help="the search's wall time")
    budget.add_argument("--iterations", type=int, metavar="N", help="a repeatable amount of work")
    add = parser.add_argument_group("the paper's method").add_argument
    for name, default in asdict(PaperSettings()).items():
        flag, kind = "--" + name.replace("_", "-"), type(default)
        add(
            flag,
            type=kind,
            default=default,
            metavar="N" if kind is int else "P",
            help=f"default: {default}",
        )


def search_options(arguments: argparse.Namespace) -> dict[str, Any]:
    paper = {name: getattr(arguments, name) for name in asdict(PaperSettings())}
    names = ("weight", "seed", "seconds", "iterations", "threads", "keep_order")
    return {"paper": PaperSettings(**paper), **{name: getattr(arguments, name) for name in names}}


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = _add_table_flags(parser, ALL_ROLES)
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
    add("--format-version", type=int, choices=(1, 2), help="of a workbook that states none")


def _add_table_flags(
    parser: argparse.ArgumentParser, roles: Collection[str]
) -> Callable[..., object]:
    """Returns the way to add more to their group."""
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


def choices_from(arguments: argparse.Namespace) -> Choices:
    names = set(Choices.__dataclass_fields__) - {"columns", "rows"}
    given = {name: getattr(arguments, name, None) for name in names}
    rows = dict(getattr(arguments, "row", ()))
    return Choices(columns=dict(arguments.column), rows=rows, **given)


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
