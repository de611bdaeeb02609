"""Run kernels side by side. Results come back in order, so threads never change them."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self, TypeVar

from solver.model.language import tr
from solver.model.problems import InputError

Outcome = TypeVar("Outcome")

MAX_THREADS = 256


def core_count() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Threads:
    """Threads are a pool, by default with one per core. A pool of one works in the caller."""

    def __init__(self, count: int | None = None) -> None:
        self.count = min(core_count(), MAX_THREADS) if count is None else count
        if not 1 <= self.count <= MAX_THREADS:
            raise InputError(
                tr(
                    "The number of threads must be from 1 to {max_threads}.",
                    max_threads=MAX_THREADS,
                )
            )
        self._pool = ThreadPoolExecutor(self.count, "flowshop") if self.count > 1 else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def map(self, function: Callable[..., Outcome], *columns: Iterable[Any]) -> list[Outcome]:
        """Return the function's outcome for each row of the columns, in their order."""
        return list((self._pool.map if self._pool else map)(function, *columns))

    def begin(self, work: Callable[[], Outcome]) -> Callable[[], Outcome]:
        """Return a function that waits for the outcome. With one thread, it does the work."""
        return self._pool.submit(work).result if self._pool else work
