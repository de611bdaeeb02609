"""Everything that the window shows, as one frozen value."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from flowshop_gui.state.redrafting import without_weight
from flowshop_gui.state.workers import Task
from solver.model.checks import weight_problem
from solver.model.instance import Instance
from solver.model.limits import DEFAULT_WEIGHT
from solver.model.problems import InputError, Problem
from solver.network.plan import Plan
from solver.planning.advice import NO_ADVICE
from solver.planning.remedies import Advice
from solver.planning.result import Result
from solver.workbook.draft import Draft
from solver.workbook.issued import Issued
from solver.workbook.oversights import doubtful_cells, oversights
from solver.workbook.parse import parse

SETTLING = (Task.SEARCH, Task.REST, Task.REFINE)  # while one runs, the plan on screen may change


@dataclass(frozen=True)
class Origin:
    """An origin says where the open tables came from."""

    name: str
    path: Path | None = None
    replaceable: bool = False  # writing our workbook over it loses nothing
    is_export: bool = False
    notices: Sequence[str] = ()
    has_warnings: bool = False  # the first notices say what the plan will not respect
    more_paths: Sequence[Path] = ()  # the files that were read together with `path`
    fingerprint: int | None = None  # of the file as it was opened


@dataclass(frozen=True, eq=False)
class Tables:
    """The tables are a draft together with what checking it has found."""

    draft: Draft
    instance: Instance | None = None  # None while a cell is bad
    problems: Sequence[Problem] = ()
    doubts: Sequence[Problem] = ()  # about valid cells
    oversights: Sequence[str] = ()  # valid, but probably not meant

    @classmethod
    def checked(cls, draft: Draft, instance: Instance | None = None) -> Self:
        """Check a draft. Without its `instance` this parses, and so belongs on a worker."""
        try:
            instance = instance or parse(draft)
        except InputError as error:
            return cls(draft, None, error.problems)
        return cls(draft, instance, (), doubtful_cells(instance), list(oversights(instance)))


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A snapshot is the state of one window at one moment. The views draw it.

    There is one plan on screen, `result`. It is *current* while the tables are those that it was
    made for, and *final* once no search or slider is about to replace it.
    """

    tables: Tables = Tables(Draft({}))
    origin: Origin | None = None  # None until something is opened
    last_valid: Tables | None = None  # outlasts a bad cell
    saved_draft: Draft | None = tables.draft  # None for edits that were recovered
    weight: float = DEFAULT_WEIGHT  # of the slider, which the plan follows

    result: Result | None = None
    before_move: Result | None = None  # if a move or a stop led to this plan
    has_unexported_plan: bool = False  # one that the planner has changed by hand
    renamed: tuple[Instance, Instance] | None = None  # the plan's, and the same with today's names
    curve: tuple[Result, ...] = ()  # the same sequences at other weights
    advice: Advice = NO_ADVICE  # what is known so far about this plan
    issued: Issued | None = None  # the plan that the shop works to

    running: frozenset[Task] = frozenset()
    is_compiling: bool = False  # the kernels that these tables need
    progress: Result | None = None  # the running search's last report
    first_plan: Result | None = None  # only a picture, until the search can begin

    @classmethod
    def opened(
        cls, draft: Draft, instance: Instance | None, origin: Origin, issued: Issued | None = None
    ) -> Self:
        """Return the state in which a draft opens. It may parse, and so belongs on a worker."""
        # The slider owns the weight, so it is no cell that could be bad.
        weight = draft.settings.get("weight")
        if instance:
            weight = instance.weight
        elif not isinstance(weight, float) or weight_problem(weight):
            weight = DEFAULT_WEIGHT
        tables = Tables.checked(without_weight(draft), instance)
        valid = tables if tables.instance else None
        return cls(tables, origin, valid, tables.draft, weight, issued=issued)

    @property
    def instance(self) -> Instance | None:
        """Return what the tables state, or None while a cell is bad."""
        return self.tables.instance

    @property
    def is_searching(self) -> bool:
        """Return whether Optimise is running."""
        return Task.SEARCH in self.running

    @property
    def is_settled(self) -> bool:
        """Return whether no search or slider is about to replace the plan on screen."""
        return self.running.isdisjoint(SETTLING)

    @property
    def current_result(self) -> Result | None:
        """Return the plan on screen, unless the tables have changed since it was made."""
        return self.result if self.result and self.result.plan.instance is self.instance else None

    @property
    def final_result(self) -> Result | None:
        """Return the plan on screen, if it is current and settled."""
        return self.current_result if self.is_settled else None

    @property
    def plan_so_far(self) -> Plan | None:
        """Return the plan that progress follows: the issued plan, or else the one on screen."""
        if self.issued or self.result is None:
            return self.issued.plan if self.issued else None
        plan = self.result.plan
        if self.renamed and self.renamed[0] is plan.instance is not self.renamed[1]:
            return Plan.of(self.renamed[1], plan.sequencing, plan.step_buffers)
        return plan

    def with_tables(self, tables: Tables) -> Self:
        """Return the state with other tables. An edit that is undone makes the plan current."""
        if self.result and self.result.plan.instance == tables.instance:
            tables = replace(tables, instance=self.result.plan.instance)
        valid = tables if tables.instance else self.last_valid
        return replace(self, tables=tables, last_valid=valid)

    def with_result(self, result: Result | None) -> Self:
        """Return the state with another plan on screen, and without what was about the last."""
        old = self.result
        if not (old and result and old.plan.instance is result.plan.instance):
            return replace(self, result=result, advice=NO_ADVICE, before_move=None)
        is_refined = old.weight == result.weight and old.plan.sequencing is result.plan.sequencing
        return replace(
            self,
            result=result,
            advice=self.advice if old.figures is result.figures else NO_ADVICE,
            before_move=self.before_move if is_refined else None,
        )
