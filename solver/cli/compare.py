"""`flowshop compare` plans by each method, and judges the plans on the same scenarios."""

import argparse
from collections.abc import Mapping, Sequence

import numpy as np

from solver.cli.files import add_reading_flags, open_input
from solver.cli.json_output import comparison_json
from solver.cli.solve import add_search_flags, figure_rows, searching
from solver.cli.terminal import dumps, print_notices, table
from solver.model.wording import duration_text, moment_text
from solver.planning.compare import compare
from solver.planning.result import Result
from solver.search.paper.search import LINES_ONLY
from solver.text.figures import expected_text


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `flowshop compare`."""
    add_reading_flags(parser)
    add_search_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    """Read the files, plan them by each method, and print the figures side by side."""
    _, instance = open_input(arguments)
    with searching(arguments) as options:
        comparison = compare(instance, **options)
    results, curves = comparison.results, comparison.curves
    print_notices(results["paper"].notices if "paper" in results else [LINES_ONLY])
    if arguments.json:
        print(dumps(comparison_json(results, curves)))
    else:
        print(_comparison_text(results, curves))


def _comparison_text(results: Mapping[str, Result], curves: Mapping[str, Sequence[Result]]) -> str:
    """Return tables of each method's figures, its spread of finishes, and its trade-off curve."""
    instance = results["best"].plan.instance
    rows = figure_rows(instance, {method: result.figures for method, result in results.items()})
    rows.append(["Time taken", *(f"{result.seconds:,.1f} s" for result in results.values())])
    spread = [["Share of runs finished by", *results]]
    for percent in (5, 25, 50, 75, 95):
        times = (np.percentile(result.figures.makespans, percent) for result in results.values())
        spread.append([f"{percent}%", *(moment_text(instance, float(time)) for time in times)])
    points = [
        ["Weight", *(f"{method}: {what}" for method in curves for what in ("finish", "delay"))]
    ]
    for rung in list(zip(*curves.values(), strict=False))[::-2]:
        points.append([f"{rung[0].weight:g}"])
        for figures in (point.figures for point in rung):
            points[-1] += [
                expected_text(instance, figures),
                duration_text(instance, figures.expected_delay),
            ]
    complete = len(points) > 1 and len({len(curve) for curve in curves.values()}) == 1
    return "\n\n".join(map(table, [rows, spread, points] if complete else [rows, spread]))
