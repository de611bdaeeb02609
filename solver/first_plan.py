"""A plain plan that needs no compiled kernel, to look at while those are being compiled."""

import numpy as np

from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.result import Deliveries, Figures, Result
from solver.model.sequencing import dispatched
from solver.ordering.pins import with_pins_kept


def first_plan(instance: Instance, *, keep_order: bool = False) -> Result:
    """Jobs by due date, then by release, with no buffers. Every simulated figure is NaN."""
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
