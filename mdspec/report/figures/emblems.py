"""What a drawing shows at a fixed size, whatever its scale: forces, moments, supports and dimensions."""

from __future__ import annotations

import math

from mdspec.report.figures.labels import Label
from mdspec.report.figures.sheet import FAINT, INK, LOAD, Point, Sheet

_FIRST_OFFSET, _NEXT_OFFSET = 16.0, 17.0
_MOMENT_RADIUS = 15.0


def arrow(sheet: Sheet, at: Point, vector: Point, tip_at_point: bool, text: str) -> Label:
    (x, y), (dx, dy) = at, vector
    length = math.hypot(dx, dy)
    u, v = dx / length, dy / length
    tail, tip = ((x - dx, y - dy), at) if tip_at_point else (at, (x + dx, y + dy))
    sheet.line([tail, (tip[0] - 5 * u, tip[1] - 5 * v)], LOAD, 1.2)
    sheet.arrowhead(tip, (u, v), LOAD)
    return Label(text, tail, (-u, -v), LOAD) if tip_at_point else Label(text, tip, (u, v), LOAD)


def moment(sheet: Sheet, at: Point, anticlockwise: bool, text: str, earlier: int) -> Label:
    """`earlier` moments at this point have taken the smaller radii."""
    radius = _MOMENT_RADIUS + 8 * earlier
    angles = [math.radians(degrees) for degrees in range(-30, 211, 15)][:: 1 if anticlockwise else -1]
    arc = [(at[0] + radius * math.cos(angle), at[1] - radius * math.sin(angle)) for angle in angles]
    sheet.line(arc[:-1], LOAD, 1.2)
    (x0, y0), (x1, y1) = arc[-3], arc[-1]
    chord = math.hypot(x1 - x0, y1 - y0)
    sheet.arrowhead(arc[-1], ((x1 - x0) / chord, (y1 - y0) / chord), LOAD)
    return Label(text, (at[0], at[1] - radius), (0, -1), LOAD, (arc[3], arc[-4]))


def support(sheet: Sheet, at: Point, kind: str, angle: float, text: str, face: float = 0.0) -> Label:
    """It stands on the side from which its reaction comes. A wall reaches beyond the `face` that it holds."""
    u, v = -math.cos(angle), math.sin(angle)

    def placed(*corners: Point) -> list[Point]:
        return [(at[0] + u * depth - v * aside, at[1] + v * depth + u * aside) for aside, depth in corners]

    if kind == "hinge":
        sheet.circle(at, 2.8, fill="#fff")
        return Label(text, placed((0, 3))[0], (u, v))
    ground = {"fixed": 0.0, "guided": 4.4, "roller": 13.4, "spring": 17.0}.get(kind, 10.0)
    if kind == "spring":
        sheet.line(placed((0, 0), (0, 3), (4, 4.5), (-4, 7), (4, 9.5), (-4, 12), (0, 13.5), (0, 17)), width=0.8)
    elif kind == "guided":
        sheet.line(placed((-9, 0), (9, 0)), width=1.2)
    elif kind != "fixed":
        sheet.line(placed((0, 0), (6, min(ground, 9.5)), (-6, min(ground, 9.5)), (0, 0)), width=0.8, fill="#fff")
    if kind in ("roller", "guided"):
        for centre in placed((-3.5, ground - 2), (3.5, ground - 2)):
            sheet.circle(centre, 1.8, width=0.6, fill="#fff")
    half = max(12, 3 * round(face / 3) + 9) if kind in ("fixed", "guided") else 9
    sheet.line(placed((-half, ground), (half, ground)), width=1.2 if kind == "fixed" else 0.8)
    for aside in range(-half + 3, half + 1, 3):
        sheet.line(placed((aside, ground), (aside - 3, ground + 3.5)), FAINT, 0.5)
    return Label(text, placed((0, ground + 3.5))[0], (u, v))


def dimension(sheet: Sheet, start: Point, end: Point, side: float, text: str) -> Label:
    length = math.dist(start, end)
    u, v = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    out_x, out_y = (-v, u) if side < 0 else (v, -u)
    offset = _FIRST_OFFSET + _NEXT_OFFSET * (abs(side) - 1) if side else 0.0

    def moved(point: Point, outwards: float, along: float = 0.0) -> Point:
        return point[0] + out_x * outwards + u * along, point[1] + out_y * outwards + v * along

    for point in (start, end) if side else ():
        sheet.line([moved(point, 2), moved(point, offset + 2.5)], FAINT, 0.4)
    inside = 1 if length > 14 else -1
    overrun = 0 if inside > 0 else 9
    sheet.line([moved(start, offset, -overrun), moved(end, offset, overrun)], FAINT, 0.5)
    sheet.arrowhead(moved(start, offset), (-u * inside, -v * inside), FAINT, 5, 1.3)
    sheet.arrowhead(moved(end, offset), (u * inside, v * inside), FAINT, 5, 1.3)
    along = [moved(start, offset, length * share) for share in (0.5, 0.3, 0.7)]
    return Label(text, along[0], (out_x, out_y), INK, tuple(along[1:]) if length > 60 else ())
