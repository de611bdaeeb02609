"""Anneal a shop's sequences by sweeps, which run forwards and backwards through the plan.

A sweep places the steps in time order, and rearranges those that wait at its front. It judges a
plan by the soft maximum of all its paths, which feels nearly critical paths too.

Each step knows the soft length of the paths that end with it, and of those that begin with it. At
the front the first are fresh and the second still valid. So rearranging the waiting steps of two
machines has an exact effect that costs O(1), and can never make a cycle.

The code speaks of going forwards. Going backwards is the same, with a Direction turned round.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData, Rule
from solver.network.sequencing import Sequencing
from solver.search.shop.alternatives import Alternatives, Index, any_option, option_on
from solver.search.shop.parameters import DEFAULTS, Cooling
from solver.simulation.jit import inlined, kernel
from solver.simulation.randomness import Stream, below, stream, uniform

# It takes a machine that is often closed for a slow one.
SWEEP_HANDLES = Rule.ROUTES | Rule.OVERTAKING | Rule.HOURS

NEVER = -1e300  # the length of a path that does not exist
_PER_SMOOTHING, _ENTRIES = 256, 3_072
_EXCESS = np.log1p(np.exp(-(np.arange(_ENTRIES) + 0.5) / _PER_SMOOTHING)).astype(np.float32)
_EXCESS[-1] = 0


@inlined
def soft_max(a: float, b: float, smoothing: float) -> float:
    """Return smoothing · log(exp(a / smoothing) + exp(b / smoothing)), without overflow."""
    entry = np.uint32(min(abs(a - b) * (_PER_SMOOTHING / smoothing), _ENTRIES - 1))
    return max(a, b) + smoothing * _EXCESS[entry]


NONE = -1
_NO_TURN, _MACHINE_BITS = 2**63 - 1, 2**12 - 1
_LOG_EXPONENTIALS = np.log(
    -np.log((np.arange(1_024) + 0.5) / 1_024)
)  # quantiles of log(exponential)


class Direction(NamedTuple):
    """A direction is what differs between the two ways through a plan.

    Job j's two ends are the node steps + j.
    """

    earlier: Ints  # per step, the neighbours in its job
    later: Ints
    lag: Floats  # the release or transfer before it
    lag_after: Floats
    reach: Floats  # per node, of the paths that end with it
    rest: Floats  # of those that begin with it, each weighted by what its job's finish costs
    behind: Ints  # per step, the next on its machine
    ahead: Ints
    first: Ints  # per machine
    last: Ints
    opens: Floats
    closes: Floats
    first_family: Ints
    last_family: Ints
    changeovers: Floats
    is_forwards: bool


class Front(NamedTuple):
    """The front is where a sweep stands. Both directions share it."""

    alternatives: Alternatives
    times: Floats  # per option
    machine_of: Ints
    family: Ints  # per step
    machine: Ints
    is_pinned: NDArray[np.bool_]  # to a place, so that nothing can come before it
    table: Ints  # per machine
    twin: Ints  # equal for machines that nothing tells apart
    placed: NDArray[np.bool_]  # per node
    free: Floats  # per machine: the reach of its last placed step
    set_for: Ints
    turn: Ints  # when its next step can start
    queues: Ints  # two machines' waiting steps, and the same after a move


class _Queue(NamedTuple):
    machine: int
    row: int  # of `queues`
    size: int
    follower: int  # the first step that is not in it


@kernel
def sweep(
    front: Front, way: Direction, smoothing: float, temperature: float, random: Stream, steps: Ints
) -> None:
    """Sweep once through the plan. `steps` gets the order in which they were placed.

    `temperature` is in the objective's unit.
    """
    allowance = smoothing * np.log(temperature / smoothing)
    for step in range(len(steps)):
        front.placed[step] = False
    for k in range(len(front.free)):
        front.free[k], front.set_for[k], way.last[k] = way.opens[k], way.first_family[k], NONE
        _update_turn(front, way, k)
    for place in range(len(steps)):
        k = _earliest(front.turn)
        _rearrange(front, way, k, smoothing, allowance, random)
        if front.turn[k] == _NO_TURN:  # no second turn, or idle machines pass a step round for ever
            k = _earliest(front.turn)
        steps[place] = _place(front, way, k, smoothing)
    for step in steps:
        if way.ahead[step] == NONE:
            way.first[front.machine[step]] = step


@inlined
def _earliest(turn: Ints) -> int:
    earliest = _NO_TURN
    for k in range(len(turn)):
        earliest = min(earliest, turn[k])
    return earliest & _MACHINE_BITS


@inlined
def _update_turn(front: Front, way: Direction, k: int) -> None:
    """A turn is a time's bits, ending in the machine's index, so that SIMD finds the earliest."""
    step, front.turn[k] = way.first[k], _NO_TURN
    if step != NONE and front.placed[way.earlier[step]]:
        start = max(front.free[k], way.reach[way.earlier[step]] + way.lag[step])
        bits = int(np.float64(start).view(np.int64))
        front.turn[k] = (bits ^ _NO_TURN if bits < 0 else bits) & ~_MACHINE_BITS | k


@inlined
def _place(front: Front, way: Direction, k: int, smoothing: float) -> int:
    step = way.first[k]
    prepared = front.free[k] + way.changeovers[front.table[k], front.set_for[k], front.family[step]]
    start = soft_max(prepared, way.reach[way.earlier[step]] + way.lag[step], smoothing)
    front.free[k] = way.reach[step] = start + front.times[option_on(front.alternatives, step, k)]
    front.set_for[k], front.placed[step] = front.family[step], True
    way.first[k], way.ahead[step], way.behind[step] = way.behind[step], way.last[k], NONE
    if way.last[k] != NONE:
        way.behind[way.last[k]] = step
    way.last[k] = step
    _update_turn(front, way, k)
    if way.later[step] < len(front.machine):
        _update_turn(front, way, front.machine[way.later[step]])
    return step


@inlined
def _rearrange(
    front: Front, way: Direction, k: int, smoothing: float, allowance: float, random: Stream
) -> None:
    ours, our_paths = _waiting(front, way, k, 0), np.nan
    for _ in range(DEFAULTS.tries):
        if ours.size == 0:
            return
        pick = int(uniform(random) ** 2 * ours.size)
        other = front.machine_of[any_option(front.alternatives, front.queues[0, pick], random)]
        next_in_time = way.first[other] if way.is_forwards else way.last[other]
        if ours.size == 1 if other == k else next_in_time != NONE and front.is_pinned[next_in_time]:
            continue
        if np.isnan(our_paths):
            our_paths = _paths(front, way, ours, smoothing, NEVER, np.inf)
        limit = soft_max(
            our_paths,
            allowance + smoothing * _LOG_EXPONENTIALS[below(random, len(_LOG_EXPONENTIALS))],
            smoothing,
        )
        if other == k:
            ours_now = theirs_now = _reordered(front.queues, ours, pick, random)
        else:
            theirs = _waiting(front, way, other, 1)
            limit = _paths(front, way, theirs, smoothing, limit, np.inf)
            ours_now, theirs_now = _traded(front, ours, theirs, pick, random)
        paths = _paths(front, way, theirs_now, smoothing, NEVER, limit)
        if other != k:
            paths = _paths(front, way, ours_now, smoothing, paths, limit)
        if paths <= limit:
            _adopt(front, way, ours_now, smoothing)
            if other != k:
                _adopt(front, way, theirs_now, smoothing)
            ours, our_paths = _waiting(front, way, k, 0), np.nan


@inlined
def _waiting(front: Front, way: Direction, k: int, row: int) -> _Queue:
    size, step = 0, way.first[k]
    while size < DEFAULTS.depth and step != NONE and front.placed[way.earlier[np.uint32(step)]]:
        if front.is_pinned[np.uint32(step)]:
            break
        front.queues[row, size] = step
        size, step = size + 1, way.behind[np.uint32(step)]
    return _Queue(k, row + 0, size, step)


@inlined
def _paths(
    front: Front, way: Direction, queue: _Queue, smoothing: float, total: float, limit: float
) -> float:
    """Add to `total` all paths through the queue. It gives up once they are over `limit`."""
    k = np.uint32(queue.machine)
    table, free, family = np.uint32(front.table[k]), front.free[k], np.uint32(front.set_for[k])
    for place in range(queue.size):
        step = np.uint32(front.queues[np.uint32(queue.row), place])
        option = option_on(front.alternatives, step, k)
        if option < 0 or total > limit:
            return np.inf
        free += way.changeovers[table, family, np.uint32(front.family[step])]
        arrives = way.reach[np.uint32(way.earlier[step])] + way.lag[step]
        free = soft_max(free, arrives, smoothing) + front.times[np.uint32(option)]
        leaves = way.lag_after[step] + way.rest[np.uint32(way.later[step])]
        total, family = soft_max(total, free + leaves, smoothing), np.uint32(front.family[step])
    return soft_max(total, free + machine_rest(front, way, k, family, queue.follower), smoothing)


@inlined
def machine_rest(front: Front, way: Direction, k: Index, family: Index, follower: int) -> float:
    """Return the soft length of the paths that go on along machine `k` with `follower`."""
    if follower == NONE:
        return way.changeovers[front.table[k], family, way.last_family[k]] + way.closes[k]
    step = np.uint32(follower)
    return way.changeovers[front.table[k], family, front.family[step]] + way.rest[step]


@inlined
def update_rest(front: Front, way: Direction, step: int, smoothing: float) -> None:
    """Work out the soft length of the paths that begin with a step."""
    k = front.machine[step]
    by_machine = machine_rest(front, way, k, front.family[step], way.behind[step])
    by_job = way.lag_after[step] + way.rest[way.later[step]]
    time = front.times[option_on(front.alternatives, step, k)]
    way.rest[step] = time + soft_max(by_machine, by_job, smoothing)


@inlined
def _adopt(front: Front, way: Direction, queue: _Queue, smoothing: float) -> None:
    k, follower = queue.machine, queue.follower
    step = follower
    while step != NONE and front.machine[step] != k:  # taken over from a twin
        front.machine[step], step = k, way.behind[step]
    for place in range(queue.size - 1, -1, -1):
        step = front.queues[queue.row, place]
        way.behind[step], front.machine[step], follower = follower, k, step
        update_rest(front, way, step, smoothing)
    way.first[k] = follower
    _update_turn(front, way, k)


@inlined
def _reordered(queues: Ints, ours: _Queue, pick: int, random: Stream) -> _Queue:
    """Swap the picked step with another, or move it there."""
    target = below(random, ours.size - 1)
    target += target >= pick
    _copy(queues, 0, 0, ours.size, 2, 0)
    if uniform(random) < 0.3:
        queues[2, pick] = queues[0, target]
    else:
        _copy(queues, 0, pick + 1, target + 1, 2, pick)
        _copy(queues, 0, target, pick, 2, target + 1)
    queues[2, target] = queues[0, pick]
    return _Queue(ours.machine, ours.row + 2, ours.size, ours.follower)


@inlined
def _traded(
    front: Front, ours: _Queue, theirs: _Queue, pick: int, random: Stream
) -> tuple[_Queue, _Queue]:
    """Give the picked step away, perhaps for one of theirs. Twins may trade all that is left."""
    queues, kind = front.queues, uniform(random)
    target = int(uniform(random) ** 2 * (theirs.size + 1))
    our_follower, their_follower = ours.follower, theirs.follower
    if kind > 0.6 and front.twin[ours.machine] == front.twin[theirs.machine]:
        pick += kind > 0.8
        our_size = _copy(queues, 1, target, theirs.size, 2, _copy(queues, 0, 0, pick, 2, 0))
        their_size = _copy(queues, 0, pick, ours.size, 3, _copy(queues, 1, 0, target, 3, 0))
        our_follower, their_follower = their_follower, our_follower
    else:
        kind = uniform(random)
        taken = target if kind < 0.4 else theirs.size - 1 if kind < 0.55 else theirs.size
        gives = target <= taken < theirs.size
        our_size = _copy(queues, 0, 0, pick, 2, 0)
        if gives and taken == target:
            our_size = _copy(queues, 1, taken, taken + 1, 2, our_size)
        our_size = _copy(queues, 0, pick + 1, ours.size, 2, our_size)
        if gives and taken != target:
            our_size = _copy(queues, 1, taken, taken + 1, 2, our_size)
        their_size = _copy(queues, 0, pick, pick + 1, 3, _copy(queues, 1, 0, target, 3, 0))
        for place in range(target, theirs.size):
            if place != taken:
                their_size = _copy(queues, 1, place, place + 1, 3, their_size)
    return (
        _Queue(ours.machine, ours.row + 2, our_size, our_follower),
        _Queue(theirs.machine, theirs.row + 2, their_size, their_follower),
    )


@inlined
def _copy(queues: Ints, source: int, first: int, end: int, target: int, at: int) -> int:
    """Return the place after the last one written."""
    for place in range(first, end):
        queues[target, at] = queues[source, np.uint32(place)]
        at += 1
    return at


class _Record(NamedTuple):
    """The plan as it stands with its plain times, and the best so far."""

    steps: Ints
    finish: Floats  # per node
    slope: Floats  # per job
    best_cost: Floats
    best_steps: Ints
    best_machine: Ints


class SweepAnnealing:
    """Sweep annealing improves the sequences by pairs of sweeps, on fixed times."""

    def __init__(
        self,
        data: ProblemData,
        alternatives: Alternatives,
        times: Floats,
        start: Sequencing,
        cooling: Cooling,
        rng: np.random.Generator,
    ) -> None:
        self._data, self._order, self._cooling = data, start.order, cooling
        self._mean, self._random = float(times[start.option].mean()), stream(rng)
        steps, jobs, machines = len(data.job), len(data.due), len(data.repair)
        machine = data.machine[start.option]
        self._front = Front(
            *(alternatives, times, data.machine, data.family[data.job], machine),
            is_pinned=data.head.place > 0,
            table=data.table,
            twin=_twins(data, times),
            placed=np.ones(steps + jobs, np.bool_),
            free=np.zeros(machines),
            set_for=np.zeros(machines, np.int64),
            turn=np.zeros(machines, np.int64),
            queues=np.zeros((4, 2 * DEFAULTS.depth), np.int64),
        )
        self._ways = _directions(data, start.steps, machine)
        self._record = _Record(
            *(start.steps.copy(), np.zeros(steps + jobs), np.zeros(jobs), np.full(1, np.inf)),
            *(start.steps.copy(), machine.copy()),
        )

    def advance(self, share: float, seconds: float) -> float:
        """Go on for about that long, `share` of the way through, and return the work in seconds."""
        each = len(self._data.job) * (
            DEFAULTS.sweeping_a_step + DEFAULTS.sweeping_a_machine * len(self._data.repair)
        )
        pairs = max(1, round(seconds / each))
        smoothing, temperature, rounding = (
            self._mean * first * (last / first) ** share for first, last in self._cooling
        )
        schedule = smoothing, temperature, rounding
        _anneal(self._data, self._front, *self._ways, self._record, schedule, pairs, self._random)
        return pairs * each

    def found(self) -> list[Sequencing]:
        """Return the best plan by plain times, and the last, which the soft objective prefers."""
        record, (first_option, row, offset) = self._record, self._front.alternatives
        return [
            Sequencing(self._order, first_option[:-1] + offset[row, machine], steps.copy())
            for machine, steps in (
                (record.best_machine, record.best_steps),
                (self._front.machine, record.steps),
            )
        ]


def _twins(data: ProblemData, times: Floats) -> Ints:
    step = np.repeat(np.arange(len(data.job)), np.diff(data.first_option))
    by_machine = np.argsort(data.machine, kind="stable")
    ends = np.searchsorted(data.machine[by_machine], np.arange(1, len(data.repair)))
    kinds: dict[tuple[object, ...], int] = {}
    keys = (
        (step[ours].tobytes(), times[ours].tobytes(), data.table[k], data.first_family[k], opens)
        for k, (ours, opens) in enumerate(
            zip(np.split(by_machine, ends), data.available, strict=True)
        )
    )
    return np.array([kinds.setdefault(key, len(kinds)) for key in keys], np.int64)


def _directions(data: ProblemData, steps: Ints, machine: Ints) -> tuple[Direction, Direction]:
    size, machines = len(steps), len(data.repair)
    step, ends = np.arange(size), size + data.job
    earlier = np.where(step > data.first_step[data.job], step - 1, ends)
    later = np.where(step + 1 < data.first_step[data.job + 1], step + 1, ends)
    lag_after = np.where(later < size, np.roll(data.wait, -1), 0.0)
    reach, rest = np.zeros((2, size + len(data.due)))
    behind, ahead = np.full((2, size), NONE, np.int64)
    first, last = np.full((2, machines), NONE, np.int64)
    queued = steps[np.argsort(machine[steps], kind="stable")]
    follows = machine[queued[1:]] == machine[queued[:-1]]
    behind[queued[:-1][follows]], ahead[queued[1:][follows]] = (
        queued[1:][follows],
        queued[:-1][follows],
    )
    first[machine[ahead == NONE]], last[machine[behind == NONE]] = (
        step[ahead == NONE],
        step[behind == NONE],
    )
    pairs = (
        *((earlier, later), (data.wait, lag_after), (reach, rest), (behind, ahead), (first, last)),
        (data.available, np.full(machines, NEVER)),
        (data.first_family, np.zeros(machines, np.int64)),
    )
    turned = data.changeovers.transpose(0, 2, 1).copy()
    return (
        Direction._make([*(array for pair in pairs for array in pair), data.changeovers, True]),
        Direction._make([*(array for pair in pairs for array in pair[::-1]), turned, False]),
    )


@kernel
def _anneal(
    data: ProblemData,
    front: Front,
    forwards: Direction,
    backwards: Direction,
    record: _Record,
    schedule: tuple[float, float, float],
    pairs: int,
    random: Stream,
) -> None:
    smoothing, temperature, rounding = schedule
    steps = record.steps
    for pair in range(pairs + 1):
        _time(front, forwards, backwards, record, smoothing)
        cost = _weigh_ends(
            data, forwards, record, smoothing, rounding, DEFAULTS.learning if pair else 0.0
        )
        if cost < record.best_cost[0]:
            record.best_cost[0] = cost
            for i in range(len(steps)):
                record.best_steps[i], record.best_machine[i] = steps[i], front.machine[i]
        if pair < pairs:
            for i in range(len(steps) - 1, -1, -1):
                update_rest(front, forwards, steps[i], smoothing)
            sweep(front, forwards, smoothing, temperature, random, steps)
            sweep(front, backwards, smoothing, temperature, random, steps)
            for i in range(len(steps) // 2):
                steps[i], steps[-1 - i] = steps[-1 - i], steps[i]


@inlined
def _time(
    front: Front, forwards: Direction, backwards: Direction, record: _Record, smoothing: float
) -> None:
    """Work out each step's reach, and its finish by plain times."""
    for step in record.steps:
        update_rest(front, backwards, step, smoothing)
        k, ahead = front.machine[step], forwards.ahead[step]
        free, family = forwards.opens[k], forwards.first_family[k]
        if ahead != NONE:
            free, family = record.finish[ahead], front.family[ahead]
        free += forwards.changeovers[front.table[k], family, front.family[step]]
        start = max(free, record.finish[forwards.earlier[step]] + forwards.lag[step])
        record.finish[step] = start + front.times[option_on(front.alternatives, step, k)]


@inlined
def _weigh_ends(
    data: ProblemData,
    way: Direction,
    record: _Record,
    smoothing: float,
    rounding: float,
    learning: float,
) -> float:
    """Give each job's end what a later finish costs, and return the plan's cost."""
    total, makespan, tardiness = NEVER, 0.0, 0.0
    for job in range(len(data.due)):
        last = data.first_step[job + 1] - 1
        if last >= data.first_step[job]:
            total = soft_max(total, way.reach[last], smoothing)
            makespan = max(makespan, record.finish[last])
    for job in range(len(data.due)):
        last, weight = data.first_step[job + 1] - 1, -total
        if last >= data.first_step[job] and data.due[job] < np.inf:
            late, priority = record.finish[last] - data.due[job], data.priority[job]
            near = max(0.0, rounding - abs(late))
            tardiness += priority * (max(late, 0.0) + near * near / (4 * rounding))
            slope = priority / (1 + np.exp(-late / rounding))
            record.slope[job] += learning * (slope - record.slope[job])
            own = smoothing * np.log(record.slope[job] + 1e-300) - way.reach[last]
            weight = soft_max(weight, own, smoothing)
        way.rest[len(data.job) + job] = weight
    return makespan + tardiness
