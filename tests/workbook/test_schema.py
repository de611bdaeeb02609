"""The schema agrees with the records and the translations, and reads our own files by itself."""

import dataclasses
import math
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import solver
from solver.importing.proposing import propose
from solver.workbook import schema
from solver.workbook.schema import SETTINGS, SETTINGS_ROWS, TABLES, Column, Word

ROOT = Path(__file__).parents[2]
MESSAGES = ElementTree.parse(ROOT / "resources/translations/flowshop_zh_CN.ts").iter("message")
CHINESE = {message.findtext("source"): message.findtext("translation") for message in MESSAGES}
SAVED = sorted((Path(__file__).parent / "fixtures").glob("*.xlsx"))


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_each_field_of_a_record_has_one_column(table):
    fields = [field.name for field in dataclasses.fields(table.record) if field.name[0] != "_"]
    assert sorted(column.attribute or column.field for column in table.columns) == sorted(fields)


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_header_that_is_written_or_listed_is_read_as_its_column(table):
    assert schema.sheet_named(CHINESE[table.name]) == table.name
    for column in table.single_columns:
        for title in (column.header, CHINESE[column.header], *column.synonyms.split(", ")):
            assert table.column_headed(title) is column, title
        for word in column.type.words:
            assert column.type.word_in(CHINESE[word.text]) is word


def test_every_setting_is_read_in_chinese():
    titles = {key: setting.title for key, setting in SETTINGS.items()}
    titles |= {key: title for key, (title, _) in SETTINGS_ROWS.items()}
    assert {schema.setting_named(CHINESE[title]): title for title in titles.values()} == titles


def test_fields_of_one_name_have_like_types():
    for column in (column for table in TABLES.values() for column in table.columns):
        ours, common = column.type, schema.type_of(column.field)
        assert (ours.unit, ours.is_text, ours.words) == (common.unit, common.is_text, common.words)


def test_a_word_in_place_of_a_number_has_a_version_of_its_own():
    kind = dataclasses.replace(schema.WHOLE, words=(Word("plenty", math.inf, "lots, 很多", 7),))
    column = Column("count", "Count", "", kind, since=2)
    assert [kind.read(cell, None) for cell in ("Lots", "很多", "3", "-")] == [
        math.inf,
        math.inf,
        3,
        None,
    ]
    assert [kind.write(value) for value in (math.inf, 3)] == ["plenty", 3.0]
    assert kind.normalised("LOTS", None, schema.PLAIN) == "plenty"
    assert [column.version_of(cell) for cell in (None, 3.0, "junk", "plenty")] == [1, 2, 2, 7]


@pytest.fixture
def no_guessing(monkeypatch):
    for step in ("_work", "_orders", "_other_tables"):
        monkeypatch.setattr(propose, step, lambda proposal: pytest.fail("It was guessed at."))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_saved_workbook_is_read_without_guessing(path, no_guessing):
    assert solver.read_instance(path).orders


def filled_template(path, header="Machine 3"):
    book = openpyxl.load_workbook(ROOT / "resources/template.xlsx")
    book["Jobs"]["D1"] = header
    book["Jobs"].append(["A", 4, 5, 6])
    book["Jobs"].append(["B", 7, None, 9])
    book.save(path)
    return path


def test_a_filled_template_is_read_without_guessing(tmp_path, no_guessing):
    orders = solver.read_instance(filled_template(tmp_path / "line.xlsx", "Oven")).orders
    assert [order.times for order in orders] == [(4, 5, 6), (7, 0, 9)]


def test_a_column_that_the_format_lacks_is_still_asked_about(tmp_path):
    with pytest.raises(solver.InputError, match="Is it a machine"):
        solver.read_instance(filled_template(tmp_path / "line.xlsx", "Total incl. waiting x"))
