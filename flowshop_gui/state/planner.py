"""Drive the solver for the open document: Optimise, Stop and the slider."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from flowshop_gui.state.document import Document
from flowshop_gui.state.issuing import as_earlier, simulated
from flowshop_gui.state.kernels import Kernels
from flowshop_gui.state.slider_plans import REST, SliderPlans
from flowshop_gui.state.workers import (
    Lane,
    Report,
    Stop,
    give_way_to_the_window,
)
from solver.model.language import tr
from solver.planning.moves import is_rough
from solver.planning.result import Result
from solver.planning.solve import solve
from solver.search.paper.search import LINES_ONLY
from solver.search.paper.settings import PaperSettings
from solver.workbook.issued import REPLANNED


class Planner(QObject):
    state_changed = Signal()
    progressed = Signal(object)
    weight_changed = Signal()
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self._options: dict[str, Any] = {}
        self._runs = 0
        self._when_settled: Callable[[], object] | None = None
        self._kernels = Kernels(document, self)
        self._kernels.changed.connect(self.state_changed)
        self.run = self._kernels.run
        self.slider = SliderPlans(document, self._kernels, self)
        self._searching, self._resuming = Lane(self), Lane(self)
        self._rest = QTimer(self, singleShot=True, interval=REST)
        self._rest.timeout.connect(self._on_rest)
        for lane in (self._searching, self.slider.refining):
            lane.busy_changed.connect(self._on_busy_changed)
        document.opened.connect(self._forget)
        document.opened.connect(self._resume)
        document.plan_dropped.connect(self._forget)
        document.edited.connect(self._on_edit)
        document.plan_restored.connect(self.adopt)

    @property
    def compiling(self) -> bool:
        return self._kernels.compiling

    @property
    def searching(self) -> bool:
        return self._searching.busy

    @property
    def paper(self) -> PaperSettings | None:
        return self._options.get("paper")

    @property
    def settled(self) -> bool:
        """The plan on screen is final, with figures from the full number of runs."""
        return not (self.searching or self.slider.refining.busy or self._rest.isActive())

    @property
    def final_result(self) -> Result | None:
        """The plan on screen, if it is settled and up to date."""
        return self.document.current_result if self.settled else None

    @property
    def may_be_overruled(self) -> bool:
        """One move may follow another before its buffers have been refined."""
        return self.settled or (not self.searching and self.slider.refines_a_move)

    def prepare(self) -> None:
        self._kernels.prepare()

    def wait_for_all_kernels(self, stop: Stop) -> None:
        """For a job that goes on to plan another kind of shop than the document's."""
        for part in ("shop", "hours"):
            self._kernels.wait_for(part, stop)

    def optimise(self, options: dict[str, Any]) -> None:
        """Search with `solve`'s options, from the plan on screen if it is of the same method."""
        instance, previous = self.document.instance, self.document.current_result
        if instance is None:
            return
        if options["method"] == "paper" and not instance.is_line:
            self.refused.emit(tr(LINES_ONLY))
            return
        self._options = options
        self._drop_slider_work()
        continues = previous and previous.method == options["method"] and not options["keep_order"]
        self._runs = self._runs + 1 if continues else 0
        options = {
            **options,
            "weight": self.document.weight,
            "seed": options["seed"] + self._runs,
            "start": previous.plan if previous and continues else None,
        }
        issued, earlier = self.document.issued, previous.earlier if previous else None
        if issued and issued.how == REPLANNED:
            earlier = as_earlier(issued, instance)

        def job(report: Report, stop: Stop) -> Result:
            give_way_to_the_window()
            result = solve(
                instance,
                on_progress=lambda best: report(replace(best, earlier=earlier)),
                stop=stop,
                **options,
            )
            return replace(result, earlier=earlier)

        self.run(self._searching, job, self._on_solved, self._on_progress)

    def stop(self) -> None:
        if self.searching:
            self._rest.stop()  # or a move of the slider would start the search again
            self._searching.stop()

    def adopt(self, result: Result) -> None:
        """Show a finished plan, and prepare the slider for its order."""
        self._searching.abandon()
        self._drop_slider_work()
        self.slider.forget(keeping=result)
        if is_rough(result):
            self._rest.start()
            self.state_changed.emit()
        self.document.weight = result.weight
        self.document.show_result(result)
        self.weight_changed.emit()
        self.slider.rough_points(self.paper)

    def set_weight(self, weight: float) -> None:
        if weight == self.document.weight:
            return
        self.document.weight = weight
        self.weight_changed.emit()
        self.slider.refining.abandon()
        if self.searching or self.slider.can_slide:
            self._rest.start()
            self.slider.preview()
            self.state_changed.emit()

    def when_settled(self, action: Callable[[], object]) -> None:
        self._when_settled = action
        self._on_busy_changed()

    def _resume(self) -> None:
        """Show the issued plan of a file, if the tables and the weight are still its own."""
        document, issued, instance = self.document, self.document.issued, self.document.instance
        if issued and (issued.plan.instance, issued.weight) == (instance, document.weight):
            self.run(self._resuming, lambda *_: simulated(issued), self._on_solved)

    def _on_progress(self, result: Result) -> None:
        shown = self.document.result
        if shown is None or shown.figures is not result.figures:
            self.document.show_result(result)
        self.progressed.emit(result)

    def _on_solved(self, result: Result) -> None:
        wanted = self.document.weight
        if result.plan.instance == self.document.instance:
            self.document.instance = result.plan.instance
        self.progressed.emit(result)
        self.adopt(result)
        self.set_weight(wanted)

    def _on_rest(self) -> None:
        if self.searching:
            self.optimise(self._options)
        else:
            self.slider.refine()

    def _on_edit(self) -> None:
        result = self.document.current_result
        if self.searching:
            self.stop()
        elif (
            result
            and self.slider.can_slide
            and (result.weight != self.document.weight or is_rough(result))
        ):
            self._rest.start()  # the slider moved while the plan was out of date
        self.state_changed.emit()

    def _on_busy_changed(self) -> None:
        self.state_changed.emit()
        if self._when_settled and self.settled:
            action, self._when_settled = self._when_settled, None
            action()

    def _drop_slider_work(self) -> None:
        self._rest.stop()
        pending, self._when_settled = self._when_settled, None
        self._resuming.abandon()
        self.slider.drop_work()
        self._when_settled = pending

    def _forget(self) -> None:
        self._when_settled = None
        self._searching.abandon()
        self._drop_slider_work()
        self.slider.forget()
        self.weight_changed.emit()
