"""The names that the package `solver` offers."""

from os import PathLike
from pathlib import Path

from solver.importing.order_list import read_orders
from solver.importing.reader import read_instance, read_plan
from solver.model.instance import Instance
from solver.model.problems import InputError
from solver.model.records import Changeover, Job, Machine, Pin, Progress, Shift, Step, Stop
from solver.network.plan import Plan
from solver.planning.advice import advice_for_export
from solver.planning.evaluate import evaluate
from solver.planning.replanning.choices import replan
from solver.planning.result import Result
from solver.planning.slider import trade_off
from solver.planning.solve import solve
from solver.search.paper.settings import PaperSettings
from solver.simulation.figures import Figures
from solver.workbook.draft import draft_of
from solver.workbook.export.workbook import export_result
from solver.workbook.saving import save_draft

__all__ = [
    "Changeover",
    "Figures",
    "InputError",
    "Instance",
    "Job",
    "Machine",
    "PaperSettings",
    "Pin",
    "Plan",
    "Progress",
    "Result",
    "Shift",
    "Step",
    "Stop",
    "evaluate",
    "read_instance",
    "read_orders",
    "read_plan",
    "replan",
    "solve",
    "trade_off",
    "write_workbook",
]


def write_workbook(path: str | PathLike[str], content: Instance | Result) -> None:
    """Save an instance, or export a result with its instance. Raises OSError if it cannot."""
    if isinstance(content, Instance):
        save_draft(Path(path), draft_of(content))
    else:
        export_result(Path(path), content, advice_for_export(content))
