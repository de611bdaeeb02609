"""Ctrl-C while a program starts. It imports nothing slow, so that it is there in time."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

INTERRUPTED = 130  # the exit status


@contextmanager
def exit_on_ctrl_c() -> Iterator[None]:
    """End the process at once and in silence, for as long as there is nothing to lose.

    A KeyboardInterrupt would not do: compiled libraries turn one in their import into other errors.
    """
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        with suppress(ValueError):  # not on the main thread
            signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is not usual:
            signal.signal(signal.SIGINT, usual)
