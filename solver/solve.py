"""Find a plan: the one entry point behind the window, the command line and the API."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from solver.buffers.baselines import baseline_buffers
from solver.buffers.finishing import rounded_buffers, trimmed_buffers
from solver.evaluate import SEARCH, TRIMMING, chosen_weight, generator, judge
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.problems import InputError
from solver.model.result import BASELINES, METHOD_NAMES, Result
from solver.ordering.deterministic import deterministic_search
from solver.ordering.greedy import around_pins, free_jobs
from solver.ordering.nested import nested_search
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
        order = around_pins(line, free_jobs(line, order))
    with Threads(threads) as pool:
        if seconds is not None:
            compile_kernels(
                method if instance.work.has_failures or method == "paper" else "no-buffer"
            )
        budget = Budget(iterations, seconds, stop or bool)
        task = Task(line, weight, budget, rng, pool, order, keep_order)
        history: list[tuple[float, float]] = []
        shown: tuple[Candidate, Result] | None = None
        next_report = 0.0

        def with_effort(result: Result) -> Result:
            now, progress = budget.elapsed, budget.progress
            past = (*history, (now, history[-1][1]))
            return replace(
                result,
                notices=blind_spots(instance.work) if method == "paper" else (),
                iterations=budget.done,
                seconds=now,
                progress=progress,
                history=past,
            )

        for best in _search(task, method, paper or PaperSettings()):
            if not history or best.score * line.unit != history[-1][1]:
                history.append((budget.elapsed, best.score * line.unit))
            if on_progress and (began := budget.elapsed) >= next_report:
                if shown is None or shown[0].score != best.score:
                    plan = finish_plan(instance, line, best, method)
                    shown = best, judge(plan, line, method, weight, seed, pool, QUICK_RUNS)
                on_progress(with_effort(shown[1]))
                # Reporting may take a tenth of the time at most.
                next_report = budget.elapsed + max(REPORT_INTERVAL, 10 * (budget.elapsed - began))
        searched, reached, stopped = budget.elapsed, min(0.99, budget.progress), budget.cancelled()
        plan = finish_plan(instance, line, best, method, (weight, seed))
        result = with_effort(judge(plan, line, method, weight, seed, pool))
    return replace(result, seconds=searched, progress=reached if stopped else 1.0)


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
        raise InputError(f"The method must be one of {', '.join(METHOD_NAMES)}, not {method!r}.")
    if seconds is not None and iterations is not None:
        raise InputError("Give seconds or iterations, not both.")
    if seconds is not None and not 0 < seconds < np.inf:
        raise InputError("The time limit must be more than 0 seconds.")
    if iterations is not None and iterations < 1:
        raise InputError("The number of iterations must be at least 1.")
    if start is not None and len(start.order) != len(instance.jobs):
        raise InputError("The starting plan is for another number of jobs.")
