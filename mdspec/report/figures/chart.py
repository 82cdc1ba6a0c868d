"""The axes and the data of a `plot` panel, drawn by Matplotlib."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from mdspec.report.figures import fields
from mdspec.report.figures.fields import number
from mdspec.report.figures.sheet import (
    DASHES,
    FAINT,
    FONT_SIZE,
    INK,
    LOAD,
    Area,
    Point,
    Sheet,
)
from mdspec.report.notation.values import SUPERSCRIPTS, Style
from mdspec.results.working import Drawn
from mdspec.units.measure import Measure

_COLOURS = ("#1f4e79", "#c2620a", "#2e7d4f", "#7a4fa3", "#66707c", "#0f8a9d")
_MARGIN = 60.0
"""Around the axes, for the numbers along them."""
_SETTINGS: dict[Any, Any] = {
    "svg.fonttype": "none", "svg.hashsalt": "mdspec", "font.size": FONT_SIZE - 0.4, "axes.linewidth": 0.6,
    "axes.edgecolor": FAINT, "xtick.color": FAINT, "ytick.color": FAINT, "xtick.major.size": 2.5,
    "ytick.major.size": 2.5, "xtick.major.width": 0.6, "ytick.major.width": 0.6, "xtick.minor.size": 0,
    "ytick.minor.size": 0, "grid.color": "#e3e7ec", "grid.linewidth": 0.5, "axes.axisbelow": True,
    "axes.xmargin": 0.04, "axes.ymargin": 0.14, "lines.scale_dashes": False, "axes.spines.top": False,
    "axes.spines.right": False,
}  # fmt: skip


class Layout(NamedTuple):
    axes: Area
    x_range: tuple[float, float] | None = None
    """In SI, where panels share it."""
    x_axis: bool = True
    """Whether it is numbered and titled."""
    names: tuple[str, ...] = ()
    """The labels of the whole figure's curves, so that each keeps its colour from panel to panel."""


