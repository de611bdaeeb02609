"""Propose how to read a table with a row per job and a column of times per machine.

`propose_times` first gives the columns the roles that their headers name. It then tells the jobs
from totals and footnotes, and settles the remaining columns by their numbers, or asks about them.
"""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from solver.importing.asking import (
    ask_about_alike,
    ask_about_repeats,
    ask_if_job,
    ask_role,
    ask_row,
)
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import IGNORE, JOB_FIELDS, NOTE, OPEN, PER_PIECE, READ
from solver.importing.own.jobs import (
    KEPT_AS_NOTES,
    LABELS,
    adds_up,
    declared_notes,
    lot_size_as_quantity,
    set_row_role,
    total_rows,
)
from solver.importing.own.tables import new_job_field
from solver.importing.proposing.meanings import has_siblings, label_kind, meaning, says, topic
from solver.importing.proposing.proposal import MATCHING, Proposal
from solver.importing.proposing.shapes import holds_step_numbers
from solver.importing.tables.finding import counts_up
from solver.importing.tables.measures import measure
from solver.importing.tables.names import (
    are_alike,
    family_name,
    machine_keys,
    machine_names,
    route_names,
)
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, Table, key_of, may_be_date
from solver.model import limits
from solver.model.checks import size_problem
from solver.model.language import tr
from solver.model.names import name_key, text_width
from solver.model.problems import InputError
from solver.workbook.cells import Unreadable, as_text
from solver.workbook.vocabulary import (
    header_kind,
    lookup,
    mentioned_kinds,
    mentions_setup,
    split_unit,
    stem,
    tokens,
    without_brackets,
)

UNSURE = "machine?"  # numbers under a header that says nothing
SPARE_LINES = 100  # totals and notes that a table at the limits may also have
_ABOUT_TIMES = re.compile(r"\btimes\b|单位", re.IGNORECASE)
_QUALIFIERS = {"time", "setup", "piece", "step", "rate", "quantity", "lot"}


@dataclass(frozen=True)
class Known:
    """This holds what the file's other sheets say about a table of times."""

    machines: Collection[str] = ()  # as name keys
    notes: Collection[str] = ()
    ours: bool = False  # it stands at A1 of a sheet named Jobs
    saved_by_us: bool = False
    version: int = 1  # of the format that the file is read as


def _known_about(proposal: Proposal, table: Table) -> Known:
    """Return what the file's other sheets say about this table."""
    own = proposal.own
    return Known(
        own.name_keys("Machines", "machine"),
        own.settings.note_columns,
        table.is_own,
        table.is_own and own.settings.has_version,
        own.version,
    )


def refuse_oversize(table: Table) -> None:
    """Raise InputError if a table is past the limits, before any work is spent on it."""
    rows, columns = len(table.records), len(table.columns)
    if rows > limits.MAX_JOBS + SPARE_LINES or columns > limits.MAX_MACHINES + SPARE_LINES:
        raise InputError(size_problem(rows, columns - 1) or "")


def propose_times(proposal: Proposal, table: Table) -> None:
    """Give the columns and the rows of a table of times their roles."""
    known = _known_about(proposal, table)
    roles_by_header(table, known)
    if not known.saved_by_us:
        _pair_with_machines(table)
    propose_job_rows(table, known, proposal.findings)
    jobs = table.body()
    if not jobs.records:
        raise InputError(
            tr("Sheet {sheet} has no table of processing times.", sheet=table.page.name)
        )
    _roles_by_evidence(jobs, known, proposal.findings)
    for column, settled in zip(table.columns, jobs.columns, strict=True):
        column.role = settled.role
    footnotes = (table.record_name(i) for i, r in enumerate(table.records) if r in table.row_roles)
    table.captions[:0] = filter(_ABOUT_TIMES.search, footnotes)
    _name_machines(table, known)
    if not table.is_own:
        _find_routes(table)
    _ask_about_short_lines(proposal, table)


