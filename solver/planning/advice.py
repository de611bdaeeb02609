"""What would help a plan most, and what the plan gains over the order in which jobs are listed."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from threading import Event

import numpy as np

from solver.buffers.finishing import rounded_buffers
from solver.buffers.optimal import optimal_finishes
from solver.model.instance import Instance
from solver.model.problems import InputError
from solver.network.data import problem_data
from solver.network.dispatch import dispatched
from solver.network.load import stage_loads
from solver.network.plan import Plan
from solver.network.sequencing import with_pins_kept
from solver.planning.remedies import (
    HALF_REPAIRS,
    NEVER_FAILS,
    ONE_MORE,
    OVERTIME,
    Advice,
    Gain,
    Option,
    Remedy,
    busiest,
    overtime_remedies,
    remedied,
)
from solver.planning.result import BASELINES, Result
from solver.planning.solve import solve
from solver.planning.trials import (
    FEWEST_MACHINES,
    TRAINING,
    Experiment,
    StopCheck,
    Stopped,
    as_trial,
    solver_noise,
)
from solver.simulation.finishes import planned_finishes
from solver.simulation.threads import Threads

ITERATIONS = 20  # of each search: about a second
MOST_STAGES, STAGE_WORK = 6, 30_000  # that get one more machine; and stages times operations
OVERTIME_STAGES = 2
NO_ADVICE = Advice()


def advise(
    result: Result,
    known: Advice = NO_ADVICE,
    on_progress: Callable[[Advice], object] = bool,
    stop: StopCheck = bool,
    threads: int | None = None,
) -> Advice:
    """Return every remedy for a plan with its gain, going on from those that are `known`.

    If it is stopped it returns what it has. `on_progress` gets the quick remedies first, before
    any that needs other kernels than the plan. The number of threads does not change the answer.
    """
    advice = known
    with Threads(threads) as pool, suppress(Stopped):
        experiment = _experiment(result, pool, stop)
        advice = _with_quick_remedies(experiment, known)
        if not advice.is_complete:
            on_progress(advice)
            for advice in _with_slow_remedies(experiment, advice):  # noqa: B020
                on_progress(advice)
    return advice


def advice_for_export(result: Result, known: Advice = NO_ADVICE, stop: StopCheck = bool) -> Advice:
    """Return `known` with all that a Summary lists: the quick remedies and the plan's worth."""
    is_over = Event()

    def remedies() -> Advice:
        with Threads() as pool, suppress(Stopped):
            experiment = _experiment(result, pool, lambda: is_over.is_set() or stop())
            return _with_quick_remedies(experiment, known)
        return known

    with ThreadPoolExecutor(1) as beside:  # the two take about equally long
        try:
            found = beside.submit(remedies)
            worth = known.worth or gain_over_listed(result, stop)
            while not found.done():
                wait([found], timeout=0.1)  # on Windows, Ctrl-C cannot end a longer wait
        finally:
            is_over.set()  # or Ctrl-C would have to wait for the remedies
    return replace(found.result(), worth=worth)


def gain_over_listed(result: Result, stop: StopCheck = bool) -> Gain | None:
    """Return what a plan gains over the jobs in their listed order.

    It is None if the plan has that very order, or if it is stopped. Its `expected_finish` is
    the listed order's.
    """
    experiment, plan = _experiment(result, Threads(1), stop), result.plan
    instance, work, data = plan.instance, plan.instance.work, experiment.data
    listed = dispatched(work, with_pins_kept(work.pinned, np.arange(len(instance.jobs))))
    if data.sequences_key(listed) == data.sequences_key(plan.sequencing):
        return None
    ours = experiment.present
    theirs = as_trial(Plan.of(instance, listed, np.zeros(len(data.job))), data)
    try:
        if result.method in BASELINES:
            ours, theirs = experiment.solved([ours, theirs])
        else:
            network, rng = theirs.network, np.random.default_rng([TRAINING, result.seed])
            finishes = optimal_finishes(data, network, result.weight, rng, stop=stop)
            buffers = rounded_buffers(network, finishes)
            theirs = replace(theirs, finishes=planned_finishes(network, buffers))
        now, as_listed = experiment.judged([ours, theirs])
    except Stopped:
        return None
    loss = experiment.gain(now, as_listed, np.zeros(len(now)), instance)
    amounts = ("finish", "on_time", "makespan", "delay", "tardiness")
    return replace(loss, **{name: 0.0 - getattr(loss, name) for name in amounts})


