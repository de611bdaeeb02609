"""Find the table of orders and further tables about them, and propose their columns.

A table is recognised by the values that it shares with the table of processing times.
"""

import re
from functools import partial

from solver.importing.asking import (
    ask_kind,
    ask_role,
    ask_setting,
    ask_which_table,
    column_flag,
    role_text,
    set_role,
)
from solver.importing.mapping.kinds import (
    IDENTITIES,
    IGNORE,
    KINDS,
    NOTHING,
    OPEN,
    PER_PIECE,
    ROLES,
    WORK_KINDS,
)
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.meanings import OTHER, QUANTITIES, meaning, says, topic
from solver.importing.proposing.proposal import (
    MATCHING,
    Proposal,
    all_meant,
    may_be_key,
    meant,
    overlap,
    unknown_numbers,
)
from solver.importing.proposing.routings import best_key
from solver.importing.proposing.shapes import goes_on_in
from solver.importing.tables.measures import measure
from solver.importing.tables.pages import place_of
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, Table
from solver.model.language import tr
from solver.workbook.vocabulary import bracketed

_NO_ORDERS = {"stock", "component", "done", "money"}


def choose_orders(proposal: Proposal) -> None:
    """Choose the table of orders, if there is one, or ask which of several it is."""
    if proposal.of("orders"):
        return
    work = proposal.of(*WORK_KINDS)
    ranks = {table: rank for table in proposal.unused if (rank := _rank(table, work))}
    best = [table for table in ranks if ranks[table] == max(ranks.values())]
    if all(goes_on_in(best[0], table) for table in best[1:]):
        for table in best:
            table.kind = "orders"
    else:
        message = tr("Several tables could hold the orders. Which is to be planned?")
        ask_which_table(proposal.findings, message, dict.fromkeys(best, "orders"))


def _rank(table: Table, work: list[Table]) -> tuple[bool, ...] | None:
    """Return the evidence that a table holds the orders, or None if it cannot."""
    links, about, main = _links_to(table, work), topic(table), work[0]
    if (about & _NO_ORDERS and "order" not in about) or _is_about_other_things(table):
        return None
    is_named = bool(meant(table, "job", "lot")) or ("job" in links and main.kind == "routings")
    has_quantities = bool(meant(table, *QUANTITIES))
    has_products = bool(meant(table, "product"))
    is_complete = is_named and has_quantities and has_products
    if main.first("quantity") or (main.first("job") and meant(main, "quantity")):
        fits = is_complete and bool(links)  # the table of work would do as orders itself
    elif links:
        fits = has_quantities or (is_named and (has_products or bool(meant(table, "due", "end"))))
    else:  # so that the planner hears that none of them has a routing
        fits = is_complete and any(meaning(c) != "job" for c in main.with_role(*IDENTITIES))
    rank = not table.page.is_hidden, bool(links), has_quantities, is_named, "job" in links
    return rank if fits else None


def propose_order_keys(proposal: Proposal, table: Table) -> None:
    """Find the columns that name each order, and that join it to its routing."""
    work = proposal.of(*WORK_KINDS)
    links = _links_to(table, work)
    if links.keys() == {"job"} and _names_products(table, links["job"]):
        links = {"product": links["job"]}
        for column in (column for other in work for column in other.with_role("job")):
            column.role = "product"
    for role, column in links.items():
        proposal.give(table, role, [column])
    for role, candidates in (("job", _job_names(table)), ("product", meant(table, "product"))):
        ranked = sorted(candidates, key=lambda c: (-len(c.distinct), "name" in says(c)))
        proposal.give(table, role, ranked[:1])
    if (jobs := table.first("job")) and not jobs.is_unique:
        items = [column for column in meant(table, "product") if column.is_numeric]
        proposal.give(table, "line", (meant(table, "line") or items)[:1])
    if any(other.first("routing") for other in work):
        proposal.give(table, "routing", meant(table, "routing")[:1] if not links else [])
    if versions := {key for t in work for c in t.with_role("version") for key in c.distinct}:
        stated = all_meant(table, "version", "variant")
        proposal.give(table, "version", [c for c in stated if c.share_in(versions) >= MATCHING])