@contextmanager
def own_settings() -> Iterator[None]:
    """Whatever the user's `matplotlibrc` says."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


class Chart:
    def __init__(self, panel: Drawn, layout: Layout, style: Style) -> None:
        self.panel, self.layout, self.style = panel, layout, style
        self.items = [item for item in panel.children if fields.is_finite(item) and self.is_on_scale(item)]
        self.bars = self.of_kind("bar")
        self.units = {axis: style.unit(self.measure(axis)) for axis in "xy"}
        self.sheet = Sheet()
        left, top, right, bottom = layout.axes
        width, height = right - left + 2 * _MARGIN, bottom - top + 2 * _MARGIN
        self.figure = Figure(figsize=(width / 72, height / 72), dpi=72)
        place = (_MARGIN / width, _MARGIN / height, (right - left) / width, (bottom - top) / height)
        self.axes: Axes = self.figure.add_axes(place)

    def is_on_scale(self, item: Drawn) -> bool:
        """A logarithmic axis has no place for zero or less."""
        return not any(self.has(f"log_{axis}") and number(item, axis, 1.0) <= 0 for axis in "xy")

    def of_kind(self, kind: str) -> list[Drawn]:
        return [item for item in self.items if item.kind == kind]

    def measure(self, axis: str) -> Measure | None:
        """A bare 0 has no dimension, and a result's own kind goes before the usual one."""
        found = [item.measures[axis] for item in self.items if axis in item.measures]
        return max(found, key=lambda m: (any(m.dimension), bool(m.kind or m.unit)), default=None)

    def shown(self, axis: str, value: float) -> float:
        return self.units[axis].from_si(value)

    def data(self, item: Drawn) -> list[Point]:
        found = [(self.shown("x", x), self.shown("y", y)) for x, y in fields.points(item)]
        return [(x, y) for x, y in found if (x > 0 or not self.has("log_x")) and (y > 0 or not self.has("log_y"))]

    def has(self, flag: str) -> bool:
        return self.panel.fields.get(flag) is True

    def is_logarithmic(self, axis: str) -> bool:
        """Not across bars, nor where no value could be shown."""
        values = (value for item in self.items for value in fields.numbers(item, axis))
        return self.has(f"log_{axis}") and not (axis == "x" and self.bars) and any(value > 0 for value in values)

    def on_sheet(self, data: list[Point]) -> list[Point]:
        left, _, _, bottom = self.layout.axes
        placed = self.axes.transData.transform(data).tolist() if data else []
        return [(x - _MARGIN + left, bottom + _MARGIN - y) for x, y in placed]

    def drawn(self) -> list[tuple[str, str, str]]:
        """Puts the axes and the data on the sheet, and gives the legend."""
        self.scale_axes()
        legend = self.draw_data()
        self.limit_axes()
        self.embed()
        return legend

    def scale_axes(self) -> None:
        left, top, right, bottom = self.layout.axes
        for name, axis, room in (
            ("x", self.axes.xaxis, (right - left) / 48),
            ("y", self.axes.yaxis, (bottom - top) / 17),
        ):
            if self.is_logarithmic(name):
                (self.axes.set_xscale if name == "x" else self.axes.set_yscale)("log")
                axis.set_minor_formatter(NullFormatter())
            else:
                axis.set_major_locator(MaxNLocator(max(3, min(int(room), 8)), steps=[1, 2, 5, 10]))
            axis.set_major_formatter(FuncFormatter(self.tick))
        self.axes.grid(True, axis="y" if self.bars else "both")
        self.axes.tick_params(labelbottom=self.layout.x_axis)

    def tick(self, value: float, _: object) -> str:
        if value >= 1e4 and self.has("log_x") + self.has("log_y") and math.log10(value).is_integer():
            return "10" + str(round(math.log10(value))).translate(SUPERSCRIPTS)
        return self.style._replace(digits=6).text(float(f"{value:.9g}"), None).replace("\u00a0", "")

    def draw_data(self) -> list[tuple[str, str, str]]:
        """Gives the legend: a label, a colour and a style for each curve that is named."""
        own = tuple(dict.fromkeys(fields.label(item, self.style) for item in self.of_kind("curve")))
        names = self.layout.names if 0 < len(self.layout.names) <= len(_COLOURS) and "" not in own else own
        legend = []
        for item in self.of_kind("curve"):
            if data := self.data(item):
                text, style = fields.label(item, self.style), str(item.fields.get("style", ""))
                colour = _COLOURS[names.index(text) % len(_COLOURS)]
                xs, ys = zip(*data, strict=True)
                self.axes.plot(xs, ys, color=colour, linewidth=1.2, linestyle=_dashes(style))
                if item.fields.get("fill") is True:
                    closed = math.dist(data[0], data[-1]) <= 1e-6 * (max(xs) - min(xs))
                    floor = [] if closed else [(xs[-1], 0.0), (xs[0], 0.0)]
                    self.axes.fill(*zip(*data, *floor, strict=True), color=colour, alpha=0.12, linewidth=0)
                legend += [(text, colour, style)] * bool(text)
        for item in self.of_kind("point"):
            for x, y in self.data(item):
                self.axes.plot(x, y, "o", color=LOAD, markersize=4.6, markeredgecolor="#fff", markeredgewidth=0.6,
                               clip_on=False, zorder=5)  # fmt: skip
        for kind, axis, rule in (("level", "y", self.axes.axhline), ("mark", "x", self.axes.axvline)):
            for item in self.of_kind(kind):
                text, style = fields.label(item, self.style), str(item.fields.get("style", "dashed"))
                rule(self.shown(axis, number(item, axis)), color=INK, linewidth=0.7, linestyle=_dashes(style))
                # Among bars there is no room for a label on the line.
                legend += [(text, INK, style)] * bool(text and self.bars)
        for position, item in enumerate(self.bars):
            base, top = self.span(item)
            bars = self.axes.bar(position, top - base, 0.5, base, color="#b9cbe0", edgecolor=_COLOURS[0], linewidth=0.7)
            if base:
                bars[0].sticky_edges.y.clear()
        return list(dict.fromkeys(legend))

    def span(self, bar: Drawn) -> Point:
        return self.shown("y", number(bar, "base")) if "base" in bar.fields else 0.0, self.shown("y", number(bar, "y"))

    def limit_axes(self) -> None:
        axes = self.axes
        axes.autoscale_view()
        for name, limits, least, set_limits in (
            ("x", axes.get_xlim(), axes.dataLim.x0, axes.set_xlim),
            ("y", axes.get_ylim(), axes.dataLim.y0, axes.set_ylim),
        ):
            if self.is_logarithmic(name):
                if limits[1] < 60 * limits[0]:
                    steps = (1, 2, 5) if limits[1] > 12 * limits[0] else (1, 1.5, 2, 3, 4, 5, 7)
                    getattr(axes, f"{name}axis").set_major_locator(LogLocator(subs=steps))
            elif not self.has("equal") and least >= 0 and (limits[0] < 0 or least < limits[1] / 4):
                set_limits(0, limits[1])
        if self.bars:
            axes.set_xlim(-0.7, len(self.bars) - 0.3)
            axes.set_xticks([])
        elif self.layout.x_range:
            axes.set_xlim(*(self.shown("x", end) for end in self.layout.x_range))
        elif self.has("equal"):
            left, top, right, bottom = self.layout.axes
            (x0, x1), (y0, y1) = axes.get_xlim(), axes.get_ylim()
            ratio = self.units["x"].factor / self.units["y"].factor
            step = max((x1 - x0) * ratio / (right - left), (y1 - y0) / (bottom - top)) / 2
            axes.set_xlim(*((x0 + x1) / 2 + side * step * (right - left) / ratio for side in (-1, 1)))
            axes.set_ylim(*((y0 + y1) / 2 + side * step * (bottom - top) for side in (-1, 1)))
        if axes.get_ylim()[0] < 0 < axes.get_ylim()[1]:
            axes.axhline(0, color=FAINT, linewidth=0.6, zorder=1)
        if self.has("equal") and axes.get_xlim()[0] < 0 < axes.get_xlim()[1]:
            axes.axvline(0, color=FAINT, linewidth=0.6, zorder=1)

    def embed(self) -> None:
        self.figure.patch.set_visible(False)
        out = io.StringIO()
        FigureCanvasSVG(self.figure).print_svg(out, metadata={"Date": None})  # type: ignore[no-untyped-call]
        body = out.getvalue().partition("</metadata>")[2].rpartition("</svg>")[0]
        body = re.sub(r'<style.*?</style>|<!--.*?-->|(?<=<g) id="[^"]*"|font-family: [^;"]*;? ?', "", body, flags=re.S)
        body = re.sub(r"font: ([\d.]+px) [^;\"]*", r"font-size: \1", body)
        body = re.sub(r"(?<=\d\.\d\d)\d+(?=[ \n\"),])", "", body)
        left, top, right, bottom = self.layout.axes
        self.sheet.marks.append(
            f'<g transform="translate({left - _MARGIN} {top - _MARGIN})">{" ".join(body.split())}</g>'
        )
        self.sheet.occupy([(left, top - 4), (left, bottom), (right, bottom)])
        self.sheet.occupy([(right + 12, bottom + (14 if self.layout.x_axis else 2))])


def _dashes(style: str) -> Any:
    return (0, DASHES[style]) if style in DASHES else "-"
