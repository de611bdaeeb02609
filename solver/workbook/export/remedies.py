"""The parts of the Summary that say what the plan is worth, and what would help most."""

from datetime import datetime

from solver.model.language import tr
from solver.model.names import text_width
from solver.planning.remedies import Advice, Gain
from solver.planning.result import Result
from solver.text.remedies import (
    QUESTION,
    advice_remarks,
    advice_rows,
    remedy_text,
    worth_remark,
    worth_text,
)
from solver.workbook.export.formats import Formats
from solver.workbook.sheets import DATE_TIME, HEADER, HEADING, REMARK, SheetWriter, Style, Styled

NAME_WIDTH, LINE_HEIGHT = 42, 15  # characters in the first column, and points
_NAME = Style(align="left", indent=1, wrap=True)


def write_worth(writer: SheetWriter, result: Result, gain: Gain | None) -> None:
    if gain is None:
        return
    instance = result.plan.instance
    for text, style in ((worth_text, Style(bold=True)), (worth_remark, REMARK)):
        writer.row([text(instance, gain)], style)
        writer.merge(1, 4)
    writer.row()


def write_remedies(writer: SheetWriter, result: Result, advice: Advice) -> None:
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
