"""A log drawn from known figures gives them back."""

import numpy as np
import pytest
from scipy.stats import chi2

from solver.importing.stop_log.fitting import MachineFigures, fit
from solver.importing.stop_log.log import Entry, StopLog, seconds_of
from tests.books import JOBS, write_book
from tests.failures.logs import HEADER, MONDAY, at, drawn_stops, figures, write_log

KNOWN = {"Press 7": (600, 30, 1.2), "Saw": (300, 60, 0.5)}
SHIFTS = [["Day", "Start", "End"], ["Mon-Fri", "08:00", "16:00"]]
SETTINGS = [["Time unit", "min"], ["Plan start", "2027-09-06 08:00"]]


def test_shuffled_split_and_repeated_rows_among_planned_stops(flowshop, tmp_path):
    rng, tidy, messy = np.random.default_rng(0), [], []
    for name, known in KNOWN.items():
        for start, end in drawn_stops(rng, *known, running=300_000):
            tidy.append([name, at(start), at(end)])
            cut, inside = sorted(rng.uniform(start, end, 2))
            for part in ((start, cut), (cut, end), (cut, end), (start, inside)):
                spelling = rng.choice([name, name, name.upper(), name.replace(" ", "")])
                messy.append([spelling, *map(at, part), "Breakdown"])
            messy.append([name, at(end), at(end + 200), "Planned"])
    rng.shuffle(messy)
    flags = "--running", "5000h", "--json"
    run = flowshop("failures", write_log(tmp_path / "tidy.csv", tidy), *flags)
    assert list(run.json) == ["time_unit", "machines"] and run.json["time_unit"] == "min"
    assert [row.pop("name") for row in run.json["machines"]] == list(KNOWN)
    for row, known in zip(run.json["machines"], KNOWN.values(), strict=True):
        assert list(row) == ["stops", "mtbf", "repair", "repair_variation"]
        assert list(row.values())[1:] == pytest.approx(known, rel=0.15)
    log = write_log(tmp_path / "messy.csv", messy, [*HEADER, "Cause"])
    again = flowshop("failures", log, "--only", "cause=breakdown", *flags).json["machines"]
    assert [row.pop("name") for row in again] == list(KNOWN)
    assert again == run.json["machines"]


def test_with_shifts_the_figures_come_back_without_a_running_time(flowshop, tmp_path):
    def on_the_clock(worked):
        days, minutes = divmod(worked, 480)
        return at(1440 * (days + 2 * (days // 5)) + 480 + minutes)

    stops = drawn_stops(np.random.default_rng(1), 300, 100, 1, running=300_000)
    log = write_log(tmp_path / "log.csv", [["Saw", *map(on_the_clock, stop)] for stop in stops])
    book = write_book(tmp_path / "line.xlsx", Jobs=JOBS, Shifts=SHIFTS, Settings=SETTINGS)
    run = flowshop("failures", log, "--into", book, "--json")
    count, mean = len(stops), np.mean([end - start for start, end in stops])
    assert figures(run)["Saw"] == pytest.approx((count, 300_000 / count, mean), rel=0.005)
    assert "estimated from the shifts" in run.err


def test_closed_hours_do_not_count_and_do_not_part_a_stop(flowshop, tmp_path):
    rows = [
        ["Saw", "2027-03-05 15:30", "2027-03-08 08:20"],  # over a weekend
        ["Mill", "2027-03-02 15:00", "2027-03-02 16:00"],
        ["Mill", "2027-03-03 08:00", "2027-03-03 08:10"],
        ["Mill", "2027-03-06 10:00", "2027-03-06 11:00"],  # a Saturday
    ]
    book = write_book(tmp_path / "line.xlsx", Jobs=JOBS, Shifts=SHIFTS, Settings=SETTINGS)
    run = flowshop("failures", write_log(tmp_path / "log.csv", rows), "--into", book, "--json")
    assert figures(run) == {"Saw": (1, 5 * 480 - 50, 50), "Mill": (1, 5 * 480 - 70, 70)}
    assert "outside the shifts: 1 (log!A5)" in run.err


@pytest.mark.parametrize("stops", [1, 4, 9])
def test_few_stops_get_the_exact_poisson_range(stops):
    exact = 2_000 / chi2.ppf([0.95, 0.05], [2 * stops + 2, 2 * stops])
    assert MachineFigures("Saw", (), stops, 1_000, 5, 1).mtbf_range == pytest.approx(exact)


def back_test_of(stops):
    entries = [Entry("Saw", seconds_of(MONDAY) + 60 * a, 60 * (b - a)) for a, b in stops]
    return fit(StopLog(entries), 1e6).back_test


def test_the_promise_holds_9_times_in_10_on_a_log_drawn_from_the_model():
    test = back_test_of(drawn_stops(np.random.default_rng(2), 400, 8, 2, running=6_000 * 1440))
    assert test.held / test.stretches == pytest.approx(0.9, abs=0.02)
    assert test.held_if_fixed / test.stretches < 0.85
    assert test.clustering == pytest.approx(1, abs=0.1)


def test_the_back_test_is_fitted_on_the_earlier_part_alone():
    rng, half = np.random.default_rng(3), 200 * 1440
    worse = [(half + a, half + b) for a, b in drawn_stops(rng, 100, 8, 1, 0.9 * half)]
    test = back_test_of(drawn_stops(rng, 400, 8, 1, 0.97 * half) + worse)
    assert test.held / test.stretches < 0.2


def test_a_short_log_has_no_back_test():
    assert back_test_of(drawn_stops(np.random.default_rng(4), 100, 8, 1, 10 * 1440)) is None
