"""Find a plan: the one entry point behind the window, the command line and the API."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from solver.buffers.finishing import rounded_buffers, trimmed_buffers
from solver.buffers.optimal import baseline_buffers
from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.records import Job, Machine, Stop
from solver.network.data import ProblemData, problem_data, rules_of
from solver.network.dispatch import dispatched
from solver.network.network import make_network
from solver.network.plan import Plan
from solver.network.sequencing import Sequencing, from_sequences, keeps_one_order, with_pins_kept
from solver.planning.evaluate import SEARCH, TRIMMING, chosen_weight, generator, judge
from solver.planning.result import BASELINES, METHOD_NAMES, Result
from solver.search.line.search import LINE_HANDLES, line_search
from solver.search.paper.search import LINES_ONLY, PAPER_HANDLES, blind_spots, paper_search
from solver.search.paper.settings import PaperSettings
from solver.search.shop.search import shop_search
from solver.search.task import Budget, Candidate, Task
from solver.simulation.figures import QUICK_RUNS, Deliveries, Figures
from solver.simulation.finishes import planned_finishes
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
    """Return the best plan found: the machines, their sequences and the buffers.

    The search ends after `seconds` or `iterations`, by default after a fixed amount of work, or as
    soon as `stop()` is true; it always returns a complete plan. It continues from `start`.
    With `keep_order` only buffers are set: for `start`, or else for the jobs as they are listed.
    For the method "paper", `iterations` is r_max and overrides the one in `paper`.
    `on_progress` gets the best plan so far a few times a second, with figures from fewer runs.
    """
    check_options(instance, method, seconds, iterations, start)
    weight, rng = chosen_weight(instance, weight), generator(seed, SEARCH)
    work, data = instance.work, problem_data(instance)
    first = _starting_point(instance, start, keep_order)
    if method == "paper" and keep_order and first and not keeps_one_order(work, first):
        raise InputError(tr("The paper's method cannot keep a plan in which jobs overtake."))
    with Threads(threads) as pool:
        if seconds is not None:
            compile_kernels_for(instance, method)
        budget = Budget(iterations, seconds, stop or bool)
        task = Task(data, weight, budget, rng, pool, first, keep_order, rules_of(work))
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
        score = best.score * self.task.data.unit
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
        plan = finish_plan(self.instance, task.data, best, self.method, trim)
        return judge(plan, task.data, self.method, task.weight, self.seed, threads, runs)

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
    data: ProblemData,
    candidate: Candidate,
    method: str,
    trim: tuple[float, int] | None = None,
) -> Plan:
    """Return a candidate as a plan, with optimised buffers rounded.

    They are trimmed too if `trim` gives the weight and the seed.
    """
    buffers = candidate.buffers
    if method == "best" and buffers.any():
        network = make_network(data, candidate.sequencing)
        buffers = rounded_buffers(network, planned_finishes(network, buffers))
        if trim:
            buffers = trimmed_buffers(data, network, buffers, trim[0], generator(trim[1], TRIMMING))
    return Plan.of(instance, candidate.sequencing, buffers * data.unit)


def compile_kernels_for(instance: Instance, method: str) -> None:
    """Compile the kernels that a method needs for an instance, or load them from the cache."""
    work = instance.work
    if method != "paper" and not work.is_uncertain:
        method = "no-buffer"
    is_shop = method != "paper" and not work.is_one_order
    compile_kernels(method, is_shop=is_shop, hours=work.has_hours)


@cache
def compile_kernels(method: str, *, is_shop: bool = False, hours: bool = False) -> None:
    """Compile a method's kernels, or load them from the cache, by solving a tiny line or shop."""
    jobs = [Job("A", [3, 5]), Job("B", [4, 2]), Job("C", [6, 1])]
    machines = [
        Machine("M", 9, 4, count=2 if is_shop else 1),
        Machine("N", 9, 4, time_variation=0.1),
    ]
    tiny = Instance(jobs, machines, stops=[Stop(4, 6, "N")] * hours)
    solve(
        tiny, method=method, weight=0.5, iterations=1, threads=1, paper=PaperSettings(generations=1)
    )


