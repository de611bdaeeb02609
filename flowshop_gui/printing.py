"""Lay the Gantt chart and the work lists out on pages, for a printer or as PDF, PNG or SVG.

A page is landscape, in units of which A4 is 1,100 wide. All of this may run on a worker.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QImageWriter,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator

from flowshop_gui.charts.bars import Bars
from flowshop_gui.charts.painting import Frame, names_width, paint_axis, paint_bars, paint_names
from flowshop_gui.platform.theme import LIGHT
from flowshop_gui.platform.widgets import elided
from solver.model.language import tr
from solver.model.wording import duration_text, moment_text, step_title
from solver.network.plan import Operation, Plan
from solver.planning.result import Result
from solver.text.figures import clock_remark
from solver.text.gantt import typical_time
from solver.text.operations import (
    destinations,
    issue_lines,
    job_details,
    paged_work_lists,
    places_on_machines,
    shows_steps,
    state_text,
)
from solver.workbook.cells import as_text
from solver.workbook.writing import check_writable, write_atomically

WIDTH, HEIGHT = 1_100, 778
BODY = QRectF(36, 74, WIDTH - 72, HEIGHT - 124)
_MIDDLE = Qt.AlignmentFlag.AlignVCenter
LEFT, RIGHT = _MIDDLE | Qt.AlignmentFlag.AlignLeft, _MIDDLE | Qt.AlignmentFlag.AlignRight
TYPICAL_BAR = 42  # wide enough for an order's number
ROW_HEIGHTS, AXIS_HEIGHT = (22, 54), 34
ROW_HEIGHT = 23
MOST_DETAILS = 3
Column = tuple[list[str], bool]  # its title and cells, and whether they are figures
PDF_RESOLUTION = 94  # dots per inch at which a page unit is a dot, so hatching keeps its size
PNG_SCALE = 2


@dataclass(frozen=True)
class Page:
    """A page has a title, a remark in its footer, and a function that paints its body."""

    title: str
    remark: str
    paint_body: Callable[[QPainter], None]
    issue: str = ""

    def paint(self, painter: QPainter, name: str, number: int, count: int) -> None:
        """Paint the page as one of `count`, with the document's name in its header."""
        painter.setPen(QColor(LIGHT.ink))
        use_font(painter, 20, bold=True)
        write_line(painter, QRectF(BODY.left(), 28, BODY.width() * 0.6, 34), self.title)
        use_font(painter, 12)
        write_line(painter, QRectF(BODY.right() - 400, 28, 400, 17), name, RIGHT)
        write_line(painter, QRectF(BODY.right() - 400, 45, 400, 17), self.issue, RIGHT)
        footer = QRectF(BODY.left(), BODY.bottom() + 4, BODY.width(), 20)
        write_line(painter, footer.adjusted(0, 0, -60, 0), self.remark)
        write_line(painter, footer, f"{number} / {count}", RIGHT)
        self.paint_body(painter)


def use_font(painter: QPainter, size: int, *, bold: bool = False) -> None:
    """Give a painter the default font, with a size in page units."""
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    painter.setFont(font)


def write_line(painter: QPainter, box: QRectF, text: str, flags: Qt.AlignmentFlag = LEFT) -> None:
    """Write a text into a box on one line, cut short if it does not fit."""
    painter.drawText(box, flags, elided(painter.fontMetrics(), text, box.width()))


