"""The one owner of background work, which starts, orders and cancels it.

A worker is a QThread that runs a plain function. What the function reports, returns or raises is
handed to the GUI thread, which never waits for it.
"""

import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from threading import Event
from typing import Any, ClassVar, TypeVar

from PySide6.QtCore import QEventLoop, QObject, QThread, QTimer, Signal, Slot

from solver.model.problems import InputError
from solver.planning.result import Result
from solver.planning.warm_up import POLL, compile_part, missing_parts, warm_up

Report = Callable[[Any], None]  # hands a partial result to the GUI thread
StopCheck = Callable[[], bool]  # says whether to finish early
Function = Callable[[Report, StopCheck], Any]
Handler = Callable[[Any], object]
T = TypeVar("T")
Action = Callable[[], object]

NICENESS = 8  # of a long task: the window then gets six times its share of a core


class Task(Enum):
    """A task is a kind of background work. A window runs at most one of each kind."""

    COMPILE = auto()  # the kernels that the cache lacks, in child processes
    LOAD_KERNELS = auto()  # those that the open shop needs
    OPEN = auto()
    REREAD = auto()  # after a change in the import dialog
    CHECK = auto()  # edited tables
    FOLLOW_EDIT = auto()  # what an edit of started jobs does to the other tables
    WRITE = auto()  # save, export or print
    RECOVERY = auto()  # keep a copy of unsaved edits
    RESUME = auto()  # the figures of an opened file's issued plan
    SEARCH = auto()
    FIRST_PLAN = auto()  # to look at while the search waits for its kernels
    CURVE = auto()  # of the trade-off
    PREVIEW = auto()  # rough buffers for the slider's weight
    REST = auto()  # the pause after the slider's last move
    REFINE = auto()  # final buffers after that pause
    MOVE = auto()  # new buffers after a change by hand
    WORTH = auto()  # the plan's gain over the listed order
    ADVISE = auto()
    ADVISE_EXPORT = auto()  # the part of the advice that an export lists
    APPLY_REMEDY = auto()
    REPLAY = auto()
    COMPARE = auto()
    READ_ORDERS = auto()  # today's order list, for a replan
    REVIEW = auto()  # what has changed since the issued plan
    REPLAN = auto()
    PLAN_SO_FAR = auto()  # the figures of the plan that a replan replaces
    STOP_LOG = auto()


# These are held back until the kernels for the open shop have been compiled.
NEED_KERNELS = {
    *(Task.LOAD_KERNELS, Task.RESUME, Task.SEARCH, Task.REPLAY, Task.COMPARE),
    *(Task.CURVE, Task.PREVIEW, Task.REFINE, Task.MOVE),
    *(Task.WORTH, Task.ADVISE, Task.APPLY_REMEDY, Task.REPLAN, Task.PLAN_SO_FAR),
}
# These give way to the window.
LONG = {
    *(Task.OPEN, Task.READ_ORDERS, Task.SEARCH, Task.CURVE),
    *(Task.WORTH, Task.ADVISE, Task.ADVISE_EXPORT),
}


def reraise(error: Exception) -> None:
    """Treat a task's failure as a bug, which gets a log entry and a dialog."""
    raise error


def on_bad_input(handle: Callable[[InputError], object]) -> Handler:
    """Return a handler for failures that are the input's fault. Any other is raised as a bug."""
    return lambda error: handle(error) if isinstance(error, InputError) else reraise(error)


def compile_command() -> list[str]:
    """Return the command that compiles a part of the kernels, to be followed by its name."""
    frozen = getattr(sys, "frozen", False)
    return [sys.executable, *([] if frozen else ["-m", "flowshop_gui"]), "--compile"]


def is_any_worker_alive() -> bool:
    """Return whether a worker of any window is still running, cancelled or not."""
    return bool(_Worker.alive)


