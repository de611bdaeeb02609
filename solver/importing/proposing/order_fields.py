"""Quantities, dates, priorities and families, on whichever table they stand."""

import re

from solver.importing.asking import ask_role, column_flag, role_text, set_role
from solver.importing.mapping.kinds import IGNORE, NOTE, OPEN, ROLES
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.doubts import priority_roles
from solver.importing.proposing.meanings import OTHER, meaning, says
from solver.importing.proposing.proposal import Proposal, all_meant, meant, unknown_numbers
from solver.importing.tables.measures import measure
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Table
from solver.model.language import tr
from solver.workbook.vocabulary import bracketed

_SCALED = re.compile(r"(?i)000|[千万]|\b(k|kpcs|thousands?|tsd|tausend|mil|miles|milliers|bin)\b")


def propose_order_fields(proposal: Proposal, table: Table) -> None:
    """For a table whose rows are about single orders."""
    rest = NOTE if NOTE in ROLES[table.kind] else IGNORE
    _propose_quantities(proposal, table, rest)
    if not table.first("quantity", OPEN) and any(c.has_dates for c in meant(table, "due", "end")):
        # Beside dates, plain numbers under "Released" may be pieces.
        plain = [c for c in meant(table, "release") if not (c.has_dates or measure(c.title).unit)]
        plain = [c for c in plain if c.has_plain_numbers and not says(c) & {"date", "time", "day"}]
        proposal.ask_about(table, plain, "quantity", "release", rest)
    for role, meanings in (("due", ("due", "end")), ("release", ("release",))):
        moments = [c for c in meant(table, *meanings) if c.has_dates or c.is_numeric]
        proposal.give(table, role, moments)
    if not table.first("due", OPEN):
        proposal.ask_about(table, meant(table, "date"), "due", "release", rest)
    for column in meant(table, "priority") if not table.first("priority", "level", "rank") else ():
        if column.is_numeric and len(column.distinct) > 1:
            message = tr(
                "In {column}, is a large or a small number more urgent?", column=column.description
            )
            ask_role(proposal.findings, table, column, message, priority_roles(table, column))
    proposal.give(table, "family", meant(table, "family")[:1])


def propose_product_fields(proposal: Proposal, table: Table) -> None:
    """A lot size here may split the orders, be what a time is for, or only serve for costing."""
    is_by_order = table.kind == "routings" and table.first("job")
    meanings = ["lot_size"] if is_by_order else ["lot_size", "lot", "quantity", "some_quantity"]
    sizes = [c for c in all_meant(table, *meanings) if c.is_numeric and c.vector.max() > 1]
    roles = [role for role in ("base", "lot_size") if role in ROLES[table.kind]]
    proposal.ask_about(table, sizes, *roles, IGNORE)
    proposal.give(table, "family", meant(table, "family")[:1])


def _propose_quantities(proposal: Proposal, table: Table, rest: str) -> None:
    stated = all_meant(table, "quantity", "open_quantity") or meant(table, "some_quantity", "count")
    if table.kind == "routings":  # there, a count is of machines
        stated = [column for column in stated if meaning(column) != "count"]
    sizes = [column for column in all_meant(table, "lot_size", "lot") if column.is_numeric]
    quantity = proposal.give(table, "quantity", [c for c in stated if c.is_numeric])
    if quantity and meaning(quantity) != "open_quantity" and not meant(table, "open_quantity"):
        for column in (column for column in meant(table, "done") if any(column.numbers)):
            message = tr("Is {column} to be taken off the quantity?", column=column.description)
            ask_role(proposal.findings, table, column, message, ("done", rest))
    if table.kind == "routings":
        first = "lot_size" if table.first("quantity", OPEN) else "quantity"
        proposal.ask_about(table, sizes, first, "base", rest)
    elif table.first("quantity", OPEN):
        proposal.give(table, "lot_size", meant(table, "lot_size"))
        proposal.ask_about(table, [c for c in sizes if not c.role], "lot_size", rest)
    elif not proposal.give(table, "quantity", sizes) and table.kind == "orders":
        weights = [c for c in meant(table, OTHER) if c.is_numeric and "measure" in says(c)]
        proposal.ask_about(table, unknown_numbers(table) + weights, "quantity", "due", rest)


def question_scaled_quantities(proposal: Proposal) -> None:
    """ "Qty (1000 pcs)" and "Qty (kg)" do not count what the times are for."""
    for table in (table for table in proposal.tables if not table.is_own):
        for column in (c for c in table.with_role("quantity") if not c.is_settled):
            is_scaled = _SCALED.search(column.title)
            if not is_scaled and "measure" not in senses(bracketed(column.title) or ""):
                continue
            texts = {1: tr("what the times are for")}
            texts |= {n: tr("{count:,} pieces each", count=n) for n in (1_000, 10_000) if is_scaled}
            role = set_role(table, column, "quantity")
            answers = [
                Answer(text, (role, Change("per", 1 / n, table.place, column.label)))
                for n, text in texts.items()
            ]
            answers.append(Answer(role_text(table, IGNORE), (set_role(table, column, IGNORE),)))
            column.role = OPEN
            message = tr("What do the numbers in {column} count?", column=column.description)
            flags = f"{column_flag(table, column, 'quantity')}, or per = 0.001 in the mapping"
            proposal.findings.ask(message, table.head(column), answers, flags)