def _name_machines(table: Table, known: Known) -> None:
    """Mark the columns of rates, and name the machines whose header is more than their name."""
    titles = [measure(text) for text in (*table.captions[-1:], table.page.title)]
    rates = [title for title in titles if title.is_rate]
    has_rates = rates or topic(table) & {"rate", "time"} == {"rate"}
    for column in table.with_role("machine", "rate"):
        if name_key(column.title) in known.machines:
            is_as_typed = known.saved_by_us or split_unit(column.title)[1]
            column.machine = column.title if is_as_typed else column.machine
            continue
        stated = measure(column.title)
        is_rate = measure(column.above).is_rate or (stated.is_rate if stated.unit else has_rates)
        if is_rate and not column.is_settled:
            column.role = "rate"
            column.unit = rates[0].unit if rates and not (stated.is_rate or column.above) else None
        if column.machine is not None:
            continue
        is_per_piece = stated.unit and stated.basis == PER_PIECE
        has_more = is_per_piece and (stated.per != 1 or not column.stated_unit)
        if column.role == "rate" or ":ss" in column.title or has_more:
            column.machine = _bare_name(column)
        elif column.title.isdigit() and not known.ours:
            column.machine = f"M{column.title}"


def _bare_name(column: Column) -> str:
    """Return a column's header without words such as "time", "set-up" and "pcs/h"."""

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
    """Pair "Saw set-up" with "Saw run" beside it, or "Set-up" with "Run" under "Saw"."""
    numeric = [c for c in table.columns if c.is_numeric and not c.is_settled and c.role != "job"]
    extras = {c: role for c in numeric for role in ("step", "setup") if role in senses(c.header)}
    runs = {key_of(_bare_name(c)): c for c in numeric if c not in extras}
    for column, role in extras.items():
        if run := runs.get(key_of(name := _bare_name(column))):
            column.role, column.machine = role, name
            run.role, run.machine = "machine", name
    for column in table.with_role(UNSURE) if table.first("setup") else ():
        column.machine = _bare_name(column)


def _find_routes(table: Table) -> None:
    """Find a note that lists each job's machines in order, as in "Saw > Mill"."""
    machines = machine_keys(table)
    for column in (c for c in table.with_role(NOTE) if not c.is_settled):
        texts = [as_text(value) for value in column.filled_set]
        is_titled = says(column) & {"route", "step"} or any(re.search("[>→]", t) for t in texts)
        routes = (route for route in map(route_names, texts) if len(route) > 1)
        if (
            is_titled
            and not table.first("route")
            and any(set(map(key_of, r)) <= machines for r in routes)
        ):
            column.role = "route"


def _ask_about_short_lines(proposal: Proposal, table: Table) -> None:
    """Ask about a line of text that ends early, since a blank time would have its separator."""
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


# --- Columns, by their headers ---

_NEVER_MACHINES = {"money", "percent", "stock", "id", "done", "version"}


def roles_by_header(table: Table, known: Known) -> None:
    """Give each column the role that its header names. Unexplained numbers become UNSURE."""
    machines, noted = set(known.machines), declared_notes(table.columns[1:], known.notes)
    first, *rest = table.columns
    blank_corner = not first.title and bool(rest) and all(column.title for column in rest)
    is_first_named = known.ours or blank_corner or (table.place.turned and table.place.header_rows)
    for column in table.columns:
        key = next((key for key in _keys(column.title) if key in machines), None)
        if column.is_settled:
            machines.discard(key)
        elif column is first and is_first_named and not table.first("job", "product"):
            column.role = "job"
        elif column in noted:
            column.role = "note"
        elif key is not None:
            machines.remove(key)
            column.role = "machine"
        else:
            column.role = _role_of(column, table)
            if not known.ours:
                column.role = _by_meaning(column, table) or column.role
            if known.ours:
                column.role = new_job_field(column.title, known.version) or column.role
    lot_size_as_quantity(table)
    _choose_job_names(table)


def _keys(title: str) -> tuple[str, str]:
    return name_key(title), name_key(split_unit(title)[0])


def _role_of(column: Column, table: Table) -> str:
    kind = column.kind or (header_kind(column.above) if not column.title else None)
    if not column.filled and not (kind == "family" and any(column.values)):
        return "machine" if kind is None and column.title and any(column.values) else "empty"
    if kind == "position" and column is table.columns[0]:
        return "index"
    if kind in (*JOB_FIELDS, *LABELS, "total"):
        return kind
    if kind in KEPT_AS_NOTES:
        return "note"
    dates = sum(map(may_be_date, column.filled))
    if 2 * dates > len(column.filled):
        return "note"
    if header_kind(column.above) == "total":
        return "total"
    unreadable = sum(isinstance(value, Unreadable) for value in column.filled)
    return UNSURE if column.numeric_share + unreadable / len(column.filled) >= 0.5 else "note"


