"""Read files with the remembered mapping that suits them best. Nothing here has a widget."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from operator import itemgetter
from pathlib import Path

from PySide6.QtCore import QSettings

from solver.importing.findings import Findings
from solver.importing.fitting import match
from solver.importing.mapping.file import mapping_from_text, mapping_text
from solver.importing.mapping.kinds import NOTHING, OPEN, WORK_KINDS
from solver.importing.mapping.model import Mapping, TableMap
from solver.importing.reader import Reading, interpret, open_files
from solver.importing.tables.pages import Files, Page
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import InputError
from solver.workbook.cells import Sheet, Value, as_text
from solver.workbook.draft import Draft, Row
from solver.workbook.schema import HEADERS, JOBS, SETTINGS, setting_named, sheet_named

KEY, MOST_KEPT = "mappings", 20
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
LEAST_SHARE = 1 / 3  # of a remembered mapping's tables, for the files to be of its kind
Rank = tuple[int, int]  # the most tables found again, then the fewest differences


def new_line() -> Draft:
    """Return the draft for File › New: one job on three machines, without times."""
    return _blank([tr("Machine {number}", number=n) for n in (1, 2, 3)], {"time_unit": "min"})


def blank_template(reading: Reading) -> Draft | None:
    """Return a blank line with the machines and settings of our unfilled template.

    It is None for any other file.
    """
    if len(reading.files.books) > 1 or any(t.records or not t.is_own for t in reading.tables):
        return None
    jobs = next((table for table in reading.tables if table.kind == "times"), None)
    pages = [page for page in reading.files.pages if sheet_named(page.title) == "Settings"]
    if jobs is None or not pages:
        return None
    (header, *more) = jobs.sheet.rows.values()
    titles = [as_text(header[column]) for column in sorted(header)]
    machines = [title for title in titles[1:] if title and not JOBS.column_headed(title)]
    if more or not machines or len(set(map(name_key, machines))) < len(machines):
        return None
    rows = pages[0].sheet.rows.values()
    stated = {setting_named(as_text(cells.get(0))): cells.get(1) for cells in rows}
    return _blank(machines, {key: stated.get(key) for key in SETTINGS})


def _blank(machines: Sequence[str], settings: dict[str, Value]) -> Draft:
    def row(table: str, name: str, times: int = 0) -> Row:
        return (name, *[None] * (len(HEADERS[table]) - 1 + times))

    tables = {
        "Jobs": (row("Jobs", tr("Job {number}", number=1), len(machines)),),
        "Machines": tuple(row("Machines", name) for name in machines),
    }
    return Draft(tables, settings=settings)


@dataclass(frozen=True)
class Remembered:
    """A remembered mapping is one that the planner has accepted for earlier files."""

    mapping: Mapping
    name: str  # of the files that it was made for
    encoding: str | None = None


def read_tables(mapping: Mapping) -> list[TableMap]:
    """Return those of a mapping's tables that are read."""
    return [table for table in mapping.tables if table.kind not in (NOTHING, OPEN)]


def remember(reading: Reading, name: str, encoding: str | None) -> None:
    """Keep a reading's mapping, for the next files with the same headers.

    Times without headers are not kept: any other block of numbers would pass for them.
    """
    mapping = reading.mapping
    work = (table for table in mapping.tables if table.kind in WORK_KINDS)
    if not all(any(column.header for column in table.columns) for table in work):
        return
    start = reading.instance.plan_start if mapping.start and reading.instance else None
    entry = {
        "mapping": mapping_text(mapping),
        "name": name,
        "encoding": encoding,
        "start": start and start.isoformat(),
    }
    others = [  # but for those that would compete with it for the same files
        other
        for other in _entries()
        if (known := _recalled(other))
        and not _headers(read_tables(known.mapping)) <= _headers(mapping.tables)
    ]
    QSettings().setValue(KEY, json.dumps([entry, *others][:MOST_KEPT]))


def recall() -> list[Remembered]:
    """Return the remembered mappings, the newest first."""
    return list(filter(None, map(_recalled, _entries())))


def _entries() -> list[dict[str, str]]:
    try:
        return list(json.loads(str(QSettings().value(KEY, "[]"))))
    except (ValueError, TypeError):
        return []


def _recalled(entry: dict[str, str]) -> Remembered | None:
    """Return a stored entry, or None if it is damaged, or a later version's."""
    try:
        start = _next_start(datetime.fromisoformat(entry["start"])) if entry["start"] else None
        mapping = replace(mapping_from_text(entry["mapping"]), start=start)
        return Remembered(mapping, entry["name"], entry["encoding"])
    except (ValueError, TypeError, KeyError, AttributeError):
        return None


def _next_start(last: datetime) -> str:
    """A start that has passed becomes today, at the same hour."""
    return max(last, datetime.combine(date.today(), last.time())).isoformat(" ", "minutes")


def _headers(tables: Iterable[TableMap]) -> set[frozenset[str]]:
    return {frozenset(name_key(c.header) for c in table.columns) for table in tables}


