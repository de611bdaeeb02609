"""`flowshop solve` makes a plan, and prints and exports it.

`replan` and `compare` share its flags for the search, and `replan` delivers its plan the same way.
"""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from solver.cli.files import add_reading_flags, check_out, open_input, writing
from solver.cli.json_output import advice_json, changes_json, impact_json, result_json
from solver.cli.terminal import dumps, print_notices, progress_line, table, until_ctrl_c
from solver.model.instance import Instance
from solver.model.wording import duration_text, moment_text
from solver.network.load import stage_loads
from solver.network.plan import Plan
from solver.planning.advice import advice_for_export, advise, gain_over_listed
from solver.planning.remedies import Advice
from solver.planning.result import METHOD_NAMES, Result
from solver.planning.solve import solve
from solver.search.paper.settings import PaperSettings
from solver.simulation.figures import Figures, MachineImpact
from solver.text.figures import (
    LOAD_PARTS,
    bottleneck_text,
    chance_text,
    expected_text,
    fixed_repairs_text,
    jobs_at_risk,
)
from solver.text.operations import shows_steps
from solver.text.remedies import advice_remarks, advice_rows, worth_text
from solver.workbook.export.workbook import export_result


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `flowshop solve`."""
    add_reading_flags(parser)
    add_planning_flags(parser)


def add_planning_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of a command that makes one plan and delivers it."""
    add = parser.add_argument
    add("--out", metavar="PLAN.xlsx", help="export the schedule workbook")
    add("--method", choices=METHOD_NAMES, default="best")
    add("--machine-impact", action="store_true", help="show which machine hurts most")
    add("--remedies", action="store_true", help="rank what would help most; it takes seconds")
    add_search_flags(parser)


def add_search_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that steer a search, which `searching` reads."""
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
        metavar = "N" if kind is int else "P"
        add(flag, type=kind, default=default, metavar=metavar, help=f"default: {default}")


def run(arguments: argparse.Namespace) -> None:
    """Read the files, search for a plan, and deliver it."""
    reading, instance = open_input(arguments)
    if not instance.work.is_uncertain:
        print_notices(["There is no failure data, so the plan has no buffers. See --mtbf."])
    check_out(arguments, reading)
    with searching(arguments) as options:
        result = solve(instance, method=arguments.method, **options)
    deliver(arguments, result)


@contextmanager
def searching(arguments: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """Give the keyword arguments for a search that shows its progress and ends at Ctrl-C."""
    paper = {name: getattr(arguments, name) for name in asdict(PaperSettings())}
    names = ("weight", "seed", "seconds", "iterations", "threads", "keep_order")
    options = {name: getattr(arguments, name) for name in names}
    with until_ctrl_c() as stop:
        yield options | {
            "paper": PaperSettings(**paper),
            "on_progress": progress_line(),
            "stop": stop,
        }


def deliver(arguments: argparse.Namespace, result: Result) -> None:
    """Work out the advice and write the export if they are asked for, and print the plan."""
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
            *[_impact_text(instance, impacts)] if impacts else [],
            *[_advice_text(instance, advice)] if arguments.remedies else [],
            sep="\n\n",
        )


def result_text(result: Result) -> str:
    """Return a plan's job order, its figures beside the baselines', and the orders at risk."""
    instance = result.plan.instance
    columns = {"This plan": result.figures}
    columns |= {METHOD_NAMES[rule]: figures for rule, figures in result.baselines.items()}
    lines = [
        f"{METHOD_NAMES[result.method]}, weight {result.weight:g}, "
        f"{result.iterations:,} iterations",
        _order_text(result.plan),
        "",
        table(figure_rows(instance, columns)),
        *filter(None, [fixed_repairs_text(instance)]),
    ]
    if shows_steps(instance):
        lines += ["", _load_text(result.plan)]
    if at_risk := jobs_at_risk(result):
        lines += ["", f"At risk, with the chance of being on time: {', '.join(at_risk)}"]
    return "\n".join(lines)


def _order_text(plan: Plan) -> str:
    jobs = [plan.instance.jobs[job] for job in plan.open_jobs]
    if not plan.instance.work.overtaking:
        return "Order: " + ", ".join(job.name for job in jobs)
    return "By first start: " + ", ".join(dict.fromkeys(job.lot_of or job.name for job in jobs))


def _load_text(plan: Plan) -> str:
    loads = stage_loads(plan)
    rows = [
        [load.stage, str(load.machines), *(f"{share:.0%}" for share in load.shares)]
        for load in loads
    ]
    return "\n".join(
        [table([["Stage", "Machines", *LOAD_PARTS], *rows]), bottleneck_text(loads[0])]
    )


def _impact_text(instance: Instance, impacts: Sequence[MachineImpact]) -> str:
    rows = [
        [instance.machines[machine].name, *(duration_text(instance, gain) for gain in gains)]
        for machine, *gains in impacts
    ]
    return table([["If it never failed", "Finish sooner by", "Less delay"], *rows])


def figure_rows(instance: Instance, columns: dict[str, Figures]) -> list[list[str]]:
    """Return the rows of a table of figures, with a titled column for each plan."""
    plans = columns.values()
    rows = [
        ["", *columns],
        ["Planned finish", *(moment_text(instance, f.planned_makespan) for f in plans)],
        ["Expected finish", *(expected_text(instance, f) for f in plans)],
        ["9 times in 10 by", *(moment_text(instance, f.promised_makespan) for f in plans)],
        ["Operations on plan", *(chance_text(instance, f.share_on_plan) for f in plans)],
        ["Total delay", *(duration_text(instance, f.expected_delay) for f in plans)],
        ["Delay per operation", *(duration_text(instance, f.delay_per_operation) for f in plans)],
    ]
    if instance.work.has_due_dates:
        rows.append(["Tardiness", *(duration_text(instance, f.expected_lateness) for f in plans)])
    return [*rows, ["Objective", *(f"{f.objective:,.1f}" for f in plans)]]


def _advice_text(instance: Instance, advice: Advice) -> str:
    lines = [worth_text(instance, advice.worth), ""] if advice.worth else []
    lines += [table(advice_rows(instance, advice)), *advice_remarks(instance, advice)]
    return "\n".join([*lines, *["Stopped before all were tried."] * (not advice.is_complete)])