def gantt_pages(result: Result, *, whole: bool = False) -> Iterator[Page]:
    """Yield the Gantt chart's pages, each with the machines' names and the axis.

    Time is cut into strips in which most bars can be read, unless `whole` asks for one strip.
    """
    bars, end = Bars(result), result.plan.planned_makespan
    lowest, highest = ROW_HEIGHTS
    needed = TYPICAL_BAR * end / typical_time(result.plan) / (0.88 * BODY.width())
    strips = 1 if whole else max(1, min(math.ceil(needed), len(result.plan.order)))
    groups = bars.rows.pages(int((BODY.height() - AXIS_HEIGHT) // lowest))
    rows = max(map(len, groups))
    per_page = max(1, min(strips, int(BODY.height() // (rows * lowest + AXIS_HEIGHT))))
    pitch = min(BODY.height() / per_page, rows * highest + AXIS_HEIGHT)
    length = end * 1.005 / strips

    def paint(painter: QPainter, first_strip: int, group: range) -> None:
        left, shown = BODY.left() + names_width(painter.font(), bars.rows), len(group)
        for place, strip in enumerate(range(first_strip, min(strips, first_strip + per_page))):
            height = (pitch - AXIS_HEIGHT) * shown / rows
            area = QRectF(left, BODY.top() + place * pitch, BODY.right() - left, height)
            frame = Frame(area, strip * length, (strip + 1) * length, group.start, shown)
            paint_axis(painter, bars, frame, LIGHT)
            paint_names(painter, bars.rows, frame, LIGHT)
            paint_bars(painter, bars, frame, LIGHT)

    issue = " · ".join(issue_lines(bars.instance))
    for first in range(0, strips, per_page):
        for group in groups:
            body = partial(paint, first_strip=first, group=group)
            yield Page(tr("Gantt chart"), bars.key, body, issue)


def work_list_pages(result: Result) -> Iterator[Page]:
    """Yield the pages of each machine's work list."""
    lists, unit = _Lists(result.plan), result.plan.instance.time_unit
    remark = " ".join([tr("Hand nothing on before its planned finish."), clock_remark(result)])
    if lists.has_steps and unit:
        remark = " ".join([remark.strip(), tr("Durations are in {time_unit}.", time_unit=unit)])
    issue = " · ".join(issue_lines(result.plan.instance))
    for title, operations in paged_work_lists(result.plan, int(BODY.height() // ROW_HEIGHT) - 1):
        yield Page(title, remark, partial(_paint_list, lists=lists, operations=operations), issue)


class _Lists:
    """What all pages of one plan share."""

    def __init__(self, plan: Plan) -> None:
        self.plan, instance = plan, plan.instance
        self.has_steps = shows_steps(instance)
        # A shop's list has more columns, so it is set closer and leaves the unit to the footer.
        self.font_size, self.gap = (12, 8) if self.has_steps else (13, 16)
        shortest = min(op.processing for op in plan.operations)
        self.decimals = max(1, 1 - math.floor(math.log10(shortest)))
        self.details = list(job_details(instance.jobs, instance.note_titles).items())
        if self.has_steps:
            self.places, self.following = places_on_machines(plan), destinations(plan)

    def columns(self, operations: Sequence[Operation]) -> list[Column]:
        plan, instance = self.plan, self.plan.instance

        def column(title: str, cell: Callable[[Operation], str], *, text: bool = False) -> Column:
            return [title, *map(cell, operations)], not text

        def duration(title: str, field: str) -> Column:
            return column(title, lambda op: self._duration_text(getattr(op, field)))

        job = column(tr("Job"), lambda op: instance.jobs[op.job].name, text=True)
        details = [
            ([title, *(as_text(values[op.job]) for op in operations)], False)
            for title, values in self.details[: MOST_DETAILS - self.has_steps]
        ]
        timing = [
            column(tr("Start"), lambda op: moment_text(instance, op.start, finish=False, digits=6)),
            duration(tr("Processing"), "processing"),
            duration(tr("Buffer"), "buffer"),
            column(tr("Finish"), lambda op: moment_text(instance, op.finish, digits=6)),
        ]
        if any(op.changeover for op in operations):
            title = tr("Changeover") if self.has_steps else tr("Changeover before")
            timing.insert(0, duration(title, "changeover"))
        if any(state_text(plan, op) for op in operations):
            timing.insert(0, column(tr("State"), partial(state_text, plan)))
        if not self.has_steps:
            position = column(tr("Position"), lambda op: str(plan.positions[op.job]))
            return [position, job, *details, *timing]
        return [
            column(tr("No."), lambda op: str(self.places[op.job, op.step])),
            job,
            *details,
            column(tr("Step"), lambda op: step_title(plan.label(op)), text=True),
            *timing,
            column("", lambda _: ""),  # or the next text would run into the figures
            column(tr("Goes to"), lambda op: self.following[op.job, op.step], text=True),
        ]

    def _duration_text(self, value: float) -> str:
        if not self.has_steps:
            return duration_text(self.plan.instance, value, 5)
        return f"{value:,.{self.decimals}f}" if round(value, self.decimals) else ""


def _widths(painter: QPainter, columns: Sequence[Column], lists: _Lists) -> list[float]:
    """If the page is too narrow, the widest texts are cut short. Figures never are."""
    use_font(painter, lists.font_size, bold=True)
    advance = painter.fontMetrics().horizontalAdvance
    widths = [float(max(map(advance, cells)) + lists.gap + 2) for cells, _ in columns]
    texts = sorted((i for i, column in enumerate(columns) if not column[1]), key=widths.__getitem__)
    room = BODY.width() - sum(width for i, width in enumerate(widths) if i not in texts)
    for done, index in enumerate(texts):
        widths[index] = min(widths[index], room / (len(texts) - done))
        room -= widths[index]
    return [width + room / len(widths) for width in widths]


def _paint_list(painter: QPainter, lists: _Lists, operations: Sequence[Operation]) -> None:
    columns, left, gap = lists.columns(operations), BODY.left(), lists.gap
    painter.setPen(QColor(LIGHT.ink))
    for (cells, figures), width in zip(columns, _widths(painter, columns, lists), strict=True):
        for row, text in enumerate(cells):
            use_font(painter, lists.font_size, bold=row == 0)
            box = QRectF(left + gap / 2, BODY.top() + row * ROW_HEIGHT, width - gap, ROW_HEIGHT)
            write_line(painter, box, text, RIGHT if figures and left > BODY.left() else LEFT)
        left += width
    for row in range(1, len(operations) + 2):
        bottom = BODY.top() + row * ROW_HEIGHT
        painter.setPen(QColor(LIGHT.ink if row == 1 else LIGHT.grid))
        painter.drawLine(QLineF(BODY.left(), bottom, BODY.right(), bottom))


def print_pages(device: QPagedPaintDevice, pages: Sequence[Page], name: str) -> None:
    """Paint pages on a printer or into a PDF. Raises OSError."""
    painter = QPainter()
    if not painter.begin(device):
        raise OSError(0, tr("The printer did not accept the pages"))
    try:
        scale = min(device.width() / WIDTH, device.height() / HEIGHT)
        painter.scale(scale, scale)
        for number, page in enumerate(pages, 1):
            if number > 1:
                device.newPage()
            page.paint(painter, name, number, len(pages))
    finally:
        painter.end()


def save_pages(path: Path, pages: Sequence[Page], name: str) -> None:
    """Save pages as one PDF, or as a picture each, numbered from the second on."""
    check_writable(path)
    if path.suffix.lower() == ".pdf":
        write_atomically(path, _written(lambda buffer: _pdf(buffer, pages, name)))
        return
    paths = [path, *(path.with_stem(f"{path.stem} ({n})") for n in range(2, len(pages) + 1))]
    # Agreeing to replace the first page covers its followers, and nothing else does.
    if not path.exists() and (taken := next((p for p in paths if p.exists()), None)):
        raise FileExistsError(0, tr("{name} already exists", name=taken.name))
    picture = _png if path.suffix.lower() == ".png" else _svg
    for number, (target, page) in enumerate(zip(paths, pages, strict=True), 1):
        paint = partial(page.paint, name=name, number=number, count=len(pages))
        write_atomically(target, _written(partial(picture, paint=paint)))


def _written(write: Callable[[QBuffer], None]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())


def _pdf(buffer: QBuffer, pages: Sequence[Page], name: str) -> None:
    writer, a4 = QPdfWriter(buffer), QPageSize(QPageSize.PageSizeId.A4)
    writer.setTitle(name)
    writer.setResolution(PDF_RESOLUTION)
    writer.setPageLayout(QPageLayout(a4, QPageLayout.Orientation.Landscape, QMarginsF()))
    print_pages(writer, pages, name)


def _png(buffer: QBuffer, paint: Callable[[QPainter], None]) -> None:
    image = QImage(PNG_SCALE * WIDTH, PNG_SCALE * HEIGHT, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(PNG_SCALE, PNG_SCALE)
        paint(painter)
    QImageWriter(buffer, b"png").write(image)


def _svg(buffer: QBuffer, paint: Callable[[QPainter], None]) -> None:
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setSize(QSize(WIDTH, HEIGHT))
    generator.setViewBox(QRect(0, 0, WIDTH, HEIGHT))
    with QPainter(generator) as painter:
        painter.fillRect(generator.viewBox(), Qt.GlobalColor.white)
        paint(painter)
