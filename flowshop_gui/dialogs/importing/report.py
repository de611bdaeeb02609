"""The import dialog's lower half: the open question, what has been read, and what is wrong."""

from datetime import date, datetime, time, timedelta
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QPushButton,
    QStyle,
)

from flowshop_gui.platform import theme
from flowshop_gui.platform.widgets import Note, button, tooltip, vbox
from solver.importing.mapping.model import Answer, Change, Question
from solver.importing.reader import Reading
from solver.importing.summary import joins, summary
from solver.model.language import tr
from solver.model.problems import Problem

ANSWERS_ACROSS, MOST_BUTTONS, ANSWERS_WIDTH = 5, 10, 1_050  # the last in pixels
MOST_LISTED, LONGEST_TEXT = 30, 400
MORNING = time(6)


def problem_text(problem: Problem) -> str:
    """Return a problem with its place, on one line of limited length."""
    text = f"{problem.place}: {problem.message}" if problem.place else problem.message
    return _shortened(text)


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}…"


class ShortNote(Note):
    """A short note is yellow, and cuts a long text off."""

    def __init__(self) -> None:
        super().__init__()
        self._column = vbox(self.label, margins=(10, 5, 10, 5))
        self.setLayout(self._column)

    def say(self, text: str) -> None:
        """Show the beginning of a text, or hide the note if the text is empty."""
        super().say(_shortened(text))


class QuestionBar(ShortNote):
    """The question bar asks one question, with a button for each answer."""

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.buttons: list[QPushButton] = []
        self.label.setFont(theme.scaled_font(self, 1, bold=True))
        self._answers = QGridLayout()
        self._answers.setColumnStretch(ANSWERS_ACROSS, 1)
        self._column.addLayout(self._answers)

    def ask(self, question: Question | None) -> None:
        """Show a question, or hide the bar if there is none."""
        had_focus = any(old.hasFocus() for old in self.buttons)
        for old in self.buttons:
            self._answers.removeWidget(old)
            old.hide()
            old.deleteLater()
        self.say(problem_text(question.problem) if question else "")
        answers = question.answers if question else ()
        direct = len(answers) if len(answers) <= MOST_BUTTONS else MOST_BUTTONS - 1
        room = ANSWERS_WIDTH // max(1, min(len(answers), ANSWERS_ACROSS))
        self.buttons = [self._button(answer, room) for answer in answers[:direct]]
        if answers[direct:]:
            self.buttons.append(more := QPushButton(tr("Another")))
            more.setMenu(menu := QMenu(more))
            for answer in answers[direct:]:
                menu.addAction(answer.text.replace("&", "&&"), partial(self.answered.emit, answer))
        for index, new in enumerate(self.buttons):
            self._answers.addWidget(new, *divmod(index, ANSWERS_ACROSS))
            new.show()
        if had_focus and self.buttons:
            self.buttons[0].setFocus()

    def _button(self, answer: Answer, room: int) -> QPushButton:
        text = self.fontMetrics().elidedText(answer.text, Qt.TextElideMode.ElideMiddle, room)
        return button(text.replace("&", "&&"), partial(self.answered.emit, answer), answer.text)


class _Lines(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setSpacing(2)
        self.setIconSize(QSize(16, 16))
        self.setFixedHeight(10 * self.fontMetrics().lineSpacing())

    @property
    def lines(self) -> list[str]:
        return [self.item(row).text() for row in range(self.count())]

    def _add(self, text: str) -> QListWidgetItem:
        return QListWidgetItem(_shortened(text), self)


class Outcome(_Lines):
    """This list says what has been read: the counts, one order's route, and the joins."""

    def __init__(self) -> None:
        super().__init__(tr("What was read"))
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)

    def show_reading(self, reading: Reading, may_mend: bool) -> None:
        """List what a reading holds, or else what it still needs."""
        self.clear()
        first, *rest = summary(reading) or _progress(reading, may_mend)
        self._add(first).setFont(theme.scaled_font(self, 1.1, bold=True))
        for line in rest:
            self._add(line)
        for line in joins(reading):
            self._add(tr("Join: {columns}", columns=line)).setToolTip(
                tooltip(tr("Columns with the same role join their tables."))
            )


def _progress(reading: Reading, may_mend: bool) -> list[str]:
    if reading.questions:
        return [tr("Questions to answer: {count:,}", count=len(reading.questions))]
    if not reading.findings.problems:  # an order list has no routes to spell out
        lists = (table.body() for table in reading.tables if table.kind == "orders")
        return [tr("Rows of orders: {count:,}", count=sum(len(table.records) for table in lists))]
    if may_mend:
        return [tr("Some cells need correcting"), tr("You can do that after opening.")]
    return [
        tr("Nothing can be planned yet"),
        tr("Say what each table holds, then click a column's heading to say what it means."),
    ]


class Remarks(_Lines):
    """This list has a reading's problems, then its warnings, then its notices."""

    problem_picked = Signal(object)

    def __init__(self) -> None:
        super().__init__(tr("Problems and notices"))
        self._problems: list[Problem] = []
        self.itemClicked.connect(self._pick)
        self.itemActivated.connect(self._pick)

    def show_reading(self, reading: Reading) -> None:
        """List a reading's findings."""
        self.clear()
        findings, icons = reading.findings, QStyle.StandardPixmap
        asked = [question.problem for question in reading.questions]
        problems = sorted(findings.problems, key=lambda problem: problem in asked)
        self._problems = problems[:MOST_LISTED]
        for problem in self._problems:
            icon = icons.SP_MessageBoxQuestion if problem in asked else icons.SP_MessageBoxCritical
            item = self._add(problem_text(problem))
            item.setIcon(self.style().standardIcon(icon))
            item.setToolTip(tooltip(tr("Click to go to the cell.")) if problem.address else "")
        self._count_rest(len(problems))
        for notice in findings.notices[:MOST_LISTED]:
            item = self._add(notice)
            if notice in findings.warnings:
                item.setIcon(self.style().standardIcon(icons.SP_MessageBoxWarning))
            else:
                item.setForeground(QColor(theme.colours().faint))
        self._count_rest(len(findings.notices))

    def _count_rest(self, count: int) -> None:
        if count > MOST_LISTED:
            self._add(tr("… and {unlisted:,} more.", unlisted=count - MOST_LISTED))

    def _pick(self, item: QListWidgetItem) -> None:
        if (row := self.row(item)) < len(self._problems):
            self.problem_picked.emit(self._problems[row])


def start_question(today: date) -> Question:
    """Return a question that offers the usual plan starts.

    It need not be answered: the files also open without their dates.
    """
    days = (today, today + timedelta(1), today + timedelta(7 - today.weekday()))
    starts = (datetime.combine(day, MORNING).isoformat(" ", "minutes") for day in days)
    names = dict(zip(starts, (tr("Today"), tr("Tomorrow"), tr("Next Monday")), strict=True))
    answers = (Answer(f"{name}, {at}", (Change("start", at),)) for at, name in names.items())
    message = tr(
        "The dates count only once the plan has a start. Pick one, or type it at the right."
    )
    return Question(Problem(message), tuple(answers))
