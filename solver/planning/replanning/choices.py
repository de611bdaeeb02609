"""Plan again during the week: keep the issued sequences, or change those that pay.

It is the same problem as ever, on the work that is left.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from solver.buffers.optimal import optimal_finishes
from solver.model.arrays import Floats, Ints
from solver.model.instance import Instance
from solver.model.order_list import OrderList
from solver.model.records import Job, Machine, Moment, Progress, Stop
from solver.model.work import Work
from solver.network.changes import Earlier
from solver.network.data import ProblemData, problem_data, rules_of
from solver.network.dispatch import dispatched
from solver.network.network import make_network
from solver.network.plan import Plan
from solver.network.sequencing import Sequencing, with_pins_kept
from solver.planning.evaluate import SEARCH, chosen_weight, generator, judge
from solver.planning.replanning.questions import Answers
from solver.planning.replanning.review import Review, review
from solver.planning.result import Result
from solver.planning.solve import (
    check_options,
    compile_kernels_for,
    finish_plan,
    fixed_buffers,
    solve,
)
from solver.search.line.taking_back import taken_back
from solver.search.paper.settings import PaperSettings
from solver.search.shop.parameters import DEFAULTS
from solver.search.shop.stability import issued_sequences, stable_search
from solver.search.task import Budget, Candidate, Task
from solver.simulation.finishes import buffers_for
from solver.simulation.threads import Threads

PATIENCES = (3, 1, 8, 0.3)  # in mean operations
FLOW = 1.5  # a new job's time in the shop, as a multiple of its work
PRICE = 0.1  # what a change must gain, in mean operations
TOLERANCE = 3e-4  # of the buffers: a third of the time, for 0.02% of the objective
BEYOND_ERROR = 3  # standard errors by which a new plan must win


@dataclass(frozen=True)
class IssuedTurns:
    """Issued turns are what the issued plan says about the work that is left."""

    order: Ints  # with new jobs last
    machine: Ints  # per step; -1 if it is new, or its machine is gone
    start: Floats  # per step, from now; infinite in a new job


def as_issued(earlier: Earlier, instance: Instance) -> IssuedTurns:
    """Return the issued order, machines and starts of the work that is left."""
    work, old = instance.work, earlier.plan
    places = [math.inf if job is None else old.positions[job] for job in earlier.old_jobs(instance)]
    order = with_pins_kept(work.pinned, np.argsort(places, kind="stable"))
    names = {machine.name: k for k, machine in enumerate(instance.machines)}
    machine, start = np.full(work.operations, -1), np.full(work.operations, np.inf)
    for step, op in enumerate(earlier.old_operations(instance)):
        if op:
            machine[step] = names.get(old.instance.machines[op.machine].name, -1)
            start[step] = op.start - earlier.now
    for steps in map(work.routes.steps_of, order):  # a step that was added goes before its next
        start[steps] = np.minimum.accumulate(start[steps][::-1])[::-1]
    return IssuedTurns(order, machine, start)


def first_guesses(work: Work, issued: IssuedTurns) -> Iterator[Sequencing]:
    """Yield plans that give way to a breakdown and to new jobs, more or less readily."""
    routes, is_new = work.routes, np.isinf(issued.start)
    times = np.maximum.reduceat(routes.time, routes.first_option[:-1])
    if not is_new.any() or not work.overtaking:
        for patience in PATIENCES:
            yield dispatched_as_issued(work, issued, patience * times.mean())
        return
    clock = np.append(0, np.cumsum(FLOW * times + routes.transfer))
    at_once = work.release[routes.job] + clock[:-1] - clock[routes.first_step[routes.job]]
    in_time = work.due[routes.job] + clock[:-1] - clock[routes.first_step[routes.job + 1]]
    turns = [np.maximum(at_once, in_time)] * work.has_due_dates + [at_once]
    for patience in (*PATIENCES[:2], math.inf):
        for turn in turns:
            with_new = replace(issued, start=np.where(is_new, turn, issued.start))
            yield dispatched_as_issued(work, with_new, patience * times.mean())


def dispatched_as_issued(work: Work, issued: IssuedTurns, patience: float = math.inf) -> Sequencing:
    """Return the sequencing in which each step keeps its machine and its turn.

    It gives them up where they make it wait longer than `patience`.

    With endless patience only pins change anything, and new jobs come last.
    """

    def turn(step: int, ready: float) -> tuple[float, float]:
        start = -math.inf if step in work.under_way else issued.start.item(step)
        return max(start, ready - patience) if start < math.inf else ready + patience, ready

    return dispatched(work, issued.order, turn, issued.machine.tolist(), patience)


@dataclass(frozen=True, kw_only=True)
class Options:
    """Options are those of `solve`, kept together for the several searches of a replan."""

    method: str = "best"
    weight: float | None = None
    seed: int = 0
    seconds: float | None = None
    iterations: int | None = None
    threads: int | None = None
    keep_order: bool = False
    paper: PaperSettings | None = None
    on_progress: Callable[[Result], object] | None = None
    stop: Callable[[], bool] | None = None

    def solve(self, start: Plan, **others: Any) -> Result:
        """Return the result of `solve` from a plan, with these options and any others."""
        return solve(start.instance, start=start, **vars(self) | others)


def kept(instance: Instance, issued: IssuedTurns, options: Options) -> Result:
    """Return the plan that keeps the issued sequences, with new buffers."""
    check_options(instance, options.method, options.seconds, options.iterations, None)
    sequencing = dispatched_as_issued(instance.work, issued)
    return _buffered(instance, sequencing, options, is_exact=instance.work.is_one_order)


def planned_again(keep: Result, issued: IssuedTurns, options: Options) -> Result:
    """Return the plan with all changes that pay, which is `keep` itself if none does."""
    if options.keep_order:
        return keep
    instance = keep.plan.instance
    data = problem_data(instance)
    price = PRICE * float((data.times + data.expected_downtime)[keep.plan.sequencing.option].mean())
    if options.method == "paper":
        found = options.solve(keep.plan)
    elif instance.work.is_one_order:
        found = _reordered(keep, data, price, options)
    else:
        found = _rearranged(keep, issued, data, price, options)
    is_same = found.plan.sequences == keep.plan.sequences
    return keep if is_same or found.figures.objective >= keep.figures.objective else found


def _reordered(keep: Result, data: ProblemData, price: float, options: Options) -> Result:
    """A line's own search, and then back with each move of a job that gains too little."""
    found, was = options.solve(keep.plan), keep.plan.sequencing.order
    instance, new = found.plan.instance, found.plan.sequencing.order
    assert keep.earlier is not None
    is_known = np.array([job is not None for job in keep.earlier.old_jobs(instance)])
    budget = Budget(seconds=options.seconds and options.seconds / 4, cancelled=options.stop or bool)
    task = Task(data, found.weight, budget, generator(options.seed, SEARCH), Threads(1))
    order, spared = taken_back(task, fixed_buffers(data, options.method), new, was, is_known, price)
    if not spared:
        return found
    is_kept = np.array_equal(order, was)
    fewer = keep if is_kept else _buffered(instance, data.in_order(order), options)
    if fewer.figures.objective - found.figures.objective > spared * price * data.unit:
        return found
    return replace(fewer, iterations=found.iterations, seconds=found.seconds, history=found.history)


