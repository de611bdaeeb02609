"""Random user actions, at random moments."""

from flowshop_gui.platform import assets


def act(window, rng, files=()):
    """Do something, and return the milliseconds to wait before the next action."""
    files = files or assets.examples()[:2] + assets.examples()[3:]
    table = window.tables.views["Jobs"]
    model = table.model()
    jobs = max(1, model.rowCount())
    cell = model.index(rng.randrange(jobs), rng.randrange(1, 5))
    actions = [
        (1, lambda: window.opener.open(rng.choice(files))),
        (
            2,
            lambda: (
                cell.isValid() and model.setData(cell, rng.choice(["7", "12.5", "", "40", "x"]))
            ),
        ),
        (1, lambda: cell.isValid() and table.add_row()),
        (4, window.commands.optimise.trigger),
        (4, window.commands.stop.trigger),
        (5, lambda: window.parameters.slider.setValue(rng.randrange(120))),
        (3, lambda: window.overruler.move(rng.randrange(jobs), rng.randrange(jobs) + 1)),
        (1, lambda: window.overruler.toggle_pin(rng.randrange(jobs))),
        (2, lambda: table.selectRow(rng.randrange(jobs))),
        (3, lambda: rng.choice(window.commands.by_hand.actions[:-1]).trigger()),
        (4, window.document.undo.undo),
        (1, window.document.undo.redo),
        (1, lambda: window.parameters.method.choose(rng.choice(["best", "best", "no-buffer"]))),
        (
            2,
            lambda: window.results.tabs.setCurrentIndex(rng.randrange(window.results.tabs.count())),
        ),
        (1, window.results.gantt_panel.replay.click),
    ]
    rng.choices([action for _, action in actions], [weight for weight, _ in actions])[0]()
    return rng.choice([0, 0, 5, 30, 120])
