"""A random shop, written in a random way, is read exactly once its questions are truly answered."""

import random
import re
from typing import NamedTuple

import pytest

from solver.importing.reader import interpret
from solver.importing.tables.pages import Files
from solver.workbook.cells import Book, Sheet, column_name
from tests.importing.answering import approximately, routes_of

WORDS = {
    "job": ["Order", "Work order no.", "Auftrag", "Pedido", "订单号", "Sipariş", "Xq"],
    "product": ["Item", "Part number", "Artikel", "Producto", "物料编码", "Article", "Yq"],
    "quantity": ["Qty", "Order quantity", "Menge", "Cantidad", "数量", "Miktar", "Zq"],
    "step": ["Op", "Step", "Vorgang", "Secuencia", "工序号", "Sıra", "Vq"],
    "machine": ["Machine", "Work centre", "Arbeitsplatz", "Máquina", "设备", "Tezgah", "Wq"],
    "setup": ["Setup", "Set-up time", "Rüstzeit", "Preparación", "准备时间", "Réglage", "Kq"],
    "time": ["Run", "Run time", "Bearbeitungszeit", "Tiempo", "加工时间", "Süre", "Jq"],
    "count": ["Count", "No. of machines", "Anzahl", "Nº de máquinas", "台数", "Machines", "Hq"],
}
UNRELATED = ["Unit price", "Weight (kg)", "Drawing no.", "Customer", "Week", "Cost centre", "Fq"]
MACHINES = ["Saw", "Mill", "Kilo", "Oven", "WC-310", "Lap"]
SECONDS = {"s": 1, "min": 60, "h": 3_600}
MOST_QUESTIONS = 8


class Export(NamedTuple):
    """A table, with what its author knows: its kind, and each column's role (None if unrelated)."""

    kind: str
    roles: list
    rows: list


def random_shop(rng, is_line):
    machines = rng.sample(MACHINES, rng.randint(2, 5))
    routings = {}
    for number in range(rng.randint(2, 5)):
        route = machines if is_line else rng.choices(machines, k=rng.randint(2, 4))
        steps = [(name, rng.randint(1, 40), rng.randint(1, 99) / 4) for name in route]
        routings[rng.choice([f"P-{number}", f"{50_100 + number}"])] = steps
    products = [*routings, *rng.choices(list(routings), k=rng.randint(0, 4))]
    orders = [(f"W{700 + n}", product, rng.randint(2, 300)) for n, product in enumerate(products)]
    counts = {name: rng.choice([1, 1, 2, 3]) for name in machines}
    return orders, routings, counts


def expected_routes(orders, routings, counts, has_setups):
    def each(name):
        return [name] if counts[name] == 1 else [f"{name} {n + 1}" for n in range(counts[name])]

    return {
        job: [
            dict.fromkeys(each(name), has_setups * setup + quantity * time)
            for name, setup, time in routings[product]
        ]
        for job, product, quantity in orders
    }


def tables_of(rng, layout, orders, routings, counts):
    word = {role: rng.choices(words, [4] * 6 + [1])[0] for role, words in WORDS.items()}
    unit, setup_unit = rng.choice(list(SECONDS)), rng.choice(list(SECONDS))
    run, suffix, written = rng.choice(
        [
            ("time", f"({unit}/pc)", lambda minutes: minutes * 60 / SECONDS[unit]),
            ("time", f"[{unit}/100 pcs]", lambda minutes: minutes * 6_000 / SECONDS[unit]),
            ("rate", f"(pcs/{unit})", lambda minutes: SECONDS[unit] / 60 / minutes),
        ]
    )
    word |= {"setup": f"{word['setup']} ({setup_unit})", run: f"{word['time']} {suffix}"}
    order_roles, step_roles = ["job", "product", "quantity"], ["step", "machine", "setup", run]

    def table(kind, roles, rows):
        return Export(kind, roles, [[word[role] for role in roles], *rows])

    def steps(product):
        for n, (name, setup, time) in enumerate(routings[product], 1):
            yield [10 * n, name, setup * 60 / SECONDS[setup_unit], written(time)]

    machines = table("machines", ["machine", "count"], counts.items())
    if layout == "flat":
        rows = ([*order, *step] for order in orders for step in steps(order[1]))
        return [machines, table("routings", order_roles + step_roles, rows)]
    if layout == "by machine":
        header = [word["product"], *(f"{name} {suffix}" for name in counts)]
        rows = ([product, *(step[3] for step in steps(product))] for product in routings)
        roles = ["product", *["rate" if run == "rate" else "machine"] * len(counts)]
        work = Export("times", roles, [header, *rows])
    else:
        rows = ([product, *step] for product in routings for step in steps(product))
        work = table("routings", ["product", *step_roles], rows)
    return [machines, work, table("orders", order_roles, orders)]


def dressed(rng, table):
    """With unrelated columns, in another order, perhaps under a title."""
    columns = list(zip(table.roles, zip(*table.rows, strict=True), strict=True))
    keeps_order = table.kind == "times"
    for title in rng.sample(UNRELATED, rng.choice([0, 0, 1, 2])):
        if not (keeps_order and title == "Fq"):  # among machines, that is one more machine
            columns.append((None, [title, *(rng.randint(1, 500) for _ in table.rows[1:])]))
    if not keeps_order:
        rng.shuffle(columns)
    roles, cells = zip(*columns, strict=True)
    above = [["Printed by the office"], []] * rng.randint(0, 1)
    return Export(table.kind, roles, [*above, *zip(*cells, strict=True)])


