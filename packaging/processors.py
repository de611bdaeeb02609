"""The kinds of processor for which the bundle ships compiled kernels."""

import platform
import sys
from collections.abc import Mapping
from pathlib import Path

from llvmlite import binding

# LLVM's names for all that the x86-64 psABI asks of each level.
_V3 = "cx16 popcnt sahf sse3 sse4.1 sse4.2 ssse3 avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave"
LEVELS = {  # the fastest first
    "x86-64-v4": f"{_V3} avx512bw avx512cd avx512dq avx512f avx512vl".split(),
    "x86-64-v3": _V3.split(),
    "apple-m1": ["neon"],
}


def host_features() -> Mapping[str, bool]:
    """Return which features this processor has, less those that the system has switched off."""
    if sys.platform == "darwin" and platform.machine() == "arm64":
        return {"neon": True}  # every such Mac has all that the M1 has
    try:
        return {**binding.get_host_cpu_features(), "neon": False}
    except RuntimeError:
        return {}


def runnable(features: Mapping[str, bool]) -> list[str]:
    """Return the levels that a processor with these features can run, the fastest first."""
    return [level for level, needed in LEVELS.items() if all(map(features.get, needed))]


def settings_for(level: str) -> dict[str, str]:
    """Return the environment in which numba compiles for a level.

    It states the features too, because numba would otherwise add the host's to the level's.
    """
    features = ",".join(f"+{name}" for name in LEVELS[level])
    return {"NUMBA_CPU_NAME": level, "NUMBA_CPU_FEATURES": features}


def best_shipped(folder: Path, features: Mapping[str, bool]) -> dict[str, str]:
    """Return the environment for the fastest shipped level that this processor can run.

    It is empty if none fits, and numba then compiles for the processor itself.
    """
    shipped = (level for level in runnable(features) if any(folder.glob(f"kernels-{level}-*")))
    return next(map(settings_for, shipped), {})
