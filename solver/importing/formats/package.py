"""The zip container of .xlsx and .xlsb, in which parts find each other through relationships."""

import posixpath
import zipfile
from dataclasses import dataclass
from typing import IO
from urllib.parse import unquote

from defusedxml.ElementTree import fromstring


@dataclass(frozen=True)
class Link:
    """A link leads from one part of a package to another."""

    kind: str  # such as "worksheet" or "styles"
    part: str


def part_key(name: str) -> str:
    """Return the form in which parts' names are compared: in lower case, without backslashes."""
    return unquote(name).replace("\\", "/").lstrip("/").lower()


class Package:
    """A package is the zip archive of a workbook, whose parts are known by their keys."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self._entries = {part_key(entry.filename): entry for entry in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part in self._entries

    def open(self, part: str) -> IO[bytes]:
        """Open a part for reading. Raises ValueError if it is missing."""
        if part not in self:
            raise ValueError(f"{part} is missing")
        return self.archive.open(self._entries[part])

    def read(self, part: str) -> bytes:
        """Return a part's bytes. Raises ValueError if it is missing."""
        with self.open(part) as source:
            return source.read()

    def links(self, part: str = "") -> dict[str, Link]:
        """Return the links from a part, by id. Without a part, return the package's own."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for link in fromstring(self.read(listing)) if listing in self else ():
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            kind = link.get("Type", "").rpartition("/")[2]
            links[link.get("Id", "")] = Link(kind, part_key(posixpath.normpath(target)))
        return links

    def main_part(self) -> str | None:
        """Return the part that lists the sheets, if there is one."""
        return self._find("", "officeDocument", "workbook.xml", "workbook.bin")

    def beside(self, workbook: str, kind: str) -> str | None:
        """Return the part with a workbook's "styles" or "sharedStrings", if it has one."""
        return self._find(workbook, kind, kind.lower() + posixpath.splitext(workbook)[1])

    def _find(self, source: str, kind: str, *usual_names: str) -> str | None:
        """Return a linked part, or one with the usual name, as some programs omit the link."""
        linked = [link.part for link in self.links(source).values() if link.kind == kind]
        named = [part for part in self._entries if posixpath.basename(part) in usual_names]
        return next((part for part in (*linked, *named) if part in self), None)
