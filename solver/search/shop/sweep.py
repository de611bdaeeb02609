"""One sweep: place the steps in time order, and rearrange those that wait at the front.

Each step knows the soft length of the paths that end with it, and of those that begin with it. At
the front the first are fresh and the second still valid. So rearranging the waiting steps of two
machines has an exact effect that costs O(1), and can never make a cycle.

The code speaks of going forwards. Going backwards is the same, with a Direction turned round.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.network.data import ProblemData
from solver.network.sequencing import Sequencing
from solver.search.shop.alternatives import Alternatives, Index, any_option, option_on
from solver.simulation.jit import inlined, kernel
from solver.simulation.randomness import Stream, below, stream, uniform

NEVER = -1e300  # the length of a path that does not exist
_PER_BLUR, _ENTRIES = 256, 3_072
_EXCESS = np.log1p(np.exp(-(np.arange(_ENTRIES) + 0.5) / _PER_BLUR)).astype(np.float32)
_EXCESS[-1] = 0


@inlined
def soft_max(a: float, b: float, blur: float) -> float:
    entry = np.uint32(min(abs(a - b) * (_PER_BLUR / blur), _ENTRIES - 1))
    return max(a, b) + blur * _EXCESS[entry]


NONE = -1
DEPTH = 4  # waiting steps of a machine that a move may touch
TRIES = 2  # moves before each step is placed
_NO_TURN, _MACHINE_BITS = 2**63 - 1, 2**12 - 1
_LUCK = np.log(-np.log((np.arange(1_024) + 0.5) / 1_024))  # quantiles of log(exponential)


class Direction(NamedTuple):
    """What differs between the two ways through a plan. Job j's ends are the node steps + j."""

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


class Shopfloor(NamedTuple):
    """What both directions share."""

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
    floor: Shopfloor, way: Direction, blur: float, heat: float, random: Stream, steps: Ints
) -> None:
    """`heat` is in the objective's unit. `steps` gets the order in which they were placed."""
    allowance = blur * np.log(heat / blur)
    for step in range(len(steps)):
        floor.placed[step] = False
    for k in range(len(floor.free)):
        floor.free[k], floor.set_for[k], way.last[k] = way.opens[k], way.first_family[k], NONE
        _update_turn(floor, way, k)
    for place in range(len(steps)):
        k = _earliest(floor.turn)
        _rearrange(floor, way, k, blur, allowance, random)
        if floor.turn[k] == _NO_TURN:  # no second turn, or idle machines pass a step round for ever
            k = _earliest(floor.turn)
        steps[place] = _place(floor, way, k, blur)
    for step in steps:
        if way.ahead[step] == NONE:
            way.first[floor.machine[step]] = step


@inlined
def _earliest(turn: Ints) -> int:
    earliest = _NO_TURN
    for k in range(len(turn)):
        earliest = min(earliest, turn[k])
    return earliest & _MACHINE_BITS


@inlined
def _update_turn(floor: Shopfloor, way: Direction, k: int) -> None:
    """A turn is a time's bits, ending in the machine's index, so that SIMD finds the earliest."""
    step, floor.turn[k] = way.first[k], _NO_TURN
    if step != NONE and floor.placed[way.earlier[step]]:
        start = max(floor.free[k], way.reach[way.earlier[step]] + way.lag[step])
        bits = int(np.float64(start).view(np.int64))
        floor.turn[k] = (bits ^ _NO_TURN if bits < 0 else bits) & ~_MACHINE_BITS | k


@inlined
def _place(floor: Shopfloor, way: Direction, k: int, blur: float) -> int:
    step = way.first[k]
    prepared = floor.free[k] + way.changeovers[floor.table[k], floor.set_for[k], floor.family[step]]
    start = soft_max(prepared, way.reach[way.earlier[step]] + way.lag[step], blur)
    floor.free[k] = way.reach[step] = start + floor.times[option_on(floor.alternatives, step, k)]
    floor.set_for[k], floor.placed[step] = floor.family[step], True
    way.first[k], way.ahead[step], way.behind[step] = way.behind[step], way.last[k], NONE
    if way.last[k] != NONE:
        way.behind[way.last[k]] = step
    way.last[k] = step
    _update_turn(floor, way, k)
    if way.later[step] < len(floor.machine):
        _update_turn(floor, way, floor.machine[way.later[step]])
    return step


