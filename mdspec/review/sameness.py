"""When a result has not moved: rounding in the last bits, on another machine or in another unit, does not count."""

from __future__ import annotations

import math
from collections.abc import Iterable

RELATIVE = 1e-7
NOISE = 1e-12
"""Of the largest value in the same unit. A reaction of 3e-13 N beside one of 5 kN is zero."""


def same(a: object, b: object, floor: float = 0.0, relative: float = RELATIVE) -> bool:
    """Of numbers, of any other values, and of sequences of them."""
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=relative, abs_tol=floor)
    if isinstance(a, tuple | list) and isinstance(b, tuple | list):
        return len(a) == len(b) and all(same(x, y, floor, relative) for x, y in zip(a, b, strict=True))
    return type(a) is type(b) and a == b


def noise_floors(values: Iterable[tuple[object, str]]) -> dict[str, float]:
    """By unit, from values with their units. Plain numbers are of all sizes, so theirs is fixed."""
    floors: dict[str, float] = {}
    for value, unit in values:
        for number in value if isinstance(value, tuple | list) else (value,):
            if isinstance(number, float) and math.isfinite(number):
                floors[unit] = max(floors.get(unit, 0.0), abs(number) * NOISE)
    return {**floors, "": NOISE}