@dataclass(frozen=True)
class Purpose:
    """A purpose says what files are read for: a whole shop, or the orders for the open one."""

    read: Callable[[Files, Mapping], Reading] = lambda files, given: interpret(files, mapping=given)
    is_order_list: bool = False

    def may_mend(self, reading: Reading) -> bool:
        """Return whether a reading has bad cells that can be corrected in the window's tables."""
        return bool(reading.findings.problems and reading.draft) and not self.is_order_list

    def uses_of(self, mapping: Mapping) -> list[Mapping]:
        """Return the forms in which a mapping may serve this purpose.

        An order list may be the orders alone, and keeps the start of the open plan.
        """
        if not self.is_order_list:
            return [mapping]
        whole = replace(mapping, start=None)
        orders = tuple(table for table in mapping.tables if table.kind == "orders")
        return [whole, replace(whole, tables=orders)] if orders else [whole]


@dataclass(frozen=True)
class Source:
    """A source is the files that are read together, or a pasted table."""

    files: Files
    name: str
    paths: tuple[Path, ...] = ()  # none for a pasted table
    encoding: str | None = None

    @classmethod
    def of(cls, paths: Sequence[Path], encoding: str | None = None) -> "Source":
        """Open files as one source. Raises InputError."""
        distinct = tuple({path.resolve(): path for path in paths}.values())
        return cls(open_files(distinct, encoding), name_of(distinct), distinct, encoding)

    @property
    def has_text_files(self) -> bool:
        """Return whether any of the files is text, which has an encoding."""
        return any(path.suffix.lower() in TEXT_SUFFIXES for path in self.paths)


@dataclass(frozen=True)
class Loaded:
    """This is a source with its reading, and with the remembered mapping that was used."""

    source: Source
    reading: Reading
    differences: Sequence[str] = ()  # of the files from a remembered or a loaded mapping
    remembered: Remembered | None = None
    is_familiar: bool = False  # the planner has accepted just this reading of such files

    @property
    def needs_review(self) -> bool:
        """Return whether the import dialog should show it before it is opened."""
        return not self.is_familiar and (self.reading.needs_review or self.remembered is not None)


def name_of(paths: Sequence[Path]) -> str:
    """Return the name under which files that are read together are shown."""
    return f"{paths[0].stem} + {len(paths) - 1}" if len(paths) > 1 else paths[0].stem


def cells_of(page: Page) -> Sheet:
    """Return a page's cells, or none if the sheet is damaged."""
    try:
        return page.sheet
    except InputError:
        return Sheet(page.title)


def load(source: Source, memory: Sequence[Remembered], purpose: Purpose) -> Loaded:
    """Read a source, with the remembered mapping that suits it best if it needs one.

    Our own format says everything itself, so nothing remembered is laid over it.
    """
    proposed = purpose.read(source.files, Mapping())
    if not purpose.is_order_list and (blank := blank_template(proposed)):
        return Loaded(source, replace(proposed, draft=blank, findings=Findings()))
    if proposed.saved_by_us or not proposed.needs_review:
        return Loaded(source, proposed)
    matches = list(_matches(source, memory, purpose))
    if not matches:
        return Loaded(source, proposed)
    _, source, known = max(matches, key=itemgetter(0))
    loaded = load_with(source, known.mapping, purpose)
    kinds, expected = (
        sorted(table.kind for table in read_tables(mapping))
        for mapping in (loaded.reading.mapping, known.mapping)
    )
    differences = list(loaded.differences)
    if not differences and kinds != expected:
        differences.append(tr("The tables are not the same."))
    is_familiar = not (differences or loaded.reading.findings.problems)
    return Loaded(source, loaded.reading, differences, known, is_familiar)


def load_with(source: Source, mapping: Mapping, purpose: Purpose) -> Loaded:
    """Use as much of a mapping for other files as fits, and note what does not."""
    reading = purpose.read(source.files, mapping)
    differences = reading.differences
    if differences and reading.findings.problems:
        reading = purpose.read(source.files, reading.mapping)
    return Loaded(source, reading, differences)


def best_use(mapping: Mapping, files: Files, purpose: Purpose) -> tuple[Rank, Mapping]:
    """Return the form of a mapping that fits the files best, after its rank."""
    return max(((_rank(use, files), use) for use in purpose.uses_of(mapping)), key=itemgetter(0))


def _rank(mapping: Mapping, files: Files) -> Rank:
    found = match(mapping, files)
    tables = round(found.share * len(read_tables(mapping))) if found.share >= LEAST_SHARE else 0
    return tables, -len(found.differences)


def _matches(
    source: Source, memory: Sequence[Remembered], purpose: Purpose
) -> Iterator[tuple[Rank, Source, Remembered]]:
    sources = {None: source, source.encoding: source}
    for known in memory:
        with suppress(InputError):
            if source.has_text_files and known.encoding not in sources:
                sources[known.encoding] = Source.of(source.paths, known.encoding)
            decoded = sources.get(known.encoding, source)
            rank, mapping = best_use(known.mapping, decoded.files, purpose)
            if rank[0]:
                yield rank, decoded, replace(known, mapping=mapping)
