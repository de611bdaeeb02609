"""Whatever the reader proposes can be seen and corrected."""

from datetime import date, timedelta

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QThread
from PySide6.QtWidgets import QApplication

from flowshop_gui.actions.opening import recent_files
from flowshop_gui.dialogs.importing import loading
from tests.books import JOBS, TIMES, times_of, with_cell, with_column, write_book

DOUBTFUL = with_column(JOBS, 4, "Zz", 310, 150, 420, 260)
ORDERS = [["Order", "Item", "Quantity"], ["SO-1", "P-1", 10], ["SO-2", "P-2", 4]]
ROUTINGS = [
    ["Item", "Operation", "Work centre", "Time per piece (min)"],
    ["P-1", 10, "Saw", 2],
    ["P-1", 20, "Mill", 3],
    ["P-2", 10, "Saw", 5],
    ["P-2", 20, "Mill", 7],
]


def write_text(path, rows, encoding="utf-8"):
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding)
    return path


def test_a_question_is_shown_at_its_cell_without_flags_and_can_be_taken_back(app, in_dialog):
    def answer(controller):
        dialog = controller.dialog
        assert not dialog.ok.isEnabled()
        assert "Is it a machine?" in dialog.question.label.text()
        assert "--" not in dialog.question.label.text() + "".join(dialog.remarks.lines)
        assert (controller.cell, controller.heading(4)[0]) == (("Plan", 0, 4), "?")
        controller.answer("a machine")
        assert dialog.outcome.lines[0] == "4 orders, 4 machines"
        controller.click(dialog.undo_button)
        controller.answer("due dates")
        assert dialog.question.isHidden()

    in_dialog(answer)
    app.open(write_book(app.folder / "a.xlsx", Plan=DOUBTFUL))
    assert [job.due for job in app.document.instance.jobs] == [310, 150, 420, 260]


def test_sheet_orientation_and_unit_can_be_changed(app, in_dialog):
    def change(controller):
        form = controller.browser.table_form
        controller.show_sheet("One")
        controller.pick(form.kind, "nothing")
        controller.show_sheet("Two")
        controller.pick(form.kind, "times")
        controller.click(form.turned)
        controller.pick(controller.browser.settings.options["unit"], "h")

    in_dialog(change)
    app.open(write_book(app.folder / "a.xlsx", One=JOBS[:3], Two=JOBS))
    instance = app.document.instance
    assert (instance.work.times.T.tolist(), instance.time_unit) == (TIMES, "h")


def test_a_range_pasted_from_excel_is_shown_with_its_total_struck_out(app, in_dialog):
    def look(controller):
        assert controller.grid.model().index(5, 1).data(Qt.ItemDataRole.FontRole).strikeOut()
        assert controller.heading(1)[0] == "a machine"

    in_dialog(look)
    rows = [*JOBS, ["Total", 77, 75, 44]]
    QApplication.clipboard().setText("\n".join("\t".join(map(str, row)) for row in rows))
    app.window.opener.open_clipboard()
    app.settle()
    assert times_of(app.document.instance) == TIMES


