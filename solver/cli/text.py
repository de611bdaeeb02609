"""Results as plain text."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver.model.instance import Instance
from solver.model.names import text_width
from solver.model.wording import amount_text, counts_text, date_text, duration_text, moment_text
from solver.network.load import stage_loads
from solver.network.plan import Plan
from solver.planning.remedies import Advice
from solver.planning.result import METHOD_NAMES, Result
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


def instance_text(instance: Instance) -> str:
    work = instance.work
    lines = [
        f"{counts_text(instance, range(len(instance.jobs)))} "
        f"Operations: {work.operations:,}. Time unit: {instance.time_unit or 'not stated'}."
    ]
    if instance.plan_start:
        lines.append(f"Plan start: {date_text(instance.plan_start)}.")
    # A step that several machines may do counts for each with an equal share.
    routes = work.routes
    shares = routes.time / np.diff(routes.first_option)[routes.step_of_option]
    loads = np.bincount(routes.machine, shares, len(instance.machines))
    rows = [["Machine", "Work", "MTBF", "Repair time"]]
    for machine, load in zip(instance.machines, loads, strict=True):
        data = (float(load), machine.mtbf, machine.repair)
        rows.append(
            [machine.name, *("-" if x is None else amount_text(instance, x, 5) for x in data)]
        )
    for field, title in (
        ("repair_variation", "Repair variation"),
        ("time_variation", "Time variation"),
    ):
        ratios = [getattr(machine, field) for machine in instance.machines]
        if any(ratios):
            cells = (title, *(f"{ratio:g}" if ratio else "-" for ratio in ratios))
            rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    return "\n".join([*lines, "", table(rows)])


def result_text(result: Result) -> str:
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


def impact_text(instance: Instance, impacts: Sequence[MachineImpact]) -> str:
    rows = [
        [instance.machines[machine].name, *(duration_text(instance, gain) for gain in gains)]
        for machine, *gains in impacts
    ]
    return table([["If it never failed", "Finish sooner by", "Less delay"], *rows])


def comparison_text(results: Mapping[str, Result], curves: Mapping[str, Sequence[Result]]) -> str:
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


def figure_rows(instance: Instance, columns: dict[str, Figures]) -> list[list[str]]:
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


def table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        padding = [
            " " * (width - text_width(cell)) for cell, width in zip(row, widths, strict=True)
        ]
        numbers = (pad + cell for cell, pad in zip(row[1:], padding[1:], strict=True))
        lines.append("   ".join([row[0] + padding[0], *numbers]))
    return "\n".join(lines)


def advice_text(instance: Instance, advice: Advice) -> str:
    lines = [worth_text(instance, advice.worth), ""] if advice.worth else []
    lines += [table(advice_rows(instance, advice)), *advice_remarks(instance, advice)]
    return "\n".join([*lines, *["Stopped before all were tried."] * (not advice.is_complete)])
