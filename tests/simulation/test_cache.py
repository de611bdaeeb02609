"""A broken kernel cache costs a compilation, and nothing else."""

import os
import subprocess
import sys

SCRIPT = """
import numpy as np
from solver.paper.genetic import spin
print(spin(np.array([0.0, 1.0]), np.zeros(1, np.uint64)), sum(spin.stats.cache_hits.values()))
"""


def run_kernel(cache):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(cache)}
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT], env=environment, capture_output=True, check=True
    )
    return run.stdout.split()


def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path):
    assert run_kernel(tmp_path) == [b"1", b"0"]
    for file in tmp_path.rglob("*.nb[ic]"):
        file.write_bytes(file.read_bytes()[:40])
    assert run_kernel(tmp_path) == [b"1", b"0"]
    assert run_kernel(tmp_path) == [b"1", b"1"]


def test_a_cache_that_cannot_be_written_does_not_stop_a_kernel(tmp_path):
    (tmp_path / "file").touch()
    assert run_kernel(tmp_path / "file") == [b"1", b"0"]
