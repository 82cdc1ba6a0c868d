"""A study's plot, as a figure like those of the rules."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

from mdspec.results.working import Drawn
from mdspec.studies.grid import Grid, Heading, Point
from mdspec.studies.optimise import OptimiseResult
from mdspec.studies.output.view import View
from mdspec.studies.running import StudyResult
from mdspec.studies.sweep import SweepResult
from mdspec.studies.tolerance import ToleranceResult
from mdspec.units.measure import NUMBER, Measure, named

_MOST_CURVES, _MOST_BARS, _MOST_RESULTS = 5, 8, 3
_HIGHEST_USAGE = 3.0
Corner = tuple[int, int]


def _item(kind: str, along: Measure | None = None, up: Measure | None = None, **fields: Any) -> Drawn:
    return Drawn(kind, fields, {"x": along or NUMBER, "y": up or NUMBER}, ())


def _plot(x_label: str, y_label: str, items: Sequence[Drawn]) -> Drawn:
    return Drawn("plot", {"x_label": x_label, "y_label": y_label}, {}, tuple(items))


def _figure(caption: str, panels: Sequence[Drawn]) -> Drawn:
    return Drawn("figure", {"caption": caption}, {}, tuple(panels))


def figure(result: StudyResult, view: View) -> Drawn | None:
    if isinstance(result, ToleranceResult):
        return _tolerance(result)
    if isinstance(result, OptimiseResult):
        return _ranking(result) if result.best else None
    grid = result.grid or result.around_limit
    if grid is None:
        return None
    numeric = [place for place, value in enumerate(grid.points[0].inputs) if isinstance(value, float)]
    if len(numeric) == 2:
        return _region(grid)
    if not numeric:
        return _bars(grid, view)
    return _line(grid, result) if len(grid.inputs) == 1 else _lines(grid, numeric[0], view)


def _tolerance(result: ToleranceResult) -> Drawn | None:
    if result.histogram is None:
        return None
    path, edges, counts, samples = result.histogram
    check, percent = next(check for check in result.checks if check.path == path), named("percent")
    shares = (counts / samples).tolist()
    xs = tuple(edge for edge in edges.tolist() for _ in range(2))
    ys = (0.0, *(share for share in shares for _ in range(2)), 0.0)
    items = [_item("curve", up=percent, x=xs, y=ys, fill=True), _item("mark", x=1.0, label="limit", style="solid")]
    if check.worst is not None and check.worst < 2 * xs[-1]:
        items.append(_item("mark", x=check.worst, label="worst case"))
    panels = [_plot(f"Utilisation of {path}", "Samples", items)]
    if len(check.influence) > 1:
        bars = [_item("bar", up=percent, label=name, y=round(share, 3)) for name, share in check.influence[:_MOST_BARS]]
        panels.append(_plot("", "Influence", bars))
    return _figure(f"Spread of {path}", panels)


def _ranking(result: OptimiseResult) -> Drawn:
    goal = result.grid.results[0]
    ranked = enumerate(result.best[: 2 * _MOST_BARS], 1)
    bars = [_item("bar", up=goal.measure, label=str(rank), y=point.results[0]) for rank, point in ranked]
    return _figure("The best designs, by rank", [_plot("", goal.text, bars)])


def _bars(grid: Grid, view: View) -> Drawn | None:
    rated = [point for point in grid.points if point.verdict.usage is not None]
    if not 0 < len(rated) <= 2 * _MOST_BARS:
        return None
    bars = []
    for inputs, verdict, _ in rated:
        label = ", ".join(view.value(value, h.measure) for value, h in zip(inputs, grid.inputs, strict=True))
        bars.append(_item("bar", label=label + " (fails)" * (not verdict.passes), y=verdict.usage))
    return _figure("Governing utilisation", [_plot("", "Utilisation", [*bars, _item("level", y=1.0, label="limit")])])


def _curves(label: str, x: Heading, y: Measure | None, pairs: Sequence[tuple[Any, Any]], top: float) -> Iterator[Drawn]:
    """Broken where there is no value, or one that is off the plot."""
    for drawn, group in groupby(sorted(pairs, key=lambda p: p[0]), lambda p: isinstance(p[1], float) and p[1] < top):
        if drawn:
            xs, ys = zip(*group, strict=True)
            yield _item("curve" if len(xs) > 1 else "point", x.measure, y, x=xs, y=ys, label=label * (len(xs) > 1))


def _top(points: Sequence[Point]) -> float:
    usages = [point.verdict.usage for point in points if point.verdict.usage is not None]
    return max(_HIGHEST_USAGE, 2 * min(usages, default=0.0))


def _line(grid: Grid, result: SweepResult) -> Drawn:
    (x,), top = grid.inputs, _top(grid.points)
    xs: list[Any] = [point.inputs[0] for point in grid.points]
    usages = {path: check.usage.tolist() for path, check in grid.findings.counted.items()}
    peaks = {path: max((u for u in each if not math.isnan(u)), default=0.0) for path, each in usages.items()}
    items = []
    for passes, group in groupby(sorted(grid.points, key=lambda p: p.inputs), lambda p: p.verdict.passes):
        low, *rest = (point.inputs[0] for point in group)
        if passes:
            high = rest[-1] if rest else low
            box = {"x": (low, low, high, high), "y": (0.0, 1.0, 1.0, 0.0)}
            items.append(_item("curve", x.measure, None, **box, fill=True, label="everything passes", style="dotted"))
    for path in sorted(peaks, key=peaks.__getitem__, reverse=True)[:_MOST_CURVES]:
        items += _curves(path, x, None, list(zip(xs, usages[path], strict=True)), top)
    panels = [_plot(x.text, "Utilisation", [*items, _item("level", y=1.0)])] if items else []
    for limit in result.limits:
        for end in limit[-2:] if limit.path == x.text and panels else ():
            if end and end.beyond and min(xs) < end.value < max(xs):
                mark = _item("mark", x.measure, x=end.value, label="limit")
                panels[0] = panels[0]._replace(children=(*panels[0].children, mark))
    for place, (text, measure) in enumerate(grid.results[:_MOST_RESULTS]):
        pairs = [(point.inputs[0], point.results[place]) for point in grid.points]
        if curves := list(_curves("", x, measure, pairs, math.inf)):
            panels.append(_plot(x.text, text, curves))
    shared = _figure(f"Sweep of {x.text}", panels)
    return shared._replace(fields={**shared.fields, "shared_x": True})


def _lines(grid: Grid, along: int, view: View) -> Drawn:
    """A curve for each choice, dotted where it does not pass."""
    x, other, top, items = grid.inputs[along], grid.inputs[1 - along], _top(grid.points), []
    for choice in dict.fromkeys(point.inputs[1 - along] for point in grid.points):
        points, label = [p for p in grid.points if p.inputs[1 - along] == choice], view.value(choice, other.measure)
        passing = [(p.inputs[along], p.verdict.usage if p.verdict.passes else None) for p in points]
        whole = _curves(label, x, None, [(p.inputs[along], p.verdict.usage) for p in points], top)
        items += [
            curve._replace(fields={**curve.fields, "style": "dotted"}) for curve in whole if curve.kind == "curve"
        ]
        items += _curves(label, x, None, passing, top)
    plot = _plot(x.text, "Governing utilisation", [*items, _item("level", y=1.0)])
    return _figure(f"Sweep of {x.text} and {other.text}: solid where everything passes", [plot])


def _edges(values: list[float]) -> list[float]:
    return [values[0], *((a + b) / 2 for a, b in pairwise(values)), values[-1]]


def _patches(cells: set[Corner]) -> Iterator[list[Corner]]:
    """Outlines with no holes: runs of cells, each joined to one that it touches in the column before."""
    patches: list[list[tuple[int, int, int]]] = []
    for (column, _), run in groupby(enumerate(sorted(cells)), lambda pair: (pair[1][0], pair[1][1] - pair[0])):
        rows = [row for _, (_, row) in run]
        low, high = rows[0], rows[-1] + 1
        touching = (p for p in patches if p[-1][0] == column - 1 and p[-1][1] < high and low < p[-1][2])
        if patch := next(touching, None):
            patch.append((column, low, high))
        else:
            patches.append([(column, low, high)])
    for patch in patches:
        below = [(column + side, low) for column, low, _ in patch for side in (0, 1)]
        above = [(column + side, high) for column, _, high in patch for side in (0, 1)]
        yield [*below, *reversed(above), below[0]]


def _region(grid: Grid) -> Drawn:
    x, y = grid.inputs
    axes: list[list[Any]] = [sorted({point.inputs[i] for point in grid.points}) for i in range(2)]
    columns, rows = ({value: place for place, value in enumerate(axis)} for axis in axes)
    (xs, ys), items = map(_edges, axes), []
    for label, statuses in (("passes", ("pass", "calculated")), ("fails", ("fail",)), ("invalid", ("invalid",))):
        cells = {(columns[p.inputs[0]], rows[p.inputs[1]]) for p in grid.points if p.verdict.status in statuses}
        for outline in _patches(cells):
            corners = {"x": tuple(xs[i] for i, _ in outline), "y": tuple(ys[j] for _, j in outline)}
            style = "solid" if label == "passes" else "dotted"
            items.append(
                _item("curve", x.measure, y.measure, **corners, label=label, style=style, fill=label == "passes")
            )
    return _figure(f"Sweep of {x.text} and {y.text}: the passing region is shaded", [_plot(x.text, y.text, items)])
