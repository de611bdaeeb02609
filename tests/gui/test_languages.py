import re
import runpy
import shutil
from pathlib import Path
from string import Formatter
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QFileDialog,
    QGraphicsScene,
    QLabel,
    QMessageBox,
    QTabBar,
)

from flowshop_gui.dialogs.failure_data import FailureDataDialog
from flowshop_gui.dialogs.importing.dialog import ImportDialog
from flowshop_gui.dialogs.importing.loading import Purpose, Source, load
from flowshop_gui.dialogs.printing import PrintDialog
from flowshop_gui.dialogs.replan import ReplanDialog
from flowshop_gui.dialogs.stop_log import StopLogDialog
from flowshop_gui.platform import assets, messages
from flowshop_gui.platform.languages import use_language
from flowshop_gui.state.workers import Task
from solver import InputError, evaluate, read_instance, read_plan, replan, solve, write_workbook
from solver.importing.choices import Choices
from solver.importing.reader import read_file
from solver.model.language import tr
from tests.books import JOBS, with_cell, write_book
from tests.failures.logs import at, write_log
from tests.gui.driver import Driver
from tests.lines import plain_line
from tests.workbook.test_format_2 import FORMAT_2

TOOL = runpy.run_path(str(Path(__file__).parents[2] / "packaging" / "translations.py"))
ASK = messages.ask
CHINESE_JOBS = [["工件", "锯", "铣", "洗"], *JOBS[1:]]
# Names, units and key names that read the same in Chinese.
UNIVERSAL = r"Flow Shop Planner|English|PDF|PNG|SVG|min|r_max|utf|big|Jobs|Ctrl"


def translations(path):
    return {
        (context.findtext("name"), message.findtext("source")): message.findtext("translation")
        for context in ElementTree.parse(path).iter("context")
        for message in context.iter("message")
    }


@pytest.fixture(autouse=True)
def back_to_english(private_settings):
    yield
    use_language("en")


def test_every_text_in_the_source_is_translated_with_the_same_fields(tmp_path):
    TOOL["collect"](shutil.copy(TOOL["CHINESE"], tmp_path))
    use_language("zh_CN")
    found = translations(tmp_path / TOOL["CHINESE"].name)
    assert found == translations(TOOL["CHINESE"])
    for (context, source), chinese in found.items():
        assert QCoreApplication.translate(context, source) == chinese != ""
        one, other = (
            {part[1:] for part in Formatter().parse(text) if part[1]} for text in (source, chinese)
        )
        assert one == other, source


def texts_in(widget):
    texts = [
        child.text()
        for kind in (QLabel, QAbstractButton, QAction)
        for child in widget.findChildren(kind)
        if not isinstance(child.parent(), QGraphicsScene)
    ]
    texts += [bar.tabText(i) for bar in widget.findChildren(QTabBar) for i in range(bar.count())]
    texts += [box.itemText(i) for box in widget.findChildren(QComboBox) for i in range(box.count())]
    return [widget.windowTitle(), *texts]


@pytest.mark.parametrize("language", ["en", "zh_CN"])
def test_the_window_and_every_dialog_open_in_the_language(
    language, qtbot, dialogs, tmp_path, monkeypatch
):
    use_language(language)
    app = Driver(qtbot, dialogs, tmp_path)
    write_workbook(tmp_path / "1.xlsx", plain_line(4, 2, 0))
    app.open(tmp_path / "1.xlsx")
    window, result = app.window, app.optimise()
    loaded = load(Source.of([write_book(tmp_path / "2.xlsx", 一=CHINESE_JOBS)]), [], Purpose())
    replanning = ReplanDialog(window, app.document, result.plan, result.plan.instance, {})
    log = write_log(tmp_path / "3", [["M1", at(0), at(5)]], None)
    from_log = StopLogDialog(window, app.workers, [log], app.document.draft, result.plan.instance)
    app.until(lambda: replanning.pane.choices and not app.workers.is_running(Task.STOP_LOG))
    shown = texts_in(window)
    for dialog in (
        replanning,
        FailureDataDialog(window, app.document.draft),
        from_log,
        ImportDialog(window, app.workers, loaded, Purpose()),
        PrintDialog(window, result, "1", window.saver),
    ):
        dialog.show()
        assert not dialog.grab().isNull()
        shown += texts_in(dialog)
        dialog.reject()
    chooser = QFileDialog(window, options=QFileDialog.Option.DontUseNativeDialog)
    shown += [label.text() for label in chooser.findChildren(QLabel)]
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.extend(texts_in(box)))
    assert ASK(window, tr("Retry"), "\n1" * 20, {"ok": tr("OK")}) == "ok"
    app.close()
    english = [text for text in shown if re.search("[A-Za-z]{3}", re.sub(UNIVERSAL, "", text))]
    if language == "en":
        assert len(english) > 100
    else:
        assert english == []