def _by_meaning(column: Column, table: Table) -> str | None:
    """Return the role for a header in another program's words, if all of them are known."""
    about, said = meaning(column), says(column)
    if about == "unit":
        return about
    if "unknown" in said or (column.is_numeric and has_siblings(column, table)):
        return None
    if about == "product" and "name" not in said and not table.first("product"):
        orders = [other for other in table.columns if meaning(other) == "job"]
        if orders and not column.is_unique:
            return "product"
    if about in ("job", "product") and column.role not in LABELS:
        return "job"
    if about in ("lot_size", "quantity", "family", "due", "release"):
        return about
    is_measured = said == {"measure"} and len(tokens(column.title)) > 1  # as "Weight kg"
    is_no_machine = (is_measured or said & _NEVER_MACHINES) and not column.stated_unit
    return "note" if column.role == UNSURE and is_no_machine else None


def _choose_job_names(table: Table) -> None:
    """Prefer the column asked for, then one headed "Job", then any text before the times."""
    times = table.with_role("machine", UNSURE)
    leading = table.columns[: table.columns.index(times[0])] if times else table.columns
    notes = (c for c in leading if c.role == "note" and c.kind in (None, "time", "machine"))
    texts = [c for c in notes if not c.is_settled and not any(map(may_be_date, c.values))]

    def rank(column: Column) -> tuple[bool, ...]:
        distinct = len(set(column.filled)) / len(column.values)
        numbering = counts_up(column.given_numbers)
        asked = column.is_settled
        return asked, column.role == "job" and distinct > 0.5, distinct > 0.5, not numbering

    labels = [c for c in table.columns if c.role in LABELS or c in texts]
    best = max(labels, key=rank, default=None)
    if table.first("product") and best and best.role != "job":
        best = None
    for column in labels:
        column.role = "job" if column is best else "note"


# --- Rows: jobs, totals, footnotes and data about the machines ---


TOTAL = "total"
_MACHINE_ROWS = {
    **{kind: kind for kind in ("mtbf", "failure_rate", "repair")},
    "variation": "repair_variation",
    "machine_count": "count",
}


def propose_job_rows(table: Table, known: Known, findings: Findings) -> None:
    """Mark the rows that are totals, footnotes or data about machines, and ask about odd ones."""
    if known.saved_by_us:
        totals = total_rows(table, table.with_role("machine", "rate", UNSURE))
        roles = [TOTAL if index in totals else READ for index in range(len(table.records))]
    else:
        roles = _Rows(table, known).roles()
    for index, role in enumerate(roles):
        if role == UNSURE and table.records[index] not in table.chosen_rows:
            ask_if_job(findings, table, index, "setup")
        else:
            set_row_role(table, index, IGNORE if role == TOTAL else role, findings)


