"""A picture for each of the paper's claims."""

import numpy as np
from matplotlib.figure import Figure

from solver.planning.result import METHOD_NAMES
from solver.text.gantt import job_colour

COLOURS = {
    "no-buffer": "#6b7480",
    "expected-buffer": "#c26a00",
    "paper": "#8a4fc7",
    "best": "#1f6fc5",
}


def draw_pictures(found, folder):
    for number, draw in enumerate((correlation, speed, table, curve, spread, gantt), 1):
        figure = Figure((7, 4.2 if draw is gantt else 3), layout="constrained")
        draw(figure, found[draw.__name__])
        figure.savefig(folder / f"claim-{number}.png", dpi=100)


def correlation(figure, found):
    size, points = found
    axes = figure.subplots()
    axes.scatter(*points.T, s=8, color=COLOURS["paper"])
    axes.set(
        xlabel="Surrogate", ylabel="Simulated delay", title=f"200 random sets of buffers, {size}"
    )


def speed(figure, times):
    axes = figure.subplots()
    axes.semilogy(
        list(times), list(times.values()), "o-", label=["Surrogate", "1,024 simulated runs"]
    )
    axes.set(ylabel="Microseconds")
    axes.legend()


def table(figure, means):
    values = np.array(list(means.values()))
    for index, (axes, title) in enumerate(zip(figure.subplots(1, 2), ("z_q", "z_s"), strict=True)):
        for column, (method, colour) in enumerate(COLOURS.items()):
            axes.plot(
                list(means),
                values[:, column, index] / values[:, 1, index],
                "o-",
                color=colour,
                label=METHOD_NAMES[method],
            )
        axes.set(title=f"{title}, over expected-downtime buffers")
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, fontsize=8
    )


def curve(figure, found):
    points, results = found
    axes = figure.subplots()
    axes.plot(
        *points.T, ".-", color=COLOURS["paper"], label="The paper's buffers, weights 1 to 0.3"
    )
    for method in ("no-buffer", "expected-buffer", "best"):
        figures = results[method].figures
        axes.plot(
            figures.expected_makespan,
            figures.expected_delay,
            "s",
            color=COLOURS[method],
            label=METHOD_NAMES[method],
        )
    axes.set(xlabel="z_q", ylabel="z_s", title="10×5")
    axes.legend(fontsize=8)


def spread(figure, figures):
    axes = figure.subplots()
    runs = [found.makespans for found in figures.values()]
    edges = np.linspace(np.min(runs), np.quantile(runs, 0.999), 30)
    for method, makespans in zip(figures, runs, strict=True):
        axes.hist(
            makespans,
            edges,
            density=True,
            histtype="step",
            lw=2,
            color=COLOURS[method],
            label=METHOD_NAMES[method],
        )
    axes.set(xlabel="Actual makespan", ylabel="Density", title="10×5")
    axes.legend(fontsize=8)


def gantt(figure, results):
    for axes, method in zip(figure.subplots(3, sharex=True), COLOURS, strict=False):
        for op in results[method].plan.operations:
            colour = f"#{job_colour(op.job)}"
            axes.barh(op.machine + 1, op.processing, left=op.start, color=colour)
            axes.barh(
                op.machine + 1,
                op.buffer,
                left=op.start + op.processing,
                fc="w",
                ec=colour,
                hatch="////",
                lw=0,
            )
        axes.set(ylim=(5.6, 0.4), ylabel="Machine")
        axes.set_title(METHOD_NAMES[method], fontsize=10)
