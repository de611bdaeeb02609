import sys

import pytest

from solver import warm_up

FILL = "import sys, pathlib; pathlib.Path(sys.argv[1], sys.argv[2] + '.nbc').write_text('kernel')"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Start with a stand-in for the compiler, which writes a file per part."""
    monkeypatch.setattr(warm_up, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(warm_up, "compile_part", lambda part: None)
    return lambda script=FILL: warm_up.warm_up([sys.executable, "-c", script, str(tmp_path)], bool)


@pytest.mark.parametrize("damage", [lambda file: file.unlink(), lambda file: file.write_text("k")])
def test_a_damaged_cache_is_filled_again_like_a_new_one(start, tmp_path, damage):
    assert warm_up.is_first_start()
    start()
    assert not warm_up.is_first_start()
    damage(tmp_path / "default.nbc")
    assert warm_up.is_first_start()
    start()
    assert not warm_up.is_first_start()


def test_a_failed_compilation_is_tried_again_at_the_next_start(start):
    start(FILL + "; sys.exit(1)")
    assert warm_up.is_first_start()
