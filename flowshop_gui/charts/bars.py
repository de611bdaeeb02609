"""A plan's operations as columns of numbers, with their labels. Every Gantt chart paints these."""

import threading
from collections import defaultdict
from copy import copy
from functools import cached_property
from itertools import chain, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QStaticText

from solver.model.arrays import Floats, Ints
from solver.model.instance import Instance
from solver.model.language import tr
from solver.network.machine_rows import MachineRows
from solver.network.plan import Plan
from solver.planning.result import Result
from solver.text.figures import AT_RISK, clock_remark
from solver.text.gantt import (
    CUT,
    Colouring,
    colouring,
    common_digits,
    ends_after,
    has_closed_time,
    label_forms,
    longest_open_parts,
)

SMALL = 0.85  # of the chart's font
USUAL, SMALLER, TURNED = STYLES = range(3)
Mask = NDArray[np.bool_]


class _Way(NamedTuple):
    """A way is one form of a job's label, in one style."""

    room: float  # the length that it needs
    style: int
    text: QStaticText
    half_width: float
    half_height: float


class Lettering:
    """A lettering holds one instance's bar labels in one font.

    Measuring and shaping them anew would take a frame.
    """

    def __init__(self, instance: Instance, font: QFont) -> None:
        self._instance, self._common = instance, common_digits(instance.orders)
        self._fonts = QFont(font), _small(font), _small(font)
        self._metrics = [QFontMetricsF(one) for one in self._fonts]
        self._ways: dict[int, list[_Way]] = {}

    def _fitted(self, jobs: Ints, boxes: Floats) -> dict[int, list[tuple[QPointF, QStaticText]]]:
        """Return the labels by style, with their corners. Boxes are left, top, width and height."""
        small = self._metrics[SMALLER]
        thinnest, lowest = round(small.capHeight()) + 1, 0.8 * small.height()
        roomy = (boxes[:, 2] >= thinnest) & (boxes[:, 3] >= lowest)
        labels = defaultdict(list)
        for job, (left, top, width, height) in zip(
            jobs[roomy].tolist(), boxes[roomy].tolist(), strict=True
        ):
            if job not in self._ways:
                self._ways[job] = self._ways_to_label(job)
            for room, style, text, half_width, half_height in self._ways[job]:
                if room <= (height if style == TURNED else width):
                    x, y = left + width / 2, top + height / 2
                    x, y = (-y, x) if style == TURNED else (x, y)
                    labels[style].append((QPointF(x - half_width, y - half_height), text))
                    break
        return labels

    def paint(self, painter: QPainter, jobs: Ints, boxes: Floats) -> None:
        """Write each job's label into its box, as fully as there is room for."""
        for style, labels in self._fitted(jobs, boxes).items():
            painter.save()
            painter.setFont(self._fonts[style])
            if style == TURNED:
                painter.rotate(-90)
            for corner, text in labels:
                painter.drawStaticText(corner, text)
            painter.restore()

    def _ways_to_label(self, job: int) -> list[_Way]:
        """A label is made smaller or turned before it goes. Cut digits are the last resort."""
        forms, ways = label_forms(self._instance.jobs[job], self._common), []
        least = [np.inf, np.inf]  # the room needed so far, along the bar and across it
        for is_cut, style, form in product((False, True), STYLES, forms):
            metrics = self._metrics[style]
            width = metrics.horizontalAdvance(form)
            room = round(width) + (2 if style == USUAL else 1)
            if form.startswith(CUT) == is_cut and room < least[style == TURNED]:
                least[style == TURNED], text = room, QStaticText(form)
                text.setTextFormat(Qt.TextFormat.PlainText)
                ways.append(_Way(room, style, text, width / 2, metrics.height() / 2))
        return ways


def _small(font: QFont) -> QFont:
    small = QFont(font)
    if font.pixelSize() > 0:
        small.setPixelSize(round(SMALL * font.pixelSize()))
    else:
        small.setPointSizeF(SMALL * font.pointSizeF())
    return small