class _Rows:
    """This tells the jobs among a table's rows from the rest, by their labels and numbers."""

    def __init__(self, table: Table, known: Known) -> None:
        self.table, self.known = table, known
        self.times = table.with_role("machine", "rate", UNSURE)
        count = len(table.records)
        self.numbers = (
            np.array([c.numbers for c in self.times], float).reshape(len(self.times), count).T
        )
        names = table.first("job", "product")
        self.names = [as_text(value) for value in names.values] if names else [""] * count
        self.labels = [name or table.record_name(index) for index, name in enumerate(self.names)]
        self.stems = [stem(label) if label else None for label in self.labels]

    def roles(self) -> list[str]:
        roles = [_MACHINE_ROWS.get(header_kind(label) or "", READ) for label in self.labels]
        self._mark_totals(roles)
        has_numbers = ~np.isnan(self.numbers).all(axis=1)
        jobs = [index for index, role in enumerate(roles) if role == READ and has_numbers[index]]
        totals = [
            index for index, role in enumerate(roles) if role == TOTAL and jobs and index > jobs[0]
        ]
        usual = {
            s for s, count in Counter(self.stems[index] for index in jobs).items() if count > 1
        }
        for index, role in enumerate(roles):
            if role != READ or (self.names[index] and self.stems[index] in usual):
                continue
            after_total = totals[-1] if totals and index > totals[-1] else None
            if not has_numbers[index]:
                inside = bool(jobs) and index < jobs[-1]
                roles[index] = READ if self._is_job_without_numbers(index, inside) else IGNORE
            elif after_total is not None:
                roles[index] = IGNORE if self._is_derived(index, after_total) else UNSURE
            elif self._is_stray(index, jobs):
                roles[index] = IGNORE
            elif index in (jobs[0], jobs[-1]) and self._is_odd_one_out(index, jobs):
                roles[index] = UNSURE
        return roles

    def _mark_totals(self, roles: list[str]) -> None:
        values = np.nan_to_num(self.numbers)
        values[[role != READ for role in roles]] = 0
        everything, section, largest = np.zeros((3, values.shape[1]))
        counted = in_section = 0
        for index, label in enumerate(self.labels):
            if roles[index] != READ:
                continue
            named = header_kind(label) == TOTAL
            hinted = named or TOTAL in mentioned_kinds(label)
            # Any other label needs three rows and two columns to rule out coincidence.
            need = 1 if hinted else 3
            sums = [s for s, rows in ((everything, counted), (section, in_section)) if rows >= need]
            if index == 0 and len(roles) > 3:
                sums.append(values[1:].sum(axis=0))
            is_sum = any(adds_up(self.numbers[index], total, 1 if hinted else 2) for total in sums)
            neighbour = self.stems[index - 1 if index else min(1, len(roles) - 1)]
            unlike = not label or self.stems[index] != neighbour
            towers = hinted and counted > 1 and (values[index] >= largest).all()
            if (unlike and (is_sum or towers)) or (
                named and self._is_plainly_total(index, counted)
            ):
                roles[index] = TOTAL
                section, in_section = np.zeros_like(section), 0
            else:
                everything, section = everything + values[index], section + values[index]
                largest = np.maximum(largest, values[index])
                counted, in_section = counted + 1, in_section + 1

    def _is_plainly_total(self, index: int, jobs_above: int) -> bool:
        """Return whether a row is a total by its label alone. Max may also be a name."""
        footer = jobs_above > 1 and all(
            header_kind(text) or not text for text in self.labels[index:][:10]
        )
        formulas = all(isinstance(column.values[index], Unreadable) for column in self.times)
        return footer or formulas or "total" in self.labels[index].casefold()

    def _is_job_without_numbers(self, index: int, inside: bool) -> bool:
        filled = sum(column.values[index] is not None for column in self.times)
        if not self.names[index]:
            return inside and filled > 1
        if filled == 0:
            return self.known.ours and (inside or len(self.names[index].split()) < 4)
        return inside or self.known.ours or 2 * filled > len(self.times)

    def _is_derived(self, index: int, total: int) -> bool:
        """Return whether a row follows from the totals, or is the same everywhere."""
        filled = ~np.isnan(self.numbers[index])
        row, base = self.numbers[index, filled], np.nan_to_num(self.numbers[total, filled])
        described = mentioned_kinds(self.labels[index]) - {"job", "filler"}
        return bool(described) or len(set(row)) == 1 or _is_proportional(row, base)

    def _is_odd_one_out(self, index: int, jobs: list[int]) -> bool:
        """Return whether a word stands among numbered jobs, as "Setup time" after J1 to J6."""
        others = {self.stems[job] for job in jobs if job != index}
        is_word = bool(self.names[index]) and not any(c.isdigit() for c in self.names[index])
        return is_word and len(jobs) > 3 and len(others) == 1 and not self.known.ours

    def _is_stray(self, index: int, jobs: list[int]) -> bool:
        """Return whether a row is a lone figure below the table, or a note at its edge."""
        if header_kind(self.labels[index]) in ("note", "time") and index in (jobs[0], jobs[-1]):
            return not self.known.ours
        records = self.table.records
        if len(self.times) < 3 or not records[index].isdigit() or index == 0:
            return False
        sparse = np.count_nonzero(~np.isnan(self.numbers[index:]), axis=1).max() == 1
        gap = any(
            int(records[i]) > int(records[i - 1]) + 1 for i in range(index, max(0, index - 5), -1)
        )
        return bool(sparse) and gap and not (self.known.ours and self.names[index])


# --- Columns whose header says nothing, by their numbers ---


