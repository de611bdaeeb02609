"""What every command does with the terminal: JSON, notices, progress and Ctrl-C."""

import errno
import io
import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from solver.cli.json_output import Json
from solver.model.problems import InputError
from solver.planning.result import Result
from solver.text.figures import progress_text
from solver.workbook.writing import failure_text

LINE_WIDTH = 78


def dumps(content: object) -> str:
    is_utf8 = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    return json.dumps(content, ensure_ascii=not is_utf8)


def print_in_pieces(content: Json) -> None:
    """Print it as JSON. An iterator among its values is a list, which is never held whole."""
    for place, (key, value) in enumerate(content.items()):
        print(", " if place else "{", dumps(key), ": ", sep="", end="")
        if isinstance(value, Iterator):
            print("[", end="")
            for index, item in enumerate(value):
                print(", " * bool(index), dumps(item), sep="", end="")
            print("]", end="")
        else:
            print(dumps(value), end="")
    print("}")


def print_notices(notices: Sequence[str]) -> None:
    for notice in notices:
        print(f"Notice: {notice}", file=sys.stderr)


def progress_line() -> Callable[[Result], None] | None:
    def show(result: Result) -> None:
        line = (
            f"{result.method}: objective {result.figures.objective:,.1f}, {progress_text(result)}"
        )
        print(line.ljust(LINE_WIDTH), end="\r", file=sys.stderr)

    return show if sys.stderr.isatty() else None


@contextmanager
def until_ctrl_c() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C ends the search with its best plan, and a second ends the program."""
    pressed = threading.Event()

    def on_interrupt(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    usual = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, usual)
        if sys.stderr.isatty():
            print(" " * LINE_WIDTH, end="\r", file=sys.stderr)
    if pressed.is_set():
        print("Stopped. This is the best plan so far.", file=sys.stderr)


READER_HAS_GONE = (errno.EPIPE, errno.EINVAL)  # as after `| head`; Windows reports the second
CHINESE = "订单"


class PatientStream:
    """After an error it drops what is written. That is a `failure` if somebody was reading."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()
        self.failure: OSError | None = None
        # What a program at the other end expects. JSON keeps to it, by its own escapes.
        self.encoding = self._stream.encoding
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_encoding_for(stream), errors="backslashreplace")

    def write(self, text: str) -> int:
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError as error:
            self.failure = None if error.errno in READER_HAS_GONE else error
            # Python flushes once more when it exits, and would complain.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self.fileno())
            self._stream = io.StringIO()


def _encoding_for(stream: TextIO) -> str:
    """Windows gives pipes and files its local code page, in which most scripts are missing."""
    is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
    has_chinese = b"?" not in CHINESE.encode(stream.encoding, "replace")
    return stream.encoding if is_chosen or has_chinese else "utf-8"


@contextmanager
def patient_streams() -> Iterator[PatientStream]:
    """Replace both streams, and give the one for results."""
    output, errors = PatientStream(sys.stdout), PatientStream(sys.stderr)
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            yield output
        finally:
            output.flush()
            errors.flush()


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