class Bars:
    """The bars are a plan's operations as columns, with one entry for each operation."""

    def __init__(
        self, result: Result, coloured_by: str = "order", before: "Bars | None" = None
    ) -> None:
        """Lay out a result, and take from `before` what the slider has left as it was."""
        self.result, self.instance, self._coloured_by = result, result.plan.instance, coloured_by
        before = before if before and before.instance is self.instance else None
        self._letterings: dict[str, Lettering] = before._letterings if before else {}
        if before and not (
            before.result.plan.sequencing is result.plan.sequencing
            and before._coloured_by == coloured_by != "risk"
        ):
            before = None
        # Only stacked bars can need other rows after a move of the slider.
        rows = before.rows if before and not self.instance.work.is_unlimited.any() else None
        self.rows: MachineRows = rows or MachineRows(self.instance, result.plan.operations)
        self._take(result.plan, 0)
        self.orders_at_risk: Mask = result.figures.deliveries.on_time < AT_RISK
        self.at_risk: Mask = self.orders_at_risk[self.order]
        self.colouring: Colouring = before.colouring if before else colouring(result, coloured_by)
        self.palette, hues = np.unique(self.colouring.of_order, return_inverse=True)
        self.hue = hues[self.order]

    @property
    def key(self) -> str:
        """Return the text that explains the marks, as far as this plan has them."""
        marks = {
            tr("Solid: processing."): True,
            tr("Hatched: buffer."): self.instance.work.is_uncertain,
            tr("Grey: changeover."): self.instance.changeovers,
            tr("Dotted: closed."): has_closed_time(self.instance, self.finish.max()),
            tr("Red edge: at risk."): self.at_risk.any(),
            tr("Round mark: pinned."): self.pinned.any(),
            tr("Crossed: down."): self.instance.work.available.any(),
            tr("Lines: breaks and nights."): self.instance.shifts,
        }
        shown = (text for text, present in marks.items() if present)
        return " ".join([clock_remark(self.result), *shown]).strip()

    def lettering(self, font: QFont) -> Lettering:
        """Return the labels in a font.

        Shaped text belongs to its thread, so a worker that prints keeps none.
        """
        if threading.current_thread() is not threading.main_thread():
            return Lettering(self.instance, font)
        if font.key() not in self._letterings:
            self._letterings[font.key()] = Lettering(self.instance, font)
        return self._letterings[font.key()]

    def after(self, start: Floats, duration: Floats) -> Floats:
        """Return for each operation when so much of its machine's own time has passed."""
        return ends_after(self.instance.work, self.machine, start, duration)

    @cached_property
    def changeover_spans(self) -> tuple[Floats, Floats]:
        """Return the starts and ends of the changeovers, which follow the last operation."""
        free = np.empty_like(self.finish)
        for machine, available in enumerate(self.instance.work.available):
            ours = np.flatnonzero(self.machine == machine)
            free[ours] = np.append(available, self.finish[ours])[:-1]
        return free, self.after(free, self.changeover)

    @cached_property
    def label_spans(self) -> tuple[Floats, Floats]:
        """Return the starts and ends of each bar's longest part without closed time."""
        return longest_open_parts(
            self.instance.work, self.machine, self.start, self.worked, self.processing
        )

    @cached_property
    def step(self) -> Ints:
        """Return each operation's step, as an index into the routes of the work that is left."""
        numbers = np.array([op.step for op in self.result.plan.operations])
        return self.instance.work.routes.first_step[self.job] + numbers - 1

    @cached_property
    def pinned(self) -> Mask:
        """Return whether each operation is pinned, by itself or through its job's position."""
        has_position = np.array([job.position is not None for job in self.instance.jobs])[self.job]
        pins = list(self.instance.step_pins)
        return has_position | np.isin(self.step, pins) if pins else has_position

    @cached_property
    def earlier(self) -> "Bars | None":
        """Return the bars of the plan that a replan has replaced, on this plan's clock."""
        if (earlier := self.result.earlier) is None:
            return None
        bars = copy(self)
        bars._take(earlier.plan, earlier.now)
        return bars

    def _take(self, plan: Plan, now: float) -> None:
        columns = (
            np.fromiter(chain.from_iterable(plan.operations), float)
            .reshape(len(plan.operations), -1)
            .T
        )
        self.job, self.machine = columns[:2].astype(int)
        self.order = np.array(plan.instance.order_of)[self.job]
        self.row = self.rows.rows_of(plan.operations, self.machine)
        self.changeover, start, self.processing, self.buffer, finish = columns[2:]
        worked = ends_after(plan.instance.work, self.machine, start, self.processing)
        self.start, self.worked, self.finish = start - now, worked - now, finish - now

    @cached_property
    def first_lots(self) -> dict[int, int]:
        """Return the job with which each open order begins, in the plan's job order."""
        firsts: dict[int, int] = {}
        for job in self.result.plan.open_jobs:
            firsts.setdefault(self.instance.order_of[job], job)
        return firsts

    def job_of_next_order(self, order: int | None, step: int, among: Mask | None) -> int | None:
        """Return the first job of the next (1) or previous (-1) order `among` those shown."""
        orders = [one for one in self.first_lots if among is None or among[one]]
        at = orders.index(order) + step if order in orders else 0
        return self.first_lots[orders[at % len(orders)]] if orders else None

    def of_step(self, step: int) -> int:
        """Return the index of a step's bar."""
        return int((self.step == step).argmax())

    def at(self, time: float, row: int) -> int | None:
        """Return the index of the bar at a time in a row, or None."""
        found = np.flatnonzero((self.row == row) & (self.start <= time) & (time < self.finish))
        return int(found[0]) if len(found) else None
