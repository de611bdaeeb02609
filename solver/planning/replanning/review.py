"""Set today's facts beside the issued plan, before anything is planned."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from solver.model.calendar import shift_rows, working_spans
from solver.model.checks import doubts_about_orders
from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.lots import lot_names
from solver.model.order_list import OrderList, joined
from solver.model.problems import InputError
from solver.model.records import Job, Moment, Progress, Shift
from solver.model.wording import day_text, listed
from solver.network.changes import CLEARED, FINISHED, Earlier, OrderChange
from solver.network.plan import Plan
from solver.planning.replanning.from_now import Facts, NewClock, tables_from_now, with_cleared
from solver.planning.replanning.order_list import (
    STILL_LISTED,
    Matched,
    StartedOrder,
    matched,
    with_started_lots_kept,
)
from solver.planning.replanning.progress import (
    DONE,
    WAITING,
    elapsed,
    progress_at,
    reached,
    with_transfers,
)
from solver.planning.replanning.questions import Answers, Interview, Question


@dataclass(frozen=True)
class Review:
    """A review says what has changed since a plan was issued, and what must still be decided."""

    changes: tuple[OrderChange, ...]
    questions: tuple[Question, ...]  # with the answered ones
    notices: tuple[str, ...]
    earlier: Earlier
    is_as_planned: bool  # nothing has happened but the passing of time
    _facts: Facts

    @property
    def open_questions(self) -> list[Question]:
        """Return the questions that have no answer yet."""
        return [question for question in self.questions if question.answer is None]

    @cached_property
    def instance(self) -> Instance:
        """Return the tables from now on. Raises InputError for an open question or a bad row."""
        if self.open_questions:
            raise InputError(question.problem for question in self.open_questions)
        return tables_from_now(self._facts, self.notices)


def review(
    plan: Plan,
    now: Moment,
    *,
    down: Mapping[str, Moment] | None = None,
    progress: Sequence[Progress] | None = None,
    new_jobs: Sequence[Job] = (),
    edited: Instance | None = None,
    orders: OrderList | None = None,
    answers: Answers | None = None,
    drop_finished: bool = False,
) -> Review:
    """Return today's facts beside the issued plan. The arguments are those of `replan`."""
    issued, tables = plan.instance, edited or plan.instance
    clock, interview = NewClock.at(now, issued, tables), Interview(answers or {})
    passed = elapsed(issued, now)
    as_planned = progress_at(plan, passed)
    known = {job.name for job in issued.jobs}
    progress = as_planned if progress is None else with_transfers(plan, passed, progress)
    stated = reached(issued, [row for row in progress if row.job in known])
    started = frozenset(one.row.job for one in stated if one.state != WAITING)
    finished = frozenset(one.row.job for one in stated if one.state == DONE)
    earlier = Earlier(plan, passed, started, finished)
    today = Matched(tables.orders, tables.note_titles, {}, tables.cleared)
    if orders and orders.routings:
        tables = replace(tables, routings=[*tables.routings, *orders.routings])
    if orders:
        today = matched(tables, orders, _unfinished(earlier, started), interview)
    rows, owners = _keeping_started_lots(today, earlier, tables, interview, bool(orders))
    done = _finished_rows(rows, earlier)
    cleared = today.cleared
    if drop_finished:
        cleared = with_cleared(cleared, (row for row in rows if row.name in done))
        rows = [row for row in rows if row.name not in done]
    blanks = [""] * (len(today.note_titles) - len(tables.note_titles))
    rows += [replace(job, notes=[*job.notes, *blanks]) for job in new_jobs]
    rows = [clock.shifted_job(row) for row in rows]
    earlier = replace(earlier, owners=owners, unlisted=today.unlisted)
    facts = Facts(
        *(earlier, tables, clock, rows, today.note_titles, cleared, down or {}),
        *(progress, stated, frozenset(as_planned)),
    )
    notices = [*(orders.notices if orders else ()), *shortened_days(tables, issued)]
    notices += [*_ignored_progress(tables, {*issued.progress, *progress}), *interview.notices]
    if orders:
        whole = done - {owners[row.name] for row in rows if row.name in owners.keys() - done}
        notices += _about_the_list(orders, [row.name for row in rows if row.name in whole], passed)
    notices += _new_doubts(rows, done, tables)
    changes = tuple(earlier.row_changes(rows, tables.column_names, tables.per_piece))
    is_as_planned = list(progress) == as_planned and not down and _says_the_same(tables, issued)
    is_as_planned &= all(change.kind in (FINISHED, CLEARED) for change in changes)
    return Review(
        changes, tuple(interview.questions), tuple(notices), earlier, is_as_planned, facts
    )


