"""What is far past a limit is refused before the long work, and nothing else is."""

import pytest

from solver import InputError, Instance, Job, Machine, Step, read_instance
from solver.importing import reader
from solver.model import limits


def grid(jobs, machines, machine="M{}", time=lambda job, machine: 5):
    return [
        ["Job", *map(machine.format, range(1, machines + 1))],
        *([f"J{j}", *(time(j, k) for k in range(machines))] for j in range(jobs)),
    ]


def turned(rows):
    return [["Machine", *next(columns := zip(*rows, strict=True))[1:]], *columns]


def read(folder, rows, **options):
    (folder / "t.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    return read_instance(folder / "t.csv", **options)


@pytest.fixture
def small_limits(monkeypatch):
    for name, limit in (("MAX_JOBS", 50), ("MAX_MACHINES", 10), ("MAX_OPERATIONS", 100)):
        monkeypatch.setattr(limits, name, limit)


@pytest.mark.parametrize("layout", [list, turned])
@pytest.mark.parametrize(
    ("jobs", "machines", "fault"),
    [
        (101, 2, "101 jobs; the limit is 50"),
        (3, 21, "21 machines; the limit is 10"),
        (40, 8, "320 operations; the limit is 100"),
    ],
)
def test_a_plain_table_is_refused_unread(
    small_limits, tmp_path, monkeypatch, layout, jobs, machines, fault
):
    monkeypatch.delattr(reader, "propose")
    with pytest.raises(InputError, match=fault):
        read(tmp_path, layout(grid(jobs, machines)))


@pytest.mark.parametrize("layout", [list, turned])
@pytest.mark.parametrize("skipped", [0, "0.0", "-"])
def test_skipped_machines_are_no_operations(small_limits, tmp_path, layout, skipped):
    rows = grid(48, 8, time=lambda j, k: 5 + j + k if k // 2 == j % 4 else skipped)
    assert read(tmp_path, layout(rows)).work.operations == 96


def test_alternatives_are_one_operation(small_limits, tmp_path):
    (mapping := tmp_path / "m.toml").write_text('mapping_version = 1\nalike = "alternatives"\n')
    rows = grid(40, 8, "Lathe {}", lambda j, k: 3 + j * k % 7)
    assert read(tmp_path, rows, mapping=mapping).work.operations == 40


def test_a_list_of_operations_may_have_more_rows_than_jobs(small_limits, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_OPERATIONS", 200)
    rows = [[f"J{j}", k + 1, 3 + j] for k in range(4) for j in range(40)]
    assert read(tmp_path, [["Job", "Machine", "Time"], *rows]).work.operations == 160


def test_a_line_wider_than_a_sheet_is_refused(tmp_path):
    assert len(read(tmp_path, [["Job", "Saw"], ["A", 1, *[""] * 16_382]]).jobs) == 1
    with pytest.raises(InputError, match="Line 2 has 20,002 columns; the limit is 16,384"):
        read(tmp_path, [["Job", "Saw"], ["A", 1, *[""] * 20_000]])


def test_too_many_alternatives_are_refused_before_they_are_listed():
    with pytest.raises(InputError, match="50,000,000 possible machines in all; the limit is"):
        Instance(
            [Job("A", product="P", quantity=5_000, lot_size=1)],
            [Machine("Saw", count=500)],
            routings=[Step("P", number, "Saw", 2) for number in range(1, 21)],
            per_piece=True,
        )