def _roles_by_evidence(table: Table, known: Known, findings: Findings) -> None:
    """Settle the columns that may be machines, once totals and footnotes are out of the way."""
    if not known.saved_by_us:
        for column in table.with_role(UNSURE):
            if not has_siblings(column, table):
                _by_numbers(column, table, known)
    _ask_about_unsure(table, known, findings)
    for column in table.with_role(UNSURE):
        column.role = "machine"
    _claim_bad_machines(table, known)
    _ask_about_clashes(table, known, findings)
    _settle_the_rest(table, known)


def _settle_the_rest(table: Table, known: Known) -> None:
    for column in (column for column in table.columns if not column.is_settled):
        if column.role == "empty" and known.saved_by_us and column.kind in JOB_FIELDS:
            column.role = IGNORE  # a draft has each of these columns anyway
        elif column.role in (NOTE, "empty"):
            column.role = NOTE if column.filled or known.saved_by_us else IGNORE
        elif column.role == "total":
            column.role = IGNORE


def _by_numbers(column: Column, table: Table, known: Known) -> None:
    times = table.with_role("machine", UNSURE)
    if len(times) < 2:
        return
    if _is_total(column, table):
        column.role = "total"
    elif _is_numbering(column, times) and not (known.ours and len(column.values) < 6):
        column.role = "note" if table.with_role("job") else "job"


def _is_total(column: Column, table: Table) -> bool:
    """Return whether a column sums its neighbours on one side, in any unit or for a whole lot."""
    values, index = column.vector, table.columns.index(column)
    pieces = [np.ones(len(values)), *(count.vector for count in table.with_role("quantity"))]
    for side in (table.columns[:index][::-1], table.columns[index + 1 :]):
        parts = [other.vector for other in side if other.role in ("machine", UNSURE)]
        sums = list(accumulate(parts))[1:]
        for count, total in enumerate(sums, 2):
            slack = np.minimum(0.011 * count, 0.01 * total) * (values % 1 > 0).any()
            agree = (abs(values - total) <= slack + 1e-6 * total) & (total > 0)
            # Rows that repeat each other are one piece of evidence.
            if agree.sum() >= 0.8 * len(values) and len(set(total[agree])) > 2 - agree.all():
                return True
        if sums and len(set(values)) > 2 and not _is_proportional(parts[0], sums[-1]):
            return any(_is_proportional(values, sums[-1] * count) for count in pieces)
    return False


def _is_proportional(values: np.ndarray, base: np.ndarray) -> bool:
    if not base.any() or not values.any():
        return False
    scaled = base * values.sum() / base.sum()
    rounding = 0.0051 if (values % 1 > 0).any() else 0
    return bool(np.allclose(values, scaled, rtol=1e-3, atol=min(rounding, 0.01 * values.max())))


def _is_numbering(column: Column, times: list[Column]) -> bool:
    """Return whether a column counts up, or has order numbers far larger than any time."""
    numbers = column.given_numbers
    if len(numbers) < len(column.values) or not all(n.is_integer() for n in numbers):
        return False
    steps = {b - a for a, b in pairwise(numbers)}
    longest = max(
        (n for other in times if other is not column for n in other.numbers if n), default=np.inf
    )
    alike = len(set(numbers)) == len(numbers) > 1 and max(numbers) < 2 * min(numbers)
    if column is times[0] and len(numbers) >= 3:
        rising = len(numbers) >= 4 and min(steps) > 0
        if counts_up(numbers) or (rising and (len(steps) == 1 or (alike and numbers[0] > longest))):
            return True
    return alike and min(numbers) >= 1_000 and min(numbers) > 10 * longest


def _claim_bad_machines(table: Table, known: Known) -> None:
    """Take a column for a machine's by its place or name, though it is empty or mistyped."""
    spots = [index for index, column in enumerate(table.columns) if column.role == "machine"]
    for index, column in enumerate(table.columns):
        if column.role not in ("empty", "note") or column.kind or column.is_settled:
            continue
        if not column.title or column.title in known.notes:
            continue
        inside = bool(spots) and spots[0] < index < spots[-1]
        beside = known.ours and bool(spots) and index in (spots[0] - 1, spots[-1] + 1)
        like_the_others = has_siblings(column, table) and any(
            stem(table.columns[spot].title) == stem(column.title) for spot in spots
        )
        placed_like_one = inside or beside or label_kind(column.title) == "machine"
        if like_the_others or (
            placed_like_one and (column.role == "empty" or column.numeric_share)
        ):
            column.role = "machine"


