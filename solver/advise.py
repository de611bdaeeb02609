"""What would help most: every remedy for a plan, those that need a new search among them."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from solver.model.instance import Instance
from solver.model.load import stage_loads
from solver.model.plan import Plan
from solver.model.problems import InputError
from solver.model.remedies import ONE_MORE, OVERTIME, Advice, Option, Remedy
from solver.model.result import BASELINES, Result
from solver.model.sequencing import Machines, Sequencing
from solver.remedies.bench import Bench, Stop, as_trial, scatter
from solver.remedies.edits import remedied
from solver.remedies.overtime import busiest, overtime_remedies
from solver.remedies.study import Study
from solver.simulation.impact import Stopped
from solver.simulation.shop import make_shop
from solver.simulation.threads import Threads
from solver.solve import solve

ITERATIONS = 20  # of each search: about a second
MOST_STAGES, STAGE_WORK = 6, 30_000  # that get one more machine; and stages times operations
OVERTIME_STAGES = 2


def advise(
    result: Result,
    on_progress: Callable[[Advice], object] = bool,
    stop: Stop = bool,
    threads: int | None = None,
) -> Advice:
    """Stopped, it returns what it has, and the next call goes on from there.

    `on_progress` first gets the quick remedies, before any that needs other kernels than the plan.
    The result keeps the advice for its export. Threads do not change it.
    """
    study = result.figures.insights
    assert isinstance(study, Study)
    with Threads(threads) as pool, contextlib.suppress(Stopped):
        advice = study.quick_advice(pool, stop)
        if not advice.is_complete:
            on_progress(advice)
            for fuller in _slow_advice(study, result, advice, pool, stop):
                study.found = fuller
                on_progress(fuller)
    return study.found or Advice()


def applied(result: Result, option: Option, stop: Stop = bool) -> Result:
    """The changed shop, with the plan on which the gain was measured. Raises InputError."""
    plan = result.plan
    changed = remedied(plan.instance, option.remedy)
    if option.plan and option.plan.instance == changed:
        start = option.plan
    elif option.remedy.kind == ONE_MORE:
        start = _shared_out(plan, changed, option.remedy.stage)
    else:
        start = Plan.of(changed, plan.sequencing, plan.step_buffers)
    return _solved(result, start, result.seed, stop, keep_order=True)


def _slow_advice(
    study: Study, result: Result, advice: Advice, threads: Threads, stop: Stop
) -> Iterator[Advice]:
    plan, bench = result.plan, study.bench
    instance, known = plan.instance, {option.remedy for option in advice.options}
    stages = [load.stage for load in stage_loads(plan) if load.busy]
    tried = stages[: int(np.clip(STAGE_WORK // bench.size, 1, MOST_STAGES))]
    left_out = {ONE_MORE: stages[len(tried) :], OVERTIME: []}
    if instance.shifts and instance.work.has_hours:  # else all stages work the same hours
        left_out[OVERTIME] = stages[len(tried[:OVERTIME_STAGES]) :]
        for stage in tried[:OVERTIME_STAGES]:
            remedies = [one for one in overtime_remedies(plan, stage) if one not in known]
            options = study.with_overtime(remedies, threads, stop)
            yield (advice := replace(advice, options=(*advice.options, *options)))
    # A search may improve the plan without any new machine, and that is not the machine's merit.
    rivals = [_solved(result, plan, result.seed + turn, stop) for turn in range(2)]
    before = bench.judged([as_trial(rival.plan, bench.shop) for rival in rivals], threads, stop)
    noise = np.maximum(scatter(before), scatter(study.controls(threads, stop)))
    level = Bench.of(plan, bench.shop, bench.method, bench.weight, bench.seed, rivals[0].figures)
    for stage in tried:
        model = instance.machines[busiest(plan, instance.floor.stages[stage])]
        if (remedy := Remedy(ONE_MORE, model.name, stage)) in known:
            continue
        try:
            changed = remedied(instance, remedy)
        except InputError:
            left_out[ONE_MORE].append(stage)
            continue
        found = _solved(result, _shared_out(plan, changed, stage), result.seed, stop).plan
        (after,) = bench.judged([as_trial(found, make_shop(changed))], threads, stop)
        option = Option(remedy, level.gain(before[0], after, noise, changed), found)
        yield (advice := replace(advice, options=(*advice.options, option)))
    untried = ((kind, tuple(names)) for kind, names in left_out.items() if names)
    yield Advice(advice.options, (*advice.left_out, *untried), is_complete=True)


def _solved(result: Result, start: Plan, seed: int, stop: Stop, keep_order: bool = False) -> Result:
    solved = solve(
        start.instance,
        method=result.method if result.method in BASELINES else "best",
        weight=result.weight,
        seed=seed,
        iterations=ITERATIONS,
        threads=1,
        keep_order=keep_order,
        start=start,
        stop=stop,
    )
    if stop() and not keep_order:
        raise Stopped
    return solved


def _shared_out(plan: Plan, changed: Instance, stage: str | None) -> Plan:
    """The plan as it is, but each step in that stage goes to the machine that ends it first."""
    work, old = changed.work, plan.instance
    index = {machine.name: k for k, machine in enumerate(changed.machines)}
    machines, option, steps = Machines(work), np.zeros(work.operations, np.int64), []
    ready = work.release.tolist()
    for operation in plan.operations:
        step, k = plan.step_index(operation), operation.machine
        wish = -1 if old.floor.stage_of[k] == stage else index[old.machines[k].name]
        taken = machines.take(step, ready[operation.job], wish, np.inf)
        assert taken, "the plan keeps its pins"
        option[step], finish = taken
        ready[operation.job] = finish + work.routes.transfer[step]
        steps.append(step)
    sequencing = Sequencing(plan.sequencing.order, option, np.array(steps, np.int64))
    return Plan.of(changed, sequencing, np.zeros(work.operations))
