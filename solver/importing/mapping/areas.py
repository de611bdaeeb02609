"""Ranges of cells, as people write them."""

import re

from openpyxl.utils import range_boundaries

from solver.model.language import tr
from solver.model.problems import InputError
from solver.workbook.cells import Area

LAST_ROW = 1_048_576


def area_of(cells: str) -> Area:
    """Return the area of "B2:K11", or of "B2:K" down to the sheet's end. Raises InputError."""
    text = re.sub(r"(\d:[A-Z]+)$", rf"\g<1>{LAST_ROW}", cells.replace(" ", "").upper())
    try:
        left, top, right, bottom = range_boundaries(text)
        return Area(top - 1, left - 1, bottom - 1, right - 1)  # type: ignore[operator]
    except (ValueError, TypeError):
        raise no_range(cells) from None


def no_range(cells: object) -> InputError:
    """Return the error for a range that is malformed or has no cells in it."""
    return InputError(tr("“{range}” is not a range with cells in it, such as A1:F20.", range=cells))


def overlap(one: Area, other: Area) -> bool:
    """Return whether two areas share a cell."""
    rows = one.top <= other.bottom and other.top <= one.bottom
    return rows and one.left <= other.right and other.left <= one.right
