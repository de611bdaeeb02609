"""The JSON that the commands print. Keys may be added, but never changed or removed."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

import numpy as np

from solver.model.hours import MachineHours
from solver.model.instance import Instance
from solver.model.wording import tidy
from solver.planning.remedies import Advice, Option
from solver.planning.result import Result
from solver.simulation.figures import Figures, MachineImpact

Json = dict[str, Any]


def instance_json(instance: Instance, collect: Callable[[Iterator[Json]], object] = list) -> Json:
    """Return the work that is left: finished jobs drop out, and the pins behind them move up.

    `collect` gets the jobs one by one. All at once, those of the largest shops take gigabytes.
    """
    work, routes = instance.work, instance.work.routes
    places = (job for job in work.pinned.tolist() if job not in work.finished)
    positions = {job: position for position, job in enumerate(places, 1)}
    changeovers = {
        (machine.name, row.from_family, row.to_family): row.time
        for row in sorted(
            instance.changeovers, key=lambda row: instance.machinery.rank(row.machine)
        )
        for machine in map(instance.machines.__getitem__, instance.machinery.named(row.machine))
    }
    return {
        "time_unit": instance.time_unit,
        "plan_start": instance.plan_start and instance.plan_start.isoformat(),
        "overtaking": work.overtaking,
        "closed_repeats": _repeats_json(work.hours),
        "jobs": collect(
            {
                "name": job.name,
                "lot_of": job.lot_of,
                "times": [_plain(time) for time in work.times[index]] if work.is_line else None,
                "steps": [_step_json(instance, step) for step in work.routes.steps_of(index)],
                "release": _plain(work.release[index]),
                "due": _plain(work.due[index]),
                "priority": _plain(job.priority),
                "family": work.families[index],
                "position": positions.get(index),
            }
            for index, job in enumerate(instance.jobs)
            if index not in work.finished
        ),
        "machines": [
            {
                "name": machine.name,
                "mtbf": _plain(machine.mtbf),
                "repair": _plain(machine.repair),
                "repair_variation": _plain(machine.repair_variation),
                "available_from": _plain(work.available[index]),
                "family": work.current_families[index],
                "unlimited": machine.is_unlimited,
                "stage": instance.machinery.stage_of[index],
                "time_variation": _plain(machine.time_variation),
                "first": [
                    {
                        "job": instance.jobs[routes.job[step]].name,
                        "step": routes.rank.item(step) + 1,
                    }
                    for step in work.first[index]
                ],
                "closed": [[_plain(a), _plain(b)] for a, b in work.hours[index].closed],
            }
            for index, machine in enumerate(instance.machines)
        ],
        "changeovers": [
            {"machine": machine, "from": before, "to": after, "time": _plain(time)}
            for (machine, before, after), time in changeovers.items()
        ],
        "notices": list(instance.notices),
    }


def _repeats_json(machines: Sequence[MachineHours]) -> Json | None:
    repeating = (hours for hours in machines if hours.repeated)
    return next(({"after": _plain(h.after), "every": _plain(h.every)} for h in repeating), None)


def _step_json(instance: Instance, step: int) -> Json:
    routes = instance.work.routes
    label, options = routes.label(step), slice(*routes.first_option[step : step + 2])
    machines, times = routes.machine[options].tolist(), routes.time[options].tolist()
    plain = {time: _plain(tidy(time)) for time in set(times)}
    return {
        "name": label.name,
        "times": {
            instance.machines[k].name: plain[time] for k, time in zip(machines, times, strict=True)
        },
        "transfer": _plain(label.transfer),
    }


def result_json(result: Result) -> Json:
    """Return a plan's operations, its figures, and each job's delivery, the riskiest first."""
    plan, instance = result.plan, result.plan.instance
    return {
        "method": result.method,
        "weight": result.weight,
        "order": [instance.jobs[job].name for job in plan.open_jobs],
        "operations": [
            {
                "job": instance.jobs[op.job].name,
                "step": op.step,
                "machine": instance.machines[op.machine].name,
                "start": _plain(tidy(op.start)),
                "processing": _plain(tidy(op.processing)),
                "buffer": _plain(tidy(op.buffer)),
                "finish": _plain(tidy(op.finish)),
            }
            for op in plan.operations
        ],
        **_figures_json(result.figures),
        "planned_makespan": _plain(tidy(plan.planned_makespan)),
        "deliveries": [
            {
                "job": instance.jobs[job].name,
                "planned_finish": _plain(tidy(plan.job_finishes[job])),
                "expected_finish": _plain(tidy(result.figures.expected_finish[job])),
                "promised_finish": _plain(float(f"{result.figures.promised_finish[job]:.7g}")),
                "chance_on_time": _plain(result.figures.on_time[job]),
            }
            for job in result.riskiest_first
        ],
        "seed": result.seed,
        "iterations": result.iterations,
    }


def changes_json(result: Result) -> Json:
    """Return the orders that a replan has changed, and the operations that it has moved."""
    assert result.earlier is not None
    plan, instance = result.plan, result.plan.instance
    orders = [asdict(change) for change in result.earlier.order_changes(instance)]
    for order in orders:
        order["fields"] = {
            key: [value.isoformat() if isinstance(value, date) else value for value in pair]
            for key, *pair in order["fields"]
        }
    operations = [
        {
            "job": instance.jobs[move.operation.job].name,
            "step": move.operation.step,
            "old_machine": move.old_machine,
            "machine": instance.machines[move.operation.machine].name,
        }
        for move in result.earlier.moved_operations(plan)
    ]
    return {"changes": {"orders": orders, "operations": operations}}


def impact_json(instance: Instance, impacts: Sequence[MachineImpact]) -> Json:
    """Return what the plan would gain if each machine never failed."""
    machines = instance.machines
    return {
        "machine_impact": [
            {
                "machine": machines[impact.machine].name,
                "makespan": impact.makespan,
                "delay": impact.delay,
            }
            for impact in impacts
        ]
    }


def comparison_json(results: Mapping[str, Result], curves: Mapping[str, Sequence[Result]]) -> Json:
    """Return each method's result, with its spread of finishes and its trade-off curve."""
    return {
        "methods": [
            {
                **result_json(result),
                "seconds": round(result.seconds, 3),
                "makespan_percentiles": np.percentile(
                    result.figures.makespans, range(101)
                ).tolist(),
                "trade_off": [
                    {"weight": point.weight, **_figures_json(point.figures)}
                    for point in curves.get(method, ())
                ],
            }
            for method, result in results.items()
        ]
    }


