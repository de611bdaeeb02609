"""The Machines table: the machines that the work names, with all that is said about them."""

import re
from itertools import chain

from solver.importing.applying.source import NO_CELL, Cell, Cells, Source
from solver.importing.mapping.kinds import MACHINE_DATA, ROLES
from solver.importing.tables.names import listed_names, machine_name
from solver.importing.tables.pages import place_of
from solver.importing.tables.table import Column, Table, key_of
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.wording import listed
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import names_by_count, overriding_rows
from solver.workbook.schema import HEADERS
from solver.workbook.values import is_blank
from solver.workbook.vocabulary import split_unit

Facts = dict[str, Cell]  # about one machine, by the draft's fields
_FIELDS = {*HEADERS["Machines"], *MACHINE_DATA} & set(ROLES["machines"])


def listed_machines(source: Source) -> list[Facts]:
    """Return what the tables of machines say, and rows such as MTBF in tables of times."""
    rows = [facts for table in source.of("machines") for facts in _rows(source, table)]
    for table in (table for table in source.whole if table.kind == "times"):
        for index, record in enumerate(table.records):
            if (role := table.row_roles.get(record)) in MACHINE_DATA:
                rows += _row_of_times(source, table.only([index]), role)
    return rows


def _rows(source: Source, table: Table) -> list[Facts]:
    columns = {role: source.field(table, role) for role in _FIELDS if table.first(role)}
    columns["name"] = source.field(table, "machine" if table.first("machine") else "stage", "name")
    if not table.first("machine"):
        del columns["stage"]
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    members = [
        {"name": (name, spot), "stage": facts["name"]}
        for facts, (text, spot) in zip(rows, source.field(table, "machines", "name"), strict=True)
        for name in listed_names(as_text(text))
    ]
    return rows + members


def _row_of_times(source: Source, row: Table, role: str) -> list[Facts]:
    label, facts = row.record_name(0), []
    for number, column in enumerate(row.with_role("machine", "rate"), 1):
        unit = split_unit(label)[1] or (column.unit if role == "setup" else None)
        own = Column("", label, column.values, column.addresses, column.notation, column.head)
        own.unit = unit if column.role == "machine" or split_unit(label)[1] else None
        name = machine_name(column, number), row.head(column)
        facts.append({"name": name, role: source.cells(row, own, role)[0]})
    return facts


class Catalogue:
    """A catalogue has all that is said about each machine. A stage's row holds for its machines."""

    def __init__(self, source: Source, rows: list[Facts]) -> None:
        self.source = source
        self.by_key: dict[str, Facts] = {}
        for row in (row for row in rows if _key(row["name"][0])):
            facts = self.by_key.setdefault(_key(row["name"][0]), {"name": row["name"]})
            for field, cell in row.items():
                known = facts.get(field, NO_CELL)[0]
                if is_blank(known):
                    facts[field] = cell
                elif not is_blank(cell[0]) and key_of(cell[0]) != key_of(known):
                    message = tr(
                        "The machine {name} is listed twice.", name=as_text(row["name"][0])
                    )
                    source.findings.refuse(message, row["name"][1])
                    break
        self.members: dict[str, list[Facts]] = {}
        for facts in self.by_key.values():
            if stage := key_of(facts.get("stage", NO_CELL)[0]):
                self.members.setdefault(stage, []).append(facts)

    def about(self, name: Cell) -> Facts:
        """Return what is said under a name, which may be nothing."""
        key = _key(name[0])
        return self.by_key.get(key) or self.by_key.get(key.removeprefix("m"), {})

    def machines(self, name: Cell) -> list[Facts]:
        """Return the machines that a name stands for."""
        facts = self.about(name)
        members = self.members.get(key_of(name[0]), [])
        if not any(member is not facts for member in members):
            stage = self.about(facts.get("stage", NO_CELL))
            return [_inheriting({**facts, "name": name}, stage)]
        return [_inheriting({**member, "stage": name}, facts) for member in members]

    def report_unlisted(self, names: Cells) -> None:
        """Give notice of the names that the table of machines lacks."""
        known = self.by_key.keys() | self.members.keys()
        absent = [as_text(n[0]) for n in names if not self.about(n) and key_of(n[0]) not in known]
        for table in self.source.of("machines")[:1] if absent else ():
            message = tr(
                "Not listed on sheet {sheet}: {absent}.",
                sheet=table.page.name,
                absent=listed(absent),
            )
            self.source.findings.notice(message)


