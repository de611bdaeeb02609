"""An input file is replaced only if nothing of the planner's is lost with it."""

import shutil
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook
from openpyxl.chart import BarChart
from openpyxl.comments import Comment
from openpyxl.formatting.rule import DataBarRule
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from solver import read_instance, read_plan, write_workbook
from solver.importing.reader import NO_CHOICES, read_file
from tests.lines import plain_line

FIXTURES = Path(__file__).with_name("fixtures")


def setting(name, value, part=lambda book: book["Jobs"]["B2"]):
    return lambda book: setattr(part(book), name, value)


ADDITIONS = {
    "comment": setting("comment", Comment("Ask Ann", "Bo")),
    "formula": lambda book: book.create_sheet("Sums").append(["=1+1"]),
    "hyperlink": setting("hyperlink", "drawings/A.pdf"),
    "highlight": setting("fill", PatternFill("solid", "FFFF00")),
    "struck out": setting("font", Font(strike=True)),
    "red": setting("font", Font(color="FF0000")),
    "sheet": lambda book: book.create_sheet("Notes").append(["Ask Ann"]),
    "sheet named like ours": lambda book: book.create_sheet("Summary").append(["Ask Ann"]),
    "chart": lambda book: book["Jobs"].add_chart(BarChart(), "H2"),
    "validation": lambda book: book["Jobs"].add_data_validation(DataValidation(sqref="B2")),
    "conditional format": lambda book: book["Jobs"].conditional_formatting.add(
        "B2", DataBarRule("min", None, "max", None, "FF0000")
    ),
    "table": lambda book: book["Jobs"].add_table(Table(displayName="Mine", ref="A1:C4")),
    "name": lambda book: book.defined_names.add(DefinedName("Mine", attr_text="Jobs!$B$2")),
    "print area": setting("print_area", "A1:B2", lambda book: book["Jobs"]),
    "page header": setting("text", "Secret", lambda book: book["Jobs"].oddHeader.left),
    "protection": setting("sheet", True, lambda book: book["Jobs"].protection),
    "hidden column": setting("hidden", True, lambda book: book["Jobs"].column_dimensions["B"]),
    "title": setting("title", "Week 9", lambda book: book.properties),
    "beside a setting": setting("value", "Ask Ann", lambda book: book["Settings"]["C3"]),
    "beside the jobs": setting("value", "Ask Ann", lambda book: book["Jobs"]["K2"]),
    "beside the machines": setting("value", "Ask Ann", lambda book: book["Machines"]["K2"]),
}


def edit(path, change):
    book = load_workbook(path)
    change(book)
    book.save(path)


@pytest.fixture
def saved(tmp_path):
    write_workbook(tmp_path / "line.xlsx", plain_line(3, 2, 0))
    return tmp_path / "line.xlsx"


@pytest.mark.parametrize("addition", ADDITIONS)
def test_an_addition_protects_the_file(saved, flowshop, addition):
    edit(saved, ADDITIONS[addition])
    before = saved.read_bytes()
    run = flowshop("solve", saved, "--out", saved)
    assert (run.status, saved.read_bytes()) == (2, before)
    assert "would replace the input file" in run.err


def test_a_part_that_is_unknown_protects_the_file(saved):
    with zipfile.ZipFile(saved, "a") as archive:
        archive.writestr("xl/media/image1.png", b"picture")
    assert not read_file(saved, NO_CHOICES).may_be_replaced


def test_a_note_on_the_schedule_protects_the_export(tmp_path):
    path = Path(shutil.copy(FIXTURES / "format-2-export.xlsx", tmp_path))
    edit(path, setting("value", "Ask Ann", lambda book: book["Work lists"]["M5"]))
    assert not read_file(path, NO_CHOICES).may_be_replaced


def test_a_changed_value_is_written_back_and_the_export_can_be_replaced_again(saved, flowshop):
    edit(saved, setting("value", 77))
    assert [flowshop("solve", saved, "--out", saved).status for _ in range(2)] == [0, 0]
    assert read_plan(saved).instance.jobs[0].times[0] == read_instance(saved).jobs[0].times[0] == 77


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*.xlsx")), ids=lambda path: path.stem)
def test_released_workbooks_can_be_replaced(path):
    assert read_file(path, NO_CHOICES).may_be_replaced