def _names_products(table: Table, column: Column) -> bool:
    """Return whether the rows of a table of times are products, which the orders refer to."""
    has_names = any(other is not column for other in meant(table, "job"))
    is_product = has_names or meaning(column) == "product" or not column.is_unique
    return is_product and meaning(column) != "job"


def _job_names(table: Table) -> list[Column]:
    unique = [c for c in all_meant(table, "lot", "operation", "id", None) if c.is_unique]
    labels = [c for c in unique if not c.is_numeric or meaning(c) in ("operation", "id")]
    labels += [c for c in meant(table, OTHER) if c.is_unique and "order" in says(c)]
    return meant(table, "job") or [column for column in labels if not column.has_dates][:1]


def question_missing_quantities(proposal: Proposal) -> None:
    """Ask before times per piece are planned without any quantities.

    Routings alone are more often half of an export than a plan for one piece of each.
    """
    tables = proposal.of("orders", "details", *WORK_KINDS)
    if proposal.mapping.unordered or any(t.first("quantity", "lot_size", OPEN) for t in tables):
        return
    for table in (table for table in proposal.of(*WORK_KINDS) if not table.is_own):
        is_lone_grid = table.kind == "times" and len(tables) == 1
        is_per_piece = not is_lone_grid and any(c.basis == PER_PIECE for c in table.columns)
        is_master = table.kind == "routings" and table.first("setup") and not table.first("job")
        if is_per_piece or is_master or table.first("rate", "base"):
            message = tr(
                "The times are for pieces, but nothing gives quantities. Open this together with "
                "the file of orders, or plan one piece of each."
            )
            ask_setting(proposal.findings, "unordered", message, table.corner)
            return


# --- Quantities, dates, priorities and families, on whichever table they stand ---


_SCALED = re.compile(r"(?i)000|[千万]|\b(k|kpcs|thousands?|tsd|tausend|mil|miles|milliers|bin)\b")


def propose_order_fields(proposal: Proposal, table: Table) -> None:
    """Find the quantities, dates, priorities and families in a table about single orders."""
    rest = table.spare_role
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
            ask_role(proposal.findings, table, column, message, _priority_roles(table, column))
    proposal.give(table, "family", meant(table, "family")[:1])


def propose_product_fields(proposal: Proposal, table: Table) -> None:
    """Find the families in a table about products, and ask about its lot sizes.

    A lot size may split the orders, be what a time is for, or only serve for costing.
    """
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
    """Ask what a quantity counts under a header such as "Qty (1000 pcs)" or "Qty (kg)"."""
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


def _priority_roles(table: Table, column: Column) -> list[str]:
    """Return what a column of priorities could mean."""
    return [*["level"] * (0 in column.numbers), "priority", "rank", table.spare_role]


def question_zero_priorities(proposal: Proposal) -> None:
    """Ask about a priority of 0, which is normal in many systems and counts for nothing here."""
    for table in (t for t in proposal.of(*KINDS.keys() - {NOTHING}) if not t.is_own):
        for column in (c for c in table.with_role("priority") if 0 in c.numbers):
            message = tr(
                "{column} is 0 in {place}. Is that the normal priority, or does that order's "
                "lateness not count?",
                column=column.description,
                place=place_of(table.spot(column, column.numbers.index(0))),
            )
            ask_role(proposal.findings, table, column, message, _priority_roles(table, column))


# --- Further tables about the same orders or products, such as an item list ---


def propose_details(proposal: Proposal) -> None:
    """Find further tables that add fields to the orders or products.

    One that could change the plan in some other way is asked about.
    """
    known = proposal.of("orders", *WORK_KINDS)
    for table in proposal.of("details"):
        proposal.take_flags(table)
        _propose_roles(proposal, table, _links_to(table, known))
    for table in proposal.unused:
        is_off_topic = topic(table) & {"stock", "component", "done"} or table.page.is_hidden
        if is_off_topic or _is_about_other_things(table) or not (links := _links_to(table, known)):
            continue
        if _could_change_the_work(proposal, table):
            message = tr(
                "{table} is about the same jobs or products. What is it?", table=table.name
            )
            ask_kind(proposal.findings, table, message, ("orders", "routings", "times", "details"))
        elif _adds_something(proposal, table, links):
            table.kind = "details"
            proposal.take_flags(table)
            _propose_roles(proposal, table, links)


