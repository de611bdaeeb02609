"""Compile the kernels ahead of their first use."""

import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress

from solver.simulation.jit import cache_folder
from solver.solve import compile_kernels

PARTS = {"default": ("best",), "others": ("paper", "no-buffer")}  # about equally slow


def is_first_start() -> bool:
    return not (cache_folder() / "complete").exists()


def compile_part(part: str) -> None:
    for method in PARTS[part]:
        compile_kernels(method)


def warm_up(command: Sequence[str], stop: Callable[[], bool]) -> None:
    """Fill the cache from child processes, each started as `command PART`, and then load it.

    In this process the compiler would hog the interpreter, and could not be stopped.
    """
    if is_first_start():
        with suppress(OSError):
            cache_folder().mkdir(parents=True, exist_ok=True)
            if _run_children(command, stop):
                (cache_folder() / "complete").touch()
    for part in PARTS:
        if not stop():
            compile_part(part)


def _run_children(command: Sequence[str], stop: Callable[[], bool]) -> bool:
    hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0) if sys.platform == "win32" else 0
    children = [subprocess.Popen([*command, part], creationflags=hidden) for part in PARTS]
    for child in children:
        while child.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                child.wait(0.1)
            if stop():
                child.kill()
    return all(child.returncode == 0 for child in children)
