"""Propose the unit of each column of times or dates, and whether its times are per piece.

A column's own header counts first, and then the table's titles. What neither tells is asked.
"""

import re
from collections import Counter

from solver.importing.asking import ask_role, ask_setting, ask_unit
from solver.importing.mapping.kinds import (
    CLOCKS,
    DATE,
    IGNORE,
    OPEN,
    PER_JOB,
    PER_PIECE,
    WORK_KINDS,
    has_unit,
)
from solver.importing.proposing.meanings import says
from solver.importing.proposing.proposal import Proposal
from solver.importing.tables.measures import OTHER, Measure, measure
from solver.importing.tables.pages import place_of
from solver.importing.tables.table import RUN_ROLES, Column, Table, unit_column
from solver.model.language import tr
from solver.model.units import SECONDS_IN
from solver.workbook.cells import as_text
from solver.workbook.schema import MOMENT_FIELDS, ROUTINGS
from solver.workbook.values import lost_dates
from solver.workbook.vocabulary import bracketed, lookup, times_mentioned, unit_mentioned

_FAILURES = ("mtbf", "repair", "failure_rate")


def propose_units(proposal: Proposal) -> None:
    """Give each column of times or dates its unit and its basis, or ask for them."""
    timed = [
        (table, column)
        for table in proposal.tables
        for column in table.columns
        if has_unit(table.kind, column.role) and column.filled
    ]
    for table, column in timed:
        if column.role in MOMENT_FIELDS:
            _propose_moments(proposal, table, column)
        elif (table.is_own and table.kind != "times") or proposal.own.is_shop:
            _read_own_header(proposal, table, column)
        else:
            _read_header(proposal, table, column)
    for table in proposal.of(*WORK_KINDS, "changeovers", "changeover_matrix"):
        if not (proposal.own.is_shop or (table.is_own and table.kind != "times")):
            _read_titles(proposal, table)
    _ask_about_bare_numbers(proposal, timed)


def _read_own_header(proposal: Proposal, table: Table, column: Column) -> None:
    if column.role != "rate" and column.machine != column.title:
        column.unit = (
            column.unit or _clock_unit(proposal, table, column, None) or column.stated_unit
        )
    if column.role in RUN_ROLES and table.kind in WORK_KINDS and not proposal.mapping.times:
        column.basis = column.basis or times_mentioned(column.title)
    _refuse_unknown_unit(proposal, table, column)


def _refuse_unknown_unit(proposal: Proposal, table: Table, column: Column) -> None:
    text = bracketed(column.title)
    if column.role in _FAILURES and not column.unit and text and not lookup("headers", text):
        message = tr("“{text}” is not a time unit. Use s, min, h or d.", text=text)
        proposal.findings.refuse(message, table.head(column))


def _read_header(proposal: Proposal, table: Table, column: Column) -> None:
    if column.machine == column.title:  # a listed machine's name may look as if it had a unit
        return
    stated = _header_measure(table, column)
    is_run = column.role in RUN_ROLES and table.kind in WORK_KINDS
    units = unit_column(table, column)
    if units and (is_run or not stated.unit):
        rows = Counter(measure(as_text(value)).basis for value in units.filled)
        if (
            not is_run
            and units.role == "unit"
            and (set(rows) != {None} or ("time" in says(units) and says(units) - {"time", "unit"}))
        ):
            _ask_which_unit(proposal, table, column)
        basis = PER_PIECE if PER_PIECE in rows else PER_JOB if PER_JOB in rows else stated.basis
        stated = Measure(None, basis if None not in rows else stated.basis, per=stated.per)
    if column.unit is None:
        column.per = column.per if column.per != 1 else stated.per
        column.unit = _clock_unit(proposal, table, column, stated.unit) or stated.unit
        if column.role == "rate" and not units and not column.unit:
            if _is_hourly(column):
                column.unit = "h"
            else:
                _ask_which_unit(proposal, table, column)
    is_unclear = stated.basis == OTHER or (stated.basis == PER_PIECE and column.role == "setup")
    if (is_unclear and table.kind in WORK_KINDS) or (column.role == "rate" and stated.unit == "d"):
        message = tr(
            "{column} may not be for what the orders' quantities count, or for an hour of work. "
            "Is it to be read as it stands?",
            column=column.description,
        )
        ask_role(proposal.findings, table, column, message, (column.role, IGNORE))
    if is_run and column.role != "rate" and column.basis is None:
        basis = PER_PIECE if table.first("base") else stated.basis
        column.basis = basis if basis != OTHER else None
    _refuse_unknown_unit(proposal, table, column)


