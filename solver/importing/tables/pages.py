"""The sheets of one or several files, as one list."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from solver.model.language import tr
from solver.model.names import name_key
from solver.model.problems import CellAddress, InputError
from solver.model.wording import listed
from solver.workbook.cells import Address, Book, Sheet, cell_name
from solver.workbook.values import Notation, notation_of


@dataclass(eq=False)
class Page:
    """A page is one sheet of one file. Its cells are loaded when they are first wanted."""

    file: str
    book: Book
    title: str
    name: str  # the title, after the file's name if another file has it too
    _notations: dict[Notation, Notation] = field(default_factory=dict)

    @property
    def sheet(self) -> Sheet:
        """Return its cells. Raises an InputError that names the file."""
        try:
            return self.book.sheet(self.title)
        except InputError as error:
            raise InputError(error.problems, self.file) from None

    @property
    def is_hidden(self) -> bool:
        """Return whether the workbook hides the sheet."""
        return self.title in self.book.hidden

    def notation(self, given: Notation) -> Notation:
        """Return how the sheet writes numbers and dates: as given, or else as its cells show."""
        if given not in self._notations:
            cells = (value for row in self.sheet.rows.values() for value in row.values())
            self._notations[given] = notation_of(cells, given, self.sheet.decimal)
        return self._notations[given]


Spot = tuple[Page, Address] | None


def place_of(spot: Spot) -> str:
    """Return a spot as a message names it, such as "Orders!B3", or nothing without one."""
    return f"{spot[0].name}!{cell_name(spot[1])}" if spot else ""


def address_of(spot: Spot) -> CellAddress | None:
    """Return a spot as an address that the window can go to."""
    return CellAddress(spot[0].file, spot[0].title, *spot[1]) if spot else None


class Files:
    """Files are the books that were opened together, with all their sheets as one list."""

    def __init__(self, books: Iterable[tuple[str, Book]]) -> None:
        """Take pairs of a file's name and its book."""
        self.books = dict(books)
        titles = Counter(title for book in self.books.values() for title in book.names)
        self.pages = [
            Page(file, book, title, title if titles[title] == 1 else f"[{Path(file).name}]{title}")
            for file, book in self.books.items()
            for title in book.names
        ]

    def page(self, file: str, sheet: str) -> Page:
        """Return the page of a file's sheet, which must exist."""
        return next(page for page in self.pages if (page.file, page.title) == (file, sheet))

    def named(self, wanted: str) -> Page:
        """Return the page with this name, or else this number. Raises InputError."""
        pages = self.pages
        matches = [page for page in pages if page.name == wanted]
        matches += [page for page in pages if name_key(page.title) == name_key(wanted)]
        matches += pages[int(wanted) - 1 : int(wanted)] if wanted.isdecimal() else []
        if not matches:
            names = listed([page.name for page in pages], 40)
            raise InputError(
                tr("There is no sheet “{wanted}”. There are: {names}.", wanted=wanted, names=names)
            )
        return matches[0]
