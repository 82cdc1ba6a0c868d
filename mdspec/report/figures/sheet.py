"""A surface to draw on, in points with y downwards, that knows where its ink is and becomes SVG."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from itertools import pairwise
from typing import NamedTuple

from mdspec.report.notation.symbols import GREEK

Point = tuple[float, float]

INK, FAINT, SHADE = "#1d2733", "#5b6673", "#dfe6ee"
LOAD = "#b3261e"
FONT = "Helvetica,Arial,'Liberation Sans','DejaVu Sans',sans-serif"
FONT_SIZE = 7.6
LINE_HEIGHT = 9.6
DASHES = {"dashed": (5.0, 2.5), "dotted": (1.0, 2.0), "centre": (9.0, 2.0, 1.5, 2.0)}
_SYMBOL = re.compile(rf"(?<![\w.])({'|'.join(GREEK)}|[^\W\d_])_(\w+)")


class Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def shared(self, other: Area) -> float:
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        return across * down if across > 0 and down > 0 else 0.0


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """Of the widest font that may be used."""
    ems = sum(
        0.34 if c in " ijltf.,:;·'()/\u00a0" else 1.0 if c in "mwMW%" or c > "\u2e7f" else 0.72 if c.isupper() else 0.63
        for c in (_SYMBOL.sub(lambda match: GREEK.get(match[1], match[1]) + match[2], text) if "_" in text else text)
    )
    return ems * FONT_SIZE


def wrapped(text: str, width: float) -> list[str]:
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and text_width(f"{lines[-1]} {word}") > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


def _subscripted(match: re.Match[str]) -> str:
    below = ",".join(GREEK.get(piece, piece) for piece in match[2].split("_"))
    return f'{GREEK.get(match[1], match[1])}<tspan baseline-shift="-1.8" font-size="5.8">{below}</tspan>'


class Sheet:
    def __init__(self) -> None:
        self.marks: list[str] = []
        self.strokes: list[tuple[float, float, float, float]] = []
        self.rings: list[tuple[float, float, float]] = []
        self.texts: list[Area] = []
        self._xs: list[float] = []
        self._ys: list[float] = []

    @property
    def inked(self) -> Area:
        return Area(min(self._xs), min(self._ys), max(self._xs), max(self._ys)) if self._xs else Area(0, 0, 0, 0)

    def occupy(self, points: Sequence[Point]) -> None:
        """Labels keep off this line."""
        self.strokes += [(*a, *b) for a, b in pairwise(points)]
        self._xs += [x for x, _ in points]
        self._ys += [y for _, y in points]

    def line(
        self, points: Sequence[Point], colour: str = INK, width: float = 1.0, style: str = "", fill: str = "none"
    ) -> None:
        self.occupy(points)
        path = " ".join([f"{x:.1f},{y:.1f}" for x, y in points])
        tag = "polygon" if len(points) > 2 and points[0] == points[-1] else "polyline"
        self.marks.append(f'<{tag} points="{path}" {_pen(colour, width, style, fill)}/>')

    def circle(
        self, at: Point, radius: float, colour: str = INK, width: float = 1.0, style: str = "", fill: str = "none"
    ) -> None:
        x, y = at
        self.rings.append((x, y, radius))
        self._xs += [x - radius, x + radius]
        self._ys += [y - radius, y + radius]
        self.marks.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" {_pen(colour, width, style, fill)}/>')

    def arrowhead(self, tip: Point, direction: Point, colour: str, length: float = 7.0, half: float = 2.3) -> None:
        (x, y), (u, v) = tip, direction
        back_x, back_y = x - u * length, y - v * length
        corners = [tip, (back_x - v * half, back_y + u * half), (back_x + v * half, back_y - u * half), tip]
        self.line(corners, colour, 0.3, fill=colour)

    def text(self, area: Area, lines: Sequence[str], align: str = "middle", colour: str = INK) -> None:
        """Lines that cross it are dimmed."""
        left, top, right, bottom = area
        if self.crossings(area):
            size = f'width="{right - left:.1f}" height="{bottom - top:.1f}"'
            self.marks.append(f'<rect x="{left:.1f}" y="{top:.1f}" {size} fill="#fff" fill-opacity=".85"/>')
        self.texts.append(area)
        self._xs += [left, right]
        self._ys += [top, bottom]
        x = {"start": left + 1, "middle": (left + right) / 2, "end": right - 1}[align]
        for number, line in enumerate(lines):
            y = top + LINE_HEIGHT * number + FONT_SIZE
            content = _SYMBOL.sub(_subscripted, escape(line, quote=False)) if "_" in line else escape(line, quote=False)
            self.marks.append(f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{align}" fill="{colour}">{content}</text>')

    def upright_text(self, at: Point, text: str) -> None:
        """Read from below, centred on a point of its baseline."""
        x, y = at
        self.occupy([(x - FONT_SIZE, y), (x, y)])
        content = _SYMBOL.sub(_subscripted, escape(text, quote=False))
        turned = f'transform="translate({x:.1f} {y:.1f}) rotate(-90)"'
        self.marks.append(f'<text {turned} text-anchor="middle" fill="{INK}">{content}</text>')

    def crossings(self, area: Area) -> int:
        """How many lines run through it, counted up to three."""
        left, top, right, bottom = area
        count = 0
        for x, y, radius in self.rings:
            near = math.hypot(max(left - x, 0, x - right), max(top - y, 0, y - bottom))
            count += near < radius < math.hypot(max(x - left, right - x), max(y - top, bottom - y))
        for x0, y0, x1, y1 in self.strokes:
            if (x0 < left > x1) or (x0 > right < x1) or (y0 < top > y1) or (y0 > bottom < y1):
                continue
            sides = [(x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x in (left, right) for y in (top, bottom)]
            count += min(sides) <= 0 <= max(sides)
            if count >= 3:
                break
        return min(count, 3)


def _pen(colour: str, width: float, style: str, fill: str) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, DASHES[style]))}"' if style in DASHES else ""
    return f'fill="{fill}" stroke="{colour}" stroke-width="{width}"{dashes}'
