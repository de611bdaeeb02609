"""Lay today's order list over the rows of Jobs, by name, and keep the lots that have started."""

import math
import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from itertools import count, takewhile
from typing import Any

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.limits import MIN_TIME
from solver.model.lots import split
from solver.model.names import name_key
from solver.model.order_list import OrderList, joined, part_of
from solver.model.problems import InputError
from solver.model.records import ClearedOrder, Job, Moment
from solver.model.routes import routing_name
from solver.model.wording import listed, number_text, tidy
from solver.planning.replanning.questions import EXTRA, FEWER, GONE, TWICE, Interview

CLEARED_BY_A_BLANK = ("release", "due", "priority")
KEPT_BY_A_BLANK = ("quantity", "lot_size", "product", "family")
STILL_LISTED = later("Finished, though still in the order list, and not planned again: {jobs}.")
_TAKEN_OFF = later("Pieces that were finished earlier, and are taken off the quantity: {jobs}.")
Lots = Mapping[str, float]  # pieces by name


@dataclass(frozen=True)
class Matched:
    """Matched rows are those of Jobs once today's order list has been laid over them."""

    rows: Sequence[Job]
    note_titles: Sequence[str]
    owners: Mapping[str, str]  # the order of each old row that is only a lot
    cleared: Sequence[ClearedOrder]  # those that the next list may have again
    unlisted: frozenset[str] = frozenset()  # started orders that stay, though the list lacks them


def matched(
    tables: Instance, today: OrderList, under_way: Set[str], interview: Interview
) -> Matched:
    """Return the rows of Jobs by today's list. `under_way` names those started and not finished."""
    titles = list(dict.fromkeys([*tables.note_titles, *today.note_titles]))
    orders = [_in_our_columns(order, today, tables, titles) for order in today.orders]
    orders = list(_in_our_spelling(orders, tables))
    listing = _by_our_names(orders, tables, interview)
    cleared = _take_off_cleared(listing, tables, interview)
    owners = {
        row.name: owner
        for row in tables.orders
        if row.name not in listing and (owner := _owner(row.name, listing))
    }
    groups = defaultdict(list)
    for row in tables.orders:
        blanks = [""] * (len(titles) - len(row.notes))
        groups[owners.get(row.name, row.name)].append(replace(row, notes=[*row.notes, *blanks]))
    rows, unlisted = [], set()
    noted = [title in today.note_titles for title in titles]
    for name, group in groups.items():
        if name in listing:
            rows += _updated(group, listing[name], today.fields, noted, tables.per_piece)
        elif name in under_way and _stays(name, interview):
            rows += group
            unlisted.add(name)
    new = [order for name, order in listing.items() if name not in groups]
    rows += _like_their_products(new, tables, today.fields, interview)
    return Matched(rows, titles, owners, cleared, frozenset(unlisted))


def _in_our_columns(order: Job, today: OrderList, tables: Instance, titles: Sequence[str]) -> Job:
    columns = {name_key(name): k for k, name in enumerate(tables.column_names)}
    times = [0.0] * len(columns)
    for name, value in zip(today.time_columns, order.times, strict=False):
        if name_key(name) in columns:
            times[columns[name_key(name)]] = value
        elif value:
            raise InputError(
                tr("The order list has times for “{name}”, and Jobs has no such column.", name=name)
            )
    notes = dict(zip(today.note_titles, order.notes, strict=True))
    return replace(order, times=times, notes=[notes.get(t, "") for t in titles], position=None)


def _in_our_spelling(orders: Sequence[Job], tables: Instance) -> Iterator[Job]:
    """Of products and families, which routings and changeovers refer to."""
    names = [name for row in tables.orders for name in (row.product, row.family)]
    names += [name for row in tables.changeovers for name in (row.from_family, row.to_family)]
    names += [step.product for step in tables.routings]
    ours = {name_key(name): name for name in names if name}

    def spelled(name: str | None) -> str | None:
        return name and ours.setdefault(name_key(name), name)

    return (replace(o, product=spelled(o.product), family=spelled(o.family)) for o in orders)


