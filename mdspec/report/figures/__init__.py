"""A rule's figure as SVG. Matplotlib is imported only for a figure that holds a plot."""

from __future__ import annotations

import math

from mdspec.report.document import Image, printable
from mdspec.report.figures import drawing, fields
from mdspec.report.figures.sheet import FONT, FONT_SIZE, Area, Sheet
from mdspec.report.notation.values import Style
from mdspec.results.working import Drawn

WIDTH = 480.0
"""In points: that of the text on a sheet."""
_LEFT, _RIGHT = 62.0, WIDTH - 16
_BETWEEN, _BORDER = 8.0, 3.0
_TALLEST_ALIGNED, _NARROWEST = 170.0, 160.0

Range = tuple[float, float]


def draw(figure: Drawn, style: Style) -> Image | None:
    """None if there is nothing to see."""
    panels = [panel for panel in figure.children if any(map(fields.is_finite, panel.children))]
    x_range = _shared_range(panels) if figure.fields.get("shared_x") is True and len(panels) > 1 else None
    plots = [panel for panel in panels if panel.kind == "plot"]
    right = _right_edge(panels, x_range)
    placed: list[tuple[Sheet, float]] = []
    for panel in panels:
        if panel.kind == "plot":
            sheet, aligned = _plot(panel, style, x_range, right, plots), bool(x_range)
        else:
            sheet, aligned = _drawing(panel, style, x_range, right)
        if sheet.marks:
            placed.append((sheet, 0.0 if aligned else (_LEFT + right - sheet.inked.left - sheet.inked.right) / 2))
    return _stacked(placed) if placed else None


def _shared_range(panels: list[Drawn]) -> Range | None:
    xs = [x for panel in panels if panel.kind == "drawing" for x in drawing.extent(panel)[:2]]
    xs += [x for panel in panels for item in panel.children for x in fields.numbers(item, "x") if math.isfinite(x)]
    if not xs or min(xs) == max(xs) or any(panel.fields.get("log_x") for panel in panels):
        return None
    margin = (max(xs) - min(xs)) * 0.05
    return min(xs) - margin, max(xs) + margin


def _right_edge(panels: list[Drawn], x_range: Range | None) -> float:
    """Panels that share their x are made narrower where a drawing among them would be too tall."""
    heights = [top - bottom for *_, bottom, top in (drawing.extent(p) for p in panels if p.kind == "drawing")]
    if not x_range or not any(heights):
        return _RIGHT
    fitting = _TALLEST_ALIGNED / max(heights) * (x_range[1] - x_range[0])
    return _LEFT + fitting if _NARROWEST <= fitting < _RIGHT - _LEFT else _RIGHT


def _drawing(panel: Drawn, style: Style, x_range: Range | None, right: float) -> tuple[Sheet, bool]:
    """With whether it is aligned with the plots."""
    if x_range:
        scale = (right - _LEFT) / (x_range[1] - x_range[0])
        _, _, bottom, top = drawing.extent(panel)
        if (top - bottom) * scale <= _TALLEST_ALIGNED + 1:
            return drawing.drawn(panel, drawing.Frame(scale, _LEFT - x_range[0] * scale), style), True
    return drawing.fitted(panel, WIDTH, style), False


def _plot(panel: Drawn, style: Style, x_range: Range | None, right: float, plots: list[Drawn]) -> Sheet:
    from mdspec.report.figures.chart import Layout
    from mdspec.report.figures.plot import plotted

    curves = [fields.label(item, style) for plot in plots for item in plot.children if item.kind == "curve"]
    names = tuple(dict.fromkeys(filter(None, curves)))
    if x_range:
        height = max(56.0, min(100.0, 240 / len(plots)))
        return plotted(panel, Layout(Area(_LEFT, 0, right, height), x_range, panel is plots[-1], names), style)
    bars = sum(item.kind == "bar" for item in panel.children)
    if bars:
        width, height = min(70.0 * bars + 110, _RIGHT - _LEFT), 110.0
    else:
        width, height = (280.0, 200.0) if panel.fields.get("equal") else (330.0, 150.0 if len(plots) == 1 else 105.0)
    return plotted(panel, Layout(Area(_LEFT, 0, _LEFT + width, height), names=names), style)


def _stacked(placed: list[tuple[Sheet, float]]) -> Image:
    """Each sheet under the last, moved sideways by its number."""
    areas = [(sheet.inked, shift) for sheet, shift in placed]
    left = min(area.left + shift for area, shift in areas) - _BORDER
    width = round(max(area.right + shift for area, shift in areas) + _BORDER - left, 1)
    groups, y = [], _BORDER
    for (sheet, _), (area, shift) in zip(placed, areas, strict=True):
        groups.append(f'<g transform="translate({shift - left:.1f} {y - area.top:.1f})">{"".join(sheet.marks)}</g>')
        y += area.bottom - area.top + _BETWEEN
    height = round(y - _BETWEEN + _BORDER, 1)
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" font-family="{FONT}" '
        f'font-size="{FONT_SIZE}" stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(groups)}</svg>\n"
    )
    return Image("svg", printable(svg).encode(), width, height)
