"""An unexpected error gets a log entry and a dialog, and the window stays open."""

import logging
import sys
import time
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QCoreApplication, QThread, QTimer
from PySide6.QtWidgets import QApplication

from flowshop_gui.platform import assets, messages
from solver.model.language import tr

LOG_SIZE = 1_000_000
QUIET = 5  # seconds within which an error is the same one again, as at every repaint


def report_unexpected_errors() -> None:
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
