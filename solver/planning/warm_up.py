"""Compile the kernels ahead of their first use, in parts, each in a process of its own.

In the window's process the compiler would hog the interpreter, and could not be stopped.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from solver.model.instance import Instance
from solver.planning.replanning.choices import compile_stable_search
from solver.planning.solve import compile_kernels
from solver.simulation.jit import cache_folder, shipped_folder
from solver.simulation.threads import core_count

POLL = 0.05  # seconds
LOWEST_PRIORITY = 19
SLOWEST = "hours"


@dataclass(frozen=True)
class Part:
    """A part is a group of kernels that one process compiles, by solving a tiny instance."""

    compile: Callable[[str], None]
    methods: tuple[str, ...] = ("best", "no-buffer")
    after: str | None = None  # begun sooner, it would compile that part's kernels again


def _compile_with_hours(method: str) -> None:
    for is_shop in (True, False):
        compile_kernels(method, is_shop=is_shop, hours=True)


PARTS = {
    "default": Part(compile_kernels),
    "shop": Part(partial(compile_kernels, is_shop=True)),
    "others": Part(compile_kernels, ("paper",), after="default"),
    "replans": Part(compile_stable_search, after="shop"),
    "hours": Part(_compile_with_hours),
    "replans-with-hours": Part(partial(compile_stable_search, hours=True), after="hours"),
}


def part_for(instance: Instance) -> str:
    """Return the part that Optimise and the slider need."""
    work = instance.work
    return "hours" if work.has_hours else "default" if work.is_one_order else "shop"


def compile_part(part: str) -> None:
    """Compile a part in this process, or load it if it is in the cache."""
    for method in PARTS[part].methods:
        PARTS[part].compile(method)


def missing_parts() -> list[str]:
    """Return the parts that have not been compiled, or have been damaged since."""
    missing = list(PARTS)
    for folder in (shipped_folder(), cache_folder()):
        files = _listing(folder)
        missing = [part for part in missing if not _is_complete(folder, part, files)]
    return missing


def warm_up(
    command: Sequence[str],
    wanted: Callable[[], str] = lambda: SLOWEST,
    stop: Callable[[], bool] = bool,
    *,
    gives_way: bool = False,
) -> Iterator[str]:
    """Fill the cache by running `command PART`, and yield each missing part when it has been tried.

    The `wanted` part goes first, and takes a core from another if it must. With `gives_way`, the
    rest then only get the processor time that a search leaves over.
    """
    left = missing_parts()
    running: dict[str, subprocess.Popen[bytes]] = {}
    is_humble = False
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        while left and not stop():
            first = wanted()
            if is_humble != (gives_way and first not in left):
                is_humble = not is_humble
                while running:  # their priority is set as they start
                    _end(running.popitem()[1])
            waiting = [p for p in left if p not in running and PARTS[p].after not in left]
            if first in waiting and len(running) == core_count():
                _end(running.popitem()[1])
            waiting.sort(key=lambda part: part != first)
            for part in waiting[: core_count() - len(running)]:
                running[part] = _start([*command, part], is_humble=is_humble)
            time.sleep(POLL)
            for part in [part for part, child in running.items() if child.poll() is not None]:
                if running.pop(part).returncode == 0:
                    _mark_complete(part)
                left.remove(part)
                yield part
    except OSError:  # no cache or no processes: each kernel is compiled when it is first called
        yield from left
    finally:
        for child in running.values():
            _end(child)


def _start(command: Sequence[str], *, is_humble: bool) -> subprocess.Popen[bytes]:
    if sys.platform == "win32":
        priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS if is_humble else 0
        return subprocess.Popen(command, creationflags=subprocess.CREATE_NO_WINDOW | priority)
    child = subprocess.Popen(command)
    if is_humble:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, child.pid, LOWEST_PRIORITY)
    return child


def _end(child: subprocess.Popen[bytes]) -> None:
    """It loses only the kernel that it was at."""
    child.kill()
    child.wait()


def _listing(folder: Path) -> set[str]:
    try:
        return {f"{file.name} {file.stat().st_size}" for file in folder.glob("*.nb[ic]")}
    except OSError:
        return set()


def _mark_complete(part: str) -> None:
    with suppress(OSError):
        listing = "\n".join(_listing(cache_folder()))
        (cache_folder() / f"{part}.complete").write_text(listing, "utf-8")


def _is_complete(folder: Path, part: str, files: set[str]) -> bool:
    try:
        recorded = (folder / f"{part}.complete").read_text("utf-8", "replace").splitlines()
    except OSError:
        return False
    return bool(recorded) and files.issuperset(recorded)
