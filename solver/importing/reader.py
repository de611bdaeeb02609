"""The pipeline: files to tables, to a mapping, to a draft, to an Instance."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from pathlib import Path

from solver.importing.applying.apply import Applied, apply
from solver.importing.applying.settings import name_moments
from solver.importing.asking import setting_answers
from solver.importing.choices import Choices
from solver.importing.findings import Findings
from solver.importing.formats.detect import open_book
from solver.importing.mapping.file import load_mapping
from solver.importing.mapping.kinds import IGNORE, NOTHING, SETTINGS, STOP_LOG
from solver.importing.mapping.model import Mapping, Question
from solver.importing.proposing.oversize import refuse_far_oversize
from solver.importing.proposing.proposal import Proposal
from solver.importing.proposing.propose import mapping_of, propose
from solver.importing.tables.pages import Files, Page, address_of, place_of
from solver.importing.tables.table import Table
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError, Problem
from solver.network.plan import Plan
from solver.workbook.cells import Book, Makeup
from solver.workbook.draft import Draft
from solver.workbook.issued import SHEET as ISSUED_SHEET
from solver.workbook.issued import SavedPlan, read_saved_plan, result_sheets
from solver.workbook.oversights import doubt_warnings, doubtful_cells, oversights, shop_notices
from solver.workbook.parse import parse
from solver.workbook.schema import sheet_named


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause the garbage collector, as a large file makes millions of objects that all stay."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


FilePath = str | PathLike[str]
NO_CHOICES, NO_MAPPING = Choices(), Mapping()


@dataclass
class Reading:
    """A reading says how far some files could be read. With no problems, it has an instance."""

    files: Files
    mapping: Mapping  # as given, and proposed where that said nothing
    tables: list[Table]
    findings: Findings
    differences: list[str] = field(default_factory=list)  # of the files from the given mapping
    draft: Draft | None = None  # present if the only problems are in single cells
    instance: Instance | None = None
    doubts: list[str] = field(default_factory=list)  # the warnings about single cells
    unrouted: int = 0  # orders that were left out
    saved_by_us: bool = False
    is_shop: bool = False  # one in our own format

    @property
    def questions(self) -> list[Question]:
        """Return the questions that must be answered before the files can be planned."""
        return self.findings.questions

    @property
    def book(self) -> Book:
        """Return the sheets of the first file."""
        return next(iter(self.files.books.values()))

    @property
    def is_export(self) -> bool:
        """Return whether the file is a schedule that we exported."""
        return self.saved_by_us and "Schedule" in result_sheets(self.book)

    @cached_property
    def makeup(self) -> Makeup:
        """Return what the file has besides its values, which is known only for our own."""
        return self.book.makeup() if self.saved_by_us else Makeup()

    @cached_property
    def may_be_replaced(self) -> bool:
        """Return whether writing our workbook over the file would lose nothing of the planner's."""
        if self.findings.has_gaps or self.makeup.has_extras or "Help" in result_sheets(self.book):
            return False
        return self.makeup.is_untouched or all(map(self._is_written_back, self.files.pages))

    def _is_written_back(self, page: Page) -> bool:
        """Return whether saving writes all of a sheet again. It never does for a schedule's."""
        if page.title == result_sheets(self.book).get(ISSUED_SHEET):
            return page.is_hidden
        rows = page.sheet.rows
        if sheet_named(page.title) == "Settings":
            return all(cells.keys() <= {0, 1} for cells in rows.values())
        read = {
            address
            for table in self.tables
            if table.page is page and table.kind != NOTHING
            for column in table.body().columns
            for address in (column.head, *(column.addresses if column.role != IGNORE else ()))
        }
        return all((row, column) in read for row, cells in rows.items() for column in cells)

    @property
    def needs_review(self) -> bool:
        """Return whether the user should see how it was read, as it is not ours or is in doubt."""
        read = [table for table in self.tables if table.kind != NOTHING]
        is_ours = bool(read) and all(table.is_own for table in read)
        guessed = self.findings.has_gaps and not (self.saved_by_us or self.is_shop)
        return bool(self.questions) or not is_ours or guessed

    def checked_instance(self, file: str) -> Instance:
        """Return the instance, or raise InputError with the problems in `file`."""
        if self.instance is None:
            raise InputError(self.findings.problems, file)
        return self.instance

    def checked_plan(self, file: str) -> Plan:
        """Return the plan of an exported schedule, or raise InputError about `file`."""
        self.checked_instance(file)
        try:
            saved = self.saved_plan()
        except InputError as error:
            raise InputError(error.problems, file) from None
        if saved is None:
            raise InputError(tr("The workbook holds no exported schedule."), file)
        return saved.plan

    def saved_plan(self) -> SavedPlan | None:
        """Return an export's plan, if it is one. Raises InputError if that no longer fits."""
        if not self.is_export or self.instance is None:
            return None
        return read_saved_plan(self.book, self.instance)


