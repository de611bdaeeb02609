"""What an .xlsx holds besides its values, and which writing it again would lose.

Only what is known to be harmless is listed, so that anything unforeseen protects the file.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from solver.importing.formats.package import Package, part_key
from solver.importing.formats.xlsx_sheet import TRUE
from solver.workbook.cells import Makeup
from solver.workbook.saving import CREATOR
from solver.workbook.sheets import HEADER

_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_PLAIN_PARTS = re.compile(
    r".*(/|\.rels)|\[content_types]\.xml|docprops/((app|core|custom)\.xml|thumbnail\.\w+)"
    r"|xl/(workbook|styles|sharedstrings|theme/\w+|persons/\w+)\.xml|xl/printersettings/.*"
)
_PLAIN_NAMES = ("_xlnm.Print_Titles", "_xlnm._FilterDatabase")
# How a sheet is viewed and printed. It is set anew.
_PLAIN_TAGS = {
    *("worksheet", "sheetPr", "outlinePr", "pageSetUpPr", "dimension", "sheetViews", "sheetView"),
    *("pane", "selection", "sheetFormatPr", "cols", "col", "sheetData", "autoFilter", "sortState"),
    *("sortCondition", "phoneticPr", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
    *(f"{page}{end}" for page in ("odd", "even", "first") for end in ("Header", "Footer")),
    *("ignoredErrors", "ignoredError"),
}
_OUR_TAGS = {"mergeCells", "mergeCell", "rowBreaks", "brk"}
_PAGE_CODES = re.compile(r'&"[^"]*"|&K\w{6}|&\d+|&[A-Z]|[\s/]')
_RUN = re.compile(rb"<(\w+:)?r>")  # a part of a text with a format of its own
_IN_ROWS = re.compile(rb"<(?:f[ >/]|r>)")
_HIDING = re.compile(rb"""(?:hidden|outlineLevel)=["'][1-9t]""")
_TEXTS = ("title", "subject", "description", "keywords", "category")


def makeup_of(package: Package, main: str) -> Makeup:
    """Return whether a workbook is as we saved it, and whether it holds more than its values."""
    parts = {part_key(entry.filename): entry.CRC for entry in package.archive.infolist()}
    fingerprint = hash(frozenset(parts.items()))
    try:
        sheets = [_sheet(package.read(part)) for part in parts if _SHEET.fullmatch(part)]
        tags = {_tag(element) for frame, _ in sheets for element in frame.iter()}
        core = {_tag(one): one.text for one in _children(package, "docprops/core.xml")}
        # Excel, LibreOffice and the libraries that edit workbooks all state a sheet's dimension.
        is_untouched = core.get("creator") == CREATOR and "dimension" not in tags
        has_extras = (
            not all(_SHEET.fullmatch(part) or _PLAIN_PARTS.fullmatch(part) for part in parts)
            or not tags <= _PLAIN_TAGS | (_OUR_TAGS if is_untouched else set())
            or any(in_rows or _has_page_texts(frame) for frame, in_rows in sheets)
            or any(core.get(name) for name in _TEXTS)
            or _has_book_extras(package, main)
            or not (is_untouched or all(_are_plain_styles(package, main)))
        )
    except Exception:  # the parsers raise nearly every kind, and what is unreadable is unknown
        return Makeup(fingerprint=fingerprint)
    return Makeup(is_untouched and not has_extras, has_extras, fingerprint)


def _sheet(xml: bytes) -> tuple[Element, bool]:
    """Return the sheet without its rows, and whether it hides any or has more than values."""
    head, opening, rest = xml.partition(b"<sheetData>")
    rows, closing, tail = rest.rpartition(b"</sheetData>")
    frame = head + opening + closing + tail
    return fromstring(frame), bool(_IN_ROWS.search(rows) or _HIDING.search(xml))


def _has_page_texts(sheet: Element) -> bool:
    texts = (one.text or "" for one in sheet.iterfind("{*}headerFooter/*"))
    return any(_PAGE_CODES.sub("", text) for text in texts)


def _has_book_extras(package: Package, main: str) -> bool:
    workbook, texts = fromstring(package.read(main)), package.beside(main, "sharedStrings")
    names = (one.get("name") for one in workbook.iterfind("{*}definedNames/*"))
    locks = (one for one in workbook if _tag(one) in ("workbookProtection", "fileSharing"))
    custom = (one.get("name", "") for one in _children(package, "docprops/custom.xml"))
    return (
        any(name not in _PLAIN_NAMES for name in names)
        or any(value not in ("0", "false") for one in locks for value in one.attrib.values())
        or any(not name.startswith(("KSO", "ICV")) for name in custom)  # WPS adds these by itself
        or bool(texts and _RUN.search(package.read(texts)))
    )


def _are_plain_styles(package: Package, main: str) -> Iterator[bool]:
    """Yield for each style whether it looks like our cells or our headers, and so marks nothing."""
    styles = fromstring(package.read(package.beside(main, "styles") or ""))
    fonts, fills, borders, used = (
        styles.findall(f"{{*}}{kind}/*") for kind in ("fonts", "fills", "borders", "cellXfs")
    )
    for style in used:
        font = {_tag(one): one for one in fonts[int(style.get("fontId", 0))]}
        marks = {
            tag
            for tag in font.keys() & {"b", "i", "u", "strike"}
            if font[tag].get("val", "1") in (*TRUE, "single", "double")
        }
        pattern = fills[int(style.get("fillId", 0))][0]
        is_filled = pattern.get("patternType", "none") != "none" or _tag(pattern) != "patternFill"
        fill = _colour(pattern.find("{*}fgColor")) if is_filled else None
        has_lines = any(
            side.get("style", "none") != "none" for side in borders[int(style.get("borderId", 0))]
        )
        look = marks, _colour(font.get("color")), fill
        yield not has_lines and look in (
            (set(), "000000", None),
            ({"b"}, HEADER.colour, HEADER.fill),
        )


def _colour(element: Element | None) -> str:
    if element is None or element.get("auto") in TRUE or element.attrib == {"theme": "1"}:
        return "000000"
    return "FFFFFF" if element.attrib == {"theme": "0"} else element.get("rgb", "")[-6:].upper()


def _children(package: Package, part: str) -> list[Element]:
    return list(fromstring(package.read(part))) if part in package else []


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]
