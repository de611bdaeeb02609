"""Taillard's (1993) instances from their seeds, with failure data added by a fixed rule."""

import csv
from pathlib import Path

import numpy as np

from solver.model.instance import Instance


def table(name):
    with Path(__file__).with_name(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


SPECS = {row["name"]: row for row in table("taillard.csv")}
REFERENCE = {(row["name"], float(row["weight"])): row for row in table("reference.csv")}


def uniforms(seed):
    while True:
        seed = seed * 16807 % 2147483647
        yield seed / 2147483647


def generate(jobs, machines, seed, failures=True):
    u = uniforms(seed)
    times = np.array([[1 + int(99 * next(u)) for _ in range(jobs)] for _ in range(machines)]).T
    if not failures:
        return Instance.from_arrays(times)
    u = uniforms(seed)
    data = [(200 + int(601 * next(u)), 10 + int(41 * next(u))) for _ in range(machines)]
    return Instance.from_arrays(times, *zip(*data, strict=True))


def taillard(name, failures=True):
    spec = SPECS[name]
    return generate(int(spec["jobs"]), int(spec["machines"]), int(spec["time_seed"]), failures)
