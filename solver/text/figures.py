"""A plan's simulated figures and the load of its stages, in the planner's words."""

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.wording import listed, moment_text, shown_expected
from solver.network.load import StageLoad
from solver.planning.result import Result
from solver.simulation.figures import Figures

AT_RISK = 0.9  # a job with a smaller chance of being on time is marked


LOAD_PARTS = (later("Busy"), later("Changeover"), later("Buffer"), later("Idle"))


def expected_end(instance: Instance, figures: Figures) -> float:
    """Return the expected makespan to show, which as a date is never after the promised one."""
    return shown_expected(instance, figures.expected_makespan, figures.promised_makespan)


def expected_text(instance: Instance, figures: Figures) -> str:
    """Return the expected finish, as a date or as a time from the plan's start."""
    return moment_text(instance, expected_end(instance, figures))


def clock_remark(result: Result) -> str:
    """Return a remark if the plan's times count from a replan, and otherwise nothing."""
    instance = result.plan.instance
    restarted = (result.earlier or instance.progress) and not instance.calendar
    return tr("Times count from the replan.") if restarted else ""


def jobs_at_risk(result: Result) -> list[str]:
    """Return each order at risk with its chance of being on time, the riskiest first."""
    instance, chances = result.plan.instance, result.figures.deliveries.on_time
    return [
        f"{instance.orders[order].name} ({chance_text(instance, chances[order])})"
        for order in result.riskiest_orders
        if chances[order] < AT_RISK
    ]


def shown_chance(instance: Instance, chance: float) -> tuple[str, float]:
    """Return a chance as it is shown: a sign ("<", ">" or none) and a share.

    A sample cannot prove certainty, so simulated chances stay between 1% and 99%.
    """
    shown = min(0.99, max(0.01, chance)) if instance.work.is_uncertain else chance
    return ">" if chance > shown else "<" if chance < shown else "", shown


def chance_text(instance: Instance, chance: float) -> str:
    """Return a chance as a percentage, such as "85%" or ">99%"."""
    sign, shown = shown_chance(instance, chance)
    return f"{sign}{shown:.0%}"


def progress_text(report: Result) -> str:
    """Return about how much time a running search has left."""
    if report.progress < 0.002 or report.seconds < 0.5:
        return tr("under way")
    left = report.seconds * (1 - report.progress) / report.progress
    if left > 120:
        return tr("about {minutes:,.0f} min left", minutes=left / 60)
    return tr("about {seconds:.0f} s left", seconds=max(1, left))


def fixed_repairs_text(instance: Instance) -> str:
    """Return a warning if some machines' repair times do not vary, and otherwise nothing."""
    failing = [instance.machines[machine] for machine in instance.work.failing]
    fixed = [machine.name for machine in failing if not machine.repair_variation]
    if not fixed:
        return ""
    if len(fixed) == len(failing):
        return tr("Repair times are fixed, which makes “9 times in 10” optimistic.")
    return tr(
        "Fixed repair times make “9 times in 10” optimistic: {machines}.", machines=listed(fixed, 3)
    )


def stage_title(load: StageLoad) -> str:
    """Return a stage's name, with its number of machines if it has several."""
    return load.stage if load.machines == 1 else f"{load.stage} ×{load.machines}"


def bottleneck_text(fullest: StageLoad) -> str:
    """Return the sentences that name the fullest stage as the bottleneck."""
    return tr(
        "Bottleneck: {stage}. Work and changeovers take {share:.0%} of its time.",
        stage=fullest.stage,
        share=fullest.load,
    )
