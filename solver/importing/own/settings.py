"""Read the Settings sheet."""

from dataclasses import dataclass, field

from solver.importing.findings import Findings, error_at
from solver.importing.tables.pages import Page, Spot, place_of
from solver.model.language import tr
from solver.model.records import ClearedOrder
from solver.workbook.cells import Value, as_text
from solver.workbook.draft import FORMAT_VERSION, SETTINGS
from solver.workbook.values import Notation, magnitude
from solver.workbook.vocabulary import lookup


@dataclass
class Settings:
    values: dict[str, Value] = field(default_factory=dict)
    spots: dict[str, Spot] = field(default_factory=dict)
    note_columns: list[str] = field(default_factory=list)
    not_machines: list[str] = field(default_factory=list)
    cleared: list[ClearedOrder] = field(default_factory=list)
    version: int | None = None

    @property
    def has_version(self) -> bool:
        return self.version is not None


def read_settings(page: Page, findings: Findings) -> Settings:
    settings = Settings()
    for row, cells in sorted(page.sheet.rows.items()):
        column = min(cells)
        title, value = as_text(cells[column]), cells.get(column + 1)
        key, spot = lookup("settings", title), (page, (row, column + 1))
        if key is None:
            findings.left_out(
                tr(
                    "{place}: “{title}” is not a setting, and was not read.",
                    place=place_of((page, (row, column))),
                    title=title[:40],
                ),
                like="setting",
            )
        elif key == "note_column":
            settings.note_columns.append(as_text(value))
        elif key == "not_a_machine":
            settings.not_machines.append(as_text(value))
        elif key == "cleared":
            quantity, product = (cells.get(column + right) for right in (2, 3))
            if quantity is not None and not (isinstance(quantity, float) and quantity > 0):
                findings.refuse(
                    tr("“{text}” is not a number of pieces.", text=as_text(quantity)),
                    (page, (row, column + 2)),
                )
            elif value is not None:
                order = ClearedOrder(as_text(value), quantity, as_text(product) or None)
                settings.cleared.append(order)
        elif key == "version" and value is not None:
            settings.version = _version(value, spot)
        elif key in SETTINGS:
            if value is not None and settings.values.get(key) not in (None, value):
                findings.refuse(tr("{setting} is set twice.", setting=tr(SETTINGS[key])), spot)
            elif value is not None or key not in settings.values:
                settings.values[key], settings.spots[key] = value, spot
    return settings


def _version(value: Value, spot: Spot) -> int:
    version = magnitude(value, Notation()) or 0
    if version not in range(1, FORMAT_VERSION + 1):
        message = tr(
            "The workbook has format version {value}, and this program reads up to "
            "{format_version}. A newer Flow Shop Planner may open it.",
            value=as_text(value),
            format_version=FORMAT_VERSION,
        )
        raise error_at(spot, message)
    return int(version)
