"""Propose how to read a table with a row per operation.

Its columns get their roles in the order of the sections here: whose routing a row belongs to, its
machine, its step, and its times. No column of numbers is dropped or taken on a guess.
"""

import re
from collections import defaultdict
from itertools import pairwise

import numpy as np

from solver.importing.applying.keys import Key, filled_down, keys_of
from solver.importing.asking import ask_about_alike, ask_role, ask_which_column, set_role
from solver.importing.mapping.kinds import IDENTITIES, IGNORE, OPEN, PER_JOB, PER_PIECE, READ
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.meanings import (
    OTHER,
    PLACES,
    QUANTITIES,
    meaning,
    names_machines,
    says,
)
from solver.importing.proposing.proposal import (
    MATCHING,
    Proposal,
    all_meant,
    meant,
    unknown_numbers,
)
from solver.importing.proposing.shapes import (
    holds_steps,
    is_full_list,
    lists_operations,
    step_columns,
)
from solver.importing.tables.measures import RUN, measure, row_basis
from solver.importing.tables.names import are_alike, listed_names
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.workbook.cells import as_text
from solver.workbook.oversights import RoutingRow, misspelt_routings
from solver.workbook.vocabulary import lookup, stem

Owners = list[tuple[str, ...]]


# --- Whose routing a row belongs to ---


def propose_keys(proposal: Proposal, table: Table) -> None:
    """Find the columns that name each row's order, product or routing."""
    is_bare = not any(column.role for column in table.columns)
    if is_bare and is_full_list(table) and not lists_operations(table):
        for role, index in (("job", 0), ("machine", -2), ("time", -1)):
            table.columns[index].role = role
    if meant(table, "product", "routing") and not meant(table, "step"):
        steps = [column for column in meant(table, "job") if _counts_steps(column, table)]
        proposal.give(table, "step", steps)  # "Order" and "Orden" are also the order of steps
    doubtful = [column for column in meant(table, "job") if _may_name_steps(column, table)]
    for role in IDENTITIES:
        candidates = [column for column in meant(table, role) if column not in doubtful]
        if candidates and not table.first(role):
            best_key(proposal, table, candidates).role = role
    proposal.give(table, "job", _jobs_by_other_words(table))
    if not table.first("job"):
        _find_unnamed_jobs(proposal, table)
    for column in doubtful[:1]:
        _question_jobs(proposal, table, column)
    if not table.first(*IDENTITIES):
        unknown = [c for c in all_meant(table, None, "id", "name", "group") if c.is_whole]
        texts = [column for column in unknown if not column.is_numeric]
        joined = [c for c in texts if proposal.likeness(table, c) >= MATCHING]
        proposal.give(table, "product", (joined or unknown)[:4])


def _owners_of(table: Table) -> Owners:
    """Return the keys of the order or product that each row is about."""
    columns = table.with_role("job", "line", "product", "routing")
    owners: Owners = []
    for record in range(len(table.records)):
        keys = tuple(column.keys[record] for column in columns)
        owners.append(keys if any(keys) or not owners else owners[-1])
    return owners


def _varies(column: Column, within: Owners) -> bool:
    """Return whether a column has different values in rows with the same owner."""
    pairs = {pair for pair in zip(within, column.keys, strict=True) if pair[1]}
    return len(pairs) > len({owner for owner, _ in pairs})


def _determines(one: Column, other: Column) -> bool:
    """Return whether each value of one column always comes with the same value of the other."""
    pairs = {pair for pair in zip(one.keys, other.keys, strict=True) if all(pair)}
    return len(pairs) == len({first for first, _ in pairs})


