"""Find the sheets that are in our own format, read Settings, and hold to the format version."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from solver.importing.asking import ask_setting
from solver.importing.findings import Findings, error_at
from solver.importing.mapping.kinds import NOTE, SHEETS, role_of
from solver.importing.mapping.model import Mapping
from solver.importing.own.tables import (
    HEADER_WITHIN,
    has_only_our_headers,
    has_what_it_needs,
    role_under,
    side_table,
)
from solver.importing.tables.pages import Files, Page, Spot, place_of
from solver.importing.tables.table import Table
from solver.model.language import tr
from solver.model.names import name_key
from solver.model.records import ClearedOrder
from solver.model.wording import listed, with_unit
from solver.workbook.cells import Sheet, Value, as_text
from solver.workbook.draft import counted_machines
from solver.workbook.schema import (
    FORMAT_VERSION,
    JOBS,
    MACHINES,
    SETTINGS,
    TABLES,
    setting_named,
    sheet_named,
)
from solver.workbook.values import Notation, is_blank, magnitude
from solver.workbook.vocabulary import split_unit


@dataclass
class Settings:
    """This holds what the Settings sheet says, with the cell of each value."""

    values: dict[str, Value] = field(default_factory=dict)
    spots: dict[str, Spot] = field(default_factory=dict)
    note_columns: list[str] = field(default_factory=list)
    not_machines: list[str] = field(default_factory=list)
    cleared: list[ClearedOrder] = field(default_factory=list)
    version: int | None = None

    @property
    def has_version(self) -> bool:
        """Return whether the sheet states a Format version."""
        return self.version is not None

    def choice(self, key: str) -> str | None:
        """Return which of a setting's choices is stated, if any."""
        return SETTINGS[key].choice_in(as_text(self.values.get(key)))


def read_settings(page: Page, findings: Findings) -> Settings:
    """Return what a Settings sheet says. Raises InputError for a version that is too new."""
    settings = Settings()
    for row, cells in sorted(page.sheet.rows.items()):
        column = min(cells)
        title, value = as_text(cells[column]), cells.get(column + 1)
        key, spot = setting_named(title), (page, (row, column + 1))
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
                findings.refuse(
                    tr("{setting} is set twice.", setting=tr(SETTINGS[key].title)), spot
                )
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


@dataclass
class OwnBook:
    """An own book holds those of some files' sheets that are in our format."""

    named: dict[str, Page] = field(default_factory=dict)  # by our sheets' English names
    settings: Settings = field(default_factory=Settings)
    stated: int | None = None  # the format version
    side: dict[str, Table] = field(default_factory=dict)
    is_ours: bool = False  # as opposed to another program's tables, with a sheet or two like ours
    is_shop: bool = False  # Jobs need not have one column of times per machine

    @property
    def version(self) -> int:
        """Return the format version that is read: the stated one, or else the newest."""
        return self.stated or FORMAT_VERSION

    @property
    def taken(self) -> list[Page]:
        """Return the sheets on which no other tables are looked for."""
        empty = [page for page in self.named.values() if not page.sheet.rows]
        settings = [self.named["Settings"]] if "Settings" in self.named else []
        return [*empty, *settings, *(table.page for table in self.side.values())]

    def name_keys(self, sheet: str, role: str) -> set[str]:
        """Return the `name_key` of each name in a column of a sheet beside Jobs."""
        return {name_key(as_text(name)) for name in set(self._cells(sheet, role))} - {""}

    def machine_keys(self) -> set[str]:
        """Return the keys of all machines and stages, or without Machines those in Routings."""
        if not self._cells("Machines", "machine"):
            return self.name_keys("Routings", "machine")
        keys = self.name_keys("Machines", "machine") | self.name_keys("Machines", "stage")
        for counts in self.side["Machines"].with_role("count"):
            counted = counted_machines(self._cells("Machines", "machine"), counts.numbers)
            keys.update(map(name_key, counted))
        return keys

    def needs_a_shop(self) -> bool:
        """Return whether the sheets say more than a plain line can hold."""
        has_routings = "Routings" in self.side and bool(self.side["Routings"].records)
        names = [as_text(name) for name in self._cells("Machines", "machine")]
        if self.version == 1 or has_routings or not names:
            return has_routings
        stages = [name_key(as_text(s)) for s in self._cells("Machines", "stage") if not is_blank(s)]
        counts = [count for count in self._cells("Machines", "count") if not is_blank(count)]
        rows = self.named["Jobs"].sheet.rows
        titles = [as_text(value) for row in sorted(rows)[:1] for value in rows[row].values()]
        headed = {name_key(text) for title in titles for text in (title, split_unit(title)[0])}
        if self.stated:
            clash = any(JOBS.column_headed(name, self.version) for name in names)
            return bool(stages or counts) or clash or not headed >= set(map(name_key, names))
        return (
            any(as_text(count) != "1" for count in counts)
            or len(set(stages)) < len(stages)
            or bool(headed & set(stages) - set(map(name_key, names)))
        )

    def _cells(self, sheet: str, role: str) -> list[Value]:
        column = self.side[sheet].first(role) if sheet in self.side else None
        return column.values if column else []