def _is_hourly(column: Column) -> bool:
    """Return whether a rate is per hour, as our own "Rate" is. "Output" may be a day's."""
    is_ours = ROUTINGS["rate"].is_named(column.title)
    return is_ours or bool(re.search(r"(?i)hourly|stunden|horaire|saatlik|小时", column.title))


def _header_measure(table: Table, column: Column) -> Measure:
    """Return what a header says about its numbers, apart from a machine's name in it."""
    own, above = measure(column.title), measure(column.above)
    if table.kind in ("times", "changeover_matrix") and not (
        own.is_rate or column.stated_unit or bracketed(column.title)
    ):
        own = Measure(basis=times_mentioned(column.title))
    if own.unit or not (above.unit or above.basis) or (above.is_rate and column.role != "rate"):
        return own
    return Measure(above.unit, own.basis or above.basis, above.is_rate, above.per)


def _ask_about_bare_numbers(proposal: Proposal, timed: list[tuple[Table, Column]]) -> None:
    """Ask for missing units. A lone table needs none, but joined or dated tables do."""
    work = proposal.of(*WORK_KINDS)
    is_joined = bool(work and proposal.of("orders")) or any(
        table.first("setup", "rate") for table in work
    )
    is_list = any(table.kind == "routings" for table in work)
    bare = [
        (table, column)
        for table, column in timed
        if not (column.unit or unit_column(table, column) or table.record_units)
        and column.has_plain_numbers
        and has_unit(table.kind, column.role)
        and (
            (table.kind in WORK_KINDS and column.role not in MOMENT_FIELDS)
            or (is_joined and not table.is_own)
        )
    ]
    for _, column in timed:
        column.unit = None if column.unit == OPEN else column.unit
    if proposal.stated_unit or proposal.own.is_shop or not bare:
        return
    if any(
        column.unit in SECONDS_IN or unit_column(table, column)
        for table, column in timed
        if table in work and column.role not in MOMENT_FIELDS
    ):
        for table, column in bare if len(bare) < 4 or work[0].kind != "times" else bare[:1]:
            _ask_which_unit(proposal, table, column)
    elif is_joined or (proposal.mapping.start and not proposal.own.is_ours and is_list):
        message = tr("The times have no unit. Which is it?")
        ask_setting(proposal.findings, "unit", message, bare[0][0].head(bare[0][1]))


def _ask_which_unit(proposal: Proposal, table: Table, column: Column) -> None:
    if column.role == "rate":
        message = tr("{column} is pieces per what unit of time?", column=column.description)
    elif proposal.mapping.unit:
        column.unit = proposal.mapping.unit
        return
    else:
        message = tr("{column} has no known unit. Which is it?", column=column.description)
    ask_unit(proposal.findings, table, column, message, ("min", "h", "s", "d"), table.head(column))


# --- Titles, for the columns that say nothing ---


LONGEST_TITLE = 60


def _read_titles(proposal: Proposal, table: Table) -> None:
    """Let a title, the corner or the sheet's name speak for the columns that say nothing."""
    timed = (column for column in table.columns if has_unit(table.kind, column.role))
    columns = [column for column in timed if column.role not in MOMENT_FIELDS]
    corner = [column.title for column in table.with_role("job", "product", "from_family")]
    texts = [text for text in (*corner, *table.captions[::-1], table.page.title) if len(text) > 1]
    measures = (measure(text) for text in texts if len(text) < LONGEST_TITLE)
    titled = [each for each in measures if each.basis in (PER_PIECE, PER_JOB)]
    units = [*map(unit_mentioned, texts), *(each.unit for each in titled)]
    _lend_unit(proposal, table, columns, next(filter(None, units), None))
    runs = [column for column in columns if column.role in RUN_ROLES and column.role != "rate"]
    for column in runs if titled and not titled[0].is_rate and not table.first("base") else ():
        if column.per == 1 and column.basis is None:
            column.per = titled[0].per
    if table.kind in WORK_KINDS:
        stated = {each.basis for each in titled} | set(map(times_mentioned, texts))
        _lend_basis(proposal, table, runs, stated - {None})


