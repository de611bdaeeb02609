"""Write a workbook so that a failure leaves the old file whole."""

import io
import os
import shutil
import uuid
from collections.abc import Callable
from contextlib import suppress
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


def check_writable(path: Path) -> None:
    if not path.parent.is_dir():
        raise FileNotFoundError(0, tr("The folder does not exist"), str(path))
    if path.is_dir():
        raise IsADirectoryError(0, tr("This is a folder"), str(path))
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise PermissionError(0, tr("The file is read-only"), str(path))
    # Only Windows refuses by itself to replace a workbook that is open.
    for lock in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.exists() and path.with_name(lock).exists():
            reason = tr(
                "The file is locked: it is open in Excel or LibreOffice (see {lock})", lock=lock
            )
            raise PermissionError(0, reason, str(path))


def write_atomically(path: Path, data: bytes) -> None:
    path = path.resolve()
    temporary = path.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        with temporary.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def failure_text(path: Path, error: OSError) -> str:
    reason = error.strerror or str(error)
    if isinstance(error, PermissionError) and error.errno:
        reason = tr("It is open in another program, or you have no permission to write there")
    return tr("{path} could not be written. {reason}.", path=path, reason=reason)
