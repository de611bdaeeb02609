"""Cells that can be read as they stand, but probably mean something else."""

from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from solver import InputError, read_instance, solve, write_workbook
from solver.importing.mapping.file import mapping_from_text, mapping_text
from solver.importing.reader import interpret, open_files
from tests.books import with_cell, with_column, write_book
from tests.shop_books import JOBS, ROUTINGS, write_shop

ORDERS = "Order,Product,Quantity\nA,Shaft,120\nB,SH-100,10\n"
STEPS = [
    *("Shaft,10,Saw,0.5", "Shaft,20,Lathe,3", "Shaft,20,Old lathe,4", "Shaft,30,Grinder,1.5"),
    *(
        "SH-100,10,Saw,1",
        "SH-100,20,Mill,2",
        "SH-101,10,Saw,1",
        "SH-101,20,Mill,2",
        "SH-102,10,Press,1",
    ),
]


def exports(folder, orders=ORDERS, steps=STEPS):
    (folder / "orders.csv").write_text(orders)
    header = "Product,Step,Work centre,Run time (min/pc)"
    (folder / "routings.csv").write_text("\n".join([header, *steps]))
    return open_files([folder / "orders.csv", folder / "routings.csv"])


def answered(files, reading, answer):
    """Through a mapping file, as on the command line."""
    (question,) = reading.questions
    mapping = interpret(
        files, mapping=reading.mapping.changed(*question.answers[answer].changes)
    ).mapping
    return interpret(files, mapping=mapping_from_text(mapping_text(mapping))).instance


def test_dates_as_we_show_them_are_read_from_files(tmp_path):
    dues = ["Due", "Mon 2027-03-01 18:00", "Tue 2 Mar"]
    jobs = with_column([row[:3] for row in JOBS], 3, *dues)
    settings = [
        ["Time unit", "min"],
        ["Times", "per piece"],
        ["Plan start", "Mon 2027-03-01 06:00"],
    ]
    instance = read_instance(write_shop(tmp_path / "a.xlsx", Jobs=jobs, Settings=settings))
    assert instance.plan_start == datetime(2027, 3, 1, 6)
    assert [job.due for job in instance.jobs] == [datetime(2027, 3, 1, 18), date(2027, 3, 2)]


def test_a_blank_quantity_among_others_is_named(tmp_path):
    instance = read_instance(write_shop(tmp_path / "a.xlsx", Jobs=with_cell(JOBS, 2, 2, None)))
    assert instance.notices[0] == "Jobs!C3: The quantity is blank, so one piece is planned."
    no_quantities = [[*row[:2], row[3]] for row in JOBS]
    instance = read_instance(write_shop(tmp_path / "b.xlsx", Jobs=no_quantities))
    assert not any("blank" in notice for notice in instance.notices)


def test_products_with_like_names_are_only_named_as_unused(tmp_path):
    instance = interpret(exports(tmp_path)).instance
    assert any("no order needs (2): SH-101, SH-102." in notice for notice in instance.notices)


@pytest.mark.parametrize(
    ("row", "typed"),
    [
        (0, "Shaft."),
        (0, "Shatf"),
        (1, "Shat"),
        (2, "Shafft"),
        (3, "Sbaft"),
        (4, "SH-10"),
        (5, "SH100"),
    ],
)
def test_a_misspelt_routing_row_is_asked_about(tmp_path, row, typed):
    right = interpret(exports(tmp_path)).instance
    steps = [
        typed + text[text.index(",") :] if at == row else text for at, text in enumerate(STEPS)
    ]
    reading = interpret(files := exports(tmp_path, steps=steps))
    assert reading.instance is None
    assert reading.questions[0].problem.place == f"routings!A{row + 2}"
    assert answered(files, reading, 0) == right
    assert len(answered(files, reading, 1).routings) == len(right.routings) - 1


def test_a_misspelt_item_does_not_split_an_order(tmp_path):
    rows = ["Order,Item,Step,Machine,Time (min)"]
    rows += [
        f"{o},Shaft,{n},{m},{n}" for o in "AB" for n, m in ((10, "Saw"), (20, "Mill"), (30, "Wash"))
    ]
    rows[2] = rows[2].replace("Shaft", "Shatf")
    (path := tmp_path / "work.csv").write_text("\n".join(rows))
    instance = answered(files := open_files([path]), interpret(files), 0)
    assert instance.work.times.tolist() == [[10, 20, 30]] * 2


def test_our_own_routings_get_a_warning(tmp_path):
    path = write_shop(tmp_path / "a.xlsx", Routings=with_cell(ROUTINGS, 1, 0, "Shaft."))
    notices = read_instance(path).notices
    assert notices[0].startswith("Routings!A2: No order follows the routing “Shaft.”")


@pytest.mark.parametrize("header", ["Priority", "Prio"])
def test_a_priority_of_0_is_asked_about_on_import(tmp_path, header):
    orders = f"Order,Product,Quantity,Due (min),{header}\nA,Shaft,120,50,0\nB,SH-100,10,50,1\n"
    reading = interpret(files := exports(tmp_path, orders))
    assert [job.priority for job in answered(files, reading, 0).jobs] == [1, 2]
    as_stated = answered(files, reading, 1)
    assert [job.priority for job in as_stated.jobs] == [0, 1]
    assert as_stated.notices[0].startswith("orders!E2: With priority 0")


def test_so_it_is_in_a_lone_table_of_times(tmp_path):
    (path := tmp_path / "line.csv").write_text("Job,Saw,Mill,Due,Priority\nA,5,9,10,0\nB,7,3,10,0")
    with pytest.raises(InputError, match=r"is 0 in line!E2.*--column E=level"):
        read_instance(path)
    assert [job.priority for job in read_instance(path, columns={"E": "level"}).jobs] == [1, 1]


def test_in_our_format_it_is_warned_of_and_the_order_counts_as_late(tmp_path, flowshop):
    jobs = [["Job", "Saw", "Due", "Priority"], ["A", 100, 30, 0], ["B", 20, 500, 1]]
    path = write_book(tmp_path / "a.xlsx", Jobs=jobs)
    run = flowshop("solve", path, "--keep-order")
    assert "Jobs!D2: With priority 0" in run.err
    assert "A (0%)" in run.out
    assert next(line for line in run.out.splitlines() if "Tardiness" in line).split()[1] == "70"
    result = solve(read_instance(path), keep_order=True)
    assert result.figures.expected_tardiness == 0  # the objective's term, as the model has it
    write_workbook(tmp_path / "plan.xlsx", result)
    summary = {row[0]: row[1] for row in load_workbook(tmp_path / "plan.xlsx")["Summary"].values}
    assert summary["Lateness against due dates, by priority"] == 70


def test_a_file_of_which_nothing_is_read_leads_the_notices(tmp_path):
    exports(tmp_path)
    (other := tmp_path / "phones.csv").write_text("Name,Office\nGate,North\nStores,South\n")
    instance = read_instance(tmp_path / "orders.csv", tmp_path / "routings.csv", other)
    assert instance.notices[0] == "Nothing in phones.csv was read."
