"""Start the window."""

import argparse
import gc
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from solver.interrupts import INTERRUPTED, exit_on_ctrl_c

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def main(argv: Sequence[str] | None = None) -> int:
    """Run the window until it closes, and return the exit code."""
    with exit_on_ctrl_c():
        arguments = _arguments(argv)
        if arguments.compile is None:
            from PySide6.QtCore import QTimer

            from flowshop_gui.main_window import MainWindow

            application, window = make_application(), MainWindow()
            gc.freeze()  # what start-up made stays, so later collections need not look at it
            window.show()
            QTimer.singleShot(0, lambda: window.start(*arguments.files))
    return _compile(arguments.compile) if arguments.compile else application.exec()


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    from solver.model.version import VERSION
    from solver.planning.warm_up import PARTS

    parser = argparse.ArgumentParser("flowshop-gui", description="Open Flow Shop Planner.")
    parser.add_argument(
        "files", metavar="FILE", nargs="*", type=Path, help="several are read together"
    )
    parser.add_argument("--version", action="version", version=f"Flow Shop Planner {VERSION}")
    parser.add_argument("--compile", choices=[*PARTS, "all"], help=argparse.SUPPRESS)
    return parser.parse_args(argv)


def _compile(part: str) -> int:
    from solver.planning.warm_up import compile_part

    try:
        if part == "all":
            _fill_cache()
        else:
            with exit_on_ctrl_c():
                compile_part(part)
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


def _fill_cache() -> None:
    from flowshop_gui.state.workers import compile_command
    from solver.planning.warm_up import missing_parts, warm_up

    if missing := missing_parts():
        print("Compiling the optimiser. This takes about a minute, once.", flush=True)
        for count, _ in enumerate(warm_up(compile_command()), 1):
            print(f"  {count} of {len(missing)}", flush=True)


def make_application() -> "QApplication":
    """Return the Qt application, with its theme, language and error reports set up."""
    # Qt is imported late, because the compiling child processes have no use for it.
    from PySide6.QtWidgets import QApplication

    from flowshop_gui.platform import assets, languages, theme
    from flowshop_gui.platform.crashes import guard_overrides, report_unexpected_errors
    from flowshop_gui.platform.interpreter import collect_on_this_thread, switch_threads_quickly
    from flowshop_gui.state.workers import is_any_worker_alive

    application = QApplication(sys.argv[:1])
    application.setOrganizationName("flowshop-planner")
    application.setApplicationName("Flow Shop Planner")
    application.setDesktopFileName("flowshop-planner")
    application.setWindowIcon(assets.application_icon())
    report_unexpected_errors()
    guard_overrides()
    theme.apply_saved_theme()
    languages.use_language(languages.saved_language())
    switch_threads_quickly(application.eventDispatcher())
    collect_on_this_thread(application, is_any_worker_alive)
    return application
