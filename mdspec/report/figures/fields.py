"""Reading the fields of a figure's items."""

from __future__ import annotations

import math
import re

from mdspec.report.notation.values import Style
from mdspec.results.working import Drawn


def number(item: Drawn, name: str, default: float = 0.0) -> float:
    value = item.fields.get(name)
    return float(value) if isinstance(value, int | float) else default


def numbers(item: Drawn, name: str) -> list[float]:
    value = item.fields.get(name, ())
    return [float(x) for x in (value if isinstance(value, tuple) else (value,)) if isinstance(x, int | float)]


def points(item: Drawn) -> list[tuple[float, float]]:
    """A single `x` or `y` holds for all. A point at infinity is left out."""
    xs, ys = numbers(item, "x"), numbers(item, "y")
    pairs = zip(xs * len(ys) if len(xs) == 1 else xs, ys * len(xs) if len(ys) == 1 else ys, strict=False)
    return [(x, y) for x, y in pairs if math.isfinite(x + y)]


def is_finite(item: Drawn) -> bool:
    return all(math.isfinite(value) for value in item.fields.values() if isinstance(value, float))


def label(item: Drawn, style: Style, name: str = "label") -> str:
    value = item.fields.get(name, "")
    if not isinstance(value, str):
        return style.text(value, item.measures.get(name))
    text = re.sub(r"(?<![\w)])-(?=\d)", "−", " ".join(value.split()))
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text) if style.decimal_comma else text