def _may_name_steps(column: Column, table: Table) -> bool:
    """Return whether a column of "orders" may name operations, as Odoo's "Work Order" does."""
    products, places = meant(table, "product", "routing"), meant(table, *PLACES)
    if not products or not places or column.is_numeric or table.first("job"):
        return False
    owners, steps = products[0], step_columns(table)
    if steps and not meant(table, *QUANTITIES):
        rows = set(zip(_filled(owners), steps[0].keys, column.keys, strict=True))
        is_one_each = len(rows) == len({r[:2] for r in rows}) == len({r[::2] for r in rows})
        return is_one_each and len(rows) > len(owners.distinct)
    if len(places[0].distinct) < 2 or not _determines(column, places[0]):
        return False
    wider = [c for c in meant(table, "job") if not _determines(c, places[0])]
    is_nested = len(column.distinct) > 1 and 2 * len(owners.filled) <= len(column.filled)
    return is_nested or any(_determines(other, owners) for other in wider)


def _question_jobs(proposal: Proposal, table: Table, column: Column) -> None:
    jobs = table.first("job")
    if jobs is None:
        message = tr("Does {column} name the orders?", column=column.description)
        ask_role(proposal.findings, table, column, message, ("job", "name"))
    elif len(set(zip(column.keys, _filled(jobs), strict=True))) > len(set(column.keys)):
        column.role = IGNORE if table.first("name") else "name"  # it recurs in several orders
    else:
        ask_which_column(proposal.findings, table, [jobs, column], "job")


def _filled(column: Column) -> list[str]:
    """Return a column's keys, where a blank stands for the one above."""
    above = ""
    return [(above := key or above) for key in column.keys]


def _find_unnamed_jobs(proposal: Proposal, table: Table) -> None:
    """Find a column such as "Reference" that keeps two orders for one product apart."""
    products = table.first("product")
    if not products or not meant(table, *QUANTITIES):
        return
    if proposal.likeness(table, products) >= MATCHING and not meant(table, "due", "end"):
        return  # the orders are elsewhere
    for column in all_meant(table, "id", OTHER, None):
        is_per_row = column.is_unique and len(column.filled) == len(table.records)
        is_whole = all(
            ours or not theirs for ours, theirs in zip(column.keys, products.keys, strict=True)
        )
        if is_per_row or not is_whole or not _determines(column, products) or table.first("job"):
            continue
        is_label = not column.is_numeric or "id" in says(column)
        if meaning(column) == "id" or "order" in says(column):
            column.role = "job"
        elif meaning(column) is None and is_label and not _determines(products, column):
            message = tr("Does {column} name the orders?", column=column.description)
            ask_role(proposal.findings, table, column, message, ("job", IGNORE))


def best_key(proposal: Proposal, table: Table, candidates: list[Column]) -> Column:
    """Return the column that joins best: of an item's code and name, the one another table has."""

    def rank(column: Column) -> tuple[bool, int, bool]:
        is_joined = len(candidates) > 1 and proposal.likeness(table, column) >= MATCHING
        return is_joined, len(column.distinct), "name" not in says(column)

    return max(candidates, key=rank)


def _jobs_by_other_words(table: Table) -> list[Column]:
    """Return columns that name orders as lots, or as OP, which is Spanish and Portuguese."""
    operations = all_meant(table, "operation", "step")
    orders = [c for c in operations if key_of(c.title) == "op" and not _restarts(c)]
    is_apart = orders and len(orders[0].distinct) < len(orders[0].filled) and len(operations) > 1
    lots = [c for c in meant(table, "lot") if not (c.is_numeric and table.first("product"))]
    return orders if is_apart else lots


def _restarts(column: Column) -> bool:
    """Return whether values come back, as step numbers do. An order has one run of rows."""
    changes = sum(one != other for one, other in pairwise(filter(None, column.keys)))
    return changes >= len(column.distinct)


def _counts_steps(column: Column, table: Table) -> bool:
    owner = meant(table, "product", "routing")[0]
    pairs = set(zip(owner.keys, column.keys, strict=True))
    return column.has_small_numbers and _restarts(column) and len(pairs) > len(owner.distinct)


# --- Where an operation is done ---


