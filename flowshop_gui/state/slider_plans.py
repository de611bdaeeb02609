"""The plans behind the slider: a curve, a preview at once, and the best when the handle rests."""

from dataclasses import replace

from PySide6.QtCore import QObject, QThread, Signal

from flowshop_gui.state.document import Document
from flowshop_gui.state.kernels import Kernels
from flowshop_gui.state.workers import Lane, Report, Stop, give_way_to_the_window
from solver.planning.moves import is_rough, rebuffered
from solver.planning.result import BASELINES, Result
from solver.planning.slider import TradeOffCurve
from solver.search.paper.settings import PaperSettings

REST = 250  # milliseconds without a move, after which the slider's plan is solved in full


class SliderPlans(QObject):
    curve_changed = Signal()

    def __init__(self, document: Document, kernels: Kernels, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._run = document, kernels.run
        self.curve: list[Result] = []
        self._ladder: TradeOffCurve | None = None
        self._anchor: Result | None = None  # the plan whose sequences are kept
        self._paper: PaperSettings | None = None
        self.climbing, self._previewing, self.refining = (Lane(self) for _ in range(3))

    @property
    def can_slide(self) -> bool:
        return self._ladder is not None and self._document.current_result is not None

    @property
    def refines_a_move(self) -> bool:
        anchor = self._anchor
        return anchor is not None and is_rough(anchor) and anchor.weight == self._document.weight

    def forget(self, keeping: Result | None = None) -> None:
        self._anchor, self.curve = keeping, []
        self.curve_changed.emit()

    def drop_work(self) -> None:
        self._ladder = None
        for lane in (self.climbing, self._previewing, self.refining):
            lane.abandon()

    def rough_points(self, paper: PaperSettings | None) -> None:
        anchor, self._paper = self._anchor, paper
        if anchor is None or anchor.method in BASELINES:
            return
        ladder = self._ladder = TradeOffCurve(anchor, paper)

        def job(report: Report, stop: Stop) -> None:
            give_way_to_the_window()
            if is_rough(anchor):
                QThread.msleep(REST)  # or its Python would hold up the painting of the move
            for point in ladder.rough_points(stop):
                report(point)

        if anchor.plan.instance.work.is_uncertain:
            self._run(self.climbing, job, lambda _: None, self._on_rung)

    def preview(self) -> None:
        """One preview at a time; when it is shown, the next is for the newest weight."""
        ladder, weight = self._ladder, self._document.weight
        if ladder is None or self._previewing.busy:
            return

        def done(result: Result) -> None:
            self._show(result)
            if weight != self._document.weight:
                self.preview()

        self._run(self._previewing, lambda *_: ladder.preview(weight), done)

    def refine(self) -> None:
        ladder, anchor, weight = self._ladder, self._anchor, self._document.weight
        if anchor and self.refines_a_move:
            paper = self._paper
            self._run(
                self.refining,
                lambda _, stop: rebuffered(anchor, anchor.plan, paper, stop),
                self._on_refined,
            )
        elif ladder and anchor:
            self._run(
                self.refining,
                lambda _, stop: anchor if weight == anchor.weight else ladder.solved(weight, stop),
                self._on_refined,
            )

    def _on_rung(self, point: Result) -> None:
        self.curve = sorted([*self.curve, point], key=lambda result: result.weight)
        self.curve_changed.emit()

    def _on_refined(self, result: Result) -> None:
        self._previewing.abandon()
        self._show(result)

    def _show(self, result: Result) -> None:
        if (anchor := self._anchor) is not None:
            shown = replace(
                anchor,
                plan=result.plan,
                figures=result.figures,
                baselines=result.baselines,
                weight=result.weight,
                method=result.method,
            )
            self._document.show_result(shown)