def _lend_unit(proposal: Proposal, table: Table, columns: list[Column], unit: str | None) -> None:
    bare = [c for c in columns if not c.unit and not unit_column(table, c) and c.role != "rate"]
    if table.kind == "times" and not unit:
        units = {column.unit for column in columns if column.unit and column.role == "machine"}
        is_suffixed = any(re.search(r"[(\[,]", c.title) for c in bare if c.has_plain_numbers)
        if len(units) == 1 and not is_suffixed and units <= {*SECONDS_IN}:
            unit = units.pop()
    if not proposal.stated_unit or (unit and table.kind not in WORK_KINDS):
        for column in bare:
            column.unit = unit


def _lend_basis(
    proposal: Proposal, table: Table, runs: list[Column], titled: set[str | None]
) -> None:
    headed = {column.basis for column in runs} - {None}
    if len(headed) > 1:
        return
    said = headed or titled
    is_given = proposal.mapping.times or (table.is_own and proposal.own.settings.has_version)
    has_quantities = table.first("quantity", OPEN) or proposal.of("orders") or table.kind != "times"
    for column in runs:
        is_clear = len(said) == 1 and has_quantities and not is_given
        column.basis = next(iter(said)) if is_clear else None


# --- Times with a colon ---


def _clock_unit(proposal: Proposal, table: Table, column: Column, unit: str | None) -> str | None:
    """Return "mm:ss" if "12:30" means that, OPEN if it is asked, or None for hours and minutes."""
    header = column.header.casefold()
    if re.search(r"(?<![h:])\b(mm?|min):(ss|sec|sek)", header):
        if not column.has_whole_minutes:
            return "mm:ss"
        message = tr(
            "The header of {column} says minutes and seconds, but its cells hold hours and "
            "minutes, as a spreadsheet makes of “1:30”. Which are they?",
            column=column.description,
        )
        ask_unit(proposal.findings, table, column, message, [*CLOCKS][::-1], table.head(column))
        return OPEN
    clocks = (i for i, v in enumerate(column.values) if isinstance(v, str) and v.count(":") == 1)
    record = next(clocks, None)
    if record is None or unit == "h" or table.is_own or re.search(r"h:m", header):
        return None
    if unit or (table.kind != "times" and (proposal.of("orders") or table.first("quantity"))):
        message = tr(
            "What is “{value}” in {column}?", value=column.values[record], column=column.description
        )
        ask_unit(
            proposal.findings, table, column, message, [*CLOCKS][::-1], table.spot(column, record)
        )
        return OPEN
    return None


# --- Due dates and releases ---


_SERIAL_YEARS, _COMPACT_YEARS = (40_000, 60_000), (20_000_101, 21_000_101)


def _propose_moments(proposal: Proposal, table: Table, column: Column) -> None:
    """Decide or ask whether numbers such as 46447 or 20270301 are dates without a format."""
    if column.unit:
        return
    numbers = [number for number in column.numbers if number]
    low, high = min(numbers, default=0), max(numbers, default=0)
    column.unit = column.stated_unit
    if not table.is_own and _COMPACT_YEARS[0] <= low <= high < _COMPACT_YEARS[1]:
        column.unit = DATE
        return
    start = proposal.mapping.start or proposal.own.settings.values.get("plan_start")
    lost = lost_dates(column.values, start, column.unit or proposal.stated_unit)
    is_serial = (
        not table.is_own and not column.unit and _SERIAL_YEARS[0] <= low <= high < _SERIAL_YEARS[1]
    )
    if is_serial and ("date" in says(column) or column.has_dates):
        column.unit = DATE
    elif lost or is_serial:
        spot = table.spot(column, lost[0] if lost else 0)
        message = tr(
            "The numbers in {column} look like dates that have lost their format.",
            column=column.title,
        )
        if column.unit or (table.is_own and proposal.own.settings.has_version):
            warning = tr(
                "{place}: {message} They were read as working time.",
                place=place_of(spot),
                message=message,
            )
            proposal.findings.warn(warning)
        else:
            question, units = (
                tr("{message} What are they?", message=message),
                (DATE, proposal.stated_unit or "min"),
            )
            ask_unit(proposal.findings, table, column, question, units, spot)
            column.unit = OPEN
