"""A `drawing` panel: shapes to scale, with their annotations."""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

from mdspec.report.figures import emblems, fields
from mdspec.report.figures.fields import number
from mdspec.report.figures.labels import Label, place
from mdspec.report.figures.sheet import FAINT, INK, SHADE, Point, Sheet
from mdspec.report.notation.values import Style
from mdspec.results.working import Drawn

_SHAPES = ("line", "polygon", "rectangle", "circle")
_LONGEST_ARROW, _SHORTEST_ARROW = 42.0, 15.0
_HEIGHT_OF_FEW, _HEIGHT_OF_MANY = 105.0, 185.0
_HEIGHT_OF_SLENDER = 135.0


class Frame(NamedTuple):
    """From metres to the sheet."""

    scale: float
    left: float = 0.0

    def at(self, x: float, y: float) -> Point:
        return self.left + x * self.scale, -y * self.scale


def extent(panel: Drawn) -> tuple[float, float, float, float]:
    """Least and greatest x, least and greatest y."""
    corners = [corner for item in panel.children if fields.is_finite(item) for corner in _corners(item)] or [(0, 0)]
    xs, ys = [x for x, _ in corners], [y for _, y in corners]
    return min(xs), max(xs), min(ys), max(ys)


def fitted(panel: Drawn, width: float, style: Style) -> Sheet:
    """As large as its detail asks, and small enough for its labels to stay within the width."""
    left, right, bottom, top = extent(panel)
    height = min(_HEIGHT_OF_FEW + 9 * max(len(panel.children) - 5, 0), _HEIGHT_OF_MANY)
    if right - left < (top - bottom) * 0.8 and sum(item.kind == "text" for item in panel.children) < 6:
        height = min(height, _HEIGHT_OF_SLENDER)
    scale = 1 / (max((right - left) / min(width - 70, 3.6 * height), (top - bottom) / height) or 1)
    for _ in range(4):
        sheet = drawn(panel, Frame(scale, -left * scale), style)
        excess = sheet.inked.right - sheet.inked.left - width
        if excess <= 0 or right == left:
            break
        scale = max(scale - (excess + 4) / (right - left), scale / 2)
    return sheet


def drawn(panel: Drawn, frame: Frame, style: Style) -> Sheet:
    sheet = Sheet()
    items = [item for item in panel.children if fields.is_finite(item)]
    for item in items:
        if item.kind in _SHAPES:
            _shape(sheet, item, frame)
    labels: dict[str, list[Label]] = {kind: [] for kind in ("text", "dimension", "support", "arrow", "moment")}
    moments: Counter[Point] = Counter()
    longest = _longest_arrows(items)
    for item in items:
        if item.kind in _SHAPES:
            continue
        at, text = frame.at(number(item, "x"), number(item, "y")), fields.label(item, style)
        if item.kind == "text":
            labels["text"].append(Label(text, at))
        elif item.kind == "support":
            kind, angle = str(item.fields.get("type", "pin")), number(item, "angle", math.pi / 2)
            face = _face(items, item, angle) * frame.scale if kind in ("fixed", "guided") else 0.0
            labels["support"].append(emblems.support(sheet, at, kind, angle, text, face))
        elif item.kind == "moment" and (value := number(item, "value", 1)):
            labels["moment"].append(emblems.moment(sheet, at, value > 0, text, moments[at]))
            moments[at] += 1
        elif item.kind == "dimension" and (end := frame.at(number(item, "to_x"), number(item, "to_y"))) != at:
            labels["dimension"].append(emblems.dimension(sheet, at, end, number(item, "side", 1), text))
        elif item.kind == "arrow" and (size := _size(item)) > 1e-9 * longest[_quantity(item)]:
            stretch = max(_LONGEST_ARROW * size / longest[_quantity(item)], _SHORTEST_ARROW) / size
            vector = number(item, "dx") * stretch, -number(item, "dy") * stretch
            labels["arrow"].append(emblems.arrow(sheet, at, vector, item.fields.get("head") is True, text))
    place(sheet, [label for group in labels.values() for label in group])
    return sheet


def _face(items: list[Drawn], support: Drawn, angle: float) -> float:
    """How far to either side of a support the edge of a body reaches, where the support is on that edge."""
    x, y, u, v = number(support, "x"), number(support, "y"), math.cos(angle), math.sin(angle)
    reach = 0.0
    for body in (item for item in items if item.kind in ("polygon", "rectangle")):
        edge = [(b - y) * u - (a - x) * v for a, b in _corners(body) if abs((a - x) * u + (b - y) * v) < 1e-9]
        if edge and min(edge) <= 0 <= max(edge):
            reach = max(reach, *map(abs, edge))
    return reach


def _size(arrow: Drawn) -> float:
    return math.hypot(number(arrow, "dx"), number(arrow, "dy"))


def _quantity(arrow: Drawn) -> object:
    measure = arrow.measures.get("dx" if number(arrow, "dx") else "dy")
    return measure.dimension if measure else None


def _longest_arrows(items: list[Drawn]) -> dict[object, float]:
    """Arrows of one dimension share a scale."""
    arrows = sorted((item for item in items if item.kind == "arrow"), key=_size)
    return {_quantity(arrow): _size(arrow) for arrow in arrows}


def _corners(item: Drawn) -> list[Point]:
    if item.kind in ("line", "polygon"):
        return fields.points(item)
    x, y = number(item, "x"), number(item, "y")
    if item.kind == "rectangle":
        right, top = x + number(item, "width"), y + number(item, "height")
        return [(x, y), (right, y), (right, top), (x, top)]
    if item.kind == "circle":
        radius = abs(number(item, "diameter")) / 2
        if not _is_arc(item):
            return [(x - radius, y - radius), (x + radius, y + radius)]
        start = number(item, "start")
        sweep = max(-math.tau, min(number(item, "end", math.tau) - start, math.tau))
        angles = [start + sweep * step / 48 for step in range(49)]
        return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]
    return [(x, y), (number(item, "to_x"), number(item, "to_y"))] if item.kind == "dimension" else [(x, y)]


def _is_arc(circle: Drawn) -> bool:
    return "start" in circle.fields or "end" in circle.fields


def _shape(sheet: Sheet, item: Drawn, frame: Frame) -> None:
    style = str(item.fields.get("style", "solid"))
    colour, width = (INK, 1.0) if style == "solid" else (FAINT, 0.5 if style == "centre" else 0.7)
    fill = "#fff" if item.fields.get("hole") is True else SHADE if item.fields.get("fill") is True else "none"
    if item.kind == "circle" and not _is_arc(item):
        radius = abs(number(item, "diameter")) / 2 * frame.scale
        if radius:
            sheet.circle(frame.at(number(item, "x"), number(item, "y")), radius, colour, width, style, fill)
    elif corners := [frame.at(x, y) for x, y in _corners(item)]:
        sheet.line(corners + corners[:1] * (item.kind in ("polygon", "rectangle")), colour, width, style, fill)
