"""When an operation may start. This is the one place that states it.

A network has an arc from each operation to every other that must wait for it. Simulation,
buffers, the timetable and the replay follow the arcs, and know none of the shop's rules.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.model.hours import MachineHours
from solver.network.data import Clocks, ProblemData
from solver.network.sequencing import Sequencing

Indices = NDArray[np.uint32]  # unsigned, so that numba does not test for negative ones


class Arcs(NamedTuple):
    """Arcs are those of a network beyond the two that every operation has.

    A kernel keeps an operation's delay in a slot for as long as others wait for it. Slots are
    used again, so that they stay in the processor's cache.
    """

    first: Ints  # per operation, the first arc into it, and one past the last
    before: Ints  # per arc, the operation that it comes from
    wait: Floats
    slot: Ints  # per operation; -1 if no arc leaves it
    slots: int


class Network(NamedTuple):
    """A network lists a plan's operations, each after all those that it waits for.

    Every operation has one arc from its job's previous operation, and one from its machine's.
    Index `len(job)` stands for the plan's start, so arrays of finishes end with a 0 for it.
    A finish is in its machine's own time. Buffers and downtime are indexed by step, so they
    carry over to other sequencings.
    """

    step: Indices
    job: Indices
    machine: Ints
    queue: Indices  # its machine; on an unlimited one, each operation has a queue of its own
    job_before: Indices
    machine_before: Indices
    processing: Floats
    changeover: Floats
    job_wait: Floats  # the least shop time from that operation's finish to this one's start
    machine_wait: Floats  # the same in the machine's own time
    job_lag: Floats  # the wait and the processing together, from finish to finish
    machine_lag: Floats
    job_last: Indices  # per job; the plan's start if it has no work
    queue_last: Indices
    option: Ints  # per step
    arcs: Arcs | None  # with None, like the clocks, kernels are compiled without them
    clocks: Clocks | None  # with a kind for each queue


def make_network(data: ProblemData, sequencing: Sequencing) -> Network:
    """Return the network of a sequencing, which must list each step after all that it waits for.

    A job waits for its release, and after each step for the transfer. A machine waits until it is
    available, and before each operation for the changeover. On an unlimited machine no operation
    waits for another.
    """
    steps, size = sequencing.steps, len(sequencing.steps)
    options, job = sequencing.option[steps], data.job[steps]
    machine, processing, family = data.machine[options], data.times[options], data.family[job]
    job_before, job_last = _chained(job, len(data.due))
    queue, machine_of = machine.copy(), np.arange(len(data.available))
    if (alone := np.flatnonzero(data.is_unlimited[machine])).size:
        queue[alone] = len(machine_of) + np.arange(len(alone))
        machine_of = np.append(machine_of, machine[alone])
    machine_before, queue_last = _chained(queue, len(machine_of))
    is_first = machine_before == size
    set_for = np.where(
        is_first, data.first_family[machine], family.take(machine_before, mode="clip")
    )
    changeover = data.changeovers[data.table[machine], set_for, family]
    job_wait, unavailable = data.wait[steps], data.available[machine] * is_first
    return Network(
        step=steps.astype(np.uint32),
        job=job.astype(np.uint32),
        machine=machine,
        queue=queue.astype(np.uint32),
        job_before=job_before,
        machine_before=machine_before,
        processing=processing,
        changeover=changeover,
        job_wait=job_wait,
        machine_wait=unavailable + changeover,
        job_lag=processing + job_wait,
        machine_lag=processing + unavailable + changeover,
        job_last=job_last,
        queue_last=queue_last,
        option=sequencing.option,
        arcs=_arcs(steps, data.precedences) if len(data.precedences) else None,
        clocks=data.clocks and data.clocks._replace(kind=data.clocks.kind[machine_of]),
    )


def timetable(
    network: Network,
    hours: Sequence[MachineHours] | None,
    added: Floats,
    planned: Floats | None = None,
) -> tuple[list[float], list[float]]:
    """Return every operation's start and finish in shop time, as early as the arcs allow.

    `added` is each operation's time beyond its processing, such as its buffer. None finishes
    before it is `planned` to. It needs no compiled kernel.
    """
    size, arcs = len(network.job), network.arcs
    starts, finishes, own_finishes = [0.0] * size, [0.0] * (size + 1), [0.0] * (size + 1)
    columns = (
        *(network.machine, network.job_before, network.job_wait),
        *(network.machine_before, network.machine_wait, network.processing, added),
    )
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for i, (k, by_job, job_wait, by_machine, machine_wait, processing, more) in enumerate(rows):
        ready = finishes[by_job] + job_wait
        if arcs:
            for arc in range(arcs.first[i], arcs.first[i + 1]):
                ready = max(ready, finishes[arcs.before[arc]] + arcs.wait.item(arc))
        start = max(
            hours[k].own(ready) if hours else ready, own_finishes[by_machine] + machine_wait
        )
        finish = start + processing + more
        if planned is not None:
            finish = max(finish, hours[k].own(planned[i]) if hours else planned[i])
        own_finishes[i] = finish
        starts[i], finishes[i] = (
            (hours[k].start(start), hours[k].finish(finish)) if hours else (start, finish)
        )
    return starts, finishes[:-1]


def _chained(group: Ints, groups: int) -> tuple[Indices, Indices]:
    """Return each operation's predecessor in its group, and each group's last operation."""
    size = len(group)
    # NumPy sorts 16 bits in linear time.
    queued = np.argsort(group.astype(np.uint16) if groups < 2**16 else group, kind="stable")
    before, last = np.full(size, size, np.uint32), np.full(groups, size, np.uint32)
    ranked = group[queued]
    before[queued[1:]] = np.where(ranked[1:] == ranked[:-1], queued[:-1], size)
    np.put(last, ranked, queued)  # of repeated places, the last is kept
    return before, last


def _arcs(steps: Ints, precedences: Floats) -> Arcs:
    place = {step: i for i, step in enumerate(steps.tolist())}
    arcs = sorted(
        (place[after], place[before], wait) for before, after, wait in precedences.tolist()
    )
    assert all(before < after for after, before, _ in arcs), "steps are listed as they wait"
    released: list[list[int]] = [[] for _ in steps]
    last_use = {before: after for after, before, _ in arcs}
    slot, slots = np.full(len(steps), -1, np.int64), 0
    free: list[int] = []
    for i in range(len(steps)):
        free += released[i]
        if i in last_use:
            slot[i], slots = (free.pop(), slots) if free else (slots, slots + 1)
            released[last_use[i]].append(slot.item(i))
    afters, befores, waits = zip(*arcs, strict=True)
    first = np.searchsorted(afters, np.arange(len(steps) + 1)).astype(np.int64)
    return Arcs(first, np.array(befores, np.int64), np.array(waits, float), slot, slots)
