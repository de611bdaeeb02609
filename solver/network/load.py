"""How each stage's machines spend their time, up to the plan's finish."""

from dataclasses import dataclass

import numpy as np

from solver.network.plan import Plan


@dataclass(frozen=True)
class StageLoad:
    """A stage's load divides its machines' open time into shares that add up to 1."""

    stage: str
    machines: int
    busy: float
    changeover: float
    buffer: float
    idle: float
    fullest_machine: int  # which a stage's average can hide
    fullest_load: float

    @property
    def load(self) -> float:
        """Return the share of work and changeovers.

        Buffers can be given up, so they are left out.
        """
        return self.busy + self.changeover

    @property
    def shares(self) -> tuple[float, float, float, float]:
        """Return the shares of work, changeovers, buffers and idle time."""
        return self.busy, self.changeover, self.buffer, self.idle


def stage_loads(plan: Plan) -> list[StageLoad]:
    """Return every stage's load. The first is the highest: that stage is the bottleneck.

    Unlimited machines are never full, so they are left out unless there are no others.
    """
    instance = plan.instance
    machine, *times = np.array(
        [(op.machine, op.processing, op.changeover, op.buffer) for op in plan.operations]
    ).T
    spent = np.array([np.bincount(machine.astype(int), t, len(instance.machines)) for t in times])
    open_time = [hours.own(plan.planned_makespan) for hours in instance.work.hours]
    capacity = np.maximum(open_time - instance.work.own_available, np.finfo(float).tiny)
    capacity[instance.work.is_unlimited] = np.inf
    machine_loads = (spent[0] + spent[1]) / capacity
    loads = []
    for stage, members in instance.machinery.stages.items():
        ours = [k for k in members if not instance.work.is_unlimited[k]] or list(members)
        busy, changeover, buffer = (spent[:, ours].sum(axis=1) / capacity[ours].sum()).tolist()
        idle = max(0.0, 1 - busy - changeover - buffer)
        fullest = ours[machine_loads[ours].argmax()]
        loads.append(
            StageLoad(
                stage,
                len(ours),
                busy,
                changeover,
                buffer,
                idle,
                fullest,
                machine_loads.item(fullest),
            )
        )
    loads = [one for one in loads if not instance.work.is_unlimited[one.fullest_machine]] or loads
    # Rounded, so that equal stages do not swap places while the slider moves.
    return sorted(loads, key=lambda stage: -round(stage.load, 9))
