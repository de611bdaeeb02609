"""The names that the package `solver` offers."""

from solver.evaluate import evaluate
from solver.exporting.workbook import write_workbook
from solver.importing.order_list import read_orders
from solver.importing.reader import read_instance, read_plan
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.problems import InputError
from solver.model.records import Changeover, Job, Machine, Pin, Progress, Shift, Step, Stop
from solver.model.result import Figures, Result
from solver.paper.settings import PaperSettings
from solver.replan import replan
from solver.solve import solve
from solver.tradeoff import trade_off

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