def propose_machines(proposal: Proposal, table: Table) -> None:
    """Find the columns that name each operation's machine, its alternatives and its stage."""
    if not table.first("machine", "machines") and (candidates := _candidates(proposal, table)):
        _choose(proposal, table, candidates)
    for column in meant(table, "alternative"):
        column.role = "alternative"
    machines = table.first("machine")
    if machines and not machines.is_settled:
        _settle_lists(proposal, table, machines)
    stages = [c for c in all_meant(table, "centre", "stage") if "name" not in says(c)]
    if machines and meaning(machines) != "stage" and stages and not table.first("stage"):
        _settle_stage(proposal, table, machines, stages[0])


def _candidates(proposal: Proposal, table: Table) -> list[Column]:
    """Return the columns of machines, or else of work centres, of stages, or of any names."""
    has_centres = bool(meant(table, "centre"))
    for place in PLACES:
        columns = [column for column in meant(table, place) if column.is_whole]
        if place == "machine" and has_centres:  # numbers may then be its times
            columns = [c for c in columns if not c.is_numeric or "id" in says(c)]
        if columns:
            return columns
    if codes := _codes(proposal, table):
        return codes
    texts = all_meant(table, "line", "operation", "step", "group", "name", None)
    texts = [column for column in texts if not holds_steps(column) and not column.has_dates]
    named = [column for column in texts if meaning(column) in ("line", "operation", "step")]
    return texts if any(meaning(column) in (None, "group") for column in texts) else named or texts


def _codes(proposal: Proposal, table: Table) -> list[Column]:
    """Return each bare "No." that a list of machines has too, or that follows "Work Center"."""
    others = (t for t in proposal.tables if t is not table)
    known = {key for t in others for c in t.columns if names_machines(t, c) for key in c.distinct}
    return [
        column
        for before, column in pairwise(table.columns)
        if column in meant(table, "id")
        and (column.share_in(known) == 1 or _says_what_follows(before))
    ]


def _says_what_follows(column: Column) -> bool:
    said = {senses(as_text(text)) - {"group"} for text in column.filled_set}
    return bool(said) and all(each and each <= {"centre", "machine"} for each in said)


def _choose(proposal: Proposal, table: Table, candidates: list[Column]) -> None:
    """Choose the column of machines. Codes and names are no rivals; "Machine 2" is a choice."""
    best = best_key(proposal, table, candidates)
    if len(candidates) > 1 and all(column.is_numbered for column in candidates):
        for column in candidates:
            column.role = "machine" if column is candidates[0] else "alternative"
    elif not all(_determines(best, other) and _determines(other, best) for other in candidates):
        ask_which_column(proposal.findings, table, candidates, "machine")
    elif all(meaning(column) in (None, "name", "group") for column in candidates):
        message = tr("Does {column} name the machines?", column=best.description)
        ask_role(proposal.findings, table, best, message, ("machine", IGNORE))
    else:
        best.role = "machine"


def _settle_stage(proposal: Proposal, table: Table, machines: Column, stages: Column) -> None:
    is_stage = "stage" in says(stages)
    if is_stage and holds_steps(stages) and not (step_columns(table) or table.first("step")):
        stages.role = "step"
    elif is_stage or _determines(machines, stages):
        stages.role = "stage"
    elif not machines.is_settled:
        machines.role = ""
        ask_which_column(proposal.findings, table, [stages, machines], "machine")


def _settle_lists(proposal: Proposal, table: Table, machines: Column) -> None:
    """Decide or ask whether cells list machines. "Lathe 1, Lathe 2" does; "Cut/Bend" may not."""
    texts = {value for value in machines.filled_set if isinstance(value, str)}
    lists = {text: names for text in texts if len(names := listed_names(text)) > 1}
    if not lists:
        return
    others = (column for t in proposal.tables if t is not table for column in t.columns)
    known = set[str]().union(*(column.distinct for column in others))
    if all(key_of(text) in known for text in lists):
        return
    known |= machines.distinct

    def is_plainly_list(names: list[str]) -> bool:
        is_series = any(are_alike(*pair) for pair in pairwise(names))
        return is_series or all(key_of(name) in known for name in names)

    if doubtful := [text for text, names in lists.items() if not is_plainly_list(names)]:
        message = tr("Is “{text}” one machine, or a list of machines?", text=min(doubtful)[:60])
        ask_role(proposal.findings, table, machines, message, ("machines", "machine"))
    else:
        machines.role = "machines"


