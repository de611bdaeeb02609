"""The Schedule and Deliveries sheets."""

from datetime import date

from openpyxl import Workbook

from solver.model.language import tr
from solver.model.wording import shown_expected, step_mark
from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.figures import AT_RISK
from solver.text.steps import has_lots, places_on_machines, shows_steps
from solver.text.work_lists import job_details
from solver.workbook.export.formats import Formats
from solver.workbook.export.work_lists import Column, timing_columns
from solver.workbook.sheets import write_table


def write_schedule(workbook: Workbook, result: Result) -> None:
    plan, instance = result.plan, result.plan.instance
    formats = Formats(instance)
    columns: list[Column] = [
        (tr("Position"), lambda op: plan.positions[op.job]),
        (tr("Job"), lambda op: instance.jobs[op.job].name),
        (tr("Machine"), lambda op: instance.machines[op.machine].name),
        *timing_columns(formats),
        (tr("Chance on plan"), lambda op: formats.chance(result.chance_on_plan(op))),
    ]
    if instance.changeovers:
        title = formats.header(tr("Changeover before"))
        # A blank is no cell to read, which keeps the largest shop's sheet within the limit.
        none = None if shows_steps(instance) else 0.0
        columns.append((title, lambda op: formats.duration(op.changeover) or none))
    if shows_steps(instance):
        columns += _step_columns(plan)
    headers, cells = zip(*columns, strict=True)
    rows = [[cell(op) for cell in cells] for op in plan.operations]
    write_table(workbook, tr("Schedule"), headers, rows)


def _step_columns(plan: Plan) -> list[Column]:
    columns: list[Column] = [(tr("Step"), lambda op: step_mark(plan.label(op)))]
    if plan.instance.routings:
        columns.append((tr("Operation"), lambda op: plan.label(op).name))
    if not plan.instance.work.is_one_order:
        # Dates are too coarse to bring back a machine's sequence once the rows have been sorted.
        places = places_on_machines(plan)
        columns.append((tr("Place on machine"), lambda op: places[op.job, op.step]))
    return columns


def write_deliveries(workbook: Workbook, result: Result) -> None:
    """A row per order, at the position of its first lot."""
    plan, figures, instance = result.plan, result.figures.deliveries, result.plan.instance
    formats = Formats(instance)
    moments = (tr("Planned finish"), tr("Expected finish"), tr("90% promise time"), tr("Due"))
    extras = list(job_details(instance.orders, instance.note_titles).items())
    if has_lots(instance):
        extras.insert(0, (tr("Lots"), [len(lots) for lots in instance.lots]))
    headers = [
        tr("Position"),
        tr("Job"),
        *(formats.header(title, moment=True) for title in moments),
        tr("Chance on time"),
        *(title for title, _ in extras),
    ]
    rows = []
    for order in result.riskiest_orders:
        due, chance = instance.orders[order].due, figures.on_time[order]
        promised = figures.promised_finish[order]
        expected = shown_expected(instance, figures.expected_finish[order], promised)
        rows.append(
            [
                min(plan.positions[job] for job in instance.lots[order]),
                instance.orders[order].name,
                formats.moment(figures.planned_finish[order]),
                formats.moment(expected, estimate=True),
                formats.moment(promised, estimate=True),
                due if due is None or isinstance(due, date) else formats.moment(due),
                None if due is None else formats.chance(chance, warn=chance < AT_RISK),
                *(column[order] for _, column in extras),
            ]
        )
    write_table(workbook, tr("Deliveries"), headers, rows)
