"""A log's figures in the planner's words, the same in the window and on the command line."""

from solver.importing.failures.back_test import BackTest
from solver.importing.failures.figures import MachineFigures
from solver.importing.failures.log import StopLog, moment_of
from solver.model.calendar import DAY
from solver.model.language import tr
from solver.model.units import SECONDS_IN
from solver.model.wording import number_text, with_unit

CLUSTERED = 1.5
BEYOND_CHANCE = 1.645  # standard deviations: one log in twenty, on each side


def hours_text(seconds: float) -> str:
    return f"{number_text(seconds / SECONDS_IN['h'])} h"


def period_text(log: StopLog) -> str:
    if not log.has_dates:
        return ""
    begin, end = log.period
    return tr(
        "The log runs from {first} to {last}, which is {hours} by the clock.",
        first=moment_of(begin).date(),
        last=moment_of(end - DAY).date(),
        hours=hours_text(end - begin),
    )


def figure_titles(unit: str) -> list[str]:
    timed = (with_unit(title, unit) for title in (tr("MTBF"), tr("Repair time")))
    return [tr("Machine"), tr("Stops"), *timed, tr("Repair variation")]


def figure_texts(figures: MachineFigures, unit: str) -> list[str]:
    times = (figures.mtbf, figures.repair)
    return [
        figures.name,
        f"{figures.stops:,}",
        *("–" if time is None else number_text(time / SECONDS_IN[unit]) for time in times),
        f"{figures.repair_variation:.2f}",
    ]


def few_stops_text(figures: MachineFigures) -> str:
    if figures.mtbf_range is None:
        return ""
    low, high = map(hours_text, figures.mtbf_range)
    if figures.stops == 1:
        return tr(
            "{name} has only one stop, so its MTBF could be anywhere from {low} to {high}, "
            "and its repair variation is assumed.",
            name=figures.name,
            low=low,
            high=high,
        )
    return tr(
        "{name} has only {stops} stops, so its MTBF could be anywhere from {low} to {high}.",
        name=figures.name,
        stops=figures.stops,
        low=low,
        high=high,
    )


def back_test_text(test: BackTest | None) -> str:
    if test is None:
        return tr(
            "There is no back-test. That needs dates, 20 working days and about 60 stops or more."
        )
    sentences = [
        tr(
            "Back-test: figures from the first {days:,} working days promised the downtime of "
            "each later day “9 times in 10”.",
            days=test.fitted_days,
        )
        if test.days_in_a_stretch == 1
        else tr(
            "Back-test: figures from the first {days:,} working days promised the downtime of "
            "each later stretch of {size:,} days “9 times in 10”.",
            days=test.fitted_days,
            size=test.days_in_a_stretch,
        ),
        tr(
            "That held {held:,} times in {all:,} ({share:.0%}); with fixed repair times, "
            "{fixed:,} times ({fixed_share:.0%}).",
            held=test.held,
            all=test.stretches,
            share=test.held / test.stretches,
            fixed=test.held_if_fixed,
            fixed_share=test.held_if_fixed / test.stretches,
        ),
    ]
    if test.surplus < -BEYOND_CHANCE:
        sentences.append(tr("So take the plan's promise as optimistic."))
    elif test.surplus > BEYOND_CHANCE:
        sentences.append(tr("So the promise was cautious: the later part went better."))
    if test.clustering > CLUSTERED:
        sentences.append(
            tr(
                "The stops come in clusters: their number varies {times:.1f} times as much as "
                "the plan assumes.",
                times=test.clustering,
            )
        )
    return " ".join(sentences)
