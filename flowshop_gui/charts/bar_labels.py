"""Write each job's name into its bars, as fully as they have room for."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QStaticText

from solver.model.arrays import Floats, Ints
from solver.model.instance import Instance
from solver.text.gantt import CUT, common_digits, label_forms

SMALL = 0.85  # of the chart's font
USUAL, SMALLER, TURNED = STYLES = range(3)


class _Way(NamedTuple):
    """To label a job's bar."""

    room: float  # the length that it needs
    style: int
    text: QStaticText
    half_width: float
    half_height: float


class Lettering:
    """One instance's labels in one font. Measuring and shaping them anew would take a frame."""

    def __init__(self, instance: Instance, font: QFont) -> None:
        self._instance, self._common = instance, common_digits(instance.orders)
        self._fonts = QFont(font), _small(font), _small(font)
        self._metrics = [QFontMetricsF(one) for one in self._fonts]
        self._ways: dict[int, list[_Way]] = {}

    def _fitted(self, jobs: Ints, boxes: Floats) -> dict[int, list[tuple[QPointF, QStaticText]]]:
        """By style, each with its corner. Boxes are left, top, width and height."""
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
