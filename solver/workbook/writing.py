"""Write a file so that a failure leaves the old one whole, and say why it failed."""

import os
import shutil
import sys
import uuid
from contextlib import suppress
from pathlib import Path

from solver.model.language import tr


class LockedError(PermissionError):
    """This error says that a lock file lies beside the target, which a crash may have left."""

    def __init__(self, path: Path, lock: Path) -> None:
        reason = tr(
            "The file is locked: it is open in Excel or LibreOffice. If it is not, a crash has "
            "left the hidden file {lock} beside it, which can be deleted",
            lock=lock.name,
        )
        super().__init__(0, reason, str(path))
        self.lock = lock


def check_writable(path: Path) -> None:
    """Raise OSError if a file is read-only, is open elsewhere, or has no folder."""
    if not path.parent.is_dir():
        raise FileNotFoundError(0, tr("The folder does not exist"), str(path))
    if path.is_dir():
        raise IsADirectoryError(0, tr("This is a folder"), str(path))
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise PermissionError(0, tr("The file is read-only"), str(path))
    if path.exists():
        _check_not_open(path)


def _check_not_open(path: Path) -> None:
    locks = [f".~lock.{path.name}#"]
    if sys.platform == "win32":
        path.open("r+b").close()  # fails while Excel has it open, so Excel's lock adds nothing
    else:
        locks.append(f"~${path.name}")
    for lock in map(path.with_name, locks):
        if os.path.lexists(lock):  # unlike Path.exists, it bears a name that is too long
            raise LockedError(path, lock)


def write_atomically(path: Path, data: bytes) -> None:
    """Write a file under another name, and then move it into place."""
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
    """Return a sentence that says why a file could not be written."""
    reason = error.strerror or str(error)
    if isinstance(error, PermissionError) and error.errno:
        reason = tr("It is open in another program, or you have no permission to write there")
    return tr("{path} could not be written. {reason}.", path=path, reason=reason)