# --- Columns that could be read in two ways ---


_OTHER_NUMBERS = {
    *("money", "measure", "percent", "stock", "quantity", "count"),
    *("id", "done", "rate", "other", "capacity"),
}
SUSPECT = {"total", "due", "quantity", "priority", "date"}


def _ask_about_unsure(table: Table, known: Known, findings: Findings) -> None:
    for column in table.with_role(UNSURE):
        if doubt := _doubt(column, table, known):
            _ask(column, doubt, table, findings)


def _ask_about_clashes(table: Table, known: Known, findings: Findings) -> None:
    spots = [index for index, column in enumerate(table.columns) if column.role == "machine"]
    for column in table.columns[spots[0] : spots[-1]] if spots else ():
        settled = column.is_settled or column.title in known.notes
        if column.role == "note" and meaning(column) and column.numeric_share > 0.5 and not settled:
            _ask(column, tr("stands among the machines"), table, findings)
    ask_about_repeats(findings, table)


def _ask(column: Column, doubt: str, table: Table, findings: Findings) -> None:
    message = tr("{column} {doubt}. Is it a machine?", column=column.description, doubt=doubt)
    fields = [role for role in ("quantity", "due") if not table.first(role)]
    fields += [] if table.first("job", "product") else ["job"]
    role = "rate" if measure(column.title).is_rate else "machine"
    ask_role(findings, table, column, message, (role, IGNORE, *fields))


def _doubt(column: Column, table: Table, known: Known) -> str | None:
    """Return why a column of numbers may not be a machine's, or None if nothing speaks for that."""
    others = [other for other in table.with_role("machine", UNSURE) if other is not column]
    if not column.title:
        titled = any(other.title for other in others) or known.ours
        return tr("has numbers but no header") if titled else None
    if has_siblings(column, table):
        if _starts_second_series(column, others):
            return tr("starts a second series of numbered columns")
        apart = {stem(other.title) for other in others if not other.after_gap}
        return (
            tr("stands apart from the table")
            if column.after_gap and apart and stem(column.title) not in apart
            else None
        )
    suspect = SUSPECT if known.ours else SUSPECT | {"job", "note", "release"}
    is_process = any(lookup("processes", word) for word in tokens(column.title))
    is_suspect = mentioned_kinds(column.title) & suspect or (
        not known.ours
        and senses(without_brackets(column.title)) & _OTHER_NUMBERS
        and meaning(column) != "rate"
        and not column.stated_unit
    )
    is_about_it = senses(column.title) & {"labour", "money", "percent"} and not column.stated_unit
    if is_about_it and not known.ours and meaning(column) != "labour_time":
        return tr("has a header that may not name a machine")  # as "Saw operators"
    if is_suspect and not is_process and not measure(column.title).is_rate:
        return tr("has a header that may not name a machine")
    if mentions_setup(column.title) and not known.ours:
        return tr("may hold set-up times")
    if column.kind == "time" and others:
        return tr("has times, but not the name of a machine")
    if column.after_gap and not all(other.after_gap for other in others):
        return tr("stands apart from the table")
    if known.ours or len(others) < 2:
        return None
    first, here, last = map(table.columns.index, (others[0], column, others[-1]))
    return None if first < here < last else _doubt_at_the_edge(column, others, table)


def _doubt_at_the_edge(column: Column, others: list[Column], table: Table) -> str | None:
    values = column.vector
    numbered = sum(
        has_siblings(other, table) and any(map(str.isdigit, other.title)) for other in others
    )
    if numbered >= max(2, len(others) - 2):
        return tr("is not named like the machines")
    rising = len(values) > 4 and (np.diff(values) > 0).all()
    if rising and column is table.columns[0] and not table.with_role("job"):
        return tr("rises from row to row, like a list of numbers")
    if len({other.above for other in others}) == 1 and others[0].above and not column.above:
        return tr("is not under the machines' heading")
    typical = np.median([n for other in others for n in other.numbers if n] or [np.inf])
    if values.any() and np.median(values[values != 0]) > 20 * typical:
        return tr("has far larger numbers than the machines")
    # Due dates and finish times are never less than a job's own work.
    if len(values) > 3 and (values >= sum(other.vector for other in others)).all():
        return tr("is always more than all the machines together")
    return None