@dataclass(frozen=True)
class _Request:
    task: Task
    function: Function
    done: Handler
    partial: Handler | None
    failed: Handler
    after: Task | None  # which must end first
    kernels: str | None  # the part that must be compiled first


class _Worker(QThread):
    reported = Signal(object)
    alive: ClassVar[set["_Worker"]] = set()  # also keeps a cancelled worker until it has ended

    def __init__(self, request: _Request, ended: Callable[[Task, Action], None]) -> None:
        super().__init__()
        self.stop, self.is_cancelled = Event(), False
        self._request, self._ended = request, ended
        self._outcome: Any = None
        self.reported.connect(self._on_report)
        self.finished.connect(self._on_end)
        self.alive.add(self)
        self.start()

    def run(self) -> None:
        # Qt's priorities do nothing on Linux. Windows and macOS favour the window by themselves.
        if self._request.task in LONG and sys.platform == "linux":
            os.nice(NICENESS)  # for this thread, and the threads that it starts
        try:
            outcome = self._request.function(self._report, self.stop.is_set)
            self._outcome = _with_timetable(outcome)
        except Exception as error:
            self._outcome = error

    def _report(self, value: object) -> None:
        self.reported.emit(_with_timetable(value))

    @Slot(object)
    def _on_report(self, value: object) -> None:
        if self._request.partial and not self.is_cancelled:
            self._request.partial(value)

    @Slot()
    def _on_end(self) -> None:
        self.alive.discard(self)
        self.deleteLater()
        if not self.is_cancelled:
            request, outcome = self._request, self._outcome
            handle = request.failed if isinstance(outcome, Exception) else request.done
            self._ended(request.task, lambda: handle(outcome))