def _by_our_names(orders: Sequence[Job], tables: Instance, interview: Interview) -> dict[str, Job]:
    ours = defaultdict(list)
    for row in tables.orders:
        ours[name_key(row.name)].append(row.name)
    namesakes: dict[str, list[Job]] = defaultdict(list)
    first_spelling: dict[str, str] = {}
    for order in orders:
        key = name_key(order.name)
        names = ours.get(key) or [first_spelling.setdefault(key, order.name)]
        name = order.name if order.name in names else _which(order.name, names, interview)
        namesakes[name].append(replace(order, name=name))
    return {
        order.name: order
        for rows in namesakes.values()
        for order in _told_apart(rows, namesakes.keys(), tables.per_piece, interview)
    }


def _take_off_cleared(
    listing: dict[str, Job], tables: Instance, interview: Interview
) -> list[ClearedOrder]:
    """Take what was finished and cleared off the list, and return what the list still had."""
    names = {name_key(name): name for name in listing}
    cleared, planned = defaultdict(list), defaultdict[str | None, float](float)
    for part in tables.cleared:
        key = name_key(part.name)
        name = names.get(key) or names.get(_owner(key, names) or "")
        products = (part.product, listing[name].product) if name else ()
        if name and len({name_key(product) for product in products if product}) < 2:
            cleared[name].append(part)
    for row in tables.orders:
        planned[row.name if row.name in listing else _owner(row.name, listing)] += row.pieces
    finished, lowered = [], []
    for name, parts in cleared.items():
        order, made = listing[name], sum(part.quantity or math.inf for part in parts)
        rest = (order.quantity or 0) - made
        if rest > MIN_TIME and order.quantity != planned.get(name):
            listing[name] = replace(
                part_of(order, name, rest, tables.per_piece), priority=order.priority
            )
            lowered.append(f"{name} ({number_text(made, 6)})")
        elif name not in planned:
            finished.append(listing.pop(name).name)
    for text, jobs in ((STILL_LISTED, finished), (_TAKEN_OFF, lowered)):
        interview.notices += [tr(text, jobs=listed(jobs))] if jobs else []
    return [part for parts in cleared.values() for part in parts]


def _which(name: str, ours: Sequence[str], interview: Interview) -> str:
    if len(ours) == 1:
        return ours[0]
    text = tr("“{name}” in the order list fits {jobs}. Which is it?", name=name, jobs=listed(ours))
    return interview.ask(TWICE, name, text, {one: one for one in ours})


def _told_apart(
    rows: list[Job], taken: Set[str], per_piece: bool, interview: Interview
) -> list[Job]:
    first = rows[0]
    if len(rows) == 1:
        return rows
    choices = {"separate": tr("They are separate orders; number the later ones")}
    if len({(row.product, row.times if per_piece else None) for row in rows}) == 1:
        choices["add"] = tr("They are one order; add them up, with the earliest due date")
    choices |= {"first": tr("Only the first counts"), "last": tr("Only the last counts")}
    text = tr(
        "{job} is in the order list {count} times. What do its rows mean?",
        job=first.name,
        count=len(rows),
    )
    answer = interview.ask(TWICE, first.name, text, choices)
    if answer == "separate":
        names = (name for n in count(2) if (name := f"{first.name} ({n})") not in taken)
        return [first, *(replace(row, name=next(names)) for row in rows[1:])]
    if answer == "add":
        due = min((row.due for row in rows if row.due is not None), key=_sooner, default=None)
        priority = max(row.priority for row in rows)
        return [replace(joined(first.name, rows, per_piece), due=due, priority=priority)]
    return [first if answer == "first" else rows[-1]]


def _sooner(due: Moment) -> tuple[bool, Moment]:
    is_day = isinstance(due, date) and not isinstance(due, datetime)
    return isinstance(due, date), datetime.combine(due, time.max) if is_day else due  # type: ignore[arg-type]


def _owner(name: str, listing: Container[str]) -> str | None:
    """A row `A/3` that the list lacks is a lot of its order `A`."""
    while lot := re.fullmatch(r"(.+)/\d+", name):
        if (name := lot[1]) in listing:
            return name
    return None


