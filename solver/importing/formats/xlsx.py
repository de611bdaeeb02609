"""Office Open XML workbooks: their sheets, shared texts and number formats."""

import io
import zipfile
from functools import partial

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.reader.strings import read_string_table
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from solver.importing.formats.package import Package
from solver.importing.formats.serials import format_code
from solver.importing.formats.xlsx_makeup import makeup_of
from solver.importing.formats.xlsx_sheet import TRUE, Shared, read_sheet
from solver.workbook.cells import Book

_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    _STRICT + b"spreadsheetml/main": SHEET_MAIN_NS.encode(),
    _STRICT + b"officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}


def read_xlsx(package: Package, main: str) -> Book | None:
    """Return the book in an .xlsx package, or None for another kind of document.

    Only the parts that hold values are read: real files' styles and charts trip openpyxl.
    """
    workbook = fromstring(package.read(main))
    if not workbook.tag.endswith("}workbook"):
        return None
    if workbook.tag.startswith("{" + _STRICT.decode()):
        package = _made_transitional(package.archive)
        workbook = fromstring(package.read(main))
    texts = []
    if part := package.beside(main, "sharedStrings"):
        with package.open(part) as source:
            texts = read_string_table(source)
    since_1904 = any(e.get("date1904") in TRUE for e in workbook.iterfind("{*}workbookPr"))
    read = partial(read_sheet, package, Shared(texts, number_formats(package, main), since_1904))
    links, loaders, hidden = package.links(main), {}, set()
    for entry in workbook.iterfind("{*}sheets/{*}sheet"):
        name, link = entry.attrib["name"], entry.get(f"{{{REL_NS}}}id")
        if link and links[link].kind != "chartsheet":
            loaders[name] = partial(read, name, links[link].part)
            if entry.get("state", "visible") != "visible":
                hidden.add(name)
    return Book(dict(loaders), frozenset(hidden), makeup=partial(makeup_of, package, main))


def _made_transitional(archive: zipfile.ZipFile) -> Package:
    """Return a Strict OOXML package with the usual namespaces, its only difference here."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, transitional in _TRANSITIONAL.items():
                part = part.replace(strict, transitional)
            copy.writestr(name, part)
    return Package(zipfile.ZipFile(buffer))


def number_formats(package: Package, main: str) -> list[str]:
    """Return the code of each cell style's number format."""
    name = package.beside(main, "styles")
    custom: dict[int, str] = {}
    used: list[int] = []
    for _, element in iterparse(io.BytesIO(package.read(name))) if name else ():
        if element.tag.endswith("}numFmts"):
            custom = {int(f.get("numFmtId", 0)): f.get("formatCode", "") for f in element}
        elif element.tag.endswith("}cellXfs"):
            used = [int(style.get("numFmtId", 0)) for style in element]
    return [format_code(format_id, custom) for format_id in used]
