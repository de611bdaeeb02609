"""Ask about cells that can be read as they stand, but probably mean something else."""

from collections import defaultdict

from solver.importing.applying.keys import Key, filled_down, keys_of
from solver.importing.asking import ask_role, set_role
from solver.importing.mapping.kinds import IGNORE, KINDS, NOTE, NOTHING, OPEN, READ, ROLES
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.proposal import Proposal
from solver.importing.tables.pages import place_of
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.workbook.cells import as_text
from solver.workbook.oversights import RoutingRow, misspelt_routings

MOST_ASKED = 20  # about one column at a time


def priority_roles(table: Table, column: Column) -> list[str]:
    """Return what a column of priorities could mean."""
    rest = NOTE if NOTE in ROLES[table.kind] else IGNORE
    return [*["level"] * (0 in column.numbers), "priority", "rank", rest]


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
            ask_role(proposal.findings, table, column, message, priority_roles(table, column))


def question_misspelt_routings(proposal: Proposal) -> None:
    """Ask about rows that would drop out of a routing because their name is a little off."""
    for table in (t for t in proposal.of("routings") if not t.is_own and not t.first(OPEN)):
        for column in table.with_role("job", "product", "routing"):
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
        answers = [
            Answer(
                text,
                (
                    set_role(table, column, column.role),
                    Change("read_as", (*column.read_as, (typed, it)), table.place, column.label),
                ),
            )
            for it, text in texts.items()
        ]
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