# --- Steps, and versions of a routing ---


def propose_steps(proposal: Proposal, table: Table) -> None:
    """Find the columns that number and name the steps, and the one that numbers order lines."""
    owners, steps = _owners_of(table), table.with_role("step") or step_columns(table)
    lines = [c for c in meant(table, "line") if c.is_numeric and _varies(c, owners)]
    if steps and lines and table.first("job"):
        places = [(*owner, key) for owner, key in zip(owners, steps[0].keys, strict=True)]
        proposal.give(table, "line", [column for column in lines if _varies(column, places)][:1])
    proposal.give(table, "step", _telling(_owners_of(table), steps or lines))
    names = [c for c in all_meant(table, "operation", "step", "name") if not c.is_numeric]
    names = [column for column in names if meaning(column) != "name" or _varies(column, owners)]
    if names and not table.first("name"):
        max(names, key=lambda column: "name" in says(column)).role = "name"


def _telling(owners: Owners, steps: list[Column]) -> list[Column]:
    """Return the columns of step numbers that vary, and only the first if they all agree."""
    if len(steps) < 2:
        return steps
    steps = [column for column in steps if _varies(column, owners)] or steps[:1]
    rows = sorted(zip(owners, *(map(_number, column.keys) for column in steps), strict=True))
    for (owner, *ours), (next_owner, *theirs) in pairwise(rows):
        signs = {(a > b) - (a < b) for a, b in zip(ours, theirs, strict=True)}
        if owner == next_owner and len(signs) > 1:
            return steps
    return steps[:1]


def _number(key: str) -> float:
    found = re.search(r"\d+(\.\d+)?", key)
    return float(found[0]) if found else 0.0


def propose_versions(proposal: Proposal, table: Table) -> None:
    """Find or ask for the column that tells one product's routings apart, so none are mixed."""
    owners, step = _owners_of(table), table.first("step")
    for column in table.free if not table.first("version") else ():
        about = meaning(column)
        if about not in ("version", "variant", "validity", "date", "group", "id", None):
            continue
        if about in ("id", None) and (column.is_numeric or len(column.distinct) > 12):
            continue
        rivals = _steps_by_value(owners, column, step or table.first("machine"))
        shared = [len(one & other) for one, other in rivals]
        if about == "version" and rivals and (any(shared) or not step):
            column.role = "version"
            return
        is_whole = any(one == other and len(one) > 1 for one, other in rivals)
        allowed = {"validity": 0, "variant": 2}.get(about or "", 1)  # steps that two may share
        if is_whole or max(shared, default=0) > allowed:
            message = tr(
                "Does {column} tell the routings of one product apart, of which only one is to be "
                "followed?",
                column=column.description,
            )
            may_be_orders = about in ("id", None) and not table.first("job")
            roles = ("version", IGNORE, *["job"] * may_be_orders)
            ask_role(proposal.findings, table, column, message, roles)


def _steps_by_value(owners: Owners, column: Column, steps: Column | None) -> list[list[set[str]]]:
    """Return the steps under the column's first two values, for each routing that has two."""
    found: dict[tuple[str, ...], dict[str, set[str]]] = {}
    for owner, key, step in zip(owners, column.keys, (steps or column).keys, strict=True):
        if key or meaning(column) in ("version", "variant", "validity"):
            found.setdefault(owner, {}).setdefault(key, set()).add(step)
    return [list(values.values())[:2] for values in found.values() if len(values) > 1]


def question_alike_rows(proposal: Proposal, table: Table) -> None:
    """Ask whether rows such as Lathe 1 and Lathe 2, without step numbers, are two steps or one."""
    machines, label = table.first("machine"), table.first("name", "stage")
    if not machines or table.first("step", OPEN) or proposal.mapping.alike:
        return
    owners, names = _owners_of(table), [as_text(value) for value in machines.values]
    is_numbered = all(are_alike(*pair) for pair in pairwise(sorted(set(names) - {""})))
    for before, record in pairwise(range(len(names))):
        if label and label.keys[record]:
            is_alike = label.keys[before] == label.keys[record] and names[before] != names[record]
        else:
            is_alike = not is_numbered and are_alike(names[before], names[record])
        if is_alike and owners[before] == owners[record]:
            spot = table.spot(machines, record)
            ask_about_alike(proposal.findings, names[before], names[record], spot)
            return
    _question_capabilities(proposal, table, machines)


def _question_capabilities(proposal: Proposal, table: Table, machines: Column) -> None:
    """Ask whether rows of products and machines only say what can be made where."""
    owners, names = _owners_of(table), [as_text(value) for value in machines.values]
    pairs = [(a, b) for a, b in pairwise(range(len(names))) if owners[a] == owners[b]]
    pairs = [(a, b) for a, b in pairs if names[a] and names[b]]
    is_master = proposal.of("orders") or table.first("rate")
    if not is_master or table.first("job", "name", "stage") or not pairs:
        return
    if len({stem(name) for name in set(names) if lookup("processes", stem(name))}) < 2:
        before, record = pairs[0]
        spot = table.spot(machines, record)
        ask_about_alike(proposal.findings, names[before], names[record], spot, "one-step")


# --- Times ---


_UNIT_ROLES = {
    **dict.fromkeys(("queue", "teardown", "labour"), IGNORE),
    "setup": "setup_unit",
    "transfer": "transfer_unit",
    "wait": "transfer_unit",
    "time": "unit",
}
_ANY_TIME = ("time", "setup", "transfer")


def propose_run_times(proposal: Proposal, table: Table) -> None:
    """Find the columns of run, set-up and transfer times, and ask about all other numbers."""
    _propose_time(proposal, table)
    setups = _without_labour(meant(table, "setup", "labour_setup"))
    _give_numbered(proposal, table, "setup", [c for c in setups if any(c.numbers)] or setups[:1])
    for role in ("alternative_time", "alternative_setup"):
        for column in meant(table, role) if table.first("alternative") else ():
            column.role = role
    proposal.give(table, "transfer", [c for c in meant(table, "transfer") if any(c.numbers)])
    proposal.give(table, "base", meant(table, "base"))
    proposal.give(table, "count", [c for c in meant(table, "count") if c.vector.max() > 1])
    _propose_unit_columns(table)
    _question_setups_in_totals(proposal, table)
    _ask_about_the_rest(proposal, table)


def propose_basis(proposal: Proposal, table: Table) -> None:
    """Find the column that says what each row's time is for: "Item" or "Lot", "Setup" or "Run"."""

    def tells(column: Column) -> bool:
        found = {row_basis(as_text(value)) for value in column.filled_set}
        if found >= {PER_PIECE, PER_JOB}:
            return True
        return None not in found and (len(found) > 1 or ("base" in says(column) and found != {RUN}))

    few = [column for column in table.free if len(column.distinct) < 6 and not column.is_numeric]
    proposal.give(table, "basis", [c for c in few if meaning(c) != "unit" and tells(c)])


def _question_setups_in_totals(proposal: Proposal, table: Table) -> None:
    time = table.first("time")
    for setups in table.with_role("setup") if time and meaning(time) == "total_time" else ():
        message = tr(
            "The times are totals. Is {column} to be added, or left out because they include it?",
            column=setups.description,
        )
        ask_role(proposal.findings, table, setups, message, ("setup", IGNORE))


def _propose_time(proposal: Proposal, table: Table) -> None:
    rates = meant(table, "rate")
    stated = [column for column in rates if measure(column.title).is_rate]
    times = [c for c in all_meant(table, "time") if any(c.numbers)] or meant(table, "time")
    # "Machine", between "Setup" and "Labour", is a time.
    times += [c for c in meant(table, "machine") if not c.is_whole]
    if not (times or rates or table.first("time", "rate")):
        times = meant(table, "labour_time", "total_time", "some_time")
        if all(meaning(column) == "some_time" and not _says_time(column) for column in times):
            times = []  # each is asked about, since another may be the set-up
        times = times or _before_their_units(table)
    per_piece = [column for column in times if measure(column.title).basis == PER_PIECE]
    is_numbered = table.first("alternative") and all(c.is_numbered for c in times)
    if table.first("rate") and not table.first("time"):
        return
    if not is_numbered and len(per_piece) == 1 < len(times):
        times = _with_rivals(table, per_piece[0], times)
    _give_numbered(proposal, table, "time", times)
    time = table.first("time")
    if time is None and not table.first(OPEN):
        proposal.give(table, "rate", stated or rates)
    elif time and len(stated) == 1 and not (time.vector * stated[0].vector).any():
        proposal.give(table, "rate", stated)  # each row has one or the other
    elif time and len(stated) == 1:
        work = time.vector * stated[0].vector
        if np.allclose(work, work[0], rtol=0.05):
            stated[0].role = IGNORE  # it says the same


def _says_time(column: Column) -> bool:
    return says(column) & {"time", "rate"} == {"time"}


def _before_their_units(table: Table) -> list[Column]:
    """Return the columns of numbers whose next column says "min/pc" or "pcs/h"."""
    return [
        column
        for column, units in pairwise(table.columns)
        if column in unknown_numbers(table) + meant(table, "some_time")
        and meaning(units) == "unit"
        and all(measure(as_text(text)).basis for text in units.filled_set)
    ]


def _with_rivals(table: Table, per_piece: Column, times: list[Column]) -> list[Column]:
    """Return the columns of times, without those that are the time per piece × the quantity."""
    quantities = meant(table, "quantity")
    for column in times if quantities else ():
        whole = per_piece.vector * quantities[0].vector
        if column is not per_piece and np.allclose(column.vector, whole, rtol=0.01):
            column.role = IGNORE
    return [column for column in times if not column.role]


def _give_numbered(proposal: Proposal, table: Table, role: str, columns: list[Column]) -> None:
    """Give a role to a column, or pair "Time 1", "Time 2" with "Machine 1", "Machine 2"."""
    is_numbered = all(column.is_numbered for column in columns)
    if is_numbered and len(columns) == 1 + len(table.with_role("alternative")) > 1:
        for column in columns:
            column.role = role if column is columns[0] else f"alternative_{role}"
    else:
        proposal.give(table, role, columns)


def _without_labour(setups: list[Column]) -> list[Column]:
    """Return the columns of set-up times, without those that give a set-up crew's size."""
    return [
        c for c in setups if meaning(c) == "setup" or measure(c.title).unit or "time" in says(c)
    ]


def _propose_unit_columns(table: Table) -> None:
    """Give each column of units to the times that its header names, or to the column before."""
    units, roles = meant(table, "unit"), dict[str, Column]()
    for column in units:
        before = table.columns[table.columns.index(column) - 1]
        named = [about for about in _UNIT_ROLES if about in says(column)]
        if named and (named[0] != "time" or not before.is_numeric or len(units) == 1):
            about = named[0]
        elif len(units) > 1:
            about = (before.role if before.role != OPEN else "") or meaning(before) or "time"
        else:
            about = "time"
        roles.setdefault(about, column)
    # A wait's unit is the transfer's only if there are no other transfers.
    for about in ("time", "rate", "some_time", "setup", "transfer", "wait"):
        role = _UNIT_ROLES.get(about, "unit")
        if about in roles and not table.first(role):
            roles[about].role = role