def _key(name: Value) -> str:
    """Return a machine's key. It may be called "-" or "NA", which elsewhere are blanks."""
    return key_of(name) or name_key(as_text(name))


def _inheriting(machine: Facts, stage: Facts) -> Facts:
    usual = {field: cell for field, cell in stage.items() if field not in ("count", "stage")}
    return usual | {f: cell for f, cell in machine.items() if cell[0] is not None or f not in usual}


def kept_apart(rows: list[Facts]) -> list[Facts]:
    """Return the rows, with a count spelled out as "M1 #1", "M1 #2" where its names would clash.

    Names ignore spacing, so the first of two M1 would be M11.
    """
    counted = [names_by_count(row["name"][0], row.get("count", NO_CELL)[0]) for row in rows]
    spellings: dict[str, set[tuple[str, ...]]] = {}
    for name in chain((as_text(row["name"][0]) for row in rows), *counted):
        spellings.setdefault(name_key(name), set()).add(tuple(re.findall(r"\d+", name)))
    apart = []
    for row, names in zip(rows, counted, strict=True):
        if all(len(spellings[name_key(name)]) == 1 for name in names):
            apart.append(row)
            continue
        stage, spot = row["name"]
        for number in range(1, len(names) + 1):
            own = {"name": (f"{stage} #{number}", spot), "stage": row["name"], "count": NO_CELL}
            apart.append(row | own)
    return apart


def check_own_line(source: Source, rows: list[Facts], names: Cells) -> None:
    """Refuse a line's Machines sheet unless each row is about another machine of Jobs."""
    keys, seen = {_key(name) for name, _ in names}, set()
    for facts in rows:
        (value, spot), key = facts["name"], _key(facts["name"][0])
        is_remark = all(cell[0] is None for field, cell in facts.items() if field != "name")
        if key in seen:
            source.findings.refuse(tr("The machine {name} is listed twice.", name=value), spot)
        elif keys & {key, f"m{key}"}:
            seen.add(key)
        elif is_remark and len(as_text(value).split()) > 3:
            source.findings.left_out(tr("{place} was not read.", place=place_of(spot)))
        else:
            message = tr(
                "“{name}” is not a machine of the jobs table, which has {names}.",
                name=as_text(value),
                names=listed([as_text(name) for name, _ in names]),
            )
            source.findings.refuse(message if key else tr("The machine's name is missing."), spot)
        count, spot = facts.get("count", NO_CELL)
        if source.own.version == 1 and not is_blank(count) and count != 1:
            message = tr("Several machines at one stage need Format version 2, in Settings.")
            source.findings.refuse(message, spot)


def machine_columns(
    source: Source, rows: list[Facts], mtbf: float | None, repair: float | None
) -> list[Cells]:
    """Return the columns of Machines. `mtbf` and `repair` are for machines without such data."""
    names, counts = ([row.get(key, NO_CELL)[0] for row in rows] for key in ("name", "count"))
    inheriting = set(overriding_rows(names, counts))
    for index, row in enumerate(rows):
        _rate_to_mtbf(source, row)
        is_silent = all(row.get(key, NO_CELL)[0] is None for key in ("mtbf", "failure_rate"))
        if index in inheriting:
            continue
        if mtbf is not None and is_silent:
            row["mtbf"] = float(mtbf), None
        fails = row.get("mtbf", NO_CELL)[0]
        if repair is not None and fails and row.get("repair", NO_CELL)[0] is None:
            row["repair"] = float(repair), None
    return [[row.get(key, NO_CELL) for row in rows] for key in HEADERS["Machines"]]


def _rate_to_mtbf(source: Source, row: Facts) -> None:
    (rate, spot), stated = row.get("failure_rate", NO_CELL), row.get("mtbf", NO_CELL)[0]
    if is_blank(rate) or (rate == 0 and stated is None):
        return
    between = float(f"{1 / rate:.13g}") if isinstance(rate, float) and rate > 0 else rate
    if isinstance(rate, float) and rate < 0:
        source.findings.refuse(tr("A failure rate cannot be negative."), spot)
    elif stated is None:
        row["mtbf"] = between, spot
    elif not (
        isinstance(stated, float)
        and isinstance(between, float)
        and abs(stated - between) < 0.05 * stated
    ):
        source.findings.refuse(tr("The failure rate contradicts the MTBF. Give one of them."), spot)
