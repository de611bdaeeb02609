"""Parse the command line, run the command that it names, and turn the outcome into an exit status.

Each command is a module with `add_flags` and `run`. Results go to standard output, and everything
else to standard error.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from solver.cli import check, compare, failures, replan, solve
from solver.cli.files import RefusedError
from solver.cli.terminal import patient_streams
from solver.interrupts import INTERRUPTED
from solver.model.problems import InputError
from solver.model.version import VERSION
from solver.workbook.writing import failure_text

BAD_INPUT = 2
_COMMANDS = {
    "check": (check, "show what was read, and what was ignored or assumed"),
    "solve": (solve, "choose the job order and the buffers"),
    "replan": (replan, "plan an exported schedule again from a later time"),
    "compare": (compare, "run the four methods, and judge them on the same scenarios"),
    "failures": (failures, "work out failure figures from a log of stops"),
}


def run(argv: Sequence[str] | None) -> int:
    """Run the command that these arguments name, and return the exit status."""
    with patient_streams() as output:
        status = _run(_parse(argv))
        output.flush()
        if output.failure:
            print(failure_text(Path("Standard output"), output.failure), file=sys.stderr)
        return BAD_INPUT if output.failure else status


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "flowshop", description="Plan a flow shop whose machines break down.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"Flow Shop Planner {VERSION}")
    parser.set_defaults(mtbf=None, out=None, orders=[])  # for the commands without these flags
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (module, purpose) in _COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        files = 1 if module is replan else "+"
        command.add_argument(
            "files", metavar="FILE", nargs=files, help="a workbook or a text table"
        )
        command.add_argument("--json", action="store_true", help="print JSON")
        command.set_defaults(run=module.run)
        module.add_flags(command)
    arguments = parser.parse_args(argv)
    if arguments.mtbf is not None and arguments.repair is None:
        parser.error("--mtbf needs --repair")
    return arguments


def _run(arguments: argparse.Namespace) -> int:
    before = arguments.out and _stamp(arguments.out)
    try:
        arguments.run(arguments)
    except RefusedError:
        return BAD_INPUT
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        if arguments.out and _stamp(arguments.out) == before:
            print(f"Stopped. Nothing was written to {arguments.out}.", file=sys.stderr)
        return INTERRUPTED
    return 0


def _stamp(file: str) -> tuple[int, int] | None:
    """Return what changes when the file is written, or None if there is no file."""
    try:
        status = Path(file).stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns
