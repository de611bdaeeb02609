"""`flowshop failures` works out each machine's failure figures from a stop log."""

import argparse
from dataclasses import replace
from pathlib import Path

from solver.cli.files import add_table_flags, choices_from, is_among, mapping_from, writing
from solver.cli.json_output import Json
from solver.cli.terminal import dumps, print_notices, table
from solver.importing.mapping.file import save_mapping
from solver.importing.mapping.kinds import ROLES, STOP_LOG
from solver.importing.reader import NO_CHOICES, Reading, open_files, read_file
from solver.importing.stop_log.causes import unsorted_causes
from solver.importing.stop_log.fitting import (
    Fit,
    back_test_text,
    figure_texts,
    figure_titles,
    fit,
    running_seconds,
)
from solver.importing.stop_log.log import StopLog
from solver.importing.stop_log.reading import LogReading, read_log
from solver.importing.stop_log.writing import with_figures, write_into
from solver.model.instance import Instance
from solver.model.problems import InputError, Problem
from solver.model.units import SECONDS_IN
from solver.model.wording import listed, quoted, tidy
from solver.workbook.values import Notation

UNIT = "min"


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `flowshop failures`."""
    add_table_flags(parser, ROLES[STOP_LOG])
    add = parser.add_argument
    add(
        "--only",
        type=_condition,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="the rows that are breakdowns; repeat it for further values or columns",
    )
    add(
        "--running",
        type=_running,
        metavar="400h",
        help="each machine's running time over the log; default: from the shifts of --into",
    )
    add("--into", metavar="WORKBOOK", help="the workbook with the machines and their shifts")
    add("--out", metavar="NEW.xlsx", help="write a copy of that workbook, with the figures")


def run(arguments: argparse.Namespace) -> None:
    """Read the log, fit each machine's figures, write them where asked, and print them."""
    _check_targets(arguments)
    workbook = _workbook(arguments.into) if arguments.into else None
    instance = workbook.instance if workbook else None
    fitted = fit(_read_log(arguments, instance), arguments.running, instance)
    if fitted.question:
        raise InputError([fitted.question], arguments.files[0])
    print_notices([*fitted.warnings, *fitted.notices])
    if arguments.json:
        print_notices([back_test_text(fitted.back_test)])
    if workbook:
        _write_copy(arguments, workbook, fitted)
    if arguments.json:
        print(dumps(_figures_json(fitted)))
    else:
        rows = [figure_titles(UNIT), *(figure_texts(figures, UNIT) for figures in fitted.machines)]
        print(table(rows), back_test_text(fitted.back_test), sep="\n\n")


def _check_targets(arguments: argparse.Namespace) -> None:
    if arguments.out and not arguments.into:
        raise InputError("--out needs --into, the workbook that gets the figures.")
    for target, kept in (
        (arguments.out, arguments.files),
        (arguments.save_mapping, [*arguments.files, *filter(None, [arguments.into])]),
    ):
        if target and is_among(Path(target), kept):
            raise InputError("This would replace an input file. Choose another name.", target)


def _workbook(file: str) -> Reading:
    """Read the workbook of --into, without the reading flags, which are about the log."""
    reading = read_file(Path(file), NO_CHOICES)
    if reading.instance is None:
        problems = [replace(problem, flags="") for problem in reading.findings.problems]
        advice = Problem("Open it in the window, and save it as a workbook first.")
        raise InputError(problems + [advice] * bool(reading.questions), file)
    return reading


def _read_log(arguments: argparse.Namespace, instance: Instance | None) -> StopLog:
    choices, mapping = choices_from(arguments), mapping_from(arguments)
    files = open_files(arguments.files, choices.encoding)
    reading = read_log(files, choices, mapping, arguments.only, instance)
    if arguments.save_mapping:
        with writing(target := Path(arguments.save_mapping)):
            save_mapping(target, reading.mapping)
    if reading.log is None:
        raise InputError(reading.findings.problems, arguments.files[0])
    print_notices([*_cause_advice(reading), *reading.findings.notices])
    return reading.log


def _cause_advice(reading: LogReading) -> list[str]:
    if (column := unsorted_causes(reading.causes)) is None:
        return []
    values = listed([cause.text for cause in reading.causes[column] if cause.text])
    name = " ".join(column.title.split()) or column.label  # cmd.exe cannot quote a line break
    return [
        f"Every row counts as a breakdown, but {column.description} has: {values}. "
        f"Keep the breakdowns with --only {quoted(f'{name}=VALUE')}."
    ]


def _write_copy(arguments: argparse.Namespace, workbook: Reading, fitted: Fit) -> None:
    if not (arguments.out and workbook.draft and workbook.instance):
        print_notices(
            ["Nothing was written. Add --out for a copy of the workbook with these figures."]
        )
        return
    try:
        draft = with_figures(workbook.draft, workbook.instance, fitted.machines)
    except InputError as error:
        raise InputError(error.problems, arguments.into) from None
    with writing(out := Path(arguments.out)):
        print_notices(write_into(Path(arguments.into), workbook, draft, out))


def _figures_json(fitted: Fit) -> Json:
    machines = [
        {
            "name": figures.name,
            "stops": figures.stops,
            "mtbf": figures.mtbf and tidy(figures.mtbf / SECONDS_IN[UNIT]),
            "repair": tidy(figures.repair / SECONDS_IN[UNIT]),
            "repair_variation": figures.repair_variation,
        }
        for figures in fitted.machines
    ]
    return {"time_unit": UNIT, "machines": machines}


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not (column and equals):
        raise argparse.ArgumentTypeError("must be COLUMN=VALUE, such as Cause=Breakdown")
    return column, value


def _running(text: str) -> float:
    try:
        return running_seconds(text, Notation("."))
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
