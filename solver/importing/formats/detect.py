"""Open a file by what it holds, whatever its name says."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from olefile import OleFileIO

from solver.importing.formats.encoding import decode
from solver.importing.formats.ods import read_ods
from solver.importing.formats.package import Package, part_key
from solver.importing.formats.text import control_problem, read_text
from solver.importing.formats.xls import read_xls
from solver.importing.formats.xlsb import read_xlsb
from solver.importing.formats.xlsx import read_xlsx
from solver.importing.shared_files import read_shared
from solver.model.language import later, tr
from solver.model.problems import InputError
from solver.workbook.cells import Book, Sheet

MB = 2**20
MAX_FILE, MAX_UNPACKED = 50 * MB, 300 * MB
MAX_SIDE_PART = 25 * MB  # for parts that are loaded whole, such as styles and shared strings
MAX_SHEETS = 500

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_PROTECTED = later("The file is protected by a password. Save a copy without one, and open that.")
_SAVE_AGAIN = later("Open it in Excel or LibreOffice, and save it as .xlsx.")
_NOT_SPREADSHEETS = {
    b"%PDF": later("a PDF"),
    b"\x89PNG": later("a picture"),
    b"\xff\xd8\xff": later("a picture"),
}
_NEVER_WHOLE = re.compile("sheets/[^/]*$|^content|media/|pivotcache")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".ods")


def open_book(path: Path, encoding: str | None = None) -> Book:
    """Return the book in a file of any known format. Raises InputError.

    Its sheets may be loaded only later, and then raise InputError if they are damaged.
    """
    data = _read_bytes(path)
    with _damage_reported():
        if data.startswith(b"PK\x03\x04"):
            book = _open_archive(data)
        elif data.startswith(_COMPOUND_FILE):
            book = _open_compound_file(data)
        else:
            book = _open_text(data, path, encoding)
    if len(book.loaders) > MAX_SHEETS:
        raise InputError(
            tr(
                "The file has {count:,} sheets; the limit is {max_sheets}.",
                count=len(book.loaders),
                max_sheets=MAX_SHEETS,
            )
        )
    book.loaders = {name: partial(_load, load) for name, load in book.loaders.items()}
    return book


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(tr("This is a folder, not a file."))
        data = read_shared(path, MAX_FILE + 1)
    except FileNotFoundError as error:
        raise InputError(tr("The file does not exist.")) from error
    except PermissionError as error:
        raise InputError(
            tr("The file is locked by another program, or you have no permission to read it.")
        ) from error
    except OSError as error:
        raise InputError(
            tr("The file cannot be read: {strerror}.", strerror=error.strerror)
        ) from error
    if not data:
        raise InputError(tr("The file is empty."))
    if len(data) > MAX_FILE:
        raise InputError(
            tr("The file is larger than the limit of {max_file} MB.", max_file=MAX_FILE // MB)
        )
    if path.name.startswith("~$") and len(data) < 1_000:
        raise InputError(
            tr("This is the lock file that Excel keeps for {path}.", path=path.name[2:])
        )
    return data


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # on damaged input the parsers raise nearly every kind
        raise InputError(
            tr("The file is damaged or incomplete ({error}).", error=str(error)[:80])
        ) from error


def _load(load: Callable[[], Sheet]) -> Sheet:
    with _damage_reported():
        return load()


def _open_archive(data: bytes) -> Book:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > MAX_UNPACKED:
        raise InputError(
            tr(
                "The file unpacks to more than the limit of {max_unpacked} MB.",
                max_unpacked=MAX_UNPACKED // MB,
            )
        )
    for part in parts:
        if part.file_size > MAX_SIDE_PART and not _NEVER_WHOLE.search(part_key(part.filename)):
            raise InputError(
                tr(
                    "{name} unpacks to more than the limit of {max_side_part} MB.",
                    name=part.filename,
                    max_side_part=MAX_SIDE_PART // MB,
                )
            )
    if any(part.flag_bits & 1 for part in parts):
        raise InputError(tr(_PROTECTED))
    if "META-INF/manifest.xml" in archive.namelist():
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise InputError(tr(_PROTECTED))
        if b"spreadsheet" in archive.read("mimetype"):
            return read_ods(archive)
    package = Package(archive)
    if main := package.main_part():
        if main.endswith(".bin"):
            return read_xlsb(package, main)
        if book := read_xlsx(package, main):
            return book
    raise InputError(tr("The file is a zip archive or a document, not a spreadsheet."))


def _open_compound_file(data: bytes) -> Book:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(tr(_PROTECTED))
    # xlrd's own reader of this container can loop for ever on a damaged one.
    with OleFileIO(io.BytesIO(data)) as container:
        name = next((name for name in ("Workbook", "Book") if container.exists(name)), None)
        if name is None:
            raise InputError(tr("The file is an Office document, but not a spreadsheet."))
        stream = container.openstream(name).read()
    try:
        return read_xls(stream)
    except Exception as error:
        if "encrypted" in str(error):
            raise InputError(tr(_PROTECTED)) from error
        raise


def _open_text(data: bytes, path: Path, encoding: str | None) -> Book:
    for mark, what in _NOT_SPREADSHEETS.items():
        if data.startswith(mark):
            raise InputError(tr("The file is {what}, not a spreadsheet.", what=tr(what)))
    text, notices = decode(data, encoding)
    start = text[:2_000].lstrip().lower()
    if re.match(r"<\?xml.*<(\w+:)?workbook", start, re.DOTALL):
        raise InputError(
            tr("The file is an Excel 2003 XML document. {advice}", advice=tr(_SAVE_AGAIN))
        )
    if re.match(r"<(!doctype|html|head|body|table|meta|div|style|\?xml|!--)|mime-version", start):
        raise InputError(
            tr(
                "The file is a web page (HTML or XML), not a workbook. {advice}",
                advice=tr(_SAVE_AGAIN),
            )
        )
    if path.suffix.lower() in _WORKBOOK_SUFFIXES:
        raise InputError(tr("The file is damaged, or not the spreadsheet that its name suggests."))
    if problem := control_problem(text):
        raise InputError(problem)
    return read_text(text, path.stem, notices, path.suffix)
