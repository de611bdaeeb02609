"""The benchmark formats of the literature, which are lines of bare numbers.

A line's times come as they stand. A shop comes as the sheets of our own format.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from solver.model.checks import size_problem
from solver.model.language import tr
from solver.model.problems import InputError
from solver.workbook.cells import Book, Sheet

Steps = list[list[tuple[float, float]]]  # per step, each machine that can do it with its time

_USUAL_COUNT = 20  # machines in a stage, at most
_NUMBERS = re.compile(r"\s*\d+(\.\d+)?(\s+\d+(\.\d+)?)*\s*")
_INSTANCE = re.compile(r"\s*instance\s+(\S+)\s*", re.IGNORECASE)


def benchmark_book(lines: list[str], name: str, suffix: str) -> Book | None:
    """Return the book of a text in one of these formats, or None if it is in none of them."""
    flow_shops = _flow_shops(lines, name)
    line_book = Book.of(*flow_shops) if flow_shops else None
    filled = {number: line for number, line in enumerate(lines, 1) if line.strip()}
    if len(filled) < 2 or not all(map(_NUMBERS.fullmatch, filled.values())):
        return line_book
    rows = {number: [float(cell) for cell in line.split()] for number, line in filled.items()}
    if hybrid := _hybrid_shop(list(rows.values()), is_stated=suffix == ".hfs"):
        return Book.of(*hybrid, notices=(tr("The file was read as a hybrid flow shop."),))
    may_be_line = bool(flow_shops) and len({len(row) for row in [*rows.values()][1:]}) == 1
    flexible = _flexible_shop(rows, may_be_line)
    if flexible and may_be_line and suffix != ".fjs":
        raise InputError(
            tr(
                "The numbers could be a table of times or a flexible job shop. For a table, put "
                "the machines' names in place of the first line. For a flexible job shop, let the "
                "file's name end in .fjs."
            )
        )
    if flexible:
        return Book.of(*flexible, notices=(tr("The file was read as a flexible job shop."),))
    return line_book


def _flow_shops(lines: list[str], file_name: str) -> list[Sheet]:
    """Return a sheet per instance: a line `jobs machines …` and its numbers, among any prose."""
    numeric = [row for row, line in enumerate(lines) if _NUMBERS.fullmatch(line)]
    sheets: list[Sheet] = []
    at = 0
    while at < len(numeric):
        size = lines[numeric[at]].split()
        if len(size) not in (2, 3, 4, 5) or not (size[0].isdigit() and size[1].isdigit()):
            return []
        cells = int(size[0]) * int(size[1])
        first = lines[numeric[at + 1]].split() if at + 1 < len(numeric) else []
        rows = int(size[0] if len(first) in (int(size[1]), 2 * int(size[1])) else size[1])
        if not cells or len(first) * rows not in (cells, 2 * cells):
            return []
        before = lines[numeric[at - 1] + 1 if at else 0 : numeric[at]]
        named = [found[1] for line in before if (found := _INSTANCE.fullmatch(line))]
        name = named[-1] if named else str(len(sheets) + 1)
        sheet = Sheet(name + "'" * sum(s.name.rstrip("'") == name for s in sheets), decimal=".")
        for row in numeric[at : at + rows + 1]:
            for column, cell in enumerate(lines[row].split()):
                sheet.put(row, column, float(cell))
        sheets.append(sheet)
        at += rows + 1
    if len(sheets) == 1 and sheets[0].name == "1":
        sheets[0].name = file_name
    return sheets


def _hybrid_shop(rows: list[list[float]], is_stated: bool) -> list[Sheet]:
    """Read the number of jobs, the number of stages, each stage's machines, and a row per job."""
    jobs, stages, *table = rows
    counts, *times = table or [[]]
    # With one stage, it is a column of numbers like any other.
    if len(jobs) > 1 or stages != [len(counts)] or len(counts) < 2:
        return []
    if not all(count >= 1 and count.is_integer() for count in counts):
        return []
    if jobs != [len(times)] or any(len(row) != len(counts) for row in times):
        if max(counts) > _USUAL_COUNT:
            return []
        raise InputError(
            tr(
                "The file starts like a hybrid flow shop, but {jobs:g} lines of {stages} times do "
                "not follow. If it is a table of times, put the machines' names in place of the "
                "first two lines.",
                jobs=jobs[0],
                stages=len(counts),
            )
        )
    may_be_header = counts == list(range(1, len(counts) + 1))
    if (may_be_header or max(counts) > _USUAL_COUNT) and not is_stated:
        raise InputError(
            tr(
                "The third line could belong to a table of times, or count the machines of a "
                "hybrid flow shop. For a table, put the machines' names in place of the first two "
                "lines. For a hybrid flow shop, let the file's name end in .hfs."
            )
        )
    names = [f"S{stage}" for stage in range(1, len(counts) + 1)]
    return [
        _sheet("Jobs", ["Job", *names], ([f"J{job}", *row] for job, row in enumerate(times, 1))),
        _sheet("Machines", ["Machine", "Count"], zip(names, counts, strict=True)),
        _settings(),
    ]


