"""Find the orders in files that are read onto a plan, and so need no processing times."""

from itertools import product

from solver.importing.findings import error_at
from solver.importing.mapping.kinds import NOTE, NOTHING, OPEN, WORK_KINDS
from solver.importing.proposing.meanings import meaning
from solver.importing.proposing.proposal import MATCHING, Proposal, may_be_key, meant
from solver.importing.proposing.shapes import headers, work_kind
from solver.importing.proposing.work import choose_work
from solver.importing.tables.pages import Page
from solver.importing.tables.table import Column, Table, key_of
from solver.model.instance import Instance
from solver.model.language import tr
from solver.workbook.vocabulary import split_unit


def choose_order_list(plan: Instance, proposal: Proposal, page: Page | None) -> None:
    """Choose the table of today's orders, and find the columns that match the plan's names.

    Files that also have the plan's kind of times are read like any others.
    """
    if any(_holds_work(table, plan) for table in proposal.tables):
        choose_work(proposal, page)
        return
    for table in (table for table in proposal.of("times") if not table.is_chosen):
        table.kind, table.is_own, proposal.own.is_shop = NOTHING, False, False
    products = [order.product for order in plan.orders] + [step.product for step in plan.routings]
    known = {
        "job": {key_of(order.name) for order in plan.orders},
        "product": set(map(key_of, filter(None, products))),
    }
    if not proposal.of("orders"):
        tables = [table for table in proposal.unused if page in (None, table.page)]
        if not (ranks := {table: rank for table in tables if any(rank := _rank(table, known))}):
            message = tr("No orders were found. They need a column of their names or numbers.")
            raise error_at(tables[0].corner if tables else None, message)
        best = max(ranks, key=lambda table: (not table.page.is_hidden, ranks[table]))
        for table in (t for t in tables if t.page is best.page and headers(t) == headers(best)):
            table.kind = "orders"  # one list, broken into pages
    for index, table in enumerate(proposal.of("orders")):
        table.is_main = index == 0
        proposal.take_flags(table)
        _find_lines(table, known["job"])
        for role, values in known.items():
            if not table.first(role) and (column := _column_with(table, role, values)):
                column.role = role


def question_unread_dates(plan: Instance, proposal: Proposal) -> None:
    """Ask about a list's dates if none was read as a due date, though the plan has due dates."""
    has_due = any(table.first("due", OPEN) for table in proposal.tables)
    if not has_due and any(order.due is not None for order in plan.orders):
        for table in proposal.of("orders"):
            dated = [column for column in table.with_role(NOTE) if column.has_dates]
            proposal.ask_about(table, dated, "due", "release", NOTE)


def _find_lines(table: Table, names: set[str]) -> None:
    """Find order lines by the plan's names, such as S1-20, even if today no order has two."""
    jobs = table.with_role("job") or meant(table, "job")
    lines = meant(table, "line") or [c for c in meant(table, "product") if c.is_numeric]
    for job, line in product(jobs, lines):
        pairs = zip(job.keys, line.keys, strict=True)
        if not table.first("line") and any(key_of(f"{a}-{b}") in names for a, b in pairs):
            job.role, line.role = "job", "line"


def _holds_work(table: Table, plan: Instance) -> bool:
    if table.kind in WORK_KINDS and (table.is_chosen or table.kind != "times"):
        return True
    machines = {key_of(name) for name in plan.machinery.meanings if name}
    titles = {key_of(text) for c in table.columns for text in (c.title, split_unit(c.title)[0])}
    kind = "times" if table.kind == "times" else table.kind == NOTHING and work_kind(table)
    if kind == "times":
        return bool(machines & titles) or table.columns[0].share_in(machines) >= MATCHING
    return bool(kind) and not table.is_chosen


def _rank(table: Table, known: dict[str, set[str]]) -> tuple[bool, ...]:
    has_jobs, has_products = (bool(_column_with(table, *pair)) for pair in known.items())
    is_named = bool(meant(table, "job"))
    is_wanted = bool(meant(table, "quantity", "open_quantity", "due"))
    return has_jobs and is_wanted, has_jobs, is_named and is_wanted, has_products, is_named


def _column_with(table: Table, role: str, values: set[str]) -> Column | None:
    """Return the column that best matches these values. Small numbers need a fitting header."""

    def fit(column: Column) -> float:
        shared = len(column.distinct & values) / min(len(column.distinct), len(values) or 1)
        is_chance = column.has_small_numbers and meaning(column) != role
        return 0 if is_chance or shared < MATCHING else shared + (meaning(column) == role)

    columns = [column for column in table.free if column.distinct and may_be_key(column)]
    return max((column for column in columns if fit(column)), key=fit, default=None)
