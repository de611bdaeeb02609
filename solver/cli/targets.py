"""The files that a command writes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from solver.model.problems import InputError
from solver.workbook.writing import failure_text


def is_among(path: Path, files: Sequence[str]) -> bool:
    return path.exists() and any(Path(file).exists() and path.samefile(file) for file in files)


def stamp(path: Path) -> tuple[int, int] | None:
    """Return what changes when the file is written, or None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(failure_text(path, error)) from error