@inlined
def _rearrange(
    floor: Shopfloor, way: Direction, k: int, blur: float, allowance: float, random: Stream
) -> None:
    ours, our_paths = _waiting(floor, way, k, 0), np.nan
    for _ in range(TRIES):
        if ours.size == 0:
            return
        pick = int(uniform(random) ** 2 * ours.size)
        other = floor.machine_of[any_option(floor.alternatives, floor.queues[0, pick], random)]
        next_in_time = way.first[other] if way.is_forwards else way.last[other]
        if ours.size == 1 if other == k else next_in_time != NONE and floor.is_pinned[next_in_time]:
            continue
        if np.isnan(our_paths):
            our_paths = _paths(floor, way, ours, blur, NEVER, np.inf)
        limit = soft_max(our_paths, allowance + blur * _LUCK[below(random, len(_LUCK))], blur)
        if other == k:
            ours_now = theirs_now = _reordered(floor.queues, ours, pick, random)
        else:
            theirs = _waiting(floor, way, other, 1)
            limit = _paths(floor, way, theirs, blur, limit, np.inf)
            ours_now, theirs_now = _traded(floor, ours, theirs, pick, random)
        paths = _paths(floor, way, theirs_now, blur, NEVER, limit)
        if other != k:
            paths = _paths(floor, way, ours_now, blur, paths, limit)
        if paths <= limit:
            _adopt(floor, way, ours_now, blur)
            if other != k:
                _adopt(floor, way, theirs_now, blur)
            ours, our_paths = _waiting(floor, way, k, 0), np.nan


@inlined
def _waiting(floor: Shopfloor, way: Direction, k: int, row: int) -> _Queue:
    size, step = 0, way.first[k]
    while size < DEPTH and step != NONE and floor.placed[way.earlier[np.uint32(step)]]:
        if floor.is_pinned[np.uint32(step)]:
            break
        floor.queues[row, size] = step
        size, step = size + 1, way.behind[np.uint32(step)]
    return _Queue(k, row + 0, size, step)


@inlined
def _paths(
    floor: Shopfloor, way: Direction, queue: _Queue, blur: float, total: float, limit: float
) -> float:
    """Add to `total` all paths through the queue. It gives up once they are over `limit`."""
    k = np.uint32(queue.machine)
    table, free, family = np.uint32(floor.table[k]), floor.free[k], np.uint32(floor.set_for[k])
    for place in range(queue.size):
        step = np.uint32(floor.queues[np.uint32(queue.row), place])
        option = option_on(floor.alternatives, step, k)
        if option < 0 or total > limit:
            return np.inf
        free += way.changeovers[table, family, np.uint32(floor.family[step])]
        arrives = way.reach[np.uint32(way.earlier[step])] + way.lag[step]
        free = soft_max(free, arrives, blur) + floor.times[np.uint32(option)]
        leaves = way.lag_after[step] + way.rest[np.uint32(way.later[step])]
        total, family = soft_max(total, free + leaves, blur), np.uint32(floor.family[step])
    return soft_max(total, free + machine_rest(floor, way, k, family, queue.follower), blur)


@inlined
def machine_rest(floor: Shopfloor, way: Direction, k: Index, family: Index, follower: int) -> float:
    if follower == NONE:
        return way.changeovers[floor.table[k], family, way.last_family[k]] + way.closes[k]
    step = np.uint32(follower)
    return way.changeovers[floor.table[k], family, floor.family[step]] + way.rest[step]


@inlined
def update_rest(floor: Shopfloor, way: Direction, step: int, blur: float) -> None:
    k = floor.machine[step]
    by_machine = machine_rest(floor, way, k, floor.family[step], way.behind[step])
    by_job = way.lag_after[step] + way.rest[way.later[step]]
    time = floor.times[option_on(floor.alternatives, step, k)]
    way.rest[step] = time + soft_max(by_machine, by_job, blur)


@inlined
def _adopt(floor: Shopfloor, way: Direction, queue: _Queue, blur: float) -> None:
    k, follower = queue.machine, queue.follower
    step = follower
    while step != NONE and floor.machine[step] != k:  # taken over from a twin
        floor.machine[step], step = k, way.behind[step]
    for place in range(queue.size - 1, -1, -1):
        step = floor.queues[queue.row, place]
        way.behind[step], floor.machine[step], follower = follower, k, step
        update_rest(floor, way, step, blur)
    way.first[k] = follower
    _update_turn(floor, way, k)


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
    floor: Shopfloor, ours: _Queue, theirs: _Queue, pick: int, random: Stream
) -> tuple[_Queue, _Queue]:
    """Give the picked step away, perhaps for one of theirs. Twins may trade all that is left."""
    queues, kind = floor.queues, uniform(random)
    target = int(uniform(random) ** 2 * (theirs.size + 1))
    our_follower, their_follower = ours.follower, theirs.follower
    if kind > 0.6 and floor.twin[ours.machine] == floor.twin[theirs.machine]:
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


STEP_SECONDS, MACHINE_SECONDS = 7e-7, 7e-9  # about what a step takes in a pair of sweeps
LEARNING = 0.1  # how fast a job's weight follows the slope of its tardiness


class Cooling(NamedTuple):
    """Each falls geometrically from its first value to its second, in mean operations."""

    blur: tuple[float, float]
    heat: tuple[float, float]
    rounding: tuple[float, float]  # of the kink in a job's tardiness