def read_instance(
    path: FilePath,
    *more: FilePath,
    sheet: str | None = None,
    times: str | None = None,
    unit: str | None = None,
    mtbf: float | None = None,
    repair: float | None = None,
    columns: dict[str, str] | None = None,
    mapping: FilePath | None = None,
) -> Instance:
    """Read workbooks or text files. The arguments mean what the command line's flags do.

    Whatever was assumed or left out is in the instance's `notices`.
    """
    choices = Choices(
        sheet=sheet, times=times, unit=unit, mtbf=mtbf, repair=repair, columns=columns or {}
    )
    given = NO_MAPPING if mapping is None else load_mapping(Path(mapping))
    return interpret(open_files([path, *more]), choices, given).checked_instance(str(path))


def read_plan(path: FilePath) -> Plan:
    """Read the plan, with its instance, from an exported schedule workbook."""
    return read_file(Path(path), NO_CHOICES).checked_plan(str(path))


def read_file(path: Path, choices: Choices) -> Reading:
    """Return the reading of one file, without a mapping."""
    return interpret(open_files([path], choices.encoding), choices)


def open_files(paths: Iterable[FilePath], encoding: str | None = None) -> Files:
    """Return the files with their sheets. Raises InputError if one has no cells to show."""
    books = []
    for path in paths:
        try:
            books.append((str(path), open_book(Path(path), encoding)))
        except InputError as error:
            raise InputError(error.problems, str(path)) from None
    return Files(books)


@_without_collection()
def interpret(
    files: Files, choices: Choices = NO_CHOICES, mapping: Mapping = NO_MAPPING
) -> Reading:
    """Return how far some files can be read with these choices and this mapping."""
    findings = Findings([*dict.fromkeys(n for book in files.books.values() for n in book.notices)])
    proposal = Proposal(files, choices.over(mapping), choices, findings)
    own, applied = proposal.own, None
    try:
        if any(table.kind == STOP_LOG for table in mapping.tables):
            raise InputError(tr("The mapping is for a stop log, which holds no jobs to plan."))
        refuse_far_oversize(proposal)
        propose(proposal)
        own = proposal.own
        if not findings.problems:
            applied = apply(proposal.tables, proposal.mapping, own, choices, findings)
    except InputError as error:
        findings.problems += error.problems
    reading = Reading(files, proposal.mapping, proposal.tables, findings, proposal.differences)
    is_own = any(table.is_own and table.kind == "times" for table in proposal.tables)
    reading.saved_by_us = is_own and own.settings.has_version and len(files.books) == 1
    reading.is_shop = own.is_shop
    if applied and not (findings.problems and applied.unrouted):
        read_draft(reading, applied)
    reading.mapping = mapping_of(proposal)
    return reading


def read_draft(reading: Reading, applied: Applied) -> None:
    """Parse a draft, and give the reading its instance and notices, or else its problems."""
    findings, reading.unrouted = reading.findings, applied.unrouted
    if not findings.problems:
        reading.draft = applied.draft
    try:
        instance = parse(applied.draft)
    except InputError as error:
        for problem in error.problems:
            _report(_placed(problem, applied), reading)
    if findings.problems:
        return
    name_moments(applied.moments(), instance, reading.mapping.notation, findings)
    if reading.is_shop or applied.draft.rows("Routings"):
        is_stated = reading.saved_by_us or not reading.is_shop
        findings.notices += shop_notices(instance, has_version=is_stated)
    findings.notices += oversights(instance)
    for warning in doubt_warnings(doubtful_cells(instance), lambda at: place_of(applied.spot(at))):
        findings.warn(warning)
        reading.doubts.append(warning)
    object.__setattr__(instance, "notices", tuple(findings.notices))
    reading.instance = instance


def _placed(problem: Problem, applied: Applied) -> Problem:
    if problem.field is None:
        return problem
    spot = applied.spot(problem.field)
    return replace(problem, place=place_of(spot), address=address_of(spot))


def _report(problem: Problem, reading: Reading) -> None:
    """Add a problem to the findings. One that a setting settles is a question, asked once."""
    findings, key = reading.findings, problem.flags.removeprefix("--").partition(" ")[0]
    if key == "times" and not any(table.is_own for table in reading.tables):
        message = tr("There are quantities. Are the times per piece or per job?")
        problem = replace(problem, message=message)  # it has no Settings to say so in
    if key not in SETTINGS:
        findings.problems.append(problem)
    elif all(question.answers != setting_answers(key) for question in findings.questions):
        findings.problems.append(problem)
        findings.questions.append(Question(problem, setting_answers(key)))