def _starts_second_series(column: Column, others: list[Column]) -> bool:
    """Return whether a column begins a series such as s1, s2, s3 after p1, p2, p3."""
    ours, stems = stem(column.title), Counter(stem(other.title) for other in (*others, column))
    if len(stems) != 2 or len(set(stems.values())) != 1 or ours == stem(others[0].title):
        return False
    is_symbol = (
        (len(ours) <= 2 and ours.isascii()) or "set" in ours or bool(mentioned_kinds(column.title))
    )
    return is_symbol and column.addresses[0] > others[0].addresses[0]


# --- Columns that are alternatives for one step ---


def propose_stages(proposal: Proposal) -> None:
    """Group columns such as Lathe 1 and Lathe 2 into a stage, or ask whether they are steps."""
    listed = {
        name: as_text(stage)
        for table in proposal.of("machines")
        if not table.is_own
        for names, stages in zip(table.with_role("machine"), table.with_role("stage"), strict=False)
        for name, stage in zip(names.keys, stages.values, strict=True)
    }
    for table in proposal.of("times"):
        columns, alike = table.with_role("machine", "rate"), proposal.mapping.alike
        if (
            alike == "steps"
            or table.first("step", "route", OPEN)
            or any(c.stage for c in columns)
            or (table.is_own and alike is None)
        ):
            continue
        names = machine_names(table)
        stages, is_plain = _stages(columns, names, listed)
        pairs = [i for i, (a, b) in enumerate(pairwise(stages)) if key_of(a) == key_of(b)]
        if pairs and (alike or is_plain):
            for column, stage in zip(columns, stages, strict=True):
                column.stage = stage if stages.count(stage) > 1 else None
            shared = [stage for stage in dict.fromkeys(stages) if stages.count(stage) > 1]
            message = tr(
                "Columns that were read as alternatives: those of {stages}.",
                stages=", ".join(shared),
            )
            proposal.findings.notice(message)
        elif pairs:
            at = pairs[0] + 1
            ask_about_alike(proposal.findings, names[at - 1], names[at], table.head(columns[at]))


def _stages(
    columns: list[Column], names: list[str], listed: dict[str, str]
) -> tuple[list[str], bool]:
    """Return each column's likely stage, and whether a heading and the names both say so."""
    headings = [without_brackets(column.above) for column in columns]
    if len(set(headings)) > 1 and not any(column.machine for column in columns):
        stages = [heading or name for heading, name in zip(headings, names, strict=True)]
        shared = [i for i, (a, b) in enumerate(pairwise(stages)) if a == b]
        return stages, all(
            are_alike(*names[i : i + 2]) or "stage" in senses(stages[i]) for i in shared
        )
    if any(listed.get(key_of(name)) for name in names):
        return [listed.get(key_of(name)) or name for name in names], False
    return stages_by_name(names), False


def stages_by_name(names: list[str]) -> list[str]:
    """Return each machine's likely stage, where nothing but the names tells."""
    stems = list(map(family_name, names))
    is_numbering = len(set(stems)) == 1 and senses(stems[0]) - {"unknown"}  # Machine 1, Machine 2
    if is_numbering or len(set(names)) < len(names):
        return [str(number) for number in range(len(names))]
    return [s if text_width(s) > 2 else name for s, name in zip(stems, names, strict=True)]


# --- Further tables of the same jobs and machines ---


def propose_companions(proposal: Proposal) -> None:
    """Find further tables of the same jobs and machines that hold set-ups or step numbers."""
    main = next(iter(proposal.of("times")), None)
    if main is None or (names := main.first("job", "product")) is None:
        return
    machines = machine_keys(main)
    for table in (table for table in proposal.unused if not table.page.is_hidden):
        first, *rest = table.columns
        columns = [c for c in rest if key_of(_bare_name(c)) in machines]
        role = "step" if holds_step_numbers(table) else "setup" if "setup" in topic(table) else None
        if role and columns and first.share_in(names.distinct) >= MATCHING:
            table.kind, first.role = "times", names.role
            for column in rest:
                column.role = role if column in columns else IGNORE
                column.machine = _bare_name(column) if column in columns else None