def test_switching_keeps_the_plan_the_effort_and_the_edits_with_their_undo(app):
    app.load(plain_line(4, 2, 0))
    saved = app.document.instance
    app.type_into(app.jobs, 0, 1, "77")
    result = app.optimise()
    app.window.parameters.effort.choose(60.0)
    app.window.switch_language("zh_CN")
    window = app.window.successor
    window.document.workers.cancel(Task.COMPILE, Task.LOAD_KERNELS)
    assert (window.isVisible(), app.window.isVisible()) == (True, False)
    assert window.commands.optimise.text() == "优化"
    assert window.document.snapshot.current_result is result
    assert window.document.has_unsaved_edits
    assert window.parameters.options()["seconds"] == 60
    window.document.undo.undo()
    app.until(lambda: not window.document.workers.is_running(Task.CHECK))
    assert (window.document.instance, window.document.has_unsaved_edits) == (saved, False)
    window.document.undo.redo()
    app.until(lambda: not window.document.workers.is_running(Task.CHECK))
    assert window.document.snapshot.current_result is result
    assert window.close()


def test_chinese_messages_name_the_cell(tmp_path):
    use_language("zh_CN")
    with pytest.raises(InputError, match="Jobs!C3: B 在 Mill 上的工时不能为负数"):
        read_instance(write_book(tmp_path / "a.xlsx", Jobs=with_cell(JOBS, 2, 2, -8)))


def test_a_chinese_export_reopens_in_english(tmp_path):
    plan = solve(read_instance(assets.examples()[-1]), iterations=1).plan
    result = replan(plan, 400, down={"Packing": 500}, iterations=1).keep
    use_language("zh_CN")
    write_workbook(tmp_path / "plan.xlsx", result)
    use_language("en")
    assert not any(name.isascii() for name in load_workbook(tmp_path / "plan.xlsx").sheetnames)
    reading = read_file(tmp_path / "plan.xlsx", Choices())
    assert read_plan(tmp_path / "plan.xlsx") == result.plan
    assert (reading.saved_plan().method, reading.may_be_replaced) == ("best", True)


def test_a_shop_saved_in_chinese_reopens_in_english(tmp_path):
    use_language("zh_CN")
    write_workbook(tmp_path / "shop.xlsx", FORMAT_2)
    use_language("en")
    assert "工艺路线" in load_workbook(tmp_path / "shop.xlsx").sheetnames
    assert read_instance(tmp_path / "shop.xlsx") == FORMAT_2


def test_a_chinese_export_keeps_hours_stops_pins_and_progress(tmp_path):
    plan = read_plan(Path(__file__).parents[1] / "workbook/fixtures/format-2-midweek-export.xlsx")
    use_language("zh_CN")
    write_workbook(tmp_path / "plan.xlsx", evaluate(plan))
    use_language("en")
    assert plan.instance.stops
    assert plan.instance.pins
    assert read_plan(tmp_path / "plan.xlsx") == plan


def test_the_chinese_template_can_be_filled_in(app, tmp_path):
    use_language("zh_CN")
    app.dialogs.paths.append(tmp_path / "blank.xlsx")
    app.window.saver.save_template()
    app.settle()
    workbook = load_workbook(tmp_path / "blank.xlsx")
    workbook["工件"].append(["A", 5, 6, 7, 2])
    workbook["设置"]["B5"] = "单件"
    workbook.save(tmp_path / "blank.xlsx")
    assert read_instance(tmp_path / "blank.xlsx").work.times.tolist() == [[10, 12, 14]]