def _ask_about_the_rest(proposal: Proposal, table: Table) -> None:
    ask, time = proposal.ask_about, table.first("time")
    ask(table, meant(table, "teardown"), "setup", IGNORE)
    ask(table, meant(table, "wait"), "transfer", IGNORE)
    ask(table, meant(table, "rate"), "rate", IGNORE)
    ask(table, [c for c in meant(table, "some_time") if "rate" in says(c)], "time", "rate", IGNORE)
    ask(table, meant(table, "some_time"), *_ANY_TIME, IGNORE)
    ask(table, meant(table, "capacity", "speed") if not time else [], "rate", IGNORE)
    ask(table, [c for c in meant(table, "cavities") if c.vector.max() > 1], "base", IGNORE)
    for column in meant(table, "labour_time") if time else ():
        if time and ((time.vector == 0) & (column.vector > 0)).any():
            message = tr(
                "Some operations have a time only in {column}. Which times are to be planned with?",
                column=column.description,
            )
            ask_role(proposal.findings, table, column, message, (IGNORE, "time"))
    ask(table, [c for c in meant(table, "machine") if c.is_numeric], "time", "count", IGNORE)
    counts = [c for c in meant(table, "name") if c.is_numeric and says(c) == {"name"}]
    ask(table, [c for c in counts if c.vector.max() > 1], "count", IGNORE)  # a French "Nombre"
    pieces = [c for c in meant(table, "operation") if says(c) & {"product", "piece"}]
    ask(table, [c for c in pieces if c.is_numeric and "id" not in says(c)], "base", IGNORE)
    lacking = [r for r in ("rate", "base", "step", "quantity", "product") if not table.first(r)]
    ask(table, unknown_numbers(table), *_ANY_TIME, *lacking, IGNORE)


# --- Misspelt names ---


MOST_ASKED = 20  # about one column at a time


def question_misspelt_routings(proposal: Proposal) -> None:
    """Ask about rows that would drop out of a routing because their name is a little off."""
    for table in (t for t in proposal.of("routings") if not t.is_own and not t.first(OPEN)):
        for column in table.with_role(*IDENTITIES):
            _ask_about_names(proposal, table, column)


def _misspelt_names(proposal: Proposal, table: Table, column: Column) -> dict[str, str]:
    """Return the keys that seem misspelt and are not settled, each with the one that is meant."""
    steps, machines = table.first("step"), table.first("machine", "machines", "stage")
    meant = {key_of(typed): key_of(name) for typed, name in column.read_as}
    # Where each order has its own rows, its product is compared only with those.
    is_by_order = column.role != "job" and table.first("job") is not None
    orders = keys_of(table, ["job"]) if is_by_order else [()] * len(table.records)
    groups: dict[Key, dict[str, list[RoutingRow]]] = defaultdict(lambda: defaultdict(list))
    for row, named in enumerate(filled_down(table, column.role)):
        key = column.keys[named]
        if key and machines and table.row_roles.get(table.records[row], READ) == READ:
            step = RoutingRow(row, steps.keys[row] or None if steps else None, machines.keys[row])
            groups[orders[row]][meant.get(key, key)].append(step)
    lists = [c for t in proposal.of("orders", "details") for c in t.with_role(column.role)]
    used = {key for names in lists or [column] for key in names.distinct}
    kept = {key_of(step.product) for step in proposal.plan.routings} if proposal.plan else set()
    return {
        key: other
        for routings in groups.values()
        if len(routings) > 1
        for key, other in misspelt_routings(routings, used).items()
        if key not in meant and other not in kept
    }


def _ask_about_names(proposal: Proposal, table: Table, column: Column) -> None:
    found = list(_misspelt_names(proposal, table, column).items())
    records = {key: record for record, key in reversed(list(enumerate(column.keys)))}
    for key, other in found[:MOST_ASKED]:
        typed, name = (as_text(column.values[records[one]]) for one in (key, other))
        texts = {
            name: tr("yes, read it as “{name}”", name=name),
            typed: tr("no, it is another routing"),
        }
        role, answers = set_role(table, column, column.role), []
        for it, text in texts.items():
            spelling = Change("read_as", (*column.read_as, (typed, it)), table.place, column.label)
            answers.append(Answer(text, (role, spelling)))
        message = tr(
            "Is “{typed}” a misspelling of “{name}”? Its rows are not in that routing.",
            typed=typed,
            name=name,
        )
        flags = (
            f'read_as = {{ "{typed}" = "{name}" }} for this column in the mapping, '
            f'or with "{typed}" on both sides'
        )
        proposal.findings.ask(message, table.spot(column, records[key]), answers, flags)
