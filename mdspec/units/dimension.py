"""Dimensions, as exponents of the base units."""

from __future__ import annotations

Dimension = tuple[float, ...]

BASE_UNITS = ("kg", "m", "s", "K", "rad", "ampere")
BASE_NAMES = ("[mass]", "[length]", "[time]", "[temperature]", "[angle]", "[current]")

NONE: Dimension = (0, 0, 0, 0, 0, 0)
MASS: Dimension = (1, 0, 0, 0, 0, 0)
LENGTH: Dimension = (0, 1, 0, 0, 0, 0)
TEMPERATURE: Dimension = (0, 0, 0, 1, 0, 0)
ANGLE: Dimension = (0, 0, 0, 0, 1, 0)
FREQUENCY: Dimension = (0, 0, -1, 0, 0, 0)
SPEED: Dimension = (0, 0, -1, 0, 1, 0)
ACCELERATION: Dimension = (0, 1, -2, 0, 0, 0)
FORCE: Dimension = (1, 1, -2, 0, 0, 0)


def _tidy(exponent: float) -> float:
    """Thirds must add up to a whole again, so exponents snap to 2520ths."""
    steps = round(exponent * 2520)
    return steps / 2520 if abs(steps - exponent * 2520) < 1e-6 else round(exponent, 9)


def times(a: Dimension, b: Dimension) -> Dimension:
    return a if b == NONE else tuple(_tidy(x + y) for x, y in zip(a, b, strict=True))


def over(a: Dimension, b: Dimension) -> Dimension:
    return a if b == NONE else tuple(_tidy(x - y) for x, y in zip(a, b, strict=True))


def power(a: Dimension, exponent: float) -> Dimension:
    return a if exponent == 1 else tuple(_tidy(x * exponent) for x in a)


def without_angle(a: Dimension) -> Dimension:
    return (*a[:4], 0, *a[5:])


def spell(dimension: Dimension) -> str:
    """A coherent SI unit of this dimension, such as `N*m^2/s`."""
    exponents = dict(zip(BASE_UNITS, dimension, strict=True))
    if dimension[0] and dimension[2] * dimension[0] < 0:
        rest = over(dimension, power(FORCE, dimension[0]))
        exponents = {"N": dimension[0], **dict(zip(BASE_UNITS, rest, strict=True))}
    above = [name if e == 1 else f"{name}^{e:.12g}" for name, e in exponents.items() if e > 0]
    below = [name if e == -1 else f"{name}^{-e:.12g}" for name, e in exponents.items() if e < 0]
    if not below:
        return "*".join(above)
    return f"{'*'.join(above) or 1}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"
