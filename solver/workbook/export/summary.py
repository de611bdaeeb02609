"""The Summary sheet: the plan's figures in plain words, beside the two baselines."""

from collections.abc import Callable
from datetime import datetime

from openpyxl import Workbook

from solver.model.language import later, tr
from solver.model.names import text_width
from solver.model.version import VERSION
from solver.model.wording import counts_text, tidy
from solver.network.load import stage_loads
from solver.network.plan import Plan
from solver.planning.remedies import Advice, Gain
from solver.planning.result import METHOD_NAMES, Result
from solver.simulation.figures import Figures
from solver.text.figures import (
    LOAD_PARTS,
    bottleneck_text,
    expected_end,
    fixed_repairs_text,
    stage_title,
)
from solver.text.operations import shows_steps
from solver.text.remedies import (
    QUESTION,
    advice_remarks,
    advice_rows,
    remedy_text,
    worth_remark,
    worth_text,
)
from solver.workbook.export.formats import Formats
from solver.workbook.sheets import (
    DATE_TIME,
    HEADER,
    HEADING,
    REMARK,
    TITLE,
    SheetWriter,
    Style,
    Styled,
)

LEFT = Style(align="left")


def write_summary(workbook: Workbook, result: Result, advice: Advice) -> None:
    """Add the Summary sheet."""
    instance, figures = result.plan.instance, result.figures
    widths = [44, 24, 24, 24, *([12] if shows_steps(instance) else [])]
    writer = SheetWriter(workbook, tr("Summary"), widths, grid=False)
    writer.sheet.page_setup.orientation = "portrait"
    writer.row([tr("Production schedule")], TITLE, height=26)
    about = [counts_text(instance, result.plan.open_jobs)]
    if instance.time_unit:
        about.append(
            tr("Durations on every sheet are in {time_unit}.", time_unit=instance.time_unit)
        )
    writer.row([" ".join(about)], REMARK)
    if instance.progress:
        writer.row(
            [tr("Only the work that is left is planned, and times count from the replan.")], REMARK
        )
    writer.row()
    same = (
        later("Same order, {method}")
        if instance.work.is_one_order
        else later("Same sequences, {method}")
    )
    others = [tr(same, method=tr(METHOD_NAMES[rule]).lower()) for rule in result.baselines]
    writer.row(["", tr("This plan"), *others], HEADER, height=34)
    for title, cell in _figure_rows(Formats(instance)).items():
        writer.row([title, *map(cell, (figures, *result.baselines.values()))], height=20)
    writer.row()
    _write_worth(writer, result, advice.worth)
    for remark in (*result.notices, *_remarks(result)):
        writer.row([remark], REMARK)
        writer.merge(1, 4)
    writer.row()
    if shows_steps(instance):
        _write_load(writer, result.plan)
    _write_remedies(writer, result, advice)
    writer.row([tr("How this plan was made")], HEADING, height=22)
    for title, value in (
        (tr("Method"), tr(METHOD_NAMES.get(result.method, later("Given plan")))),
        (tr("Weight (1 is soonest, 0.01 keeps best to plan)"), result.weight),
        (tr("Seed"), result.seed),
        (tr("Budget: iterations"), result.iterations),
        (tr("Budget: seconds"), round(result.seconds, 1)),
        (tr("Simulated runs"), figures.runs),
        (tr("Version"), "Flow Shop Planner " + VERSION),
    ):
        writer.row([title, Styled(value, LEFT)])


def _write_load(writer: SheetWriter, plan: Plan) -> None:
    loads = stage_loads(plan)
    writer.row([bottleneck_text(loads[0])], HEADING, height=22)
    writer.row([tr("Load by stage, up to the planned finish"), *map(tr, LOAD_PARTS)], HEADER, 20)
    for load in loads:
        share = Style("0%", bold=load is loads[0])
        writer.row([stage_title(load), *(Styled(tidy(part), share) for part in load.shares)])
    writer.row()