class _Record(NamedTuple):
    """The plan as it stands with its plain times, and the best so far."""

    steps: Ints
    finish: Floats  # per node
    slope: Floats  # per job
    best_cost: Floats
    best_steps: Ints
    best_machine: Ints


class Sweeping:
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
        self._floor = Shopfloor(
            *(alternatives, times, data.machine, data.family[data.job], machine),
            is_pinned=data.head.place > 0,
            table=data.table,
            twin=_twins(data, times),
            placed=np.ones(steps + jobs, np.bool_),
            free=np.zeros(machines),
            set_for=np.zeros(machines, np.int64),
            turn=np.zeros(machines, np.int64),
            queues=np.zeros((4, 2 * DEPTH), np.int64),
        )
        self._ways = _directions(data, start.steps, machine)
        self._record = _Record(
            *(start.steps.copy(), np.zeros(steps + jobs), np.zeros(jobs), np.full(1, np.inf)),
            *(start.steps.copy(), machine.copy()),
        )

    def advance(self, share: float, seconds: float) -> float:
        each = len(self._data.job) * (STEP_SECONDS + MACHINE_SECONDS * len(self._data.repair))
        pairs = max(1, round(seconds / each))
        blur, heat, rounding = (
            self._mean * first * (last / first) ** share for first, last in self._cooling
        )
        climate = blur, heat, rounding
        _anneal(self._data, self._floor, *self._ways, self._record, climate, pairs, self._random)
        return pairs * each

    def found(self) -> list[Sequencing]:
        """The best by plain times, and the last, which the soft objective prefers."""
        record, (first_option, row, offset) = self._record, self._floor.alternatives
        return [
            Sequencing(self._order, first_option[:-1] + offset[row, machine], steps.copy())
            for machine, steps in (
                (record.best_machine, record.best_steps),
                (self._floor.machine, record.steps),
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
    lag_after = np.where(later < size, np.roll(data.lag, -1), 0.0)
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
        *((earlier, later), (data.lag, lag_after), (reach, rest), (behind, ahead), (first, last)),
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
    floor: Shopfloor,
    forwards: Direction,
    backwards: Direction,
    record: _Record,
    climate: tuple[float, float, float],
    pairs: int,
    random: Stream,
) -> None:
    blur, heat, rounding = climate
    steps = record.steps
    for pair in range(pairs + 1):
        _time(floor, forwards, backwards, record, blur)
        cost = _weigh_ends(data, forwards, record, blur, rounding, LEARNING if pair else 0.0)
        if cost < record.best_cost[0]:
            record.best_cost[0] = cost
            for i in range(len(steps)):
                record.best_steps[i], record.best_machine[i] = steps[i], floor.machine[i]
        if pair < pairs:
            for i in range(len(steps) - 1, -1, -1):
                update_rest(floor, forwards, steps[i], blur)
            sweep(floor, forwards, blur, heat, random, steps)
            sweep(floor, backwards, blur, heat, random, steps)
            for i in range(len(steps) // 2):
                steps[i], steps[-1 - i] = steps[-1 - i], steps[i]


@inlined
def _time(
    floor: Shopfloor, forwards: Direction, backwards: Direction, record: _Record, blur: float
) -> None:
    """Each step's reach, and its finish by plain times."""
    for step in record.steps:
        update_rest(floor, backwards, step, blur)
        k, ahead = floor.machine[step], forwards.ahead[step]
        free, family = forwards.opens[k], forwards.first_family[k]
        if ahead != NONE:
            free, family = record.finish[ahead], floor.family[ahead]
        free += forwards.changeovers[floor.table[k], family, floor.family[step]]
        start = max(free, record.finish[forwards.earlier[step]] + forwards.lag[step])
        record.finish[step] = start + floor.times[option_on(floor.alternatives, step, k)]


@inlined
def _weigh_ends(
    data: ProblemData,
    way: Direction,
    record: _Record,
    blur: float,
    rounding: float,
    learning: float,
) -> float:
    """Give each job's end what a later finish costs, and return the plan's cost."""
    total, makespan, tardiness = NEVER, 0.0, 0.0
    for job in range(len(data.due)):
        last = data.first_step[job + 1] - 1
        if last >= data.first_step[job]:
            total = soft_max(total, way.reach[last], blur)
            makespan = max(makespan, record.finish[last])
    for job in range(len(data.due)):
        last, weight = data.first_step[job + 1] - 1, -total
        if last >= data.first_step[job] and data.due[job] < np.inf:
            late, priority = record.finish[last] - data.due[job], data.priority[job]
            near = max(0.0, rounding - abs(late))
            tardiness += priority * (max(late, 0.0) + near * near / (4 * rounding))
            slope = priority / (1 + np.exp(-late / rounding))
            record.slope[job] += learning * (slope - record.slope[job])
            own = blur * np.log(record.slope[job] + 1e-300) - way.reach[last]
            weight = soft_max(weight, own, blur)
        way.rest[len(data.job) + job] = weight
    return makespan + tardiness
