"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from flowshop_gui.platform import assets
from tests.books import write_book

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"```{language}\n(.*?)```", re.DOTALL)
    return [block for page in PAGES for block in pattern.findall(page.read_text("utf-8"))]


@pytest.fixture(autouse=True)
def beside_the_files(tmp_path, monkeypatch):
    shutil.copy(assets.examples()[0], tmp_path / "line.xlsx")
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(
        "Order,Item,Quantity,Due\nA,Pin,5,2027-03-02\nB,Rod,8,2027-03-03\n"
    )
    steps = [["Pin", 10, "Saw", 2], ["Pin", 20, "Mill", 3], ["Rod", 10, "Mill", 4]]
    header = ["Item", "Op", "Work centre", "Run (min/pc)"]
    write_book(Path("routings.xlsx"), Routing=[header, *steps])
    Path("plant.toml").write_text("mapping_version = 1\n")


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block[:20])
def test_commands_succeed(block, flowshop):
    for line in block.splitlines():
        run = flowshop(*shlex.split(line)[1:])
        assert (run.status, bool(run.out)) == (0, True), line


@pytest.mark.parametrize("block", blocks("python"), ids=lambda block: block[:20])
def test_python_prints_or_asserts_something(block, capsys):
    exec(block, {})
    assert "assert" in block or capsys.readouterr().out


def links(page):
    """Return the file and the anchor of each link and picture on a page."""
    found = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    return [((page.parent / (file or page.name)).resolve(), anchor) for file, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    assert [file for file, _ in links(page) if not file.exists()] == []
    assert [(file, name) for file, name in links(page) if name and name not in anchors(file)] == []


def test_every_page_and_picture_is_linked():
    linked = {file for page in PAGES for file, _ in links(page)}
    files = [*PAGES[1:], *(ROOT / "docs" / "images").glob("*.png")]
    assert [file for file in files if file.resolve() not in linked] == []
