"""Issue a plan, keep its names in step with the tables, and compare later plans with it."""

from dataclasses import replace
from datetime import datetime

from flowshop_gui.state.renaming import with_renames_repeated
from flowshop_gui.state.snapshot import Snapshot
from solver.model.instance import Instance
from solver.model.problems import InputError
from solver.model.wording import date_text
from solver.network.changes import Earlier
from solver.network.data import problem_data
from solver.network.plan import Plan
from solver.planning.evaluate import judge
from solver.planning.result import Result
from solver.simulation.threads import Threads
from solver.workbook.draft import Draft, draft_of
from solver.workbook.issued import REPLANNED, Issued
from solver.workbook.parse import parse


def as_issued(result: Result, how: str, label: str = "") -> Issued:
    """Return a plan as the issued plan. Without a `label`, it is named after the time."""
    label = label or date_text(datetime.now())
    return Issued(
        result.plan, how, label, result.method, result.weight, result.seed, result.earlier
    )


def simulated(issued: Issued) -> Result:
    """Return the issued plan with its figures."""
    plan, shop = issued.plan, problem_data(issued.plan.instance)
    with Threads() as threads:
        result = judge(plan, shop, issued.method, issued.weight, issued.seed, threads)
    return replace(result, earlier=issued.earlier)


def has_renames(before: Draft, after: Draft) -> bool:
    """Return whether an edit renames anything. It does not parse."""
    return with_renames_repeated(before, after, lambda: before) is not None


def with_names_carried_over(snapshot: Snapshot, edited: Draft) -> Snapshot:
    """Return a snapshot whose plan so far has the names of an edited draft. It may parse.

    Jobs and machines are matched by name, so one that is renamed would lose its progress.
    """

    def renamed(plan: Plan) -> Plan:
        draft = with_renames_repeated(
            snapshot.tables.draft, edited, lambda: draft_of(plan.instance)
        )
        try:
            return Plan.of(parse(draft), plan.sequencing, plan.step_buffers) if draft else plan
        except InputError:  # the name is taken there
            return plan

    result, issued, old = snapshot.result, snapshot.issued, snapshot.plan_so_far
    if old is None or (plan := renamed(old)) is old:
        return snapshot
    if issued is None:
        assert result is not None
        return replace(snapshot, renamed=(result.plan.instance, plan.instance))
    earlier = issued.earlier and replace(issued.earlier, plan=renamed(issued.earlier.plan))
    return replace(snapshot, issued=replace(issued, plan=plan, earlier=earlier))


def beside_issued(result: Result, issued: Issued | None) -> Result:
    """Return a result whose `earlier` is the plan that the shop will compare it with."""
    if issued is None:
        return result
    is_issued = issued.plan == result.plan
    earlier = issued.earlier if is_issued else as_earlier(issued, result.plan.instance)
    return replace(result, earlier=earlier)


def as_earlier(issued: Issued, instance: Instance) -> Earlier | None:
    """Return the plan that one for `instance` replaces, or None if their clocks differ.

    That is the issued plan, or its forerunner while it is a replan that has not been handed out.
    """
    old = issued.plan.instance
    if old.time_unit != instance.time_unit or bool(old.calendar) != bool(instance.calendar):
        return None
    start = instance.plan_start
    passed = old.calendar.working_time(start) if old.calendar and start else 0.0
    if passed < 0:
        return None
    if issued.how == REPLANNED and (earlier := issued.earlier):
        return replace(earlier, now=earlier.now + passed) if passed else earlier
    return Earlier(issued.plan, passed)