def files_of(rng, tables):
    sheets = [Sheet(name) for name in tables]
    for sheet in sheets:
        for r, row in enumerate(tables[sheet.name].rows):
            for c, value in enumerate(row):
                sheet.put(r, c, value if isinstance(value, str) else float(value))
    if rng.random() < 0.5:
        return Files([("export", Book.of(*sheets))])
    return Files((sheet.name, Book.of(sheet)) for sheet in sheets)


def random_export(seed):
    """The files, the truth about each sheet, and the orders and routes that they state."""
    rng = random.Random(seed)
    layout = rng.choice(["routings", "routings", "flat", "by machine"])
    is_line = layout == "by machine"
    shop = random_shop(rng, is_line)
    tables = [dressed(rng, table) for table in tables_of(rng, layout, *shop)]
    others = [
        [["Item", "On hand", "Price"], *([p, rng.randint(0, 90), 2.5] for p in shop[1])],
        [["Name", "Mon", "Tue", "Wed"], *([f"E{n}", 8, rng.randint(4, 9), 7] for n in range(12))],
    ]
    tables += [Export("nothing", [], rows) for rows in rng.sample(others, rng.randint(0, 2))]
    named = {f"Sheet{n}": table for n, table in enumerate(rng.sample(tables, len(tables)))}
    return files_of(rng, named), named, shop[0], expected_routes(*shop, not is_line)


def is_true(change, tables):
    if change.table is None:  # each row of a routing is a step, and no other setting is open
        return (change.key, change.value) == ("alike", "steps")
    table = tables[change.table.sheet]
    if change.key == "kind":
        return change.value == table.kind
    role = {column_name(n): role for n, role in enumerate(table.roles)}.get(change.column)
    true = [role] if role else ["ignore", "note"]
    if (table.kind, role) == ("times", "product"):
        true.append("job")  # a table of times is only asked for the names of its rows
    return change.key == "role" and change.value in true


def leaves_doubt(table):
    """It has a made-up header, or among its machines another number or a scale such as 310 pcs."""
    header = next(row for row in table.rows if len(row) > 1)
    if table.kind == "times" and (None in table.roles or "WC-310 (pcs/" in str(header)):
        return True
    return any(re.match("[A-Z]q", title) for title in header)


def read_truthfully(seed):
    """Answer each question as the author would, check the routes, and return the questions."""
    files, tables, orders, routes = random_export(seed)
    reading, asked = interpret(files), []
    while reading.instance is None:
        assert reading.questions, reading.findings.problems
        question = reading.questions[0]
        asked.append(question.problem)
        assert leaves_doubt(tables[question.problem.address.sheet]), (seed, asked)
        true = [a for a in question.answers if all(is_true(c, tables) for c in a.changes)]
        assert true, f"No answer is true: {question.problem.message} ({seed})"
        assert len(asked) <= MOST_QUESTIONS, asked
        reading = interpret(files, mapping=reading.mapping.changed(*true[0].changes))
    if any("Xq" in row for t in tables.values() if t.kind == "routings" for row in t.rows):
        # Nothing says that the column names orders. With one order each, the products will do.
        names = {job.name for job in reading.instance.jobs}
        routes = {job if job in names else product: routes[job] for job, product, _ in orders}
        assert len(routes) == len(orders)
    assert routes_of(reading.instance) == approximately(routes), seed
    return asked


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_a_random_shop_is_read_exactly_after_true_answers(first):
    questions = [read_truthfully(seed) for seed in range(first, first + 50)]
    assert 0 < questions.count([]) < len(questions)


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(476, id="the products' column of a table of times has a made-up header"),
        pytest.param(469, id="numbers under a made-up header are the products"),
        pytest.param(1438, id="a column that is asked about holds rates"),
        pytest.param(2412, id="times and set-up times both have made-up headers"),
    ],
)
def test_rare_exports_are_read_exactly_too(seed):
    assert read_truthfully(seed)


@pytest.mark.xfail(reason="Under made-up headers, the table's shape is mistaken.", strict=True)
@pytest.mark.parametrize("seed", [778, 951, 1023])
def test_a_mistaken_shape_can_be_corrected_by_answers(seed):
    read_truthfully(seed)


@pytest.mark.parametrize("titles", [[["Our machines"]], [["Our machines"], ["Week 14"], []]])
def test_a_title_is_not_the_header_of_a_table_with_two_columns(titles):
    tables = {
        "A": Export("times", [], [["Job", "Saw", "Mill"], ["J1", 4, 5], ["J2", 6, 7]]),
        "B": Export("machines", [], [*titles, ["Machine", "Count"], ["Saw", 2], ["Mill", 1]]),
    }
    instance = interpret(files_of(random.Random(0), tables)).instance
    assert [machine.name for machine in instance.machines] == ["Saw 1", "Saw 2", "Mill"]
