"""Which columns of times are alternatives for one step."""

from itertools import pairwise

from solver.importing.asking import ask_about_alike
from solver.importing.mapping.kinds import OPEN
from solver.importing.proposing.proposal import Proposal
from solver.importing.tables.names import are_alike, family_name, machine_name
from solver.importing.tables.senses import senses
from solver.importing.tables.table import Column, key_of
from solver.model.language import tr
from solver.model.names import text_width
from solver.workbook.cells import as_text
from solver.workbook.vocabulary import without_brackets


def propose_stages(proposal: Proposal) -> None:
    """Columns such as Lathe 1 and Lathe 2 can be steps, or alternatives for one step."""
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
        names = [machine_name(column, number) for number, column in enumerate(columns, 1)]
        stages, is_plain = _stages(columns, names, listed)
        pairs = [i for i, (a, b) in enumerate(pairwise(stages)) if key_of(a) == key_of(b)]
        if pairs and (alike or is_plain):
            for column, stage in zip(columns, stages, strict=True):
                column.stage = stage if stages.count(stage) > 1 else None
            shared = [stage for stage in dict.fromkeys(stages) if stages.count(stage) > 1]
            proposal.findings.notice(
                tr(
                    "Columns that were read as alternatives: those of {stages}.",
                    stages=", ".join(shared),
                )
            )
        elif pairs:
            ask_about_alike(
                proposal.findings,
                names[pairs[0]],
                names[pairs[0] + 1],
                table.head(columns[pairs[0] + 1]),
            )


def _stages(
    columns: list[Column], names: list[str], listed: dict[str, str]
) -> tuple[list[str], bool]:
    """Each column's likely stage, and whether a heading and the names both say so."""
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
