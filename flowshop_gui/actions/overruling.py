"""The planner's own changes to a plan (moves, pins and stops), and the commands for them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from flowshop_gui.charts.gantt import Gantt
from flowshop_gui.dialogs.stop import StopDialog
from flowshop_gui.platform.widgets import run_dialog
from flowshop_gui.state.controller import PlanController
from flowshop_gui.state.workers import Action, Report, StopCheck, Task
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.wording import step_name
from solver.model.work import Work
from solver.network.plan import Plan
from solver.planning import moves
from solver.planning.moves import Place, Places
from solver.planning.result import Result

MakeAction = Callable[[str, Callable[[], object], str], QAction]


class Overruler(QObject):
    """The overruler makes the planner's changes to a plan, each as one step to undo.

    A `job` is an index into the instance's jobs, and a `step` one into its work's routes. A change
    that cannot be made is explained through `status`.
    """

    status = Signal(str)

    def __init__(self, window: QWidget, controller: PlanController) -> None:
        super().__init__(window)
        self._window, self._controller, self._document = window, controller, controller.document
        self._workers = controller.document.workers
        self._next_move: Action | None = None

    def move(self, job: int, position: int) -> None:
        """Move a job to a position in the job order, counted from 1."""
        with self._refusals():
            before = self._result_in_one_order()
            plan = moves.with_job_moved(before.plan, job, position)
            if plan.order != before.plan.order:
                name, position = plan.instance.jobs[job].name, plan.positions[job]
                news = tr("Moved {job} to position {position}.", job=name, position=position)
                self._rebuffer(before, plan, tr("Move a job"), news)

    def step(self, job: int, by: int) -> None:
        """Move a job by so many positions, later if `by` is positive."""
        self._in_turn(lambda: self.move(job, self._result().plan.positions[job] + by))

    def toggle_pin(self, job: int) -> None:
        """Pin a job to its position, or unpin it."""
        with self._refusals():
            result = self._result_in_one_order()
            plan, is_pinned = result.plan, result.plan.instance.jobs[job].position is not None
            moves.check_movable(plan, job)
            position = None if is_pinned else plan.positions[job]
            pinned = moves.for_instance(plan, moves.with_position(plan.instance, job, position))
            title = tr("Unpin") if is_pinned else tr("Pin")
            self._document.change_plan(title, replace(result, plan=pinned))

    def move_operation(self, step: int, place: Place) -> None:
        """Move a step's operation to a place in a machine's sequence."""
        self._move_operation(step, lambda _: place)

    def move_along(self, step: int, by: int) -> None:
        """Move an operation one place earlier (-1) or later (1) on its machine."""
        self._in_turn(lambda: self._move_operation(step, lambda places: places.beside(by)))

    def move_across(self, step: int, by: int) -> None:
        """Move an operation to the machine above (-1) or below (1) that can do it."""
        self._in_turn(lambda: self._move_operation(step, lambda places: places.across(by)))

    def pin(self, step: int, change: Callable[[Plan, int], Plan]) -> None:
        """Pin or unpin an operation with `change`, which is a function of `moves`."""
        with self._refusals():
            result = self._result()
            plan = change(result.plan, step)
            if plan.instance != result.plan.instance:
                title = tr("Unpin") if change is moves.unpinned else tr("Pin")
                self._document.change_plan(title, replace(result, plan=plan))
            count = len(plan.instance.step_pins)
            self.status.emit(tr("Pinned operations: {count:,}.", count=count))

    def add_stop(self, machine: int, time: float) -> None:
        """Ask for a stop, suggesting this machine and time, and put it into the plan."""
        with self._refusals():
            dialog = StopDialog(
                self._window, self._result().plan, self._document.clock, machine, time
            )
            if run_dialog(dialog) and (plan := dialog.plan):
                self.status.emit(tr("Refining the buffers…"))
                news = tr("The stop is in the Stops table. Optimise to plan around it.")
                self._rebuffer(self._result(), plan, tr("Add a stop"), news)

    def _move_operation(self, step: int, choose: Callable[[Places], Place | None]) -> None:
        with self._refusals():
            before = self._result()
            places, instance = Places(before.plan, step), before.plan.instance
            name = step_name(instance, step)
            if (place := choose(places)) is None:
                raise InputError(tr("{step} can go no further that way.", step=name))
            if place != places.now:
                news = tr(
                    "Moved {step} to place {place} on {machine}. Optimise keeps only pinned moves.",
                    step=name,
                    place=place.ahead + 1,
                    machine=instance.machines[place.machine].name,
                )
                self._rebuffer(before, places.moved(place), tr("Move an operation"), news)

    def _rebuffer(self, before: Result, plan: Plan, title: str, news: str) -> None:
        """A shop gets a rough answer at once, which the planner then refines."""
        paper = self._controller.paper

        def rebuffer(_: Report, stop: StopCheck) -> Result:
            if plan.instance.work.is_one_order:
                return moves.rebuffered(before, plan, paper, stop)
            return moves.roughly_rebuffered(before, plan)

        def done(result: Result) -> None:
            with self._document.changing():
                self._document.change_plan(title, result)
                self._document.update(before_move=before)
            self.status.emit(news)

        self._workers.cancel(Task.CURVE)  # that frees the cores, and it begins anew anyway
        self._workers.start(Task.MOVE, rebuffer, done)

    def _in_turn(self, move: Action) -> None:
        """A key that is pressed during a move waits for it. Of several, the last counts."""

        def make() -> None:
            if self._next_move is move:
                with self._refusals():
                    move()

        self._next_move = move
        self._workers.when_done((Task.MOVE,), make)

    def _result(self) -> Result:
        result = self._document.snapshot.current_result
        is_changing = self._workers.is_running(Task.CHECK, Task.MOVE)
        if result is None or is_changing or not self._controller.may_be_overruled:
            raise InputError(tr("This needs a finished plan that is up to date."))
        return result

    def _result_in_one_order(self) -> Result:
        if (result := self._result()).plan.instance.work.overtaking:
            raise InputError(tr("Jobs may overtake here, so move and pin single operations."))
        return result

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.status.emit(error.problems[0].message)


class ByHand(QObject):
    """These are the commands for the Gantt chart's selection, in the Plan menu and in its own.

    On a plain line they act on the selected job, and in a shop on the selected operation.
    """

    def __init__(self, gantt: Gantt, overruler: Overruler, make: MakeAction) -> None:
        super().__init__(gantt)
        self._gantt, self._overruler = gantt, overruler
        self.earlier = make(tr("Move earlier"), partial(self._along, -1), "Ctrl+Shift+Up")
        self.later = make(tr("Move later"), partial(self._along, 1), "Ctrl+Shift+Down")
        self.above = make(tr("Move to the machine above"), partial(self._across, -1), "Shift+Up")
        self.below = make(tr("Move to the machine below"), partial(self._across, 1), "Shift+Down")
        self.pin = make(tr("Pin"), self._toggle_pin, "Ctrl+K")
        self.pin_place = make(tr("Pin the sequence up to here"), self._pin_place, "Ctrl+Shift+K")
        self.add_stop = make(tr("Add a stop…"), self._add_stop, "Ctrl+T")
        self._moves = [self.earlier, self.later, self.above, self.below, self.pin, self.pin_place]
        self.actions = [*self._moves, self.add_stop]
        # In the tables, Shift and an arrow selects cells.
        for action in (self.above, self.below):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            gantt.addAction(action)
        self.menu = QMenu(gantt)
        self.menu.addActions(self._moves)
        self.menu.addSeparator()
        self.menu.addAction(self.add_stop)
        self._has_plan = False
        gantt.menu_wanted.connect(lambda point: self.menu.popup(point))
        gantt.nudged.connect(lambda by: (self.later if by > 0 else self.earlier).trigger())
        gantt.selection_changed.connect(self._update)
        gantt.job_dragged.connect(overruler.move)
        gantt.operation_dragged.connect(overruler.move_operation)
        gantt.drag_refused.connect(overruler.status)

    def enable(self, has_plan: bool) -> None:
        """Say whether there is a plan that the commands can change."""
        self._has_plan = has_plan
        self._update()

    @property
    def _work(self) -> Work | None:
        return self._gantt.bars.instance.work if self._gantt.bars else None

    @property
    def _shop_step(self) -> int | None:
        return None if self._work is None or self._work.is_one_order else self._gantt.selected_step

    def _update(self) -> None:
        bars, job, step = self._gantt.bars, self._gantt.selected, self._shop_step
        is_shop = self._work is not None and not self._work.is_one_order
        for action in self._moves:
            action.setEnabled(self._has_plan and self._gantt.selected_step is not None)
        for action in (self.above, self.below, self.pin_place):
            action.setVisible(is_shop)
        self.add_stop.setEnabled(self._has_plan)
        if bars is None or job is None:
            return
        has_position = bars.instance.jobs[job].position is not None
        if step is None:
            self.pin.setText(tr("Unpin") if has_position else tr("Pin"))
            return
        is_pinned = step in bars.instance.step_pins
        self.pin.setText(tr("Unpin") if is_pinned else tr("Pin to this machine"))
        if bars.instance.work.overtaking:
            self.pin_place.setText(tr("Pin the sequence up to here"))
        else:
            self.pin_place.setText(
                tr("Unpin the job's position") if has_position else tr("Pin the job's position")
            )

    def _along(self, by: int) -> None:
        if (step := self._shop_step) is not None:
            self._overruler.move_along(step, by)
        elif (job := self._gantt.selected) is not None:
            self._overruler.step(job, by)

    def _across(self, by: int) -> None:
        if (step := self._shop_step) is not None:
            self._overruler.move_across(step, by)

    def _toggle_pin(self) -> None:
        if (step := self._shop_step) is not None and (bars := self._gantt.bars):
            is_pinned = step in bars.instance.step_pins
            self._overruler.pin(step, moves.unpinned if is_pinned else moves.pinned_to_machine)
        elif (job := self._gantt.selected) is not None:
            self._overruler.toggle_pin(job)

    def _pin_place(self) -> None:
        if (step := self._shop_step) is not None and self._work and self._work.overtaking:
            self._overruler.pin(step, moves.pinned_to_place)
        elif (job := self._gantt.selected) is not None:
            self._overruler.toggle_pin(job)

    def _add_stop(self) -> None:
        self._overruler.add_stop(*self._gantt.spot)
