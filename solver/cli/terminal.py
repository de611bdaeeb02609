"""What every command does with the terminal: JSON, notices, progress and Ctrl-C."""

import json
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from solver.cli.json_output import Json
from solver.model.result import Result
from solver.text.wording import progress_text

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
