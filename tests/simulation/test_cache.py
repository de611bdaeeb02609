"""A broken kernel cache costs a compilation, and nothing else."""

import os
import platform
import subprocess
import sys

import pytest

SCRIPT = """
import sys, pathlib, numpy as np
from solver.search.paper.genetic import spin
from solver.simulation import jit
if sys.argv[1:]:
    jit.shipped_folder = lambda: pathlib.Path(sys.argv[1], jit.cache_folder().name)
print(spin(np.array([0.0, 1.0]), np.zeros(1, np.uint64)), sum(spin.stats.cache_hits.values()))
"""


def run_kernel(cache, *shipped, **settings):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(cache), **settings}
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT, *shipped], env=environment, capture_output=True, check=True
    )
    return run.stdout.split()


def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path):
    assert run_kernel(tmp_path) == [b"1", b"0"]
    for file in tmp_path.rglob("*.nb[ic]"):
        file.write_bytes(file.read_bytes()[:40])
    assert run_kernel(tmp_path) == [b"1", b"0"]
    assert run_kernel(tmp_path) == [b"1", b"1"]


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names an x86 processor")
def test_shipped_kernels_serve_their_own_processor_only_and_need_no_writable_cache(tmp_path):
    other = {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": "+sse2"}
    shipped, unwritable = tmp_path / "shipped", tmp_path / "file"
    unwritable.touch()
    run_kernel(shipped, **other)
    assert run_kernel(unwritable, shipped, **other) == [b"1", b"1"]
    assert run_kernel(unwritable, shipped) == [b"1", b"0"]