def _rearranged(
    keep: Result, issued: IssuedTurns, data: ProblemData, price: float, options: Options
) -> Result:
    instance, work = keep.plan.instance, keep.plan.instance.work
    if options.seconds is not None:
        compile_kernels_for(instance, options.method)
        method = options.method if work.is_uncertain else "no-buffer"
        compile_stable_search(method, hours=work.has_hours)
    budget = Budget(options.iterations, options.seconds, options.stop or bool)
    budget.default_to(round(_default_seconds(work.operations) / DEFAULTS.iteration))
    with Threads(options.threads) as threads:
        rng, start = generator(options.seed, SEARCH), keep.plan.sequencing
        best = stable_search(
            Task(data, keep.weight, budget, rng, threads, start, rules=rules_of(work)),
            fixed_buffers(data, options.method),
            first_guesses(work, issued),
            issued_sequences(
                issued.machine,
                np.where(work.is_unlimited[issued.machine], 0, issued.start),
                len(instance.machines),
            ),
            price,
        )
    if best is start:
        return keep
    seconds = budget.elapsed
    return replace(_buffered(instance, best, options), iterations=budget.done, seconds=seconds)


def _default_seconds(steps: int) -> float:
    return max(min(1.0, 0.1 + 0.02 * steps), min(8.0, steps / 1_000))


