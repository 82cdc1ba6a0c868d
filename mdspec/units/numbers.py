"""The one number formatter, and comparisons that forgive conversion error."""

from __future__ import annotations

import math
from functools import lru_cache

from mdspec.units.measure import Measure, display_unit
from mdspec.units.reading import pretty

TOLERANCE = 1e-10
"""Relative. Values closer than this are equal: `12 in == 1 ft`."""


def close(a: float, b: float) -> bool:
    return a == b or abs(a - b) <= TOLERANCE * min(abs(a), abs(b))


@lru_cache(maxsize=4096)
def figures(value: float, digits: int = 4) -> str:
    """`digits` significant figures. Zeros are dropped only from a value that is exact without them."""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    exponent = int(power)
    if -5 < exponent < 6:
        text, suffix = f"{value:.{max(0, digits - 1 - exponent)}f}", ""
    else:
        text, suffix = mantissa, f"e{exponent}"
    if "." in text and abs(float(text + suffix) - value) <= 1e-12 * abs(value):
        text = text.rstrip("0").rstrip(".")
    return text + suffix


def digits_for(measure: Measure | None, digits: int) -> int:
    """A limit of size, such as 250.0145 mm, means nothing without its last figures."""
    return max(digits, 7) if measure and measure.kind == "precise_length" else digits


def digits_apart(a: float, b: float, digits: int = 4) -> int:
    """The fewest figures, from `digits` up, at which two different values do not look the same."""
    while (
        digits < 12
        and not close(a, b)
        and math.isfinite(a - b)
        and float(figures(a, digits)) == float(figures(b, digits))
    ):
        digits += 1
    return digits


def utilisation_text(utilisation: float, decimals: int = 2) -> str:
    """Rounding never hides which side of 1 it is on."""
    if utilisation >= 1000:
        return figures(utilisation, 3)
    while decimals < 11 and not close(utilisation, 1) and round(utilisation, decimals) == 1:
        decimals += 1
    return f"{utilisation:.{decimals}f}"


def show(value: object, measure: Measure | None, system: str = "si", digits: int = 4) -> str:
    """Any value as text, a number with its unit."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(show(item, measure, system, digits) for item in value) + "]"
    if not isinstance(value, int | float):
        return str(value)
    if measure is None:
        return figures(value, digits)
    shown = display_unit(measure, system)
    number = shown.from_si(value)
    if shown.zero:
        number = round(number, 9)
    name = pretty(shown.text)
    return figures(number, digits_for(measure, digits)) + (name if name in ("", "°") else f" {name}")


def show_pair(a: float, b: float, measure: Measure, system: str = "si", digits: int = 4) -> tuple[str, str]:
    """The two sides of a comparison, with enough figures to tell them apart."""
    shown = display_unit(measure, system)
    digits = digits_apart(shown.from_si(a), shown.from_si(b), digits)
    return show(a, measure, system, digits), show(b, measure, system, digits)
