"""Find a plan: the one entry point behind the window, the command line and the API."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from solver.buffers.baselines import baseline_buffers
from solver.buffers.finishing import rounded_buffers, trimmed_buffers
from solver.evaluate import SEARCH, TRIMMING, chosen_weight, generator, judge
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.plan import Plan
from solver.model.problems import InputError
from solver.model.result import BASELINES, METHOD_NAMES, Result
from solver.ordering.deterministic import deterministic_search
from solver.ordering.nested import nested_search
from solver.ordering.pins import with_pins_kept
from solver.ordering.search import Budget, Candidate, Task
from solver.paper.search import blind_spots, paper_search
from solver.paper.settings import PaperSettings
from solver.simulation.figures import QUICK_RUNS
from solver.simulation.line import Line, make_line
from solver.simulation.network import make_network, planned_finishes
from solver.simulation.threads import Threads

REPORT_INTERVAL = 0.2  # seconds


def solve(
    instance: Instance,
    *,
    method: str = "best",
    weight: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    keep_order: bool = False,
    paper: PaperSettings | None = None,
    start: Plan | None = None,
    on_progress: Callable[[Result], object] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Choose the job order and the buffers.

    The search ends after `seconds` or `iterations`, by default after a fixed amount of work, or as
    soon as `stop()` is true; it always returns a complete plan. It continues from the order of
    `start`. With `keep_order` only buffers are set, for that order or else the instance's own.
    For the method "paper", `iterations` is r_max and overrides the one in `paper`.
    `on_progress` gets the best plan so far a few times a second, with figures from fewer runs.
    """
    _check_options(instance, method, seconds, iterations, start)
    weight, rng = chosen_weight(instance, weight), generator(seed, SEARCH)
    line = make_line(instance.work)
    order = None if start is None else np.array(start.order, np.int64)
    if order is None and keep_order:
        order = np.arange(len(instance.jobs), dtype=np.int64)
    if order is not None:
        order = with_pins_kept(line.pinned, order)
    with Threads(threads) as pool:
        if seconds is not None:
            compile_kernels(
                method if instance.work.has_failures or method == "paper" else "no-buffer"
            )
        budget = Budget(iterations, seconds, stop or bool)
        task = Task(line, weight, budget, rng, pool, order, keep_order)
        run = _Run(instance, task, method, seed)
        for best in _search(task, method, paper or PaperSettings()):
            run.record(best)
            if on_progress:
                run.report(best, on_progress)
        return run.final(best)


class _Run:
    """Turns a search's candidates into results."""

    def __init__(self, instance: Instance, task: Task, method: str, seed: int) -> None:
        self.instance, self.task, self.method, self.seed = instance, task, method, seed
        self.history: list[tuple[float, float]] = []
        self._shown: tuple[float, Result] | None = None
        self._next_report = 0.0

    def record(self, best: Candidate) -> None:
        score = best.score * self.task.line.unit
        if not self.history or score != self.history[-1][1]:
            self.history.append((self.task.budget.elapsed, score))

    def report(self, best: Candidate, on_progress: Callable[[Result], object]) -> None:
        budget = self.task.budget
        if (began := budget.elapsed) < self._next_report:
            return
        if self._shown is None or self._shown[0] != best.score:
            # The search's threads are busy with their next steps.
            self._shown = best.score, self._judged(best, None, Threads(1), QUICK_RUNS)
        on_progress(self._with_effort(self._shown[1], budget.elapsed, budget.progress))
        # Reporting may take a tenth of the time at most.
        self._next_report = budget.elapsed + max(REPORT_INTERVAL, 10 * (budget.elapsed - began))

    def final(self, best: Candidate) -> Result:
        task, budget = self.task, self.task.budget
        seconds = budget.elapsed
        progress = min(0.99, budget.progress) if budget.cancelled() else 1.0
        result = self._judged(best, (task.weight, self.seed), task.threads)
        return self._with_effort(result, seconds, progress)

    def _judged(
        self,
        best: Candidate,
        trim: tuple[float, int] | None,
        threads: Threads,
        runs: int | None = None,
    ) -> Result:
        task = self.task
        plan = finish_plan(self.instance, task.line, best, self.method, trim)
        return judge(plan, task.line, self.method, task.weight, self.seed, threads, runs)

    def _with_effort(self, result: Result, seconds: float, progress: float) -> Result:
        return replace(
            result,
            notices=blind_spots(self.instance.work) if self.method == "paper" else (),
            iterations=self.task.budget.done,
            seconds=seconds,
            progress=progress,
            history=(*self.history, (seconds, self.history[-1][1])),
        )


def finish_plan(
    instance: Instance,
    line: Line,
    candidate: Candidate,
    method: str,
    trim: tuple[float, int] | None = None,
) -> Plan:
    """Round optimised buffers, and trim them too if `trim` gives the weight and the seed."""
    buffers = candidate.buffers
    if method == "best" and buffers.any():
        network = make_network(line, candidate.order)
        buffers = rounded_buffers(network, planned_finishes(network, buffers))
        if trim:
            buffers = trimmed_buffers(line, network, buffers, trim[0], generator(trim[1], TRIMMING))
    return Plan(instance, candidate.order.tolist(), buffers * line.unit)


@cache
def compile_kernels(method: str) -> None:
    """Compile a method's kernels, or load them from the cache, by solving a tiny line."""
    tiny = Instance.from_arrays([[3, 5], [4, 2], [6, 1]], 9, 4)
    solve(
        tiny, method=method, weight=0.5, iterations=1, threads=1, paper=PaperSettings(generations=1)
    )


def _search(task: Task, method: str, paper: PaperSettings) -> Iterator[Candidate]:
    if method == "paper":
        return paper_search(task, paper)
    if method in BASELINES:
        return deterministic_search(task, baseline_buffers(task.line, method))
    if not task.line.failures.any():
        return deterministic_search(task, baseline_buffers(task.line, "no-buffer"))
    return nested_search(task)


def _check_options(
    instance: Instance,
    method: str,
    seconds: float | None,
    iterations: int | None,
    start: Plan | None,
) -> None:
    if method not in METHOD_NAMES:
        raise InputError(
            tr(
                "The method must be one of {method}, not {other_method!r}.",
                method=", ".join(METHOD_NAMES),
                other_method=method,
            )
        )
    if seconds is not None and iterations is not None:
        raise InputError(tr("Give seconds or iterations, not both."))
    if seconds is not None and not 0 < seconds < np.inf:
        raise InputError(tr("The time limit must be more than 0 seconds."))
    if iterations is not None and iterations < 1:
        raise InputError(tr("The number of iterations must be at least 1."))
    if start is not None and len(start.order) != len(instance.jobs):
        raise InputError(tr("The starting plan is for another number of jobs."))
