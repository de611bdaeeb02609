import pytest

from solver import Changeover, Instance, Job, Machine, Plan, Step
from solver.network.load import stage_loads
from solver.network.machine_rows import MachineRows
from tests.shops import random_shop


def test_load_matches_a_shop_worked_out_by_hand():
    instance = Instance(
        [Job("A", product="P"), Job("B", product="Q")],
        [
            Machine("Old", stage="Lathe"),
            Machine("Saw"),
            Machine("New", stage="Lathe", available_from=20),
            Machine("Spare", available_from=500),
        ],
        routings=[
            *(Step("P", 1, "Saw", 10), Step("P", 2, "Lathe", 30)),
            *(Step("Q", 1, "Saw", 20), Step("Q", 2, "Lathe", 50)),
        ],
        changeovers=[Changeover("P", "Q", 5, "Saw")],
    )
    sequences = [[(0, 2)], [(0, 1), (1, 1)], [(1, 2)], []]
    plan = Plan(instance, buffers=[[2, 4], [3, 10]], sequences=sequences)
    # Saw: A 0-10, buffer to 12, changeover to 17, B to 37, buffer to 40.
    # New: B 40-90, buffer to 100.
    lathe, saw, spare = stage_loads(plan)
    assert (lathe.stage, lathe.machines, saw.stage) == ("Lathe", 2, "Saw")
    assert lathe.shares == pytest.approx((80 / 180, 0, 14 / 180, 86 / 180))
    assert (lathe.fullest_machine, lathe.fullest_load) == (2, 50 / 80)
    assert saw.shares == pytest.approx((0.30, 0.05, 0.05, 0.60))
    assert spare.shares == (0, 0, 0, 1)


def test_pages_hold_every_machine_once_and_cut_only_a_stage_that_is_too_long():
    rows = MachineRows(random_shop(8, 21, 3, most=13))
    pages = rows.pages(10)
    assert [row for page in pages for row in page] == list(range(len(rows)))
    assert max(map(len, pages)) <= 10
    cut = [b for b in rows.bands if any(page.start in b.rows[1:] for page in pages)]
    assert cut == [band for band in rows.bands if len(band.rows) > 10] != []