def own_book(files: Files, mapping: Mapping, chosen: Page | None, findings: Findings) -> OwnBook:
    """Return the sheets that are ours. `chosen` is the sheet that the user named for Jobs.

    Unless a version is stated, a sheet needs our headers too: Pins may be a list of parts.
    """
    own = OwnBook()
    for each in files.pages:
        name = sheet_named(each.title)
        if name and (name == "Jobs" or (each is not chosen and len(files.pages) > 1)):
            own.named.setdefault(name, each)
    if "Settings" in own.named and _are_our_settings(own):
        own.settings = read_settings(own.named["Settings"], findings)
    else:
        own.named.pop("Settings", None)
    own.stated = own.settings.version or mapping.format_version
    if chosen and own.stated:
        own.named["Jobs"] = chosen
    for name in SHEETS.values():
        page = own.named.get(name)
        if page and page.sheet.rows and TABLES[name].since <= own.version:
            table = side_table(name, page, mapping.notation, own.version)
            if own.stated or _looks_like_ours(table):
                own.side[name] = table
    return own


def _are_our_settings(own: OwnBook) -> bool:
    rows = own.named["Settings"].sheet.rows.values()
    keys = [setting_named(as_text(cells[min(cells)])) for cells in rows]
    known = len(keys) - keys.count(None)
    return known > 0 if "Jobs" in own.named else 2 * known > len(keys)


def _looks_like_ours(table: Table) -> bool:
    if table.kind == "machines":
        fields = ["mtbf", "failure_rate", "repair", "available_from"]
        fields += [column.field for column in MACHINES.columns if column.since > 1]
        return has_only_our_headers(table) or table.first(*fields) is not None
    return has_only_our_headers(table) or has_what_it_needs(table)


USUAL_SPEEDS = 0.1, 10


def question_speeds(machines: Table, findings: Findings) -> None:
    """Ask about an unusual Speed, which without a version may be revolutions per minute."""
    for column in machines.with_role("speed"):
        for record, (value, number) in enumerate(zip(column.values, column.numbers, strict=True)):
            is_usual = number is not None and USUAL_SPEEDS[0] <= number <= USUAL_SPEEDS[1]
            if not (is_usual or is_blank(value) or number == 0):  # the model refuses 0
                message = tr(
                    "Is the speed “{value}” a ratio, where 2 halves the machine's times? If so, "
                    "the Format version is 2. If it is only a note, rename the column, or for a "
                    "plain line choose version 1.",
                    value=as_text(value)[:40],
                )
                ask_setting(findings, "format_version", message, machines.spot(column, record))
                return


def report_newer(own: OwnBook, jobs: list[Table], findings: Findings) -> None:
    """Say what the workbook has that only a later format version reads, and drop such settings."""
    if own.version == FORMAT_VERSION:
        return
    settings = own.settings
    newer = [
        (table.since, own.named[name].name)
        for name, table in TABLES.items()
        if table.since > own.version and name in own.named and len(own.named[name].sheet.rows) > 1
    ]
    newer += [
        (_first_version("Jobs", column.title), f"{place_of(table.head(column))} ({column.title})")
        for table in jobs
        for column in table.with_role(NOTE)
        if column.title not in settings.note_columns
    ]
    for name, table in own.side.items():
        newer += _header_versions(name, table.sheet)
    for key, setting in SETTINGS.items():
        if setting.since > own.version and settings.values.pop(key, None) is not None:
            place = with_unit(place_of(settings.spots[key]), tr(setting.title))
            newer.append((setting.since, place))
            findings.has_gaps = True
    if more := [place for version, place in newer if version > own.version]:
        message = tr(
            "The workbook was read as format version {version}. Version {newer} would also read: "
            "{more}. To plan with that, set Format version to {newer} in Settings.",
            version=own.version,
            newer=max(newer)[0],
            more=listed(more),
        )
        findings.warn(message)
    for name, table in (*own.side.items(), *(("Jobs", table) for table in jobs)):
        _refuse_newer_words(name, table, own.version, findings)


def _first_version(name: str, title: str) -> int:
    """Return the first format version that reads a header as the newest does."""
    table = TABLES[name]
    newest = table.column_headed(title)
    versions = range(1, FORMAT_VERSION + 1)
    return next(version for version in versions if table.column_headed(title, version) is newest)


def _header_versions(name: str, sheet: Sheet) -> Iterator[tuple[int, str]]:
    """Yield the format version that each filled column needs, with its place."""
    rows = sorted(sheet.rows)
    header = next((row for row in rows[:HEADER_WITHIN] if len(sheet.rows[row]) > 1), None)
    if header is None:
        return
    for column, cell in sheet.rows[header].items():
        title = as_text(cell)
        names_machines = column == min(sheet.rows[header]) and role_under(name, title) == "stage"
        filled = any(not is_blank(sheet.get(row, column)) for row in rows if row > header)
        if filled and not names_machines:
            yield _first_version(name, title), f"{sheet.place((header, column))} ({title})"


def _refuse_newer_words(name: str, table: Table, version: int, findings: Findings) -> None:
    for entry in (entry for entry in TABLES[name].columns if entry.type.words):
        for column in table.with_role(role_of(name, entry.field)):
            for record, cell in enumerate(column.values):
                if (word := entry.type.word_in(cell)) and word.since > version:
                    message = tr(
                        "“{value}” needs Format version {version}, in Settings.",
                        value=as_text(cell),
                        version=word.since,
                    )
                    findings.refuse(message, table.spot(column, record))