def _figures_json(figures: Figures) -> Json:
    means = {
        "expected_makespan": (figures.expected_makespan, figures.makespan_error),
        "expected_delay": (figures.expected_delay, figures.delay_error),
        "expected_tardiness": (figures.expected_tardiness, figures.tardiness_error),
        "objective": (figures.objective, figures.objective_error),
    }
    return {
        **{name: _plain(float(f"{mean:.10g}")) for name, (mean, _) in means.items()},
        "standard_errors": {name: float(f"{error:.3g}") for name, (_, error) in means.items()},
        "runs": figures.runs,
    }


def advice_json(advice: Advice) -> Json:
    """Return the remedies in their rank, and the plan's gain over the listed job order."""
    worth = advice.worth
    return {
        "over_listed_order": worth and {"finish": worth.finish, "on_time": worth.on_time},
        "remedies": list(map(_option_json, advice.ranked())),
        "remedies_left_out": {kind: list(names) for kind, names in advice.left_out},
        "remedies_complete": advice.is_complete,
    }


def _option_json(option: Option) -> Json:
    remedy, gain = option.remedy, option.gain
    return {
        "kind": remedy.kind,
        "machine": remedy.machine,
        "stage": remedy.stage,
        "hours": remedy.hours and [moment.isoformat() for moment in remedy.hours],
        "finish": gain.finish,
        "finish_within_error": not gain.is_finish_clear,
        "on_time": gain.on_time,
        "on_time_within_error": not gain.is_on_time_clear,
    }


def _plain(value: float | None) -> float | None:
    if value is None or not math.isfinite(value):
        return None
    return int(value) if float(value).is_integer() else float(value)
