"""A shop's Jobs sheet in our own format: a row per order, with the columns in any order."""

from dataclasses import replace

from solver.importing.asking import ask_role
from solver.importing.findings import error_at
from solver.importing.mapping.kinds import IGNORE, NOTE
from solver.importing.own.tables import role_under
from solver.importing.proposing.proposal import Proposal
from solver.importing.proposing.times import (
    JOB_FIELDS,
    KEPT_AS_NOTES,
    LABELS,
    Known,
    ask_about_repeats,
    ask_if_job,
    declared_notes,
    known_about,
    lot_size_as_quantity,
    propose_job_rows,
    refuse_oversize,
)
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.model.names import name_key
from solver.workbook.cells import Unreadable, as_text, line_name
from solver.workbook.vocabulary import header_kind, split_unit

UNNAMED = "unnamed"  # its header is neither ours nor a machine's


def propose_shop_jobs(proposal: Proposal, table: Table) -> None:
    known, findings = known_about(proposal, table), proposal.findings
    refuse_oversize(table)
    _give_roles(proposal, table, known)
    products = proposal.own.name_keys("Routings", "product")
    labels = zip(*(column.values for column in table.with_role("job", "product")), strict=True)
    routed = [any(name_key(as_text(name)) in products for name in names) for names in labels]
    totals = [i for i in _named_total(table) if not routed[i]]
    _settle_unnamed(proposal, table, {i: has for i, has in enumerate(routed) if i not in totals})
    propose_job_rows(table, replace(known, saved_by_us=True), findings)
    for index in (i for i in totals if table.records[i] not in table.row_roles):
        if not any(c.keys[index] for c in table.with_role("machine", "product")) and products:
            table.row_roles[table.records[index]] = IGNORE  # it has no work of any kind
            findings.left_out(
                tr(
                    "{where} was not read as a job.",
                    where=line_name(table.records[index], table.record_name(index)),
                )
            )
        elif not known.saved_by_us:
            ask_if_job(table, index, findings)
    if not table.body().records:
        raise error_at(table.corner, tr("The table has a header but no jobs."))
    ask_about_repeats(table, findings)


def _named_total(table: Table) -> list[int]:
    names = table.with_role("job")[0].values
    return [index for index, name in enumerate(names) if header_kind(as_text(name)) == "total"]


def _own_field(column: Column) -> str | None:
    return role_under("Jobs", column.title)


def _give_roles(proposal: Proposal, table: Table, known: Known) -> None:
    names = max(table.columns, key=_rank_as_names)
    names.role = "job"
    noted = declared_notes([column for column in table.columns if column is not names], known)
    rest = [column for column in table.columns if column is not names and column not in noted]
    for column in (c for c in table.columns if c is not names and not c.is_settled):
        column.role = NOTE if column in noted else _role(column, rest, known)
        is_settled = column.title in proposal.own.settings.not_machines or not column.filled
        if name_key(column.title) not in known.machines:
            continue
        if column.role == "machine" and split_unit(column.title)[1]:
            column.machine = column.title
        elif column.role in JOB_FIELDS and not is_settled:
            message = tr(
                "{column} is also the name of a machine or a stage. Which is meant?",
                column=column.description,
            )
            ask_role(proposal.findings, table, column, message, ("machine", column.role))
    lot_size_as_quantity(table)


def _rank_as_names(column: Column) -> tuple[bool, ...]:
    own = _own_field(column)
    return column.role == "job", own == "job", column.kind == "job", own is None


def _role(column: Column, columns: list[Column], known: Known) -> str:
    own, bare = _own_field(column), split_unit(column.title)[0]
    if name_key(column.title) in known.machines:
        # Of two columns with one header, the first is the machine's.
        later = columns[columns.index(column) + 1 :] if own else []
        return own if own in JOB_FIELDS and own not in map(_own_field, later) else "machine"
    if (field := role_under("Jobs", bare)) in JOB_FIELDS:
        return field
    if name_key(bare) in known.machines:
        return "machine"
    if column.kind in (*JOB_FIELDS, "total"):
        return IGNORE if column.kind == "total" else column.kind
    return NOTE if column.kind in (*KEPT_AS_NOTES, *LABELS) and column.filled else UNNAMED


def _settle_unnamed(proposal: Proposal, table: Table, routed: dict[int, bool]) -> None:
    """Numbers are times only if no order with a routing has one, because it needs none."""
    for column in table.with_role(UNNAMED):
        unreadable = [isinstance(value, Unreadable) for value in column.values]
        is_numeric = column.numeric_share + sum(unreadable) / max(1, len(column.filled)) >= 0.5
        beside_routing = any(
            has and (column.numbers[i] or unreadable[i]) for i, has in routed.items()
        )
        if not column.filled:
            column.role = ""
        elif not is_numeric or beside_routing or all(routed.values()):
            column.role = NOTE
        elif column.title:
            column.role = "machine"
        else:
            message = tr("{column} has numbers but no header.", column=column.description)
            ask_role(proposal.findings, table, column, message, (IGNORE, NOTE))
