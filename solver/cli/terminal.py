"""What every command does with the terminal: JSON, tables, notices, progress and Ctrl-C."""

import errno
import io
import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO

from solver.cli.json_output import Json
from solver.model.names import text_width
from solver.planning.result import Result
from solver.text.figures import progress_text

LINE_WIDTH = 78


READER_HAS_GONE = (errno.EPIPE, errno.EINVAL)  # as after `| head`; Windows reports the second
CHINESE = "订单"


def dumps(content: object) -> str:
    """Return JSON, with ASCII escapes unless standard output is UTF-8."""
    is_utf8 = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    return json.dumps(content, ensure_ascii=not is_utf8)


def print_in_pieces(content: Json) -> None:
    """Print JSON. An iterator among the values is printed as a list, and never held whole."""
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


def table(rows: Sequence[Sequence[str]]) -> str:
    """Return rows as aligned text, with the first column flush left and the others flush right."""
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        padding = [
            " " * (width - text_width(cell)) for cell, width in zip(row, widths, strict=True)
        ]
        numbers = (pad + cell for cell, pad in zip(row[1:], padding[1:], strict=True))
        lines.append("   ".join([row[0] + padding[0], *numbers]))
    return "\n".join(lines)


def print_notices(notices: Sequence[str]) -> None:
    """Print each notice as a line on standard error."""
    for notice in notices:
        print(f"Notice: {notice}", file=sys.stderr)


def progress_line() -> Callable[[Result], None] | None:
    """Return a function that shows a search's progress in one line, or None without a terminal."""

    def show(result: Result) -> None:
        line = (
            f"{result.method}: objective {result.figures.objective:,.1f}, {progress_text(result)}"
        )
        print(line.ljust(LINE_WIDTH), end="\r", file=sys.stderr)

    return show if sys.stderr.isatty() else None


@contextmanager
def until_ctrl_c() -> Iterator[Callable[[], bool]]:
    """Give a function that says whether Ctrl-C was pressed. A second Ctrl-C ends the program."""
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


class PatientStream:
    """A patient stream never raises: after an error it drops what is written.

    It keeps the error as its `failure`, unless the reader has merely gone, as `head` does.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()
        self.failure: OSError | None = None
        # What a program at the other end expects. JSON keeps to it, by its own escapes.
        self.encoding = self._stream.encoding
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_encoding_for(stream), errors="backslashreplace")

    def write(self, text: str) -> int:
        """Write the text if possible, and return its length."""
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        """Flush the stream if possible."""
        self._attempt(self._stream.flush)

    def isatty(self) -> bool:
        """Return whether the stream is a terminal."""
        return self._stream.isatty()

    def fileno(self) -> int:
        """Return the stream's file descriptor."""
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
    """Return the stream's encoding, or UTF-8 for a Windows code page that lacks most scripts."""
    is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
    has_chinese = b"?" not in CHINESE.encode(stream.encoding, "replace")
    return stream.encoding if is_chosen or has_chinese else "utf-8"


@contextmanager
def patient_streams() -> Iterator[PatientStream]:
    """Make standard output and standard error patient, and give the former."""
    output, errors = PatientStream(sys.stdout), PatientStream(sys.stderr)
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            yield output
        finally:
            output.flush()
            errors.flush()
