"""Rows that a column of states closes, such as finished orders."""

from solver.importing.asking import column_flag, set_role
from solver.importing.mapping.kinds import IGNORE, NOTE, WORK_KINDS
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.meanings import meaning
from solver.importing.proposing.proposal import Proposal
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.model.wording import listed
from solver.workbook.cells import as_text
from solver.workbook.vocabulary import lookup

MOST_STATES = 12
_SPARE = ("", NOTE, IGNORE, "stage")  # "Resource type" may hold stages, or Machine and Labour


def propose_filters(proposal: Proposal, table: Table) -> None:
    """A state that is not plainly an open one is asked about, also when it is new next week."""
    may_close = table.kind in ("orders", "machines", *WORK_KINDS) or table.first("job")
    for column in table.columns if may_close and not table.is_own else ():
        if column.role in _SPARE and not column.is_settled and _holds_states(table, column):
            column.role = "filter"
    for column in table.with_role("filter"):
        _ask_about_states(proposal, table, column)
        keys = set(map(key_of, column.leave_out))
        records = [r for r, key in zip(table.records, column.keys, strict=True) if key in keys]
        table.row_roles |= {r: IGNORE for r in records if r not in table.chosen_rows}
        if records:
            message = tr(
                "Rows that were left out because {column} is {states}: {count:,}.",
                column=column.description,
                states=listed(column.leave_out),
                count=len(records),
            )
            proposal.findings.left_out(message)


def _holds_states(table: Table, column: Column) -> bool:
    if not 0 < len(column.distinct) <= MOST_STATES or column.has_dates:
        return False
    states = {_state(as_text(value)) for value in column.filled_set}
    is_flag = len(column.distinct) <= 2 and lookup("states", column.title) == "closed"
    has_people = table.kind == "routings" and "people" in states and len(states) > 1
    return meaning(column) == "status" or is_flag or has_people or states >= {"open", "closed"}


def _state(text: str) -> str | None:
    """SAP lists several, as in "REL TECO". A routing may have rows for people beside machines."""
    if senses(text) in ({"labour"}, {"machine"}):
        return "people" if "labour" in senses(text) else "open"
    parts = {lookup("states", word) for word in text.split()}
    return lookup("states", text) or next(
        (s for s in ("closed", "open") if s in parts and text.isupper()), None
    )


def _ask_about_states(proposal: Proposal, table: Table, column: Column) -> None:
    settled = {key_of(text) for text in (*column.leave_out, *column.keep)}
    texts = dict.fromkeys(as_text(v) for v in column.values if key_of(v) not in {*settled, ""})
    closed = [text for text in texts if _state(text) in ("closed", "people")]
    unknown = [text for text in texts if _state(text) is None]
    if len(set(column.keys)) == 1 and not closed and not settled:
        column.keep = tuple(unknown)  # all rows are alike, and the planner means to plan some
        return
    if not closed + unknown:
        return

    def answer(text: str, left_out: list[str]) -> Answer:
        kept = [state for state in texts if state not in left_out]
        return Answer(
            text,
            (
                set_role(table, column, "filter"),
                Change("leave_out", (*column.leave_out, *left_out), table.place, column.label),
                Change("keep", (*column.keep, *kept), table.place, column.label),
            ),
        )

    groups = [closed] * bool(closed) + [[*closed, text] for text in unknown]
    groups += [[*closed, *unknown]] * (len(unknown) > 1)
    answers = [answer(tr("leave out {states}", states=listed(g)), g) for g in groups]
    message = tr(
        "{column} says {states} in some rows. Are those rows to be planned?",
        column=column.description,
        states=listed(closed + unknown),
    )
    flags = f"{column_flag(table, column, IGNORE)} to plan all, or leave_out in the mapping"
    proposal.findings.ask(
        message, table.head(column), [*answers, answer(tr("plan all"), [])], flags
    )
