import numpy as np

from solver.search.paper.surrogate import DELAY, MAKESPAN, make_surrogate, score_lanes


def surrogate_measures(line, order, buffers):
    """The stand-ins for expected makespan and expected delay, for [job, machine] buffers."""
    surrogate = make_surrogate(line, order, np.empty((0, 0, 0, 1)))
    surrogate.buffers[:, 0] = buffers[surrogate.network.job, surrogate.network.machine]
    score_lanes(surrogate)
    return float(surrogate.scores[MAKESPAN, 0]), float(surrogate.scores[DELAY, 0])
