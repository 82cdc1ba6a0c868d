"""Integrals over a plane region that is made of polygons and circles, some of them holes."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

from mdspec.kernels.loops import Boundary, Circle, bands, polygon_edges, signed_area, stretches

Region = dict[str, Any]
Band = tuple[float, float]
Loop = tuple[list[tuple[float, float]], float, int]

ROUNDING = 1e-9  # of the region's size: heights closer than this are one
SLIVER = 1e-6  # of the region's size: a narrower width is none
STRAY_AREA = 1e-5  # of the region's area: an overlap that comes from rounded coordinates
SAMPLES = 16


def region(
    z: list[float],
    y: list[float],
    corners: list[float],
    diameters: list[float],
    signs: list[float],
) -> Region:
    """Area, centroid, second moments and extent. Each loop takes its number of `corners` from `z` and `y`.

    A loop with a diameter is a circle, whose one corner is its centre.
    """
    ends = list(accumulate(round(count) for count in corners))
    starts = [0, *ends[:-1]]
    # Measured from the first corner, so that a distant origin costs no figures.
    points = [(across - z[0], up - y[0]) for across, up in zip(z, y, strict=True)]
    loops = [
        (points[start:end], diameter, round(sign))
        for start, end, diameter, sign in zip(starts, ends, diameters, signs, strict=True)
    ]
    size = max(max(z) - min(z), max(y) - min(y), *diameters)
    upright = _boundaries(loops)
    turned = _boundaries([([(up, across) for across, up in each], diameter, sign) for each, diameter, sign in loops])
    levels = bands(upright, ROUNDING * size)
    area, first_y, second, product = _moments(upright)
    _, first_z, second_y, _ = _moments(turned)
    enclosed = [math.pi * diameter**2 / 4 or abs(signed_area(each)) for each, diameter, _ in loops]
    stray = STRAY_AREA * max(area, ROUNDING * size**2)
    result: Region = {
        "area": 0.0,
        "overlaps": _covered(upright, levels, lambda cover: cover > 1) > stray,
        "overcut": _covered(upright, levels, lambda cover: cover < 0) > stray,
        "first_corner": [start + 1 for start in starts],
        "last_corner": ends,
        "largest_first": sorted(range(1, len(loops) + 1), key=lambda number: -enclosed[number - 1]),
        "loops": loops,
        "datum": y[0],
        "size": size,
        "bands": [],
    }
    result |= dict.fromkeys(("centroid_z", "centroid_y", "second_moment", "second_moment_y", "product_moment"))
    result |= dict.fromkeys(("left", "right", "low", "high", "symmetric"))
    filled, columns = _filled(upright, levels, size), _filled(turned, bands(turned, ROUNDING * size), size)
    if area <= ROUNDING * size**2 or not filled or not columns:
        return result
    middle_z, middle_y = first_z / area, first_y / area
    second, second_y = second - area * middle_y**2, second_y - area * middle_z**2
    product -= area * middle_y * middle_z
    return result | {
        "area": area,
        "centroid_z": z[0] + middle_z,
        "centroid_y": y[0] + middle_y,
        "second_moment": second,
        "second_moment_y": second_y,
        "product_moment": product if abs(product) > ROUNDING * (second + second_y) else 0.0,
        "left": z[0] + columns[0][0],
        "right": z[0] + columns[-1][1],
        "low": y[0] + filled[0][0],
        "high": y[0] + filled[-1][1],
        "symmetric": all(_mirrored(upright, band, middle_z, size) for band in filled),
        "bands": [band for band in levels if filled[0][0] <= band[0] and band[1] <= filled[-1][1]],
    }


def cut(region: Region, height: float) -> dict[str, float | None]:
    """The width at a height above the centroid, and the first moment of the area beyond it.

    At a step the narrower side counts. Their ratio is absent where area lies beyond a cut of no width.
    """
    if not region["bands"]:
        return dict.fromkeys(("width", "first_moment", "ratio"))
    boundaries, size = _boundaries(region["loops"]), region["size"]
    axis = region["centroid_y"] - region["datum"]
    y, reach = axis + height, 2 * ROUNDING * size
    beside = [band for band in region["bands"] if band[0] - reach <= y <= band[1] + reach]
    width = min((_width(boundaries, band, y) for band in beside), default=0.0)
    moment = _moment_above(boundaries, y, axis)
    ratio = _ratio(moment, width, size)
    return {"width": width, "first_moment": moment, "ratio": ratio if math.isfinite(ratio) else None}


def neck(region: Region) -> dict[str, float | None]:
    """The cut at which first moment over width is greatest; absent if the region falls apart at some height."""
    nothing: dict[str, float | None] = dict.fromkeys(("height", "width", "first_moment"))
    if not region["bands"]:
        return nothing
    boundaries, size = _boundaries(region["loops"]), region["size"]
    axis = region["centroid_y"] - region["datum"]

    def peak(band: Band) -> tuple[float, float, Band]:
        def ratio(y: float) -> float:
            return _ratio(_moment_above(boundaries, y, axis), _width(boundaries, band, y), size)

        y = _highest(ratio, *band)
        if band[0] <= axis <= band[1] and ratio(axis) >= ratio(y) * (1 - ROUNDING):
            y = axis
        return ratio(y), y, band

    greatest, y, band = max(map(peak, region["bands"]))
    if math.isinf(greatest):
        return nothing
    width, moment = _width(boundaries, band, y), _moment_above(boundaries, y, axis)
    return {"height": y - axis, "width": width, "first_moment": moment}


def reciprocal(region: Region, distance: float) -> dict[str, float | None]:
    """The integral of dA / r, where r is measured from a level line that lies `distance` below the region."""
    if not region["bands"]:
        return {"integral": None}
    boundaries = _boundaries(region["loops"])
    pole = region["low"] - region["datum"] - distance
    if any(boundary.low <= pole for boundary in boundaries):
        return {"integral": None}
    return {"integral": math.fsum(boundary.reciprocal(pole) for boundary in boundaries)}


def _boundaries(loops: Sequence[Loop]) -> list[Boundary]:
    found: list[Boundary] = []
    for corners, diameter, sign in loops:
        found += [Circle(*corners[0], diameter / 2, sign)] if diameter else polygon_edges(corners, sign)
    return found


def _moments(boundaries: Sequence[Boundary]) -> list[float]:
    shares = [boundary.moments() for boundary in boundaries]
    return [math.fsum(share[index] for share in shares) for index in range(4)]


def _moment_above(boundaries: Sequence[Boundary], y: float, axis: float) -> float:
    return max(math.fsum(boundary.moment_above(y, axis) for boundary in boundaries), 0.0)


def _width(boundaries: Sequence[Boundary], band: Band, y: float) -> float:
    return math.fsum(right - left for left, right, cover in stretches(boundaries, band, y) if cover > 0)


def _ratio(moment: float, width: float, size: float) -> float:
    if width > SLIVER * size:
        return moment / width
    return math.inf if moment > ROUNDING * size**3 else 0.0


def _filled(boundaries: Sequence[Boundary], levels: Sequence[Band], size: float) -> list[Band]:
    return [band for band in levels if _width(boundaries, band, sum(band) / 2) > ROUNDING * size]


def _covered(boundaries: Sequence[Boundary], levels: Sequence[Band], test: Callable[[int], bool]) -> float:
    """Roughly, the area whose number of layers meets the test."""
    return sum(
        (right - left) * (band[1] - band[0])
        for band in levels
        for left, right, cover in stretches(boundaries, band, sum(band) / 2)
        if test(cover)
    )


def _mirrored(boundaries: Sequence[Boundary], band: Band, axis: float, size: float) -> bool:
    """Whether the band's solid stretches coincide with their mirror images."""
    for share in (0.2, 0.5, 0.8):
        pieces = stretches(boundaries, band, band[0] + share * (band[1] - band[0]))
        solid = [(left - axis, right - axis) for left, right, cover in pieces if cover > 0]
        shared = sum(max(min(right, -start) - max(left, -end), 0.0) for left, right in solid for start, end in solid)
        if sum(right - left for left, right in solid) - shared > 1e-3 * size:
            return False
    return True


def _highest(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a smooth function is greatest: sample it, and close in on the best sample."""
    best = low
    for _ in range(6):
        step = (high - low) / SAMPLES
        best = max((low + step * index for index in range(SAMPLES + 1)), key=function)
        low, high = max(best - step, low), min(best + step, high)
    return best
