"""Decide what the solver does for the open document: Optimise, Stop, the slider and advice."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject

from flowshop_gui.state.document import Document
from flowshop_gui.state.issuing import as_earlier, simulated
from flowshop_gui.state.snapshot import SETTLING
from flowshop_gui.state.workers import Action, Handler, Report, StopCheck, Task
from solver.planning.advice import advice_for_export, advise, applied, gain_over_listed
from solver.planning.moves import is_rough, rebuffered
from solver.planning.remedies import Advice, Option
from solver.planning.result import BASELINES, Result
from solver.planning.slider import TradeOffCurve
from solver.planning.solve import first_plan, solve
from solver.search.paper.settings import PaperSettings
from solver.text.remedies import remedy_text
from solver.workbook.issued import REPLANNED

REST = 250  # milliseconds without a move, after which the slider's plan is solved in full
# What is worked out for the plan on screen, and is of no use for another.
FOR_THE_PLAN = (Task.RESUME, Task.CURVE, Task.PREVIEW, Task.REST, Task.REFINE, Task.MOVE)


class PlanController(QObject):
    """The planner starts the solver's tasks, and puts what they find into the snapshot.

    The slider keeps the sequences of one plan, the *anchor*. It shows a rough preview of the
    buffers at once, and refines them when the handle rests.
    """

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document, self._workers = document, document.workers
        self._options: dict[str, Any] = {}  # of the last search
        self._runs = 0  # how often it has been continued
        self._anchor: Result | None = None
        self._curve: TradeOffCurve | None = None  # None while the slider has nothing to move
        self._when_settled: Action | None = None
        document.plan_replaced.connect(self._on_plan_replaced)
        document.opened.connect(self._resume)
        document.edited.connect(lambda: self._workers.cancel(Task.MOVE, Task.APPLY_REMEDY))
        document.watch(lambda now: now.tables.draft, lambda _: self._on_edit())
        document.watch(lambda now: now.is_searching, lambda _: self._forget_progress())
        document.watch(lambda now: now.final_result, self._on_final)

    @property
    def paper(self) -> PaperSettings | None:
        """Return the settings of the paper's method in the last search."""
        return self._options.get("paper")

    @property
    def may_be_overruled(self) -> bool:
        """Return whether the plan may be changed by hand, as it may while a move is refined."""
        now = self.document.snapshot
        return now.is_settled or (not now.is_searching and self._refines_a_move)

    def optimise(self, options: dict[str, Any]) -> None:
        """Search with `solve`'s options, from the plan on screen if it is of the same method."""
        now = self.document.snapshot
        instance, previous, keep_order = now.instance, now.current_result, options["keep_order"]
        if instance is None:
            return
        continues = previous and previous.method == options["method"] and not keep_order
        self._options, self._runs = options, self._runs + 1 if continues else 0
        options = {
            **options,
            "weight": now.weight,
            "seed": options["seed"] + self._runs,
            "start": previous.plan if previous and continues else None,
        }
        earlier = previous.earlier if previous else None
        if now.issued and now.issued.how == REPLANNED:
            earlier = as_earlier(now.issued, instance)

        def search(report: Report, stop: StopCheck) -> Result:
            result = solve(
                instance,
                on_progress=lambda best: report(replace(best, earlier=earlier)),
                stop=stop,
                **options,
            )
            return replace(result, earlier=earlier)

        with self.document.changing():
            self._curve = None
            self._workers.cancel(*FOR_THE_PLAN)
            self._workers.start(Task.SEARCH, search, self._on_solved, self._on_progress)
            if now.is_compiling:
                self._workers.start(
                    Task.FIRST_PLAN,
                    lambda *_: first_plan(instance, keep_order=keep_order),
                    lambda result: self.document.update(first_plan=result),
                )

    def stop(self) -> None:
        """End the search early, and keep its best plan."""
        if self._workers.is_running(Task.SEARCH):
            self._workers.cancel(Task.REST)  # or a move of the slider would start it again
            self._workers.stop(Task.SEARCH)

    def adopt(self, result: Result) -> None:
        """Show a finished plan, and make it the slider's anchor."""
        with self.document.changing():
            self._workers.cancel(Task.SEARCH, *FOR_THE_PLAN)
            self.document.show(result)
            self.document.update(weight=result.weight, curve=())
            self._anchor = result
            self._curve = None if result.method in BASELINES else TradeOffCurve(result, self.paper)
            if is_rough(result):
                self._rest()
                # Sooner, its Python would hold up the painting of the move.
                self._workers.pause(Task.CURVE, REST, self._trace_curve)
            else:
                self._trace_curve()

    def set_weight(self, weight: float) -> None:
        """Move the slider. The plan follows, and a running search starts again."""
        now = self.document.snapshot
        if weight == now.weight:
            return
        with self.document.changing():
            self.document.update(weight=weight)
            self._workers.cancel(Task.REFINE, Task.MOVE)
            if now.is_searching or (self._curve and now.current_result):
                self._rest()
                self._preview()

    def when_settled(self, action: Action) -> None:
        """Call `action` once the plan on screen is final, in place of one that still waits."""

        def act() -> None:
            if self._when_settled is action:
                self._when_settled = None
                action()

        self._when_settled = action
        self._workers.when_done((Task.CHECK, *SETTLING), act)

    def advise(self) -> None:
        """Try remedies for the final plan, going on from those that the snapshot has."""
        result, known = self.document.snapshot.final_result, self.document.snapshot.advice
        if result is None:
            return

        def try_remedies(report: Report, stop: StopCheck) -> Advice:
            def found(advice: Advice) -> None:
                report(advice)
                self._workers.wait_for_shop_kernels(stop)

            return advise(result, known, found, stop, threads=1)

        def take(advice: Advice) -> None:
            self.document.update(advice=replace(advice, worth=self.document.snapshot.advice.worth))

        self._workers.start(Task.ADVISE, try_remedies, take, take)

    def advise_export(self, result: Result, done: Handler) -> None:
        """Find what an export of the plan on screen lists and the snapshot's advice still lacks.

        `done` gets the export's advice, even if another plan is on screen by then.
        """
        known = self.document.snapshot.advice

        def take(found: Advice) -> None:
            now = self.document.snapshot
            if now.result is result:
                fuller = now.advice if now.advice.impacts else found
                self.document.update(advice=replace(fuller, worth=found.worth))
            done(found)

        self._workers.cancel(Task.WORTH)  # this finds it too
        self._workers.start(
            Task.ADVISE_EXPORT, lambda _, stop: advice_for_export(result, known, stop), take
        )

    def apply(self, option: Option, failed: Handler) -> None:
        """Write a remedy into the tables and plan the changed shop, as one step to undo."""
        if (result := self.document.snapshot.final_result) is None:
            return

        def take(changed: Result) -> None:
            issued = self.document.snapshot.issued
            if issued and issued.how == REPLANNED:
                changed = replace(changed, earlier=as_earlier(issued, changed.plan.instance))
            self.document.change_plan(remedy_text(option.remedy), changed)

        self._workers.cancel(Task.ADVISE)
        self._workers.start(
            Task.APPLY_REMEDY, lambda _, stop: applied(result, option, stop), take, failed=failed
        )

    def _on_plan_replaced(self) -> None:
        if result := self.document.snapshot.result:
            self.adopt(result)
        else:
            self._anchor = self._curve = self._when_settled = None
            self._workers.cancel(Task.SEARCH, *FOR_THE_PLAN)
            self.document.update(curve=())

    def _resume(self) -> None:
        """Show the issued plan of a file, if the tables and the weight are still its own."""
        now, issued = self.document.snapshot, self.document.snapshot.issued
        is_its_own = issued and (issued.plan.instance, issued.weight) == (now.instance, now.weight)
        if issued and is_its_own and now.result is None:
            self._workers.start(Task.RESUME, lambda *_: simulated(issued), self._on_solved)

    def _on_edit(self) -> None:
        now, result = self.document.snapshot, self.document.snapshot.current_result
        if now.is_searching:
            self.stop()
        elif result and self._curve and (result.weight != now.weight or is_rough(result)):
            self._rest()  # the slider moved while the plan was out of date

    def _on_progress(self, report: Result) -> None:
        now = self.document.snapshot
        is_new = now.result is None or now.result.figures is not report.figures
        with self.document.changing():
            self._workers.cancel(Task.FIRST_PLAN)
            self.document.update(
                now.with_result(report) if is_new else now, progress=report, first_plan=None
            )

    def _forget_progress(self) -> None:
        if not self.document.snapshot.is_searching:
            self._workers.cancel(Task.FIRST_PLAN)
            self.document.update(progress=None, first_plan=None)

    def _on_solved(self, result: Result) -> None:
        now = self.document.snapshot
        with self.document.changing():
            self.document.update(now.with_result(result).with_tables(now.tables))
            self.adopt(result)
            self.set_weight(now.weight)  # the slider may have moved meanwhile

    def _on_final(self, result: Result | None) -> None:
        self._workers.cancel(Task.WORTH, Task.ADVISE, Task.APPLY_REMEDY)
        if not self._workers.is_running(Task.WRITE):  # the export was called off
            self._workers.cancel(Task.ADVISE_EXPORT)
        if result and self.document.snapshot.advice.worth is None:
            self._workers.start(
                Task.WORTH,
                lambda _, stop: gain_over_listed(result, stop),
                lambda gain: self.document.update(
                    advice=replace(self.document.snapshot.advice, worth=gain)
                ),
            )

    @property
    def _refines_a_move(self) -> bool:
        anchor, weight = self._anchor, self.document.snapshot.weight
        return anchor is not None and is_rough(anchor) and anchor.weight == weight

    def _trace_curve(self) -> None:
        anchor, curve = self._anchor, self._curve
        if not (anchor and curve and anchor.plan.instance.work.is_uncertain):
            return

        def trace(report: Report, stop: StopCheck) -> None:
            for point in curve.rough_points(stop):
                report(point)

        def take(point: Result) -> None:
            points = sorted([*self.document.snapshot.curve, point], key=lambda one: one.weight)
            self.document.update(curve=tuple(points))

        self._workers.start(Task.CURVE, trace, partial=take)

    def _preview(self) -> None:
        """Start a preview unless one is running. The next is then for the newest weight."""
        curve, weight = self._curve, self.document.snapshot.weight
        if curve is None or self._workers.is_running(Task.PREVIEW):
            return

        def take(result: Result) -> None:
            self._show_buffers(result)
            if weight != self.document.snapshot.weight:
                self._preview()

        self._workers.start(Task.PREVIEW, lambda *_: curve.preview(weight), take)

    def _rest(self) -> None:
        self._workers.pause(Task.REST, REST, self._on_rest)

    def _on_rest(self) -> None:
        anchor, curve, paper = self._anchor, self._curve, self.paper
        weight, refines_a_move = self.document.snapshot.weight, self._refines_a_move

        def refine(_: Report, stop: StopCheck) -> Result | None:
            if anchor and refines_a_move:
                return rebuffered(anchor, anchor.plan, paper, stop)
            if anchor and curve and weight != anchor.weight:
                return curve.solved(weight, stop)
            return anchor

        def take(result: Result) -> None:
            with self.document.changing():
                self._workers.cancel(Task.PREVIEW)
                self._show_buffers(result)

        if self._workers.is_running(Task.SEARCH):
            self.optimise(self._options)
        elif refines_a_move or curve:
            self._workers.start(Task.REFINE, refine, take)

    def _show_buffers(self, result: Result) -> None:
        """Show new buffers, with what the search has recorded, such as its history and notices."""
        if self._anchor:
            shown = replace(
                self._anchor,
                plan=result.plan,
                figures=result.figures,
                baselines=result.baselines,
                weight=result.weight,
                method=result.method,
            )
            self.document.show(shown)
