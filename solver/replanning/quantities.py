"""Change the quantity of an order that has started. Its started lots keep their names and sizes."""

import math
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, replace
from itertools import count, takewhile

from solver.model.instance import Instance
from solver.model.language import tr
from solver.model.lots import split
from solver.model.order_list import part_of
from solver.model.records import Job
from solver.model.routings import routing_name
from solver.replanning.questions import EXTRA, FEWER, Interview
from solver.text.wording import number_text, tidy

Lots = Mapping[str, float]  # pieces by name


@dataclass(frozen=True)
class StartedOrder:
    """As it was issued."""

    order: Job
    started: Lots  # with the finished ones
    finished: Lots

    @property
    def last_open_lot(self) -> str | None:
        """The last lot that has started and is not finished, which more pieces could join."""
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
    """The rows of Jobs for `order`. `taken` has the names of all other rows."""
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