def _buffered(
    instance: Instance, sequencing: Sequencing, options: Options, *, is_exact: bool = False
) -> Result:
    if is_exact or options.method != "best":
        plan = Plan.of(instance, sequencing, np.zeros(instance.work.operations))
        return options.solve(plan, keep_order=True, seconds=None, iterations=None, on_progress=None)
    data, weight, seed = (
        problem_data(instance),
        chosen_weight(instance, options.weight),
        options.seed,
    )
    network, rng = make_network(data, sequencing), generator(seed, SEARCH)
    finishes = optimal_finishes(
        data, network, weight, rng, tolerance=TOLERANCE, stop=options.stop or bool
    )
    candidate = Candidate(0.0, sequencing, buffers_for(network, finishes))
    plan = finish_plan(instance, data, candidate, "best", (weight, seed))
    with Threads(options.threads) as threads:
        return judge(plan, data, "best", weight, seed, threads)


@cache
def compile_stable_search(method: str, *, hours: bool = False) -> None:
    """Compile the search's kernels, or load them from the cache, by replanning a tiny shop."""
    jobs, stops = [Job("A", [3]), Job("B", [4])], [Stop(4, 6, "M 1")] * hours
    tiny = Instance(jobs, [Machine("M", 9, 4, count=2)], stops=stops)
    issued = IssuedTurns(np.arange(2), np.zeros(2, np.int64), np.arange(2.0))
    options = Options(method=method, iterations=1, threads=1)
    planned_again(kept(tiny, issued, options), issued, options)


@dataclass(frozen=True)
class Replan:
    """A replan has two choices. `preferred` is `keep`, unless reordering pays after a change."""

    keep: Result
    reorder: Result
    preferred: Result


def replan(
    plan: Plan,
    now: Moment,
    *,
    down: Mapping[str, Moment] | None = None,
    progress: Sequence[Progress] | None = None,
    new_jobs: Sequence[Job] = (),
    edited: Instance | None = None,
    orders: OrderList | None = None,
    answers: Answers | None = None,
    drop_finished: bool = False,
    **options: Any,
) -> Replan:
    """Return the two plans for what is left at `now`.

    By default the issued `plan` has been followed until then.

    `down` gives machines or stages by name, each with the end of its repair. `edited` is the
    plan's instance as it has been changed since, and `orders` today's list of open orders.
    All their times are on the old plan's clock; the new plans count from `now`.
    `options` are those of `solve`.
    """
    reviewed = review(
        plan,
        now,
        down=down,
        progress=progress,
        new_jobs=new_jobs,
        edited=edited,
        orders=orders,
        answers=answers,
        drop_finished=drop_finished,
    )
    return choices_after(reviewed, **options)


def choices_after(
    reviewed: Review, on_keep: Callable[[Result], object] = bool, **options: Any
) -> Replan:
    """Return the two plans for today's facts. `on_keep` gets the first as soon as it is there."""
    instance, earlier = reviewed.instance, reviewed.earlier

    def marked(result: Result) -> Result:
        return replace(result, earlier=earlier, notices=(*instance.notices, *result.notices))

    issued, settings = as_issued(earlier, instance), Options(**options)
    on_keep(keep := marked(kept(instance, issued, settings)))
    if (found := planned_again(keep, issued, settings)) is keep:
        return Replan(keep, keep, keep)
    gain, reorder = keep.figures.objective - found.figures.objective, marked(found)
    error = math.hypot(keep.figures.objective_error, found.figures.objective_error)
    pays = gain > BEYOND_ERROR * error + 1e-9 * keep.figures.objective
    return Replan(keep, reorder, reorder if pays and not reviewed.is_as_planned else keep)
