"""Get the kernels ready in the background, and start jobs once those that they need are."""

import sys
import time
from typing import Any

from PySide6.QtCore import QObject, Signal

from flowshop_gui.state.document import Document
from flowshop_gui.state.workers import Handler, Job, Lane, Report, Stop, reraise
from solver.planning.result import Result
from solver.planning.warm_up import POLL, compile_part, missing_parts, part_for, warm_up


def compile_command() -> list[str]:
    frozen = getattr(sys, "frozen", False)
    return [sys.executable, *([] if frozen else ["-m", "flowshop_gui"]), "--compile"]


class Kernels(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._wanted = document, "default"
        self._missing: set[str] = set()
        self._compiling, self._loading = Lane(self), Lane(self)

    @property
    def compiling(self) -> bool:
        return self.needed in self._missing

    @property
    def needed(self) -> str:
        instance = self._document.instance
        return part_for(instance) if instance else self._wanted

    def prepare(self) -> None:
        def job(report: Report, stop: Stop) -> None:
            try:
                for part in warm_up(compile_command(), lambda: self._wanted, stop, gives_way=True):
                    self._missing.discard(part)
                    report(part)
            finally:
                self._missing.clear()

        self._missing = set(missing_parts())
        self._document.edited.connect(self._on_edit)
        self._want(self.needed)
        self._compiling.start(job, lambda _: self.changed.emit(), lambda _: self.changed.emit())

    def run(
        self,
        lane: Lane,
        job: Job,
        done: Handler,
        partial: Handler | None = None,
        failed: Handler = reraise,
    ) -> None:
        """Start a job that needs the kernels. Stopped before they are ready, it is dropped."""
        needed = self.needed

        def when_compiled(report: Report, stop: Stop) -> Any:
            if not self.wait_for(needed, stop):
                return None
            return _prepared(job(lambda value: report(_prepared(value)), stop))

        lane.start(when_compiled, lambda outcome: outcome is None or done(outcome), partial, failed)

    def wait_for(self, part: str, stop: Stop) -> bool:
        """On a worker. False if it is stopped first."""
        while part in self._missing:
            if stop():
                return False
            time.sleep(POLL)
        return True

    def _on_edit(self) -> None:
        if self.needed != self._wanted:
            self._want(self.needed)

    def _want(self, part: str) -> None:
        def load(_: Report, stop: Stop) -> None:
            if self.wait_for(part, stop) and not stop():
                compile_part(part)

        self._wanted = part
        self._loading.start(load, lambda _: None)
        self.changed.emit()


def _prepared(value: Any) -> Any:
    """Work out a plan's timetable on the worker, so that the GUI thread need not."""
    if isinstance(value, Result):
        _ = value.plan.planned_makespan
    return value
