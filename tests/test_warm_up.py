import sys

import pytest

from solver import Instance, Job, Machine
from solver.model.records import Stop
from solver.planning import warm_up
from solver.planning.solve import first_plan

FILL = "import sys; print('kernel', file=open(f'{sys.argv[1]}/{sys.argv[2]}.nbc', 'w'), flush=True)"
ONLY_HOURS = "import sys, time; time.sleep(600 * (sys.argv[2] != 'hours'))"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Start with a stand-in for the compiler, which writes a file per part."""
    monkeypatch.setattr(warm_up, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(warm_up, "shipped_folder", lambda: tmp_path / "shipped")
    monkeypatch.setattr(warm_up, "core_count", lambda: 2)
    return lambda script=FILL, *more, **options: warm_up.warm_up(
        [sys.executable, "-S", "-c", script, str(tmp_path / "cache")], *more, **options
    )


@pytest.mark.parametrize("damage", [lambda file: file.unlink(), lambda file: file.write_text("k")])
def test_a_damaged_cache_is_filled_again(start, tmp_path, damage):
    assert sorted(start()) == sorted(warm_up.PARTS)
    assert list(start()) == []
    damage(tmp_path / "cache" / "default.nbc")
    assert "default" in list(start())
    assert warm_up.missing_parts() == []


def test_a_failed_compilation_is_tried_again_at_the_next_start(start):
    assert sorted(start(FILL + "; sys.exit(sys.argv[2] == 'shop')")) == sorted(warm_up.PARTS)
    assert warm_up.missing_parts() == ["shop"]


def test_shipped_kernels_need_no_compiling(start, tmp_path):
    list(start())
    (tmp_path / "cache").rename(tmp_path / "shipped")
    assert list(start()) == []


def test_nothing_waits_for_a_cache_that_cannot_be_written(start, tmp_path):
    (tmp_path / "cache").touch()
    assert list(start()) == list(warm_up.PARTS)


def test_the_part_for_a_file_that_is_opened_meanwhile_takes_a_core(start):
    wishes = iter(["default"])
    parts = start(ONLY_HOURS, lambda: next(wishes, "hours"))
    assert next(parts) == "hours"
    parts.close()


def test_once_the_wanted_part_is_there_the_rest_give_way(start, monkeypatch):
    real, humble = warm_up._start, {}

    def record(command, *, is_humble):
        humble[command[-1]] = is_humble
        is_early = command[-1] != "shop" and not is_humble
        return real([*command[:3], ONLY_HOURS, "", ""] if is_early else command, is_humble=False)

    monkeypatch.setattr(warm_up, "_start", record)
    assert sorted(start(FILL, lambda: "shop", gives_way=True)) == sorted(warm_up.PARTS)
    assert humble == {part: part != "shop" for part in warm_up.PARTS}


JOBS = [Job("A", [3, 5], due=30), Job("B", [4, 2]), Job("C", [6, 1], due=10)]


@pytest.mark.parametrize(
    ("count", "stops", "part", "finish"),
    [(1, [], "default", 16), (2, [], "shop", 11), (1, [Stop(10, 12, "N")], "hours", 18)],
)
def test_the_first_plan_dispatches_by_due_date(count, stops, part, finish):
    instance = Instance(JOBS, [Machine("M", 9, 4, count=count), Machine("N")], stops=stops)
    result = first_plan(instance)
    assert (warm_up.part_for(instance), result.plan.planned_makespan) == (part, finish)
    assert result.plan.order[-1] == 1
    assert (result.figures.runs, result.plan.buffers.any()) == (0, False)


def test_the_first_plan_can_keep_the_listed_order():
    instance = Instance(JOBS, [Machine("M"), Machine("N")])
    assert first_plan(instance, keep_order=True).plan.order == (0, 1, 2)
