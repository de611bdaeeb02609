"""Write a workbook to its file."""

from collections.abc import Callable
from pathlib import Path

from openpyxl import Workbook

from solver.model.language import tr
from solver.model.problems import InputError
from solver.workbook.draft import Draft
from solver.workbook.inputs import write_inputs
from solver.workbook.issued import Issued, write_issued
from solver.workbook.sheet_xml import file_content
from solver.workbook.writing import check_writable, write_atomically

CREATOR = "Flow Shop Planner"


def save_draft(path: Path, draft: Draft, issued: Issued | None = None) -> None:
    """Bad cells are saved as they are, so that no work is lost."""

    def fill(workbook: Workbook) -> None:
        write_inputs(workbook, draft)
        if issued:
            write_issued(workbook, issued)

    save_workbook(path, fill)


def save_workbook(path: Path, fill: Callable[[Workbook], None]) -> None:
    check_target(path)
    workbook = Workbook(write_only=True)
    workbook.properties.creator = CREATOR
    fill(workbook)
    write_atomically(path, file_content(workbook))


def check_target(path: Path) -> None:
    """Fail before any long work on what can be known in advance."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(tr("The name of a workbook must end in .xlsx."), str(path))
    check_writable(path)
