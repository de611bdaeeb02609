from datetime import date, datetime, time
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from flowshop_gui.platform import assets
from solver import (
    Changeover,
    InputError,
    Instance,
    Job,
    Machine,
    Plan,
    Progress,
    Shift,
    read_instance,
    read_plan,
    solve,
    write_workbook,
)
from solver.model.names import name_key
from tests.books import times_of
from tests.strategies import amounts, moments, names

FIXTURES = Path(__file__).with_name("fixtures")
FORMAT_1 = Instance(
    [
        Job("A", [2, 3], quantity=10, family="red", notes=["4711"]),
        Job(
            "B",
            [4.5, 0],
            quantity=4,
            release=30,
            due=date(2027, 3, 2),
            family="blue",
            position=3,
            notes=[""],
        ),
        Job(
            "C", [1, 6], due=datetime(2027, 3, 1, 23, 30), priority=2, family="red", notes=["rush"]
        ),
    ],
    [
        Machine("Saw", 400, 25, repair_variation=0.5, family="blue"),
        Machine("Wash", available_from=15),
    ],
    changeovers=[Changeover("red", "blue", 8), Changeover("blue", "red", 12, "Saw")],
    shifts=[Shift((0, 1, 2, 3, 4), time(22), time(6)), Shift(date(2027, 3, 2))],
    progress=[Progress("A", "Wash", 11)],
    time_unit="min",
    plan_start=datetime(2027, 3, 1, 22),
    per_piece=True,
    note_titles=["Order no."],
    weight=0.8,
)


@st.composite
def instances(draw):
    machine_names = draw(st.lists(names, min_size=1, max_size=4, unique_by=name_key))
    job_names = draw(st.lists(names, min_size=1, max_size=5, unique=True))
    families = draw(st.lists(names, min_size=1, max_size=2, unique_by=name_key))
    titles = draw(st.lists(names, max_size=2))
    jobs = [
        Job(
            name,
            [
                draw(amounts if index == k == 0 else st.just(0) | amounts)
                for k in range(len(machine_names))
            ],
            quantity=draw(st.none() | st.integers(1, 9)),
            release=draw(moments),
            due=draw(moments),
            priority=draw(st.sampled_from([1, 0, 2.5])),
            family=families[index % len(families)],
            position=draw(st.sampled_from([None, index + 1])),
            notes=[draw(st.just("") | names) for _ in titles],
        )
        for index, name in enumerate(job_names)
    ]
    machines = [
        Machine(
            name,
            draw(st.none() | st.floats(50, 900)),
            draw(amounts),
            available_from=draw(moments),
            family=families[-1],
        )
        for name in machine_names
    ]
    return Instance(
        jobs,
        machines,
        changeovers=draw(
            st.lists(
                st.builds(
                    Changeover,
                    st.just(families[0]),
                    st.just(families[-1]),
                    amounts,
                    st.sampled_from([None, *machine_names]),
                ),
                max_size=1,
            )
        ),
        shifts=draw(
            st.sampled_from([[], [Shift((4, 5, 6, 0), time(22), time(0)), Shift(date(2027, 3, 5))]])
        ),
        time_unit=draw(st.sampled_from(["s", "min"])),
        plan_start=draw(st.sampled_from([datetime(2027, 3, 1), datetime(2027, 3, 1, 6, 15)])),
        per_piece=draw(st.booleans()),
        note_titles=titles,
    )


@settings(max_examples=120)
@given(instances())
def test_save_then_open_gives_the_same_instance(tmp_path, instance):
    write_workbook(tmp_path / "saved.xlsx", instance)
    assert read_instance(tmp_path / "saved.xlsx") == instance


@settings(max_examples=50)
@given(instances())
def test_export_then_open_gives_the_same_instance_and_plan(tmp_path, instance):
    result = solve(instance, weight=0.7, iterations=1)
    write_workbook(tmp_path / "plan.xlsx", result)
    plan = read_plan(tmp_path / "plan.xlsx")
    assert (plan.instance, plan.order, plan.instance.weight) == (instance, result.plan.order, 0.7)
    assert plan.buffers == pytest.approx(result.plan.buffers, rel=1e-12)


@pytest.mark.parametrize("path", assets.examples(), ids=lambda path: path.stem)
def test_examples_have_failure_data(path):
    assert read_instance(path).work.has_failures


def test_a_filled_in_template_opens(tmp_path):
    workbook = load_workbook(assets.RESOURCES / "template.xlsx")
    workbook["Jobs"].append(["A", 5, 6, 7])
    workbook["Jobs"].append(["B", 8, None, 2])
    workbook["Machines"].append(["Machine 2", 300, 20])
    workbook.save(tmp_path / "filled.xlsx")
    instance = read_instance(tmp_path / "filled.xlsx")
    assert times_of(instance) == [[5, 6, 7], [8, 0, 2]]
    assert [machine.mtbf for machine in instance.machines] == [None, 300, None]


def test_columns_and_totals_added_in_excel_are_understood(tmp_path):
    write_workbook(tmp_path / "line.xlsx", Instance.from_arrays([[4, 9], [7, 2], [5, 5]]))
    workbook = load_workbook(tmp_path / "line.xlsx")
    for row, cells in enumerate([("Wash", "Total"), (3, 16), (8, 17), (1, 11)], 1):
        workbook["Jobs"].cell(row, 4, cells[0])
        workbook["Jobs"].cell(row, 5, cells[1])
    workbook["Jobs"].append(["Total", 16, 16, 12, 44])
    workbook.save(tmp_path / "line.xlsx")
    assert times_of(read_instance(tmp_path / "line.xlsx")) == [[4, 9, 3], [7, 2, 8], [5, 5, 1]]


def test_an_export_whose_inputs_were_edited_gives_no_plan(tmp_path):
    write_workbook(tmp_path / "plan.xlsx", solve(Instance.from_arrays([[4, 9], [7, 2]], 20, 3)))
    workbook = load_workbook(tmp_path / "plan.xlsx")
    workbook["Jobs"]["B2"] = 5
    workbook.save(tmp_path / "plan.xlsx")
    assert times_of(read_instance(tmp_path / "plan.xlsx"))[0] == [5, 9]
    with pytest.raises(InputError, match="no longer fits"):
        read_plan(tmp_path / "plan.xlsx")


@pytest.mark.parametrize("name", ["saved", "export", "export-zh"])
def test_format_version_1_opens_whole(name):
    """These files stay as they are. A new format version gets fixtures of its own."""
    instance = read_instance(FIXTURES / f"format-1-{name}.xlsx")
    assert instance == FORMAT_1
    assert instance.weight == 0.8
    if name != "saved":
        assert read_plan(FIXTURES / f"format-1-{name}.xlsx") == Plan(
            FORMAT_1, [0, 2, 1], [[0, 5], [7, 0], [3, 4]]
        )
