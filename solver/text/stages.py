"""The machines grouped by stage, as charts and lists show them, and the words for their load."""

from solver.model.language import later, tr
from solver.network.load import StageLoad

LOAD_PARTS = (later("Busy"), later("Changeover"), later("Buffer"), later("Idle"))


def stage_title(load: StageLoad) -> str:
    return load.stage if load.machines == 1 else f"{load.stage} ×{load.machines}"


def bottleneck_text(fullest: StageLoad) -> str:
    return tr(
        "Bottleneck: {stage}. Work and changeovers take {share:.0%} of its time.",
        stage=fullest.stage,
        share=fullest.load,
    )
