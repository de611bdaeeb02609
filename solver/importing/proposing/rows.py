"""Propose which rows of a list are not to be read: totals, remarks and closed orders."""

from solver.importing.asking import column_flag, set_role
from solver.importing.mapping.kinds import IGNORE, NOTE, WORK_KINDS
from solver.importing.mapping.model import Answer, Change
from solver.importing.proposing.meanings import meaning
from solver.importing.proposing.proposal import Proposal
from solver.importing.tables.measures import measure
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.model.wording import listed
from solver.workbook.cells import as_text, line_name
from solver.workbook.vocabulary import header_kind, lookup

# --- Totals, headings and remarks ---


_NAMES = ("job", "product", "routing", "machine", "machines", "stage", "from_family", "day")


def propose_rows(proposal: Proposal, table: Table) -> None:
    """Leave out a list's totals, headings and remarks, unless the planner chose their role."""
    read = [c for c in table.columns if c.role not in ("", IGNORE, NOTE, "filter")]
    totals = set() if table.is_own else _labelled_totals(table)
    for index, record in enumerate(table.records):
        filled = [column for column in read if column.keys[index]]
        if record in table.chosen_rows:
            table.row_roles[record] = table.chosen_rows[record]
        elif not filled and not (table.is_own and any(c.values[index] for c in read)):
            table.row_roles[record] = IGNORE
        elif table.is_own or (index not in totals and len(filled) == len(read)):
            continue
        elif _is_total(table, index) if index in totals else _is_remark(table, index, filled, read):
            table.row_roles[record] = IGNORE
            where = line_name(record, text := table.record_name(index))
            if measure(text).per != 1 and "setup" not in senses(text):
                table.captions.insert(0, text)  # a footnote such as "Times are per 100 pieces"
            message = tr(
                "{where} of sheet {sheet} was not read.", where=where, sheet=table.page.name
            )
            proposal.findings.left_out(message, like="row")


def _is_total(table: Table, index: int) -> bool:
    """Return whether a row with a word for "total" is one: it does not name all that others do."""
    texts = (as_text(column.values[index]) for column in table.with_role(*_NAMES, "step"))
    return any(not text or header_kind(text) == "total" for text in texts)


def _labelled_totals(table: Table) -> set[int]:
    totals: set[int] = set()
    for column in (column for column in table.columns if column.numeric_share < 1):
        labels = {v for v in column.filled_set if isinstance(v, str) and _says_total(v)}
        totals |= (
            {i for i, value in enumerate(column.values) if value in labels} if labels else set()
        )
    return totals


def _says_total(text: str) -> bool:
    words = text.casefold()
    if not any(
        part in words
        for part in ("tot", "sum", "som", "gesamt", "ergebnis", "toplam", "计", "計", "result")
    ):
        return False
    return header_kind(text) == "total" or "total" in senses(text)


def _adds_up(table: Table, index: int) -> bool:
    sums = [c for c in table.columns if c.numbers[index] and c.role != "job"]
    return all(abs(c.vector[:index].sum() - c.vector[index]) < 1e-6 * c.vector[index] for c in sums)


def _is_remark(table: Table, index: int, filled: list[Column], read: list[Column]) -> bool:
    """Return whether a row is a heading or a footnote in one cell, or an unlabelled total."""
    if not any(column.role in _NAMES for column in filled):
        return index > 1 and _adds_up(table, index)
    is_alone = sum(column.values[index] is not None for column in table.columns) == 1
    if not is_alone or len(read) < 3 or table.kind == "machines":
        return False
    if table.kind == "routings":  # it may name the product of the rows below it
        return index + 1 == len(table.records) or bool(filled[0].keys[index + 1])
    return len(as_text(filled[0].values[index]).split()) > 1 or not any(
        map(str.isdigit, filled[0].keys[index])
    )


# --- Rows that a column of states closes ---


MOST_STATES = 12
_SPARE = ("", NOTE, IGNORE, "stage")  # "Resource type" may hold stages, or Machine and Labour


def propose_filters(proposal: Proposal, table: Table) -> None:
    """Find the columns of states, and leave out the rows that the planner has excluded.

    A state that is not plainly an open one is asked about, also when it is new next week.
    """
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
    """Return "open", "closed", "people" (a row for labour) or None. SAP lists: "REL TECO"."""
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