def _is_by_order(proposal: Proposal, links: dict[str, Column]) -> bool:
    is_product = "job" not in links or meaning(links["job"]) == "product"
    return not (is_product and proposal.of("orders"))


def _adds_something(proposal: Proposal, table: Table, links: dict[str, Column]) -> bool:
    orders = proposal.of("orders") or proposal.of(*WORK_KINDS)
    if "routing" in links and not any(each.first("routing") for each in orders):
        return True  # it leads from products to their routings
    wanted = ["family", "lot_size"]
    wanted += ["due", "release", "priority", "status"] if _is_by_order(proposal, links) else []
    lacking = [role for role in wanted if not any(each.first(role) for each in orders)]
    changeovers = proposal.of("changeovers", "changeover_matrix")
    families = {key for t in changeovers for c in t.with_role("from_family") for key in c.distinct}
    others = [column for column in table.free if column not in links.values()]
    has_families = any(column.share_in(families) >= MATCHING for column in others)
    is_unique = any(column.is_unique for column in links.values())
    return is_unique and bool(has_families or all_meant(table, *lacking))


def _propose_roles(proposal: Proposal, table: Table, links: dict[str, Column]) -> None:
    for role, column in links.items():
        proposal.give(table, role, [column])
    if table.first("routing") and (products := meant(table, "product")):
        proposal.give(table, "product", [best_key(proposal, table, products)])
    is_by_order = _is_by_order(proposal, links) or table.first("job")
    (propose_order_fields if is_by_order else propose_product_fields)(proposal, table)


def _could_change_the_work(proposal: Proposal, table: Table) -> bool:
    """Return whether a table may hold more times, or the quantities that are missing."""
    work = proposal.of(*WORK_KINDS)
    is_beside_times = any(each.page is table.page and each.kind == "times" for each in work)
    if proposal.choices.sheet or is_beside_times or "money" in topic(table):
        return False
    has_quantities = any(t.first("quantity", OPEN) for t in proposal.of("orders") + work)
    if not has_quantities and (unknown_numbers(table) or meant(table, "quantity", "some_quantity")):
        return True
    timed = all_meant(table, "setup", "time", "some_time", "rate", "base", "cavities")
    places = all_meant(table, "alternative", "machine", "centre")
    return bool(timed or places) and "done" not in _senses_in(table)


# --- Columns that refer to other tables ---


def _links_to(table: Table, others: list[Table]) -> dict[str, Column]:
    """Return, for each role among the others' keys, this table's free column with its values."""
    links: dict[str, Column] = {}
    for key in (column for other in others for column in other.with_role(*IDENTITIES)):
        free = [c for c in table.free if may_be_key(c) and c not in links.values()]
        best = max(free, key=partial(_fit, key), default=None)
        if best and _fit(key, best):
            links.setdefault(key.role, best)
    return links


def _fit(key: Column, column: Column) -> float:
    share = overlap(column, key)
    if meaning(column) == meaning(key) is not None:
        return share and share + 0.25
    is_chance = column.has_small_numbers and meaning(column) not in IDENTITIES
    return share if share >= MATCHING and not is_chance else 0


def _senses_in(table: Table) -> set[str]:
    return {sense for column in table.columns for sense in says(column)}


def _is_about_other_things(table: Table) -> bool:
    """Return whether a table is a bill of materials, a stock list, or a log of what was done."""
    said = _senses_in(table)
    is_stock = "stock" in said and not meant(table, "job", "due", "family", "routing")
    is_log = "done" in said and all_meant(table, "machine", "centre", "operation", "step")
    return "component" in said or is_stock or bool(is_log and not meant(table, "due"))
