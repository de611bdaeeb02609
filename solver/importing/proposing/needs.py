"""Check that each table has the columns that its kind needs."""

from collections import Counter

from solver.importing.asking import role_text
from solver.importing.findings import Findings
from solver.importing.mapping.kinds import (
    KINDS,
    NEEDED,
    NOTHING,
    OPEN,
    SHEETS,
    is_single,
)
from solver.importing.own.tables import role_of
from solver.importing.tables.table import Table
from solver.model.language import tr
from solver.model.wording import listed
from solver.workbook.draft import HEADERS


def check_roles(table: Table, findings: Findings) -> None:
    if table.first(OPEN) or table.kind in (NOTHING, OPEN):
        return
    needed = [*NEEDED.get(table.kind, ())]
    if table.kind == "times" and not table.is_own:
        needed = [("machine", "rate", "setup", "step")]
    name, titles = SHEETS.get(table.kind, ""), {}
    if table.is_own and name:
        titles = {role_of(name, field): tr(title) for field, title in HEADERS[name].items()}
        needed = [("product",), ("step",), *needed[1:]] if table.kind == "routings" else needed
    lacking = [roles[0] for roles in needed if not table.first(*roles)]
    if lacking:
        message = tr(
            "The {name} table needs these columns: {missing}.",
            name=tr(name) if titles else f"“{tr(KINDS[table.kind])}”",
            missing=listed([titles.get(role) or role_text(table, role) for role in lacking]),
        )
        findings.refuse(message, table.corner)
    for role, count in Counter(column.role for column in table.columns).items():
        if count > 1 and is_single(table.kind, role):
            extra = table.with_role(role)[1]
            findings.refuse(
                tr("There are two columns for {column}.", column=extra.title), table.head(extra)
            )
