"""Files open while another program holds them, as one that synchronises a folder may."""

import sys
from contextlib import ExitStack

import pytest

from solver import read_instance
from tests.books import JOBS, MACHINES, write_book
from tests.failures.logs import at, write_log

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has share modes")
READ, WRITE, DELETE = 0x8000_0000, 0x4000_0000, 0x1_0000
SHARE_ALL, SHARE_NOTHING = 7, 0


@pytest.fixture
def hold():
    import _winapi

    def held(path, share=SHARE_ALL):
        access = READ | WRITE | DELETE
        handle = _winapi.CreateFile(str(path), access, share, 0, _winapi.OPEN_EXISTING, 0, 0)
        handles.callback(_winapi.CloseHandle, handle)
        with pytest.raises(PermissionError):
            path.read_bytes()
        return path

    with ExitStack() as handles:
        yield held


@pytest.fixture
def book(tmp_path):
    settings = [["Time unit", "min"]]
    return write_book(tmp_path / "line.xlsx", Jobs=JOBS, Machines=MACHINES, Settings=settings)


def test_a_held_text_file_and_its_mapping_are_read(hold, flowshop, tmp_path):
    jobs, mapping = write_log(tmp_path / "jobs.csv", JOBS[1:], JOBS[0]), tmp_path / "plant.toml"
    free = flowshop("check", jobs, "--save-mapping", mapping)
    held = flowshop("check", hold(jobs), "--mapping", hold(mapping))
    assert (held.status, held.out) == (0, free.out)


def test_a_held_stop_log_goes_into_a_copy_of_a_held_workbook(hold, book, flowshop, tmp_path):
    log = write_log(tmp_path / "log.csv", [["Saw", at(0), at(30)], ["Saw", at(200), at(290)]])
    new = tmp_path / "new.xlsx"
    run = flowshop("failures", hold(log), "--running", "10h", "--into", hold(book), "--out", new)
    assert run.status == 0, run.err
    assert read_instance(new).machines[0].mtbf == 300


def test_a_file_that_is_not_shared_is_reported_as_locked(hold, book, flowshop):
    run = flowshop("check", hold(book, SHARE_NOTHING))
    assert run.status == 2 and "locked by another program" in run.err


def test_a_chinese_name_is_read_and_the_file_is_released(book):
    book = book.rename(book.with_name("生产计划.xlsx"))
    assert len(read_instance(book).jobs) == 4
    book.unlink()
    assert list(book.parent.iterdir()) == []
