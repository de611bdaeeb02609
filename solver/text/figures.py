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
    return shown_expected(instance, figures.expected_makespan, figures.promised_makespan)


def expected_text(instance: Instance, figures: Figures) -> str:
    return moment_text(instance, expected_end(instance, figures))


def clock_remark(result: Result) -> str:
    instance = result.plan.instance
    restarted = (result.earlier or instance.progress) and not instance.calendar
    return tr("Times count from the replan.") if restarted else ""


def jobs_at_risk(result: Result) -> list[str]:
    """By order: it is on time only if all of its lots are."""
    instance, chances = result.plan.instance, result.figures.deliveries.on_time
    return [
        f"{instance.orders[order].name} ({chance_text(instance, chances[order])})"
        for order in result.riskiest_orders
        if chances[order] < AT_RISK
    ]


def shown_chance(instance: Instance, chance: float) -> tuple[str, float]:
    """A sample cannot prove certainty, so its chances stay between 1% and 99%, behind a sign."""
    shown = min(0.99, max(0.01, chance)) if instance.work.is_uncertain else chance
    return ">" if chance > shown else "<" if chance < shown else "", shown


def chance_text(instance: Instance, chance: float) -> str:
    sign, shown = shown_chance(instance, chance)
    return f"{sign}{shown:.0%}"


def progress_text(report: Result) -> str:
    if report.progress < 0.002 or report.seconds < 0.5:
        return tr("under way")
    left = report.seconds * (1 - report.progress) / report.progress
    if left > 120:
        return tr("about {minutes:,.0f} min left", minutes=left / 60)
    return tr("about {seconds:.0f} s left", seconds=max(1, left))


def fixed_repairs_text(instance: Instance) -> str:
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
    return load.stage if load.machines == 1 else f"{load.stage} ×{load.machines}"


def bottleneck_text(fullest: StageLoad) -> str:
    return tr(
        "Bottleneck: {stage}. Work and changeovers take {share:.0%} of its time.",
        stage=fullest.stage,
        share=fullest.load,
    )