def _flexible_shop(rows: dict[int, list[float]], may_be_line: bool) -> list[Sheet]:
    """Read `jobs machines`, perhaps with the mean choice of machines, and a line per job."""
    (_, size), *body = rows.items()
    if len(size) not in (2, 3) or not (size[0].is_integer() and size[1].is_integer()):
        return []
    jobs, machines = int(size[0]), int(size[1])
    routes = {line: _steps(row, machines) for line, row in body}
    broken = [line for line, steps in routes.items() if not steps]
    used = {machine for steps in routes.values() for step in steps for machine, _ in step}
    if broken or len(routes) != jobs or {0, machines} <= used:
        if may_be_line or 2 * len(broken) > len(routes):
            return []
        raise _damaged(broken, len(routes), jobs)
    if problem := size_problem(1, machines):
        raise InputError(problem)
    first = 0 if 0 in used else 1
    routings = (
        (f"J{job}", float(number), f"M{machine:.0f}", time)
        for job, steps in enumerate(routes.values(), 1)
        for number, step in enumerate(steps, 1)
        for machine, time in step
    )
    return [
        _sheet("Jobs", ["Job"], ([f"J{job}"] for job in range(1, jobs + 1))),
        _sheet("Routings", ["Product", "Step", "Machine", "Time"], routings),
        _sheet("Machines", ["Machine"], ([f"M{first + at}"] for at in range(machines))),
        _settings(),
    ]


def _steps(row: list[float], machines: int) -> Steps:
    """Read the number of steps, and for each its number of machines and machine-time pairs."""
    numbers = iter(row[1:])
    steps = []
    for count in numbers:
        pairs = list(islice(numbers, 2 * int(min(count, len(row)))))
        known = all(machine.is_integer() and machine <= machines for machine in pairs[::2])
        if not pairs or len(pairs) != 2 * count or not known:
            return []
        steps.append(list(zip(pairs[::2], pairs[1::2], strict=True)))
    return steps if len(steps) == row[0] else []


def _damaged(broken: list[int], found: int, jobs: int) -> InputError:
    if broken:
        fault = tr("Line {line} does not hold a job's steps.", line=broken[0])
    elif found != jobs:
        fault = tr("Its first line says {jobs} jobs, and it has {found}.", jobs=jobs, found=found)
    else:
        fault = tr("It uses more machines than its first line says.")
    return InputError(tr("The file looks like a flexible job shop. {fault}", fault=fault))


def _settings() -> Sheet:
    return _sheet(
        "Settings", ["Setting", "Value"], [["Format version", 2.0], ["Overtaking", "yes"]]
    )


def _sheet(name: str, header: list[str], rows: Iterable[Sequence[str | float]]) -> Sheet:
    sheet = Sheet(name)
    for row, cells in enumerate(chain([header], rows)):
        for column, cell in enumerate(cells):
            sheet.put(row, column, cell)
    return sheet