def applied(result: Result, option: Option, stop: StopCheck = bool) -> Result:
    """Return the changed shop with the plan on which the gain was measured. Raises InputError."""
    plan = result.plan
    changed = remedied(plan.instance, option.remedy)
    if option.plan and option.plan.instance == changed:
        start = option.plan
    elif option.remedy.kind == ONE_MORE:
        start = _shared_out(plan, changed, option.remedy.stage)
    else:
        start = Plan.of(changed, plan.sequencing, plan.step_buffers)
    return _solved(result, start, result.seed, stop, keep_order=True)


def _experiment(result: Result, threads: Threads, stop: StopCheck) -> Experiment:
    return Experiment(result, problem_data(result.plan.instance), threads, stop)


def _with_quick_remedies(experiment: Experiment, known: Advice) -> Advice:
    """Add the remedies that need no search, and no kernels but those that made the plan."""
    if known.impacts:
        return known
    plan, (spared, impacts) = experiment.result.plan, experiment.ranked_machines()
    machines, failing = plan.instance.machines, experiment.failing_machines()
    worst = [impact.machine for impact in impacts if impact.machine in failing]
    count = min(len(spared), max(FEWEST_MACHINES, experiment.affordable // 2))
    halved = experiment.with_shorter_repairs(HALF_REPAIRS, worst[:count])
    overtime = _with_overtime(experiment, overtime_remedies(plan, None))
    left_out = []
    for kind, options in ((NEVER_FAILS, spared), (HALF_REPAIRS, halved)):
        tried = {option.remedy.machine for option in options}
        if names := [machines[k].name for k in worst if machines[k].name not in tried]:
            left_out.append((kind, tuple(names)))
    return Advice((*spared, *halved, *overtime), tuple(left_out), False, impacts, known.worth)


def _with_overtime(experiment: Experiment, remedies: Sequence[Remedy]) -> list[Option]:
    plan = experiment.result.plan
    changed = [remedied(plan.instance, remedy) for remedy in remedies]
    trials = [
        as_trial(Plan.of(instance, plan.sequencing, plan.step_buffers), problem_data(instance))
        for instance in changed
    ]
    return list(map(Option, remedies, experiment.gains(trials, changed)))


def _with_slow_remedies(experiment: Experiment, advice: Advice) -> Iterator[Advice]:
    result, plan, stop = experiment.result, experiment.result.plan, experiment.stop
    instance, known = plan.instance, {option.remedy for option in advice.options}
    stages = [load.stage for load in stage_loads(plan) if load.busy]
    tried = stages[: int(np.clip(STAGE_WORK // experiment.size, 1, MOST_STAGES))]
    left_out = {ONE_MORE: stages[len(tried) :], OVERTIME: []}
    if instance.shifts and instance.work.has_hours:  # else all stages work the same hours
        left_out[OVERTIME] = stages[len(tried[:OVERTIME_STAGES]) :]
        for stage in tried[:OVERTIME_STAGES]:
            remedies = [one for one in overtime_remedies(plan, stage) if one not in known]
            options = _with_overtime(experiment, remedies)
            yield (advice := replace(advice, options=(*advice.options, *options)))
    # A search may improve the plan without any new machine, and that is not the machine's merit.
    rivals = [_solved(result, plan, result.seed + turn, stop) for turn in range(2)]
    before = experiment.judged([as_trial(rival.plan, experiment.data) for rival in rivals])
    noise = np.maximum(solver_noise(before), solver_noise(experiment.controls))
    from_rival = replace(experiment, result=replace(result, figures=rivals[0].figures))
    for stage in tried:
        model = instance.machines[busiest(plan, instance.machinery.stages[stage])]
        if (remedy := Remedy(ONE_MORE, model.name, stage)) in known:
            continue
        try:
            changed = remedied(instance, remedy)
        except InputError:
            left_out[ONE_MORE].append(stage)
            continue
        found = _solved(result, _shared_out(plan, changed, stage), result.seed, stop).plan
        (after,) = experiment.judged([as_trial(found, problem_data(changed))])
        option = Option(remedy, from_rival.gain(before[0], after, noise, changed), found)
        yield (advice := replace(advice, options=(*advice.options, option)))
    untried = ((kind, tuple(names)) for kind, names in left_out.items() if names)
    yield replace(advice, left_out=(*advice.left_out, *untried), is_complete=True)


def _solved(
    result: Result, start: Plan, seed: int, stop: StopCheck, keep_order: bool = False
) -> Result:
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
    wishes, turns = [-1] * work.operations, [0] * work.operations
    for turn, operation in enumerate(plan.operations):
        step, k = plan.step_index(operation), operation.machine
        wishes[step] = -1 if old.machinery.stage_of[k] == stage else index[old.machines[k].name]
        turns[step] = turn
    sequencing = dispatched(work, plan.sequencing.order, lambda step, _: (turns[step],), wishes)
    return Plan.of(changed, sequencing, np.zeros(work.operations))