def _updated(
    rows: Sequence[Job], new: Job, fields: Set[str], noted: Sequence[bool], per_piece: bool
) -> list[Job]:
    old = joined(new.name, rows, per_piece)
    stated: dict[str, Any] = {key: getattr(new, key) for key in CLEARED_BY_A_BLANK if key in fields}
    stated |= {key: value for key in KEPT_BY_A_BLANK if (value := getattr(new, key)) is not None}
    notes = [pair[is_listed] for *pair, is_listed in zip(old.notes, new.notes, noted, strict=True)]
    order = replace(old, **stated, times=new.times if any(new.times) else old.times, notes=notes)
    if rows[0] is old or (order.pieces, order.lot_size) != (old.pieces, old.lot_size):
        return [order]
    return [
        replace(
            part_of(order, row.name, row.pieces, per_piece),
            lot_size=row.lot_size,
            position=row.position,
        )
        for row in rows
    ]


def _stays(name: str, interview: Interview) -> bool:
    text = tr("{job} has started, but is not in the order list. What becomes of it?", job=name)
    choices = {
        "remove": tr("Remove it: it is finished or cancelled"),
        "keep": tr("Keep it, and plan what is left"),
    }
    return interview.ask(GONE, name, text, choices) == "keep"


def _like_their_products(
    orders: Sequence[Job], tables: Instance, fields: Set[str], interview: Interview
) -> Iterator[Job]:
    """What the list has no column for comes from a product's other orders, if they all agree."""
    by_product = defaultdict(list)
    for row in tables.orders:
        by_product[row.product].append(row)
    wanted = [key for key in ("lot_size", "family", "times") if key not in fields]
    completed = []
    for order in orders:
        usual = {}
        for key in wanted if order.product else ():
            values = {getattr(row, key) for row in by_product[order.product]}
            fits = {"times": tables.per_piece, "lot_size": order.quantity}.get(key, True)
            if fits and len(values) == 1 and values != {getattr(order, key)}:
                usual[key] = values.pop()
        completed += [order.name] * bool(usual)
        yield replace(order, **usual)
    if completed:
        interview.notices.append(
            tr(
                "New orders took a lot size, family or times from their product's other orders: "
                "{jobs}.",
                jobs=listed(completed),
            )
        )


@dataclass(frozen=True)
class StartedOrder:
    """A started order is one as it was issued, with its lots that have started or finished."""

    order: Job
    started: Lots  # with the finished ones
    finished: Lots

    @property
    def last_open_lot(self) -> str | None:
        """Return the last lot that is started and not finished, which more pieces could join."""
        return next(
            (name for name in reversed(list(self.started)) if name not in self.finished), None
        )


def with_started_lots_kept(
    order: Job,
    issued: StartedOrder,
    tables: Instance,
    taken: Set[str],
    interview: Interview,
    *,
    is_listed: bool,
) -> list[Job]:
    """Return the rows of Jobs for `order`. `taken` has the names of all other rows."""
    lots = dict(issued.started)
    is_made_again = issued.order.has_quantity and order.pieces > issued.order.pieces
    is_made_again &= issued.last_open_lot is None
    if _is_only_a_figure(order, issued.order, tables) and not is_made_again:
        return [order]
    if order.pieces < issued.order.pieces:
        order, lots = _lowered(order, issued, interview, is_listed)
    if _splits_into(order, lots, taken):
        return [order]
    if order.pieces > issued.order.pieces and (lot := _lot_to_join(order, issued, interview)):
        lots[lot] += order.pieces - issued.order.pieces
        if _splits_into(order, lots, taken):
            return [order]
    return _as_rows(order, _with_the_rest(order, lots, taken), tables)


def _is_only_a_figure(order: Job, was: Job, tables: Instance) -> bool:
    """With times per job, the quantity of a single lot changes no work."""
    product = routing_name(order, {step.product for step in tables.routings})
    has_rate = any(step.rate for step in tables.routings if step.product == product)
    is_single = len(split(order)) == len(split(was)) == 1 and was.name == order.name
    is_same = order.pieces == was.pieces or order.times == was.times
    return is_single and is_same and not (tables.per_piece or has_rate)


