"""The back-test on a real log, and the time for a long one. `--files` holds brick_line.csv."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from solver.importing.reader import open_files
from solver.importing.stop_log.fitting import fit
from solver.importing.stop_log.reading import read_log
from tests.benchmarks.measuring import OPTIONS, row, seconds
from tests.failures.logs import at, drawn_stops, write_log

FAILURES = ("StopGroup", "FAILURE")
SERIES = {
    "failures": [FAILURES],
    "failures of the dryer": [FAILURES, ("StopLocation", "DRYER")],
    "failures of the cutter": [FAILURES, ("StopLocation", "CUTTER")],
    "unplanned stops": [("StopType", "Unplanned")],
    "material stops": [("StopGroup", "MATERIALS")],
}


def fitted(path, only=()):
    return fit(read_log(open_files([path]), only=only).log, 450 * 3_600)


def stop_log(quick):
    with TemporaryDirectory() as folder:
        rng, running = np.random.default_rng(0), 30_000 if quick else 600_000
        stops = ((f"M{k}", *s) for k in range(50) for s in drawn_stops(rng, 300, 9, 2, running))
        rows = [[name, at(start), at(end)] for name, start, end in stops]
        path = write_log(Path(folder, "log.csv"), rows)
        row(f"seconds for {len(rows):,} rows", seconds(lambda: fitted(path), 1))
    if OPTIONS.files is None:
        print("Skipped: the real log needs --files")
        return
    row("", "stops", "days in a stretch", "stretches", "held", "if fixed", "clustering")
    for name, only in SERIES.items():
        result = fitted(OPTIONS.files / "brick_line.csv", only)
        stops = sum(machine.stops for machine in result.machines)
        row(name, stops, *result.back_test[1:] if result.back_test else ["too short"])
