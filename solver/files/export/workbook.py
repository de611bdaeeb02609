"""Put the sheets of a saved instance or an exported schedule together."""

import io
from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from openpyxl import Workbook

from solver.files.draft import Draft, draft_of
from solver.files.export.gantt import write_gantt
from solver.files.export.inputs import write_inputs
from solver.files.export.lists import (
    write_changes,
    write_deliveries,
    write_schedule,
    write_work_lists,
)
from solver.files.export.summary import write_summary
from solver.files.writing import check_writable, write_atomically
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.result import Result


def write_workbook(path: str | PathLike[str], content: Instance | Result) -> None:
    """Save an instance, or export a result with its instance. Raises OSError if it cannot."""
    if isinstance(content, Instance):
        save_draft(Path(path), draft_of(content))
        return

    def fill(workbook: Workbook) -> None:
        for write in (
            write_summary,
            write_changes,
            write_schedule,
            write_gantt,
            write_work_lists,
            write_deliveries,
        ):
            write(workbook, content)
        draft = draft_of(content.plan.instance)
        write_inputs(
            workbook, replace(draft, settings={**draft.settings, "weight": content.weight})
        )

    save_workbook(Path(path), fill)


def save_draft(path: Path, draft: Draft) -> None:
    """Bad cells are saved as they are, so that no work is lost."""
    save_workbook(path, lambda workbook: write_inputs(workbook, draft))


def save_workbook(path: Path, fill: Callable[[Workbook], None]) -> None:
    check_target(path)
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "Flow Shop Planner"
    fill(workbook)
    buffer = io.BytesIO()
    workbook.save(buffer)
    write_atomically(path, buffer.getvalue())


def check_target(path: Path) -> None:
    """Fail before any long work on what can be known in advance."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(tr("The name of a workbook must end in .xlsx."), str(path))
    check_writable(path)
