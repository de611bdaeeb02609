"""Put the sheets of a saved instance or an exported schedule together."""

from pathlib import Path

from openpyxl import Workbook

from solver.planning.remedies import Advice
from solver.planning.result import Result
from solver.workbook.draft import draft_of
from solver.workbook.export.gantt import write_gantt
from solver.workbook.export.lists import (
    write_changes,
    write_deliveries,
    write_schedule,
    write_work_lists,
)
from solver.workbook.export.summary import write_summary
from solver.workbook.saving import save_workbook, write_inputs


def export_result(path: Path, result: Result, advice: Advice) -> None:
    """Write the schedule workbook, with the instance in it. Raises OSError if it cannot."""

    def fill(workbook: Workbook) -> None:
        write_summary(workbook, result, advice)
        write_changes(workbook, result)
        write_schedule(workbook, result)
        write_gantt(workbook, result)
        write_work_lists(workbook, result)
        write_deliveries(workbook, result)
        write_inputs(workbook, draft_of(result.plan.instance).with_setting("weight", result.weight))

    save_workbook(path, fill)
