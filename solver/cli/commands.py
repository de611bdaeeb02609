"""Run a command. Results go to standard output, and everything else to standard error."""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from solver.cli.arguments import choices_from, make_parser, search_options
from solver.cli.failures import figures_json, figures_text, fitted_log
from solver.cli.inputs import RefusedError, check_out, opened, todays_orders
from solver.cli.json_output import (
    advice_json,
    comparison_json,
    impact_json,
    instance_json,
    result_json,
)
from solver.cli.replanning import changes_json, changes_text, choices_text, reviewed
from solver.cli.terminal import (
    dumps,
    patient_streams,
    print_in_pieces,
    print_notices,
    progress_line,
    stamp,
    until_ctrl_c,
    writing,
)
from solver.cli.text import advice_text, comparison_text, impact_text, instance_text, result_text
from solver.importing.reader import Reading
from solver.interrupts import INTERRUPTED
from solver.model.instance import Instance
from solver.model.problems import InputError
from solver.planning.advice import advice_for_export, advise, gain_over_listed
from solver.planning.compare import compare
from solver.planning.remedies import Advice
from solver.planning.replanning.choices import choices_after
from solver.planning.result import Result
from solver.planning.solve import solve
from solver.search.paper.search import LINES_ONLY
from solver.workbook.export.workbook import export_result
from solver.workbook.writing import failure_text

BAD_INPUT = 2


def run(argv: Sequence[str] | None) -> int:
    with patient_streams() as output:
        status = _run(argv)
        output.flush()
        if output.failure:
            print(failure_text(Path("Standard output"), output.failure), file=sys.stderr)
        return BAD_INPUT if output.failure else status


def _run(argv: Sequence[str] | None) -> int:
    parser = make_parser()
    arguments = parser.parse_args(argv)
    if getattr(arguments, "mtbf", None) is not None and arguments.repair is None:
        parser.error("--mtbf needs --repair")
    out = getattr(arguments, "out", None)
    before = out and stamp(Path(out))
    try:
        if arguments.command == "failures":
            _failures(arguments)
        else:
            reading = opened(arguments)
            assert reading.instance is not None
            _COMMANDS[arguments.command](arguments, reading, reading.instance)
    except RefusedError:
        return BAD_INPUT
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        if out and stamp(Path(out)) == before:
            print(f"Stopped. Nothing was written to {out}.", file=sys.stderr)
        return INTERRUPTED
    return 0


def _failures(arguments: argparse.Namespace) -> None:
    fitted = fitted_log(arguments, choices_from(arguments), print_notices)
    print(dumps(figures_json(fitted)) if arguments.json else figures_text(fitted))


def _check(arguments: argparse.Namespace, _: Reading, instance: Instance) -> None:
    if arguments.json:
        print_in_pieces(instance_json(instance, collect=iter))
    else:
        print(instance_text(instance))


def _solve(arguments: argparse.Namespace, reading: Reading, instance: Instance) -> None:
    if not instance.work.is_uncertain:
        print_notices(["There is no failure data, so the plan has no buffers. See --mtbf."])
    check_out(arguments, reading)
    with until_ctrl_c() as stop:
        options = search_options(arguments)
        result = solve(
            instance, method=arguments.method, on_progress=progress_line(), stop=stop, **options
        )
    _deliver(arguments, result)


def _replan(arguments: argparse.Namespace, reading: Reading, instance: Instance) -> None:
    check_out(arguments, reading)
    plan = reading.checked_plan(arguments.files[0])
    orders = todays_orders(arguments, instance) if arguments.orders else None
    facts, warnings = reviewed(
        arguments, plan, choices_from(arguments).over(reading.mapping).notation, orders
    )
    print_notices(warnings)
    if arguments.orders or arguments.drop_finished:
        print(changes_text(facts), file=sys.stderr)
    with until_ctrl_c() as stop:
        options = search_options(arguments)
        choices = choices_after(
            facts, method=arguments.method, on_progress=progress_line(), stop=stop, **options
        )
    print(choices_text(choices), file=sys.stderr)
    _deliver(arguments, choices.preferred)


def _deliver(arguments: argparse.Namespace, result: Result) -> None:
    advice = Advice()
    if arguments.remedies:
        with until_ctrl_c() as stop:
            advice = advise(result, stop=stop, threads=arguments.threads)
        advice = replace(advice, worth=gain_over_listed(result))
    try:
        if arguments.out is not None:  # first, because a pager keeps the printing waiting
            advice = advice_for_export(result, advice)
            with writing(out := Path(arguments.out)):
                export_result(out, result, advice)
    except KeyboardInterrupt:
        arguments.machine_impact = False  # it would take as long as the export
        raise
    finally:
        _print_result(arguments, result, advice)  # a failed export must not lose the plan


def _print_result(arguments: argparse.Namespace, result: Result, advice: Advice) -> None:
    print_notices(result.notices)
    instance = result.plan.instance
    impacts = (advice.impacts or result.figures.machine_impact) if arguments.machine_impact else ()
    if arguments.json:
        content = result_json(result) | (changes_json(result) if result.earlier else {})
        content |= advice_json(advice) if arguments.remedies else {}
        print(dumps(content | (impact_json(instance, impacts) if impacts else {})))
    else:
        print(
            result_text(result),
            *[impact_text(instance, impacts)] if impacts else [],
            *[advice_text(instance, advice)] if arguments.remedies else [],
            sep="\n\n",
        )


def _compare(arguments: argparse.Namespace, _: Reading, instance: Instance) -> None:
    with until_ctrl_c() as stop:
        comparison = compare(instance, progress_line(), stop, **search_options(arguments))
    results, curves = comparison.results, comparison.curves
    print_notices(results["paper"].notices if "paper" in results else [LINES_ONLY])
    print(
        dumps(comparison_json(results, curves))
        if arguments.json
        else comparison_text(results, curves)
    )


_COMMANDS: dict[str, Callable[[argparse.Namespace, Reading, Instance], None]] = {
    "check": _check,
    "solve": _solve,
    "compare": _compare,
    "replan": _replan,
}
