"""The methods on one instance, judged on the same fresh scenarios."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from solver.model.instance import Instance
from solver.network.data import rules_of
from solver.planning.result import BASELINES, METHOD_NAMES, Result
from solver.planning.slider import TradeOffCurve
from solver.planning.solve import compile_kernels_for, solve
from solver.search.paper.search import PAPER_HANDLES

RUN_ORDER = (*BASELINES, "best", "paper")  # the slowest last, so that Stop spares the others


@dataclass(frozen=True)
class Comparison:
    """A comparison has each method's result for one instance, and their trade-off curves."""

    results: dict[str, Result] = field(default_factory=dict)
    curves: dict[str, list[Result]] = field(default_factory=dict)  # for methods that have a weight


def compare(
    instance: Instance,
    on_progress: Callable[[Result], object] | None = None,
    stop: Callable[[], bool] = bool,
    **options: Any,
) -> Comparison:
    """Return every method's result, on the same scenarios. `options` are those of `solve`.

    The paper's method runs on plain lines only.
    """
    results, curves = {}, {}
    for method in RUN_ORDER if rules_of(instance.work) in PAPER_HANDLES else RUN_ORDER[:-1]:
        compile_kernels_for(instance, method)  # so that no method's time includes compiling
        result = solve(instance, method=method, on_progress=on_progress, stop=stop, **options)
        results[method] = result
        if method not in BASELINES and instance.work.is_uncertain:
            points = TradeOffCurve(result, options.get("paper")).rough_points(stop)
            curves[method] = sorted(points, key=lambda point: point.weight)
    return Comparison(
        {method: results[method] for method in METHOD_NAMES if method in results}, curves
    )