def _lowered(
    order: Job, issued: StartedOrder, interview: Interview, is_listed: bool
) -> tuple[Job, dict[str, float]]:
    lots, finished = dict(issued.started), sum(issued.finished.values())
    started = tidy(sum(lots.values()))
    if math.isclose(finished, issued.order.pieces):
        return replace(order, quantity=issued.order.quantity), lots
    choices = {"total": tr("It is the whole order; started lots keep their sizes")}
    if finished and is_listed:
        choices["open"] = tr("It is what is still open, besides the finished lots")
    if finished < order.pieces < started:
        choices["shrink"] = tr("It is the whole order; started lots become smaller")
    text = tr(
        "The quantity of {job} falls from {old} to {new}, with {started} started and {finished} "
        "of those finished. What does the new quantity mean?",
        job=order.name,
        old=number_text(issued.order.pieces, 6),
        new=number_text(order.pieces, 6),
        started=number_text(started, 6),
        finished=number_text(finished, 6),
    )
    answer = interview.ask(FEWER, order.name, text, choices) if len(choices) > 1 else "total"
    if answer == "open":
        order = replace(order, quantity=tidy(order.pieces + finished))
    if answer == "shrink":
        for name in reversed([name for name in lots if name not in issued.finished]):
            lots[name] = max(0.0, tidy(lots[name] - (sum(lots.values()) - order.pieces)))
        return order, {name: pieces for name, pieces in lots.items() if pieces}
    if order.pieces < started:
        interview.notices.append(
            tr(
                "{job} stays at {started} pieces instead of {new}, as so many have been started.",
                job=order.name,
                started=number_text(started, 6),
                new=number_text(order.pieces, 6),
            )
        )
        order = replace(order, quantity=started)
    return order, lots


def _lot_to_join(order: Job, issued: StartedOrder, interview: Interview) -> str | None:
    """Return the lot that the extra pieces join, or None if they are a new one."""
    if (lot := issued.last_open_lot) is None:
        interview.notices.append(
            tr(
                "All that was started of {job} is finished, so its {count} extra pieces begin at "
                "the first step.",
                job=order.name,
                count=number_text(order.pieces - issued.order.pieces, 6),
            )
        )
        return None
    text = tr(
        "{job} has started, and its quantity rises from {old} to {new}. "
        "Are the extra pieces a new lot?",
        job=order.name,
        old=number_text(issued.order.pieces, 6),
        new=number_text(order.pieces, 6),
    )
    choices = {
        "new-lot": tr("Yes: they begin at the first step"),
        "same-lot": tr("No: they are as far along as {lot}", lot=lot),
    }
    return lot if interview.ask(EXTRA, order.name, text, choices) == "same-lot" else None


def _splits_into(order: Job, lots: Lots, taken: Set[str]) -> bool:
    usual = {lot.name: lot.pieces for lot in split(order)}
    return taken.isdisjoint(usual) and all(
        math.isclose(usual.get(name, 0), pieces) for name, pieces in lots.items()
    )


def _with_the_rest(order: Job, lots: Lots, taken: Set[str]) -> Lots:
    left = round(order.pieces - sum(lots.values()), 9)
    sizes = [lot.pieces for lot in split(replace(order, quantity=left))] if left > 0 else []
    names = (name for name in _lot_names(order, 1 + (order.name in lots)) if name not in lots)
    rest = zip((name for name in names if name not in taken), sizes, strict=False)
    return dict(sorted([*lots.items(), *rest], key=lambda lot: (len(lot[0]), lot[0])))


def _lot_names(order: Job, first: int = 1) -> Iterator[str]:
    return (f"{order.name}/{number}" for number in count(first))


def _as_rows(order: Job, lots: Lots, tables: Instance) -> list[Job]:
    """The first lots share the order's row, as far as its lot size gives them."""
    size = order.lot_size or math.inf
    full = sum(1 for _ in takewhile(lambda name: lots.get(name) == size, _lot_names(order)))
    shared = full + (lots.get(f"{order.name}/{full + 1}", math.inf) < size)
    names = [f"{order.name}/{number + 1}" for number in range(shared if shared > 1 else 0)]
    pieces = sum(lots[name] for name in names)
    rows = [part_of(order, order.name, pieces, tables.per_piece)] if names else []
    product = order.product or routing_name(order, {step.product for step in tables.routings})
    for name, pieces in lots.items():
        if name not in names:
            row = part_of(order, name, pieces, tables.per_piece)
            lot_size = order.lot_size if pieces <= size else None
            rows.append(replace(row, product=product, lot_size=lot_size, position=None))
    return rows