def _ignored_progress(tables: Instance, used: Set[Progress]) -> Iterator[str]:
    if jobs := [row.job for row in tables.progress if row not in used]:
        yield tr(
            "A replan starts from the issued plan, so the edited rows of Progress were not "
            "used: {jobs}.",
            jobs=listed(jobs),
        )


def _about_the_list(orders: OrderList, finished: Sequence[str], passed: float) -> Iterator[str]:
    if finished:
        yield tr(STILL_LISTED, jobs=listed(finished))
    moments = (moment for order in orders.orders for moment in (order.release, order.due))
    if passed and any(isinstance(moment, int | float) for moment in moments):
        yield tr(
            "In the order list, a Release or Due that is a number counts from the issued plan's "
            "start, not from now."
        )


def _new_doubts(rows: Sequence[Job], done: Set[str], tables: Instance) -> list[str]:
    """Return a warning for each kind of doubt that today's orders have added to the tables'."""
    old = {(tables.orders[row].name, field) for row, field, _ in doubts_about_orders(tables.orders)}
    names = defaultdict(list)
    for row, field, message in doubts_about_orders(rows):
        if rows[row].name not in done and (rows[row].name, field) not in old:
            names[message].append(rows[row].name)
    return [f"{listed(jobs)}: {message}" for message, jobs in names.items()]


def _finished_rows(rows: Sequence[Job], earlier: Earlier) -> set[str]:
    """Return the rows all of whose lots are finished. One that has grown by a lot is not."""
    return {row.name for row in rows if earlier.finished.issuperset(lot_names(row))}


def _says_the_same(tables: Instance, issued: Instance) -> bool:
    """But for the orders, which are compared one by one."""
    names = ("machines", "routings", "changeovers", "shifts", "stops", "pins", "overtaking")
    return all(getattr(tables, name) == getattr(issued, name) for name in names)


def _rows_of(issued: Instance, lots: Set[str]) -> list[str]:
    return [job.lot_of or job.name for job in issued.jobs if job.name in lots]


def _unfinished(earlier: Earlier, lots: Set[str]) -> set[str]:
    """The rows of Jobs that have one of these lots, and work left."""
    issued = earlier.plan.instance
    is_open = {job.name for job in issued.jobs} - earlier.finished
    return set(_rows_of(issued, lots)) & set(_rows_of(issued, is_open))


def _keeping_started_lots(
    today: Matched, earlier: Earlier, tables: Instance, interview: Interview, is_listed: bool
) -> tuple[list[Job], dict[str, str]]:
    """The rows of Jobs, and the order of each that is only a lot."""
    issued, names = earlier.plan.instance, {row.name for row in today.rows}
    sources = defaultdict(list)  # the issued rows that each of today's stands for
    for index, order in enumerate(issued.orders):
        name = order.name if order.name in names else today.owners.get(order.name)
        sources[name].append(index)
    rows, owners = [], dict(today.owners)
    for row in today.rows:
        lots = [issued.jobs[job] for index in sources[row.name] for job in issued.lots[index]]
        started = {lot.name: lot.pieces for lot in lots if lot.name in earlier.started}
        if not started:
            rows.append(row)
            continue
        was = StartedOrder(
            joined(row.name, [issued.orders[i] for i in sources[row.name]], issued.per_piece),
            started,
            {name: pieces for name, pieces in started.items() if name in earlier.finished},
        )
        ours = with_started_lots_kept(
            row, was, tables, names - {row.name}, interview, is_listed=is_listed
        )
        owners |= {one.name: row.name for one in ours if one.name != row.name}
        rows += ours
    return rows, owners


def shortened_days(tables: Instance, issued: Instance) -> Iterator[str]:
    """Yield a notice for each day that has lost some of its usual hours since, but not all."""
    days = {row.day for row in set(tables.shifts) - set(issued.shifts) if isinstance(row.day, date)}
    rotas = dict.fromkeys(shift_rows(tables.shifts, tables.machinery)) if days else ()
    for day in sorted(days):
        for rows in rotas:
            shifts = [tables.shifts[row] for row in rows]
            usual = _hours([shift for shift in shifts if shift.day != day], day)
            if 0 < (hours := _hours(shifts, day)) < usual:
                yield tr(
                    "Shifts gives {day} only {hours:.3g} h instead of {usual:.3g} h. A dated row "
                    "replaces its day, so for overtime list the usual hours under that date too.",
                    day=day_text(day, tables.plan_start),
                    hours=hours,
                    usual=usual,
                )
                break


def _hours(shifts: Sequence[Shift], day: date) -> float:
    return sum(end - start for start, end, _ in working_spans(shifts, day, 1)) / 3_600