class Workers(QObject):
    """The workers run all of one window's background work.

    A task counts as running from the call that starts it until it ends or is cancelled, also
    while it is held back for its kernels or for another task.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks: dict[Task, _Request | _Worker | QTimer] = {}  # held back, at work, or a pause
        self._waiting: list[tuple[tuple[Task, ...], Action]] = []
        self._kernels = "default"  # the part that the open shop needs
        self._missing: set[str] = set()
        self._is_prepared = self._is_shut_down = False

    @property
    def running(self) -> frozenset[Task]:
        """Return the tasks that have been started and have not ended."""
        return frozenset(self._tasks)

    @property
    def is_compiling(self) -> bool:
        """Return whether the kernels that the open shop needs are still being compiled."""
        return self._kernels in self._missing

    def is_running(self, *tasks: Task) -> bool:
        """Return whether any of the tasks is running."""
        return any(task in self._tasks for task in tasks)

    def start(
        self,
        task: Task,
        function: Function,
        done: Handler = bool,
        partial: Handler | None = None,
        failed: Handler = reraise,
        *,
        after: Task | None = None,
    ) -> None:
        """Run `function(report, stop)` on a worker, and cancel the last task of its kind.

        It begins once the task `after` is over. On the GUI thread, `partial` then gets what it
        reports, and `done` what it returns or `failed` what it raises.
        """
        if self._is_shut_down:
            return
        self._drop(task)
        kernels = self._kernels if task in NEED_KERNELS else None
        self._tasks[task] = _Request(task, function, done, partial, failed, after, kernels)
        self._advance()

    def outcome(self, task: Task, function: Callable[[], T]) -> T:
        """Return what a function returns on a worker, or raise what it raises.

        It is for an edit that cannot go on without the answer. As under a modal dialog, the window
        keeps painting meanwhile, and the user's input is held back.
        """
        ended: list[Any] = []
        loop = QEventLoop()
        self.start(task, lambda *_: function(), ended.append, failed=ended.append)
        self.when_done((task,), loop.quit)
        if self.is_running(task):
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        outcome = ended[0] if ended else function()  # the window is closing, and starts no workers
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def pause(self, task: Task, milliseconds: int, then: Action) -> None:
        """Cancel a task, count it as running for a while, and then call `then`."""
        self._drop(task)
        timer = self._tasks[task] = QTimer(self, singleShot=True, interval=milliseconds)
        timer.timeout.connect(lambda: self._end(task, then))
        timer.start()
        self._advance()

    def stop(self, task: Task) -> None:
        """Ask a task to finish early. Its result still arrives, unless it had not yet begun."""
        if isinstance(worker := self._tasks.get(task), _Worker):
            worker.stop.set()
        else:
            self.cancel(task)

    def cancel(self, *tasks: Task) -> None:
        """Ask tasks to finish early, and drop their results. It returns at once."""
        if self.is_running(*tasks):
            for task in tasks:
                self._drop(task)
            self._advance()
            if self._waiting:  # later, because the caller may be about to start them again
                QTimer.singleShot(0, self, self._wake)

    def when_done(self, tasks: tuple[Task, ...], action: Action) -> None:
        """Call `action` as soon as none of the tasks is running, which may be at once."""
        if self.is_running(*tasks):
            self._waiting.append((tasks, action))
        else:
            action()

    def shut_down(self) -> None:
        """Cancel every task, and start no more. A file that was asked for is still written."""
        if isinstance(request := self._tasks.get(Task.WRITE), _Request):
            self._tasks[Task.WRITE] = _Worker(request, self._end)
        self._waiting, self._is_shut_down = [], True
        self.cancel(*self._tasks)

    @staticmethod
    def join() -> None:
        """Wait until all cancelled workers have ended. Only quitting may do this."""
        for worker in _Worker.alive:
            if worker.is_cancelled:
                worker.wait()

    def prepare_kernels(self) -> None:
        """Compile the kernels that the cache lacks, and load those that the open shop needs."""

        def compile_missing(report: Report, stop: StopCheck) -> None:
            for part in warm_up(compile_command(), lambda: self._kernels, stop, gives_way=True):
                report(part)

        def on_part(part: str) -> None:
            self._missing.discard(part)
            self._advance()

        def on_end(error: Exception | None) -> None:
            self._missing.clear()
            if error:
                raise error

        self._missing, self._is_prepared = set(missing_parts()), True
        self.start(Task.COMPILE, compile_missing, on_end, on_part, on_end)
        self._load_kernels()

    def use_kernels(self, part: str) -> None:
        """Say which part of the kernels the open shop needs. That part is compiled first."""
        if part != self._kernels:
            self._kernels = part
            self._load_kernels()

    def wait_for_shop_kernels(self, stop: StopCheck) -> None:
        """Hold up a worker that goes on to plan another kind of shop than the open one."""
        while not (stop() or self._missing.isdisjoint(("shop", "hours"))):
            time.sleep(POLL)

    def _load_kernels(self) -> None:
        if self._is_prepared:
            part = self._kernels
            self.start(Task.LOAD_KERNELS, lambda *_: compile_part(part))

    def _drop(self, task: Task) -> None:
        match self._tasks.pop(task, None):
            case _Worker() as worker:
                worker.is_cancelled = True
                worker.stop.set()
            case QTimer() as timer:
                timer.stop()
                timer.deleteLater()

    def _advance(self) -> None:
        """Begin the tasks that nothing holds back any longer."""
        for task, held in self._tasks.items():
            if isinstance(held, _Request) and not (
                held.after in self._tasks or held.kernels in self._missing
            ):
                self._tasks[task] = _Worker(held, self._end)
        self.changed.emit()

    def _end(self, task: Task, handle: Action) -> None:
        self._drop(task)
        try:
            handle()
        finally:
            self._advance()
            self._wake()

    def _wake(self) -> None:
        while ready := next((one for one in self._waiting if not self.is_running(*one[0])), None):
            self._waiting.remove(ready)
            ready[1]()


def _with_timetable(value: object) -> object:
    """Work out a plan's timetable on the worker, so that the GUI thread need not."""
    if isinstance(value, Result):
        _ = value.plan.planned_makespan
    return value
