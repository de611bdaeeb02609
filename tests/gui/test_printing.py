from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo

from flowshop_gui.dialogs.printing import PrintDialog
from flowshop_gui.printing import gantt_pages, save_pages, work_list_pages
from solver import Plan, evaluate
from tests.lines import plain_line


def words_on(page):
    return [
        element.text.strip()
        for element in ElementTree.parse(page).iter("{http://www.w3.org/2000/svg}text")
    ]


def test_every_gantt_page_has_the_machines_and_an_axis_and_every_job_is_named(tmp_path):
    pages = list(gantt_pages(evaluate(Plan(plain_line(90, 12, 0), range(90)))))
    save_pages(tmp_path / "plan.svg", pages, "<b>Line & more")
    found = [words_on(page) for page in tmp_path.glob("*.svg")]
    assert len(found) == len(pages) > 1
    for words in found:
        assert {"<b>Line & more", *(f"M{k}" for k in range(1, 13))} <= set(words)
        assert sum(word.replace(",", "").isdigit() for word in words) >= 3
    assert {f"J{j}" for j in range(1, 91)} <= {word for words in found for word in words}


def test_work_lists_hold_every_operation_once(tmp_path):
    plan = Plan(plain_line(40, 3, 0, skipped=0.2), range(40))
    save_pages(tmp_path / "lists.svg", list(work_list_pages(evaluate(plan))), "")
    words = [word for page in tmp_path.glob("*.svg") for word in words_on(page)]
    assert sum(word[0] == "J" and word[1:].isdigit() for word in words) == len(plan.operations)


def test_later_pages_do_not_replace_other_files_unasked(tmp_path):
    (tmp_path / "plan (2).png").write_text("mine")
    with pytest.raises(FileExistsError):
        save_pages(
            tmp_path / "plan.png",
            list(work_list_pages(evaluate(Plan(plain_line(2, 2, 0), [0, 1])))),
            "",
        )
    assert (tmp_path / "plan (2).png").read_text() == "mine"


@pytest.mark.parametrize("kind", ["pdf", "png", "print"])
def test_the_dialog_prints_and_saves(app, kind, tmp_path, monkeypatch):
    target = tmp_path / ("plan.png" if kind == "png" else "plan.pdf")
    monkeypatch.setattr(
        QPrintDialog, "exec", lambda box: box.printer().setOutputFileName(str(target)) or 1
    )
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", lambda: ["Office"])
    app.load(plain_line(5, 3, 0))
    dialog = PrintDialog(app.window, app.optimise(), "Line", app.window.saver)
    dialog.lists.click()
    app.dialogs.paths.append(target)
    dialog.buttons[kind].click()
    app.settle()
    if kind == "png":
        assert [QImage(page).width() for page in tmp_path.glob("*.png")] == [2_200] * 4
    else:
        assert target.read_bytes().count(b"/Type /Page\n") == 4


@pytest.mark.parametrize("answer", ["pdf", "cancel"])
def test_without_a_printer_the_pdf_is_offered(app, answer, tmp_path, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    app.load(plain_line(5, 3, 0))
    dialog = PrintDialog(app.window, app.optimise(), "Line", app.window.saver)
    app.dialogs.answers.append(answer)
    app.dialogs.paths.append(tmp_path / "plan.pdf")
    dialog.buttons["print"].click()
    app.settle()
    assert "No printer is installed" in app.dialogs.shown[-1]
    saved = [file.read_bytes()[:4] for file in tmp_path.glob("*.pdf")]
    assert (saved, dialog.result()) == (([b"%PDF"], 1) if answer == "pdf" else ([], 0))