def _starting_point(instance: Instance, start: Plan | None, keep_order: bool) -> Sequencing | None:
    """Return the sequencing to go on from. Of a plan that no longer fits, its order is used."""
    if start is None and not keep_order:
        return None
    if start is not None and start.instance is instance:
        return start.sequencing
    work = instance.work
    listed = np.array(range(len(instance.jobs)) if start is None else start.order, np.int64)
    order = with_pins_kept(work.pinned, listed)
    if start is not None and not work.is_one_order:
        try:
            return from_sequences(work, order, start.sequences, instance.jobs, instance.machines)
        except InputError:
            if keep_order and not start.instance.work.is_one_order:
                raise
    return dispatched(work, order)


def _search(task: Task, method: str, paper: PaperSettings) -> Iterator[Candidate]:
    if method == "paper":
        return paper_search(replace(task, data=task.data._replace(clocks=None)), paper)
    search = line_search if task.rules in LINE_HANDLES else shop_search
    return search(task, fixed_buffers(task.data, method))


def fixed_buffers(data: ProblemData, method: str) -> Floats | None:
    """Return each option's buffer under a method, or None if they are to be optimised."""
    if method in BASELINES:
        return baseline_buffers(data, method)
    return None if data.risks().is_uncertain else baseline_buffers(data, "no-buffer")


def check_options(
    instance: Instance,
    method: str,
    seconds: float | None,
    iterations: int | None,
    start: Plan | None,
) -> None:
    """Raise InputError unless `solve` can take these options."""
    if method not in METHOD_NAMES:
        raise InputError(
            tr(
                "The method must be one of {method}, not {other_method!r}.",
                method=", ".join(METHOD_NAMES),
                other_method=method,
            )
        )
    if method == "paper" and rules_of(instance.work) not in PAPER_HANDLES:
        raise InputError(tr(LINES_ONLY))
    if seconds is not None and iterations is not None:
        raise InputError(tr("Give seconds or iterations, not both."))
    if seconds is not None and not 0 < seconds < np.inf:
        raise InputError(tr("The time limit must be more than 0 seconds."))
    if iterations is not None and iterations < 1:
        raise InputError(tr("The number of iterations must be at least 1."))
    if start is not None and len(start.order) != len(instance.jobs):
        raise InputError(tr("The starting plan is for another number of jobs."))


def first_plan(instance: Instance, *, keep_order: bool = False) -> Result:
    """Return a plain plan that needs no compiled kernel, to look at while they are compiled.

    Jobs go by due date and then by release, with no buffers. Every simulated figure is NaN.
    """
    work = instance.work
    order = np.arange(len(instance.jobs)) if keep_order else np.lexsort((work.release, work.due))
    sequencing = dispatched(work, with_pins_kept(work.pinned, order))
    plan = Plan.of(instance, sequencing, np.zeros(work.operations))
    return Result(
        plan=plan,
        figures=_not_simulated(plan),
        baselines={},
        method="no-buffer",
        weight=instance.weight,
        seed=0,
        progress=0.0,
    )


def _not_simulated(plan: Plan) -> Figures:
    per_job = np.full(len(plan.instance.jobs), np.nan)
    per_order = np.full(len(plan.instance.orders), np.nan)
    return Figures(
        runs=0,
        planned_makespan=plan.planned_makespan,
        expected_makespan=np.nan,
        expected_delay=np.nan,
        expected_tardiness=np.nan,
        expected_lateness=np.nan,
        objective=np.nan,
        makespan_error=np.nan,
        delay_error=np.nan,
        tardiness_error=np.nan,
        objective_error=np.nan,
        promised_makespan=np.nan,
        delay_per_operation=np.nan,
        share_on_plan=np.nan,
        makespans=np.empty(0),
        on_plan=np.full(plan.buffers.shape, np.nan),
        expected_finish=per_job,
        promised_finish=per_job,
        on_time=per_job,
        deliveries=Deliveries(per_order, per_order, per_order, per_order),
    )
