"""Tables with a column of times for each machine."""

import re

from solver.importing.asking import ask_row
from solver.importing.mapping.kinds import IGNORE, NOTE, PER_PIECE, READ
from solver.importing.proposing.meanings import says, topic
from solver.importing.proposing.proposal import Proposal
from solver.importing.proposing.times.columns import UNSURE, Known, roles_by_header
from solver.importing.proposing.times.evidence import roles_by_evidence
from solver.importing.proposing.times.rows import propose_job_rows
from solver.importing.tables.measures import measure
from solver.importing.tables.names import machine_name, route_names
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, Table, key_of
from solver.model import limits
from solver.model.checks import size_problem
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.workbook.cells import as_text
from solver.workbook.vocabulary import split_unit, without_brackets

SPARE_LINES = 100  # totals and notes that a table at the limits may also have
_ABOUT_TIMES = re.compile(r"\btimes\b|单位", re.IGNORECASE)
_QUALIFIERS = {"time", "setup", "piece", "step", "rate", "quantity", "lot"}


def known_about(proposal: Proposal, table: Table) -> Known:
    own = proposal.own
    return Known(
        own.machine_keys() if own.is_shop else own.name_keys("Machines", "machine"),
        own.settings.note_columns,
        table.is_own,
        table.is_own and own.settings.has_version,
        own.version,
    )


def refuse_oversize(table: Table) -> None:
    """Before any work is spent on it."""
    rows, columns = len(table.records), len(table.columns)
    if rows > limits.MAX_JOBS + SPARE_LINES or columns > limits.MAX_MACHINES + SPARE_LINES:
        raise InputError(size_problem(rows, columns - 1) or "")


def propose_times(proposal: Proposal, table: Table) -> None:
    known = known_about(proposal, table)
    refuse_oversize(table)
    roles_by_header(table, known)
    if not known.saved_by_us:
        _pair_with_machines(table)
    propose_job_rows(table, known, proposal.findings)
    jobs = table.body()
    if not jobs.records:
        raise InputError(
            tr("Sheet {sheet} has no table of processing times.", sheet=table.page.name)
        )
    roles_by_evidence(jobs, known, proposal.findings)
    for column, settled in zip(table.columns, jobs.columns, strict=True):
        column.role = settled.role
    footnotes = (table.record_name(i) for i, r in enumerate(table.records) if r in table.row_roles)
    table.captions[:0] = filter(_ABOUT_TIMES.search, footnotes)
    _name_machines(table, known)
    if not table.is_own:
        _find_routes(table)
    _ask_about_short_lines(proposal, table)


def _name_machines(table: Table, known: Known) -> None:
    titles = [measure(text) for text in (*table.captions[-1:], table.page.title)]
    has_rates = any(title.is_rate for title in titles) or (
        "rate" in topic(table) and "time" not in topic(table)
    )
    for column in table.with_role("machine", "rate"):
        if name_key(column.title) in known.machines:
            is_as_typed = known.saved_by_us or split_unit(column.title)[1]
            column.machine = column.title if is_as_typed else column.machine
            continue
        stated = measure(column.title)
        is_rate = (
            (stated.is_rate and stated.unit)
            or measure(column.above).is_rate
            or (has_rates and not stated.unit)
        )
        if is_rate and not column.is_settled:
            column.role = "rate"
            column.unit = (
                None
                if stated.is_rate or column.above
                else next((t.unit for t in titles if t.is_rate), None)
            )
        if column.machine is None and (
            column.role == "rate"
            or ":ss" in column.title
            or (
                stated.unit
                and (stated.per != 1 or not column.stated_unit)
                and stated.basis == PER_PIECE
            )
        ):
            column.machine = bare_name(column)
        elif column.machine is None and column.title.isdigit() and not known.ours:
            column.machine = f"M{column.title}"


def bare_name(column: Column) -> str:
    """The header without words such as "time", "set-up" and "pcs/h"."""

    def is_qualifier(word: str) -> bool:
        said = senses(word)
        return (
            (bool(said) and said <= _QUALIFIERS)
            or measure(word).is_rate
            or (len(word) > 1 and not said and not word.isdigit() and bool(measure(word).unit))
        )

    words = re.split(
        r"[\s_]+",
        re.sub("(准备|换型|加工|单件)?(时间|工时)$|准备$", "", without_brackets(column.title)),
    )
    name = " ".join(word for word in words if not is_qualifier(word)).strip(" -:")
    return name or without_brackets(column.above) or column.title


def _pair_with_machines(table: Table) -> None:
    """ "Saw set-up" beside "Saw run", or "Set-up" and "Run" under "Saw"."""
    numeric = [c for c in table.columns if c.is_numeric and not c.is_settled and c.role != "job"]
    extras = {c: role for c in numeric for role in ("step", "setup") if role in senses(c.header)}
    runs = {key_of(bare_name(c)): c for c in numeric if c not in extras}
    for column, role in extras.items():
        if run := runs.get(key_of(name := bare_name(column))):
            column.role, column.machine = role, name
            run.role, run.machine = "machine", name
    for column in table.with_role(UNSURE) if table.first("setup") else ():
        column.machine = bare_name(column)


def _find_routes(table: Table) -> None:
    machines = {
        key_of(machine_name(c, n)) for n, c in enumerate(table.with_role("machine", "rate"), 1)
    }
    for column in (
        c for c in table.with_role(NOTE) if not c.is_settled and not table.first("route")
    ):
        routes = [route_names(as_text(text)) for text in column.filled_set]
        is_titled = says(column) & {"route", "step"} or any(
            re.search("[>→]", as_text(v)) for v in column.filled_set
        )
        if is_titled and any(
            len(route) > 1 and set(map(key_of, route)) <= machines for route in routes
        ):
            column.role = "route"


def _ask_about_short_lines(proposal: Proposal, table: Table) -> None:
    """In separated text a line that ends early was cut off; a blank time has its separator."""
    sheet, machines = table.sheet, table.with_role("machine", "rate")
    for index, record in enumerate(table.records if sheet.widths and machines else ()):
        addresses = (column.addresses[index] for column in machines)
        short = next(((r, c) for r, c in addresses if c >= sheet.widths.get(r, c + 1)), None)
        if short and record not in table.row_roles and len(sheet.rows[short[0]]) > 1:
            message = tr(
                "The line ends after {width} cells, so it may be cut short. Is it a job that "
                "skips the last machines?",
                width=sheet.widths[short[0]],
            )
            ask_row(proposal.findings, table, index, message, (READ, IGNORE), (table.page, short))
