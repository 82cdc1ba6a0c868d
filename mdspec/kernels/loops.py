"""Polygons and circles in the (z, y) plane, and what a horizontal line cuts from them.

Each loop has a sign: 1 adds its inside to a region, and -1 takes it away.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple


class Edge(NamedTuple):
    """A side of a polygon that is not level. `step` is 1 where the region lies to its right, else -1."""

    z_low: float
    low: float
    z_high: float
    high: float
    step: int

    def at(self, y: float) -> float:
        return self.z_low + (self.z_high - self.z_low) * (y - self.low) / (self.high - self.low)

    def crossings(self, y: float) -> list[tuple[float, int]]:
        return [(self.at(y), self.step)]

    def moments(self) -> tuple[float, float, float, float]:
        """Its share of the integrals of 1, y, y^2 and y z. Simpson's rule is exact for these cubics."""
        area = first = second = product = 0.0
        for y, weight in ((self.low, 1), ((self.low + self.high) / 2, 4), (self.high, 1)):
            z = self.at(y)
            strip = -self.step * z * weight * (self.high - self.low) / 6
            area, first = area + strip, first + strip * y
            second, product = second + strip * y * y, product + strip * y * z / 2
        return area, first, second, product

    def moment_above(self, y: float, axis: float) -> float:
        low = min(max(y, self.low), self.high)
        points = ((low, 1), ((low + self.high) / 2, 4), (self.high, 1))
        return -self.step * (self.high - low) / 6 * sum(weight * self.at(v) * (v - axis) for v, weight in points)

    def reciprocal(self, pole: float) -> float:
        """Its share of the integral of 1 / (y - pole)."""
        logarithm = math.log1p((self.high - self.low) / (self.low - pole))
        return -self.step * (self.at(pole) * logarithm + self.z_high - self.z_low)


class Circle(NamedTuple):
    z: float
    y: float
    radius: float
    sign: int

    @property
    def low(self) -> float:
        return self.y - self.radius

    @property
    def high(self) -> float:
        return self.y + self.radius

    def half_chord(self, y: float) -> float:
        return math.sqrt(max((self.high - y) * (y - self.low), 0.0))

    def crossings(self, y: float) -> list[tuple[float, int]]:
        half = self.half_chord(y)
        return [(self.z - half, self.sign), (self.z + half, -self.sign)]

    def moments(self) -> tuple[float, float, float, float]:
        area = self.sign * math.pi * self.radius**2
        return area, area * self.y, area * (self.y**2 + self.radius**2 / 4), area * self.y * self.z

    def moment_above(self, y: float, axis: float) -> float:
        half = self.half_chord(y)
        area = self.radius**2 * math.atan2(half, y - self.y) - (y - self.y) * half
        return self.sign * (2 * half**3 / 3 + area * (self.y - axis))

    def reciprocal(self, pole: float) -> float:
        """The integral of 1 / (y - pole) over it, in a form that loses no figures far from the pole."""
        distance = self.y - pole
        return self.sign * 2 * math.pi * self.radius**2 / (distance + math.sqrt(distance**2 - self.radius**2))


Boundary = Edge | Circle


def signed_area(corners: Sequence[tuple[float, float]]) -> float:
    return sum(z_0 * y_1 - z_1 * y_0 for (z_0, y_0), (z_1, y_1) in pairwise([*corners, corners[0]])) / 2


def polygon_edges(corners: Sequence[tuple[float, float]], sign: int) -> Iterator[Edge]:
    """The edges of a polygon whose corners run either way round."""
    turn = sign if signed_area(corners) >= 0 else -sign
    for (z_0, y_0), (z_1, y_1) in pairwise([*corners, corners[0]]):
        if y_0 < y_1:
            yield Edge(z_0, y_0, z_1, y_1, -turn)
        elif y_1 < y_0:
            yield Edge(z_1, y_1, z_0, y_0, turn)


def bands(boundaries: Sequence[Boundary], tolerance: float) -> list[tuple[float, float]]:
    """The ranges of height within which no boundary starts, ends, turns back or meets another."""
    heights = [y for boundary in boundaries for y in (boundary.low, boundary.high)]
    heights += [boundary.y for boundary in boundaries if isinstance(boundary, Circle)]
    for one, other in combinations(boundaries, 2):
        low, high = max(one.low, other.low), min(one.high, other.high)
        if low < high:
            heights += [y for y in _meetings(one, other, low, high) if low < y < high]
    return [(low, high) for low, high in pairwise(sorted(heights)) if high - low > tolerance]


def stretches(boundaries: Sequence[Boundary], band: tuple[float, float], y: float) -> list[tuple[float, float, int]]:
    """The line at `y`, as seen from within a band, in pieces (left, right, times that the piece is covered)."""
    middle = (band[0] + band[1]) / 2
    crossings = sorted(each for side in boundaries if side.low < middle < side.high for each in side.crossings(y))
    pieces, cover = [], 0
    for (left, step), (right, _) in pairwise(crossings):
        cover += step
        pieces.append((left, right, cover))
    return pieces


def _meetings(one: Boundary, other: Boundary, low: float, high: float) -> list[float]:
    """The heights at which two boundaries, or their continuations, cross."""
    if isinstance(one, Circle):
        return _circles_meet(one, other) if isinstance(other, Circle) else _line_meets(one, other)
    if isinstance(other, Circle):
        return _line_meets(other, one)
    below, above = one.at(low) - other.at(low), one.at(high) - other.at(high)
    return [low + (high - low) * below / (below - above)] if below * above < 0 else []


def _line_meets(circle: Circle, edge: Edge) -> list[float]:
    slope = (edge.z_high - edge.z_low) / (edge.high - edge.low)
    offset = edge.at(circle.y) - circle.z
    square = (1 + slope**2) * circle.radius**2 - offset**2
    if square <= 0:
        return []
    return [circle.y + (side * math.sqrt(square) - offset * slope) / (1 + slope**2) for side in (-1, 1)]


def _circles_meet(one: Circle, other: Circle) -> list[float]:
    across, up = other.z - one.z, other.y - one.y
    distance = math.hypot(across, up)
    if not abs(one.radius - other.radius) < distance < one.radius + other.radius:
        return []
    along = (distance**2 + one.radius**2 - other.radius**2) / (2 * distance)
    aside = math.sqrt(max(one.radius**2 - along**2, 0.0))
    return [one.y + (along * up + side * aside * across) / distance for side in (-1, 1)]
