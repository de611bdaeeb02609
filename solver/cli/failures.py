"""`flowshop failures`: failure figures from a stop log."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from solver.cli.json_output import Json
from solver.cli.terminal import is_among, writing
from solver.cli.text import table
from solver.importing.choices import Choices
from solver.importing.mapping.file import load_mapping, save_mapping
from solver.importing.reader import NO_CHOICES, NO_MAPPING, Reading, open_files, read_file
from solver.importing.stop_log.causes import unsorted_causes
from solver.importing.stop_log.fitting import (
    Fit,
    back_test_text,
    figure_texts,
    figure_titles,
    fit,
    running_seconds,
)
from solver.importing.stop_log.reading import LogReading, read_log
from solver.importing.stop_log.writing import with_figures, write_into
from solver.model.problems import InputError, Problem
from solver.model.units import SECONDS_IN
from solver.model.wording import listed, quoted, tidy
from solver.workbook.values import Notation

UNIT = "min"
Notify = Callable[[Sequence[str]], None]


def add_failures_flags(parser: argparse.ArgumentParser) -> None:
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


def fitted_log(arguments: argparse.Namespace, choices: Choices, notify: Notify) -> Fit:
    """Read the log, fit it, and write what was asked for. Raises InputError."""
    _check_targets(arguments)
    workbook = _workbook(arguments.into) if arguments.into else None
    instance = workbook.instance if workbook else None
    mapping = load_mapping(Path(arguments.mapping)) if arguments.mapping else NO_MAPPING
    files = open_files(arguments.files, choices.encoding)
    reading = read_log(files, choices, mapping, arguments.only, instance)
    if arguments.save_mapping:
        with writing(target := Path(arguments.save_mapping)):
            save_mapping(target, reading.mapping)
    if reading.log is None:
        raise InputError(reading.findings.problems, arguments.files[0])
    notify([*_cause_advice(reading), *reading.findings.notices])
    fitted = fit(reading.log, arguments.running, instance)
    if fitted.question:
        raise InputError([fitted.question], arguments.files[0])
    notify([*fitted.warnings, *fitted.notices])
    if arguments.json:
        notify([back_test_text(fitted.back_test)])
    if arguments.out and workbook and workbook.draft and instance:
        try:
            draft = with_figures(workbook.draft, instance, fitted.machines)
        except InputError as error:
            raise InputError(error.problems, arguments.into) from None
        with writing(out := Path(arguments.out)):
            notify(write_into(Path(arguments.into), workbook, draft, out))
    elif workbook:
        notify(["Nothing was written. Add --out for a copy of the workbook with these figures."])
    return fitted


def figures_json(fitted: Fit) -> Json:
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


def figures_text(fitted: Fit) -> str:
    rows = [figure_titles(UNIT), *(figure_texts(figures, UNIT) for figures in fitted.machines)]
    return f"{table(rows)}\n\n{back_test_text(fitted.back_test)}"


def _workbook(file: str) -> Reading:
    """The reading flags are about the log, so they cannot settle a question about the workbook."""
    reading = read_file(Path(file), NO_CHOICES)
    if reading.instance is None:
        problems = [replace(problem, flags="") for problem in reading.findings.problems]
        advice = Problem("Open it in the window, and save it as a workbook first.")
        raise InputError(problems + [advice] * bool(reading.questions), file)
    return reading


def _check_targets(arguments: argparse.Namespace) -> None:
    if arguments.out and not arguments.into:
        raise InputError("--out needs --into, the workbook that gets the figures.")
    for target, kept in (
        (arguments.out, arguments.files),
        (arguments.save_mapping, [*arguments.files, *filter(None, [arguments.into])]),
    ):
        if target and is_among(Path(target), kept):
            raise InputError("This would replace an input file. Choose another name.", target)


def _cause_advice(reading: LogReading) -> list[str]:
    if (column := unsorted_causes(reading.causes)) is None:
        return []
    values = listed([cause.text for cause in reading.causes[column] if cause.text])
    name = " ".join(column.title.split()) or column.label  # cmd.exe cannot quote a line break
    return [
        f"Every row counts as a breakdown, but {column.description} has: {values}. "
        f"Keep the breakdowns with --only {quoted(f'{name}=VALUE')}."
    ]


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
