"""Give an unexpected error a log entry and a dialog, and keep the window open."""

import inspect
import logging
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import wraps
from logging.handlers import RotatingFileHandler
from types import TracebackType
from typing import Any

from PySide6.QtCore import QCoreApplication, QRectF, QThread, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication
from shiboken6 import Shiboken

from flowshop_gui.platform import assets, messages
from solver.model.language import tr

LOG_SIZE = 1_000_000
QUIET = 5  # seconds within which an error is the same one again, as at every repaint
# For the methods of which Qt has no version of its own.
_NEUTRAL: dict[str, object] = {"rowCount": 0, "columnCount": 0, "boundingRect": QRectF()}


def report_unexpected_errors() -> None:
    """Have every uncaught error logged and shown in a dialog."""
    log, path = logging.getLogger("flowshop"), assets.data_folder() / "errors.log"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            path, maxBytes=LOG_SIZE, backupCount=1, encoding="utf-8", delay=True
        )
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        log.addHandler(handler)
    showing = False
    last_seen: dict[object, float] = {}

    def show(error: str, place: object) -> None:
        nonlocal showing
        try:
            messages.warn(
                QApplication.activeWindow(),
                tr("Something went wrong. Your data is still open, so you can save it."),
                tr("{error}\n\nThe details are in {path}", error=error, path=path),
            )
        finally:
            showing, last_seen[place] = False, time.monotonic()

    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        nonlocal showing
        if isinstance(error, KeyboardInterrupt):
            QApplication.closeAllWindows()
            return
        place = kind, *((frame.f_code, line) for frame, line in traceback.walk_tb(trace))
        now, before = time.monotonic(), last_seen.get(place)
        last_seen[place] = now
        if before is not None and now - before < QUIET:
            return
        log.error("Unexpected error", exc_info=(kind, error, trace))
        application, text = QCoreApplication.instance(), repr(error)
        if showing or application is None:
            return
        showing = True
        if QThread.currentThread() == application.thread() and _ends_the_program(trace):
            show(text, place)
        else:  # a dialog must not open in the middle of painting or of a model's answer
            QTimer.singleShot(0, application, lambda: show(text, place))

    sys.excepthook = report


def _ends_the_program(trace: TracebackType | None) -> bool:
    """Return whether the error has come all the way up, so that no event loop will follow."""
    return trace is None or trace.tb_frame.f_code.co_name == "<module>"


def guard_overrides() -> None:
    """Have the Qt overrides of our imported classes report errors, and let Qt's own step in.

    Otherwise PySide raises the error again in whichever call led there, such as the `show()` that
    starts the program, and Qt goes on with a return value that was never set.
    """
    for kind in set(_subclasses(Shiboken.Object)):
        if not kind.__module__.startswith("flowshop_gui.") or issubclass(kind, QThread):
            continue
        native = next(base for base in kind.__mro__ if base.__module__.startswith("PySide6."))
        for name, method in list(vars(kind).items()):
            is_plain = inspect.isfunction(method) and not hasattr(method, "__wrapped__")
            if is_plain and not name.startswith("_") and hasattr(native, name):
                setattr(kind, name, _guarded(method, name, getattr(native, name)))


def _subclasses(kind: type) -> Iterator[type]:
    children: list[type] = kind.__subclasses__()
    for child in children:
        yield child
        yield from _subclasses(child)


def _guarded(method: Callable[..., Any], name: str, qts: Callable[..., Any]) -> Callable[..., Any]:
    has_failed = False

    @wraps(method)
    def guarded(*arguments: Any, **named: Any) -> Any:
        nonlocal has_failed
        try:
            return method(*arguments, **named)
        except Exception:
            sys.excepthook(*sys.exc_info())
        is_first, has_failed = not has_failed, True
        if is_first and isinstance(arguments[-1], QCloseEvent):
            return arguments[-1].ignore()  # leaves time to save; the next attempt closes
        with suppress(NotImplementedError, TypeError):
            return qts(*arguments, **named)
        return _NEUTRAL.get(name)

    return guarded
