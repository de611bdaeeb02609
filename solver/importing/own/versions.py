"""What a format version does not read is said, never dropped."""

from collections.abc import Iterator

from solver.importing.asking import ask_setting
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import NOTE
from solver.importing.own.book import OwnBook
from solver.importing.own.headers import new_field, new_job_field
from solver.importing.own.side_tables import HEADER_WITHIN
from solver.importing.tables.pages import place_of
from solver.importing.tables.table import Table
from solver.model.language import tr
from solver.model.wording import listed, with_unit
from solver.workbook.cells import Sheet, as_text
from solver.workbook.draft import NEW_TABLES
from solver.workbook.values import is_blank

USUAL_SPEEDS = 0.1, 10


def question_speeds(machines: Table, findings: Findings) -> None:
    """Without a stated version, a column of that name may well hold revolutions per minute."""
    for column in machines.with_role("speed"):
        for record, (value, number) in enumerate(zip(column.values, column.numbers, strict=True)):
            is_usual = number is not None and USUAL_SPEEDS[0] <= number <= USUAL_SPEEDS[1]
            if not (is_usual or is_blank(value) or number == 0):  # the model refuses 0
                message = tr(
                    "Is the speed “{value}” a ratio, where 2 halves the machine's times? If so, "
                    "the Format version is 2. If it is only a note, rename the column, or for a "
                    "plain line choose version 1.",
                    value=as_text(value)[:40],
                )
                ask_setting(findings, "format_version", message, machines.spot(column, record))
                return


def warn_of_version_2(own: OwnBook, jobs: list[Table], findings: Findings) -> None:
    """For a workbook that is read as version 1."""
    settings = own.settings
    new = (own.named[name] for name in NEW_TABLES if name in own.named)
    more = [page.name for page in new if len(page.sheet.rows) > 1]
    more += [
        f"{place_of(table.head(column))} ({column.title})"
        for table in jobs
        for column in table.with_role(NOTE)
        if column.title not in settings.note_columns and new_job_field(column.title)
    ]
    for name, table in own.side.items():
        more += _new_headers(name, table.sheet)
    if settings.values.pop("overtaking", None) is not None:
        more.append(with_unit(place_of(settings.spots["overtaking"]), tr("Overtaking")))
        findings.has_gaps = True
    if more:
        findings.warn(
            tr(
                "The workbook was read as format version 1. Version 2 would also read: {more}. "
                "To plan with that, set Format version to 2 in Settings.",
                more=listed(more),
            )
        )


def _new_headers(kind: str, sheet: Sheet) -> Iterator[str]:
    rows = sorted(sheet.rows)
    header = next((row for row in rows[:HEADER_WITHIN] if len(sheet.rows[row]) > 1), None)
    if header is None:
        return
    for column, title in sheet.rows[header].items():
        field = new_field(kind, as_text(title))
        is_name = field == "stage" and column == min(sheet.rows[header])
        filled = any(not is_blank(sheet.get(row, column)) for row in rows if row > header)
        if field and filled and not is_name:
            yield f"{sheet.place((header, column))} ({as_text(title)})"
