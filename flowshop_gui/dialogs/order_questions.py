"""What only the planner can say about today's orders."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QScrollArea, QWidget

from flowshop_gui.platform.widgets import Label, tool_button
from solver.model.language import tr
from solver.planning.replanning.questions import Question

Key = tuple[str, str | None]
TALLEST = 190  # pixels


class OrderQuestions(QScrollArea):
    answered = Signal()

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.answers: dict[Key, str] = {}
        self.boxes: dict[Key, QComboBox] = {}
        self._shown: Sequence[tuple[Key, str]] = ()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hide()

    def show_questions(self, questions: Sequence[Question]) -> None:
        if (asked := [(question.key, question.text) for question in questions]) == self._shown:
            return  # so that the box that was just used keeps the focus
        self._shown, self.boxes = asked, {}
        grid, kinds = QGridLayout(content := QWidget()), Counter(q.kind for q in questions)
        grid.setContentsMargins(0, 0, 4, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        for row, question in enumerate(questions):
            grid.addWidget(Label(question.text, wrap=True), 2 * row, 0, 1, 2)
            grid.addWidget(self._box(question), 2 * row + 1, 0)
            if kinds[question.kind] > 1:
                name = tr("Give this answer to all questions of this kind")
                same = tool_button(tr("Same for all"), name, partial(self._repeat, question.key))
                grid.addWidget(same, 2 * row + 1, 1)
        grid.setRowStretch(2 * len(questions), 1)
        self.setWidget(content)
        self.setVisible(bool(questions))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """It scrolls before it would push the dialog's buttons off a small screen."""
        if content := self.widget():
            width = self.width() - self.verticalScrollBar().sizeHint().width()
            height = min(TALLEST, max(0, content.heightForWidth(width)))
            self.setMaximumHeight(height)
            self.setMinimumHeight(min(height, 3 * self.fontMetrics().height()))

    def _box(self, question: Question) -> QComboBox:
        box = self.boxes[question.key] = QComboBox(placeholderText=tr("Choose an answer"))
        box.setAccessibleName(question.text)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for answer, label in question.choices.items():
            box.addItem(label, answer)
        box.setCurrentIndex(box.findData(question.answer))
        box.currentIndexChanged.connect(lambda: self._answer(question.key))
        return box

    def _answer(self, key: Key) -> None:
        self.answers[key] = self.boxes[key].currentData()
        self.answered.emit()

    def _repeat(self, key: Key) -> None:
        answer = self.boxes[key].currentData()
        for (kind, _), box in self.boxes.items():
            if kind == key[0] and (index := box.findData(answer)) >= 0:
                box.setCurrentIndex(index)
