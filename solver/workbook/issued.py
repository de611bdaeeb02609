"""The plan that the shop works to, and the hidden sheet that carries it in a saved workbook."""

import base64
import json
import zlib
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook

from solver.model.language import later, tr
from solver.model.problems import InputError
from solver.model.records import ClearedOrder
from solver.network.changes import Earlier
from solver.network.plan import Plan
from solver.workbook.cells import Book, Value, as_text
from solver.workbook.draft import Draft, draft_of
from solver.workbook.parse import parse
from solver.workbook.saved_plan import SavedPlan, result_sheets

SHEET = later("Issued plan")
EXPORTED, PRINTED, REPLANNED = "exported", "printed", "replanned"
_CELL_LENGTH = 30_000  # Excel takes 32,767 characters
_NAME_SETS = ("started", "finished", "unlisted")
_MAX_BYTES = 50_000_000


@dataclass(frozen=True, eq=False)
class Issued:
    """An issued plan is the one that the shop works to, with how and when it was given out."""

    plan: Plan
    how: str
    label: str  # the export's name, or else the time at which it was issued
    method: str
    weight: float
    seed: int
    earlier: Earlier | None = None  # what it replaced


def write_issued(workbook: Workbook, issued: Issued) -> None:
    """Add the hidden sheet that carries an issued plan.

    It has tables of its own, because the workbook's may have been edited since.
    """
    earlier = issued.earlier
    content = {
        **{key: getattr(issued, key) for key in ("how", "label", "method", "weight", "seed")},
        "plan": _packed(issued.plan),
        "earlier": earlier and _packed_earlier(earlier),
    }
    text = base64.b64encode(zlib.compress(json.dumps(content).encode())).decode()
    sheet = workbook.create_sheet(tr(SHEET))
    sheet.sheet_state = "hidden"
    sheet.append([tr("Replan takes the progress from this plan. Do not edit it.")])
    for at in range(0, len(text), _CELL_LENGTH):
        sheet.append([f"#{text[at : at + _CELL_LENGTH]}"])  # so that no piece reads as a formula


def issued_in(book: Book, exported: SavedPlan | None, label: str) -> Issued | None:
    """Return an export's own plan, or the one that a saved workbook carries. Raises InputError."""
    if exported:
        plan = exported.plan
        return Issued(plan, EXPORTED, label, exported.method, plan.instance.weight, exported.seed)
    if (name := result_sheets(book).get(SHEET)) is None:
        return None
    rows = sorted(book.sheet(name).rows.items())[1:]
    try:
        packed = base64.b64decode("".join(as_text(cells.get(0))[1:] for _, cells in rows))
        content = json.loads(zlib.decompressobj().decompress(packed, _MAX_BYTES))
        earlier = content["earlier"]
        return Issued(
            _unpacked(content["plan"]),
            how=str(content["how"]),
            label=str(content["label"]),
            method=str(content["method"]),
            weight=float(content["weight"]),
            seed=int(content["seed"]),
            earlier=earlier and _unpacked_earlier(earlier),
        )
    except (InputError, LookupError, TypeError, ValueError, zlib.error):
        raise InputError(
            tr("The issued plan in this workbook is damaged. To replan, open its export.")
        ) from None


def _packed_earlier(earlier: Earlier) -> dict[str, Any]:
    return {
        "plan": _packed(earlier.plan),
        "now": earlier.now,
        "owners": dict(earlier.owners),
        **{key: sorted(getattr(earlier, key)) for key in _NAME_SETS},
    }


def _unpacked_earlier(content: dict[str, Any]) -> Earlier:
    names = {key: frozenset(content[key]) for key in _NAME_SETS}
    owners = dict(content["owners"])
    return Earlier(_unpacked(content["plan"]), float(content["now"]), owners=owners, **names)


def _packed(plan: Plan) -> dict[str, Any]:
    draft = draft_of(plan.instance)
    return {
        "tables": {
            table: [draft.fields(table), *([_plain(cell) for cell in row] for row in rows)]
            for table, rows in draft.tables.items()
        },
        "note_titles": draft.note_titles,
        "settings": {key: _plain(value) for key, value in draft.settings.items()},
        "time_columns": draft.column_names,
        "cleared": draft.cleared,
        "order": plan.order,
        "buffers": plan.buffers.tolist(),
        "sequences": None if plan.instance.work.is_one_order else plan.sequences,
    }


def _plain(cell: Value) -> float | str | None:
    return cell if cell is None or isinstance(cell, float) else as_text(cell)


def _unpacked(content: dict[str, Any]) -> Plan:
    notes, columns = tuple(content["note_titles"]), tuple(content["time_columns"])
    empty, tables = Draft({}, notes, time_columns=columns), {}
    for table, (fields, *rows) in content["tables"].items():
        # A later version may have more columns.
        wanted = empty.fields(table)
        sources = [
            fields.index(field) + at - wanted.index(field) if field in fields else None
            for at, field in enumerate(wanted)
        ]
        tables[table] = tuple(tuple(None if k is None else row[k] for k in sources) for row in rows)
    cleared = tuple(ClearedOrder(*order) for order in content.get("cleared", ()))
    instance = parse(Draft(tables, notes, content["settings"], columns, cleared))
    return Plan(instance, content["order"], content["buffers"], sequences=content["sequences"])
