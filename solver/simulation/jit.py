"""Compile kernels with numba, behind a cache that cannot go stale or stop the program."""

import contextlib
import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
from numba.core.caching import (
    CompileResultCacheImpl,
    FunctionCache,
    IndexDataCacheFile,
    UserProvidedCacheLocator,
)
from numba.core.registry import cpu_target
from numba.extending import register_jitable
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_SOLVER = Path(__file__).parents[1]
_PACKAGES_WITH_KERNELS = ("network", "simulation", "buffers", "search")
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Locator(UserProvidedCacheLocator):
    """Unlike numba's own, it is there for reading where nothing can be written."""

    @classmethod
    def from_function(cls, function: Any, source: str) -> Any:
        return cls(function, source)

    def __init__(self, function: Any, source: str) -> None:
        self._py_file, self._lineno = source, function.__code__.co_firstlineno

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> str:
        return cache_folder().name


class _Storage(CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _ForgivingCache(FunctionCache):
    """A damaged or unwritable cache only costs a compilation."""

    _impl_class = _Storage

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        for folder in (shipped_folder(), cache_folder()):
            self._use_files_of(sig, folder)
            with contextlib.suppress(Exception):
                if (loaded := super().load_overload(sig, target_context)) is not None:
                    return loaded
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        self._use_files_of(sig, cache_folder())
        try:
            super().save_overload(sig, data)
        except Exception:
            with contextlib.suppress(Exception):
                self.flush()  # the index may be damaged
                super().save_overload(sig, data)

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        """Without the target, for which the folder's name stands."""
        target = codegen.magic_tuple()
        return tuple(part for part in super()._index_key(sig, codegen) if part != target)

    def _use_files_of(self, signature: Any, folder: Path) -> None:
        """In a shared index, two processes can give one file name to different signatures."""
        digest = hashlib.sha256(str(signature).encode()).hexdigest()[:8]
        name = f"{self._impl.filename_base}-{digest}"
        self._cache_file = IndexDataCacheFile(str(folder), name, folder.name)


@cache
def cache_folder() -> Path:
    """Return the folder for the compiled kernels.

    There is one per processor, because computers may share it, and per state of the kernels'
    source, because numba misses a change in a callee's file.
    """
    system, processor, features = cpu_target.target_context.codegen().magic_tuple()
    versions = sys.version, numba.__version__, llvmlite.__version__
    # A Mac's triple ends in the version of macOS.
    target = system.rstrip("0123456789."), processor, features
    digest = hashlib.sha256(str((*versions, *target)).encode())
    for package in _PACKAGES_WITH_KERNELS:
        for path in sorted((_SOLVER / package).rglob("*.py")):
            source = path.read_bytes()
            if b"solver.simulation.jit" in source or b"NamedTuple" in source:
                digest.update(source)
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("flowshop-planner", False)
    return Path(root, f"kernels-{processor}-{digest.hexdigest()[:12]}")


def shipped_folder() -> Path:
    """Return where a bundle for this processor has the same kernels, to be read only."""
    return _SOLVER / "compiled" / cache_folder().name


def kernel(function: Function) -> Function:
    """Return the function as a kernel, which is compiled on first use and cached.

    Kernels are serial and release the GIL, so threads can run them together.
    """
    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = _ForgivingCache(function)
    return cast(Function, dispatcher)


def helper(function: Function) -> Function:
    """Return the function as a part of a kernel, which compiles much sooner than a whole one."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Return the function as a helper for the innermost loops, where it must not allocate."""
    return cast(Function, register_jitable(**_OPTIONS, forceinline=True, _nrt=False)(function))
