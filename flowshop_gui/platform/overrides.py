"""Keep an error in an overridden Qt method from unwinding through Qt.

PySide raises it again in whichever call led there, such as the `show()` that starts the program,
and Qt goes on with a return value that was never set.
"""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import wraps
from typing import Any

from PySide6.QtCore import QRectF, QThread
from PySide6.QtGui import QCloseEvent
from shiboken6 import Shiboken

# For the methods of which Qt has no version of its own.
_NEUTRAL: dict[str, object] = {"rowCount": 0, "columnCount": 0, "boundingRect": QRectF()}


def guard_overrides() -> None:
    """Have every override in our imported classes report its errors, and let Qt's own step in."""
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