def _figure_rows(formats: Formats) -> dict[str, Callable[[Figures], object]]:
    def moment(title: str) -> str:
        return formats.header(title, moment=True)

    rows: dict[str, Callable[[Figures], object]] = {
        moment(tr("Planned finish")): lambda f: formats.moment(f.planned_makespan, estimate=True),
        moment(tr("Expected finish")): lambda f: formats.moment(
            expected_end(formats.instance, f), estimate=True
        ),
        moment(tr("Finished 9 times in 10 by")): lambda f: formats.moment(
            f.promised_makespan, estimate=True
        ),
        tr("Operations that finish on plan"): lambda f: formats.chance(f.share_on_plan),
        formats.header(tr("Delay per operation")): lambda f: formats.estimate(
            f.delay_per_operation
        ),
        formats.header(tr("Delay of all operations")): lambda f: formats.estimate(f.expected_delay),
    }
    if formats.instance.work.has_due_dates:
        title = formats.header(tr("Lateness against due dates, by priority"))
        rows[title] = lambda f: formats.estimate(f.expected_lateness)
    rows[tr("Objective (lower is better)")] = lambda f: formats.estimate(f.objective)
    return rows


def _remarks(result: Result) -> list[str]:
    instance = result.plan.instance
    if not instance.work.is_uncertain:
        return [tr("There is no failure data, so this plan assumes that no machine breaks down.")]
    if instance.work.has_failures:
        caveat = fixed_repairs_text(instance)
        buffer = tr(
            "A buffer is time kept free after an operation, "
            "so that a breakdown does not upset the plan."
        )
    else:
        caveat = tr("No machine is assumed to break down.")
        buffer = tr(
            "A buffer is time kept free after an operation, in case it takes longer than planned."
        )
    return [
        *filter(None, [caveat]),
        buffer,
        tr("Nothing is handed on before its planned finish. Delay is time past that finish."),
        tr("Figures are averages over simulated runs. Chances are shown from 1% to 99% only."),
        *[tr("An expected finish is shown no later than its promise, even after rare long delays.")]
        * bool(instance.calendar),
    ]


NAME_WIDTH, LINE_HEIGHT = 42, 15  # characters in the first column, and points
_NAME = Style(align="left", indent=1, wrap=True)


def _write_worth(writer: SheetWriter, result: Result, gain: Gain | None) -> None:
    """Write what the plan gains over the listed job order, if that was measured."""
    if gain is None:
        return
    instance = result.plan.instance
    for text, style in ((worth_text, Style(bold=True)), (worth_remark, REMARK)):
        writer.row([text(instance, gain)], style)
        writer.merge(1, 4)
    writer.row()


def _write_remedies(writer: SheetWriter, result: Result, advice: Advice) -> None:
    """Write the remedies that were tried, with the most helpful first."""
    instance = result.plan.instance
    if not advice.options:
        return
    writer.row([tr(QUESTION)], HEADING, height=22)
    titles = advice_rows(instance, advice)[0]
    titles[1] = Formats(instance).header(titles[1])
    writer.row(titles, HEADER, height=34)
    for option in advice.ranked():
        gain, name = option.gain, remedy_text(option.remedy)
        digits = "#,##0.0" if abs(gain.finish) >= 10 else "0.00"
        cells = [Styled(name, _NAME), _gain(gain.finish, digits, gain.is_finish_clear)]
        if isinstance(gain.expected_finish, datetime):
            cells.append(Styled(gain.expected_finish, Style(DATE_TIME)))
        if instance.work.has_due_dates:
            cells.append(_gain(gain.on_time, "0.00", gain.is_on_time_clear))
        lines = -(-text_width(name) // NAME_WIDTH)
        writer.row(cells, height=LINE_HEIGHT * lines + 2 if lines > 1 else None)
    remarks = advice_remarks(instance, advice)
    if not advice.is_complete:
        remarks.append(tr("Added machines are listed as far as the window has tried them."))
    for remark in remarks:
        writer.row([remark], REMARK)
        writer.merge(1, 4)
    writer.row()


def _gain(value: float, digits: str, is_clear: bool) -> Styled:
    unclear = Style(f'"("{digits}")";"(-"{digits}")"', colour="595959")
    return Styled(round(value, 2) + 0, Style(digits) if is_clear else unclear)
