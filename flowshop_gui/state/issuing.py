"""Keep the issued plan in step with the tables, and compare later plans with it."""

from dataclasses import replace

from flowshop_gui.state.renaming import with_renames_repeated
from solver.model.instance import Instance
from solver.model.problems import InputError
from solver.network.changes import Earlier
from solver.network.data import problem_data
from solver.network.plan import Plan
from solver.planning.evaluate import judge
from solver.planning.result import Result
from solver.simulation.threads import Threads
from solver.workbook.draft import Draft, draft_of
from solver.workbook.issued import REPLANNED, Issued
from solver.workbook.parse import parse


def simulated(issued: Issued) -> Result:
    plan, shop = issued.plan, problem_data(issued.plan.instance)
    with Threads() as threads:
        result = judge(plan, shop, issued.method, issued.weight, issued.seed, threads)
    return replace(result, earlier=issued.earlier)


def renamed(plan: Plan, before: Draft, after: Draft) -> Plan:
    """Jobs and machines are matched by name, so one that is renamed would lose its progress."""
    draft = with_renames_repeated(before, after, lambda: draft_of(plan.instance))
    try:
        return Plan.of(parse(draft), plan.sequencing, plan.step_buffers) if draft else plan
    except InputError:  # the name is taken there
        return plan


def with_new_names(issued: Issued, before: Draft, after: Draft) -> Issued:
    if (plan := renamed(issued.plan, before, after)) is issued.plan:
        return issued
    if earlier := issued.earlier:
        earlier = replace(earlier, plan=renamed(earlier.plan, before, after))
    return replace(issued, plan=plan, earlier=earlier)


def as_earlier(issued: Issued, instance: Instance) -> Earlier | None:
    """What a plan for `instance` replaces. Until a replan is handed out, that is its forerunner."""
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
