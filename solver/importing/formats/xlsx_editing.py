"""Change some cells of an .xlsx, and leave every other part of it as it is.

Loading and saving it with openpyxl would drop its charts and the saved values of its formulas.
"""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from itertools import count
from typing import Any

from defusedxml.minidom import parse, parseString
from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.xml.constants import REL_NS, WORKSHEET_TYPE

from solver.importing.formats.package import Package, part_key
from solver.importing.formats.serials import formatted_number
from solver.importing.formats.xlsx import number_formats
from solver.workbook.cells import Address, cell_name

Node = Any  # minidom keeps the namespace prefixes, on which Excel relies
Cells = Mapping[Address, float | str]
_TYPES = "[content_types].xml"


def with_cells(data: bytes, title: str, cells: Cells) -> bytes:
    """Return an .xlsx with these cells changed. Raises ValueError for other files.

    The sheet is added if there is none of that title.
    """
    if not zipfile.is_zipfile(io.BytesIO(data)):
        raise ValueError("not a zip archive")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        editor = _Editor(Package(archive))
        editor.write(title, cells)
        buffer, changed = io.BytesIO(), dict(editor.parts)
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as copy:
            for name in archive.namelist():
                if part_key(name) not in changed:
                    copy.writestr(name, archive.read(name))
                elif root := changed.pop(part_key(name)):
                    copy.writestr(name, root.ownerDocument.toxml("UTF-8"))
            for name, root in changed.items():
                if root:
                    copy.writestr(name, root.ownerDocument.toxml("UTF-8"))
    return buffer.getvalue()


class _Editor:
    def __init__(self, package: Package) -> None:
        self.package, self.main = package, package.main_part() or ""
        if not self.main.endswith(".xml"):
            raise ValueError("not an .xlsx")
        self.folder, name = posixpath.split(self.main)
        self.links = posixpath.join(self.folder, "_rels", f"{name}.rels")
        self.parts: dict[str, Node] = {}  # None for one that is removed

    def write(self, title: str, cells: Cells) -> None:
        sheet = self._sheet(title) or self._new_sheet(title)
        codes = number_formats(self.package, self.main)
        _spell_out_shared_formulas(sheet)
        for (row, column), value in cells.items():
            line = _numbered(_all(sheet, "sheetData")[0], "row", row, str(row + 1))
            _remove_attributes(line, "spans")
            cell = _numbered(line, "c", column, cell_name((row, column)))
            if _all(cell, "f"):
                self._drop_calculation_chain()
            style = int(cell.getAttribute("s") or 0)
            # A format such as [h]:mm would make another time of the number.
            if style < len(codes) and formatted_number(1.0, codes[style], False) != 1.0:
                _remove_attributes(cell, "s")
            _set_value(cell, value)
        for stated_size in _all(sheet, "dimension"):
            sheet.removeChild(stated_size)
        for settings in _all(self._part(self.main), "calcPr"):
            settings.setAttribute("fullCalcOnLoad", "1")

    def _part(self, name: str) -> Node:
        if name not in self.parts:
            self.parts[name] = parse(io.BytesIO(self.package.read(name))).documentElement
        return self.parts[name]

    def _sheet(self, title: str) -> Node:
        links = self.package.links(self.main)
        for entry in _all(self._part(self.main), "sheet"):
            if not entry.hasAttributeNS(REL_NS, "id"):
                raise ValueError("Strict OOXML")
            if entry.getAttribute("name") == title:
                return self._part(links[entry.getAttributeNS(REL_NS, "id")].part)
        return None

    def _new_sheet(self, title: str) -> Node:
        book = self._part(self.main)
        first = 1 + max(int(entry.getAttribute("sheetId")) for entry in _all(book, "sheet"))
        paths = ((n, posixpath.join(self.folder, f"worksheets/sheet{n}.xml")) for n in count(first))
        number, part = next((n, path) for n, path in paths if path not in self.package)
        link = f"rIdSheet{number}"
        entry = {"name": title, "sheetId": str(number), "xmlns:r": REL_NS, "r:id": link}
        _add(_all(book, "sheets")[0], "sheet", entry)
        target = {"Id": link, "Type": f"{REL_NS}/worksheet", "Target": f"/{part}"}
        _add(self._part(self.links), "Relationship", target)
        kind = {"PartName": f"/{part}", "ContentType": WORKSHEET_TYPE}
        _add(self._part(_TYPES), "Override", kind)
        empty = f'<worksheet xmlns="{book.namespaceURI}"><sheetData/></worksheet>'
        self.parts[part] = parseString(empty).documentElement
        return self.parts[part]

    def _drop_calculation_chain(self) -> None:
        """Remove the chain, which Excel rebuilds. A stale one makes it call the file damaged."""
        if chain := self.package.beside(self.main, "calcChain"):
            self.parts[chain] = None
            for part, key in ((self.links, "Target"), (_TYPES, "PartName")):
                for entry in _all(self._part(part), "*"):
                    if entry.getAttribute(key).lower().endswith(posixpath.basename(chain)):
                        entry.parentNode.removeChild(entry)


def _all(parent: Node, tag: str) -> list[Node]:
    return list(parent.getElementsByTagNameNS(parent.namespaceURI, tag))


def _add(parent: Node, tag: str, attributes: Mapping[str, str], before: Node = None) -> Node:
    name = f"{parent.prefix}:{tag}" if parent.prefix else tag
    added = parent.ownerDocument.createElementNS(parent.namespaceURI, name)
    for key, value in attributes.items():
        added.setAttribute(key, value)
    return parent.insertBefore(added, before)


def _numbered(parent: Node, tag: str, index: int, reference: str) -> Node:
    """Return the row or cell at an index, added if need be. Unnumbered ones follow the last."""
    at = -1
    for child in _all(parent, tag):
        stated = child.getAttribute("r")
        if stated:
            at = int(stated) - 1 if stated.isdigit() else coordinate_to_tuple(stated)[1] - 1
        else:
            at += 1
        if at >= index:
            return child if at == index else _add(parent, tag, {"r": reference}, child)
    return _add(parent, tag, {"r": reference})


def _remove_attributes(node: Node, *names: str) -> None:
    for name in filter(node.hasAttribute, names):
        node.removeAttribute(name)


def _set_text(node: Node, text: str) -> None:
    node.appendChild(node.ownerDocument.createTextNode(text))


def _set_value(cell: Node, value: float | str) -> None:
    for child in list(cell.childNodes):
        cell.removeChild(child)
    _remove_attributes(cell, "t", "cm", "vm")
    if isinstance(value, str):
        cell.setAttribute("t", "inlineStr")
        _set_text(_add(_add(cell, "is", {}), "t", {}), value)
    else:
        _set_text(_add(cell, "v", {}), repr(value))


def _spell_out_shared_formulas(sheet: Node) -> None:
    """Give each cell its own formula, since the one that holds a shared one may be replaced."""
    shared: dict[str, Translator] = {}
    for formula in _all(sheet, "f"):
        if formula.getAttribute("t") != "shared":
            continue
        key, place = formula.getAttribute("si"), formula.parentNode.getAttribute("r")
        if formula.firstChild:
            shared[key] = Translator(f"={formula.firstChild.data}", place)
        elif key in shared:
            _set_text(formula, shared[key].translate_formula(place)[1:])
        _remove_attributes(formula, "t", "si", "ref")
