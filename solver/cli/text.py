"""Results as plain text."""

from collections.abc import Sequence

from solver.files.export.sheets import text_width
from solver.model.instance import Instance
from solver.model.result import METHOD_NAMES, Figures, Result
from solver.model.wording import AT_RISK, chance_text, date_text, duration_text, moment_text


def instance_text(instance: Instance) -> str:
    work = instance.work
    lines = [
        f"Jobs: {len(instance.jobs):,}. Machines: {len(instance.machines)}. "
        f"Operations: {work.operations:,}. Time unit: {instance.time_unit or 'not stated'}."
    ]
    if instance.plan_start:
        lines.append(f"Plan start: {date_text(instance.plan_start)}.")
    rows = [["Machine", "Work", "MTBF", "Repair time"]]
    for machine, load in zip(instance.machines, work.times.sum(axis=0), strict=True):
        data = (float(load), machine.mtbf, machine.repair)
        rows.append(
            [machine.name, *("-" if x is None else duration_text(instance, x, 5) for x in data)]
        )
    return "\n".join([*lines, "", table(rows)])


def result_text(result: Result) -> str:
    instance = result.plan.instance
    columns = {"This plan": result.figures}
    columns |= {METHOD_NAMES[rule]: figures for rule, figures in result.baselines.items()}
    lines = [
        f"{METHOD_NAMES[result.method]}, weight {result.weight:g}, "
        f"{result.iterations:,} iterations",
        "Order: " + ", ".join(instance.jobs[job].name for job in result.plan.order),
        "",
        table(figure_rows(instance, columns)),
    ]
    at_risk = [
        f"{instance.jobs[job].name} ({chance_text(instance, chance)})"
        for job in result.riskiest_first
        if (chance := result.figures.on_time[job]) < AT_RISK
    ]
    return "\n".join(
        lines
        + (
            ["", f"At risk, with the chance of being on time: {', '.join(at_risk)}"]
            if at_risk
            else []
        )
    )


def figure_rows(instance: Instance, columns: dict[str, Figures]) -> list[list[str]]:
    plans = columns.values()
    rows = [
        ["", *columns],
        ["Planned finish", *(moment_text(instance, f.planned_makespan) for f in plans)],
        ["Expected finish", *(moment_text(instance, f.expected_makespan) for f in plans)],
        ["9 times in 10 by", *(moment_text(instance, f.promised_makespan) for f in plans)],
        ["Operations on plan", *(chance_text(instance, f.share_on_plan) for f in plans)],
        ["Delay per operation", *(duration_text(instance, f.delay_per_operation) for f in plans)],
    ]
    if instance.work.has_due_dates:
        rows.append(["Tardiness", *(duration_text(instance, f.expected_tardiness) for f in plans)])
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