def test_a_table_is_placed_by_typing_or_selecting_and_a_row_is_left_out(app, in_dialog):
    def change(controller):
        form, model = controller.browser.table_form, controller.grid.model()
        for nonsense in ("what", "X90:Z99"):
            controller.type_into(form.range, nonsense)
            assert "is not a range" in app.dialogs.shown.pop()
            assert form.range.text() == "A1:D5"
        cells = QItemSelection(model.index(0, 0), model.index(2, 3))
        controller.grid.selectionModel().select(
            cells, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        controller.click(controller.browser.new_table)
        assert controller.dialog.outcome.lines[0] == "2 orders, 3 machines"
        controller.type_into(form.range, "a1:c5")
        controller.grid.setCurrentIndex(controller.grid.model().index(1, 0))
        controller.pick(controller.browser.cell_form.row_role, "ignore")

    in_dialog(change)
    app.open(write_book(app.folder / "a.xlsx", Plan=JOBS))
    assert times_of(app.document.instance) == [row[:2] for row in TIMES[1:]]


def test_rows_are_left_out_by_a_value_and_a_time_can_be_for_a_hundred_pieces(app, in_dialog):
    def change(controller):
        form = controller.browser.cell_form
        controller.choose_above(3, "which rows to leave out")
        form.values.item(1).setCheckState(Qt.CheckState.Unchecked)
        controller.settle()
        controller.show_sheet("Routing")
        controller.grid.setCurrentIndex(controller.grid.model().index(1, 3))
        controller.type_into(form.per, "100")
        assert controller.heading(3) == ["times", "min per 100 pieces"]

    in_dialog(change)
    orders = with_column(ORDERS, 3, "Zz", "go", "wait")
    app.open(write_book(app.folder / "a.xlsx", Orders=orders, Routing=ROUTINGS))
    assert app.document.instance.work.times.round(9).tolist() == [[0.2, 0.3]]


def test_a_click_on_a_problem_goes_to_its_cell_and_many_are_counted(app, in_dialog):
    def look(controller):
        remarks = controller.dialog.remarks
        controller.show_sheet("About")
        controller.click_row(remarks, 1)
        assert remarks.lines[1].startswith("Plan!C3503: ")
        assert controller.cell == ("Plan", 3502, 2)
        assert "… and 10 more." in remarks.lines
        assert controller.dialog.ok.text() == "Open and correct it here"

    in_dialog(look)
    rows = [JOBS[0], *([f"J{n}", 5, -1 if n >= 3500 else 6, 7] for n in range(3540))]
    app.open(write_book(app.folder / "a.xlsx", About=[["Week 9"]], Plan=rows))
    assert len(app.document.problems) == 40


def test_the_cells_of_our_own_format_can_be_looked_at_too(app, in_dialog):
    def look(controller):
        assert controller.cell == ("Jobs", 2, 2)
        controller.dialog.reject()

    in_dialog(look)
    app.dialogs.answers.append("review")
    app.open(write_book(app.folder / "bad.xlsx", Jobs=with_cell(JOBS, 2, 2, -4)))
    assert app.snapshot.origin is None


def test_several_files_are_joined_kept_together_and_never_overwritten(app, in_dialog):
    def look(controller):
        counts, route, join = controller.dialog.outcome.lines
        assert counts == "2 orders, 2 products, 2 machines"
        assert route == "SO-1, 10 pieces: Saw (20 min) → Mill (30 min)"
        assert "orders: Item = Routing: Item" in join

    in_dialog(look)
    orders = write_text(app.folder / "orders.csv", ORDERS)
    routings = write_book(app.folder / "routings.xlsx", Routing=ROUTINGS)
    before = routings.read_bytes()
    app.open([orders, routings])
    assert recent_files() == [(orders, routings)]
    app.dialogs.paths += [routings, app.folder / "other.xlsx"]
    app.click("save")
    app.settle()
    assert routings.read_bytes() == before


def test_a_missing_file_is_added_and_all_reading_is_off_the_gui_thread(app, in_dialog, monkeypatch):
    def add(controller):
        assert "no processing times" in controller.dialog.remarks.lines[0]
        controller.click(controller.dialog.add_button, app.folder / "absent.csv")
        assert "does not exist" in app.dialogs.shown[-1]
        controller.click(controller.dialog.add_button, write_text(app.folder / "r.csv", ROUTINGS))
        controller.pick(controller.browser.settings.options["unit"], "s")

    def interpret(*arguments, real=loading.interpret, **options):
        on_gui_thread.append(QThread.isMainThread())
        return real(*arguments, **options)

    on_gui_thread = []
    monkeypatch.setattr(loading, "interpret", interpret)
    in_dialog(add)
    app.open(write_text(app.folder / "orders.csv", ORDERS))
    assert times_of(app.document.instance) == [[1200, 1800], [1200, 1680]]
    assert on_gui_thread == [False] * 3


def test_due_dates_get_a_plan_start_with_one_click(app, in_dialog):
    def pick(controller):
        assert controller.dialog.ok.isEnabled()
        controller.click(controller.dialog.question.buttons[-1])
        assert controller.dialog.question.isHidden()

    in_dialog(pick)
    orders = with_column(ORDERS, 3, "Due date", *[date.today() + timedelta(9)] * 2)
    app.open(write_book(app.folder / "a.xlsx", Orders=orders, Routing=ROUTINGS))
    instance = app.document.instance
    assert (instance.plan_start.weekday(), instance.jobs[0].due) == (0, orders[1][3])
